//! The linear relaxation: minimise Σ cᵤ xᵤ over 0 ≤ xᵤ ≤ 1, subject to the cuts. The variable xᵤ is the
//! *share* of the open node u that is removed.
//!
//! Any dual variables that are not negative give a true bound, by weak duality, so they need not be
//! optimal and no error of the solver can make a proof wrong. They are found by the proximal method of
//! multipliers, with coordinate ascent for each step. A pass is linear in the terms, needs no
//! factorisation, and is warm-started after a cut is added or a node fixed.

use plexcut_graph::{Node, Random, math::square};
use plexcut_search::Problem;
use rand::seq::SliceRandom;

use crate::decisions::{Decisions, Status};
use crate::work::Work;

/// The proximal steps of one solve, and the passes over the cuts in each.
const STEPS: usize = 32;
const PASSES: usize = 2;

/// How far one proximal step moves the share of a node whose reduced cost is minus its cost.
const PROXIMAL_STEP: f64 = 0.2;

/// Over-relaxation. Coordinate ascent converges below 2, and the clamping of shares favours a high factor.
const RELAXATION_FACTOR: f64 = 1.5;

/// A cut is dropped after more solves than this with a dual of zero.
const MOST_IDLE_SOLVES: u32 = 3;

/// The weights of the removed nodes among `terms` must add up to `need`.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    pub(crate) terms: Vec<(Node, u32)>,
    pub(crate) need: u32,
}

#[derive(Clone)]
struct Row {
    cut: Cut,
    dual: f64,
    /// The change in the dual for each unit by which the cut is violated.
    step: f64,
    /// The solves in a row that ended with a dual of zero.
    idle: u32,
}

#[derive(Clone, Copy)]
struct Column {
    /// The share before it is clamped to 0..=1: its centre, less `step_size` times the reduced cost.
    level: f64,
    /// How far the share moves for each unit of reduced cost. It is inverse to the cost, so that cheap and
    /// expensive nodes settle equally fast.
    step_size: f64,
}

#[derive(Clone)]
pub(crate) struct Relaxation {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The shares at the start of the proximal step.
    centres: Vec<f64>,
    /// Each node's cost less the weighted duals of its cuts, as of the last bound.
    reduced_costs: Vec<f64>,
}

impl Column {
    #[inline(always)]
    fn share(self) -> f64 {
        self.level.clamp(0.0, 1.0)
    }
}

impl Row {
    fn set_step(&mut self, columns: &[Column]) {
        let curvature = |&(node, weight): &(Node, u32)| {
            square(f64::from(weight)) * columns[node as usize].step_size
        };
        self.step = RELAXATION_FACTOR / self.cut.terms.iter().map(curvature).sum::<f64>();
    }

    #[inline]
    fn ascend(&mut self, columns: &mut [Column]) {
        let met =
            |&(node, weight): &(Node, u32)| f64::from(weight) * columns[node as usize].share();
        let violation = f64::from(self.cut.need) - self.cut.terms.iter().map(met).sum::<f64>();
        let change = (violation * self.step).max(-self.dual);
        if change != 0.0 {
            self.dual += change;
            for &(node, weight) in &self.cut.terms {
                let column = &mut columns[node as usize];
                column.level += change * f64::from(weight) * column.step_size;
            }
        }
    }
}

impl Relaxation {
    /// The relaxation with no cut. Some set costs `upper`.
    pub(crate) fn new(problem: Problem, upper: f64) -> Self {
        let reduced_costs: Vec<_> = problem.graph.nodes().map(|node| problem.cost(node)).collect();
        let column = |&cost: &f64| {
            let step_size = PROXIMAL_STEP / cost.max(1e-9 * upper);
            Column { level: -step_size * cost, step_size }
        };
        let columns = reduced_costs.iter().map(column).collect();
        Self { rows: Vec::new(), columns, centres: vec![0.0; reduced_costs.len()], reduced_costs }
    }

    /// The share of the open `node` that is removed.
    #[inline]
    pub(crate) fn share(&self, node: Node) -> f64 {
        self.columns[node as usize].share()
    }

