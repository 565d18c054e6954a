//! The depth-first search of Hopcroft and Tarjan (1973), which finds every articulation point and bridge of a
//! component, and the pieces that each one cuts off, in one pass over its edges.

use plexcut_graph::Node;
use plexcut_mutual::Rows;

/// The position of a node that may be visited, and has not been.
const OPEN: u32 = u32::MAX;

/// The position of a node that may not be visited. It is above every true position.
const CLOSED: u32 = u32::MAX - 1;

/// A node of the search tree. Its position is its place in the order of the search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(crate) node: Node,
    /// The position of the parent. The root, at position 0, is its own.
    pub(crate) parent: u32,
    /// The earliest position that an edge from the subtree reaches, but for the edge to the parent.
    low: u32,
}

impl Visit {
    /// Whether the loss of the parent would make this subtree a component by itself.
    #[inline]
    pub(crate) fn hangs_on_parent(self) -> bool {
        self.low >= self.parent
    }

    /// Whether the loss of the edge to the parent would do so.
    #[inline]
    pub(crate) fn hangs_on_bridge(self) -> bool {
        self.low > self.parent
    }
}

#[derive(Clone, Debug)]
pub(crate) struct DepthFirst {
    positions: Vec<u32>,
    visits: Vec<Visit>,
    /// For each ancestor of the node in hand, how many of its neighbours have been looked at.
    path: Vec<u32>,
    /// The size of the subtree at each position.
    sizes: Vec<u32>,
    /// The nodes and edge ends looked at so far.
    pub(crate) work: u64,
}

impl DepthFirst {
    /// A search to which every node is closed.
    pub(crate) fn new(node_count: usize) -> Self {
        let (visits, path, sizes) = Default::default();
        Self { positions: vec![CLOSED; node_count], visits, path, sizes, work: 0 }
    }

    /// Lets the next search that reaches `node` visit it.
    #[inline]
    pub(crate) fn open(&mut self, node: Node) {
        self.positions[node as usize] = OPEN;
    }

    /// Searches the connected `members`. It calls `each` with every visit but the root's, the parent's node and
    /// the size of the subtree.
    #[inline]
    pub(crate) fn subtrees(
        &mut self,
        layer: &impl Rows,
        members: &[Node],
        mut each: impl FnMut(Visit, Node, u32),
    ) {
        members.iter().for_each(|&node| self.open(node));
        self.search(layer, members[0]);
        self.sizes.clear();
        self.sizes.resize(self.visits.len(), 1);
        for (at, &visit) in self.visits.iter().enumerate().skip(1).rev() {
            self.sizes[visit.parent as usize] += self.sizes[at];
            each(visit, self.visits[visit.parent as usize].node, self.sizes[at]);
        }
    }

    /// The component of `root` among the open nodes, parents before children, or nothing if `root` is
    /// closed. It closes the nodes that it visits.
    pub(crate) fn search(&mut self, layer: &impl Rows, root: Node) -> &[Visit] {
        let Self { positions, visits, path, work, .. } = self;
        visits.clear();
        if positions[root as usize] != OPEN {
            return visits;
        }
        positions[root as usize] = 0;
        visits.push(Visit { node: root, parent: 0, low: 0 });
        let (mut at, mut seen) = (0, 0);
        loop {
            let Visit { node, parent, mut low } = visits[at];
            let neighbours = layer.neighbours(node);
            let child = neighbours[seen..].iter().position(|&next| {
                let position = positions[next as usize];
                low = low.min(if position == parent { OPEN } else { position });
                position == OPEN
            });
            visits[at].low = low;
            if let Some(offset) = child {
                let (child, position) = (neighbours[seen + offset], visits.len() as u32);
                path.push((seen + offset + 1) as u32);
                positions[child as usize] = position;
                visits.push(Visit { node: child, parent: at as u32, low: position });
                (at, seen) = (position as usize, 0);
            } else {
                *work += 4 + neighbours.len() as u64;
                let Some(resume) = path.pop() else { break };
                (at, seen) = (parent as usize, resume as usize);
                visits[at].low = visits[at].low.min(low);
            }
        }
        visits.iter().for_each(|visit| positions[visit.node as usize] = CLOSED);
        visits
    }
}
