//! `plexcut explain`.

mod page;

use std::cmp::Reverse;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use plexcut::{Effort, Explanation, Network, Options};
use serde::Serialize;

use crate::console::{self, count};
use crate::flags::{NetworkFlags, listed, one_of, seconds};
use crate::folder::{self, Folder, number, optional};
use crate::json::{self, Nodes};
use crate::{Exit, session, table};

const EXAMPLES: &str = "\
Examples:
  plexcut explain network.csv --set results/set.txt
  plexcut explain network.csv --layers rail,road --set outage.txt --out why

Give the same --layers, --nodes, --view and --max-cluster as when the set was found.";

const FILES: [&str; 4] = ["cascade.csv", "departures.csv", "if_spared.csv", folder::PAGE];

/// The most rounds, and the most nodes, that the summary lists.
const ROWS_SHOWN: usize = 30;

/// Show why a set breaks the network: the cascade, and what sparing each of its nodes would save
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// The set: one id a line, or the JSON of dismantle
    #[arg(long, value_name = "FILE")]
    set: PathBuf,
    /// How much work if_spared may take. It limits only a very large set
    #[arg(long, default_value_t, value_parser = one_of(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Work on if_spared for this long instead. How far it gets then depends on the machine
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Write the tables here, and a page that plays the cascade
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Serialize)]
struct Report<'a> {
    valid: bool,
    nodes: usize,
    max_cluster: usize,
    size: usize,
    largest_cluster: usize,
    removed: Nodes<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Nodes<'a>>,
    if_spared: Vec<Option<usize>>,
    cascade: Vec<Round<'a>>,
    interrupted: bool,
    notes: &'a [String],
}

#[derive(Serialize)]
struct Round<'a> {
    round: usize,
    layer: Option<&'a str>,
    cut_off: usize,
    left: usize,
    largest: usize,
    nodes: Nodes<'a>,
}

impl<'a> Report<'a> {
    fn new(network: &'a Network, why: &'a Explanation) -> Self {
        let round = |(number, round): (usize, &'a plexcut::Round)| Round {
            round: number,
            layer: round.layer.map(|layer| network.layer_name(layer)),
            cut_off: round.nodes.len(),
            left: round.left,
            largest: round.largest,
            nodes: Nodes::ids(network, &round.nodes),
        };
        Self {
            valid: why.largest_cluster <= why.max_cluster,
            nodes: network.node_count(),
            max_cluster: why.max_cluster,
            size: why.removed.len(),
            largest_cluster: why.largest_cluster,
            removed: Nodes::ids(network, &why.removed),
            names: Nodes::names(network, &why.removed),
            if_spared: (0..why.removed.len()).map(|at| why.if_spared.get(at).copied()).collect(),
            cascade: why.cascade.iter().enumerate().map(round).collect(),
            interrupted: why.interrupted,
            notes: &why.notes,
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read()?;
    let set = listed("--set", &args.set, |path| network.read_set(path))?;
    let folder = Folder::prepare(args.out.as_deref(), &[&FILES], &network, [&*args.set])?;
    args.network.introduce(&network)?;

    let mut options = Options::default();
    options.max_cluster = args.network.max_cluster.unwrap_or_default();
    (options.effort, options.time_limit) = (args.effort, args.time_limit);
    options.control = session::control();
    let why = session::watch("explaining", || plexcut::explain(&network, &set, &options))?;
    super::verify::note_other_flags(&args.set, network.node_count(), why.max_cluster);
    why.notes.iter().for_each(console::note);
    let report = Report::new(&network, &why);
    let shown =
        if args.network.json { json::print(&report) } else { print(&network, &why, &report) };
    if let Some(folder) = folder {
        folder.reopen()?;
        session::wait("writing", || {
            save(&folder, &network, &why, &report)?;
            folder.page(&page::of(&args.network, &network, &why)?)
        })?;
        folder.announce();
    }
    shown.map(|()| Exit::after(why.interrupted))
}

fn print(network: &Network, why: &Explanation, report: &Report) -> Result<()> {
    console::lines([
        "",
        &format!(
            "Without {}, the largest mutual cluster has {}, {} the cap.",
            count(report.size, "node"),
            count(why.largest_cluster, "node"),
            if report.valid { "within" } else { "above" },
        ),
    ])?;
    if why.steps.is_empty() {
        console::line("No cluster was above the cap to begin with, so there is no cascade.")?;
    } else {
        print_cascade(&report.cascade)?;
    }
    if why.if_spared.is_empty() {
        return Ok(());
    }
    let mut spared = Vec::from_iter(why.removed.iter().zip(&why.if_spared));
    spared.sort_by_key(|&(_, size)| Reverse(size));
    let rows = spared.iter().take(ROWS_SHOWN);
    let rows = rows.map(|(node, size)| vec![network.label(**node).into_owned(), size.to_string()]);
    console::lines(["", "The largest mutual cluster if one node of the set alone stayed:"])?;
    table::print(&["node", "if spared"], 1, rows)?;
    let hidden = spared.len().saturating_sub(ROWS_SHOWN);
    console::lines(
        (hidden > 0).then(|| format!("and {hidden} more; --json and --out give them all")),
    )
}

/// Prints the rounds, or of a long cascade its two ends.
fn print_cascade(rounds: &[Round]) -> Result<()> {
    let row = |round: &Round| {
        let words = [round.round.to_string(), round.layer.unwrap_or("(the set)").to_owned()];
        let figures = [round.cut_off, round.left, round.largest].map(|figure| figure.to_string());
        [&words[..], &figures].concat()
    };
    let mut rows = Vec::from_iter(rounds.iter().map(row));
    if rows.len() > ROWS_SHOWN {
        rows.splice(ROWS_SHOWN / 2..rows.len() - ROWS_SHOWN / 2, [vec!["...".to_owned()]]);
    }
    console::lines(["", "The layers take turns to cut nodes off from the large cluster:"])?;
    table::print(&["round", "layer", "cut off", "left", "largest piece"], 2, rows.into_iter())
}

fn save(folder: &Folder, network: &Network, why: &Explanation, report: &Report) -> Result<()> {
    let [cascade, departures, spared, _] = FILES;
    let when = |round: &Round| {
        [number(round.round), folder::text(round.layer.unwrap_or_default()).into_owned().into()]
    };
    let rows = report.cascade.iter().map(|round| {
        when(round).into_iter().chain([round.cut_off, round.left, round.largest].map(number))
    });
    folder.table(cascade, ["round", "layer", "cut_off", "left", "largest"], rows)?;
    let rows = why.cascade.iter().zip(&report.cascade).flat_map(|(round, shown)| {
        let row = move |&node| folder::id_and_name(network, node).into_iter().chain(when(shown));
        round.nodes.iter().map(row)
    });
    folder.table(departures, ["id", "name", "round", "layer"], rows)?;
    let rows = why.removed.iter().zip(&report.if_spared);
    let rows = rows.map(|(&node, &size)| {
        folder::id_and_name(network, node).into_iter().chain([optional(size)])
    });
    folder.table(spared, ["id", "name", "if_spared"], rows)
}
