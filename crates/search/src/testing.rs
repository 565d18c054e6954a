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
    reports: Mutex<Vec<f64>>,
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
        self.reports.lock().expect("no report panics").clone()
    }
}

impl Monitor for TestMonitor {
    fn progress(&self, fraction: f64) {
        self.reports.lock().expect("no report panics").push(fraction);
    }

    fn is_stopped(&self) -> bool {
        self.polls.fetch_add(1, Relaxed) >= self.patience
    }

    fn now(&self) -> Instant {
        self.epoch + Self::TICK * self.ticks.fetch_add(1, Relaxed)
    }
}
