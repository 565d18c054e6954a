//! The independent checker: the largest mutual cluster that is left after a removal.
//!
//! **Idea.** Keep the nodes in *classes*, such that no mutual cluster spans two. At first there is
//! one. A piece of a class that is a whole component of it in some layer becomes a class of its own,
//! and a class that is connected in every layer is a mutual cluster. The answer rests on those two
//! steps alone, and a plain breadth-first search confirms each.
//!
//! **Speed.** A good set leaves the network at the edge of collapse, where the cascade has thousands
//! of rounds and each sheds a few nodes. Searching the whole class in each round would be quadratic,
//! so two hints tell where a piece has come loose, and only that piece is searched:
//!
//! - Each layer is kept stripped of its leaves, down to its 2-core. That reveals every component
//!   that is a tree, whatever its size, in linear time overall.
//! - A component with a cycle holds a core node that has lost a neighbour. When the trees run out,
//!   searches start from all such nodes with a small allowance, merge where they meet, and go on
//!   with a larger one until a piece closes. This is the lockstep search of Even and Shiloach
//!   (J. ACM 28, 1981), as Chatterjee and Henzinger use it for end components (J. ACM 61, 2014).
//!
//! **Cost.** Linear in the edges where the pieces are trees or small, and O(E^1.5) but for
//! logarithms at worst. Memory is a few words a node, and one for each node and layer, counting
//! only nodes with an edge in every layer. The edges are not copied.

use plexcut_graph::{Graph, Node, NodeRule, NodeSet};

use crate::class::{Class, OUTSIDE};

/// The nodes of a largest mutual cluster that is left without `removed`, in rising order. It is
/// empty only if every node is removed. Costs about O(N + E).
///
/// # Panics
/// If `removed` does not have one bit for each node.
pub fn largest_cluster(graph: &Graph, removed: &NodeSet) -> Vec<Node> {
    let mut largest = Vec::from_iter(removed.first_zero().map(|node| node as Node));
    let mut slots = vec![OUTSIDE; graph.node_count()];
    let mut classes = vec![linked(graph, removed)];
    while let Some(members) = classes.pop() {
        if members.len() > largest.len() {
            let class = Class::new(graph, members, &mut slots);
            largest = class.refine(largest.len(), &mut classes).unwrap_or(largest);
        }
    }
    largest.sort_unstable();
    largest
}

/// The number of pairs of nodes that share a mutual cluster without `removed`. Costs about O(N + E).
///
/// # Panics
/// If `removed` does not have one bit for each node.
pub fn connected_pairs(graph: &Graph, removed: &NodeSet) -> u64 {
    let mut slots = vec![OUTSIDE; graph.node_count()];
    let (mut classes, mut pairs) = (vec![linked(graph, removed)], 0);
    while let Some(members) = classes.pop() {
        let cluster = Class::new(graph, members, &mut slots).refine(1, &mut classes);
        pairs += cluster.map_or(0, |nodes| nodes.len() as u64 * (nodes.len() as u64 - 1) / 2);
    }
    pairs
}

/// The nodes that are left and have an edge in every layer. Any other is a cluster by itself.
fn linked(graph: &Graph, removed: &NodeSet) -> Vec<Node> {
    assert_eq!(removed.len(), graph.node_count(), "the set belongs to another graph");
    let mut linked = graph.nodes_under(NodeRule::Shared);
    linked.retain(|&node| !removed[node as usize]);
    linked
}

/// The size of [`largest_cluster`]. A set is valid if this is at most the cap. Costs the same.
pub fn largest_cluster_size(graph: &Graph, removed: &NodeSet) -> usize {
    largest_cluster(graph, removed).len()
}
