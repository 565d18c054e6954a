//! The engines that serve every measure.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use crate::{Attack, Contest, Searchable, Task, greedy, swaps};

/// The most nodes that are dropped at random from a union, before it is trimmed.
const MOST_DROPPED: usize = 3;

/// The multiples of the allowance that a set grows to before it is trimmed.
const OVERSHOOT: std::ops::Range<f64> = 1.2..2.5;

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

/// Adds nodes to an attack beyond its allowance, and trims it again.
///
/// Where nodes do more together than apart, as the sources of one region do, no swap leads from one such
/// group to another. In a set that holds both groups, trimming sees what each node does with its own.
pub(crate) struct Overshoot;

impl<R: Searchable> Engine<Contest<'_, R>> for Overshoot {
    fn name(&self) -> Name {
        "overshoot".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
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
        let task = contest.task;
        let (mut remainder, mut best) = (task.intact.clone(), start.answer.clone());
        let targets = task.targets(task.intact, task.allowance_after(&[]));
        let mut tries = 0;
        // A try also passes over the nodes, which the remainder does not count.
        while !targets.is_empty()
            && budget.used(remainder.work() + tries * targets.len() as u64) < 1.0
        {
            tries += 1;
            let mut set = best.removed.clone();
            set.shuffle(random);
            set.truncate(random.random_range(0..set.len().max(1) as u32) as usize);
            let most_cost = task.allowance * random.random_range(OVERSHOOT);
            remainder.without(&set.clone(), |rest| {
                // Nodes that are drawn anywhere give the set a new direction, which the greedy choice follows.
                for &node in targets.sample(random, 2) {
                    if rest.is_standing(node) {
                        rest.remove(&[node]);
                        set.push(node);
                    }
                }
                greedy::fill(
                    Task { allowance: most_cost, ..task },
                    rest,
                    &mut set,
                    budget.quiet(),
                    random,
                );
            });
            best = greedy::fit(task, &mut remainder, &set, budget.quiet(), random).or_better(best);
        }
        Run::new(best, (remainder.work() + tries * targets.len() as u64) as f64)
    }
}
