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
//!
//! Engines run in batches, and learn of each other's answers only between batches, as in CP-SAT.
//! So the number of threads changes nothing.

use plexcut_graph::{Random, math::cbrt};
use rand::RngExt;

use crate::population::Population;
use crate::{Budget, Engine, Question, Role, Start, Trace};

/// The share of a round for the pilots of all the constructions.
const CONSTRUCTION_PILOTS: f64 = 0.15;

/// A construction runs again only with this many times the work of its longest run.
const LEAST_GROWTH: f64 = 2.0;

/// The share of a round for the descents that follow constructions.
const DESCENTS: f64 = 0.15;

/// The share of a round for the pilot of each local search.
const SEARCH_PILOT: f64 = 0.04;

/// The relative gain that is expected of a long construction over a short one. Local searches that
/// gain as much in their pilots halve the share of the constructions.
const CONSTRUCTION_GAIN: f64 = 0.02;

/// The least and the most of the work left that goes to long constructions.
const CONSTRUCTION_SHARES: (f64, f64) = (0.2, 0.65);

/// Long constructions are shared among the engines that came within this factor of the best one.
const CONSTRUCTION_MARGIN: f64 = 1.03;

/// A step of this many sweeps makes one long construction, or one batch of local searches. The
/// number of runs grows as the cube root of the sweeps, so that runs get longer as well as more.
const SWEEPS_OF_ONE_CONSTRUCTION: f64 = 200.0;
const SWEEPS_OF_ONE_BATCH: f64 = 40.0;

/// The share of the searches' work that is split evenly, as a gain may show only in a long run.
const EXPLORATION: f64 = 0.2;

/// The weight that the gains of earlier rounds keep.
const MEMORY: f64 = 0.1;

/// The share of the work left that is kept for the descent at the end of a round.
const LAST_DESCENT: f64 = 0.1;

