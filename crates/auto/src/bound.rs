//! Plain lower bounds, which cost no more than a pass over the network.

use plexcut_graph::Node;
use plexcut_mutual::Decremental;
use plexcut_search::Problem;

use crate::piece;

/// Whether the structural set `removed` costs no more than every set must: a node of each oversized
/// cluster, or on one layer a node of each of some disjoint trees that pass the cap.
pub fn is_plainly_optimal(problem: Problem, removed: &[Node]) -> bool {
    // Either bound counts one node for more than `cap`, so most sets are ruled out at once.
    let paid = removed.iter().filter(|&&node| problem.cost(node) > 0.0).count();
    if paid == 0 || paid > problem.graph.node_count() / (problem.cap + 1) {
        return paid == 0;
    }
    let graph = &piece::essential_layers(problem.graph);
    let bound = if graph.layer_count() == 1 {
        plexcut_decycle::lower_bound(Problem { graph, ..problem })
    } else {
        let clusters = Decremental::whole(graph, problem.cap);
        let least = |cluster| least_cost(problem, clusters.members(cluster).iter().copied());
        clusters.clusters().map(least).sum()
    };
    plexcut_decycle::meets(problem.total_cost(removed), bound)
}

/// The cost of the cheapest of `nodes` that may be removed.
pub(crate) fn least_cost(problem: Problem, nodes: impl Iterator<Item = Node>) -> f64 {
    nodes.map(|node| problem.cost_or_infinity(node)).fold(f64::INFINITY, f64::min)
}
