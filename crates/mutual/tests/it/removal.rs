use plexcut_graph::{Graph, Node, Random, node_set, stream};
use plexcut_mutual::{
    Decremental, curve, partition, reinsert, reinsert_screened, reinsert_within, testing,
};
use plexcut_search::{Budget, Problem};
use rand::{RngExt, seq::SliceRandom};

/// Random graphs of one to four layers, each with its nodes in a random order.
fn cases(count: u64, most_nodes: usize) -> impl Iterator<Item = (Graph, Vec<Node>, Random)> {
    (0..count).map(move |seed| {
        let mut random = stream(seed, 0);
        let graph = testing::random_graph(&mut random, most_nodes, 1 + seed as usize % 4);
        let mut order: Vec<Node> = graph.nodes().collect();
        order.shuffle(&mut random);
        (graph, order, random)
    })
}

fn fast_clusters(graph: &Graph, removed: &[Node]) -> Vec<Vec<Node>> {
    let removed = node_set(graph.node_count(), removed.iter().copied());
    partition(graph, &removed).clusters().map(<[Node]>::to_vec).collect()
}

#[test]
fn one_intersection_of_components_is_not_enough() {
    // 0 and 1 share a component in each layer, but only by way of 2 in one and 3 in the other.
    let graph = Graph::from_edges(4, &[vec![(0, 2), (2, 1)], vec![(0, 3), (3, 1)]]);
    assert_eq!(fast_clusters(&graph, &[]), [[0], [1], [2], [3]]);
}

#[test]
fn the_largest_cluster_can_lie_outside_each_layers_largest_component() {
    let first = vec![(0, 1), (1, 2), (3, 4), (4, 5), (5, 6)];
    let second = vec![(0, 1), (1, 2), (6, 7), (7, 8), (8, 9)];
    assert_eq!(fast_clusters(&Graph::from_edges(10, &[first, second]), &[])[0], [0, 1, 2]);
}

#[test]
fn partitions_and_curves_match_the_definition() {
    for (graph, order, _) in cases(400, 60) {
        let sizes = curve(&graph, &order);
        for step in 0..=order.len() {
            let expected = testing::clusters(&graph, &order[..step]);
            assert_eq!(sizes[step] as usize, expected.first().map_or(0, Vec::len));
            assert_eq!(fast_clusters(&graph, &order[..step]), expected);
        }
    }
}

#[test]
fn removals_and_rollbacks_keep_the_clusters_above_the_floor() {
    for (graph, order, mut random) in cases(400, 150) {
        let floor = random.random_range(1..8);
        let mut clusters = Decremental::whole(&graph, floor);
        let (mut removed, mut checkpoints) = (Vec::new(), Vec::new());
        for batch in order.chunks(3) {
            match random.random_range(0..5) {
                0 | 1 => checkpoints.push((clusters.checkpoint(), removed.len())),
                2 | 3 if !checkpoints.is_empty() => {
                    let (checkpoint, length) = checkpoints.pop().unwrap();
                    clusters.rollback(checkpoint);
                    removed.truncate(length);
                }
                _ => checkpoints.pop().into_iter().for_each(|(open, _)| clusters.commit(open)),
            }
            let before: Vec<_> = graph.nodes().map(|node| clusters.cluster_of(node)).collect();
            clusters.remove_all(batch);
            removed.extend(batch);
            for node in graph.nodes() {
                let changed = before[node as usize] != clusters.cluster_of(node);
                assert_eq!(clusters.moved().contains(&node), changed);
            }
            let mut found: Vec<_> =
                clusters.clusters().map(|name| clusters.members(name).to_vec()).collect();
            found.iter_mut().for_each(|members| members.sort());
            found.sort_by_key(|members| (std::cmp::Reverse(members.len()), members[0]));
            let mut expected = testing::clusters(&graph, &removed);
            expected.retain(|members| members.len() > floor);
            assert_eq!(found, expected);
            let largest = clusters.largest().map(|name| clusters.members(name).len());
            assert_eq!(largest, expected.first().map(Vec::len));
        }
    }
}

#[test]
fn searches_that_outlast_a_turn_match_the_definition() {
    for (graph, order, _) in cases(40, 3000) {
        let mut clusters = Decremental::whole(&graph, 1);
        let stride = order.len().div_ceil(10);
        for (round, batch) in order.chunks(stride).enumerate() {
            // A trial that is taken back must also give each cluster its roots back.
            let checkpoint = clusters.checkpoint();
            clusters.remove_all(&order[order.len() / 2..]);
            clusters.rollback(checkpoint);
            batch.iter().for_each(|&node| clusters.remove(node));
            let removed = &order[..round * stride + batch.len()];
            let mut expected = testing::clusters(&graph, removed);
            expected.retain(|members| members.len() > 1);
            assert_eq!(clusters.clusters().count(), expected.len());
            for members in expected {
                let cluster = clusters.cluster_of(members[0]);
                assert!(members.iter().all(|&node| clusters.cluster_of(node) == cluster));
                assert_eq!(clusters.members(cluster.unwrap()).len(), members.len());
            }
        }
    }
}

#[test]
fn the_work_falls_on_the_smaller_side_wherever_the_root_is() {
    // Each removal cuts one node off the end of a path, so the root is lost with it sooner or later.
    let count = 20_000;
    let path = Graph::from_edges(count as usize, &[(1..count).map(|at| (at - 1, at)).collect()]);
    let mut clusters = Decremental::whole(&path, 1);
    let planting = clusters.work();
    (1..count - 1000).step_by(2).for_each(|node| clusters.remove(node));
    assert_eq!(clusters.name_count(), 1, "the long side was made anew");
    assert!(clusters.work() < 200 * planting, "{}", clusters.work() / planting);
}

#[test]
fn reinsertion_matches_the_one_by_one_pass() {
    // The larger graphs have enough candidates for forecasts within forecasts.
    for (graph, order, mut random) in cases(400, 80).chain(cases(24, 600)) {
        let problem = Problem::new(&graph, random.random_range(1..10));
        let mut expected = order.clone();
        for node in &order {
            let without: Vec<_> = expected.iter().copied().filter(|other| other != node).collect();
            if testing::largest(&graph, &without) <= problem.cap {
                expected = without;
            }
        }
        let result = reinsert(problem, &order, Budget::default());
        assert_eq!((&result.removed, result.minimal), (&expected, true));

        let hurried =
            reinsert_within(problem, &order, random.random_range(0..5_000), Budget::default());
        assert!(testing::largest(&graph, &hurried.removed) <= problem.cap);
        assert!(!hurried.minimal || hurried.removed == expected);

        let screened = reinsert_screened(problem, &order, u64::MAX, Budget::default());
        assert_eq!((&screened.removed, screened.minimal), (&expected, true));
        let overdue = Budget::default().with_time_limit(std::time::Duration::ZERO);
        let untried = reinsert_screened(problem, &order, u64::MAX, overdue);
        assert_eq!((&untried.removed, untried.minimal), (&order, false));
        // Few nodes of this set fit, as in those that screening is for.
        let nearly = Vec::from_iter(
            order.iter().copied().filter(|node| node % 9 == 0 || expected.contains(node)),
        );
        let (limit, plain) =
            (random.random_range(0..500_000), reinsert(problem, &nearly, Budget::default()));
        let hurried = reinsert_screened(problem, &nearly, limit, Budget::default());
        assert!(testing::largest(&graph, &hurried.removed) <= problem.cap);
        assert!(!hurried.minimal || hurried.removed == plain.removed);
    }
}
