//! Each job beside its baseline, with both answers.

use std::cell::LazyCell;

use anyhow::{Result, ensure};
use plexcut_anneal::Vectors;
use plexcut_benches::{jobs, plain, table::rounded};
use plexcut_graph::{Graph, Node};
use plexcut_score::Method;

use crate::{
    record::{Sheet, checked_size, collapse},
    sampled,
    stopwatch::{time, wall_time},
};

pub(crate) const HEADER: [&str; 8] = [
    "job",
    "network",
    "baseline",
    "times_faster",
    "seconds",
    "baseline_seconds",
    "answer",
    "baseline_answer",
];

pub(crate) fn record(sheet: &mut Sheet) -> Result<()> {
    annealing(sheet)?;
    greedy(sheet)?;
    clusters(sheet)?;
    loading(sheet)?;
    sheet.row(&["eight replicas of auto, two threads", "ER(10000, 5)", "one thread"], || {
        let network = jobs::network(10_000)?;
        let [one, two] =
            [1, 2].map(|threads| wall_time(|| jobs::eight_replicas(&network, threads)));
        ensure!(one.1 == two.1, "threads changed the sets");
        Ok(cells((two.0, two.1[0].len()), (one.0, one.1[0].len())))
    })
}

/// The cells of a row, from the seconds and the answer of the product and of its baseline.
pub(crate) fn cells(product: (f64, usize), baseline: (f64, usize)) -> Vec<String> {
    let times = [baseline.0 / product.0, product.0, baseline.0].map(rounded);
    times.into_iter().chain([product.1, baseline.1].map(|answer| answer.to_string())).collect()
}

/// Times a job that finds a set, and checks the set.
fn time_set(graph: &Graph, job: impl FnMut() -> Vec<Node>) -> Result<(f64, usize)> {
    let (seconds, removed) = time(job);
    Ok((seconds, checked_size(graph, &removed)?))
}

fn annealing(sheet: &mut Sheet) -> Result<()> {
    const NAME: &str = "er-1000-k5";
    let duplex = jobs::instance(NAME)?;
    let (widest, long) = (Vectors::default(), sheet.selection.long);
    let mut against_plain = |network: &str, graph: &Graph, step: f64, runs: &[(u64, Vectors)]| {
        let plain = LazyCell::new(|| time(|| jobs::plain_anneal(graph, step)));
        runs.iter().try_for_each(|&(replicas, vectors)| {
            let mut job = format!("sa, step {step:e}");
            if replicas > 1 {
                job += &format!(", each of {replicas} replicas");
            }
            if vectors != widest {
                job += &format!(", {}", vectors.name());
            }
            sheet.row(&[&job, network, "plain"], || {
                let (seconds, sets) = time(|| jobs::anneal(graph, step, 0..replicas, vectors));
                ensure!(sets[0] == plain.1, "the chain differs from the plain one");
                let size = checked_size(graph, &sets[0])?;
                Ok(cells((seconds / replicas as f64, size), (plain.0, plain.1.len())))
            })
        })
    };
    let everywhere: Vec<_> = [1, 256]
        .into_iter()
        .flat_map(|replicas| Vectors::available().map(move |vectors| (replicas, vectors)))
        .collect();
    against_plain(NAME, &duplex, 1e-3, &everywhere)?;
    against_plain(NAME, &duplex, 1e-4, &[(1, widest), (256, widest)])?;
    against_plain("layer 1 of er-1000-k5", &duplex.select_layers(&[0]), 1e-6, &[(1, widest)])?;
    if long {
        against_plain(NAME, &duplex, 1e-6, &[(1, widest)])?;
    }
    // The first shows how close a sample comes to the whole run above.
    for (step, one_in) in [(1e-4, 10), (1e-6, 100)] {
        let baseline = format!("plain, {}% sampled", 100 / one_in);
        sheet.row(&[&format!("sa, step {step:e}"), NAME, &baseline], || {
            let (seconds, size, plain_seconds) = sampled::annealing(&duplex, step, one_in)?;
            let mut cells = cells((seconds, size), (plain_seconds, size));
            cells.last_mut().into_iter().for_each(String::clear);
            Ok(cells)
        })?;
    }
    Ok(())
}

fn greedy(sheet: &mut Sheet) -> Result<()> {
    sheet.row(&["hda with reinsertion", "er-10000-k5", "plain"], || {
        let graph = &jobs::instance("er-10000-k5")?;
        let product =
            time_set(graph, || jobs::reinsert(graph, &jobs::score(graph, Method::Hda, 0)))?;
        Ok(cells(
            product,
            time_set(graph, || jobs::plain_reinsert(graph, &jobs::plain_hda(graph)))?,
        ))
    })?;
    sheet.row(&["hda", "er-100000-k5", "plain"], || {
        let graph = &jobs::instance("er-100000-k5")?;
        let product = time_set(graph, || jobs::score(graph, Method::Hda, 0))?;
        Ok(cells(product, time_set(graph, || jobs::plain_hda(graph))?))
    })
}

fn clusters(sheet: &mut Sheet) -> Result<()> {
    sheet.row(&["partition without a random half", "er-100000-k5", "plain"], || {
        let graph = &jobs::instance("er-100000-k5")?;
        let removed = &jobs::random_half(graph);
        let product = time(|| plexcut_mutual::partition(graph, removed).largest());
        let plain = time(|| jobs::plain_largest(graph, removed));
        ensure!(product.1 == plain.1, "the partitions differ");
        Ok(cells(product, plain))
    })?;
    sheet.row(&["curve of a random order", "er-10000-k5", "plain"], || {
        let graph = &jobs::instance("er-10000-k5")?;
        let order = &jobs::shuffled(graph.nodes());
        let (seconds, curve) = time(|| plexcut_mutual::curve(graph, order));
        let (plain_seconds, plain) = time(|| plain::curve(graph, order));
        ensure!(
            curve.iter().map(|&size| size as usize).eq(plain.iter().copied()),
            "the curves differ"
        );
        let step = collapse(graph, plain);
        Ok(cells((seconds, step), (plain_seconds, step)))
    })
}

fn loading(sheet: &mut Sheet) -> Result<()> {
    sheet.row(&["opening .plex, with its checks", "ER(1000000, 5)", "reading text"], || {
        let (folder, network) = (tempfile::tempdir()?, jobs::network(1_000_000)?);
        let mapped = jobs::write(&network, folder.path(), "plex")?;
        let text = jobs::write(&network, folder.path(), "edges")?;
        Ok(cells(time(|| jobs::load(&mapped)), time(|| jobs::load(&text))))
    })
}
