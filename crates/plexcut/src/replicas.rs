//! Independent runs of one method, spread over threads.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use plexcut_search::Budget;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::checkpoint::Checkpoints;
use crate::job::Job;
use crate::options::Engine;
use crate::{
    Error, Method, Network, Node, Options, Removal, Result, annealing, edges, search, supply,
};

/// Under a long time limit, the method leaves the rest to the proof after this many times its work.
const WORK_CEILING_BEFORE_PROOF: f64 = 30.0;

/// The set that one run of a method found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Replica {
    /// Which run this is, from 0. With the seed, it picks the random stream.
    pub number: usize,
    /// The set, of edges if the options [remove](Options::remove) those. A score gives it in the order of removal.
    pub removed: Vec<Node>,
    /// The total cost of the set, which is its size under unit costs.
    pub cost: f64,
    /// The size of the largest mutual cluster that is left, from the independent checker. With a supply,
    /// the number of working nodes.
    pub largest_cluster: usize,
    /// If the network [has a supply](Network::has_supply), the demand that is still served.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub served: Option<f64>,
    /// Whether the search itself proved that no set is cheaper.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) optimal: bool,
    /// Whether it is known that no single node can go back.
    pub minimal: bool,
    /// Whether `sa` ended above the cap, so that more nodes had to be removed.
    pub repaired: bool,
    /// Whether the time limit set the length of the search: `sa` cooled faster than it was asked
    /// to, or the clock ended a stage of `auto`.
    pub shortened: bool,
    /// Whether a stop or the time limit cut the run short. The set is valid all the same.
    pub interrupted: bool,
    /// What each engine of `auto` spent and found. It is empty for any other method.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<EngineTrace>,
}

/// What one engine of `auto` did in one replica. A later release may have other engines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EngineTrace {
    /// The engine's name.
    pub engine: String,
    /// How often it ran.
    pub runs: usize,
    /// The work that its runs spent, in the unit that effort is counted in.
    pub work: f64,
    /// The least cost of a set that it found, if it found one.
    pub best: Option<f64>,
    /// How often it improved the best answer.
    pub wins: usize,
}

impl Replica {
    /// A replica of which only the set is known. [`merge_replicas`](crate::merge_replicas) checks
    /// it, and fills in its cost and largest cluster.
    pub fn new(number: usize, removed: Vec<Node>) -> Self {
        Self {
            number,
            removed,
            cost: 0.0,
            largest_cluster: 0,
            served: None,
            optimal: false,
            minimal: false,
            repaired: false,
            shortened: false,
            interrupted: false,
            trace: Vec::new(),
        }
    }

    /// The replica with what the independent checker finds, or why its set fails.
    pub(crate) fn checked(self, job: &Job) -> Result<Self, String> {
        let removed = job.removals(&self.removed)?;
        let cost = job.problem().total_cost(&self.removed);
        if job.network.has_supply() {
            let ((working, served), cap) = (job.model.checked(&self.removed), job.model.max_served);
            return match served <= cap {
                true => Ok(Self { cost, largest_cluster: working, served: Some(served), ..self }),
                false => Err(format!("it leaves {served} served, above the cap of {cap}")),
            };
        }
        let largest_cluster = job.options.remove.largest_cluster(job.network, &removed).len();
        if largest_cluster > job.cap {
            return Err(format!(
                "it leaves a cluster of {largest_cluster}, above the cap of {}",
                job.cap
            ));
        }
        Ok(Self { cost, largest_cluster, ..self })
    }
}

/// Runs only the replicas with these `numbers`. Each is the same as in a whole
/// [`dismantle`](crate::dismantle), wherever it runs, and costs as much. A time limit covers this
/// call alone. A stop or a time limit may leave some replicas out.
///
/// ```
/// use plexcut::{Method, Model, Network, Options};
///
/// let network = Network::generate(&Model::er(200, 5.0), 1)?;
/// let mut options = Options::default();
/// (options.method, options.replicas) = (Method::Hda, 5);
///
/// let mut replicas = plexcut::run_replicas(&network, &options, 3..5)?;
/// replicas.extend(plexcut::run_replicas(&network, &options, 0..3)?);
/// let merged = plexcut::merge_replicas(&network, &options, replicas)?;
/// assert_eq!(merged, plexcut::dismantle(&network, &options)?);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn run_replicas(
    network: &Network,
    options: &Options,
    numbers: Range<usize>,
) -> Result<Vec<Replica>> {
    run_replicas_within(network, options, numbers, crate::control::start(options))
}

pub(crate) fn run_replicas_within(
    network: &Network,
    options: &Options,
    numbers: Range<usize>,
    budget: Budget,
) -> Result<Vec<Replica>> {
    let budget = capped_before_proof(options, budget);
    Ok(run(&Job::feasible_in_any_model(network, options)?, numbers, budget)?.replicas)
}

