//! The settings of a run.

use std::path::PathBuf;
use std::time::Duration;

use plexcut_anneal::Schedule;
use plexcut_score as score;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::checkpoint::FIRST_TUNING;
use crate::error::listing;
use crate::method::Family;
use crate::{
    Combine, Control, Costs, Effort, Error, MaxCluster, Method, Network, Node, Removal, Result,
};

/// The settings of [`dismantle`](crate::dismantle), [`compare`](crate::compare) and
/// [`rank`](crate::rank). Start from the default and change what you need.
///
/// A setting that the chosen method does not use is reported in the result's notes. The serialised
/// form has the names and values of the command's flags. It leaves out the lists that belong to one
/// network, the folder of checkpoints and the control.
///
/// ```
/// use plexcut::{MaxCluster, Method, Options};
///
/// let mut options = Options::default();
/// options.method = Method::Hda;
/// options.reinsert = true;
/// options.max_cluster = MaxCluster::Share(0.01);
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// What is removed. Default: nodes. With [`Removal::Edges`], each set in the options and in the
    /// result lists [`Edge`](crate::Edge)s in place of nodes. [`dismantle`](crate::dismantle) and
    /// [`explain`](crate::explain) take that choice, and any other search refuses it.
    ///
    /// ```
    /// use plexcut::{MaxCluster, Network, Options, Removal};
    ///
    /// let path = Network::from_edges(4, [("rail", [[0, 1], [1, 2], [2, 3]])])?;
    /// let mut options = Options::default();
    /// (options.remove, options.max_cluster) = (Removal::Edges, MaxCluster::Count(2));
    ///
    /// let result = plexcut::dismantle(&path, &options)?;
    /// assert_eq!(path.edge(result.removed()[0]), (0, [1, 2]));
    /// let left = path.without_edges(result.removed())?;
    /// assert!(plexcut::verify(&left, &[], options.max_cluster)?.valid);
    /// # Ok::<(), plexcut::Error>(())
    /// ```
    pub remove: Removal,
    /// How to choose the nodes. Default: [`Method::Auto`].
    pub method: Method,
    /// How hard [`Method::Auto`] and a proof search.
    pub effort: Effort,
    /// The cap. Default: the square root of the number of nodes.
    pub max_cluster: MaxCluster,
    /// Whether to try each removed node again, in random order, and put back those that fit.
    pub reinsert: bool,
    /// The number of independent runs. Default: 1.
    pub replicas: usize,
    /// The seed. One seed gives one answer at any thread count. Default: 1.
    pub seed: u64,
    /// The time for the whole call, shared among its replicas and views. `auto` and `sa` fit their
    /// schedules to it, and other methods are stopped at it. The answer then depends on the machine.
    #[serde(with = "seconds")]
    pub time_limit: Option<Duration>,
    /// Where a run is spread over several calls, this call's part of [`Self::time_limit`]. The
    /// whole limit still names the run, so that its checkpoints are found again.
    #[serde(with = "seconds")]
    pub time_share: Option<Duration>,
    /// What each node costs. [`Method::Auto`] minimises the total; other methods only report it.
    #[serde(skip)]
    pub costs: Costs,
    /// Nodes that no method may remove.
    #[serde(skip)]
    pub protected: Vec<Node>,
    /// The layers, by id or name, that lose no edge, or the separate networks that lose no node.
    pub protect_layers: Vec<String>,
    /// The only networks, by id or name, that lose nodes or edges. Those of the others can still be cut
    /// off. Default: all.
    pub fail_in: Vec<String>,
    /// For `auto`: a set to start from, with no node twice and none that is protected. It need not
    /// meet the cap. Default: none.
    #[serde(skip)]
    pub start: Vec<Node>,
    /// Whether to seek a lower bound, and so perhaps a proof that the set is optimal.
    pub prove: bool,
    /// For `sa`: the rise of the inverse temperature at each proposal. Default: 1e-6.
    pub beta_step: Option<f64>,
    /// For the methods that score each layer alone: how the layers' scores make one. Default: their product.
    pub combine: Option<Combine>,
    /// For `ci`: the radius of the ball. Default: 4.
    pub radius: Option<u32>,
    /// For scores that are taken again: the nodes removed a step. Default: N / 1000, and at least 1.
    pub batch: Option<usize>,
    /// For `ei`: the absent nodes compared at each step. Default: 1,000.
    pub candidates: Option<usize>,
    /// For `ei`: whether to take 1 from the root of each cluster's size, as the paper's Eq. S.2
    /// does. Default: for one layer only.
    pub minus_one: Option<bool>,
    /// A folder that keeps each finished replica. A later run on the same network, with the same
    /// settings and seed, goes on from them.
    #[serde(skip)]
    pub checkpoints: Option<PathBuf>,
    /// The handle that watches and stops the run.
    #[serde(skip)]
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            remove: Removal::default(),
            method: Method::default(),
            effort: Effort::default(),
            max_cluster: MaxCluster::default(),
            reinsert: false,
            replicas: 1,
            seed: 1,
            time_limit: None,
            time_share: None,
            costs: Costs::default(),
            protected: Vec::new(),
            protect_layers: Vec::new(),
            fail_in: Vec::new(),
            start: Vec::new(),
            prove: false,
            beta_step: None,
            combine: None,
            radius: None,
            batch: None,
            candidates: None,
            minus_one: None,
            checkpoints: None,
            control: Control::default(),
        }
    }
}

