//! What it costs to remove each node.

use std::borrow::Cow;

use crate::{Error, Network, Node, Result};

/// What it costs to remove each node.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Costs {
    /// Each node costs 1.
    #[default]
    Unit,
    /// A node costs its share of a layer's degree sum, averaged over the layers. These sum to 1.
    Degree,
    /// One finite, non-negative cost a node.
    PerNode(Vec<f64>),
}

impl Costs {
    /// The cost of removing all of `nodes`. Costs O(N + E).
    pub fn total(&self, network: &Network, nodes: &[Node]) -> Result<f64> {
        let set = network.set_of(nodes)?;
        Ok(match self.table(network)? {
            Some(table) => set.iter_ones().fold(0.0, |total, node| total + table[node]),
            None => set.count_ones() as f64,
        })
    }

    /// The checked cost of each node, or `None` where each costs 1.
    pub(crate) fn table(&self, network: &Network) -> Result<Option<Cow<'_, [f64]>>> {
        let costs = match self {
            Self::Unit => return Ok(None),
            Self::Degree => {
                return Ok(Some(plexcut_measures::degree_costs(network.graph()).into()));
            }
            Self::PerNode(costs) => costs,
        };
        network.expect_one_a_node("costs", costs.len())?;
        if let Some(node) = costs.iter().position(|cost| !(cost.is_finite() && *cost >= 0.0)) {
            return Err(Error::input(format!(
                "node {:?} has the cost {}; a cost must be finite and not negative",
                network.id(node as Node),
                costs[node]
            )));
        }
        if costs.iter().sum::<f64>().is_infinite() {
            return Err(Error::input(
                "the costs are too large to add up; give them in a larger unit",
            ));
        }
        Ok(Some(costs.into()))
    }
}
