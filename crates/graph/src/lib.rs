//! The multiplex graph that plexcut's engines run on.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod array;
pub mod generate;
mod graph;
mod labels;
mod layer;
pub mod math;
mod multiplex;
pub mod plex;
mod prefetch;
mod random;

pub use graph::{Graph, NodeRule};
pub use labels::Labels;
pub use layer::Layer;
pub use multiplex::Multiplex;
pub use prefetch::prefetch;
pub use random::{Random, exponential, fork, stream};

/// A node's position in a [`Graph`], from 0 up. It is never the id that a file gives the node.
pub type Node = u32;

/// Stands for "no node" in tables of nodes.
pub const NO_NODE: Node = Node::MAX;

/// The most nodes that a graph can hold.
pub const MAX_NODES: usize = 1_000_000_000;

/// The most edges that one layer can hold, since offsets are 32 bits and each edge is stored twice.
pub const MAX_LAYER_EDGES: usize = 2_000_000_000;

/// A set of nodes, as one bit a node.
pub type NodeSet = bitvec::vec::BitVec;

/// The set that holds `nodes`, in a graph of `node_count` nodes. Costs O(N / 64 + nodes).
pub fn node_set(node_count: usize, nodes: impl IntoIterator<Item = Node>) -> NodeSet {
    let mut set = NodeSet::repeat(false, node_count);
    for node in nodes {
        set.set(node as usize, true);
    }
    set
}
