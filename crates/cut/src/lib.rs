//! Large cuts of one layer, by multilevel vertex separators.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.
//!
//! Where a layer has a geography, the cheapest way to break it is a few long walls, which no local move
//! can find or straighten. Here a component is contracted step by step to about a hundred nodes, cut in
//! two there, and the cut is refined by maximum flows as the steps are undone. Each side is cut again
//! until it fits the cap. Early walls know nothing of later ones, so [`improve`] then takes down the walls
//! between a few neighbouring parts and builds them anew, as a large neighbourhood search.
//!
//! A bisection costs about O(N + E), so all of them cost O((N + E) log(N / cap)).

mod bisect;
mod flow;
mod hierarchy;
mod level;
mod piece;
mod refine;
#[cfg(test)]
mod tests;

use plexcut_graph::{Node, Random, fork, node_set};
use plexcut_mutual::Components;
use plexcut_search::{Budget, Problem};
use rand::{RngExt, seq::SliceRandom};
use rayon::prelude::*;

use piece::Piece;

/// The work of a bisection for each node and edge end, weighted to take as long as in other engines.
const BISECTION_WORK: u64 = 20;

/// Parts are planned to fill a share of the cap from this range. Fuller parts are fewer, but leave a
/// wall less freedom.
const FILL: std::ops::Range<f64> = 0.88..0.98;

/// A piece that needs more parts than this is cut where that is cheapest, with up to this share on a side.
const MOST_PLANNED_PARTS: u64 = 6;
const MOST_FREE_SHARE: f64 = 0.62;

/// A neighbourhood holds this many times the cap.
const NEIGHBOURHOOD: std::ops::Range<f64> = 1.6..5.0;

/// Some walls.
#[derive(Clone, Debug, Default)]
pub struct Cut {
    /// Their nodes, none of them protected.
    pub removed: Vec<Node>,
    /// Whether a component above the cap is left, since it has no small cut or the budget was cut short.
    pub is_partial: bool,
    /// The work that it took.
    pub work: u64,
}

/// Walls that break the components of the first layer that pass the cap without `removed`. It reads only the
/// clock of `budget`.
pub fn separate(problem: Problem, removed: &[Node], budget: Budget, random: &mut Random) -> Cut {
    let removed = node_set(problem.graph.node_count(), removed.iter().copied());
    let pieces = Piece::oversized(problem, |node| removed[node as usize]);
    dissect_all(pieces, problem.cap, budget, random)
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
        let walls = node_set(graph.node_count(), removed.iter().copied());
        let mut components = Components::new(graph.layer(0), walls.clone());
        let most = (random.random_range(NEIGHBOURHOOD) * problem.cap as f64) as usize;
        removed.shuffle(random);
        // The second pass takes down what is left of walls that the first has only breached.
        for most in [most, most + problem.cap / 4] {
            removed.retain(|&node| !components.insert_within(node, most));
        }
        let pieces = Piece::oversized(problem, |node| components.absent()[node as usize]);
        let rebuild = |(piece, mut random): (Piece, Random)| {
            let old: Vec<Node> =
                piece.names.iter().copied().filter(|&at| walls[at as usize]).collect();
            let new = dissect(piece, problem.cap, budget, &mut random);
            let is_better = problem.total_cost(&new.removed) <= problem.total_cost(&old);
            (if is_better && !new.is_partial { new.removed } else { old }, new.work)
        };
        for (nodes, spent) in with_streams(pieces, random).map(rebuild).collect::<Vec<_>>() {
            removed.extend(nodes);
            work += spent;
        }
        work += 4 * (graph.node_count() + 2 * graph.layer(0).edge_count()) as u64;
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

fn dissect_all(pieces: Vec<Piece>, cap: usize, budget: Budget, random: &mut Random) -> Cut {
    let cuts = with_streams(pieces, random);
    cuts.map(|(piece, mut random)| dissect(piece, cap, budget, &mut random))
        .reduce(Cut::default, Cut::and)
}

fn dissect(piece: Piece, cap: usize, budget: Budget, random: &mut Random) -> Cut {
    let size = piece.level.node_count();
    let work = BISECTION_WORK * (size + piece.level.end_count()) as u64;
    let limits = limits(size as f64, cap as f64, random.random_range(FILL));
    let Some(separator) = bisect::bisect(&piece, limits, budget, random) else {
        return Cut { removed: Vec::new(), is_partial: true, work };
    };
    let wall = piece.names.iter().zip(&separator).filter_map(|(&name, &is)| is.then_some(name));
    let wall = Cut { removed: wall.collect(), is_partial: false, work };
    let parts = piece.split(&separator, cap);
    drop(piece);
    wall.and(dissect_all(parts, cap, budget, random))
}

/// The most nodes on each side of a piece of `size`. Each is below `size`, and together they reach it.
fn limits(size: f64, cap: f64, fill: f64) -> [u64; 2] {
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

impl Cut {
    fn and(mut self, other: Self) -> Self {
        self.removed.extend(other.removed);
        Self {
            is_partial: self.is_partial || other.is_partial,
            work: self.work + other.work,
            ..self
        }
    }
}
