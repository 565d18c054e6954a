//! One chain of the area annealer on all threads.
//!
//! On a large network, moves that are made at about the same time seldom meet. So each thread visits some chunks of
//! nodes on its own copy of the timeline, and takes its moves back after each chunk. The moves of a whole batch are then
//! made in a fixed order, but for those that an earlier one has made invalid. Every chunk starts from the same state
//! and has its own random stream, so the number of threads changes nothing.

use std::{ops::Range, sync::Mutex};

use plexcut_graph::{Node, stream};
use rand::{Rng, seq::SliceRandom};
use rayon::prelude::*;

use super::Timeline;
use crate::fate::Fate;

/// The nodes of a chunk, which follow each other.
const CHUNK: usize = 64;

/// The batches of a sweep. With fewer, more moves meet; with more, the threads wait more often.
const BATCHES: usize = 32;

/// A move of more nodes than this goes first, as in its turn it would nearly always have met another.
const LARGE_MOVE: usize = 8;

/// What the visits of one chunk would do.
#[derive(Default)]
struct Proposal {
    /// The nodes of all its moves, with their new fates, and where each move lies among them.
    nodes: Vec<Node>,
    fates: Vec<Fate>,
    moves: Vec<Range<usize>>,
    joins: Vec<(usize, u32)>,
    work: u64,
}

/// The copies of a timeline for the threads but one, and the chunks that are left of a sweep.
pub(crate) struct Speculation<'a> {
    threads: usize,
    copies: Vec<Timeline<'a>>,
    chunks: Vec<Node>,
    /// The last batch, which the copies have yet to see.
    made: Vec<Proposal>,
}

impl<'a> Speculation<'a> {
    pub(crate) fn new(threads: usize) -> Self {
        Self { threads, copies: Vec::new(), chunks: Vec::new(), made: Vec::new() }
    }

    /// Visits the next batch of the nodes of `timeline`, which nothing else may change meanwhile.
    pub(crate) fn visit_batch(&mut self, timeline: &mut Timeline<'a>, temperature: f32) {
        if self.chunks.is_empty() {
            timeline.respace();
            self.copies = (1..self.threads).into_par_iter().map(|_| timeline.clone()).collect();
            self.made.clear();
            // Nodes with like numbers are often neighbours, and so should not share a batch.
            self.chunks.extend(timeline.graph.nodes().step_by(CHUNK));
            self.chunks.shuffle(&mut timeline.random);
        }
        let size = timeline.fates.len().div_ceil(CHUNK * BATCHES);
        let chunks = Mutex::new(self.chunks.split_off(self.chunks.len().saturating_sub(size)));
        let next = || chunks.lock().expect("no visit panics").pop();
        let (seed, made) = (timeline.random.next_u64(), &self.made);
        let own_random = timeline.random.clone();
        let propose = |timeline: &mut Timeline| {
            let proposal = |first| (first, timeline.propose(first, seed, temperature));
            Vec::from_iter(std::iter::from_fn(next).map(proposal))
        };
        let on_copy = |copy: &mut Timeline| {
            made.iter().for_each(|proposal| copy.repeat(proposal));
            propose(copy)
        };
        let (mut proposals, others) = rayon::join(
            || propose(timeline),
            || Vec::from_par_iter(self.copies.par_iter_mut().flat_map_iter(on_copy)),
        );
        timeline.random = own_random;
        proposals.extend(others);
        proposals.sort_unstable_by_key(|&(first, _)| first);
        self.made = proposals.into_iter().map(|(_, proposal)| proposal).collect();
        timeline.commit(&mut self.made);
    }
}

