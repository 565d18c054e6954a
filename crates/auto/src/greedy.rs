//! The quick start: remove the best-connected node, for its cost, until no cluster is too large.

use std::collections::BTreeMap;

use plexcut_graph::{
    Node, Random,
    math::{exp_f32, ln_f32},
    node_set,
};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem, Stopped};
use rand::seq::SliceRandom;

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

/// Scores count as equal if they agree in this many bits after the leading one.
const SCORE_BITS: u32 = 7;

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
        let score = (f64::from(mean_degree(degrees)) / problem.cost(node)).abs();
        Some(score.to_bits() >> (f64::MANTISSA_DIGITS - 1 - SCORE_BITS))
    };
    // A bucket queue. Unlike a heap it shows which nodes come next, so that their rows can be asked for.
    let mut buckets = BTreeMap::<u64, Vec<Node>>::new();
    for node in graph.nodes().filter(|&node| !problem.is_protected(node)) {
        if let Some(score) = score(&clusters, node) {
            buckets.entry(score).or_default().push(node);
        }
    }
    // Scores only fall, so one that is still true in the highest bucket is the highest.
    while let Some((queued, mut nodes)) = buckets.pop_last() {
        nodes.shuffle(random);
        for (at, &node) in nodes.iter().enumerate() {
            clusters.look_ahead(&nodes[at..]);
            match score(&clusters, node) {
                None => {}
                Some(now) if now < queued => buckets.entry(now).or_default().push(node),
                Some(_) => {
                    budget.check()?;
                    clusters.remove(node);
                    removed.push(node);
                    if clusters.largest().is_none() {
                        return Ok(removed);
                    }
                }
            }
        }
    }
    Ok(removed)
}
