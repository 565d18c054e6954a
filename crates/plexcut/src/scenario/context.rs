//! The figures to set beside an attack: the loss of each single node or edge, and of those chosen plainly.

use plexcut_graph::stream;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;

use super::Scenario;
use crate::{Error, Node, Result};

/// The checker reads about this many nodes and edges for each of the two tables, which takes a
/// fraction of a second.
const CHECKING_WORK: usize = 10_000_000;

/// The fewest and the most steps of a baseline, and the most random orders that it averages.
const STEPS: (usize, usize) = (4, 40);
const MOST_ORDERS: usize = 25;

/// The fewest single losses that are checked, beside the worst.
const LEAST_CHECKED: usize = 2;

/// What is left when a budget is spent with no search.
#[derive(Clone, Copy, Debug)]
pub struct Baseline {
    /// The budget, as a total cost.
    pub budget: f64,
    /// The measure without the nodes or edges of highest degree.
    pub by_degree: f64,
    /// The mean measure without random ones.
    pub at_random: f64,
}

impl Scenario<'_> {
    /// The measure without each single node or edge, or `None` if the user stops the run.
    ///
    /// All are found together. The checker confirms them all on a network of about a thousand of them,
    /// and on a larger one the worst and a sample.
    pub fn single_losses(&self) -> Result<Option<Vec<f64>>> {
        let (network, remove) = (self.job.network, self.job.options.remove);
        let nodes = Vec::from_iter(0..remove.count(network) as Node);
        let levels = self.intact.single_losses(self.budget.without_deadline().quiet());
        let after = Vec::from_iter(levels.into_iter().map(|level| level.value));
        if after.len() < nodes.len() {
            return Ok(None);
        }
        let worst =
            nodes.iter().copied().min_by(|&a, &b| after[a as usize].total_cmp(&after[b as usize]));
        let sample =
            nodes.sample(&mut self.job.random(0), self.checks().max(LEAST_CHECKED)).copied();
        let is_wrong =
            |&node: &Node| self.measure.checked(&self.job, &[node]) != after[node as usize];
        match Vec::from_iter(sample.chain(worst)).into_par_iter().find_first(is_wrong) {
            Some(node) => Err(Error::internal(format!(
                "the loss of {:?} failed its check",
                remove.label(network, node)
            ))),
            None => Ok(Some(after)),
        }
    }

    /// The baselines at even steps from nothing to the largest budget, each from the independent checker.
    pub fn baselines(&self) -> Vec<Baseline> {
        let problem = self.job.problem();
        let mut nodes = Vec::from_iter(self.removable());
        let most = self.allowances[self.allowances.len() - 1].min(problem.total_cost(&nodes));
        let steps = (self.checks() / MOST_ORDERS).clamp(STEPS.0, STEPS.1);
        let budgets = (0..=steps).map(|step| most * step as f64 / steps as f64);
        let mut budgets = Vec::from_iter(
            budgets.map(|cost| if problem.costs.is_some() { cost } else { cost.round() }),
        );
        budgets.dedup();

        let mut orders = vec![crate::search::hubs_first(&self.job, nodes.clone())];
        for order in 0..(self.checks() / budgets.len()).clamp(1, MOST_ORDERS) {
            nodes.shuffle(&mut stream(self.job.options.seed, order as u64));
            orders.push(nodes.clone());
        }
        let baseline = |budget: f64| {
            let after = |order: &Vec<Node>| {
                // A node that the remaining allowance does not pay for is passed over.
                let (mut allowance, mut removed) = (self.terms(budget).most_cost(), order.clone());
                removed.retain(|&node| {
                    let is_paid = problem.cost(node) <= allowance;
                    allowance -= if is_paid { problem.cost(node) } else { 0.0 };
                    is_paid
                });
                self.measure.checked(&self.job, &removed)
            };
            let at_random = orders[1..].iter().map(after).sum::<f64>() / (orders.len() - 1) as f64;
            Baseline { budget, by_degree: after(&orders[0]), at_random }
        };
        budgets.into_par_iter().map(baseline).collect()
    }

    /// The checks that [`CHECKING_WORK`] pays for.
    fn checks(&self) -> usize {
        let graph = self.job.network.graph();
        CHECKING_WORK / (1 + graph.node_count() + graph.edge_count())
    }
}
