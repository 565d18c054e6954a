//! What every search shares: the problem that it is given, and the budget that it may spend.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod budget;
mod effort;
mod monitor;
mod problem;
mod subproblem;
pub mod testing;

pub use budget::Budget;
pub use effort::{Effort, Preset, Sweeps};
pub use monitor::{Monitor, Stopped};
pub use problem::{Problem, default_cap};
pub use subproblem::Subproblem;
