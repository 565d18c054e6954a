//! `plexcut defend`.

mod page;

use anyhow::Result;
use plexcut::scenario::{BUDGET, HARDEN, Scenario};
use plexcut::settings::Setting;
use plexcut::{Defence, Defences, Measure, Network};
use plexcut_report::Page;
use serde::Serialize;

use super::attack::{SEARCH, batches, ending, names, share, state};
use crate::console::{amount, count, number};
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder};
use crate::json::{Amount, Nodes};
use crate::table;

const FILES: [&str; 6] =
    ["hardened.txt", "set.txt", "defences.csv", "sets.csv", "defence.svg", "defence.png"];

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
    hardened: Nodes,
    #[serde(skip_serializing_if = "Option::is_none")]
    hardened_names: Option<Nodes>,
    removed: Nodes,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Nodes>,
}

impl Row {
    fn new(network: &Network, defence: &Defence) -> Self {
        Self {
            harden: defence.harden,
            after: Amount(defence.after),
            after_hubs: Amount(defence.after_hubs),
            optimal: defence.optimal,
            attack_optimal: defence.attack_optimal,
            hardened: Nodes::ids(network, &defence.hardened),
            hardened_names: Nodes::names(network, &defence.hardened),
            removed: Nodes::ids(network, &defence.removed),
            names: Nodes::names(network, &defence.removed),
        }
    }
}

impl Command for Report {
    const NAME: &str = "defend";
    const ABOUT: &str =
        "Choose the nodes to harden, so that the worst attack does the least damage";
    const EXAMPLES: &str = "\
Examples:
  plexcut defend network.csv --harden 10 --budget 5
  plexcut defend network.csv --harden 1,2,5,10 --budget 1% --out results
  plexcut defend grid.txt --harden 10 --budget 10 --measure pairs --protect safe.txt";
    const SETTINGS: &[&[Setting]] = &[
        &[HARDEN, BUDGET.with_help("The most nodes that the attacker removes, or a share such as 1%. With --costs, their total cost")],
        SEARCH,
    ];
    const FILES: &[&[&str]] = &[&FILES, &[folder::PAGE], &folder::RECORD];
    const HAS_CAP: bool = false;

    fn search(run: &Run) -> Result<Self> {
        let (result, seconds) = timed(|| {
            let scenario = Scenario::of(&run.network, &run.settings, &run.options)?;
            Ok(scenario.defences(batches(run, &scenario)?)?)
        })?;
        run.note(&result.notes);
        let row = |defence| Row::new(&run.network, defence);
        Ok(Self {
            measure: result.measure,
            budget: Amount(result.budget),
            before: Amount(result.before),
            undefended: Amount(result.undefended),
            last: row(&result.defences[result.defences.len() - 1]),
            defences: result.defences.iter().map(row).collect(),
            seed: run.options.seed,
            cut_short: result.cut_short,
            seconds,
            result,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let (&Defences { measure, budget, before, undefended, .. }, last) =
            (&self.result, &self.last);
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
        let row = |row: &Row| {
            [row.harden, row.after.0 as usize, row.after_hubs.0 as usize].map(number).to_vec()
        };
        let header = ["harden", "the worst attack leaves", "with the hubs hardened instead"];
        lines.extend(table::lines(&header, 0, self.defences.iter().map(row).collect()));
        lines.extend([String::new(), format!("Harden {}.", count(last.hardened.len(), "node"))]);
        lines.extend(names(&run.network, &last.hardened));
        lines.push(match last.removed.len() {
            0 => "No attack that was found then does any damage.".to_owned(),
            nodes => format!(
                "The worst attack found then removes {}, and leaves {}.",
                count(nodes, "node"),
                share(last.after.0, before)
            ),
        });
        lines.extend(names(&run.network, &last.removed));
        lines.extend([
            String::new(),
            format!("Checked: each figure was measured again. {}", last.claim()),
        ]);
        lines.extend(ending(run, self.result.interrupted, self.cut_short, self.seconds));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let (network, [hardened, set, defences, sets, ..]) = (&run.network, FILES);
        network.write_nodes(folder.path(hardened), &self.last.hardened)?;
        network.write_nodes(folder.path(set), &self.last.removed)?;
        let rows = self.defences.iter().map(|row| {
            let figures = [row.harden as f64, row.after.0, row.after_hubs.0].map(folder::number);
            figures.into_iter().chain([row.optimal, row.attack_optimal].map(folder::number))
        });
        folder.table(
            defences,
            ["harden", "after", "after_hubs", "optimal", "attack_optimal"],
            rows,
        )?;
        let rows = self.defences.iter().flat_map(|row| {
            row.roles().map(|(role, node)| {
                [folder::number(row.harden), role.into()]
                    .into_iter()
                    .chain(folder::id_and_name(network, node))
            })
        });
        folder.table(sets, ["harden", "role", "id", "name"], rows)?;
        let picture = page::draw(run, &self.result);
        folder.picture("defence", &picture)?;
        page::of(run, self, picture).map(Some)
    }
}

impl Row {
    /// The nodes of the defence and then those of the attack, each with a word for which it is.
    fn roles(&self) -> impl Iterator<Item = (&'static str, plexcut::Node)> {
        let hardened = self.hardened.iter().map(|&node| ("hardened", node));
        hardened.chain(self.removed.iter().map(|&node| ("removed", node)))
    }

    /// What is proved of the defence.
    fn claim(&self) -> &'static str {
        match (self.optimal, self.attack_optimal) {
            (true, _) => {
                "It is proved that no attack leaves less, and that no defence leaves more."
            }
            (_, true) => {
                "It is proved that no attack on this defence leaves less. A better defence may exist."
            }
            _ => "A better attack may exist, which would leave less, and so may a better defence.",
        }
    }
}
