//! Whole removal orders, judged by the area under their curve.

use plexcut_graph::{Budget, Problem, Subproblem};
use plexcut_score as score;
use serde::{Deserialize, Serialize};

use crate::checkpoint::{Checkpoints, resumed_note};
use crate::job::{Engine, Job};
use crate::replicas::{self, in_parallel};
use crate::{Curve, Error, Network, Node, Options, Replica, Result};

/// What [`rank`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The best replica's order. It ends when no cluster has two nodes, or when only protected
    /// nodes hold clusters together.
    pub order: Vec<Node>,
    /// Its curve, as [`curve`](crate::curve) gives it.
    pub curve: Curve,
    /// The area of each replica that gave an order.
    pub areas: Vec<f64>,
    /// Whether the run was stopped through its [`Control`](crate::Control).
    pub interrupted: bool,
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
    let mut budget = crate::control::start(options);
    let job = Job::new(network, options)?;
    let checkpoints = Checkpoints::open(&job, "order")?;
    let (mut ranked, pending) =
        checkpoints.resume(0..options.replicas, |stored| replay(&job, stored).ok());
    let resumed = ranked.len();

    let starts_with_set = match job.engine {
        Engine::Auto => false,
        Engine::Annealing(_) => true,
        Engine::Score(..) => options.reinsert,
    };
    let mut sets = Vec::new();
    if let (true, Some(&first)) = (starts_with_set, pending.first()) {
        job.expect_feasible()?;
        sets = replicas::run(&job, first..options.replicas, budget.take(0.9))?.replicas;
    }
    let make = |number, budget: Budget| {
        let set = sets.iter().find(|set| set.number == number);
        let order =
            if starts_with_set && set.is_none() { None } else { order(&job, number, set, budget) };
        let Some(order) = order else { return Ok(None) };
        let (order, curve) = replay(&job, order).map_err(|fault| {
            Error::internal(format!("the order from {} failed its check: {fault}", options.method))
        })?;
        checkpoints.save(&order)?;
        Ok(Some((order, curve)))
    };
    let fits_time = matches!(job.engine, Engine::Auto);
    ranked.extend(in_parallel(&pending, budget.rest(), fits_time, make)?);
    ranked.sort_by_key(|(replica, _)| replica.number);

    let mut notes = job.notes();
    if options.prove {
        notes.push(
            "--prove has no effect on an order; it bounds the set that dismantle finds".to_owned(),
        );
    }
    if options.reinsert && fits_time {
        notes.push("--reinsert has no effect on the order from auto".to_owned());
    }
    notes.extend(resumed_note(resumed));
    notes.extend(
        job.shortfall_note(ranked.iter().filter(|(replica, _)| !replica.interrupted).count()),
    );
    let areas = ranked.iter().map(|(_, curve)| curve.audc).collect();
    let best = ranked.into_iter().min_by(|a, b| a.1.audc.total_cmp(&b.1.audc));
    let (best, curve) = best.ok_or_else(|| job.stopped("an order"))?;
    if !curve.complete {
        notes.push(format!(
            "the order ends where only protected nodes hold clusters together; the largest has {} nodes",
            best.largest_cluster
        ));
    }
    budget.report(1.0);
    Ok(Ranking {
        order: best.removed,
        curve,
        areas,
        interrupted: options.control.is_stopped(),
        notes,
    })
}

/// One replica's order, after the `set` that it starts with, or `None` if it was stopped too soon.
fn order(job: &Job, number: usize, set: Option<&Replica>, budget: Budget) -> Option<Replica> {
    let problem = Problem { cap: 1, ..job.problem() };
    let Problem { graph, costs, protected, .. } = problem;
    let random = &mut job.random(number);
    let (method, settings) = match job.engine {
        Engine::Auto => {
            let budget = job.sparing(4, budget);
            let order = plexcut_rank::order(graph, costs, protected, budget, random).ok()?;
            return Some(Replica {
                interrupted: budget.is_stopped(),
                ..Replica::new(number, order)
            });
        }
        Engine::Annealing(_) => (score::Method::Hda, score::Options::default()),
        Engine::Score(method, settings) => (method, settings),
    };
    let Some(set) = set else {
        let order = score::order(problem, method, &settings, random, budget).ok()?;
        return Some(Replica::new(number, order));
    };
    let gone = plexcut_graph::node_set(graph.node_count(), set.removed.iter().copied());
    let rest =
        Subproblem::new(problem, graph.nodes().filter(|&node| !gone[node as usize]).collect());
    let tail =
        score::order(rest.problem(), method, &settings, random, budget.without_deadline()).ok()?;
    let order = set.removed.iter().copied().chain(rest.lift(tail));
    Some(Replica { interrupted: set.interrupted, ..Replica::new(number, order.collect()) })
}

/// Draws the curve of an order, cuts off any removals past its end, and has the independent checker
/// confirm the end.
fn replay(job: &Job, mut replica: Replica) -> Result<(Replica, Curve), String> {
    let end = job.largest_without(&replica.removed)?;
    if end > job.largest_protected_cluster().len().max(1) {
        return Err(format!("it leaves a cluster of {end}"));
    }
    let mut curve = Curve::new(job.network, &replica.removed, job.problem().costs);
    if (curve.largest.first(), curve.largest.last()) != (Some(&job.intact), Some(&end)) {
        return Err("the checker disagrees with its curve".to_owned());
    }
    if let Some(removals) = curve.removals_to(1) {
        replica.removed.truncate(removals);
        curve.largest.truncate(removals + 1);
    }
    replica.largest_cluster = end;
    Ok((replica, curve))
}
