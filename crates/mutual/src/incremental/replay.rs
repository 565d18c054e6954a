//! Replays the cascade for the clusters that a new node delays.
//!
//! At first only the new node is [delayed](super::delayed), and the clock jumps from event to event.
//! A cluster is delayed too if its time comes while it has a waiting neighbour in the layer of its cut.
//! A closed component of waiting clusters is cut off as a new group, before the next event. Whatever
//! still waits at the end is anchored to the giant in every layer, and so is one cluster with it.
//!
//! Nearly all closed components are tiny, so a search for one gives up early. Larger ones are found by
//! a full pass over the waiting clusters, as their number grows and at the end. Finding one late only
//! delays more clusters; it never changes the answer.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use plexcut_graph::Node;

use super::clusters::{Clusters, Cut, Link, Time};
use super::delayed::{Delayed, Found, Row, Slot, push_if};

/// The edges that a search follows before it leaves the matter to a full pass.
const SEARCH_LIMIT: usize = 20;

/// The factor by which the delayed clusters multiply from one full pass to the next.
const PASS_GROWTH: usize = 4;

/// The most time between one new cut and the next. Later cuts subdivide it.
const TIME_STEP: Time = 1 << 30;

/// The slot of the new node.
const NEW_NODE: Slot = 0;

/// How much of the cascade to replay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// Enough to know the new node's cluster.
    Answer,
    /// Enough to commit.
    Whole,
}

/// What happens to a waiting cluster.
#[derive(Clone, Copy)]
enum Change {
    /// This neighbour's time comes.
    NeighbourDue(Node),
    /// It loses its anchor in this layer.
    AnchorLost(u32),
}

/// Events compare by time alone, with the earliest as the greatest, for a heap.
#[derive(Clone, Copy)]
struct Event {
    time: Time,
    slot: Slot,
    change: Change,
}

impl Ord for Event {
    fn cmp(&self, other: &Self) -> Ordering {
        other.time.cmp(&self.time)
    }
}

impl PartialOrd for Event {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        self.time == other.time
    }
}

impl Eq for Event {}

#[derive(Clone)]
pub(super) struct Replay {
    delayed: Delayed,
    now: Time,
    events: BinaryHeap<Event>,
    /// Slots whose component in some layer may have closed. First in, first out keeps the cascade in
    /// rounds, and a record in that order makes later replays several times shorter.
    suspects: VecDeque<(Slot, u32)>,
    /// Whether a search has given up since the last full pass.
    needs_pass: bool,
    /// The new cuts, which take effect on commit.
    cuts: Vec<(Node, Cut)>,
    /// The group that the new node was cut off with, and in which layer.
    own_group: Vec<Slot>,
    own_layer: u32,
    // Buffers.
    reached: Vec<Slot>,
    rows: Vec<Row>,
    to_waiting: Vec<Link>,
    due: Vec<(Node, Time)>,
}

impl Replay {
    pub(super) fn new(node_count: usize, layer_count: usize) -> Self {
        Self {
            delayed: Delayed::new(node_count, layer_count),
            now: 0,
            events: BinaryHeap::new(),
            suspects: VecDeque::new(),
            needs_pass: false,
            cuts: Vec::new(),
            own_group: Vec::new(),
            own_layer: 0,
            reached: Vec::new(),
            rows: vec![Row::default(); layer_count],
            to_waiting: Vec::new(),
            due: Vec::new(),
        }
    }

    /// Appends to `joined` the clusters that merge on the arrival of `node`, itself among them.
    pub(super) fn follow(
        &mut self,
        clusters: &mut Clusters,
        node: Node,
        extent: Extent,
        joined: &mut Vec<Node>,
    ) {
        self.run(clusters, &[node], extent);
        if self.delayed.is_waiting(NEW_NODE) {
            joined.extend(self.delayed.waiting().map(|slot| self.delayed.cluster(slot)));
            joined.extend(clusters.giant());
        } else {
            self.delayed.narrow(NEW_NODE, &mut self.own_group, self.own_layer);
            joined.extend(self.own_group.iter().map(|&slot| self.delayed.cluster(slot)));
        }
    }

    /// The number of clusters that the last replay delayed.
    pub(super) fn delayed_count(&self) -> usize {
        self.delayed.entered_count()
    }

    /// Records the cuts that the last whole replay found.
    pub(super) fn commit(&self, clusters: &mut Clusters) {
        for &(cluster, cut) in &self.cuts {
            clusters.set_cut(cluster, cut);
        }
    }

    /// Records the whole cascade anew.
    pub(super) fn rebuild(&mut self, clusters: &mut Clusters) {
        self.run(clusters, &clusters.all_but_giant(), Extent::Whole);
        debug_assert_eq!(self.delayed.waiting_count(), 0, "the clusters were not maximal");
        self.commit(clusters);
    }

