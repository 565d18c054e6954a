//! A part of a problem, as a problem of its own.

use plexcut_graph::{Graph, Node, NodeSet, node_set};

use crate::Problem;

/// The problem that is induced on some of another's nodes, which it numbers from 0.
#[derive(Clone, Debug)]
pub struct Subproblem {
    /// The induced network.
    pub graph: Graph,
    /// The cost of each node, or `None` where each costs 1.
    pub costs: Option<Vec<f64>>,
    /// Its part of the set or order that [`Self::split`] was given, in the same order.
    pub start: Vec<Node>,
    cap: usize,
    protected: Option<NodeSet>,
    /// The whole problem's number for each node.
    nodes: Vec<Node>,
}

impl Subproblem {
    /// The part of `problem` on the distinct `nodes`, where `nodes[i]` becomes node `i`. Costs
    /// O(N + E).
    pub fn new(problem: Problem, nodes: Vec<Node>) -> Self {
        Self::with_graph(problem, problem.graph.induced(&nodes), nodes)
    }

    /// A subproblem for each of the disjoint `parts`, with its part of `start`. Costs O(N + E) in
    /// all, however many they are.
    pub fn split(
        problem: Problem,
        parts: impl IntoIterator<Item = Vec<Node>>,
        start: &[Node],
    ) -> Vec<Self> {
        // The part that each node is in, and its number there.
        let mut places = vec![(u32::MAX, 0); problem.graph.node_count()];
        let induce = |(index, nodes): (u32, Vec<Node>)| {
            (0..).zip(&nodes).for_each(|(at, &node)| places[node as usize] = (index, at));
            let graph = problem.graph.induced_by(&nodes, |node| {
                let (part, position) = places[node as usize];
                (part == index).then_some(position)
            });
            Self::with_graph(problem, graph, nodes)
        };
        let mut parts: Vec<Self> = (0..).zip(parts).map(induce).collect();
        for (index, position) in start.iter().map(|&node| places[node as usize]) {
            if let Some(part) = parts.get_mut(index as usize) {
                part.start.push(position);
            }
        }
        parts
    }

    /// Each of the disjoint `parts` of `problem`'s own share of `nodes`, by its own numbers. Costs O(N).
    pub fn parts_of(parts: &[Self], problem: Problem, nodes: &[Node]) -> Vec<Vec<Node>> {
        let given = node_set(problem.graph.node_count(), nodes.iter().copied());
        let share = |part: &Self| {
            part.graph.nodes().filter(|&node| given[part.nodes[node as usize] as usize]).collect()
        };
        parts.iter().map(share).collect()
    }

    fn with_graph(problem: Problem, graph: Graph, nodes: Vec<Node>) -> Self {
        let each = || nodes.iter().map(|&node| node as usize);
        Self {
            graph,
            costs: problem.costs.map(|costs| each().map(|node| costs[node]).collect()),
            start: Vec::new(),
            cap: problem.cap,
            protected: problem.protected.map(|set| each().map(|node| set[node]).collect()),
            nodes,
        }
    }

    /// The same with the costs divided by the largest, so that no sum of them overflows.
    pub fn normalised(mut self) -> Self {
        if let Some(costs) = &mut self.costs {
            let largest = costs.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            costs.iter_mut().for_each(|cost| *cost /= largest);
        }
        self
    }

    /// What to hand to an engine.
    #[inline]
    pub fn problem(&self) -> Problem<'_> {
        Problem {
            graph: &self.graph,
            cap: self.cap,
            costs: self.costs.as_deref(),
            protected: self.protected.as_ref(),
        }
    }

    /// The whole problem's numbers for `nodes`.
    pub fn lift(&self, nodes: impl IntoIterator<Item = Node>) -> impl Iterator<Item = Node> {
        nodes.into_iter().map(|node| self.nodes[node as usize])
    }
}
