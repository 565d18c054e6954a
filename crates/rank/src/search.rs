//! The plan of the search: which method gets how much of the budget, on which part of the network.
//!
//! Two budgets go down the recursion. A stage's own ends its search. The `limit` is the whole run's,
//! and ends even the replay of an order, in which case the best order before it stands.

use std::cmp::Reverse;

use plexcut_graph::{Node, Random, fork, math::square, node_set};
use plexcut_score::{Method, Options};
use plexcut_search::{Budget, Effort, Stopped};
use rayon::prelude::*;

use crate::{
    Order,
    cooling::{Cooling, Recipe},
    dissection::or_dissected,
    exact,
    exchange::exchange,
    greedy,
    polish::polish,
    postpone::best_postponed,
    replay::Ranking,
    sets::ordered_sets,
    task::Task,
};

/// The fewest passes over a cluster's edges that make a search worth starting.
const SHORTEST_SEARCH: u64 = 100;

/// A race has one entrant for each so many passes of its whole budget.
const PASSES_A_TRIAL: u64 = 900;

/// A sweep of exact moves replays the order once for each removal. Fewer sweeps than this gain nothing.
const FEWEST_SWEEPS: u64 = 30;

/// The share of a cluster's budget for exact moves.
const FOR_POLISH: f64 = 0.3;

/// Of the rest, the pieces that are left once it has halved get their share of the area, within these bounds.
const LEAST_FOR_PIECES: f64 = 0.25;
const MOST_FOR_PIECES: f64 = 0.65;

/// The share of a cluster's budget for dissection, and again for the sets of `auto`. Neither can stop
/// halfway, so they may overrun it, but they take at most the second share from the rest of the search.
const FOR_CUTS: f64 = 0.2;
const MOST_FOR_CUTS: f64 = 0.5;

/// The share of the whole budget for the last step.
const FOR_EXCHANGES: f64 = 0.03;

/// The work that a piece may always spend on its exact order.
const FREE_EXACT_WORK: u64 = 2000;

/// About the work that one thread does in a second. Under a deadline it only shapes the plan: the
/// clock ends each stage, unless that has done `WORK_CEILING` times its work.
const WORK_A_SECOND: f64 = 1.5e8;
const WORK_CEILING: f64 = 5.0;

/// Under a deadline, the plan is for at most this many times the default work.
const MOST_TIMED_SCALE: f64 = 20.0;

/// The passes over the network that the default effort makes. Large networks average over their own
/// parts, and need fewer.
fn default_passes(task: &Task) -> f64 {
    (2e4 * (1e5 / task.sweep_work() as f64).sqrt()).clamp(1e3, 2.4e4)
}

/// `budget`, with the work that its effort or its deadline gives `task`.
fn with_planned_work<'a>(task: &Task, budget: Budget<'a>) -> Budget<'a> {
    let (sweep, default) = (task.sweep_work() as f64, default_passes(task));
    let asked = sweep * budget.preset().ranking.of(default);
    let work = budget.time_left().map_or(asked, |left| {
        let affordable = left.as_secs_f64() * WORK_A_SECOND * budget.threads() as f64;
        if affordable < asked {
            budget.record_timeout();
        }
        affordable.min(sweep * MOST_TIMED_SCALE * default)
    });
    budget.with_work(work.floor()).with_work_ceiling(WORK_CEILING)
}

/// A complete order for all the clusters of `task`. A deadline may end every good order, so the
/// `plain` list is followed first, however long that takes.
pub(crate) fn rank_network(
    task: &Task,
    plain: Option<Vec<Node>>,
    limit: Budget,
    random: &mut Random,
) -> Result<Order, Stopped> {
    if task.node_count() <= exact::MOST_NODES {
        let nodes = exact::order(task);
        let sizes = plexcut_mutual::curve(task.graph(), &nodes).into_iter().take(nodes.len());
        return Ok(Order::new(task, nodes, sizes));
    }
    let (first, time) = limit.timed(|| first_order(task, plain, limit, random));
    let first = first?;
    // The first orders took about five replays, and the last stage needs two to hand its own in,
    // or four where it may put removals off.
    let handing_in = if task.has_equal_costs() { time / 2 } else { time };
    let mut budget = with_planned_work(task, limit.within_time(0.98).sparing(handing_in));
    if budget.is_cut_short() {
        return Ok(Order::new(task, first.order, first.sizes));
    }
    let [searching, exchanging] =
        [1.0 - FOR_EXCHANGES, FOR_EXCHANGES].map(|share| part(budget.work(), share));
    let known = Vec::from_iter(first.steps());
    let pieces = rank_pieces(task, &[], &known, budget.take_work(searching), limit, random);
    let Ok(searched) = Ranking::following(task, removals(&pieces), limit) else {
        return Ok(interleave(task, &first, &pieces));
    };
    let rankings = if searched.area < first.area { [searched, first] } else { [first, searched] };
    let orders = rankings.map(|Ranking { order, sizes, .. }| Order::new(task, order, sizes));
    Ok(exchange(task, best_postponed(task, orders, limit), budget.rest().with_work(exchanging)))
}

