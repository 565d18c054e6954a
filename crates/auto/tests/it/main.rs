//! `auto` against slow, obvious references.

mod control;
mod optimum;
mod shapes;

use plexcut_auto::Solution;
use plexcut_graph::{Budget, Effort, Node, NodeSet, Problem, Random, node_set, stream};
use plexcut_mutual::testing;
use rand::RngExt;

/// Runs `auto`, and checks its set from the definition.
fn solve(problem: Problem, effort: Effort, seed: u64) -> Solution {
    let solution =
        plexcut_auto::dismantle(problem, Budget::new(effort), &mut stream(seed, 0)).unwrap();
    assert_valid(problem, &solution.removed);
    solution
}

fn assert_valid(problem: Problem, removed: &[Node]) {
    assert!(removed.is_sorted_by(|a, b| a < b));
    assert!(!removed.iter().any(|&node| problem.is_protected(node)));
    assert!(testing::largest(problem.graph, removed) <= problem.cap);
}

/// Costs of widely different sizes, some of them zero.
fn random_costs(problem: Problem, random: &mut Random) -> Vec<f64> {
    problem.graph.nodes().map(|_| f64::from(random.random_range(0..7u32).pow(2)) / 4.0).collect()
}

/// Some of the nodes, which alone hold no cluster above the cap.
fn random_protected(problem: Problem, random: &mut Random) -> NodeSet {
    let mut share = 0.5;
    loop {
        let (protected, free): (Vec<Node>, Vec<Node>) =
            problem.graph.nodes().partition(|_| random.random_bool(share));
        if testing::largest(problem.graph, &free) <= problem.cap {
            return node_set(problem.graph.node_count(), protected);
        }
        share *= 0.8;
    }
}
