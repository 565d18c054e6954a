//! Random failure. Each answer is JSON.

use plexcut::{SampleBatch, Sampling};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::Serialize;

use crate::network::Network;
use crate::options::{at_least_one, from_keywords, naming, word};
use crate::search::parse;
use crate::worker::watch;

/// A network with the settings of `percolate`, and perhaps a function that hears of the progress.
#[pyclass(frozen, module = "plexcut._core")]
pub(crate) struct Sampler {
    network: plexcut::Network,
    sampling: Sampling,
    threads: Option<usize>,
    listener: Option<Py<PyAny>>,
}

#[pymethods]
impl Sampler {
    #[new]
    #[pyo3(signature = (network, keywords, listener=None))]
    fn new(
        network: &Network,
        keywords: &Bound<PyDict>,
        listener: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let (py, shared) = (keywords.py(), keywords.copy()?);
        let take = |key| {
            shared.call_method1("pop", (key, py.None())).map(|it| (!it.is_none()).then_some(it))
        };
        let (fail, samples) = (take("fail")?, take("samples")?);
        let (options, threads) = from_keywords(&shared)?;
        let mut sampling = Sampling::from(&options);
        if let Some(fail) = fail {
            sampling.fail = word(&fail).map_err(|error| naming(py, "fail", error))?;
        }
        if let Some(samples) = samples {
            sampling.samples =
                Some(at_least_one(&samples).map_err(|error| naming(py, "samples", error))?);
        }
        Ok(Self { network: network.0.clone(), sampling, threads, listener })
    }

    #[getter]
    fn fail(&self) -> &str {
        self.sampling.fail.name()
    }

    #[getter]
    fn seed(&self) -> u64 {
        self.sampling.seed
    }

    #[getter]
    fn samples(&self) -> usize {
        self.sampling.sample_count(&self.network)
    }

    fn percolate(&self, py: Python) -> PyResult<String> {
        self.run(py, plexcut::percolate)
    }

    fn run_samples(&self, py: Python, start: usize, stop: usize) -> PyResult<String> {
        self.run(py, move |network, sampling| plexcut::run_samples(network, sampling, start..stop))
    }

    /// One result from the answers of several calls to `run_samples`.
    fn merge_samples(&self, py: Python, batches: Vec<String>) -> PyResult<String> {
        let batches: Vec<SampleBatch> =
            batches.iter().map(|batch| parse(batch)).collect::<PyResult<_>>()?;
        self.run(py, move |network, sampling| plexcut::merge_samples(network, sampling, &batches))
    }
}

impl Sampler {
    fn run<T: Serialize>(
        &self,
        py: Python,
        work: impl FnOnce(&plexcut::Network, &Sampling) -> plexcut::Result<T> + Send + 'static,
    ) -> PyResult<String> {
        let (network, mut sampling) = (self.network.clone(), self.sampling.clone());
        let listener = self.listener.as_ref().map(|listener| listener.bind(py));
        watch(py, self.threads, listener, move |control| {
            sampling.control = control;
            Ok(serde_json::to_string(&work(&network, &sampling)?).expect("results are plain data"))
        })
    }
}
