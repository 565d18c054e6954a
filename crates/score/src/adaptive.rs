//! The loop of the methods that take their scores again after each batch of removals.

use plexcut_graph::Node;
use plexcut_mutual::Cluster;
use plexcut_search::{Budget, Problem, Stopped};

use crate::remaining::Remaining;

/// Picks the nodes of each step.
pub(crate) trait Scorer {
    /// At most `count` unprotected nodes of open clusters, best first, and at least one.
    /// `largest` is the largest open cluster.
    fn choose(
        &mut self,
        remaining: &Remaining,
        largest: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped>;
}

/// Removes what `scorer` chooses, `batch` nodes a step, until no cluster is open.
pub(crate) fn attack(
    problem: Problem,
    mut scorer: impl Scorer,
    batch: usize,
    budget: Budget,
) -> Result<Vec<Node>, Stopped> {
    let mut remaining = Remaining::new(problem);
    let mut order = Vec::new();
    while let Some(largest) = remaining.largest() {
        budget.check()?;
        budget.report(remaining.progress());
        let chosen = scorer.choose(&remaining, largest, batch)?;
        remaining.remove(&chosen, &mut order);
    }
    Ok(order)
}
