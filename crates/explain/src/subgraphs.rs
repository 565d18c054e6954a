//! Many small induced subgraphs of one large graph.

use plexcut_graph::{Graph, NO_NODE, Node};

/// A table of positions that is reused, so that a subgraph costs its own edges and not O(N).
pub(crate) struct Subgraphs {
    positions: Vec<Node>,
}

impl Subgraphs {
    pub(crate) fn new(node_count: usize) -> Self {
        Self { positions: vec![NO_NODE; node_count] }
    }

    /// `graph` on `nodes` alone, in which `nodes[i]` becomes node `i`.
    pub(crate) fn induce(&mut self, graph: &Graph, nodes: &[Node]) -> Graph {
        let positions = &mut self.positions;
        (0..).zip(nodes).for_each(|(at, &node)| positions[node as usize] = at);
        let position = |node: Node| Some(positions[node as usize]).filter(|&at| at != NO_NODE);
        let induced = graph.induced_by(nodes, position);
        nodes.iter().for_each(|&node| positions[node as usize] = NO_NODE);
        induced
    }
}
