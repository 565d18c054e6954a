//! The relaxation's fractional set, as the search for cuts sees it.

use plexcut_graph::Node;

use crate::decisions::Decisions;
use crate::relaxation::Relaxation;

/// What the offsets of as many nodes as the cap add up to.
const OFFSET_OF_CAP: f32 = 0.4;

pub(crate) struct Point {
    weights: Vec<f32>,
    /// Most shares are zero. This is added to each, so that cuts take the fewest such nodes.
    offset: f32,
}

impl Point {
    pub(crate) fn new(node_count: usize, cap: usize) -> Self {
        Self { weights: vec![0.0; node_count], offset: OFFSET_OF_CAP / cap as f32 }
    }

    pub(crate) fn update(
        &mut self,
        nodes: impl IntoIterator<Item = Node>,
        decisions: &Decisions,
        relaxation: &Relaxation,
    ) {
        for node in nodes {
            self.weights[node as usize] = match (decisions.is_live(node), decisions.is_open(node)) {
                (false, _) => f32::INFINITY,
                (true, false) => 0.0,
                (true, true) => relaxation.share(node) as f32 + self.offset,
            };
        }
    }

    /// An open node's share and the offset; 0 for one that stays; infinite outside oversized clusters.
    #[inline]
    pub(crate) fn weight(&self, node: Node) -> f32 {
        self.weights[node as usize]
    }

    /// Whether the live `node` is open.
    #[inline]
    pub(crate) fn is_open(&self, node: Node) -> bool {
        self.weight(node) > 0.0
    }

    /// The weight without the offset.
    #[inline]
    pub(crate) fn share(&self, node: Node) -> f32 {
        (self.weight(node) - self.offset).max(0.0)
    }
}
