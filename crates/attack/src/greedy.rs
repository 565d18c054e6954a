//! Fits any set to the allowance: gives back the nodes that do least, and adds those that do most.

use std::collections::BinaryHeap;

use plexcut_graph::{Node, Random};
use plexcut_search::Budget;
use rand::seq::SliceRandom;

use crate::{Attack, Remainder, Task};

/// The share of its excess cost that a set gives back before its nodes are valued again.
const TRIM_SHARE: f64 = 0.3;

/// The plain greedy choice may take this share of the work that the exhaustive search may.
const PLAIN_SHARE: f64 = 0.25;

/// The attack that `start` becomes once its protected nodes are dropped, it is trimmed to the allowance,
/// and the allowance that is left is spent. It gets rougher as the work of `remainder` uses up `budget`.
pub(crate) fn fit<R: Remainder>(
    task: Task<R>,
    remainder: &mut R,
    start: &[Node],
    budget: Budget,
    random: &mut Random,
) -> Attack {
    let mut removed = start.to_vec();
    removed.retain(|&node| !task.is_protected(node));
    removed.shuffle(random);
    trim(task, remainder, &mut removed, budget);
    let level = remainder.without(&removed.clone(), |rest| {
        fill(task, rest, &mut removed, budget, random);
        rest.level()
    });
    Attack::new(removed, level)
}

/// Gives back the nodes whose return restores least for their cost, until `removed` fits.
fn trim<R: Remainder>(task: Task<R>, remainder: &mut R, removed: &mut Vec<Node>, budget: Budget) {
    while task.allowance_after(removed) < 0.0 {
        let level = remainder.after(removed);
        let spared = remainder.if_spared(removed, budget);
        // Once the work is spent, the nodes that were not valued go back last, and there is no next round.
        let share = if spared.len() < removed.len() { 1.0 } else { TRIM_SHARE };
        let gains = spared.iter().map(|spared| spared.guide - level.guide);
        let gains = gains.chain(std::iter::repeat(f64::INFINITY));
        let merit = |(&node, gain)| (task.merit(node, gain), node);
        let mut ranked = Vec::from_iter(removed.iter().zip(gains).map(merit));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut excess = -share * task.allowance_after(removed);
        while let Some((_, node)) = ranked.pop_if(|_| excess > 0.0) {
            excess -= task.cost(node);
        }
        *removed = ranked.into_iter().map(|(_, node)| node).collect();
    }
}

/// Spends the allowance that `removed` leaves on the nodes of most merit.
///
/// A round values every node, and takes the best few, each after a second look at what it gains by then.
/// Where the budget pays for a round a node, that is the plain greedy choice.
pub(crate) fn fill<R: Remainder>(
    task: Task<R>,
    remainder: &mut R,
    removed: &mut Vec<Node>,
    budget: Budget,
    random: &mut Random,
) {
    let mut cost_left = task.allowance_after(removed);
    loop {
        let mut targets = task.targets(remainder, cost_left);
        if targets.is_empty() || budget.is_stopped() {
            return;
        }
        targets.shuffle(random);
        let used_before = budget.used(remainder.work());
        let mut queue = BinaryHeap::from_iter(ranking(task, remainder, &targets, budget));
        let used = budget.used(remainder.work());
        // No more rounds are planned than half of what is left pays for. `min` turns NaN into 1.
        let share = (2.0 * (used - used_before) / (1.0 - used)).min(1.0);
        let reserve = cost_left * (1.0 - share);
        while let Some((_, at)) = queue.pop() {
            let node = targets[at];
            if !task.is_target(remainder, node, cost_left) {
                continue;
            }
            if !budget.is_spent(remainder.work()) {
                let gain = remainder.level().guide - remainder.after(&[node]).guide;
                let entry = (key(task.merit(node, gain)), at);
                if queue.peek().is_some_and(|next| next.0 > entry.0 + STALE) {
                    queue.push(entry);
                    continue;
                }
            }
            remainder.remove(&[node]);
            removed.push(node);
            cost_left -= task.cost(node);
            if cost_left <= reserve && share < 1.0 {
                break;
            }
        }
    }
}

/// The plain greedy choice: again and again, the node that lowers the value most for its cost, and of
/// equals the first. It is `None` if that takes too much work for the effort.
pub(crate) fn plain<R: Remainder>(task: Task<R>, budget: Budget) -> Option<Vec<Node>> {
    let (mut remainder, mut removed) = (task.intact.clone(), Vec::new());
    let (most_work, targets) =
        (PLAIN_SHARE * budget.preset().exhaustive_work, task.targets(task.intact, f64::INFINITY));
    let rounds = (task.allowance / task.total_cost(&targets)).min(1.0) * targets.len() as f64;
    if rounds * remainder.survey_work() > most_work {
        return None;
    }
    let budget = budget.with_work(2.0 * most_work).with_work_ceiling(1.0);
    while remainder.level().value > remainder.floor() {
        let targets = task.targets(&remainder, task.allowance_after(&removed));
        let (value, levels) = (remainder.level().value, remainder.after_each(&targets, budget));
        let merits = targets
            .into_iter()
            .zip(levels)
            .map(|(node, level)| (task.merit(node, value - level.value), node));
        let Some((_, node)) = merits.rev().max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        remainder.remove(&[node]);
        removed.push(node);
    }
    Some(removed)
}

/// Keys that differ by less than this, about 3%, count as a tie. Every removal lowers the gain of all
/// the other nodes of its cluster a little, which must not send each of them back into the queue.
const STALE: u64 = 1 << 47;

/// An integer that orders as `merit` does.
pub(crate) fn key(merit: f64) -> u64 {
    if merit > 0.0 { merit.to_bits() } else { 0 }
}

/// The merit of each of `targets` as a sort key, with its position. A node that `budget` left no work
/// for has no merit.
pub(crate) fn ranking<R: Remainder>(
    task: Task<R>,
    remainder: &mut R,
    targets: &[Node],
    budget: Budget,
) -> Vec<(u64, usize)> {
    let guide = remainder.level().guide;
    let levels = remainder.after_each(targets, budget);
    let gain = |at: usize| levels.get(at).map_or(0.0, |level| guide - level.guide);
    (0..targets.len()).map(|at| (key(task.merit(targets[at], gain(at))), at)).collect()
}

/// `attack` without the nodes that add nothing to its damage, as far as `budget` finds them.
pub(crate) fn without_idle_nodes<R: Remainder>(
    task: Task<R>,
    attack: Attack,
    budget: Budget,
) -> Attack {
    let mut remainder = task.intact.clone();
    let mut nodes = attack.removed;
    nodes.sort_by(|&a, &b| task.cost(b).total_cmp(&task.cost(a)));
    let needed = needed(&mut remainder, &nodes, attack.level.value, budget);
    let level = remainder.after(&needed);
    Attack::new(needed, level)
}

/// Those of `nodes` that it takes to bring `remainder` down to `value`, as all of them do. This is
/// Junker's QuickXplain (2004).
pub(crate) fn needed<R: Remainder>(
    remainder: &mut R,
    nodes: &[Node],
    value: f64,
    budget: Budget,
) -> Vec<Node> {
    if remainder.level().value <= value {
        return Vec::new();
    }
    if nodes.len() < 2 || budget.is_spent(remainder.work()) {
        return nodes.to_vec();
    }
    let (first, second) = nodes.split_at(nodes.len() / 2);
    let first = remainder.without(second, |rest| needed(rest, first, value, budget));
    let second = remainder.without(&first, |rest| needed(rest, second, value, budget));
    [first, second].concat()
}
