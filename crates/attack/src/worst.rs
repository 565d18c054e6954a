//! The worst attack: by exhaustive search where that is affordable, and otherwise by a race of engines.

use plexcut_graph::{Node, Random, fork};
use plexcut_search::{Budget, Effort, Engine, Question, Race, Role};

use crate::{
    Attack, Remainder, Task,
    engines::{Swaps, Union},
    exhaustive, greedy,
};

/// The default work is this factor times the square root of a sweep's work times the set's size, up to a
/// ceiling of some seconds.
const WORK_FACTOR: f64 = 1e6;
const WORK_CEILING: f64 = 1.2e9;

/// The sweeps in which a set is fitted to the allowance, or cleared of nodes that do nothing.
pub(crate) const FITTING_SWEEPS: f64 = 20.0;

/// Outside an engine, such a step may do this much work in any case: a fraction of a second.
const SMALL_WORK: f64 = 2e7;

/// The share of a time limit that the exhaustive search, or the starts of a measure, may take.
const PRELUDE_TIME: f64 = 0.5;

/// What a measure adds to the search, beside the engines that serve every [`Remainder`].
pub trait Searchable: Remainder {
    /// Engines of its own.
    fn engines<'a>(&self) -> Vec<Box<dyn Engine<Contest<'a, Self>> + 'a>>
    where
        Self: 'a,
    {
        Vec::new()
    }

    /// Sets that the answer should be no worse than, where the allowance pays for them.
    fn starts(_task: Task<Self>, _budget: Budget, _random: &Random) -> Vec<Vec<Node>> {
        Vec::new()
    }

    /// More such sets, which are found anew for each allowance. [`Self::starts`] is asked only for the largest.
    fn starts_for_allowance(_task: Task<Self>, _budget: Budget) -> Vec<Vec<Node>> {
        Vec::new()
    }

    /// A set that leaves less than the race's best `attack`, though it may cost too much.
    fn deeper(
        _task: Task<Self>,
        _attack: &Attack,
        _budget: Budget,
        _random: &Random,
    ) -> Option<Vec<Node>> {
        None
    }

    /// An attack made of the better parts of two, if that takes only a few sweeps.
    fn splice(_task: Task<Self>, _first: &Attack, _second: &Attack) -> Option<Attack> {
        None
    }
}

/// The worst attack that was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Worst {
    /// The attack.
    pub attack: Attack,
    /// Whether it is proved that no attack leaves less.
    pub is_optimal: bool,
}

/// The worst attack for each of `tasks`, which may differ only in their allowances, in rising order.
/// No attack leaves more than the one before. A stop or a deadline gives the best attacks so far.
pub fn attack<R: Searchable>(
    tasks: &[Task<R>],
    mut budget: Budget,
    random: &mut Random,
) -> Vec<Worst> {
    let mut starts = None;
    let mut answers: Vec<Worst> = Vec::new();
    let first_random = random.clone();
    for (done, &task) in tasks.iter().enumerate() {
        let budget = budget.take(1.0 / (tasks.len() - done) as f64);
        let known = |budget: Budget| {
            let find = || R::starts(tasks[tasks.len() - 1], budget, &first_random);
            let last = answers.last().map(|last| last.attack.removed.clone());
            starts.get_or_insert_with(find).iter().cloned().chain(last).collect()
        };
        let contest = Contest::new(task);
        let worst = contest.solve(known, budget, random);
        answers.push(contest.deepened(worst, budget.rest().quiet(), &first_random));
    }
    answers
}

/// A task, as the question of a race.
pub struct Contest<'a, R> {
    pub(crate) task: Task<'a, R>,
    pub(crate) sweep_work: f64,
    /// An attack that leaves the least that any can. It may cost too much.
    utmost: Attack,
}

impl<'a, R: Searchable> Contest<'a, R> {
    pub(crate) fn new(task: Task<'a, R>) -> Self {
        let nodes = 0..task.intact.node_count() as Node;
        let mut removed = Vec::from_iter(nodes.filter(|&node| !task.is_protected(node)));
        if task.allowance_after(&removed) < 0.0 {
            removed = task.targets(task.intact, task.allowance_after(&[]));
        }
        let mut level = task.intact.clone().after(&removed);
        if task.allowance_after(&removed) < 0.0 {
            level.value = level.value.max(task.intact.floor());
        }
        Self { task, sweep_work: task.intact.sweep_work(), utmost: Attack { removed, level } }
    }

    /// The worst attack. If it is not found exactly, it is no worse than the sets that `known` gives.
    pub(crate) fn solve(
        &self,
        known: impl FnOnce(Budget) -> Vec<Vec<Node>>,
        budget: Budget,
        random: &mut Random,
    ) -> Worst {
        let exact = self.solve_exactly(budget.within_time(PRELUDE_TIME));
        if let Some(worst) = exact.clone().filter(|worst| worst.is_optimal) {
            return worst;
        }
        let mut starts = known(budget.within_time(PRELUDE_TIME).quiet());
        starts.extend(exact.map(|worst| worst.attack.removed));
        starts.extend(R::starts_for_allowance(self.task, budget.within_time(PRELUDE_TIME).quiet()));
        starts.push(Vec::new());
        let engines = self.engines();
        let mut race = self.race(&engines, &starts, budget, random);
        let size = race.best().removed.len();
        budget.rest().in_rounds(
            |effort| self.work(size, effort),
            |round| {
                race.round(round);
                race.is_settled()
            },
        );
        Worst { attack: self.tidy(race.best().clone(), budget), is_optimal: race.is_settled() }
    }

