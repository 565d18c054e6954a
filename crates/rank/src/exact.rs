//! The optimal order of a tiny network, by dynamic programming over sets of nodes.

use plexcut_graph::Node;

use crate::task::Task;

/// A set of nodes, one bit each.
type Bits = u16;

/// The most nodes that [`order`] takes.
pub(crate) const MOST_NODES: usize = Bits::BITS as usize;

/// About the work that [`order`] does, if the task is small enough for it.
pub(crate) fn work(task: &Task) -> Option<u64> {
    let count = task.node_count();
    (count <= MOST_NODES).then(|| ((count * task.graph().layer_count()) as u64) << count)
}

/// An order of least area. Costs O(2^N N² L) at worst.
pub(crate) fn order(task: &Task) -> Vec<Node> {
    let rows = |layer: &plexcut_graph::Layer| {
        task.graph().nodes().map(|node| bits(layer.neighbours(node).iter().copied())).collect()
    };
    let mut table = Table {
        task,
        layers: task.graph().layers().iter().map(rows).collect(),
        removable: bits(task.removable()),
        entries: vec![None; 1 << task.node_count()],
    };
    let mut order = Vec::new();
    let mut present = bits(task.graph().nodes());
    while let Entry { next: Some(node), clustered, .. } = table.entry(present) {
        order.push(node);
        present = clustered & !(1 << node);
    }
    order
}

fn bits(nodes: impl Iterator<Item = Node>) -> Bits {
    nodes.fold(0, |bits, node| bits | 1 << node)
}

/// What is known of one set of present nodes.
#[derive(Clone, Copy)]
struct Entry {
    /// Those that are in a cluster of two or more.
    clustered: Bits,
    largest: u8,
    /// The best node to remove, and the least area from here on.
    next: Option<Node>,
    area: f64,
}

struct Table<'a> {
    task: &'a Task,
    /// Each node's neighbours, layer by layer.
    layers: Vec<Vec<Bits>>,
    removable: Bits,
    entries: Vec<Option<Entry>>,
}

impl Table<'_> {
    fn entry(&mut self, present: Bits) -> Entry {
        if let Some(entry) = self.entries[usize::from(present)] {
            return entry;
        }
        let (clustered, largest) = self.clusters(present);
        let mut entry = Entry { clustered, largest, next: None, area: 0.0 };
        let candidates = clustered & self.removable;
        for node in self.task.graph().nodes().filter(|node| candidates >> node & 1 == 1) {
            let after = self.entry(clustered & !(1 << node));
            let area = after.area + self.task.charge(node, largest.into(), after.largest.into());
            if entry.next.is_none() || area < entry.area {
                (entry.next, entry.area) = (Some(node), area);
            }
        }
        self.entries[usize::from(present)] = Some(entry);
        entry
    }

    /// The nodes of `set` that are in a cluster of two or more, and the size of the largest.
    fn clusters(&self, set: Bits) -> (Bits, u8) {
        if set.count_ones() < 2 {
            return (0, 1);
        }
        for rows in &self.layers {
            let (mut component, mut unread) = (0, set & set.wrapping_neg());
            while unread != 0 {
                let node = unread.trailing_zeros() as usize;
                component |= 1 << node;
                unread = (unread | rows[node] & set) & !component;
            }
            if component != set {
                let (one, other) = (self.clusters(component), self.clusters(set & !component));
                return (one.0 | other.0, one.1.max(other.1));
            }
        }
        (set, set.count_ones() as u8)
    }
}
