//! Eight floats at a time, in AVX2 or in portable code.
//!
//! Both forms do the same IEEE 754 operations in the same order, so they give the same bits.

use std::array::from_fn;

use crate::packed::{HIGH_SHIFT, LOW_SHIFT, NUMBERS, Packed};

/// A vector of eight floats.
pub(crate) trait Lanes: Copy {
    fn splat(value: f32) -> Self;
    fn first(self) -> f32;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Zero in each lane that is below `floor`.
    fn flush_below(self, floor: Self) -> Self;
    /// The lanes at `positions`, where -1 stands for zero.
    fn pick(self, positions: [i32; 8]) -> Self;
    /// The high and the low numbers.
    fn unpack(words: &Packed) -> (Self, Self);
    fn to_array(self) -> [f32; 8];

    /// In each lane, the sum of the lanes before it. The values span forty orders of magnitude, so
    /// taking a lane from its inclusive sum would not do.
    #[inline(always)]
    fn sum_before(self) -> Self {
        let sum = self.pick([-1, 0, 1, 2, 3, 4, 5, 6]);
        let sum = sum.add(sum.pick([-1, 0, 1, 2, -1, 4, 5, 6]));
        let sum = sum.add(sum.pick([-1, -1, 0, 1, -1, -1, 4, 5]));
        sum.add(sum.pick([-1, -1, -1, -1, 3, 3, 3, 3]))
    }

    /// In each lane, the sum of the lanes after it.
    #[inline(always)]
    fn sum_after(self) -> Self {
        let sum = self.pick([1, 2, 3, 4, 5, 6, 7, -1]);
        let sum = sum.add(sum.pick([1, 2, 3, -1, 5, 6, 7, -1]));
        let sum = sum.add(sum.pick([2, 3, -1, -1, 6, 7, -1, -1]));
        sum.add(sum.pick([4, 4, 4, 4, -1, -1, -1, -1]))
    }

    /// In each lane, the sum of all.
    #[inline(always)]
    fn total(self) -> Self {
        let sum = self.add(self.pick([1, 0, 3, 2, 5, 4, 7, 6]));
        let sum = sum.add(sum.pick([2, 3, 0, 1, 6, 7, 4, 5]));
        sum.add(sum.pick([4, 5, 6, 7, 0, 1, 2, 3]))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Portable([f32; 8]);

macro_rules! lanewise {
    ($($name:ident: $operation:expr),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(from_fn(|lane| $operation(self.0[lane], other.0[lane])))
        }
    )*};
}

impl Lanes for Portable {
    lanewise!(
        add: |a, b| a + b,
        sub: |a, b| a - b,
        mul: |a, b| a * b,
        div: |a, b| a / b,
        min: |a, b| if a < b { a } else { b },
        max: |a, b| if a > b { a } else { b },
        flush_below: |a, floor| if a >= floor { a } else { 0.0 }
    );

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([value; 8])
    }

    #[inline(always)]
    fn first(self) -> f32 {
        self.0[0]
    }

    #[inline(always)]
    fn pick(self, positions: [i32; 8]) -> Self {
        Self(from_fn(|lane| self.0.get(positions[lane] as usize).copied().unwrap_or(0.0)))
    }

    #[inline(always)]
    fn unpack(words: &Packed) -> (Self, Self) {
        let shifted = |by: i32| Self(words.map(|word| f32::from_bits((word & NUMBERS) << by)));
        (shifted(HIGH_SHIFT), shifted(LOW_SHIFT))
    }

    #[inline(always)]
    fn to_array(self) -> [f32; 8] {
        self.0
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use Portable as Avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{HIGH_SHIFT, LOW_SHIFT, Lanes, NUMBERS, Packed};

    /// It may be named only where `Vectors::has_avx2` holds.
    #[derive(Clone, Copy)]
    pub(crate) struct Avx2(__m256);

    macro_rules! intrinsics {
        ($body:expr) => {
            // SAFETY: these touch no memory, and the one user of this type has detected AVX2.
            unsafe { $body }
        };
    }

    macro_rules! binary {
        ($($name:ident: $intrinsic:ident),*) => {$(
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(intrinsics!($intrinsic(self.0, other.0)))
            }
        )*};
    }

    impl Lanes for Avx2 {
        binary!(
            add: _mm256_add_ps,
            sub: _mm256_sub_ps,
            mul: _mm256_mul_ps,
            div: _mm256_div_ps,
            min: _mm256_min_ps,
            max: _mm256_max_ps
        );

        #[inline(always)]
        fn splat(value: f32) -> Self {
            Self(intrinsics!(_mm256_set1_ps(value)))
        }

        #[inline(always)]
        fn first(self) -> f32 {
            intrinsics!(_mm256_cvtss_f32(self.0))
        }

        #[inline(always)]
        fn flush_below(self, floor: Self) -> Self {
            Self(intrinsics!(_mm256_and_ps(self.0, _mm256_cmp_ps::<_CMP_GE_OQ>(self.0, floor.0))))
        }

        /// The positions are constants, from which the compiler picks the cheapest shuffle.
        #[inline(always)]
        fn pick(self, positions: [i32; 8]) -> Self {
            let positions: __m256i = cast(positions);
            Self(intrinsics!(_mm256_andnot_ps(
                cast(_mm256_srai_epi32::<31>(positions)),
                _mm256_permutevar8x32_ps(self.0, positions)
            )))
        }

        #[inline(always)]
        fn unpack(words: &Packed) -> (Self, Self) {
            let words = intrinsics!(_mm256_and_si256(cast(*words), cast([NUMBERS; 8])));
            (
                Self(cast(intrinsics!(_mm256_slli_epi32::<HIGH_SHIFT>(words)))),
                Self(cast(intrinsics!(_mm256_slli_epi32::<LOW_SHIFT>(words)))),
            )
        }

        #[inline(always)]
        fn to_array(self) -> [f32; 8] {
            cast(self.0)
        }
    }
}