/// The best of the greedy orders that there is time for.
fn first_order(
    task: &Task,
    plain: Option<Vec<Node>>,
    limit: Budget,
    random: &mut Random,
) -> Result<Ranking, Stopped> {
    let plain =
        plain.map(|list| Ranking::following(task, list, limit.without_deadline())).transpose()?;
    // Adaptive degree sees mutual clusters but not cuts or costs, and reinsertion just the opposite.
    let adaptive = limit.check().and_then(|()| {
        let (problem, options) = (task.part.problem(), Options::default());
        let order = plexcut_score::order(problem, Method::Hda, &options, random, limit.quiet());
        Ranking::following(task, order.or(Err(Stopped))?, limit)
    });
    // Reinsertion alone can be far worse than plain degree, so it stands only beside another order.
    let first = adaptive.into_iter().chain(plain).reduce(Ranking::or_better).ok_or(Stopped)?;
    let first = reinsertion(task, limit, limit).into_iter().fold(first, Ranking::or_better);
    let dissecting = limit.with_work((SHORTEST_SEARCH * task.sweep_work()) as f64);
    Ok(or_dissected(task, first, dissecting.with_work_ceiling(1.0), limit, random).0)
}

/// `share` of `work`, in whole units.
fn part(work: f64, share: f64) -> f64 {
    (work * share).floor()
}

fn reinsertion(task: &Task, budget: Budget, limit: Budget) -> Result<Ranking, Stopped> {
    budget.check()?;
    Ranking::following(task, greedy::reverse_order(task, task.removable().collect(), budget), limit)
}

/// The order that was found for one piece, and the one that it started from.
struct Piece {
    found: Ranking,
    start: Vec<Node>,
}

fn removals(pieces: &[Piece]) -> impl Iterator<Item = Node> {
    pieces.iter().flat_map(|piece| piece.found.order.iter().copied())
}

/// Merges the orders of `pieces` without a replay, by the size of the cluster that each removal
/// takes from. A piece that was not searched has no such sizes, and keeps its part of `first`.
fn interleave(task: &Task, first: &Ranking, pieces: &[Piece]) -> Order {
    let searched = || pieces.iter().filter(|piece| !piece.found.sizes.is_empty());
    let replaced = node_set(task.node_count(), searched().flat_map(|piece| &piece.start).copied());
    let mut steps = Vec::from_iter(first.steps().filter(|&(node, _)| !replaced[node as usize]));
    steps.extend(searched().flat_map(|piece| piece.found.steps()));
    steps.sort_by_key(|&(_, size)| Reverse(size));
    let (nodes, sizes): (_, Vec<_>) = steps.into_iter().unzip();
    Order::new(task, nodes, sizes)
}

/// The order that starts with `head`, and goes on with the orders of [`rank_pieces`].
fn complete(
    task: &Task,
    head: &[Node],
    tail: &[(Node, u32)],
    budget: Budget,
    limit: Budget,
    random: &mut Random,
) -> Result<Ranking, Stopped> {
    limit.check()?;
    let pieces = rank_pieces(task, head, tail, budget, limit, random);
    Ranking::following(task, head.iter().copied().chain(removals(&pieces)), limit)
}

fn complete_greedily(
    task: &Task,
    head: &[Node],
    limit: Budget,
    random: &mut Random,
) -> Result<Ranking, Stopped> {
    complete(task, head, &[], limit.with_work(0.0).without_deadline().quiet(), limit, random)
}

/// An order for each piece that `head` leaves. If `tail` completes the head, each piece keeps its
/// part of it unless it finds better.
fn rank_pieces(
    task: &Task,
    head: &[Node],
    tail: &[(Node, u32)],
    budget: Budget,
    limit: Budget,
    random: &mut Random,
) -> Vec<Piece> {
    let pieces = task.pieces(head, tail);
    // The area at stake grows as the square of a piece's size.
    let stake = |task: &Task| square(task.node_count() as f64);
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
        let ranking = rank_cluster(&piece, budget, limit, &mut random);
        let found = Ranking { order: piece.part.lift(ranking.order).collect(), ..ranking };
        Piece { found, start: piece.part.lift(piece.part.start.iter().copied()).collect() }
    };
    jobs.into_par_iter().map(rank).collect()
}

