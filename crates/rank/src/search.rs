//! The plan of the search: which method gets how much of the budget, on which part of the network.

use plexcut_graph::{Budget, Node, Problem, Random, fork};
use plexcut_score::{Method, Options};
use rayon::prelude::*;

use crate::{
    cooling::{Cooling, Recipe},
    exact,
    exchange::exchange,
    greedy,
    polish::polish,
    replay::Ranking,
    task::Task,
};

/// The fewest passes over a cluster's edges that make a search worth starting.
const SHORTEST_SEARCH: u64 = 100;

/// A race has one entrant for each so many passes of its whole budget.
const PASSES_A_TRIAL: u64 = 900;

/// A sweep of exact moves replays the order once for each removal. Fewer sweeps than this gain nothing.
const FEWEST_SWEEPS: u64 = 30;

/// The share of a cluster's budget for exact moves, and the share of the rest for its pieces.
const FOR_POLISH: f64 = 0.3;
const FOR_PIECES: f64 = 0.25;

/// The share of the whole budget for the last step.
const FOR_EXCHANGES: f64 = 0.03;

/// The work that a piece may always spend on its exact order.
const TRIFLE: u64 = 2000;

/// About the work that one thread does in a second. Under a deadline it only shapes the plan: the
/// clock ends each stage, unless that has done `WORK_CEILING` times its work.
const WORK_A_SECOND: f64 = 1.5e8;
const WORK_CEILING: f64 = 5.0;

/// Under a deadline, the plan is for at most this many times the default work.
const MOST_TIMED_SCALE: f64 = 20.0;

/// `budget`, with the work that its effort or its deadline gives `task`.
fn with_planned_work<'a>(task: &Task, budget: Budget<'a>) -> Budget<'a> {
    let sweep = task.sweep_work() as f64;
    // Large networks average over their own parts, and need fewer sweeps.
    let default = (2e4 * (1e5 / sweep).sqrt()).clamp(1e3, 2.4e4);
    let work = match budget.time_left() {
        None => sweep * budget.preset().ranking.of(default),
        Some(left) => (sweep * MOST_TIMED_SCALE * default)
            .min(left.as_secs_f64() * WORK_A_SECOND * budget.threads() as f64),
    };
    budget.with_work(work.floor()).with_work_ceiling(WORK_CEILING)
}

/// A complete order for all the clusters of `task`.
pub(crate) fn rank_network(task: &Task, budget: Budget, random: &mut Random) -> Vec<Node> {
    if task.node_count() <= exact::MOST_NODES {
        return exact::order(task);
    }
    // Adaptive degree sees mutual clusters but not cuts or costs, and reinsertion just the opposite.
    let problem = Problem { costs: None, ..task.part.problem() };
    let (by_degree, scoring) = budget.timed(|| {
        plexcut_score::order(problem, Method::Hda, &Options::default(), random, budget.quiet())
    });
    let (first, replaying) = budget.timed(|| match by_degree {
        Ok(order) => Ranking::following(task, order).or_better(reinsertion(task, budget)),
        Err(_) => reinsertion(task, budget),
    });
    // The orders that the last stages hand in take as long to replay as the first did.
    let mut budget = with_planned_work(task, budget.within_time(0.98).sparing(scoring + replaying));
    if budget.is_cut_short() {
        return first.order;
    }
    let [searching, exchanging] =
        [1.0 - FOR_EXCHANGES, FOR_EXCHANGES].map(|share| part(budget.work(), share));
    let searched = complete(task, &[], &first.order, budget.take_work(searching), random);
    exchange(task, first.or_better(searched).order, budget.rest().with_work(exchanging))
}

/// `share` of `work`, in whole units.
fn part(work: f64, share: f64) -> f64 {
    (work * share).floor()
}

fn reinsertion(task: &Task, budget: Budget) -> Ranking {
    Ranking::following(task, greedy::reverse_order(task, task.removable().collect(), budget))
}

