//! What can go wrong.

use std::io;
use std::path::{Path, PathBuf};

use crate::Scale;

/// Why a figure was not made. Each message names the cure where there is one.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error(transparent)]
    Library(#[from] plexcut::Error),

    #[error(transparent)]
    Output(#[from] plexcut_formats::Error),

    #[error("cannot {action} {}: {cause}", path.display())]
    File { action: &'static str, path: PathBuf, cause: io::Error },

    #[error("{figure} has no {scale} form; its scales are {available}")]
    NoSuchForm { figure: &'static str, scale: Scale, available: String },

    #[error("{figure} is made from real networks, which have one size; leave out --size")]
    FixedSize { figure: &'static str },

    #[error(
        "{what} needs data that is missing or differs from the catalogue; run `plexcut datasets \
         fetch {names}`, or set PLEXCUT_DATA to a folder that holds it{}",
        committed.as_ref().map(|path| format!(". plexcut's repository has it ready, as {path}")).unwrap_or_default()
    )]
    MissingData { what: &'static str, names: String, committed: Option<String> },

    #[error("there is no data set `{name}`; the catalogue holds {known}")]
    UnknownDataSet { name: String, known: String },

    #[error("cannot understand {what}: {reason}")]
    Malformed { what: String, reason: String },

    #[error("stopped; the finished runs are stored, and the same command goes on from them")]
    Stopped,
}

impl Error {
    /// Adds the action and the path to an error of the file system.
    pub(crate) fn file(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { action, path: path.to_owned(), cause }
    }
}
