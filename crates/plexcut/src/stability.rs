//! How far a set can be trusted: over seeds, with edges missing, and against null models.

use std::cmp::Reverse;
use std::ops::Range;

use plexcut_search::Budget;
use rand::Rng;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::job::Job;
use crate::replicas::{self, in_parallel};
use crate::{Comparison, Error, Keep, Network, Node, Options, Replica, Result, Spread, control};

crate::choices::words! {
    /// What varies from one run of [`stability`] to the next, beside the seed.
    Condition, "condition" {
        /// Nothing: the network is as it is.
        #[default]
        Seeds = "seeds",
        /// A share of each layer's edges is dropped at random.
        Dropped = "dropped",
        /// The null model [`Keep::Degrees`].
        Degrees = "degrees",
        /// The null model [`Keep::Layers`]. The layers take turns to stay in place.
        Layers = "layers",
    }
}

/// What [`stability`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stability {
    /// Each condition that has a run, [`Condition::Seeds`] first. One layer has no [`Condition::Layers`].
    pub conditions: Vec<ConditionReport>,
    /// Every node, from the most stable: by the sum of its shares over seeds and with edges dropped, and
    /// then by its total degree.
    pub order: Vec<Node>,
    /// Whether a stop or the time limit shortened a run, or left one out.
    pub cut_short: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

/// The runs of one condition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConditionReport {
    /// The condition.
    pub condition: Condition,
    /// The size of each run's checked set.
    pub sizes: Vec<usize>,
    /// The mean share of the nodes that a set removes.
    pub q: f64,
    /// The standard deviation of that share between runs. It needs two.
    pub deviation: Option<f64>,
    /// The standard error of `q`.
    pub error: Option<f64>,
    /// For each node, the share of the sets that hold it.
    pub frequencies: Vec<f64>,
}

/// One run with its number. Conditions take turns, so that a stop costs each about as many.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trial {
    number: usize,
    replica: Replica,
    notes: Vec<String>,
}

/// The runs of one call of [`stability`], for front ends that spread them over machines.
#[doc(hidden)]
pub struct Trials<'a> {
    network: &'a Network,
    options: &'a Options,
    drop: f64,
    conditions: &'static [Condition],
}

/// Finds [`Options::replicas`] sets under each [`Condition`], and counts how often each node is in them.
///
/// A node that stays when the share `drop` of the edges is missing does not hang on a few
/// measurements. One that stays where only the degrees are kept is explained by its degrees. Each run
/// costs one replica of [`dismantle`](crate::dismantle), on a network of its own.
///
/// ```
/// use plexcut::{Condition, Method, Model, Network, Options};
///
/// let twins = Network::generate(&Model::relabel(300, 5.0, 0.0), 1)?;
/// let mut options = Options::default();
/// (options.method, options.replicas) = (Method::Hda, 5);
///
/// let found = plexcut::stability(&twins, &options, 0.2)?;
/// let (seeds, relabelled) = (&found.conditions[0], &found.conditions[3]);
/// assert_eq!(relabelled.condition, Condition::Layers);
/// assert!(relabelled.q < seeds.q && seeds.frequencies[found.order[0] as usize] == 1.0);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn stability(network: &Network, options: &Options, drop: f64) -> Result<Stability> {
    let (trials, budget) = (Trials::new(network, options, drop)?, control::start(options));
    let mut found = trials.conclude(trials.run_within(0..trials.count(), budget)?, budget)?;
    found.notes.extend(control::overrun_note(options, budget));
    budget.report(1.0);
    Ok(found)
}

impl<'a> Trials<'a> {
    pub fn new(network: &'a Network, options: &'a Options, drop: f64) -> Result<Self> {
        if !(drop > 0.0 && drop < 1.0) {
            return Err(Error::input(format!(
                "--drop is a share of the edges, above 0 and below 1, such as 0.2, not {drop}"
            )));
        }
        if options.remove == crate::Removal::Edges {
            return Err(Error::input(
                "stability is only for nodes, as it drops and rewires the edges",
            ));
        }
        Job::feasible(network, options)?;
        let conditions = &Condition::ALL[..if network.layer_count() == 1 { 3 } else { 4 }];
        Ok(Self { network, options, drop, conditions })
    }

    pub fn count(&self) -> usize {
        self.conditions.len() * self.options.replicas
    }

    /// Runs those with these `numbers`. Each is the same wherever it runs.
    pub fn run(&self, numbers: Range<usize>) -> Result<Vec<Trial>> {
        self.run_within(numbers, control::start(self.options))
    }

    /// Makes one result of `trials`, whose sets are checked again.
    pub fn merge(&self, trials: Vec<Trial>) -> Result<Stability> {
        let check = |trial: Trial| {
            let (network, options) = self.setting(trial.number);
            let replica =
                trial.replica.checked(&Job::new(&network, &options)?).map_err(|fault| {
                    Error::input(format!("the set of run {} fails: {fault}", trial.number))
                })?;
            Ok(Trial { replica, ..trial })
        };
        let trials = trials.into_par_iter().map(check).collect::<Result<_>>()?;
        self.conclude(trials, control::start(self.options))
    }