    /// Goes on from `worst` by [`Searchable::deeper`], while the allowance pays for that.
    fn deepened(&self, mut worst: Worst, budget: Budget, random: &Random) -> Worst {
        while !worst.is_optimal && !budget.is_cut_short() {
            let deeper = R::deeper(self.task, &worst.attack, budget, random);
            let Some(removed) = deeper.filter(|set| self.task.allowance_after(set) >= 0.0) else {
                break;
            };
            let level = self.task.intact.clone().after(&removed);
            let attack = self.tidy(Attack::new(removed, level), budget);
            worst = Worst { is_optimal: self.is_optimal(&attack), attack };
        }
        worst
    }

    /// The optimal attack, unless that is beyond the effort. A budget that is cut short gives a lesser one.
    pub(crate) fn solve_exactly(&self, budget: Budget) -> Option<Worst> {
        let (attack, is_optimal) = if self.task.allowance_after(&self.utmost.removed) >= 0.0 {
            (self.utmost.clone(), true)
        } else {
            exhaustive::search(self.task, self.exact_sweeps(budget.effort())?, budget)
        };
        Some(Worst { attack: self.tidy(attack, budget), is_optimal })
    }

    /// The sweeps of an exact answer, if `effort` pays for them.
    pub(crate) fn exact_sweeps(&self, effort: Effort) -> Option<f64> {
        if self.task.allowance_after(&self.utmost.removed) >= 0.0 {
            return Some(1.0);
        }
        exhaustive::sweeps(
            self.task,
            effort.preset().exhaustive_work / self.task.intact.survey_work(),
        )
    }

    /// A quick attack of about `work`, from `starts`, by the engines for which that is enough.
    pub(crate) fn probe(
        &self,
        starts: &[Vec<Node>],
        budget: Budget,
        random: &mut Random,
    ) -> Attack {
        let mut engines = self.engines();
        engines.retain(|engine| {
            // A construction of a later heat may overrun its work.
            let keeps_to_work = !matches!(engine.role(), Role::Construction { heat: 1.. });
            keeps_to_work && engine.least_work(self).is_some_and(|work| 4.0 * work <= budget.work())
        });
        let mut race = self.race(&engines, starts, budget, random);
        race.round(budget);
        race.best().clone()
    }

    /// The work that `effort` gives to a set of `size` nodes.
    pub(crate) fn work(&self, size: usize, effort: Effort) -> f64 {
        let default = (WORK_FACTOR * (self.sweep_work * size as f64).sqrt()).min(WORK_CEILING);
        self.sweep_work * effort.preset().attack.of(default / self.sweep_work)
    }

    fn engines(&self) -> Vec<Box<dyn Engine<Self> + 'a>> {
        let mut engines = self.task.intact.engines();
        engines.push(Box::new(Swaps { name: "hot swaps", heat: 0.7 }));
        engines.push(Box::new(Swaps { name: "cold swaps", heat: 0.1 }));
        engines.push(Box::new(Union));
        engines
    }

    /// A race whose population is `starts`, each fitted to the allowance.
    fn race<'r>(
        &'r self,
        engines: &'r [Box<dyn Engine<Self> + 'a>],
        starts: &[Vec<Node>],
        budget: Budget,
        random: &mut Random,
    ) -> Race<'r, Self> {
        let (engines, stream) = (engines.iter().map(|engine| &**engine as _), fork(random));
        let nothing = Attack { removed: Vec::new(), level: self.task.intact.level() };
        let mut race = Race::new(self, engines, nothing, stream);
        for start in starts {
            let remainder = &mut self.task.intact.clone();
            race.offer(greedy::fit(self.task, remainder, start, self.step(budget), random));
        }
        race
    }

    fn tidy(&self, attack: Attack, budget: Budget) -> Attack {
        greedy::without_idle_nodes(self.task, attack, self.step(budget))
    }

    /// The budget of a step that comes before or after the race.
    pub(crate) fn step<'b>(&self, budget: Budget<'b>) -> Budget<'b> {
        let work = (FITTING_SWEEPS * self.sweep_work).max(SMALL_WORK);
        budget.quiet().with_work(work).with_work_ceiling(1.0)
    }
}

impl<R: Searchable> Question for Contest<'_, R> {
    type Answer = Attack;

    fn cost(&self, attack: &Attack) -> f64 {
        // The guide only breaks ties.
        attack.level.value + attack.level.guide * 1e-10
    }

    fn sweep_work(&self) -> f64 {
        self.sweep_work
    }

    fn is_optimal(&self, attack: &Attack) -> bool {
        attack.level.value <= self.utmost.level.value
    }

    fn splice(&self, best: &Attack, new: &Attack) -> Option<Attack> {
        R::splice(self.task, best, new)
    }
}
