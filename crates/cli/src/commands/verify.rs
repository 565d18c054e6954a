//! `plexcut verify`.

use std::collections::HashSet;
use std::fs::File;
use std::io::BufReader;

use anyhow::Result;
use plexcut::settings::{
    COST_COLUMN, COSTS, DEFAULT_COST, FAIL_IN, Kind, NodeList, PROTECT, PROTECT_LAYERS, Setting,
};
use serde::{Deserialize, Serialize};

use crate::console::{self, amount, count};
use crate::driver::{Command, Run};
use crate::items::Listed;
use crate::json::Amount;
use crate::supply::{self, Loss};

pub(super) const SET: Setting = Setting::new(
    "set",
    Kind::Nodes(NodeList::Set),
    "FILE",
    "The set: one id a line, or the JSON of dismantle",
)
.required();

#[derive(Serialize)]
pub(crate) struct Report {
    valid: bool,
    size: usize,
    cost: Amount,
    largest_cluster: usize,
    protected: Listed,
    #[serde(flatten)]
    loss: Option<Loss>,
    #[serde(skip)]
    protected_items: Vec<u32>,
}

impl Command for Report {
    const NAME: &str = "verify";
    const ABOUT: &str =
        "Check that removing a set leaves no mutual cluster above the cap; exit 1 if one is left";
    const EXAMPLES: &str = "\
Examples:
  plexcut verify network.csv --set results/set.txt
  plexcut dismantle network.csv --json | plexcut verify network.csv --set -

Give the same --layers, --nodes, --view and --max-cluster as when the set was found.";
    const SETTINGS: &[&[Setting]] =
        &[&[SET, COSTS, DEFAULT_COST, PROTECT, PROTECT_LAYERS, FAIL_IN, COST_COLUMN]];
    const REMOVES_EDGES: bool = true;
    const TAKES_SUPPLY: bool = true;

    const CAN_STOP: bool = false;

    fn search(run: &Run) -> Result<Self> {
        let (Run { network, options, .. }, set) = (run, run.settings.nodes(SET.name));
        let mut protected = HashSet::<_>::from_iter(options.all_protected(network)?);
        let protected = Vec::from_iter(set.iter().copied().filter(|node| protected.remove(node)));
        let verdict = match run.items().are_edges() {
            true => plexcut::verify(&network.without_edges(set)?, &[], options.max_cluster)?,
            false => plexcut::verify(network, set, options.max_cluster)?,
        };
        note_other_flags(run);
        Ok(Self {
            valid: verdict.valid && protected.is_empty(),
            size: HashSet::<_>::from_iter(set).len(),
            cost: Amount(options.costs.total_of(options.remove, network, set)?),
            largest_cluster: verdict.largest_cluster,
            protected: run.items().listed(&protected),
            protected_items: protected,
            loss: Loss::of(run, set)?,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let (left, is_within) = match self.loss.as_ref().zip(run.max_served) {
            Some((loss, cap)) => {
                (supply::state(&run.network, loss.service.served), loss.service.served <= cap)
            }
            None => (
                format!("the largest mutual cluster has {}", count(self.largest_cluster, "node")),
                self.largest_cluster <= run.cap,
            ),
        };
        let mut lines = vec![format!(
            "{}: without {}, {left}, {} the cap.",
            if self.valid { "Valid" } else { "Not valid" },
            run.items().counted(self.size),
            if is_within { "within" } else { "above" },
        )];
        lines.extend(self.loss.iter().flat_map(|loss| loss.lines(&run.network)));
        if !is_within {
            run.hint(
                "for the damage that any set does, whatever the cap, run plexcut explain on it",
            );
        }
        if run.settings.is_given(COSTS.name) {
            lines.push(format!("The set costs {}.", amount(self.cost.0)));
        }
        if let (items, protected @ [_, ..]) = (run.items(), &self.protected_items[..]) {
            let noun = format!("protected {}", items.noun());
            lines.push(format!("The set holds {}:", count(protected.len(), &noun)));
            lines.extend(console::wrapped(protected.iter().map(|&item| items.label(item))));
        }
        lines
    }

    fn has_failed(&self) -> bool {
        !self.valid
    }
}

/// Notes that the JSON that holds the set answers another question, as when a flag has been forgotten.
pub(super) fn note_other_flags(run: &Run) {
    #[derive(Deserialize, PartialEq)]
    struct Question {
        nodes: usize,
        max_cluster: usize,
    }
    // A pipe cannot be read again.
    let path = run.settings.path(SET.name).filter(|path| path.is_file());
    let file = path.and_then(|path| File::open(path).ok());
    let asked = file.and_then(|file| serde_json::from_reader(BufReader::new(file)).ok());
    let question = Question { nodes: run.network.node_count(), max_cluster: run.cap };
    run.note(asked.filter(|asked: &Question| *asked != question).map(|asked| {
        format!(
            "this set was found for {} and a cap of {}; to check it for those, give the same \
             --layers, --nodes and --max-cluster",
            count(asked.nodes, "node"),
            asked.max_cluster
        )
    }));
}
