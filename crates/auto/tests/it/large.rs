//! Clusters large enough for the global starts. Each bound is a few percent above what its engine finds, and
//! below what the others do.

use std::time::Duration;

use plexcut_graph::{Graph, Node, Random, generate, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Effort, Problem, default_cap, testing::TestMonitor};
use rand::RngExt;

use crate::solve;

const SIDE: Node = 80;
const NODES: usize = (SIDE * SIDE) as usize;

fn lattice_and_random_layer(random: &mut Random) -> Graph {
    let layer = generate::erdos_renyi(NODES, 5.0, random).layer(0).edges().collect();
    Graph::from_edges(NODES, &[testing::lattice(SIDE, 0), layer])
}

/// Two diluted lattices, in which the partner of a site is up to `reach` sites away along each axis.
fn near_lattices(reach: Node, random: &mut Random) -> Graph {
    let mut partner = Vec::from_iter(0..SIDE * SIDE);
    for node in 0..SIDE * SIDE {
        let mut shift =
            |at: Node| (at / reach * reach + random.random_range(0..reach)).min(SIDE - 1);
        partner.swap(node as usize, (shift(node / SIDE) * SIDE + shift(node % SIDE)) as usize);
    }
    let first = testing::lattice(SIDE, 0);
    let second = first.iter().map(|&(u, v)| (partner[u as usize], partner[v as usize])).collect();
    let mut layers: [Vec<_>; 2] = [first, second];
    layers.iter_mut().for_each(|edges| edges.retain(|_| random.random_bool(0.85)));
    Graph::from_edges(NODES, &layers)
}

fn shapes() -> [(&'static str, Graph, usize); 6] {
    let random = &mut stream(0, 9);
    let three_layers = generate::erdos_renyi_layers(NODES, 6.0, random).take(3).collect();
    [
        ("random", generate::erdos_renyi(NODES, 5.0, random), 1025),
        ("three layers", Graph::new(NODES, three_layers), 1095),
        ("scale-free", generate::scale_free(2 * NODES, 5.0, 2.5, false, random), 292),
        ("overlap", generate::relabelled(NODES, 5.0, 0.05, random), 1730),
        ("lattice and random", lattice_and_random_layer(random), 112),
        ("near lattices", near_lattices(8, random), 470),
    ]
}

fn plain(graph: &Graph) -> Problem<'_> {
    Problem::new(graph, default_cap(graph.node_count()))
}

#[test]
fn each_shape_gets_its_size_at_any_thread_count() {
    let too_large = shapes().into_iter().filter_map(|(name, graph, most)| {
        let solution = testing::at_any_thread_count(|| solve(plain(&graph), Effort::Fast, 1));
        (solution.removed.len() > most).then_some((name, solution.removed.len()))
    });
    assert_eq!(Vec::from_iter(too_large), []);
}

#[test]
fn a_last_reinsertion_that_is_shared_among_threads_leaves_a_minimal_set() {
    let graph = generate::scale_free(10_000, 11.0, 2.3, false, &mut stream(3, 9));
    assert!(graph.edge_count() >= 100_000);
    let problem = plain(&graph);
    let solution = testing::at_any_thread_count(|| solve(problem, Effort::Fast, 1));
    assert!(solution.minimal);
    let mut again = plexcut_mutual::reinsert(problem, &solution.removed, Budget::default()).removed;
    again.sort_unstable();
    assert_eq!(again, solution.removed);
}

#[test]
fn costs_and_protected_nodes_are_honoured() {
    let random = &mut stream(1, 9);
    for (name, graph, _) in shapes() {
        let plain = plain(&graph);
        let costs = Vec::from_iter(graph.nodes().map(|_| random.random_range(1.0..10.0)));
        let protected = plexcut_graph::node_set(graph.node_count(), graph.nodes().step_by(7));
        let problem = Problem { costs: Some(&costs), protected: Some(&protected), ..plain };
        let [aware, blind] = [problem, Problem { costs: None, ..problem }]
            .map(|problem| solve(problem, Effort::Fast, 1).removed);
        assert!(problem.total_cost(&aware) < problem.total_cost(&blind), "{name}");
    }
}

#[test]
fn every_deadline_is_kept() {
    for (name, graph, _) in shapes() {
        for ticks in [30, 400, 2500] {
            let monitor = TestMonitor::default();
            let budget = Budget::new(Effort::Strong).watched_by(&monitor);
            let limit = ticks * TestMonitor::TICK;
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
            let solution = pool.install(|| {
                plexcut_auto::dismantle(
                    plain(&graph),
                    budget.with_time_limit(limit),
                    &mut stream(1, 0),
                )
            });
            testing::assert_structural(plain(&graph), &solution.unwrap().removed);
            assert!(monitor.elapsed() < limit + Duration::from_secs(1), "{name}, {ticks}");
        }
    }
}

/// On lattices it falls short of that after a poor start, as delays there spread through whole parts.
#[test]
fn bounded_reinsertion_comes_within_3_percent_of_the_exact_one_on_random_layers() {
    for (name, graph, _) in shapes().into_iter().filter(|(name, ..)| !name.contains("lattice")) {
        let (problem, random) = (plain(&graph), &mut stream(2, 9));
        let (hda, budget) = (plexcut_score::Method::Hda, Budget::default());
        let order =
            plexcut_score::order(problem, hda, &Default::default(), random, budget).unwrap();
        let bounded = plexcut_auto::reinsert_bounded(problem, &order, budget.with_work(5e7));
        testing::assert_structural(problem, &bounded);
        let exact = plexcut_mutual::reinsert(problem, &order, budget).removed;
        assert!(
            100 * bounded.len() <= 103 * exact.len(),
            "{name}: {}, {}",
            bounded.len(),
            exact.len()
        );
    }
}
