//! A certificate that a set of edges breaks a multiplex.
//!
//! The nodes are divided into *groups* that fit the cap. Each group has a layer and a time. An edge between
//! two groups is cut if it lies in the layer of the earlier group. The first group then has no edge to the
//! others in its layer, so no mutual cluster spans it and another. Without it the same holds for the second,
//! and so on: the times are the order of a cascade. On one layer the times play no part, and the groups are
//! just the parts of a partition.

use plexcut_graph::{Node, Random, prefetch};
use rand::RngExt;

use crate::Edge;
use crate::piece::Piece;

/// The fewest nodes of a large piece.
const LARGE: usize = 30_000;

/// Times lie above 0 and below this, so that the bits of each are also those of a finite float.
pub(crate) const END_OF_TIME: u32 = (1 << 30) - 1;

/// What the certificate says of one node. The nodes of a group have equal marks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub(crate) time: u32,
    /// Below the number of nodes.
    pub(crate) group: u32,
    pub(crate) layer: u32,
}

impl Mark {
    /// The group's place in the cascade.
    #[inline]
    pub(crate) fn turn(self) -> u64 {
        u64::from(self.time) << 32 | u64::from(self.group)
    }

    /// Whether an edge of `layer` between nodes with these marks is cut.
    #[inline]
    fn cuts(self, other: Self, layer: u32) -> bool {
        let earlier = if self.turn() < other.turn() { self.layer } else { other.layer };
        (self.group != other.group) & (earlier == layer)
    }
}

/// An edge, as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Arc {
    pub(crate) target: Node,
    pub(crate) layer: u32,
    pub(crate) weight: f32,
}

/// A piece with each node's edges of all layers side by side.
pub(crate) struct Rows {
    pub(crate) piece: Piece,
    offsets: Vec<usize>,
    arcs: Vec<Arc>,
}

impl Rows {
    pub(crate) fn new(piece: Piece, weight: impl Fn(Edge) -> u32) -> Self {
        let mut offsets = vec![0; piece.node_count + 1];
        piece
            .edges
            .iter()
            .flat_map(|(_, link)| link.ends)
            .for_each(|end| offsets[end as usize] += 1);
        (1..offsets.len()).for_each(|node| offsets[node] += offsets[node - 1]);
        let mut arcs = vec![Arc::default(); 2 * piece.edges.len()];
        for &(edge, link) in piece.edges.iter().rev() {
            let [u, v] = link.ends;
            for (from, target) in [(u, v), (v, u)] {
                offsets[from as usize] -= 1;
                arcs[offsets[from as usize]] =
                    Arc { target, layer: link.layer, weight: weight(edge) as f32 };
            }
        }
        Self { piece, offsets, arcs }
    }

    /// Whether the annealer's state leaves the processor's cache, and a sweep is worth sharing among threads.
    #[inline]
    pub(crate) fn is_large(&self) -> bool {
        self.piece.node_count >= LARGE
    }

    /// Every node in a group of its own.
    pub(crate) fn singletons(&self, random: &mut Random) -> Vec<Mark> {
        let layers = self.piece.layer_count as u32;
        let mark = |group| Mark {
            time: random.random_range(1..END_OF_TIME),
            group,
            layer: random.random_range(0..layers),
        };
        (0..self.piece.node_count as u32).map(mark).collect()
    }

    /// The edges that `marks` cut.
    pub(crate) fn cut(&self, marks: &[Mark]) -> impl Iterator<Item = Edge> {
        let cut = self.piece.edges.iter().filter(|(_, link)| {
            marks[link.ends[0] as usize].cuts(marks[link.ends[1] as usize], link.layer)
        });
        cut.map(|&(edge, _)| edge)
    }

    /// Hints that the row of `soon` will be read, and after it that of `later`.
    #[inline]
    pub(crate) fn prefetch(&self, soon: Node, later: Node) {
        prefetch(&self.offsets, later as usize);
        let row = self.offsets[soon as usize];
        [0, 5, 10].iter().for_each(|ahead| prefetch(&self.arcs, row + ahead));
    }

    #[inline]
    pub(crate) fn of(&self, node: Node) -> &[Arc] {
        &self.arcs[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }
}
