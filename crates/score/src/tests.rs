//! Each method against a slow version that takes every score from its definition, at every step.

mod centrality;
mod plain;

use plexcut_graph::{Graph, Node, NodeSet, generate, node_set, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Problem};
use rand::RngExt;

use crate::{Combine, Method, Options, order};

/// Runs `method` both ways on seeded graphs, with settings, caps and protected nodes of all kinds.
fn agrees_on_random_graphs(method: Method, layer_counts: &[usize]) {
    let mut removals = 0;
    for seed in 0..400 {
        let random = &mut stream(seed, 1);
        let layer_count = layer_counts[seed as usize % layer_counts.len()];
        let graph = testing::random_graph(random, 60, layer_count);
        let layer = Combine::Layer(random.random_range(0..layer_count));
        let options = Options {
            combine: [Combine::Product, Combine::Sum, layer][random.random_range(0..3usize)],
            radius: [1, 2, 3, 4, 40][random.random_range(0..5usize)],
            batch: [None, Some(2), Some(7)][random.random_range(0..3usize)],
            candidates: [1, 3, 10, 1000][random.random_range(0..4usize)],
            minus_one: [None, Some(false), Some(true)][random.random_range(0..3usize)],
        };
        let share = [0.0, 0.2][random.random_range(0..2usize)];
        let protected: NodeSet = graph.nodes().map(|_| random.random_bool(share)).collect();
        let free: Vec<_> = protected.iter_zeros().map(|node| node as Node).collect();
        let cap = random.random_range(1..8).max(testing::largest(&graph, &free));
        let problem = Problem { protected: Some(&protected), ..Problem::new(&graph, cap) };
        removals += assert_agrees(problem, method, &options, seed);
    }
    assert!(removals > 1000, "the cases are too easy");
}

fn assert_agrees(problem: Problem, method: Method, options: &Options, seed: u64) -> usize {
    let fast = order(problem, method, options, &mut stream(seed, 0), Budget::default()).unwrap();
    let slow = plain::order(problem, method, options, &mut stream(seed, 0), &fast);
    assert_eq!(fast, slow, "{method:?}, seed {seed}, {options:?}");
    assert!(testing::largest(problem.graph, &fast) <= problem.cap);
    if let Some((_, all_but_last)) = fast.split_last() {
        assert!(testing::largest(problem.graph, all_but_last) > problem.cap);
    }
    fast.len()
}

#[test]
fn random_agrees() {
    agrees_on_random_graphs(Method::Random, &[1, 2]);
}

#[test]
fn hd_agrees() {
    agrees_on_random_graphs(Method::Hd, &[1, 2, 3, 4]);
}

#[test]
fn hda_agrees() {
    agrees_on_random_graphs(Method::Hda, &[1, 2, 3, 4]);
}

#[test]
fn ci_agrees() {
    agrees_on_random_graphs(Method::Ci, &[1, 2, 3]);
}

#[test]
fn ei_agrees() {
    agrees_on_random_graphs(Method::Ei, &[1, 2, 3]);
}

#[test]
fn emd_agrees() {
    agrees_on_random_graphs(Method::Emd, &[1, 2, 3]);
}

#[test]
fn dci_and_dciz_agree() {
    agrees_on_random_graphs(Method::Dci, &[2]);
    agrees_on_random_graphs(Method::Dciz, &[2]);
}

#[test]
fn pareto_agrees() {
    agrees_on_random_graphs(Method::Pareto, &[1, 2, 3]);
}

#[test]
fn core_agrees() {
    agrees_on_random_graphs(Method::Core, &[1, 2, 3]);
}

#[test]
fn corehd_agrees() {
    agrees_on_random_graphs(Method::CoreHd, &[1, 2, 3]);
}

/// Old bounds, remembered scores and full lanes only come into play on graphs of some size.
#[test]
fn ci_agrees_on_a_lattice_on_hubs_and_on_a_random_graph() {
    const SIDE: Node = 16;
    let steps = |node| [(node, (node + 1) % (SIDE * SIDE)), (node, (node + SIDE) % (SIDE * SIDE))];
    let lattice: Vec<_> = (0..SIDE * SIDE).flat_map(steps).collect();
    let graphs = [
        Graph::from_edges((SIDE * SIDE) as usize, &[lattice.clone(), lattice]),
        generate::scale_free(250, 5.0, 2.3, true, &mut stream(1, 0)),
        generate::erdos_renyi(300, 4.0, &mut stream(2, 0)),
    ];
    for (graph, (radius, batch)) in
        graphs.iter().flat_map(|graph| [(graph, (2, 1)), (graph, (4, 5))])
    {
        let options = Options { radius, batch: Some(batch), ..Options::default() };
        assert_agrees(Problem::new(graph, 10), Method::Ci, &options, 3);
    }
}

#[test]
fn ci_agrees_where_walks_are_too_many_to_count() {
    let tail = (29..70).map(|node| (node, node + 1));
    let edges: Vec<_> = (0..30).flat_map(|u| (0..u).map(move |v| (u, v))).chain(tail).collect();
    let graph = Graph::from_edges(71, &[edges]);
    let protected = node_set(71, [29]);
    let problem = Problem { protected: Some(&protected), ..Problem::new(&graph, 5) };
    assert_agrees(problem, Method::Ci, &Options { radius: 20, ..Options::default() }, 0);
}
