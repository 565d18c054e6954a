use std::time::Duration;

use plexcut_graph::{Graph, stream};
use plexcut_prove::lower_bound;
use plexcut_search::{Budget, Effort, Problem, testing::TestMonitor};
use rand::RngExt;

use crate::{checked_cost, every_removable_node};

/// One layer, far too hard to close.
fn hard_graph() -> Graph {
    let random = &mut stream(0, 0);
    let edge = |_| (random.random_range(0..400), random.random_range(0..400));
    Graph::from_edges(400, &[(0..1000).map(edge).collect()])
}

#[test]
fn an_effort_ends_with_the_same_gap_on_any_threads_and_reports_its_progress() {
    let graph = hard_graph();
    let problem = Problem::new(&graph, 20);
    let given = every_removable_node(problem);
    let log = TestMonitor::default();
    let proof = lower_bound(problem, &given, Budget::new(Effort::Fast).watched_by(&log));
    checked_cost(problem, &given, &proof);
    assert!(!proof.optimal && !proof.is_out_of_memory && proof.lower_bound.fract() == 0.0);
    // Disjoint oversized clusters could prove no more than 400 / 21.
    assert!(proof.lower_bound > 60.0, "{}", proof.lower_bound);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(
        proof,
        one_thread.install(|| lower_bound(problem, &given, Budget::new(Effort::Fast)))
    );
    let fractions = log.reports();
    assert!(fractions.len() > 10 && fractions.is_sorted() && fractions.ends_with(&[1.0]));
}

#[test]
fn a_deadline_that_has_passed_leaves_the_trivial_bound() {
    let graph = hard_graph();
    let problem = Problem::new(&graph, 20);
    let budget = Budget::new(Effort::Strong).with_time_limit(Duration::ZERO);
    let proof = lower_bound(problem, &every_removable_node(problem), budget);
    assert_eq!((proof.lower_bound, proof.optimal), (1.0, false));
}
