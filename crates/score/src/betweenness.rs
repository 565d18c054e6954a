//! Betweenness: for each node, the sum over pairs of other nodes of the share of their shortest paths
//! that pass through it.
//!
//! Paths within a tree are unique, so the trees that hang from the 2-core are counted in closed form, and
//! folded into the weights of their roots (Baglioni et al., ASONAM 2012). The 2-core gets one search from
//! each source (Brandes, J. Math. Sociol. 25, 163), or from a uniform sample of them, which is an unbiased
//! estimate (Brandes and Pich, Int. J. Bifurc. Chaos 17, 2303). A search costs O(E).

use plexcut_graph::Random;
use plexcut_search::{Budget, Stopped};
use rand::seq::SliceRandom;
use rayon::prelude::*;

use crate::snapshot::Rows;
use crate::trees::{Peeled, peel};

/// The distance of a node that a search has not reached.
const UNREACHED: u32 = u32::MAX;

/// A large lattice has more shortest paths than a double can count. Where the counts at one distance pass
/// this, they are scaled down together, and those that would fall below its inverse are held there.
const MOST_PATHS: f64 = 1e140;

/// The factor by which they are scaled down.
const RESCALING: f64 = 1e-20;

/// The fewest visits of an edge that are worth a thread.
const WORK_PER_THREAD: usize = 100_000;

/// Each node's betweenness, from at most `most_sources` searches.
pub(crate) fn scores(
    rows: &Rows,
    most_sources: usize,
    random: &mut Random,
    budget: Budget,
) -> Result<Vec<f64>, Stopped> {
    let peeled = peel(rows);
    let through_trees = |(node, size): (&Peeled, u32)| {
        node.pairs_across as f64 + f64::from(node.weight - 1) * f64::from(size - node.weight)
    };
    let mut scores = Vec::from_iter(peeled.iter().zip(component_sizes(rows)).map(through_trees));

    let members = Vec::from_iter((0..rows.len()).filter(|&at| peeled[at].core_degree > 0));
    let weights = Vec::from_iter(members.iter().map(|&at| f64::from(peeled[at].weight)));
    let core = rows.induced(&members);
    let mut sources = Vec::from_iter(0..members.len() as u32);
    if most_sources < sources.len() {
        sources.shuffle(random);
        sources.truncate(most_sources);
    }
    // Sums of whole numbers do not depend on their order, and so not on the number of threads.
    let unit = (1u64 << 62) as f64 / (rows.len() as f64 * rows.len() as f64);
    let least = WORK_PER_THREAD.div_ceil(core.arc_count().max(1));
    let parts = sources.par_chunks(sources.len().div_ceil(budget.threads()).max(least));
    let sums = parts.map(|sources| {
        let mut search = Search::new(&core, &weights);
        for &source in sources {
            budget.check()?;
            search.count_paths(source);
            search.add_dependencies(unit * weights[source as usize]);
        }
        Ok(search.sums)
    });
    let add = |a: Vec<i64>, b: Vec<i64>| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect());
    let sums = sums.try_reduce_with(add).transpose()?.unwrap_or_default();
    // Each pair is met from both ends.
    let scale = 0.5 / unit * members.len() as f64 / sources.len() as f64;
    members.iter().zip(sums).for_each(|(&at, sum)| scores[at] += sum as f64 * scale);
    Ok(scores)
}

fn component_sizes(rows: &Rows) -> Vec<u32> {
    let (mut sizes, mut queue) = (vec![0; rows.len()], Vec::new());
    for start in 0..rows.len() {
        if sizes[start] > 0 {
            continue;
        }
        sizes[start] = 1;
        queue.push(start);
        let mut done = 0;
        while let Some(&at) = queue.get(done) {
            let neighbours = rows.neighbours(at).iter().map(|&next| next as usize);
            queue.extend(neighbours.filter(|&next| std::mem::replace(&mut sizes[next], 1) == 0));
            done += 1;
        }
        queue.drain(..).for_each(|at| sizes[at] = done as u32);
    }
    sizes
}

