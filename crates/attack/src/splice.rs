//! Combines two attacks, and shares the allowance out among separate clusters.
//!
//! Without the nodes that both attacks remove, the network falls into clusters, and each can take either
//! attack's nodes whatever the others take. This is partition crossover (Whitley, Hains and Howe, 2009).
//! The best choice within the allowance is a knapsack problem. The choices whose gain for their cost is
//! far from the margin are clear, and those near it are made exactly (Balas and Zemel, 1980).

use plexcut_graph::Node;

use crate::{Attack, Task, census::Clustered};

/// The most choices that are made exactly: one for each bit of a word.
const CORE: usize = u128::BITS as usize;

/// The most partial solutions that the knapsack keeps. Whole costs give fewer.
const MOST_PARTIAL: usize = 1024;

/// A cluster in which one attack spends more and gains more than the other.
struct Upgrade {
    cheap: Vec<Node>,
    expensive: Vec<Node>,
    cost: f64,
    gain: f64,
}

/// The [`splice`] of two attacks, if the allowance pays for it.
pub(crate) fn within_allowance<R: Clustered>(
    task: Task<R>,
    first: &Attack,
    second: &Attack,
) -> Option<Attack> {
    let mut remainder = task.intact.clone();
    let removed = splice(task, &mut remainder, &first.removed, &second.removed);
    let level = remainder.after(&removed);
    (task.allowance_after(&removed) >= 0.0).then(|| Attack::new(removed, level))
}

/// The best set that takes, in each cluster, the nodes of `first` or those of `second`. If even the
/// cheapest such set is beyond the allowance, it is that one.
pub(crate) fn splice<R: Clustered>(
    task: Task<R>,
    remainder: &mut R,
    first: &[Node],
    second: &[Node],
) -> Vec<Node> {
    let is_second = plexcut_graph::node_set(remainder.node_count(), second.iter().copied());
    let (mut removed, first): (Vec<_>, Vec<_>) =
        first.iter().partition(|&&node| is_second[node as usize]);
    let mut upgrades = Vec::new();
    remainder.without(&removed.clone(), |rest| {
        let sides = first.iter().map(|&node| (0, node)).chain(second.iter().map(|&node| (1, node)));
        let placed = sides.filter_map(|(side, node)| Some((rest.cluster_of(node)?, side, node)));
        let mut placed = Vec::from_iter(placed);
        placed.sort_unstable();
        for region in placed.chunk_by(|a, b| a.0 == b.0) {
            let mut options = [0, 1].map(|side| {
                let nodes = region.iter().filter(|entry| entry.1 == side).map(|entry| entry.2);
                let nodes = Vec::from_iter(nodes);
                (task.total_cost(&nodes), rest.without(&nodes, |rest| rest.census().weight), nodes)
            });
            options.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let [(low_cost, high_weight, cheap), (high_cost, low_weight, expensive)] = options;
            if low_weight < high_weight {
                let (cost, gain) = (high_cost - low_cost, (high_weight - low_weight) as f64);
                upgrades.push(Upgrade { cheap, expensive, cost, gain });
            } else {
                removed.extend(cheap);
            }
        }
    });
    upgrades.sort_by(|a, b| (b.gain / b.cost).total_cmp(&(a.gain / a.cost)));
    let cheap_cost: f64 = upgrades.iter().map(|upgrade| task.total_cost(&upgrade.cheap)).sum();
    let is_taken = knapsack(&upgrades, task.allowance_after(&removed) - cheap_cost);
    for (upgrade, is_taken) in upgrades.into_iter().zip(is_taken) {
        removed.extend(if is_taken { upgrade.expensive } else { upgrade.cheap });
    }
    removed
}

/// Which of `upgrades`, best first, to take for `cost_left`.
fn knapsack(upgrades: &[Upgrade], cost_left: f64) -> Vec<bool> {
    let mut spent = 0.0;
    let fitting = upgrades.iter().take_while(|upgrade| {
        spent += upgrade.cost;
        spent <= cost_left
    });
    let start = fitting.count().saturating_sub(CORE / 2);
    let core = start..upgrades.len().min(start + CORE);
    let cost_left = cost_left - upgrades[..start].iter().map(|upgrade| upgrade.cost).sum::<f64>();
    // The cost, the gain and the choices of each solution that no cheaper one matches.
    let mut partial = vec![(0.0, 0.0, 0u128)];
    for (bit, upgrade) in upgrades[core.clone()].iter().enumerate() {
        let extend = |&(cost, gain, taken): &(f64, f64, u128)| {
            (cost + upgrade.cost, gain + upgrade.gain, taken | 1 << bit)
        };
        partial
            .extend(Vec::from_iter(partial.iter().map(extend).filter(|next| next.0 <= cost_left)));
        partial.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
        partial.dedup_by(|later, earlier| later.1 <= earlier.1);
        if partial.len() > MOST_PARTIAL {
            partial = partial.into_iter().rev().step_by(2).rev().collect();
        }
    }
    let taken = partial.last().map_or(0, |best| best.2);
    let is_taken = |at| at < start || core.contains(&at) && taken >> (at - start) & 1 == 1;
    (0..upgrades.len()).map(is_taken).collect()
}