impl Timeline<'_> {
    /// Visits the chunk that begins at `first`, and leaves the timeline as it was.
    fn propose(&mut self, first: Node, seed: u64, temperature: f32) -> Proposal {
        let (mut proposal, mut old, work) = (Proposal::default(), Vec::new(), self.work);
        self.random = stream(seed, first.into());
        for node in (first..self.graph.nodes().end).take(CHUNK) {
            self.visit(node, temperature);
            if !self.log.is_empty() {
                proposal.moves.push(old.len()..old.len() + self.log.len());
                proposal.nodes.extend(self.log.iter().map(|&(node, _)| node));
                proposal.fates.extend(self.log.iter().map(|&(node, _)| self.fates[node as usize]));
                old.append(&mut self.log);
            }
            proposal.joins.append(&mut self.joins);
        }
        self.log = old;
        self.undo_to(0);
        proposal.joins.iter().for_each(|&(at, count)| self.profiles[at].joined -= count);
        proposal.work = std::mem::replace(&mut self.work, work) - work;
        proposal
    }

    /// Makes each move that leaves the timeline valid. The proposals are left with the fates that their nodes now have.
    fn commit(&mut self, proposals: &mut [Proposal]) {
        for is_large in [true, false] {
            for Proposal { nodes, fates, moves, .. } in &*proposals {
                for span in moves.iter().filter(|span| (span.len() > LARGE_MOVE) == is_large) {
                    self.log.clear();
                    for at in span.clone() {
                        self.unassign(nodes[at]);
                        self.fates[nodes[at] as usize] = fates[at];
                    }
                    if !span.clone().all(|at| self.is_valid_around(&nodes[at..])) {
                        self.undo_to(0);
                    }
                }
            }
        }
        for proposal in proposals {
            proposal.fates.clear();
            proposal.fates.extend(proposal.nodes.iter().map(|&node| self.fates[node as usize]));
            proposal.joins.iter().for_each(|&(at, count)| self.profiles[at].joined += count);
            self.work += proposal.work;
        }
    }

    /// Does to this copy what [`Self::commit`] has done to the timeline.
    fn repeat(&mut self, made: &Proposal) {
        made.nodes
            .iter()
            .zip(&made.fates)
            .for_each(|(&node, &fate)| self.fates[node as usize] = fate);
        made.joins.iter().for_each(|&(at, count)| self.profiles[at].joined += count);
    }

    /// Whether the rule holds on every edge of the first of `nodes`. The others are asked for meanwhile.
    fn is_valid_around(&self, nodes: &[Node]) -> bool {
        let own = self.fates[nodes[0] as usize];
        self.colours().zip(self.graph.layers()).all(|(colour, layer)| {
            layer.look_ahead(nodes);
            layer.neighbours(nodes[0]).iter().fold(true, |is_valid, &neighbour| {
                // An end with the colour of the edge's layer must not be the earlier one, nor tie with another colour.
                let other = self.fates[neighbour as usize];
                let (is_own, is_other) = (own.colour == colour, other.colour == colour);
                is_valid
                    & ((own.time > other.time) & !is_other
                        | (own.time < other.time) & !is_own
                        | (own.time == other.time) & (is_own == is_other))
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use plexcut_mutual::testing::random_graph;
    use plexcut_search::Problem;

    use super::*;
    use crate::{
        fate::{self, REMOVED},
        task::Task,
        timeline::{Groups, tests::assert_valid},
    };

    #[test]
    fn moves_that_meet_leave_a_valid_timeline_which_is_the_same_on_any_threads() {
        for seed in 0..6 {
            let graph = random_graph(&mut stream(seed, 0), 9000, 1 + seed as usize % 3);
            let task = Task::new(Problem::new(&graph, 1), graph.nodes().collect());
            let [alone, shared] = [1, 3].map(|threads| {
                let groups = Groups { limit: graph.node_count() / 2, breakup_factor: 0.05 };
                let fates = fate::all_removed(&task, f64::from);
                let mut timeline = Timeline::new(&task, fates, groups, stream(seed, 1));
                let mut speculation = Speculation::new(threads);
                for _ in 0..4 * BATCHES {
                    speculation.visit_batch(&mut timeline, 0.1 * graph.node_count() as f32);
                    assert_valid(&graph, &timeline.fates);
                }
                Vec::from_iter(timeline.fates.iter().map(|fate| (fate.time, fate.colour)))
            });
            assert!(alone.iter().any(|&(_, colour)| colour != REMOVED));
            assert!(alone == shared);
        }
    }
}