    fn run(&mut self, clusters: &mut Clusters, pending: &[Node], extent: Extent) {
        self.delayed.clear();
        self.events.clear();
        self.suspects.clear();
        self.cuts.clear();
        (self.now, self.needs_pass) = (0, false);
        pending.iter().for_each(|&cluster| self.delay(clusters, cluster));
        let mut next_pass = 0;
        loop {
            self.cut_small_groups();
            let entered = self.delayed.entered_count();
            if self.needs_pass && (entered >= next_pass || self.events.is_empty()) {
                next_pass = PASS_GROWTH * entered;
                self.cut_large_groups();
            }
            let is_done = match extent {
                Extent::Answer => !self.delayed.is_waiting(NEW_NODE),
                Extent::Whole => self.delayed.waiting_count() == 0,
            };
            match self.events.peek() {
                Some(event) if !is_done => self.advance(clusters, event.time),
                _ => return,
            }
        }
    }

    fn advance(&mut self, clusters: &mut Clusters, time: Time) {
        self.now = time;
        while let Some(&Event { slot, change, .. }) =
            self.events.peek().filter(|event| event.time == time)
        {
            self.events.pop();
            match change {
                _ if !self.delayed.is_waiting(slot) => {}
                Change::NeighbourDue(cluster) if self.delayed.has_entered(cluster) => {}
                Change::NeighbourDue(cluster) => self.delay(clusters, cluster),
                Change::AnchorLost(layer) => self.suspects.push_back((slot, layer)),
            }
        }
    }

    fn delay(&mut self, clusters: &mut Clusters, cluster: Node) {
        let own_layer = clusters.cut(cluster).layer;
        for (link, cut) in clusters.links(cluster) {
            let row = &mut self.rows[link.layer as usize];
            row.anchored_until = row.anchored_until.max(cut.time);
            row.degree += 1;
            push_if(&mut self.to_waiting, link, self.delayed.has_waiting(link.node));
            // A neighbour due at this very time is of the same group, and follows at once.
            let is_due = (cut.layer == link.layer) & (cut.time >= self.now);
            push_if(&mut self.due, (link.node, cut.time), is_due);
        }
        let slot = self.delayed.enter(cluster, &mut self.rows);
        for link in self.to_waiting.drain(..) {
            self.delayed.connect(slot, link.node, link.layer);
        }
        for (neighbour, time) in self.due.drain(..) {
            clusters.prefetch_links(neighbour);
            self.events.push(Event { time, slot, change: Change::NeighbourDue(neighbour) });
        }
        for layer in self.delayed.layers() {
            match self.delayed.anchored_until(slot, layer) {
                time if time == Cut::NEVER.time => {}
                time if time > self.now => {
                    self.events.push(Event { time, slot, change: Change::AnchorLost(layer) });
                }
                // There it has joined a waiting component, whose own events tell when it closes.
                _ if layer == own_layer => {}
                _ => self.suspects.push_back((slot, layer)),
            }
        }
    }

    /// The time for a new group, which leaves room before the next event for all that wait. Where
    /// there is no room, the group waits for that event.
    fn free_time(&self) -> Option<Time> {
        let next = self.events.peek().map_or(Cut::NEVER.time, |event| event.time);
        let step = (next - self.now) / (self.delayed.waiting_count() as Time + 1);
        (step > 0).then(|| self.now + step.min(TIME_STEP))
    }

    fn cut_small_groups(&mut self) {
        let mut reached = std::mem::take(&mut self.reached);
        while let Some(&(slot, layer)) = self.suspects.front() {
            if self.delayed.is_waiting(slot) {
                match self.delayed.search((slot, layer), self.now, SEARCH_LIMIT, &mut reached) {
                    Found::Anchor => {}
                    Found::Nothing => self.needs_pass = true,
                    Found::ClosedComponent => match self.free_time() {
                        Some(time) => self.cut(&reached, Cut { time, layer }),
                        None => break,
                    },
                }
            }
            self.suspects.pop_front();
        }
        self.reached = reached;
    }

    /// Cuts off closed components until there is none. Small groups keep later replays short, so the
    /// largest component is spared while there is any other, whose loss may break it up.
    fn cut_large_groups(&mut self) {
        loop {
            let layers = self.delayed.layers();
            let closed =
                layers.map(|layer| (layer, self.delayed.closed_components(layer, self.now)));
            let closed = closed.filter(|(_, groups)| !groups.is_empty());
            let Some((layer, groups)) = closed.min_by_key(|(_, groups)| groups[0].len()) else {
                self.needs_pass = false;
                return;
            };
            for group in &groups[..(groups.len() - 1).max(1)] {
                let Some(time) = self.free_time() else { return };
                self.cut(group, Cut { time, layer });
            }
            self.cut_small_groups();
        }
    }

    fn cut(&mut self, group: &[Slot], cut: Cut) {
        self.now = cut.time;
        if group.contains(&NEW_NODE) {
            group.clone_into(&mut self.own_group);
            self.own_layer = cut.layer;
        }
        for &slot in group {
            self.delayed.leave(slot);
            self.cuts.push((self.delayed.cluster(slot), cut));
        }
        if self.delayed.waiting_count() == 0 {
            return;
        }
        for layer in self.delayed.layers().filter(|&layer| layer != cut.layer) {
            for &neighbour in group.iter().flat_map(|&slot| self.delayed.neighbours(slot, layer)) {
                if self.delayed.is_waiting(neighbour)
                    && self.delayed.anchored_until(neighbour, layer) <= self.now
                {
                    self.suspects.push_back((neighbour, layer));
                }
            }
        }
    }
}
