//! A rough model of the time that runs take, for estimates and for sharing work out evenly.
//!
//! It is fitted to the processor times in the figures' records. It decides no number of a figure.

use plexcut::{Effort, Method};

use crate::job::{Job, Part, Reinsertion, Solver, Source};

/// The processor seconds that `replicas` runs of `job` should take together.
pub(crate) fn seconds(job: &Job, replicas: usize) -> f64 {
    let multiplex = job.part == Part::Multiplex;
    let size = size(job);
    let reinsertion = match job.solver.reinsertion().filter(|_| multiplex) {
        None => 0.0,
        Some(Reinsertion::Exact) => 0.007 * size * size,
        Some(Reinsertion::Bounded) => 0.04 * size,
    };
    let one = match job.solver {
        Solver::Auto { effort } => auto(effort, multiplex, size),
        Solver::AutoForEdges { effort } => 3.0 * auto(effort, true, size),
        Solver::Annealing { beta_step } => 19.5 / beta_step * proposal(job, replicas),
        Solver::Score { method, .. } => {
            let (factor, power) = match method {
                Method::Hd => (1e-3, 1.15),
                Method::Hda => (2e-3, 1.2),
                _ => (0.025, 1.3),
            };
            factor * size.powf(power)
        }
        Solver::Immunization { candidates, .. } => {
            (5e-3 + 1e-5 * candidates as f64) * size.powf(1.2)
        }
    };
    (one + reinsertion) * replicas as f64
}

/// The edges in a layer of the job's view, as a multiple of those of 1,000 nodes of mean degree 5.
fn size(job: &Job) -> f64 {
    let mean_degree = match job.source {
        Source::Independent { mean_degree, .. }
        | Source::ScaleFree { mean_degree, .. }
        | Source::Coupled { mean_degree, .. }
        | Source::Relabelled { mean_degree, .. } => mean_degree,
        Source::Real { .. } => 5.0,
    };
    let layers = if job.part == Part::Aggregate { 2.0 } else { 1.0 };
    layers * job.source.nodes() as f64 * mean_degree / 5000.0
}

/// `auto` sweeps a small network more often than a large one, whose time is nearly linear.
fn auto(effort: Effort, multiplex: bool, size: f64) -> f64 {
    let (small, large) = match (effort, multiplex) {
        (Effort::Fast, true) => (0.06, 0.02),
        (Effort::Fast, false) => (0.01, 0.002),
        (_, true) => (1.0, 0.075),
        (_, false) => (0.3, 0.02),
    };
    f64::max(small * size.powf(0.55), large * size.powf(1.17))
}

/// One proposal of `sa`, in each of `replicas` that run side by side.
fn proposal(job: &Job, replicas: usize) -> f64 {
    if job.part != Part::Multiplex {
        return 7e-8;
    }
    let thousands = job.source.nodes() as f64 / 1000.0;
    // Cascades are short where there are hubs.
    let cascades = match job.source {
        Source::Real { .. } => 1e-6 * thousands.powi(2),
        _ => 8e-6 * thousands.powf(1.5),
    };
    1.5e-7 + cascades * (12.0 / replicas as f64).sqrt().min(1.0)
}
