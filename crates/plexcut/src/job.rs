//! Options checked against a network, in the form that the engines take.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use plexcut_graph::{Node, NodeSet, Random};
use plexcut_score::Caveat;
use plexcut_search::{Budget, Problem};

use crate::error::listing;
use crate::options::Engine;
use crate::supply::SupplyModel;
use crate::{Error, ErrorKind, Network, Options, Removal, Result};

/// The most replicas in one run. More would not fit in memory, so it is surely a slip.
const MAX_REPLICAS: usize = 1_000_000;

/// A short stage may end this long after the deadline, so that a small network never goes without.
pub(crate) const LEEWAY: Duration = Duration::from_millis(100);

/// One network with sound options.
pub(crate) struct Job<'a> {
    pub(crate) network: &'a Network,
    pub(crate) options: &'a Options,
    pub(crate) engine: Engine,
    pub(crate) cap: usize,
    /// How the network is judged if it has a supply, or if the measure is `served`.
    pub(crate) model: SupplyModel<'a>,
    costs: Option<Cow<'a, [f64]>>,
    protected: Option<NodeSet>,
    /// The size of the largest cluster before any removal, and how long the checker took to find it.
    first_check: OnceLock<(usize, Duration)>,
}

impl<'a> Job<'a> {
    /// A job about mutual clusters, which refuses a supply.
    pub(crate) fn new(network: &'a Network, options: &'a Options) -> Result<Self> {
        network.expect_no_supply()?;
        Self::in_any_model(network, options)
    }

    /// As [`Self::feasible`], for a caller that takes a supply too.
    pub(crate) fn feasible_in_any_model(
        network: &'a Network,
        options: &'a Options,
    ) -> Result<Self> {
        let job = Self::in_any_model(network, options)?;
        job.expect_feasible()?;
        Ok(job)
    }

    /// As [`Self::new`], for a caller that takes a supply too.
    pub(crate) fn in_any_model(network: &'a Network, options: &'a Options) -> Result<Self> {
        if options.remove == Removal::Edges {
            options.expect_meaning_for_edges()?;
        }
        if !(1..=MAX_REPLICAS).contains(&options.replicas) {
            return Err(Error::input(format!("--replicas must be from 1 to {MAX_REPLICAS}")));
        }
        if options.time_limit == Some(Duration::ZERO) {
            return Err(Error::input("--time-limit must be above zero"));
        }
        let engine = options.engine(network)?;
        let cap = options.max_cluster.resolve(network.node_count())?;
        let costs = options.costs.table_of(options.remove, network)?;
        let protected = options.remove.set_of(network, &options.all_protected(network)?)?;
        let protected = Some(protected).filter(|set| set.any());
        expect_sound_start(network, &options.start, protected.as_ref())?;
        let model = SupplyModel::new(network, options.max_cluster, options.remove)?;
        Ok(Self {
            network,
            options,
            engine,
            cap,
            model,
            costs,
            protected,
            first_check: OnceLock::new(),
        })
    }

    /// As [`Self::new`], where a set must exist.
    pub(crate) fn feasible(network: &'a Network, options: &'a Options) -> Result<Self> {
        let job = Self::new(network, options)?;
        job.expect_feasible()?;
        Ok(job)
    }

    pub(crate) fn expect_feasible(&self) -> Result<()> {
        if self.network.has_supply() {
            return self.expect_feasible_supply();
        }
        let cluster = self.largest_protected_cluster();
        if cluster.len() <= self.cap {
            return Ok(());
        }
        let holders = match self.options.remove {
            Removal::Nodes => {
                format!("{} protected nodes alone form a mutual cluster", cluster.len())
            }
            Removal::Edges => {
                format!("protected edges alone hold {} nodes in a mutual cluster", cluster.len())
            }
        };
        Err(Error::new(
            ErrorKind::Infeasible,
            format!(
                "no set can work: {holders}, above the cap \
                 of {}. Protect fewer of them, or use --max-cluster {size}. They are {}",
                self.cap,
                listing(cluster.iter().map(|&node| self.network.name(node))),
                size = cluster.len(),
            ),
        ))
    }

    /// The largest cluster that is left when every unprotected node is gone.
    pub(crate) fn largest_protected_cluster(&self) -> Vec<Node> {
        self.protected.as_ref().map_or_else(Vec::new, |protected| {
            self.options.remove.largest_cluster(self.network, &!protected.clone())
        })
    }

