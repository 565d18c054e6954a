//! How one method does on a network: a row of `plexcut methods`.

use std::time::{Duration, Instant};

use plexcut_percolate::{Sweep, Tally};
use serde::{Deserialize, Serialize};

use crate::{Curve, ErrorKind, Method, Network, Options, Result, Sampling};

/// The time limit of a run that starts late. A method that can, still gives an answer.
const LEAST_TIME: Duration = Duration::from_millis(1);

/// What [`assess`] found. A figure is `None` where its run was stopped without an answer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The size of the method's set.
    pub size: Option<usize>,
    /// Its total cost.
    pub cost: Option<f64>,
    /// The time that finding it took.
    pub seconds: Option<f64>,
    /// The curve of the method's order.
    pub curve: Option<Curve>,
    /// The time that finding the order took.
    pub rank_seconds: Option<f64>,
    /// What a user should know, a sentence each, apart from [`Options::notes`].
    pub notes: Vec<String>,
}

impl Method {
    /// The methods that are defined on `network`, but for the slow [`Method::Sa`]. Costs O(1).
    pub fn suited_to(network: &Network) -> Vec<Self> {
        let suits = |method: &Self| match method {
            Self::Sa => false,
            Self::Dci | Self::Dciz => network.layer_count() == 2,
            _ => true,
        };
        Self::ALL.iter().copied().filter(suits).collect()
    }
}

/// Times [`dismantle`](crate::dismantle) and then [`rank`](crate::rank), which share the time limit
/// and use no checkpoints.
///
/// [`Method::Random`], without reinsertion, is instead the mean over the random orders of
/// [`percolate`](crate::percolate), with sizes rounded. One run then gives both times.
///
/// ```
/// use plexcut::{Method, Model, Network, Options};
///
/// let network = Network::generate(&Model::er(60, 5.0), 1)?;
/// let mut options = Options::default();
/// let [hda, random] = [Method::Hda, Method::Random].map(|method| {
///     options.method = method;
///     plexcut::assess(&network, &options)
/// });
/// assert!(hda?.size < random?.size);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn assess(network: &Network, options: &Options) -> Result<Assessment> {
    let mut found = Assessment::default();
    if options.method == Method::Random && !options.reinsert {
        let mean = timed(&mut found.notes, || random_orders(network, options))?;
        return Ok(mean.map_or(found, |(mean, seconds)| Assessment {
            seconds: Some(seconds),
            rank_seconds: Some(seconds),
            ..mean
        }));
    }
    let start = Instant::now();
    let with_share_of_time = |runs_left: u32| {
        let share =
            |limit: Duration| (limit.saturating_sub(start.elapsed()) / runs_left).max(LEAST_TIME);
        // A replica that is taken from a checkpoint would seem to cost no time.
        Options { time_limit: options.time_limit.map(share), checkpoints: None, ..options.clone() }
    };
    let set = timed(&mut found.notes, || crate::dismantle(network, &with_share_of_time(2)))?;
    if let Some((set, seconds)) = set {
        (found.size, found.cost) = (Some(set.removed().len()), Some(set.best().cost));
        found.seconds = Some(seconds);
        found.notes.extend(set.notes);
    }
    let ranking = timed(&mut found.notes, || crate::rank(network, &with_share_of_time(1)))?;
    if let Some((ranking, seconds)) = ranking {
        (found.curve, found.rank_seconds) = (Some(ranking.curve), Some(seconds));
        found.notes.extend(ranking.notes);
    }
    let unused = options.notes();
    found.notes.retain(|note| !unused.contains(note));
    Ok(found)
}

/// The result of `job` with its time in seconds, or a note if it was stopped without one.
fn timed<T>(notes: &mut Vec<String>, job: impl FnOnce() -> Result<T>) -> Result<Option<(T, f64)>> {
    let start = Instant::now();
    match job() {
        Ok(result) => Ok(Some((result, start.elapsed().as_secs_f64()))),
        Err(error) if error.kind() == ErrorKind::Stopped => {
            notes.push(error.to_string());
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// What one random order achieves.
#[derive(Clone)]
struct Outcome {
    number: usize,
    size: usize,
    cost: f64,
    audc: f64,
}

/// The mean over random orders of the set that each starts with, of its area, and of its curve.
fn random_orders(network: &Network, options: &Options) -> Result<Assessment> {
    let sampling = Sampling::from(options);
    let budget = sampling.budget();
    let ((sampler, cap), costs) = (sampling.prepare(network)?, options.costs.table(network)?);
    let add = |(tally, outcomes): &mut (Tally, Vec<Outcome>), number, sweep: &Sweep| {
        tally.add(&sweep.largest);
        let largest = Vec::from_iter(sweep.largest.iter().map(|&size| size as usize));
        let size = largest.partition_point(|&size| size > cap).min(sweep.nodes.len());
        let cost = costs.as_ref().map_or(size as f64, |costs| {
            sweep.nodes[..size].iter().fold(0.0, |total, &node| total + costs[node as usize])
        });
        let area =
            plexcut_eval::audc(network.node_count(), &sweep.nodes, &largest, costs.as_deref());
        outcomes.push(Outcome { number, size, cost, audc: area.audc });
    };
    let mut total = (Tally::new(sampler.item_count(), cap), Vec::new());
    for (tally, outcomes) in sampler.fold(0..sampling.sample_count(network), budget, &total, add) {
        total.0.merge(&tally);
        total.1.extend(outcomes);
    }
    let (tally, mut outcomes) = total;
    let mut notes = Vec::from_iter(sampling.shortfall(network, tally.samples())?);
    notes.push(format!("random is the mean of {} random orders", tally.samples()));

    // Sums of floats depend on their order, which must not depend on the threads.
    outcomes.sort_unstable_by_key(|outcome| outcome.number);
    let count = outcomes.len() as f64;
    let mean = |of: fn(&Outcome) -> f64| outcomes.iter().map(of).sum::<f64>() / count;
    let sizes = (0..=sampler.item_count()).map(|removals| tally.after(removals).0.round() as usize);
    let (mut largest, (_, least)) = (Vec::from_iter(sizes), tally.extremes());
    largest.truncate(largest.partition_point(|&size| size > 1) + 1);
    Ok(Assessment {
        size: (least <= cap).then(|| mean(|outcome| outcome.size as f64).round() as usize),
        cost: (least <= cap).then(|| mean(|outcome| outcome.cost)),
        curve: Some(Curve { largest, audc: mean(|outcome| outcome.audc), complete: least <= 1 }),
        notes,
        ..Assessment::default()
    })
}
