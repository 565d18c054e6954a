//! The area and its optimum from their definitions, and random cases to try them on.

use plexcut_graph::{Graph, Node, NodeSet, Random, node_set, stream};
use plexcut_mutual::testing::{clusters, largest, random_graph};
use plexcut_search::{Budget, Effort};
use rand::RngExt;

pub(crate) struct Case {
    pub(crate) graph: Graph,
    pub(crate) costs: Vec<f64>,
    pub(crate) protected: NodeSet,
}

impl Case {
    /// Unit costs, and no protected node.
    pub(crate) fn new(graph: Graph) -> Self {
        let count = graph.node_count();
        Self { graph, costs: vec![1.0; count], protected: node_set(count, []) }
    }

    /// One to four layers. Costs may be equal, free or far apart, and protection none to most.
    pub(crate) fn random(random: &mut Random, most_nodes: usize) -> Self {
        let layer_count = random.random_range(1..=4);
        let graph = random_graph(random, most_nodes, layer_count);
        let kind = random.random_range(0..5);
        let cost = |node| match kind {
            0 => graph.total_degree(node) as f64,
            1 => f64::from(random.random_range(0..3)),
            2 => 10f64.powi(random.random_range(-60..60)),
            _ => 1.0,
        };
        let costs = graph.nodes().map(cost).collect();
        let share = [0.0, 0.0, 0.2, 0.7][random.random_range(0..4usize)];
        let protected = graph.nodes().map(|_| random.random_bool(share)).collect();
        Self { graph, costs, protected }
    }

    pub(crate) fn rank(&self, effort: Effort, seed: u64) -> Vec<Node> {
        let (costs, protected) = (Some(&self.costs[..]), Some(&self.protected));
        let random = &mut stream(seed, 0);
        let order = plexcut_rank::order(&self.graph, costs, protected, Budget::new(effort), random);
        self.with_true_curve(order.expect("nothing stops it"))
    }

    pub(crate) fn with_true_curve(&self, order: plexcut_rank::Order) -> Vec<Node> {
        assert_eq!(order.largest, plexcut_mutual::curve(&self.graph, &order.nodes));
        order.nodes
    }

    /// The sum of each removal's cost times the largest cluster after it.
    pub(crate) fn area(&self, order: &[Node]) -> f64 {
        let size = |at: usize| largest(&self.graph, &order[..=at]) as f64;
        order.iter().enumerate().map(|(at, &node)| self.costs[node as usize] * size(at)).sum()
    }

    /// The least area of any complete order, from every set of removed nodes.
    pub(crate) fn least_area(&self) -> f64 {
        let nodes = Vec::from_iter(self.graph.nodes().filter(|&at| !self.protected[at as usize]));
        let count = nodes.len();
        let (mut rest, mut sizes) = (vec![0.0; 1 << count], vec![0.0; 1 << count]);
        for bits in (0..1usize << count).rev() {
            let (gone, left): (Vec<_>, Vec<_>) = (0..count).partition(|at| bits >> at & 1 == 1);
            let gone = Vec::from_iter(gone.into_iter().map(|at| nodes[at]));
            sizes[bits] = largest(&self.graph, &gone) as f64;
            if !self.is_complete(&gone) {
                let after = |at: usize| (self.costs[nodes[at] as usize], bits | 1 << at);
                let areas =
                    left.into_iter().map(after).map(|(cost, next)| cost * sizes[next] + rest[next]);
                rest[bits] = areas.fold(f64::INFINITY, f64::min);
            }
        }
        rest[0]
    }

    /// Checks that `order` is allowed, reaches the end, and has no removal to spare there.
    pub(crate) fn check(&self, order: &[Node]) {
        let gone = node_set(self.graph.node_count(), order.iter().copied());
        assert_eq!(gone.count_ones(), order.len(), "a node is repeated");
        assert!(order.iter().all(|&node| !self.protected[node as usize]), "a node is protected");
        assert!(self.is_complete(order), "a cluster is left");
        assert!(order.split_last().is_none_or(|(_, before)| !self.is_complete(before)));
    }

    fn is_complete(&self, gone: &[Node]) -> bool {
        let is_protected = |&node: &Node| self.protected[node as usize];
        let is_done = |nodes: &Vec<Node>| nodes.len() == 1 || nodes.iter().all(is_protected);
        clusters(&self.graph, gone).iter().all(is_done)
    }
}
