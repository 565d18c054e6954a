//! The top of a spanning tree, chosen with the order of failure in hand.
//!
//! An orphan searches until it meets a node of lower rank, so one near the root searches much of the
//! cluster. A sweep knows what will fail, and builds the top of each tree from what should last: nodes
//! with many edges in every layer, which cascades reach last, and those that fail late.

use std::collections::HashSet;

use plexcut_graph::Node;
use plexcut_mutual::{Rows, Topology};

/// The trunk holds one node in this many. Below it, an orphan's search is short.
const MEMBERS_PER_TRUNK_NODE: usize = 20;

/// In a smaller cluster every search is short.
const LEAST_MEMBERS: usize = 200;

/// A tree for [`Topology::trunk`], on `members` that `lasts` accepts. Each node's children are among its
/// `neighbours`, which gives only members. Costs O(L) a member.
pub(crate) fn grow<Neighbours: Iterator<Item = Node>>(
    graph: &impl Topology,
    members: &[Node],
    lasts: impl Fn(Node) -> bool,
    neighbours: impl Fn(Node) -> Neighbours,
) -> Vec<[Node; 2]> {
    if members.len() < LEAST_MEMBERS {
        return Vec::new();
    }
    let least_degree = |node: Node| {
        graph.layers().iter().map(|layer| layer.neighbours(node).len()).min().unwrap_or(0)
    };
    let mean_degree = members.iter().map(|&node| least_degree(node)).sum::<usize>() / members.len();
    let lasting = members.iter().copied().filter(|&node| lasts(node));
    let Some(root) = lasting.max_by_key(|&node| least_degree(node)) else { return Vec::new() };
    let (mut trunk, mut seen, mut at) = (vec![[root, root]], HashSet::from([root]), 0);
    while at < trunk.len() && trunk.len() < members.len() / MEMBERS_PER_TRUNK_NODE {
        let [parent, _] = trunk[at];
        let suits =
            |&child: &Node| lasts(child) && least_degree(child) > mean_degree && seen.insert(child);
        trunk.extend(neighbours(parent).filter(suits).map(|child| [child, parent]));
        at += 1;
    }
    trunk
}
