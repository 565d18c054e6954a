//! A sparse cut of any balance, by spectral bisection.
//!
//! Between communities that are themselves random graphs, a multilevel cut fails: every contraction
//! merges some nodes across the boundary, and the boundary is too broad for flows to mend. Averaging
//! has no such trouble. Random values that are averaged over neighbours again and again become level
//! within a community long before they do between communities, as in the power method for the Fiedler
//! vector. A sweep over the values then finds the threshold with the cheapest boundary for the sizes of
//! its sides, and annealing thins that boundary to a vertex separator.
//!
//! It costs O(N + E). The averaging reaches only a few steps, so it suits small worlds and not lattices.

use plexcut_graph::{Node, Random, math::ln_f32};
use plexcut_search::Budget;
use rand::RngExt;

use crate::{
    level::Level,
    piece::Piece,
    refine::{SEPARATOR, Side},
};

/// The random vectors that are averaged together. They share each read of the edges.
const VECTORS: usize = 8;
type Values = [f32; VECTORS];

/// The passes of averaging. Communities with a tenth of their edges outside stand out after about ten.
const PASSES: usize = 14;

/// Each node has this many further neighbours of value zero. Without them the values would collect on
/// chains and trees, which are cheap to cut but small.
const REGULARISATION: f32 = 1.0;

/// The thresholds of the sweep are evenly spaced over this many standard deviations on each side of zero.
const THRESHOLDS: usize = 128;
const DEVIATIONS: f32 = 3.0;

/// The least share of the nodes on each side.
const SMALLEST_SIDE: f64 = 0.06;

/// The temperatures of the annealing passes, in units of the cost of the node that moves.
const TEMPERATURES: [f32; 8] = [0.35, 0.3, 0.25, 0.2, 0.15, 0.1, 0.0, 0.0];

/// A side may shrink to this share of its size while the separator is thinned.
const SHRINKAGE: f64 = 0.8;

/// Whether each node is in a separator that is cheap for the sizes of its sides, and the smaller size.
/// One that `is_promising` is refined by flows however broad it is.
pub(crate) fn bisect(
    piece: &Piece,
    is_promising: impl Fn(&[Side]) -> bool,
    budget: Budget,
    random: &mut Random,
) -> Option<(Vec<bool>, u64)> {
    let values = smoothed(piece, budget, random)?;
    let mut sides = sweep(piece, &values)?;
    piece.cover(&mut sides);
    let mut sizes = [0; 3];
    sides.iter().for_each(|&side| sizes[usize::from(side)] += 1);
    if sizes[..2].contains(&0) {
        return None;
    }
    let floors = [0, 1].map(|side| (SHRINKAGE * sizes[side] as f64).ceil() as u64);
    for temperature in TEMPERATURES {
        budget.check().ok()?;
        anneal(piece, &mut sides, &mut sizes, floors, temperature, random);
    }
    let most_ends = if is_promising(&sides) { usize::MAX } else { piece.flow_allowance() };
    let limits = [1, 0].map(|other| sides.len() as u64 - floors[other]);
    Some((
        piece.refined_separator(sides, limits, &discounted_costs(piece, &values), most_ends)?,
        sizes[0].min(sizes[1]),
    ))
}

/// The costs, less up to an eighth for a node whose neighbours differ in their values. Such a node joins
/// several communities, so of separators that tie, the one that holds it will serve later cuts too.
fn discounted_costs(piece: &Piece, values: &[[u8; VECTORS]]) -> Vec<u32> {
    let spread = |node| {
        let (lowest, highest) = range_around(&piece.level, values, node);
        (0..VECTORS).map(|at| u32::from(highest[at] - lowest[at])).sum::<u32>()
    };
    let spreads = Vec::from_iter(piece.level.nodes().map(spread));
    let widest = spreads.iter().copied().fold(1, u32::max);
    piece
        .costs
        .iter()
        .zip(spreads)
        .map(|(cost, spread)| cost * (64 - 8 * spread / widest))
        .collect()
}

/// The lowest and the highest value in each vector, among `node` and its neighbours.
#[inline]
fn range_around(
    level: &Level,
    values: &[[u8; VECTORS]],
    node: Node,
) -> ([u8; VECTORS], [u8; VECTORS]) {
    let (mut lowest, mut highest) = (values[node as usize], values[node as usize]);
    for (other, _) in level.edges_in_pass(node, values) {
        let other = values[other as usize];
        lowest = std::array::from_fn(|at| lowest[at].min(other[at]));
        highest = std::array::from_fn(|at| highest[at].max(other[at]));
    }
    (lowest, highest)
}

/// Each node's threshold in each vector, after the averaging.
fn smoothed(piece: &Piece, budget: Budget, random: &mut Random) -> Option<Vec<[u8; VECTORS]>> {
    let (level, inseparable) = (&piece.level, piece.protected_components());
    let draw = |_| std::array::from_fn(|_| random.random::<f32>() - 0.5);
    let mut values: Vec<Values> = level.nodes().map(draw).collect();
    for _ in 0..PASSES {
        budget.check().ok()?;
        // In place, which converges twice as fast, and does not oscillate on a bipartite graph.
        for node in level.nodes() {
            let mut sum = [0.0; VECTORS];
            for (other, _) in level.edges_in_pass(node, &values) {
                sum.iter_mut().zip(values[other as usize]).for_each(|(sum, value)| *sum += value);
            }
            let share = 1.0 / (level.edges(node).len() as f32 + REGULARISATION);
            values[node as usize] = sum.map(|sum| sum * share);
        }
        inseparable.iter().for_each(|nodes| equalise(&mut values, nodes));
        standardise(&mut values);
    }
    let threshold = |value: f32| {
        ((value / DEVIATIONS + 1.0) * (THRESHOLDS / 2) as f32).min((THRESHOLDS - 1) as f32) as u8
    };
    Some(values.into_iter().map(|values| values.map(threshold)).collect())
}

