//! Running work without the GIL, where Ctrl-C can still reach it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use plexcut::{Control, Error, ErrorKind};
use pyo3::exceptions::{
    PyFileNotFoundError, PyOSError, PyRuntimeError, PyTimeoutError, PyValueError,
};
use pyo3::prelude::*;

/// How often the waiting thread looks for signals and reports progress.
const TICK: Duration = Duration::from_millis(50);

/// The ordinary Python exception for `error`.
pub(crate) fn exception(error: impl Into<anyhow::Error>) -> PyErr {
    let error = error.into();
    let message = format!("{error:#}");
    let is_io = |cause: &(dyn std::error::Error + 'static)| {
        let of_file = cause.downcast_ref::<plexcut_formats::Error>();
        cause.is::<std::io::Error>()
            || of_file.is_some_and(|it| it.kind() != plexcut_formats::ErrorKind::Input)
    };
    let otherwise = if error.chain().any(is_io) { ErrorKind::Io } else { ErrorKind::Input };
    match error.downcast_ref().map_or(otherwise, Error::kind) {
        ErrorKind::Input | ErrorKind::Infeasible => PyValueError::new_err(message),
        ErrorKind::NotFound => PyFileNotFoundError::new_err(message),
        ErrorKind::Io | ErrorKind::BrokenPipe => PyOSError::new_err(message),
        // A stop from Python raises its own exception, so only the time limit gets here.
        ErrorKind::Stopped => PyTimeoutError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// Runs `work` on every core, with no progress to report.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> plexcut::Result<T> + Send + 'static,
) -> PyResult<T> {
    watch(py, None, None, |_, _| Ok(work()?))
}

type Request = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// A way for work to have Python code run by the thread that waits for it, where Ctrl-C arrives.
pub(crate) struct Interpreter(mpsc::Sender<Request>);

impl Interpreter {
    /// The answer of `question`. If it raises, that exception ends the call, and the work gets an error.
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> anyhow::Result<T> {
        let (reply, answer) = mpsc::channel();
        // A request that cannot be sent is dropped, and then no answer comes.
        let _ = self.0.send(Box::new(move |py| question(py).map(|found| drop(reply.send(found)))));
        Ok(answer.recv()?)
    }
}

/// Runs `work` on `threads` threads while this one waits and tells `listener` the progress.
///
/// If a signal handler or the listener raises, the work is told to stop and the exception goes up at
/// once. The work owns all that it uses, so nobody need wait for it.
///
/// Each call has a pool of its own. The global one would hang in a forked child, which inherits it
/// without its threads.
pub(crate) fn watch<T: Send + 'static>(
    py: Python,
    threads: Option<usize>,
    listener: Option<&Bound<PyAny>>,
    work: impl FnOnce(Control, Interpreter) -> anyhow::Result<T> + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    let pool =
        pool.map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
    let control = Control::default();
    let handle = control.clone();
    // The channel closes when the work ends, even in a panic.
    let (working, mut requests) = mpsc::channel::<Request>();
    let thread = std::thread::Builder::new().spawn(move || {
        let interpreter = Interpreter(working.clone());
        pool.install(|| work(handle, interpreter))
    })?;
    loop {
        let requests = &mut requests;
        let report =
            || listener.map_or(Ok(()), |listener| listener.call1((control.progress(),)).map(drop));
        let served = match py.detach(move || requests.recv_timeout(TICK)) {
            Ok(request) => request(py),
            Err(RecvTimeoutError::Timeout) => py.check_signals().and_then(|()| report()),
            Err(RecvTimeoutError::Disconnected) => break,
        };
        served.inspect_err(|_| control.stop())?;
    }
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(exception)
}
