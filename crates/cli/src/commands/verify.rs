//! `plexcut verify`.

use std::collections::HashSet;
use std::fs::File;
use std::io::BufReader;

use anyhow::Result;
use plexcut::settings::{COSTS, DEFAULT_COST, Kind, NodeList, PROTECT, Setting};
use serde::{Deserialize, Serialize};

use crate::console::{self, amount, count};
use crate::driver::{Command, Run};
use crate::json::{Amount, Nodes};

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
    protected: Nodes,
}

impl Command for Report {
    const NAME: &str = "verify";
    const ABOUT: &str =
        "Check that removing a set leaves no mutual cluster above the cap; exit 1 if it does not";
    const EXAMPLES: &str = "\
Examples:
  plexcut verify network.csv --set results/set.txt
  plexcut dismantle network.csv --json | plexcut verify network.csv --set -

Give the same --layers, --nodes, --view and --max-cluster as when the set was found.";
    const SETTINGS: &[&[Setting]] = &[&[SET, COSTS, DEFAULT_COST, PROTECT]];
    const CAN_STOP: bool = false;

    fn search(run: &Run) -> Result<Self> {
        let (Run { network, options, .. }, set) = (run, run.settings.nodes(SET.name));
        let mut protected = HashSet::<_>::from_iter(&options.protected);
        let protected = Vec::from_iter(set.iter().copied().filter(|node| protected.remove(node)));
        let verdict = plexcut::verify(network, set, options.max_cluster)?;
        note_other_flags(run);
        Ok(Self {
            valid: verdict.valid && protected.is_empty(),
            size: verdict.size,
            cost: Amount(options.costs.total(network, set)?),
            largest_cluster: verdict.largest_cluster,
            protected: Nodes::ids(network, &protected),
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let mut lines = vec![format!(
            "{}: without {}, the largest mutual cluster has {}, {} the cap.",
            if self.valid { "Valid" } else { "Not valid" },
            count(self.size, "node"),
            count(self.largest_cluster, "node"),
            if self.largest_cluster <= run.cap { "within" } else { "above" },
        )];
        if self.largest_cluster > run.cap {
            run.hint(
                "for the damage that any set does, whatever the cap, run plexcut explain on it",
            );
        }
        if run.settings.is_given(COSTS.name) {
            lines.push(format!("The set costs {}.", amount(self.cost.0)));
        }
        if !self.protected.is_empty() {
            lines.push(format!("The set holds {}:", count(self.protected.len(), "protected node")));
            lines.extend(console::wrapped(
                self.protected.iter().map(|&node| run.network.label(node)),
            ));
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
