//! The question that is put to the engines: which edges break one mutual cluster.

use std::sync::Arc;

use plexcut_graph::Random;
use plexcut_search::{Budget, Question};

use crate::anneal::{self, Cooling};
use crate::certificate::{Mark, Rows};
use crate::piece::{Piece, sorted};
use crate::{Edge, Problem, regions};

/// The annealer and the flows add whole numbers. A cheap edge, at this quantile of the costs, weighs this much.
const CHEAP_QUANTILE: f64 = 0.1;
const CHEAP_WEIGHT: f64 = 64.0;

/// The most that an edge weighs, unless it is protected.
const MOST_WEIGHT: f64 = (1 << 24) as f64;

/// Cooling starts at the scale of the edges at this quantile of a set's weights, and ends at the cheap ones.
const EXPENSIVE_QUANTILE: f64 = 0.7;

/// The race plans the length of its runs in passes. This annealer cools so slowly that a pass stands for several
/// sweeps, which gives fewer and longer runs.
const SWEEPS_PER_PASS: f64 = 3.0;

/// The mean degree in a layer for which coolings are given.
const UNIT_DEGREE: f64 = 5.0;

/// Where an annealing has cut a protected edge, the clusters that this edge holds together are annealed again, up to
/// so many times, each with this share of its sweeps.
const MOST_REPAIRS: usize = 4;
const REPAIR_SHARE: f64 = 0.25;

/// A mutual cluster above the cap, as a problem of its own.
pub(crate) struct Cluster<'a> {
    pub(crate) problem: Problem<'a>,
    /// All of it, with no separator.
    pub(crate) whole: Arc<Remainder>,
    /// Whether it is a part of another cluster, and so must not be split for further races.
    pub(crate) is_nested: bool,
    cheap_cost: f64,
}

/// What is left to be broken once a separator has split a cluster into large parts.
///
/// The annealer's certificate cannot say that edges between such parts no longer count in the other
/// layers, so it is given the remainder alone.
pub(crate) struct Remainder {
    pub(crate) separator: Vec<Edge>,
    pub(crate) rows: Rows,
}

impl Remainder {
    /// The separator and the edges that `marks` cut, in rising order.
    fn cut(&self, marks: &[Mark]) -> Vec<Edge> {
        sorted(self.rows.cut(marks).chain(self.separator.iter().copied()))
    }
}

/// A valid set of a [`Cluster`].
#[derive(Clone)]
pub(crate) struct Set {
    /// Its edges, in rising order.
    pub(crate) removed: Vec<Edge>,
    pub(crate) cost: f64,
    /// Whether it is known that no single edge can go back.
    pub(crate) minimal: bool,
    /// Whether it is known that no set is cheaper.
    pub(crate) optimal: bool,
    /// The state of the annealer that it came from, to go on from.
    pub(crate) remainder: Arc<Remainder>,
    pub(crate) marks: Arc<[Mark]>,
}

impl PartialEq for Set {
    fn eq(&self, other: &Self) -> bool {
        self.removed == other.removed
    }
}

impl<'a> Cluster<'a> {
    pub(crate) fn new(problem: Problem<'a>, piece: Piece, is_nested: bool) -> Self {
        let removable = piece.numbers().filter(|&edge| !problem.is_protected(edge));
        let cheap_cost =
            quantile(removable.map(|edge| problem.cost(edge)), CHEAP_QUANTILE).unwrap_or(1.0);
        let rows = Rows::new(piece, |edge| weight(problem, cheap_cost, edge));
        Self {
            problem,
            whole: Arc::new(Remainder { separator: Vec::new(), rows }),
            is_nested,
            cheap_cost,
        }
    }

    pub(crate) fn piece(&self) -> &Piece {
        &self.whole.rows.piece
    }

    pub(crate) fn weight(&self, edge: Edge) -> u32 {
        weight(self.problem, self.cheap_cost, edge)
    }

    /// What is left without `separator`, which is in rising order.
    pub(crate) fn without(&self, separator: Vec<Edge>) -> Arc<Remainder> {
        let piece = self.piece().remainder(&separator, self.problem.cap);
        Arc::new(Remainder { separator, rows: Rows::new(piece, |edge| self.weight(edge)) })
    }

