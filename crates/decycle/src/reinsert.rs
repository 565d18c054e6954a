//! From any set to a valid and minimal one.

use plexcut_graph::Node;
use plexcut_mutual::Components;

use crate::instance::{Instance, Solution};

/// Builds the network up from its protected nodes, taking each other node if it fits: first those
/// that are not `removed`, then the rest, by how much they save for what they would join.
///
/// A valid set only shrinks. The result is minimal, as a node that does not fit never will while
/// others return. Costs O(N log N + E).
pub(crate) fn reinsert(instance: &Instance, removed: &[bool]) -> Solution {
    let unprotected = instance.nodes().map(|node| !instance.is_protected(node)).collect();
    let mut components = Components::new(&instance.layer, unprotected);
    let mut waiting: Vec<Node> = components.absent().iter_ones().map(|node| node as Node).collect();
    waiting.retain(|&node| removed[node as usize] || !components.insert_within(node, instance.cap));
    let burden = |node: Node| {
        let size = components.size_with(node);
        let burden = (size + instance.neighbours(node).len()) as f64 / instance.cost(node).abs();
        (size <= instance.cap).then_some((burden, node))
    };
    let mut candidates: Vec<_> = waiting.into_iter().filter_map(burden).collect();
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, node) in candidates {
        components.insert_within(node, instance.cap);
    }
    instance.solution(components.absent().iter().by_vals().collect())
}
