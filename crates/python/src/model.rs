//! Random networks.

use pyo3::prelude::*;

use crate::network::Network;
use crate::worker::run;

/// The library's `Model`.
#[pyclass(frozen, module = "plexcut._core")]
pub(crate) struct Model(plexcut::Model);

#[pymethods]
impl Model {
    #[staticmethod]
    fn er(size: usize, mean_degree: f64) -> Self {
        Self(plexcut::Model::er(size, mean_degree))
    }

    #[staticmethod]
    fn relabel(size: usize, mean_degree: f64, alpha: f64) -> Self {
        Self(plexcut::Model::relabel(size, mean_degree, alpha))
    }

    #[staticmethod]
    fn scale_free(size: usize, mean_degree: f64, exponent: f64, same_hubs: bool) -> Self {
        Self(plexcut::Model::scale_free(size, mean_degree, exponent, same_hubs))
    }

    fn generate(&self, py: Python, layers: usize, seed: u64) -> PyResult<Network> {
        let model = self.0.with_layers(layers);
        run(py, move || plexcut::Network::generate(&model, seed).map(Network))
    }
}
