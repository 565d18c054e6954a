//! The checker that every answer of plexcut passes.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate. It reads a graph's
//! adjacency and shares no other code with the engines, so a fault in them cannot hide here too.

mod check;
mod class;
mod leaves;
mod supply;

pub use check::{connected_pairs, largest_cluster, largest_cluster_size};
pub use supply::{Rules, working_nodes};
