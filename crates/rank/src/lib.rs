//! Removal orders with the least area under their dismantling curve.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! The area is the sum, over the removals, of the node's cost times the size of the largest cluster.
//! An order that always takes from the largest cluster thus pays for each node about the size of its
//! own cluster, and clusters can be ranked apart and their orders merged (`replay`). For one cluster:
//!
//! 1. adaptive degree and reverse greedy reinsertion (`greedy`) give a first order;
//! 2. runs of an annealer race to minimise the area itself (`fate`, `timeline`, `cooling`);
//! 3. what is left once the cluster has halved is ranked in the same way, and the smallest pieces
//!    exactly (`search`, `exact`);
//! 4. local moves on the exact curve finish the order (`polish`, `exchange`).

mod cooling;
mod exact;
mod exchange;
mod fate;
mod greedy;
mod polish;
mod replay;
mod search;
mod task;
mod timeline;

use plexcut_graph::{Budget, Graph, Node, NodeRule, NodeSet, Problem, Random, Stopped, node_set};

use task::Task;

/// The order of least area that the budget finds. It holds no protected node, and ends where every
/// cluster of two or more nodes is made of protected ones. It is optimal where at most 16 nodes are
/// in such clusters to begin with.
///
/// When stopped, it completes its best order greedily; it fails only if stopped before it began.
/// Costs O(E) memory, and O(E log² N) time beyond the work of the budget.
pub fn order(
    graph: &Graph,
    costs: Option<&[f64]>,
    protected: Option<&NodeSet>,
    budget: Budget,
    random: &mut Random,
) -> Result<Vec<Node>, Stopped> {
    if budget.is_stopped() {
        return Err(Stopped);
    }
    let clusters = plexcut_mutual::partition(graph, &node_set(graph.node_count(), []));
    let mut nodes: Vec<Node> =
        clusters.clusters().filter(|nodes| nodes.len() > 1).flatten().copied().collect();
    nodes.sort_unstable();
    let task = Task::new(Problem { graph, cap: 1, costs, protected }, nodes);
    let order = search::rank_network(&task, budget, random);
    budget.report(1.0);
    Ok(task.part.lift(order).collect())
}

/// The distinct nodes of `set`, in an order that makes the largest cluster fall early. It is a quick
/// greedy one, meant for drawing a set's curve. Costs about O(E log N).
pub fn order_set(graph: &Graph, costs: Option<&[f64]>, set: &[Node]) -> Vec<Node> {
    let linked = graph.nodes_under(NodeRule::Shared);
    let task = Task::new(Problem { graph, cap: 1, costs, protected: None }, linked.clone());
    let position = |node: &Node| linked.binary_search(node).ok().map(|at| at as Node);
    let inner: Vec<Node> = set.iter().filter_map(position).collect();
    let order = greedy::reverse_order(&task, inner, Budget::default());
    let isolated = set.iter().copied().filter(|node| position(node).is_none());
    task.part.lift(order).chain(isolated).collect()
}
