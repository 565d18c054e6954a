//! Mutual clusters: maximal sets of nodes that are connected in every layer by their own nodes alone.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! [`Decremental`] keeps a spanning tree of each cluster in each layer, so that a removal costs only the
//! side that is cut off; it serves curves, scores, reinsertion and swaps. [`Incremental`] serves `ei` and
//! `Growth`.

mod classes;
mod components;
mod curve;
mod decremental;
mod halving;
mod incremental;
mod partition;
mod reinsert;
#[cfg(feature = "testing")]
pub mod testing;
mod topology;
mod trees;
mod union_find;

pub use classes::Cluster;
pub use components::Components;
pub use curve::{curve, curve_within};
pub use decremental::{Cascade, Checkpoint, Decremental};
pub use halving::{Judge, offer_back};
pub use incremental::Incremental;
pub use partition::{Partition, partition};
pub use reinsert::{Reinsertion, reinsert, reinsert_screened, reinsert_within};
pub use topology::{Rows, Topology};
pub use union_find::UnionFind;
