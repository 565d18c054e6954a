//! `plexcut defend`.

mod page;

use anyhow::Result;
use plexcut::scenario::{BUDGET, HARDEN, Scenario};
use plexcut::settings::{Setting, Settings};
use plexcut::{Defence, Defences, Measure, Network, Removal};
use plexcut_report::Page;
use serde::Serialize;

use super::attack::{SEARCH, SET, batches, choose_measure, ending, losses, names, share, state};
use crate::console::{amount, quantity};
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder};
use crate::items::{Listed, Removed};
use crate::json::{Amount, Nodes};
use crate::supply::{NetworkRow, loss_lines};
use crate::table;

/// The file of the last defence, for nodes and for edges.
const HARDENED: [&str; 2] = ["hardened.txt", "hardened.csv"];

const FILES: [&str; 4] = ["defences.csv", "sets.csv", "defence.svg", "defence.png"];

#[derive(Serialize)]
pub(crate) struct Report {
    measure: Measure,
    budget: Amount,
    before: Amount,
    undefended: Amount,
    /// The defence of the largest count.
    #[serde(flatten)]
    last: Row,
    defences: Vec<Row>,
    seed: u64,
    cut_short: bool,
    seconds: f64,
    #[serde(skip)]
    result: Defences,
}

#[derive(Serialize)]
struct Row {
    harden: usize,
    after: Amount,
    after_hubs: Amount,
    optimal: bool,
    attack_optimal: bool,
    #[serde(flatten)]
    hardened: Hardened,
    #[serde(flatten)]
    removed: Removed,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    networks: Vec<NetworkRow>,
}

/// The keys that give a defence.
#[derive(Serialize)]
#[serde(untagged)]
#[expect(clippy::large_enum_variant, reason = "a report holds only a few of these")]
enum Hardened {
    Nodes {
        hardened: Nodes,
        #[serde(skip_serializing_if = "Option::is_none")]
        hardened_names: Option<Nodes>,
    },
    Edges {
        hardened_edges: Listed,
    },
}

impl Row {
    fn new(run: &Run, measure: Measure, defence: &Defence) -> Result<Self> {
        let items = run.items();
        Ok(Self {
            harden: defence.harden,
            after: Amount(defence.after),
            after_hubs: Amount(defence.after_hubs),
            optimal: defence.optimal,
            attack_optimal: defence.attack_optimal,
            hardened: match items.removed(&defence.hardened) {
                Removed::Nodes { removed, names } => {
                    Hardened::Nodes { hardened: removed, hardened_names: names }
                }
                Removed::Edges { removed_edges } => {
                    Hardened::Edges { hardened_edges: removed_edges }
                }
            },
            removed: items.removed(&defence.removed),
            networks: losses(run, measure, &defence.removed)?,
        })
    }
}

impl Command for Report {
    const NAME: &str = "defend";
    const ABOUT: &str =
        "Choose the nodes or edges to harden, so that the worst attack does the least damage";
    const EXAMPLES: &str = "\
Examples:
  plexcut defend network.csv --harden 10 --budget 5
  plexcut defend network.csv --harden 1,2,5,10 --budget 1% --out results
  plexcut defend network.csv --harden 10 --budget 5 --remove edges
  plexcut defend grid.txt --harden 10 --budget 10 --measure pairs --protect safe.txt";
    const SETTINGS: &[&[Setting]] = &[
        &[HARDEN, BUDGET.with_help("The most nodes or edges that the attacker removes, or a share such as 1%. With --costs, their total cost")],
        SEARCH,
    ];
    const FILES: &[&[&str]] = &[&[HARDENED[0], SET[0]], &FILES, &[folder::PAGE], &folder::RECORD];
    const HAS_CAP: bool = false;
    const TAKES_SUPPLY: bool = true;

    const REMOVES_EDGES: bool = true;

