//! When and why each node leaves the largest cluster, and the valid timelines that annealing starts from.

use plexcut_graph::{Graph, Node, NodeSet};
use plexcut_mutual::UnionFind;

use crate::{replay::Ranking, task::Task};

/// A position in the order of leaving.
pub(crate) type Time = u32;

/// The layer in which a node is cut off, or [`PAID`] if it is removed.
pub(crate) type Colour = u16;
pub(crate) const PAID: Colour = Colour::MAX;

/// One node's part in a [`Timeline`](crate::timeline::Timeline).
#[derive(Clone, Copy)]
pub(crate) struct Fate {
    pub(crate) time: Time,
    pub(crate) colour: Colour,
    /// The size of its group when last counted, or 0 while it is being gathered.
    pub(crate) group_size: u32,
}

impl Fate {
    pub(crate) const fn paid(time: Time) -> Self {
        Self { time, colour: PAID, group_size: 1 }
    }
}

/// The colours of `graph`. Layers beyond these go unused, which loses chances but no validity.
pub(crate) fn colours(graph: &Graph) -> std::ops::Range<Colour> {
    0..graph.layer_count().min(PAID.into()) as Colour
}

/// Pays for every node, least `delay` first and protected nodes last. Costs O(N log N).
pub(crate) fn all_paid(task: &Task, delay: impl Fn(Node) -> f64) -> Vec<Fate> {
    let mut order: Vec<Node> = task.graph().nodes().collect();
    // Floats that are not negative sort as their bits do.
    order.sort_by_cached_key(|&node| (task.is_protected(node), delay(node).abs().to_bits()));
    let mut fates = vec![Fate::paid(0); order.len()];
    (0..).zip(order).for_each(|(time, node)| fates[node as usize].time = time);
    fates
}

/// Keeps the large cuts of `ranking`. Each time its curve has fallen by a fifth, what has come loose
/// in some layer leaves as groups. Longer cascades are left for the annealer to find again. Costs
/// O(E log N).
pub(crate) fn following(task: &Task, ranking: &Ranking) -> Vec<Fate> {
    let count = task.node_count();
    let mut fates = vec![Fate::paid(0); count];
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
    fates
}
