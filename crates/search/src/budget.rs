//! What a stage of a search may spend, and how it learns that it must end.
//!
//! Without a deadline a stage ends when it has done its *work*, which each engine counts in about
//! one unit an edge end read. Nothing then depends on the clock or on the number of threads, so one
//! seed gives one answer. With a deadline the work only shapes the plan, and the clock ends the stage.
//!
//! A budget is a small value, and a search hands parts of it down:
//!
//! ```
//! use plexcut_search::Budget;
//!
//! let mut budget = Budget::default().with_work(1000.0);
//! let pilot = budget.take(0.1);
//! assert_eq!(pilot.used(50), 0.5);
//! let steps = budget.side_by_side(3, |_, chain| (0..).find(|&step| chain.used(step) >= 1.0));
//! assert_eq!(steps, [Some(900); 3]);
//! ```

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use plexcut_graph::{Random, stream};
use rand::Rng;
use rayon::prelude::*;

use crate::{Effort, Monitor, Preset, Stopped, monitor::Unwatched};

/// The work, the time and the span of the progress bar that one stage has, and the user's stop.
#[derive(Clone, Copy)]
pub struct Budget<'a> {
    monitor: &'a dyn Monitor,
    effort: Effort,
    work: f64,
    /// Under a deadline, the stage still ends once it has done this many times its work.
    work_ceiling: f64,
    /// When the stage began and when it is due, if there is a deadline.
    period: Option<(Instant, Instant)>,
    /// The span of the whole run's progress that this stage fills, if it reports any.
    span: Option<(f64, f64)>,
    /// How many stages share the threads with this one, itself included.
    crowd: usize,
    /// Set once a deadline has ended this stage or a part of it, if somebody wants to know.
    timed_out: Option<&'a AtomicBool>,
}

impl Default for Budget<'_> {
    fn default() -> Self {
        Self::new(Effort::Default)
    }
}

/// Making a budget.
impl<'a> Budget<'a> {
    /// A whole run that nobody watches, with no deadline. Its work has no limit until an engine
    /// sets one from the [`Preset`] of `effort`.
    pub fn new(effort: Effort) -> Self {
        Self {
            monitor: &Unwatched,
            effort,
            work: f64::MAX,
            work_ceiling: f64::INFINITY,
            period: None,
            span: Some((0.0, 1.0)),
            crowd: 1,
            timed_out: None,
        }
    }

    /// The same, reporting to `monitor`. Give it before a time limit, which reads its clock.
    pub fn watched_by(self, monitor: &'a dyn Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The same, due after `limit` from now. A limit too far off for the clock is no limit.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        let now = self.now();
        Self { period: now.checked_add(limit).map(|deadline| (now, deadline)), ..self }
    }

    /// The same, due when `other` is.
    pub fn with_deadline_of(self, other: Self) -> Self {
        Self { period: other.period, ..self }.rest()
    }

    /// The same with no deadline, for a stage that must finish unless the user stops it.
    pub fn without_deadline(self) -> Self {
        Self { period: None, ..self }
    }

    /// The same, due later by `time`, even if it is overdue.
    pub fn extended(self, time: Duration) -> Self {
        let later = |(start, deadline): (_, Instant)| Some((start, deadline.checked_add(time)?));
        Self { period: self.period.and_then(later), ..self }
    }

    /// The same at another effort, for an engine that sets its own work.
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// The same, with `work` to do.
    pub fn with_work(self, work: f64) -> Self {
        Self { work, ..self }
    }

    /// The same, but a stage ends before its deadline once it has done `factor` times its work.
    /// That spares the wait where more work has long stopped paying.
    pub fn with_work_ceiling(self, factor: f64) -> Self {
        Self { work_ceiling: factor, ..self }
    }

    /// The same, reporting no progress.
    pub fn quiet(self) -> Self {
        Self { span: None, ..self }
    }
}

