//! Many balls at once, with one bit for each.
//!
//! Each pass over the cluster gives every node the union of its neighbours' sets of balls. Among hubs,
//! where one ball is much of the cluster, that costs hundreds of balls little more than one.

use plexcut_graph::Node;

use crate::remaining::Remaining;

const WORDS: usize = 4;

/// The balls that grow together.
pub(super) const COUNT: usize = 64 * WORDS;

type Set = [u64; WORDS];

const EMPTY: Set = [0; WORDS];

/// Both tables are empty outside the cluster in hand, so a pass need not test membership.
pub(super) struct Lanes {
    /// The balls that hold each node.
    outer: Vec<Set>,
    /// The same, one step earlier.
    inner: Vec<Set>,
}

impl Lanes {
    pub(super) fn new(node_count: usize) -> Self {
        Self { outer: vec![EMPTY; node_count], inner: vec![EMPTY; node_count] }
    }

    /// For each of at most [`COUNT`] `centres`, the sum of the degrees less 1 at exactly `radius`.
    /// `members` is their cluster. Costs O(`radius`) passes over it.
    pub(super) fn surface_sums(
        &mut self,
        remaining: &Remaining,
        layer: usize,
        members: &[Node],
        centres: &[Node],
        radius: u32,
    ) -> Vec<u64> {
        for (lane, &centre) in centres.iter().enumerate() {
            self.outer[centre as usize][lane / 64] |= 1 << (lane % 64);
        }
        let edges = remaining.graph().layer(layer);
        for _ in 0..radius {
            std::mem::swap(&mut self.inner, &mut self.outer);
            let (inner, outer, mut grown) = (&self.inner[..], &mut self.outer[..], EMPTY);
            for &node in members {
                let before = inner[node as usize];
                let mut set = before;
                for &neighbour in edges.neighbours(node) {
                    let theirs = &inner[neighbour as usize];
                    set = std::array::from_fn(|word| set[word] | theirs[word]);
                }
                grown = std::array::from_fn(|word| grown[word] | (set[word] ^ before[word]));
                outer[node as usize] = set;
            }
            if grown == EMPTY {
                break;
            }
        }
        // Weights are tallied by byte of the set, which is one addition for eight lanes.
        let mut tallies = [[0u32; 256]; COUNT / 8];
        for &node in members {
            let excess = remaining.degree(node, layer) - 1;
            let outer = std::mem::replace(&mut self.outer[node as usize], EMPTY);
            let inner = std::mem::replace(&mut self.inner[node as usize], EMPTY);
            for (word, tallies) in tallies.chunks_exact_mut(8).enumerate() {
                let surface = outer[word] & !inner[word];
                if surface != 0 && excess != 0 {
                    let bytes = tallies.iter_mut().zip(surface.to_le_bytes());
                    bytes.for_each(|(tally, byte)| tally[usize::from(byte)] += excess);
                }
            }
        }
        let mut sums = Vec::from_iter(tallies.iter_mut().flat_map(sums_by_bit));
        sums.truncate(centres.len());
        sums
    }
}

/// For each bit, the sum of the `tallies` of the bytes that have it. The top bit is folded away in turn.
fn sums_by_bit(tallies: &mut [u32; 256]) -> [u64; 8] {
    let mut sums = [0; 8];
    for bit in (0..8).rev() {
        let (without, with) = tallies[..2 << bit].split_at_mut(1 << bit);
        sums[bit] = u64::from(with.iter().sum::<u32>());
        without.iter_mut().zip(with).for_each(|(tally, other)| *tally += *other);
    }
    sums
}

#[cfg(test)]
mod tests {
    use plexcut_graph::{generate, stream};
    use plexcut_search::Problem;

    use super::*;
    use crate::influence::ball::Ball;

    #[test]
    fn every_lane_gives_what_a_lone_search_does() {
        let graph = generate::scale_free(600, 6.0, 2.3, true, &mut stream(0, 0));
        let mut remaining = Remaining::new(Problem::new(&graph, 1));
        let cluster = remaining.largest().unwrap();
        let members = remaining.members(cluster);
        let (mut lanes, mut ball) = (Lanes::new(600), Ball::new(600));
        for (radius, count) in [(1, COUNT), (2, 3), (4, COUNT), (3, 70), (50, COUNT)] {
            let centres = &members[..count];
            let alone = |&centre: &Node| {
                ball.grow(&remaining, 0, [centre], radius, usize::MAX);
                ball.surface_sum(&remaining, 0)
            };
            let expected: Vec<_> = centres.iter().map(alone).collect();
            assert_eq!(lanes.surface_sums(&remaining, 0, members, centres, radius), expected);
        }
    }
}
