//! Random failure: the mean size of the largest mutual cluster when each node, or each edge, is kept
//! with probability p.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! The method is Newman and Ziff's (Physical Review E 64, 016706). A *sample* puts the M items that
//! can fail in a random order, and one exact *sweep* gives the largest cluster for every number of
//! failures. A [`Tally`] sums the sweeps. The number kept at a given p is binomial, so convolving the
//! mean sweep with that distribution gives the curve at any p, from the same samples.
//!
//! Under sources and demand, the demand that is served takes the place of the largest cluster.
//!
//! A sample costs nearly O(N + E) on one layer, and about O(E log N) on several.

mod binomial;
mod failing_edges;
mod failing_nodes;
mod sampler;
mod served;
mod tally;
mod threshold;
mod trunk;
mod union_find;

pub use failing_edges::follow_edges;
pub use sampler::{Failing, Sampler, Sweep};
pub use served::units_per_step;
pub use tally::{Estimate, Tally};

/// A sweep looks at its budget once in this many steps.
const STEPS_PER_CHECK: usize = 4096;
