//! The quick start: remove the best-connected node, for its cost, until no cluster is too large.

use std::collections::BinaryHeap;

use plexcut_graph::{
    Node, Random,
    math::{exp_f32, ln_f32},
    node_set,
};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem, Stopped};
use rand::Rng;

/// The geometric mean of a node's degrees in the layers.
pub(crate) fn mean_degree(degrees: impl ExactSizeIterator<Item = usize>) -> f32 {
    let count = degrees.len();
    let degrees = degrees.map(|degree| degree as f32);
    // A duplex is spared the logarithms, which cost more than counting the degrees does.
    match count {
        2 => degrees.product::<f32>().sqrt(),
        _ => exp_f32(degrees.map(ln_f32).sum::<f32>() / count as f32),
    }
}

/// About the work of [`complete`], for each node and edge end.
const WORK: f64 = 7.0;

/// The work of [`complete`].
pub(crate) fn work(problem: Problem) -> f64 {
    let graph = problem.graph;
    WORK * (graph.layer_count() * graph.node_count() + 2 * graph.edge_count()) as f64
}

/// Extends `removed` to a structural set, in order of removal. Nodes are ranked by their mean degree inside
/// their own cluster, over their cost. One layer is built up from nothing instead, which takes one pass.
/// Costs about O(E log N).
pub(crate) fn complete(
    problem: Problem,
    mut removed: Vec<Node>,
    random: &mut Random,
    budget: Budget,
) -> Result<Vec<Node>, Stopped> {
    let graph = problem.graph;
    if graph.layer_count() == 1 {
        return Ok(plexcut_decycle::by_degree(problem, removed));
    }
    let mut clusters = Decremental::new(
        graph,
        &node_set(graph.node_count(), removed.iter().copied()),
        problem.cap,
    );
    if clusters.largest().is_none() {
        return Ok(removed);
    }
    budget.check()?;
    let score = |clusters: &Decremental, node: Node| {
        let cluster = Some(clusters.cluster_of(node)?);
        let degrees = graph.layers().iter().map(|layer| {
            layer
                .neighbours(node)
                .iter()
                .filter(|&&next| clusters.cluster_of(next) == cluster)
                .count()
        });
        // Positive floats order as their bits do.
        Some((f64::from(mean_degree(degrees)) / problem.cost(node)).abs().to_bits())
    };
    let mut queue: BinaryHeap<_> = graph
        .nodes()
        .filter(|&node| !problem.is_protected(node))
        .filter_map(|node| Some((score(&clusters, node)?, random.next_u32(), node)))
        .collect();
    // Scores only fall, so one that is still true at the top of the queue is the highest.
    while let Some((queued, tie, node)) = queue.pop() {
        match score(&clusters, node) {
            None => {}
            Some(now) if now < queued => queue.push((now, tie, node)),
            Some(_) if budget.is_cut_short() => return Err(Stopped),
            Some(_) => {
                clusters.remove(node);
                removed.push(node);
                if clusters.largest().is_none() {
                    break;
                }
            }
        }
    }
    Ok(removed)
}
