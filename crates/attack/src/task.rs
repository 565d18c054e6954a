//! What an attacker is asked, and its answer.

use plexcut_graph::{Node, NodeSet};

use crate::{Level, Remainder};

/// Sums of costs may pass the allowance by this share of it, so that 0.1 + 0.2 fits in 0.3.
const ROUNDING: f64 = 1e-12;

/// The most that a set within `allowance` may cost.
pub(crate) fn most_cost(allowance: f64) -> f64 {
    (allowance * (1.0 + ROUNDING)).min(f64::MAX)
}

/// Find the unprotected nodes, of total cost within the allowance, whose loss leaves the least.
#[derive(Debug)]
pub struct Task<'a, R> {
    /// The network before the attack, with its measure.
    pub intact: &'a R,
    /// The most that the removed nodes may cost together. Users call it the budget, which is here the
    /// name for the work of a search.
    pub allowance: f64,
    /// The finite, non-negative cost of each node, or `None` where each costs 1.
    pub costs: Option<&'a [f64]>,
    /// The nodes that may not be removed.
    pub protected: Option<&'a NodeSet>,
}

impl<R> Clone for Task<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Task<'_, R> {}

/// Nodes to remove, and what their loss leaves.
#[derive(Clone, Debug, PartialEq)]
pub struct Attack {
    /// The nodes, in rising order.
    pub removed: Vec<Node>,
    /// What is left.
    pub level: Level,
}

impl Attack {
    /// The attack that removes these distinct nodes, and leaves `level`.
    pub fn new(mut removed: Vec<Node>, level: Level) -> Self {
        removed.sort_unstable();
        Self { removed, level }
    }

    /// The attack that leaves less, or this one if they tie.
    pub(crate) fn or_better(self, other: Self) -> Self {
        if other.level < self.level { other } else { self }
    }
}

impl<'a, R: Remainder> Task<'a, R> {
    /// The task with unit costs and no protected node.
    pub fn new(intact: &'a R, allowance: f64) -> Self {
        Self { intact, allowance, costs: None, protected: None }
    }

    #[inline]
    pub(crate) fn cost(&self, node: Node) -> f64 {
        self.costs.map_or(1.0, |costs| costs[node as usize])
    }

    /// The cost of removing all of `nodes`.
    pub fn total_cost(&self, nodes: &[Node]) -> f64 {
        nodes.iter().fold(0.0, |total, &node| total + self.cost(node))
    }

    /// What is left of the allowance after paying for `nodes`. It is negative if they cost too much.
    pub fn allowance_after(&self, nodes: &[Node]) -> f64 {
        most_cost(self.allowance) - self.total_cost(nodes)
    }

    #[inline]
    pub(crate) fn is_protected(&self, node: Node) -> bool {
        self.protected.is_some_and(|protected| protected[node as usize])
    }

    /// Whether `node` may be removed from `remainder` for `cost_left`, and could be of use.
    #[inline]
    pub(crate) fn is_target(&self, remainder: &R, node: Node, cost_left: f64) -> bool {
        remainder.is_standing(node) && self.cost(node) <= cost_left && !self.is_protected(node)
    }

    /// The nodes that may be removed from `remainder` for `cost_left` and could be of use, in rising order.
    pub fn targets(&self, remainder: &R, cost_left: f64) -> Vec<Node> {
        let nodes = 0..remainder.node_count() as Node;
        nodes.filter(|&node| self.is_target(remainder, node, cost_left)).collect()
    }

    /// What removing `node` gains for each unit of its cost, if it lowers the guide by `gain`.
    #[inline]
    pub(crate) fn merit(&self, node: Node, gain: f64) -> f64 {
        gain / self.cost(node).max(f64::MIN_POSITIVE)
    }
}
