//! `plexcut dismantle`.

mod page;

use std::time::Instant;

use anyhow::Result;
use plexcut::{Costs, Curve, Dismantling, EngineTrace, Network, Options};
use serde::Serialize;

use crate::advice::{self, Advice};
use crate::console::{self, amount, count};
use crate::flags::RunFlags;
use crate::folder::{self, Folder};
use crate::json::{self, Amount, Nodes};
use crate::{Exit, session, table};

const EXAMPLES: &str = "\
Examples:
  plexcut dismantle network.csv
  plexcut dismantle network.csv --layers rail,road --nodes shared --prove
  plexcut dismantle rail.txt road.txt --max-cluster 1% --time-limit 60 --out results
  plexcut dismantle network.csv --costs costs.csv --protect hospitals.txt
  plexcut dismantle network.csv --method hda --reinsert --replicas 20 --json";

const FILES: [&str; 3] = ["set.txt", "frequencies.csv", "network.graphml"];

/// The most nodes that the summary names.
const NAMES_SHOWN: usize = 200;

/// The most edges in a marked network. At about 100 bytes each, more would dwarf every other file.
const MARKED_EDGES: usize = 2_000_000;

/// Find the fewest nodes whose removal leaves no mutual cluster above the cap
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    flags: RunFlags,
    /// Show on standard error what each engine of auto spent and found
    #[arg(long)]
    verbose: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    nodes: usize,
    max_cluster: usize,
    method: &'a str,
    seed: u64,
    #[serde(flatten)]
    set: SetReport<'a>,
    q: f64,
    interrupted: bool,
    cut_short: bool,
    seconds: f64,
    notes: &'a [String],
}

/// The keys that describe a result's best set, here and in each view of `compare`.
#[derive(Serialize)]
pub(super) struct SetReport<'a> {
    size: usize,
    cost: Amount,
    largest_cluster: usize,
    minimal: bool,
    optimal: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<Amount>,
    repaired: bool,
    sizes: Vec<usize>,
    trace: &'a [EngineTrace],
    removed: Nodes<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Nodes<'a>>,
}

impl<'a> SetReport<'a> {
    pub(super) fn new(network: &'a Network, result: &'a Dismantling) -> Self {
        let best = result.best();
        Self {
            size: best.removed.len(),
            cost: Amount(best.cost),
            largest_cluster: best.largest_cluster,
            minimal: best.minimal,
            optimal: result.optimal,
            lower_bound: result.lower_bound.map(Amount),
            gap: result.lower_bound.map(|bound| Amount((best.cost - bound).max(0.0))),
            repaired: best.repaired,
            sizes: result.sizes(),
            trace: &best.trace,
            removed: Nodes::ids(network, &best.removed),
            names: Nodes::names(network, &best.removed),
        }
    }
}

pub(crate) fn run(Args { flags, verbose }: &Args) -> Result<Exit> {
    let network = flags.network.read()?;
    let options = flags.options(&network)?;
    let files = [&FILES[..], &folder::CURVE, &[folder::PAGE], &folder::RECORD];
    let folder =
        Folder::prepare(flags.search.out.as_deref(), &files, &network, flags.search.inputs())?;
    flags.network.introduce(&network)?;

    let start = Instant::now();
    let result = session::watch(options.method.name(), || plexcut::dismantle(&network, &options))?;
    let report = Report {
        nodes: result.nodes,
        max_cluster: result.max_cluster,
        method: options.method.name(),
        seed: options.seed,
        set: SetReport::new(&network, &result),
        q: result.q(),
        interrupted: result.interrupted,
        cut_short: result.cut_short,
        seconds: start.elapsed().as_secs_f64(),
        notes: &result.notes,
    };
    result.notes.iter().for_each(console::note);
    if *verbose {
        show_trace(&result.best().trace);
    }
    // Show and save independently, so that a full disk on one side does not cost the answer.
    let shown = if flags.network.json {
        json::print(&report)
    } else {
        console::lines(summary(&network, &options, &result, report.seconds))
    };
    let intact = result.removed().is_empty().then_some(result.best().largest_cluster);
    let advice = intact.and_then(|largest| Advice::of(&flags.network, &network, largest));
    let shown = shown.and_then(|()| advice::show(advice.as_ref(), &flags.network));
    if let Some(folder) = folder {
        folder.reopen()?;
        let curve = session::wait("writing", || save(&folder, flags, &network, &options, &result))?;
        mark(&folder, &network, &result)?;
        let page = session::wait("writing", || {
            page::of(&flags.network, &network, &options, &result, &curve, report.seconds)
        })?;
        folder.page(&crate::page::advised(page, advice.as_ref()))?;
        folder.record(
            &folder::settings("dismantle", &flags.network, &flags.search, &network, &options),
            &report,
        )?;
    }
    shown.map(|()| Exit::after(result.interrupted))
}

