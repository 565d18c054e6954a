//! `plexcut verify`.

use std::collections::HashSet;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::Exit;
use crate::console::{self, amount, count};
use crate::flags::{CostFlag, NetworkFlags, ProtectFlag, listed};
use crate::json::{self, Amount, Nodes};

const EXAMPLES: &str = "\
Examples:
  plexcut verify network.csv --set results/set.txt
  plexcut dismantle network.csv --json | plexcut verify network.csv --set -

Give the same --layers, --nodes, --view and --max-cluster as when the set was found.";

/// Check that removing a set leaves no mutual cluster above the cap; exit 1 if it does not
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,
    /// The set: one id a line, or the JSON of dismantle
    #[arg(long, value_name = "FILE")]
    set: PathBuf,
    #[command(flatten)]
    costs: CostFlag,
    #[command(flatten)]
    protect: ProtectFlag,
}

#[derive(Serialize)]
struct Report<'a> {
    valid: bool,
    nodes: usize,
    max_cluster: usize,
    size: usize,
    cost: Amount,
    largest_cluster: usize,
    protected: Nodes<'a>,
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let network = args.network.read()?;
    let set = listed("--set", &args.set, |path| network.read_set(path))?;
    let cost = args.costs.read(&network)?.total(&network, &set)?;
    let mut protected = HashSet::<_>::from_iter(args.protect.read(&network)?);
    let protected = Vec::from_iter(set.iter().copied().filter(|node| protected.remove(node)));
    args.network.introduce(&network)?;

    let verdict = plexcut::verify(&network, &set, args.network.max_cluster.unwrap_or_default())?;
    note_other_flags(&args.set, network.node_count(), verdict.max_cluster);
    let valid = verdict.valid && protected.is_empty();
    if args.network.json {
        json::print(&Report {
            valid,
            nodes: network.node_count(),
            max_cluster: verdict.max_cluster,
            size: verdict.size,
            cost: Amount(cost),
            largest_cluster: verdict.largest_cluster,
            protected: Nodes::ids(&network, &protected),
        })?;
    } else {
        let mut lines = vec![format!(
            "{}: without {}, the largest mutual cluster has {}, {} the cap.",
            if valid { "Valid" } else { "Not valid" },
            count(verdict.size, "node"),
            count(verdict.largest_cluster, "node"),
            if verdict.valid { "within" } else { "above" },
        )];
        lines.extend(args.costs.costs.as_ref().map(|_| format!("The set costs {}.", amount(cost))));
        if !protected.is_empty() {
            lines.push(format!("The set holds {}:", count(protected.len(), "protected node")));
            lines.extend(console::wrapped(protected.iter().map(|&node| network.label(node))));
        }
        console::lines(lines)?;
    }
    Ok(if valid { Exit::Done } else { Exit::Invalid })
}

/// Notes that the JSON at `path` answers another question, as when a flag has been forgotten.
pub(super) fn note_other_flags(path: &Path, nodes: usize, max_cluster: usize) {
    #[derive(Deserialize, PartialEq)]
    struct Question {
        nodes: usize,
        max_cluster: usize,
    }
    // A pipe cannot be read again.
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    let asked = file.and_then(|file| serde_json::from_reader(BufReader::new(file)).ok());
    if let Some(asked) = asked.filter(|asked: &Question| *asked != Question { nodes, max_cluster })
    {
        console::note(format!(
            "this set was found for {} and a cap of {}; to check it for those, give the same \
             --layers, --nodes and --max-cluster",
            count(asked.nodes, "node"),
            asked.max_cluster
        ));
    }
}
