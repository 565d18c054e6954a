//! The race of engines: short runs for all, and more work for those that gain.
//!
//! No engine is best on every network, and no cheap statistic tells which will be. So the race
//! measures. It keeps a small population of answers, and spends the work of each round in four steps:
//!
//! 1. Every construction gets a pilot run, longer if it did well in the round before.
//! 2. Every local search gets a pilot run on the best answer.
//! 3. The best constructions get long runs. Their share of the work falls as the gain of the local
//!    searches rises, since a start matters little where a search soon forgets it.
//! 4. The rest goes to the local searches and crossovers, in proportion to their gain for their work.
//!    When they stall, they go on from fresh constructions.
//!
//! Engines run in batches, and learn of each other's answers only between batches, as in CP-SAT.
//! So the number of threads changes nothing.

mod constructions;
mod population;
mod searches;

use plexcut_graph::Random;

use crate::{Budget, Effort, Engine, Question, Role, Start, Trace};
use population::Population;

/// Where all the pilots together gain less than this, the rest of the round is cut in proportion.
const WORTHWHILE_GAIN: f64 = 0.015;

/// Where the pilots of the local searches gain this much, the rest of the round grows by the most.
const LARGE_GAIN: f64 = 0.05;

/// The most that a round grows, as a share of its work.
const MOST_EXTRA_WORK: f64 = 0.8;

/// An answer is worth more work if this many times the best gain that such work has had would make it the best.
const OPTIMISM: f64 = 2.0;

/// So is any answer within this share of the best cost.
const LEAST_REACH: f64 = 0.01;

/// The weight of a gain that only brings an answer closer to the best one.
const CATCHING_UP: f64 = 0.3;

/// The weight that the gains of earlier rounds keep.
const MEMORY: f64 = 0.1;

/// A search of one question by several engines. It can go on for any number of rounds.
pub struct Race<'a, Q: Question> {
    question: &'a Q,
    entrants: Vec<Entrant<'a, Q>>,
    population: Population<Q::Answer>,
    /// The answers that came from outside.
    offered: Vec<Q::Answer>,
    random: Random,
    /// The largest relative gain of a descent on a construction.
    descent_gain: Option<f64>,
    /// The relative gain of the searches in the last round.
    search_gain: f64,
    /// The work of the present round, and how much of it is left.
    round_work: f64,
    work_left: f64,
    /// The share of the round up to which progress has been reported.
    reported: f64,
}

/// An engine, and what the race has learnt of it.
struct Entrant<'a, Q: Question> {
    engine: &'a dyn Engine<Q>,
    least_work: f64,
    trace: Trace,
    /// The most work that it has been given for one run.
    longest_run: f64,
    /// The best answer of a construction, as it was built.
    constructed: Option<Q::Answer>,
    /// The relative gain of its last construction over those before.
    last_gain: f64,
    /// The relative gain of its recent runs over their starts, and the work that they took.
    recent_gain: f64,
    recent_work: f64,
}

/// One run, as it is planned.
struct Task<A> {
    entrant: usize,
    work: f64,
    start: A,
    other: Option<A>,
}

