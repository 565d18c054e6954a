//! Everything that reaches the terminal. Text from users' files loses its control codes here.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::sync::Mutex;

use anyhow::{Context, Result};
use plexcut_formats::escape;

use crate::session;

/// The width at which lists of names wrap.
const WIDTH: usize = 100;

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub(crate) fn write(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    let written = write(&mut output);
    finish(output, written)
}

/// Apart from [`write`], so that it is compiled once and not for each caller.
fn finish(mut output: BufWriter<io::StdoutLock>, written: io::Result<()>) -> Result<()> {
    match written.and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Prints each of `lines` on standard output.
pub(crate) fn lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
    write(|output| {
        lines
            .into_iter()
            .try_for_each(|line| writeln!(output, "{}", escape::terminal(line.as_ref())))
    })
}

/// Prints one line on standard output.
pub(crate) fn line(line: impl AsRef<str>) -> Result<()> {
    lines([line])
}

/// Tells the user something on standard error, unless it has been said already.
pub(crate) fn note(note: impl Display) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let note = note.to_string();
    if SAID.lock().is_ok_and(|mut said| said.insert(note.clone())) {
        complain("note", &note);
    }
}

/// Prints `lines` on standard error, where they leave the result alone.
pub(crate) fn aside(lines: &[String]) {
    for line in lines {
        session::without_bar(|| drop(writeln!(io::stderr(), "{}", escape::terminal(line))));
    }
}

/// Reports on standard error why the command failed.
pub(crate) fn error(error: impl Display) {
    complain("error", &error.to_string());
}

fn complain(kind: &str, message: &str) {
    let message = Vec::from_iter(message.lines().map(escape::terminal)).join("\n  ");
    // With standard error gone there is nobody left to tell.
    session::without_bar(|| drop(writeln!(io::stderr(), "{kind}: {message}")));
}

/// A count with its noun, such as "1 node" or "12,345 nodes".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(count), if count == 1 { "" } else { "s" })
}

/// A count alone, such as "12,345".
pub(crate) fn number(count: usize) -> String {
    indicatif::HumanCount(count as u64).to_string()
}

/// A cost or bound for people: six significant digits at most, and no needless zeros.
pub(crate) fn amount(value: f64) -> String {
    if value.fract() == 0.0 {
        return value.to_string();
    }
    format!("{value:.5e}").parse::<f64>().unwrap_or(value).to_string()
}

/// The value of a measure: as a count where it is whole, and otherwise to the unit or six digits.
pub(crate) fn quantity(value: f64) -> String {
    match value.round() {
        whole if (whole == value || value >= 1e5) && value < 1e15 => number(whole as usize),
        _ => amount(value),
    }
}

/// Indented lines that list `items` with commas.
pub(crate) fn wrapped(items: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        let item = item.as_ref();
        if let Some(line) = lines.last_mut() {
            line.push(',');
        }
        match lines.last_mut() {
            Some(line) if line.chars().count() + item.chars().count() + 2 <= WIDTH => {
                *line += &format!(" {item}")
            }
            _ => lines.push(format!("  {item}")),
        }
    }
    lines
}
