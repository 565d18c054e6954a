//! The worst attack within a budget, and the best defence against it.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! The searches see a network only as a [`Remainder`]: something to remove nodes from, roll back and
//! measure. [`Clusters`] and [`EdgeClusters`] are those for mutual clusters under the loss of nodes and of
//! edges, and [`Served`] is the one for sources and demand. Each adds engines of its own as a
//! [`Searchable`], and callers hold any as a [`Target`].
//! `docs/attack.md` explains the whole.

mod caps;
mod census;
mod clusters;
mod defence;
mod depth_first;
mod edges;
mod engines;
mod exhaustive;
mod greedy;
mod parts;
mod pool;
mod remainder;
mod separators;
mod served;
mod splice;
mod swaps;
mod target;
mod task;
mod worst;

pub use census::Measure;
pub use clusters::Clusters;
pub use defence::{Defence, Defences, choose, defend};
pub use edges::EdgeClusters;
pub use remainder::{Level, Remainder};
pub use served::{Fewest, Served};
pub use target::{Target, Terms, edges_of, nodes_of, served_of};
pub use task::{Attack, Task};
pub use worst::{Contest, Searchable, Worst, attack};
