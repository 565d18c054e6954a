//! Runs over several seeds, and the tables that hold a column for each effort.

use std::path::PathBuf;

use anyhow::Result;
use cpu_time::ProcessTime;
use plexcut::{Dismantling, Effort, MaxCluster, Method, Network, Node, Options};
use plexcut_benches::{
    repository,
    table::{Table, rounded},
};

use crate::Selection;

/// On more nodes than these a run takes a minute or more, at strong effort and at any, and gets one seed.
const MOST_NODES_FOR_STRONG_REPEATS: usize = 1000;
const MOST_NODES_FOR_REPEATS: usize = 500_000;

fn up_to(most: Effort) -> &'static [Effort] {
    let all = &[Effort::Fast, Effort::Default, Effort::Strong];
    all.split_inclusive(|&effort| effort == most).next().expect("there are efforts")
}

pub(crate) fn folder() -> PathBuf {
    repository().join("results/quality")
}

/// The result of `job`, and the processor seconds that it took on all threads.
pub(crate) fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = ProcessTime::now();
    (job(), start.elapsed().as_secs_f64())
}

/// The medians of some runs of [`plexcut::dismantle`], which checks each set.
pub(crate) struct Runs {
    pub(crate) size: usize,
    pub(crate) seconds: f64,
    pub(crate) best: Vec<Node>,
}

impl Runs {
    pub(crate) fn auto(network: &Network, cap: MaxCluster, effort: Effort) -> Result<Self> {
        Self::new(network, cap, |options| options.effort = effort)
    }

    pub(crate) fn score(network: &Network, cap: MaxCluster, method: Method) -> Result<Self> {
        Self::new(network, cap, |options| options.method = method)
    }

    pub(crate) fn hda_reinserted(network: &Network, cap: MaxCluster) -> Result<Self> {
        Self::new(network, cap, |options| (options.method, options.reinsert) = (Method::Hda, true))
    }

    /// Its size and its seconds.
    pub(crate) fn cells(&self) -> [String; 2] {
        [self.size.to_string(), rounded(self.seconds)]
    }

    fn new(network: &Network, cap: MaxCluster, choose: impl Fn(&mut Options)) -> Result<Self> {
        let mut options = Options::default();
        options.max_cluster = cap;
        choose(&mut options);
        let most_nodes = match options.effort {
            Effort::Strong => MOST_NODES_FOR_STRONG_REPEATS,
            _ => MOST_NODES_FOR_REPEATS,
        };
        let (mut results, mut times): (Vec<Dismantling>, Vec<f64>) = Default::default();
        for seed in 1..=if network.node_count() > most_nodes { 1 } else { 3 } {
            options.seed = seed;
            let (result, seconds) = timed(|| plexcut::dismantle(network, &options));
            results.push(result?);
            times.push(seconds);
        }
        results.sort_by_key(|result| result.removed().len());
        times.sort_by(f64::total_cmp);
        let middle = results.len() / 2;
        Ok(Self {
            size: results[middle].removed().len(),
            seconds: times[middle],
            best: results[0].removed().to_vec(),
        })
    }
}

/// A table whose rows end in a size and a time for each effort.
pub(crate) struct EffortTable<'a> {
    table: Table,
    selection: &'a Selection,
    efforts: &'a [Effort],
}

impl<'a> EffortTable<'a> {
    /// A table of the efforts up to `most`.
    pub(crate) fn open(
        name: &str,
        facts: &[&str],
        most: Effort,
        selection: &'a Selection,
    ) -> Result<Self> {
        let efforts = up_to(most);
        let columns = ["fast", "fast_s", "default", "default_s", "strong", "strong_s"];
        let header = [&["network"], facts, &columns[..2 * efforts.len()]].concat();
        Ok(Self { table: Table::open(folder().join(name), &header)?, selection, efforts })
    }

    /// Runs those of the chosen efforts that are at most `most`, and returns the smallest set found.
    pub(crate) fn measure(
        &mut self,
        name: &str,
        facts: &[String],
        network: &Network,
        cap: MaxCluster,
        most: Effort,
    ) -> Result<Option<Vec<Node>>> {
        let recorded = self.table.rows().iter().find(|row| row[0] == name);
        let blank = vec![String::new(); 2 * self.efforts.len()];
        let mut cells = recorded.map_or(blank, |row| row[1 + facts.len()..].to_vec());
        let mut sets = Vec::new();
        for (&effort, cells) in self.efforts.iter().zip(cells.chunks_mut(2)) {
            if up_to(most).contains(&effort) && self.selection.efforts.contains(&effort) {
                let runs = Runs::auto(network, cap, effort)?;
                cells.clone_from_slice(&runs.cells());
                sets.push(runs.best);
            }
        }
        eprintln!("{name}: {}", cells.join(" "));
        self.table.put(&[name], &[facts, &cells].concat())?;
        Ok(sets.into_iter().min_by_key(Vec::len))
    }
}
