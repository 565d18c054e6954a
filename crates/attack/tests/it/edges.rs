//! The same questions where edges are removed.

use plexcut_attack::{EdgeClusters, Measure, Remainder, Task, attack, choose, defend};
use plexcut_edges::{Edge, links};
use plexcut_graph::{Graph, NodeSet, Random, generate::erdos_renyi, stream};
use plexcut_mutual::testing::{at_any_thread_count, lattice, random_graph};
use plexcut_search::{Budget, Effort, Problem, default_cap};
use rand::{RngExt, seq::SliceRandom};

fn fast() -> Budget<'static> {
    Budget::new(Effort::Fast)
}

/// The measure without the `removed` edges, from its definition.
fn value(graph: &Graph, measure: Measure, removed: &[Edge]) -> f64 {
    let mut layers = vec![Vec::new(); graph.layer_count()];
    for (_, link) in (0..).zip(links(graph)).filter(|(edge, _)| !removed.contains(edge)) {
        layers[link.layer as usize].push(link.ends.into());
    }
    crate::value(Problem::new(&Graph::from_edges(graph.node_count(), &layers), 1), measure, &[])
}

/// Every set of unprotected edges that `task` pays for.
fn every_set(task: Task<EdgeClusters>) -> Vec<Vec<Edge>> {
    let mut sets = vec![Vec::new()];
    for edge in 0..task.intact.node_count() {
        let is_protected = task.protected.is_some_and(|protected| protected[edge]);
        let larger = sets.iter().map(|set| [&set[..], &[edge as Edge]].concat());
        sets.extend(Vec::from_iter(
            larger.filter(|set| !is_protected && task.allowance_after(set) >= 0.0),
        ));
    }
    sets
}

/// Calls `test` on random networks of one to three layers. Half have costs, and half protected edges.
fn for_random_tasks(
    count: u64,
    most_nodes: usize,
    test: impl Fn(&Graph, Measure, Task<EdgeClusters>, &mut Random),
) {
    for seed in 0..count {
        let random = &mut stream(seed, 3);
        let graph = random_graph(random, most_nodes, 1 + seed as usize % 3);
        let measure = if random.random_bool(0.5) { Measure::Largest } else { Measure::Pairs };
        let costs = Vec::from_iter(links(&graph).map(|_| f64::from(random.random_range(1..4u32))));
        let protected = NodeSet::from_iter(links(&graph).map(|_| random.random_bool(0.2)));
        let (costs, protected) =
            (Some(&costs[..]).filter(|_| seed % 2 == 0), Some(&protected).filter(|_| seed % 4 < 2));
        let intact = &EdgeClusters::new(&graph, measure);
        test(&graph, measure, Task { intact, allowance: 0.0, costs, protected }, random);
    }
}

#[test]
fn all_single_losses_and_returns_are_those_of_the_definition() {
    for_random_tasks(90, 24, |graph, measure, task, random| {
        let (mut edges, mut remainder) =
            (Vec::from_iter(0..graph.edge_count() as Edge), task.intact.clone());
        for share in [2, 8] {
            edges.shuffle(random);
            let (gone, others) = edges.split_at(edges.len() / share);
            remainder.without(gone, |rest| {
                let levels = rest.after_each(others, Budget::default());
                assert_eq!(levels.len(), others.len());
                for (&edge, level) in others.iter().zip(levels) {
                    assert_eq!(level.value, value(graph, measure, &[gone, &[edge]].concat()));
                    assert_eq!(level, rest.after(&[edge]));
                }
                let set = &others[..others.len() / 3];
                for (at, level) in rest.if_spared(set, Budget::default()).into_iter().enumerate() {
                    assert_eq!(
                        level.value,
                        value(graph, measure, &[gone, &set[..at], &set[at + 1..]].concat())
                    );
                }
            });
            assert_eq!(remainder.level().value, value(graph, measure, &[]));
        }
    });
}

#[test]
fn tiny_networks_are_attacked_and_defended_as_exhaustive_search_would() {
    for_random_tasks(120, 6, |graph, measure, task, random| {
        let task = Task { allowance: f64::from(random.random_range(0..4u32)), ..task };
        let attacks = Vec::from_iter(
            every_set(task).into_iter().map(|set| (value(graph, measure, &set), set)),
        );
        let worth = |hardened: &[Edge]| {
            let open = attacks.iter().filter(|it| !it.1.iter().any(|edge| hardened.contains(edge)));
            open.map(|it| it.0).fold(f64::MAX, f64::min)
        };
        let worst = attack(&[task], fast(), random).remove(0);
        assert_eq!((worst.attack.level.value, worst.is_optimal), (worth(&[]), true));
        assert!(attacks.contains(&(worth(&[]), worst.attack.removed)));

        let hubs = Vec::from_iter(0..graph.edge_count() as Edge);
        let found = defend(task, &[2], &hubs, Budget::default(), random);
        let best = choose(task.intact, &[2], &hubs, found).unwrap().best.remove(0);
        let defences = every_set(Task::new(task.intact, 2.0));
        let most = defences.iter().map(|hardened| worth(hardened)).fold(0.0, f64::max);
        assert_eq!(
            (best.attack.level.value, worth(&best.hardened), best.optimal_up_to),
            (most, most, Some(2))
        );
    });
}

#[test]
fn searched_attacks_are_valid_and_grow_with_the_allowance() {
    for_random_tasks(8, 80, |graph, measure, task, random| {
        let tasks = [7.0, 20.5].map(|allowance| Task { allowance, ..task });
        let found = attack(&tasks, fast(), random);
        for (task, worst) in tasks.iter().zip(&found) {
            let removed = &worst.attack.removed;
            assert!(task.allowance_after(removed) >= 0.0);
            assert!(
                !removed.iter().any(|&edge| task.protected.is_some_and(|set| set[edge as usize]))
            );
            assert_eq!(worst.attack.level.value, value(graph, measure, removed));
        }
        assert!(found[0].attack.level.value >= found[1].attack.level.value);
    });
}

#[test]
fn the_search_finds_a_cut_of_which_no_edge_does_anything_alone() {
    let dense = Vec::from_iter((0..144).flat_map(|u| [1, 5, 31].map(|step| (u, (u + step) % 144))));
    for layers in [vec![lattice(12, 0)], vec![dense, lattice(12, 0)]] {
        let graph = Graph::from_edges(144, &layers);
        for (measure, halved) in [(Measure::Largest, 72.0), (Measure::Pairs, 5112.0)] {
            let intact = EdgeClusters::new(&graph, measure);
            let worst = attack(&[Task::new(&intact, 12.0)], fast(), &mut stream(1, 0)).remove(0);
            assert!(worst.attack.level.value <= halved, "{measure:?}: {worst:?}");
        }
    }
}

#[test]
fn the_size_of_a_dismantling_set_reaches_the_cap_on_any_threads() {
    let graph = erdos_renyi(200, 5.0, &mut stream(3, 0));
    let problem = plexcut_edges::Problem::new(&graph, default_cap(200));
    let size = plexcut_edges::dismantle(problem, fast(), &mut stream(4, 0)).removed.len();
    let intact = EdgeClusters::new(&graph, Measure::Largest);
    let tasks = [Task::new(&intact, size as f64)];
    let worst = at_any_thread_count(|| attack(&tasks, fast(), &mut stream(4, 0)).remove(0));
    assert!(worst.attack.level.value <= problem.cap as f64);
}
