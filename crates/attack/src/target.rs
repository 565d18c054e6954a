//! A network with its measure, whichever [`Remainder`](crate::Remainder) follows it.
//!
//! The searches are generic, so that they are compiled for each measure. [`Target`] hides the type, and a
//! caller chooses it once.

use plexcut_graph::{Graph, Node, NodeSet, Random};
use plexcut_search::Budget;
use plexcut_supply::Cascade;

use crate::{
    Clusters, Defence, Defences, EdgeClusters, Level, Measure, Searchable, Served, Task, Worst,
    attack, choose, defend, task,
};

/// What the attacker may do: a [`Task`] but for its network.
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    /// As [`Task::allowance`].
    pub allowance: f64,
    /// As [`Task::costs`].
    pub costs: Option<&'a [f64]>,
    /// As [`Task::protected`].
    pub protected: Option<&'a NodeSet>,
}

impl<'a> Terms<'a> {
    /// The most that a set may cost: the allowance, with room for rounding.
    pub fn most_cost(self) -> f64 {
        task::most_cost(self.allowance)
    }

    pub(crate) fn on<R>(self, intact: &'a R) -> Task<'a, R> {
        Task { intact, allowance: self.allowance, costs: self.costs, protected: self.protected }
    }
}

/// An intact network to attack or defend. Every [`Searchable`] is one.
pub trait Target: Send + Sync {
    /// As [`attack`].
    fn attack(&self, terms: &[Terms], budget: Budget, random: &mut Random) -> Vec<Worst>;

    /// As [`defend`].
    fn defend(
        &self,
        terms: Terms,
        counts: &[usize],
        hubs: &[Node],
        budget: Budget,
        random: &mut Random,
    ) -> Vec<Defence>;

    /// As [`choose`].
    fn choose(&self, counts: &[usize], hubs: &[Node], tested: Vec<Defence>) -> Option<Defences>;

    /// What an attack on these `terms` could remove to some effect, in rising order.
    fn targets(&self, terms: Terms) -> Vec<Node>;

    /// The level that the loss of each of `sets` would leave.
    fn levels(&self, sets: &[&[Node]]) -> Vec<Level>;

    /// The level that each single loss would leave. The list ends early if `budget` is used up.
    fn single_losses(&self, budget: Budget) -> Vec<Level>;

    /// Whether the measure is at its [floor](crate::Remainder::floor) before any attack.
    fn is_broken(&self) -> bool;
}

impl<R: Searchable> Target for R {
    fn attack(&self, terms: &[Terms], budget: Budget, random: &mut Random) -> Vec<Worst> {
        attack(&Vec::from_iter(terms.iter().map(|terms| terms.on(self))), budget, random)
    }

    fn defend(
        &self,
        terms: Terms,
        counts: &[usize],
        hubs: &[Node],
        budget: Budget,
        random: &mut Random,
    ) -> Vec<Defence> {
        defend(terms.on(self), counts, hubs, budget, random)
    }

    fn choose(&self, counts: &[usize], hubs: &[Node], tested: Vec<Defence>) -> Option<Defences> {
        choose(self, counts, hubs, tested)
    }

    fn targets(&self, terms: Terms) -> Vec<Node> {
        terms.on(self).targets(self, terms.most_cost())
    }

    fn levels(&self, sets: &[&[Node]]) -> Vec<Level> {
        let mut remainder = self.clone();
        sets.iter().map(|set| remainder.after(set)).collect()
    }

    fn single_losses(&self, budget: Budget) -> Vec<Level> {
        self.clone().after_each(&Vec::from_iter(0..self.node_count() as Node), budget)
    }

    fn is_broken(&self) -> bool {
        self.level().value <= self.floor()
    }
}

// The searches are compiled where a type becomes a `Target`. In a caller's crate they would get its level of
// optimisation, which in a build for tests is none. So each type has such a function here.

/// The mutual clusters of `graph`, as it loses nodes.
#[inline(never)]
pub fn nodes_of(graph: &Graph, measure: Measure) -> Box<dyn Target + '_> {
    Box::new(Clusters::new(graph, measure))
}

/// The mutual clusters of `graph`, as it loses edges.
#[inline(never)]
pub fn edges_of(graph: &Graph, measure: Measure) -> Box<dyn Target + '_> {
    Box::new(EdgeClusters::new(graph, measure))
}

/// The demand that the intact `cascade` serves, as it loses nodes or edges.
#[inline(never)]
pub fn served_of(cascade: Cascade) -> Box<dyn Target> {
    Box::new(Served::new(cascade))
}
