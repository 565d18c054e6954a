//! Readers and writers of network files for plexcut.
//!
//! [`read`] works in three steps. `plexcut-input` turns files, folders, archives and pipes into
//! UTF-8 text. `read` recognises each format, by the table in `format`, and parses it. `build`
//! numbers the nodes in an order that depends on their ids alone, so that one network gives one
//! answer from any form of file. Whatever is dropped, merged or doubtful on the way is said in
//! [`Loaded::summary`] and [`Loaded::notes`].
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod build;
pub mod columns;
mod format;
mod layer_table;
pub mod limits;
mod lists;
pub mod output;
mod read;
mod write;

pub use build::layer_notes;
pub use format::Format;
pub use lists::{
    Headings, List, Listed, PlacedEdge, Quantity, read_amounts, read_costs, read_dependencies,
    read_edge_costs, read_edges, read_nodes, write_edges, write_nodes,
};
pub use plexcut_input::{Error, ErrorKind, Result, escape};
pub use read::{Loaded, OwnTables, ReadOptions, frame::has_header, read};
pub use write::{Marks, Placed, write, write_marked};
