//! The child of two sets. What both remove is very likely right, so that is fixed, and a race works on the
//! small clusters that it leaves (Zhou, Hao and Glover call it the backbone). Each of those starts from
//! the cheaper parent there, so the child is never worse than either.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use rand::RngExt;

use crate::cluster::{Cluster, Cut, Set};
use crate::races::Races;

/// This share of the common nodes is left free as well, so that a population of near twins still moves.
const MUTATION: f64 = 0.03;

/// Finding the clusters that are left takes a cascade and a copy of the network.
const SETUP_SWEEPS: f64 = 3.0;
const LEAST_SWEEPS: f64 = 20.0;

pub(super) struct Crossover;

impl Engine<Cluster<'_>> for Crossover {
    fn name(&self) -> Name {
        "crossover".into()
    }

    fn role(&self) -> Role {
        Role::Crossover
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (!cluster.is_nested).then(|| cluster.sweeps(LEAST_SWEEPS))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let [first, second] =
            [start.answer, start.other.unwrap_or(start.answer)].map(|set| &set.removed[..]);
        let mut removed = first.to_vec();
        removed.retain(|node| second.binary_search(node).is_ok() && !random.random_bool(MUTATION));
        let second = Cut { separator: Vec::new(), rest: second.to_vec() };
        let races =
            Races::new(cluster.problem, &removed, first, true).and_from(cluster.problem, &second);
        let outcome = races.run_by_work(budget, random);
        removed.extend(outcome.removed);
        Run::new(cluster.set(removed), outcome.work + cluster.sweeps(SETUP_SWEEPS))
    }
}
