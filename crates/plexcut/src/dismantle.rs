//! The main job: the best set of several replicas, and perhaps a proof.

use hashbrown::HashMap;
use plexcut_prove::Proof;
use plexcut_search::Budget;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::job::{Job, LEEWAY};
use crate::options::Engine;
use crate::replicas::{self, Replicas};
use crate::{Error, Network, Node, Options, Removal, Replica, Result, control, search};

/// Ordering a set takes about as long as this many checks.
const ORDERING_CHECKS: u32 = 4;

/// Setting up the search for a proof takes about as long as this many checks.
const PROOF_CHECKS: u32 = 8;

/// What [`dismantle`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dismantling {
    /// The number of nodes in the network.
    pub nodes: usize,
    /// If the sets are of edges, the number of edges in the network. Shares and frequencies are then
    /// those of edges.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edges: Option<usize>,
    /// The cap.
    pub max_cluster: usize,
    /// The replicas that gave a set, in order of number. There is at least one. Those that were cut
    /// short are here only if none finished, or if one of them has the best set.
    pub replicas: Vec<Replica>,
    /// With [`Options::prove`], a cost that no valid set is below.
    pub lower_bound: Option<f64>,
    /// Whether the best set is proved to be the cheapest there is.
    pub optimal: bool,
    /// Whether the run was stopped through its [`Control`](crate::Control).
    pub interrupted: bool,
    /// Whether a stop or the time limit ended the search, so that more time may give a better answer.
    #[serde(default)]
    pub cut_short: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
    /// Another view's set that beats every replica's. It is kept apart, so that it enters no statistic.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) borrowed: Option<Box<Replica>>,
}

impl Dismantling {
    /// The replica of least cost; among equals the smallest, and then the first.
    ///
    /// For the multiplex of a [`Comparison`](crate::Comparison), it is another view's replica if that
    /// is better still. Such a replica is not among [`Self::replicas`].
    ///
    /// # Panics
    /// If [`Self::replicas`] has been emptied.
    pub fn best(&self) -> &Replica {
        self.borrowed.as_deref().unwrap_or_else(|| &self.replicas[best_position(&self.replicas)])
    }

    /// The best replica's set: in the order of removal for a score, and otherwise in an order that
    /// makes the largest cluster fall early.
    pub fn removed(&self) -> &[Node] {
        &self.best().removed
    }

    /// The share of the nodes that the best set removes.
    pub fn q(&self) -> f64 {
        plexcut_measures::share_removed(self.removed().len(), self.items())
    }

    /// The share of the nodes that a set removes, averaged over the replicas.
    pub fn mean_q(&self) -> f64 {
        plexcut_measures::share_removed(
            self.sizes().iter().sum(),
            self.items() * self.replicas.len(),
        )
    }

    /// The size of each replica's set.
    pub fn sizes(&self) -> Vec<usize> {
        self.replicas.iter().map(|replica| replica.removed.len()).collect()
    }

    /// For each node, the share of the replicas that remove it. Costs O(N + the sets' sizes).
    pub fn frequencies(&self) -> Vec<f64> {
        plexcut_measures::frequencies(
            self.items(),
            self.replicas.iter().map(|replica| &replica.removed),
        )
    }

    pub(crate) fn items(&self) -> usize {
        self.edges.unwrap_or(self.nodes)
    }
}

/// Finds a small set of nodes whose removal leaves no mutual cluster above the cap.
///
/// If the network [has a supply](Network::has_supply), the set must leave at most the cap served.
///
/// The cost is the method's, for each replica. At a given effort, that of the default method is
/// near-linear in the edges.
///
/// ```
/// use plexcut::{MaxCluster, Network, Options};
///
/// // Two triangles that share node 2, in both layers.
/// let edges = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [4, 2]];
/// let network = Network::from_edges(5, [("a", edges), ("b", edges)])?;
/// let mut options = Options::default();
/// (options.max_cluster, options.prove) = (MaxCluster::Count(2), true);
///
/// let result = plexcut::dismantle(&network, &options)?;
/// assert_eq!(result.removed(), [2]);
/// assert!(result.optimal);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn dismantle(network: &Network, options: &Options) -> Result<Dismantling> {
    dismantle_within(network, options, control::start(options))
}

pub(crate) fn dismantle_within(
    network: &Network,
    options: &Options,
    budget: Budget,
) -> Result<Dismantling> {
    let mut result = run(&Job::feasible_in_any_model(network, options)?, budget)?;
    result.notes.extend(control::overrun_note(options, budget));
    budget.report(1.0);
    Ok(result)
}

