//! `plexcut dismantle`.

mod page;

use anyhow::Result;
use plexcut::settings::{RUN, SEARCH, Setting};
use plexcut::{Costs, Dismantling, EngineTrace, Method, Removal};
use plexcut_report::Page;
use serde::Serialize;

use crate::console::{self, amount, count};
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder};
use crate::items::{FOR_EDGES, Items, Listed, Removed, early_notes};
use crate::json::Amount;
use crate::supply::{self, Loss};
use crate::table;

const FILES: [&str; 3] = ["set.txt", "frequencies.csv", "network.graphml"];
const FILES_FOR_EDGES: [&str; 3] = ["set.csv", FILES[1], FILES[2]];

/// The most nodes that the summary names.
const NAMES_SHOWN: usize = 200;

/// The most edges in a marked network. At about 100 bytes each, more would dwarf every other file.
const MARKED_EDGES: usize = 2_000_000;

const VERBOSE: Setting =
    Setting::switch("verbose", "Show on standard error what each engine of auto spent and found");

#[derive(Serialize)]
pub(crate) struct Report {
    method: Method,
    seed: u64,
    #[serde(flatten)]
    set: SetReport,
    q: f64,
    #[serde(flatten)]
    loss: Option<Loss>,
    seconds: f64,
    #[serde(skip)]
    result: Dismantling,
}

/// The keys that describe a result's best set, here and in each view of `compare`.
#[derive(Serialize)]
pub(super) struct SetReport {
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
    cut_short: bool,
    sizes: Vec<usize>,
    trace: Vec<EngineTrace>,
    #[serde(flatten)]
    removed: Removed,
    #[serde(skip_serializing_if = "Option::is_none")]
    sets: Option<Vec<Listed>>,
}

impl SetReport {
    pub(super) fn new(run: &Run, items: Items, result: &Dismantling) -> Self {
        let best = result.best();
        let sets = result.replicas.iter().map(|replica| items.listed(&replica.removed));
        Self {
            size: best.removed.len(),
            cost: Amount(best.cost),
            largest_cluster: best.largest_cluster,
            minimal: best.minimal,
            optimal: result.optimal,
            lower_bound: result.lower_bound.map(Amount),
            gap: result.lower_bound.map(|bound| Amount((best.cost - bound).max(0.0))),
            repaired: best.repaired,
            cut_short: result.cut_short,
            sizes: result.sizes(),
            trace: best.trace.clone(),
            removed: items.removed(&best.removed),
            sets: run.for_python(|| sets.collect()),
        }
    }
}

impl Command for Report {
    const NAME: &str = "dismantle";
    const ABOUT: &str =
        "Find the fewest nodes or edges whose removal leaves no mutual cluster above the cap";
    const EXAMPLES: &str = "\
Examples:
  plexcut dismantle network.csv
  plexcut dismantle network.csv --layers rail,road --nodes shared --prove
  plexcut dismantle rail.txt road.txt --max-cluster 1% --time-limit 60 --out results
  plexcut dismantle network.csv --costs costs.csv --protect hospitals.txt
  plexcut dismantle network.csv --remove edges --cost-column length --protect-layers road
  plexcut dismantle network.csv --method hda --reinsert --replicas 20 --json";
    const SETTINGS: &[&[Setting]] = &[RUN, SEARCH, &[VERBOSE], FOR_EDGES];
    const FILES: &[&[&str]] = &[&FILES, &folder::CURVE, &[folder::PAGE], &folder::RECORD];
    const REMOVES_EDGES: bool = true;
    const TAKES_SUPPLY: bool = true;

    fn files(removal: Removal) -> &'static [&'static [&'static str]] {
        match removal {
            Removal::Edges => &[&FILES_FOR_EDGES, &folder::CURVE, &[folder::PAGE], &folder::RECORD],
            _ => Self::FILES,
        }
    }

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        run.note(early_notes(options));
        let (result, seconds) = timed(|| match run.spread("dismantle", network, &[])? {
            Some(result) => Ok(result),
            None => Ok(plexcut::dismantle(network, options)?),
        })?;
        run.note(&result.notes);
        if run.settings.get(VERBOSE.name) {
            show_trace(&result.best().trace);
        }
        if result.removed().is_empty() {
            run.advise(result.best().largest_cluster);
        }
        let set = SetReport::new(run, run.items(), &result);
        Ok(Self {
            method: options.method,
            seed: options.seed,
            set,
            q: result.q(),
            loss: Loss::of(run, result.removed())?,
            seconds,
            result,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let (options, items) = (&run.options, run.items());
        let Self { result, seconds, .. } = self;
        let best = result.best();
        let cost = match options.costs {
            Costs::Unit => String::new(),
            _ => format!(" at a cost of {}", amount(best.cost)),
        };
        let mut lines = vec![
            String::new(),
            format!("Remove {} (q = {:.4}){cost}.", items.counted(best.removed.len()), result.q()),
        ];
        lines.extend(console::wrapped(
            best.removed.iter().take(NAMES_SHOWN).map(|&item| items.label(item)),
        ));
        if best.removed.len() > NAMES_SHOWN {
            lines.push(format!(
                "  and {} more; --json and --out give them all",
                best.removed.len() - NAMES_SHOWN
            ));
        }
        lines.extend(self.loss.iter().flat_map(|loss| loss.lines(&run.network)));
        lines.push(String::new());
        lines.push(match best.served {
            Some(served) => {
                format!("Checked: without them, {}.", supply::state(&run.network, served))
            }
            None => format!(
                "Checked: the largest mutual cluster left has {}.",
                count(best.largest_cluster, "node")
            ),
        });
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
                true => format!("The set is minimal: no single {} can go back.", items.noun()),
                false if result.interrupted || options.reinsert || self.loss.is_some() => {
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

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let (network, items, removed) = (&run.network, run.items(), self.result.removed());
        let [set, frequencies, marked] = if items.are_edges() { FILES_FOR_EDGES } else { FILES };
        match items.are_edges() {
            true => network.write_edges(folder.path(set), removed)?,
            false => network.write_nodes(folder.path(set), removed)?,
        }
        let rows = (0..).zip(self.result.frequencies()).map(|(item, frequency)| {
            items.cells(item).into_iter().chain([folder::number(frequency)])
        });
        folder.table(frequencies, items.headings(&[], &["frequency"]), rows)?;
        let curve = run.curve(removed)?;
        folder.curve(run, self.method.name(), removed, &curve)?;
        let edges: usize = (0..network.layer_count()).map(|layer| network.edge_count(layer)).sum();
        if edges > MARKED_EDGES {
            run.note([format!("{marked} is left out above {}", count(MARKED_EDGES, "edge"))]);
            folder.discard(marked)?;
        } else {
            network.write_marked_set(&folder.path(marked), removed, &run.options)?;
        }
        page::of(run, self, &curve).map(Some)
    }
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
