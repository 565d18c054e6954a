//! `plexcut info`.

use anyhow::Result;
use plexcut::settings::{EFFORT, Setting};
use plexcut::{Info, LayerInfo, LayerPair, Network, NetworkService, Service};
use serde::Serialize;

use crate::advice::layers_flag;
use crate::console::{count, number, quantity};
use crate::driver::{Command, Run};
use crate::invocation::quoted;
use crate::supply::{self, FailureRow, Loss};
use crate::table::{self, cell};

/// The most combinations that the summary lists.
const COMBINATIONS_SHOWN: usize = 14;

/// The most pairs of layers that a summary lists.
const PAIRS_SHOWN: usize = 10;

/// The most layers that are paired, which make 2,016 pairs.
const MOST_PAIRED: usize = 64;

#[derive(Serialize)]
pub(crate) struct Report {
    layers: Vec<Layer>,
    pairs: Vec<Pair>,
    largest_cluster: usize,
    combinations: Vec<Combination>,
    complete: bool,
    #[serde(flatten)]
    loss: Option<Loss>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<Vec<FailureRow>>,
    #[serde(skip)]
    info: Info,
}

#[derive(Serialize)]
struct Combination {
    layers: Vec<String>,
    largest_cluster: usize,
}

/// The keys that describe a layer, here and in the commands that write a network.
#[derive(Serialize)]
pub(super) struct Layer {
    id: String,
    name: String,
    pub(super) edges: usize,
    /// Only `info` measures a layer.
    #[serde(flatten)]
    size: Option<LayerInfo>,
}

impl Layer {
    pub(super) fn all(network: &Network, sizes: &[LayerInfo]) -> Vec<Self> {
        let layer = |at| Self {
            id: network.layer_id(at).to_owned(),
            name: network.layer_name(at).to_owned(),
            edges: network.edge_count(at),
            size: sizes.get(at).copied(),
        };
        (0..network.layer_count()).map(layer).collect()
    }
}

/// How alike two layers are, here and in the commands that draw a network.
#[derive(Serialize)]
pub(super) struct Pair {
    layers: [String; 2],
    shared_edges: usize,
    overlap: Option<f64>,
    correlation: Option<f64>,
}

impl Pair {
    /// The first layer with each later one.
    pub(super) fn with_first(network: &Network) -> Vec<Self> {
        Self::of(network, (1..network.layer_count().min(MOST_PAIRED)).map(|at| [0, at]))
    }

    fn of(network: &Network, pairs: impl Iterator<Item = [usize; 2]>) -> Vec<Self> {
        let named = |LayerPair { layers, shared_edges, overlap, correlation, .. }| {
            let layers = layers.map(|layer| network.layer_key(layer).to_owned());
            Self { layers, shared_edges, overlap, correlation }
        };
        network.layer_pairs(&Vec::from_iter(pairs)).into_iter().map(named).collect()
    }

    /// A table of those of `pairs` that overlap most.
    pub(super) fn lines(pairs: &[Self]) -> Vec<String> {
        let mut sorted = Vec::from_iter(pairs);
        sorted.sort_by(|a, b| b.overlap.unwrap_or(0.0).total_cmp(&a.overlap.unwrap_or(0.0)));
        let row = |pair: &&Self| {
            let (layers, shared) = (pair.layers.join(","), pair.shared_edges.to_string());
            vec![layers, shared, cell(pair.overlap, 3), cell(pair.correlation, 3)]
        };
        let header = ["layers", "shared edges", "overlap", "degree correlation"];
        let mut lines = vec![String::new()];
        lines.extend(table::lines(&header, 1, sorted.iter().take(PAIRS_SHOWN).map(row).collect()));
        let hidden = pairs.len().saturating_sub(PAIRS_SHOWN);
        lines.extend(
            (hidden > 0).then(|| format!("and {hidden} that overlap less; --json gives them all")),
        );
        if pairs.is_empty() { Vec::new() } else { lines }
    }
}

