//! The part of a problem that needs work, laid out for the search.

use plexcut_graph::{Graph, Layer, NO_NODE, Node};
use plexcut_search::{Problem, Subproblem};

use crate::{folded::Folded, reinsert::reinsert, search::Search};

/// The components that pass the cap, numbered breadth first so that neighbours lie close in memory.
pub struct Instance {
    pub(crate) layer: Layer,
    /// The form that the annealer works on.
    pub(crate) folded: Folded,
    /// Its costs are at most 1, so that sums cannot overflow, or infinite for a protected node.
    part: Subproblem,
    pub(crate) cap: usize,
    /// The smallest change in cost that annealing should be able to tell from none.
    pub(crate) cost_resolution: f64,
    /// The number here of each node of the problem.
    places: Vec<Node>,
}

/// A set whose removal leaves no component above the cap.
#[derive(Clone)]
pub struct Solution {
    /// Whether each node is in the set.
    pub(crate) removed: Vec<bool>,
    /// Its cost, in units of the most expensive node.
    pub cost: f64,
}

impl Instance {
    /// Costs O(N + E log(largest degree)).
    pub fn new(problem: &Problem) -> Self {
        let nodes = nodes_of_large_components(problem.graph, problem.cap);
        let mut places = vec![NO_NODE; problem.graph.node_count()];
        (0..).zip(&nodes).for_each(|(place, &node)| places[node as usize] = place);
        let mut part = Subproblem::new(*problem, nodes).normalised();
        if problem.protected.is_some() {
            let inner = part.problem();
            part.costs = Some(part.graph.nodes().map(|at| inner.cost_or_infinity(at)).collect());
        }
        let layer = part.graph.layer(0).clone();
        let folded = Folded::new(part.problem());
        let mut instance =
            Self { layer, folded, part, cap: problem.cap, cost_resolution: 1.0, places };
        let mut costs: Vec<f64> = instance.paid_costs().collect();
        costs.sort_unstable_by(f64::total_cmp);
        let decile = |tenths: usize| costs.get(costs.len() * tenths / 10).copied().unwrap_or(1.0);
        // It is the cost of a cheap node, or less where costs differ by little.
        let (low, spread) = (decile(1), decile(5) - decile(1));
        instance.cost_resolution = if spread > 0.0 { spread.clamp(low / 300.0, low) } else { low };
        instance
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

    /// The valid set that has the problem's `nodes`.
    pub fn solution_of(&self, nodes: &[Node]) -> Solution {
        let mut removed = vec![false; self.node_count()];
        let places = nodes.iter().map(|&node| self.places[node as usize]);
        places.filter(|&place| place != NO_NODE).for_each(|place| removed[place as usize] = true);
        self.solution(removed)
    }

    /// The problem's numbers for the nodes of `solution` that cannot go back. Costs O(N log N + E).
    pub fn minimal_nodes(&self, solution: &Solution) -> Vec<Node> {
        self.part.lift(reinsert(self.problem(), &solution.removed)).collect()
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
