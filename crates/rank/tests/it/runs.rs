//! Threads, deadlines and interruption.

use std::time::Duration;

use plexcut_graph::{Graph, Node, generate, stream};
use plexcut_search::{Budget, Effort, Stopped, testing::TestMonitor};

use crate::plain::Case;

fn duplex() -> Case {
    Case::new(generate::relabelled(250, 4.0, 0.3, &mut stream(5, 0)))
}

fn run(case: &Case, budget: Budget) -> Result<Vec<Node>, Stopped> {
    let order = plexcut_rank::order(&case.graph, None, None, budget, &mut stream(1, 0))?;
    Ok(case.with_true_curve(order))
}

#[test]
fn one_seed_gives_one_order_at_any_thread_count() {
    let mut case = duplex();
    case.costs = plexcut_measures::degree_costs(&case.graph);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| case.rank(Effort::Fast, 9))
    };
    let alone = on(1);
    assert_eq!(alone, on(2));
    assert_eq!(alone, on(5));
}

#[test]
fn an_anneal_that_is_shared_among_threads_gives_one_order_too() {
    let case = Case::new(generate::erdos_renyi(25_000, 4.0, &mut stream(5, 0)));
    let order = plexcut_mutual::testing::at_any_thread_count(|| case.rank(Effort::Fast, 9));
    assert!(plexcut_mutual::curve(&case.graph, &order).ends_with(&[1]));
}

#[test]
fn a_stop_gives_a_complete_order_once_there_is_one() {
    let (case, budget) = (duplex(), Budget::new(Effort::Strong));
    let stopped = |polls| run(&case, budget.watched_by(&TestMonitor::stopping_after(polls)));
    let orders = [0, 1, 2, 10, 100, 200, 300, 1000, 3000].map(stopped);
    assert!(
        orders[0] == Err(Stopped) && orders[7].is_ok() && orders.is_sorted_by_key(Result::is_ok)
    );
    orders.iter().flatten().for_each(|order| case.check(order));
}

#[test]
fn any_deadline_gives_a_complete_order() {
    let case = duplex();
    for milliseconds in [0, 1, 100] {
        let monitor = TestMonitor::default();
        let budget = Budget::default().watched_by(&monitor);
        case.check(
            &run(&case, budget.with_time_limit(Duration::from_millis(milliseconds))).unwrap(),
        );
    }
}

#[test]
fn separate_clusters_that_are_stopped_in_mid_search_merge_into_a_true_curve() {
    let part = duplex().graph;
    let copies = |(u, v)| (0..3).map(move |copy| (u + 250 * copy, v + 250 * copy));
    let layers = part.layers().iter().map(|layer| Vec::from_iter(layer.edges().flat_map(copies)));
    let case = Case::new(Graph::from_edges(750, &Vec::from_iter(layers)));
    // On one thread the clusters take turns, so a count of polls always stops the run at the same place.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let area = |polls| {
        let monitor = TestMonitor::stopping_after(polls);
        let budget = Budget::new(Effort::Fast).watched_by(&monitor);
        let order = pool.install(|| run(&case, budget)).unwrap();
        case.check(&order);
        case.area(&order)
    };
    let areas = [600, 2000, 4000, 6000, 9000, 12_000, 16_000].map(area);
    let (first, last) = (areas[0], area(1 << 30));
    assert!(areas.iter().any(|&area| last < area && area < first), "{areas:?}, {last}");
}
