//! The variables of the area annealer, and the two feasible states that it starts from.
//!
//! A node's *fate* is the time at which it leaves the largest cluster, and the cause: it is removed,
//! or its component in some layer has come loose. The timeline module says when a table of fates is
//! feasible. Removing every node always is, in any order, since no node then depends on another.
//!
//! The other start comes from a removal order. Reading its cascades off exactly would take a search
//! after each removal. So the order is cut where its curve has fallen by another fifth, and one pass
//! over each layer finds the components that are loose by then. That makes O(log N) passes.

use plexcut_graph::{Graph, Node, NodeSet};
use plexcut_mutual::UnionFind;
use plexcut_search::{Budget, Stopped};

use crate::{replay::Ranking, task::Task};

/// A position in the order of leaving.
pub(crate) type Time = u32;

/// The layer in which a node is cut off, or [`REMOVED`] if it is removed.
pub(crate) type Colour = u16;
pub(crate) const REMOVED: Colour = Colour::MAX;

/// One node's part in a [`Timeline`](crate::timeline::Timeline). Unlike a mark of `plexcut-certificate`,
/// it gives a removed node a time too, since the area depends on that.
#[derive(Clone, Copy)]
pub(crate) struct Fate {
    pub(crate) time: Time,
    pub(crate) colour: Colour,
    /// The size of its group when last counted, or 0 while it is being gathered.
    pub(crate) group_size: u32,
}

impl Fate {
    pub(crate) const fn removed(time: Time) -> Self {
        Self { time, colour: REMOVED, group_size: 1 }
    }
}

/// The colours of `graph`. Layers beyond these go unused, which loses chances but no validity.
pub(crate) fn colours(graph: &Graph) -> std::ops::Range<Colour> {
    0..graph.layer_count().min(REMOVED.into()) as Colour
}

/// Removes every node, least `delay` first and protected nodes last. Costs O(N log N).
pub(crate) fn all_removed(task: &Task, delay: impl Fn(Node) -> f64) -> Vec<Fate> {
    let mut order: Vec<Node> = task.graph().nodes().collect();
    // Floats that are not negative sort as their bits do.
    order.sort_by_cached_key(|&node| (task.is_protected(node), delay(node).abs().to_bits()));
    let mut fates = vec![Fate::removed(0); order.len()];
    (0..).zip(order).for_each(|(time, node)| fates[node as usize].time = time);
    fates
}

/// The fates that keep the large cuts of `ranking`. Longer cascades are left for the annealer to find
/// again. Costs O(E log N).
pub(crate) fn following(
    task: &Task,
    ranking: &Ranking,
    budget: Budget,
) -> Result<Vec<Fate>, Stopped> {
    let count = task.node_count();
    let mut fates = vec![Fate::removed(0); count];
    let mut present = NodeSet::repeat(true, count);
    let (mut time, mut done, mut size) = (0, 0, count);
    while done < ranking.order.len() {
        size = ranking.sizes[done].min(size as u32) as usize * 4 / 5;
        let head = ranking.head(size);
        for &node in &head[done..] {
            if present.replace(node as usize, false) {
                fates[node as usize].time = time;
                time += 1;
            }
        }
        done = head.len();
        for (colour, layer) in colours(task.graph()).zip(task.graph().layers()) {
            budget.check()?;
            let nodes: Vec<Node> = present.iter_ones().map(|node| node as Node).collect();
            let mut components = UnionFind::new(count);
            for &node in &nodes {
                for &next in layer.neighbours(node).iter().filter(|&&at| present[at as usize]) {
                    components.union(node, next);
                }
            }
            let mut loose: Vec<_> = nodes.iter().map(|&at| (components.find(at), at)).collect();
            let main = loose.iter().map(|&(root, _)| root).max_by_key(|&at| components.size(at));
            loose.retain(|&(root, _)| Some(root) != main);
            loose.sort_unstable();
            for group in loose.chunk_by(|a, b| a.0 == b.0) {
                for &(_, node) in group {
                    fates[node as usize] = Fate { time, colour, group_size: group.len() as u32 };
                    present.set(node as usize, false);
                }
                time += 1;
            }
        }
    }
    (time..).zip(present.iter_ones()).for_each(|(time, node)| fates[node].time = time);
    Ok(fates)
}
