//! The groups of flags that commands share, and the one step that makes checked settings of them.

mod network;

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use plexcut::{Combine, Effort, Method, Network, Options};

use crate::{console, session};
pub(crate) use network::{CostFlag, NetworkFlags, ProtectFlag, listed};

/// The heading of the flags that `auto` does not need.
const TUNING: &str = "For the published methods";

/// The flags of `dismantle`, `compare` and `rank`.
#[derive(clap::Args)]
pub(crate) struct RunFlags {
    #[command(flatten)]
    pub(crate) network: NetworkFlags,
    /// How to choose the nodes. auto is the best there is, and sa the paper's annealing
    #[arg(long, default_value_t, value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// Also seek a lower bound, and say whether the set is optimal
    #[arg(long)]
    prove: bool,
    #[command(flatten)]
    pub(crate) search: SearchFlags,
}

impl RunFlags {
    /// The options for `network`. It notes at once the flags that the method does not use.
    pub(crate) fn options(&self, network: &Network) -> Result<Options> {
        let mut options = self.search.options(&self.network, network)?;
        (options.method, options.prove) = (self.method, self.prove);
        options.notes().iter().for_each(console::note);
        Ok(options)
    }
}

/// The settings of a search, apart from its method.
#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    /// How hard auto and --prove search. It counts work, not time
    #[arg(long, default_value_t, value_parser = one_of(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Independent runs, of which the best is shown [default: 1; compare: 10, or 4 above 2,000 nodes]
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = at_least_one::<usize>)]
    pub(crate) replicas: Option<usize>,
    /// Fit the whole search into this time. The answer then depends on the machine
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds)]
    time_limit: Option<Duration>,
    /// One seed gives one answer
    #[arg(long, value_name = "S", allow_negative_numbers = true, default_value_t = Options::default().seed)]
    seed: u64,
    #[command(flatten)]
    pub(crate) costs: CostFlag,
    #[command(flatten)]
    pub(crate) protect: ProtectFlag,
    /// auto: a set to start from, one id a line
    #[arg(long, value_name = "FILE")]
    pub(crate) start: Option<PathBuf>,
    /// Write tables, a picture and the settings here, and keep finished replicas to go on from
    #[arg(short, long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Afterwards put back each node that fits, which makes the set minimal
    #[arg(long, help_heading = TUNING)]
    reinsert: bool,
    /// sa: the rise of beta at each proposal; larger is quicker and worse [default: 1e-6]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = TUNING)]
    beta_step: Option<f64>,
    /// hd, hda, ci: make one score of the layers' by product, sum or layer:NAME [default: product]
    #[arg(long, value_name = "HOW", help_heading = TUNING)]
    combine: Option<Combine>,
    /// ci: the radius of the ball [default: 4]
    #[arg(long, value_name = "L", allow_negative_numbers = true, help_heading = TUNING)]
    #[arg(value_parser = at_least_one::<u32>)]
    radius: Option<u32>,
    /// hda, ci, emd, dci, dciz, pareto: nodes removed before scoring again [default: N/1000, at least 1]
    #[arg(long, value_name = "B", allow_negative_numbers = true, help_heading = TUNING)]
    #[arg(value_parser = at_least_one::<usize>)]
    batch: Option<usize>,
    /// ei: absent nodes compared at each step [default: 1000]
    #[arg(long, value_name = "M", allow_negative_numbers = true, help_heading = TUNING)]
    #[arg(value_parser = at_least_one::<usize>)]
    candidates: Option<usize>,
    /// ei: whether to take 1 from the root of each cluster's size (Eq. S.2) [default: on one layer]
    #[arg(long, value_name = "BOOL", help_heading = TUNING)]
    minus_one: Option<bool>,
}

impl SearchFlags {
    /// The options for `network`, with the default method.
    pub(crate) fn options(&self, flags: &NetworkFlags, network: &Network) -> Result<Options> {
        let mut options = Options::default();
        options.max_cluster = flags.max_cluster.unwrap_or_default();
        options.effort = self.effort;
        options.replicas = self.replicas.unwrap_or(options.replicas);
        options.time_limit = self.time_limit;
        options.seed = self.seed;
        options.costs = self.costs.read(network)?;
        options.protected = self.protect.read(network)?;
        if let Some(path) = &self.start {
            options.start = listed("--start", path, |path| network.read_protected(path))?;
        }
        options.checkpoints = self.out.as_ref().map(|folder| folder.join("checkpoints"));
        options.reinsert = self.reinsert;
        options.beta_step = self.beta_step;
        options.combine = self.combine.clone();
        options.radius = self.radius;
        options.batch = self.batch;
        options.candidates = self.candidates;
        options.minus_one = self.minus_one;
        options.control = session::control();
        Ok(options)
    }

    /// The files that these flags read.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Path> {
        [self.costs.file(), self.protect.protect.as_deref(), self.start.as_deref()]
            .into_iter()
            .flatten()
    }
}

/// Parses one of `values`, and lists them for help and completions.
pub(crate) fn one_of<T>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = plexcut::Error> + Copy + Send + Sync,
{
    PossibleValuesParser::new(values.iter().copied().map(name)).try_map(|word| word.parse())
}

pub(crate) fn at_least_one<T: FromStr + PartialOrd + From<u8>>(
    text: &str,
) -> Result<T, &'static str> {
    text.parse()
        .ok()
        .filter(|number| *number >= T::from(1))
        .ok_or("give a whole number of 1 or more")
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit
        .filter(|limit| !limit.is_zero())
        .ok_or("give a number of seconds above 0, such as 30 or 0.5")
}
