//! The count of work that all the parts of a proof add to.

use std::cell::Cell;

use plexcut_search::Budget;

/// The work of a trial removal and its undoing: so much in any case, and so much an edge end read.
const CASCADE_WORK: (u64, u64) = (20, 3);

/// The work done on one cluster, against its budget. A unit is about one edge end or one term of a
/// constraint.
pub(crate) struct Work<'a> {
    pub(crate) budget: Budget<'a>,
    done: Cell<u64>,
}

impl<'a> Work<'a> {
    pub(crate) fn new(budget: Budget<'a>) -> Self {
        Self { budget, done: Cell::new(0) }
    }

    pub(crate) fn done(&self) -> u64 {
        self.done.get()
    }

    #[inline]
    pub(crate) fn add(&self, work: usize) {
        self.done.set(self.done() + work as u64);
    }

    /// Counts a trial removal that read `edge_ends`.
    pub(crate) fn add_cascade(&self, edge_ends: u64) {
        self.add((CASCADE_WORK.0 + CASCADE_WORK.1 * edge_ends) as usize);
    }

    /// Whether the search must end.
    pub(crate) fn is_spent(&self) -> bool {
        self.budget.is_spent(self.done())
    }
}
