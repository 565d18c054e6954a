//! The `plexcut` command: flags and printing. It is a library so that the Python wheel can ship it.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod advice;
mod commands;
mod console;
mod flags;
mod folder;
mod invocation;
mod json;
mod page;
mod session;
mod table;

use std::ffi::OsString;

use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  plexcut info network.csv
  plexcut dismantle network.csv --layers rail,road --out results
  plexcut verify network.csv --layers rail,road --set results/set.txt

Exit codes: 0 done, 1 verify found the set invalid, 2 bad input or another error, 130 interrupted.";

/// Finds the fewest nodes whose loss breaks a multiplex network into small mutual clusters
#[derive(Parser)]
#[command(name = "plexcut", bin_name = "plexcut", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Threads to use. They change the time, never the answer [default: one a core]
    #[arg(long, global = true, value_name = "T", display_order = 900)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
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
    let cli = match Cli::try_parse_from(args) {
        Ok(cli) => cli,
        Err(error) => {
            // Help that nobody reads, as through a closed pipe, is no fault.
            let _ = error.print();
            return if error.use_stderr() { Exit::Failed } else { Exit::Done } as u8;
        }
    };
    let exit = session::start(cli.threads, || cli.command.run()).unwrap_or_else(|error| {
        console::error(format_args!("{error:#}"));
        if session::control().is_stopped() { Exit::Interrupted } else { Exit::Failed }
    });
    exit as u8
}
