//! Writing files whole or not at all.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use tempfile::NamedTempFile;

use crate::{Error, Result};

/// A temporary file's name is this and six letters or digits.
const TEMPORARY_PREFIX: &str = ".plexcut-";
const TEMPORARY_DIGITS: usize = 6;

/// Writes what `fill` produces to `path`, or to standard output for `-`. The text goes to a
/// temporary file beside `path`, which is synced and then renamed, so after a failure or a kill
/// `path` is as it was.
pub fn write_whole(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Staged::write(path, fill)?.commit()
}

/// As [`write_whole`], for contents that are ready.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_whole(path, |out| out.write_all(bytes))
}

/// Creates `folder` if need be and proves that it takes a file, so that no work is done in vain.
pub fn prepare_folder(folder: &Path) -> Result<()> {
    let probe = || {
        fs::create_dir_all(folder)?;
        temporary_in(folder)?.write_all(b"\n")
    };
    probe().map_err(|error| Error::io(format!("cannot write in {}", folder.display()), &error))
}

/// Fails if `path` is one of `inputs`, under any spelling or link. Costs O(inputs).
pub fn refuse_input(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Ok(target) = path.canonicalize() else { return Ok(()) };
    let same = |input: &PathBuf| input.canonicalize().is_ok_and(|input| input == target);
    if target.is_file() && inputs.iter().any(same) {
        return Err(Error::input(format!(
            "{} is an input, and is never overwritten; choose another name or folder for the output",
            path.display()
        )));
    }
    Ok(())
}

type Fill<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// A file that is written but not yet in place, so that several can appear together.
pub(crate) struct Staged {
    path: PathBuf,
    /// `None` for a pipe or a device, which is written directly.
    temporary: Option<NamedTempFile>,
}

impl Staged {
    pub(crate) fn write(
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self> {
        Self::write_boxed(path, Box::new(fill))
    }

    /// Compiled once, where `write` is compiled for each caller.
    fn write_boxed(path: &Path, fill: Fill) -> Result<Self> {
        let buffered = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            fill(&mut out)?;
            out.flush()
        };
        let stage = || {
            if is_stream(path) {
                match path == Path::new("-") {
                    true => buffered(&mut io::stdout().lock())?,
                    false => buffered(&mut File::options().write(true).open(path)?)?,
                }
                return Ok(Self { path: path.into(), temporary: None });
            }
            // A link is written through, not replaced.
            let path = path.canonicalize().unwrap_or_else(|_| path.into());
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let mut temporary = temporary_in(folder.unwrap_or(Path::new(".")))?;
            if let Ok(old) = path.metadata() {
                temporary.as_file().set_permissions(old.permissions())?;
            }
            buffered(temporary.as_file_mut())?;
            temporary.as_file().sync_all()?;
            Ok(Self { path, temporary: Some(temporary) })
        };
        stage().map_err(|error| cannot_write(path, &error))
    }

    pub(crate) fn commit(self) -> Result<()> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary.persist(&self.path).map(drop).map_err(|e| cannot_write(&self.path, &e.error))
    }
}

/// Whether `path` is something that a rename must not replace.
pub(crate) fn is_stream(path: &Path) -> bool {
    path == Path::new("-") || path.metadata().is_ok_and(|found| !found.is_file())
}

/// A new temporary file, which is locked for as long as its process lives. The first in a folder
/// clears away those that killed processes have left there.
fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut swept = SWEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if swept.insert(folder.into()) {
        sweep(folder);
    }
    drop(swept);
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX).rand_bytes(TEMPORARY_DIGITS).make_in(folder, |path| {
        // Made as an ordinary file, so that it gets the user's usual permissions.
        let file = File::create_new(path)?;
        // Where there are no locks, nothing is swept either.
        let _ = file.lock();
        // Another process may have swept it before the lock. This error asks for another name.
        if path.exists() { Ok(file) } else { Err(io::ErrorKind::AlreadyExists.into()) }
    })
}

/// Deletes the temporary files in `folder` that no process holds.
fn sweep(folder: &Path) {
    let is_temporary = |entry: &fs::DirEntry| {
        let name = entry.file_name();
        let digits = name.to_str().and_then(|name| name.strip_prefix(TEMPORARY_PREFIX));
        digits.is_some_and(|digits| {
            digits.len() == TEMPORARY_DIGITS
                && digits.bytes().all(|byte| byte.is_ascii_alphanumeric())
        }) && entry.file_type().is_ok_and(|kind| kind.is_file())
    };
    for entry in fs::read_dir(folder).into_iter().flatten().flatten().filter(is_temporary) {
        if let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::io(format!("cannot write {}", path.display()), error)
}
