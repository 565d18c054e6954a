//! Between a dictionary of keywords and the settings that their rows describe.

use std::path::PathBuf;

use plexcut::Node;
use plexcut::settings::{Given, Kind, List, Repeat, Setting, Settings};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use serde_json::Value;

use crate::worker::exception;

/// The number of threads, which the command takes as a flag of its own.
pub(crate) const THREADS: Setting =
    Setting::new("threads", Kind::Whole(1, plexcut_cli::MOST_THREADS as u64), "", "");

/// `rows` with the values that `keywords` give them. `None` stands for the default. The package has
/// refused unknown keywords, so any that has no row here is meant for another step.
pub(crate) fn settings(rows: &Settings, keywords: &Bound<PyDict>) -> PyResult<Settings> {
    let mut settings = rows.clone();
    for (row, _) in rows.iter() {
        if let Some(value) = keywords.get_item(row.name)?.filter(|value| !value.is_none()) {
            let values =
                values(row, &value).map_err(|error| naming(keywords.py(), row.name, error));
            settings.set(*row, values?);
        }
    }
    Ok(settings)
}

/// The number of threads that `keywords` ask for.
pub(crate) fn threads(keywords: &Bound<PyDict>) -> PyResult<Option<usize>> {
    Ok(settings(&Settings::new([THREADS]), keywords)?.get(THREADS.name))
}

/// The keywords from which [`settings`] makes the same `settings` again, with no list left in a file.
pub(crate) fn of<'py>(py: Python<'py>, settings: &Settings) -> PyResult<Bound<'py, PyDict>> {
    let object = |given: &Given| match given {
        Given::Plain(Value::String(text)) => text.into_bound_py_any(py),
        Given::Plain(value) => py.import("json")?.call_method1("loads", (value.to_string(),)),
        Given::Path(path) => path.into_bound_py_any(py),
        Given::Nodes(list) => (&list.values).into_bound_py_any(py),
        Given::Amounts(list) => (&list.values).into_bound_py_any(py),
    };
    let keywords = PyDict::new(py);
    for (row, values) in settings.iter().filter(|(_, values)| !values.is_empty()) {
        let values = values.iter().map(object).collect::<PyResult<Vec<_>>>()?;
        match row.repeat {
            Repeat::Never => keywords.set_item(row.name, &values[0])?,
            Repeat::Flag | Repeat::Commas => keywords.set_item(row.name, values)?,
        }
    }
    Ok(keywords)
}

fn values(row: &Setting, value: &Bound<PyAny>) -> PyResult<Vec<Given>> {
    if let (Kind::Nodes(_), Ok(named)) = (row.kind, value.cast::<PyDict>()) {
        let list = |(name, nodes): (Bound<PyAny>, _)| match one(row, &nodes)? {
            Given::Nodes(list) => Ok(Given::Nodes(List { name: name.str()?.extract()?, ..list })),
            other => Ok(other),
        };
        return named.iter().map(list).collect();
    }
    match (row.repeat, value.extract::<String>(), value.try_iter()) {
        (Repeat::Commas, Ok(text), _) => {
            text.split(',').map(|word| row.parse(word.as_ref()).map_err(exception)).collect()
        }
        (Repeat::Flag | Repeat::Commas, Err(_), Ok(items)) => {
            items.map(|item| one(row, &item?)).collect()
        }
        _ if matches!(row.kind, Kind::Switch) && !value.extract::<bool>()? => Ok(Vec::new()),
        _ => Ok(vec![one(row, value)?]),
    }
}

/// Spells `value` as its flag would be given, so that the row's own check decides.
fn one(row: &Setting, value: &Bound<PyAny>) -> PyResult<Given> {
    fn in_memory<T>(row: &Setting, values: Vec<T>) -> List<T> {
        List { name: row.name.to_owned(), file: None, values }
    }
    let is_text = value.is_instance_of::<PyString>();
    let word = match row.kind {
        Kind::Nodes(_) | Kind::Costs if !is_text && !value.hasattr("__fspath__")? => {
            return Ok(match row.kind {
                Kind::Costs => Given::Amounts(in_memory(row, value.extract()?)),
                _ => Given::Nodes(in_memory::<Node>(row, value.extract()?)),
            });
        }
        Kind::Nodes(_) | Kind::Costs | Kind::Input | Kind::Output => {
            let path: PathBuf = value.extract()?;
            // The word "degree" is no file, but a Path of that name is.
            let path =
                if !is_text && path.as_os_str() == "degree" { "./degree".into() } else { path };
            return row.parse(path.as_os_str()).map_err(exception);
        }
        Kind::Switch | Kind::Bool => value.extract::<bool>()?.to_string(),
        Kind::Whole(..) => match (value.extract::<i128>(), value.extract::<f64>()) {
            (Err(_), Ok(number)) if number.fract() == 0.0 => number.to_string(),
            (whole, _) => whole?.to_string(),
        },
        Kind::Number | Kind::Seconds => value.extract::<f64>()?.to_string(),
        Kind::Cap if !is_text => match value.extract::<f64>()? {
            share if share > 0.0 && share < 1.0 => format!("{}%", 100.0 * share),
            count => count.to_string(),
        },
        Kind::Word(..) => value.extract()?,
        Kind::Cap | Kind::Text | Kind::Parsed(_) => value.str()?.extract()?,
    };
    row.parse(word.as_ref()).map_err(exception)
}

/// The same error, saying first which keyword it is about.
fn naming(py: Python, key: &str, error: PyErr) -> PyErr {
    let message = format!("{key}: {}", error.value(py));
    if error.is_instance_of::<PyValueError>(py) || error.is_instance_of::<PyOverflowError>(py) {
        PyValueError::new_err(message)
    } else if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message)
    } else {
        error
    }
}