/// Makes one result of replicas that [`run_replicas`](crate::run_replicas) gave, in any order, and
/// seeks the proof if the options ask for one. Each set is checked again, at about O(N + E).
pub fn merge_replicas(
    network: &Network,
    options: &Options,
    replicas: Vec<Replica>,
) -> Result<Dismantling> {
    let budget = control::start(options);
    let job = Job::feasible_in_any_model(network, options)?;
    let check = |replica: Replica| {
        let number = replica.number;
        replica
            .checked(&job)
            .map_err(|fault| Error::input(format!("the set of replica {number} fails: {fault}")))
    };
    let mut replicas = replicas.into_par_iter().map(check).collect::<Result<Vec<_>>>()?;
    replicas.sort_unstable_by_key(|replica| replica.number);
    if let Some(pair) = replicas.windows(2).find(|pair| pair[0].number == pair[1].number) {
        return Err(Error::input(format!("replica {} is given twice", pair[0].number)));
    }
    if replicas.is_empty() && options.time_limit.is_none() && !options.control.is_stopped() {
        return Err(Error::input("there are no replicas to merge"));
    }
    conclude(&job, Replicas { replicas, notes: Vec::new() }, budget)
}

pub(crate) fn run(job: &Job, mut budget: Budget) -> Result<Dismantling> {
    let search = budget.take(if job.options.prove { 0.5 } else { 1.0 });
    let search = replicas::capped_before_proof(job.options, leaving_time_to_order(job, search));
    let replicas = replicas::run(job, 0..job.options.replicas, search)?;
    conclude(job, replicas, budget.rest())
}

fn conclude(
    job: &Job,
    Replicas { mut replicas, notes: stored }: Replicas,
    budget: Budget,
) -> Result<Dismantling> {
    if replicas.is_empty() {
        return Err(job.stopped("a set", budget));
    }
    let finished = replicas.iter().filter(|replica| !replica.interrupted).count();
    if finished > 0 {
        // Half-finished sets would distort the sizes and frequencies of the finished ones.
        let best = replicas[best_position(&replicas)].number;
        replicas.retain(|replica| !replica.interrupted || replica.number == best);
    }
    let mut notes = job.notes();
    notes.extend(stored);
    notes.extend(job.shortfall_note(finished, budget));
    notes.extend(replica_notes(job, &replicas));
    let is_shortened = replicas.iter().any(|replica| replica.shortened);
    let of_nodes = job.options.remove == Removal::Nodes;
    let mut result = Dismantling {
        nodes: job.network.node_count(),
        edges: (!of_nodes).then(|| job.network.graph().edge_count()),
        max_cluster: job.cap,
        replicas,
        lower_bound: None,
        optimal: false,
        interrupted: false,
        cut_short: finished < job.options.replicas,
        notes,
        borrowed: None,
    };
    let of_clusters = !job.network.has_supply();
    result.optimal = result.replicas.iter().any(|replica| replica.optimal);
    if job.options.prove && !of_clusters && !result.optimal {
        result.notes.push("--prove seeks no bound under sources and demand; a set is optimal where every cheaper one was tried, and a higher --effort tries more".to_owned());
    } else if job.options.prove && !of_clusters {
        result.lower_bound = Some(result.best().cost);
    } else if job.options.prove {
        prove(job, &mut result, leaving_time_to_order(job, budget))?;
    }
    if of_clusters && !matches!(job.engine, Engine::Score(..)) {
        let position = best_position(&result.replicas);
        arrange(job, &mut result.replicas[position].removed, budget);
    }
    let is_plainly_optimal = |best: &Replica| match of_nodes && of_clusters {
        true => plexcut_auto::is_plainly_optimal(job.problem(), &best.removed),
        false => best.cost == 0.0 || job.problem().costs.is_none() && best.removed.len() == 1,
    };
    if !result.optimal && is_plainly_optimal(result.best()) {
        result.optimal = true;
        result.lower_bound = result.lower_bound.and(Some(result.best().cost));
    }
    if is_shortened && !result.optimal {
        result.cut_short = true;
        result.notes.push(
            match job.engine {
                Engine::Annealing(_) => {
                    "sa cooled faster than its beta step says, to fit the time limit"
                }
                _ => "the time limit ended the search; more time may give a better set",
            }
            .to_owned(),
        );
    }
    result.interrupted = budget.is_stopped();
    result.cut_short |= result.interrupted;
    Ok(result)
}

