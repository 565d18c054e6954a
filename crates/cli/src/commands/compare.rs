//! `plexcut compare`.

mod page;

use std::time::Instant;

use anyhow::{Result, ensure};
use plexcut::{Comparison, Network, Options, StandardErrors, View, ViewReport};
use plexcut_plot::Picture;
use serde::Serialize;

use super::dismantle::SetReport;
use crate::advice::{self, Advice};
use crate::console::{self, amount, count};
use crate::flags::RunFlags;
use crate::folder::{self, Folder, number, optional};
use crate::table::{self, cell};
use crate::{Exit, json, session};

const EXAMPLES: &str = "\
Examples:
  plexcut compare network.csv --layers rail,road --nodes shared
  plexcut compare network.csv --method sa --beta-step 1e-5 --replicas 100 --out results";

const FILES: [&str; 5] =
    ["views.csv", "frequencies.csv", "standard_errors.csv", "curves.svg", "curves.png"];

/// Dismantle the multiplex, each layer and the aggregate, and measure how well their sets agree
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    flags: RunFlags,
}

#[derive(Serialize)]
struct Report<'a> {
    nodes: usize,
    max_cluster: usize,
    method: &'a str,
    seed: u64,
    replicas: usize,
    views: Vec<Row<'a>>,
    interrupted: bool,
    cut_short: bool,
    seconds: f64,
    notes: &'a [String],
}

#[derive(Serialize)]
struct Row<'a> {
    view: String,
    q: f64,
    relative_error: Option<f64>,
    self_consistency: Option<f64>,
    unbiased_self_consistency: Option<f64>,
    precision: Option<f64>,
    recall: Option<f64>,
    f1: Option<f64>,
    standard_errors: StandardErrors,
    seed: u64,
    cut_short: bool,
    #[serde(flatten)]
    set: SetReport<'a>,
}

pub(crate) fn run(Args { flags }: &Args) -> Result<Exit> {
    ensure!(flags.network.view == View::Multiplex, "compare runs every view, so leave --view out");
    let network = flags.network.read()?;
    let mut options = flags.options(&network)?;
    options.replicas =
        flags.search.replicas.unwrap_or_else(|| Comparison::default_replicas(&network));
    let files = [&FILES[..], &[folder::PAGE], &folder::RECORD];
    let folder =
        Folder::prepare(flags.search.out.as_deref(), &files, &network, flags.search.inputs())?;
    flags.network.introduce(&network)?;
    // The layers may take long, so a dead end is told of before them too.
    let intact = plexcut::verify(&network, &[], options.max_cluster)?;
    let advice = Advice::of(&flags.network, &network, intact.largest_cluster);
    advice.iter().for_each(Advice::note);

    let start = Instant::now();
    let comparison =
        session::watch(options.method.name(), || plexcut::compare(&network, &options))?;
    let notes = notes(&options, &comparison);
    let Comparison { views, cut_short, .. } = comparison;
    let report = Report {
        nodes: network.node_count(),
        max_cluster: flags.network.cap(&network)?,
        method: options.method.name(),
        seed: options.seed,
        replicas: options.replicas,
        views: rows(&network, &options, &views),
        interrupted: options.control.is_stopped(),
        cut_short,
        seconds: start.elapsed().as_secs_f64(),
        notes: &notes,
    };
    notes.iter().for_each(console::note);
    let shown =
        if flags.network.json { json::print(&report) } else { print(&options, &views, &report) };
    let shown = shown.and_then(|()| advice::show(advice.as_ref(), &flags.network));
    if let Some(folder) = folder {
        folder.reopen()?;
        let picture =
            session::wait("writing", || save(&folder, flags, &network, &options, &views))?;
        let page = page::of(&flags.network, &network, &views, &notes, picture);
        folder.page(&crate::page::advised(page, advice.as_ref()))?;
        folder.record(
            &folder::settings("compare", &flags.network, &flags.search, &network, &options),
            &report,
        )?;
    }
    shown.map(|()| Exit::after(report.interrupted))
}

fn rows<'a>(network: &'a Network, options: &Options, views: &'a [ViewReport]) -> Vec<Row<'a>> {
    let row = |(position, view): (usize, &View)| {
        let report = views.iter().find(|report| report.view == *view)?;
        Some(Row {
            view: view.to_string(),
            q: report.q,
            relative_error: report.relative_error,
            self_consistency: report.self_consistency,
            unbiased_self_consistency: report.unbiased_self_consistency,
            precision: report.precision,
            recall: report.recall,
            f1: report.f1,
            standard_errors: report.standard_errors,
            seed: Comparison::seed_of_view(options.seed, position),
            cut_short: report.dismantling.cut_short,
            set: SetReport::new(network, &report.dismantling),
        })
    };
    network.views().iter().enumerate().filter_map(row).collect()
}

