//! The spread of cost over insertions and over replicas, as the tail is what holds up a run.

use std::{hint::black_box, time::Instant};

use anyhow::Result;
use hdrhistogram::Histogram;
use plexcut_anneal::Vectors;
use plexcut_benches::{
    jobs::{self, Dismantled},
    table::rounded,
};
use plexcut_graph::{Graph, Node};
use plexcut_score::Method;
use plexcut_search::Effort;

use crate::record::Sheet;

pub(crate) const HEADER: [&str; 6] =
    ["job", "network", "count", "median_ms", "99th_percentile_ms", "maximum_ms"];

const REPLICAS: u64 = 100;

/// The times of many calls, in nanoseconds.
struct Spread(Histogram<u64>);

impl Spread {
    fn new() -> Result<Self> {
        Ok(Self(Histogram::new(3)?))
    }

    fn time<T>(&mut self, call: impl FnOnce() -> T) -> Result<T> {
        let start = Instant::now();
        let answer = black_box(call());
        self.0.record(start.elapsed().as_nanos().try_into()?)?;
        Ok(answer)
    }

    fn cells(&self) -> Vec<String> {
        let milliseconds = |quantile| rounded(self.0.value_at_quantile(quantile) as f64 / 1e6);
        [self.0.len().to_string()].into_iter().chain([0.5, 0.99, 1.0].map(milliseconds)).collect()
    }
}

pub(crate) fn record(sheet: &mut Sheet) -> Result<()> {
    for name in ["er-1000-k5", "er-10000-k5"] {
        let graph = &jobs::instance(name)?;
        sheet.row(&["insertion", name], || insertions(graph, Dismantled::probe))?;
        if graph.node_count() <= 1000 {
            sheet
                .row(&["insertion, plain", name], || insertions(graph, Dismantled::plain_probe))?;
        }
    }
    let graph = &jobs::instance("er-1000-k5")?;
    let mut replicas = |job, run: &dyn Fn(u64) -> Vec<Node>| {
        sheet.row(&[job, "er-1000-k5"], || {
            let mut spread = Spread::new()?;
            for replica in 0..REPLICAS {
                spread.time(|| run(replica))?;
            }
            Ok(spread.cells())
        })
    };
    replicas("replica of hda with reinsertion", &|replica| {
        jobs::reinsert(graph, &jobs::score(graph, Method::Hda, replica))
    })?;
    replicas("replica of sa, step 1e-3", &|replica| {
        jobs::anneal(graph, 1e-3, replica..replica + 1, Vectors::default()).remove(0)
    })?;
    replicas("replica of auto, fast", &|replica| jobs::auto(graph, Effort::Fast, replica))
}

/// Times the question of each candidate over one pass of reinsertion.
fn insertions<'a>(
    graph: &'a Graph,
    probe: fn(&mut Dismantled<'a>, Node) -> usize,
) -> Result<Vec<String>> {
    let (mut dismantled, mut spread) = (Dismantled::new(graph), Spread::new()?);
    for node in dismantled.removed.clone() {
        if spread.time(|| probe(&mut dismantled, node))? <= jobs::problem(graph).cap {
            dismantled.insert(node);
        }
    }
    Ok(spread.cells())
}
