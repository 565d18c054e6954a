//! The measures that describe answers: shares, agreement between views, their errors, and areas.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod area;
mod jackknife;
mod measures;
pub mod theory;

pub use area::{Area, audc, degree_costs};
pub use jackknife::standard_errors;
pub use measures::{
    Agreement, agreement, frequencies, relative_error, self_consistency, share_removed,
    unbiased_self_consistency,
};
