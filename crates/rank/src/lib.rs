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

use plexcut_graph::{
    Budget, Graph, NO_NODE, Node, NodeRule, NodeSet, Problem, Random, Stopped, node_set,
};
use plexcut_score::Method;

use task::Task;

/// The order of least area that the budget finds. It holds no protected node, and ends where every
/// cluster of two or more nodes is made of protected ones. It is optimal where at most 16 nodes are
/// in such clusters to begin with.
///
/// A deadline that is too near is overrun for a first order, which is by degree. A stop gives the best
/// order so far, and fails if there is none yet.
/// Costs O(E) memory, and O(E log² N) time beyond the work of the budget.
pub fn order(
    graph: &Graph,
    costs: Option<&[f64]>,
    protected: Option<&NodeSet>,
    budget: Budget,
    random: &mut Random,
) -> Result<Vec<Node>, Stopped> {
    let problem = Problem { graph, cap: 1, costs, protected };
    // A deadline may end every better order, so the quickest is made first, whatever that takes.
    let mut plain = Err(Stopped);
    if budget.has_deadline() {
        plain = Ok(search::by_score(problem, Method::Hd, budget.without_deadline(), random)?);
    }
    let mut search = |plain: Option<&[Node]>| {
        budget.check()?;
        let clusters = plexcut_mutual::partition(graph, &node_set(graph.node_count(), []));
        budget.check()?;
        let mut nodes: Vec<Node> =
            clusters.clusters().filter(|nodes| nodes.len() > 1).flatten().copied().collect();
        nodes.sort_unstable();
        let plain = plain.map(|order| positions(&nodes, graph, order));
        let task = Task::new(problem, nodes);
        Ok(task.part.lift(search::rank_network(&task, plain, budget, random)?).collect())
    };
    let order = search(plain.as_deref().ok()).or_else(|Stopped| plain);
    budget.report(1.0);
    order
}

/// The position among `nodes` of each node of `list` that is there. Costs O(N).
fn positions(nodes: &[Node], graph: &Graph, list: &[Node]) -> Vec<Node> {
    let mut places = vec![NO_NODE; graph.node_count()];
    (0..).zip(nodes).for_each(|(at, &node)| places[node as usize] = at);
    list.iter().map(|&node| places[node as usize]).filter(|&at| at != NO_NODE).collect()
}

/// The distinct nodes of `set`, in an order that makes the largest cluster fall early. It is a quick
/// greedy one, meant for drawing a set's curve, and gets rougher once `budget` is cut short. Costs about O(E log N).
pub fn order_set(graph: &Graph, costs: Option<&[f64]>, set: &[Node], budget: Budget) -> Vec<Node> {
    let linked = graph.nodes_under(NodeRule::Shared);
    let inner = positions(&linked, graph, set);
    let isolated =
        Vec::from_iter(set.iter().copied().filter(|node| linked.binary_search(node).is_err()));
    let task = Task::new(Problem { graph, cap: 1, costs, protected: None }, linked);
    task.part.lift(greedy::reverse_order(&task, inner, budget)).chain(isolated).collect()
}