    /// A `unit` cooling, for edges that weigh 1 and layers of [`UNIT_DEGREE`], at the scale of the edges `removed`.
    pub(crate) fn cooling(&self, removed: &[Edge], unit: Cooling) -> Cooling {
        let weights = || removed.iter().map(|&edge| f64::from(self.weight(edge)));
        let [expensive, cheap] = [EXPENSIVE_QUANTILE, CHEAP_QUANTILE]
            .map(|share| quantile(weights(), share).unwrap_or(CHEAP_WEIGHT));
        // A node's costs differ from choice to choice by about the root of its degree.
        let Piece { node_count, layer_count, edges } = self.piece();
        let density = 2.0 * edges.len() as f64 / (node_count * layer_count) as f64 / UNIT_DEGREE;
        Cooling {
            temperatures: [
                density.sqrt() * expensive * unit.temperatures[0],
                cheap * unit.temperatures[1],
            ],
            overfill_weights: unit.overfill_weights.map(|weight| expensive * weight),
            ..unit
        }
    }

    /// Anneals `remainder` from `marks`, and gives the set and the work.
    pub(crate) fn anneal(
        &self,
        remainder: &Arc<Remainder>,
        marks: Vec<Mark>,
        cooling: Cooling,
        budget: Budget,
        random: &mut Random,
    ) -> (Set, f64) {
        if marks.is_empty() {
            return (self.set(remainder, marks), 0.0);
        }
        let cap = self.problem.cap;
        let (marks, mut work) =
            anneal::anneal(&remainder.rows, cap, marks, cooling, budget, random);
        let sweeps = REPAIR_SHARE * work / remainder.rows.piece.sweep_work();
        let mut removed = remainder.cut(&marks);
        for _ in 0..MOST_REPAIRS {
            if removed.extract_if(.., |edge| self.problem.is_protected(*edge)).count() == 0 {
                break;
            }
            let left = self.without(removed);
            let (rows, mut marks) = (&left.rows, left.rows.singletons(random));
            if !marks.is_empty() {
                let budget = budget.quiet().with_work(sweeps * rows.piece.sweep_work());
                let repaired = anneal::anneal(rows, cap, marks, cooling, budget, random);
                (marks, work) = (repaired.0, work + repaired.1);
            }
            removed = left.cut(&marks);
            work += self.piece().clustering_work();
        }
        (self.completed(removed, remainder, marks), work)
    }

    /// The set that `marks` on `remainder` stand for.
    pub(crate) fn set(&self, remainder: &Arc<Remainder>, marks: Vec<Mark>) -> Set {
        self.completed(remainder.cut(&marks), remainder, marks)
    }

    /// The set of the cut `removed`, which may hold protected edges, and came from `marks` on `remainder`.
    fn completed(
        &self,
        mut removed: Vec<Edge>,
        remainder: &Arc<Remainder>,
        marks: Vec<Mark>,
    ) -> Set {
        let problem = self.problem;
        if removed.iter().any(|&edge| problem.is_protected(edge)) {
            // Those edges stay, and the clusters that they hold together lose all their others.
            removed.retain(|&edge| !problem.is_protected(edge));
            let left = self.piece().remainder(&removed, problem.cap);
            removed.extend(left.numbers().filter(|&edge| !problem.is_protected(edge)));
            removed.sort_unstable();
        }
        let cost = problem.total_cost(&removed);
        let (remainder, marks) = (remainder.clone(), marks.into());
        Set { removed, cost, minimal: false, optimal: cost == 0.0, remainder, marks }
    }
}

impl Question for Cluster<'_> {
    type Answer = Set;

    fn cost(&self, set: &Set) -> f64 {
        set.cost
    }

    fn sweep_work(&self) -> f64 {
        SWEEPS_PER_PASS * self.piece().sweep_work()
    }

    fn resolution(&self, set: &Set) -> f64 {
        1.0 / set.removed.len() as f64
    }

    fn splice(&self, best: &Set, new: &Set) -> Option<Set> {
        let is_partition = |set: &Set| Arc::ptr_eq(&set.remainder, &self.whole);
        (self.piece().layer_count == 1 && is_partition(best) && is_partition(new)).then(|| {
            self.set(&self.whole, regions::splice(&self.whole.rows, &best.marks, &new.marks))
        })
    }

    /// A cluster above the cap must lose an edge.
    fn is_optimal(&self, set: &Set) -> bool {
        set.optimal || self.problem.costs.is_none() && set.removed.len() == 1
    }
}

fn weight(problem: Problem, cheap_cost: f64, edge: Edge) -> u32 {
    match problem.is_protected(edge) {
        true => u32::MAX,
        false => (problem.cost(edge) / cheap_cost * CHEAP_WEIGHT).ceil().min(MOST_WEIGHT) as u32,
    }
}

/// The value that `share` of the positive `values` stay below.
fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values = Vec::from_iter(values.filter(|&value| value > 0.0));
    let place = (share * values.len() as f64) as usize;
    (place < values.len()).then(|| *values.select_nth_unstable_by(place, f64::total_cmp).1)
}
