//! The record: which rows to make, and the tables that need no baseline.

use std::path::Path;

use anyhow::{Result, ensure};
use plexcut_anneal::Vectors;
use plexcut_benches::{
    jobs,
    table::{Table, rounded},
};
use plexcut_graph::{Graph, Node, node_set};
use plexcut_score::Method;

use crate::{
    ratios, reading, spread,
    stopwatch::{time, wall_time},
    sweeps,
};

/// Which rows to make. The others keep their last values.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Only the rows whose title, as in "ratios: hda | er-100000-k5", contains this
    #[arg(default_value = "")]
    only: String,
    /// Also the rows whose plain baseline takes twenty minutes
    #[arg(long)]
    pub(crate) long: bool,
}

/// One table of the record, as it is being made.
pub(crate) struct Sheet<'a> {
    name: &'a str,
    table: Table,
    pub(crate) selection: &'a Selection,
}

impl<'a> Sheet<'a> {
    fn open(
        name: &'a str,
        header: &[&str],
        selection: &'a Selection,
        folder: &Path,
    ) -> Result<Self> {
        let path = folder.join(name).with_extension("csv");
        Ok(Self { name, table: Table::open(path, header)?, selection })
    }

    /// Measures and saves the row of `key`, if it is selected.
    pub(crate) fn row(
        &mut self,
        key: &[&str],
        measure: impl FnOnce() -> Result<Vec<String>>,
    ) -> Result<()> {
        let title = format!("{}: {}", self.name, key.join(" | "));
        if !title.contains(&self.selection.only) {
            return Ok(());
        }
        let values = measure()?;
        println!("{title} | {}", values.join(" | "));
        self.table.put(key, &values)
    }
}

pub(crate) fn run(selection: Selection, folder: &Path) -> Result<()> {
    Table::open(folder.join("machine.csv"), &["processor", "cores", "vectors"])?
        .put(&[], &machine()?)?;
    let sheet = |name, header| Sheet::open(name, header, &selection, folder);
    jobs::on_threads(1, || {
        ratios::record(&mut sheet("ratios", &ratios::HEADER)?)?;
        sweeps::record(&mut sheet("sweeps", &ratios::HEADER)?)?;
        growth(&mut sheet("growth", &GROWTH_HEADER)?)?;
        reading::record(&mut sheet("reading", &reading::HEADER)?)?;
        spread::record(&mut sheet("spread", &spread::HEADER)?)?;
        times(&mut sheet("times", &["job", "network", "threads", "seconds", "answer"])?)
    })
}

/// The size of the set `removed`, once the independent checker has passed it.
pub(crate) fn checked_size(graph: &Graph, removed: &[Node]) -> Result<usize> {
    let set = node_set(graph.node_count(), removed.iter().copied());
    let largest = plexcut_eval::largest_cluster_size(graph, &set);
    ensure!(largest <= jobs::problem(graph).cap, "a set leaves a cluster of {largest} nodes");
    Ok(removed.len())
}

/// The first step at which `curve` is within the cap of `graph`.
pub(crate) fn collapse(graph: &Graph, curve: impl IntoIterator<Item = usize>) -> usize {
    curve.into_iter().take_while(|&size| size > jobs::problem(graph).cap).count()
}

/// Jobs that have no plain baseline, or one that would take hours.
fn times(sheet: &mut Sheet) -> Result<()> {
    const NAME: &str = "er-100000-k5";
    let small = &jobs::instance("er-1000-k5")?;
    for (job, method) in [("hda", Method::Hda), ("dci", Method::Dci), ("pareto", Method::Pareto)] {
        sheet.row(&[job, "er-1000-k5", "1"], || {
            let (seconds, removed) = time(|| jobs::score(small, method, 0));
            Ok(vec![rounded(seconds), checked_size(small, &removed)?.to_string()])
        })?;
    }
    let graph = &jobs::instance(NAME)?;
    sheet.row(&["curve of a random order", NAME, "1"], || {
        let order = jobs::shuffled(graph.nodes());
        let (seconds, curve) = time(|| plexcut_mutual::curve(graph, &order));
        Ok(vec![
            rounded(seconds),
            collapse(graph, curve.iter().map(|&size| size as usize)).to_string(),
        ])
    })?;
    let mut on_two_threads = |name, job: &(dyn Fn() -> Vec<Node> + Sync)| {
        sheet.row(&[name, NAME, "2"], || {
            let (seconds, removed) = jobs::on_threads(2, || wall_time(job));
            Ok(vec![rounded(seconds), checked_size(graph, &removed)?.to_string()])
        })
    };
    on_two_threads("hda with reinsertion", &|| {
        jobs::reinsert(graph, &jobs::score(graph, Method::Hda, 0))
    })?;
    on_two_threads("ei", &|| jobs::score(graph, Method::Ei, 0))?;
    on_two_threads("ci", &|| jobs::score(graph, Method::Ci, 0))
}

const GROWTH_HEADER: [&str; 6] =
    ["job", "seconds_at_1e4", "seconds_at_1e5", "seconds_at_1e6", "first_factor", "second_factor"];

/// How the time grows with ten times the nodes.
fn growth(sheet: &mut Sheet) -> Result<()> {
    let mut row = |job, seconds_at: &dyn Fn(usize) -> Result<f64>| {
        sheet.row(&[job], || {
            let [small, middle, large] =
                [seconds_at(10_000)?, seconds_at(100_000)?, seconds_at(1_000_000)?];
            Ok([small, middle, large, middle / small, large / middle].map(rounded).into())
        })
    };
    row("partition without a random half", &|nodes| {
        let graph = jobs::erdos_renyi(nodes);
        let removed = jobs::random_half(&graph);
        Ok(time(|| plexcut_mutual::partition(&graph, &removed)).0)
    })?;
    row("curve of a random order", &|nodes| {
        let graph = jobs::erdos_renyi(nodes);
        let order = jobs::shuffled(graph.nodes());
        Ok(time(|| plexcut_mutual::curve(&graph, &order)).0)
    })?;
    for (job, method) in [("hd", Method::Hd), ("hda", Method::Hda)] {
        row(job, &|nodes| {
            let graph = jobs::erdos_renyi(nodes);
            Ok(time(|| jobs::score(&graph, method, 0)).0)
        })?;
    }
    Ok(())
}

fn machine() -> Result<[String; 3]> {
    let description = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        description.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    Ok([
        model.map_or(std::env::consts::ARCH, |(_, name)| name).to_owned(),
        std::thread::available_parallelism()?.to_string(),
        Vectors::default().name().to_owned(),
    ])
}
