//! What a network has beside its edges: sources, needs and demand.

use plexcut_graph::Node;

/// The most units in a total demand. A float holds so many exactly, with two digits to spare for the
/// rounding of each demand.
const MOST_UNITS: f64 = 1e14;

/// A dependent node, and the supporters of which it needs any one.
pub type Need = (Node, Vec<Node>);

/// The sources, needs and demand of the nodes of one graph.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Supply {
    /// Where each layer is a network with nodes of its own: the layer of each node. It is empty where
    /// every node belongs to every layer.
    pub homes: Vec<u32>,
    /// The nodes that supply, in rising order.
    pub sources: Vec<Node>,
    /// The needs. None lists a supporter twice.
    pub needs: Vec<Need>,
    /// What each node counts for.
    pub demand: Demand,
}

impl Supply {
    /// Whether each layer is a network with nodes of its own.
    pub fn is_separate(&self) -> bool {
        !self.homes.is_empty()
    }

    /// The network of `node`. Layers that share their nodes are one network, the first.
    pub fn home(&self, node: Node) -> usize {
        self.homes.get(node as usize).map_or(0, |&home| home as usize)
    }
}

/// The demand of each node, in whole *units*. Sums of those are exact, so the demand that is served does
/// not depend on the order in which nodes fail and return.
#[derive(Clone, Debug, PartialEq)]
pub struct Demand {
    /// Empty where each node counts 1.
    units: Vec<u64>,
    /// The units in a demand of 1. It is a power of ten, so that decimal fractions add up exactly.
    scale: f64,
}

impl Default for Demand {
    fn default() -> Self {
        Self { units: Vec::new(), scale: 1.0 }
    }
}

impl Demand {
    /// One amount a node, each kept to 13 digits of their sum. They must not be negative, and their sum
    /// must be finite.
    pub fn new(amounts: &[f64]) -> Self {
        let (total, mut scale) = (amounts.iter().sum::<f64>(), 1.0);
        while total > 0.0 && total * scale * 10.0 <= MOST_UNITS && scale < 1e300 {
            scale *= 10.0;
        }
        while total * scale > MOST_UNITS {
            scale /= 10.0;
        }
        Self {
            units: amounts.iter().map(|amount| (amount * scale).round() as u64).collect(),
            scale,
        }
    }

    /// Whether amounts were given. If not, each node counts 1.
    pub fn is_given(&self) -> bool {
        !self.units.is_empty()
    }

    /// The demand of `node`, in units.
    pub fn units(&self, node: Node) -> u64 {
        self.units.get(node as usize).copied().unwrap_or(1)
    }

    /// So many `units`, in the user's own terms.
    #[inline]
    pub fn amount(&self, units: u64) -> f64 {
        units as f64 / self.scale
    }

    /// The demand of all of `nodes`, in the user's own terms.
    pub fn total(&self, nodes: impl IntoIterator<Item = Node>) -> f64 {
        self.amount(nodes.into_iter().map(|node| self.units(node)).sum())
    }
}
