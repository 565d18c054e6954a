//! Dismantling of one layer, where mutual clusters are plain connected components.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! Two searches cover each other's weak sides. Belief propagation removes the cycles and leaves trees to
//! cut, which is close to the optimum on networks that look random. Annealing over parts that fit the cap
//! assumes nothing, and wins where there are hubs, triangles or communities. `auto` races them.

mod anneal;
mod belief;
mod bound;
mod folded;
mod instance;
mod parts;
mod reinsert;
mod search;
mod splice;
mod trees;

use plexcut_graph::Random;
use plexcut_search::Budget;

pub use anneal::anneal;
pub use bound::{lower_bound, meets};
pub use instance::{Instance, Solution};
pub use reinsert::by_degree;
pub use splice::splice;

/// Removes the cycles and breaks the trees that are left. Cycles of protected nodes may leave a component
/// above the cap, which [`Instance::minimal_nodes`] mends.
pub fn decycle(instance: &Instance, budget: Budget, random: &mut Random) -> Solution {
    let mut removed = belief::decycle(instance, budget, random);
    trees::break_trees(instance, &mut removed);
    instance.solution(removed)
}
