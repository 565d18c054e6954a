//! What is left to attack: the *open* clusters, those above the cap, and the degrees inside them.

use plexcut_graph::{Graph, Node, prefetch};
use plexcut_mutual::{Cluster, Decremental};
use plexcut_search::Problem;
use rayon::prelude::*;

use crate::ranking::PARALLEL_GRAIN;

/// The home of a node that is in no open cluster.
const CLOSED: Cluster = Cluster::MAX;

pub(crate) struct Remaining<'a> {
    problem: Problem<'a>,
    clusters: Decremental<'a>,
    /// Each node's cluster as `degrees` has it. It catches up with `clusters` after each batch.
    homes: Vec<Cluster>,
    /// Each open node's degree in each layer, within its cluster.
    degrees: Vec<u32>,
    /// The nodes that lost an edge in the last batch, with repeats.
    touched: Vec<Node>,
    open_count: usize,
    first_open_count: usize,
}

impl<'a> Remaining<'a> {
    /// Costs about O(N + E).
    pub(crate) fn new(problem: Problem<'a>) -> Self {
        let graph = problem.graph;
        let clusters = Decremental::whole(graph, problem.cap);
        let homes: Vec<_> =
            graph.nodes().map(|node| clusters.cluster_of(node).unwrap_or(CLOSED)).collect();
        // Only the rows of open nodes are ever touched, so many sparse layers cost no real memory.
        let mut degrees = vec![0; graph.node_count() * graph.layer_count()];
        let rows = degrees.par_chunks_mut(graph.layer_count()).zip(&homes).zip(graph.nodes());
        rows.with_min_len(PARALLEL_GRAIN).for_each(|((row, &home), node)| {
            if home != CLOSED {
                for (degree, layer) in row.iter_mut().zip(graph.layers()) {
                    let inside = |&&neighbour: &&Node| homes[neighbour as usize] == home;
                    *degree = layer.neighbours(node).iter().filter(inside).count() as u32;
                }
            }
        });
        let open_count = homes.iter().filter(|&&home| home != CLOSED).count();
        let touched = Vec::new();
        Self {
            problem,
            clusters,
            homes,
            degrees,
            touched,
            open_count,
            first_open_count: open_count,
        }
    }

    #[inline]
    pub(crate) fn graph(&self) -> &'a Graph {
        self.problem.graph
    }

    #[inline]
    pub(crate) fn cluster_of(&self, node: Node) -> Option<Cluster> {
        Some(self.homes[node as usize]).filter(|&home| home != CLOSED)
    }

    /// For each node, a number that is the same for two open nodes only within one cluster, and never
    /// the same for an open node and a closed one.
    pub(crate) fn homes(&self) -> &[Cluster] {
        &self.homes
    }

    #[inline]
    pub(crate) fn is_removable(&self, node: Node) -> bool {
        self.cluster_of(node).is_some() && !self.problem.is_protected(node)
    }

    pub(crate) fn members(&self, cluster: Cluster) -> &[Node] {
        self.clusters.members(cluster)
    }

    /// The nodes of all open clusters, in rising order. Costs O(N).
    pub(crate) fn open_nodes(&self) -> Vec<Node> {
        self.graph().nodes().filter(|&node| self.cluster_of(node).is_some()).collect()
    }

    /// The open nodes that lost an edge in the last batch, with repeats.
    pub(crate) fn touched(&self) -> impl Iterator<Item = Node> {
        self.touched.iter().copied().filter(|&node| self.cluster_of(node).is_some())
    }

    /// The degree of the open `node` within its cluster, which is at least 1.
    #[inline]
    pub(crate) fn degree(&self, node: Node, layer: usize) -> u32 {
        self.degrees[node as usize * self.graph().layer_count() + layer]
    }

    /// The neighbours of the open `node` within its cluster, in rising order.
    #[inline]
    pub(crate) fn neighbours(&self, node: Node, layer: usize) -> impl Iterator<Item = Node> {
        let home = self.homes[node as usize];
        let all = self.graph().layer(layer).neighbours(node).iter().copied();
        all.filter(move |&neighbour| self.homes[neighbour as usize] == home)
    }

    /// The share of the open nodes that has gone.
    pub(crate) fn progress(&self) -> f64 {
        1.0 - self.open_count as f64 / self.first_open_count as f64
    }

    /// The largest open cluster that has an unprotected node. Larger ones are closed as hopeless.
    pub(crate) fn largest(&mut self) -> Option<Cluster> {
        loop {
            let cluster = self.clusters.largest()?;
            if !self.members(cluster).iter().all(|&node| self.problem.is_protected(node)) {
                return Some(cluster);
            }
            let members = self.members(cluster).to_vec();
            self.clusters.remove_all(&members);
            members.into_iter().for_each(|node| self.rehome(node));
        }
    }

    /// Removes the nodes of `batch` in turn and appends them to `order`, but for those that an earlier
    /// one has left in no open cluster. Costs the edges of the nodes that change cluster.
    pub(crate) fn remove(&mut self, batch: &[Node], order: &mut Vec<Node>) {
        let mut moved = Vec::new();
        for (at, &node) in batch.iter().enumerate() {
            self.clusters.look_ahead(&batch[at..]);
            if self.clusters.cluster_of(node).is_some() {
                self.clusters.remove(node);
                moved.extend_from_slice(self.clusters.moved());
                order.push(node);
            }
        }
        self.touched.clear();
        // The last collapse moves most of the nodes, and nobody will ask for their degrees.
        if self.clusters.largest().is_some() {
            for (at, &node) in moved.iter().enumerate() {
                self.look_ahead(&moved[at..]);
                self.rehome(node);
            }
        }
    }

    /// Hints that the nodes of `queue` will change home, the first of them now.
    fn look_ahead(&self, queue: &[Node]) {
        let layers = self.graph().layers();
        for &neighbour in layers.iter().flat_map(|edges| edges.look_ahead(queue)) {
            prefetch(&self.homes, neighbour as usize);
            prefetch(&self.degrees, neighbour as usize * layers.len());
        }
    }

    fn rehome(&mut self, node: Node) {
        let new = self.clusters.cluster_of(node).unwrap_or(CLOSED);
        let old = std::mem::replace(&mut self.homes[node as usize], new);
        if new == old {
            return;
        }
        let layer_count = self.graph().layer_count();
        for (layer, edges) in self.graph().layers().iter().enumerate() {
            let mut degree = 0;
            for &neighbour in edges.neighbours(node) {
                let (home, at) = (self.homes[neighbour as usize], neighbour as usize * layer_count);
                if home == old {
                    self.degrees[at + layer] -= 1;
                    self.touched.push(neighbour);
                } else if home == new && new != CLOSED {
                    self.degrees[at + layer] += 1;
                    degree += 1;
                }
            }
            self.degrees[node as usize * layer_count + layer] = degree;
        }
        if new == CLOSED {
            self.open_count -= 1;
        } else {
            self.touched.push(node);
        }
    }
}
