//! The steps of a round that improve the answers in the population.

use rand::RngExt;

use super::{Entrant, Race, Task, relative_gain};
use crate::{Budget, Question, Role};

/// The share of a round for the pilot of each local search.
const SEARCH_PILOT: f64 = 0.04;

/// So many sweeps make one batch of searches, and the number of batches grows as the square root.
const SWEEPS_OF_ONE_BATCH: f64 = 70.0;

/// After a batch that gains nothing, this share of the next one builds fresh starts for it.
const RESTART_SHARE: f64 = 0.3;

/// The share of the searches' work that is split evenly, as a gain may show only in a long run.
const EXPLORATION: f64 = 0.2;

/// The share of the work left that is kept for the descent at the end of a round.
const LAST_DESCENT: f64 = 0.1;

impl<Q: Question> Race<'_, Q> {
    /// Gives the relative gain of the best pilot, unless the round is too short for any.
    pub(super) fn pilot_searches(&mut self, budget: Budget) -> Option<f64> {
        let (work, before) = (SEARCH_PILOT * self.round_work, self.population.best_cost());
        let pilots = self.able(Role::LocalSearch, work).map(|entrant| self.task(entrant, work));
        let pilots = Some(Vec::from_iter(pilots)).filter(|pilots| !pilots.is_empty())?;
        self.run(pilots, budget);
        Some(relative_gain(before, self.population.best_cost()))
    }

    /// Spends the work that is left in batches, but for what the last descent needs.
    pub(super) fn search(&mut self, pilot_gain: f64, budget: Budget) {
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
}
