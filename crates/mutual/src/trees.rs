//! The spanning trees that prove each cluster connected in each layer.

use plexcut_graph::{Node, prefetch};

use crate::Topology;

/// A node's place in one layer's tree. A parent ranks strictly below its children, which rules out
/// cycles. A root is its own parent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub(crate) parent: Node,
    pub(crate) rank: u32,
}

/// One [`Link`] a node and layer, with a log that can undo changes.
#[derive(Clone, Debug)]
pub(crate) struct Trees {
    layer_count: usize,
    /// Where most nodes miss some layer, only the others get links, at these places.
    slots: Option<Vec<u32>>,
    links: Vec<Link>,
    log: Vec<(usize, Link)>,
    pub(crate) logging: bool,
}

impl Trees {
    /// Room for `members`, each of which has an edge in every layer.
    pub(crate) fn new(graph: &impl Topology, members: &[Node]) -> Self {
        let layer_count = graph.layer_count();
        let slots = (graph.node_count() * layer_count > 2 * graph.edge_count()).then(|| {
            let mut slots = vec![0; graph.node_count()];
            (0..).zip(members).for_each(|(slot, &node)| slots[node as usize] = slot);
            slots
        });
        let slot_count = if slots.is_some() { members.len() } else { graph.node_count() };
        let links = vec![Link::default(); slot_count * layer_count];
        Self { layer_count, slots, links, log: Vec::new(), logging: false }
    }

    #[inline(always)]
    fn index(&self, node: Node, layer: usize) -> usize {
        let slot = self.slots.as_ref().map_or(node, |slots| slots[node as usize]);
        slot as usize * self.layer_count + layer
    }

    #[inline(always)]
    pub(crate) fn get(&self, node: Node, layer: usize) -> Link {
        self.links[self.index(node, layer)]
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, node: Node, layer: usize) {
        prefetch(&self.links, self.index(node, layer));
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, node: Node, layer: usize, link: Link) {
        let index = self.index(node, layer);
        if self.logging {
            self.log.push((index, self.links[index]));
        }
        self.links[index] = link;
    }

    pub(crate) fn log_length(&self) -> usize {
        self.log.len()
    }

    /// Undoes the changes since the log had `length` entries.
    pub(crate) fn undo(&mut self, length: usize) {
        for (index, link) in self.log.drain(length..).rev() {
            self.links[index] = link;
        }
    }

    pub(crate) fn forget_log(&mut self) {
        self.log.clear();
    }
}