pub(crate) fn capped_before_proof<'a>(options: &Options, budget: Budget<'a>) -> Budget<'a> {
    if options.prove { budget.with_work_ceiling(WORK_CEILING_BEFORE_PROOF) } else { budget }
}

/// The most replicas that one thread runs together, each for far less than it costs alone. Give
/// [`run_replicas`] this many at a time where you can. Costs O(1).
pub fn replicas_per_batch(network: &Network, options: &Options) -> usize {
    match options.method {
        Method::Sa => plexcut_anneal::batch_size(network.graph()),
        _ => 1,
    }
}

/// Checked replicas, in order of number.
pub(crate) struct Replicas {
    pub(crate) replicas: Vec<Replica>,
    /// What became of stored replicas.
    pub(crate) notes: Vec<String>,
}

pub(crate) fn run(job: &Job, numbers: Range<usize>, mut budget: Budget) -> Result<Replicas> {
    if job.is_met_already() {
        let served = job.network.has_supply().then(|| job.model.checked(&[]).1);
        let empty = |number| Replica {
            minimal: true,
            largest_cluster: job.intact(),
            served,
            ..Replica::new(number, Vec::new())
        };
        budget.report(1.0);
        return Ok(Replicas { replicas: numbers.map(empty).collect(), notes: Vec::new() });
    }
    let checkpoints = Checkpoints::open(job, "set")?;
    let (mut replicas, pending) =
        checkpoints.resume(numbers, |replica: Replica| replica.checked(job).ok());
    let notes = checkpoints.notes(replicas.len(), &pending);
    let finish = |replica: Replica| {
        let replica = replica.checked(job).map_err(|fault| {
            Error::internal(format!(
                "the set from {} failed its check: {fault}",
                job.options.method
            ))
        })?;
        checkpoints.save(&replica)?;
        Ok(replica)
    };
    match job.engine {
        _ if job.network.has_supply() => {
            replicas.extend(in_parallel(&pending, budget, true, |number, budget| {
                finish(supply::search(job, number, job.sparing(4, budget))).map(Some)
            })?)
        }
        _ if job.options.remove == Removal::Edges => {
            let fits_time = job.options.method.fits_time_limit();
            replicas.extend(in_parallel(&pending, budget, fits_time, |number, budget| {
                edges::search(job, number, job.sparing(4, budget)).map(finish).transpose()
            })?);
        }
        Engine::Auto => replicas.extend(in_parallel(&pending, budget, true, |number, budget| {
            search::auto(job, number, job.sparing(2, budget)).map(finish).transpose()
        })?),
        Engine::Score(method, settings) => {
            replicas.extend(in_parallel(&pending, budget, false, |number, budget| {
                search::score(job, method, &settings, number, budget).map(finish).transpose()
            })?);
        }
        Engine::Annealing(schedule) => {
            let most = replicas_per_batch(job.network, job.options) * rayon::current_num_threads();
            let batches = pending.chunks(most);
            let count = batches.len();
            for (index, batch) in batches.enumerate() {
                if index > 0 && budget.is_cut_short() {
                    break;
                }
                let part = job.sparing(2, budget.take(1.0 / (count - index) as f64));
                let annealed = annealing::batch(job, schedule, batch, part);
                replicas.extend(annealed.into_par_iter().map(finish).collect::<Result<Vec<_>>>()?);
            }
        }
    }
    replicas.sort_unstable_by_key(|replica| replica.number);
    Ok(Replicas { replicas, notes })
}

/// Calls `make` for each of `numbers`, until the run is over; the first is always tried. Where the
/// method `fits_time`, each gets an even part of the time that its thread has left.
pub(crate) fn in_parallel<T: Send>(
    numbers: &[usize],
    budget: Budget,
    fits_time: bool,
    make: impl Fn(usize, Budget) -> Result<Option<T>> + Sync,
) -> Result<Vec<T>> {
    let has_failed = AtomicBool::new(false);
    // A job that overran its part shows how long even a first answer takes, in microseconds.
    let least_time = AtomicU64::new(0);
    let made = budget.side_by_side(numbers.len(), |index, part| {
        let is_too_late = |left: Duration| left.as_micros() < least_time.load(Relaxed).into();
        let is_over = || budget.is_cut_short() || budget.time_left().is_some_and(is_too_late);
        if index > 0 && (is_over() || has_failed.load(Relaxed)) {
            return Ok(None);
        }
        let part = if fits_time { part } else { part.with_deadline_of(budget) };
        let allowed = part.time_left();
        let (made, time) = part.timed(|| make(numbers[index], part));
        if allowed.is_some_and(|allowed| time > allowed + allowed / 10) {
            least_time.fetch_max(time.as_micros() as u64, Relaxed);
        }
        made.inspect_err(|_| has_failed.store(true, Relaxed))
    });
    made.into_iter().filter_map(Result::transpose).collect()
}
