//! `plexcut generate`.

use anyhow::{Context, Result, ensure};
use plexcut::{Model, Network};

use super::convert::OutputFlags;
use crate::Exit;

const EXAMPLES: &str = "\
Examples:
  plexcut generate er --size 10000 --mean-degree 5 --layers 3 -o er.plex
  plexcut generate relabel --size 1000 --mean-degree 5 --alpha 0.1 --seed 7 -o overlap.csv
  plexcut generate scale-free --size 100000 --mean-degree 4 --same-hubs -o hubs.edges.gz";

/// Make a random multiplex network
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The kind of network
    model: Kind,
    /// The number of nodes
    #[arg(long, value_name = "N")]
    size: usize,
    /// The mean degree in each layer
    #[arg(long, value_name = "K")]
    mean_degree: f64,
    /// The number of layers
    #[arg(long, value_name = "L", default_value_t = 2)]
    layers: usize,
    /// relabel: the probability that a node swaps its label in a later layer
    #[arg(long, value_name = "A")]
    alpha: Option<f64>,
    /// scale-free: the exponent of the degrees, above 2 [default: 2.5]
    #[arg(long, value_name = "GAMMA")]
    exponent: Option<f64>,
    /// scale-free: give all layers the same hubs
    #[arg(long)]
    same_hubs: bool,
    /// One seed gives one network
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    output: OutputFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Independent Erdős–Rényi layers
    Er,
    /// Copies of one Erdős–Rényi layer, all but the first with some labels swapped
    Relabel,
    /// Independent Chung–Lu layers with power-law degrees
    ScaleFree,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let &Args { model, size, mean_degree, alpha, exponent, same_hubs, .. } = args;
    ensure!(model == Kind::Relabel || alpha.is_none(), "--alpha is only for relabel");
    ensure!(
        model == Kind::ScaleFree || (exponent.is_none() && !same_hubs),
        "--exponent and --same-hubs are only for scale-free"
    );
    let model = match model {
        Kind::Er => Model::er(size, mean_degree),
        Kind::Relabel => {
            Model::relabel(size, mean_degree, alpha.context("relabel needs --alpha, from 0 to 1")?)
        }
        Kind::ScaleFree => Model::scale_free(size, mean_degree, exponent.unwrap_or(2.5), same_hubs),
    };
    args.output.write(&Network::generate(&model.with_layers(args.layers), args.seed)?, args.json)
}
