//! The settings of a run.

use std::path::PathBuf;
use std::time::Duration;

use plexcut_anneal::Schedule;
use plexcut_score as score;
use serde_json::{Value, json};

use crate::error::listing;
use crate::method::Family;
use crate::{Combine, Control, Costs, Effort, Error, MaxCluster, Method, Network, Node, Result};

/// The settings of [`dismantle`](crate::dismantle), [`compare`](crate::compare) and
/// [`rank`](crate::rank). Start from the default and change what you need.
///
/// A setting that the chosen method does not use is reported in the result's notes.
///
/// ```
/// use plexcut::{MaxCluster, Method, Options};
///
/// let mut options = Options::default();
/// options.method = Method::Hda;
/// options.reinsert = true;
/// options.max_cluster = MaxCluster::Share(0.01);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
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
    pub time_limit: Option<Duration>,
    /// Where a run is spread over several calls, this call's part of [`Self::time_limit`]. The
    /// whole limit still names the run, so that its checkpoints are found again.
    pub time_share: Option<Duration>,
    /// What each node costs. [`Method::Auto`] minimises the total; other methods only report it.
    pub costs: Costs,
    /// Nodes that no method may remove.
    pub protected: Vec<Node>,
    /// For `auto`: a set to start from, with no node twice and none that is protected. It need not
    /// meet the cap. Default: none.
    pub start: Vec<Node>,
    /// Whether to seek a lower bound, and so perhaps a proof that the set is optimal.
    pub prove: bool,
    /// For `sa`: the rise of the inverse temperature at each proposal. Default: 1e-6.
    pub beta_step: Option<f64>,
    /// For `hd`, `hda` and `ci`: how the layers' scores make one. Default: their product.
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
    pub checkpoints: Option<PathBuf>,
    /// The handle that watches and stops the run.
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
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

impl Options {
    /// A sentence for each setting that the chosen method does not use. Results repeat these; ask
    /// here to learn of them before a long run. Costs O(1).
    pub fn notes(&self) -> Vec<String> {
        let method = self.method;
        let effort = ("effort", self.effort != Effort::Default && !self.prove);
        let tuning = self.tuning().into_iter().map(|(name, value)| (name, !value.is_null()));
        let mut notes = Vec::new();
        for (name, is_given) in
            [effort, ("start", !self.start.is_empty())].into_iter().chain(tuning)
        {
            let uses = |method: &&Method| method.row().settings.contains(&name);
            if is_given && !uses(&&method) {
                let users = listing(Vec::from_iter(Method::ALL.iter().filter(uses)).into_iter());
                let flag = name.replace('_', "-");
                notes.push(format!("--{flag} has no effect on {method}; it is for {users}"));
            }
        }
        if self.costs != Costs::Unit && method != Method::Auto {
            notes.push(format!(
                "{method} chooses nodes without regard to their costs; auto weighs them"
            ));
        }
        notes
    }

    /// The name and value of each setting that tunes a method, with null for a default. Notes,
    /// checkpoint keys and `settings.json` all read this list. A new setting goes at its end.
    #[doc(hidden)]
    pub fn tuning(&self) -> Vec<(&'static str, Value)> {
        // Naming every field makes a new option a compile error until it is placed here.
        let Self {
            beta_step,
            combine,
            radius,
            batch,
            candidates,
            minus_one,
            // These bear on every method's answer, and a checkpoint's key takes them itself.
            method: _,
            effort: _,
            max_cluster: _,
            reinsert: _,
            replicas: _,
            seed: _,
            time_limit: _,
            costs: _,
            protected: _,
            start: _,
            prove: _,
            // These do not name the run.
            time_share: _,
            checkpoints: _,
            control: _,
        } = self;
        vec![
            ("beta_step", json!(beta_step)),
            ("combine", json!(combine.as_ref().map(Combine::to_string))),
            ("radius", json!(radius)),
            ("batch", json!(batch)),
            ("candidates", json!(candidates)),
            ("minus_one", json!(minus_one)),
        ]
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
