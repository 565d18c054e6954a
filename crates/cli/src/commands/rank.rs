//! `plexcut rank`.

mod page;

use std::time::Instant;

use anyhow::Result;
use serde::Serialize;

use super::curve::{self, CurveReport};
use crate::advice::{self, Advice};
use crate::flags::RunFlags;
use crate::folder::{self, Folder};
use crate::json::{self, Nodes};
use crate::{Exit, console, session};

const EXAMPLES: &str = "\
Examples:
  plexcut rank network.csv --out results
  plexcut rank network.csv --costs degree --effort strong
  plexcut rank network.csv --method hda --json";

const ORDER: &str = "order.txt";

/// The most removals that the summary lists.
const REMOVALS_SHOWN: usize = 20;

/// Find the removal order with the least area under its curve (AUDC)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    flags: RunFlags,
}

#[derive(Serialize)]
struct Report<'a> {
    method: &'a str,
    seed: u64,
    #[serde(flatten)]
    curve: CurveReport<'a>,
    areas: &'a [f64],
    order: Nodes<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Nodes<'a>>,
    interrupted: bool,
    cut_short: bool,
    seconds: f64,
    notes: &'a [String],
}

pub(crate) fn run(Args { flags }: &Args) -> Result<Exit> {
    let network = flags.network.read()?;
    let options = flags.options(&network)?;
    let files = [&[ORDER][..], &folder::CURVE, &[folder::PAGE], &folder::RECORD];
    let folder =
        Folder::prepare(flags.search.out.as_deref(), &files, &network, flags.search.inputs())?;
    flags.network.introduce(&network)?;

    let start = Instant::now();
    let ranking = session::watch(options.method.name(), || plexcut::rank(&network, &options))?;
    let report = Report {
        method: options.method.name(),
        seed: options.seed,
        curve: CurveReport::new(&flags.network, &network, &ranking.curve)?,
        areas: &ranking.areas,
        order: Nodes::ids(&network, &ranking.order),
        names: Nodes::names(&network, &ranking.order),
        interrupted: ranking.interrupted,
        cut_short: ranking.cut_short,
        seconds: start.elapsed().as_secs_f64(),
        notes: &ranking.notes,
    };
    ranking.notes.iter().for_each(console::note);
    let print = || {
        curve::print(&network, &ranking.order, &report.curve, REMOVALS_SHOWN)?;
        let cause =
            if ranking.interrupted { "Interrupted" } else { "The time limit ended the search" };
        console::lines(
            ranking.cut_short.then(|| format!("{cause}: this is the best order so far.")),
        )?;
        console::line(format!(
            "Method {}, seed {}, {:.2} s.",
            options.method, options.seed, report.seconds
        ))
    };
    let shown = if flags.network.json { json::print(&report) } else { print() };
    let advice = Advice::of(&flags.network, &network, ranking.curve.largest[0]);
    let shown = shown.and_then(|()| advice::show(advice.as_ref(), &flags.network));
    if let Some(folder) = folder {
        folder.reopen()?;
        network.write_nodes(folder.path(ORDER), &ranking.order)?;
        let picture = folder.curve(
            &flags.network,
            &network,
            options.method.name(),
            &ranking.order,
            &ranking.curve,
        )?;
        let page = session::wait("writing", || {
            page::of(&flags.network, &network, &options, &ranking, picture, report.seconds)
        })?;
        folder.page(&crate::page::advised(page, advice.as_ref()))?;
        folder.record(
            &folder::settings("rank", &flags.network, &flags.search, &network, &options),
            &report,
        )?;
    }
    shown.map(|()| Exit::after(ranking.interrupted))
}
