//! Random failure: the mean curve over many random orders, and its threshold.

use std::ops::Range;
use std::time::Duration;

use plexcut_percolate::{Failing, Sampler, Tally, units_per_step};
use plexcut_search::Budget;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::supply::SupplyModel;
use crate::{
    Control, Error, ErrorKind, Failure, MaxCluster, Network, Node, Options, Removal, Result,
};

/// The default samples of a multiplex, times its nodes and edges: a few seconds of one core.
const DEFAULT_WORK: usize = 24_000_000;

/// How many sweeps of one layer cost as much as one of a multiplex of the same size.
const ONE_LAYER_SPEEDUP: usize = 8;

/// The bounds on the default. Two samples are the fewest that give an error.
const DEFAULT_SAMPLES: (usize, usize) = (2, 10_000);

/// The settings of [`percolate`]. Start from the default and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sampling {
    /// What fails. Default: nodes.
    pub fail: Failure,
    /// The number of random orders. Default: as many as take a few seconds, from 2 to 10,000.
    pub samples: Option<usize>,
    /// The seed. One seed gives one answer at any thread count. Default: 1.
    pub seed: u64,
    /// Nodes that never fail.
    pub protected: Vec<Node>,
    /// With a [supply](Network::has_supply): the only networks, by id or name, whose nodes or edges fail at
    /// random. Default: all.
    pub fail_in: Vec<String>,
    /// The cap, up to which a cluster counts as small. Default: the square root of the number of nodes.
    pub max_cluster: MaxCluster,
    /// The time after which the samples so far are the answer. The first is always finished.
    pub time_limit: Option<Duration>,
    /// The handle that watches and stops the run.
    pub control: Control,
}

/// How users give the fields that [`Sampling`] does not have in common with [`Options`].
#[allow(missing_docs, reason = "each row holds its own help")]
pub(crate) mod rows {
    use crate::Failure;
    use crate::settings::{Kind, Setting};

    pub const FAIL: Setting = Setting::new(
        "fail",
        Failure::KIND,
        "FAIL",
        "What fails. The edges of all layers fail independently",
    )
    .with_default("nodes");
    pub const SAMPLES: Setting = Setting::new(
        "samples",
        Kind::COUNT,
        "R",
        "The number of random orders [default: as many as take a few seconds, from 2 to 10,000]",
    );
}

impl Default for Sampling {
    fn default() -> Self {
        Self::from(&Options::default())
    }
}

/// Takes the settings that the two have in common.
impl From<&Options> for Sampling {
    fn from(options: &Options) -> Self {
        Self {
            fail: Failure::default(),
            samples: None,
            seed: options.seed,
            protected: options.protected.clone(),
            fail_in: options.fail_in.clone(),
            max_cluster: options.max_cluster,
            time_limit: options.time_limit,
            control: options.control.clone(),
        }
    }
}

impl Sampling {
    /// The number of samples that these settings ask of `network`. Costs O(L).
    pub fn sample_count(&self, network: &Network) -> usize {
        let speedup =
            if network.layer_count() == 1 && !network.has_supply() { ONE_LAYER_SPEEDUP } else { 1 };
        let size = network.node_count() + network.graph().edge_count();
        let (least, most) = DEFAULT_SAMPLES;
        self.samples.unwrap_or((DEFAULT_WORK * speedup / size).clamp(least, most))
    }

    /// Checks the settings, and gives the sampler and the cap.
    pub(crate) fn prepare(&self, network: &Network) -> Result<(Sampler, usize)> {
        let cap = self.max_cluster.resolve(network.node_count())?;
        let (samples, most) = (self.sample_count(network), Tally::MAX_SAMPLES);
        if !(1..=most).contains(&samples) {
            return Err(Error::input(format!("--samples must be from 1 to {most}, not {samples}")));
        }
        let protected = network.set_of(&self.protected)?;
        if network.has_supply() {
            return self.prepare_supply(network);
        } else if !self.fail_in.is_empty() {
            return Err(Error::input(
                "percolate takes --fail-in only with --dependencies, --sources or --demand",
            ));
        }
        let failing = match self.fail {
            Failure::Nodes => Failing::NodesExcept(&protected),
            Failure::Edges => Failing::Edges,
        };
        Ok((Sampler::new(network.graph(), failing, self.seed), cap))
    }

    /// As [`Self::prepare`], where the sweeps and the cap are in steps of demand.
    fn prepare_supply(&self, network: &Network) -> Result<(Sampler, usize)> {
        let model = self.model(network)?;
        let protected =
            if self.fail == Failure::Nodes { self.protected.clone() } else { Vec::new() };
        let options = Options {
            remove: model.remove,
            protected,
            fail_in: self.fail_in.clone(),
            ..Options::default()
        };
        let (intact, protected) =
            (model.cascade(), model.remove.set_of(network, &options.all_protected(network)?)?);
        model.confirm(&intact, &[])?;
        let cap = model.max_served / model.supply.demand.amount(units_per_step(&intact));
        Ok((Sampler::of_supply(intact, &protected, self.seed), cap as usize))
    }

