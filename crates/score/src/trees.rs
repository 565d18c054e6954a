//! A layer as its 2-core and the trees that hang from it, found by peeling leaves in O(N + E).

use crate::snapshot::Rows;

/// What peeling finds of one node. Its *branches* are the subtrees that were peeled into it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Peeled {
    /// Its degree within the 2-core, or 0 outside it.
    pub(crate) core_degree: u32,
    /// The number of nodes in its branches, and itself.
    pub(crate) weight: u32,
    pub(crate) largest_branch: u32,
    /// The number of pairs of nodes that are in two different branches.
    pub(crate) pairs_across: u64,
}

pub(crate) fn peel(rows: &Rows) -> Vec<Peeled> {
    let unpeeled = |at| Peeled {
        core_degree: rows.neighbours(at).len() as u32,
        weight: 1,
        ..Peeled::default()
    };
    let mut nodes = Vec::from_iter((0..rows.len()).map(unpeeled));
    let mut leaves = Vec::from_iter((0..rows.len()).filter(|&at| nodes[at].core_degree == 1));
    while let Some(leaf) = leaves.pop() {
        nodes[leaf].core_degree = 0;
        let branch = nodes[leaf].weight;
        let mut neighbours = rows.neighbours(leaf).iter().map(|&at| at as usize);
        // The last node of a tree has no neighbour left.
        let Some(at) = neighbours.find(|&at| nodes[at].core_degree > 0) else { continue };
        let parent = &mut nodes[at];
        parent.pairs_across += u64::from(parent.weight - 1) * u64::from(branch);
        parent.largest_branch = parent.largest_branch.max(branch);
        parent.weight += branch;
        parent.core_degree -= 1;
        leaves.extend((parent.core_degree == 1).then_some(at));
    }
    nodes
}
