//! What it costs to remove each node.

use std::borrow::Cow;

use crate::{Error, Network, Node, Removal, Result};

/// What it costs to remove each node or edge.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Costs {
    /// Each costs 1.
    #[default]
    Unit,
    /// A node costs its share of a layer's degree sum, averaged over the layers. These sum to 1.
    Degree,
    /// One finite, non-negative cost a node.
    PerNode(Vec<f64>),
    /// One finite, non-negative cost for each [`Edge`](crate::Edge), where edges are removed.
    PerEdge(Vec<f64>),
}

impl Costs {
    /// The cost of removing all of `nodes`. Costs O(N + E).
    pub fn total(&self, network: &Network, nodes: &[Node]) -> Result<f64> {
        self.total_of(Removal::Nodes, network, nodes)
    }

    /// As [`Self::total`], for nodes or edges.
    #[doc(hidden)]
    pub fn total_of(&self, remove: Removal, network: &Network, items: &[u32]) -> Result<f64> {
        let set = remove.set_of(network, items)?;
        Ok(match self.table_of(remove, network)? {
            Some(table) => set.iter_ones().fold(0.0, |total, node| total + table[node]),
            None => set.count_ones() as f64,
        })
    }

    /// The checked cost of each node, or `None` where each costs 1.
    pub(crate) fn table(&self, network: &Network) -> Result<Option<Cow<'_, [f64]>>> {
        self.table_of(Removal::Nodes, network)
    }

    /// The same for nodes or edges.
    pub(crate) fn table_of(
        &self,
        remove: Removal,
        network: &Network,
    ) -> Result<Option<Cow<'_, [f64]>>> {
        let costs = match (self, remove) {
            (Self::Unit, _) => return Ok(None),
            (Self::Degree, Removal::Nodes) => {
                return Ok(Some(plexcut_measures::degree_costs(network.graph()).into()));
            }
            (Self::PerNode(costs), Removal::Nodes) | (Self::PerEdge(costs), Removal::Edges) => {
                costs
            }
            (_, Removal::Nodes) => return Err(Error::input("costs of edges need --remove edges")),
            (_, Removal::Edges) => {
                return Err(Error::input(
                    "these costs are for nodes; give edges a table with --costs, or a --cost-column",
                ));
            }
        };
        let count = remove.count(network);
        if costs.len() != count {
            return Err(Error::input(format!(
                "{} costs were given for {count} {remove}",
                costs.len()
            )));
        }
        if let Some(item) = costs.iter().position(|cost| !(cost.is_finite() && *cost >= 0.0)) {
            return Err(Error::input(format!(
                "{} {:?} has the cost {}; a cost must be finite and not negative",
                remove.noun(),
                match remove {
                    Removal::Nodes => network.id(item as Node).to_owned(),
                    Removal::Edges => remove.label(network, item as u32),
                },
                costs[item]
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
