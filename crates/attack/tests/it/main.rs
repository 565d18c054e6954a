//! Tests of the attacks and the defences against the definitions.

mod attacks;
mod defences;
mod edges;
mod kernels;
mod served;

use plexcut_attack::{Attack, Clusters, Measure, Task};
use plexcut_graph::{Node, Random};
use plexcut_mutual::testing::{clusters, for_random_problems};
use plexcut_search::Problem;
use rand::RngExt;

/// The measure without `removed`, from its definition.
fn value(problem: Problem, measure: Measure, removed: &[Node]) -> f64 {
    let sizes = clusters(problem.graph, removed).into_iter().map(|cluster| cluster.len());
    match measure {
        Measure::Largest => sizes.max().unwrap_or(0) as f64,
        Measure::Pairs => sizes.map(|size| size * (size - 1) / 2).sum::<usize>() as f64,
    }
}

/// Every set of unprotected nodes that `allowance` pays for, with what it leaves.
fn every_attack(problem: Problem, measure: Measure, allowance: f64) -> Vec<(Vec<Node>, f64)> {
    let mut sets = vec![Vec::new()];
    for node in problem.graph.nodes().filter(|&node| !problem.is_protected(node)) {
        let larger = sets.iter().map(|set| [&set[..], &[node]].concat());
        sets.extend(Vec::from_iter(larger.filter(|set| problem.total_cost(set) <= allowance)));
    }
    sets.into_iter().map(|set| (set.clone(), value(problem, measure, &set))).collect()
}

fn assert_valid(problem: Problem, measure: Measure, allowance: f64, attack: &Attack) {
    assert!(attack.removed.is_sorted_by(|a, b| a < b));
    assert!(!attack.removed.iter().any(|&node| problem.is_protected(node)));
    assert!(problem.total_cost(&attack.removed) <= allowance);
    assert_eq!(attack.level.value, value(problem, measure, &attack.removed));
}

/// Calls `test` on random networks of one to three layers, with random measures, costs and protection.
fn for_random_tasks(
    count: u64,
    most_nodes: usize,
    test: impl Fn(Problem, Measure, Task<Clusters>, &mut Random),
) {
    for_random_problems(count, most_nodes, &[1, 2, 1, 2, 3], |problem, random| {
        let measure = if random.random_bool(0.5) { Measure::Largest } else { Measure::Pairs };
        let intact = Clusters::new(problem.graph, measure);
        let Problem { costs, protected, .. } = problem;
        test(problem, measure, Task { intact: &intact, allowance: 0.0, costs, protected }, random);
    });
}
