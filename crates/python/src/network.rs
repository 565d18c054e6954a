//! A network, and the questions that need no search.

use std::path::PathBuf;

use plexcut::settings::{READING, Settings};
use plexcut::{Node, NodeRule, ReadOptions};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::keywords;
use crate::worker::{exception, run};

/// The network of each node, the sources, the needs, and the demand of each node if that was given.
type Packed = (Vec<u32>, Vec<Node>, Vec<(Node, Vec<Node>)>, Option<Vec<f64>>);

fn read_options(keywords: &Bound<PyDict>) -> PyResult<ReadOptions> {
    let settings = keywords::settings(&Settings::new(READING.iter().copied()), keywords)?;
    settings.read_options().map_err(exception)
}

/// A network whose nodes are positions.
#[pyclass(frozen, module = "plexcut._core")]
pub(crate) struct Network(pub(crate) plexcut::Network);

#[pymethods]
impl Network {
    /// Builds a network from each layer's id and its edges, as a flat run of ends.
    #[new]
    #[pyo3(signature = (ids, layers, names=None, layer_names=None, coordinates=None))]
    fn new(
        py: Python,
        ids: Vec<String>,
        layers: Vec<(String, PyBuffer<Node>)>,
        names: Option<Vec<String>>,
        layer_names: Option<Vec<String>>,
        coordinates: Option<Vec<(Node, [f64; 2])>>,
    ) -> PyResult<Self> {
        let copy = |(id, ends): (String, PyBuffer<Node>)| Ok((id, ends.to_vec(py)?));
        let layers = layers.into_iter().map(copy).collect::<PyResult<Vec<_>>>()?;
        run(py, move || {
            let layers = layers.iter().map(|(id, ends)| (id, ends.as_chunks().0));
            let mut network = plexcut::Network::from_edges(ids.len(), layers)?.with_ids(ids)?;
            if let Some(names) = names {
                network = network.with_names(names)?;
            }
            if let Some(names) = layer_names {
                network = network.with_layer_names(names)?;
            }
            Ok(Self(network.with_points(coordinates.unwrap_or_default())))
        })
    }

    /// Reads all but the sources and the demand, which wait until the nodes are chosen.
    #[staticmethod]
    fn read(py: Python, paths: Vec<PathBuf>, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let options = read_options(keywords)?;
        run(py, move || {
            let network = plexcut::Network::read_edge_files(&paths, &options)?;
            network.read_needs(&options)?.select(&options.layers, options.nodes).map(Self)
        })
    }

    /// Separate networks side by side, each with its name.
    #[staticmethod]
    fn of_networks(py: Python, networks: Vec<(String, PyRef<Self>)>) -> PyResult<Self> {
        let networks =
            Vec::from_iter(networks.into_iter().map(|(name, own)| (name, own.0.clone())));
        run(py, move || {
            plexcut::Network::from_networks(networks.iter().map(|(name, own)| (name, own)))
                .map(Self)
        })
    }

    /// The same separate networks, with the dependencies in the file that `keywords` name.
    fn with_dependencies(&self, py: Python, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let options = read_options(keywords)?;
        self.ask(py, move |network| network.clone().read_needs(&options).map(Self))
    }

    /// The same with these `sources` and this `demand`, and with those in the files that `keywords` name.
    fn with_supply(
        &self,
        py: Python,
        keywords: &Bound<PyDict>,
        sources: Option<Vec<Node>>,
        demand: Option<Vec<f64>>,
    ) -> PyResult<Self> {
        let options = read_options(keywords)?;
        self.ask(py, move |network| {
            let network = network.clone().read_sources_and_demand(&options)?;
            let network =
                sources.iter().try_fold(network, |network, nodes| network.with_sources(nodes))?;
            demand.iter().try_fold(network, |network, demand| network.with_demand(demand)).map(Self)
        })
    }

    /// The supply as plain data, if there is one.
    fn supply(&self) -> Option<Packed> {
        let supply = self.0.supply()?;
        let demand = supply
            .demand
            .is_given()
            .then(|| self.nodes().map(|node| supply.demand.total([node])).collect());
        Some((supply.homes.clone(), supply.sources.clone(), supply.needs.clone(), demand))
    }

