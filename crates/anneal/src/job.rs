//! What all the replicas of one call share.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use plexcut_graph::{Graph, Node};
use plexcut_search::{Budget, Problem};

use crate::{
    Options,
    clusters::{Clusters, Scratch},
    matrix::Matrices,
};

/// The problem, prepared once for every replica and thread.
pub(crate) struct Job<'a> {
    pub(crate) problem: Problem<'a>,
    pub(crate) options: Options,
    /// The unprotected nodes, in rising order.
    pub(crate) movable: Vec<Node>,
    /// The first state: the protected nodes alone.
    pub(crate) start: Clusters,
    pub(crate) matrices: Option<Matrices>,
    budget: Budget<'a>,
    stopped: AtomicBool,
    steps_made: AtomicU64,
    steps_due: f64,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        problem: Problem<'a>,
        options: Options,
        replicas: usize,
        budget: Budget<'a>,
    ) -> Self {
        let graph = problem.graph;
        let (protected, movable) = graph.nodes().partition(|&node| problem.is_protected(node));
        Self {
            problem,
            options,
            movable,
            start: Clusters::of(graph, protected, &mut Scratch::new(graph.node_count())),
            matrices: if graph.layer_count() > 1 { Matrices::of(graph) } else { None },
            budget,
            stopped: AtomicBool::new(false),
            steps_made: AtomicU64::new(0),
            steps_due: options.schedule.steps() as f64 * replicas as f64,
        }
    }

    #[inline]
    pub(crate) fn graph(&self) -> &'a Graph {
        self.problem.graph
    }

    /// Reports that some replica has made `steps` more proposals.
    pub(crate) fn report(&self, steps: u64) {
        let made = self.steps_made.fetch_add(steps, Ordering::Relaxed) + steps;
        self.budget.report(made as f64 / self.steps_due);
    }

    /// Whether a stop or the deadline cuts the work short.
    pub(crate) fn should_stop(&self) -> bool {
        if self.budget.is_cut_short() {
            self.stopped.store(true, Ordering::Relaxed);
        }
        self.was_stopped()
    }

    /// Whether any work has been cut short.
    pub(crate) fn was_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }
}
