//! `plexcut percolate`.

mod page;
mod picture;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use plexcut::{Effort, ErrorKind, Failure, Method, Network, Options, Percolation, Sampling, View};
use plexcut_plot::Picture;
use serde::Serialize;

use crate::advice::{self, Advice};
use crate::console::{self, count};
use crate::flags::{NetworkFlags, ProtectFlag, at_least_one, one_of, seconds};
use crate::folder::{self, Folder, number, optional};
use crate::page::{advised, subject};
use crate::table::{self, cell};
use crate::{Exit, json, session};

const EXAMPLES: &str = "\
Examples:
  plexcut percolate network.csv --fail edges --samples 1000
  plexcut percolate network.csv --all-views --attack auto --out results";

const FILES: [&str; 4] =
    ["percolation.csv", "thresholds.csv", "percolation.svg", "percolation.png"];

/// Beyond this many views, the default samples of the layers and the aggregate shrink in step, so that
/// a run takes seconds with any number of layers.
const VIEWS_AT_FULL_SAMPLES: usize = 4;

/// Let nodes or edges fail at random: the mean size of the largest mutual cluster, and its threshold
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// What fails. The edges of all layers fail independently
    #[arg(long, default_value_t, value_parser = one_of(Failure::ALL, Failure::name))]
    fail: Failure,
    /// The number of random orders [default: as many as take a few seconds, from 2 to 10,000]
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = at_least_one::<usize>)]
    samples: Option<usize>,
    /// Set each layer and the aggregate beside the multiplex
    #[arg(long)]
    all_views: bool,
    /// Also mark where a targeted attack by this method of dismantle reaches the cap
    #[arg(long, value_name = "METHOD", value_parser = one_of(Method::ALL, Method::name))]
    attack: Option<Method>,
    /// How hard --attack auto searches [default: default]
    #[arg(long, requires = "attack", value_parser = one_of(Effort::ALL, Effort::name))]
    effort: Option<Effort>,
    /// Give the samples that are finished after this time, and at least one
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds)]
    time_limit: Option<Duration>,
    /// One seed gives one answer
    #[arg(long, value_name = "S", allow_negative_numbers = true, default_value_t = Options::default().seed)]
    seed: u64,
    #[command(flatten)]
    protect: ProtectFlag,
    /// Write tables, a picture and the settings here
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Serialize)]
struct Report<'a> {
    nodes: usize,
    max_cluster: usize,
    fail: &'a str,
    seed: u64,
    /// The first view.
    #[serde(flatten)]
    first: &'a Row,
    #[serde(skip_serializing_if = "Option::is_none")]
    views: Option<&'a [Row]>,
    interrupted: bool,
    seconds: f64,
    notes: &'a [String],
}

/// One view. Most fields are those of [`Percolation`].
#[derive(Serialize)]
struct Row {
    view: String,
    threshold: Option<f64>,
    threshold_error: Option<f64>,
    p_at_cap: Option<f64>,
    samples: usize,
    attack: Option<Attack>,
    p: Vec<f64>,
    largest: Vec<f64>,
    deviation: Vec<f64>,
}

/// The checked set of a targeted attack.
#[derive(Serialize)]
struct Attack {
    method: &'static str,
    size: usize,
    /// The share of the nodes that it keeps, 1 - q.
    p: f64,
}

impl Row {
    fn new(view: String, result: Percolation) -> Self {
        let Percolation {
            p,
            largest,
            deviation,
            threshold,
            threshold_error,
            p_at_cap,
            samples,
            ..
        } = result;
        Self {
            view,
            threshold,
            threshold_error,
            p_at_cap,
            samples,
            attack: None,
            p,
            largest,
            deviation,
        }
    }

