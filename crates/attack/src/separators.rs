//! The engines that anneal a vertex separator in one layer, and what else is special to mutual clusters.
//!
//! A separator of one layer also parts the mutual clusters. So on several layers these engines find the
//! cuts that no single swap leads to, and the exact level of the multiplex judges them.

use std::ops::Range;

use plexcut_graph::{Node, Random, math::powf};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use rand::RngExt;

use crate::{
    Attack, Clusters, Contest, Remainder, Searchable, Task, caps, greedy, parts,
    parts::Schedule,
    splice::{self, splice},
    worst::FITTING_SWEEPS,
};

/// The fewest sweeps in which an anneal does anything.
const LEAST_SWEEPS: f64 = 20.0;

/// First temperatures that forget a set and that keep its outline, and the range of a random factor on them.
const HOT: f64 = 0.55;
const WARM: f64 = 0.25;
const SPREAD: Range<f64> = 0.6..1.4;

/// A shrinking set begins at this many times its cost or more, up to this share of the largest cluster.
const LEAST_STRETCH: f64 = 3.0;
const SHATTERING_SHARE: f64 = 0.1;

/// The most sweeps of one warm anneal, and of one partial anneal. A longer run makes several.
const WARM_SWEEPS: f64 = 3000.0;
const PARTIAL_SWEEPS: f64 = 300.0;

/// The share of a set that a partial anneal leaves in place.
const FIXED_SHARES: Range<f64> = 0.2..0.8;

impl Searchable for Clusters<'_> {
    fn engines<'a>(&self) -> Vec<Box<dyn Engine<Contest<'a, Self>> + 'a>>
    where
        Self: 'a,
    {
        let layers = 0..self.graph.layer_count();
        let kinds = layers
            .flat_map(|layer| [Separator::Afresh(layer), Separator::Shrinking(layer)])
            .chain([Separator::Warm, Separator::Partial, Separator::Crossover]);
        let mut engines = Vec::from_iter(kinds.map(|kind| Box::new(kind) as Box<dyn Engine<_>>));
        engines.push(Box::new(caps::Caps));
        engines
    }

    fn starts(task: Task<Self>, budget: Budget, random: &Random) -> Vec<Vec<Node>> {
        Vec::from_iter(caps::at_default_cap(task, budget, random))
    }

    fn deeper(
        task: Task<Self>,
        attack: &Attack,
        budget: Budget,
        random: &Random,
    ) -> Option<Vec<Node>> {
        caps::below_small_cap(task, attack, budget, random)
    }

    fn splice(task: Task<Self>, first: &Attack, second: &Attack) -> Option<Attack> {
        splice::within_allowance(task, first, second)
    }
}

/// What an anneal keeps of its start.
#[derive(Clone, Copy, PartialEq)]
enum Separator {
    /// Nothing: it restarts at a high temperature, in this layer.
    Afresh(usize),
    /// Nothing: it begins with a set of several times the cost, in this layer.
    Shrinking(usize),
    /// The outline: it is too cool to forget the set.
    Warm,
    /// A random part of the nodes, while it anneals the others anew. It does so many times over.
    Partial,
    /// The nodes that another attack also removes, while it anneals the others anew.
    Crossover,
}

impl Engine<Contest<'_, Clusters<'_>>> for Separator {
    fn name(&self) -> Name {
        match *self {
            Self::Afresh(layer) => Name { engine: "separator", layer: Some(layer) },
            Self::Shrinking(layer) => Name { engine: "shrinking separator", layer: Some(layer) },
            Self::Warm => "warm separator".into(),
            Self::Partial => "partial separator".into(),
            Self::Crossover => "separator crossover".into(),
        }
    }

    fn role(&self) -> Role {
        match self {
            Self::Afresh(_) | Self::Shrinking(_) => Role::Construction { heat: 0 },
            Self::Warm | Self::Partial => Role::LocalSearch,
            Self::Crossover => Role::Crossover,
        }
    }

    fn least_work(&self, contest: &Contest<Clusters>) -> Option<f64> {
        // On several layers, the outline of a set is not that of a separator in any one.
        let layer_count = contest.task.intact.graph.layer_count();
        let work = LEAST_SWEEPS * contest.sweep_work / layer_count as f64;
        (*self != Self::Warm || layer_count == 1).then_some(work)
    }

