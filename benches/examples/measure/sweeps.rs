//! The sweeps of random failure, and the incremental structure, each beside its alternative.

use anyhow::{Result, ensure};
use plexcut_benches::{
    jobs::{self, Dismantled},
    plain,
};
use plexcut_graph::{Graph, Node};
use plexcut_mutual::Incremental;
use plexcut_search::Budget;

use crate::{
    ratios::cells,
    record::{Sheet, collapse},
    stopwatch::{time, wall_time},
};

const INSTANCES: [&str; 3] = ["er-1000-k5", "er-10000-k5", "er-100000-k5"];

/// The insertions or candidates at which the plain search is timed, as all would take hours.
const PLAIN_STEPS: usize = 100;

pub(crate) fn record(sheet: &mut Sheet) -> Result<()> {
    let name = INSTANCES[2];
    sheet.row(&["node sample", &format!("layer 1 of {name}"), "curve"], || {
        sample_against(&jobs::instance(name)?.select_layers(&[0]), plexcut_mutual::curve)
    })?;
    for name in INSTANCES {
        sheet.row(&["node sample", name, "insertions, backwards"], || {
            sample_against(&jobs::instance(name)?, curve_by_insertion)
        })?;
    }
    sheet.row(&["16 node samples, two threads", name, "one thread"], || {
        let graph = &jobs::instance(name)?;
        let (sampler, cap) = (jobs::node_sampler(graph), jobs::problem(graph).cap);
        let tally = || sampler.tally(0..16, cap, Budget::default());
        let [one, two] = [1, 2].map(|threads| jobs::on_threads(threads, || wall_time(tally)));
        ensure!(one.1 == two.1, "threads changed the sums");
        Ok(cells((two.0, two.1.samples()), (one.0, one.1.samples())))
    })?;
    for name in INSTANCES {
        let sampled = format!("plain, {PLAIN_STEPS} sampled");
        sheet.row(&["adding every node", name, &sampled], || growth(&jobs::instance(name)?))?;
    }
    for name in INSTANCES {
        let job = format!("asking about {PLAIN_STEPS} nodes at collapse");
        sheet.row(&[&job, name, "plain"], || probes(&jobs::instance(name)?))?;
    }
    Ok(())
}

/// A whole sample, shuffle included, against another way to get the `curve` of its order.
fn sample_against(graph: &Graph, curve: fn(&Graph, &[Node]) -> Vec<u32>) -> Result<Vec<String>> {
    let sampler = jobs::node_sampler(graph);
    let (seconds, sweep) = time(|| jobs::sample(&sampler));
    let (other_seconds, other) = time(|| curve(graph, &sweep.nodes));
    ensure!(sweep.largest == other, "the curves differ");
    let step = collapse(graph, other.iter().map(|&size| size as usize));
    Ok(cells((seconds, step), (other_seconds, step)))
}

fn curve_by_insertion(graph: &Graph, order: &[Node]) -> Vec<u32> {
    let (mut clusters, mut largest) = (Incremental::new(graph), vec![0; order.len() + 1]);
    for (step, &node) in order.iter().enumerate().rev() {
        largest[step] = largest[step + 1].max(clusters.insert(node) as u32);
    }
    largest
}

/// Adds the nodes in a random order. The answer is the sum of the cluster sizes at the sampled steps.
fn growth(graph: &Graph) -> Result<Vec<String>> {
    let order = jobs::shuffled(graph.nodes());
    let stride = order.len() / PLAIN_STEPS;
    let sampled = |step: usize| step % stride == stride / 2;
    let product = time(|| {
        let mut clusters = Incremental::new(graph);
        let sizes = order.iter().map(|&node| clusters.insert(node)).enumerate();
        sizes.filter(|&(step, _)| sampled(step)).map(|(_, size)| size).sum()
    });
    let (seconds, total) = time(|| {
        let (mut search, mut present) = (plain::Search::new(graph), vec![false; order.len()]);
        let mut total = 0;
        for (step, &node) in order.iter().enumerate() {
            total += if sampled(step) { search.cluster_of(node, &present).len() } else { 0 };
            present[node as usize] = true;
        }
        total
    });
    ensure!(product.1 == total, "the clusters differ");
    Ok(cells(product, (seconds * stride as f64, total)))
}

/// The structure's worst case: each candidate comes close to forming a giant cluster, or does.
fn probes(graph: &Graph) -> Result<Vec<String>> {
    let mut dismantled = Dismantled::new(graph);
    let asked = dismantled.removed[..PLAIN_STEPS].to_vec();
    let product = time(|| asked.iter().map(|&node| dismantled.probe(node)).sum());
    let plain = time(|| asked.iter().map(|&node| dismantled.plain_probe(node)).sum());
    ensure!(product.1 == plain.1, "the clusters differ");
    Ok(cells(product, plain))
}
