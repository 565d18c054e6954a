//! One replica's search for a set, by any method but the annealing that runs in batches.

use plexcut_graph::{Budget, Node, Random};
use rand::seq::SliceRandom;

use crate::Replica;
use crate::job::Job;

/// One replica of `auto`, or `None` if it was stopped before it had a set.
pub(crate) fn auto(job: &Job, number: usize, budget: Budget) -> Option<Replica> {
    let random = &mut job.random(number);
    let solution = plexcut_auto::dismantle(job.problem(), budget, random).ok()?;
    let interrupted = budget.is_stopped();
    let replica = Replica::new(number, hubs_first(job, solution.removed));
    let replica = Replica { minimal: solution.minimal, interrupted, ..replica };
    Some(reinsert(job, replica, random, budget.quiet().without_deadline()))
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
    Some(reinsert(job, Replica::new(number, order), random, budget.reporting(middle..1.0)))
}

/// Puts back the nodes that fit, if the options ask for that. Those that stay out keep their order.
pub(crate) fn reinsert(
    job: &Job,
    mut replica: Replica,
    random: &mut Random,
    budget: Budget,
) -> Replica {
    if !job.options.reinsert || replica.minimal || replica.interrupted {
        return replica;
    }
    let mut candidates = replica.removed.clone();
    candidates.shuffle(random);
    let needed = plexcut_mutual::reinsert(job.problem(), &candidates, budget);
    (replica.minimal, replica.interrupted) = (needed.minimal, !needed.minimal);
    let needed = plexcut_graph::node_set(job.network.node_count(), needed.removed);
    replica.removed.retain(|&node| needed[node as usize]);
    replica
}

/// Orders a set that has no order of its own, so that a reader meets its weightiest nodes first.
pub(crate) fn hubs_first(job: &Job, mut set: Vec<Node>) -> Vec<Node> {
    let graph = job.network.graph();
    set.sort_by_cached_key(|&node| (std::cmp::Reverse(graph.total_degree(node)), node));
    set
}
