//! The processor time and memory that runs take, where the system tells.

#[cfg(not(unix))]
pub(crate) use portable::{peak_memory_bytes, thread_seconds, thread_seconds as process_seconds};
#[cfg(unix)]
pub(crate) use unix::{peak_memory_bytes, process_seconds, thread_seconds};

#[cfg(unix)]
mod unix {
    use std::time::Duration;

    use nix::sys::resource::{UsageWho, getrusage};
    use nix::time::{ClockId, clock_gettime};

    /// The processor time of the calling thread, which other load on the machine hardly changes.
    pub(crate) fn thread_seconds() -> f64 {
        seconds(ClockId::CLOCK_THREAD_CPUTIME_ID)
    }

    /// The processor time of all threads.
    pub(crate) fn process_seconds() -> f64 {
        seconds(ClockId::CLOCK_PROCESS_CPUTIME_ID)
    }

    fn seconds(clock: ClockId) -> f64 {
        clock_gettime(clock).map_or(0.0, |time| Duration::from(time).as_secs_f64())
    }

    /// The most memory that this process has held so far.
    pub(crate) fn peak_memory_bytes() -> Option<u64> {
        let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
        Some(u64::try_from(getrusage(UsageWho::RUSAGE_SELF).ok()?.max_rss()).ok()? * unit)
    }
}

#[cfg(not(unix))]
mod portable {
    use std::sync::LazyLock;
    use std::time::Instant;

    /// The wall clock stands in for processor time.
    pub(crate) fn thread_seconds() -> f64 {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed().as_secs_f64()
    }

    pub(crate) fn peak_memory_bytes() -> Option<u64> {
        None
    }
}
