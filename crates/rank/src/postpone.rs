//! Puts off an expensive removal until the cheap ones that follow it are done.
//!
//! A removal is charged the size of the largest cluster after it. So breaking the largest cluster at a high
//! cost gains little while another is nearly as large, and it can pay to break the others first.
//!
//! Let removal i cost cᵢ, and let Sᵢ be the curve before it. If it moves to just after removal j, the curve
//! from there on is as before. It saves cᵢ (Sᵢ₊₁ − Sⱼ₊₁), and each removal k that it passes loses at most
//! cₖ (Sᵢ − Sₖ₊₁). Dynamic programming finds the disjoint moves that save most. On an order that always serves the
//! largest cluster, that is as good as any way to merge the orders of separate clusters. With equal costs no
//! move saves anything.

use std::ops::RangeInclusive;

use plexcut_graph::Node;
use plexcut_mutual::{Decremental, curve_within};
use plexcut_search::{Budget, Stopped};

use crate::{Order, task::Task};

/// The best of the complete `orders` once its expensive removals are put off, or the first of them as it is if
/// `limit` cuts that short. Costs two replays.
pub(crate) fn best_postponed(task: &Task, [order, other]: [Order; 2], limit: Budget) -> Order {
    if task.has_equal_costs() || limit.is_cut_short() {
        return order;
    }
    let (plan, other_plan) = (Plan::new(task, &order), Plan::new(task, &other));
    let (plan, nodes) =
        if other_plan.area < plan.area { (other_plan, &other.nodes) } else { (plan, &order.nodes) };
    if plan.moves.is_empty() {
        return order;
    }
    let mut nodes = nodes.clone();
    plan.moves.into_iter().for_each(|span| nodes[span].rotate_left(1));
    replayed(task, nodes, limit).unwrap_or(order)
}

/// The order of `nodes`, less those that are in no cluster by their turn.
fn replayed(task: &Task, nodes: Vec<Node>, limit: Budget) -> Result<Order, Stopped> {
    let mut clusters = Decremental::whole(task.graph(), 1);
    let mut needed = Vec::with_capacity(nodes.len());
    for node in nodes {
        if clusters.cluster_of(node).is_some() {
            limit.check()?;
            clusters.remove(node);
            needed.push(node);
        }
    }
    Ok(Order { largest: curve_within(task.graph(), &needed, limit.quiet())?, nodes: needed })
}

/// The moves that save most on one order.
struct Plan {
    /// The first removal of each span goes to its end.
    moves: Vec<RangeInclusive<usize>>,
    /// The area afterwards is at most this.
    area: f64,
}

impl Plan {
    /// A removal looks ahead from one fall of the curve to the next, until it has lost all that it could save.
    /// With costs of like size that takes O(√N) falls.
    fn new(task: &Task, order: &Order) -> Self {
        let count = order.nodes.len();
        let cost = |at: usize| task.cost(order.nodes[at]);
        let size = |at: usize| f64::from(order.largest[at]);
        // From each position on: the first removal that makes the curve fall, and the cost up to it.
        let mut falls: Vec<Option<(usize, f64)>> = vec![None; count + 1];
        // From each position on: the most that can be saved, and where the removal at that position then goes.
        let mut best = vec![(0.0, count); count + 1];
        for at in (0..count).rev() {
            best[at] = (best[at + 1].0, at);
            let (mut next, mut loss) = (at + 1, 0.0);
            while let Some((fall, waiting)) = falls[next].filter(|_| loss < cost(at) * size(at + 1))
            {
                next = fall + 1;
                loss += waiting * (size(at) - size(fall)) + cost(fall) * (size(at) - size(next));
                let saving = cost(at) * (size(at + 1) - size(next)) - loss + best[next].0;
                if saving > best[at].0 {
                    best[at] = (saving, fall);
                }
            }
            falls[at] = if size(at + 1) < size(at) {
                Some((at, 0.0))
            } else {
                falls[at + 1].map(|(fall, waiting)| (fall, waiting + cost(at)))
            };
        }
        let (mut moves, mut at) = (Vec::new(), 0);
        while at < count {
            let end = best[at].1;
            moves.extend((end > at).then_some(at..=end));
            at = end + 1;
        }
        let area: f64 = (0..count).map(|at| cost(at) * size(at + 1)).sum();
        Self { moves, area: area - best[0].0 }
    }
}
