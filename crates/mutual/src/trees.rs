//! The spanning trees that prove each cluster connected in each layer.

use plexcut_graph::{Node, prefetch};

use crate::{Cluster, Topology};

/// A node's place in one layer's tree. A parent ranks strictly below its children, which rules out
/// cycles. A root is its own parent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub(crate) parent: Node,
    pub(crate) rank: u32,
}

/// One [`Link`] a node and layer, and one root a class and layer, with logs that can undo changes.
#[derive(Clone, Debug)]
pub(crate) struct Trees {
    layer_count: usize,
    /// Where most nodes miss some layer, only the others get links, at these places.
    slots: Option<Vec<u32>>,
    links: Vec<Link>,
    log: Vec<(usize, Link)>,
    /// A root may since have left its class.
    roots: Vec<Node>,
    root_log: Vec<(usize, Node)>,
    pub(crate) logging: bool,
}

/// The lengths of the logs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    links: usize,
    roots: usize,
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
        let (log, roots, root_log) = Default::default();
        Self { layer_count, slots, links, log, roots, root_log, logging: false }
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

    /// The node that was last made the root of `class` in `layer`.
    pub(crate) fn root(&self, class: Cluster, layer: usize) -> Node {
        self.roots[class as usize * self.layer_count + layer]
    }

    /// Makes `node` the root of `class` in `layer`. Its children stay in order, as its rank only falls.
    pub(crate) fn set_root(&mut self, class: Cluster, layer: usize, node: Node) {
        let index = class as usize * self.layer_count + layer;
        self.roots.resize(self.roots.len().max(index + 1), node);
        if self.logging {
            self.root_log.push((index, self.roots[index]));
        }
        self.roots[index] = node;
        self.set(node, layer, Link { parent: node, rank: 0 });
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { links: self.log.len(), roots: self.root_log.len() }
    }

    /// Undoes the changes since `checkpoint`.
    pub(crate) fn undo(&mut self, checkpoint: Checkpoint) {
        for (index, link) in self.log.drain(checkpoint.links..).rev() {
            self.links[index] = link;
        }
        for (index, root) in self.root_log.drain(checkpoint.roots..).rev() {
            self.roots[index] = root;
        }
    }

    pub(crate) fn forget_log(&mut self) {
        self.log.clear();
        self.root_log.clear();
    }
}
