//! The fewest edges whose loss leaves no mutual cluster above the cap.
//!
//! [`dismantle`] holds a race of engines on each mutual cluster above the cap: annealing over groups of
//! nodes, multilevel cuts in each layer, reinsertion, and an exact search where the cluster is tiny.
//! [`arrange`] orders a set, [`rank`] seeks a whole order of small area, and [`order`] has the usual rivals. `docs/edges.md` explains the whole.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod anneal;
mod arrange;
mod bath;
mod certificate;
mod cluster;
mod engines;
mod exact;
mod piece;
mod races;
mod rank;
mod regions;
mod reinsert;
mod retime;
mod scores;
mod shrinking;

use plexcut_graph::{Graph, Node, NodeSet};

pub use anneal::sweep_work;
pub use arrange::arrange;
pub use races::{Solution, dismantle, dismantle_within};
pub use rank::rank;
pub use reinsert::{Reinsertion, if_spared, reinsert};
pub use scores::{Score, order};
pub use shrinking::{Checkpoint, Shrinking};

/// An edge's position in [`links`].
pub type Edge = u32;

/// Where an edge lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    /// The position of its layer.
    pub layer: u32,
    /// Its ends, the smaller first.
    pub ends: [Node; 2],
}

/// Every edge of `graph`, in rising order of layer and ends. Costs O(E).
pub fn links(graph: &Graph) -> impl Iterator<Item = Link> {
    let layers = (0..).zip(graph.layers());
    layers.flat_map(|(layer, own)| own.edges().map(move |ends| Link { layer, ends: ends.into() }))
}

/// Find a cheap set of unprotected edges whose removal leaves no mutual cluster above the cap.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// The network.
    pub graph: &'a Graph,
    /// The most nodes that a mutual cluster may keep. At least 1.
    pub cap: usize,
    /// The finite, non-negative cost of each edge, or `None` where each costs 1.
    pub costs: Option<&'a [f64]>,
    /// One bit an edge, set for those that must stay. Alone, they hold no cluster above the cap.
    pub protected: Option<&'a NodeSet>,
}

impl<'a> Problem<'a> {
    /// The problem with unit costs and no protected edge.
    pub fn new(graph: &'a Graph, cap: usize) -> Self {
        Self { graph, cap, costs: None, protected: None }
    }

    fn cost(&self, edge: Edge) -> f64 {
        self.costs.map_or(1.0, |costs| costs[edge as usize])
    }

    /// The cost of removing all of `edges`.
    pub fn total_cost(&self, edges: &[Edge]) -> f64 {
        edges.iter().fold(0.0, |total, &edge| total + self.cost(edge))
    }

    fn is_protected(&self, edge: Edge) -> bool {
        self.protected.is_some_and(|protected| protected[edge as usize])
    }
}
