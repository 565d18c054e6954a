//! Random networks.

use plexcut::settings::{MODEL_SETTINGS, SEED, Settings};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::keywords;
use crate::network::Network;
use crate::worker::run;

/// The network that `plexcut generate` makes with these flags.
#[pyfunction]
pub(crate) fn generate(
    model: String,
    keywords: &Bound<PyDict>,
    layers: Option<usize>,
    degrees: Option<Vec<Vec<usize>>>,
) -> PyResult<Network> {
    let settings =
        keywords::settings(&Settings::new([MODEL_SETTINGS, &[SEED]].concat()), keywords)?;
    run(keywords.py(), move || {
        settings.ensemble(&model, layers, degrees)?.draw(settings.get(SEED.name)).map(Network)
    })
}

/// The network that `plexcut shuffle` makes.
#[pyfunction]
pub(crate) fn shuffle(
    network: &Network,
    keep: String,
    keywords: &Bound<PyDict>,
) -> PyResult<Network> {
    let seed = keywords::settings(&Settings::new([SEED]), keywords)?.get(SEED.name);
    let network = network.0.clone();
    run(keywords.py(), move || network.shuffled(keep.parse()?, seed).map(Network))
}
