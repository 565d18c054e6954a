//! Tests of the graph crate.

mod generate;
mod plex;
mod structure;
