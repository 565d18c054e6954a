//! The cluster that a removed node would form, by breadth-first searches over adjacency lists.

use plexcut_graph::{Graph, Layer, Node};

use crate::{clusters::Clusters, flood::Flood};

/// Searches from the node in one layer, again in the next within what that reached, and so on until
/// nothing is lost.
pub(crate) struct ListSearch {
    /// The number of the last search that reached each node.
    marks: Vec<u64>,
    clock: u64,
    flood: Flood,
}

impl ListSearch {
    pub(crate) fn new(node_count: usize) -> Self {
        Self { marks: vec![0; node_count], clock: 0, flood: Flood::new(node_count) }
    }

    /// The cluster that `node` would form. Costs up to O(E) for each round of the cascade.
    pub(crate) fn cluster(&mut self, graph: &Graph, clusters: &Clusters, node: Node) -> &[Node] {
        self.probe(graph, clusters, node, usize::MAX).expect("the search has no bound")
    }

    /// As [`Self::cluster`], but only if in some layer the component of `node` has at most `budget`
    /// edge ends.
    pub(crate) fn probe(
        &mut self,
        graph: &Graph,
        clusters: &Clusters,
        node: Node,
        budget: usize,
    ) -> Option<&[Node]> {
        let layers = graph.layers();
        let alone =
            |layer: &Layer| !layer.neighbours(node).iter().any(|&other| clusters.is_present(other));
        // Most nodes of a network of many layers are alone in one, so look there first.
        let (skipped, budget) =
            layers.iter().position(alone).map_or((0, budget), |position| (position, usize::MAX));
        let (first, mut size) = (skipped..layers.len()).find_map(|position| {
            self.clock += 1;
            self.marks[node as usize] = self.clock;
            let claim = |other: Node| {
                let mark = self.marks[other as usize];
                let present = clusters.is_present(other);
                self.marks[other as usize] =
                    std::hint::select_unpredictable(present, self.clock, mark);
                present & (mark != self.clock)
            };
            let reached = self
                .flood
                .spread_until(&layers[position], node, claim, |_, edges| edges > budget)?;
            Some((position, reached.len()))
        })?;
        let mut connected_layers = 1;
        for layer in layers.iter().cycle().skip(first + 1) {
            if size == 1 || connected_layers == layers.len() {
                break;
            }
            self.clock += 1;
            let reached = self
                .flood
                .relabel(layer, node, &mut self.marks, (self.clock - 1, self.clock))
                .len();
            connected_layers = if reached == size { connected_layers + 1 } else { 1 };
            size = reached;
        }
        Some(self.flood.reached(size))
    }
}
