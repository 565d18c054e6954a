//! The tables of `docs/attack.md`. Each cell is one run, with the default seed.

use anyhow::{Context, Result};
use plexcut::{Attack, Budget, Effort, Measure, Model, Network, Options};
use plexcut_benches::{
    real::{Row, one_layer},
    repository,
    table::{Table, rounded},
};
use plexcut_harness::Library;

use crate::{
    Selection,
    runs::{folder, timed},
};

/// The worst attack within `budget`, and the processor seconds that it took.
fn attack(
    network: &Network,
    budget: Budget,
    measure: Measure,
    effort: Effort,
) -> Result<(Attack, f64)> {
    let mut options = Options::default();
    options.effort = effort;
    let (found, seconds) = timed(|| plexcut::attack(network, &[budget], measure, &options));
    Ok((found?.attacks.remove(0), seconds))
}

/// A duplex of the paper's Table 1, or a network of the one-layer benchmark.
fn network(name: &str) -> Result<Network> {
    let duplex = Row::all("duplexes.csv")?.into_iter().find(|row| row.name() == name);
    duplex.map_or_else(|| one_layer(name), |row| row.load())
}

/// The critical node benchmark. A set that is below the published value is kept as a record.
pub(crate) fn critical_nodes(selection: &Selection) -> Result<()> {
    let header = ["network", "budget", "published", "default", "default_s", "strong", "strong_s"];
    let mut table = Table::open(folder().join("critical_pairs.csv"), &header)?;
    for row in Row::all("published/critical_nodes.csv")? {
        let name = row.cell("file").trim_end_matches(".txt");
        if !selection.has_row(name) {
            continue;
        }
        let network = Library::from_environment().load_network("critical-nodes", name)?;
        let key = [name, row.cell("budget"), row.cell("best_pairs")];
        let recorded = table.rows().iter().find(|cells| cells[0] == name);
        let mut cells =
            recorded.map_or(vec![String::new(); 4], |cells| cells[key.len()..].to_vec());
        for (effort, cells) in
            [Effort::Default, Effort::Strong].into_iter().zip(cells.chunks_mut(2))
        {
            if selection.efforts.contains(&effort) {
                let (found, seconds) = attack(&network, key[1].parse()?, Measure::Pairs, effort)?;
                cells.clone_from_slice(&[found.after.to_string(), rounded(seconds)]);
                keep_if_record(&network, name, &found, key[2].parse()?)?;
            }
        }
        eprintln!("{}: {}", key.join(" "), cells.join(" "));
        table.put(&key, &cells)?;
    }
    Ok(())
}

fn keep_if_record(network: &Network, name: &str, found: &Attack, published: f64) -> Result<()> {
    let path = repository().join(format!("results/records/critical-nodes/{name}.txt"));
    let mut to_beat = published;
    if path.exists() {
        let record = network.read_set(&path)?.values;
        let clusters = plexcut::mutual_clusters(network, &record)?;
        to_beat = clusters.iter().map(|nodes| (nodes.len() * (nodes.len() - 1) / 2) as f64).sum();
    }
    if found.after < to_beat {
        std::fs::create_dir_all(path.parent().context("a record has a folder")?)?;
        network.write_nodes(path, &found.removed)?;
    }
    Ok(())
}

/// The largest cluster that the worst few nodes leave, beside what the first few of `rank` do.
pub(crate) fn known(selection: &Selection) -> Result<()> {
    let header = ["network", "budget", "before", "start_of_rank", "attack", "optimal", "attack_s"];
    let mut table = Table::open(folder().join("attacks.csv"), &header)?;
    for (name, budgets) in [
        ("us-air 1,2", &[1, 3, 5][..]),
        ("celegans 2,3", &[2, 10, 20, 30]),
        ("drosophila 2,3", &[2, 5, 10, 20]),
        ("arxiv 2,6", &[1, 5, 10, 20]),
        ("opsahl-powergrid", &[1, 5, 8]),
    ] {
        if !selection.has_row(name) {
            continue;
        }
        let network = network(name)?;
        let curve = plexcut::rank(&network, &Options::default())?.curve.largest;
        for &budget in budgets {
            let (found, seconds) =
                attack(&network, Budget::Cost(budget as f64), Measure::Largest, Effort::Default)?;
            let figures =
                [curve[0], curve[budget], found.after as usize].map(|size| size.to_string());
            let optimal = if found.optimal { "yes" } else { "" }.to_owned();
            let cells = [&figures[..], &[optimal, rounded(seconds)]].concat();
            eprintln!("{name} {budget}: {}", cells.join(" "));
            table.put(&[name, &budget.to_string()], &cells)?;
        }
    }
    Ok(())
}

pub(crate) fn defences(selection: &Selection) -> Result<()> {
    let header = [
        "network",
        "harden_and_budget",
        "before",
        "undefended",
        "hubs_hardened",
        "defended",
        "defend_s",
    ];
    let mut table = Table::open(folder().join("defences.csv"), &header)?;
    for (name, count) in
        [("us-air 1,2", 5), ("celegans 1,3", 10), ("drosophila 2,3", 10), ("opsahl-powergrid", 10)]
    {
        if selection.has_row(name) {
            let (network, budget) = (network(name)?, Budget::Cost(count as f64));
            let (found, seconds) = timed(|| {
                plexcut::defend(&network, &[count], budget, Measure::Largest, &Options::default())
            });
            let found = found?;
            let figures = [
                found.before,
                found.undefended,
                found.defences[0].after_hubs,
                found.defences[0].after,
            ];
            let cells = [&figures.map(|value| value.to_string())[..], &[rounded(seconds)]].concat();
            eprintln!("{name}: {}", cells.join(" "));
            table.put(&[name, &count.to_string()], &cells)?;
        }
    }
    Ok(())
}

/// An attack on 1% of a random duplex, beside `dismantle` at the same effort.
pub(crate) fn scale(selection: &Selection) -> Result<()> {
    let header = ["network", "effort", "nodes_lost", "attack_s", "dismantle_s"];
    let mut table = Table::open(folder().join("attack_scale.csv"), &header)?;
    for (name, nodes) in [("ER(1e5, 5)", 100_000), ("ER(1e6, 5)", 1_000_000)] {
        for &effort in selection.efforts.iter().filter(|_| selection.has_row(name)) {
            let (network, mut options) =
                (Network::generate(&Model::er(nodes, 5.0), 1)?, Options::default());
            options.effort = effort;
            let before = plexcut::mutual_clusters(&network, &[])?[0].len() as f64;
            let (found, seconds) = attack(&network, Budget::Share(0.01), Measure::Largest, effort)?;
            let (set, rival) = timed(|| plexcut::dismantle(&network, &options));
            set?;
            let cells = [(before - found.after).to_string(), rounded(seconds), rounded(rival)];
            eprintln!("{name} {effort}: {}", cells.join(" "));
            table.put(&[name, effort.name()], &cells)?;
        }
    }
    Ok(())
}
