//! What a run knows of the world outside it.

use std::time::Instant;

/// Hears of a run's progress, can stop it, and tells it the time. Engines reach it only through
/// their [`Budget`](crate::Budget), many times a second and from any thread.
pub trait Monitor: Sync {
    /// The run is `fraction` done, from 0 to 1. Jobs that run side by side may report out of order.
    fn progress(&self, _fraction: f64) {}

    /// Whether the user has asked the run to return as soon as it can.
    fn is_stopped(&self) -> bool {
        false
    }

    /// The time. Tests put a clock of their own here.
    fn now(&self) -> Instant {
        Instant::now()
    }
}

/// The monitor of a run that nobody watches.
pub(crate) struct Unwatched;

impl Monitor for Unwatched {}

/// A stop or a deadline ended the run before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("stopped before there was an answer")]
pub struct Stopped;
