//! Dismantles one oversized cluster, giving the work to the engine that does best on it.
//!
//! Short pilots of the starts and of exact swaps come first. Where the swaps gain little on the best start,
//! as on random graphs, the rest goes to that start, whose moves are thousands of times cheaper. Where they
//! gain much, as on real networks, it goes to the swaps.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};

use crate::{
    certificate, cheaper, cheapest, exhaustive, piece,
    polish::polish,
    starts::{LARGE_CLUSTER, Starter},
    swaps,
    temperature::Cooling,
};

/// A start from fewer sweeps says little about what more would give. Its pilot's share stays in this range.
const LEAST_PILOT_SWEEPS: f64 = 50.0;
const PILOT_SHARES: (f64, f64) = (0.08, 0.75);

/// The share of the work for the pilot of swaps.
const SWAPS_PILOT_SHARE: f64 = 0.06;

/// Swaps with less work than this many sweeps have hardly begun.
const LEAST_SWAPS_SWEEPS: f64 = 10.0;

/// On a large cluster they are tried only on a set of up to so many nodes for each sweep of the whole work.
/// A start that leads the greedy set has long cascades, which make each swap many times dearer.
const MOST_SWAPPED_PER_SWEEP: (f64, f64) = (0.5, 8.0);

/// The share of the work that polishes a large cluster's pilot, so that swaps are not credited with its gain.
const POLISH_PILOT_SHARE: f64 = 0.05;

/// A start that costs less than this share of the greedy set is a good one by itself.
const CLEAR_LEAD: f64 = 0.8;

/// Swaps that gain more than the first share on the start get most of the work, and more than the second
/// some. On a large cluster the start is polished, so the second is enough for most.
const LARGE_GAIN: f64 = 0.02;
const SMALL_GAIN: f64 = 0.005;

/// They get through a set of this size only a few times, so there they must gain more on a good start.
const LARGE_SET: usize = 500;
const LARGE_GAIN_ON_LARGE_SET: f64 = 0.05;

/// The share of what is left that goes to the start, after a large and after a small gain.
const START_SHARES: (f64, f64) = (0.25, 0.75);

/// The share of the swaps' work that comes before their core is fixed.
const FREE_SHARE: f64 = 0.65;

/// Inverse temperatures for swaps: to polish a set, to search afresh, and to search with its core fixed.
const POLISH_BETAS: (f64, f64) = (8.0, 12.0);
const SEARCH_BETAS: (f64, f64) = (3.0, 8.0);
const FINISH_BETAS: (f64, f64) = (4.0, 8.0);

/// What exact swaps gained on a cluster, which tells what exact reinsertion would.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExactGain {
    /// The effort does not pay for enough of them to matter.
    Unaffordable,
    Small,
    Large,
}

