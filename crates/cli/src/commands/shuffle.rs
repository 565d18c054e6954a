//! `plexcut shuffle`.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use plexcut::Keep;

use super::convert::OutputFlags;
use super::info::Pair;
use crate::flags::NetworkFlags;
use crate::{Exit, console, session};

const EXAMPLES: &str = "\
Examples:
  plexcut shuffle network.csv --keep degrees -o rewired.csv
  plexcut shuffle network.csv --layers rail,road --keep layers --seed 2 -o relabelled.plex";

/// Write a null model of a network: rewire each layer, or relabel the layers against each other
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// degrees: rewire each layer. layers: relabel each layer but the first
    #[arg(long, value_parser = PossibleValuesParser::new(Keep::ALL.iter().map(|keep| keep.name())).try_map(|word| word.parse::<Keep>()))]
    keep: Keep,
    /// The same seed gives the same network
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    output: OutputFlags,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read([])?;
    crate::driver::expect_no_supply("shuffle", &network)?;
    console::note(network.summary());
    if args.network.max_cluster.is_some() {
        console::note("--max-cluster has no effect on shuffle, since a file holds no cap");
    }
    let shuffled = session::wait("shuffling", || network.shuffled(args.keep, args.seed))?;
    shuffled.notes().iter().for_each(console::note);
    args.output.write(&shuffled, Some(Pair::with_first(&shuffled)), args.network.json)
}
