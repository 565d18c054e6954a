//! The last step: exchange neighbours in the order wherever that lowers the exact area.
//!
//! An exchange changes one point of the curve, so it is judged without replaying the rest. That makes
//! it affordable on a network of any size, where the annealer leaves the order a little shuffled.

use plexcut_graph::{Budget, Node};
use plexcut_mutual::{Cluster, Decremental, curve_within};

use crate::task::Task;

/// Improves a complete `order` until no exchange helps or the budget is gone. Each pass carries a
/// node along for as long as it is better removed after the next, and costs about O(E log N).
pub(crate) fn exchange(task: &Task, mut order: Vec<Node>, budget: Budget) -> Vec<Node> {
    let (mut work, mut changed) = (0, true);
    while std::mem::take(&mut changed) && !budget.is_spent(work) {
        let Ok(sizes) = curve_within(task.graph(), &order, budget) else { break };
        let mut clusters = Decremental::whole(task.graph(), 1);
        let mut better = Vec::with_capacity(order.len());
        for at in 0..order.len() {
            let is_spent = budget.used(work + clusters.work()) >= 1.0;
            if is_spent && budget.is_cut_short() {
                better.extend(&order[at..]);
                break;
            }
            if !is_spent && let Some(&[first, second]) = order.get(at..at + 2) {
                let mut area = |pair| area(task, &mut clusters, pair, sizes[at + 2] as usize);
                if area([second, first]) < area([first, second]) {
                    order.swap(at, at + 1);
                    changed = true;
                }
            }
            better.extend(clusters.cluster_of(order[at]).map(|_| order[at]));
            clusters.remove(order[at]);
        }
        work += clusters.work() + task.sweep_work();
        order = better;
    }
    order
}

/// What two removals would add to the area, if they leave a largest cluster of `after`. A node that
/// is in no cluster by its turn need not be removed.
fn area(task: &Task, clusters: &mut Decremental, [first, second]: [Node; 2], after: usize) -> f64 {
    let (old, named) = (clusters.cluster_of(first), clusters.name_count());
    let before = clusters.checkpoint();
    clusters.remove(first);
    let next = clusters.cluster_of(second);
    // Any other cluster is still there afterwards.
    let touched = (named as Cluster..clusters.name_count() as Cluster).chain(old).chain(next);
    let between = touched.map(|cluster| clusters.members(cluster).len()).fold(after, usize::max);
    clusters.rollback(before);
    let charge = |node: Node, size: usize| task.cost(node) * size as f64;
    old.map_or(0.0, |_| charge(first, between)) + next.map_or(0.0, |_| charge(second, after))
}
