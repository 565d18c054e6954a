use std::time::Duration;

use plexcut_attack::{Clusters, Measure, Remainder, Task, attack};
use plexcut_graph::{Graph, Node, generate::erdos_renyi, stream};
use plexcut_mutual::testing::{at_any_thread_count, lattice};
use plexcut_search::{Budget, Effort, Problem, default_cap, testing::TestMonitor};
use rand::RngExt;

use crate::{assert_valid, every_attack, for_random_tasks, value};

fn fast() -> Budget<'static> {
    Budget::new(Effort::Fast)
}

#[test]
fn tiny_networks_are_attacked_as_exhaustive_search_would() {
    for_random_tasks(300, 10, |problem, measure, task, random| {
        let allowance = f64::from(random.random_range(0..12u32));
        let worst = attack(&[Task { allowance, ..task }], fast(), random).remove(0);
        assert_valid(problem, measure, allowance, &worst.attack);
        let values = every_attack(problem, measure, allowance).into_iter().map(|it| it.1);
        assert_eq!(
            (worst.attack.level.value, worst.is_optimal),
            (values.fold(f64::MAX, f64::min), true)
        );
        for at in 0..worst.attack.removed.len() {
            let mut fewer = worst.attack.removed.clone();
            fewer.remove(at);
            assert!(value(problem, measure, &fewer) > worst.attack.level.value, "a node is idle");
        }
    });
}

#[test]
fn searched_attacks_are_valid_and_grow_with_the_allowance() {
    for_random_tasks(15, 120, |problem, measure, task, random| {
        let tasks = [6.0, 7.0, 15.5].map(|allowance| Task { allowance, ..task });
        let found = attack(&tasks, fast(), random);
        for (task, worst) in tasks.iter().zip(&found) {
            assert_valid(problem, measure, task.allowance, &worst.attack);
        }
        assert!(found.is_sorted_by(|a, b| a.attack.level.value >= b.attack.level.value));
    });
}

#[test]
fn the_search_finds_a_cut_of_which_no_node_does_anything_alone() {
    let edges = lattice(12, 0);
    let dense = Vec::from_iter((0..144).flat_map(|u| [1, 5, 31].map(|step| (u, (u + step) % 144))));
    for layers in [vec![edges.clone()], vec![dense, edges]] {
        let graph = Graph::from_edges(144, &layers);
        for (measure, across) in [(Measure::Largest, 72.0), (Measure::Pairs, 4326.0)] {
            let intact = Clusters::new(&graph, measure);
            let worst = attack(&[Task::new(&intact, 12.0)], fast(), &mut stream(1, 0)).remove(0);
            assert!(worst.attack.level.value <= across, "{measure:?}: {worst:?}");
        }
    }
}

#[test]
fn the_allowance_is_shared_out_among_separate_clusters() {
    // Paths are cut best into even pieces, which gives the optimum by dynamic programming.
    let (lengths, allowance): ([Node; 6], usize) = ([9, 17, 30, 44, 61, 90], 14);
    let (mut edges, mut node_count, mut least) = (Vec::new(), 0, vec![0; allowance + 1]);
    for length in lengths {
        edges.extend((node_count + 1..node_count + length).map(|node| (node - 1, node)));
        node_count += length;
        let pairs = |cuts: usize| -> usize {
            let kept = (length as usize).saturating_sub(cuts);
            let sizes = (0..=cuts).map(|piece| (kept + piece) / (cuts + 1));
            sizes.map(|size| size * size.saturating_sub(1) / 2).sum()
        };
        let best =
            |all: usize| (0..=all).map(|cuts| least[all - cuts] + pairs(cuts)).min().unwrap();
        least = (0..=allowance).map(best).collect();
    }
    let graph = Graph::from_edges(node_count as usize, &[edges]);
    let intact = Clusters::new(&graph, Measure::Pairs);
    let worst =
        attack(&[Task::new(&intact, allowance as f64)], Budget::default(), &mut stream(2, 0))
            .remove(0);
    assert_eq!(worst.attack.level.value, least[allowance] as f64);
}

#[test]
fn the_size_of_a_structural_set_reaches_the_cap_on_any_threads() {
    let graph = erdos_renyi(600, 5.0, &mut stream(3, 0));
    let problem = Problem::new(&graph, default_cap(600));
    let size = plexcut_auto::dismantle(problem, fast(), &mut stream(4, 0)).unwrap().removed.len();
    let intact = Clusters::new(&graph, Measure::Largest);
    let tasks = [Task::new(&intact, size as f64)];
    let worst = at_any_thread_count(|| attack(&tasks, fast(), &mut stream(4, 0)).remove(0));
    assert!(worst.attack.level.value <= problem.cap as f64);
}

#[test]
fn a_stop_or_a_deadline_gives_a_valid_attack_that_claims_nothing() {
    let graph = erdos_renyi(300, 5.0, &mut stream(5, 0));
    let (problem, intact) = (Problem::new(&graph, 1), Clusters::new(&graph, Measure::Pairs));
    for (allowance, patience) in [(3.0, 0), (3.0, 300), (20.0, 30), (20.0, usize::MAX)] {
        let monitor = TestMonitor::stopping_after(patience);
        let budget = Budget::default().watched_by(&monitor).with_time_limit(Duration::from_secs(2));
        let worst = attack(&[Task::new(&intact, allowance)], budget, &mut stream(6, 0)).remove(0);
        assert_valid(problem, Measure::Pairs, allowance, &worst.attack);
        assert!(!worst.is_optimal && monitor.elapsed() < Duration::from_secs(3));
        assert!(patience < usize::MAX || worst.attack.level < intact.level());
    }
}
