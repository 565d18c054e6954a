//! A connected part of the layer that is still to be cut.

use plexcut_graph::{NO_NODE, Node, prefetch};
use plexcut_search::Problem;

use crate::level::Level;
use crate::refine::{Bisection, SEPARATOR, Side};

/// The cost of a node of median cost, in the whole numbers that flows need.
const MEDIAN_COST: f64 = 16.0;

/// The cost of a protected node.
const PROTECTED: u32 = 1 << 20;

/// The highest cost of a node that is not protected.
const MOST_COST: f64 = (PROTECTED >> 6) as f64;

/// Flows may always refine a boundary with this many edge ends, as that takes milliseconds.
const FREE_FLOW_ENDS: usize = 10_000;

/// Its nodes are numbered breadth first, so that neighbours lie close in memory.
pub(crate) struct Piece {
    /// An edge weighs as much as its cheaper end costs.
    pub(crate) level: Level,
    pub(crate) costs: Vec<u32>,
    /// The problem's number for each node.
    pub(crate) names: Vec<Node>,
}

impl Piece {
    /// The components of the layer above the cap, without the nodes that are `removed`. Costs O(N + E).
    pub(crate) fn oversized(problem: Problem, removed: impl Fn(Node) -> bool) -> Vec<Self> {
        let (graph, layer) = (problem.graph, problem.graph.layer(0));
        let median =
            problem.costs.map(|_| problem.cost_quantile(&Vec::from_iter(graph.nodes()), 0.5));
        let scale = MEDIAN_COST / median.unwrap_or(1.0);
        let describe = |node| match problem.is_protected(node) {
            true => (node, PROTECTED),
            false => {
                (node, (scale * problem.cost(node)).round().clamp(1.0, MOST_COST).max(1.0) as u32)
            }
        };
        let neighbours = |node| layer.neighbours(node).iter().copied();
        let look_ahead = |queue: &[Node], places: &[Node]| {
            layer.look_ahead(queue).iter().for_each(|&other| prefetch(places, other as usize));
        };
        components(graph.node_count(), problem.cap, removed, neighbours, look_ahead, describe)
    }

    /// Its components of more than `cap` nodes, without the `separator`. Costs O(N + E).
    pub(crate) fn split(&self, separator: &[bool], cap: usize) -> Vec<Self> {
        components(
            separator.len(),
            cap,
            |node| separator[node as usize],
            |node| self.level.edges(node).iter().map(|&(other, _)| other),
            |queue, places| self.level.look_ahead(queue, places),
            |node| (self.names[node as usize], self.costs[node as usize]),
        )
    }

    /// The most edge ends that a boundary may have for flows to refine it. A maximum flow through much
    /// of a large random graph would take as long as many bisections.
    pub(crate) fn flow_allowance(&self) -> usize {
        FREE_FLOW_ENDS.max(self.level.end_count() / 10)
    }

    /// The components of two or more protected nodes, which no separator can part.
    pub(crate) fn protected_components(&self) -> Vec<Vec<Node>> {
        let is_free = |node: Node| self.costs[node as usize] != PROTECTED;
        let mut is_seen = Vec::from_iter(self.level.nodes().map(is_free));
        let mut components = Vec::new();
        for root in self.level.nodes() {
            if std::mem::replace(&mut is_seen[root as usize], true) {
                continue;
            }
            let (mut component, mut at) = (vec![root], 0);
            while let Some(&node) = component.get(at) {
                let others = self.level.edges(node).iter().map(|&(other, _)| other);
                component.extend(
                    others.filter(|&other| !std::mem::replace(&mut is_seen[other as usize], true)),
                );
                at += 1;
            }
            components.extend((at > 1).then_some(component));
        }
        components
    }

    /// What `node` adds to a boundary. A protected one stays, and the half or so of its free neighbours that
    /// lie across the boundary go instead.
    #[inline]
    pub(crate) fn boundary_cost(&self, node: Node) -> u64 {
        let weights = self.level.edges(node).iter().map(|&(_, weight)| weight);
        match self.costs[node as usize] {
            PROTECTED => {
                weights.filter(|&weight| weight != PROTECTED).map(u64::from).sum::<u64>() / 2
            }
            cost => cost.into(),
        }
    }

    /// Moves the cheaper end of each edge between the sides into the separator.
    pub(crate) fn cover(&self, sides: &mut [Side]) {
        for node in self.level.nodes() {
            for &(other, _) in self.level.edges(node) {
                if (sides[node as usize], sides[other as usize]) == (0, 1) {
                    let cheaper = std::cmp::min_by_key(node, other, |&at| self.costs[at as usize]);
                    sides[cheaper as usize] = SEPARATOR;
                }
            }
        }
    }

    /// Whether each node is in the separator of `sides`, once flows with these `costs` have refined it, if
    /// it has at most `most_ends` edge ends. It gives `None` if a protected node is.
    pub(crate) fn refined_separator(
        &self,
        sides: Vec<Side>,
        limits: [u64; 2],
        costs: &[u32],
        most_ends: usize,
    ) -> Option<Vec<bool>> {
        let mut bisection = Bisection { level: &self.level, sides, limits, costs: Some(costs) };
        bisection.refine(most_ends);
        let separator: Vec<bool> = bisection.sides.iter().map(|&side| side == SEPARATOR).collect();
        let cuts_protected =
            separator.iter().zip(&self.costs).any(|(&is, &cost)| is && cost == PROTECTED);
        (!cuts_protected).then_some(separator)
    }

    /// The problem's numbers for the nodes of `separator`.
    pub(crate) fn named(&self, separator: &[bool]) -> Vec<Node> {
        self.names.iter().zip(separator).filter_map(|(&name, &is)| is.then_some(name)).collect()
    }

    /// Its nodes and edge ends.
    pub(crate) fn size(&self) -> u64 {
        (self.level.node_count() + self.level.end_count()) as u64
    }
}

/// `look_ahead` hints at a queue of nodes and at their neighbours' places. `describe` gives a node's name and cost.
fn components<I: Iterator<Item = Node>>(
    node_count: usize,
    cap: usize,
    removed: impl Fn(Node) -> bool,
    neighbours: impl Fn(Node) -> I,
    look_ahead: impl Fn(&[Node], &[Node]),
    describe: impl Fn(Node) -> (Node, u32),
) -> Vec<Piece> {
    let (mut places, mut queue) = (vec![NO_NODE; node_count], Vec::new());
    let mut pieces = Vec::new();
    for root in (0..node_count as Node).filter(|&node| !removed(node)) {
        if places[root as usize] != NO_NODE {
            continue;
        }
        places[root as usize] = 0;
        queue.clear();
        queue.push(root);
        let (mut at, mut end_count) = (0, 0);
        while let Some(&node) = queue.get(at) {
            look_ahead(&queue[at..], &places);
            for other in neighbours(node) {
                end_count += 1;
                if places[other as usize] == NO_NODE && !removed(other) {
                    places[other as usize] = queue.len() as Node;
                    queue.push(other);
                }
            }
            at += 1;
        }
        if queue.len() > cap {
            let (names, costs): (_, Vec<u32>) = queue.iter().map(|&node| describe(node)).unzip();
            let mut level = Level::with_capacity(queue.len(), end_count);
            for (at, (&node, &cost)) in queue.iter().zip(&costs).enumerate() {
                look_ahead(&queue[at..], &places);
                let kept =
                    neighbours(node).map(|at| places[at as usize]).filter(|&at| at != NO_NODE);
                level.push(1, kept.map(|other| (other, cost.min(costs[other as usize]))));
            }
            pieces.push(Piece { level, costs, names });
        }
    }
    pieces
}
