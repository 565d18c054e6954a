//! Removal orders with the least area under their dismantling curve.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! The area is the sum, over the removals, of the node's cost times the size of the largest cluster.
//! An order that always takes from the largest cluster thus pays for each node about the size of its
//! own cluster, and clusters can be ranked apart and their orders merged (`replay`). With unequal costs it
//! can pay to break cheap clusters first, so expensive removals are then put off (`postpone`). For one cluster:
//!
//! 1. adaptive degree, reverse greedy reinsertion (`greedy`), nested dissection (`dissection`) and the
//!    sets of `auto` (`sets`) give a first order;
//! 2. runs of an annealer race to minimise the area itself (`fate`, `timeline`, `cooling`);
//! 3. what is left once the cluster has halved is ranked in the same way, and the smallest pieces
//!    exactly (`search`, `exact`);
//! 4. local moves on the exact curve finish the order (`polish`, `exchange`).

mod cooling;
mod dissection;
mod exact;
mod exchange;
mod fate;
mod greedy;
mod polish;
mod postpone;
mod replay;
mod search;
mod sets;
mod task;
mod timeline;

use plexcut_graph::{Graph, NO_NODE, Node, NodeRule, NodeSet, Random, node_set};
use plexcut_search::{Budget, Problem, Stopped};

use task::Task;

/// A removal order and its curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    /// The nodes to remove.
    pub nodes: Vec<Node>,
    /// The size of the largest mutual cluster before any removal, and then after each.
    pub largest: Vec<u32>,
}

impl Order {
    /// The complete order of `nodes`, each of which is taken from a cluster of its entry in `sizes`.
    fn new(task: &Task, nodes: Vec<Node>, sizes: impl IntoIterator<Item = u32>) -> Self {
        let floor = task.floor as u32;
        Self {
            nodes,
            largest: sizes.into_iter().map(|size| size.max(floor)).chain([floor]).collect(),
        }
    }
}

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
) -> Result<Order, Stopped> {
    let (problem, unhurried) =
        (Problem { graph, cap: 1, costs, protected }, budget.without_deadline());
    unhurried.check()?;
    let clusters = plexcut_mutual::partition(graph, &node_set(graph.node_count(), []));
    unhurried.check()?;
    let mut nodes: Vec<Node> =
        clusters.clusters().filter(|nodes| nodes.len() > 1).flatten().copied().collect();
    nodes.sort_unstable();
    let by_degree = || positions(&nodes, graph, &plexcut_score::by_degree(problem, random));
    let plain = budget.has_deadline().then(by_degree);
    let task = Task::new(problem, nodes);
    let order = search::rank_network(&task, plain, budget, random)?;
    budget.report(1.0);
    Ok(Order { nodes: task.part.lift(order.nodes).collect(), ..order })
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