    /// Removing the open `node` adds this to the last bound, or if it is negative, keeping the node
    /// adds its opposite.
    pub(crate) fn reduced_cost(&self, node: Node) -> f64 {
        self.reduced_costs[node as usize]
    }

    /// Adds a cut that can be met, and moves the shares towards it so that the next cut differs.
    pub(crate) fn add(&mut self, cut: Cut) {
        let mut row = Row { cut, dual: 0.0, step: 0.0, idle: 0 };
        row.set_step(&self.columns);
        row.ascend(&mut self.columns);
        self.rows.push(row);
    }

    /// Takes the decided nodes out of the cuts, and tells whether all can still be met.
    pub(crate) fn restrict(&mut self, decisions: &Decisions, work: &Work) -> bool {
        let mut feasible = true;
        self.rows.retain_mut(|row| {
            let Cut { terms, need } = &mut row.cut;
            work.add(2 * terms.len());
            terms.retain(|&(node, weight)| {
                if decisions.status(node) == Status::Removed {
                    *need = need.saturating_sub(weight);
                }
                decisions.is_open(node)
            });
            terms.iter_mut().for_each(|(_, weight)| *weight = (*weight).min(*need));
            feasible &= row.cut.can_be_met();
            row.set_step(&self.columns);
            row.cut.need > 0
        });
        // Lower weights change the reduced costs, so the levels must be taken again.
        self.bound(decisions, work);
        feasible
    }

    /// Improves the duals, and gives their bound. It ends early once that is `enough`.
    pub(crate) fn solve(
        &mut self,
        decisions: &Decisions,
        enough: f64,
        random: &mut Random,
        work: &Work,
    ) -> f64 {
        let term_count: usize = self.rows.iter().map(|row| row.cut.terms.len()).sum();
        for step in 1..=STEPS {
            self.rows.shuffle(random);
            for (column, centre) in self.columns.iter_mut().zip(&mut self.centres) {
                let share = column.share();
                column.level += share - std::mem::replace(centre, share);
            }
            for _ in 0..PASSES {
                self.rows.iter_mut().for_each(|row| row.ascend(&mut self.columns));
            }
            work.add(PASSES * (term_count + 4 * self.rows.len()) / 2 + self.columns.len() / 2);
            if step % 4 == 0 && (self.bound(decisions, work) >= enough || work.is_spent()) {
                break;
            }
        }
        self.rows.retain_mut(|row| {
            row.idle = if row.dual > 0.0 { 0 } else { row.idle + 1 };
            row.idle <= MOST_IDLE_SOLVES
        });
        self.bound(decisions, work)
    }

    /// The bound that the duals prove, from the cuts and costs alone. It also renews the reduced costs
    /// and the levels.
    fn bound(&mut self, decisions: &Decisions, work: &Work) -> f64 {
        let problem = decisions.problem;
        let mut dual_value = 0.0;
        self.reduced_costs.fill(0.0);
        for Row { cut, dual, .. } in self.rows.iter().filter(|row| row.dual > 0.0) {
            dual_value += dual * f64::from(cut.need);
            for &(node, weight) in &cut.terms {
                self.reduced_costs[node as usize] -= dual * f64::from(weight);
            }
            work.add(cut.terms.len() / 2);
        }
        let mut bound_penalty = 0.0;
        for (node, reduced_cost) in self.reduced_costs.iter_mut().enumerate() {
            *reduced_cost += problem.cost(node as Node);
            bound_penalty -= reduced_cost.min(0.0);
            let column = &mut self.columns[node];
            column.level = self.centres[node] - column.step_size * *reduced_cost;
        }
        work.add(self.reduced_costs.len());
        // Far more than the sums above can have gained by rounding.
        let rounding = 1e-9 * (dual_value + bound_penalty);
        decisions.cost() + dual_value - bound_penalty - rounding
    }
}

impl Cut {
    /// Whether removing every node of the cut meets it.
    pub(crate) fn can_be_met(&self) -> bool {
        self.terms.iter().map(|term| u64::from(term.1)).sum::<u64>() >= u64::from(self.need)
    }
}
