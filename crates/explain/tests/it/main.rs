//! Each engine against its definition, on seeded random graphs.

mod cascade;
mod combinations;
mod spared;

use plexcut_graph::{Graph, Node, Random, stream};
use plexcut_mutual::testing::random_graph;
use rand::RngExt;
use rand::seq::SliceRandom;

/// Graphs of one to three layers, each with a set of up to half of its nodes, in random order.
fn graphs_with_sets(count: u64) -> impl Iterator<Item = (Graph, Vec<Node>, Random)> {
    (0..count).map(|seed| {
        let mut random = stream(16, seed);
        let graph = random_graph(&mut random, 70, 1 + seed as usize % 3);
        let mut set = Vec::from_iter(graph.nodes());
        set.shuffle(&mut random);
        set.truncate(random.random_range(0..=graph.node_count().div_ceil(2)));
        (graph, set, random)
    })
}
