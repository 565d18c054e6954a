//! `auto`, the default method: the smallest structural set that plexcut can find.
//!
//! It cuts the network down to its mutual clusters above the cap, starts each from a greedy set, and holds
//! a race of engines on each (`races`). The list of engines is in `engines`, and `docs/auto.md` explains
//! the whole.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod bound;
mod cluster;
mod engines;
mod exhaustive;
mod greedy;
mod piece;
mod races;

use std::time::Duration;

use plexcut_graph::{Node, Random, stream};
use plexcut_search::{Budget, Problem, Stopped, Trace};
use rand::seq::SliceRandom;

pub use bound::is_plainly_optimal;
use cluster::Cut;
use races::Races;
pub use races::default_sweeps;

/// Up to this many nodes a set is made minimal, whatever work that takes. On more, the last reinsertion
/// may take as much work as the race did, or so many sweeps. Among hubs it gains a tenth that replays miss.
const ALWAYS_MINIMAL_NODES: usize = 10_000;
const LEAST_LAST_SWEEPS: f64 = 80.0;

/// The last reinsertion may run this long past a deadline, which is within the second that a time limit allows.
const REINSERTION_GRACE: Duration = Duration::from_millis(250);

/// From this many edges on, an exact reinsertion takes long enough to be worth sharing among threads.
const LEAST_SCREENED_EDGES: usize = 100_000;

/// A structural set.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// Its nodes, in rising order.
    pub removed: Vec<Node>,
    /// Whether it is known that no single node can go back.
    pub minimal: bool,
    /// What each engine did. Layers have their positions in the problem's graph.
    pub trace: Vec<Trace>,
}

/// Finds a cheap structural set, in time near-linear in the edges. If the user stops the search, the best
/// set so far is the answer; only before there is any does it fail.
pub fn dismantle(
    problem: Problem,
    budget: Budget,
    random: &mut Random,
) -> Result<Solution, Stopped> {
    dismantle_from(problem, &[], budget, random)
}

/// As [`dismantle`], with the distinct, unprotected nodes of `start` as one more start. If they are a
/// structural set the answer costs no more. If not, the engines finish the job as they do after a cut.
pub fn dismantle_from(
    problem: Problem,
    start: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Result<Solution, Stopped> {
    let layers = piece::essential_layers(problem.graph);
    let (costs, unit) = piece::scaled_costs(problem);
    let graph = &problem.graph.select_layers(&layers);
    let problem = Problem { graph, costs: costs.as_deref(), ..problem };
    // Nodes that cost nothing go at once, and come back at the end where they fit.
    let is_free = |&node: &Node| problem.cost_or_infinity(node) == 0.0;
    let free = Vec::from_iter(problem.graph.nodes().filter(is_free));
    let unhurried = budget.without_deadline();
    let first = greedy::complete(problem, free.clone(), random, unhurried)?;
    let mut races = Races::new(problem, &free, &first, false);
    if !start.is_empty() {
        let paid = start.iter().filter(|node| !is_free(node));
        let separator = free.iter().chain(paid).copied().collect();
        races = races.and_from(problem, &Cut::completed(problem, separator, unhurried, random)?);
    }
    let mut outcome = races.run_by_effort(budget, random);
    for trace in &mut outcome.trace {
        trace.name.layer = trace.name.layer.map(|layer| layers[layer]);
        trace.best = trace.best.map(|best| (unit * best).min(f64::MAX));
    }
    let (mut removed, mut minimal) = (outcome.removed, outcome.minimal && free.is_empty());
    removed.extend(free);
    let last = budget.extended(REINSERTION_GRACE).quiet();
    if !minimal && (problem.graph.layer_count() == 1 || !last.is_cut_short()) {
        let is_small = races.node_count() <= ALWAYS_MINIMAL_NODES;
        let least = LEAST_LAST_SWEEPS * races.sweep_work();
        let work = if is_small { f64::MAX } else { outcome.work.max(least) };
        if engines::is_exact_affordable(problem, &removed, work) {
            (removed, minimal, _) =
                reinsert_exactly(problem, removed, last.with_work(work), random);
        }
    }
    budget.report(1.0);
    removed.sort_unstable();
    Ok(Solution { minimal: minimal || removed.is_empty(), removed, trace: outcome.trace })
}

/// What is left of the structural set `removed` when the nodes go back that the work of `budget` shows to fit.
/// The work must have a limit. Where [`plexcut_mutual::reinsert`] is quadratic, this finds most of its gain.
pub fn reinsert_bounded(problem: Problem, removed: &[Node], budget: Budget) -> Vec<Node> {
    let pieces = piece::oversized(problem, &[], removed);
    let edges: usize = pieces.iter().map(|piece| piece.graph.edge_count()).sum();
    let parts = budget.with_streams(pieces.len(), &mut stream(0, 0), |index, budget, _| {
        let piece = &pieces[index];
        let work = budget.work() * piece.graph.edge_count() as f64 / edges as f64;
        let run = plexcut_certificate::reinsert(
            piece.problem(),
            &piece.start,
            None,
            budget.with_work(work),
        );
        Vec::from_iter(
            piece.lift(run.answer.map_or_else(|| piece.start.clone(), |left| left.removed)),
        )
    });
    parts.concat()
}

/// Tries each node of `removed`, the most expensive first, within the work of `budget`. Gives the nodes
/// that stay out, whether all were tried, and the work.
fn reinsert_exactly(
    problem: Problem,
    mut removed: Vec<Node>,
    budget: Budget,
    random: &mut Random,
) -> (Vec<Node>, bool, f64) {
    removed.shuffle(random);
    removed.sort_by(|&a, &b| problem.cost(b).total_cmp(&problem.cost(a)));
    let is_large =
        problem.graph.layer_count() > 1 && problem.graph.edge_count() >= LEAST_SCREENED_EDGES;
    let reinsert =
        if is_large { plexcut_mutual::reinsert_screened } else { plexcut_mutual::reinsert_within };
    let result = reinsert(problem, &removed, budget.work() as u64, budget);
    (result.removed, result.minimal, result.work as f64)
}
