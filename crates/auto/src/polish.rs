//! Improves a set on a large cluster through its certificate, by bounded reinsertion and a warm anneal.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};

use crate::certificate::{self, Certifier};

/// With work for fewer sweeps than this, all of it goes to reinsertion.
const LEAST_ANNEAL_SWEEPS: f64 = 100.0;

/// The shares of what is left for the pilots, and for a longer anneal where that leads.
const PILOT_SHARE: f64 = 0.2;
const ANNEAL_SHARE: f64 = 0.75;

/// A structural set that costs no more than `removed`.
pub(crate) fn polish(
    problem: Problem,
    removed: Vec<Node>,
    mut budget: Budget,
    random: &mut Random,
) -> Vec<Node> {
    if budget.is_cut_short() {
        return removed;
    }
    let certifier = Certifier::new(problem);
    let reinsert =
        |set: &[Node], budget: Budget| certificate::reinsert(problem, &certifier, set, budget);
    let mut anneal = |set: &[Node], budget: Budget| {
        certificate::anneal_warm(problem, &certifier, set, budget, random)
    };
    if budget.work() < LEAST_ANNEAL_SWEEPS * certificate::sweep_work(problem) {
        return reinsert(&removed, budget);
    }
    let (reinserted, annealed) = budget
        .take(PILOT_SHARE)
        .join(|budget| reinsert(&removed, budget), |budget| anneal(&removed, budget));
    let best = match problem.total_cost(&annealed) < problem.total_cost(&reinserted) {
        true => anneal(&annealed, budget.take(ANNEAL_SHARE)),
        false => reinserted,
    };
    reinsert(&best, budget.rest())
}
