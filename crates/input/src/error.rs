//! The one error type: where, what, and the cure.

use std::{fmt, io};

use crate::escape;

/// The result of reading or writing a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What is wrong and its cure, before the reader adds the file and the line.
pub type Refusal = String;

/// A failure to read or write. It prints as `FILE: line N: what is wrong; the cure`, perhaps with
/// further lines, and free of control codes.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// A file or an option is wrong, ambiguous or past a limit.
    Input,
    /// A file does not exist.
    NotFound,
    /// The system refused to read or write.
    Io,
    /// The reader of a pipe has gone.
    BrokenPipe,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// A fault in a file or an option.
    pub fn input(message: impl AsRef<str>) -> Self {
        Self { kind: ErrorKind::Input, message: escape::terminal(message.as_ref()).into() }
    }

    /// The same error with `lines` below it.
    pub fn with_lines(mut self, lines: impl IntoIterator<Item = String>) -> Self {
        self.message.extend(lines.into_iter().map(|line| format!("\n{}", escape::terminal(&line))));
        self
    }

    /// What the system said of the file at `place`.
    pub fn io(place: impl fmt::Display, error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::NotFound => ErrorKind::NotFound,
            io::ErrorKind::BrokenPipe => ErrorKind::BrokenPipe,
            io::ErrorKind::InvalidData => ErrorKind::Input,
            _ => ErrorKind::Io,
        };
        Self { kind, ..Self::input(format!("{place}: {error}")) }
    }
}