    fn files(removal: Removal) -> &'static [&'static [&'static str]] {
        match removal {
            Removal::Edges => &[&[HARDENED[1], SET[1]], &FILES, &[folder::PAGE], &folder::RECORD],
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
            Ok(scenario.defences(batches(run, &scenario)?)?)
        })?;
        run.note(&result.notes);
        let row = |defence| Row::new(run, result.measure, defence);
        Ok(Self {
            measure: result.measure,
            budget: Amount(result.budget),
            before: Amount(result.before),
            undefended: Amount(result.undefended),
            last: row(&result.defences[result.defences.len() - 1])?,
            defences: result.defences.iter().map(row).collect::<Result<_>>()?,
            seed: run.options.seed,
            cut_short: result.cut_short,
            seconds,
            result,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let (&Defences { measure, budget, before, undefended, .. }, last) =
            (&self.result, self.last_defence());
        let items = run.items();
        let mut lines = vec![
            String::new(),
            format!("At first {}.", state(&run.network, measure, before)),
            format!(
                "With no defence, the worst attack found within a budget of {} leaves {}.",
                amount(budget),
                share(undefended, before)
            ),
            String::new(),
        ];
        let row =
            |row: &Row| [row.harden as f64, row.after.0, row.after_hubs.0].map(quantity).to_vec();
        let header = ["harden", "the worst attack leaves", "with the hubs hardened instead"];
        lines.extend(table::lines(&header, 0, self.defences.iter().map(row).collect()));
        lines.extend([String::new(), format!("Harden {}.", items.counted(last.hardened.len()))]);
        lines.extend(names(items, &last.hardened));
        lines.push(match last.removed.len() {
            0 => "No attack that was found then does any damage.".to_owned(),
            size => format!(
                "The worst attack found then removes {}, and leaves {}.",
                items.counted(size),
                share(last.after, before)
            ),
        });
        lines.extend(names(items, &last.removed));
        lines.extend(loss_lines(&self.last.networks, &run.network));
        lines.extend([
            String::new(),
            format!("Checked: each figure was measured again. {}", claim(last)),
        ]);
        lines.extend(ending(run, self.result.interrupted, self.cut_short, self.seconds));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let (items, last, [defences, sets, ..]) = (run.items(), self.last_defence(), FILES);
        items.write(folder, HARDENED, &last.hardened)?;
        items.write(folder, SET, &last.removed)?;
        let rows = self.defences.iter().map(|row| {
            let figures = [row.harden as f64, row.after.0, row.after_hubs.0].map(folder::number);
            figures.into_iter().chain([row.optimal, row.attack_optimal].map(folder::number))
        });
        folder.table(
            defences,
            ["harden", "after", "after_hubs", "optimal", "attack_optimal"],
            rows,
        )?;
        let rows = self.result.defences.iter().flat_map(|defence| {
            roles(defence).map(move |(role, item)| {
                [folder::number(defence.harden), role.into()].into_iter().chain(items.cells(item))
            })
        });
        folder.table(sets, items.headings(&["harden", "role"], &[]), rows)?;
        let picture = page::draw(run, &self.result);
        folder.picture("defence", &picture)?;
        page::of(run, self, picture).map(Some)
    }
}

impl Report {
    /// The defence of the largest count.
    fn last_defence(&self) -> &Defence {
        &self.result.defences[self.defences.len() - 1]
    }
}

/// The nodes or edges of the defence and then those of the attack, each with a word for which it is.
fn roles(defence: &Defence) -> impl Iterator<Item = (&'static str, u32)> {
    let hardened = defence.hardened.iter().map(|&item| ("hardened", item));
    hardened.chain(defence.removed.iter().map(|&item| ("removed", item)))
}

/// What is proved of `defence`.
fn claim(defence: &Defence) -> &'static str {
    match (defence.optimal, defence.attack_optimal) {
        (true, _) => "It is proved that no attack leaves less, and that no defence leaves more.",
        (_, true) => {
            "It is proved that no attack on this defence leaves less. A better defence may exist."
        }
        _ => "A better attack may exist, which would leave less, and so may a better defence.",
    }
}
