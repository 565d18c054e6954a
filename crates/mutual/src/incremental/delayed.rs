//! The subgraph on the clusters whose cuts one replay has delayed.
//!
//! A delayed cluster *waits* until it is cut off again. In a layer it is *anchored* for as long as it
//! has a neighbour whose own cut is still to come. A component of waiting clusters with no anchor is
//! *closed*: it is a whole component of what the cascade has left, and can be cut off.
//!
//! The subgraph has its own numbering and adjacency lists, so that searches in it stay in the cache.

use plexcut_graph::Node;

use super::clusters::Time;

/// A delayed cluster's number, in order of entry.
pub(super) type Slot = u32;

/// The slot of a cluster that is not delayed, and of one that was and has been cut off again.
const NOT_DELAYED: Slot = Slot::MAX;
const CUT_OFF: Slot = Slot::MAX - 1;

/// The mark of a cluster that no longer waits. It is above the number of any search.
const GONE: u64 = u64::MAX;

/// A delayed cluster in one layer.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    /// The latest cut among its neighbours.
    pub(super) anchored_until: Time,
    /// Before [`Delayed::enter`], the number of its edges; then, of those to delayed clusters.
    pub(super) degree: usize,
    /// Where its delayed neighbours start in `targets`. There is room for all of its edges.
    start: usize,
}

/// How a search for an anchor ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Anchor,
    ClosedComponent,
    /// The search gave up.
    Nothing,
}

#[derive(Clone)]
pub(super) struct Delayed {
    layer_count: usize,
    /// For each cluster.
    slots: Vec<Slot>,
    /// For each slot: its cluster, the latest search that reached it, and a row in each layer.
    clusters: Vec<Node>,
    marks: Vec<u64>,
    rows: Vec<Row>,
    /// Only the first `target_count` are in use.
    targets: Vec<Slot>,
    target_count: usize,
    waiting_count: usize,
    search_count: u64,
}

