//! Small graphs, where every set can be tried.

use plexcut_graph::{Graph, Node, NodeSet, Random, node_set, stream};
use plexcut_mutual::testing::{largest, optimum, random_graph};
use plexcut_search::{Effort, Problem};
use rand::RngExt;

use super::solve;

/// Costs of one of four kinds: small whole numbers with zeros, nearly equal, even, or over six decades.
fn random_costs(node_count: usize, random: &mut Random) -> Vec<f64> {
    let kind = random.random_range(0..4);
    let cost = |_| match kind {
        0 => f64::from(random.random_range(0..5)),
        1 => random.random_range(1.0..1.01),
        2 => random.random(),
        _ => 10f64.powf(random.random_range(-3.0..3.0)),
    };
    (0..node_count).map(cost).collect()
}

/// About a third of the nodes, but no more than leave the problem feasible.
fn random_protection(problem: &Problem, random: &mut Random) -> NodeSet {
    let mut exposed: Vec<Node> = problem.graph.nodes().collect();
    for node in problem.graph.nodes().filter(|_| random.random_bool(0.35)) {
        exposed.retain(|&other| other != node);
        if largest(problem.graph, &exposed) > problem.cap {
            exposed.push(node);
        }
    }
    !node_set(problem.graph.node_count(), exposed)
}

/// Tries graphs alone, which the engine solves exactly, and as copies side by side, which are too
/// many nodes for that and have a multiple of the same optimum.
fn reaches_the_optimum(has_costs: bool, has_protection: bool) {
    for seed in 0..40 {
        let random = &mut stream(seed, 1);
        let graph = random_graph(random, 12, 1);
        let count = graph.node_count();
        let mut problem = Problem::new(&graph, random.random_range(1..=count.div_ceil(2)));
        let costs = random_costs(count, random);
        let protected = random_protection(&problem, random);
        problem.costs = has_costs.then_some(&costs);
        problem.protected = has_protection.then_some(&protected);
        let least = optimum(problem);
        for copies in [1, 4] {
            let shifted = |copy| {
                let shift = (copy * count) as Node;
                graph.layer(0).edges().map(move |(u, v)| (u + shift, v + shift))
            };
            let graph =
                Graph::from_edges(copies * count, &[(0..copies).flat_map(shifted).collect()]);
            let (costs, protected) = (costs.repeat(copies), protected.repeat(copies));
            let problem = Problem {
                graph: &graph,
                cap: problem.cap,
                costs: has_costs.then_some(&costs),
                protected: has_protection.then_some(&protected),
            };
            let found = problem.total_cost(&solve(&problem, Effort::Default, seed)) / copies as f64;
            assert!((found - least).abs() <= 1e-12 * least, "seed {seed}: {found} against {least}");
        }
    }
}

#[test]
fn unit_costs_reach_the_optimum() {
    reaches_the_optimum(false, false);
}

#[test]
fn costs_reach_the_optimum() {
    reaches_the_optimum(true, false);
}

#[test]
fn protection_reaches_the_optimum() {
    reaches_the_optimum(false, true);
}

#[test]
fn costs_with_protection_reach_the_optimum() {
    reaches_the_optimum(true, true);
}

#[test]
fn larger_graphs_get_valid_minimal_sets_at_any_cap() {
    for seed in 0..60 {
        let random = &mut stream(seed, 2);
        let graph = random_graph(random, 120, 1);
        let mut problem = Problem::new(&graph, random.random_range(1..=graph.node_count() + 1));
        let costs = random_costs(graph.node_count(), random);
        let protected = random_protection(&problem, random);
        (problem.costs, problem.protected) = (Some(&costs[..]), Some(&protected));
        solve(&problem, Effort::Fast, seed);
    }
}
