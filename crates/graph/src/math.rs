//! Elementary functions that give the same bits on every machine.
//!
//! Those of `std` come from the platform's C library, and may differ in the last bit, which is enough
//! to send a search down another path. These are Rust's port of musl's, built from operations that
//! IEEE 754 fixes exactly. `sqrt` is such an operation, so it needs no stand-in; `powi` does.

pub use libm::{cbrt, exp, expf as exp_f32, log as ln, logf as ln_f32, pow as powf};

/// `x` times itself.
#[inline(always)]
pub fn square<T: Copy + std::ops::Mul<Output = T>>(x: T) -> T {
    x * x
}