/// Gives `nodes` their mean values, so that no threshold parts them.
fn equalise(values: &mut [Values], nodes: &[Node]) {
    let total = |at: usize| nodes.iter().map(|&node| values[node as usize][at]).sum::<f32>();
    let mean: Values = std::array::from_fn(|at| total(at) / nodes.len() as f32);
    nodes.iter().for_each(|&node| values[node as usize] = mean);
}

/// Gives each vector a mean of 0 and a variance of 1.
fn standardise(values: &mut [Values]) {
    let (mut sum, mut squares) = ([0.0f64; VECTORS], [0.0f64; VECTORS]);
    for values in values.iter() {
        for (at, &value) in values.iter().enumerate() {
            sum[at] += f64::from(value);
            squares[at] += f64::from(value * value);
        }
    }
    let mean = sum.map(|sum| sum / values.len() as f64);
    let variance = |at: usize| squares[at] / values.len() as f64 - mean[at] * mean[at];
    let scale: Values = std::array::from_fn(|at| variance(at).max(1e-30).sqrt().recip() as f32);
    let mean = mean.map(|mean| mean as f32);
    for values in values {
        *values = std::array::from_fn(|at| (values[at] - mean[at]) * scale[at]);
    }
}

/// Some nodes of a boundary.
#[derive(Clone, Copy, Default)]
struct Boundary {
    count: i64,
    cost: i64,
}

/// The sides of the threshold at which the boundary of one side, taken as the separator, costs least for
/// the product of the sizes that it leaves. That side is side 0, from which a cover takes its nodes.
fn sweep(piece: &Piece, values: &[[u8; VECTORS]]) -> Option<Vec<Side>> {
    // For each vector and threshold: the nodes there, and the change in the boundary below and above.
    let mut steps = vec![[(0, [Boundary::default(); 2]); THRESHOLDS]; VECTORS];
    for node in piece.level.nodes() {
        let (own, cost) = (values[node as usize], piece.boundary_cost(node) as i64);
        let (lowest, highest) = range_around(&piece.level, values, node);
        for (at, steps) in steps.iter_mut().enumerate() {
            steps[usize::from(own[at])].0 += 1;
            for (side, sign, ends) in [(0, 1, own), (0, -1, highest), (1, 1, lowest), (1, -1, own)]
            {
                let change = &mut steps[usize::from(ends[at])].1[side];
                change.count += sign;
                change.cost += sign * cost;
            }
        }
    }
    let (total, mut least_ratio, mut best) = (values.len() as i64, f64::INFINITY, None);
    for (vector, steps) in steps.iter().enumerate() {
        let (mut below, mut boundaries) = (0, [Boundary::default(); 2]);
        for (threshold, (count, changes)) in (0..).zip(steps) {
            below += count;
            for (side, size) in [below, total - below].into_iter().enumerate() {
                let boundary = &mut boundaries[side];
                boundary.count += changes[side].count;
                boundary.cost += changes[side].cost;
                let (inner, outer) = ((size - boundary.count) as f64, (total - size) as f64);
                let ratio = boundary.cost as f64 / (inner * outer);
                if inner.min(outer) >= SMALLEST_SIDE * total as f64 && ratio < least_ratio {
                    (least_ratio, best) = (ratio, Some((vector, threshold, side == 1)));
                }
            }
        }
    }
    let (vector, threshold, is_above) = best?;
    Some(values.iter().map(|values| Side::from((values[vector] > threshold) != is_above)).collect())
}

/// Offers each node of the separator to one side. Its neighbours on the other side take its place.
fn anneal(
    piece: &Piece,
    sides: &mut [Side],
    sizes: &mut [u64; 3],
    floors: [u64; 2],
    temperature: f32,
    random: &mut Random,
) {
    for node in piece.level.nodes() {
        if sides[node as usize] != SEPARATOR {
            continue;
        }
        let (mut costs, mut counts) = ([0; 3], [0; 3]);
        for &(other, _) in piece.level.edges(node) {
            let side = usize::from(sides[other as usize]);
            costs[side] += u64::from(piece.costs[other as usize]);
            counts[side] += 1;
        }
        let loser = match costs[0].cmp(&costs[1]) {
            std::cmp::Ordering::Equal => usize::from(random.random::<bool>()),
            order => usize::from(order.is_gt()),
        };
        let tolerance = 1.0 - temperature * ln_f32(1.0 - random.random::<f32>());
        let is_cheap = costs[loser] as f32 <= piece.costs[node as usize] as f32 * tolerance;
        if is_cheap && sizes[loser] >= floors[loser] + counts[loser] {
            for &(other, _) in piece.level.edges(node) {
                if usize::from(sides[other as usize]) == loser {
                    sides[other as usize] = SEPARATOR;
                }
            }
            sides[node as usize] = 1 - loser as Side;
            sizes[loser] -= counts[loser];
            sizes[1 - loser] += 1;
        }
    }
}
