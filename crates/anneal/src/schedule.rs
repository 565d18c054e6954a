//! The cooling schedule, and the Metropolis rule along it.

use plexcut_graph::math;

/// What one removed node adds to the energy. One node of the largest cluster adds 1.
pub const REMOVAL_ENERGY: f64 = 0.6;

const FIRST_BETA: f64 = 0.5;
const LAST_BETA: f64 = 20.0;

/// The inverse temperature beta rises from 0.5 to 20 by a fixed step, with one proposal a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Schedule {
    beta_step: f64,
}

/// A beta step that makes no schedule.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the beta step must be from 1e-12 to 19.5, not {0}; the paper's is 1e-6")]
pub struct InvalidBetaStep(f64);

impl Schedule {
    /// The paper's schedule: steps of 1e-6, and so 19.5 million proposals.
    pub const PAPER: Self = Self { beta_step: 1e-6 };

    /// The schedule whose beta rises by `beta_step` a proposal.
    pub fn new(beta_step: f64) -> Result<Self, InvalidBetaStep> {
        if (1e-12..=LAST_BETA - FIRST_BETA).contains(&beta_step) {
            Ok(Self { beta_step })
        } else {
            Err(InvalidBetaStep(beta_step))
        }
    }

    /// The number of proposals.
    pub fn steps(self) -> u64 {
        ((LAST_BETA - FIRST_BETA) / self.beta_step).round() as u64
    }

    /// The inverse temperature of the proposal numbered `step`, from 0.
    #[inline]
    pub fn beta(self, step: u64) -> f64 {
        FIRST_BETA + self.beta_step * step as f64
    }
}

impl Default for Schedule {
    fn default() -> Self {
        Self::PAPER
    }
}

/// The Metropolis rule over a short stretch of the schedule: a move that raises the energy by `rise`
/// is taken if its uniform `chance` is below exp(-beta rise).
///
/// Beta hardly moves within a stretch, so the values at its two ends decide nearly every proposal
/// without an exponential.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    schedule: Schedule,
    /// The first step after the stretch.
    pub(crate) end: u64,
    /// No removal that raises the energy has a higher probability than this.
    pub(crate) removal_ceiling: f64,
    removal_floor: f64,
    /// No insertion that grows the largest cluster has a higher probability than this.
    growth_ceiling: f64,
}

impl Stretch {
    const STEPS: u64 = 4096;

    pub(crate) fn starting_at(schedule: Schedule, start: u64) -> Self {
        let end = schedule.steps().min(start + Self::STEPS);
        let probability = |step, rise: f64| math::exp(-schedule.beta(step) * rise);
        Self {
            schedule,
            end,
            removal_ceiling: probability(start, REMOVAL_ENERGY),
            removal_floor: probability(end, REMOVAL_ENERGY),
            growth_ceiling: probability(start, 1.0 - REMOVAL_ENERGY),
        }
    }

    /// Whether to take a removal that leaves the largest cluster's size as it is.
    #[inline]
    pub(crate) fn allows_removal(&self, step: u64, chance: f64) -> bool {
        chance < self.removal_ceiling
            && (chance < self.removal_floor
                || chance < math::exp(-self.schedule.beta(step) * REMOVAL_ENERGY))
    }

    /// The most nodes by which an insertion may grow the largest cluster and still be taken.
    #[inline]
    pub(crate) fn allowed_growth(&self, step: u64, chance: f64) -> usize {
        if chance >= self.growth_ceiling {
            return 0;
        }
        (REMOVAL_ENERGY - math::ln(chance) / self.schedule.beta(step)) as usize
    }
}