/// The nodes at one distance from the source.
struct Level {
    /// Their places in the queue.
    places: std::ops::Range<usize>,
    /// The factor by which the counts of paths were scaled from this level to the next.
    rescaling: f64,
}

/// One thread's searches.
struct Search<'a> {
    core: &'a Rows,
    weights: &'a [f64],
    distances: Vec<u32>,
    /// On the way out, each node's number of shortest paths. On the way back, what each of them carries.
    paths: Vec<f64>,
    queue: Vec<u32>,
    levels: Vec<Level>,
    /// The edges of shortest paths. Those of `queue[i]` lead to `successors[starts[i]..starts[i + 1]]`.
    successors: Vec<u32>,
    starts: Vec<u32>,
    sums: Vec<i64>,
}

impl<'a> Search<'a> {
    fn new(core: &'a Rows, weights: &'a [f64]) -> Self {
        // The queue and the successors are written one place past their ends.
        Self {
            core,
            weights,
            distances: vec![UNREACHED; core.len()],
            paths: vec![0.0; core.len()],
            queue: vec![0; core.len() + 1],
            levels: Vec::new(),
            successors: vec![0; core.arc_count() / 2 + 1],
            starts: vec![0; core.len() + 1],
            sums: vec![0; core.len()],
        }
    }

    fn count_paths(&mut self, source: u32) {
        let (distances, paths) = (&mut self.distances[..], &mut self.paths[..]);
        let (queue, successors) = (&mut self.queue[..], &mut self.successors[..]);
        (queue[0], distances[source as usize], paths[source as usize]) = (source, 0, 1.0);
        let (mut places, mut reached, mut found) = (0..1, 1, 0);
        while !places.is_empty() {
            let distance = self.levels.len() as u32 + 1;
            for place in places.clone() {
                let (node, first) = (queue[place] as usize, found);
                // No processor predicts these tests, so each is an addition in place of a branch.
                for &next in self.core.neighbours(node) {
                    let known = distances[next as usize];
                    (queue[reached], successors[found]) = (next, next);
                    reached += usize::from(known == UNREACHED);
                    found += usize::from(known >= distance);
                    distances[next as usize] = known.min(distance);
                }
                let own = paths[node];
                successors[first..found].iter().for_each(|&next| paths[next as usize] += own);
                self.starts[place + 1] = found as u32;
            }
            let (next, mut rescaling) = (places.end..reached, 1.0);
            if queue[next.clone()].iter().any(|&node| paths[node as usize] > MOST_PATHS) {
                rescaling = RESCALING;
                for &node in &queue[next.clone()] {
                    paths[node as usize] = (paths[node as usize] * RESCALING).max(1.0 / MOST_PATHS);
                }
            }
            self.levels.push(Level { places: std::mem::replace(&mut places, next), rescaling });
        }
    }

    /// Adds `factor` times each node's dependency to its sum, and makes ready for the next source.
    fn add_dependencies(&mut self, factor: f64) {
        let paths = &mut self.paths[..];
        for Level { places, rescaling } in self.levels[1..].iter().rev() {
            for place in places.clone() {
                let node = self.queue[place] as usize;
                let edges = self.starts[place] as usize..self.starts[place + 1] as usize;
                let onward: f64 = self.successors[edges].iter().map(|&at| paths[at as usize]).sum();
                let dependency = paths[node] * rescaling * onward;
                self.sums[node] += (dependency * factor) as i64;
                paths[node] = (self.weights[node] + dependency) / paths[node];
            }
        }
        for &node in &self.queue[..self.levels.last().map_or(0, |level| level.places.end)] {
            (self.distances[node as usize], paths[node as usize]) = (UNREACHED, 0.0);
        }
        self.levels.clear();
    }
}
