//! The checker that every answer of plexcut passes, and the measures that describe answers.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate. It reads a graph's
//! adjacency and shares no other code with the engines, so a fault in them cannot hide here too.

mod area;
mod check;
mod class;
mod jackknife;
mod leaves;
mod measures;
pub mod theory;

pub use area::{Area, audc, degree_costs};
pub use check::{largest_cluster, largest_cluster_size};
pub use jackknife::standard_errors;
pub use measures::{
    Agreement, agreement, frequencies, relative_error, self_consistency, share_removed,
    unbiased_self_consistency,
};
