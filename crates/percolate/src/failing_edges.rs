//! The sweep of several layers that lose edges, which runs forwards on [`Decremental`].
//!
//! The whole order is known, so each adjacency list is sorted with the last edge to fail first. An
//! edge then fails by shortening two lists, and a node that seeks a new parent in a spanning tree
//! meets the longest-lived edges first.

use std::cell::Cell;

use plexcut_graph::{Graph, Node, node_set, prefetch};
use plexcut_mutual::{Decremental, Rows, Topology};
use plexcut_search::{Budget, Stopped};

use crate::{STEPS_PER_CHECK, trunk};

/// How many edges ahead to ask for memory.
const LOOK_AHEAD: usize = 12;

/// A trunk uses only this many edges of a node: those that fail last.
const LASTING_EDGES: usize = 3;

/// An edge of one layer.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    layer: u32,
    ends: [Node; 2],
}

/// The edges of all layers.
pub(crate) fn edges(graph: &Graph) -> Vec<Edge> {
    let mut edges = Vec::with_capacity(graph.edge_count());
    for (layer, own) in (0..).zip(graph.layers()) {
        own.edges().for_each(|ends| edges.push(Edge { layer, ends: ends.into() }));
    }
    edges
}

/// The largest mutual cluster before and after each removal of `order`, which holds every edge of
/// `graph` once.
pub(crate) fn sweep(graph: &Graph, order: &[Edge], budget: Budget) -> Result<Vec<u32>, Stopped> {
    let left = ShrinkingGraph::new(graph, order);
    let mut clusters = Decremental::whole(&left, 1);
    let mut largest = Vec::with_capacity(order.len() + 1);
    let mut size = largest_size(&mut clusters);
    for (step, &Edge { layer, ends }) in order.iter().enumerate() {
        if size == 1 {
            break;
        }
        if step % STEPS_PER_CHECK == 0 {
            budget.check()?;
        }
        if let Some(&Edge { layer, ends }) = order.get(step + LOOK_AHEAD) {
            clusters.prefetch_edge(layer as usize, ends);
            ends.iter().for_each(|&end| left.layers[layer as usize].prefetch_offset(end));
        }
        largest.push(size);
        left.layers[layer as usize].remove_next(ends);
        clusters.lose_edge(layer as usize, ends);
        if !clusters.moved().is_empty() {
            size = largest_size(&mut clusters);
        }
    }
    largest.resize(order.len() + 1, 1);
    Ok(largest)
}

/// Removes distinct edges in `order`, each given by its position among those of all layers. Gives the
/// largest mutual cluster before and after each removal, or 1 once it is within the `cap`. For each node
/// it also gives the number of removals after which it has left the clusters above the cap, if it does.
pub fn follow_edges(graph: &Graph, order: &[u32], cap: usize) -> (Vec<u32>, Vec<Option<usize>>) {
    let (all, is_listed) = (edges(graph), node_set(graph.edge_count(), order.iter().copied()));
    let places = order.iter().map(|&edge| edge as usize).chain(is_listed.iter_zeros());
    let whole_order = Vec::from_iter(places.map(|place| all[place]));
    let left = ShrinkingGraph::new(graph, &whole_order);
    let mut clusters = Decremental::whole(&left, cap);
    let (mut largest, mut steps) =
        (vec![largest_size(&mut clusters)], vec![None; graph.node_count()]);
    for (step, &Edge { layer, ends }) in (1..).zip(&whole_order[..order.len()]) {
        left.layers[layer as usize].remove_next(ends);
        clusters.lose_edge(layer as usize, ends);
        let gone = clusters.moved().iter().filter(|&&node| clusters.cluster_of(node).is_none());
        gone.for_each(|&node| steps[node as usize] = Some(step));
        largest.push(largest_size(&mut clusters));
    }
    (largest, steps)
}

fn largest_size(clusters: &mut Decremental<ShrinkingGraph>) -> u32 {
    clusters.largest().map_or(1, |largest| clusters.members(largest).len() as u32)
}

/// The edges that have yet to fail.
struct ShrinkingGraph {
    node_count: usize,
    layers: Vec<ShrinkingLayer>,
}

struct ShrinkingLayer {
    rows: Vec<Row>,
    targets: Vec<Node>,
}

/// A span of `targets`. Its end moves while [`Decremental`] holds the graph.
struct Row {
    start: u32,
    end: Cell<u32>,
}

