//! The command's own driver, for Python: the same settings, steps, report and files.

use std::collections::HashMap;
use std::path::PathBuf;

use plexcut::settings::{CHECKPOINTS, Kind, Settings};
use plexcut_cli::{Caller, Executor};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::keywords;
use crate::network::Network;
use crate::worker::{Interpreter, watch};

fn rows(command: &str) -> PyResult<Settings> {
    plexcut_cli::settings_of(command)
        .ok_or_else(|| PyValueError::new_err("there is no such command"))
}

/// The keywords of `command`, each with what it takes: `nodes`, `costs` or a plain `value`.
#[pyfunction]
pub(crate) fn keywords_of(command: &str) -> PyResult<HashMap<&'static str, &'static str>> {
    let takes = |kind| match kind {
        Kind::Nodes(_) => "nodes",
        Kind::Costs => "costs",
        _ => "value",
    };
    Ok(rows(command)?.iter().map(|(row, _)| (row.name, takes(row.kind))).collect())
}

/// Runs `command` on a `network` that came from `paths`, and gives its report in JSON and its notes.
/// `spread` is called with a function's name, a network and keywords, to have an executor run that.
#[pyfunction]
pub(crate) fn call(
    command: String,
    network: &Network,
    paths: Vec<PathBuf>,
    keywords: &Bound<PyDict>,
    listener: Option<&Bound<PyAny>>,
    spread: Option<Py<PyAny>>,
) -> PyResult<(String, Vec<String>)> {
    let mut rows = rows(&command)?;
    rows.set(CHECKPOINTS, Vec::new());
    let (settings, network) = (keywords::settings(&rows, keywords)?, network.0.clone());
    watch(keywords.py(), keywords::threads(keywords)?, listener, move |control, interpreter| {
        let executor = spread.map(|spread| executor(spread, interpreter));
        let outcome = plexcut_cli::call(
            &command,
            network,
            paths,
            settings,
            Caller::Python { control, executor },
        )?;
        Ok((outcome.report, outcome.notes))
    })
}

fn executor(spread: Py<PyAny>, interpreter: Interpreter) -> Executor {
    let spread = std::sync::Arc::new(spread);
    Box::new(move |function, network, settings| {
        let (spread, network) = (spread.clone(), Network(network.clone()));
        interpreter.ask(move |py| {
            spread.bind(py).call1((function, network, keywords::of(py, &settings)?))?.extract()
        })
    })
}
