//! Whole removal orders, judged by the area under their curve.

use plexcut_score as score;
use plexcut_search::{Budget, Problem, Subproblem};
use serde::{Deserialize, Serialize};

use crate::checkpoint::Checkpoints;
use crate::curve::Sample;
use crate::job::Job;
use crate::options::Engine;
use crate::replicas::{self, in_parallel};
use crate::{Curve, Error, Network, Node, Options, Removal, Replica, Result, control, edges};

/// Sampling a curve takes about as long as this many checks of the intact network, and drawing it
/// as long as that many.
const SAMPLE_CHECKS: u32 = 4;
const CURVE_CHECKS: u32 = 12;

/// Where an order starts with a set, the share of the time that the search for the sets has.
const SET_SHARE: f64 = 0.8;

/// What [`rank`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The best replica's order. It ends when no cluster has two nodes, or when only protected
    /// nodes hold clusters together. It is of edges if the options [remove](Options::remove) those.
    pub order: Vec<Node>,
    /// Its curve, as [`curve`](crate::curve) gives it.
    pub curve: Curve,
    /// The area of each replica that gave an order.
    pub areas: Vec<f64>,
    /// Whether the run was stopped through its [`Control`](crate::Control).
    pub interrupted: bool,
    /// Whether a stop or the time limit ended the search, so that more time may give a better order.
    #[serde(default)]
    pub cut_short: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

/// Finds a removal order with a small area under its curve. [`Method::Auto`](crate::Method::Auto)
/// minimises the area itself, and a score gives its own order.
///
/// `sa`, and a score with reinsertion, make a set and not an order. Their order is that set, at the
/// cap, followed by the score's order of what is left (`hda`'s, after `sa`).
///
/// The cost is the method's, for each replica.
///
/// ```
/// use plexcut::{Costs, Model, Network, Options};
///
/// let network = Network::generate(&Model::er(60, 5.0), 1)?;
/// let ranking = plexcut::rank(&network, &Options::default())?;
/// assert_eq!(ranking.curve.largest.last(), Some(&1));
/// assert_eq!(ranking.curve, plexcut::curve(&network, &ranking.order, &Costs::Unit)?);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn rank(network: &Network, options: &Options) -> Result<Ranking> {
    rank_within(network, options, control::start(options))
}

pub(crate) fn rank_within(network: &Network, options: &Options, budget: Budget) -> Result<Ranking> {
    let mut ranking = run(&Job::new(network, options)?, budget)?;
    ranking.notes.extend(control::overrun_note(options, budget));
    Ok(ranking)
}

pub(crate) fn run(job: &Job, mut budget: Budget) -> Result<Ranking> {
    let options = job.options;
    let checkpoints = Checkpoints::open(job, "order")?;
    let (mut ranked, mut pending) = checkpoints.resume(0..options.replicas, |stored| {
        checked(job, stored, None, budget.without_deadline()).ok()?
    });
    let stored = checkpoints.notes(ranked.len(), &pending);

    let starts_with_set = match job.engine {
        Engine::Auto => false,
        Engine::Annealing(_) => true,
        Engine::Score(..) => options.reinsert,
    };
    let mut sets = Vec::new();
    if let (true, Some(&first)) = (starts_with_set, pending.first()) {
        job.expect_feasible()?;
        let search = job.sparing(CURVE_CHECKS, budget.take(SET_SHARE));
        sets = replicas::run(job, first..options.replicas, search)?.replicas;
        pending.retain(|number| sets.binary_search_by_key(number, |set| set.number).is_ok());
    }
    let has_answer = !ranked.is_empty();
    let make = |number, budget: Budget| {
        let set = sets.iter().find(|set| set.number == number);
        let Some((order, sizes)) = order(job, number, set, budget) else { return Ok(None) };
        // Only the first answer may pass the deadline for its curve.
        let is_first = !has_answer && number == pending[0];
        let drawing = if is_first && sizes.is_none() { budget.without_deadline() } else { budget };
        let found = checked(job, order, sizes, drawing).map_err(|fault| {
            Error::internal(format!("the order from {} failed its check: {fault}", options.method))
        })?;
        found.map(|found| checkpoints.save(&found.0).map(|()| found)).transpose()
    };
    let fits_time = matches!(job.engine, Engine::Auto);
    ranked.extend(in_parallel(&pending, budget.rest(), fits_time, make)?);
    ranked.sort_unstable_by_key(|(replica, _)| replica.number);

    let mut notes = job.notes();
    if options.prove {
        notes.push(
            "--prove has no effect on an order; it bounds the set that dismantle finds".to_owned(),
        );
    }
    if options.reinsert && fits_time {
        notes.push("--reinsert has no effect on the order from auto".to_owned());
    }
    notes.extend(stored);
    let finished = ranked.iter().filter(|(replica, _)| !replica.interrupted).count();
    notes.extend(job.shortfall_note(finished, budget));
    let is_shortened = ranked.iter().any(|(replica, _)| replica.shortened);
    if is_shortened {
        notes.push("the time limit ended the search; more time may give a better order".to_owned());
    }
    let areas = ranked.iter().map(|(_, curve)| curve.audc).collect();
    let best = ranked.into_iter().min_by(|a, b| a.1.audc.total_cmp(&b.1.audc));
    let (best, curve) = best.ok_or_else(|| job.stopped("an order", budget))?;
    if !curve.complete {
        notes.push(format!(
            "the order ends where only protected {} hold clusters together; the largest has {} nodes",
            options.remove,
            best.largest_cluster
        ));
    }
    budget.report(1.0);
    let interrupted = budget.is_stopped();
    Ok(Ranking {
        order: best.removed,
        curve,
        areas,
        interrupted,
        cut_short: interrupted || is_shortened || finished < options.replicas,
        notes,
    })
}

