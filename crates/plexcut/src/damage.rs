//! What an attacker may spend, and how the damage is measured.

use std::{fmt, str::FromStr};

use plexcut_attack::Target;
use plexcut_graph::{Node, node_set};

use crate::choices::{serde_as_text, words};
use crate::job::Job;
use crate::{Error, Network, Removal, Result};

words! {
    /// What an attack seeks to leave least of.
    Measure, "measure" {
        /// The nodes of the largest mutual cluster.
        #[default]
        Largest = "largest",
        /// The pairs of nodes that share a mutual cluster. On one layer, to leave the fewest is the
        /// critical node problem.
        Pairs = "pairs",
        /// The demand of the nodes that work, as [`service`](crate::service) defines them.
        Served = "served",
    }
}

impl Measure {
    /// The measure for `network` where the user names none.
    #[doc(hidden)]
    pub fn default_for(network: &Network) -> Self {
        if network.has_supply() { Self::Served } else { Self::Largest }
    }
}

/// The one place that tells apart what is removed and what is measured, for the checker and for the engines.
impl Measure {
    /// The measure of the network of `job` without the `removed` nodes or edges, from the independent checker.
    pub(crate) fn checked(self, job: &Job, removed: &[Node]) -> f64 {
        if self == Self::Served {
            return job.model.checked(removed).1;
        }
        let (network, remove) = (job.network, job.options.remove);
        let removed = node_set(remove.count(network), removed.iter().copied());
        remove.for_checker(network, &removed, |graph, removed| match self {
            Self::Pairs => plexcut_eval::connected_pairs(graph, removed) as f64,
            _ => plexcut_eval::largest_cluster_size(graph, removed) as f64,
        })
    }

    /// The intact network of `job`, as the engines measure it.
    pub(crate) fn intact<'a>(self, job: &Job<'a>) -> Box<dyn Target + 'a> {
        let measure = match self {
            Self::Largest => plexcut_attack::Measure::Largest,
            Self::Pairs => plexcut_attack::Measure::Pairs,
            Self::Served => return plexcut_attack::served_of(job.model.cascade()),
        };
        match job.options.remove {
            Removal::Nodes => plexcut_attack::nodes_of(job.network.graph(), measure),
            Removal::Edges => plexcut_attack::edges_of(job.network.graph(), measure),
        }
    }
}

/// The most that the nodes or edges of an attack may cost together.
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
    /// This total cost, which is a whole number of nodes or edges where each costs 1.
    Cost(f64),
    /// This share, from 0 to 1, of the cost of all nodes or edges. Where each costs 1, it is rounded
    /// down to a whole number. It is spelled as a percentage, such as `1%`.
    Share(f64),
}

serde_as_text!(Budget);

impl Budget {
    /// The total cost that it stands for among the nodes or edges of `job`.
    pub(crate) fn resolve(self, job: &Job) -> Result<f64> {
        let remove = job.options.remove;
        let count = remove.count(job.network) as f64;
        match (self, job.problem().costs) {
            _ if !self.is_sound() => Err(not_a_budget(&self.to_string())),
            (Self::Cost(cost), None) if cost.fract() != 0.0 => Err(Error::input(format!(
                "--budget {cost} is no whole number of {remove}; give a count, a share such as 1%, or --costs"
            ))),
            (Self::Cost(cost), _) => Ok(cost.abs()),
            // The nudge keeps 29% of 100 nodes from rounding down to 28.
            (Self::Share(share), None) => Ok((share.abs() * count * (1.0 + 1e-12)).floor()),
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
