//! Messages in 16 bits a number.
//!
//! No number is negative or reaches 2, so 13 bits hold its exponent and six bits of its fraction. Numbers must not
//! fall too fast, or the messages swing and sets grow by a twentieth. But a message is overwritten by its reply, so
//! the reply keeps the old number's order of magnitude, its *level*, in the other three bits.

use std::array::from_fn;

use bytemuck::cast;

/// Eight pairs of numbers, each pair in one word.
pub(crate) type Packed = [u32; 8];

/// The bits of a number, which are a float's from `LOWEST_BIT` up.
const NUMBER_BITS: u32 = 13;
const NUMBER: u16 = (1 << NUMBER_BITS) - 1;
const LOWEST_BIT: u32 = 17;

/// The bits of both numbers in a word, and the shifts that make floats of them. The low number stays below
/// the last bit of the high one, where it does no harm.
pub(crate) const NUMBERS: u32 = (NUMBER as u32) << 16 | NUMBER as u32;
pub(crate) const HIGH_SHIFT: i32 = LOW_SHIFT - 16;
pub(crate) const LOW_SHIFT: i32 = LOWEST_BIT as i32;

/// A level spans a factor of 256. Level 0 is all below 2⁻⁵⁵, from where a number may fall freely.
const LEVEL_SHIFT: u32 = 9;
const LEVEL_ZERO: u16 = 8 << LEVEL_SHIFT;

/// In one sweep a number may fall to about three quarters of the bottom of its level, and so by one level.
const FALL: u16 = 26;

/// The word of a message that binds nothing: n is 1, and p is 0.
pub(crate) const FREE: u32 = 1f32.to_bits() >> LOWEST_BIT << 16;

/// The words that take the place of `heard`.
#[inline(always)]
pub(crate) fn reply(heard: Packed, [high, low]: [[f32; 8]; 2]) -> Packed {
    let rounded = |number: f32| number.to_bits().wrapping_add(1 << (LOWEST_BIT - 1)) >> LOWEST_BIT;
    let words: Packed = from_fn(|lane| rounded(high[lane]) << 16 | rounded(low[lane]));
    let [new, heard]: [[u16; 16]; 2] = cast([words, heard]);
    cast::<[u16; 16], _>(from_fn(|at| {
        let floor = match heard[at] >> NUMBER_BITS {
            0 => 0,
            level => (level << LEVEL_SHIFT) + LEVEL_ZERO - FALL,
        };
        let level = (heard[at] & NUMBER).saturating_sub(LEVEL_ZERO) >> LEVEL_SHIFT;
        level << NUMBER_BITS | new[at].max(floor)
    }))
}
