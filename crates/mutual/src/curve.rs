//! The size of the largest mutual cluster along a removal order.

use plexcut_graph::{Graph, Node};
use plexcut_search::{Budget, Stopped};

use crate::Decremental;

/// The removals between two looks at the budget.
const POLL_INTERVAL: usize = 1024;

/// The largest cluster before any removal, and then after each node of `order`, whose nodes must be
/// distinct. The whole curve costs about O(E log N).
pub fn curve(graph: &Graph, order: &[Node]) -> Vec<u32> {
    curve_within(graph, order, Budget::default()).expect("nothing cuts this budget short")
}

/// As [`curve`], unless a stop or the deadline comes first.
pub fn curve_within(graph: &Graph, order: &[Node], budget: Budget) -> Result<Vec<u32>, Stopped> {
    let mut clusters = Decremental::whole(graph, 1);
    let mut sizes = Vec::with_capacity(order.len() + 1);
    for step in 0..=order.len() {
        if step % POLL_INTERVAL == 0 {
            budget.check()?;
        }
        if step > 0 {
            clusters.look_ahead(&order[step - 1..]);
            clusters.remove(order[step - 1]);
        }
        let single = usize::from(step < graph.node_count());
        sizes.push(
            clusters.largest().map_or(single, |largest| clusters.members(largest).len()) as u32
        );
    }
    Ok(sizes)
}
