//! The last step: exchange neighbours in the order wherever that lowers the exact area.
//!
//! An exchange changes one point of the curve, so it is judged without replaying the rest. That makes
//! it affordable on a network of any size, where the annealer leaves the order a little shuffled.

use plexcut_graph::Node;
use plexcut_mutual::{Cluster, Decremental};
use plexcut_search::Budget;

use crate::{Order, task::Task};

/// Improves a complete `order` until no exchange helps or the budget is gone. Each pass carries a
/// node along for as long as it is better removed after the next, and costs about O(E log N).
pub(crate) fn exchange(task: &Task, mut order: Order, budget: Budget) -> Order {
    let (mut work, mut changed) = (0, true);
    while std::mem::take(&mut changed) && !budget.is_spent(work) {
        let Order { mut nodes, mut largest } = order;
        let mut clusters = Decremental::whole(task.graph(), 1);
        order = Order { nodes: Vec::with_capacity(nodes.len()), largest: vec![largest[0]] };
        for at in 0..nodes.len() {
            let is_spent = budget.used(work + clusters.work()) >= 1.0;
            if is_spent && budget.is_cut_short() {
                order.nodes.extend(&nodes[at..]);
                order.largest.extend(&largest[at + 1..]);
                break;
            }
            if !is_spent && let Some(&[first, second]) = nodes.get(at..at + 2) {
                let mut area = |pair| area(task, &mut clusters, pair, largest[at + 2] as usize);
                let ((exchanged, between), (kept, _)) =
                    (area([second, first]), area([first, second]));
                if exchanged < kept {
                    nodes.swap(at, at + 1);
                    (largest[at + 1], changed) = (between as u32, true);
                }
            }
            if clusters.cluster_of(nodes[at]).is_some() {
                order.nodes.push(nodes[at]);
                order.largest.push(largest[at + 1]);
            }
            clusters.remove(nodes[at]);
        }
        work += clusters.work() + task.sweep_work();
    }
    order
}

/// What two removals would add to the area, if they leave a largest cluster of `after`, and the size
/// of the largest between them. A node that is in no cluster by its turn need not be removed.
fn area(
    task: &Task,
    clusters: &mut Decremental,
    [first, second]: [Node; 2],
    after: usize,
) -> (f64, usize) {
    let (old, named) = (clusters.cluster_of(first), clusters.name_count());
    let before = clusters.checkpoint();
    clusters.remove(first);
    let next = clusters.cluster_of(second);
    // Any other cluster is still there afterwards.
    let touched = (named as Cluster..clusters.name_count() as Cluster).chain(old).chain(next);
    let between = touched.map(|cluster| clusters.members(cluster).len()).fold(after, usize::max);
    clusters.rollback(before);
    let charge = |node: Node, size: usize| task.cost(node) * size as f64;
    let area =
        old.map_or(0.0, |_| charge(first, between)) + next.map_or(0.0, |_| charge(second, after));
    (area, between)
}
