//! What an engine is asked to solve.

use plexcut_graph::{Graph, Node, NodeSet};

/// Find a cheap set of unprotected nodes whose removal leaves no mutual cluster above the cap.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// The network.
    pub graph: &'a Graph,
    /// The most nodes that a mutual cluster may keep. At least 1.
    pub cap: usize,
    /// The finite, non-negative cost of each node, or `None` where each costs 1.
    pub costs: Option<&'a [f64]>,
    /// The nodes that may not be removed. Alone, they hold no cluster above the cap.
    pub protected: Option<&'a NodeSet>,
}

impl<'a> Problem<'a> {
    /// The problem with unit costs and no protected node.
    pub fn new(graph: &'a Graph, cap: usize) -> Self {
        Self { graph, cap, costs: None, protected: None }
    }

    /// The cost of removing `node`.
    #[inline]
    pub fn cost(&self, node: Node) -> f64 {
        self.costs.map_or(1.0, |costs| costs[node as usize])
    }

    /// The same, but infinite for a protected node.
    #[inline]
    pub fn cost_or_infinity(&self, node: Node) -> f64 {
        if self.is_protected(node) { f64::INFINITY } else { self.cost(node) }
    }

    /// The cost of removing all of `nodes`.
    pub fn total_cost(&self, nodes: &[Node]) -> f64 {
        nodes.iter().fold(0.0, |total, &node| total + self.cost(node))
    }

    /// The cost that `share` of those of `nodes` that are not free stay below, or 1 if all are free.
    pub fn cost_quantile(&self, nodes: &[Node], share: f64) -> f64 {
        let costs = nodes.iter().map(|&node| self.cost(node));
        let mut costs: Vec<f64> = costs.filter(|&cost| cost > 0.0).collect();
        costs.sort_unstable_by(f64::total_cmp);
        costs.get((share * costs.len() as f64) as usize).copied().unwrap_or(1.0)
    }

    /// Whether `node` must stay.
    #[inline]
    pub fn is_protected(&self, node: Node) -> bool {
        self.protected.is_some_and(|protected| protected[node as usize])
    }
}

/// The paper's cap: floor(sqrt N), and at least 1.
pub fn default_cap(node_count: usize) -> usize {
    node_count.isqrt().max(1)
}