/// A search of one question by several engines. It can go on for any number of rounds.
pub struct Race<'a, Q: Question> {
    question: &'a Q,
    entrants: Vec<Entrant<'a, Q>>,
    population: Population<Q::Answer>,
    random: Random,
    /// The work of the present round, and how much of it is left.
    round_work: f64,
    work_left: f64,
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
                recent_gain: 0.0,
                recent_work: 0.0,
            })
        };
        Self {
            question,
            entrants: engines.into_iter().filter_map(enter).collect(),
            population: Population::new(question.cost(&first), first),
            random,
            round_work: 0.0,
            work_left: 0.0,
        }
    }

    /// Adds an answer from outside, such as a user's, to the population.
    pub fn offer(&mut self, answer: Q::Answer) {
        self.population.insert(self.question.cost(&answer), answer);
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

    /// Spends the work of `budget`. A first round may spend more, as every construction runs in it.
    pub fn round(&mut self, budget: Budget) {
        let budget = budget.with_work_ceiling(1.0);
        (self.round_work, self.work_left) = (budget.work(), budget.work());
        for entrant in &mut self.entrants {
            entrant.recent_gain *= MEMORY;
            entrant.recent_work *= MEMORY;
        }
        self.pilot_constructions(budget);
        let gain = self.pilot_searches(budget);
        self.construct(gain, budget);
        self.search(gain, budget);
        self.descend(self.best().clone(), self.work_left, budget);
    }

    fn pilot_constructions(&mut self, budget: Budget) {
        let ranked = self.ranked_constructions();
        // The weights are harmonic in the rank, and equal before there is one.
        let weight = |rank: usize| match self.entrants[ranked[rank]].trace.runs {
            0 => 1.0,
            _ => 1.0 / (rank + 1) as f64,
        };
        let unit =
            CONSTRUCTION_PILOTS * self.round_work / (0..ranked.len()).map(weight).sum::<f64>();
        let pilots = ranked.iter().enumerate().filter_map(|(rank, &index)| {
            let entrant = &self.entrants[index];
            let work = (unit * weight(rank)).max(entrant.least_work);
            (work >= LEAST_GROWTH * entrant.longest_run).then_some((index, work))
        });
        self.run_constructions(pilots.collect(), budget);
    }

    /// Gives the relative gain of the best pilot.
    fn pilot_searches(&mut self, budget: Budget) -> f64 {
        let (work, before) = (SEARCH_PILOT * self.round_work, self.population.best_cost());
        let pilots = self.able(Role::LocalSearch, work).map(|entrant| self.task(entrant, work));
        self.run(pilots.collect(), budget);
        relative_gain(before, self.population.best_cost())
    }

    fn construct(&mut self, search_gain: f64, budget: Budget) {
        let (least, most) = CONSTRUCTION_SHARES;
        let work = self.work_left * least.max(most / (1.0 + search_gain / CONSTRUCTION_GAIN));
        let mut leaders = self.ranked_constructions();
        let cost = |index: usize| self.entrants[index].trace.best.unwrap_or(f64::INFINITY);
        let Some(lead) = leaders.first().map(|&index| cost(index)) else { return };
        leaders.retain(|&index| cost(index) <= CONSTRUCTION_MARGIN * lead);
        let count = self.run_count(work, SWEEPS_OF_ONE_CONSTRUCTION);
        let runs =
            leaders.into_iter().cycle().take(count).map(|index| (index, work / count as f64));
        let runs = runs.filter(|&(index, work)| work >= self.entrants[index].least_work);
        self.run_constructions(runs.collect(), budget);
    }

    /// Runs each engine with its work, heat by heat. The cheapest answers then get a descent.
    fn run_constructions(&mut self, mut runs: Vec<(usize, f64)>, budget: Budget) {
        let role = |&(index, _): &(usize, f64)| self.entrants[index].engine.role();
        runs.sort_by_key(role);
        let heats = Vec::from_iter(runs.chunk_by(|a, b| role(a) == role(b)));
        let mut answers = Vec::new();
        for heat in heats {
            let task = |&(entrant, work): &(usize, f64)| Task {
                other: self.entrants[entrant].constructed.clone(),
                ..self.task(entrant, work)
            };
            answers.extend(self.run(heat.iter().map(task).collect(), budget));
        }
        answers.sort_by(|a, b| self.question.cost(a).total_cmp(&self.question.cost(b)));
        let floor = (self.work_left - DESCENTS * self.round_work).max(0.0);
        for answer in answers {
            self.descend(answer, (self.work_left - floor) / 2.0, budget);
        }
    }

    fn descend(&mut self, start: Q::Answer, work: f64, budget: Budget) {
        let task = |entrant| Task { entrant, work, start: start.clone(), other: None };
        self.run(self.able(Role::Descent, work).map(task).collect(), budget);
    }

    fn search(&mut self, pilot_gain: f64, budget: Budget) {
        let kept = LAST_DESCENT * self.work_left;
        let batches = self.run_count(self.work_left - kept, SWEEPS_OF_ONE_BATCH);
        let (width, mut given) = (budget.chains(), vec![0.0; self.entrants.len()]);
        for batch in 0..batches {
            let work = (self.work_left - kept) / ((batches - batch) * width) as f64;
            // An answer is worth searching from if a gain like the pilots' would make it the best.
            let parents = self.population.within(1.0 + 2.0 * pilot_gain);
            let mut tasks = Vec::new();
            for place in 0..width {
                let Some(entrant) = self.neediest(work, &given) else { return };
                given[entrant] += work;
                let mut parent = (batch * width + place) % parents;
                let mut other = None;
                if self.entrants[entrant].engine.role() == Role::Crossover {
                    let partner = self.random.random_range(1..parents.max(2));
                    let partner = (parent + partner) % parents.max(2);
                    other = Some(self.population.get(parent.max(partner)).clone());
                    parent = parent.min(partner);
                }
                tasks.push(Task {
                    entrant,
                    work,
                    start: self.population.get(parent).clone(),
                    other,
                });
            }
            self.run(tasks, budget);
        }
    }

    /// The search whose `given` work, with `work` more, is furthest below its share.
    fn neediest(&self, work: f64, given: &[f64]) -> Option<usize> {
        let crossovers = self.able(Role::Crossover, work).filter(|_| self.population.len() > 1);
        let searches = Vec::from_iter(self.able(Role::LocalSearch, work).chain(crossovers));
        let rate = |index: usize| {
            let Entrant { recent_gain, recent_work, .. } = self.entrants[index];
            (recent_work > 0.0).then(|| recent_gain / recent_work)
        };
        // An engine that has yet to run is taken to be as good as the best.
        let best =
            searches.iter().filter_map(|&index| rate(index)).fold(f64::MIN_POSITIVE, f64::max);
        let weight = |index: usize| rate(index).unwrap_or(best) / best;
        let even = EXPLORATION / searches.len() as f64;
        let need = |&index: &usize| (weight(index) + even) / (given[index] + work / 2.0);
        searches.iter().copied().min_by(|a, b| need(b).total_cmp(&need(a)))
    }

    /// Runs one batch, and gives its answers once they have joined the population.
    fn run(&mut self, tasks: Vec<Task<Q::Answer>>, budget: Budget) -> Vec<Q::Answer> {
        if tasks.is_empty() || self.is_settled() || budget.is_cut_short() {
            return Vec::new();
        }
        let planned: f64 = tasks.iter().map(|task| task.work).sum();
        let progress = |left: f64| (1.0 - left / self.round_work).clamp(0.0, 1.0);
        let budget = budget.reporting(progress(self.work_left)..progress(self.work_left - planned));
        let (question, entrants) = (self.question, &self.entrants);
        let constructed = Vec::from_iter(entrants.iter().filter_map(|at| at.constructed.as_ref()));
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
            entrant.recent_work += run.work;
            self.work_left = (self.work_left - run.work).max(0.0);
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
        let mut gain = relative_gain(question.cost(&task.start), cost);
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

    /// The constructions, by the cost of the best answer that each has built.
    fn ranked_constructions(&self) -> Vec<usize> {
        let builds =
            |&at: &usize| matches!(self.entrants[at].engine.role(), Role::Construction { .. });
        let cost = |&at: &usize| self.entrants[at].trace.best.unwrap_or(f64::INFINITY);
        let mut ranked = Vec::from_iter((0..self.entrants.len()).filter(builds));
        ranked.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        ranked
    }

    fn run_count(&self, work: f64, sweeps_of_one: f64) -> usize {
        (cbrt(work / self.question.sweep_work() / sweeps_of_one).round() as usize).max(1)
    }
}

/// The share of the cost `before` that is saved `after`, if any is.
fn relative_gain(before: f64, after: f64) -> f64 {
    if after < before { 1.0 - after / before } else { 0.0 }
}
