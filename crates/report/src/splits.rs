//! Which of the nodes in large clusters are in the same one.
//!
//! A drawn node knows when it leaves the large clusters. It does not know when its cluster falls into
//! several large ones, so that is found here, by searching the drawn layers again at every step.

use std::cmp::Reverse;

use plexcut_graph::{Layer, Node};
use serde::Serialize;

/// A cluster that falls into several large parts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Split {
    /// The removal or the round at which it does.
    pub number: usize,
    /// The size of each part, the largest first.
    #[serde(skip)]
    pub sizes: Vec<usize>,
    /// The nodes of each part but the largest. A node is thus listed at most log₂ N times.
    parts: Vec<Vec<Node>>,
}

/// The large clusters, as they lose nodes and split.
#[derive(Clone)]
pub(crate) struct Clusters {
    node_count: usize,
    clusters: Vec<Vec<Node>>,
    pub(crate) splits: Vec<Split>,
}

impl Clusters {
    /// The mutual clusters among the `large` nodes. If there are several, that is a split at number 0.
    pub(crate) fn new(layers: &[Layer], node_count: usize, large: Vec<Node>) -> Self {
        let mut clusters = Self { node_count, clusters: vec![large], splits: Vec::new() };
        clusters.advance(layers, 0, |_| true, None);
        clusters
    }

    /// Keeps the nodes that `stay`. Then splits each cluster into its components in one `layer`, or
    /// with no layer, into mutual clusters.
    pub(crate) fn advance(
        &mut self,
        layers: &[Layer],
        number: usize,
        stay: impl Fn(Node) -> bool,
        layer: Option<usize>,
    ) {
        let layers = layer.map_or(layers, |layer| &layers[layer..=layer]);
        let mut unseen = vec![false; self.node_count];
        for mut cluster in std::mem::take(&mut self.clusters) {
            cluster.retain(|&node| stay(node));
            let mut parts = connected_parts(layers, cluster, &mut unseen);
            parts.sort_by_key(|part| Reverse(part.len()));
            if parts.len() > 1 {
                let sizes = parts.iter().map(Vec::len).collect();
                self.splits.push(Split { number, sizes, parts: parts[1..].to_vec() });
            }
            self.clusters.extend(parts);
        }
    }
}

/// The maximal parts of `nodes` that each of `layers` connects. `unseen` is all false, before and after.
fn connected_parts(layers: &[Layer], nodes: Vec<Node>, unseen: &mut [bool]) -> Vec<Vec<Node>> {
    let (mut open, mut connected) = (vec![nodes], Vec::new());
    while let Some(nodes) = open.pop() {
        let mut by_layer = layers.iter().map(|layer| components(layer, &nodes, unseen));
        match by_layer.find(|components| components.len() != 1) {
            Some(components) => open.extend(components),
            None => connected.push(nodes),
        }
    }
    connected
}

fn components(layer: &Layer, nodes: &[Node], unseen: &mut [bool]) -> Vec<Vec<Node>> {
    nodes.iter().for_each(|&node| unseen[node as usize] = true);
    let mut is_new = |node: Node| std::mem::take(&mut unseen[node as usize]);
    let mut components = Vec::new();
    for &start in nodes {
        if is_new(start) {
            let (mut queue, mut at) = (vec![start], 0);
            while let Some(&node) = queue.get(at) {
                queue.extend(layer.neighbours(node).iter().filter(|&&next| is_new(next)));
                at += 1;
            }
            components.push(queue);
        }
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_in_one_layer_can_split_a_part_in_another() {
        // Node 3 joins 0-1-2 to 4-5-6-7 in the first layer, and node 2 joins 4-5 to 6-7 in the second.
        let path = Vec::from_iter((0..7).map(|node| (node, node + 1)));
        let other = [(0, 1), (1, 2), (2, 3), (2, 4), (4, 5), (2, 6), (6, 7)];
        let layers = [Layer::from_edges(8, &path), Layer::from_edges(8, &other)];
        let mut at_once = Clusters::new(&layers, 8, (0..8).collect());
        let mut in_turns = at_once.clone();
        at_once.advance(&layers, 1, |node| node != 3, None);
        in_turns.advance(&layers, 1, |node| node != 3, Some(0));
        in_turns.advance(&layers, 2, |_| true, Some(1));
        let sizes = |found: Clusters| {
            Vec::from_iter(found.splits.into_iter().map(|split| (split.number, split.sizes)))
        };
        assert_eq!(sizes(at_once), [(1, vec![3, 2, 2])]);
        assert_eq!(sizes(in_turns), [(1, vec![4, 3]), (2, vec![2, 2])]);
    }
}