/// How users give each field of [`Options`].
#[allow(missing_docs, reason = "each row holds its own help")]
pub(crate) mod rows {
    use serde_json::json;

    use crate::settings::{Kind, NodeList, Repeat, Setting};
    use crate::{Combine, Effort, Method, Removal};

    /// The heading of the settings that `auto` does not need.
    const TUNING: &str = "For the published methods";

    /// What `dismantle`, `compare` and `rank` take beyond [`SEARCH`].
    pub const RUN: &[Setting] = &[
        METHOD,
        Setting::switch("prove", "Also seek a lower bound, and say whether the set is optimal"),
    ];

    /// The settings of a search, apart from its method. The cap is among those of the network.
    pub const SEARCH: &[Setting] = &[
        EFFORT,
        REPLICAS,
        TIME_LIMIT,
        SEED,
        COSTS,
        DEFAULT_COST,
        PROTECT,
        START,
        OUT,
        Setting::switch("reinsert", "Afterwards put back each node whose return keeps every cluster within the cap, which makes the set minimal").under(TUNING),
        Setting::new("beta_step", Kind::Number, "X", "sa: the rise of beta at each proposal; larger is quicker and worse [default: 1e-6]").under(TUNING),
        Setting::new("combine", Kind::Parsed(|text| Ok(json!(text.parse::<Combine>()?))), "HOW", "hd, hda, ci, betweenness, pagerank, core, corehd: how to combine a node's scores in the layers: product, sum or layer:NAME [default: product]").under(TUNING),
        Setting::new("radius", Kind::Whole(1, u32::MAX as u64), "L", "ci: the radius of the ball [default: 4]").under(TUNING),
        Setting::new("batch", Kind::COUNT, "B", "Score methods except hd and ei: how many nodes to remove before scoring again [default: N/1000, at least 1]").under(TUNING),
        Setting::new("candidates", Kind::COUNT, "M", "ei: absent nodes compared at each step [default: 1000]").under(TUNING),
        Setting::new("minus_one", Kind::Bool, "BOOL", "ei: whether a cluster counts as sqrt(size) - 1 instead of sqrt(size), as in Eq. S.2 of Osat et al. [default: on one layer]").under(TUNING),
    ];

    pub const METHOD: Setting = Setting::new(
        "method",
        Method::KIND,
        "METHOD",
        "How to choose the nodes. auto finds the smallest sets; the others are published methods, for comparison",
    );
    pub const EFFORT: Setting = Setting::new(
        "effort",
        Effort::KIND,
        "EFFORT",
        "How long auto and --prove search. Effort is counted in steps, not seconds, so the answer is the same on any machine",
    );
    pub const REPLICAS: Setting = Setting::new(
        "replicas",
        Kind::COUNT,
        "R",
        "Independent runs, of which the best is shown [default: 1; compare: 10, or 4 above 2,000 nodes; stability: 20]",
    );
    pub const TIME_LIMIT: Setting = Setting::new(
        "time_limit",
        Kind::Seconds,
        "SECONDS",
        "Fit the whole search into this time. The answer then depends on the machine",
    );
    pub const SEED: Setting =
        Setting::new("seed", Kind::Whole(0, u64::MAX), "S", "The same seed gives the same answer");
    pub const COSTS: Setting = Setting::new(
        "costs",
        Kind::Costs,
        "FILE|degree",
        "A table of id and cost, column:NAME for a column of the node or edge tables, or \"degree\" for each node's share of the edges [default: 1 a node]",
    );
    pub const DEFAULT_COST: Setting = Setting::new(
        "default_cost",
        Kind::Number,
        "X",
        "The cost of each node that the table leaves out [default: it must have every node]",
    );
    pub const PROTECT: Setting = Setting::new(
        "protect",
        Kind::Nodes(NodeList::Protected),
        "FILE",
        "Nodes that may not be removed: one id a line, or column:NAME as for --sources",
    );
    pub const START: Setting = Setting::new(
        "start",
        Kind::Nodes(NodeList::Protected),
        "FILE",
        "auto: a set to start from, one id a line",
    );
    pub const OUT: Setting = Setting::new(
        "out",
        Kind::Output,
        "DIR",
        "Write the results and report.html to this folder. An interrupted run resumes from the replicas saved there",
    )
    .with_short('o');

    /// The heading of the settings for removing edges.
    const EDGES: &str = "Edges";

