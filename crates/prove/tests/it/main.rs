//! Tests of the bounds and proofs.

mod control;
mod exhaustive;
mod real;
mod shapes;

use plexcut_graph::Node;
use plexcut_mutual::testing::largest;
use plexcut_prove::Proof;
use plexcut_search::Problem;

/// The worst valid set.
fn every_removable_node(problem: Problem) -> Vec<Node> {
    problem.graph.nodes().filter(|&node| !problem.is_protected(node)).collect()
}

/// Checks what a proof promises of its set, and gives that set's cost.
fn checked_cost(problem: Problem, given: &[Node], proof: &Proof) -> f64 {
    let set = proof.better.as_deref().unwrap_or(given);
    let cost = problem.total_cost(set);
    if proof.better.is_some() {
        assert!(set.is_sorted_by(|a, b| a < b));
        assert!(set.iter().all(|&node| !problem.is_protected(node)));
        assert!(largest(problem.graph, set) <= problem.cap);
        assert!(cost < problem.total_cost(given));
    }
    assert_eq!(proof.optimal, proof.lower_bound == cost, "{proof:?}");
    assert!(proof.lower_bound <= cost);
    cost
}
