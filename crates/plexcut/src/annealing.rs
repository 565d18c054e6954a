//! A batch of `sa` replicas, and the shortening of its schedule to fit a time limit.

use plexcut_anneal::{Outcome, Schedule, anneal_many};
use plexcut_graph::Random;
use plexcut_search::Budget;
use rayon::prelude::*;

use crate::job::Job;
use crate::{Replica, search};

/// The beta step of the first trial, which makes about 200 proposals.
const FIRST_TRIAL_STEP: f64 = 0.1;

/// Anneals the replicas with these `numbers` together.
pub(crate) fn batch(
    job: &Job,
    schedule: Schedule,
    numbers: &[usize],
    budget: Budget,
) -> Vec<Replica> {
    let mut streams: Vec<_> = numbers.iter().map(|&number| job.random(number)).collect();
    let (outcomes, shortened) = match budget.has_deadline() {
        false => (anneal_many(job.problem(), schedule.into(), &streams, budget), false),
        true => fit(job, schedule, &streams, budget),
    };
    let finish = |((&number, outcome), random): ((_, Outcome), &mut Random)| {
        let Outcome { removed, repaired, interrupted, .. } = outcome;
        let replica = Replica::new(number, search::hubs_first(job, removed));
        let replica = Replica { repaired, interrupted, shortened, ..replica };
        // The chain drew from a copy of this stream, so move on to numbers that it never saw.
        random.jump();
        search::reinsert(job, replica, random, budget.quiet())
    };
    numbers.par_iter().zip(outcomes).zip(&mut streams).map(finish).collect()
}

/// Anneals on the longest schedule, up to `wanted`, that there is time for, and says whether that
/// is a shorter one. A chain that is cut off while still hot gives a far worse set than one that
/// cools quickly, so ever longer trials measure the pace first.
fn fit(job: &Job, wanted: Schedule, streams: &[Random], budget: Budget) -> (Vec<Outcome>, bool) {
    let wanted_step = job.options.beta_step.unwrap_or(wanted.beta(1) - wanted.beta(0));
    let mut step = FIRST_TRIAL_STEP;
    let (mut previous, mut is_last) = (None, false);
    loop {
        let shorter = Schedule::new(step).ok().filter(|_| step > wanted_step);
        let schedule = shorter.unwrap_or(wanted).into();
        let trial =
            if is_last { budget.reporting(budget.time_used()..1.0) } else { budget.quiet() };
        let (outcomes, time) =
            budget.timed(|| anneal_many(job.problem(), schedule, streams, trial));
        if outcomes.iter().any(|outcome| outcome.interrupted) {
            return (previous.unwrap_or(outcomes), true);
        }
        let left = budget.time_left().unwrap_or_default().as_secs_f64();
        let affordable = 0.8 * left / time.as_secs_f64().max(1e-9);
        if shorter.is_none() || affordable < 1.5 {
            return (outcomes, shorter.is_some());
        }
        // A very short trial says little about a very long run.
        is_last = affordable <= 50.0;
        step /= if is_last { affordable } else { 10.0 };
        previous = Some(outcomes);
    }
}
