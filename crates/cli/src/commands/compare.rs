//! `plexcut compare`.

mod page;

use std::time::Instant;

use anyhow::{Result, ensure};
use plexcut::{Comparison, Network, Options, View, ViewReport};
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

const FILES: [&str; 4] = ["views.csv", "frequencies.csv", "curves.svg", "curves.png"];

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
    let views =
        session::watch(options.method.name(), || plexcut::compare(&network, &options))?.views;
    let notes = notes(&network, &options, &views);
    let report = Report {
        nodes: network.node_count(),
        max_cluster: flags.network.cap(&network)?,
        method: options.method.name(),
        seed: options.seed,
        replicas: options.replicas,
        views: views.iter().map(|report| row(&network, report)).collect(),
        interrupted: options.control.is_stopped(),
        seconds: start.elapsed().as_secs_f64(),
        notes: &notes,
    };
    notes.iter().for_each(console::note);
    let shown = if flags.network.json {
        json::print(&report)
    } else {
        print(&options, &views, report.seconds)
    };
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

fn row<'a>(network: &'a Network, report: &'a ViewReport) -> Row<'a> {
    Row {
        view: report.view.to_string(),
        q: report.q,
        relative_error: report.relative_error,
        self_consistency: report.self_consistency,
        unbiased_self_consistency: report.unbiased_self_consistency,
        precision: report.precision,
        recall: report.recall,
        f1: report.f1,
        set: SetReport::new(network, &report.dismantling),
    }
}

fn notes(network: &Network, options: &Options, views: &[ViewReport]) -> Vec<String> {
    let general = options.notes();
    let mut notes = general.clone();
    for ViewReport { view, dismantling, .. } in views {
        let own = dismantling.notes.iter().filter(|note| !general.contains(note));
        notes.extend(own.map(|note| format!("{view}: {note}")));
    }
    let missing =
        network.views().into_iter().filter(|view| views.iter().all(|report| report.view != *view));
    notes.extend(missing.map(|view| format!("{view}: stopped before there was a set")));
    notes
}

fn print(options: &Options, views: &[ViewReport], seconds: f64) -> Result<()> {
    let mut header =
        vec!["view", "best", "q", "error", "S", "unbiased S", "precision", "recall", "F1"];
    header.extend(options.prove.then_some("lower bound"));
    let row = |report: &ViewReport| {
        let against = |value: Option<f64>| value.filter(|_| report.view != View::Multiplex);
        let error = against(report.relative_error).map(|error| format!("{:+.0}%", 100.0 * error));
        let mut row = vec![
            report.view.to_string(),
            report.dismantling.removed().len().to_string(),
            cell(Some(report.q), 3),
            error.unwrap_or_else(|| cell(None, 0)),
            cell(report.self_consistency, 2),
            cell(report.unbiased_self_consistency, 2),
        ];
        row.extend(
            [report.precision, report.recall, report.f1].map(|value| cell(against(value), 2)),
        );
        row.extend(report.dismantling.lower_bound.map(amount));
        row
    };
    console::line("")?;
    table::print(&header, 1, views.iter().map(row))?;
    console::lines([
        "",
        "best: the best set's size. q: the mean share of nodes removed. S: how alike a view's replicas are.",
        "error, precision, recall and F1 set each view against the multiplex.",
        &format!(
            "Method {}, seed {}, {} a view, {seconds:.2} s.",
            options.method,
            options.seed,
            count(options.replicas, "replica")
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
    let header = [
        "view",
        "size",
        "q",
        "relative_error",
        "self_consistency",
        "unbiased_self_consistency",
        "precision",
        "recall",
        "f1",
    ];
    let rows = views.iter().zip(&labels).map(|(report, label)| {
        [
            folder::text(label),
            number(report.dismantling.removed().len()),
            number(report.q),
            optional(report.relative_error),
            optional(report.self_consistency),
            optional(report.unbiased_self_consistency),
            optional(report.precision),
            optional(report.recall),
            optional(report.f1),
        ]
    });
    folder.table(FILES[0], header, rows)?;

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
