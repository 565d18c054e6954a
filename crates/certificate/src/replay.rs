//! Whether one removed node can go back, found by replaying only the part of the cascade that it delays.
//!
//! A node that goes back holds on to the groups next to it in their own layer, so they miss their time and
//! are *delayed*, and hold on to others in turn. Meanwhile the rest of the network falls on schedule. A
//! component of delayed nodes falls, and gets a new mark, once nothing around it in some layer is left. If all
//! of them fall, the marks are a certificate again. The cost is the edges of the delayed nodes, and often far
//! less than a cascade.
//!
//! `plexcut_mutual::Incremental` replays a cascade in the same way, but must find the node's cluster exactly,
//! so it works on merged clusters and never gives up. This replay only has to show that a node fits: it works on
//! the annealer's own marks, gives up at a limit of work, and is cheap to copy to each thread.

use std::{cmp::Reverse, collections::BinaryHeap, hint::select_unpredictable};

use plexcut_graph::{Graph, Node};

use crate::mark::{END_OF_TIME, MOST_COLOURS, Mark};

/// Stand in for the marks of the delayed nodes, and of those among them that a search has reached.
const DELAYED: Mark = Mark::new(MOST_COLOURS, END_OF_TIME - 1);
const REACHED: Mark = Mark::new(MOST_COLOURS, END_OF_TIME - 2);

/// How a replay ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    /// Every delayed node fell.
    Fits,
    /// Some of them hold a mutual cluster above the cap.
    Stuck,
    /// The work ran out at this time, with so many nodes delayed.
    Open { time: u32, delayed: usize },
}

/// A time, above 0 for a delay or 1 + the layer for a fall, above the node. So events are ordered by time,
/// and at one time delays come before falls. In one word, a heap can compare two without a branch.
type Event = Reverse<u64>;

fn event(time: u32, kind: usize, node: Node) -> Event {
    Reverse(u64::from(time << 3 | kind as u32) << 32 | u64::from(node))
}

