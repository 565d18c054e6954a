//! Random multiplexes, in time linear in their nodes and edges.
//!
//! Each model is an endless stream of layers, so more layers leave the first ones as they were. It
//! expects a mean degree from 0 to `node_count - 1`, and gives a layer round(`node_count` ×
//! `mean_degree` / 2) edges on average.

use rand::{RngExt, seq::SliceRandom};

use crate::{Graph, Layer, Node, Random, math};

/// Independent Erdős–Rényi layers.
pub fn erdos_renyi_layers(
    node_count: usize,
    mean_degree: f64,
    random: &mut Random,
) -> impl Iterator<Item = Layer> {
    std::iter::repeat_with(move || {
        Layer::from_edges(node_count, &uniform_edges(node_count, mean_degree, random))
    })
}

/// One Erdős–Rényi layer, and then copies of it. In each copy, each node in turn swaps its label,
/// with probability `alpha`, with a node drawn at random; so edge overlap falls as `alpha` rises.
pub fn relabelled_layers(
    node_count: usize,
    mean_degree: f64,
    alpha: f64,
    random: &mut Random,
) -> impl Iterator<Item = Layer> {
    let first = Layer::from_edges(node_count, &uniform_edges(node_count, mean_degree, random));
    std::iter::once(first.clone()).chain(std::iter::repeat_with(move || {
        let mut labels: Vec<Node> = (0..node_count as Node).collect();
        for node in 0..node_count {
            if random.random::<f64>() < alpha {
                labels.swap(node, random.random_range(0..node_count as Node) as usize);
            }
        }
        labelled_layer(first.edges().collect(), &labels)
    }))
}

/// Independent Chung–Lu layers whose degrees follow a power law of the given `exponent`, which must
/// be above 2. With `same_hubs` a node has the same expected degree in all.
pub fn scale_free_layers(
    node_count: usize,
    mean_degree: f64,
    exponent: f64,
    same_hubs: bool,
    random: &mut Random,
) -> impl Iterator<Item = Layer> {
    let weights = power_law_weights(node_count, mean_degree, exponent);
    let mut labels: Vec<Node> = (0..node_count as Node).collect();
    (0usize..).map(move |position| {
        if position == 0 || !same_hubs {
            labels.shuffle(random);
        }
        let probability = |u: usize, v: usize| (weights[u] * weights[v]).min(1.0);
        labelled_layer(independent_edges(node_count, probability, random), &labels)
    })
}

/// The duplex of [`erdos_renyi_layers`].
pub fn erdos_renyi(node_count: usize, mean_degree: f64, random: &mut Random) -> Graph {
    duplex(node_count, erdos_renyi_layers(node_count, mean_degree, random))
}

/// The duplex of [`relabelled_layers`].
pub fn relabelled(node_count: usize, mean_degree: f64, alpha: f64, random: &mut Random) -> Graph {
    duplex(node_count, relabelled_layers(node_count, mean_degree, alpha, random))
}

/// The duplex of [`scale_free_layers`].
pub fn scale_free(
    node_count: usize,
    mean_degree: f64,
    exponent: f64,
    same_hubs: bool,
    random: &mut Random,
) -> Graph {
    duplex(node_count, scale_free_layers(node_count, mean_degree, exponent, same_hubs, random))
}

fn duplex(node_count: usize, layers: impl Iterator<Item = Layer>) -> Graph {
    Graph::new(node_count, layers.take(2).collect())
}

/// The layer of `edges`, in which node i is called `labels[i]`.
fn labelled_layer(mut edges: Vec<(Node, Node)>, labels: &[Node]) -> Layer {
    for (u, v) in &mut edges {
        (*u, *v) = (labels[*u as usize], labels[*v as usize]);
    }
    Layer::from_edges(labels.len(), &edges)
}

fn uniform_edges(node_count: usize, mean_degree: f64, random: &mut Random) -> Vec<(Node, Node)> {
    let probability = (mean_degree / (node_count.max(2) - 1) as f64).min(1.0);
    independent_edges(node_count, |_, _| probability, random)
}

/// Joins each pair u < v with its own probability, which must not rise with v. It jumps over the
/// pairs that stay apart (Miller and Hagberg, 2011).
fn independent_edges(
    node_count: usize,
    probability: impl Fn(usize, usize) -> f64,
    random: &mut Random,
) -> Vec<(Node, Node)> {
    let mut edges = Vec::new();
    for u in 0..node_count.saturating_sub(1) {
        let mut v = u + 1;
        let mut bound = probability(u, v);
        while bound > 0.0 {
            if bound < 1.0 {
                let skipped = math::ln(1.0 - random.random::<f64>()) / libm::log1p(-bound);
                v = v.saturating_add(skipped as usize);
            }
            if v >= node_count {
                break;
            }
            let exact = probability(u, v);
            if exact >= bound || random.random::<f64>() * bound < exact {
                edges.push((u as Node, v as Node));
            }
            bound = exact;
            v += 1;
        }
    }
    edges
}

/// Falling weights such that joining u and v with probability min(1, w_u w_v) gives `mean_degree`.
/// Hubs saturate that probability, so the scale is found by bisection.
fn power_law_weights(node_count: usize, mean_degree: f64, exponent: f64) -> Vec<f64> {
    let shape: Vec<f64> =
        (1..=node_count).map(|rank| math::powf(rank as f64, -1.0 / (exponent - 1.0))).collect();
    let total: f64 = shape.iter().sum();
    let degree_sum = |scale: f64| {
        // Each node is surely joined to the first `certain` nodes, which are fewer for lighter nodes.
        let (mut certain, mut rest, mut sum) = (node_count, 0.0, 0.0);
        for &weight in &shape {
            while certain > 0 && scale * weight * shape[certain - 1] < 1.0 {
                certain -= 1;
                rest += shape[certain];
            }
            sum += certain as f64 + scale * weight * rest - (scale * weight * weight).min(1.0);
        }
        sum
    };
    let wanted = node_count as f64 * mean_degree;
    let (mut low, mut high) = (wanted / (total * total), math::square(node_count as f64));
    for _ in 0..24 {
        let middle = (low * high).sqrt();
        *(if degree_sum(middle) < wanted { &mut low } else { &mut high }) = middle;
    }
    shape.iter().map(|weight| weight * high.sqrt()).collect()
}
