//! A node's part in a certificate, in one word.

/// The most layers that a certificate can use.
pub(super) const MOST_COLOURS: usize = 7;

/// Kept nodes have times strictly between 0 and this.
pub(super) const END_OF_TIME: u32 = 1 << 29;

/// The colour and time of a kept node, or [`Mark::REMOVED`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark(u32);

impl Mark {
    /// Its colour is no layer's and its time is before all others, so it binds nothing.
    pub(super) const REMOVED: Self = Self(MOST_COLOURS as u32);

    #[inline(always)]
    pub(super) const fn new(colour: usize, time: u32) -> Self {
        Self(time << 3 | colour as u32)
    }

    #[inline(always)]
    pub(super) fn colour(self) -> usize {
        (self.0 & 7) as usize
    }

    #[inline(always)]
    pub(super) fn time(self) -> u32 {
        self.0 >> 3
    }
}
