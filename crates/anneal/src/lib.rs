//! The simulated annealing of Osat, Faqeeh and Radicchi (Nature Communications 8, 1540, supplement
//! S.1 E), for any number of layers.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! # The chain
//!
//! The energy is 0.6 R + g, where R counts the removed nodes and g the nodes of the largest mutual
//! cluster. It takes no account of costs. The chain starts with every unprotected node removed. Each
//! step draws one 64-bit number, read as a fraction and multiplied by the number of unprotected nodes.
//! The whole part picks the node to flip. The first 52 bits of the fractional part, centred in their
//! interval, are the chance that the Metropolis rule tests. The answer is the final state.
//!
//! # Why it is fast
//!
//! Removals are cheap, as clusters are small. An insertion is not: the state sits at the edge of
//! collapse, so finding the node's cluster takes a cascade of searches through most of the graph.
//! Everything here avoids that cascade or shortens it, and nothing changes a step of the chain.
//!
//! 1. The chance is drawn first, and turned into the largest cluster that it would accept.
//! 2. Two lower bounds refuse without a search: the node's last cluster, if that is still present
//!    (`refusals`), and the clusters that touch the node in every layer. With one layer the second is
//!    exact, so there is never a search.
//! 3. A short search settles a node whose component is small in some layer (`search`).
//! 4. What is left is a true cascade. A lone replica of a small graph runs it on adjacency matrices
//!    (`matrix`). Many replicas run theirs together, one bit each, in vector registers (`lanes`).

mod bits;
mod chain;
mod clusters;
mod flood;
mod job;
mod lanes;
mod matrix;
mod refusals;
mod repair;
mod schedule;
mod search;
mod solo;
mod sweep;

use plexcut_graph::{Graph, Node, Random};
use plexcut_search::{Budget, Problem};
pub use plexcut_vectors::Vectors;
use rayon::prelude::*;

pub use crate::schedule::{InvalidBetaStep, REMOVAL_ENERGY, Schedule};
use crate::{
    chain::{Chain, Workspace},
    job::Job,
};

/// The most nodes, summed over its replicas, that one thread holds at a time.
const BATCH_NODES: usize = 1 << 23;

/// The memory that one thread may spend on remembered refusals.
const BATCH_REFUSAL_BYTES: usize = 128 << 20;

/// How to anneal. The default is the paper's schedule on the widest vectors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The cooling schedule.
    pub schedule: Schedule,
    /// The vector instructions to use. They change the time, and never the answer.
    pub vectors: Vectors,
    /// Whether to fill [`Outcome::flips`], for comparing the chain with another implementation.
    pub record_flips: bool,
}

impl From<Schedule> for Options {
    fn from(schedule: Schedule) -> Self {
        Self { schedule, ..Self::default() }
    }
}

/// How one replica ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The removed nodes, in rising order. They always leave no cluster above the cap. As in the
    /// paper, the set need not be minimal.
    pub removed: Vec<Node>,
    /// Whether the chain ended with a cluster above the cap, so that more nodes had to be removed.
    pub repaired: bool,
    /// Whether a stop or the deadline ended the run before this replica was done.
    pub interrupted: bool,
    /// Every accepted proposal, if [`Options::record_flips`] asked for them.
    pub flips: Vec<Flip>,
}

/// An accepted proposal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flip {
    /// The number of the proposal, from 0.
    pub step: u64,
    /// The node that left or returned.
    pub node: Node,
}

/// Anneals one replica, drawing from `random`.
///
/// A step costs about the node's degree with one layer. With more, an insertion can cost O(E) for each
/// round of a cascade.
pub fn anneal(problem: Problem, options: Options, random: Random, budget: Budget) -> Outcome {
    anneal_many(problem, options, &[random], budget).remove(0)
}

/// Anneals one replica for each of `streams`, on rayon's ambient pool. Each outcome is the one that
/// [`anneal`] gives for its stream.
///
/// A replica costs several times less here than alone, once a thread has some dozens of them; see
/// [`batch_size`].
pub fn anneal_many(
    problem: Problem,
    options: Options,
    streams: &[Random],
    budget: Budget,
) -> Vec<Outcome> {
    let job = Job::new(problem, options, streams.len(), budget);
    let threads = rayon::current_num_threads();
    let batches = streams.len().div_ceil(batch_size(problem.graph)).next_multiple_of(threads);
    let size = streams.len().div_ceil(batches.max(1)).max(1);
    let outcomes =
        streams.par_chunks(size).flat_map_iter(|streams| run_batch(&job, streams)).collect();
    if !job.was_stopped() {
        budget.report(1.0);
    }
    outcomes
}

/// The most replicas of `graph` that one thread runs together. Up to this many, more is cheaper for
/// each. Costs O(1).
pub fn batch_size(graph: &Graph) -> usize {
    if graph.layer_count() == 1 || graph.node_count() > sweep::MAX_NODES {
        return 1;
    }
    lanes::MAX_LANES.min(BATCH_NODES / graph.node_count().max(1))
}

fn run_batch(job: &Job, streams: &[Random]) -> Vec<Outcome> {
    let mut workspace = Workspace::new(job.graph().node_count());
    let start =
        |random: &Random| Chain::new(job, random.clone(), BATCH_REFUSAL_BYTES / streams.len());
    let mut chains: Vec<_> = streams.iter().map(start).collect();
    lanes::run(job, &mut chains, &mut workspace);
    let finish = |mut chain| {
        solo::run(job, &mut chain, &mut workspace);
        chain.finish(&mut workspace)
    };
    chains.into_iter().map(finish).collect()
}
