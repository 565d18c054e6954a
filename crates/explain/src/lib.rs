//! Which layers of a multiplex hold together, and why a set of nodes breaks them.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod cascade;
mod combinations;
mod spared;
mod subgraphs;

pub use cascade::{Cascade, Round, cascade, cascade_of_edges};
pub use combinations::{
    Combination, Combinations, LayerSize, MOST_COMBINED, combinations, layer_sizes,
};
pub use spared::if_spared;
