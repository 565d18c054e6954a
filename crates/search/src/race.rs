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
use crate::{Budget, Effort, Engine, Question, Role, Start, Trace};

/// The share of a round for the pilots of all the constructions.
const CONSTRUCTION_PILOTS: f64 = 0.15;

/// After the first round there is a good answer, so no pilot may take more than this share of a round.
const LONGEST_LATE_PILOT: f64 = 0.06;

/// A construction runs again only with this many times the work of its longest run.
const LEAST_GROWTH: f64 = 2.0;

/// A construction is left out of a round if its shortest run would leave less than this share.
const KEPT_FOR_SEARCH: f64 = 0.2;

/// The share of a round for the descents that follow constructions.
const DESCENTS: f64 = 0.15;

/// The share of a round for the pilot of each local search.
const SEARCH_PILOT: f64 = 0.04;

/// The relative gain that is expected of a long construction over a short one. Local searches that
/// gain as much in their pilots halve the share of the constructions.
const CONSTRUCTION_GAIN: f64 = 0.02;

/// Where all the pilots together gain less than this, the rest of the round is cut in proportion.
const WORTHWHILE_GAIN: f64 = 0.015;

/// Where the pilots of the local searches gain this much, the rest of the round grows by the most.
const LARGE_GAIN: f64 = 0.05;
const MOST_EXTRA_WORK: f64 = 0.8;

/// The least and the most of the work left that goes to long constructions.
const CONSTRUCTION_SHARES: (f64, f64) = (0.2, 0.65);

/// Long constructions are shared among the engines that would come within this factor of the best one, if
/// they gained as much again as in their last run, up to the most.
const CONSTRUCTION_MARGIN: f64 = 1.02;
const MOST_EXTRAPOLATED_GAIN: f64 = 0.3;
const MOST_LEADERS: usize = 3;

/// An answer is worth more work if this many times the best gain that such work has had would make it the
/// best, or if it is within the least reach.
const OPTIMISM: f64 = 2.0;
const LEAST_REACH: f64 = 0.01;

/// So many sweeps make one long construction. The number of runs grows as the cube root of the sweeps, so
/// that runs get longer as well as more.
const SWEEPS_OF_ONE_CONSTRUCTION: f64 = 200.0;

/// So many sweeps make one batch of searches, and the number of batches grows as the square root.
const SWEEPS_OF_ONE_BATCH: f64 = 70.0;

/// After a batch that gains nothing, this share of the next one builds fresh starts for it.
const RESTART_SHARE: f64 = 0.3;

/// Fresh starts come from the constructions that are within this factor of the best one.
const RESTART_MARGIN: f64 = 1.2;

/// The share of the searches' work that is split evenly, as a gain may show only in a long run.
const EXPLORATION: f64 = 0.2;

/// The weight of a gain that only brings an answer closer to the best one.
const CATCHING_UP: f64 = 0.3;

/// The weight that the gains of earlier rounds keep.
const MEMORY: f64 = 0.1;

/// The share of the work left that is kept for the descent at the end of a round.
const LAST_DESCENT: f64 = 0.1;

