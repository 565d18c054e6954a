//! Lower bounds that cost no more than a pass over the network.

use plexcut_graph::{Node, stream};
use plexcut_search::{Budget, Problem};

use crate::{exhaustive, piece};

/// The work for finding the optimum of tiny clusters, for all of them together.
const EXHAUSTIVE_WORK: f64 = 1e8;

/// Whether the structural set `removed` is optimal in every mutual cluster above the cap: by the packing
/// bound, or by exhaustive search where the cluster is tiny.
pub fn is_plainly_optimal(problem: Problem, removed: &[Node]) -> bool {
    let paid = Vec::from_iter(removed.iter().copied().filter(|&node| problem.cost(node) > 0.0));
    // The packing bound counts one node for more than `cap`, so most sets are ruled out at once.
    let is_too_large = paid.len() > problem.graph.node_count() / (problem.cap + 1);
    if paid.is_empty() || is_too_large && problem.cap >= exhaustive::MOST_NODES {
        return paid.is_empty();
    }
    let graph = &problem.graph.select_layers(&piece::essential_layers(problem.graph));
    let pieces = piece::oversized(Problem { graph, ..problem }, &[], removed);
    let mut work_left = EXHAUSTIVE_WORK;
    let inside: usize = pieces
        .iter()
        .map(|piece| piece.start.iter().filter(|&&node| piece.problem().cost(node) > 0.0).count())
        .sum();
    inside == paid.len()
        && pieces.iter().all(|piece| {
            let (problem, budget) = (piece.problem(), Budget::default().with_work(work_left));
            let meets = |bound| plexcut_decycle::meets(problem.total_cost(&piece.start), bound);
            meets(packing(problem))
                || problem.graph.node_count() <= exhaustive::MOST_NODES && {
                    let found =
                        exhaustive::search(problem, &piece.start, budget, &mut stream(0, 0));
                    work_left = (work_left - found.work).max(0.0);
                    found.is_optimal && meets(problem.total_cost(&found.removed))
                }
        })
}

/// A cost that no structural set of one mutual cluster is below: that of its cheapest node, or on one layer
/// that of a node of each of some disjoint trees that pass the cap.
pub(crate) fn packing(problem: Problem) -> f64 {
    match problem.graph.layer_count() {
        1 => plexcut_decycle::lower_bound(problem),
        _ => problem
            .graph
            .nodes()
            .map(|at| problem.cost_or_infinity(at))
            .fold(f64::INFINITY, f64::min),
    }
}
