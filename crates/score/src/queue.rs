//! `hda`, `dci` and `dciz`, whose scores are cheap and never rise as nodes leave.
//!
//! An old score is then an upper bound on the new one. Nodes wait in a heap under their old scores, and
//! only the one on top is scored again: if its score stands it is the best, and if not it sinks.
//! The heap holds only the best few; when they run out, all nodes are scored again, in parallel.

use std::collections::HashMap;
use std::collections::binary_heap::{BinaryHeap, PeekMut};

use plexcut_graph::Node;
use plexcut_mutual::Cluster;
use plexcut_search::Stopped;
use rayon::prelude::*;

use crate::Combine;
use crate::adaptive::Scorer;
use crate::duplex::{Formula, Neighbourhood};
use crate::ranking::{self, PARALLEL_GRAIN, Ranked, Ties};
use crate::remaining::Remaining;

/// The heap takes one node in this many, so that it stays in the cache.
const HEAP_SHARE: usize = 16;

/// A `score` of `None` means that the node has no place in the queue any more.
struct Queue {
    nodes: Vec<Node>,
    ties: Ties,
    /// The nodes that were last seen at or above `floor`.
    heap: BinaryHeap<Ranked>,
    floor: Option<Ranked>,
}

impl Queue {
    fn new(nodes: Vec<Node>, ties: Ties) -> Self {
        Self { nodes, ties, heap: BinaryHeap::new(), floor: None }
    }

    /// The best `count` nodes, which must be gone before the next call.
    fn take(&mut self, count: usize, score: impl Fn(Node) -> Option<u64> + Sync) -> Vec<Node> {
        let mut chosen = Vec::new();
        while chosen.len() < count {
            if self.heap.is_empty() {
                self.refill(&score);
            }
            let Some(mut top) = self.heap.peek_mut() else { break };
            let current = score(top.node).map(|score| top.with_score(score));
            debug_assert!(current <= Some(*top), "a score rose");
            match current {
                Some(current) if current == *top => chosen.push(PeekMut::pop(top).node),
                Some(current) if Some(current) >= self.floor => *top = current,
                _ => drop(PeekMut::pop(top)),
            }
        }
        chosen
    }

    /// Scores every node, and lowers the floor. Those still above the old one have just been chosen.
    fn refill(&mut self, score: &(impl Fn(Node) -> Option<u64> + Sync)) {
        let nodes = self.nodes.par_iter().with_min_len(PARALLEL_GRAIN);
        let ranked = nodes.filter_map(|&node| Some(self.ties.rank(node, score(node)?)));
        let mut ranked: Vec<_> =
            ranked.filter(|&entry| self.floor.is_none_or(|floor| entry < floor)).collect();
        self.nodes = ranked.iter().map(|entry| entry.node).collect();
        let size = self.nodes.len().div_ceil(HEAP_SHARE);
        ranking::keep_best(&mut ranked, size);
        ranked.shrink_to_fit();
        self.floor = ranked.iter().copied().min();
        self.heap = ranked.into();
    }
}

/// `hda`: degrees inside the largest cluster.
pub(crate) struct AdaptiveDegree {
    combine: Combine,
    ties: Ties,
    /// A cluster gets its queue when it is first the largest.
    queues: HashMap<Cluster, Queue>,
}

impl AdaptiveDegree {
    pub(crate) fn new(combine: Combine, ties: Ties) -> Self {
        Self { combine, ties, queues: HashMap::new() }
    }
}

impl Scorer for AdaptiveDegree {
    fn choose(
        &mut self,
        remaining: &Remaining,
        largest: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped> {
        let (combine, ties) = (self.combine, self.ties);
        let score = |node| {
            let degree = |layer| u64::from(remaining.degree(node, layer));
            (remaining.cluster_of(node) == Some(largest) && remaining.is_removable(node))
                .then(|| combine.apply(remaining.graph(), degree))
        };
        let fill = || Queue::new(remaining.members(largest).to_vec(), ties);
        Ok(self.queues.entry(largest).or_insert_with(fill).take(count, score))
    }
}

/// `dci` and `dciz`, over all the open clusters.
pub(crate) struct DuplexInfluence {
    formula: Formula,
    ties: Ties,
    queue: Option<Queue>,
}

impl DuplexInfluence {
    pub(crate) fn new(formula: Formula, ties: Ties) -> Self {
        Self { formula, ties, queue: None }
    }
}

impl Scorer for DuplexInfluence {
    fn choose(
        &mut self,
        remaining: &Remaining,
        _: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped> {
        let (formula, ties) = (self.formula, self.ties);
        let score = |node| {
            remaining
                .is_removable(node)
                .then(|| formula(Neighbourhood::of(remaining, node)).to_bits())
        };
        let fill = || Queue::new(remaining.open_nodes(), ties);
        Ok(self.queue.get_or_insert_with(fill).take(count, score))
    }
}
