//! The memory of the messages, which all threads write at once.
//!
//! The two ends of an edge are updated in turn, and each reads the other's message only once. So they share one
//! slot, in which each message is overwritten by its reply.

use plexcut_graph::prefetch;

use crate::packed::Packed;

/// The n and p that were last sent along one edge of one layer.
pub(crate) type Message<const ROWS: usize> = [Packed; ROWS];

/// A `&mut [Message]` that threads can share, as long as each keeps to slots of its own.
#[derive(Clone, Copy)]
pub(crate) struct Store<'a, const ROWS: usize> {
    start: *mut Message<ROWS>,
    len: usize,
    /// The empty slice at `start`, which keeps the borrow alive and anchors the hints.
    origin: &'a [Message<ROWS>],
}

// SAFETY: the only access is through `slots`, whose callers must keep clear of each other.
unsafe impl<const ROWS: usize> Sync for Store<'_, ROWS> {}

impl<'a, const ROWS: usize> Store<'a, ROWS> {
    pub(crate) fn new(messages: &'a mut [Message<ROWS>]) -> Self {
        let (origin, messages) = messages.split_at_mut(0);
        Self { start: messages.as_mut_ptr(), len: messages.len(), origin }
    }

    /// The slots from `first` on, `count` in all.
    ///
    /// # Safety
    /// No other copy of this store may use them meanwhile.
    #[inline(always)]
    pub(crate) unsafe fn slots(&mut self, first: u32, count: u32) -> &mut [Message<ROWS>] {
        let (first, count) = (first as usize, count as usize);
        assert!(first + count <= self.len);
        // SAFETY: they lie within the borrowed slice, and the caller has them to itself.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(first), count) }
    }

    /// Hints that `slot` will soon be read.
    #[inline(always)]
    pub(crate) fn prefetch(&self, slot: u32) {
        let first = slot as usize * ROWS;
        (0..ROWS).step_by(2).for_each(|row| prefetch(self.origin.as_flattened(), first + row));
    }
}