impl<'a, Q: Question> Race<'a, Q> {
    /// A race among those of `engines` that can run on `question`. Its answer is never worse than
    /// `first`.
    pub fn new(
        question: &'a Q,
        engines: impl IntoIterator<Item = &'a dyn Engine<Q>>,
        first: Q::Answer,
        random: Random,
    ) -> Self {
        let enter = |engine: &'a dyn Engine<Q>| {
            Some(Entrant {
                engine,
                least_work: engine.least_work(question)?,
                trace: Trace { name: engine.name(), runs: 0, work: 0.0, best: None, wins: 0 },
                longest_run: 0.0,
                constructed: None,
                last_gain: 0.0,
                recent_gain: 0.0,
                recent_work: 0.0,
            })
        };
        Self {
            question,
            entrants: engines.into_iter().filter_map(enter).collect(),
            population: Population::new(question.cost(&first), first),
            offered: Vec::new(),
            random,
            descent_gain: None,
            search_gain: 0.0,
            round_work: 0.0,
            work_left: 0.0,
            reported: 0.0,
        }
    }

    /// Adds an answer from outside, such as a user's, to the population.
    pub fn offer(&mut self, answer: Q::Answer) {
        self.population.insert(self.question.cost(&answer), answer.clone());
        self.offered.push(answer);
    }

    /// The best answer so far.
    pub fn best(&self) -> &Q::Answer {
        self.population.best()
    }

    /// Whether the best answer is known to be optimal.
    pub fn is_settled(&self) -> bool {
        self.question.is_optimal(self.best())
    }

    /// What each engine that has run did.
    pub fn trace(&self) -> impl Iterator<Item = &Trace> {
        self.entrants.iter().map(|entrant| &entrant.trace).filter(|trace| trace.runs > 0)
    }

    /// Spends the work of `budget`. Engines that end by themselves may spend more.
    pub fn round(&mut self, budget: Budget) {
        let budget = budget.with_work_ceiling(1.0);
        (self.round_work, self.work_left, self.reported) = (budget.work(), budget.work(), 0.0);
        for entrant in &mut self.entrants {
            entrant.recent_gain *= MEMORY;
            entrant.recent_work *= MEMORY;
        }
        let construction_gain = self.pilot_constructions(budget);
        let pilot_gain = self.pilot_searches(budget);
        let gain = pilot_gain.unwrap_or(0.0);
        if budget.effort() < Effort::Strong {
            let prospect = construction_gain + gain + self.question.resolution(self.best());
            self.work_left *= (prospect / WORTHWHILE_GAIN).min(1.0);
        }
        if !budget.has_deadline() {
            // On a large network no pilot of a search fits, and the round before has to tell.
            let promise = pilot_gain.unwrap_or(self.search_gain);
            self.work_left *= 1.0 + MOST_EXTRA_WORK * (promise / LARGE_GAIN).min(1.0);
        }
        self.construct(gain, budget);
        let before = self.population.best_cost();
        self.search(gain, budget);
        self.search_gain = relative_gain(before, self.population.best_cost());
        self.descend(self.best().clone(), self.work_left, budget);
    }

    /// The most that an answer may cost and be worth work that has had this relative `gain`.
    fn reach(&self, gain: f64) -> f64 {
        let slack = OPTIMISM * (gain + self.question.resolution(self.best()));
        self.population.best_cost() * (1.0 + slack.max(LEAST_REACH))
    }

    fn descend(&mut self, start: Q::Answer, work: f64, budget: Budget) -> Vec<Q::Answer> {
        let task = |entrant| Task { entrant, work, start: start.clone(), other: None };
        self.run(self.able(Role::Descent, work).map(task).collect(), budget)
    }

    /// Runs one batch, and gives its answers once they have joined the population.
    fn run(&mut self, tasks: Vec<Task<Q::Answer>>, budget: Budget) -> Vec<Q::Answer> {
        if tasks.is_empty() || self.is_settled() || budget.is_cut_short() {
            return Vec::new();
        }
        let planned: f64 = tasks.iter().map(|task| task.work).sum();
        let progress = |left: f64| (1.0 - left / self.round_work).clamp(0.0, 1.0);
        // A batch may leave work unused, but progress must not go back.
        let end = self.reported.max(progress(self.work_left - planned));
        let budget = budget.reporting(std::mem::replace(&mut self.reported, end)..end);
        let (question, entrants) = (self.question, &self.entrants);
        let constructed = entrants.iter().filter_map(|entrant| entrant.constructed.as_ref());
        let constructed = Vec::from_iter(constructed.chain(&self.offered));
        let runs = budget.with_streams(tasks.len(), &mut self.random, |index, budget, random| {
            let Task { entrant, work, start, other } = &tasks[index];
            let start = Start { answer: start, other: other.as_ref(), constructed: &constructed };
            entrants[*entrant].engine.run(question, start, budget.with_work(*work), random)
        });
        let mut answers = Vec::new();
        for (task, run) in tasks.into_iter().zip(runs) {
            let entrant = &mut self.entrants[task.entrant];
            entrant.longest_run = entrant.longest_run.max(task.work);
            entrant.trace.runs += 1;
            entrant.trace.work += run.work;
            // A run that gives up at once has still had its chance.
            entrant.recent_work += run.work.max(question.sweep_work());
            // An engine that ends by itself may overrun while it is winning. The others do not pay for that.
            self.work_left = (self.work_left - run.work.min(task.work)).max(0.0);
            if let Some(answer) = run.answer {
                self.admit(task, &answer);
                answers.push(answer);
            }
        }
        answers
    }

    /// Credits the engine of `task` with `answer`, which takes the place of the parent that it beats.
    fn admit(&mut self, task: Task<Q::Answer>, answer: &Q::Answer) {
        let (question, entrant) = (self.question, &mut self.entrants[task.entrant]);
        let (cost, best_before) = (question.cost(answer), self.population.best_cost());
        let is_its_best = entrant.trace.best.is_none_or(|best| cost <= best);
        entrant.last_gain = relative_gain(entrant.trace.best.unwrap_or(cost), cost);
        if is_its_best {
            entrant.trace.best = Some(cost);
        }
        let spliced = question.splice(self.population.best(), answer);
        let spliced = spliced.map(|answer| (question.cost(&answer), answer));
        let spliced = spliced.filter(|spliced| spliced.0 < cost.min(best_before));
        let parent = match entrant.engine.role() {
            Role::Construction { .. } => {
                if is_its_best {
                    entrant.constructed = Some(answer.clone());
                }
                None
            }
            // The better parent of a crossover stays, or the population would soon be one family.
            _ => Some(task.other.as_ref().unwrap_or(&task.start)),
        };
        self.population.replace(parent, cost, answer.clone());
        // A gain on a poor start says little, so only what lies below the best answer counts in full.
        let mut gain = relative_gain(best_before, cost)
            + CATCHING_UP * relative_gain(question.cost(&task.start), cost.max(best_before));
        if let Some((cost, spliced)) = spliced {
            gain = gain.max(relative_gain(best_before, cost));
            let best = self.population.best().clone();
            self.population.replace(Some(&best), cost, spliced);
        }
        entrant.recent_gain += gain;
        entrant.trace.wins += usize::from(self.population.best_cost() < best_before);
    }

    /// A run from the best answer.
    fn task(&self, entrant: usize, work: f64) -> Task<Q::Answer> {
        Task { entrant, work, start: self.best().clone(), other: None }
    }

    /// The engines of `role` for which `work` is enough.
    fn able(&self, role: Role, work: f64) -> impl Iterator<Item = usize> {
        let is_able = move |at: &Entrant<Q>| at.engine.role() == role && at.least_work <= work;
        (0..self.entrants.len()).filter(move |&index| is_able(&self.entrants[index]))
    }
}

/// The share of the cost `before` that is saved `after`, if any is.
fn relative_gain(before: f64, after: f64) -> f64 {
    if after < before { 1.0 - after / before } else { 0.0 }
}