    /// The position of a trial's condition, and its number among the runs of that.
    fn place(&self, number: usize) -> (usize, usize) {
        (number % self.conditions.len(), number / self.conditions.len())
    }

    /// The network and the options of a trial. Those over seeds are the replicas of `dismantle`.
    fn setting(&self, number: usize) -> (Network, Options) {
        let (network, (position, run)) = (self.network, self.place(number));
        let seed = Comparison::seed_of_view(self.options.seed, position);
        let drawing = plexcut_graph::stream(seed, !(run as u64)).next_u64();
        let network = match self.conditions[position] {
            Condition::Seeds => network.clone(),
            Condition::Dropped => network.redrawn(drawing, |_, layer, random| {
                plexcut_ensemble::thinned(network.node_count(), layer, self.drop, random)
            }),
            Condition::Degrees => network.shuffled_around(Keep::Degrees, 0, drawing),
            Condition::Layers => {
                network.shuffled_around(Keep::Layers, run % network.layer_count(), drawing)
            }
        };
        (network, Options { seed, ..self.options.clone() })
    }

    fn run_within(&self, numbers: Range<usize>, budget: Budget) -> Result<Vec<Trial>> {
        let fits_time = self.options.method.fits_time_limit();
        in_parallel(&Vec::from_iter(numbers), budget, fits_time, |number, budget| {
            let ((network, options), (position, run)) = (self.setting(number), self.place(number));
            let job = Job::feasible(&network, &options).map_err(|error| {
                error.within(format!(
                    "in the null model that keeps the {}",
                    self.conditions[position]
                ))
            })?;
            let notes = if position > 0 { network.origin.layer_notes.clone() } else { Vec::new() };
            let found = replicas::run(&job, run..run + 1, budget)?.replicas.pop();
            Ok(found.map(|replica| Trial { number, replica, notes }))
        })
    }

    fn conclude(&self, mut trials: Vec<Trial>, budget: Budget) -> Result<Stability> {
        let job = Job::new(self.network, self.options)?;
        trials.sort_unstable_by_key(|trial| trial.number);
        let report = |(position, &condition): (usize, &Condition)| {
            let own = trials.iter().filter(|trial| self.place(trial.number).0 == position);
            let mut sets = Vec::from_iter(own.map(|trial| &trial.replica));
            // Half-finished sets would distort the sizes and frequencies of the finished ones.
            if sets.iter().any(|set| !set.interrupted) {
                sets.retain(|set| !set.interrupted);
            }
            ConditionReport::new(condition, self.network.node_count(), &sets)
        };
        let conditions = Vec::from_iter(self.conditions.iter().enumerate().filter_map(report));
        if conditions.first().is_none_or(|first| first.condition != Condition::Seeds) {
            return Err(job.stopped("a set", budget));
        }
        let mut notes = job.notes();
        notes.extend(trials.iter().find_map(|trial| trial.notes.first().cloned()));
        let finished = trials.iter().filter(|trial| !trial.replica.interrupted).count();
        let is_shortened = trials.iter().any(|trial| trial.replica.shortened);
        if finished < self.count() {
            let cause = if budget.is_stopped() { "interrupted" } else { "the time limit passed" };
            notes.push(format!("{cause} with {finished} of {} runs finished", self.count()));
        } else if is_shortened {
            notes.push("the time limit shortened the runs; more time may give smaller sets".into());
        }
        let cut_short = is_shortened || finished < self.count();
        Ok(Stability { order: self.order(&conditions), conditions, cut_short, notes })
    }

    fn order(&self, conditions: &[ConditionReport]) -> Vec<Node> {
        let is_real =
            |it: &&ConditionReport| matches!(it.condition, Condition::Seeds | Condition::Dropped);
        let mut order = Vec::from_iter(self.network.graph().nodes());
        order.sort_by_cached_key(|&node| {
            let shares = conditions.iter().filter(is_real).map(|it| it.frequencies[node as usize]);
            // Rounded, so that equal sums tie.
            let sum = (1e9 * shares.sum::<f64>()).round() as u64;
            Reverse((sum, self.network.graph().total_degree(node)))
        });
        order
    }
}

impl ConditionReport {
    fn new(condition: Condition, nodes: usize, sets: &[&Replica]) -> Option<Self> {
        let sizes = Vec::from_iter(sets.iter().map(|set| set.removed.len()));
        let shares = sizes.iter().map(|&size| size as f64 / nodes as f64);
        let Spread { mean, deviation, error, .. } = Spread::of(shares)?;
        Some(Self {
            condition,
            sizes,
            q: mean,
            deviation,
            error,
            frequencies: plexcut_measures::frequencies(nodes, sets.iter().map(|set| &set.removed)),
        })
    }
}

/// How users give the argument of [`stability`].
pub(crate) mod rows {
    use crate::settings::{Kind, Setting};

    /// The share of the edges that [`Condition::Dropped`](super::Condition::Dropped) drops.
    pub const DROP: Setting =
        Setting::new("drop", Kind::Number, "SHARE", "The share of each layer's edges to drop")
            .with_default("0.2");
}
