//! One module a command: its settings, its report, and what it prints and writes.

mod attack;
mod compare;
mod completions;
mod convert;
mod curve;
mod datasets;
mod defend;
mod dismantle;
mod explain;
mod generate;
mod info;
pub(crate) mod methods;
mod percolate;
mod rank;
mod reproduce;
mod shuffle;
mod stability;
mod verify;

use anyhow::Result;
use clap::{ArgMatches, FromArgMatches};

use crate::driver::{Caller, Entry};
use crate::{Exit, flags};

/// The commands that answer a question about a network. The driver runs them, for Python too.
pub(crate) const DRIVEN: &[Entry] = &[
    Entry::of::<dismantle::Report>(),
    Entry::of::<attack::Report>(),
    Entry::of::<defend::Report>(),
    Entry::of::<compare::Report>(),
    Entry::of::<rank::Report>(),
    Entry::of::<methods::Report>(),
    Entry::of::<percolate::Report>(),
    Entry::of::<stability::Report>(),
    Entry::of::<verify::Report>(),
    Entry::of::<explain::Report>(),
    Entry::of::<curve::Report>(),
    Entry::of::<info::Report>(),
];

/// The commands that make files, each with steps of its own.
#[derive(clap::Subcommand)]
pub(crate) enum Other {
    Convert(convert::Args),
    Generate(generate::Args),
    Shuffle(shuffle::Args),
    Reproduce(reproduce::Args),
    Datasets(datasets::Args),
    Completions(completions::Args),
}

pub(crate) fn find(name: &str) -> Option<&'static Entry> {
    DRIVEN.iter().find(|entry| entry.name == name)
}

/// Runs the command that was typed.
pub(crate) fn run(matches: &ArgMatches) -> Result<Exit> {
    if let Some((entry, own)) =
        matches.subcommand().and_then(|(name, own)| Some((find(name)?, own)))
    {
        let (flags, settings) = flags::collect(own, &entry.settings())?;
        let network = match flags.paths.is_empty() {
            true => methods::graphs::of_model(&settings, 0)?,
            false => flags.read(settings.inputs())?,
        };
        return Ok((entry.drive)(flags, network, settings, Caller::Terminal)?.exit);
    }
    match Other::from_arg_matches(matches)? {
        Other::Convert(args) => convert::run(&args),
        Other::Generate(args) => generate::run(&args),
        Other::Shuffle(args) => shuffle::run(&args),
        Other::Reproduce(args) => reproduce::run(&args),
        Other::Datasets(args) => datasets::run(&args),
        Other::Completions(args) => completions::run(&args),
    }
}
