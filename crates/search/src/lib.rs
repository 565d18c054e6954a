//! What every search shares: the problem that it is given, the budget that it may spend, and the race
//! that shares the budget among engines.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod budget;
mod effort;
mod engine;
mod monitor;
mod problem;
mod race;
mod rounds;
mod subproblem;
pub mod testing;

pub use budget::Budget;
pub use effort::{Effort, Preset, Sweeps};
pub use engine::{Engine, Name, Question, Role, Run, Start, Trace};
pub use monitor::{Monitor, Stopped};
pub use problem::{Problem, default_cap};
pub use race::Race;
pub use subproblem::Subproblem;
