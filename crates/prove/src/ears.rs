//! Takes the cluster of a root apart into small ears, so that it can be built up again from the root.
//!
//! Where layers share few edges, nodes can only join a cluster in groups that hold each other up.
//! To find the groups, nodes are removed, the heavy and far first. What falls with a node is an ear of
//! what is left. Before it goes, it is made minimal by peeling from it what that node does not need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use plexcut_graph::{Graph, Node, Random};
use plexcut_mutual::Decremental;
use rand::RngExt;

use crate::point::Point;
use crate::work::Work;

/// Ears within ears are followed to this depth.
const DEEPEST: u32 = 24;

/// Past this much work for each edge, ears are taken as they fall.
const WORK_PER_EDGE: u64 = 100;

/// Nodes farther than this from the root go all at once, since their witnesses would be as good as hit.
const FARTHEST: f32 = 0.9;

/// The nodes that a search reaches between two looks at the clock.
const POLL_INTERVAL: u32 = 1 << 14;

pub(crate) struct Ears<'a> {
    graph: &'a Graph,
    cap: usize,
    root: Node,
    /// The root's cluster as it was at first, and which of its nodes are still in it.
    region: Vec<Node>,
    inside: Vec<bool>,
    /// Nodes go in falling order of this.
    priorities: Vec<f32>,
    /// The distance from the root in the latest layer, and the largest over the layers.
    distances: Vec<f32>,
    farthest: Vec<f32>,
    /// The nodes in the order that they fell, and where each ear starts among them.
    fallen: Vec<Node>,
    starts: Vec<usize>,
    /// The work at which ears are no longer made minimal.
    hurry_at: u64,
}

impl<'a> Ears<'a> {
    pub(crate) fn new(graph: &'a Graph, cap: usize) -> Self {
        let count = graph.node_count();
        Self {
            graph,
            cap,
            root: 0,
            region: Vec::new(),
            inside: vec![false; count],
            priorities: vec![0.0; count],
            distances: vec![0.0; count],
            farthest: vec![0.0; count],
            fallen: Vec::new(),
            starts: Vec::new(),
            hurry_at: 0,
        }
    }

    /// Ears around the live `root`, each an ear of the root and those before it. Leaves `clusters` as
    /// it was. Costs a bounded number of passes over the cluster.
    pub(crate) fn around(
        &mut self,
        root: Node,
        clusters: &mut Decremental,
        point: &Point,
        random: &mut Random,
        work: &Work,
    ) -> impl Iterator<Item = &[Node]> {
        self.root = root;
        self.fallen.clear();
        self.starts.clear();
        self.starts.push(0);
        let cluster = clusters.cluster_of(root).expect("a live node has a cluster");
        self.region.clear();
        self.region.extend(clusters.members(cluster));
        self.weigh(point, random, work);

        let checkpoint = clusters.checkpoint();
        let mut nodes = self.region.clone();
        nodes.retain(|&node| node != root && self.farthest[node as usize] > FARTHEST);
        let before = clusters.work();
        clusters.remove_all(&nodes);
        work.add_cascade(clusters.work() - before);
        self.region.clear();
        self.region.extend(clusters.cluster_of(root).map_or(&[][..], |it| clusters.members(it)));
        if self.region.len() > self.cap {
            self.region.retain(|&node| node != root);
            self.region.iter().for_each(|&node| self.inside[node as usize] = true);
            self.hurry_at = work.done() + WORK_PER_EDGE * self.graph.edge_count() as u64;
            self.peel(self.region.clone(), root, 0, clusters, work);
            self.region.iter().for_each(|&node| self.inside[node as usize] = false);
        }
        clusters.rollback(checkpoint);
        self.starts.windows(2).rev().map(|span| &self.fallen[span[0]..span[1]])
    }

