//! `auto`, the default method: the smallest structural set that plexcut can find.
//!
//! It cuts the network down to its clusters above the cap, starts each from a greedy set, improves that with
//! a portfolio of engines, and puts back what can go back. `docs/auto.md` explains the whole.
//!
//! This crate is internal to plexcut. Programs should use the `plexcut` crate.

mod certificate;
mod exhaustive;
mod greedy;
mod partners;
mod piece;
mod portfolio;
mod starts;
mod swaps;
mod temperature;

use plexcut_graph::{Budget, Node, Problem, Random, Stopped, Subproblem, Sweeps};
use rand::seq::SliceRandom;

use portfolio::Worth;

/// Up to this many nodes a set is made minimal, whatever that costs.
const ALWAYS_MINIMAL_NODES: usize = 10_000;

/// Where exact questions pay, the last reinsertion may take this many times the work of the whole search.
const REINSERTION_WORK_FACTOR: f64 = 4.0;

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
    let mut solution = Solution { removed: Vec::new(), minimal: true };
    if graph.layer_count() == 1 && graph.node_count() > exhaustive::MOST_NODES {
        solution.removed = plexcut_decycle::dismantle(&problem, budget, random);
    } else {
        let start = greedy::complete(problem, Vec::new(), random, budget.without_deadline())?;
        let pieces = piece::oversized(problem, &[], &start);
        let sweep_work = pieces.iter().map(|piece| certificate::sweep_work(piece.problem())).sum();
        let mut budget = budget.with_work(work(budget, sweep_work));
        for (piece, share) in shares(&pieces) {
            let part = dismantle_piece(piece, budget.take(share), random);
            solution.removed.extend(piece.lift(part.removed));
            solution.minimal &= part.minimal;
        }
    }
    solution.removed.sort_unstable();
    Ok(solution)
}

/// The work that the effort gives a network on which a sweep of the certificate annealer costs `sweep_work`.
/// Small networks get many sweeps, as they are cheap; large ones get a fixed number, which keeps time linear.
fn work(budget: Budget, sweep_work: f64) -> f64 {
    let Sweeps { scale, least } = budget.preset().multiplex;
    (scale * (4e5 * sweep_work.powf(0.6)).min(1.6e9)).max(least * sweep_work)
}

/// Each piece with its share, by size, of what the pieces before it leave.
fn shares(pieces: &[Subproblem]) -> impl Iterator<Item = (&Subproblem, f64)> {
    let size = |piece: &Subproblem| piece.problem().graph.edge_count();
    let mut left: usize = pieces.iter().map(size).sum();
    pieces.iter().map(move |piece| {
        let share = size(piece) as f64 / left as f64;
        left -= size(piece);
        (piece, share)
    })
}

fn dismantle_piece(piece: &Subproblem, mut budget: Budget, random: &mut Random) -> Solution {
    let problem = piece.problem();
    if is_one_cheapest_node(problem, &piece.start) {
        return Solution { removed: piece.start.clone(), minimal: true };
    }
    if budget.is_stopped() {
        return Solution { removed: piece.start.clone(), minimal: false };
    }
    let work = budget.work();
    let (mut removed, worth) = portfolio::search(problem, &piece.start, budget.take(0.9), random);

    let rest = budget.rest();
    let (work_limit, rest) = match worth {
        _ if problem.graph.node_count() <= ALWAYS_MINIMAL_NODES => {
            (u64::MAX, rest.without_deadline())
        }
        Worth::Much => {
            let overrun = (REINSERTION_WORK_FACTOR * work).min(rest.preset().reinsertion_overrun);
            (overrun.max(rest.work()) as u64, rest)
        }
        Worth::Little => (rest.work() as u64, rest),
        Worth::Nothing => return Solution { removed, minimal: false },
    };
    removed.shuffle(random);
    removed.sort_by(|&a, &b| problem.cost(b).total_cmp(&problem.cost(a)));
    let result = plexcut_mutual::reinsert_within(problem, &removed, work_limit, rest);
    Solution { removed: result.removed, minimal: result.minimal }
}

/// An oversized cluster must lose some node, so no search can better such a set.
fn is_one_cheapest_node(problem: Problem, set: &[Node]) -> bool {
    let mut removable = problem.graph.nodes().filter(|&node| !problem.is_protected(node));
    matches!(*set, [only] if removable.all(|node| problem.cost(node) >= problem.cost(only)))
}

/// The cheaper of two sets, or the first if they tie.
fn cheaper(problem: Problem, first: Vec<Node>, second: Vec<Node>) -> Vec<Node> {
    if problem.total_cost(&second) < problem.total_cost(&first) { second } else { first }
}
