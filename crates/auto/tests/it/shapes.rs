use plexcut_graph::{Graph, Node, generate, stream};
use plexcut_mutual::testing;
use plexcut_score::Method;
use plexcut_search::{Budget, Effort, Problem, default_cap};
use rand::{RngExt, seq::SliceRandom};

use crate::solve;

#[test]
fn sets_are_valid_and_minimal() {
    testing::for_random_problems(100, 120, &[1, 2, 3, 4, 5, 6, 7, 8, 9], |problem, random| {
        let solution = solve(problem, Effort::Fast, random.random());
        assert!(solution.minimal);
        for back in 0..solution.removed.len() {
            let mut rest = solution.removed.clone();
            rest.remove(back);
            assert!(testing::largest(problem.graph, &rest) > problem.cap);
        }
    });
}

#[test]
fn a_fast_anneal_takes_under_19_percent_of_a_random_duplex() {
    let graph = generate::erdos_renyi(2000, 5.0, &mut stream(0, 5));
    let size = solve(Problem::new(&graph, 44), Effort::Fast, 1).removed.len();
    assert!(size < 380, "{size}");
}

#[test]
fn even_fast_effort_is_no_worse_than_hda_with_reinsertion() {
    let random = &mut stream(0, 4);
    let random_layers = |count: usize, mean_degree: f64| {
        let layer =
            |seed| generate::erdos_renyi(400, mean_degree, &mut stream(seed, 5)).layer(0).clone();
        Graph::new(400, (0..count as u64).map(layer).collect())
    };
    let shapes = [
        ("scale-free", generate::scale_free(600, 6.0, 2.5, false, random)),
        ("same hubs", generate::scale_free(600, 6.0, 2.5, true, random)),
        ("high overlap", generate::relabelled(500, 5.0, 0.02, random)),
        ("lattices", Graph::from_edges(400, &[testing::lattice(20, 0), testing::lattice(20, 1)])),
        ("sparse", random_layers(2, 3.0)),
        ("dense", random_layers(2, 30.0)),
        ("five layers", random_layers(5, 8.0)),
    ];
    for (name, graph) in &shapes {
        for cap in [1, default_cap(graph.node_count()), graph.node_count() / 10] {
            let problem = Problem::new(graph, cap);
            let mut order = plexcut_score::order(
                problem,
                Method::Hda,
                &Default::default(),
                random,
                Budget::default(),
            )
            .unwrap();
            order.shuffle(random);
            let rival = plexcut_mutual::reinsert(problem, &order, Budget::default()).removed.len();
            let ours = solve(problem, Effort::Fast, 1).removed.len();
            assert!(ours <= rival, "{name}, cap {cap}: {ours} against {rival}");
        }
    }
}

#[test]
fn each_of_many_clusters_loses_no_more_than_it_must() {
    // Rings of 30 nodes, in which each removal frees at most 4 more.
    let ring = |first: Node| (0..30).map(move |at| (first + at, first + (at + 1) % 30));
    let rings: Vec<_> = (0..40).flat_map(|index| ring(30 * index)).collect();
    let with_chord = |step: Node| {
        let chords = (0..40).map(|index| (30 * index, 30 * index + step));
        rings.iter().copied().chain(chords).collect()
    };
    let graph = Graph::from_edges(1200, &[with_chord(10), with_chord(15)]);
    assert_eq!(solve(Problem::new(&graph, 4), Effort::Fast, 1).removed.len(), 40 * 6);
}
