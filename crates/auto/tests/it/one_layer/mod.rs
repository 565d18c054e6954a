//! `auto` on one layer, against exhaustive search and networks whose optimum is known.

mod control;
mod exhaustive;
mod shapes;

use plexcut_graph::{Graph, Node, Random, generate, node_set, stream};
use plexcut_search::{Budget, Effort, Problem};

fn dismantle(problem: &Problem, budget: Budget, random: &mut Random) -> Vec<Node> {
    plexcut_auto::dismantle(*problem, budget, random).unwrap().removed
}

/// Runs `auto` and checks its set.
fn solve(problem: &Problem, effort: Effort, seed: u64) -> Vec<Node> {
    let set = dismantle(problem, Budget::new(effort), &mut stream(seed, 0));
    check(problem, &set);
    set
}

/// Asserts that `set` is sorted, unprotected, valid and minimal.
fn check(problem: &Problem, set: &[Node]) {
    assert!(set.is_sorted_by(|a, b| a < b));
    assert!(!set.iter().any(|&node| problem.is_protected(node)));
    let (graph, layer) = (problem.graph, problem.graph.layer(0));
    let removed = node_set(graph.node_count(), set.iter().copied());
    let mut component_of = vec![None; graph.node_count()];
    let mut sizes = vec![0; graph.node_count()];
    for root in graph.nodes() {
        let mut stack = vec![root];
        while let Some(node) = stack.pop() {
            if !removed[node as usize] && component_of[node as usize].is_none() {
                component_of[node as usize] = Some(root as usize);
                sizes[root as usize] += 1;
                stack.extend(layer.neighbours(node));
            }
        }
    }
    assert!(sizes.iter().all(|&size| size <= problem.cap), "a component passes the cap");
    for &node in set {
        let neighbours = layer.neighbours(node).iter();
        let touched: std::collections::BTreeSet<_> =
            neighbours.filter_map(|&neighbour| component_of[neighbour as usize]).collect();
        let size = 1 + touched.iter().map(|&component| sizes[component]).sum::<usize>();
        assert!(size > problem.cap, "node {node} could go back");
    }
}

fn random_layer(node_count: usize, mean_degree: f64) -> Graph {
    generate::erdos_renyi(node_count, mean_degree, &mut stream(7, 0)).select_layers(&[0])
}
