//! Branch and bound, for clusters so small that annealing would be slower and less sure.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};
use rand::seq::SliceRandom;

/// The most nodes for which the search is quick.
pub(crate) const MOST_NODES: usize = 18;

/// A set of nodes, as bits.
type Bits = u32;

/// The work of a branch, for each layer.
const BRANCH_WORK: u64 = 32;

/// The best set of a search.
pub(crate) struct Found {
    pub(crate) removed: Vec<Node>,
    /// Whether the search ended within its budget.
    pub(crate) is_optimal: bool,
    pub(crate) work: f64,
}

/// A cheapest structural set, or the best found from `start` if the budget runs out. Nodes are tried in a
/// random order, so that replicas show the sets that tie.
pub(crate) fn search(
    problem: Problem,
    start: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Found {
    let graph = problem.graph;
    let bits =
        |nodes: &mut dyn Iterator<Item = Node>| nodes.fold(0, |bits: Bits, node| bits | 1 << node);
    let rows = |layer: &plexcut_graph::Layer| {
        graph.nodes().map(|node| bits(&mut layer.neighbours(node).iter().copied())).collect()
    };
    let everyone = bits(&mut graph.nodes());
    let mut order = Vec::from_iter(graph.nodes());
    order.shuffle(random);
    let mut search = Search {
        problem,
        budget,
        layers: graph.layers().iter().map(rows).collect(),
        order,
        // The first set that ties with the start takes its place.
        best: (problem.total_cost(start).next_up(), everyone & !bits(&mut start.iter().copied())),
        branches: 0,
        is_spent: false,
    };
    let protected = bits(&mut graph.nodes().filter(|&node| problem.is_protected(node)));
    search.branch(everyone, protected, 0.0);
    let removed = graph.nodes().filter(|node| search.best.1 >> node & 1 == 0).collect();
    Found { removed, is_optimal: !search.is_spent, work: search.work() as f64 }
}

struct Search<'a> {
    problem: Problem<'a>,
    budget: Budget<'a>,
    /// The neighbours of each node, layer by layer.
    layers: Vec<Vec<Bits>>,
    order: Vec<Node>,
    /// The least cost so far, and the nodes that it keeps.
    best: (f64, Bits),
    branches: u64,
    is_spent: bool,
}

impl Search<'_> {
    fn work(&self) -> u64 {
        self.branches * BRANCH_WORK * self.layers.len() as u64
    }

    /// Tries the ways to go on from `present`, reached at `cost`, that keep every node of `fixed`.
    fn branch(&mut self, present: Bits, mut fixed: Bits, cost: f64) {
        self.branches += 1;
        if self.branches.is_multiple_of(64) {
            self.is_spent |= self.budget.is_spent(self.work());
        }
        let Some(cluster) = self.oversized_cluster(present) else {
            self.best = (cost, present);
            return;
        };
        // Some node of the cluster must go. Each branch keeps the nodes that earlier ones removed.
        for place in 0..self.order.len() {
            let node = self.order[place];
            if (cluster & !fixed) >> node & 1 == 0 {
                continue;
            }
            let cost = cost + self.problem.cost(node);
            if cost < self.best.0 && !self.is_spent {
                self.branch(present & !(1 << node), fixed, cost);
            }
            fixed |= 1 << node;
        }
    }

    fn oversized_cluster(&self, nodes: Bits) -> Option<Bits> {
        if nodes.count_ones() as usize <= self.problem.cap {
            return None;
        }
        for rows in &self.layers {
            let (mut component, mut frontier) = (0, nodes & nodes.wrapping_neg());
            while frontier != 0 {
                component |= frontier;
                frontier = members(frontier).fold(0, |next, node| next | rows[node as usize])
                    & nodes
                    & !component;
            }
            if component != nodes {
                return self
                    .oversized_cluster(component)
                    .or_else(|| self.oversized_cluster(nodes & !component));
            }
        }
        Some(nodes)
    }
}

fn members(bits: Bits) -> impl Iterator<Item = Node> {
    let remaining = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
    remaining.take_while(|&bits| bits != 0).map(Bits::trailing_zeros)
}
