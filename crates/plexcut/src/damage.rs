//! What an attacker may spend, and how the damage is measured.

use std::{fmt, str::FromStr};

use plexcut_attack::Clusters;
use plexcut_graph::{Graph, Node, node_set};

use crate::choices::{serde_as_text, words};
use crate::{Error, Result};

words! {
    /// What an attack seeks to leave least of.
    Measure, "measure" {
        /// The nodes of the largest mutual cluster.
        #[default]
        Largest = "largest",
        /// The pairs of nodes that share a mutual cluster. On one layer, to leave the fewest is the
        /// critical node problem.
        Pairs = "pairs",
    }
}

impl Measure {
    /// The measure of `graph` without `removed`, from the independent checker.
    pub(crate) fn checked(self, graph: &Graph, removed: &[Node]) -> f64 {
        let removed = node_set(graph.node_count(), removed.iter().copied());
        match self {
            Self::Largest => plexcut_eval::largest_cluster_size(graph, &removed) as f64,
            Self::Pairs => plexcut_eval::connected_pairs(graph, &removed) as f64,
        }
    }

    /// The intact `graph`, as the engines measure it.
    pub(crate) fn intact(self, graph: &Graph) -> Clusters<'_> {
        let measure = match self {
            Self::Largest => plexcut_attack::Measure::Largest,
            Self::Pairs => plexcut_attack::Measure::Pairs,
        };
        Clusters::new(graph, measure)
    }
}

/// The most that the nodes of an attack may cost together.
///
/// ```
/// use plexcut::Budget;
///
/// assert_eq!("5".parse::<Budget>()?, Budget::Cost(5.0));
/// assert_eq!("2.5%".parse::<Budget>()?, Budget::Share(0.025));
/// # Ok::<(), plexcut::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Budget {
    /// This total cost, which is a whole number of nodes where each costs 1.
    Cost(f64),
    /// This share, from 0 to 1, of the cost of all nodes. Where each costs 1, it is rounded down to
    /// whole nodes. It is spelled as a percentage, such as `1%`.
    Share(f64),
}

serde_as_text!(Budget);

impl Budget {
    /// The total cost that it stands for among `nodes` nodes, which have these `costs` or else cost 1.
    pub(crate) fn resolve(self, nodes: usize, costs: Option<&[f64]>) -> Result<f64> {
        match (self, costs) {
            _ if !self.is_sound() => Err(not_a_budget(&self.to_string())),
            (Self::Cost(cost), None) if cost.fract() != 0.0 => Err(Error::input(format!(
                "--budget {cost} is no whole number of nodes; give a count, a share such as 1%, or --costs"
            ))),
            (Self::Cost(cost), _) => Ok(cost.abs()),
            // The nudge keeps 29% of 100 nodes from rounding down to 28.
            (Self::Share(share), None) => Ok((share.abs() * nodes as f64 * (1.0 + 1e-12)).floor()),
            (Self::Share(share), Some(costs)) => Ok(share.abs() * costs.iter().sum::<f64>()),
        }
    }

    fn is_sound(self) -> bool {
        match self {
            Self::Cost(cost) => cost.is_finite() && cost >= 0.0,
            Self::Share(share) => (0.0..=1.0).contains(&share),
        }
    }
}

fn not_a_budget(text: &str) -> Error {
    Error::input(format!(
        "{text:?} is no budget; give a count or a cost of 0 or more, or a share from 0% to 100%, such as 1%"
    ))
}

impl fmt::Display for Budget {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cost(cost) => write!(formatter, "{cost}"),
            Self::Share(share) => write!(formatter, "{}%", (share * 1e14).round() / 1e12),
        }
    }
}

impl FromStr for Budget {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let budget = match text.trim().strip_suffix('%') {
            Some(percent) => {
                percent.trim().parse().map(|percent: f64| Self::Share(percent / 100.0))
            }
            None => text.trim().parse().map(Self::Cost),
        };
        budget.ok().filter(|budget| budget.is_sound()).ok_or_else(|| not_a_budget(text))
    }
}