/// The order that starts with `head`, and goes on with an order for each piece that is left. If
/// `tail` completes the head, each piece keeps its part of it unless it finds better.
fn complete(
    task: &Task,
    head: &[Node],
    tail: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Ranking {
    let pieces = task.pieces(head, tail);
    // The area at stake grows as the square of a piece's size.
    let stake = |task: &Task| (task.node_count() as f64).powi(2);
    let total: f64 = pieces.iter().map(stake).sum();
    let mut left = total;
    let job = |(index, piece): (usize, Task)| {
        let time = stake(&piece) / left;
        left -= stake(&piece);
        // The largest piece takes longest, so it reports for all.
        (piece, time, if index == 0 { budget } else { budget.quiet() }, fork(random))
    };
    let jobs: Vec<_> = pieces.into_iter().enumerate().map(job).collect();
    let rank = |(piece, time, budget, mut random): (Task, f64, Budget, Random)| {
        let budget = budget.within_time(time).with_work(part(budget.work(), stake(&piece) / total));
        Vec::from_iter(piece.part.lift(rank_cluster(&piece, budget, &mut random)))
    };
    let rest: Vec<Node> = jobs.into_par_iter().flat_map_iter(rank).collect();
    Ranking::following(task, head.iter().copied().chain(rest))
}

/// A complete list of priorities for a task that is one cluster, no worse than its start. That may
/// be empty only where there is no budget to search with.
fn rank_cluster(task: &Task, mut budget: Budget, random: &mut Random) -> Vec<Node> {
    let known = task.part.start.clone();
    let work = if budget.is_cut_short() { 0 } else { budget.work() as u64 };
    if exact::work(task).is_some_and(|needed| needed <= work.max(TRIFLE)) {
        return exact::order(task);
    }
    if work < SHORTEST_SEARCH * task.sweep_work() {
        let reinserted = || greedy::reverse_order(task, task.removable().collect(), budget);
        return if known.is_empty() { reinserted() } else { known };
    }
    let mut best = Ranking::following(task, known).or_better(reinsertion(task, budget));
    let sweeps = work / (task.sweep_work() * best.order.len() as u64);
    let for_polish = if sweeps >= FEWEST_SWEEPS { FOR_POLISH } else { 0.0 };
    let (rest, polishing) = (part(work as f64, 1.0 - for_polish), part(work as f64, for_polish));
    best = race(task, best, budget.take_work(part(rest, 1.0 - FOR_PIECES)), random);
    if !budget.is_cut_short() {
        // The annealer's one temperature suits the first removals, and it only guesses what a group
        // will cost. So what is left once the cluster has halved is searched again, on its own scale.
        let (head, tail) = best.order.split_at(best.head(task.node_count() / 2).len());
        let refined = complete(task, head, tail, budget.take_work(part(rest, FOR_PIECES)), random);
        best = best.or_better(refined);
    }
    if for_polish > 0.0 && !budget.is_cut_short() {
        best = polish(task, best, budget.rest().with_work(polishing), random);
    }
    best.order
}

/// Many short runs look for the large cuts, which differ much from run to run. The best are warmed
/// up again and cooled more slowly, in ever fewer and longer runs.
fn race(task: &Task, mut best: Ranking, mut budget: Budget, random: &mut Random) -> Ranking {
    let recipes = Recipe::all(task);
    let work = budget.work();
    let passes = work as u64 / task.sweep_work();
    let trials = (passes / PASSES_A_TRIAL).clamp(2, 64) as usize;
    let rounds = if trials >= 8 {
        vec![(trials, 0.35), (trials / 4, 0.25), (2, 0.4)]
    } else {
        vec![(trials, 0.3), (1, 0.7)]
    };
    let mut field: Vec<(f64, Cooling)> = Vec::new();
    for (count, share) in rounds {
        let round = budget.take_work(part(work, share));
        let round = round.with_work((round.work() / count as f64).floor());
        let seeds: Vec<Random> = (0..count).map(|_| fork(random)).collect();
        let run = |index: usize, budget: Budget| {
            let mut random = seeds[index].clone();
            if budget.is_cut_short() {
                return None;
            }
            let mut cooling = match field.get(index) {
                Some((_, cooling)) => cooling.clone(),
                None => recipes[index % recipes.len()].begin(task, &best),
            };
            let head = cooling.run(task, budget, &mut random);
            Some((
                complete(task, &head, &[], budget.with_work(0.0).without_deadline(), &mut random),
                cooling,
            ))
        };
        let results = round.side_by_side(count, run);
        field.clear();
        for (ranking, cooling) in results.into_iter().flatten() {
            field.push((ranking.area, cooling));
            best = best.or_better(ranking);
        }
        field.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    best
}
