//! Set sizes on the real networks, and the smallest set found on each.

use anyhow::Result;
use plexcut::{Effort, MaxCluster};
use plexcut_benches::real::Row;

use crate::{
    Selection,
    runs::{EffortTable, Runs},
};

pub(crate) fn run(selection: &Selection) -> Result<()> {
    let facts = ["nodes", "paper", "hda_reinserted"];
    let mut table = EffortTable::open("real.csv", &facts, Effort::Strong, selection)?;
    for duplex in Row::all("duplexes.csv")? {
        let name = duplex.name();
        if !selection.has_row(&name) {
            continue;
        }
        let network = duplex.load()?;
        let nodes = network.node_count();
        let paper = duplex.cell("paper_q").parse().map(|q: f64| format!("{:.0}", q * nodes as f64));
        let facts = [
            nodes.to_string(),
            paper.unwrap_or_default(),
            Runs::hda_reinserted(&network, MaxCluster::default())?.size.to_string(),
        ];
        let found =
            table.measure(&name, &facts, &network, MaxCluster::default(), Effort::Strong)?;
        let Some(found) = found else { continue };
        let path = duplex.record();
        if !path.exists() || found.len() < network.read_set(&path)?.values.len() {
            network.write_nodes(&path, &found)?;
            eprintln!("{name}: a record of {}; enter it in datasets/duplexes.csv", found.len());
        }
    }
    Ok(())
}