fn notes(options: &Options, comparison: &Comparison) -> Vec<String> {
    let general = options.notes();
    let mut notes = general.clone();
    for ViewReport { view, dismantling, .. } in &comparison.views {
        let own = dismantling.notes.iter().filter(|note| !general.contains(note));
        notes.extend(own.map(|note| format!("{view}: {note}")));
    }
    notes.extend_from_slice(&comparison.notes);
    notes
}

/// The names of a view's [`measures`].
const MEASURES: [&str; 7] = [
    "q",
    "relative_error",
    "self_consistency",
    "unbiased_self_consistency",
    "precision",
    "recall",
    "f1",
];

/// Each measure of a view, with its standard error.
fn measures(report: &ViewReport) -> [(Option<f64>, Option<f64>); 7] {
    let errors = &report.standard_errors;
    [
        (Some(report.q), errors.q),
        (report.relative_error, errors.relative_error),
        (report.self_consistency, errors.self_consistency),
        (report.unbiased_self_consistency, errors.unbiased_self_consistency),
        (report.precision, errors.precision),
        (report.recall, errors.recall),
        (report.f1, errors.f1),
    ]
}

fn print(options: &Options, views: &[ViewReport], whole: &Report) -> Result<()> {
    let mut header =
        vec!["view", "best", "q", "error", "S", "unbiased S", "precision", "recall", "F1"];
    header.extend(options.prove.then_some("lower bound"));
    let row = |report: &ViewReport| {
        let against = |measure| if report.view == View::Multiplex { (None, None) } else { measure };
        let spread = |(value, error): (Option<f64>, Option<f64>), decimals| {
            let error = value.and(error).map(|error| format!("±{error:.decimals$}"));
            cell(value, decimals) + &error.unwrap_or_default()
        };
        let [q, error, consistency, unbiased, precision, recall, f1] = measures(report);
        let error = match against(error) {
            (Some(value), Some(error)) => format!("{:+.0}±{:.0}%", 100.0 * value, 100.0 * error),
            (Some(value), None) => format!("{:+.0}%", 100.0 * value),
            (None, _) => cell(None, 0),
        };
        let size = report.dismantling.removed().len();
        let mut row = vec![report.view.to_string(), size.to_string(), spread(q, 3), error];
        let shares = [consistency, unbiased, against(precision), against(recall), against(f1)];
        row.extend(shares.map(|share| spread(share, 2)));
        row.extend(report.dismantling.lower_bound.map(amount));
        row
    };
    console::line("")?;
    table::print(&header, 1, views.iter().map(row))?;
    console::line("")?;
    let cause = if whole.interrupted { "Interrupted" } else { "The time limit ended the search" };
    console::lines(whole.cut_short.then(|| format!("{cause}: these are the best sets so far.")))?;
    console::lines([
        "best: the best set's size. q: the mean share of nodes removed. S: how alike a view's replicas are.",
        "error, precision, recall and F1 set each view against the multiplex. ± is one standard error.",
        &format!(
            "Method {}, seed {}, {} a view, {:.2} s.",
            options.method,
            options.seed,
            count(options.replicas, "replica"),
            whole.seconds
        ),
    ])
}

fn save(
    folder: &Folder,
    flags: &RunFlags,
    network: &Network,
    options: &Options,
    views: &[ViewReport],
) -> Result<Option<Picture>> {
    let labels = Vec::from_iter(views.iter().map(|report| report.view.to_string()));
    let rows = views.iter().zip(&labels).map(|(report, label)| {
        let values = measures(report).map(|(value, _)| optional(value));
        [folder::text(label), number(report.dismantling.removed().len())].into_iter().chain(values)
    });
    folder.table(FILES[0], ["view", "size"].into_iter().chain(MEASURES), rows)?;
    let rows = views.iter().zip(&labels).map(|(report, label)| {
        [folder::text(label)].into_iter().chain(measures(report).map(|(_, error)| optional(error)))
    });
    folder.table(FILES[2], ["view"].into_iter().chain(MEASURES), rows)?;

    let columns = Vec::from_iter(views.iter().map(|report| report.dismantling.frequencies()));
    let rows = (0..network.node_count()).map(|node| {
        let frequencies = columns.iter().map(move |column| number(column[node]));
        folder::id_and_name(network, node as plexcut::Node).into_iter().chain(frequencies)
    });
    folder.table(
        FILES[1],
        ["id", "name"].into_iter().chain(labels.iter().map(String::as_str)),
        rows,
    )?;

    let curve = |report: &ViewReport| {
        plexcut::curve(&network.view(&report.view)?, report.dismantling.removed(), &options.costs)
    };
    let curves = views.iter().map(curve).collect::<plexcut::Result<Vec<_>>>()?;
    folder.curves("curves", &flags.network, network, labels.iter().map(String::as_str).zip(&curves))
}
