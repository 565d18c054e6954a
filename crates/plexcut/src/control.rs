//! Watching and stopping a run from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use plexcut_search::{Budget, Monitor};

use crate::{Effort, Options};

/// A handle on a run. Clones share their state: put one in [`Options`](crate::Options), and use
/// another from any thread or signal handler.
///
/// ```
/// let options = plexcut::Options::default();
/// let control = options.control.clone();
/// std::thread::spawn(move || control.stop()).join().unwrap();
/// assert!(options.control.is_stopped());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<State>);

#[derive(Debug, Default)]
struct State {
    stopped: AtomicBool,
    /// The bits of the furthest progress. Floats that are not negative order as their bits do.
    progress: AtomicU64,
}

impl Control {
    /// Asks the run, and every later one with this control, to return as soon as it can. A run then
    /// gives its best checked answer, marked as interrupted, or fails with
    /// [`ErrorKind::Stopped`](crate::ErrorKind::Stopped).
    pub fn stop(&self) {
        self.0.stopped.store(true, Relaxed);
    }

    /// Whether [`Self::stop`] has been called.
    pub fn is_stopped(&self) -> bool {
        self.0.stopped.load(Relaxed)
    }

    /// How far the latest run has come, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.0.progress.load(Relaxed)).min(1.0)
    }

    /// The budget of a run that starts now, and has no effort to choose.
    pub(crate) fn budget(&self, time_limit: Option<std::time::Duration>) -> Budget<'_> {
        self.0.progress.store(0, Relaxed);
        let budget = Budget::default().watched_by(&*self.0);
        time_limit.map_or(budget, |limit| budget.with_time_limit(limit))
    }
}

impl Monitor for State {
    fn progress(&self, fraction: f64) {
        self.progress.fetch_max(fraction.abs().to_bits(), Relaxed);
    }

    fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }
}

/// The budget of a whole run that starts now.
pub(crate) fn start(options: &Options) -> Budget<'_> {
    options.control.0.progress.store(0, Relaxed);
    watched_by(options, &*options.control.0)
}

/// As [`start`], with another clock and stop than those of the options' control.
pub(crate) fn watched_by<'a>(options: &Options, monitor: &'a dyn Monitor) -> Budget<'a> {
    let budget = Budget::new(match options.effort {
        Effort::Fast => plexcut_search::Effort::Fast,
        Effort::Default => plexcut_search::Effort::Default,
        Effort::Strong => plexcut_search::Effort::Strong,
    });
    let budget = budget.watched_by(monitor);
    options.time_share.or(options.time_limit).map_or(budget, |limit| budget.with_time_limit(limit))
}

/// Owns up to the overrun of a whole run's `budget`, unless that is well within the promised
/// margin, which is one second or 10% of the limit, whichever is more.
pub(crate) fn overrun_note(options: &Options, budget: Budget) -> Option<String> {
    let (margin, overrun) =
        (Duration::from_secs(1).max(options.time_limit? / 10), budget.overrun());
    (overrun > margin / 2 && !budget.is_stopped()).then(|| {
        format!(
            "the run passed the time limit by {:.1} s, to get a first valid answer and check it",
            overrun.as_secs_f64()
        )
    })
}
