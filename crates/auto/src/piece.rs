//! Reductions: the parts of a problem that need work, each as a problem of its own.

use plexcut_graph::{Graph, Layer, Node, Random, node_set};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem, Subproblem};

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

/// Runs `job` on each piece, with a share of `budget` by its size. Without a deadline they run side by side.
/// With one they take turns, so that the time which a piece leaves goes to the next.
pub(crate) fn share_out<T: Send>(
    pieces: &[Subproblem],
    mut budget: Budget,
    random: &mut Random,
    job: impl Fn(&Subproblem, Budget, &mut Random) -> T + Sync,
) -> Vec<T> {
    let size = |piece: &Subproblem| piece.graph.edge_count() as f64;
    let mut left: f64 = pieces.iter().map(size).sum();
    if !budget.has_deadline() {
        return budget.with_streams(pieces.len(), random, |at, part, random| {
            job(&pieces[at], part.with_work(part.work() * size(&pieces[at]) / left), random)
        });
    }
    let turn = |piece| {
        let part = budget.take(size(piece) / left);
        left -= size(piece);
        job(piece, part, random)
    };
    pieces.iter().map(turn).collect()
}

/// `graph` without the layers that contain another, sparsest first. What is connected in the sparser layer
/// is connected in them too, so the mutual clusters stay the same.
pub(crate) fn essential_layers(graph: &Graph) -> Graph {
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
    graph.select_layers(&kept)
}