    /// Guesses the weight of each node's witness from its distances to the root, which it cannot beat.
    fn weigh(&mut self, point: &Point, random: &mut Random, work: &Work) {
        for &node in &self.region {
            self.priorities[node as usize] = 0.3 * point.weight(node);
            self.farthest[node as usize] = 0.0;
        }
        let mut queue = BinaryHeap::new();
        for layer in self.graph.layers() {
            // Outside the region a distance is never infinite, so the search stays within it.
            self.region.iter().for_each(|&node| self.distances[node as usize] = f32::INFINITY);
            self.distances[self.root as usize] = point.weight(self.root);
            queue.push(Reverse(u64::from(self.root)));
            for reached in 1u32.. {
                let Some(Reverse(entry)) = queue.pop() else { break };
                // Unreached nodes count as near, and `peel` will stop at once.
                if reached % POLL_INTERVAL == 0 && work.budget.is_cut_short() {
                    return;
                }
                let node = entry as Node;
                let distance = self.distances[node as usize];
                self.priorities[node as usize] += distance / self.graph.layer_count() as f32;
                self.farthest[node as usize] = self.farthest[node as usize].max(distance);
                work.add(12 + layer.degree(node));
                for &neighbour in layer.neighbours(node) {
                    if self.distances[neighbour as usize] == f32::INFINITY {
                        let distance = distance + point.weight(neighbour);
                        self.distances[neighbour as usize] = distance;
                        queue.push(Reverse(
                            u64::from(distance.to_bits()) << 32 | u64::from(neighbour),
                        ));
                    }
                }
            }
        }
        for &node in &self.region {
            let priority = &mut self.priorities[node as usize];
            // The noise makes the next search around this root a different one.
            *priority *= 1.0 + 0.1 * random.random::<f32>();
            *priority += 2.0 * self.farthest[node as usize];
        }
    }

    /// Removes those of `nodes` that `guard` does not need to stay with the root.
    fn peel(
        &mut self,
        mut nodes: Vec<Node>,
        guard: Node,
        depth: u32,
        clusters: &mut Decremental,
        work: &Work,
    ) {
        nodes.sort_unstable_by_key(|&node| {
            (Reverse(self.priorities[node as usize].to_bits()), node)
        });
        for node in nodes {
            let hurried = work.done() > self.hurry_at;
            if !self.inside[node as usize] {
                continue;
            }
            if (depth > 0 && hurried) || work.is_spent() {
                return;
            }
            let checkpoint = clusters.checkpoint();
            let start = self.fallen.len();
            if !self.remove(node, guard, clusters, work) {
                clusters.rollback(checkpoint);
                continue;
            }
            if self.fallen.len() > start + 1 && depth < DEEPEST && !hurried {
                clusters.rollback(checkpoint);
                let mut ear = self.fallen.split_off(start);
                ear.iter().for_each(|&node| self.inside[node as usize] = true);
                ear.retain(|&other| other != node);
                self.peel(ear, node, depth + 1, clusters, work);
                self.remove(node, self.root, clusters, work);
            } else {
                clusters.commit(checkpoint);
            }
            self.starts.push(self.fallen.len());
        }
    }

    /// Removes `node` and notes what falls with it, unless that takes `guard`: the answer is then
    /// false, and `clusters` must be rolled back.
    fn remove(&mut self, node: Node, guard: Node, clusters: &mut Decremental, work: &Work) -> bool {
        let (old, before) = (clusters.cluster_of(self.root), clusters.work());
        let guarded = if guard == self.root {
            clusters.remove(node);
            true
        } else {
            clusters.remove_watching(&[node], &[guard])
                && clusters.cluster_of(guard) == clusters.cluster_of(self.root)
        };
        work.add_cascade(clusters.work() - before);
        if guarded {
            let new = clusters.cluster_of(self.root);
            let suspects = if new == old { clusters.moved() } else { &self.region };
            work.add(suspects.len());
            for &suspect in suspects {
                let left = new.is_none() || clusters.cluster_of(suspect) != new;
                if left && std::mem::take(&mut self.inside[suspect as usize]) {
                    self.fallen.push(suspect);
                }
            }
        }
        guarded
    }
}
