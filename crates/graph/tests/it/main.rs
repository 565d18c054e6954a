//! Tests of the graph crate.

mod budget;
mod generate;
mod plex;
mod structure;
