//! The optimal attack, by trying every set that the allowance pays for.
//!
//! The last node of a set is not tried by itself: [`Remainder::after_each`] answers for all last nodes
//! at once. So k nodes of N take about N^(k-1) / (k-1)! sweeps over the network, and one node takes one.

use plexcut_graph::Node;
use plexcut_search::Budget;

use crate::{Attack, Remainder, Task};

/// The nodes that are free, and then the other targets, cheapest first.
fn candidates<R: Remainder>(task: Task<R>) -> (Vec<Node>, Vec<Node>) {
    let mut targets = task.targets(task.intact, task.allowance_after(&[]));
    targets.sort_by(|&a, &b| task.cost(a).total_cmp(&task.cost(b)));
    targets.into_iter().partition(|&node| task.cost(node) == 0.0)
}

/// The sweeps that [`search`] takes at most, or `None` if they may be more than `limit`.
pub(crate) fn sweeps<R: Remainder>(task: Task<R>, limit: f64) -> Option<f64> {
    let costs = Vec::from_iter(candidates(task).1.into_iter().map(|node| task.cost(node)));
    // Each entry is a set that can be extended: where its next node may start, and its allowance.
    let mut pending = vec![(0, task.allowance_after(&[]))];
    let mut sweeps = 1.0;
    while let Some((first, cost_left)) = pending.pop() {
        let pairs = costs[first..].windows(2).take_while(|pair| pair[0] + pair[1] <= cost_left);
        for (next, pair) in (first + 1..).zip(pairs) {
            sweeps += 1.0;
            if sweeps > limit {
                return None;
            }
            pending.push((next, cost_left - pair[0]));
        }
    }
    Some(sweeps)
}

/// The best attack that was tried before `budget` was cut short, and whether all were tried.
pub(crate) fn search<R: Remainder>(task: Task<R>, sweeps: f64, budget: Budget) -> (Attack, bool) {
    let (free, others) = candidates(task);
    let mut remainder = task.intact.clone();
    remainder.remove(&free);
    let best = Attack::new(free.clone(), remainder.level());
    let budget = budget.with_work(f64::MAX);
    let mut search = Search { task, budget, removed: free, best, sweeps, done: 0.0 };
    let is_complete = search.extend(&mut remainder, &others, task.allowance_after(&[]));
    (search.best, is_complete)
}

struct Search<'a, R> {
    task: Task<'a, R>,
    budget: Budget<'a>,
    removed: Vec<Node>,
    best: Attack,
    sweeps: f64,
    done: f64,
}

impl<R: Remainder> Search<'_, R> {
    /// Tries every way to spend `cost_left` on `nodes`, which rise in cost, and tells whether it finished.
    fn extend(&mut self, remainder: &mut R, nodes: &[Node], cost_left: f64) -> bool {
        let task = self.task;
        let mut nodes = nodes.to_vec();
        nodes.retain(|&node| task.is_target(remainder, node, cost_left));
        let levels = remainder.after_each(&nodes, self.budget);
        for (&node, &level) in nodes.iter().zip(&levels) {
            if level < self.best.level {
                self.best = Attack::new([&self.removed[..], &[node]].concat(), level);
            }
        }
        self.done += 1.0;
        self.budget.report(self.done / self.sweeps);
        for (at, pair) in nodes.windows(2).enumerate() {
            let cost_left = cost_left - task.cost(pair[0]);
            if task.cost(pair[1]) > cost_left || self.best.level.value <= remainder.floor() {
                break;
            }
            self.removed.push(pair[0]);
            let is_complete = !self.budget.is_cut_short()
                && remainder
                    .without(&pair[..1], |rest| self.extend(rest, &nodes[at + 1..], cost_left));
            self.removed.pop();
            if !is_complete {
                return false;
            }
        }
        levels.len() == nodes.len()
    }
}