    pub const REMOVE: Setting = Setting::new(
        "remove",
        Removal::KIND,
        "WHAT",
        "Remove nodes or edges. With edges, each list is a table of layer and two ends",
    )
    .under(EDGES);
    pub const PROTECT_LAYERS: Setting = Setting::new(
        "protect_layers",
        Kind::Text,
        "A,B",
        "Layers that lose no edge, or separate networks that lose no node",
    )
    .repeated(Repeat::Flag)
    .under(EDGES);
    pub const FAIL_IN: Setting = Setting::new(
        "fail_in",
        Kind::Text,
        "A,B",
        "The only networks that lose nodes or edges. The others can still be cut off [default: all]",
    )
    .repeated(Repeat::Flag)
    .under(crate::settings::SUPPLY);
    pub const COST_COLUMN: Setting = Setting::new(
        "cost_column",
        Kind::Text,
        "NAME",
        "The column of each edge's cost, in the table of --costs or else in the network's own",
    )
    .under(EDGES);

    /// It has no flag: the command keeps checkpoints under [`OUT`].
    pub const CHECKPOINTS: Setting = Setting::new("checkpoints", Kind::Output, "DIR", "");
    /// It has no flag: it is for the tasks of an executor.
    pub const TIME_SHARE: Setting = Setting::new("time_share", Kind::Seconds, "SECONDS", "");
}

/// A time as a number of seconds.
mod seconds {
    use std::time::Duration;

    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub(super) fn serialize<S: Serializer>(
        time: &Option<Duration>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        time.map(|time| time.as_secs_f64()).serialize(to)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<Duration>, D::Error> {
        Option::deserialize(from)?
            .map(Duration::try_from_secs_f64)
            .transpose()
            .map_err(D::Error::custom)
    }
}

impl Options {
    /// A sentence for each setting that the chosen method does not use. Results repeat these; ask
    /// here to learn of them before a long run. Costs O(1).
    pub fn notes(&self) -> Vec<String> {
        let method = self.method;
        let mut given = Vec::from_iter(self.changes().into_iter().map(|(name, _)| name));
        // A proof uses the effort whatever the method.
        given.retain(|name| name != "effort" || !self.prove);
        given.extend((!self.start.is_empty()).then(|| rows::START.name.to_owned()));
        let mut notes = Vec::new();
        for row in rows::SEARCH.iter().filter(|row| given.iter().any(|name| name == row.name)) {
            let uses = |method: &&Method| method.row().settings.contains(&row.name);
            let users = Vec::from_iter(Method::ALL.iter().filter(uses));
            if !users.is_empty() && !uses(&&method) {
                let (flag, users) = (row.flag(), listing(users.into_iter()));
                notes.push(format!("{flag} has no effect on {method}; it is for {users}"));
            }
        }
        if self.costs != Costs::Unit && method != Method::Auto {
            notes.push(format!(
                "{method} chooses {} without regard to their costs; auto weighs them",
                self.remove
            ));
        }
        notes
    }

    /// The name and value of each setting that tunes a published method, with null for a default.
    #[doc(hidden)]
    pub fn tuning(&self) -> Vec<(&'static str, Value)> {
        let mut changes = self.changes();
        FIRST_TUNING.map(|name| (name, changes.remove(name).unwrap_or_default())).to_vec()
    }

    /// The serialised fields that do not have their defaults.
    pub(crate) fn changes(&self) -> Map<String, Value> {
        let (Value::Object(mut fields), defaults) = (json!(self), json!(Self::default())) else {
            unreachable!("a struct is an object")
        };
        fields.retain(|name, value| *value != defaults[name]);
        fields
    }

    /// The method with its settings, checked against `network`.
    pub(crate) fn engine(&self, network: &Network) -> Result<Engine> {
        let schedule = self.beta_step.map_or(Ok(Schedule::PAPER), Schedule::new);
        let schedule = schedule.map_err(Error::input)?;
        let defaults = score::Options::default();
        let settings = score::Options {
            combine: match &self.combine {
                Some(Combine::Layer(name)) if network.layer_count() > 1 => {
                    score::Combine::Layer(network.find_layer(name)?)
                }
                Some(Combine::Sum) => score::Combine::Sum,
                _ => score::Combine::Product,
            },
            radius: self.radius.unwrap_or(defaults.radius),
            batch: self.batch,
            candidates: self.candidates.unwrap_or(defaults.candidates),
            minus_one: self.minus_one,
        };
        Ok(match self.method.row().family {
            Family::Auto => Engine::Auto,
            Family::Annealing => Engine::Annealing(schedule),
            Family::Score(method) => {
                settings.check(method, network.layer_count()).map_err(Error::input)?;
                Engine::Score(method, settings)
            }
        })
    }
}

/// A method with its settings.
#[derive(Clone, Copy)]
pub(crate) enum Engine {
    Auto,
    Annealing(Schedule),
    Score(score::Method, score::Options),
}
