use plexcut_graph::{Graph, NodeSet, Random, node_set, stream};
use plexcut_mutual::testing::{largest, optimum, random_graph};
use plexcut_prove::lower_bound;
use plexcut_search::{Budget, Problem, testing::TestMonitor};
use rand::RngExt;

use crate::{checked_cost, every_removable_node};

struct Case {
    graph: Graph,
    cap: usize,
    costs: Option<Vec<f64>>,
    protected: NodeSet,
}

impl Case {
    fn draw(random: &mut Random, most_nodes: usize) -> Self {
        let layer_count = random.random_range(1..=4);
        let graph = random_graph(random, most_nodes, layer_count);
        let kind = random.random_range(0..6);
        let mut cost = |_| match kind {
            0 => f64::from(random.random_range(0..4)),
            1 => random.random(),
            2 => f64::from(random.random_range(1..4)) / 70.0,
            _ => 10f64.powi(random.random_range(-4..5)),
        };
        let costs = (kind < 4).then(|| graph.nodes().map(&mut cost).collect());
        let share = [0.0, 0.3][random.random_range(0..2usize)];
        let protected = graph.nodes().filter(|_| random.random_bool(share));
        let protected = node_set(graph.node_count(), protected);
        let mut case =
            Self { cap: random.random_range(1..=most_nodes / 2), graph, costs, protected };
        case.cap = case.cap.max(largest(&case.graph, &every_removable_node(case.problem())));
        case
    }

    fn problem(&self) -> Problem<'_> {
        let (costs, protected) = (self.costs.as_deref(), Some(&self.protected));
        Problem { graph: &self.graph, cap: self.cap, costs, protected }
    }
}

#[test]
fn the_proof_meets_the_exhaustive_optimum_and_no_earlier_bound_passes_it() {
    for seed in 0..1500 {
        let case = Case::draw(&mut stream(seed, 0), 12);
        let problem = case.problem();
        let (optimum, given) = (optimum(problem), every_removable_node(problem));
        let proof = lower_bound(problem, &given, Budget::default());
        let cost = checked_cost(problem, &given, &proof);
        assert!(proof.optimal && cost <= optimum * (1.0 + 1e-12), "seed {seed}: {proof:?}");
        for patience in [0, 5, 25, 50, 200] {
            let monitor = TestMonitor::stopping_after(patience);
            let proof = lower_bound(problem, &given, Budget::default().watched_by(&monitor));
            checked_cost(problem, &given, &proof);
            assert!(proof.lower_bound <= optimum * (1.0 + 1e-12), "seed {seed}: {proof:?}");
        }
    }
}

/// The least cost below `limit`, by the plain rule that a mutually connected set above the cap must
/// lose a node. It reaches graphs on which the search has to branch.
fn plain_optimum(problem: Problem, removed: &mut Vec<u32>, kept: &[u32], mut limit: f64) -> f64 {
    let cost = problem.total_cost(removed);
    if cost >= limit || largest(problem.graph, removed) <= problem.cap {
        return limit.min(cost);
    }
    let (mut outside, mut core) = (removed.clone(), Vec::new());
    for node in every_removable_node(problem) {
        if !removed.contains(&node) && !kept.contains(&node) {
            outside.push(node);
            if largest(problem.graph, &outside) <= problem.cap {
                core.extend(outside.pop());
            }
        }
    }
    let mut kept = kept.to_vec();
    for node in core {
        removed.push(node);
        limit = plain_optimum(problem, removed, &kept, limit);
        kept.extend(removed.pop());
    }
    limit
}

#[test]
fn plain_branching_finds_nothing_cheaper_on_larger_graphs() {
    for seed in 0..150 {
        let case = Case::draw(&mut stream(seed, 1), 22);
        let problem = case.problem();
        let given = every_removable_node(problem);
        let proof = lower_bound(problem, &given, Budget::default());
        let limit = checked_cost(problem, &given, &proof) * (1.0 - 1e-12);
        assert!(proof.optimal, "seed {seed}");
        assert_eq!(plain_optimum(problem, &mut Vec::new(), &[], limit), limit, "seed {seed}");
    }
}
