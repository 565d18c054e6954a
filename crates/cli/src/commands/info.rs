//! `plexcut info`.

use anyhow::Result;
use plexcut::{Effort, Info, LayerInfo, Network, Options};
use serde::Serialize;

use crate::advice::layers_flag;
use crate::console::{self, count};
use crate::flags::{NetworkFlags, one_of};
use crate::invocation::quoted;
use crate::{Exit, json, session, table};

const EXAMPLES: &str = "\
Examples:
  plexcut info network.csv
  plexcut info network.csv --layers rail,road --nodes shared --json";

/// The most combinations that the summary lists.
const COMBINATIONS_SHOWN: usize = 14;

/// Show how a network is read, and which of its layers hold the largest mutual clusters
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// How much work the search for combinations may take. It limits only very many layers
    #[arg(long, default_value_t, value_parser = one_of(Effort::ALL, Effort::name))]
    effort: Effort,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    shape: Shape<'a>,
    max_cluster: usize,
    largest_cluster: usize,
    combinations: Vec<Combination<'a>>,
    complete: bool,
}

#[derive(Serialize)]
struct Combination<'a> {
    layers: Vec<&'a str>,
    largest_cluster: usize,
}

/// The keys that describe a network, here and in the commands that write one.
#[derive(Serialize)]
pub(super) struct Shape<'a> {
    nodes: usize,
    layers: Vec<Layer<'a>>,
}

#[derive(Serialize)]
struct Layer<'a> {
    id: &'a str,
    name: &'a str,
    edges: usize,
    /// Only `info` measures a layer.
    #[serde(flatten)]
    size: Option<LayerInfo>,
}

impl<'a> Shape<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let layer = |at| Layer {
            id: network.layer_id(at),
            name: network.layer_name(at),
            edges: network.edge_count(at),
            size: None,
        };
        Self {
            nodes: network.node_count(),
            layers: (0..network.layer_count()).map(layer).collect(),
        }
    }

    /// The counts, as a phrase.
    pub(super) fn describe(&self) -> String {
        let edges = self.layers.iter().map(|layer| layer.edges).sum();
        format!(
            "{}, {} and {}",
            count(self.nodes, "node"),
            count(self.layers.len(), "layer"),
            count(edges, "edge")
        )
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read()?;
    args.network.introduce(&network)?;
    let cap = args.network.max_cluster.unwrap_or_default();
    let mut options = Options::default();
    options.effort = args.effort;
    let (intact, info) = session::wait("measuring", || {
        rayon::join(|| plexcut::verify(&network, &[], cap), || plexcut::info(&network, &options))
    });
    let intact = intact?;
    if intact.valid {
        console::note("no mutual cluster is above the cap, so dismantle would remove nothing");
    }
    info.notes.iter().for_each(console::note);
    if !args.network.json {
        print_layers(&network, &info)?;
        let size = count(intact.largest_cluster, "node");
        console::lines(["", &format!("The largest mutual cluster has {size}.")])?;
        return print_combinations(&network, &info).map(|()| Exit::Done);
    }
    let mut shape = Shape::new(&network);
    shape.layers.iter_mut().zip(&info.layers).for_each(|(layer, &size)| layer.size = Some(size));
    let combination = |set: &plexcut::Combination| Combination {
        layers: set.layers.iter().map(|&layer| network.layer_key(layer)).collect(),
        largest_cluster: set.largest_cluster,
    };
    json::print(&Report {
        shape,
        max_cluster: intact.max_cluster,
        largest_cluster: intact.largest_cluster,
        combinations: info.combinations.iter().map(combination).collect(),
        complete: info.complete,
    })?;
    Ok(Exit::Done)
}

fn print_layers(network: &Network, info: &Info) -> Result<()> {
    let row = |(layer, size): (usize, &LayerInfo)| {
        let words = [network.layer_id(layer), network.layer_name(layer)].map(str::to_owned);
        let figures = [size.nodes, network.edge_count(layer), size.largest_component];
        [&words[..], &figures.map(|figure| figure.to_string())].concat()
    };
    console::line("")?;
    let header = ["layer", "name", "nodes", "edges", "largest component"];
    table::print(&header, 2, info.layers.iter().enumerate().map(row))
}

fn print_combinations(network: &Network, info: &Info) -> Result<()> {
    if network.layer_count() < 3 {
        return Ok(());
    } else if info.combinations.is_empty() {
        return console::line(
            "No two layers hold a cluster together; --view aggregate merges them.",
        );
    }
    let row = |set: &plexcut::Combination| {
        let figures = [set.layers.len(), set.largest_cluster].map(|figure| figure.to_string());
        [&[quoted(&layers_flag(network, set))][..], &figures].concat()
    };
    console::lines(["", "The best pairs of layers, and the best set of each larger size:"])?;
    let rows = info.combinations.iter().take(COMBINATIONS_SHOWN).map(row);
    table::print(&["--layers", "layers", "largest mutual cluster"], 1, rows)?;
    let hidden = info.combinations.len().saturating_sub(COMBINATIONS_SHOWN);
    console::lines((hidden > 0).then(|| format!("and {hidden} larger sets; --json gives them all")))
}
