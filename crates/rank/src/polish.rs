//! Local moves on a complete order, judged by its exact curve.
//!
//! The annealer's timeline only bounds the area, and knows nothing of what the pieces cost later.
//! These moves see all of it, at the price of replaying the rest of the order for each.

use plexcut_graph::{Node, Random, math};
use plexcut_mutual::Decremental;
use plexcut_search::Budget;
use rand::{RngExt, seq::IndexedRandom};

use crate::{
    replay::{Ranking, Replay},
    task::Task,
};

/// The first temperature, as a share of the mean area of a removal.
const FIRST_TEMPERATURE: f64 = 0.1;

/// An order at least as good as `start`. Each move costs up to O(E log² N).
pub(crate) fn polish(task: &Task, start: Ranking, budget: Budget, random: &mut Random) -> Ranking {
    let temperature = FIRST_TEMPERATURE * start.area / start.order.len() as f64;
    let mut clusters = Decremental::whole(task.graph(), 1);
    let mut replay = Replay::default();
    let mut priorities = Priorities::new(task);
    let mut present = start.clone();
    let mut best = start;
    let mut overhead = 0;
    loop {
        let whole = clusters.checkpoint();
        let mut position = 0;
        priorities.follow(&present.order);
        while position < present.order.len() {
            overhead += 200 + 8 * u64::from(present.sizes[position]);
            let used = budget.used(3 * clusters.work() + overhead);
            if used >= 1.0 {
                return best;
            }
            let rest: f64 = present.charges[position..].iter().sum();
            let limit = rest - temperature * (1.0 - used) * math::ln(1.0 - random.random::<f64>());
            let changes = propose(task, &mut clusters, &present.order, position, random);

            let old = changes.map(|(node, new)| (node, priorities.replace(node, new)));
            let before = clusters.checkpoint();
            let accepted =
                replay.run(task, &mut clusters, &priorities.current, |so_far| so_far.area <= limit);
            clusters.rollback(before);
            if accepted {
                present.replace_from(position, &replay.ranking);
                priorities.follow(&present.order);
                if present.area < best.area {
                    best.clone_from(&present);
                }
            } else {
                old.iter().rev().for_each(|&(node, old)| _ = priorities.replace(node, old));
            }
            clusters.remove(present.order[position]);
            position += 1;
        }
        clusters.rollback(whole);
    }
}

/// New priorities for two nodes, or twice for one, that change `order` from `position` on.
fn propose(
    task: &Task,
    clusters: &mut Decremental,
    order: &[Node],
    position: usize,
    random: &mut Random,
) -> [(Node, u32); 2] {
    let node = order[position];
    let (now, never) = (2 * position as u32, u32::MAX);
    // Each order of magnitude of distance is as likely.
    let distance = math::powf((order.len() - position) as f64, random.random()) as usize;
    let later = (position + distance).min(order.len() - 1);
    let cluster = clusters.cluster_of(node).expect("no removal is wasted");
    let mut other = *clusters.members(cluster).choose(random).unwrap_or(&node);
    if random.random() {
        let layer = task.graph().layer(random.random_range(0..task.graph().layer_count()));
        let is_member = |&&at: &&Node| clusters.cluster_of(at) == Some(cluster);
        let near: Vec<Node> = layer.neighbours(node).iter().filter(is_member).copied().collect();
        other = *near.choose(random).unwrap_or(&other);
    }
    match random.random_range(0..6) {
        0 => [(node, 2 * later as u32 + 2); 2],
        1 => [(order[later], now); 2],
        2 => [(other, now); 2],
        3 => [(order[later], never), (other, now)],
        _ => [(node, never), (other, now)],
    }
}

/// Odd numbers along an order, which leaves the even ones for putting a node in between. The other
/// nodes come after, by their degree for each unit of cost, in case a move leaves work undone.
struct Priorities {
    current: Vec<u32>,
    reserve: Vec<u32>,
}

impl Priorities {
    fn new(task: &Task) -> Self {
        let delay = |node: Node| task.cost(node) / task.graph().total_degree(node) as f64;
        let last = |node| 1 << 31 | (delay(node).abs() as f32).to_bits();
        let reserve: Vec<u32> = task.graph().nodes().map(last).collect();
        Self { current: reserve.clone(), reserve }
    }

    fn follow(&mut self, order: &[Node]) {
        self.current.copy_from_slice(&self.reserve);
        (0..).zip(order).for_each(|(at, &node)| self.current[node as usize] = 2 * at + 1);
    }

    fn replace(&mut self, node: Node, priority: u32) -> u32 {
        std::mem::replace(&mut self.current[node as usize], priority)
    }
}
