//! The linear relaxation: remove a share of each open node, at least cost, so that every cut holds.
//!
//! Any prices on the cuts give a true bound, by weak duality, so they need not be optimal and no
//! error of the solver can make a proof wrong. They are found by the proximal method of multipliers,
//! with coordinate ascent for each step. A pass is linear in the terms, needs no factorisation, and
//! goes on from where it was after a cut is added or a node decided, whatever the size of the graph.

use plexcut_graph::{Node, Problem, Random};
use rand::seq::SliceRandom;

use crate::decisions::{Decisions, Status};
use crate::work::Work;

/// The proximal steps of one solve, and the passes over the cuts in each.
const STEPS: usize = 32;
const PASSES: usize = 2;

/// How far one proximal step moves the share of a node that earns twice its cost.
const STRIDE: f64 = 0.2;

/// Coordinate ascent converges for any factor below 2, and the clamping of shares favours a high one.
const OVERSHOOT: f64 = 1.5;

/// A cut is dropped after more solves than this with no price.
const PATIENCE: u32 = 3;

/// The weights of the removed nodes among `terms` must add up to `need`.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    pub(crate) terms: Vec<(Node, u32)>,
    pub(crate) need: u32,
}

#[derive(Clone)]
struct Row {
    cut: Cut,
    price: f64,
    /// The change in price for each unit of the need that is not met.
    step: f64,
    /// The solves in a row that ended with no price on it.
    idle: u32,
}

#[derive(Clone, Copy)]
struct Column {
    /// The share removed, before it is clamped to 0..=1: its centre, less `mobility` times the margin.
    level: f64,
    /// How far the share moves for each unit of price. It is inverse to the cost, so that cheap and
    /// dear nodes settle equally fast.
    mobility: f64,
}

#[derive(Clone)]
pub(crate) struct Relaxation {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The shares at the start of the proximal step.
    centres: Vec<f64>,
    /// What each node costs beyond the prices that it would earn, as of the last bound.
    margins: Vec<f64>,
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
            f64::from(weight).powi(2) * columns[node as usize].mobility
        };
        self.step = OVERSHOOT / self.cut.terms.iter().map(curvature).sum::<f64>();
    }

    #[inline]
    fn ascend(&mut self, columns: &mut [Column]) {
        let met =
            |&(node, weight): &(Node, u32)| f64::from(weight) * columns[node as usize].share();
        let unmet = f64::from(self.cut.need) - self.cut.terms.iter().map(met).sum::<f64>();
        let change = (unmet * self.step).max(-self.price);
        if change != 0.0 {
            self.price += change;
            for &(node, weight) in &self.cut.terms {
                let column = &mut columns[node as usize];
                column.level += change * f64::from(weight) * column.mobility;
            }
        }
    }
}

impl Relaxation {
    /// The relaxation with no cut. Some set costs `upper`.
    pub(crate) fn new(problem: Problem, upper: f64) -> Self {
        let margins: Vec<_> = problem.graph.nodes().map(|node| problem.cost(node)).collect();
        let column = |&cost: &f64| {
            let mobility = STRIDE / cost.max(1e-9 * upper);
            Column { level: -mobility * cost, mobility }
        };
        let columns = margins.iter().map(column).collect();
        Self { rows: Vec::new(), columns, centres: vec![0.0; margins.len()], margins }
    }

    /// The share of the open `node` that is removed.
    #[inline]
    pub(crate) fn share(&self, node: Node) -> f64 {
        self.columns[node as usize].share()
    }

    /// Removing the open `node` adds this to the last bound, or if it is negative, keeping the node
    /// adds its opposite.
    pub(crate) fn margin(&self, node: Node) -> f64 {
        self.margins[node as usize]
    }

    /// Adds a cut that can be met, and moves the shares towards it so that the next cut differs.
    pub(crate) fn add(&mut self, cut: Cut) {
        let mut row = Row { cut, price: 0.0, step: 0.0, idle: 0 };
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
        // Lower weights change what the nodes earn, so the levels must be taken again.
        self.bound(decisions, work);
        feasible
    }

    /// Improves the prices, and gives their bound. It ends early once that is `enough`.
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
            row.idle = if row.price > 0.0 { 0 } else { row.idle + 1 };
            row.idle <= PATIENCE
        });
        self.bound(decisions, work)
    }

    /// The bound that the prices prove, from the cuts and costs alone. It also renews the margins and
    /// the levels.
    fn bound(&mut self, decisions: &Decisions, work: &Work) -> f64 {
        let problem = decisions.problem;
        let mut earned = 0.0;
        self.margins.fill(0.0);
        for Row { cut, price, .. } in self.rows.iter().filter(|row| row.price > 0.0) {
            earned += price * f64::from(cut.need);
            for &(node, weight) in &cut.terms {
                self.margins[node as usize] -= price * f64::from(weight);
            }
            work.add(cut.terms.len() / 2);
        }
        let mut overpaid = 0.0;
        for (node, margin) in self.margins.iter_mut().enumerate() {
            *margin += problem.cost(node as Node);
            overpaid -= margin.min(0.0);
            let column = &mut self.columns[node];
            column.level = self.centres[node] - column.mobility * *margin;
        }
        work.add(self.margins.len());
        // Far more than the sums above can have gained by rounding.
        let rounding = 1e-9 * (earned + overpaid);
        decisions.cost() + earned - overpaid - rounding
    }
}

impl Cut {
    /// Whether removing every node of the cut meets it.
    pub(crate) fn can_be_met(&self) -> bool {
        self.terms.iter().map(|term| u64::from(term.1)).sum::<u64>() >= u64::from(self.need)
    }
}