impl Command for Report {
    const NAME: &str = "info";
    const ABOUT: &str =
        "Show how a network is read, and which of its layers hold the largest mutual clusters";
    const EXAMPLES: &str = "\
Examples:
  plexcut info network.csv
  plexcut info network.csv --layers rail,road --nodes shared --json";
    const SETTINGS: &[&[Setting]] = &[&[EFFORT.with_help(
        "How much work the search for combinations may take. It limits only very many layers",
    )]];
    const CAN_STOP: bool = false;
    const TAKES_SUPPLY: bool = true;

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        let (intact, info) = rayon::join(
            || plexcut::verify(network, &[], options.max_cluster),
            || plexcut::info(network, options),
        );
        let largest_cluster = intact?.largest_cluster;
        let loss = Loss::of(run, &[])?;
        if largest_cluster <= run.cap && loss.is_none() {
            run.hint("no mutual cluster is above the cap, so dismantle would remove nothing");
        }
        run.note(&info.notes);
        let combination = |set: &plexcut::Combination| Combination {
            layers: set.layers.iter().map(|&layer| network.layer_key(layer).to_owned()).collect(),
            largest_cluster: set.largest_cluster,
        };
        // Separate networks have no node, and so no edge or degree, in common.
        let paired = if network.is_separate() { 0 } else { network.layer_count().min(MOST_PAIRED) };
        run.note((paired > 0 && paired < network.layer_count()).then(|| {
            format!("overlap and correlation are given for the first {paired} layers; --layers chooses others")
        }));
        Ok(Self {
            layers: Layer::all(network, &info.layers),
            pairs: Pair::of(
                network,
                (0..paired).flat_map(|a| (a + 1..paired).map(move |b| [a, b])),
            ),
            largest_cluster,
            combinations: info.combinations.iter().map(combination).collect(),
            complete: info.complete,
            failures: loss
                .as_ref()
                .map(|loss| FailureRow::all(network, &loss.service.failed_before)),
            loss,
            info,
        })
    }

    fn summary(&self, Run { network, .. }: &Run) -> Vec<String> {
        if let Some(loss) = self.loss.as_ref().filter(|_| network.is_separate()) {
            return supply_lines(network, &loss.service);
        }
        let row = |(layer, size): (&Layer, &LayerInfo)| {
            let figures = [size.nodes, layer.edges, size.largest_component];
            [&[layer.id.clone(), layer.name.clone()][..], &figures.map(|figure| figure.to_string())]
                .concat()
        };
        let header = ["layer", "name", "nodes", "edges", "largest component"];
        let mut lines = vec![String::new()];
        lines.extend(table::lines(
            &header,
            2,
            self.layers.iter().zip(&self.info.layers).map(row).collect(),
        ));
        lines.extend(Pair::lines(&self.pairs));
        if let Some(loss) = &self.loss {
            return [lines, supply_lines(network, &loss.service)].concat();
        }
        let size = count(self.largest_cluster, "node");
        lines.extend([String::new(), format!("The largest mutual cluster has {size}.")]);
        if network.separation().is_some() {
            lines.push(
                "These seem to be separate networks, which --dependencies reads as such.".into(),
            );
        } else if network.layer_count() >= 3 {
            lines.extend(combinations_table(network, &self.info.combinations));
        }
        lines
    }
}

/// What each network has, and what does not work before any loss.
fn supply_lines(network: &Network, service: &Service) -> Vec<String> {
    let mut header = vec!["network", "nodes", "edges", "sources", "needs", "working"];
    header.extend(if supply::has_demand(network) { &["demand", "served"][..] } else { &[] });
    let row = |(at, own): (usize, &NetworkService)| {
        let layers = if network.is_separate() { at..at + 1 } else { 0..network.layer_count() };
        let edges = layers.map(|layer| network.edge_count(layer)).sum();
        let counts = [own.nodes, edges, own.sources, own.needs, own.working].map(number);
        let cells = [supply::network_name(network, at).to_owned()].into_iter().chain(counts);
        cells.chain([own.demand, own.served].map(quantity)).take(header.len()).collect()
    };
    let mut lines = vec![String::new()];
    lines.extend(table::lines(&header, 1, service.networks.iter().enumerate().map(row).collect()));
    lines.push(String::new());
    match &service.failed_before[..] {
        [] => lines.push("Before any loss, every node works.".to_owned()),
        failed => {
            lines.push(format!(
                "Even before any loss, {} cannot work:",
                count(failed.len(), "node")
            ));
            lines.extend(supply::failure_lines(network, failed));
        }
    }
    lines
}

fn combinations_table(network: &Network, sets: &[plexcut::Combination]) -> Vec<String> {
    if sets.is_empty() {
        return vec!["No two layers hold a cluster together; --view aggregate merges them.".into()];
    }
    let row = |set: &plexcut::Combination| {
        let figures = [set.layers.len(), set.largest_cluster].map(|figure| figure.to_string());
        [&[quoted(&layers_flag(network, set))][..], &figures].concat()
    };
    let mut lines = vec![
        String::new(),
        "The best pairs of layers, and the best set of each larger size:".into(),
    ];
    let rows = sets.iter().take(COMBINATIONS_SHOWN).map(row);
    lines.extend(table::lines(
        &["--layers", "layers", "largest mutual cluster"],
        1,
        rows.collect(),
    ));
    let hidden = sets.len().saturating_sub(COMBINATIONS_SHOWN);
    lines.extend((hidden > 0).then(|| format!("and {hidden} larger sets; --json gives them all")));
    lines
}
