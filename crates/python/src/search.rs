//! Everything that takes options. Each answer is JSON.

use plexcut::{Comparison, Dismantling, Node, Options, Replica, View};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

use crate::network::Network;
use crate::options::{from_keywords, word};
use crate::worker::{exception, watch};

/// A network with options, and perhaps a function that hears of the progress.
#[pyclass(frozen, module = "plexcut._core")]
pub(crate) struct Search {
    network: plexcut::Network,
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
        let (options, threads) = from_keywords(keywords)?;
        Ok(Self { network: network.0.clone(), options, threads, listener })
    }

    #[getter]
    fn method(&self) -> &str {
        self.options.method.name()
    }

    #[getter]
    fn seed(&self) -> u64 {
        self.options.seed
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

    fn dismantle(&self, py: Python) -> PyResult<String> {
        self.run(py, |network, options| plexcut::dismantle(network, options).map(report))
    }

    fn compare(&self, py: Python) -> PyResult<String> {
        self.run(py, |network, options| plexcut::compare(network, options).map(rows))
    }

    fn rank(&self, py: Python) -> PyResult<String> {
        self.run(py, plexcut::rank)
    }

    fn assess(&self, py: Python, methods: Vec<Bound<PyAny>>) -> PyResult<String> {
        let methods = methods.iter().map(word).collect::<PyResult<Vec<_>>>()?;
        self.run(py, move |network, options| plexcut::assess(network, options, &methods))
    }

    fn suited_methods(&self) -> Vec<&'static str> {
        plexcut::Method::suited_to(&self.network).into_iter().map(plexcut::Method::name).collect()
    }

    fn cost(&self, nodes: Vec<Node>) -> PyResult<f64> {
        self.options.costs.total(&self.network, &nodes).map_err(exception)
    }

    fn curve(&self, py: Python, order: Vec<Node>) -> PyResult<String> {
        self.run(py, move |network, options| plexcut::curve(network, &order, &options.costs))
    }

    fn verify(&self, py: Python, removed: Vec<Node>) -> PyResult<String> {
        self.run(py, move |network, options| {
            plexcut::verify(network, &removed, options.max_cluster)
        })
    }

    fn explain(&self, py: Python, removed: Vec<Node>) -> PyResult<String> {
        self.run(py, move |network, options| {
            let mut explanation = plexcut::explain(network, &removed, options)?;
            // The package has no use for this list of nearly every node.
            explanation.steps.clear();
            Ok(explanation)
        })
    }

    /// The answer of `info`, with each combination's layers as `select` takes them.
    fn info(&self, py: Python) -> PyResult<String> {
        self.run(py, |network, options| {
            let info = plexcut::info(network, options);
            let mut answer = json!(info);
            for (at, set) in info.combinations.iter().enumerate() {
                let keys = set.layers.iter().map(|&layer| network.layer_key(layer));
                answer["combinations"][at]["layers"] = keys.collect();
            }
            Ok(answer)
        })
    }

    fn run_replicas(&self, py: Python, start: usize, stop: usize) -> PyResult<String> {
        self.run(py, move |network, options| plexcut::run_replicas(network, options, start..stop))
    }

    /// One result from the answers of several calls to `run_replicas`.
    fn merge_replicas(&self, py: Python, batches: Vec<String>) -> PyResult<String> {
        let mut replicas: Vec<Replica> = Vec::new();
        for batch in batches {
            replicas.append(&mut parse(&batch)?);
        }
        self.run(py, |network, options| {
            plexcut::merge_replicas(network, options, replicas).map(report)
        })
    }

    /// The answer of `compare`, from each view's answer of `merge_replicas`.
    fn merge_views(&self, results: Vec<(String, String)>) -> PyResult<String> {
        let parse = |(view, result): &(String, String)| -> PyResult<(View, Dismantling)> {
            Ok((view.parse().map_err(exception)?, parse(result)?))
        };
        let comparison = Comparison::new(results.iter().map(parse).collect::<PyResult<_>>()?);
        Ok(rows(comparison.noting_missing_views(&self.network)).to_string())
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
        watch(py, self.threads, listener, move |control| {
            options.control = control;
            Ok(serde_json::to_string(&work(&network, &options)?).expect("results are plain data"))
        })
    }
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> PyResult<T> {
    serde_json::from_str(text).map_err(|error| {
        PyValueError::new_err(format!(
            "a worker's answer cannot be read: {error}; install one version of plexcut everywhere"
        ))
    })
}

/// The fields of `result`, and the position of its best replica.
fn report(result: Dismantling) -> Value {
    let best = result.best().number;
    let mut report = json!(result);
    report["best"] = json!(result.replicas.iter().position(|replica| replica.number == best));
    report
}

fn rows(comparison: Comparison) -> Value {
    let row = |row: plexcut::ViewReport| {
        json!({
            "view": row.view.to_string(),
            "q": row.q,
            "relative_error": row.relative_error,
            "self_consistency": row.self_consistency,
            "unbiased_self_consistency": row.unbiased_self_consistency,
            "precision": row.precision,
            "recall": row.recall,
            "f1": row.f1,
            "standard_errors": row.standard_errors,
            "dismantling": report(row.dismantling),
        })
    };
    let views = Vec::from_iter(comparison.views.into_iter().map(row));
    json!({ "views": views, "cut_short": comparison.cut_short, "notes": comparison.notes })
}