/// Improves on the structural set `greedy`.
pub(crate) fn search(
    problem: Problem,
    greedy: &[Node],
    mut budget: Budget,
    random: &mut Random,
) -> (Vec<Node>, ExactGain) {
    if problem.graph.node_count() <= exhaustive::MOST_NODES {
        return (exhaustive::search(problem, greedy, budget), ExactGain::Large);
    }
    if budget.is_cut_short() {
        return (greedy.to_vec(), ExactGain::Unaffordable);
    }
    let (whole, sweeps) = (budget, budget.work() / certificate::sweep_work(problem));
    let pilot_share = (LEAST_PILOT_SWEEPS / sweeps).clamp(PILOT_SHARES.0, PILOT_SHARES.1);
    let (starter, mut started) =
        Starter::choose(problem, greedy, budget.take(pilot_share), whole, random);
    let leads = problem.total_cost(&started) < CLEAR_LEAD * problem.total_cost(greedy);
    let can_pilot_swaps = SWAPS_PILOT_SHARE * sweeps >= LEAST_SWAPS_SWEEPS;
    let is_large = problem.graph.node_count() >= LARGE_CLUSTER;
    if is_large {
        let most = if leads { MOST_SWAPPED_PER_SWEEP.0 } else { MOST_SWAPPED_PER_SWEEP.1 };
        let is_affordable = started.len() as f64 <= most * sweeps;
        if !is_affordable || !can_pilot_swaps {
            let gain = if is_affordable { ExactGain::Large } else { ExactGain::Unaffordable };
            return (starter.run(problem, started, budget.rest(), random), gain);
        }
        started = polish(problem, started, budget.take(POLISH_PILOT_SHARE), random);
    }
    let started_cost = problem.total_cost(&started);
    let large_gain = match started.len() {
        _ if is_large => SMALL_GAIN,
        LARGE_SET.. if leads => LARGE_GAIN_ON_LARGE_SET,
        _ => LARGE_GAIN,
    };
    let started = cheaper(problem, started, greedy.to_vec());
    if leads && !can_pilot_swaps && !budget.has_deadline() || budget.is_cut_short() {
        return (started, ExactGain::Unaffordable);
    }

    let cooling = Cooling::new(POLISH_BETAS, problem, greedy);
    let pilot = budget.take(SWAPS_PILOT_SHARE / (1.0 - pilot_share));
    let swapped = swaps::anneal(problem, &started, cooling, pilot, random);
    let (gain, start_share) = match 1.0 - problem.total_cost(&swapped) / started_cost {
        gain if gain > large_gain => (ExactGain::Large, START_SHARES.0),
        SMALL_GAIN.. => (ExactGain::Small, START_SHARES.1),
        _ => (ExactGain::Small, 1.0),
    };

    let mut starts = [swapped.clone(), swapped];
    // Another start is worth making only if it gets more work than the pilot did.
    if pilot_share < start_share * (1.0 - pilot_share) || budget.has_deadline() {
        starts[1] = starter.run(problem, started, budget.take(start_share), random);
    }
    let best = cheaper(problem, starts[0].clone(), starts[1].clone());
    let removed = if start_share == 1.0 || budget.is_cut_short() {
        best
    } else if gain == ExactGain::Large {
        race_swaps(problem, &starts, budget, random)
    } else {
        swaps::anneal(problem, &best, cooling, budget.rest(), random)
    };
    (removed, gain)
}

/// Runs chains of swaps side by side. What the best two both remove is very likely right, so that is then
/// fixed, and more chains work on the small clusters that it leaves.
fn race_swaps(
    problem: Problem,
    starts: &[Vec<Node>],
    mut budget: Budget,
    random: &mut Random,
) -> Vec<Node> {
    let mut sets = chains(problem, starts, SEARCH_BETAS, budget.take(FREE_SHARE), random);
    sets.sort_by(|a, b| problem.total_cost(a).total_cmp(&problem.total_cost(b)));
    let (best, mut second) = (sets[0].clone(), sets.swap_remove(1));
    if budget.is_cut_short() {
        return best;
    }
    second.sort_unstable();
    let mut removed = best.clone();
    removed.retain(|node| second.binary_search(node).is_ok());
    let pieces = piece::oversized(problem, &removed, &best);
    let parts = piece::share_out(&pieces, budget, random, |piece, budget, random| {
        let start = std::slice::from_ref(&piece.start);
        let sets = chains(piece.problem(), start, FINISH_BETAS, budget, random);
        let (_, best) = cheapest(piece.problem(), (0..).zip(sets)).expect("there are chains");
        Vec::from_iter(piece.lift(best))
    });
    removed.extend(parts.concat());
    removed
}

/// The sets of several chains, which take the `starts` in turn.
fn chains(
    problem: Problem,
    starts: &[Vec<Node>],
    betas: (f64, f64),
    budget: Budget,
    random: &mut Random,
) -> Vec<Vec<Node>> {
    let cooling = Cooling::new(betas, problem, &starts[0]);
    budget.with_streams(budget.chains(), random, |chain, budget, random| {
        swaps::anneal(problem, &starts[chain % starts.len()], cooling, budget, random)
    })
}
