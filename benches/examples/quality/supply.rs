//! The table of `docs/supply.md`. Each cell is one run, with the default seed.

use anyhow::Result;
use plexcut::{Budget, Measure, Network, Options};
use plexcut_benches::{
    supply::Family,
    table::{Table, rounded},
};
use plexcut_supply::testing::Case;

use crate::{
    Selection,
    runs::{folder, timed},
};

const BUDGET: usize = 100;

/// Beyond these nodes a network, the plain greedy choice takes many minutes.
const MOST_FOR_GREEDY: usize = 100_000;

/// An attack of default effort on two networks, beside the plain greedy choice.
pub(crate) fn scale(selection: &Selection) -> Result<()> {
    let header = [
        "networks",
        "nodes_each",
        "lost_to_greedy",
        "greedy_s",
        "lost_to_attack",
        "attack_s",
        "peak_MB",
    ];
    let mut table = Table::open(folder().join("supply_scale.csv"), &header)?;
    // The peak of a process only rises, so the small networks go first.
    for (size, family) in [10_000, 100_000, 1_000_000]
        .into_iter()
        .flat_map(|size| Family::ALL.map(|family| (size, family)))
    {
        if !selection.has_row(&format!("{} {size}.", family.name())) {
            continue;
        }
        let case = family.case(size);
        let (network, budgets) = (network(&case)?, [Budget::Cost(BUDGET as f64)]);
        let (found, seconds) =
            timed(|| plexcut::attack(&network, &budgets, Measure::Served, &Options::default()));
        let (found, peak) = (found?, peak_megabytes());
        let greedy = (size <= MOST_FOR_GREEDY).then(|| timed(|| lost_to_greedy(&case)));
        let greedy =
            greedy.map(|(lost, seconds)| [lost.to_string(), rounded(seconds)]).unwrap_or_default();
        let attack = [
            (found.before - found.attacks[0].after).to_string(),
            rounded(seconds),
            peak.map(rounded).unwrap_or_default(),
        ];
        let cells = [&greedy[..], &attack].concat();
        eprintln!("{} {size}: {}", family.name(), cells.join(" "));
        table.put(&[family.name(), &size.to_string()], &cells)?;
    }
    Ok(())
}

fn network(Case { graph, supply, .. }: &Case) -> plexcut::Result<Network> {
    let layers = ["A", "B"].into_iter().zip(graph.layers());
    let layers =
        layers.map(|(name, layer)| (name, Vec::from_iter(layer.edges().map(<[_; 2]>::from))));
    let network =
        Network::from_edges(graph.node_count(), layers)?.with_homes(supply.homes.clone())?;
    network.with_sources(&supply.sources)?.with_needs(supply.needs.iter().cloned())
}

/// The nodes that fail when, again and again, the one goes whose loss takes most.
fn lost_to_greedy(case: &Case) -> usize {
    let mut cascade = case.cascade(false);
    let before = cascade.total().working;
    for _ in 0..BUDGET {
        let left = |&node: &u32| {
            let checkpoint = cascade.checkpoint();
            cascade.remove(&[node]);
            let working = cascade.total().working;
            cascade.rollback(checkpoint);
            working
        };
        let best = case.graph.nodes().min_by_key(left);
        cascade.remove(best.as_slice());
    }
    before - cascade.total().working
}

/// The most memory that this process has held, where the system tells.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kilobytes.trim().strip_suffix("kB")?.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
