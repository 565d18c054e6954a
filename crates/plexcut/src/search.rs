//! One replica's search for a set, by any method but the annealing that runs in batches.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Trace};
use rand::seq::SliceRandom;

use crate::job::Job;
use crate::{EngineTrace, Removal, Replica, edges};

/// The share of the time that `auto` leaves for a reinsertion that the user asks for.
pub(crate) const REINSERTION_SHARE: f64 = 0.25;

/// Setting up a reinsertion takes about as long as this many checks.
const REINSERTION_CHECKS: u32 = 2;

/// One replica of `auto`, or `None` if it was stopped before it had a set.
pub(crate) fn auto(job: &Job, number: usize, budget: Budget) -> Option<Replica> {
    let random = &mut job.random(number);
    let share = if job.options.reinsert { 1.0 - REINSERTION_SHARE } else { 1.0 };
    let (solution, shortened) = budget.within_time(share).times_out(|budget| {
        plexcut_auto::dismantle_from(job.problem(), &job.options.start, budget, random)
    });
    let (solution, interrupted) = (solution.ok()?, budget.is_stopped());
    let replica = Replica::new(number, hubs_first(job, solution.removed));
    let trace = solution.trace.into_iter().map(|trace| named(job, trace)).collect();
    let replica = Replica { minimal: solution.minimal, shortened, interrupted, trace, ..replica };
    Some(reinsert(job, replica, random, budget.quiet()))
}

/// The row of an engine, under a name that has its layer's.
pub(crate) fn named(job: &Job, Trace { name, runs, work, best, wins }: Trace) -> EngineTrace {
    let engine = match name.layer.filter(|_| job.network.layer_count() > 1) {
        Some(layer) => format!("{} ({})", name.engine, job.network.layer_name(layer)),
        None => name.engine.to_owned(),
    };
    EngineTrace { engine, runs, work: work.round(), best, wins }
}

/// One replica of a score, or `None` if it was stopped before it had a set.
pub(crate) fn score(
    job: &Job,
    method: plexcut_score::Method,
    settings: &plexcut_score::Options,
    number: usize,
    budget: Budget,
) -> Option<Replica> {
    let random = &mut job.random(number);
    let middle = if job.options.reinsert { 0.3 } else { 1.0 };
    let scoring = budget.reporting(0.0..middle);
    // The settings are checked already, so the only error left is being stopped.
    let order = plexcut_score::order(job.problem(), method, settings, random, scoring).ok()?;
    // A reinsertion takes a while to wind up, and leaves a set that is slow to check.
    let reinserting = job.sparing(2 * REINSERTION_CHECKS, budget).reporting(middle..1.0);
    Some(reinsert(job, Replica::new(number, order), random, reinserting))
}

/// Puts back the nodes or edges that fit, if the options ask for that. Those that stay out keep their order.
pub(crate) fn reinsert(
    job: &Job,
    mut replica: Replica,
    random: &mut Random,
    budget: Budget,
) -> Replica {
    if !job.options.reinsert || replica.minimal || replica.interrupted {
        return replica;
    }
    // One layer takes a single pass, which is quicker than the check that follows.
    if job.network.layer_count() > 1 && !job.has_time_for(REINSERTION_CHECKS, budget) {
        return Replica { interrupted: true, ..replica };
    }
    let mut candidates = replica.removed.clone();
    candidates.shuffle(random);
    let (needed, is_minimal) = match job.options.remove {
        Removal::Nodes => {
            let left = plexcut_mutual::reinsert(job.problem(), &candidates, budget);
            (left.removed, left.minimal)
        }
        Removal::Edges => {
            let left = plexcut_edges::reinsert(edges::problem(job, job.cap), &candidates, budget);
            (left.removed, left.minimal)
        }
    };
    (replica.minimal, replica.interrupted) = (is_minimal, !is_minimal);
    let needed = plexcut_graph::node_set(job.options.remove.count(job.network), needed);
    replica.removed.retain(|&node| needed[node as usize]);
    replica
}

/// Orders a set that has no order of its own, so that a reader meets its hubs first.
pub(crate) fn hubs_first(job: &Job, mut set: Vec<Node>) -> Vec<Node> {
    let degree = |item| job.options.remove.degree(job.network, item);
    set.sort_by_cached_key(|&item| (std::cmp::Reverse(degree(item)), item));
    set
}
