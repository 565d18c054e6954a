//! Reductions: the parts of a problem that need work, each as a problem of its own.

use plexcut_graph::{Graph, Layer, Node, node_set};
use plexcut_mutual::Decremental;
use plexcut_search::{Problem, Subproblem};

/// Each mutual cluster above the cap that is left without `removed`. A removal inside one never touches
/// another. `start` must be a structural set together with `removed`. Costs about O(N + E).
pub(crate) fn oversized(problem: Problem, removed: &[Node], start: &[Node]) -> Vec<Subproblem> {
    let removed = node_set(problem.graph.node_count(), removed.iter().copied());
    let clusters = Decremental::new(problem.graph, &removed, problem.cap);
    let sorted = |nodes: &[Node]| {
        let mut nodes = nodes.to_vec();
        nodes.sort_unstable();
        nodes
    };
    let parts = clusters.clusters().map(|cluster| sorted(clusters.members(cluster)));
    Subproblem::split(problem, parts, &sorted(start))
}

/// The layers of `graph` that contain no other, sparsest first. What is connected in the sparser layer
/// is connected in one that contains it, so these have the same mutual clusters as all.
pub(crate) fn essential_layers(graph: &Graph) -> Vec<usize> {
    /// Comparing with these few keeps the cost linear in the layers.
    const COMPARED: usize = 8;
    let contains = |outer: &Layer, inner: &Layer| {
        inner.edges().all(|(u, v)| outer.neighbours(u).binary_search(&v).is_ok())
    };
    let mut by_size: Vec<usize> = (0..graph.layer_count()).collect();
    by_size.sort_by_key(|&layer| graph.layer(layer).edge_count());
    let mut kept: Vec<usize> = Vec::new();
    for layer in by_size {
        if !kept
            .iter()
            .take(COMPARED)
            .any(|&sparser| contains(graph.layer(layer), graph.layer(sparser)))
        {
            kept.push(layer);
        }
    }
    kept
}

/// The costs in a unit in which no sum of them overflows, and that unit. It is a power of two, so no sum is
/// rounded otherwise than before. Costs that are all alike become no costs.
pub(crate) fn scaled_costs(problem: Problem) -> (Option<Vec<f64>>, f64) {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    let Some(costs) = problem.costs else { return (None, 1.0) };
    let largest = costs.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    if costs.iter().all(|&cost| cost == largest) {
        return (None, largest);
    }
    let unit = f64::from_bits(largest.to_bits() & EXPONENT_BITS);
    (Some(costs.iter().map(|cost| cost / unit).collect()), unit)
}
