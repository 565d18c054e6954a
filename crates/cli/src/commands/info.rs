//! `plexcut info`.

use anyhow::Result;
use plexcut::settings::{EFFORT, Setting};
use plexcut::{Info, LayerInfo, LayerPair, Network};
use serde::Serialize;

use crate::advice::layers_flag;
use crate::console::count;
use crate::driver::{Command, Run};
use crate::invocation::quoted;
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

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        let (intact, info) = rayon::join(
            || plexcut::verify(network, &[], options.max_cluster),
            || plexcut::info(network, options),
        );
        let largest_cluster = intact?.largest_cluster;
        if largest_cluster <= run.cap {
            run.hint("no mutual cluster is above the cap, so dismantle would remove nothing");
        }
        run.note(&info.notes);
        let combination = |set: &plexcut::Combination| Combination {
            layers: set.layers.iter().map(|&layer| network.layer_key(layer).to_owned()).collect(),
            largest_cluster: set.largest_cluster,
        };
        let paired = network.layer_count().min(MOST_PAIRED);
        run.note((paired < network.layer_count()).then(|| {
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
            info,
        })
    }

    fn summary(&self, Run { network, .. }: &Run) -> Vec<String> {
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
        let size = count(self.largest_cluster, "node");
        lines.extend([String::new(), format!("The largest mutual cluster has {size}.")]);
        if network.layer_count() >= 3 {
            lines.extend(combinations_table(network, &self.info.combinations));
        }
        lines
    }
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
