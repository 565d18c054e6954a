//! Methods side by side: the rows of `plexcut methods`.

use std::time::Instant;

use plexcut_percolate::{Sweep, Tally};
use plexcut_search::Budget;
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::{
    Curve, ErrorKind, Method, Network, Options, Result, Sampling, control, dismantle, rank,
};

/// The methods that can use the most time, in rising order. Under a time limit they run last, in
/// this order, so that each gets an even part of what the quicker ones have left.
const SLOWEST: [Method; 6] =
    [Method::Emd, Method::Pareto, Method::Ci, Method::Ei, Method::Sa, Method::Auto];

/// What [`assess`] found for one method. A figure is `None` where its run was stopped without an answer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The method's name.
    pub method: String,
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
    /// Whether a stop or the time limit ended one of the two runs, or left it out.
    pub cut_short: bool,
    /// What a user should know, a sentence each, apart from [`Options::notes`].
    pub notes: Vec<String>,
}

impl Method {
    /// The methods that are defined on `network`, but for the slow [`Method::Sa`]. Costs O(1).
    pub fn suited_to(network: &Network) -> Vec<Self> {
        let suits = |method: &Self| *method != Self::Sa && method.suits(network.layer_count());
        Self::ALL.iter().copied().filter(suits).collect()
    }
}

/// Times [`dismantle`](crate::dismantle) and then [`rank`](crate::rank) with each of `methods`, one
/// run at a time and with no checkpoints. Each run gets an even part of the time that is left. After
/// a stop, the methods that have not begun are left out.
///
/// [`Method::Random`], without reinsertion, is instead the mean over the random orders of
/// [`percolate`](crate::percolate), with sizes rounded. One run then gives both times.
///
/// ```
/// use plexcut::{Method, Model, Network, Options};
///
/// let network = Network::generate(&Model::er(60, 5.0), 1)?;
/// let found = plexcut::assess(&network, &Options::default(), &[Method::Hda, Method::Random])?;
/// assert!(found[0].size < found[1].size);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn assess(network: &Network, options: &Options, methods: &[Method]) -> Result<Vec<Assessment>> {
    assess_within(network, options, methods, control::start(options))
}

pub(crate) fn assess_within(
    network: &Network,
    options: &Options,
    methods: &[Method],
    mut budget: Budget,
) -> Result<Vec<Assessment>> {
    // A replica that is taken from a checkpoint would seem to cost no time.
    let with = |method| Options { method, checkpoints: None, ..options.clone() };
    methods.iter().try_for_each(|&method| Job::new(network, &with(method)).map(drop))?;
    let mut turns = Vec::from_iter(methods.iter().copied().enumerate());
    if budget.has_deadline() {
        turns.sort_by_key(|(_, method)| SLOWEST.iter().position(|slow| slow == method));
    }
    let mut rows: Vec<(usize, Assessment)> = Vec::new();
    for &(position, method) in &turns {
        if budget.is_stopped() && !rows.is_empty() {
            break;
        }
        // Past the limit a run still starts for the first answer of all, if it is sure to give one.
        let is_needed = method.fits_time_limit() && rows.iter().all(|(_, row)| row.size.is_none());
        let (whole, share) = (budget, 1.0 / (turns.len() - rows.len()) as f64);
        rows.push((
            position,
            assess_one(network, &with(method), budget.take(share), whole, is_needed)?,
        ));
    }
    if let Some((_, last)) = rows.last_mut() {
        last.notes.extend(control::overrun_note(options, budget));
    }
    rows.sort_unstable_by_key(|&(position, _)| position);
    budget.report(1.0);
    Ok(rows.into_iter().map(|(_, row)| row).collect())
}

/// One method's row, in its `part` of the `whole` budget.
fn assess_one(
    network: &Network,
    options: &Options,
    part: Budget,
    whole: Budget,
    is_needed: bool,
) -> Result<Assessment> {
    let (method, mut found) = (options.method, Assessment::default());
    if whole.is_overdue() && !is_needed {
        found
            .notes
            .push(format!("the time limit passed before {method} began; raise --time-limit"));
    } else if method == Method::Random && !options.reinsert {
        if let Some((mean, seconds)) =
            timed(&mut found.notes, || random_orders(network, options, part))?
        {
            found = Assessment { seconds: Some(seconds), rank_seconds: Some(seconds), ..mean };
        }
    } else {
        let mut notes = Vec::new();
        // A plain score's order is its set and more, so it gains nothing from time that the set lacked.
        let is_plain = !method.fits_time_limit() && !options.reinsert;
        let share = if is_plain { 1.0 } else { 0.5 };
        let first = part.within_time(share).reporting(0.0..0.5);
        let search = || dismantle::run(&Job::feasible(network, options)?, first);
        if let Some((set, seconds)) = timed(&mut found.notes, search)? {
            (found.size, found.cost) = (Some(set.removed().len()), Some(set.best().cost));
            (found.seconds, found.cut_short, notes) = (Some(seconds), set.cut_short, set.notes);
        }
        let search = || {
            let job = Job::new(network, options)?;
            let due = if is_plain { part } else { whole };
            due.check().map_err(|_| job.stopped("an order", whole))?;
            rank::run(&job, part.rest().reporting(0.5..1.0))
        };
        if let Some((ranking, seconds)) = timed(&mut found.notes, search)? {
            (found.curve, found.rank_seconds) = (Some(ranking.curve), Some(seconds));
            found.cut_short |= ranking.cut_short;
            notes.extend(ranking.notes);
        }
        let unused = options.notes();
        notes.retain(|note| !unused.contains(note));
        // Any other note is about the network, and so the same for every method.
        let whose = if found.cut_short { format!("{method}: ") } else { String::new() };
        found.notes.extend(notes.into_iter().map(|note| format!("{whose}{note}")));
    }
    let cut_short = found.cut_short || found.seconds.is_none() || found.curve.is_none();
    Ok(Assessment { method: method.to_string(), cut_short, ..found })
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
fn random_orders(network: &Network, options: &Options, budget: Budget) -> Result<Assessment> {
    let sampling = Sampling::from(options);
    let ((sampler, cap), costs) = (sampling.prepare(network)?, options.costs.table(network)?);
    let add = |(tally, outcomes): &mut (Tally, Vec<Outcome>), number, sweep: &Sweep| {
        tally.add(&sweep.largest);
        let largest = Vec::from_iter(sweep.largest.iter().map(|&size| size as usize));
        let size = largest.partition_point(|&size| size > cap).min(sweep.nodes.len());
        let cost = costs.as_ref().map_or(size as f64, |costs| {
            sweep.nodes[..size].iter().fold(0.0, |total, &node| total + costs[node as usize])
        });
        let area =
            plexcut_measures::audc(network.node_count(), &sweep.nodes, &largest, costs.as_deref());
        outcomes.push(Outcome { number, size, cost, audc: area.audc });
    };
    let mut total = (Tally::new(sampler.item_count(), cap), Vec::new());
    for (tally, outcomes) in sampler.fold(0..sampling.sample_count(network), budget, &total, add) {
        total.0.merge(&tally);
        total.1.extend(outcomes);
    }
    let (tally, mut outcomes) = total;
    let mut notes = Vec::from_iter(sampling.shortfall(network, tally.samples())?);
    let cut_short = !notes.is_empty();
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
        cut_short,
        notes,
        ..Assessment::default()
    })
}
