//! The correlation between a node's degrees in two layers.
//!
//! It is Spearman's, of the degrees' ranks, as in Nicosia and Latora (Phys. Rev. E 92, 032805). Pearson's
//! would be settled by a few hubs, and could hardly be negative between scale-free layers.

use plexcut_graph::{Layer, Node, Random, math};
use rand::RngExt;

use crate::with_labels;

/// The halvings of the search for the strength of the noise.
const BISECTIONS: usize = 12;

/// The ranks of a layer's degrees. Nodes of one degree share the mean of their ranks.
pub struct Ranks<'a> {
    layer: &'a Layer,
    /// For each degree, its rank less the mean rank, over the norm of all nodes' such figures.
    by_degree: Vec<f64>,
}

impl<'a> Ranks<'a> {
    /// There are none if all nodes have one degree. Costs O(E).
    pub fn new(node_count: usize, layer: &'a Layer) -> Option<Self> {
        let mut counts = vec![node_count as f64];
        for (_, row) in layer.rows() {
            counts.resize(counts.len().max(row.len() + 1), 0.0);
            counts[0] -= 1.0;
            counts[row.len()] += 1.0;
        }
        let mut below = -(node_count as f64) / 2.0;
        let ranks = Vec::from_iter(counts.iter().map(|count| {
            below += count;
            below - count / 2.0
        }));
        let norm = ranks.iter().zip(&counts).map(|(r, count)| r * r * count).sum::<f64>().sqrt();
        let by_degree = ranks.iter().map(|rank| rank / norm).collect();
        (norm > 0.0).then_some(Self { layer, by_degree })
    }

    /// Spearman's correlation with `other`, over all nodes. Costs the rows of the smaller layer.
    pub fn correlation(&self, other: &Self) -> f64 {
        if self.layer.edge_count() > other.layer.edge_count() {
            return other.correlation(self);
        }
        // The other's ranks sum to 0, so ours may be shifted until those of degree 0 drop out.
        let terms =
            self.layer.rows().map(|(node, _)| (self.of(node) - self.by_degree[0]) * other.of(node));
        // Rounded, so that the errors of a long sum do not keep equal degrees from a correlation of 1.
        (1e10 * terms.sum::<f64>()).round() / 1e10
    }

    fn of(&self, node: Node) -> f64 {
        self.by_degree[self.layer.degree(node)]
    }
}

/// The layer of `ranks`, relabelled so that its correlation with `other` is as near to `wanted` as can be.
/// Also gives the lowest and the highest correlation that a relabelling can have. Costs O(N log N + E).
///
/// Each node gets a score by its degree in `other`, with noise added, and the nodes of the layer are dealt
/// out by degree in the order of those scores. Bisection finds the strength of the noise. At a correlation
/// of 1, a copy of `other` stays as it is.
pub fn correlated(
    node_count: usize,
    ranks: &Ranks,
    other: &Ranks,
    wanted: f64,
    random: &mut Random,
) -> (Layer, [f64; 2]) {
    let mut logistic = || {
        let odds = |share: f64| share / (1.0 - share);
        math::ln(odds(random.random::<f64>().max(f64::MIN_POSITIVE)))
    };
    let [mut signal, noise, ties] =
        [(); 3].map(|()| Vec::from_iter((0..node_count).map(|_| logistic())));
    signal.sort_unstable_by(f64::total_cmp);
    let by_degree = |ranks: &Ranks| {
        let mut nodes = Vec::from_iter(0..node_count as Node);
        nodes.sort_by(|&a, &b| ties[a as usize].total_cmp(&ties[b as usize]));
        nodes.sort_by_cached_key(|&node| ranks.layer.degree(node));
        nodes
    };
    let (dealt, takers) = (by_degree(ranks), by_degree(other));
    // `lean` runs from -1, the reverse order, through 0, which is all noise, to 1.
    let deal = |lean: f64| {
        let score = |at: usize| (lean * signal[at] + (1.0 - lean.abs()) * noise[at], takers[at]);
        let mut scores = Vec::from_iter((0..node_count).map(score));
        scores.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut labels, mut correlation) = (vec![0; node_count], 0.0);
        for (&node, (_, taker)) in dealt.iter().zip(scores) {
            labels[node as usize] = taker;
            correlation += ranks.of(node) * other.of(taker);
        }
        (lean, correlation, labels)
    };
    let (mut low, mut high) = (deal(-1.0), deal(1.0));
    let range = [low.1, high.1];
    if wanted.abs() < 1.0 {
        for _ in 0..BISECTIONS {
            let middle = deal((low.0 + high.0) / 2.0);
            if middle.1 < wanted { low = middle } else { high = middle }
        }
    }
    let (.., labels) = if wanted - low.1 < high.1 - wanted { low } else { high };
    (with_labels(ranks.layer, &labels), range)
}
