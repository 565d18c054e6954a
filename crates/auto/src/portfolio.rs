//! Dismantles one oversized cluster, giving the work to the engine that does best on it.
//!
//! Short pilots of the certificate annealer and of exact swaps come first. Where the swaps gain little on
//! the certificate, as on random graphs, the rest goes to the certificate, whose moves are thousands of
//! times cheaper. Where they gain much, as on real networks, it goes to the swaps.

use plexcut_graph::{Budget, Node, Problem, Random, fork};

use crate::{
    certificate, cheaper, exhaustive, piece, starts::Starter, swaps, temperature::Cooling,
};

/// A certificate from fewer sweeps says little about what more would give.
const LEAST_PILOT_SWEEPS: f64 = 50.0;

/// The share of the work for the pilot of swaps.
const SWAPS_PILOT_SHARE: f64 = 0.06;

/// Swaps with less work than this many sweeps have hardly begun on a large network.
const LEAST_SWAPS_SWEEPS: f64 = 10.0;

/// A certificate that costs less than this share of the greedy set is a good one by itself.
const CLEAR_LEAD: f64 = 0.8;

/// Swaps get through a larger set only a few times, so there they must gain more to outdo such a certificate.
const LARGE_SET: usize = 500;

/// Inverse temperatures for swaps: to polish a set, to search afresh, and to search with its core fixed.
const POLISH_BETAS: (f64, f64) = (8.0, 12.0);
const SEARCH_BETAS: (f64, f64) = (3.0, 8.0);
const FINISH_BETAS: (f64, f64) = (4.0, 8.0);

/// What exact questions proved to be worth on a network.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Worth {
    /// The effort does not pay for enough of them to matter.
    Nothing,
    Little,
    Much,
}

/// Improves on the structural set `start`.
pub(crate) fn search(
    problem: Problem,
    start: &[Node],
    mut budget: Budget,
    random: &mut Random,
) -> (Vec<Node>, Worth) {
    if problem.graph.node_count() <= exhaustive::MOST_NODES {
        return (exhaustive::search(problem, start, budget), Worth::Much);
    }
    let sweeps = budget.work() / certificate::sweep_work(problem);
    let pilot_share = (LEAST_PILOT_SWEEPS / sweeps).clamp(0.08, 0.75);
    let (starter, certified) = Starter::choose(problem, start, budget.take(pilot_share), random);
    let certified_cost = problem.total_cost(&certified);
    let leads = certified_cost < CLEAR_LEAD * problem.total_cost(start);
    let needed_gain = if leads && certified.len() > LARGE_SET { 0.05 } else { 0.02 };
    let pilot_start = cheaper(problem, certified, start.to_vec());
    let is_enough =
        leads && SWAPS_PILOT_SHARE * sweeps < LEAST_SWAPS_SWEEPS && !budget.has_deadline();
    if is_enough || budget.is_cut_short() {
        return (pilot_start, Worth::Nothing);
    }

    let polish = Cooling::new(POLISH_BETAS, problem, start);
    let pilot = budget.take(SWAPS_PILOT_SHARE / (1.0 - pilot_share));
    let swapped = swaps::anneal(problem, &pilot_start, polish, pilot, random);
    let (worth, certificate_share) = match 1.0 - problem.total_cost(&swapped) / certified_cost {
        gain if gain > needed_gain => (Worth::Much, 0.25),
        0.005.. => (Worth::Little, 0.75),
        _ => (Worth::Little, 1.0),
    };

    let mut starts = [swapped.clone(), swapped];
    // Another anneal is worth making only if it is longer than the pilot was.
    if pilot_share < certificate_share * (1.0 - pilot_share) || budget.has_deadline() {
        starts[1] = starter.run(budget.take(certificate_share), random);
    }
    let best = cheaper(problem, starts[0].clone(), starts[1].clone());
    let removed = if certificate_share == 1.0 || budget.is_cut_short() {
        best
    } else if worth == Worth::Much {
        race_swaps(problem, starts, budget, random)
    } else {
        swaps::anneal(problem, &best, polish, budget.rest(), random)
    };
    (removed, worth)
}

/// Runs two chains of swaps side by side. What both remove is very likely right, so that is then fixed, and
/// two more chains work on the small clusters that it leaves.
fn race_swaps(
    problem: Problem,
    starts: [Vec<Node>; 2],
    mut budget: Budget,
    random: &mut Random,
) -> Vec<Node> {
    let [first, mut second] =
        two_chains(problem, [&starts[0], &starts[1]], SEARCH_BETAS, budget.take(0.65), random);
    second.sort_unstable();
    let mut removed: Vec<Node> =
        first.iter().copied().filter(|node| second.binary_search(node).is_ok()).collect();
    let best = cheaper(problem, first, second);
    if budget.is_cut_short() {
        return best;
    }
    let pieces = piece::oversized(problem, &removed, &best);
    for (piece, share) in crate::shares(&pieces) {
        let [first, second] = two_chains(
            piece.problem(),
            [&piece.start; 2],
            FINISH_BETAS,
            budget.take(share),
            random,
        );
        removed.extend(piece.lift(cheaper(piece.problem(), first, second)));
    }
    removed
}

/// There are always two, however many threads run them, so that a seed gives one answer.
fn two_chains(
    problem: Problem,
    starts: [&[Node]; 2],
    betas: (f64, f64),
    budget: Budget,
    random: &mut Random,
) -> [Vec<Node>; 2] {
    let cooling = Cooling::new(betas, problem, starts[0]);
    let mut other_random = fork(random);
    budget
        .join(
            |budget| swaps::anneal(problem, starts[0], cooling, budget, random),
            |budget| swaps::anneal(problem, starts[1], cooling, budget, &mut other_random),
        )
        .into()
}
