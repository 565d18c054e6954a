//! A monitor for tests, so that stops and deadlines are tested without timing anything.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::Monitor;

/// Records what it hears. Its clock moves on by one [`Self::TICK`] each time that it is read.
pub struct TestMonitor {
    patience: usize,
    polls: AtomicUsize,
    epoch: Instant,
    ticks: AtomicU32,
    /// Each progress, and the polls before it.
    reports: Mutex<Vec<(f64, usize)>>,
}

impl Default for TestMonitor {
    fn default() -> Self {
        Self::stopping_after(usize::MAX)
    }
}

impl TestMonitor {
    /// The time between two readings of the clock.
    pub const TICK: Duration = Duration::from_millis(1);

    /// A monitor that stops the run once it has been asked `patience` times.
    pub fn stopping_after(patience: usize) -> Self {
        let (polls, ticks, reports) = Default::default();
        Self { patience, polls, epoch: Instant::now(), ticks, reports }
    }

    /// How often it has been asked whether to stop.
    pub fn polls(&self) -> usize {
        self.polls.load(Relaxed)
    }

    /// The time that has passed on its clock.
    pub fn elapsed(&self) -> Duration {
        Self::TICK * self.ticks.load(Relaxed)
    }

    /// The progress that it has heard, in order.
    pub fn reports(&self) -> Vec<f64> {
        self.reports.lock().expect("no report panics").iter().map(|report| report.0).collect()
    }

    /// The most progress between two polls of a run that has ended at the progress `end`. Where several polls lie
    /// between two reports, they share it evenly.
    pub fn most_progress_between_polls(&self, end: f64) -> f64 {
        let reports = self.reports.lock().expect("no report panics");
        let steps = [&[(0.0, 0)], &reports[..], &[(end, self.polls() + 1)]].concat();
        let per_poll = |pair: &[(f64, usize)]| {
            (pair[1].0 - pair[0].0) / pair[1].1.saturating_sub(pair[0].1).max(1) as f64
        };
        steps.windows(2).map(per_poll).fold(0.0, f64::max)
    }
}

impl Monitor for TestMonitor {
    fn progress(&self, fraction: f64) {
        self.reports.lock().expect("no report panics").push((fraction, self.polls()));
    }

    fn is_stopped(&self) -> bool {
        self.polls.fetch_add(1, Relaxed) >= self.patience
    }

    fn now(&self) -> Instant {
        self.epoch + Self::TICK * self.ticks.fetch_add(1, Relaxed)
    }
}