/// A search of one question by several engines. It can go on for any number of rounds.
pub struct Race<'a, Q: Question> {
    question: &'a Q,
    entrants: Vec<Entrant<'a, Q>>,
    population: Population<Q::Answer>,
    offered: Vec<Q::Answer>,
    random: Random,
    /// The largest relative gain of a descent on a construction.
    descent_gain: Option<f64>,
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
        let gain = self.pilot_searches(budget);
        if budget.effort() < Effort::Strong {
            let prospect = construction_gain + gain + self.question.resolution(self.best());
            self.work_left *= (prospect / WORTHWHILE_GAIN).min(1.0);
        }
        if !budget.has_deadline() {
            self.work_left *= 1.0 + MOST_EXTRA_WORK * (gain / LARGE_GAIN).min(1.0);
        }
        self.construct(gain, budget);
        self.search(gain, budget);
        self.descend(self.best().clone(), self.work_left, budget);
    }

    /// Gives the relative gain of the leading construction over its earlier runs, or a guess at it.
    fn pilot_constructions(&mut self, budget: Budget) -> f64 {
        let ranked = self.ranked_constructions();
        let is_first_round = self.trace().next().is_none();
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
            let is_short = is_first_round || work <= LONGEST_LATE_PILOT * self.round_work;
            (is_short && work >= LEAST_GROWTH * entrant.longest_run).then_some((index, work))
        });
        let pilots = Vec::from_iter(pilots);
        let leader = ranked.first().filter(|&&leader| pilots.iter().any(|pilot| pilot.0 == leader));
        let before = leader.and_then(|&leader| self.entrants[leader].trace.best);
        self.run_constructions(pilots, budget);
        let after =
            ranked.iter().filter_map(|&index| self.entrants[index].trace.best).reduce(f64::min);
        before.zip(after).map_or(CONSTRUCTION_GAIN, |(before, after)| relative_gain(before, after))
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
        let leaders = self.leaders(work, CONSTRUCTION_MARGIN);
        let count = cbrt(work / self.question.sweep_work() / SWEEPS_OF_ONE_CONSTRUCTION);
        let count = (count.round() as usize).max(leaders.len());
        let runs =
            leaders.into_iter().cycle().take(count).map(|index| (index, work / count as f64));
        self.run_constructions(runs.collect(), budget);
    }

    /// The best few constructions that can run with `work`, and may come within `margin` of the best one.
    fn leaders(&self, work: f64, margin: f64) -> Vec<usize> {
        let mut leaders = self.ranked_constructions();
        let lead = leaders.first().and_then(|&at| self.entrants[at].trace.best).unwrap_or(0.0);
        leaders.retain(|&index| {
            let Entrant { trace, last_gain, least_work, .. } = &self.entrants[index];
            let hope = trace.best.map(|best| best * (1.0 - last_gain.min(MOST_EXTRAPOLATED_GAIN)));
            hope.is_some_and(|hope| hope <= margin * lead) && *least_work <= work
        });
        leaders.truncate(MOST_LEADERS);
        leaders
    }

    /// Runs each engine with its work, heat by heat. The cheapest answers then get a descent. Gives all the
    /// answers as they were built, cheapest first.
    fn run_constructions(&mut self, mut runs: Vec<(usize, f64)>, budget: Budget) -> Vec<Q::Answer> {
        let role = |&(index, _): &(usize, f64)| self.entrants[index].engine.role();
        runs.sort_by_key(role);
        let heats = Vec::from_iter(runs.chunk_by(|a, b| role(a) == role(b)));
        let mut answers = Vec::new();
        for heat in heats {
            let task = |&(entrant, work): &(usize, f64)| Task {
                other: self.entrants[entrant].constructed.clone(),
                ..self.task(entrant, work)
            };
            let mut spare = (self.work_left - KEPT_FOR_SEARCH * self.round_work).max(0.0);
            let fits = |&&(entrant, _): &&(usize, f64)| {
                let least = self.entrants[entrant].least_work;
                (least <= spare).then(|| spare -= least).is_some()
            };
            answers.extend(self.run(heat.iter().filter(fits).map(task).collect(), budget));
        }
        answers.sort_by(|a, b| self.question.cost(a).total_cmp(&self.question.cost(b)));
        let floor = (self.work_left - DESCENTS * self.round_work).max(0.0);
        for answer in &answers {
            let cost = self.question.cost(answer);
            if self.descent_gain.is_some_and(|gain| cost > self.reach(gain)) {
                break;
            }
            for descended in self.descend(answer.clone(), (self.work_left - floor) / 2.0, budget) {
                let gain = relative_gain(cost, self.question.cost(&descended));
                self.descent_gain = Some(gain.max(self.descent_gain.unwrap_or(0.0)));
            }
        }
        answers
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

    fn search(&mut self, pilot_gain: f64, budget: Budget) {
        let kept = LAST_DESCENT * self.work_left;
        let sweeps = (self.work_left - kept) / self.question.sweep_work();
        let batches = ((sweeps / SWEEPS_OF_ONE_BATCH).sqrt().round() as usize).max(1);
        let mut given = vec![0.0; self.entrants.len()];
        let (mut batch, mut idle_batches, mut has_stalled) = (0, 0, false);
        while batch < batches {
            let (work_before, cost_before) = (self.work_left, self.population.best_cost());
            let work = (self.work_left - kept) / (batches - batch) as f64;
            // The last batch is kept for the population, as a fresh start could not catch up with it.
            let restarts = has_stalled && batch + 1 < batches;
            let fresh =
                if restarts { self.restart(RESTART_SHARE * work, budget) } else { Vec::new() };
            let work = work - (work_before - self.work_left);
            let parents = self.population.within(self.reach(pilot_gain));
            let tasks = self.plan_batch(work, budget.chains(), parents, &fresh, &mut given);
            self.run(tasks, budget);
            // A batch whose engines gave up at once is made again, but not without end.
            let is_idle = work_before - self.work_left < work / 4.0;
            idle_batches += usize::from(is_idle);
            batch += usize::from(!is_idle || idle_batches > batches + 2);
            has_stalled = !is_idle && !restarts && self.population.best_cost() >= cost_before;
        }
    }

    /// New answers from the leading constructions.
    fn restart(&mut self, work: f64, budget: Budget) -> Vec<Q::Answer> {
        let leaders = self.leaders(work / MOST_LEADERS as f64, RESTART_MARGIN);
        let runs = leaders.iter().map(|&index| (index, work / leaders.len() as f64));
        self.run_constructions(runs.collect(), budget)
    }

    /// Up to `width` runs that share `work`. They start from the `fresh` answers if there are any, and
    /// otherwise from the first `parents` of the population.
    fn plan_batch(
        &mut self,
        work: f64,
        width: usize,
        parents: usize,
        fresh: &[Q::Answer],
        given: &mut [f64],
    ) -> Vec<Task<Q::Answer>> {
        let (mut tasks, share) = (Vec::new(), work / width as f64);
        while let Some(entrant) = self.neediest(share, given, parents, tasks.is_empty()) {
            let (engine, place) = (self.entrants[entrant].engine, tasks.len());
            let work = if engine.runs_alone() { work } else { share };
            // The first run always goes on from the best answer.
            let rank = if place == 0 { 0 } else { self.random.random_range(0..parents) };
            let mut task = self.search_task(entrant, work, rank, parents);
            if !fresh.is_empty() {
                let fresh = fresh[place % fresh.len()].clone();
                *task.other.as_mut().unwrap_or(&mut task.start) = fresh;
            }
            given[entrant] += work;
            tasks.push(task);
            if engine.runs_alone() || tasks.len() == width {
                break;
            }
        }
        tasks
    }

    /// A run from the member at `rank`. A crossover takes another of the first `parents` as well.
    fn search_task(
        &mut self,
        entrant: usize,
        work: f64,
        rank: usize,
        parents: usize,
    ) -> Task<Q::Answer> {
        let member = |rank: usize| self.population.get(rank).clone();
        if self.entrants[entrant].engine.role() != Role::Crossover {
            return Task { entrant, work, start: member(rank), other: None };
        }
        let partner = (rank + self.random.random_range(1..parents)) % parents;
        Task {
            entrant,
            work,
            start: member(rank.min(partner)),
            other: Some(member(rank.max(partner))),
        }
    }

    /// The search whose `given` work, with `work` more, is furthest below its share.
    fn neediest(
        &self,
        work: f64,
        given: &[f64],
        parents: usize,
        may_run_alone: bool,
    ) -> Option<usize> {
        let crossovers = self.able(Role::Crossover, work).filter(|_| parents > 1);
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
        let fits = |&index: &usize| may_run_alone || !self.entrants[index].engine.runs_alone();
        searches.iter().copied().filter(fits).min_by(|a, b| need(b).total_cmp(&need(a)))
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

    /// The constructions, by the cost of the best answer that each has built.
    fn ranked_constructions(&self) -> Vec<usize> {
        let builds =
            |&at: &usize| matches!(self.entrants[at].engine.role(), Role::Construction { .. });
        let cost = |&at: &usize| self.entrants[at].trace.best.unwrap_or(f64::INFINITY);
        let mut ranked = Vec::from_iter((0..self.entrants.len()).filter(builds));
        ranked.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        ranked
    }
}

/// The share of the cost `before` that is saved `after`, if any is.
fn relative_gain(before: f64, after: f64) -> f64 {
    if after < before { 1.0 - after / before } else { 0.0 }
}
