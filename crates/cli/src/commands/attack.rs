//! `plexcut attack`.

mod page;

use anyhow::Result;
use plexcut::scenario::{BUDGET, Batch, MEASURE, Scenario};
use plexcut::settings::{
    COST_COLUMN, COSTS, DEFAULT_COST, EFFORT, FAIL_IN, Given, OUT, PROTECT, PROTECT_LAYERS,
    REPLICAS, SEED, Setting, Settings, TIME_LIMIT,
};
use plexcut::{Attacks, Costs, Measure, Network, Node, Removal};
use plexcut_report::Page;
use serde::Serialize;

use crate::console::{self, amount, count, quantity};
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder};
use crate::items::{Items, Removed};
use crate::json::Amount;
use crate::supply::{self, Loss, NetworkRow};
use crate::table;

/// The file of the last attack, for nodes and for edges.
pub(super) const SET: [&str; 2] = ["set.txt", "set.csv"];

const FILES: [&str; 6] =
    ["attacks.csv", "sets.csv", "single_losses.csv", "baselines.csv", "damage.svg", "damage.png"];

/// The most nodes or edges of one set that a summary names.
const NAMES_SHOWN: usize = 50;

/// What `attack` and `defend` both take, after their own settings.
pub(super) const SEARCH: &[Setting] = &[
    MEASURE,
    EFFORT.with_help("How long to search. Effort is counted in steps, not seconds, so the answer is the same on any machine"),
    REPLICAS.with_help("Independent runs, of which the best is shown"),
    TIME_LIMIT,
    SEED,
    COSTS,
    DEFAULT_COST,
    PROTECT,
    PROTECT_LAYERS,
    FAIL_IN,
    COST_COLUMN,
    OUT,
];

#[derive(Serialize)]
pub(crate) struct Report {
    measure: Measure,
    before: Amount,
    attacks: Vec<Row>,
    /// The set of the largest budget, where `--set` looks for one.
    #[serde(flatten)]
    last: Removed,
    seed: u64,
    cut_short: bool,
    seconds: f64,
    #[serde(skip)]
    result: Attacks,
}

#[derive(Serialize)]
struct Row {
    budget: Amount,
    size: usize,
    cost: Amount,
    after: Amount,
    optimal: bool,
    #[serde(flatten)]
    removed: Removed,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    networks: Vec<NetworkRow>,
}

impl Command for Report {
    const NAME: &str = "attack";
    const ABOUT: &str = "Find the k nodes or edges whose loss does the most damage";
    const EXAMPLES: &str = "\
Examples:
  plexcut attack network.csv --budget 5
  plexcut attack network.csv --budget 1,2,5,10,1% --out results
  plexcut attack grid.txt --budget 20 --measure pairs
  plexcut attack network.csv --budget 10 --remove edges --protect-layers road
  plexcut attack power.csv water.csv --dependencies needs.csv --sources plants.txt --budget 5
  plexcut attack network.csv --budget 250 --costs costs.csv --protect hospitals.txt";
    const SETTINGS: &[&[Setting]] = &[&[BUDGET], SEARCH];
    const FILES: &[&[&str]] = &[&[SET[0]], &FILES, &[folder::PAGE], &folder::RECORD];
    const HAS_CAP: bool = false;
    const TAKES_SUPPLY: bool = true;

    const REMOVES_EDGES: bool = true;

    fn files(removal: Removal) -> &'static [&'static [&'static str]] {
        match removal {
            Removal::Edges => &[&[SET[1]], &FILES, &[folder::PAGE], &folder::RECORD],
            _ => Self::FILES,
        }
    }

    fn prepare(settings: &mut Settings, network: &Network) -> Result<()> {
        choose_measure(settings, network);
        Ok(())
    }