/// A certificate, and the scratch space of a replay.
#[derive(Clone)]
pub(crate) struct Replay<'a> {
    graph: &'a Graph,
    cap: usize,
    pub(crate) marks: Vec<Mark>,
    /// Each node that the last replay delayed, with its mark before.
    log: Vec<(Node, Mark)>,
    events: BinaryHeap<Event>,
    component: Vec<Node>,
    /// Room for the delays that one node causes.
    held: Vec<Event>,
    delayed: usize,
    /// The edge ends that the last replay read.
    pub(crate) work: u64,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(graph: &'a Graph, cap: usize, marks: Vec<Mark>) -> Self {
        let (log, events, component, held) = Default::default();
        Self { graph, cap, marks, log, events, component, held, delayed: 0, work: 0 }
    }

    /// Puts `node` back, with up to about `most_work`. Unless it fits, [`Self::undo`] must follow.
    pub(crate) fn run(&mut self, node: Node, most_work: u64) -> Outcome {
        self.log.clear();
        self.events.clear();
        (self.delayed, self.work) = (0, 0);
        self.delay(node, 1);
        while self.delayed > 0 {
            let Some(Reverse(key)) = self.events.pop() else { return Outcome::Stuck };
            if let Some(&Reverse(next)) = self.events.peek() {
                self.graph.layers().iter().for_each(|edges| edges.prefetch_row(next as Node));
            }
            let (time, kind, node) = ((key >> 35) as u32, (key >> 32 & 7) as usize, key as Node);
            if time >= REACHED.time() {
                return Outcome::Stuck;
            }
            if self.work > most_work {
                return Outcome::Open { time, delayed: self.delayed };
            }
            let mark = self.marks[node as usize];
            match kind.checked_sub(1) {
                None if mark.time() == time && self.is_held(node, mark.colour()) => {
                    self.delay(node, time)
                }
                Some(layer) if mark == DELAYED && self.is_cut_off(node, layer, time) => {
                    if self.holds_oversized_cluster(layer) {
                        return Outcome::Stuck;
                    }
                    self.fall(layer, time);
                }
                _ => {}
            }
        }
        Outcome::Fits
    }

    /// Takes back the last replay.
    pub(crate) fn undo(&mut self) {
        self.log.drain(..).rev().for_each(|(node, mark)| self.marks[node as usize] = mark);
    }

    fn delay(&mut self, node: Node, now: u32) {
        self.log.push((node, std::mem::replace(&mut self.marks[node as usize], DELAYED)));
        self.delayed += 1;
        for (layer, edges) in self.graph.layers().iter().enumerate() {
            // The time from which its own neighbours no longer hold it in this layer.
            let mut free_from = now;
            let neighbours = edges.neighbours(node);
            self.work += 1 + neighbours.len() as u64;
            // Which neighbours are held is as good as random, so they are listed without a branch.
            self.held.resize(self.held.len().max(neighbours.len()), Reverse(0));
            let mut count = 0;
            for &next in neighbours {
                let mark = self.marks[next as usize];
                free_from =
                    free_from.max(select_unpredictable(mark == DELAYED, 0, mark.time() + 1));
                self.held[count] = event(mark.time(), 0, next);
                count += usize::from((mark.time() >= now) & (mark.colour() == layer));
            }
            for &held in &self.held[..count] {
                self.events.push(held);
                self.graph.layers().iter().for_each(|edges| edges.prefetch_offset(held.0 as Node));
            }
            self.events.push(event(free_from, 1 + layer, node));
        }
    }

    /// Whether `node` has a delayed neighbour in `layer`.
    fn is_held(&self, node: Node, layer: usize) -> bool {
        let neighbours = self.graph.layer(layer).neighbours(node).iter();
        neighbours.fold(false, |is_held, &next| is_held | (self.marks[next as usize] == DELAYED))
    }

    /// Lets the component fall, as a group of `layer`.
    fn fall(&mut self, layer: usize, now: u32) {
        self.mark_component(Mark::new(layer, now));
        self.delayed -= self.component.len();
        for (other, edges) in self.graph.layers().iter().enumerate().filter(|&(at, _)| at != layer)
        {
            for &next in self.component.iter().flat_map(|&node| edges.neighbours(node)) {
                self.work += 1;
                if self.marks[next as usize] == DELAYED {
                    self.events.push(event(now + 1, 1 + other, next));
                }
            }
        }
    }

    /// Gathers the delayed component of `node` in `layer`, unless something there still holds it.
    fn is_cut_off(&mut self, node: Node, layer: usize, now: u32) -> bool {
        self.component.clear();
        self.component.push(node);
        self.marks[node as usize] = REACHED;
        let mut at = 0;
        while let Some(&node) = self.component.get(at) {
            for &next in self.graph.layer(layer).neighbours(node) {
                self.work += 1;
                let mark = self.marks[next as usize];
                if mark == DELAYED {
                    self.marks[next as usize] = REACHED;
                    self.component.push(next);
                } else if mark != REACHED && mark.time() >= now {
                    self.mark_component(DELAYED);
                    return false;
                }
            }
            at += 1;
        }
        true
    }

    /// Whether the component, which is connected in `layer`, holds a mutual cluster above the cap. One that
    /// passes the cap, such as a hub with its leaves, mostly falls apart in the next layer.
    fn holds_oversized_cluster(&mut self, layer: usize) -> bool {
        if self.component.len() <= self.cap {
            return false;
        }
        let layers = self.graph.layers();
        // Each part, the last layer that it was split by, and in how many running it has stayed whole.
        let mut parts = vec![(self.component.clone(), layer, 1)];
        self.mark_component(DELAYED);
        while let Some((nodes, last, whole_in)) = parts.pop() {
            if whole_in == layers.len() {
                return true;
            }
            let layer = (last + 1) % layers.len();
            nodes.iter().for_each(|&node| self.marks[node as usize] = REACHED);
            for &root in &nodes {
                let part = self.release(root, layer);
                if part.len() > self.cap {
                    let whole_in = if part.len() == nodes.len() { whole_in + 1 } else { 1 };
                    parts.push((part, layer, whole_in));
                }
            }
        }
        false
    }

    /// The reached nodes that are joined to `root` in `layer`, which become delayed again.
    fn release(&mut self, root: Node, layer: usize) -> Vec<Node> {
        let (mut part, mut at) = (Vec::new(), 0);
        let mut nodes = std::slice::from_ref(&root);
        loop {
            self.work += 1 + nodes.len() as u64;
            for &node in nodes {
                if self.marks[node as usize] == REACHED {
                    self.marks[node as usize] = DELAYED;
                    part.push(node);
                }
            }
            let Some(&next) = part.get(at) else { return part };
            (nodes, at) = (self.graph.layer(layer).neighbours(next), at + 1);
        }
    }

    fn mark_component(&mut self, mark: Mark) {
        self.component.iter().for_each(|&node| self.marks[node as usize] = mark);
    }
}
