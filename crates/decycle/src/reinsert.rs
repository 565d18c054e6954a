//! From any set to a valid and minimal one.

use plexcut_graph::{Node, node_set};
use plexcut_mutual::Components;
use plexcut_search::Problem;

/// A valid set that holds the unprotected nodes of `fixed`, in their order, and then others. It puts the
/// others back in the order of their degree for their cost.
pub fn by_degree(problem: Problem, mut fixed: Vec<Node>) -> Vec<Node> {
    let is_fixed = node_set(problem.graph.node_count(), fixed.iter().copied());
    let waiting =
        problem.graph.nodes().filter(|&at| !is_fixed[at as usize] && !problem.is_protected(at));
    let absent = put_back(problem, protected_alone(problem), waiting.collect());
    fixed.extend(absent.into_iter().filter(|&node| !is_fixed[node as usize]));
    fixed
}

/// Builds the network up from its protected nodes, taking each other node if it fits: first those
/// that are not `removed`, then the rest, by how much they save for what they would join.
///
/// A valid set only shrinks. The result is minimal, as a node that does not fit never will while
/// others return. Costs O(N log N + E).
pub(crate) fn reinsert(problem: Problem, removed: &[bool]) -> Vec<Node> {
    let mut components = protected_alone(problem);
    let mut waiting: Vec<Node> = components.absent().iter_ones().map(|node| node as Node).collect();
    waiting.retain(|&node| removed[node as usize] || !components.insert_within(node, problem.cap));
    put_back(problem, components, waiting)
}

fn protected_alone(problem: Problem<'_>) -> Components<'_> {
    let unprotected = problem.graph.nodes().map(|node| !problem.is_protected(node)).collect();
    Components::new(problem.graph.layer(0), unprotected)
}

/// The nodes that are absent once those of `waiting` that fit are back.
fn put_back(problem: Problem, mut components: Components, waiting: Vec<Node>) -> Vec<Node> {
    let (layer, cap) = (problem.graph.layer(0), problem.cap);
    let burden = |node: Node| {
        let size = components.size_with(node);
        let burden = (size + layer.degree(node)) as f64 / problem.cost(node).abs();
        (size <= cap).then_some((burden, node))
    };
    let mut candidates: Vec<_> = waiting.into_iter().filter_map(burden).collect();
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, node) in candidates {
        components.insert_within(node, cap);
    }
    components.absent().iter_ones().map(|node| node as Node).collect()
}
