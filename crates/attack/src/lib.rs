//! The worst attack within a budget, and the best defence against it.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! The searches see a network only as a [`Remainder`]: something to remove nodes from, roll back and
//! measure. [`Clusters`] is the one for mutual clusters, and adds engines of its own as a [`Searchable`].
//! `docs/attack.md` explains the whole.

mod caps;
mod clusters;
mod defence;
mod depth_first;
mod engines;
mod exhaustive;
mod greedy;
mod parts;
mod pool;
mod remainder;
mod separators;
mod splice;
mod swaps;
mod task;
mod worst;

use plexcut_graph::{Node, Random};
use plexcut_search::Budget;

pub use clusters::{Clusters, Measure};
pub use defence::{Defence, Defences, choose, defend};
pub use remainder::{Level, Remainder};
pub use task::{Attack, Task};
pub use worst::{Contest, Searchable, Worst, attack};

/// The generic searches, compiled here. In a caller's crate they would get its level of optimisation,
/// which in a build for tests is none.
impl Clusters<'_> {
    /// As [`attack`].
    #[inline(never)]
    pub fn attack(tasks: &[Task<Self>], budget: Budget, random: &mut Random) -> Vec<Worst> {
        attack(tasks, budget, random)
    }

    /// As [`defend`].
    #[inline(never)]
    pub fn defend(
        task: Task<Self>,
        counts: &[usize],
        hubs: &[Node],
        budget: Budget,
        random: &mut Random,
    ) -> Vec<Defence> {
        defend(task, counts, hubs, budget, random)
    }
}
