//! One depth-first search, on every thread.
//!
//! Each round takes the newest open branches and gives each a slice of work. What a slice leaves
//! unexplored comes back as open branches. Rounds are cut by work alone, and better sets are shared
//! only between them, so the bound is the same on any number of threads.

use plexcut_search::Stopped;
use rand::RngExt;

use super::{BranchAndCut, ROUNDING_PAUSE};
use crate::decisions::{Decisions, Status};
use crate::relaxation::Relaxation;
use crate::separation::Separator;
use crate::work::Work;

/// The most branches in a round: a few for each thread of a large machine.
const WIDEST: usize = 64;

/// The open branches to make room for, for each one in a round.
const OPEN_PER_BRANCH: usize = 100;

/// Slices grow by this factor from nothing, so that a search soon has a branch for every thread.
const SLICE_GROWTH: u64 = 16;

/// About 50 ms, beside which taking up a branch costs little.
const LONGEST_SLICE: u64 = 20_000_000;

/// A part of the search that nobody is at work on.
pub(super) struct Branch {
    statuses: Vec<Status>,
    success_rates: Vec<f32>,
    relaxation: Relaxation,
}

impl BranchAndCut<'_> {
    /// Leaves the present branch for a later round.
    pub(super) fn set_aside(&mut self, relaxation: Relaxation) {
        let statuses = self.decisions.statuses().to_vec();
        let success_rates = self.separator.success_rates.clone();
        self.open.push(Branch { statuses, success_rates, relaxation });
    }

    /// Whether there are more open branches than the search may hold.
    pub(super) fn is_out_of_memory(&self) -> bool {
        self.open.len() > self.most_open
    }

    /// Finds every set below the target, or at least the cheapest.
    pub(super) fn search(&mut self, relaxation: Relaxation) -> Result<(), Stopped> {
        let width = (self.most_open / OPEN_PER_BRANCH).clamp(1, WIDEST);
        self.set_aside(relaxation);
        let mut slice = 1;
        while !self.open.is_empty() && !self.is_closed() {
            self.check_budget()?;
            if self.is_out_of_memory() {
                return Err(Stopped);
            }
            let branches = self.open.split_off(self.open.len().saturating_sub(width));
            self.round(&branches, slice)?;
            slice = (slice * SLICE_GROWTH).min(LONGEST_SLICE);
        }
        Ok(())
    }

    fn round(&mut self, branches: &[Branch], slice: u64) -> Result<(), Stopped> {
        let Self { problem, whole_costs, upper, lower, target, most_open, .. } = *self;
        let (budget, rounding_pause) =
            (self.work.budget.quiet(), ROUNDING_PAUSE * self.allowance());
        let left = (budget.work() - self.work.done() as f64).max(0.0) / branches.len() as f64;
        let work_each = if budget.has_deadline() { budget.work() } else { left };
        // Near the end of the budget, a slice must still have the work to finish its last bound.
        let slice = slice.min(1 + work_each as u64 / 2);
        let outcomes = budget.with_streams(branches.len(), &mut self.random, |index, _, random| {
            let Branch { statuses, success_rates, relaxation } = &branches[index];
            let work = Work::new(budget.with_work(work_each));
            let mut separator = Separator::new(problem.graph, problem.cap);
            separator.success_rates.clone_from(success_rates);
            let decisions = Decisions::restored(problem, statuses, &work);
            let mut part = BranchAndCut {
                problem,
                work: &work,
                decisions,
                separator,
                whole_costs,
                set: Vec::new(),
                upper,
                lower,
                target,
                rounding_at: random.random_range(0..=rounding_pause),
                random: random.clone(),
                slice_end: work.done() + slice,
                open: Vec::new(),
                most_open,
            };
            let explored = part.explore(relaxation.clone(), &[], 0);
            (explored, (part.upper < upper).then_some(part.set), part.open, work.done())
        });
        let mut all_explored = Ok(());
        for (explored, better, open, work) in outcomes {
            all_explored = all_explored.and(explored);
            better.into_iter().for_each(|set| self.offer(set));
            // The deepest was set aside first, and is to be taken up first.
            self.open.extend(open.into_iter().rev());
            self.work.add(work as usize);
        }
        all_explored
    }
}
