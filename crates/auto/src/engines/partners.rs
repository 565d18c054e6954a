//! The search for a node whose loss lets another go back.

use std::collections::BinaryHeap;

use plexcut_graph::{Node, Random, math::square};
use plexcut_mutual::Decremental;
use plexcut_search::Problem;
use rand::RngExt;

use crate::greedy::mean_degree;

/// A search gives up after this many nodes have failed.
const MOST_MISSES: usize = 20;

/// The candidate's neighbours in one layer together count as this many other nodes.
const NEIGHBOURS_WEIGHT: f32 = 100.0;

/// Tries nodes of an oversized cluster in a random order that favours the likely ones.
pub(crate) struct Partners<'a> {
    problem: Problem<'a>,
    /// How likely each node is to be tried: the square of its mean degree.
    promise: Vec<f32>,
    /// Holds the number of the present search for each node that is known not to break the cluster.
    cleared: Vec<u32>,
    search: u32,
    queue: Vec<(u32, Node)>,
    /// The nodes that failed in the last search, with the nodes that fell with them for their cost.
    misses: Vec<(f64, Node)>,
    work: u64,
}

impl<'a> Partners<'a> {
    pub(crate) fn new(problem: Problem<'a>) -> Self {
        let graph = problem.graph;
        let promise =
            |node| square(mean_degree(graph.layers().iter().map(|layer| layer.degree(node))));
        Self {
            problem,
            promise: graph.nodes().map(promise).collect(),
            cleared: vec![0; graph.node_count()],
            search: 0,
            queue: Vec::new(),
            misses: Vec::new(),
            work: 0,
        }
    }

    /// The work done outside the cluster structure.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// A node, within the cost `allowance`, whose loss alone breaks the cluster of `candidate`.
    pub(crate) fn find(
        &mut self,
        clusters: &mut Decremental,
        candidate: Node,
        allowance: f64,
        random: &mut Random,
    ) -> Option<Node> {
        self.search = self.search.wrapping_add(1);
        self.misses.clear();
        self.enqueue(clusters, candidate, allowance, random);
        let mut queue = BinaryHeap::from(std::mem::take(&mut self.queue));
        let mut partner = None;
        while partner.is_none() && self.misses.len() < MOST_MISSES {
            let Some((_, node)) = queue.pop() else { break };
            if self.cleared[node as usize] == self.search {
                continue;
            }
            let checkpoint = clusters.checkpoint();
            if clusters.remove_watching(&[node], &[candidate]) {
                // The cluster stands without the nodes that fell with this one, so none of them will do.
                let mut fallen = 0.0;
                for &other in
                    clusters.moved().iter().filter(|&&other| clusters.cluster_of(other).is_none())
                {
                    self.cleared[other as usize] = self.search;
                    fallen += 1.0;
                }
                self.misses.push((fallen * random.random::<f64>() / self.problem.cost(node), node));
            } else {
                partner = Some(node);
            }
            clusters.rollback(checkpoint);
        }
        self.queue = queue.into_vec();
        self.misses.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        partner
    }

    /// The nodes that the last search tried in vain, roughly the most damaging for their cost first.
    pub(crate) fn near_misses(&self) -> impl Iterator<Item = Node> {
        self.misses.iter().map(|&(_, node)| node)
    }

    fn enqueue(
        &mut self,
        clusters: &Decremental,
        candidate: Node,
        allowance: f64,
        random: &mut Random,
    ) {
        let problem = self.problem;
        self.queue.clear();
        let mut enqueue = |node: Node, weight: f32| {
            if node != candidate && !problem.is_protected(node) && problem.cost(node) <= allowance {
                // Positive floats order as their bits do.
                let priority = weight * self.promise[node as usize] / random.random::<f32>();
                self.queue.push((priority.to_bits(), node));
            }
        };
        let cluster = clusters.cluster_of(candidate).expect("the candidate does not fit");
        clusters.members(cluster).iter().for_each(|&node| enqueue(node, 1.0));
        // Where the candidate hangs on by few edges, the nodes at their ends are the best bets.
        for layer in problem.graph.layers() {
            let inside = layer
                .neighbours(candidate)
                .iter()
                .filter(|&&node| clusters.cluster_of(node).is_some());
            let weight = NEIGHBOURS_WEIGHT / inside.clone().count() as f32;
            inside.for_each(|&node| enqueue(node, weight));
        }
        self.work += 2 * clusters.members(cluster).len() as u64;
    }
}
