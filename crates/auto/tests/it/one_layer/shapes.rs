//! Networks of each kind, against what theory says of them.

use plexcut_graph::{Graph, Node, node_set, stream};
use plexcut_search::{Effort, Problem};
use rand::RngExt;

use super::{random_layer, solve};

fn graph(node_count: Node, edges: impl IntoIterator<Item = (Node, Node)>) -> Graph {
    Graph::from_edges(node_count as usize, &[edges.into_iter().collect()])
}

fn size(graph: &Graph, cap: usize, effort: Effort) -> usize {
    solve(&Problem::new(graph, cap), effort, 1).len()
}

#[test]
fn networks_that_already_fit_lose_nothing() {
    assert_eq!(size(&graph(0, []), 1, Effort::Default), 0);
    assert_eq!(size(&graph(1, []), 1, Effort::Default), 0);
    assert_eq!(size(&graph(1000, [(3, 4), (4, 900)]), 3, Effort::Default), 0);
    assert_eq!(size(&random_layer(100, 6.0), usize::MAX, Effort::Default), 0);
}

#[test]
fn a_long_path_is_cut_at_the_fewest_places() {
    let path = graph(20_000, (1..20_000).map(|node| (node - 1, node)));
    for cap in [1, 2, 141, 2000] {
        assert_eq!(size(&path, cap, Effort::Fast), 20_000 / (cap + 1));
    }
}

#[test]
fn a_clique_keeps_one_component() {
    let clique = graph(300, (0..300).flat_map(|u| (0..u).map(move |v| (u, v))));
    for cap in [1, 17, 299] {
        assert_eq!(size(&clique, cap, Effort::Fast), 300 - cap);
    }
}

#[test]
fn hubs_go_unless_they_are_protected_or_expensive() {
    let hubs = graph(5003, (0..3).flat_map(|hub| (3..5003).map(move |leaf| (hub, leaf))));
    let problem = Problem::new(&hubs, 70);
    assert_eq!(solve(&problem, Effort::Fast, 1), [0, 1, 2]);

    // Keeping one hub leaves room for 69 leaves.
    let protected = node_set(5003, [1]);
    assert_eq!(
        solve(&Problem { protected: Some(&protected), ..problem }, Effort::Fast, 1).len(),
        4933
    );
    let mut costs = vec![1.0; 5003];
    costs[1] = 1e6;
    assert_eq!(solve(&Problem { costs: Some(&costs), ..problem }, Effort::Fast, 1).len(), 4933);
}

#[test]
fn extreme_costs_are_honoured() {
    let layer = random_layer(200, 4.0);
    let problem = Problem::new(&layer, 14);
    let fewest = solve(&problem, Effort::Fast, 1).len();
    for cost in [f64::MAX, 1e-300] {
        let costs = vec![cost; 200];
        assert_eq!(
            solve(&Problem { costs: Some(&costs), ..problem }, Effort::Fast, 1).len(),
            fewest
        );
    }
    let costs: Vec<f64> = (0..200).map(|node| f64::from(node % 10 == 0)).collect();
    let problem = Problem { costs: Some(&costs), ..problem };
    assert_eq!(problem.total_cost(&solve(&problem, Effort::Fast, 1)), 0.0);
}

/// No set can be much below the decycling number, 0.279 N at this degree (Braunstein et al.), and the
/// best greedy rules take about 0.295 N.
#[test]
fn a_random_graph_comes_close_to_its_decycling_number() {
    let share = size(&random_layer(20_000, 5.0), 2000, Effort::Fast) as f64 / 20_000.0;
    assert!((0.27..0.285).contains(&share), "{share}");
}

/// Diagonal cuts 14 apart leave diamonds of 85 nodes, and take 13 nodes in 98.
#[test]
fn a_lattice_is_tiled_at_least_as_well_as_by_diamonds() {
    let edges = (0..2500).flat_map(|node| {
        let right = (node % 50 < 49).then_some((node, node + 1));
        right.into_iter().chain((node < 2450).then_some((node, node + 50)))
    });
    assert!(size(&graph(2500, edges), 85, Effort::Fast) <= 2500 * 13 / 98);
}

#[test]
fn communities_are_parted_at_their_bridges() {
    let random = &mut stream(3, 0);
    let mut edges = Vec::new();
    for node in 0..2000 {
        edges.extend((0..4).map(|_| (node, node / 200 * 200 + random.random_range(0..200))));
    }
    edges.extend((0..60).map(|_| (random.random_range(0..2000), random.random_range(0..2000))));
    assert!(size(&graph(2000, edges), 200, Effort::Fast) <= 60);
}
