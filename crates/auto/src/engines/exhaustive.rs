//! Branch and bound as an engine.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};

use super::EXACT;
use crate::cluster::{Cluster, Set};
use crate::exhaustive;

/// Whatever its budget, it may take this many sweeps, which is enough for all but the densest clusters.
const FREE_SWEEPS: f64 = 5000.0;

pub(super) struct Exhaustive;

impl Engine<Cluster<'_>> for Exhaustive {
    fn name(&self) -> Name {
        "branch and bound".into()
    }

    fn role(&self) -> Role {
        EXACT
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (cluster.problem.graph.node_count() <= exhaustive::MOST_NODES).then_some(0.0)
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let budget = budget.with_work(budget.work() + cluster.sweeps(FREE_SWEEPS));
        let found = exhaustive::search(cluster.problem, &start.answer.removed, budget, random);
        let mut set = cluster.set(found.removed);
        (set.optimal, set.minimal) =
            (set.optimal || found.is_optimal, set.minimal || found.is_optimal);
        Run::new(set, found.work)
    }
}
