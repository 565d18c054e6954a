//! The parts of a search that an executor's workers run, and the merging of their answers in JSON.

use plexcut::scenario::{BUDGET, HARDEN, MEASURE, Scenario};
use plexcut::settings::{
    CHECKPOINTS, DROP, FAIL, FAIL_IN, PROTECT_LAYERS, READING, REMOVE, RUN, SAMPLES, SEARCH,
    Settings, TIME_SHARE,
};
use plexcut::{Comparison, Options, Replica, SampleBatch, Trial, Trials};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::{Serialize, de::DeserializeOwned};

use crate::keywords;
use crate::network::Network;
use crate::worker::{exception, watch};

/// A network with options, and perhaps a function that hears of the progress.
#[pyclass(frozen, module = "plexcut._core")]
pub(crate) struct Search {
    network: plexcut::Network,
    settings: Settings,
    options: Options,
    threads: Option<usize>,
    listener: Option<Py<PyAny>>,
}

#[pymethods]
impl Search {
    #[new]
    #[pyo3(signature = (network, keywords, listener=None))]
    fn new(
        network: &Network,
        keywords: &Bound<PyDict>,
        listener: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let own = [
            CHECKPOINTS,
            TIME_SHARE,
            FAIL,
            SAMPLES,
            DROP,
            BUDGET,
            MEASURE,
            REMOVE,
            PROTECT_LAYERS,
            FAIL_IN,
        ];
        let mut rows = [READING, RUN, SEARCH, &own].concat();
        rows.extend(keywords.contains(HARDEN.name)?.then_some(HARDEN));
        let settings = keywords::settings(&Settings::new(rows), keywords)?;
        let (options, threads) =
            (settings.options().map_err(exception)?, keywords::threads(keywords)?);
        Ok(Self { network: network.0.clone(), settings, options, threads, listener })
    }

    #[getter]
    fn replicas(&self) -> usize {
        self.options.replicas
    }

    #[getter]
    fn replicas_per_batch(&self) -> usize {
        plexcut::replicas_per_batch(&self.network, &self.options)
    }

    #[getter]
    fn samples(&self) -> usize {
        self.settings.sampling(&self.options).sample_count(&self.network)
    }

    #[getter]
    fn fits_time_limit(&self) -> bool {
        self.options.method.fits_time_limit()
    }

    fn suits(&self, layer_count: usize) -> bool {
        self.options.method.suits(layer_count)
    }

    /// The seed that `compare` gives the view at this position.
    fn seed_of_view(&self, position: usize) -> u64 {
        Comparison::seed_of_view(self.options.seed, position)
    }

    fn rank(&self, py: Python) -> PyResult<String> {
        self.run(py, plexcut::rank)
    }

    fn run_replicas(&self, py: Python, start: usize, stop: usize) -> PyResult<String> {
        self.run(py, move |network, options| plexcut::run_replicas(network, options, start..stop))
    }

    /// One result from the answers of several calls to `run_replicas`.
    fn merge_replicas(&self, py: Python, batches: Vec<String>) -> PyResult<String> {
        let replicas = parse::<Vec<Replica>>(&batches)?.concat();
        self.run(py, |network, options| plexcut::merge_replicas(network, options, replicas))
    }

    /// A list of one batch of replicas, of `defend` if the keywords have `harden` and otherwise of `attack`.
    fn run_scenario(&self, py: Python, start: usize, stop: usize) -> PyResult<String> {
        let settings = self.settings.clone();
        self.run(py, move |network, options| {
            Ok([Scenario::of(network, &settings, options)?.run(start..stop)?])
        })
    }

    /// The number of runs of `stability`, if its options are sound.
    fn count_trials(&self) -> PyResult<usize> {
        let trials = Trials::new(&self.network, &self.options, self.settings.get(DROP.name));
        Ok(trials.map_err(exception)?.count())
    }

    fn run_trials(&self, py: Python, start: usize, stop: usize) -> PyResult<String> {
        let drop = self.settings.get(DROP.name);
        self.run(py, move |network, options| Trials::new(network, options, drop)?.run(start..stop))
    }

    /// One result from the answers of several calls to `run_trials`.
    fn merge_trials(&self, py: Python, batches: Vec<String>) -> PyResult<String> {
        let (drop, trials) =
            (self.settings.get(DROP.name), parse::<Vec<Trial>>(&batches)?.concat());
        self.run(py, move |network, options| Trials::new(network, options, drop)?.merge(trials))
    }

    fn run_samples(&self, py: Python, start: usize, stop: usize) -> PyResult<String> {
        let settings = self.settings.clone();
        self.run(py, move |network, options| {
            plexcut::run_samples(network, &settings.sampling(options), start..stop)
        })
    }

    /// One result from the answers of several calls to `run_samples`.
    fn merge_samples(&self, py: Python, batches: Vec<String>) -> PyResult<String> {
        let (settings, batches) = (self.settings.clone(), parse::<SampleBatch>(&batches)?);
        self.run(py, move |network, options| {
            plexcut::merge_samples(network, &settings.sampling(options), &batches)
        })
    }
}

impl Search {
    fn run<T: Serialize>(
        &self,
        py: Python,
        work: impl FnOnce(&plexcut::Network, &Options) -> plexcut::Result<T> + Send + 'static,
    ) -> PyResult<String> {
        let (network, mut options) = (self.network.clone(), self.options.clone());
        let listener = self.listener.as_ref().map(|listener| listener.bind(py));
        watch(py, self.threads, listener, move |control, _| {
            options.control = control;
            Ok(serde_json::to_string(&work(&network, &options)?)?)
        })
    }
}

fn parse<T: DeserializeOwned>(answers: &[String]) -> PyResult<Vec<T>> {
    answers.iter().map(|answer| serde_json::from_str(answer)).collect::<Result<_, _>>().map_err(|error| {
        PyValueError::new_err(format!(
            "a worker's answer cannot be read: {error}; install one version of plexcut everywhere"
        ))
    })
}