/// One replica's order, after the `set` that it starts with, and its curve if the method gives that.
/// It is `None` if it was stopped too soon.
fn order(
    job: &Job,
    number: usize,
    set: Option<&Replica>,
    budget: Budget,
) -> Option<(Replica, Option<Vec<u32>>)> {
    if job.options.remove == Removal::Edges {
        return Some((edges::order(job, number, set, job.sparing(CURVE_CHECKS, budget))?, None));
    }
    let problem = Problem { cap: 1, ..job.problem() };
    let Problem { graph, costs, protected, .. } = problem;
    let random = &mut job.random(number);
    let (method, settings) = match job.engine {
        Engine::Auto => {
            let (order, shortened) = job
                .sparing(SAMPLE_CHECKS, budget)
                .times_out(|budget| plexcut_rank::order(graph, costs, protected, budget, random));
            let (order, interrupted) = (order.ok()?, budget.is_stopped());
            let replica = Replica { shortened, interrupted, ..Replica::new(number, order.nodes) };
            return Some((replica, Some(order.largest)));
        }
        Engine::Annealing(_) => (score::Method::Hda, score::Options::default()),
        Engine::Score(method, settings) => (method, settings),
    };
    let Some(set) = set else {
        let order = score::order(problem, method, &settings, random, budget).ok()?;
        return Some((Replica::new(number, order), None));
    };
    let gone = plexcut_graph::node_set(graph.node_count(), set.removed.iter().copied());
    let rest =
        Subproblem::new(problem, graph.nodes().filter(|&node| !gone[node as usize]).collect());
    let mut tail = |method, budget: Budget| {
        budget.check().ok()?;
        score::order(rest.problem(), method, &settings, random, budget).ok()
    };
    // Where the time runs out, degree completes the order: it is the quickest score.
    let (tail, is_whole) = match tail(method, job.sparing(CURVE_CHECKS, budget)) {
        Some(tail) => (tail, true),
        None => (tail(score::Method::Hd, budget.without_deadline())?, false),
    };
    let order = set.removed.iter().copied().chain(rest.lift(tail)).collect();
    let (shortened, interrupted) = (set.shortened, set.interrupted || !is_whole);
    Some((Replica { shortened, interrupted, ..Replica::new(number, order) }, None))
}

/// Checks an order and its curve, and cuts off any removals past its end. If the `sizes` of the curve
/// are not given they are worked out, unless `budget` cuts that short.
fn checked(
    job: &Job,
    mut replica: Replica,
    sizes: Option<Vec<u32>>,
    budget: Budget,
) -> Result<Option<(Replica, Curve)>, String> {
    // An order from `auto` has used its time, and is still to be kept.
    if sizes.is_none() && !matches!(job.engine, Engine::Auto) && budget.is_cut_short() {
        return Ok(None);
    }
    job.removals(&replica.removed)?;
    let Problem { graph, costs, .. } = job.problem();
    let sample = Sample { intact: Some(job.intact()), budget };
    let engine =
        || sizes.map_or_else(|| plexcut_mutual::curve_within(graph, &replica.removed, budget), Ok);
    let curve = match job.options.remove {
        Removal::Nodes => Curve::checked(graph, &replica.removed, costs, engine, sample)?,
        Removal::Edges => Some(
            crate::edge_curve(job.network, &replica.removed, &job.options.costs)
                .map_err(|error| error.to_string())?,
        ),
    };
    let Some(mut curve) = curve else { return Ok(None) };
    let end = curve.largest[replica.removed.len()];
    if end > job.largest_protected_cluster().len().max(1) {
        return Err(format!("it leaves a cluster of {end}"));
    }
    if let Some(removals) = curve.removals_to(1) {
        replica.removed.truncate(removals);
        curve.largest.truncate(removals + 1);
    }
    replica.largest_cluster = end;
    Ok(Some((replica, curve)))
}
