//! Methods side by side: the rows of `plexcut methods`.

mod averaged;

use std::time::{Duration, Instant};

use plexcut_percolate::{Sweep, Tally};
use plexcut_search::Budget;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::averaged::{OwnOrder, assess_each, assess_over};
use crate::job::Job;
use crate::{
    Curve, Error, ErrorKind, Method, Network, Node, Options, Removal, Replica, Result, Sampling,
    control, dismantle, rank, replicas, search,
};

/// The methods that can use the most time, in rising order. Under a time limit they run last, in
/// this order, so that each gets an even part of what the quicker ones have left.
const SLOWEST: [Method; 10] = [
    Method::Core,
    Method::CoreHd,
    Method::Emd,
    Method::Pareto,
    Method::PageRank,
    Method::Ci,
    Method::Ei,
    Method::Betweenness,
    Method::Sa,
    Method::Auto,
];

/// The most random orders of edges that a mean is taken over. They differ far less than those of nodes.
const MOST_EDGE_ORDERS: usize = 200;

/// What [`assess`] found for one method. A figure is `None` where its run was stopped without an answer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The method's name.
    pub method: String,
    /// The size of the method's set: with several replicas, of the best.
    pub size: Option<usize>,
    /// Its total cost.
    pub cost: Option<f64>,
    /// The time that finding it took.
    pub seconds: Option<f64>,
    /// The curve of the method's order: with several replicas, of the best.
    pub curve: Option<Curve>,
    /// The time that finding the order took.
    pub rank_seconds: Option<f64>,
    /// Whether a stop or the time limit ended one of the two runs, or left it out.
    pub cut_short: bool,
    /// What a user should know, a sentence each, apart from [`Options::notes`].
    pub notes: Vec<String>,
    /// How the set's size varies over the replicas.
    #[serde(default)]
    pub size_spread: Option<Spread>,
    /// How its cost does.
    #[serde(default)]
    pub cost_spread: Option<Spread>,
    /// How the area under the order's curve does.
    #[serde(default)]
    pub audc_spread: Option<Spread>,
    /// The [robustness](Curve::robustness) of that curve.
    #[serde(default)]
    pub robustness: Option<f64>,
    /// The set itself, of nodes or edges. A row of means has none.
    #[serde(default)]
    pub removed: Vec<Node>,
    /// From [`assess_over`]: how each size of the curve varies between the networks.
    #[serde(default)]
    pub largest_spread: Vec<Spread>,
    /// From [`assess_over`]: the row of each network.
    #[serde(default)]
    pub graphs: Vec<Assessment>,
}

/// How a figure varies over independent runs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// The number of runs.
    pub runs: usize,
    /// The figure's mean.
    pub mean: f64,
    /// Its sample standard deviation, which needs two runs.
    pub deviation: Option<f64>,
    /// The standard error of the mean.
    #[serde(default)]
    pub error: Option<f64>,
}

impl Spread {
    pub(crate) fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values = Vec::from_iter(values);
        let runs = values.len();
        let mean = values.iter().sum::<f64>() / runs as f64;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let deviation = (runs > 1).then(|| (squares / (runs - 1) as f64).sqrt());
        let error = deviation.map(|deviation| deviation / (runs as f64).sqrt());
        (runs > 0).then_some(Self { runs, mean, deviation, error })
    }
}

impl Assessment {
    /// Takes the figures of the sets from the `best` of the `replicas`, and from all of them.
    fn take_sets(&mut self, best: &Replica, replicas: &[Replica]) {
        (self.size, self.cost) = (Some(best.removed.len()), Some(best.cost));
        self.removed = best.removed.clone();
        self.size_spread = Spread::of(replicas.iter().map(|replica| replica.removed.len() as f64));
        self.cost_spread = Spread::of(replicas.iter().map(|replica| replica.cost));
    }
}

