//! The part of a problem that needs work, laid out for the search.

use plexcut_graph::{Graph, Layer, Node};
use plexcut_search::{Problem, Subproblem};

use crate::search::Search;

/// The components that pass the cap, numbered breadth first so that neighbours lie close in memory.
pub(crate) struct Instance {
    pub(crate) layer: Layer,
    /// Its costs are at most 1, so that sums cannot overflow, or infinite for a protected node.
    part: Subproblem,
    pub(crate) cap: usize,
}

/// A set whose removal leaves no component above the cap.
#[derive(Clone)]
pub(crate) struct Solution {
    /// Whether each node is in the set.
    pub(crate) removed: Vec<bool>,
    pub(crate) cost: f64,
}

impl Instance {
    /// Costs O(N + E log(largest degree)).
    pub(crate) fn new(problem: &Problem) -> Self {
        let nodes = nodes_of_large_components(problem.graph, problem.cap);
        let mut part = Subproblem::new(*problem, nodes).normalised();
        if problem.protected.is_some() {
            let inner = part.problem();
            part.costs = Some(part.graph.nodes().map(|at| inner.cost_or_infinity(at)).collect());
        }
        Self { layer: part.graph.layer(0).clone(), part, cap: problem.cap }
    }

    pub(crate) fn problem(&self) -> Problem<'_> {
        self.part.problem()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.part.graph.node_count()
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<Node> {
        0..self.node_count() as Node
    }

    /// The work of visiting every node and both ends of every edge. All work is counted so.
    pub(crate) fn size(&self) -> usize {
        self.node_count() + 2 * self.layer.edge_count()
    }

    #[inline(always)]
    pub(crate) fn neighbours(&self, node: Node) -> &[Node] {
        self.layer.neighbours(node)
    }

    #[inline(always)]
    pub(crate) fn cost(&self, node: Node) -> f64 {
        self.part.problem().cost(node)
    }

    pub(crate) fn is_protected(&self, node: Node) -> bool {
        self.cost(node).is_infinite()
    }

    /// The costs of the nodes that are neither free nor protected.
    pub(crate) fn paid_costs(&self) -> impl Iterator<Item = f64> {
        self.nodes().map(|node| self.cost(node)).filter(|cost| cost.is_normal())
    }

    /// A valid set with its cost.
    pub(crate) fn solution(&self, removed: Vec<bool>) -> Solution {
        let members = self.nodes().filter(|&node| removed[node as usize]);
        Solution { cost: members.map(|node| self.cost(node)).sum(), removed }
    }

    /// The members of `solution` by the problem's numbers, in rising order.
    pub(crate) fn original_nodes(&self, solution: &Solution) -> Vec<Node> {
        let members = self.nodes().filter(|&node| solution.removed[node as usize]);
        let mut nodes: Vec<Node> = self.part.lift(members).collect();
        nodes.sort_unstable();
        nodes
    }
}

fn nodes_of_large_components(graph: &Graph, cap: usize) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut search = Search::new(vec![false; graph.node_count()]);
    for (root, _) in graph.layer(0).rows() {
        let component = search.component(graph.layer(0), root);
        if component.len() > cap {
            nodes.extend_from_slice(component);
        }
    }
    nodes
}
