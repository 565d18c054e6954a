//! Cooling schedules, in units of cost.

use plexcut_graph::{Node, math::powf};
use plexcut_search::Problem;

/// A temperature that falls geometrically.
#[derive(Clone, Copy, Debug)]
pub struct Cooling {
    first: f64,
    last: f64,
}

impl Cooling {
    /// Between two inverse temperatures that are given for nodes of cost 1. With other costs, it starts at
    /// the scale of the expensive nodes of `set`, a fair structural set, and ends at that of the cheap ones.
    pub fn new((first_beta, last_beta): (f64, f64), problem: Problem, set: &[Node]) -> Self {
        let quantile = |share| problem.cost_quantile(set, share);
        Self { first: quantile(0.7) / first_beta, last: quantile(0.2) / last_beta }
    }

    /// The temperature at `progress`, from 0 to 1.
    pub fn temperature(self, progress: f64) -> f64 {
        powf(self.first, 1.0 - progress) * powf(self.last, progress)
    }
}