impl Method {
    /// The methods that are defined on `network`, but for the slow [`Method::Sa`] and
    /// [`Method::Betweenness`]. Costs O(1).
    pub fn suited_to(network: &Network) -> Vec<Self> {
        let suits = |method: &Self| {
            !matches!(method, Self::Sa | Self::Betweenness) && method.suits(network.layer_count())
        };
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

/// The row of the caller's own `orders`: one that is fixed, or one for each replica. Protected nodes are
/// passed over, and a set is the shortest prefix that meets the cap. With reinsertion each replica puts
/// nodes back, and its order is then its set, followed by the other nodes in their given order.
fn assess_orders(
    network: &Network,
    options: &Options,
    name: &str,
    mut orders: Vec<OwnOrder>,
    budget: Budget,
) -> Result<Assessment> {
    let options = Options { method: Method::Random, checkpoints: None, ..options.clone() };
    let (job, remove, mut skipped) = (Job::new(network, &options)?, options.remove, Vec::new());
    for (order, _) in &mut orders {
        remove.set_of(network, order).map_err(|error| error.within(name))?;
        skipped = order.extract_if(.., |node| job.problem().is_protected(*node)).collect();
    }
    let mut found = Assessment { method: name.to_owned(), ..Assessment::default() };
    found.notes.extend(skipped.first().map(|&node| {
        let (count, first) = (skipped.len(), remove.label(network, node));
        format!("{name}: passed over its protected {remove} ({count}, such as {first}), as every method does")
    }));
    let own_time: Option<Duration> = orders.iter().map(|&(_, time)| time).sum();
    // Without reinsertion a fixed order has nothing random, so one run is all of them.
    let is_random = options.reinsert || own_time.is_some();
    let runs = if own_time.is_none() && is_random { options.replicas } else { orders.len() };
    let order_of = |number: usize| &orders[number % orders.len()].0;
    let curve = |order: &[Node]| {
        remove.curve(network, order, &options.costs).map_err(|error| error.within(name))
    };

    let start = Instant::now();
    let mut curves =
        orders.par_iter().map(|(order, _)| curve(order)).collect::<Result<Vec<_>>>()?;
    let sizes = curves.iter().map(|curve| curve.removals_to(job.cap)).collect::<Option<Vec<_>>>();
    if let Some(sizes) = sizes {
        let run = |number, budget: Budget| {
            let prefix =
                Replica::new(number, order_of(number)[..sizes[number % sizes.len()]].to_vec());
            let set = search::reinsert(&job, prefix, &mut job.random(number), budget);
            set.checked(&job).map(Some).map_err(Error::internal)
        };
        let sets = replicas::in_parallel(&Vec::from_iter(0..runs), budget, false, run)?;
        found.cut_short =
            is_random && sets.len() < options.replicas || sets.iter().any(|set| set.interrupted);
        found.take_sets(&sets[dismantle::best_position(&sets)], &sets);
        found.seconds = own_time.map(|time| (time + start.elapsed()).as_secs_f64());
        if options.reinsert {
            let draw = |Replica { removed, number, .. }: &Replica| {
                let gone = remove.set_of(network, removed)?;
                let rest = order_of(*number).iter().filter(|&&node| !gone[node as usize]);
                curve(&Vec::from_iter(removed.iter().chain(rest).copied()))
            };
            curves = sets.par_iter().map(draw).collect::<Result<_>>()?;
        }
    }
    found.rank_seconds = own_time.map(|time| (time + start.elapsed()).as_secs_f64());
    found.audc_spread = Spread::of(curves.iter().map(|curve| curve.audc));
    found.curve = curves.into_iter().min_by(|a, b| a.audc.total_cmp(&b.audc));
    found.robustness = found.curve.as_ref().and_then(|curve| remove.robustness(network, curve));
    Ok(found)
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
            found.take_sets(set.best(), &set.replicas);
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
            found.audc_spread = Spread::of(ranking.areas);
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
    let robustness =
        found.robustness.or_else(|| options.remove.robustness(network, found.curve.as_ref()?));
    Ok(Assessment { method: method.to_string(), cut_short, robustness, ..found })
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

/// Calls `add` with the sweep of each of so many random orders of the `edges`, until `budget` is cut short. The
/// first is always finished.
fn sweep_edges(
    job: &Job,
    edges: &[Node],
    count: usize,
    budget: Budget,
    mut add: impl FnMut(usize, &Sweep),
) {
    let sweep = |&number: &usize| {
        let mut order = edges.to_vec();
        order.shuffle(&mut job.random(number));
        Sweep {
            largest: plexcut_percolate::follow_edges(job.network.graph(), &order, 1).0,
            networks: Vec::new(),
            nodes: order,
        }
    };
    for numbers in Vec::from_iter(0..count).chunks(rayon::current_num_threads()) {
        if numbers[0] == 0 || !budget.is_cut_short() {
            let sweeps: Vec<_> = numbers.par_iter().map(sweep).collect();
            numbers.iter().zip(sweeps).for_each(|(&number, sweep)| add(number, &sweep));
        }
    }
}

/// The mean over random orders of the set that each starts with, of its area, and of its curve.
fn random_orders(network: &Network, options: &Options, budget: Budget) -> Result<Assessment> {
    let (job, mut sampling) = (Job::new(network, options)?, Sampling::from(options));
    let (plexcut_search::Problem { cap, costs, .. }, items) =
        (job.problem(), options.remove.count(network));
    let add = |(tally, outcomes): &mut (Tally, Vec<Outcome>), number, sweep: &Sweep| {
        tally.add(&sweep.largest);
        let largest = Vec::from_iter(sweep.largest.iter().map(|&size| size as usize));
        let size = largest.partition_point(|&size| size > cap).min(sweep.nodes.len());
        let cost = costs.map_or(size as f64, |costs| {
            sweep.nodes[..size].iter().fold(0.0, |total, &node| total + costs[node as usize])
        });
        let area = plexcut_measures::audc(items, &sweep.nodes, &largest, costs);
        outcomes.push(Outcome { number, size, cost, audc: area.audc });
    };
    let removable =
        Vec::from_iter((0..items as Node).filter(|&item| !job.problem().is_protected(item)));
    let (steps, count) = (removable.len(), sampling.sample_count(network));
    let mut total = (Tally::new(steps, cap), Vec::new());
    if options.remove == Removal::Edges {
        // The sampler of `percolate` knows nothing of the edges' costs and protection.
        let count = *sampling.samples.insert(count.min(MOST_EDGE_ORDERS));
        sweep_edges(&job, &removable, count, budget, |number, sweep| {
            add(&mut total, number, sweep)
        });
    } else {
        for (tally, outcomes) in sampling.prepare(network)?.0.fold(0..count, budget, &total, add) {
            total.0.merge(&tally);
            total.1.extend(outcomes);
        }
    }
    let (tally, mut outcomes) = total;
    let mut notes = Vec::from_iter(sampling.shortfall(network, tally.samples())?);
    let cut_short = !notes.is_empty();
    notes.push(format!("random is the mean of {} random orders", tally.samples()));

    // Sums of floats depend on their order, which must not depend on the threads.
    outcomes.sort_unstable_by_key(|outcome| outcome.number);
    let spread = |of: fn(&Outcome) -> f64| Spread::of(outcomes.iter().map(of));
    let sizes = (0..=steps).map(|removals| tally.after(removals).0.round() as usize);
    // R is linear in the sizes, so their unrounded means give its mean. Protected nodes end as lone ones.
    let nodes = network.node_count();
    let sum: f64 = (1..=steps).map(|removals| tally.after(removals).0).sum();
    let robustness = (sum + nodes.saturating_sub(steps + 1) as f64) / (nodes as f64 * nodes as f64);
    let (mut largest, (_, least)) = (Vec::from_iter(sizes), tally.extremes());
    largest.truncate(largest.partition_point(|&size| size > 1) + 1);
    let size_spread = spread(|outcome| outcome.size as f64).filter(|_| least <= cap);
    let cost_spread = spread(|outcome| outcome.cost).filter(|_| least <= cap);
    let audc_spread = spread(|outcome| outcome.audc);
    Ok(Assessment {
        size: size_spread.map(|size| size.mean.round() as usize),
        cost: cost_spread.map(|cost| cost.mean),
        curve: audc_spread.map(|audc| Curve {
            served: Vec::new(),
            largest,
            audc: audc.mean,
            complete: least <= 1,
        }),
        robustness: (least <= 1 && options.remove == Removal::Nodes).then_some(robustness),
        size_spread,
        cost_spread,
        audc_spread,
        cut_short,
        notes,
        ..Assessment::default()
    })
}
