//! `plexcut._core`, the compiled part of the Python package.
//!
//! It is private to that package and as thin as can be: nodes are positions, options come as a
//! dictionary, and results leave as the command's JSON. `python/plexcut/_core.pyi` describes it to type checkers.

mod columns;
mod command;
mod growth;
mod keywords;
mod model;
mod network;
mod picture;
mod search;
mod worker;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `plexcut` command, and gives its exit code.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| plexcut_cli::run(arguments))
}

#[pymodule(name = "_core")]
fn core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<growth::Growth>()?;
    module.add_function(wrap_pyfunction!(model::generate, module)?)?;
    module.add_function(wrap_pyfunction!(model::shuffle, module)?)?;
    module.add("IDENTITIES", plexcut_formats::columns::IDENTITIES)?;
    module.add_class::<columns::Roles>()?;
    module.add_function(wrap_pyfunction!(columns::refuse_scattered, module)?)?;
    module.add_function(wrap_pyfunction!(columns::as_keywords, module)?)?;
    module.add_function(wrap_pyfunction!(columns::has_header, module)?)?;
    module.add_class::<network::Network>()?;
    module.add_function(wrap_pyfunction!(command::call, module)?)?;
    module.add_function(wrap_pyfunction!(command::keywords_of, module)?)?;
    module.add_class::<search::Search>()?;
    module.add_function(wrap_pyfunction!(picture::draw_curves, module)?)?;
    module.add_function(wrap_pyfunction!(picture::draw_lines, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
