//! A number for each time of one colour.

use crate::{
    lanes::Lanes,
    packed::{self, Packed},
};

/// 8 × `ROWS` numbers. Time t stands in lane t / `ROWS` of row t % `ROWS`, so a running sum adds whole
/// rows, and crosses the lanes only once.
#[derive(Clone, Copy)]
pub(crate) struct Times<V, const ROWS: usize>([V; ROWS]);

macro_rules! rowwise {
    ($($name:ident),*) => {$(
        #[inline(always)]
        pub(crate) fn $name(mut self, other: Self) -> Self {
            for row in 0..ROWS {
                self.0[row] = self.0[row].$name(other.0[row]);
            }
            self
        }
    )*};
}

// Closures and iterators would not be inlined into the function that has the vector instructions.
#[expect(clippy::needless_range_loop)]
impl<V: Lanes, const ROWS: usize> Times<V, ROWS> {
    rowwise!(add, sub, mul, div, min, max, flush_below);

    #[inline(always)]
    pub(crate) fn splat(value: f32) -> Self {
        Self([V::splat(value); ROWS])
    }

    #[inline(always)]
    pub(crate) fn first(self) -> f32 {
        self.0[0].first()
    }

    /// The last number, at every time.
    #[inline(always)]
    pub(crate) fn last(self) -> Self {
        Self([self.0[ROWS - 1].pick([7; 8]); ROWS])
    }

    /// The same with zero at the last time.
    #[inline(always)]
    pub(crate) fn without_last(mut self) -> Self {
        self.0[ROWS - 1] = self.0[ROWS - 1].pick([0, 1, 2, 3, 4, 5, 6, -1]);
        self
    }

    /// The sum of all, at every time.
    #[inline(always)]
    pub(crate) fn total(self) -> Self {
        Self([self.row_sum().total(); ROWS])
    }

    /// At each time, the sum over the earlier ones.
    #[inline(always)]
    pub(crate) fn sum_before(self) -> Self {
        let mut sums = [self.row_sum().sum_before(); ROWS];
        for row in 1..ROWS {
            sums[row] = sums[row - 1].add(self.0[row - 1]);
        }
        Self(sums)
    }

    /// At each time, the sum over the later ones.
    #[inline(always)]
    pub(crate) fn sum_after(self) -> Self {
        let mut sums = [self.row_sum().sum_after(); ROWS];
        for row in 1..ROWS {
            sums[ROWS - 1 - row] = sums[ROWS - row].add(self.0[ROWS - row]);
        }
        Self(sums)
    }

    #[inline(always)]
    pub(crate) fn unpack(words: &[Packed; ROWS]) -> (Self, Self) {
        let (mut high, mut low) = (Self::splat(0.0), Self::splat(0.0));
        for row in 0..ROWS {
            (high.0[row], low.0[row]) = V::unpack(&words[row]);
        }
        (high, low)
    }

    /// Writes over the `words` that were heard.
    #[inline(always)]
    pub(crate) fn reply(high: Self, low: Self, words: &mut [Packed; ROWS]) {
        for row in 0..ROWS {
            words[row] = packed::reply(words[row], [high.0[row].to_array(), low.0[row].to_array()]);
        }
    }

    #[inline(always)]
    fn row_sum(self) -> V {
        let mut sum = self.0[0];
        for row in 1..ROWS {
            sum = sum.add(self.0[row]);
        }
        sum
    }
}
