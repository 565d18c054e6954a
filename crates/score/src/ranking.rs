//! Scores as whole numbers that sort as the scores do, with ties broken at random.

use std::cmp::Reverse;
use std::ops::Range;

use plexcut_graph::{Graph, Node, Random, math};
use rand::Rng;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::Combine;

/// Loops over fewer nodes than this stay on one thread.
pub(crate) const PARALLEL_GRAIN: usize = 4096;

/// A node and its score. Of two, the greater is removed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ranked {
    score: u64,
    tie: u32,
    pub(crate) node: Node,
}

impl Ranked {
    pub(crate) fn with_score(self, score: u64) -> Self {
        Self { score, ..self }
    }
}

/// One random order of the nodes, which settles every tie of a run. The answer then depends neither
/// on the order in which scores are taken nor on which of them are skipped.
#[derive(Clone, Copy)]
pub(crate) struct Ties(u64);

impl Ties {
    pub(crate) fn new(random: &mut Random) -> Self {
        Self(random.next_u64())
    }

    #[inline]
    pub(crate) fn rank(self, node: Node, score: u64) -> Ranked {
        Ranked { score, tie: xxh3_64_with_seed(&node.to_le_bytes(), self.0) as u32, node }
    }
}

/// Keeps the `count` greatest, in no order. Costs O(n).
pub(crate) fn keep_best(ranked: &mut Vec<Ranked>, count: usize) {
    if count < ranked.len() {
        ranked.select_nth_unstable_by_key(count, |&entry| Reverse(entry));
        ranked.truncate(count);
    }
}

/// The nodes of the `count` greatest, the greatest first.
pub(crate) fn best_first(mut ranked: Vec<Ranked>, count: usize) -> Vec<Node> {
    keep_best(&mut ranked, count);
    ranked.sort_unstable();
    ranked.iter().rev().map(|entry| entry.node).collect()
}

/// A real score of at least zero. It keeps about seven digits, so that scores which differ only by
/// the rounding of a long sum tie.
pub(crate) fn real(score: f64) -> u64 {
    debug_assert!(score >= 0.0);
    u64::from((score as f32).to_bits())
}

impl Combine {
    /// The positions of the layers that count.
    pub(crate) fn layers(self, graph: &Graph) -> Range<usize> {
        match self {
            Self::Layer(position) => position..position + 1,
            Self::Product | Self::Sum => 0..graph.layer_count(),
        }
    }

    /// Each node's score, from its real scores in the `layers` that count. The geometric mean sorts as
    /// the product does, and cannot overflow.
    pub(crate) fn reals(self, layers: &[Vec<f64>]) -> Vec<u64> {
        let score = |at: usize| {
            let scores = layers.iter().map(|scores| scores[at]);
            real(match self {
                Self::Product if layers.len() > 1 => {
                    math::exp(scores.map(math::ln).sum::<f64>() / layers.len() as f64)
                }
                _ => scores.sum(),
            })
        };
        (0..layers[0].len()).map(score).collect()
    }

    /// One score from each layer's. It never falls where a layer's score rises.
    #[inline]
    pub(crate) fn apply(self, graph: &Graph, score: impl Fn(usize) -> u64) -> u64 {
        let scores = self.layers(graph).map(score);
        match self {
            Self::Product => product(scores),
            Self::Sum | Self::Layer(_) => scores.fold(0, u64::saturating_add),
        }
    }
}

/// A product over hundreds of layers overflows even a double, so this is a float with a wider
/// exponent: 23 bits of it above 41 of fraction. Products below 2^42 are told apart exactly.
#[inline]
fn product(factors: impl Iterator<Item = u64>) -> u64 {
    const DOUBLE_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const FRACTION_BITS: u32 = 41;
    let one = 1f64.to_bits();
    let (mut exponent, mut fraction) = (1, 0);
    for factor in factors {
        if factor == 0 {
            return 0;
        }
        let bits = (f64::from_bits(one | fraction) * factor as f64).to_bits() - one;
        exponent += bits >> DOUBLE_FRACTION_BITS;
        fraction = bits & ((1 << DOUBLE_FRACTION_BITS) - 1);
    }
    exponent << FRACTION_BITS | fraction >> (DOUBLE_FRACTION_BITS - FRACTION_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_sort_and_tie_as_whole_numbers_do() {
        let pairs = || (0..20).flat_map(|a| (0..20).map(move |b| [a, b]));
        for (one, other) in pairs().flat_map(|one| pairs().map(move |other| (one, other))) {
            let found = product(one.into_iter()).cmp(&product(other.into_iter()));
            assert_eq!(found, (one[0] * one[1]).cmp(&(other[0] * other[1])));
        }
    }

    #[test]
    fn products_over_many_layers_do_not_overflow() {
        let ending_in = |last| product(std::iter::repeat_n(1000, 363).chain([last]));
        assert!(ending_in(1001) > ending_in(1000));
        assert_eq!(ending_in(0), 0);
    }
}
