//! Mutual clusters as nodes are added.

use plexcut::Node;
use pyo3::prelude::*;

use crate::network::Network;

/// The library's `Growth`. The package passes only positions that are in range.
#[pyclass(module = "plexcut._core")]
pub(crate) struct Growth(plexcut::Growth);

#[pymethods]
impl Growth {
    #[new]
    fn new(network: &Network) -> Self {
        Self(plexcut::Growth::new(&network.0))
    }

    fn add(&mut self, py: Python, node: Node) -> usize {
        py.detach(|| self.0.add(node))
    }

    fn size_with(&mut self, py: Python, node: Node) -> usize {
        py.detach(|| self.0.size_with(node))
    }

    fn cluster_size(&self, node: Node) -> usize {
        self.0.cluster_size(node)
    }

    fn cluster(&self, node: Node) -> Vec<Node> {
        self.0.cluster(node)
    }

    fn largest_size(&self) -> usize {
        self.0.largest_size()
    }

    fn largest(&self) -> Vec<Node> {
        self.0.largest()
    }

    fn copy(&self) -> Self {
        Self(self.0.clone())
    }
}
