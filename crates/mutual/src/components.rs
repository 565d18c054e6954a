//! The connected components of one layer, as nodes are put back.

use plexcut_graph::{Layer, Node, NodeSet};

use crate::UnionFind;

/// In one layer a node joins just the components next to it, so a union-find tells exactly what an
/// insertion would do, for about the node's degree.
pub struct Components<'a> {
    layer: &'a Layer,
    absent: NodeSet,
    sets: UnionFind,
    roots: Vec<Node>,
}

impl<'a> Components<'a> {
    /// The components of `layer` without the `absent` nodes. Costs O(N + E).
    pub fn new(layer: &'a Layer, absent: NodeSet) -> Self {
        let mut sets = UnionFind::new(absent.len());
        for node in absent.iter_zeros().map(|node| node as Node) {
            let earlier = layer.neighbours(node).iter().take_while(|&&other| other < node);
            for &other in earlier.filter(|&&other| !absent[other as usize]) {
                sets.union(node, other);
            }
        }
        Self { layer, absent, sets, roots: Vec::new() }
    }

    /// The nodes that are not back.
    pub fn absent(&self) -> &NodeSet {
        &self.absent
    }

    /// The number of edges from the absent `node` to present ones, and the size of each component
    /// that they reach.
    pub fn adjacent(&mut self, node: Node) -> (usize, impl Iterator<Item = usize>) {
        let present = self.layer.neighbours(node).iter().filter(|&&at| !self.absent[at as usize]);
        self.roots.clear();
        self.roots.extend(present.map(|&other| self.sets.find(other)));
        let degree = self.roots.len();
        self.roots.sort_unstable();
        self.roots.dedup();
        (degree, self.roots.iter().map(|&root| self.sets.size(root)))
    }

    /// The size of the component that the absent `node` would form.
    pub fn size_with(&mut self, node: Node) -> usize {
        1 + self.adjacent(node).1.sum::<usize>()
    }

    /// Puts `node` back.
    pub fn insert(&mut self, node: Node) {
        self.absent.set(node as usize, false);
        for &other in self.layer.neighbours(node).iter().filter(|&&at| !self.absent[at as usize]) {
            self.sets.union(node, other);
        }
    }

    /// Puts `node` back if its component then has at most `cap` nodes, and says whether it did.
    pub fn insert_within(&mut self, node: Node, cap: usize) -> bool {
        let fits = self.size_with(node) <= cap;
        if fits {
            self.insert(node);
        }
        fits
    }
}
