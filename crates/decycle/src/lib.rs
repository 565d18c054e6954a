//! Dismantling of one layer, where mutual clusters are plain connected components.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! Three searches cover each other's weak sides. Belief propagation removes the cycles and leaves trees
//! to cut, which is close to the optimum on networks that look random. Multilevel cuts win where there
//! is a geography and the cap is large. Annealing over parts that fit the cap assumes nothing, and wins
//! where there are hubs, triangles or communities. A short run of each shows which kind of network this is, and the rest of the work goes to the search
//! that suits it. Every new set is spliced with the best so far, region by region.

mod anneal;
mod belief;
mod bound;
mod exact;
mod instance;
mod parts;
mod portfolio;
mod reinsert;
mod search;
mod splice;
mod trees;

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};

use crate::{instance::Instance, portfolio::Portfolio};

pub use bound::{lower_bound, meets};

/// A cheap set of unprotected nodes, in rising order, whose removal leaves no component above the
/// cap. It is minimal: no single node can go back.
///
/// A run that is stopped, or whose deadline has passed, still returns a valid and minimal set, after
/// a few passes over the edges. Costs O(N log N + E) at each effort, and O(N + E) memory.
///
/// # Panics
/// If the graph has more than one layer.
pub fn dismantle(problem: &Problem, budget: Budget, random: &mut Random) -> Vec<Node> {
    assert_eq!(problem.graph.layer_count(), 1, "this engine dismantles one layer");
    let instance = Instance::new(problem);
    let solution = match instance.node_count() {
        0..=exact::MOST_NODES => exact::optimum(&instance, random),
        _ => Portfolio::new(&instance).solve(budget, random),
    };
    budget.report(1.0);
    instance.original_nodes(&solution)
}
