//! The interface between the searches and the measure that they lower.

use plexcut_graph::{Node, Random};
use plexcut_search::Budget;

/// How much of a network is left. Levels are ordered by their value, and then by their guide.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Level {
    /// The measure that the user asked for.
    pub value: f64,
    /// What local moves lower in its place. It may be the value itself, or a smoother form that also
    /// rewards progress which the value does not show yet.
    pub guide: f64,
}

/// What is left of a network while its nodes are removed, under some measure.
///
/// A removal must never raise the value. The exhaustive search, the greedy choice, the swaps and the
/// defence know nothing else about the measure, and a "node" is to them whatever can be removed.
pub trait Remainder: Clone + Send + Sync {
    /// A state to return to.
    type Checkpoint;

    /// The number of nodes, removed or not.
    fn node_count(&self) -> usize;

    /// The present level.
    fn level(&self) -> Level;

    /// A value that no attack can get below, unless it removes every node.
    fn floor(&self) -> f64;

    /// Whether removing `node`, now or after other nodes, could still lower the level.
    fn is_standing(&self, node: Node) -> bool;

    /// A random node next to `node` in the intact network, or `node` itself if there is none.
    fn neighbour(&self, node: Node, random: &mut Random) -> Node;

    /// Removes `nodes`, none of which is removed yet.
    fn remove(&mut self, nodes: &[Node]);

    /// Marks the present state. Checkpoints nest, and the newest must be rolled back first.
    fn checkpoint(&mut self) -> Self::Checkpoint;

    /// Undoes the removals since `checkpoint`.
    fn rollback(&mut self, checkpoint: Self::Checkpoint);

    /// The work done so far, in about one unit an edge end read.
    fn work(&self) -> u64;

    /// About the work of [`Self::after_each`] for all nodes of the intact network.
    fn sweep_work(&self) -> f64;

    /// The same, for a measure under which it can be far more than a few passes over the network. The
    /// exhaustive search must know that work, while all other work is planned in sweeps of linear size.
    fn survey_work(&self) -> f64 {
        self.sweep_work()
    }

    /// The level that the loss of each of `nodes` alone would leave. The list ends early if
    /// [`Self::work`] uses up `budget`.
    fn after_each(&mut self, nodes: &[Node], budget: Budget) -> Vec<Level> {
        let level = |&node| (!budget.is_spent(self.work())).then(|| self.after(&[node]));
        nodes.iter().map_while(level).collect()
    }

    /// The level that the loss of all of `nodes` but one would leave, for each in turn. The list ends
    /// early if [`Self::work`] uses up `budget`.
    fn if_spared(&mut self, nodes: &[Node], budget: Budget) -> Vec<Level> {
        spare_by_halves(self, nodes, budget)
    }

    /// The level that the loss of `nodes` would leave.
    fn after(&mut self, nodes: &[Node]) -> Level {
        self.without(nodes, |remainder| remainder.level())
    }

    /// Calls `job` with `nodes` removed, and then undoes that and whatever `job` removed.
    fn without<T>(&mut self, nodes: &[Node], job: impl FnOnce(&mut Self) -> T) -> T {
        let checkpoint = self.checkpoint();
        self.remove(nodes);
        let result = job(self);
        self.rollback(checkpoint);
        result
    }
}

/// [`Remainder::if_spared`] by halving, which lets neighbouring questions share their cascades.
pub(crate) fn spare_by_halves<R: Remainder>(
    remainder: &mut R,
    nodes: &[Node],
    budget: Budget,
) -> Vec<Level> {
    if nodes.len() < 2 {
        return vec![remainder.level(); nodes.len()];
    }
    let (first, second) = nodes.split_at(nodes.len() / 2);
    let mut levels = Vec::new();
    for (asked, others) in [(first, second), (second, first)] {
        if !budget.is_spent(remainder.work()) {
            levels.extend(remainder.without(others, |rest| spare_by_halves(rest, asked, budget)));
        }
    }
    levels
}
