//! The limits on input. Each is far above real use, and `docs/input.md` states them.

pub use plexcut_input::limits::*;

/// The most nodes in a network.
pub const NODES: usize = plexcut_graph::MAX_NODES;

/// The most edges in one layer.
pub const LAYER_EDGES: usize = plexcut_graph::MAX_LAYER_EDGES;

/// The most layers in a network.
pub const LAYERS: usize = 100_000;

/// The deepest nesting of folders and archives that is searched for a network.
pub const FOLDER_DEPTH: usize = 4;

/// The most nodes that a file may declare by their count and then never mention.
pub const UNMENTIONED_NODES: u64 = 1_000_000;