    /// Each p, with the mean and the deviation there.
    fn points(&self) -> impl Iterator<Item = [f64; 3]> + Clone {
        (0..self.p.len()).map(|at| [self.p[at], self.largest[at], self.deviation[at]])
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    ensure!(
        !args.all_views || args.network.view == View::Multiplex,
        "--all-views runs every view, so leave --view out"
    );
    ensure!(
        args.attack.is_none() || args.fail == Failure::Nodes,
        "--attack removes nodes, so it does not compare with --fail edges; leave one of them out"
    );
    let network = args.network.read()?;
    let options = options(args, &network)?;
    let files = [&FILES[..], &[folder::PAGE], &folder::RECORD];
    let folder =
        Folder::prepare(args.out.as_deref(), &files, &network, args.protect.protect.as_deref())?;
    args.network.introduce(&network)?;

    let start = Instant::now();
    let (rows, notes) = run_views(args, &network, &options)?;
    let report = Report {
        nodes: network.node_count(),
        max_cluster: args.network.cap(&network)?,
        fail: args.fail.name(),
        seed: args.seed,
        first: &rows[0],
        views: args.all_views.then_some(&rows),
        interrupted: options.control.is_stopped(),
        seconds: start.elapsed().as_secs_f64(),
        notes: &notes,
    };
    notes.iter().for_each(console::note);
    let shown =
        if args.network.json { json::print(&report) } else { print(args, &rows, report.seconds) };
    let intact = rows[0].largest.last().map(|share| (share * report.nodes as f64).round() as usize);
    let advice = intact.and_then(|largest| Advice::of(&args.network, &network, largest));
    let shown = shown.and_then(|()| advice::show(advice.as_ref(), &args.network));
    if let Some(folder) = folder {
        folder.reopen()?;
        let picture = picture::draw(&subject(&args.network, &network), args.fail, &rows);
        save(&folder, &picture, &rows)?;
        folder.page(&advised(page::of(args, &network, &rows, &notes, picture), advice.as_ref()))?;
        folder.record(&settings(args, &network), &report)?;
    }
    shown.map(|()| Exit::after(report.interrupted))
}

/// The options of the attack, which hold all that it has in common with the samples.
fn options(args: &Args, network: &Network) -> Result<Options> {
    let mut options = Options::default();
    options.method = args.attack.unwrap_or_default();
    options.effort = args.effort.unwrap_or_default();
    options.max_cluster = args.network.max_cluster.unwrap_or_default();
    options.seed = args.seed;
    options.protected = args.protect.read(network)?;
    options.control = session::control();
    Ok(options)
}

/// A row for each view that got a sample, of which the first always does, and the notes on them.
fn run_views(args: &Args, network: &Network, options: &Options) -> Result<(Vec<Row>, Vec<String>)> {
    // The other views of one layer are that layer again.
    let is_many = args.all_views && network.layer_count() > 1;
    let views = if is_many { network.views() } else { vec![View::Multiplex] };
    let runs_a_view = if args.attack.is_some() { 2 } else { 1 };
    let (start, mut runs_left) = (Instant::now(), views.len() * runs_a_view);
    let mut next_options = || {
        let share = |limit: Duration| limit.saturating_sub(start.elapsed()) / runs_left as u32;
        let mut options = options.clone();
        options.time_limit =
            args.time_limit.map(|limit| share(limit).max(Duration::from_millis(1)));
        runs_left -= 1;
        options
    };
    let (mut rows, mut notes) = (Vec::new(), Vec::new());
    for view in &views {
        let label = if is_many { view } else { &args.network.view }.to_string();
        let prefix = if is_many { format!("{label}: ") } else { String::new() };
        let (network, mut sampling) = (network.view(view)?, Sampling::from(&next_options()));
        sampling.fail = args.fail;
        let shared =
            sampling.sample_count(&network).div_ceil(views.len().div_ceil(VIEWS_AT_FULL_SAMPLES));
        sampling.samples = args.samples.or((!rows.is_empty()).then_some(shared.max(2)));
        let result = match session::watch(&label, || plexcut::percolate(&network, &sampling)) {
            Err(error) if error.kind() == ErrorKind::Stopped && !rows.is_empty() => {
                notes.push(format!("{label} and the views after it: {error}"));
                break;
            }
            result => result?,
        };
        notes.extend(result.notes.iter().map(|note| format!("{prefix}{note}")));
        let mut row = Row::new(label, result);
        if args.attack.is_some() {
            let own;
            (row.attack, own) = attack(&network, &next_options());
            notes.extend(own.iter().map(|note| format!("{prefix}--attack: {note}")));
        }
        rows.push(row);
    }
    Ok((rows, notes))
}

/// The attack on one view, and its notes. Where there is none, as when the method is not defined on
/// this view or protected nodes hold out, a note says why, and the samples still stand.
fn attack(network: &Network, options: &Options) -> (Option<Attack>, Vec<String>) {
    let method = options.method.name();
    match session::watch(method, || plexcut::dismantle(network, options)) {
        Ok(result) => {
            let (size, nodes) = (result.removed().len(), network.node_count());
            (Some(Attack { method, size, p: (nodes - size) as f64 / nodes as f64 }), result.notes)
        }
        Err(error) => (None, vec![error.to_string()]),
    }
}

fn print(args: &Args, rows: &[Row], seconds: f64) -> Result<()> {
    console::line("")?;
    if let [row] = rows {
        let tenths = row.points().filter(|[p, ..]| (p * 1e6).round() % 1e5 == 0.0);
        let cells = |[p, largest, deviation]: [f64; 3]| {
            vec![cell(Some(p), 1), cell(Some(largest), 4), cell(Some(deviation), 4)]
        };
        table::print(&["p", "largest cluster", "deviation"], 1, tenths.map(cells))?;
        console::line("")?;
    }
    let mut header = vec!["view", "threshold", "error", "p at cap", "samples"];
    header.extend(args.attack.map(|_| "p under attack"));
    let cells = |row: &Row| {
        let mut cells = vec![row.view.clone()];
        cells.extend([row.threshold, row.threshold_error, row.p_at_cap].map(|p| cell(p, 4)));
        cells.push(row.samples.to_string());
        cells.extend(args.attack.map(|_| cell(row.attack.as_ref().map(|attack| attack.p), 4)));
        cells
    };
    table::print(&header, 1, rows.iter().map(cells))?;
    let orders = count(rows.iter().map(|row| row.samples).sum(), "random order");
    console::lines([
        "",
        &format!(
            "p: the share of the {} that is kept. threshold: the mean p of the largest cluster's largest gap.",
            args.fail
        ),
        &format!("{orders}, seed {}, {seconds:.2} s.", args.seed),
    ])
}

fn save(folder: &Folder, picture: &Picture, rows: &[Row]) -> Result<()> {
    let points = rows.iter().flat_map(|row| {
        row.points().map(|point| [folder::text(&row.view)].into_iter().chain(point.map(number)))
    });
    folder.table(FILES[0], ["view", "p", "largest", "deviation"], points)?;
    let thresholds = rows.iter().map(|row| {
        [
            folder::text(&row.view),
            optional(row.threshold),
            optional(row.threshold_error),
            optional(row.p_at_cap),
            number(row.samples),
            optional(row.attack.as_ref().map(|attack| attack.p)),
        ]
    });
    let header = ["view", "threshold", "threshold_error", "p_at_cap", "samples", "attack_p"];
    folder.table(FILES[1], header, thresholds)?;
    folder.picture("percolation", picture)
}

fn settings(args: &Args, network: &Network) -> serde_json::Value {
    let own = serde_json::json!({
        "fail": args.fail.name(),
        "samples": args.samples,
        "all_views": args.all_views,
        "attack": args.attack.map(Method::name),
        "effort": args.effort.map(Effort::name),
        "seed": args.seed,
        "time_limit": args.time_limit.map(|limit| limit.as_secs_f64()),
        "protect": args.protect.protect.as_ref().map(|path| path.display().to_string()),
    });
    folder::settings_with("percolate", &args.network, network, own)
}
