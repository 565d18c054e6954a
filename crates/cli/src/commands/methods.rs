//! `plexcut methods`.

mod page;

use std::path::{Path, PathBuf};

use anyhow::Result;
use plexcut::{Assessment, Costs, Curve, Method, Network, Options};
use plexcut_plot::Picture;
use serde::Serialize;

use crate::advice::{self, Advice};
use crate::console::{self, amount};
use crate::flags::{NetworkFlags, SearchFlags, listed, one_of};
use crate::folder::{self, Folder, optional};
use crate::table::{self, cell};
use crate::{Exit, json, session};

const EXAMPLES: &str = "\
Examples:
  plexcut methods network.csv --out results
  plexcut methods network.csv --method auto,hda,pareto --order mine.txt --costs degree";

const FILES: [&str; 4] = ["methods.csv", "curves.svg", "curves.png", folder::PAGE];

/// Run methods side by side: each one's set size, area under the curve and time
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// The methods to run [default: all that suit the network but sa, which is slow]
    #[arg(long = "method", alias = "methods", value_name = "A,B", value_delimiter = ',')]
    #[arg(value_parser = one_of(Method::ALL, Method::name))]
    methods: Vec<Method>,
    /// An order of your own to set beside them, one id a line. May be given several times
    #[arg(long = "order", value_name = "FILE")]
    orders: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Serialize)]
struct Report<'a> {
    nodes: usize,
    max_cluster: usize,
    seed: u64,
    methods: &'a [Row],
    interrupted: bool,
    cut_short: bool,
}

/// One method or order. A figure is `None` where its run was stopped, or its order ends too soon.
#[derive(Default, Serialize)]
struct Row {
    method: String,
    size: Option<usize>,
    cost: Option<f64>,
    seconds: Option<f64>,
    audc: Option<f64>,
    complete: Option<bool>,
    rank_seconds: Option<f64>,
    cut_short: bool,
    #[serde(skip)]
    curve: Option<Curve>,
}

