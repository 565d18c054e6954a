//! Putting removed edges back.
//!
//! Asked one edge at a time, "what cluster would it form?" costs a pass over the network. Here all the
//! candidates go back at once and are taken out again by halves, as `plexcut_mutual::offer_back` does for
//! nodes. So neighbouring questions share their cascades.

use plexcut_graph::Graph;
use plexcut_mutual::UnionFind;
use plexcut_search::Budget;

use crate::piece::{Piece, sorted};
use crate::{Edge, Problem, Shrinking};

/// The work of one candidate, for each edge of the network, as measured on random and real duplexes.
const CASCADE_SHARE: f64 = 2.0;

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
        let mut offer =
            Offer { left: Shrinking::of(piece, cap), budget, needed: Vec::new(), minimal: true };
        offer.decide(&piece.places(candidates));
        let Offer { left, needed, minimal, .. } = offer;
        result = Reinsertion { removed: piece.numbered(&needed), minimal, work: left.work() };
    }
    result.removed.sort_unstable();
    result
}

/// About the work of [`within`] for so many `candidates`. On several layers each sets off a cascade.
pub(crate) fn likely_work(piece: &Piece, candidates: usize) -> f64 {
    let cascades = if piece.layer_count == 1 { 0.0 } else { CASCADE_SHARE * candidates as f64 };
    (1.0 + cascades) * piece.edges.len() as f64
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

/// A reinsertion on several layers.
struct Offer<'a> {
    left: Shrinking,
    budget: Budget<'a>,
    needed: Vec<Edge>,
    minimal: bool,
}

impl Offer<'_> {
    /// Decides `candidates`, which are in the network, given that the others are decided or out of it.
    fn decide(&mut self, candidates: &[Edge]) {
        let mut inside = candidates.to_vec();
        inside.retain(|&edge| self.left.cluster_of(edge).is_some());
        if inside.len() <= 1 || self.budget.is_spent(self.left.work() as u64) {
            self.minimal &= inside.len() <= 1;
            return self.needed.extend(inside);
        }
        let ((earlier, later), before) = (inside.split_at(inside.len() / 2), self.needed.len());
        self.decide_without(later, earlier);
        self.decide_without(&Vec::from(&self.needed[before..]), later);
    }

    fn decide_without(&mut self, absent: &[Edge], candidates: &[Edge]) {
        let checkpoint = self.left.checkpoint();
        if !self.budget.is_spent(self.left.work() as u64) {
            absent.iter().for_each(|&edge| self.left.remove(edge));
        }
        self.decide(candidates);
        self.left.rollback(checkpoint);
    }
}

/// For each of the distinct edges `removed`, the size of the largest mutual cluster if it alone stayed.
/// `largest` is that size without them all. The list ends early once the work of `budget` is spent.
pub fn if_spared(graph: &Graph, removed: &[Edge], largest: usize, budget: Budget) -> Vec<usize> {
    let mut sizes = Vec::new();
    spare(&mut Shrinking::new(graph, largest), removed, budget, &mut |size| {
        sizes.push(size.unwrap_or(largest))
    });
    sizes
}

fn spare(
    left: &mut Shrinking,
    edges: &[Edge],
    budget: Budget,
    tell: &mut impl FnMut(Option<usize>),
) {
    if let [_] = edges {
        return tell(left.largest());
    }
    let (earlier, later) = edges.split_at(edges.len() / 2);
    for (asked, absent) in [(earlier, later), (later, earlier)] {
        if !asked.is_empty() && !budget.is_spent(left.work() as u64) {
            let checkpoint = left.checkpoint();
            absent.iter().for_each(|&edge| left.remove(edge));
            spare(left, asked, budget, tell);
            left.rollback(checkpoint);
        }
    }
}
