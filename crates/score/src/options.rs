//! The methods, their settings, and what can be wrong with those.

use plexcut_graph::Graph;
use plexcut_search::Stopped;

/// A rule for the order of removal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// High degree, taken once.
    Hd,
    /// High degree inside the largest mutual cluster, taken again at each step.
    Hda,
    /// Collective influence inside the largest mutual cluster.
    Ci,
    /// Explosive immunization.
    Ei,
    /// Effective multiplex degree.
    Emd,
    /// Duplex collective influence. Two layers only.
    Dci,
    /// Duplex collective influence, in the form that counts each degree one higher. Two layers only.
    Dciz,
    /// The best compromise between each layer's core number and a multiplex score.
    Pareto,
    /// Betweenness.
    Betweenness,
    /// PageRank.
    PageRank,
    /// Core number.
    Core,
    /// High degree within the 2-core, and then the centres of the trees.
    CoreHd,
    /// A uniformly random order, as the reference.
    Random,
}

/// How a node's scores in the layers make one score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Combine {
    /// Their product.
    #[default]
    Product,
    /// Their sum.
    Sum,
    /// The score in the layer at this position.
    Layer(usize),
}

/// The settings of the methods. The defaults are the paper's, and a method ignores those of others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// For the methods that score each layer alone.
    pub combine: Combine,
    /// The radius of the ball of `ci`.
    pub radius: u32,
    /// The nodes removed before scores are taken again. By default N / 1000, and at least 1.
    pub batch: Option<usize>,
    /// The absent nodes that `ei` compares at each step.
    pub candidates: usize,
    /// Whether `ei` takes 1 from the root of each cluster's size, as in the paper's Eq. S.2.
    /// By default it does so for one layer only.
    pub minus_one: Option<bool>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            combine: Combine::Product,
            radius: 4,
            batch: None,
            candidates: 1000,
            minus_one: None,
        }
    }
}

impl Options {
    pub(crate) fn batch_for(&self, graph: &Graph) -> usize {
        self.batch.unwrap_or((graph.node_count() / 1000).max(1))
    }

    /// Whether `method` can run so on a network of `layer_count` layers. Costs O(1).
    pub fn check(&self, method: Method, layer_count: usize) -> Result<(), Error> {
        match (method, self.combine) {
            (Method::Dci, _) if layer_count != 2 => Err(Error::NotDuplex("dci", layer_count)),
            (Method::Dciz, _) if layer_count != 2 => Err(Error::NotDuplex("dciz", layer_count)),
            (_, Combine::Layer(position)) if position >= layer_count => {
                Err(Error::NoSuchLayer(position, layer_count))
            }
            _ if self.radius == 0 => Err(Error::Zero("radius")),
            _ if self.batch == Some(0) => Err(Error::Zero("batch")),
            _ if self.candidates == 0 => Err(Error::Zero("number of candidates")),
            _ => Ok(()),
        }
    }
}

/// Why there is no order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// This method was given this many layers, and is defined for two.
    #[error(
        "{0} is defined for exactly two layers, not {1}; choose two layers, or a method such as emd"
    )]
    NotDuplex(&'static str, usize),
    /// [`Combine::Layer`] gave this position, and there are only this many layers.
    #[error("there is no layer at position {0} to score by; the network has {1}")]
    NoSuchLayer(usize, usize),
    /// This setting is zero.
    #[error("the {0} must be at least 1")]
    Zero(&'static str),
    /// A stop or the deadline ended the run.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}