    fn model<'a>(&self, network: &'a Network) -> Result<SupplyModel<'a>> {
        let remove = if self.fail == Failure::Edges { Removal::Edges } else { Removal::Nodes };
        SupplyModel::new(network, self.max_cluster, remove)
    }

    pub(crate) fn budget(&self) -> Budget<'_> {
        self.control.budget(self.time_limit)
    }

    /// A hash of all that decides a sample.
    fn key(&self, network: &Network) -> Result<u64> {
        let protected = Vec::from_iter(network.set_of(&self.protected)?.iter_ones());
        let cap = self.max_cluster.resolve(network.node_count())?;
        let (version, network) = (env!("CARGO_PKG_VERSION"), network.fingerprint());
        let all = (
            version,
            network,
            self.fail.name(),
            self.seed,
            (cap, self.max_cluster),
            protected,
            &self.fail_in,
        );
        Ok(xxh3_64(&serde_json::to_vec(&all).expect("plain data has a JSON form")))
    }

    /// What to say if `finished` samples are fewer than were asked for. None at all is an error.
    pub(crate) fn shortfall(&self, network: &Network, finished: usize) -> Result<Option<String>> {
        let (asked, is_stopped) = (self.sample_count(network), self.control.is_stopped());
        let cause = if is_stopped { "interrupted" } else { "out of time" };
        if finished == 0 {
            return Err(Error::new(
                ErrorKind::Stopped,
                format!("{cause} before there was a sample"),
            ));
        }
        Ok((finished < asked).then(|| format!("{cause} after {finished} of {asked} samples")))
    }
}

/// What [`percolate`] found.
///
/// If the network [has a supply](Network::has_supply), the demand that is served takes the place of the
/// largest cluster, and its shares are of all demand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Percolation {
    /// The probability that a node or edge is *kept*, rising from 0 to 1. The steps are 0.01, and finer
    /// near the threshold.
    pub p: Vec<f64>,
    /// The mean size of the largest mutual cluster at each p, as a share of all nodes.
    pub largest: Vec<f64>,
    /// Its standard deviation from one random failure to another, in the same unit.
    pub deviation: Vec<f64>,
    /// For each separate network, the mean share of its own demand that is served at each p.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub networks: Vec<Vec<f64>>,
    /// The share kept, p, when the largest cluster makes its biggest jump, averaged over the samples.
    /// Only jumps of at least a fifth of that cluster count. `None` if there is nothing to break; a
    /// note says why.
    pub threshold: Option<f64>,
    /// The standard error of that mean, if there are two samples or more.
    pub threshold_error: Option<f64>,
    /// The mean p at which the largest cluster falls to the cap, if it starts above and ends within it.
    /// It compares with 1 - q of [`dismantle`](crate::dismantle).
    pub p_at_cap: Option<f64>,
    /// The number of samples that were finished.
    pub samples: usize,
    /// Whether the run was stopped through its [`Control`].
    pub interrupted: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

impl Percolation {
    fn new(network: &Network, sampling: &Sampling, tally: &Tally) -> Result<Self> {
        let mut notes = Vec::from_iter(sampling.shortfall(network, tally.samples())?);
        if sampling.fail == Failure::Edges && !sampling.protected.is_empty() {
            notes.push("--protect has no effect where edges fail, since no node does".to_owned());
        }
        let ((intact, least), cap) =
            (tally.extremes(), sampling.max_cluster.resolve(network.node_count())?);
        // What one step of a sweep stands for, and how much there is in all and in each network.
        let (mut step, mut whole, mut parts) = (1.0, network.node_count() as f64, Vec::new());
        if network.has_supply() {
            let model = sampling.model(network)?;
            let (supply, nodes) = (&model.supply, network.graph().nodes());
            (step, whole) = (
                supply.demand.amount(units_per_step(&model.cascade())),
                supply.demand.total(nodes.clone()),
            );
            let demand =
                |home| supply.demand.total(nodes.clone().filter(|&node| supply.home(node) == home));
            parts.extend((0..network.layer_count()).filter(|_| supply.is_separate()).map(demand));
            let note = match (tally.threshold(), tally.p_at_cap()) {
                (None, _) => Some(
                    "there is no threshold: no more than the cap is served to begin with, or failures \
                     take none of it",
                ),
                (_, None) => Some(
                    "what cannot fail serves more than the cap, so failures never bring the network \
                     down to it",
                ),
                _ => None,
            };
            notes.extend(note.map(str::to_owned));
        } else if intact <= cap {
            notes.push(format!(
                "there is no threshold: before any failure the largest mutual cluster has a size of \
                 {intact}, within the cap of {cap}"
            ));
        } else if least > cap {
            notes.push(format!(
                "the protected nodes alone hold a mutual cluster of {least} nodes, so failures never \
                 bring the network down to the cap of {cap}"
            ));
        }
        let p = tally.grid();
        let share = |steps: f64, whole: f64| {
            if whole > 0.0 { (steps * step / whole).min(1.0) } else { 0.0 }
        };
        let of_network =
            |(own, whole): (&Tally, f64)| p.iter().map(|&p| share(own.at(p).0, whole)).collect();
        let networks = tally.networks.iter().zip(parts).map(of_network).collect();
        let shares = p
            .iter()
            .map(|&p| tally.at(p))
            .map(|(mean, spread)| (share(mean, whole), share(spread, whole)));
        let ((largest, deviation), threshold) = (shares.unzip(), tally.threshold());
        Ok(Self {
            p,
            largest,
            deviation,
            networks,
            threshold: threshold.map(|threshold| threshold.mean),
            threshold_error: threshold.and_then(|threshold| threshold.error),
            p_at_cap: tally.p_at_cap().map(|p| p.mean),
            samples: tally.samples(),
            interrupted: sampling.control.is_stopped(),
            notes,
        })
    }
}

