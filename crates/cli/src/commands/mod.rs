//! One module a command: its flags, and what it prints and writes.

mod compare;
mod completions;
mod convert;
mod curve;
mod datasets;
mod dismantle;
mod explain;
mod generate;
mod info;
mod methods;
mod percolate;
mod rank;
mod reproduce;
mod verify;

use anyhow::Result;

use crate::Exit;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Dismantle(dismantle::Args),
    Compare(compare::Args),
    Rank(rank::Args),
    Methods(methods::Args),
    Percolate(percolate::Args),
    Verify(verify::Args),
    Explain(explain::Args),
    Curve(curve::Args),
    Info(info::Args),
    Convert(convert::Args),
    Generate(generate::Args),
    Reproduce(reproduce::Args),
    Datasets(datasets::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(&self) -> Result<Exit> {
        match self {
            Self::Dismantle(args) => dismantle::run(args),
            Self::Compare(args) => compare::run(args),
            Self::Rank(args) => rank::run(args),
            Self::Methods(args) => methods::run(args),
            Self::Percolate(args) => percolate::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Explain(args) => explain::run(args),
            Self::Curve(args) => curve::run(args),
            Self::Info(args) => info::run(args),
            Self::Convert(args) => convert::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Reproduce(args) => reproduce::run(args),
            Self::Datasets(args) => datasets::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}
