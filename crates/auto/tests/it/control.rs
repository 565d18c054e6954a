use std::time::Duration;

use plexcut_graph::{Graph, Layer, generate, stream};
use plexcut_search::{Budget, Effort, Problem, default_cap, testing::TestMonitor};

use crate::{assert_valid, solve};

#[test]
fn one_seed_gives_one_set_at_any_thread_count() {
    // Chains of swaps run side by side here.
    let graph = generate::scale_free(500, 6.0, 2.5, true, &mut stream(0, 6));
    let problem = Problem::new(&graph, default_cap(graph.node_count()));
    plexcut_mutual::testing::at_any_thread_count(|| solve(problem, Effort::Fast, 5));
}

#[test]
fn a_run_stopped_at_any_moment_gives_a_valid_set_or_none() {
    let graph = generate::scale_free(300, 6.0, 2.5, true, &mut stream(0, 7));
    let problem = Problem::new(&graph, 10);
    let mut has_answered = false;
    for moment in 0..36 {
        let monitor = TestMonitor::stopping_after(1.35f64.powi(moment) as usize);
        match plexcut_auto::dismantle(
            problem,
            Budget::new(Effort::Fast).watched_by(&monitor),
            &mut stream(1, 0),
        ) {
            Ok(solution) => {
                assert_valid(problem, &solution.removed);
                has_answered = true;
            }
            Err(_) => assert!(!has_answered, "a later stop lost the answer"),
        }
    }
    assert!(has_answered);
}

#[test]
fn no_search_follows_where_one_node_is_enough() {
    let ring: Vec<_> = (0..400).map(|node| (node, (node + 1) % 400)).collect();
    let star: Vec<_> = (1..400).map(|node| (0, node)).collect();
    let graph = Graph::new(400, [ring, star].map(|edges| Layer::from_edges(400, &edges)).into());
    let (problem, monitor) = (Problem::new(&graph, 20), TestMonitor::default());
    let solution =
        plexcut_auto::dismantle(problem, Budget::default().watched_by(&monitor), &mut stream(1, 0));
    let solution = solution.unwrap();
    assert_eq!((solution.removed, solution.minimal, solution.trace.len()), (vec![0], true, 1));
    assert!(monitor.polls() < 10, "a search asks far more often");
}

#[test]
fn a_deadline_that_has_just_passed_still_gives_a_minimal_set() {
    let graph = generate::erdos_renyi(100, 5.0, &mut stream(0, 8));
    let (problem, monitor) = (Problem::new(&graph, 10), TestMonitor::default());
    let budget = Budget::new(Effort::Strong).watched_by(&monitor).with_time_limit(Duration::ZERO);
    let solution = plexcut_auto::dismantle(problem, budget, &mut stream(1, 0)).unwrap();
    assert_valid(problem, &solution.removed);
    assert!(solution.minimal);
}