/// Sharing a budget out. Each part's time starts to run when the part is made.
impl Budget<'_> {
    /// Splits off `share` of the work, time and progress that are left, for the next stage. Time
    /// that the stage leaves unused goes to those after it; work does not.
    pub fn take(&mut self, share: f64) -> Self {
        let stage = Self { work: self.work * share, ..self.within_time(share) };
        self.work -= stage.work;
        let stage = stage.reporting(0.0..share);
        self.span = self.reporting(share..1.0).span;
        stage
    }

    /// As [`Self::take`], for the share that is so much `work`.
    pub fn take_work(&mut self, work: f64) -> Self {
        // An empty budget gives NaN, which `min` turns into 1.
        self.take((work / self.work).min(1.0)).with_work(work)
    }

    /// All that is left, for the last stage.
    pub fn rest(self) -> Self {
        self.within_time(1.0)
    }

    /// The same work, in `share` of the time that is left.
    pub fn within_time(self, share: f64) -> Self {
        self.shortened(|left| left.mul_f64(share.clamp(0.0, 1.0)))
    }

    /// The same, due sooner by `time`, which is kept for what must follow.
    pub fn sparing(self, time: Duration) -> Self {
        self.shortened(|left| left.saturating_sub(time))
    }

    /// The same work and time, reporting its progress as this `span` of ours.
    pub fn reporting(self, span: Range<f64>) -> Self {
        let at = |fraction| self.whole_progress(fraction);
        Self { span: at(span.start).zip(at(span.end)), ..self }
    }

    /// Runs `count` jobs on as many threads as there are, and gives their results in order. Each
    /// gets all the work, and an even share of the time that its thread has left.
    ///
    /// Each thread takes the next job from a counter. With one rayon task a job, a thread that waits
    /// inside one job would start others, and hold all of them in memory past their deadlines.
    pub fn side_by_side<T: Send>(
        self,
        count: usize,
        job: impl Fn(usize, Self) -> T + Sync,
    ) -> Vec<T> {
        let next = AtomicUsize::new(0);
        let work = |_| {
            let turns = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let turns = turns.take_while(|&index| index < count);
            Vec::from_iter(turns.map(|index| (index, job(index, self.turn(index, count)))))
        };
        let workers = (0..rayon::current_num_threads().min(count)).into_par_iter();
        let mut results: Vec<_> = workers.with_max_len(1).flat_map_iter(work).collect();
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// As [`Self::side_by_side`], where each job draws from a stream of its own.
    pub fn with_streams<T: Send>(
        self,
        count: usize,
        random: &mut Random,
        job: impl Fn(usize, Self, &mut Random) -> T + Sync,
    ) -> Vec<T> {
        let seed = random.next_u64();
        self.side_by_side(count, |index, part| job(index, part, &mut stream(seed, index as u64)))
    }

    /// Runs a job for each of `shares`, which sum to at most 1, with that share of the work. Without a
    /// deadline they run side by side. With one they take turns, so that time which a job leaves goes to
    /// the next.
    pub fn by_weight(mut self, shares: &[f64], job: impl Fn(usize, Self) + Sync) {
        let work = self.work;
        if !self.has_deadline() {
            self.side_by_side(shares.len(), |at, part| job(at, part.with_work(work * shares[at])));
            return;
        }
        let mut left: f64 = shares.iter().sum();
        for (at, &share) in shares.iter().enumerate() {
            job(at, self.take(share / left.max(share)).with_work(work * share));
            left -= share;
        }
    }

    /// The part of job `index` of `count`. Jobs run in waves, whose first reports for all.
    fn turn(self, index: usize, count: usize) -> Self {
        let width = self.threads().min(count);
        let (wave, waves) = ((index / width) as f64, count.div_ceil(width) as f64);
        let part = self.within_time(1.0 / (count - index).div_ceil(width) as f64);
        let part = Self { crowd: self.crowd * width, ..part };
        match index % width {
            0 => part.reporting(wave / waves..(wave + 1.0) / waves),
            _ => part.quiet(),
        }
    }

    fn shortened(self, shorten: impl FnOnce(Duration) -> Duration) -> Self {
        let period = self.period.map(|(_, deadline)| {
            let now = self.now();
            let left = deadline.saturating_duration_since(now);
            (now, now + shorten(left).min(left))
        });
        Self { period, ..self }
    }
}

