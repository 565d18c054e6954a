//! Rewiring by double edge swaps (Fosdick et al., SIAM Review 60, 315, 2018).
//!
//! Each node has one *stub* for each of its edges, and a layer is a pairing of the stubs. A swap lets two
//! stubs trade partners, unless that makes a loop or a repeated edge. It is its own inverse, and a refused
//! swap counts as a step, so the chain keeps the uniform distribution over pairings. Every simple graph
//! with these degrees has equally many pairings, and swaps lead from any to any other.
//!
//! A *sweep* takes each stub in turn with one drawn at random. The stubs of a node lie side by side, so
//! a repeated edge is found by scanning the shorter of two rows, and no hash table is needed.

use plexcut_graph::{Layer, Node, NodeSet, Random, prefetch};
use rand::RngExt;

use crate::has_edge;

/// The swaps to make for each edge. It is the usual figure, and moves each edge 20 times on average.
const SWAPS_PER_EDGE: f64 = 10.0;

/// The most sweeps, which only a layer that refuses nearly every swap needs.
const MOST_SWEEPS: f64 = 100.0;

/// The number of swaps whose stubs are drawn together, so that their cache misses overlap.
const BATCH: usize = 32;

pub(crate) struct Pairing {
    /// The stubs of node v are `offsets[v]..offsets[v + 1]`.
    offsets: Vec<u32>,
    /// For each stub, the node at the other end.
    targets: Vec<Node>,
    /// For each stub, the stub at the other end.
    partners: Vec<u32>,
    /// The stubs of the edges that must stay.
    planted: NodeSet,
}

impl Pairing {
    pub(crate) fn new(node_count: usize, layer: &Layer) -> Self {
        let (mut offsets, mut targets) = (vec![0], Vec::with_capacity(2 * layer.edge_count()));
        for node in 0..node_count as Node {
            targets.extend_from_slice(layer.neighbours(node));
            offsets.push(targets.len() as u32);
        }
        // Rows are sorted, so each node's stubs are met in their order.
        let mut next = offsets.clone();
        let partner = |&target: &Node| {
            next[target as usize] += 1;
            next[target as usize] - 1
        };
        let partners = targets.iter().map(partner).collect();
        Self { offsets, planted: NodeSet::repeat(false, targets.len()), targets, partners }
    }

    pub(crate) fn into_layer(self) -> Layer {
        let node_count = self.offsets.len() - 1;
        let edges_of = |u| self.row(u).iter().filter(move |&&v| u < v).map(move |&v| (u, v));
        Layer::from_edges(node_count, &Vec::from_iter((0..node_count as Node).flat_map(edges_of)))
    }

    /// Swaps the edges that are not planted until they have forgotten where they were. No swap makes an
    /// edge of `avoided`.
    pub(crate) fn mix(&mut self, avoided: Option<&Layer>, random: &mut Random) {
        let free = Vec::from_iter(self.planted.iter_zeros().map(|stub| stub as u32));
        // To stop at a count of swaps would favour the graphs that allow many. So one sweep measures how
        // many succeed, and the number of the others is then fixed.
        let swaps = self.sweep(&free, avoided, random).max(1);
        let wanted = SWAPS_PER_EDGE * free.len() as f64 / 2.0;
        for _ in 0..(wanted / swaps as f64).min(MOST_SWEEPS) as usize {
            self.sweep(&free, avoided, random);
        }
    }

    /// Gives the number of swaps that were made.
    fn sweep(&mut self, free: &[u32], avoided: Option<&Layer>, random: &mut Random) -> usize {
        let mut swaps = 0;
        for batch in free.chunks(BATCH) {
            let drawn =
                [(); BATCH].map(|()| free[random.random_range(0..free.len() as u32) as usize]);
            for &stub in batch.iter().chain(&drawn) {
                let partner = self.partners[stub as usize] as usize;
                prefetch(&self.targets, partner);
                prefetch(&self.partners, partner);
                prefetch(&self.offsets, self.targets[stub as usize] as usize);
            }
            for (&a, &b) in batch.iter().zip(&drawn) {
                swaps += usize::from(self.swap(a as usize, b as usize, avoided));
            }
        }
        swaps
    }

    /// Joins `u` and `v` for good, by one swap of edges that are not planted. Gives whether it could.
    pub(crate) fn plant(&mut self, u: Node, v: Node) -> bool {
        if !self.has_edge(u, v) {
            let free = |node| Vec::from_iter(self.stubs(node).filter(|&stub| !self.planted[stub]));
            let (from, to) = (free(u), free(v));
            let mut pairs = from.iter().flat_map(|&a| to.iter().map(move |&b| (a, b)));
            pairs.any(|(a, b)| self.swap(a, self.partners[b] as usize, None));
        }
        let Some(stub) = self.stubs(u).find(|&stub| self.targets[stub] == v) else { return false };
        self.planted.set(stub, true);
        self.planted.set(self.partners[stub] as usize, true);
        true
    }

    /// Turns the edges u–v of stub `a` and x–y of stub `b` into u–y and x–v, if it may.
    #[inline]
    fn swap(&mut self, a: usize, b: usize, avoided: Option<&Layer>) -> bool {
        let (a_partner, b_partner) = (self.partners[a] as usize, self.partners[b] as usize);
        let [u, v, x, y] = [a_partner, a, b_partner, b].map(|stub| self.targets[stub]);
        let is_new = |from, to| {
            from != to
                && !self.has_edge(from, to)
                && avoided.is_none_or(|layer| !has_edge(layer, from, to))
        };
        if !is_new(u, y) || !is_new(x, v) {
            return false;
        }
        for (stub, partner, target) in
            [(a, b_partner, y), (b_partner, a, u), (b, a_partner, v), (a_partner, b, x)]
        {
            (self.partners[stub], self.targets[stub]) = (partner as u32, target);
        }
        true
    }

    #[inline]
    fn has_edge(&self, u: Node, v: Node) -> bool {
        let (of_u, of_v) = (self.row(u), self.row(v));
        if of_u.len() <= of_v.len() { of_u.contains(&v) } else { of_v.contains(&u) }
    }

    #[inline]
    fn stubs(&self, node: Node) -> std::ops::Range<usize> {
        self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize
    }

    #[inline]
    fn row(&self, node: Node) -> &[Node] {
        &self.targets[self.stubs(node)]
    }
}
