//! From a dictionary of keywords to the library's options.

use std::str::FromStr;
use std::time::Duration;

use plexcut::{Costs, Error, Options};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::worker::exception;

/// The most threads, as for the command.
const MOST_THREADS: usize = 4096;

/// The options that `keywords` give, and the number of threads. `None` stands for the default.
pub(crate) fn from_keywords(keywords: &Bound<PyDict>) -> PyResult<(Options, Option<usize>)> {
    let (mut options, mut threads) = (Options::default(), None);
    for (key, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let key: String = key.extract()?;
        let set = match key.as_str() {
            "threads" => thread_count(&value).map(|count| threads = Some(count)),
            _ => set(&mut options, &key, &value),
        };
        set.map_err(|error| naming(keywords.py(), &key, error))?;
    }
    Ok((options, threads))
}

fn set(options: &mut Options, key: &str, value: &Bound<PyAny>) -> PyResult<()> {
    match key {
        "method" => options.method = word(value)?,
        "effort" => options.effort = word(value)?,
        "max_cluster" => options.max_cluster = word(value.str()?.as_any())?,
        "reinsert" => options.reinsert = value.extract()?,
        "replicas" => options.replicas = at_least_one(value)?,
        "seed" => options.seed = value.extract()?,
        "time_limit" => options.time_limit = Some(seconds(value.extract()?)?),
        "time_share" => options.time_share = Some(seconds(value.extract()?)?),
        "costs" => options.costs = costs(value)?,
        "protect" => options.protected = value.extract()?,
        "start" => options.start = value.extract()?,
        "prove" => options.prove = value.extract()?,
        "beta_step" => options.beta_step = value.extract()?,
        "combine" => options.combine = Some(word(value)?),
        "radius" => options.radius = value.extract()?,
        "batch" => options.batch = Some(at_least_one(value)?),
        "candidates" => options.candidates = Some(at_least_one(value)?),
        "minus_one" => options.minus_one = value.extract()?,
        "checkpoints" => options.checkpoints = value.extract()?,
        _ => return Err(PyTypeError::new_err("there is no such option")),
    }
    Ok(())
}

/// A choice that is spelled as on the command line.
pub(crate) fn word<T: FromStr<Err = Error>>(value: &Bound<PyAny>) -> PyResult<T> {
    value.extract::<String>()?.parse().map_err(exception)
}

fn seconds(seconds: f64) -> PyResult<Duration> {
    let limit = Duration::try_from_secs_f64(seconds).ok().filter(|limit| !limit.is_zero());
    limit.ok_or_else(|| PyValueError::new_err("give a number of seconds above 0"))
}

/// One cost a node. The package passes no text but "degree".
fn costs(value: &Bound<PyAny>) -> PyResult<Costs> {
    Ok(if value.is_instance_of::<PyString>() {
        Costs::Degree
    } else {
        Costs::PerNode(value.extract()?)
    })
}

pub(crate) fn at_least_one(value: &Bound<PyAny>) -> PyResult<usize> {
    let count = usize::try_from(value.extract::<i64>()?).ok().filter(|&count| count > 0);
    count.ok_or_else(|| PyValueError::new_err("give a whole number of 1 or more"))
}

fn thread_count(value: &Bound<PyAny>) -> PyResult<usize> {
    match at_least_one(value)? {
        count @ ..=MOST_THREADS => Ok(count),
        _ => Err(PyValueError::new_err(format!("give at most {MOST_THREADS}"))),
    }
}

/// The same error, saying first which keyword it is about.
pub(crate) fn naming(py: Python, key: &str, error: PyErr) -> PyErr {
    let message = format!("{key}: {}", error.value(py));
    if error.is_instance_of::<PyValueError>(py) || error.is_instance_of::<PyOverflowError>(py) {
        PyValueError::new_err(message)
    } else if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message)
    } else {
        error
    }
}
