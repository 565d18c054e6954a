//! Makes the record under `results/performance/`, and judges criterion's runs. The `bench-*` and
//! `run-large` recipes of the justfile call it.

mod edges;
mod large;
mod overrun;
mod ratios;
mod reading;
mod record;
mod sampled;
mod spread;
mod stopwatch;
mod sweeps;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Parser;
use plexcut_benches::{instructions::Counts, regression, repository, table};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
struct Arguments {
    /// Write the tables here, and leave the committed record and its page alone
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Time each job beside its baseline
    Record(record::Selection),
    /// Convert, map and dismantle large networks with the command
    Large(large::Arguments),
    /// Remove edges with the command, beside the targets and beside the removal of nodes
    Edges(edges::Arguments),
    /// Time each command against its time limit and Ctrl-C
    Overrun(overrun::Arguments),
    /// Copy the recorded tables into docs/performance.md
    Page,
    /// Fail if criterion's latest run is slower than a saved baseline, beyond noise
    Check {
        /// Criterion's folder
        folder: PathBuf,
        /// The name of the saved baseline
        saved: String,
    },
    /// Fail if a kernel executes more instructions than the record has, by Gungraun's JSON on standard input
    Instructions {
        /// Make these counts the record
        #[arg(long)]
        save: bool,
    },
}

fn main() -> Result<()> {
    let Arguments { out, command } = Arguments::parse();
    let folder = out.clone().unwrap_or_else(|| repository().join("results/performance"));
    let outcome = match command {
        Command::Record(selection) => record::run(selection, &folder),
        Command::Large(arguments) => large::run(&arguments, &folder),
        Command::Edges(arguments) => edges::run(&arguments, &folder),
        Command::Overrun(arguments) => overrun::run(&arguments, &folder),
        Command::Page => Ok(()),
        Command::Check { folder, saved } => return check(&regression::changes(&folder, &saved)?),
        Command::Instructions { save } => {
            let counts = Counts::parse(&std::io::read_to_string(std::io::stdin())?)?;
            let record = folder.join("instructions.csv");
            return if save { counts.save(record) } else { counts.check(record) };
        }
    };
    if out.is_none() {
        for page in ["docs/performance.md", "docs/percolation.md", "docs/edges.md"] {
            table::fill_page(&repository().join(page), &folder)?;
        }
    }
    outcome
}

fn check(changes: &[regression::Change]) -> Result<()> {
    for change in changes {
        let ratio = change.ratio.map_or("not saved".to_owned(), |ratio| format!("{ratio:.2}"));
        let verdict = if change.is_slowdown() { "SLOWER" } else { "" };
        println!("{:<40} {ratio:>9} {verdict}", change.name);
    }
    ensure!(
        changes.iter().any(|change| change.ratio.is_some()),
        "no benchmark that ran has a saved baseline; run `just bench-save` first"
    );
    let slower = changes.iter().filter(|change| change.is_slowdown()).count();
    let tolerance = regression::TOLERANCE;
    ensure!(
        slower == 0,
        "{slower} of {} took over {tolerance} times the saved time",
        changes.len()
    );
    Ok(())
}
