//! Hints that let the cache misses of a cascade overlap. They change no result.
//!
//! Visiting a node is a chain of three misses: where its row starts, the row, and the state of its
//! neighbours. Each is asked for a few visits before the next.

use plexcut_graph::{Node, prefetch};

use super::Decremental;
use crate::{Rows, Topology};

/// Up to this many nodes the state stays in the processor's cache, and hints only cost.
const CACHED_NODES: usize = 30_000;

/// A visit to a hub often ends at its first neighbours, and hints at all of them would make it quadratic.
const MOST_HINTS: usize = 32;

/// How many orphans ahead the start of a row is asked for, and the row.
const FAR: usize = 8;
const SOON: usize = 3;

impl<G: Topology> Decremental<'_, G> {
    #[inline(always)]
    fn is_cached(&self) -> bool {
        self.classes.of.len() <= CACHED_NODES
    }

    /// Hints that the nodes of `queue` will be visited in `layer`, the first of them now.
    #[inline(always)]
    pub(super) fn look_ahead_in(&self, layer: usize, queue: &[Node]) {
        if !self.is_cached() {
            self.prefetch_state(self.graph.layer(layer).look_ahead(queue), layer);
        }
    }

    /// As [`Self::look_ahead_in`], for a search that reads no link.
    #[inline(always)]
    pub(super) fn look_ahead_of_planting(&self, layer: usize, queue: &[Node]) {
        if !self.is_cached() {
            let next = self.graph.layer(layer).look_ahead(queue).iter().take(MOST_HINTS);
            next.for_each(|&node| prefetch(&self.classes.of, node as usize));
        }
    }

    /// Hints that `node` will be visited, and may leave its class.
    #[inline(always)]
    pub(super) fn expect(&self, node: Node) {
        if !self.is_cached() {
            self.graph.layers().iter().for_each(|edges| edges.prefetch_offset(node));
            self.classes.prefetch_position(node);
        }
    }

    /// Hints at the work of the next orphans.
    #[inline(always)]
    pub(super) fn look_ahead_of_orphans(&self) {
        if self.is_cached() {
            return;
        }
        // A long queue outlasts the hints that were given when its nodes joined it.
        if let Some(&(node, layer)) = self.orphans.get(FAR) {
            self.expect(node);
            prefetch(&self.classes.of, node as usize);
            self.trees.prefetch(node, layer as usize);
        }
        let ahead = |places: usize| self.orphans.get(places.min(self.orphans.len().max(1) - 1));
        if let Some(&(node, _)) = ahead(SOON) {
            self.graph.layers().iter().for_each(|edges| edges.prefetch_row(node));
        }
        if let Some(&(node, layer)) = self.orphans.get(usize::from(self.orphans.len() > SOON)) {
            let layer = layer as usize;
            self.prefetch_state(self.graph.layer(layer).neighbours(node), layer);
        }
    }

    /// Hints that the nodes of `queue` will be removed in turn, the first of them now.
    #[inline]
    pub fn look_ahead(&self, queue: &[Node]) {
        if let (&[_, next, soon, later, ..], false) = (queue, self.is_cached()) {
            self.expect(later);
            prefetch(&self.classes.of, later as usize);
            for (layer, edges) in self.graph.layers().iter().enumerate() {
                edges.prefetch_row(soon);
                self.prefetch_state(edges.neighbours(next), layer);
            }
        }
    }

    #[inline(always)]
    fn prefetch_state(&self, nodes: &[Node], layer: usize) {
        for &node in &nodes[..nodes.len().min(MOST_HINTS)] {
            prefetch(&self.classes.of, node as usize);
            self.trees.prefetch(node, layer);
        }
    }
}