fn leaving_time_to_order<'a>(job: &Job, budget: Budget<'a>) -> Budget<'a> {
    match job.engine {
        Engine::Score(..) => budget,
        _ => job.sparing(ORDERING_CHECKS, budget),
    }
}

/// Orders a set that came with no order, so that its curve falls early, as far as there is time. It
/// only sorts, so the set stays the one that was checked.
fn arrange(job: &Job, set: &mut [Node], budget: Budget) {
    if set.len() < 2 || !job.has_time_for(ORDERING_CHECKS / 2, budget) {
        return;
    }
    let (problem, budget) = (job.problem(), budget.extended(LEEWAY));
    let order = match job.options.remove {
        Removal::Nodes => plexcut_rank::order_set(problem.graph, problem.costs, set, budget),
        Removal::Edges => plexcut_edges::arrange(crate::edges::problem(job, job.cap), set, budget),
    };
    let places: HashMap<Node, usize> = order.into_iter().zip(0..).collect();
    set.sort_by_cached_key(|node| places.get(node).copied());
}

fn replica_notes(job: &Job, replicas: &[Replica]) -> Vec<String> {
    let mut notes = Vec::new();
    if job.network.has_supply() && job.is_met_already() {
        notes.push(format!("the demand that is served is already within the cap of {}, so nothing needs removing; lower \
             the cap with --max-cluster, which takes a share of all demand too, such as 10%", job.model.max_served));
    } else if job.is_met_already() {
        notes.push(format!(
            "the largest mutual cluster has a size of {}, which is already within the cap of {}, so \
             nothing needs removing; lower the cap with --max-cluster, or choose fewer layers with \
             --layers",
            job.intact(), job.cap
        ));
    }
    let repaired = replicas.iter().filter(|replica| replica.repaired).count();
    if repaired > 0 {
        notes.push(format!(
            "sa ended above the cap in {repaired} of {} replicas, which were repaired by removing more nodes",
            replicas.len()
        ));
    }
    notes
}

fn prove(job: &Job, result: &mut Dismantling, budget: Budget) -> Result<()> {
    let position = best_position(&result.replicas);
    let best = &mut result.replicas[position];
    let (proof, timed_out) = if job.has_time_for(PROOF_CHECKS, budget) {
        budget.times_out(|budget| plexcut_prove::lower_bound(job.problem(), &best.removed, budget))
    } else {
        (trivial_proof(job, best.cost), !budget.is_stopped())
    };
    if timed_out && !proof.optimal {
        result.cut_short = true;
        result.notes.push("the time limit ended the search for a proof".to_owned());
    }
    if proof.is_out_of_memory {
        result.notes.push(
            "the search for a proof ended at its limit on memory, which more effort or time does not \
             raise; the lower bound still holds"
                .to_owned(),
        );
    }
    if let Some(better) = proof.better {
        let better = Replica::new(best.number, search::hubs_first(job, better));
        let better = search::reinsert(job, better, &mut job.random(best.number), budget.quiet())
            .checked(job);
        let better = better.map_err(|fault| {
            Error::internal(format!("the proof's set failed its check: {fault}"))
        })?;
        result.notes.push(format!(
            "the search for a proof found a better set, which replaces the {} nodes from {}",
            best.removed.len(),
            job.options.method
        ));
        *best = Replica { trace: std::mem::take(&mut best.trace), ..better };
    }
    // A cheapest set may still hold a node that is free and needless.
    best.minimal |=
        proof.optimal && best.removed.iter().all(|&node| job.problem().cost(node) > 0.0);
    budget.report(1.0);
    (result.lower_bound, result.optimal) = (Some(proof.lower_bound), proof.optimal);
    Ok(())
}

/// A cluster above the cap must lose some node. That is the bound where there is no time for more.
fn trivial_proof(job: &Job, cost: f64) -> Proof {
    let problem = job.problem();
    let removable = problem.graph.nodes().filter(|&node| !problem.is_protected(node));
    let lower_bound = removable.map(|node| problem.cost(node)).fold(cost, f64::min);
    Proof { lower_bound, optimal: lower_bound == cost, better: None, is_out_of_memory: false }
}

pub(crate) fn best_position(replicas: &[Replica]) -> usize {
    let compare = |&a: &usize, &b: &usize| {
        let (a, b) = (&replicas[a], &replicas[b]);
        a.cost.total_cmp(&b.cost).then(a.removed.len().cmp(&b.removed.len()))
    };
    (0..replicas.len()).min_by(compare).expect("a result has a replica")
}