    /// The same with the supply that [`Self::supply`] gave.
    fn with_packed_supply(&self, py: Python, supply: Packed) -> PyResult<Self> {
        let (homes, sources, needs, demand) = supply;
        self.ask(py, move |network| {
            let network =
                network.clone().with_homes(homes)?.with_sources(&sources)?.with_needs(needs)?;
            demand.iter().try_fold(network, |network, demand| network.with_demand(demand)).map(Self)
        })
    }

    fn is_separate(&self) -> bool {
        self.0.is_separate()
    }

    /// The position of the layer with this id or name.
    fn find_layer(&self, layer: &str) -> PyResult<usize> {
        self.0.find_layer(layer).map_err(exception)
    }

    fn write(&self, py: Python, path: PathBuf, format: Option<String>) -> PyResult<()> {
        self.ask(py, move |network| network.write(path, format.as_deref()).map(drop))
    }

    /// The selection, and the position here of each node that it keeps.
    fn select(
        &self,
        py: Python,
        layers: Vec<String>,
        nodes: &str,
    ) -> PyResult<(Self, Option<Vec<Node>>)> {
        let rule: NodeRule = nodes.parse().map_err(exception)?;
        self.ask(py, move |network| {
            let chosen = network.select(&layers, rule)?;
            let kept =
                (0..chosen.node_count() as Node).filter_map(|node| network.find(chosen.id(node)));
            let kept = (chosen.node_count() < network.node_count()).then(|| kept.collect());
            Ok((Self(chosen), kept))
        })
    }

    fn view(&self, py: Python, view: &str) -> PyResult<Self> {
        let view = view.parse().map_err(exception)?;
        self.ask(py, move |network| network.view(&view).map(Self))
    }

    fn views(&self) -> Vec<String> {
        self.0.views().iter().map(ToString::to_string).collect()
    }

    fn ids(&self) -> Vec<&str> {
        self.nodes().map(|node| self.0.id(node)).collect()
    }

    /// The nodes' names, if any differs from its id.
    fn names(&self) -> Option<Vec<&str>> {
        let is_named = self.nodes().any(|node| self.0.name(node) != self.0.id(node));
        is_named.then(|| self.nodes().map(|node| self.0.name(node)).collect())
    }

    fn coordinates(&self) -> Vec<(Node, [f64; 2])> {
        self.0.points()
    }

    /// Each layer's id, name and number of edges.
    fn layers(&self) -> Vec<(&str, &str, usize)> {
        let describe = |at| (self.0.layer_id(at), self.0.layer_name(at), self.0.edge_count(at));
        (0..self.0.layer_count()).map(describe).collect()
    }

    /// The ends of a layer's edges, as little-endian 32-bit words.
    fn edges(&self, layer: usize) -> Vec<u8> {
        self.0.edges(layer).flatten().flat_map(Node::to_le_bytes).collect()
    }

    fn summary(&self) -> &str {
        self.0.summary()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    /// The position of the node with each of these ids, which come from a report.
    fn find(&self, ids: Vec<String>) -> Vec<Node> {
        ids.iter().filter_map(|id| self.0.find(id)).collect()
    }

    fn find_edge(&self, layer: usize, u: Node, v: Node) -> Option<plexcut::Edge> {
        self.0.find_edge(layer, [u, v])
    }

    fn read_set(&self, py: Python, path: PathBuf) -> PyResult<(Vec<Node>, Vec<String>)> {
        self.ask(py, move |network| {
            network.read_set(path).map(|listed| (listed.values, listed.notes))
        })
    }

    fn mutual_clusters(&self, py: Python, removed: Vec<Node>) -> PyResult<Vec<Vec<Node>>> {
        self.ask(py, move |network| plexcut::mutual_clusters(network, &removed))
    }
}

impl Network {
    fn nodes(&self) -> std::ops::Range<Node> {
        0..self.0.node_count() as Node
    }

    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        question: impl FnOnce(&plexcut::Network) -> plexcut::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let network = self.0.clone();
        run(py, move || question(&network))
    }
}
