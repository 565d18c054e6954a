//! `plexcut convert`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use plexcut::{ErrorKind, Network};
use serde::Serialize;

use super::info::{Layer, Pair};
use crate::console::count;
use crate::flags::NetworkFlags;
use crate::{Exit, console, json};

const EXAMPLES: &str = "\
Examples:
  plexcut convert rail.txt.gz road.txt.gz -o network.plex
  plexcut convert network.mpx --layers work,lunch --nodes shared -o duplex.graphml";

/// Write a network as .plex, which opens at once, or in a text format
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    #[command(flatten)]
    output: OutputFlags,
}

/// Where to write a network, here and in `generate` and `shuffle`.
#[derive(clap::Args)]
pub(super) struct OutputFlags {
    /// The file to write: .plex, .edges, .csv, .tsv, .mpx or .graphml, and text may add .gz; or - for standard output
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: PathBuf,
    /// The format to write, where the file's name does not tell
    #[arg(long, value_name = "F")]
    to: Option<String>,
}

impl OutputFlags {
    /// Writes `network`, and says so, with how alike these `pairs` of its layers are.
    pub(super) fn write(
        &self,
        network: &Network,
        pairs: Option<Vec<Pair>>,
        as_json: bool,
    ) -> Result<Exit> {
        let is_piped = self.output.as_os_str() == "-";
        ensure!(!(is_piped && as_json), "-o - and --json both need standard output; leave one out");
        let files = match network.write(&self.output, self.to.as_deref()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(Exit::Done),
            written => written?,
        };
        let files = Vec::from_iter(files.iter().map(|file| file.display().to_string()));
        let (nodes, layers) = (network.node_count(), Layer::all(network, &[]));
        if as_json {
            json::print(&Report { nodes, layers, pairs, files })?;
        } else if !is_piped {
            let edges = count(layers.iter().map(|layer| layer.edges).sum(), "edge");
            let (nodes, layers) = (count(nodes, "node"), count(layers.len(), "layer"));
            console::line(format!("Wrote {nodes}, {layers} and {edges} to {}.", files.join(", ")))?;
            console::lines(Pair::lines(&pairs.unwrap_or_default()))?;
        }
        Ok(Exit::Done)
    }
}

#[derive(Serialize)]
struct Report {
    nodes: usize,
    layers: Vec<Layer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs: Option<Vec<Pair>>,
    files: Vec<String>,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read([])?;
    console::note(network.summary());
    if network.has_supply() {
        let ids = if network.is_separate() {
            ", which keeps each network as a layer and each id as NETWORK:ID"
        } else {
            ""
        };
        console::note(format!(
            "the dependencies, the sources, the demand and the node tables' other columns are left out of \
             the file{ids}; give --dependencies, --sources and --demand again with it, each as a file"
        ));
        let OutputFlags { output, to } = &args.output;
        let format = to.as_deref().or_else(|| output.extension()?.to_str());
        if format.is_some_and(|it| it.eq_ignore_ascii_case("plex")) && !network.points().is_empty()
        {
            console::note(
                "a .plex file leaves out the coordinates too; a .graphml file keeps them",
            );
        }
    }
    if args.network.max_cluster.is_some() {
        console::note("--max-cluster has no effect on convert, since a file holds no cap");
    }
    args.output.write(&network, None, args.network.json)
}
