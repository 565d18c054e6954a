//! The engines that serve every measure.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use rand::{RngExt, seq::IndexedRandom};

use crate::{Attack, Contest, Searchable, greedy, swaps};

/// The most nodes that are dropped at random from a union, before it is trimmed.
const MOST_DROPPED: usize = 3;

/// Annealing by exact swaps, from `heat`.
pub(crate) struct Swaps {
    pub(crate) name: &'static str,
    pub(crate) heat: f64,
}

impl<R: Searchable> Engine<Contest<'_, R>> for Swaps {
    fn name(&self) -> Name {
        self.name.into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, contest: &Contest<R>) -> Option<f64> {
        Some(3.0 * contest.sweep_work)
    }

    fn run(
        &self,
        contest: &Contest<R>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let (task, start) = (contest.task, start.answer.clone());
        let mut remainder = task.intact.clone();
        let attack = swaps::anneal(task, &mut remainder, start, self.heat, budget, random);
        Run::new(attack, remainder.work() as f64)
    }
}

/// Removes the nodes of two attacks, and trims that to the allowance, again and again.
///
/// It joins cuts that different runs found in one cluster, perhaps in different layers. Each node of a cut
/// looks as if it did all of the cut's damage, so trimming never gives up a cut. Dropping a few nodes at
/// random does.
pub(crate) struct Union;

impl<R: Searchable> Engine<Contest<'_, R>> for Union {
    fn name(&self) -> Name {
        "union".into()
    }

    fn role(&self) -> Role {
        Role::Crossover
    }

    fn least_work(&self, contest: &Contest<R>) -> Option<f64> {
        Some(crate::worst::FITTING_SWEEPS * contest.sweep_work)
    }

    fn run(
        &self,
        contest: &Contest<R>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let partners = Vec::from_iter(start.constructed.iter().copied().chain(start.other));
        let (mut remainder, mut best) = (contest.task.intact.clone(), start.answer.clone());
        let mut tries = 0;
        while let Some(partner) = partners.choose(random) {
            // A try also passes over the nodes, which the remainder does not count.
            tries += 1;
            if budget.used(remainder.work() + tries * remainder.node_count() as u64) >= 1.0 {
                break;
            }
            let mut union = [&best.removed[..], &partner.removed].concat();
            union.sort_unstable();
            union.dedup();
            for _ in 0..random.random_range(0..=MOST_DROPPED).min(union.len()) {
                union.swap_remove(random.random_range(0..union.len()));
            }
            best = greedy::fit(contest.task, &mut remainder, &union, budget.quiet(), random)
                .or_better(best);
        }
        Run::new(best, (remainder.work() + tries * remainder.node_count() as u64) as f64)
    }
}