impl ShrinkingGraph {
    fn new(graph: &Graph, order: &[Edge]) -> Self {
        let empty_layer = |layer: &plexcut_graph::Layer| {
            let mut total = 0;
            let row = |node| {
                let start = total;
                total += layer.degree(node) as u32;
                Row { start, end: Cell::new(start) }
            };
            let rows = graph.nodes().map(row).collect();
            ShrinkingLayer { rows, targets: vec![0; 2 * layer.edge_count()] }
        };
        let mut layers = Vec::from_iter(graph.layers().iter().map(empty_layer));
        // Finding a batch of places before writing to any lets the cache misses overlap.
        let mut places = Vec::new();
        for batch in order.rchunks(512) {
            places.clear();
            places.extend(batch.iter().rev().map(|&Edge { layer, ends }| {
                let rows = &layers[layer as usize].rows;
                ends.map(|end| &rows[end as usize].end).map(|end| end.replace(end.get() + 1))
            }));
            for (&Edge { layer, ends: [u, v] }, places) in batch.iter().rev().zip(&places) {
                let targets = &mut layers[layer as usize].targets;
                (targets[places[0] as usize], targets[places[1] as usize]) = (v, u);
            }
        }
        Self { node_count: graph.node_count(), layers }
    }
}

impl ShrinkingLayer {
    /// Removes the edge between `ends`, which is the next of this layer to fail.
    #[inline]
    fn remove_next(&self, ends: [Node; 2]) {
        debug_assert_eq!(self.neighbours(ends[0]).last(), Some(&ends[1]));
        ends.iter().for_each(|&end| self.rows[end as usize].end.update(|end| end - 1));
    }
}

impl Rows for ShrinkingLayer {
    #[inline(always)]
    fn neighbours(&self, node: Node) -> &[Node] {
        let Row { start, end } = &self.rows[node as usize];
        &self.targets[*start as usize..end.get() as usize]
    }

    #[inline(always)]
    fn prefetch_offset(&self, node: Node) {
        prefetch(&self.rows, node as usize);
    }

    #[inline(always)]
    fn prefetch_row(&self, node: Node) {
        prefetch(&self.targets, self.rows[node as usize].start as usize);
    }
}

impl Topology for ShrinkingGraph {
    type Layer = ShrinkingLayer;

    fn node_count(&self) -> usize {
        self.node_count
    }

    fn edge_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.targets.len() / 2).sum()
    }

    #[inline]
    fn layers(&self) -> &[ShrinkingLayer] {
        &self.layers
    }

    fn trunk(
        &self,
        layer: usize,
        members: &[Node],
        is_member: impl Fn(Node) -> bool,
    ) -> Vec<[Node; 2]> {
        let lasting =
            |node| self.layers[layer].neighbours(node).iter().copied().take(LASTING_EDGES);
        trunk::grow(self, members, |_| true, |node| lasting(node).filter(|&other| is_member(other)))
    }
}

#[cfg(test)]
mod tests {
    use plexcut_graph::{generate, stream};
    use plexcut_mutual::testing;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::union_find;

    /// Checks every `stride`-th step of a sweep, and of the union-find's where there is one layer.
    fn assert_matches_the_definition(graph: &Graph, seed: u64, stride: usize) {
        let mut order = edges(graph);
        order.shuffle(&mut stream(seed, 1));
        let largest = sweep(graph, &order, Budget::default()).unwrap();
        assert_eq!(largest.len(), order.len() + 1);
        for step in (0..=order.len()).step_by(stride) {
            let mut layers = vec![Vec::new(); graph.layer_count()];
            order[step..]
                .iter()
                .for_each(|edge| layers[edge.layer as usize].push(edge.ends.into()));
            let left = Graph::from_edges(graph.node_count(), &layers);
            assert_eq!(largest[step] as usize, testing::largest(&left, &[]), "seed {seed}");
        }
        if graph.layer_count() == 1 {
            let order = Vec::from_iter(order.iter().map(|edge| edge.ends));
            let backwards = union_find::edge_sweep(graph.node_count(), &order, Budget::default());
            assert_eq!(backwards, Ok(largest));
        }
    }

    #[test]
    fn edge_sweeps_match_the_definition() {
        for seed in 0..200 {
            let graph = testing::random_graph(&mut stream(seed, 0), 30, 1 + seed as usize % 4);
            assert_matches_the_definition(&graph, seed, 1);
        }
        let random = &mut stream(1, 0);
        assert_matches_the_definition(&generate::relabelled(1500, 4.0, 0.2, random), 1, 97);
        assert_matches_the_definition(&generate::scale_free(1500, 6.0, 2.5, true, random), 1, 197);
    }
}
