//! Random multiplexes.

use plexcut_graph::{Graph, MAX_LAYER_EDGES, MAX_NODES, Multiplex, generate};

use crate::{Error, Network, Result};

/// More layers than this are surely a slip of the keyboard.
const MAX_LAYERS: usize = 1_000_000;

/// A kind of random multiplex, for [`Network::generate`]. It has two layers, unless
/// [`Model::with_layers`] says otherwise. An [`Ensemble`](crate::Ensemble) has more controls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Model {
    nodes: usize,
    layers: usize,
    mean_degree: f64,
    shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Independent,
    Relabelled { alpha: f64 },
    ScaleFree { exponent: f64, same_hubs: bool },
}

impl Model {
    /// Independent Erdős–Rényi layers.
    pub fn er(nodes: usize, mean_degree: f64) -> Self {
        Self { nodes, layers: 2, mean_degree, shape: Shape::Independent }
    }

    /// Copies of one Erdős–Rényi layer. In each but the first, each node swaps its label with a
    /// random node with probability `alpha`.
    pub fn relabel(nodes: usize, mean_degree: f64, alpha: f64) -> Self {
        Self { nodes, layers: 2, mean_degree, shape: Shape::Relabelled { alpha } }
    }

    /// Independent Chung–Lu layers whose degrees follow a power law with `exponent`, which must
    /// be above 2. With `same_hubs`, a node has the same expected degree in all.
    pub fn scale_free(nodes: usize, mean_degree: f64, exponent: f64, same_hubs: bool) -> Self {
        Self { nodes, layers: 2, mean_degree, shape: Shape::ScaleFree { exponent, same_hubs } }
    }

    /// The same model with this many `layers`. For one seed, more layers leave the first as they were.
    pub fn with_layers(self, layers: usize) -> Self {
        Self { layers, ..self }
    }

    pub(crate) fn with_mean_degree(self, mean_degree: f64) -> Self {
        Self { mean_degree, ..self }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.nodes
    }

    pub(crate) fn is_relabelled(&self) -> bool {
        matches!(self.shape, Shape::Relabelled { .. })
    }

    pub(crate) fn check_layers(layers: usize) -> Result<()> {
        match layers {
            1..=MAX_LAYERS => Ok(()),
            _ => Err(Error::input(format!(
                "the number of layers must be from 1 to {MAX_LAYERS}, not {layers}"
            ))),
        }
    }

    fn check(&self) -> Result<()> {
        let Self { nodes, layers, mean_degree, shape } = *self;
        Self::check_layers(layers)?;
        let fault = match shape {
            _ if !(1..=MAX_NODES).contains(&nodes) => {
                format!("the size must be from 1 to {MAX_NODES} nodes, not {nodes}")
            }
            _ if !(0.0..=(nodes - 1) as f64).contains(&mean_degree) => {
                format!("the mean degree must be from 0 to {}, not {mean_degree}", nodes - 1)
            }
            // The count of edges is random, so leave it room below the limit.
            _ if nodes as f64 * mean_degree / 2.0 > 0.99 * MAX_LAYER_EDGES as f64 => format!(
                "a layer holds at most {MAX_LAYER_EDGES} edges; lower the size or the mean degree"
            ),
            Shape::Relabelled { alpha } if !(0.0..=1.0).contains(&alpha) => {
                format!("alpha is a probability, from 0 to 1, not {alpha}")
            }
            Shape::ScaleFree { exponent, .. } if !(exponent > 2.0 && exponent.is_finite()) => {
                format!("the degree exponent must be a number above 2, not {exponent}")
            }
            _ => return Ok(()),
        };
        Err(Error::input(fault))
    }
}

impl Network {
    /// Draws a network whose nodes and layers have the ids 1, 2, and so on. Costs O(N L + E).
    ///
    /// ```
    /// use plexcut::{Model, Network};
    ///
    /// let network = Network::generate(&Model::er(1000, 5.0).with_layers(3), 7)?;
    /// assert_eq!((network.node_count(), network.layer_count()), (1000, 3));
    /// # Ok::<(), plexcut::Error>(())
    /// ```
    pub fn generate(model: &Model, seed: u64) -> Result<Self> {
        model.check()?;
        let Model { nodes, layers, mean_degree, shape } = *model;
        // No replica has this number, so a run with the network's own seed is independent of it.
        let random = &mut plexcut_graph::stream(seed, u64::MAX);
        let drawn: Box<dyn Iterator<Item = _>> = match shape {
            Shape::Independent => {
                Box::new(generate::erdos_renyi_layers(nodes, mean_degree, random))
            }
            Shape::Relabelled { alpha } => {
                Box::new(generate::relabelled_layers(nodes, mean_degree, alpha, random))
            }
            Shape::ScaleFree { exponent, same_hubs } => Box::new(generate::scale_free_layers(
                nodes,
                mean_degree,
                exponent,
                same_hubs,
                random,
            )),
        };
        Ok(Self::new(Multiplex::numbered(Graph::new(nodes, drawn.take(layers).collect()))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Users name a network by its model and seed, so these never change.
    #[test]
    fn a_seed_gives_the_released_duplex_and_more_layers_add_to_it() {
        for (model, fingerprint) in [
            (Model::er(300, 4.0), 0xdd1eb82d0f328945659a94a4d8769e0d),
            (Model::relabel(300, 4.0, 0.3), 0x04f96e19a1ffb2b4396d79276c838e77),
            (Model::scale_free(300, 4.0, 2.5, false), 0x069dd791655ba08f18e366bb7bd6ed7e),
            (Model::scale_free(300, 4.0, 2.5, true), 0x2069b97ea5437092434bd7bf92deb349),
        ] {
            assert_eq!(Network::generate(&model, 7).unwrap().fingerprint(), fingerprint);
            let four = Network::generate(&model.with_layers(4), 7).unwrap();
            let graph = four.graph();
            assert_eq!(graph.select_layers(&[0, 1]).fingerprint(), fingerprint);
            assert!((0..3).all(|earlier| graph.layer(earlier) != graph.layer(3)));
            assert!((500..700).contains(&four.edge_count(3)));
            assert!(Network::generate(&model.with_layers(0), 7).is_err());
        }
    }
}