/// A complete list of priorities for a task that is one cluster, no worse than its start. That may
/// be empty only where there is no budget to search with. Only a search gives sizes and an area.
fn rank_cluster(task: &Task, mut budget: Budget, limit: Budget, random: &mut Random) -> Ranking {
    let unmeasured = |order| Ranking { order, ..Ranking::default() };
    let known = &task.part.start;
    let work = if budget.is_cut_short() { 0 } else { budget.work() as u64 };
    if exact::work(task).is_some_and(|needed| needed <= work.max(FREE_EXACT_WORK)) {
        return unmeasured(exact::order(task));
    }
    if work < SHORTEST_SEARCH * task.sweep_work() {
        let reinserted = || greedy::reverse_order(task, task.removable().collect(), limit);
        return unmeasured(if known.is_empty() { reinserted() } else { known.clone() });
    }
    let Ok(start) = Ranking::following(task, known.iter().copied(), limit) else {
        return unmeasured(known.clone());
    };
    let mut best = reinsertion(task, budget, limit).into_iter().fold(start, Ranking::or_better);
    best = or_from_cuts(task, best, &mut budget, limit, random);
    let work = budget.work() as u64;
    let sweeps = work / (task.sweep_work() * best.order.len() as u64);
    let for_polish = if sweeps >= FEWEST_SWEEPS { FOR_POLISH } else { 0.0 };
    let (rest, polishing) = (part(work as f64, 1.0 - for_polish), part(work as f64, for_polish));
    // After a cheap cut, nearly all of the area is in the pieces.
    let halved = best.head(task.node_count() / 2).len();
    let later_area: f64 = best.charges[halved..].iter().sum();
    let for_pieces =
        (later_area / best.area.max(f64::MIN_POSITIVE)).clamp(LEAST_FOR_PIECES, MOST_FOR_PIECES);
    best = race(task, best, budget.take_work(part(rest, 1.0 - for_pieces)), limit, random);
    if !budget.is_cut_short() {
        // The annealer's one temperature suits the first removals, and it only guesses what a group
        // will cost. So what is left once the cluster has halved is searched again, on its own scale.
        let head = best.head(task.node_count() / 2);
        let tail = Vec::from_iter(best.steps().skip(head.len()));
        let refined =
            complete(task, head, &tail, budget.take_work(part(rest, for_pieces)), limit, random);
        best = refined.into_iter().fold(best, Ranking::or_better);
    }
    if for_polish > 0.0 && !budget.is_cut_short() {
        best = polish(task, best, budget.rest().with_work(polishing), random);
    }
    best
}

/// `best`, or a better order that starts with a nested dissection or with a set of `auto`. Their work is
/// taken from `budget`.
fn or_from_cuts(
    task: &Task,
    best: Ranking,
    budget: &mut Budget,
    limit: Budget,
    random: &mut Random,
) -> Ranking {
    let cutting = budget.within_time(MOST_FOR_CUTS).with_work(part(budget.work(), FOR_CUTS));
    // Without the ceiling, a race of `auto` would fill all the time up to a deadline.
    let cutting = cutting.with_work_ceiling(1.0).quiet();
    let (mut best, dissecting) = or_dissected(task, best, cutting, limit, random);
    // One race takes up to about half of the work that fast effort would give this cluster alone.
    let fast = task.sweep_work() as f64 * Effort::Fast.preset().ranking.of(default_passes(task));
    let (sets, racing) = if budget.work() >= fast / 2.0 {
        ordered_sets(task, cutting, random)
    } else {
        (Vec::new(), 0.0)
    };
    budget.take_work((dissecting as f64 + racing).min(part(budget.work(), MOST_FOR_CUTS)));
    for set in sets {
        best =
            complete_greedily(task, &set, limit, random).into_iter().fold(best, Ranking::or_better);
    }
    best
}

/// Many short runs look for the large cuts, which differ much from run to run. The best are warmed
/// up again and cooled more slowly, in ever fewer and longer runs.
fn race(
    task: &Task,
    mut best: Ranking,
    mut budget: Budget,
    limit: Budget,
    random: &mut Random,
) -> Ranking {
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
            budget.check()?;
            let mut cooling = match field.get(index) {
                Some((_, cooling)) => cooling.clone(),
                None => recipes[index % recipes.len()].begin(task, &best, budget)?,
            };
            let head = cooling.run(task, budget, &mut random);
            Ok::<_, Stopped>((complete_greedily(task, &head, limit, &mut random)?, cooling))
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