/// Shows on standard error what each engine spent and found.
fn show_trace(trace: &[EngineTrace]) {
    if trace.is_empty() {
        return console::note("there is no trace, since no engine of auto ran");
    }
    let row = |each: &EngineTrace| {
        let best = each.best.map_or_else(|| table::cell(None, 0), amount);
        let work = format!("{:.2e}", each.work);
        vec![each.engine.clone(), each.runs.to_string(), work, best, each.wins.to_string()]
    };
    let header = ["engine", "runs", "work", "best", "wins"];
    console::aside(&table::lines(&header, 1, trace.iter().map(row).collect()));
}

fn summary(
    network: &Network,
    options: &Options,
    result: &Dismantling,
    seconds: f64,
) -> Vec<String> {
    let best = result.best();
    let cost = match options.costs {
        Costs::Unit => String::new(),
        _ => format!(" at a cost of {}", amount(best.cost)),
    };
    let mut lines = vec![
        String::new(),
        format!("Remove {} (q = {:.4}){cost}.", count(best.removed.len(), "node"), result.q()),
    ];
    lines.extend(console::wrapped(
        best.removed.iter().take(NAMES_SHOWN).map(|&node| network.label(node)),
    ));
    if best.removed.len() > NAMES_SHOWN {
        lines.push(format!(
            "  and {} more; --json and --out give them all",
            best.removed.len() - NAMES_SHOWN
        ));
    }
    lines.push(String::new());
    lines.push(format!(
        "Checked: the largest mutual cluster left has {}.",
        count(best.largest_cluster, "node")
    ));
    if result.interrupted {
        lines.push("Interrupted: this is the best set so far.".to_owned());
    } else if result.cut_short {
        lines.push("The time limit ended the search: this is the best set so far.".to_owned());
    }
    let measure = if options.costs == Costs::Unit { "smaller" } else { "cheaper" };
    if result.optimal {
        lines.push(format!("The set is optimal: no {measure} set exists."));
    } else {
        lines.push(match best.minimal {
            true => "The set is minimal: no single node can go back.".to_owned(),
            false if result.interrupted || options.reinsert => {
                "The set is not known to be minimal.".to_owned()
            }
            false => "The set is not known to be minimal; --reinsert makes it so.".to_owned(),
        });
        lines.extend(result.lower_bound.map(|bound| {
            format!(
                "Lower bound: {}, which leaves a gap of {}.",
                amount(bound),
                amount(best.cost - bound)
            )
        }));
    }
    let replicas = match &result.sizes()[..] {
        sizes @ [first, _, ..] => format!(
            ", best of {} (sizes {} to {})",
            count(sizes.len(), "replica"),
            sizes.iter().fold(first, Ord::min),
            sizes.iter().fold(first, Ord::max),
        ),
        _ => String::new(),
    };
    lines.push(format!(
        "Method {}, seed {}{replicas}, {seconds:.2} s.",
        options.method, options.seed
    ));
    lines
}

/// Writes the set, the frequencies and the curve, which it gives.
fn save(
    folder: &Folder,
    flags: &RunFlags,
    network: &Network,
    options: &Options,
    result: &Dismantling,
) -> Result<Curve> {
    let [set, frequencies, _] = FILES;
    network.write_nodes(folder.path(set), result.removed())?;
    let rows = (0..).zip(result.frequencies()).map(|(node, frequency)| {
        folder::id_and_name(network, node).into_iter().chain([folder::number(frequency)])
    });
    folder.table(frequencies, ["id", "name", "frequency"], rows)?;
    let curve = plexcut::curve(network, result.removed(), &options.costs)?;
    folder.curve(&flags.network, network, options.method.name(), result.removed(), &curve)?;
    Ok(curve)
}

/// Writes the network for a viewer, unless it is too large for one.
fn mark(folder: &Folder, network: &Network, result: &Dismantling) -> Result<()> {
    let [.., marked] = FILES;
    let edges: usize = (0..network.layer_count()).map(|layer| network.edge_count(layer)).sum();
    if edges > MARKED_EDGES {
        console::note(format!("{marked} is left out above {}", count(MARKED_EDGES, "edge")));
        return folder.discard(marked);
    }
    Ok(session::wait("writing", || network.write_marked(folder.path(marked), result.removed()))?)
}
