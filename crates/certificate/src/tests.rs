use plexcut_graph::node_set;
use plexcut_mutual::{Decremental, UnionFind, testing};
use plexcut_search::Subproblem;
use rand::seq::SliceRandom;

use super::{
    replay::{Outcome, Replay},
    *,
};

/// Asserts rules 1 and 2 from their wording, and gives the size of the largest group.
fn check_rules(graph: &Graph, marks: &[Mark]) -> usize {
    let mut groups = UnionFind::new(graph.node_count());
    for (colour, layer) in graph.layers().iter().enumerate() {
        for (u, v) in layer.edges().flat_map(|(u, v)| [(u, v), (v, u)]) {
            let (own, other) = (marks[u as usize], marks[v as usize]);
            if own.colour() == colour && other.colour() == colour {
                assert_eq!(own.time(), other.time(), "rule 1");
                groups.union(u, v);
            } else if own.colour() == colour {
                assert!(other.time() < own.time(), "rule 2");
            }
        }
    }
    graph.nodes().map(|node| groups.size(node)).max().unwrap_or(0)
}

fn removed(marks: &[Mark]) -> Vec<Node> {
    (0..).zip(marks).filter(|&(_, &mark)| mark == Mark::REMOVED).map(|(node, _)| node).collect()
}

/// Calls `test` on random mutual clusters, each with the set that removal by degree gives.
fn for_random_clusters(mut test: impl FnMut(Problem, &[Node], &mut Random)) {
    testing::for_random_problems(120, 200, &[2, 3, 2, 9], |problem, random| {
        let graph = problem.graph;
        let mut clusters = Decremental::new(graph, &node_set(graph.node_count(), []), problem.cap);
        let mut parts = Vec::from_iter(clusters.clusters().map(|at| clusters.members(at).to_vec()));
        parts.iter_mut().for_each(|part| part.sort_unstable());
        let mut start = Vec::new();
        while let Some(cluster) = clusters.largest() {
            let removable =
                clusters.members(cluster).iter().filter(|&&at| !problem.is_protected(at));
            let hub = *removable.max_by_key(|&&at| graph.total_degree(at)).unwrap();
            clusters.remove(hub);
            start.push(hub);
        }
        start.sort_unstable();
        for piece in Subproblem::split(problem, parts, &start) {
            test(piece.problem(), &piece.start, random);
        }
    });
}

#[test]
fn the_three_rules_hold_after_each_phase() {
    for_random_clusters(|problem, _, random| {
        let graph = coloured_layers(problem.graph);
        let (costs, marks) =
            (problem.costs.map(Vec::from), vec![Mark::REMOVED; graph.node_count()]);
        let mut annealer = Annealer::new(&graph, problem.cap, costs, marks);
        for phase in 0..30 {
            annealer.phase(phase % graph.layer_count(), 2.0 / (1 + phase) as f64, random);
            assert!(check_rules(&graph, &annealer.marks) <= problem.cap, "rule 3");
        }
        assert!(removed(&annealer.marks).len() < graph.node_count());
    });
}

#[test]
fn a_structural_set_becomes_a_certificate_and_stays_one_when_annealed() {
    for_random_clusters(|problem, start, random| {
        let certifier = Certifier::new(problem);
        let marks = certifier.marks(start, Budget::default()).unwrap();
        check_rules(&certifier.graph, &marks);
        assert_eq!(removed(&marks), start);
        let budget = Budget::default().with_work(20.0 * sweep_work(problem));
        testing::assert_structural(problem, &anneal_warm(problem, start, budget, random).unwrap());
    });
}

#[test]
fn the_kept_nodes_in_any_order_give_a_certificate_that_replays_can_trust() {
    for_random_clusters(|problem, start, random| {
        let mut order = Vec::from_iter(problem.graph.nodes().filter(|node| !start.contains(node)));
        order.shuffle(random);
        let certifier = Certifier::new(problem);
        let marks = certifier.marks_in_order(&order);
        check_rules(&certifier.graph, &marks);
        assert_eq!(removed(&marks), start);
        let budget = Budget::default().with_work(20.0 * sweep_work(problem));
        let left = reinsert(problem, start, Some(&order), budget).answer.unwrap();
        testing::assert_structural(problem, &left.removed);
        assert_eq!(removed(&certifier.marks_in_order(&left.fall_order)), left.removed);
    });
}

#[test]
fn replays_keep_the_rules_and_find_most_of_what_exact_reinsertion_does() {
    let (mut found, mut exact) = (0, 0);
    for_random_clusters(|problem, start, _| {
        let certifier = Certifier::new(problem);
        let marks = certifier.marks(start, Budget::default()).unwrap();
        let mut replay = Replay::new(&certifier.graph, problem.cap, marks);
        for &node in start {
            let before = replay.marks.clone();
            let others = Vec::from_iter(removed(&before).into_iter().filter(|&at| at != node));
            let fits = testing::largest(problem.graph, &others) <= problem.cap;
            exact += usize::from(fits);
            if replay.run(node, u64::MAX) == Outcome::Fits {
                assert!(fits);
                assert_eq!(removed(&replay.marks), others);
                check_rules(&certifier.graph, &replay.marks);
                found += 1;
            } else {
                replay.undo();
                assert_eq!(replay.marks, before);
            }
        }
    });
    assert!(found > 100 && 10 * found > 9 * exact, "{found} of {exact}");
}
