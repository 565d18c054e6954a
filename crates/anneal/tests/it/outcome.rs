//! Whatever the chain does, the set is valid, and says how it came about.

use std::sync::Mutex;

use plexcut_anneal::{Outcome, anneal, anneal_many};
use plexcut_graph::{Graph, generate, node_set, stream};
use plexcut_mutual::testing::{largest, random_graph};
use plexcut_search::{Budget, Monitor, Problem};
use rand::RngExt;

use crate::{paths::on_threads, recording};

#[test]
fn a_final_state_is_repaired_exactly_when_it_is_above_the_cap() {
    let mut repairs = 0;
    for case in 0..200 {
        let mut random = stream(10, case);
        let graph = random_graph(&mut random, 60, 1 + case as usize % 3);
        let (protected, movable): (Vec<_>, Vec<_>) =
            graph.nodes().partition(|_| random.random_bool(0.1));
        let protected = node_set(graph.node_count(), protected);
        let cap = random.random_range(1..6).max(largest(&graph, &movable));
        let problem = Problem { protected: Some(&protected), ..Problem::new(&graph, cap) };
        let unbounded = Problem { cap: usize::MAX, ..problem };
        let last = anneal(unbounded, recording(500), random.clone(), Budget::default()).removed;
        let Outcome { removed, repaired, interrupted, .. } =
            anneal(problem, recording(500), random, Budget::default());

        assert!(largest(&graph, &removed) <= cap && !interrupted);
        assert!(removed.iter().all(|node| movable.contains(node)));
        assert!(last.iter().all(|node| removed.contains(node)));
        assert_eq!(repaired, largest(&graph, &last) > cap);
        for added in removed.iter().filter(|node| !last.contains(node)) {
            let without: Vec<_> = removed.iter().copied().filter(|node| node != added).collect();
            assert!(largest(&graph, &without) > cap, "the repair removed {added} for nothing");
        }
        repairs += usize::from(repaired);
    }
    assert!((20..180).contains(&repairs), "{repairs} repairs");
}

#[test]
fn graphs_with_nothing_to_break_lose_no_node() {
    let ring: Vec<_> = (0..30).map(|node| (node, (node + 1) % 30)).collect();
    let mut sparse_layers: Vec<_> = (0..364).map(|layer| vec![ring[layer % 30]]).collect();
    sparse_layers[0].clone_from(&ring);
    let graphs = [
        Graph::from_edges(0, &[vec![]]),
        Graph::from_edges(30, &[ring, vec![]]),
        Graph::from_edges(30, &sparse_layers),
    ];
    for graph in &graphs {
        assert_eq!(
            anneal(Problem::new(graph, 1), recording(20_000), stream(11, 0), Budget::default())
                .removed,
            []
        );
    }
}

#[test]
fn a_star_loses_its_hub_unless_that_is_protected() {
    let star: Vec<_> = (1..50).map(|leaf| (0, leaf)).collect();
    let graph = Graph::from_edges(50, &[star.clone(), star]);
    let run =
        |problem| anneal(problem, recording(50_000), stream(12, 0), Budget::default()).removed;
    assert_eq!(run(Problem::new(&graph, 7)), [0]);
    let hub = node_set(50, [0]);
    assert_eq!(
        run(Problem { protected: Some(&hub), ..Problem::new(&graph, 7) }),
        Vec::from_iter(1..50)
    );
}

/// Stops the run once its progress passes a share.
struct StopAfter {
    share: f64,
    heard: Mutex<Vec<f64>>,
}

impl Monitor for StopAfter {
    fn progress(&self, fraction: f64) {
        self.heard.lock().unwrap().push(fraction);
    }

    fn is_stopped(&self) -> bool {
        self.heard.lock().unwrap().last().is_some_and(|&last| last > self.share)
    }
}

#[test]
fn a_stopped_run_gives_valid_sets_and_says_so() {
    let graph = generate::erdos_renyi(100, 5.0, &mut stream(13, 0));
    for (replicas, share) in [(1, 0.05), (40, 0.01), (1, 1.0), (40, 1.0)] {
        let streams: Vec<_> = (0..replicas).map(|replica| stream(13, replica)).collect();
        let monitor = StopAfter { share, heard: Mutex::default() };
        let run = || {
            anneal_many(
                Problem::new(&graph, 3),
                recording(50_000),
                &streams,
                Budget::default().watched_by(&monitor),
            )
        };
        for outcome in on_threads(1, run) {
            assert!(largest(&graph, &outcome.removed) <= 3);
            assert_eq!(outcome.interrupted, share < 1.0);
        }
        let heard = monitor.heard.into_inner().unwrap();
        assert!(heard.is_sorted());
        assert_eq!(heard.last() == Some(&1.0), share == 1.0);
    }
}
