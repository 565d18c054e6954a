//! The `plexcut` command: flags, reports and printing. It is a library so that the Python package can
//! ship the command, and make its own results from the same reports.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod advice;
mod commands;
mod console;
mod driver;
mod flags;
mod folder;
mod invocation;
mod items;
mod json;
mod page;
mod session;
mod supply;
mod table;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Context;
use clap::{Arg, Subcommand};
use plexcut::Network;
use plexcut::settings::Settings;

pub use driver::{Caller, Executor, Outcome};

const EXAMPLES: &str = "\
Examples:
  plexcut info network.csv
  plexcut dismantle network.csv --layers rail,road --out results
  plexcut verify network.csv --layers rail,road --set results/set.txt

Exit codes: 0 done, 1 verify found the set invalid, 2 bad input or another error, 130 interrupted.";

/// The most threads that a user may ask for.
pub const MOST_THREADS: u16 = 4096;

fn cli() -> clap::Command {
    let threads = Arg::new("threads")
        .help("Threads to use. They change the time, never the answer [default: one a core]")
        .long("threads")
        .value_name("T")
        .value_parser(clap::value_parser!(u16).range(1..=MOST_THREADS.into()))
        .global(true)
        .display_order(900);
    let driven = commands::DRIVEN.iter().map(|entry| {
        let command = clap::Command::new(entry.name).about(entry.about).after_help(entry.examples);
        flags::declare(command, &entry.settings())
    });
    commands::Other::augment_subcommands(
        clap::Command::new("plexcut").arg(threads).subcommands(driven),
    )
    .bin_name("plexcut")
    .version(env!("CARGO_PKG_VERSION"))
    .about(
        "Finds the fewest nodes whose loss breaks a multiplex network into small mutual clusters\n\n\
         A mutual cluster is a group of nodes that every layer connects through the group's own \
         members. Small means at most the cap, which is the square root of the number of nodes \
         unless --max-cluster sets it. In results, q is the share of all nodes that is removed.",
    )
    .after_help(EXAMPLES)
    .subcommand_required(true)
    .arg_required_else_help(true)
}

/// How a command ended, as its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Done = 0,
    Invalid = 1,
    Failed = 2,
    Interrupted = 130,
}

impl Exit {
    /// The end of a command that has shown its answer.
    fn after(interrupted: bool) -> Self {
        if interrupted { Self::Interrupted } else { Self::Done }
    }
}

/// Runs the command with `args`, of which the first is the program's name, and gives its exit code.
/// It takes over the process's Ctrl-C, so a process should call it once.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let args = Vec::from_iter(args.into_iter().map(Into::into));
    invocation::remember(&args);
    let matches = match cli().try_get_matches_from(args) {
        Ok(matches) => matches,
        Err(error) => {
            // Help that nobody reads, as through a closed pipe, is no fault.
            let _ = error.print();
            return if error.use_stderr() { Exit::Failed } else { Exit::Done } as u8;
        }
    };
    let exit = session::start(matches.get_one("threads").copied(), || commands::run(&matches))
        .unwrap_or_else(|error| {
            console::error(format_args!("{error:#}"));
            if session::control().is_stopped() { Exit::Interrupted } else { Exit::Failed }
        });
    exit as u8
}

/// All that `command` takes, with nothing given yet.
pub fn settings_of(command: &str) -> Option<Settings> {
    commands::find(command).map(driver::Entry::settings)
}

/// Runs `command` on a `network` that has been read already, from these `paths` if from any.
pub fn call(
    command: &str,
    network: Network,
    paths: Vec<PathBuf>,
    settings: Settings,
    caller: Caller,
) -> anyhow::Result<Outcome> {
    let entry = commands::find(command).context("there is no such command")?;
    (entry.drive)(flags::NetworkFlags::new(paths, false, &settings)?, network, settings, caller)
}
