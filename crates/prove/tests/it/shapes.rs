//! Graphs too large to search exhaustively, whose optimum is known.

use plexcut_graph::{Graph, Node};
use plexcut_prove::lower_bound;
use plexcut_search::{Budget, Problem};

use crate::{checked_cost, every_removable_node};

fn proved(node_count: Node, edges: Vec<(Node, Node)>, cap: usize) -> f64 {
    let graph = Graph::from_edges(node_count as usize, &[edges.clone(), edges]);
    let problem = Problem::new(&graph, cap);
    let given = every_removable_node(problem);
    let proof = lower_bound(problem, &given, Budget::default());
    assert!(proof.optimal, "{}", proof.lower_bound);
    checked_cost(problem, &given, &proof)
}

#[test]
fn a_ring_loses_one_node_for_each_stretch() {
    assert_eq!(proved(100, (0..100).map(|node| (node, (node + 1) % 100)).collect(), 6), 15.0);
}

#[test]
fn a_clique_keeps_only_the_cap() {
    let edges = (0..30).flat_map(|u| (0..u).map(move |v| (u, v)));
    assert_eq!(proved(30, edges.collect(), 10), 20.0);
}

#[test]
fn a_long_chain_of_stars_loses_its_hubs() {
    let edge = |node: Node| (node, (node - 1) / 50 * 50);
    assert_eq!(proved(10_000, (1..10_000).map(edge).collect(), 20), 200.0);
}

#[test]
fn separate_clusters_add_up() {
    let edge = |node: Node| (node, node / 9 * 9 + (node + 1) % 9);
    assert_eq!(proved(2700, (0..2700).map(edge).collect(), 3), 900.0);
}

#[test]
fn equal_costs_that_are_not_whole_close_as_soon_as_unit_costs_do() {
    let ring = (0..100).map(|node| (node, (node + 1) % 100));
    let graph = Graph::from_edges(100, &[ring.collect()]);
    let problem = Problem { costs: Some(&[0.01; 100]), ..Problem::new(&graph, 6) };
    let proof = lower_bound(problem, &every_removable_node(problem), Budget::default());
    assert!(proof.optimal && (proof.lower_bound - 0.15).abs() < 1e-12, "{proof:?}");
}
