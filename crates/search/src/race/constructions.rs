//! The steps of a round that build answers from nothing.

use plexcut_graph::math::cbrt;

use super::{Entrant, Race, Task, relative_gain};
use crate::{Budget, Question, Role};

/// The share of a round for the pilots of all the constructions.
const CONSTRUCTION_PILOTS: f64 = 0.15;

/// No pilot takes more than this share of a round, but for an engine's shortest run in the first round.
const LONGEST_PILOT: f64 = 0.06;

/// A construction runs again only with this many times the work of its longest run.
const LEAST_GROWTH: f64 = 2.0;

/// A construction is left out of a round if its shortest run would leave less than this share.
const KEPT_FOR_SEARCH: f64 = 0.2;

/// The share of a round for the descents that follow constructions.
const DESCENTS: f64 = 0.15;

/// The relative gain that is expected of a long construction over a short one. Local searches that
/// gain as much in their pilots halve the share of the constructions.
const CONSTRUCTION_GAIN: f64 = 0.02;

/// The least and the most of the work left that goes to long constructions.
const CONSTRUCTION_SHARES: (f64, f64) = (0.2, 0.65);

/// Long constructions are shared among the engines that would come within this factor of the best one, if
/// they gained as much again as in their last run.
const CONSTRUCTION_MARGIN: f64 = 1.02;

/// Work that those leave goes to the engines within this factor.
const SECOND_CHANCE_MARGIN: f64 = 1.5;

/// No construction is expected to gain more than this share in its next run.
const MOST_EXTRAPOLATED_GAIN: f64 = 0.3;

/// The most engines that share the long constructions.
const MOST_LEADERS: usize = 3;

/// So many sweeps make one long construction. The number of runs grows as the cube root of the sweeps, so
/// that runs get longer as well as more.
const SWEEPS_OF_ONE_CONSTRUCTION: f64 = 200.0;

/// Fresh starts come from the constructions that are within this factor of the best one.
const RESTART_MARGIN: f64 = 1.2;

impl<Q: Question> Race<'_, Q> {
    /// Gives the relative gain of the leading construction over its earlier runs, or a guess at it.
    pub(super) fn pilot_constructions(&mut self, budget: Budget) -> f64 {
        let ranked = self.ranked_constructions();
        let is_first_round = self.trace().next().is_none();
        // The weights are harmonic in the rank, and equal before there is one.
        let weight = |rank: usize| match self.entrants[ranked[rank]].trace.runs {
            0 => 1.0,
            _ => 1.0 / (rank + 1) as f64,
        };
        let unit =
            CONSTRUCTION_PILOTS * self.round_work / (0..ranked.len()).map(weight).sum::<f64>();
        let longest = LONGEST_PILOT * self.round_work;
        let pilots = ranked.iter().enumerate().filter_map(|(rank, &index)| {
            let entrant = &self.entrants[index];
            let work = (unit * weight(rank)).min(longest).max(entrant.least_work);
            let is_short = is_first_round || work <= longest;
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

    /// Gives long runs to the leading constructions. `search_gain` is that of the pilots of the searches.
    pub(super) fn construct(&mut self, search_gain: f64, budget: Budget) {
        let (least, most) = CONSTRUCTION_SHARES;
        let work = self.work_left * least.max(most / (1.0 + search_gain / CONSTRUCTION_GAIN));
        let (leaders, left_before) = (self.leaders(work, CONSTRUCTION_MARGIN), self.work_left);
        self.share_among(&leaders, work, budget);
        // Leaders that end early have shown all that they can do, so those behind them get their chance.
        let unused = work - (left_before - self.work_left);
        if !leaders.is_empty() && unused > work / 2.0 {
            let mut others = self.leaders(unused, SECOND_CHANCE_MARGIN);
            others.retain(|other| !leaders.contains(other));
            self.share_among(&others, unused, budget);
        }
    }

    fn share_among(&mut self, entrants: &[usize], work: f64, budget: Budget) {
        let count = cbrt(work / self.question.sweep_work() / SWEEPS_OF_ONE_CONSTRUCTION);
        let count = (count.round() as usize).max(entrants.len());
        let runs = entrants.iter().cycle().take(count).map(|&index| (index, work / count as f64));
        self.run_constructions(runs.collect(), budget);
    }

    /// New answers from the leading constructions.
    pub(super) fn restart(&mut self, work: f64, budget: Budget) -> Vec<Q::Answer> {
        let leaders = self.leaders(work / MOST_LEADERS as f64, RESTART_MARGIN);
        let runs = leaders.iter().map(|&index| (index, work / leaders.len() as f64));
        self.run_constructions(runs.collect(), budget)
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
