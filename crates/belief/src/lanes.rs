//! Eight floats at a time, in AVX2 or in portable code.
//!
//! Both forms do the same IEEE 754 operations in the same order, so they give the same bits.

use std::array::from_fn;

use bytemuck::cast;

/// Eight pairs of bfloat16 numbers, each pair in one word.
pub(crate) type Packed = [u32; 8];

const HIGH_HALF: u32 = 0xffff_0000;
const ROUNDING: u32 = 0x8000;

/// A number falls by at most this much in a sweep: a factor of about 11, as 2⁷ is one unit of the exponent. Without
/// that the messages swing, and sets grow by a twentieth. Damping each change would slow the news of a long cascade.
const STEEPEST_FALL: i16 = 7 << 6;

/// A vector of eight floats.
pub(crate) trait Lanes: Copy {
    fn splat(value: f32) -> Self;
    fn first(self) -> f32;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Zero in each lane that is below `floor`.
    fn flush_below(self, floor: Self) -> Self;
    /// The lanes at `positions`, where -1 stands for zero.
    fn pick(self, positions: [i32; 8]) -> Self;
    /// The high and the low halves.
    fn unpack(words: &Packed) -> (Self, Self);
    fn pack(high: Self, low: Self) -> Packed;
    /// Each number of `new`, but not far below that of `old`. None is negative.
    fn damped(new: Packed, old: Packed) -> Packed;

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
        let high = from_fn(|lane| f32::from_bits(words[lane] & HIGH_HALF));
        (Self(high), Self(from_fn(|lane| f32::from_bits(words[lane] << 16))))
    }

    #[inline(always)]
    fn pack(high: Self, low: Self) -> Packed {
        let rounded = |value: f32| value.to_bits().wrapping_add(ROUNDING);
        from_fn(|lane| rounded(high.0[lane]) & HIGH_HALF | rounded(low.0[lane]) >> 16)
    }

    #[inline(always)]
    fn damped(new: Packed, old: Packed) -> Packed {
        let [new, old]: [[i16; 16]; 2] = cast([new, old]);
        cast::<[i16; 16], _>(from_fn(|at| new[at].max(old[at] - STEEPEST_FALL)))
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

    use super::{HIGH_HALF, Lanes, Packed, ROUNDING, STEEPEST_FALL};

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
            let high = intrinsics!(_mm256_and_si256(cast(*words), cast([HIGH_HALF; 8])));
            (Self(cast(high)), Self(cast(intrinsics!(_mm256_slli_epi32::<16>(cast(*words))))))
        }

        #[inline(always)]
        fn pack(high: Self, low: Self) -> Packed {
            cast(intrinsics!(_mm256_or_si256(
                _mm256_and_si256(
                    _mm256_add_epi32(cast(high.0), cast([ROUNDING; 8])),
                    cast([HIGH_HALF; 8])
                ),
                _mm256_srli_epi32::<16>(_mm256_add_epi32(cast(low.0), cast([ROUNDING; 8])))
            )))
        }

        #[inline(always)]
        fn damped(new: Packed, old: Packed) -> Packed {
            let least = intrinsics!(_mm256_sub_epi16(cast(old), cast([STEEPEST_FALL; 16])));
            cast(intrinsics!(_mm256_max_epi16(cast(new), least)))
        }
    }
}
