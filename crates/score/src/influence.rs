//! Collective influence (Morone and Makse, Nature 524, 65): a node's degree less 1, times the sum of
//! the same over the nodes at exactly some distance from it, its *surface sum*.
//!
//! One score costs a search of a ball, and at radius 4 one batch of removals touches nearly every
//! ball of a random graph. But a step needs only its few best nodes. So each cluster keeps its nodes
//! sorted by an upper bound ([`bounds`]) that holds however many nodes leave, and a step goes down that
//! list until no bound can beat what it has found. It measures one layer at a time, the cheapest
//! first, and drops a node as soon as it cannot win. The bounds are taken again once their slack has
//! cost as much as that does.
//!
//! On lattices and among hubs the bounds are loose, and two other things help: a sum is remembered
//! until a removal comes within reach of it ([`memory`]), and balls that cover much of the cluster are
//! searched together ([`lanes`]). None of this changes the answer.

mod ball;
mod bounds;
mod lanes;
mod memory;
mod surveyor;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use plexcut_graph::{Graph, Node};
use plexcut_mutual::Cluster;
use plexcut_search::{Budget, Stopped};
use rayon::prelude::*;

use crate::Combine;
use crate::adaptive::Scorer;
use crate::ranking::{Ranked, Ties};
use crate::remaining::Remaining;
use bounds::Walks;
use memory::Memory;
use surveyor::Surveyor;

/// The most nodes measured before looking whether that is enough.
const LARGEST_ROUND: usize = 4 * lanes::COUNT;

/// A cluster's removable nodes, by falling upper bound.
struct Shortlist {
    bounds: Vec<Ranked>,
    /// The work that may yet be done before the bounds are taken again.
    credit: usize,
}

pub(crate) struct CollectiveInfluence<'a> {
    combine: Combine,
    radius: u32,
    ties: Ties,
    budget: Budget<'a>,
    shortlists: HashMap<Cluster, Shortlist>,
    /// One for each layer.
    memories: Vec<Memory>,
    walks: Walks,
    surveyor: Surveyor,
}

impl<'a> CollectiveInfluence<'a> {
    pub(crate) fn new(
        graph: &Graph,
        combine: Combine,
        radius: u32,
        ties: Ties,
        budget: Budget<'a>,
    ) -> Self {
        Self {
            combine,
            radius,
            ties,
            budget,
            shortlists: HashMap::new(),
            memories: graph.layers().iter().map(|_| Memory::new(graph.node_count())).collect(),
            walks: Walks::new(graph.node_count()),
            surveyor: Surveyor::new(radius),
        }
    }

    /// The most that `node` can score, which is its score once every layer is measured.
    fn at_most(&self, remaining: &Remaining, node: Node) -> Ranked {
        self.rank(remaining, node, Memory::at_most)
    }

    fn rank(
        &self,
        remaining: &Remaining,
        node: Node,
        surface_sum: impl Fn(&Memory, Node) -> u64,
    ) -> Ranked {
        let influence = |layer| {
            u64::from(remaining.degree(node, layer) - 1) * surface_sum(&self.memories[layer], node)
        };
        self.ties.rank(node, self.combine.apply(remaining.graph(), influence))
    }

    fn shortlist(&mut self, remaining: &Remaining, cluster: Cluster) -> Shortlist {
        let graph = remaining.graph();
        let mut members = remaining.members(cluster).to_vec();
        // In this order the passes read the edges straight through.
        members.sort_unstable();
        let mut work = 0;
        for layer in self.combine.layers(graph) {
            let bounds = self.walks.bounds(remaining, layer, &members, self.radius);
            self.memories[layer].set_bounds(&members, &bounds);
            work += members.iter().map(|&node| graph.layer(layer).degree(node)).sum::<usize>();
        }
        members.retain(|&node| remaining.is_removable(node));
        let mut bounds: Vec<_> =
            members.iter().map(|&node| self.rank(remaining, node, Memory::bound)).collect();
        bounds.par_sort_unstable_by_key(|&bound| Reverse(bound));
        Shortlist { bounds, credit: work }
    }

    /// Offers `leaders` those of `nodes` that can join them, and gives the work that took.
    fn settle(
        &mut self,
        remaining: &Remaining,
        mut nodes: Vec<Node>,
        leaders: &mut Leaders,
    ) -> usize {
        let graph = remaining.graph();
        let mut layers: Vec<_> = self.combine.layers(graph).collect();
        layers.sort_by_key(|&layer| self.memories[layer].usual_work());
        let mut total_work = 0;
        for layer in layers {
            let memory = &mut self.memories[layer];
            let unknown: Vec<_> =
                nodes.iter().copied().filter(|&node| !memory.knows(node)).collect();
            if unknown.is_empty() {
                continue;
            }
            // The bound counts the walks one step past the ball, or else the edges of the whole cluster.
            let walks: u64 = unknown.iter().map(|&node| memory.bound(node)).sum();
            let ball_work = (walks / (2 * unknown.len() as u64)) as usize;
            let (sums, work) = self.surveyor.measure(remaining, layer, &unknown, ball_work);
            memory.learn(&unknown, &sums, work);
            total_work += work;
            nodes.retain(|&node| leaders.admits(self.at_most(remaining, node)));
        }
        nodes.into_iter().for_each(|node| leaders.offer(self.at_most(remaining, node)));
        total_work
    }
}

impl Scorer for CollectiveInfluence<'_> {
    fn choose(
        &mut self,
        remaining: &Remaining,
        largest: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped> {
        let graph = remaining.graph();
        for layer in self.combine.layers(graph) {
            let memory = &mut self.memories[layer];
            self.surveyor.with_ball(graph, |ball| {
                memory.forget_changed(remaining, layer, self.radius, ball)
            });
        }
        let mut shortlist = match self.shortlists.remove(&largest) {
            Some(shortlist) if shortlist.credit > 0 => shortlist,
            _ => self.shortlist(remaining, largest),
        };
        let mut leaders = Leaders { count, heap: BinaryHeap::new() };
        let mut bounds = shortlist.bounds.iter().peekable();
        let (mut round, mut work) = (count.min(LARGEST_ROUND), 0);
        loop {
            let mut hopefuls = Vec::new();
            while hopefuls.len() < round
                && let Some(&Ranked { node, .. }) = bounds.next_if(|&&bound| leaders.admits(bound))
            {
                work += 1;
                if remaining.cluster_of(node) == Some(largest)
                    && leaders.admits(self.at_most(remaining, node))
                {
                    hopefuls.push(node);
                }
            }
            if hopefuls.is_empty() {
                break;
            }
            self.budget.check()?;
            work += self.settle(remaining, hopefuls, &mut leaders);
            round = (3 * round).min(LARGEST_ROUND);
        }
        shortlist.credit = shortlist.credit.saturating_sub(work);
        self.shortlists.insert(largest, shortlist);
        Ok(leaders.heap.into_sorted_vec().into_iter().map(|Reverse(leader)| leader.node).collect())
    }
}

/// The best `count` nodes so far, with the worst of them on top.
struct Leaders {
    count: usize,
    heap: BinaryHeap<Reverse<Ranked>>,
}

impl Leaders {
    fn admits(&self, entry: Ranked) -> bool {
        self.heap.len() < self.count
            || self.heap.peek().is_some_and(|&Reverse(worst)| worst < entry)
    }

    fn offer(&mut self, entry: Ranked) {
        if self.admits(entry) {
            if self.heap.len() == self.count {
                self.heap.pop();
            }
            self.heap.push(Reverse(entry));
        }
    }
}