impl Row {
    fn with_curve(self, curve: Curve) -> Self {
        Self { audc: Some(curve.audc), complete: Some(curve.complete), curve: Some(curve), ..self }
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read()?;
    let options = args.search.options(&args.network, &network)?;
    let cap = args.network.cap(&network)?;
    let methods = choose(&args.methods, &network);
    let own = args.orders.iter().map(|path| replay(&network, &options, cap, path));
    let own = own.collect::<Result<Vec<_>>>()?;
    let inputs = args.search.inputs().chain(args.orders.iter().map(PathBuf::as_path));
    let folder =
        Folder::prepare(args.search.out.as_deref(), &[&FILES, &folder::RECORD], &network, inputs)?;
    note_unused_flags(&options, &methods);
    args.network.introduce(&network)?;

    let mut rows = race(&network, &options, &methods)?;
    rows.extend(own);
    let interrupted = options.control.is_stopped();
    let report = Report {
        nodes: network.node_count(),
        max_cluster: cap,
        seed: options.seed,
        methods: &rows,
        interrupted,
        cut_short: interrupted || rows.iter().any(|row| row.cut_short),
    };
    let shown = if args.network.json { json::print(&report) } else { print(&rows, &options) };
    let intact = rows.iter().find_map(|row| Some(row.curve.as_ref()?.largest[0]));
    let advice = intact.and_then(|largest| Advice::of(&args.network, &network, largest));
    let shown = shown.and_then(|()| advice::show(advice.as_ref(), &args.network));
    if let Some(folder) = folder {
        folder.reopen()?;
        let picture = save(&folder, &args.network, &network, &rows)?;
        let page = page::of(&args.network, &network, &options, &report, picture);
        folder.page(&crate::page::advised(page, advice.as_ref()))?;
        let mut settings =
            folder::settings("methods", &args.network, &args.search, &network, &options);
        settings["method"] = methods.iter().map(|method| method.name()).collect();
        settings["order"] = args.orders.iter().map(|path| path.display().to_string()).collect();
        folder.record(&settings, &report)?;
    }
    shown.map(|()| Exit::after(interrupted))
}

fn choose(asked: &[Method], network: &Network) -> Vec<Method> {
    if !asked.is_empty() {
        return asked.to_vec();
    }
    if network.layer_count() != 2 {
        console::note("dci and dciz are left out, since they are defined for two layers");
    }
    Method::suited_to(network)
}

fn with_method(options: &Options, method: Method) -> Options {
    let mut options = options.clone();
    options.method = method;
    options
}

/// Notes the flags that none of `methods` uses. That some do not is what a race is for.
fn note_unused_flags(options: &Options, methods: &[Method]) {
    let notes = Vec::from_iter(methods.iter().map(|&method| with_method(options, method).notes()));
    for note in &notes[0] {
        let flag = note.split(' ').next();
        if notes.iter().all(|own| own.iter().any(|other| other.split(' ').next() == flag)) {
            console::note(note);
        }
    }
}

fn race(network: &Network, options: &Options, methods: &[Method]) -> Result<Vec<Row>> {
    let row =
        |Assessment {
             method, size, cost, seconds, curve, rank_seconds, cut_short, notes, ..
         }| {
            notes.iter().for_each(console::note);
            let row =
                Row { method, size, cost, seconds, rank_seconds, cut_short, ..Row::default() };
            curve.into_iter().fold(row, Row::with_curve)
        };
    let found = session::watch("methods", || plexcut::assess(network, options, methods))?;
    Ok(found.into_iter().map(row).collect())
}

/// The row of the user's own order. Its set is the order up to where no cluster is above the cap.
fn replay(network: &Network, options: &Options, cap: usize, path: &Path) -> Result<Row> {
    let order = listed("--order", path, |path| network.read_order(path))?;
    let curve = plexcut::curve(network, &order, &options.costs)?;
    let protected = std::collections::HashSet::<_>::from_iter(&options.protected);
    if let Some(&node) = order.iter().find(|node| protected.contains(node)) {
        console::note(format!(
            "{} removes protected nodes, such as {}",
            path.display(),
            network.name(node)
        ));
    }
    let size = curve.removals_to(cap);
    let cost = size.map(|size| options.costs.total(network, &order[..size])).transpose()?;
    Ok(Row { method: path.display().to_string(), size, cost, ..Row::default() }.with_curve(curve))
}

fn print(rows: &[Row], options: &Options) -> Result<()> {
    let has_costs = options.costs != Costs::Unit;
    let mut header = vec!["method", "set size", "seconds", "AUDC", "rank seconds"];
    header.splice(2..2, has_costs.then_some("cost"));
    let cells = |row: &Row| {
        let mark = if row.complete == Some(false) { "*" } else { "" };
        let mut cells = vec![
            row.method.clone(),
            cell(row.size.map(|size| size as f64), 0),
            cell(row.seconds, 2),
            format!("{mark}{}", cell(row.audc, 6)),
            cell(row.rank_seconds, 2),
        ];
        cells.splice(2..2, has_costs.then(|| row.cost.map_or_else(|| cell(None, 0), amount)));
        cells
    };
    console::line("")?;
    table::print(&header, 1, rows.iter().map(cells))?;
    let cut = Vec::from_iter(rows.iter().filter(|row| row.cut_short).map(|row| &*row.method));
    console::lines((!cut.is_empty()).then(|| format!("Cut short: {}.", cut.join(", "))))?;
    let any_short = rows.iter().any(|row| row.complete == Some(false));
    console::lines(
        any_short.then_some(
            "* Only up to the order's end, where a cluster still has two nodes or more.",
        ),
    )
}

fn save(
    folder: &Folder,
    flags: &NetworkFlags,
    network: &Network,
    rows: &[Row],
) -> Result<Option<Picture>> {
    let cells = rows.iter().map(|row| {
        [
            folder::text(&row.method),
            optional(row.size),
            optional(row.cost),
            optional(row.seconds),
            optional(row.audc),
            optional(row.complete),
            optional(row.rank_seconds),
        ]
    });
    folder.table(
        FILES[0],
        ["method", "size", "cost", "seconds", "audc", "complete", "rank_seconds"],
        cells,
    )?;
    let curves = rows.iter().filter_map(|row| Some((row.method.as_str(), row.curve.as_ref()?)));
    folder.curves("curves", flags, network, curves)
}
