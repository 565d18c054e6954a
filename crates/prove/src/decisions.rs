//! What a branch of the search has decided about each node, and what follows from that.
//!
//! If removing `u` leaves `v` in no oversized cluster and costs no more, a set that holds `v` can hold
//! `u` instead: `u` *dominates* `v`, and `v` may as well stay. That is so even where `u` was kept by
//! branching, since the exchanged set then belongs to the branch that removes `u`.

use plexcut_graph::Node;
use plexcut_mutual::{Checkpoint, Decremental};
use plexcut_search::Problem;

use crate::work::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Open,
    Removed,
    /// It stays, and the sets that remove it are dealt with elsewhere.
    Kept,
    /// It stays because it is protected, dominated or in no oversized cluster. It dominates no other.
    Spared,
}

pub(crate) struct Decisions<'a> {
    pub(crate) problem: Problem<'a>,
    /// The oversized clusters.
    oversized: Decremental<'a>,
    /// Every cluster, for the search for ears.
    pub(crate) clusters: Decremental<'a>,
    statuses: Vec<Status>,
    trail: Vec<Node>,
    /// The cost of the removed nodes.
    cost: f64,
}

/// A state that [`Decisions::undo`] returns to.
pub(crate) struct Mark {
    checkpoints: [Checkpoint; 2],
    trail: usize,
    cost: f64,
}

impl<'a> Decisions<'a> {
    /// The graph must be one oversized cluster.
    pub(crate) fn new(problem: Problem<'a>) -> Self {
        let status = |node| if problem.is_protected(node) { Status::Spared } else { Status::Open };
        Self {
            problem,
            oversized: Decremental::whole(problem.graph, problem.cap),
            clusters: Decremental::whole(problem.graph, 1),
            statuses: problem.graph.nodes().map(status).collect(),
            trail: Vec::new(),
            cost: 0.0,
        }
    }

    /// The decisions that gave these [`statuses`](Self::statuses). They cannot be undone.
    pub(crate) fn restored(problem: Problem<'a>, statuses: &[Status], work: &Work) -> Self {
        let mut decisions = Self::new(problem);
        let is_removed = |&node: &Node| statuses[node as usize] == Status::Removed;
        decisions.remove(&Vec::from_iter(problem.graph.nodes().filter(is_removed)));
        decisions.statuses.copy_from_slice(statuses);
        decisions.trail.clear();
        work.add_cascade(4 * problem.graph.edge_count() as u64);
        decisions
    }

    pub(crate) fn statuses(&self) -> &[Status] {
        &self.statuses
    }

    #[inline]
    pub(crate) fn status(&self, node: Node) -> Status {
        self.statuses[node as usize]
    }

    #[inline]
    pub(crate) fn is_open(&self, node: Node) -> bool {
        self.status(node) == Status::Open
    }

    /// Whether `node` is in an oversized cluster.
    #[inline]
    pub(crate) fn is_live(&self, node: Node) -> bool {
        self.oversized.cluster_of(node).is_some()
    }

    pub(crate) fn is_dismantled(&self) -> bool {
        self.oversized.clusters().next().is_none()
    }

    pub(crate) fn cost(&self) -> f64 {
        self.cost
    }

    pub(crate) fn nodes_that_are(&self, status: Status) -> impl Iterator<Item = Node> {
        self.problem.graph.nodes().filter(move |&node| self.status(node) == status)
    }

    pub(crate) fn mark(&mut self) -> Mark {
        let checkpoints = [self.oversized.checkpoint(), self.clusters.checkpoint()];
        Mark { checkpoints, trail: self.trail.len(), cost: self.cost }
    }

    pub(crate) fn undo(&mut self, Mark { checkpoints: [oversized, clusters], trail, cost }: Mark) {
        self.oversized.rollback(oversized);
        self.clusters.rollback(clusters);
        self.trail.drain(trail..).for_each(|node| self.statuses[node as usize] = Status::Open);
        self.cost = cost;
    }

    fn decide(&mut self, node: Node, status: Status) {
        debug_assert!(self.is_open(node));
        self.statuses[node as usize] = status;
        self.trail.push(node);
    }

    pub(crate) fn keep(&mut self, node: Node) {
        self.decide(node, Status::Kept);
    }

    /// Removes the open `nodes`, and spares those that this leaves in no oversized cluster.
    pub(crate) fn remove(&mut self, nodes: &[Node]) {
        for &node in nodes {
            self.decide(node, Status::Removed);
            self.cost += self.problem.cost(node);
        }
        self.clusters.remove_all(nodes);
        self.oversized.remove_all(nodes);
        self.spare_fallen(0.0);
    }

    /// Spares the open nodes of at least `least_cost` that fell in the last removal.
    fn spare_fallen(&mut self, least_cost: f64) {
        for at in 0..self.oversized.moved().len() {
            let node = self.oversized.moved()[at];
            if self.is_open(node) && !self.is_live(node) && self.problem.cost(node) >= least_cost {
                self.decide(node, Status::Spared);
            }
        }
    }

    /// Spares the dominated nodes, as far as `allowance` goes. Costs a trial removal a node.
    pub(crate) fn spare_dominated(&mut self, allowance: u64, work: &Work) {
        let end = work.done() + allowance;
        for node in self.problem.graph.nodes() {
            let status = self.status(node);
            if !self.is_live(node) || status == Status::Spared {
                continue;
            }
            if work.done() > end || work.is_spent() {
                return;
            }
            let (checkpoint, before) = (self.oversized.checkpoint(), self.oversized.work());
            self.oversized.remove(node);
            // A node does not dominate itself.
            self.statuses[node as usize] = Status::Removed;
            self.spare_fallen(self.problem.cost(node));
            self.statuses[node as usize] = status;
            self.oversized.rollback(checkpoint);
            work.add_cascade(self.oversized.work() - before);
        }
    }
}
