//! What surrounds every command: the thread pool, Ctrl-C and the progress bar.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{LazyLock, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use plexcut::Control;

use crate::{Exit, console};

static CONTROL: LazyLock<Control> = LazyLock::new(Control::default);

/// Whether any work listens to the control. Until then, Ctrl-C has nothing to save.
static LISTENING: AtomicBool = AtomicBool::new(false);

/// The bar on the screen, which must make way for a note.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Runs `command` on a pool of `threads`, with Ctrl-C handled.
pub(crate) fn start(
    threads: Option<u16>,
    command: impl FnOnce() -> Result<Exit> + Send,
) -> Result<Exit> {
    // Where the host program has the handler already, Ctrl-C does what that program chose.
    let _ = ctrlc::set_handler(interrupt);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).build();
    pool.context("cannot start the threads; ask for fewer with --threads")?.install(command)
}

/// Runs `write` with the bar off the screen.
pub(crate) fn without_bar(write: impl FnOnce()) {
    match BAR.lock().ok().and_then(|bar| bar.clone()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

fn interrupt() {
    let is_listening = LISTENING.load(Relaxed);
    if !is_listening {
        console::error("interrupted before there was a result");
    }
    if !is_listening || CONTROL.is_stopped() {
        without_bar(|| std::process::exit(Exit::Interrupted as i32));
    }
    CONTROL.stop();
    console::note("stopping; press Ctrl-C again to quit at once");
}

/// The control that Ctrl-C stops. From the first call on, Ctrl-C waits for the command to end itself.
pub(crate) fn control() -> Control {
    LISTENING.store(true, Relaxed);
    CONTROL.clone()
}

/// Runs `work`, which should use [`control`], under a progress bar if standard error is a terminal.
pub(crate) fn watch<T>(label: &str, work: impl FnOnce() -> T) -> T {
    let _ticker = Ticker::start("{msg} {wide_bar} {percent:>3}% {elapsed}", label);
    work()
}

/// As [`watch`], for work that does not report how far it has come.
pub(crate) fn wait<T>(label: &str, work: impl FnOnce() -> T) -> T {
    let _ticker = Ticker::start("{msg} {elapsed}", label);
    work()
}

/// A progress bar, which a thread keeps up to date until this is dropped.
struct Ticker(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Ticker {
    fn start(template: &str, label: &str) -> Self {
        const STEPS: u64 = 1000;
        const TICK: Duration = Duration::from_millis(200);

        let style = ProgressStyle::with_template(template);
        let bar = ProgressBar::new(STEPS)
            .with_style(style.expect("a sound template"))
            .with_message(label.to_owned());
        if bar.is_hidden() {
            return Self(None);
        }
        if let Ok(mut shown) = BAR.lock() {
            *shown = Some(bar.clone());
        }
        let (working, finished) = mpsc::channel();
        let thread = std::thread::spawn(move || {
            // Nothing is drawn before the first tick, so quick work shows no bar.
            while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((CONTROL.progress() * STEPS as f64) as u64);
            }
            bar.finish_and_clear();
        });
        Self(Some((working, thread)))
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        if let Some((working, thread)) = self.0.take() {
            drop(working);
            // The bar must be gone before the result is printed.
            let _ = thread.join();
        }
    }
}
