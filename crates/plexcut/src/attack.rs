//! The worst loss within a budget.

use serde::{Deserialize, Serialize};

use crate::scenario::{Batch, Scenario};
use crate::{Budget, Measure, Network, Node, Options, Result, search};

/// What [`attack`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attacks {
    /// What was measured.
    pub measure: Measure,
    /// The measure of the intact network.
    pub before: f64,
    /// The worst attack found for each distinct budget, in rising order. None leaves more than the
    /// one before it.
    pub attacks: Vec<Attack>,
    /// Whether the run was stopped through its [`Control`](crate::Control).
    pub interrupted: bool,
    /// Whether a stop or the time limit ended the search, so more time may find stronger attacks.
    pub cut_short: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

/// The worst attack found within one budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attack {
    /// The budget, as a total cost.
    pub budget: f64,
    /// The nodes or edges, those of highest degree first. Those that would add no damage are left out.
    pub removed: Vec<Node>,
    /// Their total cost.
    pub cost: f64,
    /// The measure without them, from the independent checker.
    pub after: f64,
    /// Whether it is proved that no attack within the budget leaves less.
    pub optimal: bool,
}

/// Finds, for each of `budgets`, the nodes within it whose loss leaves the least of `measure`.
///
/// Of the options it reads the effort, the costs, the protected nodes, the replicas, the seed, the
/// time limit, the checkpoints and the control. Small cases are solved exactly. Otherwise each budget
/// costs time near-linear in the edges. Where the options [remove](Options::remove) edges, the sets hold
/// [`Edge`](crate::Edge) numbers.
///
/// ```
/// use plexcut::{Budget, Measure, Network, Options};
///
/// let path = Network::from_edges(8, [("only", Vec::from_iter((0..7).map(|node| [node, node + 1])))])?;
/// let found = plexcut::attack(&path, &[Budget::Cost(2.0)], Measure::Largest, &Options::default())?;
/// let worst = &found.attacks[0];
/// assert_eq!((&worst.removed[..], worst.after, worst.optimal), (&[2, 5][..], 2.0, true));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn attack(
    network: &Network,
    budgets: &[Budget],
    measure: Measure,
    options: &Options,
) -> Result<Attacks> {
    let scenario = Scenario::new(network, budgets, None, measure, options)?;
    scenario.attacks(vec![scenario.run(0..options.replicas)?])
}

impl Scenario<'_> {
    /// The worst attacks of the replicas in `batches`.
    pub fn attacks(&self, batches: Vec<Batch>) -> Result<Attacks> {
        let merged = self.merge(batches)?;
        let worst = |(at, &budget): (usize, &f64)| {
            let found = merged.replicas.iter().map(|replica| &replica.findings[at]);
            let cost = |removed| self.job.problem().total_cost(removed);
            let best = found.clone().min_by(|a, b| {
                a.after.total_cmp(&b.after).then(cost(&a.removed).total_cmp(&cost(&b.removed)))
            });
            let best = best.expect("a merger has a replica");
            Attack {
                budget,
                removed: search::hubs_first(&self.job, best.removed.clone()),
                cost: cost(&best.removed),
                after: best.after,
                optimal: found.into_iter().any(|finding| finding.is_attack_optimal),
            }
        };
        Ok(Attacks {
            measure: self.measure,
            before: self.before,
            attacks: self.allowances.iter().enumerate().map(worst).collect(),
            interrupted: merged.interrupted,
            cut_short: merged.cut_short,
            notes: merged.notes,
        })
    }
}
