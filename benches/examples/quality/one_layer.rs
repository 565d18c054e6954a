//! Sets and removal orders on real networks of one layer, against the best published results.

use anyhow::Result;
use plexcut::{Costs, Effort, MaxCluster, Network, Options, Ranking};
use plexcut_benches::{
    real::{Row, one_layer},
    table::{Table, rounded},
};
use plexcut_harness::Library;

use crate::{
    Selection,
    runs::{EffortTable, folder, timed},
};

pub(crate) fn sets(selection: &Selection) -> Result<()> {
    let facts = ["nodes", "cap", "published", "by"];
    let mut table = EffortTable::open("one_layer_sets.csv", &facts, Effort::Default, selection)?;
    for row in Row::all("published/one_layer_sets.csv")? {
        let name = row.cell("network");
        if selection.has_row(name) {
            let cap = MaxCluster::Count(row.cell("max_cluster").parse()?);
            let facts = ["nodes_with_an_edge", "max_cluster", "best_published", "method"];
            let facts = facts.map(|column| row.cell(column).to_owned());
            table.measure(name, &facts, &one_layer(name)?, cap, Effort::Default)?;
        }
    }
    Ok(())
}

pub(crate) fn critical_nodes(selection: &Selection) -> Result<()> {
    let facts = ["nodes", "cap", "published"];
    let mut table = EffortTable::open("critical_node_sets.csv", &facts, Effort::Strong, selection)?;
    for row in Row::all("published/critical_nodes.csv")? {
        let name = row.cell("file").trim_end_matches(".txt");
        if selection.has_row(name) {
            let network = Library::from_environment().load_network("critical-nodes", name)?;
            let cap = MaxCluster::Count(row.cell("max_cluster").parse()?);
            let facts =
                ["nodes", "max_cluster", "best_size"].map(|column| row.cell(column).to_owned());
            table.measure(name, &facts, &network, cap, Effort::Strong)?;
        }
    }
    Ok(())
}

pub(crate) fn areas(selection: &Selection) -> Result<()> {
    let header = ["network", "measure", "costs", "published", "ours", "our_s"];
    let mut table = Table::open(folder().join("one_layer_areas.csv"), &header)?;
    for row in Row::all("published/one_layer_areas.csv")? {
        let key @ [name, measure, costs] = ["network", "measure", "costs"].map(|at| row.cell(at));
        if !selection.has_row(name) {
            continue;
        }
        let network = one_layer(name)?;
        let mut options = Options::default();
        options.costs = if costs == "degree" { Costs::Degree } else { Costs::Unit };
        let (ranking, seconds) = timed(|| plexcut::rank(&network, &options));
        let area = match measure {
            "MIND" => format!("{:.2}", mind_area(&ranking?, network.node_count())),
            _ => format!("{:.4}", finder_area(&ranking?, &network, costs == "degree")),
        };
        let cells = [row.cell("best_published").to_owned(), area, rounded(seconds)];
        eprintln!("{name}: {}", cells.join(" "));
        table.put(&key, &cells)?;
    }
    Ok(())
}

/// Simpson's rule over the largest component's share of the nodes, from the first removal to the first
/// that leaves under a tenth.
fn mind_area(ranking: &Ranking, node_count: usize) -> f64 {
    let sizes = &ranking.curve.largest[1..];
    let sizes = &sizes[..=sizes.partition_point(|&size| 10 * size >= node_count)];
    let thirds = sizes.windows(3).step_by(2).map(|three| three[0] + 4 * three[1] + three[2]);
    // An odd interval at the end is a trapezium.
    let last = match sizes {
        [.., before, last] if sizes.len().is_multiple_of(2) => (before + last) as f64 / 2.0,
        _ => 0.0,
    };
    (thirds.sum::<usize>() as f64 / 3.0 + last) / node_count as f64
}

/// The AUDC, continued over the lone nodes that are left at the end of the order.
fn finder_area(ranking: &Ranking, network: &Network, by_degree: bool) -> f64 {
    let mut costs = vec![usize::from(!by_degree); network.node_count()];
    for node in network.edges(0).flatten() {
        costs[node as usize] += usize::from(by_degree);
    }
    let spent: usize = ranking.order.iter().map(|&node| costs[node as usize]).sum();
    let left = 1.0 - spent as f64 / costs.iter().sum::<usize>() as f64;
    ranking.curve.audc + left / ranking.curve.largest[0] as f64
}
