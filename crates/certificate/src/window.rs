//! The span of times that a node or group may take, and the nodes that bound it.

use std::ops::Range;

use plexcut_graph::{Graph, NO_NODE, Node};

use crate::mark::{END_OF_TIME, Mark};

/// The two tightest bounds on one side of a window, each packed as its tightness above the node that sets
/// it. The second says how far the window would open without the first one's node.
#[derive(Clone, Copy, Debug)]
struct Side {
    first: u64,
    second: u64,
}

impl Side {
    const OPEN: Self = Self { first: NO_NODE as u64, second: NO_NODE as u64 };

    /// Takes in the bound of a node that is not yet counted. A tightness of 0 is no bound.
    #[inline(always)]
    fn add(&mut self, tightness: u32, node: Node) {
        let bound = u64::from(tightness) << 32 | u64::from(node);
        self.second = self.second.max(self.first.min(bound));
        self.first = self.first.max(bound);
    }

    #[inline(always)]
    fn merge(&mut self, other: Self) {
        let loser = if self.first == other.first { 0 } else { self.first.min(other.first) };
        self.second = self.second.max(other.second).max(loser);
        self.first = self.first.max(other.first);
    }

    /// The node that sets this side.
    #[inline(always)]
    fn setter(self) -> Node {
        self.first as Node
    }

    #[inline(always)]
    fn release(&mut self, node: Node) {
        if self.setter() == node {
            // The third bound is not known, so the second stays, as one that no eviction lifts.
            self.first = self.second | u64::from(NO_NODE);
        }
    }
}

/// The times after every node that must be earlier, and before every node that must be later.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Window {
    /// Tightness is the bounding node's time.
    lower: Side,
    /// Tightness is the time from the bounding node to the end.
    upper: Side,
}

impl Window {
    pub(crate) const OPEN: Self = Self { lower: Side::OPEN, upper: Side::OPEN };

    /// The window that `node` would have in `colour`, by its own edges alone.
    #[inline(always)]
    pub(crate) fn of(graph: &Graph, marks: &[Mark], node: Node, colour: usize) -> Self {
        let mut window = Self::OPEN;
        for (layer, edges) in graph.layers().iter().enumerate() {
            let neighbours =
                edges.neighbours(node).iter().map(|&next| (next, marks[next as usize]));
            // Multiplying by the condition keeps these loops free of branches.
            if layer == colour {
                for (next, mark) in neighbours {
                    window.lower.add(mark.time() * u32::from(mark.colour() != colour), next);
                }
            } else {
                for (next, mark) in neighbours {
                    window
                        .upper
                        .add((END_OF_TIME - mark.time()) * u32::from(mark.colour() == layer), next);
                }
            }
        }
        window
    }

    #[inline(always)]
    pub(crate) fn merge(&mut self, other: &Self) {
        self.lower.merge(other.lower);
        self.upper.merge(other.upper);
    }

    /// The times that are allowed.
    #[inline(always)]
    pub(crate) fn times(&self) -> Range<u32> {
        (self.lower.first >> 32) as u32 + 1..END_OF_TIME - (self.upper.first >> 32) as u32
    }

    /// The nodes that set the lower and the upper end.
    #[inline(always)]
    pub(crate) fn setters(&self) -> [Node; 2] {
        [self.lower.setter(), self.upper.setter()]
    }

    /// Whether any one node's going could open the window.
    #[inline(always)]
    pub(crate) fn could_open(&self) -> bool {
        (self.lower.second >> 32) + (self.upper.second >> 32) + 1 < u64::from(END_OF_TIME)
    }

    /// Lets `node` stop binding for good.
    #[inline(always)]
    pub(crate) fn release(&mut self, node: Node) {
        self.lower.release(node);
        self.upper.release(node);
    }
}
