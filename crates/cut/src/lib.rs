//! Vertex separators of one layer.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! Where a layer has a geography, the cheapest way to break it is a few long cuts, which no local move
//! can find or straighten. [`separate`] contracts a component step by step to about a hundred nodes, cuts
//! it in two there, and refines the cut by maximum flows as the steps are undone. Each side is cut again
//! until it fits the cap. Early cuts know nothing of later ones, so [`improve`] then takes out the
//! separators between a few neighbouring parts and makes them anew, as a large neighbourhood search.
//! Where a layer has communities, [`sparse_cut`] finds the boundary between them.
//!
//! A bisection costs about O(N + E), so all of them cost O((N + E) log(N / cap)).

mod bisect;
pub mod flow;
mod hierarchy;
mod level;
mod piece;
mod refine;
mod spectral;
#[cfg(test)]
mod tests;

use plexcut_graph::{Node, Random, fork, node_set};
use plexcut_mutual::Components;
use plexcut_search::{Budget, Problem};
use rand::{RngExt, seq::SliceRandom};
use rayon::prelude::*;

pub use bisect::edges::partition;
use piece::Piece;

/// The work of a bisection for each node and edge end, weighted to take as long as in other engines.
pub const BISECTION_WORK: u64 = 12;

/// The same for a spectral bisection.
pub const SPECTRAL_WORK: u64 = 16;

/// The further work of a bisection of any size, for its seeds and its flows.
pub const SETUP_WORK: u64 = 5000;

/// Parts are planned to fill a share of the cap from this range. Fuller parts are fewer, but leave a
/// separator less freedom. A draw above 1 stands for full parts, so the fewest that fit are often tried.
const FILL: std::ops::Range<f64> = 0.88..1.08;

/// A piece that needs more parts than this is cut where that is cheapest, with up to this share on a side.
const MOST_PLANNED_PARTS: u64 = 6;
const MOST_FREE_SHARE: f64 = 0.62;

/// A neighbourhood holds this many times the cap.
const NEIGHBOURHOOD: std::ops::Range<f64> = 1.6..5.0;

/// Some vertex separators.
#[derive(Clone, Debug, Default)]
pub struct Cut {
    /// Their nodes, none of them protected.
    pub removed: Vec<Node>,
    /// Whether a component above the cap is left.
    pub is_partial: bool,
    /// The work that it took.
    pub work: u64,
}

/// Separators that break the components of the first layer that pass the cap without `removed`. It gives
/// up once they cost more than `most_cost`, and reads only the clock of `budget`.
pub fn separate(
    problem: Problem,
    removed: &[Node],
    most_cost: f64,
    budget: Budget,
    random: &mut Random,
) -> Cut {
    let removed = node_set(problem.graph.node_count(), removed.iter().copied());
    let pieces = Piece::oversized(problem, |node| removed[node as usize]);
    dissect(problem, pieces, most_cost, budget, random)
}

/// A separator of the first layer, which must be connected, with its cost for each node on its smaller side.
/// One that costs less than `promising_cost` gets more work.
pub fn sparse_cut(
    problem: Problem,
    promising_cost: f64,
    budget: Budget,
    random: &mut Random,
) -> Option<(Vec<Node>, f64)> {
    let piece = Piece::oversized(problem, |_| false).pop()?;
    let is_promising = |sides: &[refine::Side]| {
        let separator = Vec::from_iter(sides.iter().map(|&side| side == refine::SEPARATOR));
        problem.total_cost(&piece.named(&separator)) < promising_cost
    };
    let (separator, smaller_side) = spectral::bisect(&piece, is_promising, budget, random)?;
    let separator = piece.named(&separator);
    let ratio = problem.total_cost(&separator) / smaller_side as f64;
    Some((separator, ratio))
}

/// A set that costs no more than `removed`, which must leave no component of the first layer above the cap.
pub fn improve(
    problem: Problem,
    removed: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Vec<Node> {
    let graph = problem.graph;
    let (mut removed, mut work) = (removed.to_vec(), 0);
    while budget.used(work) < 1.0 && !removed.is_empty() {
        let before = node_set(graph.node_count(), removed.iter().copied());
        let mut components = Components::new(graph.layer(0), before.clone());
        let most = (random.random_range(NEIGHBOURHOOD) * problem.cap as f64) as usize;
        removed.shuffle(random);
        // The second pass takes out what is left of separators that the first has only breached.
        for most in [most, most + problem.cap / 4] {
            removed.retain(|&node| !components.insert_within(node, most));
        }
        let pieces = Piece::oversized(problem, |node| components.absent()[node as usize]);
        let rebuild = |(piece, mut random): (Piece, Random)| {
            let old: Vec<Node> =
                piece.names.iter().copied().filter(|&at| before[at as usize]).collect();
            let old_cost = problem.total_cost(&old);
            let new = dissect(problem, vec![piece], old_cost, budget, &mut random);
            let is_better = problem.total_cost(&new.removed) <= old_cost;
            (if is_better && !new.is_partial { new.removed } else { old }, new.work)
        };
        for (nodes, spent) in with_streams(pieces, random).map(rebuild).collect::<Vec<_>>() {
            removed.extend(nodes);
            work += spent;
        }
        work += 3 * (graph.node_count() + 2 * graph.layer(0).edge_count()) as u64;
    }
    removed
}

/// Each piece has a stream of its own, so that the result does not depend on the threads.
fn with_streams(
    pieces: Vec<Piece>,
    random: &mut Random,
) -> impl IndexedParallelIterator<Item = (Piece, Random)> + use<> {
    Vec::from_iter(pieces.into_iter().map(|piece| (piece, fork(random)))).into_par_iter()
}

/// Bisects all the pieces, then all their parts, and so on.
fn dissect(
    problem: Problem,
    mut pieces: Vec<Piece>,
    most_cost: f64,
    budget: Budget,
    random: &mut Random,
) -> Cut {
    let mut cut = Cut::default();
    while !pieces.is_empty() && problem.total_cost(&cut.removed) <= most_cost {
        cut.work += pieces.iter().map(|at| SETUP_WORK + BISECTION_WORK * at.size()).sum::<u64>();
        let bisect = |(piece, mut random): (Piece, Random)| {
            let size = piece.level.node_count() as f64;
            let limits = limits(size, problem.cap as f64, &mut random);
            let separator = bisect::bisect(&piece, limits, budget, &mut random)?;
            Some((piece.named(&separator), piece.split(&separator, problem.cap)))
        };
        let bisected: Vec<_> =
            with_streams(std::mem::take(&mut pieces), random).map(bisect).collect();
        cut.is_partial |= bisected.iter().any(Option::is_none);
        for (separator, parts) in bisected.into_iter().flatten() {
            cut.removed.extend(separator);
            pieces.extend(parts);
        }
    }
    cut.is_partial |= !pieces.is_empty();
    cut
}

/// The most nodes on each side of a piece of `size`. Each is below `size`, and together they reach it.
fn limits(size: f64, cap: f64, random: &mut Random) -> [u64; 2] {
    let fill = random.random_range(FILL).min(1.0);
    let parts = (size / (fill * cap)).ceil() as u64;
    // A side that will be cut again gets half of the slack now.
    let fill = (size / (parts as f64 * cap)).sqrt();
    [parts / 2, parts.div_ceil(2)].map(|side_parts| {
        let limit = match side_parts {
            _ if parts > MOST_PLANNED_PARTS => MOST_FREE_SHARE * size,
            1 => cap,
            _ => side_parts as f64 * cap * fill,
        };
        limit.ceil().min(size - 1.0) as u64
    })
}
