//! A node's part in a certificate, in one word.
//!
//! Two other crates label a node with a layer and a time, and neither label fits this word, whose size
//! sets the speed of a phase. `Fate` in `plexcut-rank` gives removed nodes times too, and keeps a group's
//! size. `Cut` in `plexcut-mutual` is exact, so it must name any layer, and it subdivides 64 bits of time.

/// The most layers that a certificate can use.
pub(crate) const MOST_COLOURS: usize = 7;

/// Kept nodes have times strictly between 0 and this.
pub(crate) const END_OF_TIME: u32 = 1 << 29;

/// The colour and time of a kept node, or [`Mark::REMOVED`]. Marks are ordered by time, and then by colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mark(u32);

impl Mark {
    /// Its colour is no layer's and its time is before all others, so it binds nothing.
    pub(crate) const REMOVED: Self = Self(MOST_COLOURS as u32);

    #[inline(always)]
    pub(crate) const fn new(colour: usize, time: u32) -> Self {
        Self(time << 3 | colour as u32)
    }

    #[inline(always)]
    pub(crate) fn colour(self) -> usize {
        (self.0 & 7) as usize
    }

    #[inline(always)]
    pub(crate) fn time(self) -> u32 {
        self.0 >> 3
    }
}
