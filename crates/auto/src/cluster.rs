//! The question that `auto` puts to its engines: how to break one mutual cluster.

use std::sync::Arc;

use plexcut_decycle::Instance;
use plexcut_graph::{Node, Random};
use plexcut_mutual::Cascade;
use plexcut_search::{Budget, Problem, Question, Stopped};

use crate::{bound, greedy};

/// A mutual cluster above the cap, as a problem of its own.
pub(crate) struct Cluster<'a> {
    pub(crate) problem: Problem<'a>,
    /// The structural set that the race began with. It gives the scale of the costs and of a set's size.
    pub(crate) first: &'a [Node],
    /// Whether it is a part of another cluster, and so must not be split for further races.
    pub(crate) is_nested: bool,
    /// On one layer, the same problem as the engines of `plexcut_decycle` take it.
    pub(crate) instance: Option<Instance>,
    lower_bound: f64,
}

/// A structural set of a [`Cluster`].
#[derive(Clone, Debug)]
pub(crate) struct Set {
    /// Its nodes, in rising order.
    pub(crate) removed: Vec<Node>,
    pub(crate) cost: f64,
    /// Whether it is known that no single node can go back.
    pub(crate) minimal: bool,
    /// Whether it is known that no set is cheaper.
    pub(crate) optimal: bool,
    /// The cut that it was built on, if any. Other engines may finish that cut more cheaply.
    pub(crate) cut: Option<Cut>,
    /// The order in which the other nodes fall, if its engine saw that. It spares the next engine a cascade.
    pub(crate) fall_order: Option<Arc<[Node]>>,
}

/// Some separators, and the greedy set that finishes the job.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    pub(crate) separator: Vec<Node>,
    pub(crate) rest: Vec<Node>,
}

impl Cut {
    /// Finishes `separator` greedily.
    pub(crate) fn completed(
        problem: Problem,
        separator: Vec<Node>,
        budget: Budget,
        random: &mut Random,
    ) -> Result<Self, Stopped> {
        let count = separator.len();
        let mut separator = greedy::complete(problem, separator, random, budget)?;
        Ok(Self { rest: separator.split_off(count), separator })
    }

    /// What it would cost if the rest could be done for `share` of the greedy set's cost.
    pub(crate) fn promise(&self, problem: Problem, share: f64) -> f64 {
        problem.total_cost(&self.separator) + share * problem.total_cost(&self.rest)
    }

    pub(crate) fn nodes(&self) -> Vec<Node> {
        [&self.separator[..], &self.rest].concat()
    }
}

impl PartialEq for Set {
    fn eq(&self, other: &Self) -> bool {
        self.removed == other.removed
    }
}

impl<'a> Cluster<'a> {
    pub(crate) fn new(problem: Problem<'a>, first: &'a [Node], is_nested: bool) -> Self {
        let instance = (problem.graph.layer_count() == 1).then(|| Instance::new(&problem));
        Self { problem, first, is_nested, instance, lower_bound: bound::packing(problem) }
    }

    pub(crate) fn is_multiplex(&self) -> bool {
        self.instance.is_none()
    }

    /// The work of so many sweeps.
    pub(crate) fn sweeps(&self, count: f64) -> f64 {
        count * self.sweep_work()
    }

    /// The structural set `removed`. On one layer the nodes that fit go back, as that takes only one pass.
    pub(crate) fn set(&self, removed: Vec<Node>) -> Set {
        match &self.instance {
            Some(instance) => self.lifted(instance, &instance.solution_of(&removed)),
            None => self.described(removed, false),
        }
    }

    /// The set of `cut`, which it remembers.
    pub(crate) fn set_of(&self, cut: Cut) -> Set {
        let set = self.set(cut.nodes());
        Set { cut: Some(cut), ..set }
    }

    /// The set of `cascade`, whose order it remembers.
    pub(crate) fn set_with_order(&self, cascade: Cascade) -> Set {
        Set { fall_order: Some(cascade.fall_order.into()), ..self.set(cascade.removed) }
    }

    /// The set of a `solution` of [`Self::instance`], made minimal.
    pub(crate) fn lifted(&self, instance: &Instance, solution: &plexcut_decycle::Solution) -> Set {
        self.described(instance.minimal_nodes(solution), true)
    }

    fn described(&self, mut removed: Vec<Node>, minimal: bool) -> Set {
        removed.sort_unstable();
        let cost = self.problem.total_cost(&removed);
        let optimal = plexcut_decycle::meets(cost, self.lower_bound);
        Set { removed, cost, minimal: minimal || optimal, optimal, cut: None, fall_order: None }
    }
}

impl Question for Cluster<'_> {
    type Answer = Set;

    fn cost(&self, set: &Set) -> f64 {
        set.cost
    }

    fn sweep_work(&self) -> f64 {
        sweep_work(self.problem)
    }

    fn resolution(&self, set: &Set) -> f64 {
        1.0 / set.removed.len() as f64
    }

    fn is_optimal(&self, set: &Set) -> bool {
        set.optimal
    }

    /// On several layers the regions take a cascade to find, so there only the crossover splices.
    fn splice(&self, best: &Set, new: &Set) -> Option<Set> {
        let instance = self.instance.as_ref()?;
        let [old, fresh] = [best, new].map(|set| instance.solution_of(&set.removed));
        let spliced = plexcut_decycle::splice(instance, &old, &fresh);
        (spliced.cost < old.cost.min(fresh.cost)).then(|| self.lifted(instance, &spliced))
    }
}

/// The work of a sweep of the annealer that suits `problem`.
pub(crate) fn sweep_work(problem: Problem) -> f64 {
    match problem.graph.layer_count() {
        1 => (problem.graph.node_count() + 2 * problem.graph.edge_count()) as f64,
        _ => plexcut_certificate::sweep_work(problem),
    }
}
