//! Moves the cuts of an attack, one ball at a time.
//!
//! A region that is cut off grows or shrinks only if several nodes of its boundary change at once. A move
//! does that: it takes the attack's nodes in a [`Ball`] back, and puts the minimum cut there in their
//! place. The move stands if its exact gain pays for its cost at the present price. The price rises while
//! the attack costs more than the allowance, and falls while it costs less. So the allowance flows from
//! where it does least to where it does most, and small regions give way to large ones.

use plexcut_graph::{Random, math::exp};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use plexcut_supply::{Cause, Element};
use rand::{RngExt, seq::IndexedRandom};

use super::{
    Served,
    ball::{Ball, State},
};
use crate::{Attack, Contest, Remainder, Task, greedy};

/// The cost stays within this share of the allowance, above or below.
const LEEWAY: f64 = 0.25;

/// The change of the price's natural logarithm after each move.
const PRICE_STEP: f64 = 0.01;

/// The price's natural logarithm stays within this distance of where it starts.
const PRICE_RANGE: f64 = 2.0;

/// A move has a price of its own, whose natural logarithm differs by up to this much at first, and by
/// nothing in the end. That lets the search climb, as a temperature would.
const PRICE_NOISE: f64 = 1.0;

/// The share of the balls that lie anywhere, and not beside the attack.
const FAR_SHARE: f64 = 0.2;

/// The skew of the balls' sizes. A large region needs large balls.
const SKEW: f64 = 1.5;

pub(super) struct Reshape;

impl Engine<Contest<'_, Served>> for Reshape {
    fn name(&self) -> Name {
        "reshape".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, contest: &Contest<Served>) -> Option<f64> {
        Some(3.0 * contest.sweep_work)
    }

    fn run(
        &self,
        contest: &Contest<Served>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let mut shaper = Shaper::new(contest, start.answer);
        let best = shaper.reshape(start.answer.clone(), budget.work(), budget, random);
        Run::new(best, shaper.work() as f64)
    }
}

pub(super) struct Shaper<'a> {
    task: Task<'a, Served>,
    sweep_work: f64,
    /// The intact network, on which attacks are tried.
    trials: Served,
    ball: Ball<'a>,
    states: States,
    /// What the best attack so far gains for its cost.
    price: f64,
}

impl<'a> Shaper<'a> {
    pub(super) fn new(contest: &Contest<'a, Served>, best: &Attack) -> Self {
        let (task, intact) = (contest.task, contest.task.intact);
        Self {
            task,
            sweep_work: contest.sweep_work,
            trials: intact.clone(),
            ball: Ball::new(task),
            states: States::new(intact),
            price: intact.price_of(task, best),
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.trials.work() + self.ball.work
    }

    /// The best attack within the allowance that moves of this much `work` make of `start`.
    pub(super) fn reshape(
        &mut self,
        start: Attack,
        work: f64,
        budget: Budget,
        random: &mut Random,
    ) -> Attack {
        let (task, intact, started) = (self.task, self.task.intact, self.work());
        let (mut best, mut present, mut drift) = (start.clone(), start, 0.0);
        self.states.follow(&mut self.trials, &present.removed);
        loop {
            let used = (self.work() - started) as f64 / work;
            if used >= 1.0 || budget.used(self.work()) >= 1.0 {
                break;
            }
            let near = match random.random_bool(0.5) {
                true => present.removed.choose(random),
                false => self.states.failed.choose(random),
            };
            let near = near.copied().filter(|_| !random.random_bool(FAR_SHARE));
            let Some((centre, size)) = self.ball.draw(near, work / 20.0, SKEW, random) else {
                continue;
            };
            let cost = task.total_cost(&present.removed);
            drift = (drift + PRICE_STEP.copysign(cost - task.allowance))
                .clamp(-PRICE_RANGE, PRICE_RANGE);
            let price = self.price
                * exp(drift + PRICE_NOISE * (1.0 - used) * random.random_range(-1.0..1.0));

            self.ball.grow(intact, centre, size);
            let mut set =
                self.ball.cut(intact, price, |element| self.states.of[element as usize]).elements;
            // A node may be removed for the sake of a dependent that lies elsewhere.
            let keeps_supporters = random.random_bool(0.5);
            let stays = |&&element: &&Element| {
                !self.ball.holds(element)
                    || (keeps_supporters && intact.dependents(element).next().is_some())
            };
            set.extend(present.removed.iter().filter(stays));
            set.sort_unstable();
            set.dedup();
            self.ball.work += set.len() as u64;
            let gap = |cost: f64| (cost - task.allowance).abs();
            if set == present.removed
                || task.total_cost(&set) > (1.0 + 2.0 * LEEWAY) * task.allowance
            {
                continue;
            }
            let mut level = self.trials.after(&set);
            if level.guide < present.level.guide {
                set = greedy::needed(&mut self.trials, &set, level.value, budget);
                level = self.trials.after(&set);
            }
            let new_cost = task.total_cost(&set);
            let is_near = gap(new_cost) <= gap(cost).max(LEEWAY * task.allowance);
            if is_near && level.guide + price * new_cost <= present.level.guide + price * cost {
                present = Attack::new(set, level);
                self.states.follow(&mut self.trials, &present.removed);
                if task.allowance_after(&present.removed) >= 0.0 {
                    best = present.clone().or_better(best);
                }
            }
        }
        let filling =
            budget.quiet().with_work(self.trials.work() as f64 + self.sweep_work.min(work));
        best.or_better(greedy::fit(task, &mut self.trials, &present.removed, filling, random))
    }
}

/// What an attack has made of each element.
struct States {
    of: Vec<State>,
    failed: Vec<Element>,
}

impl States {
    fn new(intact: &Served) -> Self {
        let system = intact.system();
        let elements = system.element(system.graph().node_count() as u32) as usize;
        Self { of: vec![State::Supplied; elements], failed: Vec::new() }
    }

    /// Changes to the attack that removes `set` from `intact`.
    fn follow(&mut self, intact: &mut Served, set: &[Element]) {
        self.failed.drain(..).for_each(|element| self.of[element as usize] = State::Supplied);
        let earlier = intact.cascade.failures().len();
        intact.without(set, |attacked| {
            for failure in &attacked.cascade.failures()[earlier..] {
                self.failed.push(failure.element);
                self.of[failure.element as usize] = match failure.cause {
                    Cause::Removed => State::Removed,
                    Cause::CutOff(_) => State::CutOff,
                    Cause::Need(_) => State::Stopped,
                };
            }
        });
    }
}
