//! Random layers that keep some traits of a given one: its degrees, its shape, or its likeness to another.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod configuration;
mod correlation;
mod pairing;
#[cfg(test)]
mod tests;

use plexcut_graph::{Layer, Node, Random};
use rand::seq::SliceRandom;

pub use configuration::{NoGraph, configuration};
pub use correlation::{Ranks, correlated};

use pairing::Pairing;

/// A layer drawn uniformly from those in which each node has its degree in `layer`. Costs about O(N + E)
/// on a sparse layer.
pub fn rewired(node_count: usize, layer: &Layer, random: &mut Random) -> Layer {
    let mut pairing = Pairing::new(node_count, layer);
    pairing.mix(None, random);
    pairing.into_layer()
}

/// As [`rewired`], but with `shared` edges of `other`, drawn at random, and no more of them. It comes as
/// near to that as the degrees let a greedy choice come.
pub fn overlapping(
    node_count: usize,
    layer: &Layer,
    other: &Layer,
    shared: usize,
    random: &mut Random,
) -> Layer {
    let mut pairing = Pairing::new(node_count, layer);
    let mut edges = Vec::from_iter(other.edges());
    edges.shuffle(random);
    edges.into_iter().filter(|&(u, v)| pairing.plant(u, v)).take(shared).for_each(drop);
    pairing.mix(Some(other), random);
    pairing.into_layer()
}

/// `layer` with its nodes in a uniformly random order. Costs O(N + E).
pub fn relabelled(node_count: usize, layer: &Layer, random: &mut Random) -> Layer {
    let mut labels = Vec::from_iter(0..node_count as Node);
    labels.shuffle(random);
    with_labels(layer, &labels)
}

/// `layer` without a `share` of its edges, drawn at random. Costs O(N + E).
pub fn thinned(node_count: usize, layer: &Layer, share: f64, random: &mut Random) -> Layer {
    let mut edges = Vec::from_iter(layer.edges());
    edges.shuffle(random);
    edges.truncate(((1.0 - share) * edges.len() as f64).round() as usize);
    Layer::from_edges(node_count, &edges)
}

/// The number of edges that are in both layers. Costs O(log N) for each edge of the smaller.
pub fn shared_edges(a: &Layer, b: &Layer) -> usize {
    let (fewer, more) = if a.edge_count() <= b.edge_count() { (a, b) } else { (b, a) };
    fewer.edges().filter(|&(u, v)| has_edge(more, u, v)).count()
}

/// The share of the two layers' edges that are in both, 2 |A ∩ B| / (|A| + |B|), if there are any.
pub fn overlap(a: &Layer, b: &Layer) -> Option<f64> {
    let edges = a.edge_count() + b.edge_count();
    (edges > 0).then(|| 2.0 * shared_edges(a, b) as f64 / edges as f64)
}

fn has_edge(layer: &Layer, u: Node, v: Node) -> bool {
    layer.neighbours(u).binary_search(&v).is_ok()
}

/// `layer` with node i called `labels[i]`.
fn with_labels(layer: &Layer, labels: &[Node]) -> Layer {
    let edges = layer.edges().map(|(u, v)| (labels[u as usize], labels[v as usize]));
    Layer::from_edges(labels.len(), &Vec::from_iter(edges))
}
