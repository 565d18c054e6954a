//! Sources, dependencies and demand, and the exact cascade of failures among them.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! A node *works* if it is not removed, each of its needs has a working supporter, and in each layer
//! that it belongs to it reaches a working source through working nodes. In a layer with no source its
//! component of working nodes must be above a cap instead, and a layer with no edges asks for neither.
//! The working nodes are the largest set that meets these rules.
//!
//! A [`Supply`] says what the sources, needs and demands are. A [`System`] lays those out with the
//! edges, and a [`Cascade`] follows its failures. `docs/supply.md` has the model in the user's terms.

mod cascade;
mod forest;
mod model;
mod system;
pub mod testing;

pub use cascade::{Cascade, Cause, Checkpoint, Failure, Service};
pub use model::{Demand, Need, Supply};
pub use system::{Element, System, Vertex};
