//! What plexcut's benchmarks share: the plain baselines, the jobs that are timed, and the keeping of
//! results. `docs/performance.md` says how to run them.

pub mod instructions;
pub mod jobs;
pub mod laws;
pub mod plain;
pub mod real;
pub mod regression;
pub mod supply;
pub mod table;

use std::path::Path;

/// The top of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this package is in a workspace")
}
