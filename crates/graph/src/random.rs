//! Reproducible random streams.

use std::sync::LazyLock;

use rand::{Rng, SeedableRng};

use crate::math::ln_f32;

/// The generator that every engine draws from.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The stream of one replica. It depends on nothing but the two numbers, so a replica gives the same
/// answer on any thread or machine. Costs O(1).
pub fn stream(seed: u64, replica: u64) -> Random {
    let hash = xxhash_rust::xxh3::xxh3_64_with_seed(&replica.to_le_bytes(), seed);
    Random::seed_from_u64(hash)
}

/// A new stream drawn from `random`, for work that may run on another thread. Costs O(1).
pub fn fork(random: &mut Random) -> Random {
    Random::seed_from_u64(random.next_u64())
}

/// A draw from the exponential distribution of mean 1, as the Metropolis rule needs. It is one of 4,096 evenly
/// spaced quantiles, and so at most 9: a logarithm would take a sixth of the time of an annealer's move.
#[inline]
pub fn exponential(random: &mut Random) -> f64 {
    const COUNT: usize = 1 << 12;
    static QUANTILES: LazyLock<[f32; COUNT]> =
        LazyLock::new(|| std::array::from_fn(|at| -ln_f32((at as f32 + 0.5) / COUNT as f32)));
    QUANTILES[random.next_u32() as usize % COUNT].into()
}
