//! Seeds, threads, deadlines, stops and progress.

use std::time::Duration;

use plexcut_graph::{Graph, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Effort, Problem, testing::TestMonitor};

use super::{check, dismantle, random_layer, solve};

#[test]
fn a_seed_gives_one_answer_at_any_thread_count() {
    let layer = random_layer(500, 5.0);
    let run = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&Problem::new(&layer, 22), Effort::Fast, seed))
    };
    assert_eq!(run(1, 1), run(3, 1));
    assert_ne!(run(1, 1), run(1, 2));
}

#[test]
fn any_deadline_gives_a_valid_minimal_set() {
    let layer = random_layer(5000, 6.0);
    let problem = Problem::new(&layer, 70);
    for milliseconds in [0, 5, 50, 500] {
        let monitor = TestMonitor::default();
        let budget = Budget::new(Effort::Strong).watched_by(&monitor);
        let budget = budget.with_time_limit(Duration::from_millis(milliseconds));
        check(&problem, &dismantle(&problem, budget, &mut stream(1, 0)));
    }
}

#[test]
fn a_stop_at_any_point_ends_the_run_with_a_valid_minimal_set() {
    let layer = random_layer(400, 5.0);
    let problem = Problem::new(&layer, 20);
    for patience in [0, 1, 3, 10, 30, 100, 300, 1000] {
        let monitor = TestMonitor::stopping_after(patience);
        check(
            &problem,
            &dismantle(&problem, Budget::default().watched_by(&monitor), &mut stream(1, 0)),
        );
        let asked = monitor.polls();
        assert!((patience + 1..patience + 20).contains(&asked), "asked {asked} times");
    }
}

#[test]
fn progress_rises_to_one() {
    let layer = random_layer(100, 5.0);
    let recorder = TestMonitor::default();
    // Runs that share a batch report in order only where they take turns.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let budget = Budget::default().watched_by(&recorder);
    pool.install(|| dismantle(&Problem::new(&layer, 10), budget, &mut stream(1, 0)));
    let heard = recorder.reports();
    assert!(heard.len() > 100 && heard[0] >= 0.0);
    assert!(heard.is_sorted_by(|a, b| *a <= b + 1e-9));
    assert_eq!(heard.last(), Some(&1.0));
}

#[test]
fn a_set_that_meets_the_packing_bound_ends_the_search() {
    let star = Vec::from_iter((1..5000).map(|leaf| (0, leaf)));
    let path = Vec::from_iter((1..5000).map(|node| (node - 1, node)));
    for (edges, size) in [(star, 1), (path, 5000 / 71)] {
        let (graph, monitor) = (Graph::from_edges(5000, &[edges]), TestMonitor::default());
        let budget = Budget::new(Effort::Strong).watched_by(&monitor);
        let found = dismantle(&Problem::new(&graph, 70), budget, &mut stream(1, 0));
        assert_eq!(found.len(), size);
        assert!(monitor.polls() < 1000, "a search asks far more often");
    }
}

#[test]
fn a_large_lattice_is_cut_by_straight_cuts_at_any_thread_count() {
    let graph = Graph::from_edges(10_000, &[testing::lattice(100, 0)]);
    let set = testing::at_any_thread_count(|| solve(&Problem::new(&graph, 2700), Effort::Fast, 1));
    assert!(set.len() <= 199, "{}", set.len());
}