impl Delayed {
    pub(super) fn new(node_count: usize, layer_count: usize) -> Self {
        Self {
            layer_count,
            slots: vec![NOT_DELAYED; node_count],
            clusters: Vec::new(),
            marks: Vec::new(),
            rows: Vec::new(),
            targets: Vec::new(),
            target_count: 0,
            waiting_count: 0,
            search_count: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.clusters.drain(..).for_each(|cluster| self.slots[cluster as usize] = NOT_DELAYED);
        self.marks.clear();
        self.rows.clear();
        (self.target_count, self.waiting_count) = (0, 0);
    }

    pub(super) fn layers(&self) -> std::ops::Range<u32> {
        0..self.layer_count as u32
    }

    /// The number of clusters that have entered, waiting or not.
    pub(super) fn entered_count(&self) -> usize {
        self.clusters.len()
    }

    pub(super) fn waiting_count(&self) -> usize {
        self.waiting_count
    }

    pub(super) fn waiting(&self) -> impl Iterator<Item = Slot> {
        (0..self.clusters.len() as Slot).filter(|&slot| self.is_waiting(slot))
    }

    pub(super) fn is_waiting(&self, slot: Slot) -> bool {
        self.marks[slot as usize] != GONE
    }

    pub(super) fn has_entered(&self, cluster: Node) -> bool {
        self.slots[cluster as usize] != NOT_DELAYED
    }

    pub(super) fn has_waiting(&self, cluster: Node) -> bool {
        self.slots[cluster as usize] < CUT_OFF
    }

    pub(super) fn cluster(&self, slot: Slot) -> Node {
        self.clusters[slot as usize]
    }

    /// Adds `cluster` with its `rows`, which it leaves blank. It has no delayed neighbour yet.
    pub(super) fn enter(&mut self, cluster: Node, rows: &mut [Row]) -> Slot {
        let slot = self.clusters.len() as Slot;
        self.slots[cluster as usize] = slot;
        self.clusters.push(cluster);
        self.marks.push(0);
        for row in rows.iter_mut().map(std::mem::take) {
            self.rows.push(Row { start: self.target_count, degree: 0, ..row });
            self.target_count += row.degree;
        }
        if self.targets.len() < self.target_count {
            self.targets.resize(2 * self.target_count, 0);
        }
        self.waiting_count += 1;
        slot
    }

    pub(super) fn leave(&mut self, slot: Slot) {
        self.slots[self.clusters[slot as usize] as usize] = CUT_OFF;
        self.marks[slot as usize] = GONE;
        self.waiting_count -= 1;
    }

    /// Adds an edge between `slot` and the waiting `cluster`.
    #[inline]
    pub(super) fn connect(&mut self, slot: Slot, cluster: Node, layer: u32) {
        let other = self.slots[cluster as usize];
        for (source, target) in [(slot, other), (other, slot)] {
            let row = &mut self.rows[source as usize * self.layer_count + layer as usize];
            self.targets[row.start + row.degree] = target;
            row.degree += 1;
        }
    }

    #[inline]
    fn row(&self, slot: Slot, layer: u32) -> Row {
        self.rows[slot as usize * self.layer_count + layer as usize]
    }

    #[inline]
    pub(super) fn anchored_until(&self, slot: Slot, layer: u32) -> Time {
        self.row(slot, layer).anchored_until
    }

    /// The neighbours of `slot` that have entered, waiting or not.
    #[inline]
    pub(super) fn neighbours(&self, slot: Slot, layer: u32) -> &[Slot] {
        let Row { start, degree, .. } = self.row(slot, layer);
        &self.targets[start..start + degree]
    }

    /// Looks for an anchor from `start` along about `limit` edges, and lists what it `reached`.
    pub(super) fn search(
        &mut self,
        (start, layer): (Slot, u32),
        now: Time,
        mut limit: usize,
        reached: &mut Vec<Slot>,
    ) -> Found {
        self.search_count += 1;
        reached.clear();
        self.reach(start, reached);
        let mut next = 0;
        while let Some(&slot) = reached.get(next) {
            next += 1;
            let row = self.row(slot, layer);
            if row.anchored_until > now {
                return Found::Anchor;
            }
            let Some(left) = limit.checked_sub(row.degree) else { return Found::Nothing };
            limit = left;
            self.expand(row, reached);
        }
        Found::ClosedComponent
    }

    /// Every closed component of `layer`, smallest first.
    pub(super) fn closed_components(&mut self, layer: u32, now: Time) -> Vec<Vec<Slot>> {
        self.search_count += 1;
        let (mut closed, mut component) = (Vec::new(), Vec::new());
        for start in 0..self.clusters.len() as Slot {
            if self.marks[start as usize] < self.search_count
                && self.flood(start, layer, &mut component) <= now
            {
                closed.push(std::mem::take(&mut component));
            }
        }
        closed.sort_by_key(Vec::len);
        closed
    }

    /// Narrows `group`, which is connected in `layer`, to its largest part that holds `start` and is
    /// connected in every layer. It ends the replay: afterwards no cluster waits.
    pub(super) fn narrow(&mut self, start: Slot, group: &mut Vec<Slot>, layer: u32) {
        self.search_count += 1;
        self.marks.fill(GONE);
        let mut connected_layers = 1;
        for layer in self.layers().cycle().skip(layer as usize + 1) {
            if connected_layers == self.layer_count || group.len() == 1 {
                break;
            }
            let before = std::mem::take(group);
            before.iter().for_each(|&slot| self.marks[slot as usize] = 0);
            self.flood(start, layer, group);
            before.iter().for_each(|&slot| self.marks[slot as usize] = GONE);
            connected_layers = if group.len() == before.len() { connected_layers + 1 } else { 1 };
        }
    }

    /// Lists the `component` of `start` among the clusters that this search has yet to reach, and
    /// gives the time until which it is anchored.
    fn flood(&mut self, start: Slot, layer: u32, component: &mut Vec<Slot>) -> Time {
        component.clear();
        self.reach(start, component);
        let (mut next, mut anchored_until) = (0, 0);
        while let Some(&slot) = component.get(next) {
            next += 1;
            let row = self.row(slot, layer);
            anchored_until = row.anchored_until.max(anchored_until);
            self.expand(row, component);
        }
        anchored_until
    }

    #[inline]
    fn reach(&mut self, slot: Slot, reached: &mut Vec<Slot>) {
        self.marks[slot as usize] = self.search_count;
        reached.push(slot);
    }

    /// Appends the waiting neighbours in `row` that this search has yet to reach. Whether one is new
    /// is a coin toss to the processor, so there is no branch on it.
    #[inline(always)]
    fn expand(&mut self, row: Row, reached: &mut Vec<Slot>) {
        for &target in &self.targets[row.start..row.start + row.degree] {
            let mark = &mut self.marks[target as usize];
            push_if(reached, target, *mark < self.search_count);
            *mark = self.search_count.max(*mark);
        }
    }
}

/// Pushes `item` if it is `wanted`, without a branch.
#[inline(always)]
pub(super) fn push_if<T: Copy>(items: &mut Vec<T>, item: T, wanted: bool) {
    let length = items.len();
    items.push(item);
    items.truncate(length + usize::from(wanted));
}
