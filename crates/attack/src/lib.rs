//! The worst attack within a budget, and the best defence against it.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! The searches see a network only as a [`Remainder`]: something to remove nodes from, roll back and
//! measure. [`Clusters`] is the one for mutual clusters, and adds engines of its own as a [`Searchable`].
//! `docs/attack.md` explains the whole.

mod caps;
mod clusters;
mod defence;
mod depth_first;
mod exhaustive;
mod greedy;
mod parts;
mod pool;
mod remainder;
mod separators;
mod splice;
mod swaps;
mod task;
mod worst;

pub use clusters::{Clusters, Measure};
pub use defence::{Defence, Defences, defend};
pub use remainder::{Level, Remainder};
pub use task::{Attack, Task};
pub use worst::{Contest, Searchable, Worst, attack};
