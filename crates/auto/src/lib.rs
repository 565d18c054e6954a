//! `auto`, the default method: the smallest structural set that plexcut can find.
//!
//! It cuts the network down to its clusters above the cap, starts each from a greedy set, improves that with
//! a portfolio of engines, and puts back what can go back. `docs/auto.md` explains the whole.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod avalanche;
mod bound;
mod certificate;
mod cold;
mod exhaustive;
mod greedy;
mod partners;
mod piece;
mod polish;
mod portfolio;
mod starts;
mod swaps;
mod temperature;
mod walls;

use std::time::Duration;

use plexcut_graph::{Node, Random, math::powf, stream};
use plexcut_search::{Budget, Problem, Stopped, Subproblem, Sweeps};
use rand::seq::SliceRandom;

pub use bound::is_plainly_optimal;
use portfolio::ExactGain;

/// Up to this many nodes a set is made minimal, whatever work that takes.
const ALWAYS_MINIMAL_NODES: usize = 10_000;

/// Where exact questions pay, the last reinsertion may take this many times the work of the whole search.
const REINSERTION_WORK_FACTOR: f64 = 4.0;

/// It may also run this long past a deadline, which is within the second that a time limit allows.
const REINSERTION_GRACE: Duration = Duration::from_millis(250);

/// The share of a cluster's budget that comes before the last reinsertion.
const SEARCH_SHARE: f64 = 0.9;

/// The default work is this factor times this power of a sweep's work, up to a ceiling of a few seconds. So
/// a cluster of 10³ nodes gets 5,000 sweeps, and one of 10⁴ gets 2,000.
const WORK_FACTOR: f64 = 4e5;
const WORK_POWER: f64 = 0.6;
const WORK_CEILING: f64 = 1.6e9;

/// About the work that a thread does in a second, by which a large cluster plans for a deadline.
const WORK_PER_SECOND: f64 = 1.5e8;

/// A structural set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// Its nodes, in rising order.
    pub removed: Vec<Node>,
    /// Whether it is known that no single node can go back.
    pub minimal: bool,
}

/// Finds a cheap structural set, in time near-linear in the edges. If the user stops the search, the best
/// set so far is the answer; only before there is any does it fail.
pub fn dismantle(
    problem: Problem,
    budget: Budget,
    random: &mut Random,
) -> Result<Solution, Stopped> {
    let graph = piece::essential_layers(problem.graph);
    let problem = Problem { graph: &graph, ..problem };
    if graph.layer_count() == 1 && graph.node_count() > exhaustive::MOST_NODES {
        let removed = plexcut_decycle::dismantle(&problem, budget, random);
        return Ok(Solution { removed, minimal: true });
    }
    let mut start = greedy::complete(problem, Vec::new(), random, budget.without_deadline())?;
    let last = budget.extended(REINSERTION_GRACE);
    if last.is_cut_short() {
        start.sort_unstable();
        return Ok(Solution { minimal: start.is_empty(), removed: start });
    }
    let pieces = piece::oversized(problem, &[], &start);
    let sweep_work = pieces.iter().map(|piece| certificate::sweep_work(piece.problem())).sum();
    let budget = budget.with_work(work(budget, sweep_work));
    let parts = piece::share_out(&pieces, budget, random, |piece, budget, random| {
        dismantle_piece(piece, budget, last, random)
    });
    let mut solution = Solution { removed: Vec::new(), minimal: true };
    for (piece, part) in pieces.iter().zip(parts) {
        solution.removed.extend(piece.lift(part.removed));
        solution.minimal &= part.minimal;
    }
    solution.removed.sort_unstable();
    Ok(solution)
}

/// What is left of the structural set `removed` when the nodes go back that the work of `budget` shows to fit.
/// The work must have a limit. Where [`plexcut_mutual::reinsert`] is quadratic, this finds most of its gain.
pub fn reinsert_bounded(problem: Problem, removed: &[Node], budget: Budget) -> Vec<Node> {
    let pieces = piece::oversized(problem, &[], removed);
    let parts = piece::share_out(&pieces, budget, &mut stream(0, 0), |piece, budget, _| {
        let certifier = certificate::Certifier::new(piece.problem());
        let left = certificate::reinsert(piece.problem(), &certifier, &piece.start, budget);
        Vec::from_iter(piece.lift(left))
    });
    parts.concat()
}

/// The work that the effort gives a network on which a sweep of the certificate annealer costs `sweep_work`.
/// Small networks get many sweeps, as they are cheap; large ones get a fixed number, which keeps time linear.
fn work(budget: Budget, sweep_work: f64) -> f64 {
    let Sweeps { scale, least } = budget.preset().multiplex;
    (scale * (WORK_FACTOR * powf(sweep_work, WORK_POWER)).min(WORK_CEILING)).max(least * sweep_work)
}

/// On a small cluster, the last reinsertion may go on until `last` is due.
fn dismantle_piece(
    piece: &Subproblem,
    mut budget: Budget,
    last: Budget,
    random: &mut Random,
) -> Solution {
    let problem = piece.problem();
    let least_cost = bound::least_cost(problem, problem.graph.nodes());
    let is_optimal = matches!(piece.start[..], [only] if problem.cost(only) <= least_cost);
    if is_optimal || last.is_cut_short() {
        return Solution { removed: piece.start.clone(), minimal: is_optimal };
    }
    let node_count = problem.graph.node_count();
    if let Some(time) = budget.time_left().filter(|_| node_count >= starts::LARGE_CLUSTER) {
        budget = budget.with_work(WORK_PER_SECOND * time.as_secs_f64() * budget.threads() as f64);
    }
    let work = budget.work();
    let (mut removed, gain) =
        portfolio::search(problem, &piece.start, budget.take(SEARCH_SHARE), random);

    let rest = budget.rest();
    let (work_limit, rest) = match gain {
        _ if node_count <= ALWAYS_MINIMAL_NODES => (u64::MAX, rest.with_deadline_of(last)),
        ExactGain::Large => {
            let overrun = (REINSERTION_WORK_FACTOR * work).min(rest.preset().reinsertion_overrun);
            (overrun.max(rest.work()) as u64, rest)
        }
        ExactGain::Small => (rest.work() as u64, rest),
        ExactGain::Unaffordable => return Solution { removed, minimal: false },
    };
    if rest.is_cut_short() {
        return Solution { removed, minimal: false };
    }
    removed.shuffle(random);
    removed.sort_by(|&a, &b| problem.cost(b).total_cmp(&problem.cost(a)));
    let result = plexcut_mutual::reinsert_within(problem, &removed, work_limit, rest);
    Solution { removed: result.removed, minimal: result.minimal }
}

/// The cheaper of two sets, or the first if they tie or there is no second.
fn cheaper(problem: Problem, first: Vec<Node>, second: impl Into<Option<Vec<Node>>>) -> Vec<Node> {
    let is_cheaper = |second: &Vec<Node>| problem.total_cost(second) < problem.total_cost(&first);
    second.into().filter(is_cheaper).unwrap_or(first)
}

/// The first of the cheapest `sets`, with what it is paired with.
fn cheapest<T>(
    problem: Problem,
    sets: impl IntoIterator<Item = (T, Vec<Node>)>,
) -> Option<(T, Vec<Node>)> {
    sets.into_iter().min_by(|a, b| problem.total_cost(&a.1).total_cmp(&problem.total_cost(&b.1)))
}
