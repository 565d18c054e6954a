use plexcut_graph::{Graph, generate, math::exp, stream};
use plexcut_mutual::{UnionFind, testing};

use super::*;

/// The odds that each node of a tree is removed, by listing every certificate with a time horizon of 7.
fn odds_by_enumeration(graph: &Graph, beta: f64) -> Vec<f64> {
    let (count, colours) = (graph.node_count(), graph.layer_count());
    // State 0 is removed, and the others are in order of time.
    let states = 1 + 7 * colours;
    let mut weights = vec![[0.0; 2]; count];
    'listing: for code in 0..states.pow(count as u32) {
        let state = |node: Node| code / states.pow(node) % states;
        let mut groups = UnionFind::new(count);
        for (colour, layer) in graph.layers().iter().enumerate() {
            for (u, v) in layer.edges().flat_map(|(u, v)| [(u, v), (v, u)]) {
                let has_colour = |node| state(node) > 0 && (state(node) - 1) % colours == colour;
                if has_colour(u) && state(u) == state(v) {
                    groups.union(u, v);
                } else if has_colour(u) && (has_colour(v) || state(v) > state(u)) {
                    continue 'listing;
                }
            }
        }
        // A group counts once for each node that can be its root.
        let weight = graph.nodes().map(|node| match (state(node), groups.find(node) == node) {
            (0, _) => exp(-beta),
            (_, true) => groups.size(node) as f64,
            (_, false) => 1.0,
        });
        let weight: f64 = weight.product();
        graph.nodes().for_each(|at| weights[at as usize][usize::from(state(at) > 0)] += weight);
    }
    weights.iter().map(|[removed, kept]| removed / kept).collect()
}

fn odds(graph: &Graph, beta: f64, horizon: Horizon, vectors: Vectors) -> Vec<f64> {
    let budget = Budget::default();
    let mut messages = Messages::new(graph, |_| 1.0, horizon, vectors, budget).unwrap();
    let left = NodeSet::repeat(false, graph.node_count());
    (0..12).for_each(|_| messages.sweep(beta, &left, budget).unwrap());
    let mut odds: Vec<_> = messages.odds().collect();
    odds.sort_by_key(|&(node, _)| node);
    odds.into_iter().map(|(_, odds)| odds).collect()
}

#[test]
fn on_a_tree_the_odds_are_exact() {
    let trees = [
        vec![vec![(0, 1), (2, 3)], vec![(1, 2)]],
        vec![vec![(0, 1), (0, 2)], vec![(0, 2), (0, 3)]],
        vec![vec![(0, 1), (1, 3)], vec![(1, 2)], vec![(0, 1), (1, 2)]],
    ];
    for layers in trees {
        let graph = Graph::from_edges(4, &layers);
        let found = odds(&graph, 1.5, Horizon::Short, Vectors::default());
        for (found, exact) in found.into_iter().zip(odds_by_enumeration(&graph, 1.5)) {
            assert!((found / exact - 1.0).abs() < 0.02, "{found} against {exact} on {layers:?}");
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_finite_odds() {
    let random = &mut stream(0, 0);
    let hubs = generate::scale_free(2000, 6.0, 2.1, true, random);
    for graph in [hubs, testing::random_graph(random, 300, 4)] {
        for horizon in [Horizon::Short, Horizon::Medium, Horizon::Long] {
            let all =
                Vectors::available().map(|vectors| odds(&graph, MOST_WEIGHT, horizon, vectors));
            let all = Vec::from_iter(all);
            assert!(all[0].iter().all(|odds| odds.is_finite() && *odds > 0.0));
            assert!(all.iter().all(|odds| *odds == all[0]));
        }
    }
}

#[test]
fn sets_are_structural_and_every_other_node_falls_once() {
    testing::for_random_problems(80, 150, &[2, 3, 2, 9], |problem, random| {
        let known = Vec::from_iter(problem.graph.nodes());
        let budget = Budget::default().with_work(1e6);
        let Cascade { removed, fall_order } =
            dismantle(problem, &known, 20.0, f64::INFINITY, budget, random).answer.unwrap();
        testing::assert_structural(problem, &removed);
        let mut all = [removed, fall_order].concat();
        all.sort_unstable();
        assert_eq!(all, known);
    });
}

#[test]
fn a_random_duplex_loses_a_sixth_at_any_thread_count() {
    let graph = generate::erdos_renyi(5000, 5.0, &mut stream(1, 0));
    let (problem, budget) = (Problem::new(&graph, 70), Budget::default().with_work(5e7));
    let removed = testing::at_any_thread_count(|| {
        dismantle(problem, &[0], 850.0, f64::INFINITY, budget, &mut stream(2, 0))
            .answer
            .unwrap()
            .removed
    });
    testing::assert_structural(problem, &removed);
    assert!(removed.len() <= 850, "{}", removed.len());
}