/// The largest mutual cluster when each node, or each edge of each layer, is kept with probability p
/// (Newman and Ziff, Physical Review E 64, 016706).
///
/// A sample is one random order of failure, followed exactly. It costs nearly O(N + E) on one layer,
/// and about O(E log N) on several. Each thread holds one sample at a time.
///
/// ```
/// use plexcut::{Model, Network, Sampling};
///
/// let network = Network::generate(&Model::er(2000, 5.0), 1)?;
/// let mut sampling = Sampling::default();
/// sampling.samples = Some(50);
/// let threshold = plexcut::percolate(&network, &sampling)?.threshold.unwrap();
/// assert!((threshold - 2.4554 / 5.0).abs() < 0.03);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn percolate(network: &Network, sampling: &Sampling) -> Result<Percolation> {
    let budget = sampling.budget();
    let (sampler, cap) = sampling.prepare(network)?;
    let tally = sampler.tally(0..sampling.sample_count(network), cap, budget);
    Percolation::new(network, sampling, &tally)
}

/// Some samples of [`percolate`], summed. It is for sending between processes that run one version of
/// plexcut, and not for storing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SampleBatch {
    key: u64,
    numbers: Range<usize>,
    tally: Tally,
}

/// Makes the samples of [`percolate`] that have these `numbers`, so that machines can share the work.
///
/// ```
/// use plexcut::{Model, Network, Sampling, merge_samples, percolate, run_samples};
///
/// let network = Network::generate(&Model::er(100, 5.0), 1)?;
/// let mut sampling = Sampling::default();
/// sampling.samples = Some(30);
/// let batches = [run_samples(&network, &sampling, 20..30)?, run_samples(&network, &sampling, 0..20)?];
/// assert_eq!(merge_samples(&network, &sampling, &batches)?, percolate(&network, &sampling)?);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn run_samples(
    network: &Network,
    sampling: &Sampling,
    numbers: Range<usize>,
) -> Result<SampleBatch> {
    let budget = sampling.budget();
    let (sampler, cap) = sampling.prepare(network)?;
    let count = sampling.sample_count(network);
    if numbers.end > count {
        return Err(Error::input(format!("the samples are numbered from 0 to {}", count - 1)));
    }
    let tally = sampler.tally(numbers.clone(), cap, budget);
    Ok(SampleBatch { key: sampling.key(network)?, numbers, tally })
}

/// One result from the `batches` of [`run_samples`], in any order. Costs O(N + E).
pub fn merge_samples(
    network: &Network,
    sampling: &Sampling,
    batches: &[SampleBatch],
) -> Result<Percolation> {
    let (key, mut batches) = (sampling.key(network)?, Vec::from_iter(batches));
    let Some(first) = batches.first() else {
        return Err(Error::input("there are no samples to merge"));
    };
    if batches.iter().any(|batch| batch.key != key || !batch.tally.matches(&first.tally)) {
        return Err(Error::input(
            "some samples are of another network, other settings or another version of plexcut",
        ));
    }
    let mut tally = first.tally.clone();
    batches[1..].iter().for_each(|batch| tally.merge(&batch.tally));
    batches.retain(|batch| !batch.numbers.is_empty());
    batches.sort_unstable_by_key(|batch| batch.numbers.start);
    if let Some(pair) = batches.windows(2).find(|pair| pair[1].numbers.start < pair[0].numbers.end)
    {
        return Err(Error::input(format!("sample {} is in two batches", pair[1].numbers.start)));
    }
    Percolation::new(network, sampling, &tally)
}
