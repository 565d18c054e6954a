//! Reverse greedy reinsertion: put the nodes back so that clusters grow as slowly as they can, and
//! remove them in the opposite order.
//!
//! It follows each layer's components, which bound the mutual clusters from above and cost almost
//! nothing. As in explosive percolation the product rule keeps them of like size until the end, which
//! on a spatial network amounts to a nested dissection.

use plexcut_graph::{Node, node_set};
use plexcut_mutual::Components;
use plexcut_search::Budget;

use crate::task::Task;

/// Scores count as equal within a quarter of a doubling. They are bounded by a power of N, so each node
/// waits at O(log N) levels.
fn level(score: f32) -> usize {
    // The bits of a float that is not negative follow its logarithm.
    (score.to_bits() >> 21) as usize
}

/// A removal order for `set`, with the other nodes present throughout. Once `budget` is cut short, it no
/// longer looks again at the nodes that wait. Costs O(E log N).
pub(crate) fn reverse_order(task: &Task, set: Vec<Node>, budget: Budget) -> Vec<Node> {
    let absent = node_set(task.node_count(), set.iter().copied());
    let mut layers: Vec<_> =
        task.graph().layers().iter().map(|layer| Components::new(layer, absent.clone())).collect();

    let mut waiting = vec![Vec::new(); level(f32::INFINITY) + 1];
    let mut order = Vec::with_capacity(set.len());
    waiting[0] = set;
    let mut is_cut_short = false;
    for now in 0..waiting.len() {
        let mut nodes = std::mem::take(&mut waiting[now]);
        // Reading the rows in order is several times faster on a large network.
        nodes.sort_unstable();
        for (index, node) in nodes.into_iter().enumerate() {
            is_cut_short = is_cut_short || index % 4096 == 4095 && budget.is_cut_short();
            if is_cut_short {
                order.push(node);
                continue;
            }
            let due = level(score(task, &mut layers, node));
            if due > now {
                waiting[due].push(node);
            } else {
                layers.iter_mut().for_each(|layer| layer.insert(node));
                order.push(node);
            }
        }
    }
    order.reverse();
    order
}

/// The smallest component that `node` would form in any layer, times what it adds to the largest
/// that it joins, for each unit of its cost.
fn score(task: &Task, layers: &mut [Components], node: Node) -> f32 {
    let (mut smallest, mut added) = (f64::INFINITY, 0.0);
    for layer in layers {
        let (degree, sizes) = layer.adjacent(node);
        let (sum, most) = sizes.fold((1, 0), |(sum, most), size| (sum + size, size.max(most)));
        let (sum, most) = (sum as f64, most as f64);
        smallest = smallest.min(sum);
        // Edges within a giant component count too: they make it hold mutual clusters.
        added += sum - most + 4.0 * degree as f64 * most / task.node_count() as f64;
    }
    (smallest * added / task.cost(node).max(1e-12)) as f32
}