    /// Where edges are removed, its costs and protection are those of the edges.
    pub(crate) fn problem(&self) -> Problem<'_> {
        Problem {
            graph: self.network.graph(),
            cap: self.cap,
            costs: self.costs.as_deref(),
            protected: self.protected.as_ref(),
        }
    }

    /// The size of the largest cluster before any removal, or with a supply the number of working nodes.
    /// The first call costs O(N + E).
    pub(crate) fn intact(&self) -> usize {
        self.first_check().0
    }

    /// Whether the network is within the cap before any removal.
    pub(crate) fn is_met_already(&self) -> bool {
        match self.network.has_supply() {
            true => self.model.checked(&[]).1 <= self.model.max_served,
            false => self.intact() <= self.cap,
        }
    }

    fn first_check(&self) -> (usize, Duration) {
        *self.first_check.get_or_init(|| {
            let (graph, start) = (self.network.graph(), Instant::now());
            let nothing = plexcut_graph::node_set(graph.node_count(), []);
            let size = match self.network.has_supply() {
                true => self.model.checked(&[]).0,
                false => plexcut_eval::largest_cluster_size(graph, &nothing),
            };
            (size, start.elapsed())
        })
    }

    /// `budget`, due sooner by the time of so many `checks`, though by no more than half of it.
    pub(crate) fn sparing<'b>(&self, checks: u32, budget: Budget<'b>) -> Budget<'b> {
        let time = checks * self.first_check().1;
        budget.sparing(time.min(budget.time_left().unwrap_or_default() / 2))
    }

    /// Whether a stage that needs as long as so many `checks`, before it can first stop, may start.
    pub(crate) fn has_time_for(&self, checks: u32, budget: Budget) -> bool {
        let left = budget.extended(LEEWAY).time_left();
        !budget.is_stopped() && left.is_none_or(|left| left > checks * self.first_check().1)
    }

    pub(crate) fn random(&self, replica: usize) -> Random {
        plexcut_graph::stream(self.options.seed, replica as u64)
    }

    /// The set of `nodes`, or what is wrong with them as a list of removals.
    pub(crate) fn removals(&self, nodes: &[Node]) -> Result<NodeSet, String> {
        let (remove, noun) = (self.options.remove, self.options.remove.noun());
        let set = remove.set_of(self.network, nodes).map_err(|error| error.to_string())?;
        if set.count_ones() < nodes.len() {
            return Err(format!("it holds the same {noun} twice"));
        }
        if nodes.iter().any(|&node| self.problem().is_protected(node)) {
            return Err(format!("it holds a protected {noun}"));
        }
        Ok(set)
    }

    /// What a user should know before reading any result of this job.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = self.options.notes();
        if self.network.layer_count() == 1 && self.options.combine.is_some() {
            notes.push("--combine has no effect on one layer".to_owned());
        }
        if let (Engine::Score(method, settings), Removal::Nodes) =
            (self.engine, self.options.remove)
        {
            let caveat = plexcut_score::caveat(self.network.graph(), method, &settings);
            notes.extend(caveat.map(|caveat| match caveat {
                Caveat::Sampled(sources) => format!(
                    "betweenness is estimated from a sample of {sources} sources at each step; a \
                     larger --batch allows more"
                ),
                Caveat::RadiusTooLarge(radius) => format!(
                    "few nodes are {radius} steps away from the largest hub, so ci can do far worse \
                     than plain degree here; try a smaller --radius"
                ),
            }));
        }
        notes
    }

    /// The error of a run that ended with nothing to show.
    pub(crate) fn stopped(&self, what: &str, budget: Budget) -> Error {
        let method = self.options.method;
        let message = if budget.is_stopped() {
            format!("interrupted before there was {what}")
        } else {
            format!("the time limit passed before {method} had {what}; raise --time-limit")
        };
        Error::new(ErrorKind::Stopped, message)
    }

    /// Says why a run has only `finished` whole replicas, if that is fewer than were asked for.
    pub(crate) fn shortfall_note(&self, finished: usize, budget: Budget) -> Option<String> {
        let asked = self.options.replicas;
        let cause = match self.options.time_limit {
            _ if finished >= asked => return None,
            Some(_) if !budget.is_stopped() => "the time limit passed",
            _ => "interrupted",
        };
        Some(format!("{cause} with {finished} of {asked} replicas finished"))
    }
}

fn expect_sound_start(
    network: &Network,
    start: &[Node],
    protected: Option<&NodeSet>,
) -> Result<()> {
    let mut unseen = network.set_of(start).map_err(|error| error.within("--start"))?;
    if let Some(&node) = start.iter().find(|&&node| !unseen.replace(node as usize, false)) {
        return Err(Error::input(format!("--start holds {:?} twice", network.id(node))));
    }
    let is_protected = |&&node: &&Node| protected.is_some_and(|set| set[node as usize]);
    let clashes = Vec::from_iter(start.iter().filter(is_protected));
    if clashes.is_empty() {
        return Ok(());
    }
    Err(Error::input(format!(
        "--start holds protected nodes, which no set may remove; take them out of --start or \
         --protect. They are {}",
        listing(clashes.into_iter().map(|&node| network.label(node)))
    )))
}