    fn run(
        &self,
        contest: &Contest<Clusters>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let layer_count = contest.task.intact.graph.layer_count();
        let mut search = Search { contest, budget, random, work: 0.0 };
        let own = &start.answer.removed;
        let attack = match *self {
            Self::Afresh(layer) => {
                let heat = HOT * search.random.random_range(SPREAD);
                search.anneal(layer, &[], own, Schedule { heat, stretch: 1.0 }, budget.work())
            }
            Self::Shrinking(layer) => {
                let most = SHATTERING_SHARE * contest.task.intact.census.largest as f64
                    / own.len().max(1) as f64;
                let stretch =
                    LEAST_STRETCH * powf((most / LEAST_STRETCH).max(1.0), search.random.random());
                search.anneal(layer, &[], own, Schedule { heat: HOT, stretch }, budget.work())
            }
            Self::Warm => search.repeat(start.answer, WARM_SWEEPS, |search, best, work| {
                let heat = WARM * search.random.random_range(SPREAD);
                search.anneal(0, &[], &best.removed, Schedule { heat, stretch: 1.0 }, work)
            }),
            Self::Partial => search.repeat(start.answer, PARTIAL_SWEEPS, |search, best, work| {
                let share = search.random.random_range(FIXED_SHARES);
                let (fixed, free): (Vec<Node>, Vec<Node>) =
                    best.removed.iter().partition(|_| search.random.random_bool(share));
                let layer = search.random.random_range(0..layer_count);
                // Half of these runs also begin with up to twice the cost.
                let stretch = search.random.random_range(0.0..2.0f64).max(1.0);
                search.anneal(layer, &fixed, &free, Schedule { heat: HOT, stretch }, work)
            }),
            Self::Crossover => {
                let other = &start.other.unwrap_or(start.answer).removed;
                let (fixed, free): (Vec<Node>, Vec<Node>) =
                    own.iter().partition(|node| other.binary_search(node).is_ok());
                let layer = search.random.random_range(0..layer_count);
                let child = search.anneal(
                    layer,
                    &fixed,
                    &free,
                    Schedule { heat: HOT, stretch: 1.0 },
                    budget.work() / 2.0,
                );
                let warm = search.anneal(
                    layer,
                    &[],
                    &child.removed,
                    Schedule { heat: WARM * SPREAD.start, stretch: 1.0 },
                    budget.work() / 2.0,
                );
                search.combine(child, &warm.removed).or_better(warm)
            }
        };
        Run::new(attack, search.work)
    }
}

/// One run of an engine, and the work that it has done.
struct Search<'a, 'b, 'graph> {
    contest: &'a Contest<'b, Clusters<'graph>>,
    budget: Budget<'a>,
    random: &'a mut Random,
    work: f64,
}

impl<'graph> Search<'_, '_, 'graph> {
    /// Improves `start` by anneals of about `sweeps` each, and keeps the better parts of each result.
    fn repeat(
        &mut self,
        start: &Attack,
        sweeps: f64,
        anneal: impl Fn(&mut Self, &Attack, f64) -> Attack,
    ) -> Attack {
        let work =
            self.budget.work() / (self.budget.work() / (sweeps * self.contest.sweep_work)).ceil();
        let mut best = start.clone();
        while self.budget.used((self.work + work / 2.0) as u64) < 1.0 {
            let next = anneal(self, &best, work);
            best = self.combine(next, &best.removed).or_better(best);
        }
        best
    }

    /// The attack that removes `fixed`, and what an anneal of `work` makes of `free`.
    fn anneal(
        &mut self,
        layer: usize,
        fixed: &[Node],
        free: &[Node],
        schedule: Schedule,
        work: f64,
    ) -> Attack {
        let task = self.contest.task;
        let mut remainder = task.intact.clone();
        remainder.remove(fixed);
        let allowance = (task.allowance - task.total_cost(fixed)).max(0.0);
        let rest = Task { intact: &remainder, allowance, ..task };
        let budget = self.budget.quiet().with_work(work);
        let (mut set, best, work) = parts::anneal(rest, layer, free, schedule, budget, self.random);
        if let Some(best) = best {
            set = splice(rest, &mut remainder.clone(), &best, &set);
        }
        self.work += (work + remainder.work()) as f64;
        self.fit(&mut task.intact.clone(), &[fixed, &set].concat())
    }

    /// `attack`, with the parts of `other` that are better.
    fn combine(&mut self, attack: Attack, other: &[Node]) -> Attack {
        let mut remainder = self.contest.task.intact.clone();
        let set = splice(self.contest.task, &mut remainder, &attack.removed, other);
        self.fit(&mut remainder, &set).or_better(attack)
    }

    fn fit(&mut self, remainder: &mut Clusters<'graph>, set: &[Node]) -> Attack {
        let work = remainder.work() as f64 + FITTING_SWEEPS * self.contest.sweep_work;
        let budget = self.budget.quiet().with_work(work);
        let attack = greedy::fit(self.contest.task, remainder, set, budget, self.random);
        self.work += remainder.work() as f64 + self.contest.sweep_work;
        attack
    }
}
