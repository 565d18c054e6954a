//! Putting removed edges back.
//!
//! Asked one edge at a time, "what cluster would it form?" costs a pass over the network. Here all the
//! candidates go back at once and are taken out again by halves, as `plexcut_mutual::offer_back` does for
//! nodes. Each half is asked only of the clusters that its parent left, which are often far smaller.

use plexcut_graph::Graph;
use plexcut_mutual::UnionFind;
use plexcut_search::Budget;

use crate::piece::{Piece, sorted};
use crate::{Edge, Problem};

/// What is left of a set.
#[derive(Clone, Debug, PartialEq)]
pub struct Reinsertion {
    /// The edges that stay out, in rising order.
    pub removed: Vec<Edge>,
    /// Whether all were tried, so that no single one can go back.
    pub minimal: bool,
    /// The work that it took.
    pub work: f64,
}

/// Puts back each of `candidates` in turn if that leaves no cluster above the cap, within the work of
/// `budget`. They must be a valid set. Costs O(E) on one layer, and O(E) a candidate at worst on several.
pub fn reinsert(problem: Problem, candidates: &[Edge], budget: Budget) -> Reinsertion {
    within(&Piece::whole(problem.graph), problem.cap, candidates, budget)
}

/// As [`reinsert`], for a `piece` that holds all of the `candidates`.
pub(crate) fn within(
    piece: &Piece,
    cap: usize,
    candidates: &[Edge],
    budget: Budget,
) -> Reinsertion {
    let mut result = Reinsertion { removed: Vec::new(), minimal: true, work: 0.0 };
    if piece.layer_count == 1 {
        result.removed = in_one_layer(piece, cap, candidates);
        result.work = piece.edges.len() as f64;
    } else {
        offer(piece, &[], cap, candidates, budget, &mut result);
    }
    result.removed.sort_unstable();
    result
}

fn in_one_layer(piece: &Piece, cap: usize, candidates: &[Edge]) -> Vec<Edge> {
    let (mut parts, removed) =
        (UnionFind::new(piece.node_count), sorted(candidates.iter().copied()));
    for (_, link) in piece.edges.iter().filter(|(edge, _)| removed.binary_search(edge).is_err()) {
        parts.union(link.ends[0], link.ends[1]);
    }
    let stays_out = |edge: &Edge| {
        let [u, v] = piece.edges[piece.edges.partition_point(|(other, _)| other < edge)].1.ends;
        let fits = parts.find(u) == parts.find(v) || parts.size(u) + parts.size(v) <= cap;
        if fits {
            parts.union(u, v);
        }
        !fits
    };
    candidates.iter().copied().filter(stays_out).collect()
}

/// Decides `candidates`, given that they are in `piece` and the `absent` edges are not.
fn offer(
    piece: &Piece,
    absent: &[Edge],
    cap: usize,
    candidates: &[Edge],
    budget: Budget,
    result: &mut Reinsertion,
) {
    if budget.is_spent(result.work as u64) {
        result.minimal &= candidates.is_empty();
        return result.removed.extend(candidates);
    }
    result.work += piece.clustering_work();
    for cluster in piece.oversized(&sorted(absent.iter().copied()), cap) {
        let inside = Vec::from_iter(candidates.iter().copied().filter(|&edge| cluster.holds(edge)));
        if inside.len() <= 1 {
            result.removed.extend(inside);
            continue;
        }
        let ((earlier, later), before) = (inside.split_at(inside.len() / 2), result.removed.len());
        offer(&cluster, later, cap, earlier, budget, result);
        let needed = result.removed[before..].to_vec();
        offer(&cluster, &needed, cap, later, budget, result);
    }
}

/// For each of the distinct edges `removed`, the size of the largest mutual cluster if it alone stayed.
/// `largest` is that size without them all. The list ends early once the work of `budget` is spent.
pub fn if_spared(graph: &Graph, removed: &[Edge], largest: usize, budget: Budget) -> Vec<usize> {
    let mut sparing = Sparing { largest, budget, work: 0.0, sizes: Vec::new() };
    sparing.ask(&Piece::whole(graph), &[], removed);
    sparing.sizes
}

struct Sparing<'a> {
    largest: usize,
    budget: Budget<'a>,
    work: f64,
    sizes: Vec<usize>,
}

impl Sparing<'_> {
    fn ask(&mut self, piece: &Piece, absent: &[Edge], candidates: &[Edge]) {
        if candidates.is_empty() || self.budget.is_spent(self.work as u64) {
            return;
        }
        self.work += piece.clustering_work();
        let absent = sorted(absent.iter().copied());
        if let [_] = candidates {
            let sizes = piece.oversized(&absent, self.largest).into_iter().map(|at| at.node_count);
            return self.sizes.push(sizes.max().unwrap_or(self.largest));
        }
        let left = piece.remainder(&absent, self.largest);
        let (earlier, later) = candidates.split_at(candidates.len() / 2);
        self.ask(&left, later, earlier);
        self.ask(&left, earlier, later);
    }
}