/// Spending a budget.
impl Budget<'_> {
    /// The share of the budget that is gone after `work` in all, which it also reports. It drives
    /// cooling schedules, and at 1 the stage must end.
    pub fn used(&self, work: u64) -> f64 {
        let used = self.share_used(work);
        self.report(used);
        used
    }

    /// Whether the stage must end after `work` in all.
    pub fn is_spent(&self, work: u64) -> bool {
        self.share_used(work) >= 1.0
    }

    /// The share of the time that is gone: 0 without a deadline, and 1 once the run is cut short.
    pub fn time_used(&self) -> f64 {
        if self.is_stopped() {
            return 1.0;
        }
        self.period.map_or(0.0, |(start, deadline)| match self.now() {
            now if now >= deadline => {
                self.record_timeout();
                1.0
            }
            now => (now - start).div_duration_f64(deadline - start),
        })
    }

    /// Reports that the stage is `fraction` done, from 0 to 1.
    pub fn report(&self, fraction: f64) {
        if let Some(whole) = self.whole_progress(fraction.clamp(0.0, 1.0)) {
            self.monitor.progress(whole);
        }
    }

    /// Whether the user has stopped the run.
    pub fn is_stopped(&self) -> bool {
        self.monitor.is_stopped()
    }

    /// Whether there is a deadline and it has passed.
    pub fn is_overdue(&self) -> bool {
        let is_overdue = self.time_left() == Some(Duration::ZERO);
        if is_overdue {
            self.record_timeout();
        }
        is_overdue
    }

    /// By how much the deadline has passed.
    pub fn overrun(&self) -> Duration {
        self.period.map_or(Duration::ZERO, |(_, due)| self.now().saturating_duration_since(due))
    }

    /// Calls `job`, and tells whether a deadline ended any of its stages.
    pub fn times_out<T>(self, job: impl FnOnce(Budget) -> T) -> (T, bool) {
        let timed_out = AtomicBool::new(false);
        let result = job(Budget { timed_out: Some(&timed_out), ..self });
        (result, timed_out.into_inner())
    }

    /// Tells [`Self::times_out`] that work is left undone for lack of time. A stage that sees its
    /// deadline pass does so by itself; this is for a plan that leaves a stage out beforehand.
    pub fn record_timeout(&self) {
        if let Some(timed_out) = self.timed_out {
            timed_out.store(true, Relaxed);
        }
    }

    /// Whether the user has stopped the run, or the deadline has passed.
    pub fn is_cut_short(&self) -> bool {
        self.is_stopped() || self.is_overdue()
    }

    /// [`Self::is_cut_short`] as an error, for a stage that has no answer until it ends.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.is_cut_short() { Err(Stopped) } else { Ok(()) }
    }

    fn share_used(&self, work: u64) -> f64 {
        let ceiling = if self.has_deadline() { self.work_ceiling } else { 1.0 };
        // An empty budget gives NaN, which `min` turns into 1.
        (work as f64 / self.work / ceiling).min(1.0).max(self.time_used())
    }

    fn whole_progress(&self, fraction: f64) -> Option<f64> {
        self.span.map(|(start, end)| start + fraction * (end - start))
    }
}

/// Planning with a budget.
impl Budget<'_> {
    /// The effort that the user asked for.
    pub fn effort(&self) -> Effort {
        self.effort
    }

    /// What that effort stands for.
    pub fn preset(&self) -> &'static Preset {
        self.effort.preset()
    }

    /// The work that has not been split off.
    pub fn work(&self) -> f64 {
        self.work
    }

    pub(crate) fn work_ceiling(&self) -> f64 {
        self.work_ceiling
    }

    /// Whether the clock ends this stage.
    pub fn has_deadline(&self) -> bool {
        self.period.is_some()
    }

    /// The time up to the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.period.map(|(_, deadline)| deadline.saturating_duration_since(self.now()))
    }

    /// The threads that this stage can count on. Only a plan for a deadline may depend on it.
    pub fn threads(&self) -> usize {
        (rayon::current_num_threads() / self.crowd).max(1)
    }

    /// How many chains a search that cannot be split should run side by side. Against the clock every
    /// thread can have one. Otherwise the answer must not depend on the threads.
    pub fn chains(&self) -> usize {
        self.preset().chains.max(if self.has_deadline() { self.threads() } else { 0 })
    }

    /// Calls `job`, and tells how long it took.
    pub fn timed<T>(&self, job: impl FnOnce() -> T) -> (T, Duration) {
        let start = self.now();
        let result = job();
        (result, self.now() - start)
    }

    fn now(&self) -> Instant {
        self.monitor.now()
    }
}
