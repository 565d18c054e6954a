//! A part of the network to be ranked, with what it needs to know of the rest.

use plexcut_graph::{Graph, Node, node_set};
use plexcut_mutual::partition;
use plexcut_search::{Problem, Subproblem};

/// A subproblem, with the sizes outside it that bear on its share of the area.
pub(crate) struct Task {
    /// No cost in it is above 1, so that sums stay finite. Its cap is not used.
    pub(crate) part: Subproblem,
    /// The largest cluster of protected nodes anywhere. The curve never falls below it.
    pub(crate) floor: usize,
    /// The size of the largest cluster outside this task, when its turn comes.
    rival: usize,
    /// For each size, the cost of the removals outside this task from clusters up to that size. It is empty
    /// where that is not known, or where costs are equal, so that no rival is worth breaking early.
    rival_costs: Vec<f64>,
}

impl Task {
    /// The part of `problem` on `nodes`. Costs O(N + E).
    pub(crate) fn new(problem: Problem, nodes: Vec<Node>) -> Self {
        let part = Subproblem::new(problem, nodes).normalised();
        let protected = part.problem().protected.filter(|protected| protected.any());
        let single = problem.graph.node_count().min(1);
        let floor =
            protected.map_or(single, |nodes| partition(&part.graph, &!nodes.clone()).largest());
        Self { part, floor, rival: 0, rival_costs: Vec::new() }
    }

    #[inline]
    pub(crate) fn graph(&self) -> &Graph {
        &self.part.graph
    }

    pub(crate) fn node_count(&self) -> usize {
        self.graph().node_count()
    }

    #[inline]
    pub(crate) fn cost(&self, node: Node) -> f64 {
        self.part.problem().cost(node)
    }

    #[inline]
    pub(crate) fn is_protected(&self, node: Node) -> bool {
        self.part.problem().is_protected(node)
    }

    /// The nodes that may be removed.
    pub(crate) fn removable(&self) -> impl Iterator<Item = Node> {
        self.graph().nodes().filter(|&node| !self.is_protected(node))
    }

    pub(crate) fn has_equal_costs(&self) -> bool {
        self.graph().nodes().all(|node| self.cost(node) == self.cost(0))
    }

    /// The work of reading the whole network once.
    pub(crate) fn sweep_work(&self) -> u64 {
        (2 * self.graph().edge_count() + 8 * self.node_count() * self.graph().layer_count()) as u64
    }

    /// The area added by removing `node`, if the task's largest cluster falls from `before` to
    /// `after`. Rivals shrink in step with it, so they hold the curve at about `before`, unless it is
    /// cheaper to break them first.
    pub(crate) fn charge(&self, node: Node, before: usize, after: usize) -> f64 {
        let (cost, after) = (self.cost(node), after.max(self.floor));
        let held = after.max(before.min(self.rival));
        match self.rival_costs.get(after..=before) {
            Some([least, .., most]) if most - least < cost => {
                cost * after as f64 + (most - least).max(0.0) * (held - after) as f64
            }
            _ => cost * held as f64,
        }
    }

    /// The clusters that still need a removal once `removed` are gone, largest first, each with its
    /// part of the `known` removals as its start. Those come with the sizes of their clusters. Costs about O(N + E).
    pub(crate) fn pieces(&self, removed: &[Node], known: &[(Node, u32)]) -> Vec<Self> {
        let clusters =
            partition(self.graph(), &node_set(self.node_count(), removed.iter().copied()));
        let size = |index| clusters.clusters().nth(index).map_or(0, <[Node]>::len).max(self.rival);
        let (largest, second) = (size(0), size(1));
        let open = clusters.clusters().take_while(|nodes| nodes.len() > 1).enumerate();
        let (rivals, parts): (Vec<_>, Vec<_>) = open
            .filter(|(_, nodes)| !nodes.iter().all(|&node| self.is_protected(node)))
            .map(|(index, nodes)| (if index == 0 { second } else { largest }, nodes.to_vec()))
            .unzip();
        let order = Vec::from_iter(known.iter().map(|&(node, _)| node));
        let parts = Subproblem::split(self.part.problem(), parts, &order);
        let mut rival_costs = self.rival_costs_of(&parts, known).into_iter();
        let piece = |(part, rival)| {
            let rival_costs = rival_costs.next().unwrap_or_default();
            Self { part, floor: self.floor, rival, rival_costs }
        };
        parts.into_iter().zip(rivals).map(piece).collect()
    }

    /// The `rival_costs` of each of `parts`, or of none.
    fn rival_costs_of(&self, parts: &[Subproblem], known: &[(Node, u32)]) -> Vec<Vec<f64>> {
        if known.is_empty() || self.rival_costs.is_empty() && self.has_equal_costs() {
            return Vec::new();
        }
        let (mut sizes, mut all) = (vec![0; self.node_count()], vec![0.0; self.node_count() + 1]);
        for &(node, size) in known {
            sizes[node as usize] = size as usize;
            all[size as usize] += self.cost(node);
        }
        let of_others = |part: &Subproblem| {
            let mut costs = all[..=part.graph.node_count()].to_vec();
            for node in part.lift(part.start.iter().copied()) {
                costs[sizes[node as usize]] -= self.cost(node);
            }
            let mut sum = 0.0;
            for (size, cost) in costs.iter_mut().enumerate() {
                sum += *cost;
                *cost = sum + self.rival_costs.get(size).unwrap_or(&0.0);
            }
            costs
        };
        parts.iter().map(of_others).collect()
    }
}
