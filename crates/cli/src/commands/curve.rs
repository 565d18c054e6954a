//! `plexcut curve`.

use std::path::PathBuf;

use anyhow::Result;
use plexcut::{Curve, Network, Node};
use serde::Serialize;

use crate::console::{self, count};
use crate::flags::{CostFlag, NetworkFlags, listed};
use crate::folder::{self, Folder};
use crate::{Exit, json, session, table};

const EXAMPLES: &str = "\
Examples:
  plexcut curve network.csv --order results/order.txt
  plexcut curve network.csv --order mine.txt --costs degree --out pictures";

/// Give the largest mutual cluster after each removal of an order, and the area under that curve
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// The order: one id a line, or the JSON of rank or dismantle
    #[arg(long, value_name = "FILE")]
    order: PathBuf,
    #[command(flatten)]
    costs: CostFlag,
    /// Write the curve here, as a table and a picture
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// The keys that describe a curve, here and in `rank`.
#[derive(Serialize)]
pub(super) struct CurveReport<'a> {
    nodes: usize,
    max_cluster: usize,
    audc: f64,
    complete: bool,
    removals_to_cap: Option<usize>,
    largest: &'a [usize],
}

impl<'a> CurveReport<'a> {
    pub(super) fn new(flags: &NetworkFlags, network: &Network, curve: &'a Curve) -> Result<Self> {
        let max_cluster = flags.cap(network)?;
        Ok(Self {
            nodes: network.node_count(),
            max_cluster,
            audc: curve.audc,
            complete: curve.complete,
            removals_to_cap: curve.removals_to(max_cluster),
            largest: &curve.largest,
        })
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read()?;
    let order = listed("--order", &args.order, |path| network.read_order(path))?;
    let costs = args.costs.read(&network)?;
    let inputs = args.costs.file().into_iter().chain([&*args.order]);
    let folder = Folder::prepare(args.out.as_deref(), &[&folder::CURVE], &network, inputs)?;
    args.network.introduce(&network)?;

    let curve = session::wait("removing", || plexcut::curve(&network, &order, &costs))?;
    if !curve.complete {
        console::note(
            "the order ends while a cluster has two nodes or more, so the area is only up to its end",
        );
    }
    let report = CurveReport::new(&args.network, &network, &curve)?;
    if args.network.json {
        json::print(&report)
    } else {
        print(&network, &order, &report, usize::MAX)
    }?;
    if let Some(folder) = folder {
        folder.reopen()?;
        let label = args.order.file_name().unwrap_or_default().to_string_lossy();
        folder.curve(&args.network, &network, &label, &order, &curve)?;
        folder.announce();
    }
    Ok(Exit::Done)
}

/// Prints the first `shown` removals of `order`, and what the whole of it achieves.
pub(super) fn print(
    network: &Network,
    order: &[Node],
    curve: &CurveReport,
    shown: usize,
) -> Result<()> {
    let names = ["(none)".into()]
        .into_iter()
        .chain(order.iter().take(shown).map(|&node| network.label(node)));
    let rows = names.zip(curve.largest).enumerate();
    let rows = rows.map(|(step, (name, largest))| {
        vec![step.to_string(), name.into_owned(), largest.to_string()]
    });
    console::line("")?;
    table::print(&["step", "removed", "largest cluster"], 2, rows)?;
    if order.len() > shown {
        console::line(format!("and {} more; --json and --out give them all", order.len() - shown))?;
    }
    let end = if curve.complete { "" } else { ", up to the order's end" };
    let cap = match curve.removals_to_cap {
        Some(removals) => {
            format!("No cluster is above the cap after {}.", count(removals, "removal"))
        }
        None => "The order ends with a cluster above the cap.".to_owned(),
    };
    console::lines(["", &format!("Area under the curve (AUDC): {:.6}{end}.", curve.audc), &cap])
}
