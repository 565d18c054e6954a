//! The choice of vector instructions, made at run time.
//!
//! The kernels are loops over arrays of words, compiled once for each instruction set. Two steps that
//! the compiler vectorises badly name their instructions here.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

#[cfg(target_arch = "x86_64")]
use {bytemuck::cast, std::arch::x86_64::*};

/// An instruction set that this processor has. Every one gives the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(Level);

/// Private, so that a level cannot be named without having been detected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Vectors {
    /// The instruction sets of this processor, from the portable one to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wider = {
            use std::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt");
            let avx512 = avx2 && has!("avx512vl") && has!("avx512bw") && has!("avx512vbmi2");
            [avx2.then_some(Level::Avx2), avx512.then_some(Level::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wider = [None];
        std::iter::once(Level::Portable).chain(wider.into_iter().flatten()).map(Self)
    }

    /// A short name for reports.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
        }
    }

    /// Whether the instructions of AVX2 may be used.
    #[inline(always)]
    pub fn has_avx2(self) -> bool {
        self.0 != Level::Portable
    }

    /// Runs `kernel`, which with all that it calls must be `#[inline(always)]` to gain anything. It is
    /// handed `self` as a constant.
    #[inline]
    pub fn run<T>(self, kernel: impl FnOnce(Self) -> T) -> T {
        match self.0 {
            Level::Portable => kernel(Self(Level::Portable)),
            // SAFETY: only `available` makes this level, and it has detected these features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(kernel) },
        }
    }

    /// The bits of either set. Left to itself, the compiler turns a loop of these into slow gathers.
    #[inline(always)]
    pub fn union<const WORDS: usize>(
        self,
        left: [u64; WORDS],
        right: [u64; WORDS],
    ) -> [u64; WORDS] {
        #[cfg(target_arch = "x86_64")]
        {
            macro_rules! by_register {
                ($words:literal, $or:ident) => {{
                    let mut union = left;
                    for (a, &b) in union
                        .as_chunks_mut::<$words>()
                        .0
                        .iter_mut()
                        .zip(right.as_chunks::<$words>().0)
                    {
                        // SAFETY: as in `run`; and every x86-64 processor has SSE2.
                        *a = cast(unsafe { $or(cast(*a), cast(b)) });
                    }
                    return union;
                }};
            }
            match self.0 {
                Level::Avx512 if WORDS.is_multiple_of(8) => by_register!(8, _mm512_or_si512),
                Level::Avx512 | Level::Avx2 if WORDS.is_multiple_of(4) => {
                    by_register!(4, _mm256_or_si256)
                }
                _ if WORDS.is_multiple_of(2) => by_register!(2, _mm_or_si128),
                _ => {}
            }
        }
        let mut union = left;
        for word in 0..WORDS {
            union[word] |= right[word];
        }
        union
    }

    /// Writes `offset` plus the position of each set bit of `word` to the front of `list`, and may
    /// write over the rest. Writing too much spares the processor a guess at each bit.
    #[inline(always)]
    pub fn list_ones(self, mut word: u64, offset: u16, list: &mut [u16; 64]) {
        #[cfg(target_arch = "x86_64")]
        if self.0 == Level::Avx512 {
            // SAFETY: as in `run`.
            return unsafe { compress_ones(word, offset, list) };
        }
        for slots in list.as_chunks_mut::<4>().0 {
            for slot in slots {
                *slot = offset + word.trailing_zeros() as u16;
                word &= word.wrapping_sub(1);
            }
            if word == 0 {
                break;
            }
        }
    }
}

impl Default for Vectors {
    /// The widest.
    fn default() -> Self {
        Self::available().last().unwrap_or(Self(Level::Portable))
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<T>(kernel: impl FnOnce(Vectors) -> T) -> T {
    kernel(Vectors(Level::Avx2))
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512vl,avx512bw,avx512vbmi2")]
fn with_avx512<T>(kernel: impl FnOnce(Vectors) -> T) -> T {
    kernel(Vectors(Level::Avx512))
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "popcnt,avx512bw,avx512vbmi2")]
#[inline]
fn compress_ones(word: u64, offset: u16, list: &mut [u16; 64]) {
    let positions: [u8; 64] = std::array::from_fn(|position| position as u8);
    let ones = _mm512_maskz_compress_epi8(word, cast(positions));
    let widen = |half| -> [u16; 32] {
        cast(_mm512_add_epi16(_mm512_cvtepu8_epi16(half), _mm512_set1_epi16(offset as i16)))
    };
    list[..32].copy_from_slice(&widen(_mm512_castsi512_si256(ones)));
    if word.count_ones() > 32 {
        list[32..].copy_from_slice(&widen(_mm512_extracti64x4_epi64::<1>(ones)));
    }
}
