//! An order of edges with a small area under its curve.
//!
//! The sets of [`dismantle`](crate::dismantle) at a few caps are each [arranged](crate::arrange) and completed, and
//! judged by their exact area. The best order is kept until its largest cluster has halved, and what is then left
//! is searched in the same way.

use std::borrow::Cow;

use plexcut_graph::Random;
use plexcut_search::Budget;

use crate::arrange::{Steps, by_sparsity};
use crate::piece::{Piece, sorted};
use crate::{Edge, Problem, Shrinking, races};

/// An order gets this many times the work of a set.
const WORK_OF_SETS: f64 = 1.5;

/// The caps that are tried beside √n, as shares of the n nodes of the largest cluster, the most useful first.
const CAP_SHARES: [f64; 3] = [0.55, 0.15, 0.8];

/// Another cap, or another halving, is tried only if its set gets this many sweeps.
const LEAST_SWEEPS: f64 = 20.0;

/// The share of an order's work that goes to its first set. The next one gets the same share of the rest.
const FIRST_SET_SHARE: f64 = 0.8;

/// A halving gets its share of the area that is left as its share of the work, within these bounds.
const HALVING_SHARES: (f64, f64) = (0.4, 0.9);

/// An order of unprotected edges that ends once no cluster is above the cap. If the user stops the search, the best
/// order so far is the answer. Costs about as much as two sets.
pub fn rank(problem: Problem, budget: Budget, random: &mut Random) -> Vec<Edge> {
    let whole = Stage::new(problem, Piece::whole(problem.graph).remainder(&[], problem.cap));
    let quick = budget.quiet().with_work(0.0).with_work_ceiling(1.0);
    let mut best = whole.judged(&whole.sets_from(whole.largest.isqrt(), quick, random));
    let work_of = |effort| WORK_OF_SETS * races::work(whole.piece.size(), effort);
    budget.in_rounds(work_of, |budget| {
        let next = whole.judged(&improved(&whole, &best, budget.with_work_ceiling(1.0), random));
        if next.area() <= best.area() {
            best = next;
        }
        best.edges.is_empty()
    });
    budget.report(1.0);
    best.edges
}

/// `order`, after a search at each halving that `budget` pays for.
fn improved(whole: &Stage, order: &Order, mut budget: Budget, random: &mut Random) -> Vec<Edge> {
    let (mut stage, mut best, mut done) = (whole.clone(), order.clone(), Vec::new());
    while !best.edges.is_empty() && !budget.is_cut_short() {
        // A NaN, where every edge is free, takes the lower bound.
        let share = best.areas[best.halving(stage.largest) - 1] / best.area();
        let part = budget.take(share.max(HALVING_SHARES.0).min(HALVING_SHARES.1));
        let count = (part.work() / (LEAST_SWEEPS * stage.piece.sweep_work())) as usize;
        if count == 0 && !done.is_empty() {
            break;
        }
        let shares = CAP_SHARES.map(|share| (share * stage.largest as f64) as usize);
        let caps =
            Vec::from_iter([stage.largest.isqrt()].into_iter().chain(shares).take(count.max(1)));
        let each = part.with_work(part.work() / caps.len() as f64);
        let found = each.with_streams(caps.len(), random, |at, budget, random| {
            stage.judged(&stage.sets_from(caps[at], budget, random))
        });
        best = found
            .into_iter()
            .fold(best, |best, next| if next.area() < best.area() { next } else { best });

        let (kept, rest) = best.edges.split_at(best.halving(stage.largest));
        done.extend(kept);
        let left = stage.piece.remainder(&sorted(kept.iter().copied()), stage.problem.cap);
        stage = Stage::new(stage.problem, left);
        best = stage.judged(rest);
    }
    done.into_iter().chain(best.edges).collect()
}

/// What is left after the start of an order.
#[derive(Clone)]
struct Stage<'a> {
    problem: Problem<'a>,
    piece: Piece,
    /// The size of its largest cluster.
    largest: usize,
}

#[derive(Clone)]
struct Order {
    edges: Vec<Edge>,
    /// After each removal, the size of the largest cluster and the area so far.
    sizes: Vec<usize>,
    areas: Vec<f64>,
}

impl Order {
    fn area(&self) -> f64 {
        self.areas.last().copied().unwrap_or(0.0)
    }

    /// The removals that bring the cluster from `largest` nodes down to half of that, or all.
    fn halving(&self, largest: usize) -> usize {
        (self.sizes.partition_point(|&size| size > largest / 2) + 1).min(self.edges.len())
    }
}

impl<'a> Stage<'a> {
    fn new(problem: Problem<'a>, piece: Piece) -> Self {
        let largest = Shrinking::of(&piece, problem.cap).largest().unwrap_or(0);
        Self { problem, piece, largest }
    }

    /// A whole order: the arranged sets for `cap`, for the root of that, and so on down to the problem's own cap.
    fn sets_from(&self, mut cap: usize, mut budget: Budget, random: &mut Random) -> Vec<Edge> {
        let (mut piece, mut order) = (Cow::Borrowed(&self.piece), Vec::new());
        while piece.node_count > 0 {
            let (problem, part) = (
                Problem { cap: cap.max(self.problem.cap), ..self.problem },
                budget.take(FIRST_SET_SHARE),
            );
            let set = races::search(problem, &*piece, part, random, |_, _| part.work()).removed;
            let (left, cost) = (Shrinking::of(&piece, problem.cap), |place| {
                problem.cost(piece.edges[place as usize].0)
            });
            // An order needs arranging more than it needs its last sweeps.
            let arranged = by_sparsity(left, &piece.places(&set), cost, budget.without_deadline());
            let arranged = piece.numbered(&arranged);
            piece =
                Cow::Owned(piece.remainder(&sorted(arranged.iter().copied()), self.problem.cap));
            order.extend(arranged);
            cap = cap.isqrt();
        }
        order
    }

    /// The whole order `edges`, without those that do nothing, and with its curve.
    fn judged(&self, edges: &[Edge]) -> Order {
        let (mut left, mut steps) =
            (Shrinking::of(&self.piece, self.problem.cap), Steps::default());
        let mut again = left.clone();
        steps.take(&mut left, &self.piece.places(edges));
        let (places, mut area) = (steps.largest_first(), 0.0);
        let edges = self.piece.numbered(&places);
        let step = |(&place, &edge): (&Edge, &Edge)| {
            again.remove(place);
            let size = again.largest().unwrap_or(self.problem.cap);
            area += self.problem.cost(edge) * size as f64;
            (size, area)
        };
        let (sizes, areas) = places.iter().zip(&edges).map(step).unzip();
        Order { edges, sizes, areas }
    }
}
