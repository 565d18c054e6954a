//! The tables of this folder as CSV text. A packaged crate holds only the files under its own folder,
//! so this one carries them to the harness.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

#![allow(missing_docs, reason = "each constant is the file that it names")]

pub const CATALOGUE: &str = include_str!("catalogue.csv");
pub const DUPLEXES: &str = include_str!("duplexes.csv");
pub const LAYERS: &str = include_str!("layers.csv");
pub const FIGURE_1: &str = include_str!("published/fig1.csv");
pub const FIGURE_2: &str = include_str!("published/fig2.csv");
pub const FIGURE_3: &str = include_str!("published/fig3.csv");
pub const FIGURE_4: &str = include_str!("published/fig4.csv");
pub const AIRPORTS: &str = include_str!("published/fig5_airports_inferred.csv");
pub const TABLE_1: &str = include_str!("published/table1.csv");
pub const CRITICAL_NODES: &str = include_str!("published/critical_nodes.csv");