    fn search(run: &Run) -> Result<Self> {
        let (result, seconds) = timed(|| {
            let scenario = Scenario::of(&run.network, &run.settings, &run.options)?;
            Ok(scenario.attacks(batches(run, &scenario)?)?)
        })?;
        run.note(&result.notes);
        let row = |attack: &plexcut::Attack| {
            Ok(Row {
                networks: losses(run, result.measure, &attack.removed)?,
                budget: Amount(attack.budget),
                size: attack.removed.len(),
                cost: Amount(attack.cost),
                after: Amount(attack.after),
                optimal: attack.optimal,
                removed: run.items().removed(&attack.removed),
            })
        };
        Ok(Self {
            measure: result.measure,
            before: Amount(result.before),
            attacks: result.attacks.iter().map(row).collect::<Result<_>>()?,
            last: run.items().removed(&result.attacks[result.attacks.len() - 1].removed),
            seed: run.options.seed,
            cut_short: result.cut_short,
            seconds,
            result,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let Attacks { measure, before, ref attacks, .. } = self.result;
        let mut lines =
            vec![String::new(), format!("At first {}.", state(&run.network, measure, before))];
        for (attack, row) in attacks.iter().zip(&self.attacks) {
            let cost = match run.options.costs {
                Costs::Unit => String::new(),
                _ => format!(" at a cost of {}", amount(attack.cost)),
            };
            lines.extend([
                String::new(),
                format!(
                    "Budget {}: the loss of {}{cost} leaves {}{}.",
                    amount(attack.budget),
                    run.items().counted(attack.removed.len()),
                    share(attack.after, before),
                    if attack.optimal { ", which is optimal" } else { "" },
                ),
            ]);
            lines.extend(names(run.items(), &attack.removed));
            lines.extend(supply::loss_lines(&row.networks, &run.network));
        }
        let claim = match attacks.iter().all(|attack| attack.optimal) {
            true => "No attack within its budget leaves less.",
            false => "Where an attack is not marked optimal, a more damaging one may exist.",
        };
        lines.extend([String::new(), format!("Checked: each figure was measured again. {claim}")]);
        lines.extend(ending(run, self.result.interrupted, self.cut_short, self.seconds));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let (network, items, [attacks, sets, singles, baselines, ..]) =
            (&run.network, run.items(), FILES);
        items.write(folder, SET, &self.result.attacks[self.attacks.len() - 1].removed)?;
        let rows = self.attacks.iter().map(|row| {
            let figures = [row.budget.0, row.size as f64, row.cost.0, row.after.0];
            figures.map(folder::number).into_iter().chain([folder::number(row.optimal)])
        });
        folder.table(attacks, ["budget", "size", "cost", "after", "optimal"], rows)?;
        let rows = self.result.attacks.iter().flat_map(|attack| {
            let budget = || [folder::number(attack.budget)].into_iter();
            attack.removed.iter().map(move |&item| budget().chain(items.cells(item)))
        });
        folder.table(sets, items.headings(&["budget"], &[]), rows)?;

        let scenario = Scenario::of(network, &run.settings, &run.options)?;
        let losses = scenario.single_losses()?.map(|after| {
            let mut losses = Vec::from_iter((0..).zip(after));
            losses.sort_by(|a, b| a.1.total_cmp(&b.1));
            losses
        });
        if let Some(losses) = &losses {
            let rows = losses.iter().map(|&(item, after)| {
                let figures = [after, self.before.0 - after].map(folder::number);
                items.cells(item).into_iter().chain(figures)
            });
            folder.table(singles, items.headings(&[], &["after", "loss"]), rows)?;
        } else {
            run.note([format!("{singles} is left out, as the run was interrupted")]);
            folder.discard(singles)?;
        }
        let plain = scenario.baselines();
        let rows =
            plain.iter().map(|row| [row.budget, row.by_degree, row.at_random].map(folder::number));
        folder.table(baselines, ["budget", "by_degree", "at_random"], rows)?;
        let picture = page::draw(run, &self.result, &plain);
        folder.picture("damage", &picture)?;
        page::of(run, self, picture, &plain, &losses.unwrap_or_default()).map(Some)
    }
}

/// Gives `settings` the measure that suits `network`, unless the user chose one.
pub(super) fn choose_measure(settings: &mut Settings, network: &Network) {
    settings.set_default(MEASURE, Given::Plain(Measure::default_for(network).name().into()));
}

/// What `set` does to each network, if the `measure` is what they serve.
pub(super) fn losses(run: &Run, measure: Measure, set: &[Node]) -> Result<Vec<NetworkRow>> {
    let service = if measure == Measure::Served { run.service(set)? } else { None };
    Ok(service.map(|service| Loss::rows(&run.network, &service)).unwrap_or_default())
}

/// The replicas of `scenario`, from the caller's executor if there is one.
pub(super) fn batches(run: &Run, scenario: &Scenario) -> Result<Vec<Batch>> {
    run.note(
        run.flags
            .max_cluster
            .filter(|_| run.settings.get::<Measure>(MEASURE.name) != Measure::Served)
            .map(|_| "--max-cluster only sets which clusters the page draws as large"),
    );
    match run.spread("scenario", &run.network, &[])? {
        Some(batches) => Ok(batches),
        None => Ok(vec![scenario.run(0..run.options.replicas)?]),
    }
}

/// What `measure` counts, as the heading of a column or an axis.
pub(super) fn counted(network: &Network, measure: Measure) -> String {
    match measure {
        Measure::Pairs => "connected pairs".to_owned(),
        Measure::Served => supply::counted(network).to_owned(),
        _ => format!("nodes in the largest {}", crate::page::cluster(network)),
    }
}

/// A clause which says that `measure` has this `value`.
pub(super) fn state(network: &Network, measure: Measure, value: f64) -> String {
    let cluster = crate::page::cluster(network);
    match measure {
        Measure::Pairs => {
            format!("the {cluster}s hold {}", count(value as usize, "connected pair"))
        }
        Measure::Served => supply::state(network, value),
        _ => format!("the largest {cluster} has {}", count(value as usize, "node")),
    }
}

/// A value of a measure, with its share of the value `before`.
pub(super) fn share(value: f64, before: f64) -> String {
    let share = (before > 0.0).then(|| format!(" ({:.1}%)", 100.0 * value / before));
    quantity(value) + &share.unwrap_or_default()
}

/// Indented lines that name the first of `set`.
pub(super) fn names(items: Items, set: &[Node]) -> Vec<String> {
    let mut lines = console::wrapped(set.iter().take(NAMES_SHOWN).map(|&item| items.label(item)));
    lines.extend(table::more(set.len(), NAMES_SHOWN).map(|more| format!("  {more}")));
    lines
}

/// The last lines of a summary.
pub(super) fn ending(run: &Run, interrupted: bool, cut_short: bool, seconds: f64) -> Vec<String> {
    let warning = Some(crate::page::early_end(interrupted, cut_short)).filter(|_| cut_short);
    warning.into_iter().chain([format!("Seed {}, {seconds:.2} s.", run.options.seed)]).collect()
}
