//! Cuts that count the nodes which a root would keep in its cluster.
//!
//! A *witness* of a node is a mutually connected set that holds it and the root. Unless the witness is
//! hit, the node ends in the root's cluster. So of any `cap + need` nodes, `need` must have their
//! witnesses hit. A node that is in `k` of those witnesses hits `k`, of which at most `need` count.
//! With a need of 1, this says only that an oversized cluster must lose a node.
//!
//! The cut is strongest where the witnesses are light in the shares of the relaxation. Witnesses of one
//! root overlap, so their union is mutually connected, and stays so when an *ear* joins it: a set whose
//! every piece in every layer has an edge to the union. Only the open nodes of a witness are stored.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use plexcut_graph::{Graph, NO_NODE, Node, math::square};

use crate::point::Point;
use crate::relaxation::Cut;
use crate::work::Work;

/// A witness of more than this weight is hit already, and can only weaken a cut.
const HEAVIEST: f32 = 1.2;

/// The share of its need by which a cut must be violated to be worth adding.
const LEAST_VIOLATION: f32 = 0.03;

/// A span of the store of members.
#[derive(Clone, Copy)]
struct Witness {
    start: u32,
    end: u32,
    weight: f32,
}

/// No witness yet.
const NONE: Witness = Witness { start: 0, end: 0, weight: f32::INFINITY };

pub(crate) struct Witnesses<'a> {
    graph: &'a Graph,
    cap: usize,
    witnesses: Vec<Witness>,
    members: Vec<Node>,
    /// Where the witness being drafted starts in `members`, its weight, and which nodes it has.
    draft: Witness,
    drafted: Vec<bool>,
    /// The nodes whose entries must be cleared for the next root.
    touched: Vec<Node>,
    /// The nodes whose witness is final, lightest first.
    settled: Vec<Node>,
    is_settled: Vec<bool>,
    /// For each node and layer, its first and its latest settled neighbour.
    anchors: Vec<[Node; 2]>,
    queue: BinaryHeap<Reverse<(u32, Node)>>,
    /// Zero between calls.
    counts: Vec<u32>,
    piece: Vec<Node>,
}

impl<'a> Witnesses<'a> {
    pub(crate) fn new(graph: &'a Graph, cap: usize) -> Self {
        let count = graph.node_count();
        Self {
            graph,
            cap,
            witnesses: vec![NONE; count],
            members: Vec::new(),
            draft: NONE,
            drafted: vec![false; count],
            touched: Vec::new(),
            settled: Vec::new(),
            is_settled: vec![false; count],
            anchors: vec![[NO_NODE; 2]; count * graph.layer_count()],
            queue: BinaryHeap::new(),
            counts: vec![0; count],
            piece: Vec::new(),
        }
    }

    /// Forgets everything, and makes `root` its own witness.
    pub(crate) fn start(&mut self, root: Node, point: &Point) {
        let layer_count = self.graph.layer_count();
        for node in self.touched.drain(..).map(|node| node as usize) {
            (self.witnesses[node], self.is_settled[node]) = (NONE, false);
            self.anchors[node * layer_count..][..layer_count].fill([NO_NODE; 2]);
        }
        self.members.clear();
        self.settled.clear();
        self.queue.clear();
        self.begin_draft(&[root], point);
        self.offer_draft(&[root]);
    }

    /// Keeps the witnesses, but lets lighter ones replace them and spread anew.
    pub(crate) fn reopen(&mut self) {
        let layer_count = self.graph.layer_count();
        self.queue.clear();
        self.settled.clear();
        self.touched.sort_unstable();
        self.touched.dedup();
        for &node in &self.touched {
            self.is_settled[node as usize] = false;
            self.anchors[node as usize * layer_count..][..layer_count].fill([NO_NODE; 2]);
            let weight = self.witnesses[node as usize].weight;
            self.queue.extend(weight.is_finite().then_some(Reverse((weight.to_bits(), node))));
        }
    }

    fn begin_draft(&mut self, nodes: &[Node], point: &Point) {
        let start = self.members.len() as u32;
        self.draft = Witness { start, end: start, weight: 0.0 };
        nodes
            .iter()
            .filter(|&&node| point.is_open(node))
            .for_each(|&node| self.add_to_draft(node, point));
    }

    #[inline]
    fn add_to_draft(&mut self, node: Node, point: &Point) {
        if !std::mem::replace(&mut self.drafted[node as usize], true) {
            self.members.push(node);
            self.draft.weight += point.weight(node);
        }
    }

    /// Adds the witness of `anchor` to the draft.
    fn add_witness_of(&mut self, anchor: Node, point: &Point, work: &Work) {
        let Witness { start, end, .. } = self.witnesses[anchor as usize];
        (start..end).for_each(|at| self.add_to_draft(self.members[at as usize], point));
        work.add(4 + (end - start) as usize);
    }

    /// Ends the draft, and gives it to those of `nodes` that have no lighter witness.
    fn offer_draft(&mut self, nodes: &[Node]) {
        let Witness { start, weight, .. } = self.draft;
        self.members[start as usize..].iter().for_each(|&node| self.drafted[node as usize] = false);
        let mut used = false;
        for &node in nodes {
            if weight < self.witnesses[node as usize].weight {
                self.witnesses[node as usize] =
                    Witness { end: self.members.len() as u32, ..self.draft };
                self.touched.push(node);
                self.queue.push(Reverse((weight.to_bits(), node)));
                used = true;
            }
        }
        if !used {
            self.members.truncate(start as usize);
        }
    }

    /// Whether to make no more witnesses. Large ones would take quadratic time and memory.
    fn is_full(&self) -> bool {
        self.members.len() > 32 * self.graph.node_count()
    }

    /// Gives `ear` a witness, from the neighbours that add least to it.
    pub(crate) fn attach(&mut self, ear: &[Node], point: &Point, work: &Work) {
        if self.is_full() {
            return;
        }
        self.begin_draft(ear, point);
        for layer in self.graph.layers() {
            // The counts mark the nodes of the ear that no piece has yet.
            ear.iter().for_each(|&node| self.counts[node as usize] = 1);
            for &first in ear {
                if std::mem::take(&mut self.counts[first as usize]) == 0 {
                    continue;
                }
                let (mut anchor, mut least) = (NO_NODE, f32::INFINITY);
                self.piece.push(first);
                while let Some(node) = self.piece.pop() {
                    work.add(4 + layer.degree(node));
                    for &neighbour in layer.neighbours(node) {
                        let Witness { start, end, weight } = self.witnesses[neighbour as usize];
                        if std::mem::take(&mut self.counts[neighbour as usize]) == 1 {
                            self.piece.push(neighbour);
                        } else if weight - self.draft.weight < least && least > 0.0 {
                            let members = self.members[start as usize..end as usize].iter();
                            work.add(members.len());
                            let new = members.filter(|&&member| !self.drafted[member as usize]);
                            let added = new.map(|&member| point.weight(member)).sum();
                            if added < least {
                                (anchor, least) = (neighbour, added);
                            }
                        }
                    }
                }
                match anchor {
                    NO_NODE => self.draft.weight = f32::INFINITY,
                    _ => self.add_witness_of(anchor, point, work),
                }
            }
        }
        self.offer_draft(ear);
    }

    /// Spreads the witnesses, and gives the best cut that `point` violates, if there is one.
    pub(crate) fn find_cut(&mut self, point: &Point, work: &Work) -> Option<Cut> {
        self.spread(point, work);
        if self.settled.len() > self.cap { self.best_cut(point, work) } else { None }
    }

    /// Settles the nodes with the lightest witnesses, as Dijkstra's search does.
    fn spread(&mut self, point: &Point, work: &Work) {
        // More nodes than this hardly change a cut.
        let most = 8 * self.cap + 64;
        while let Some(Reverse((_, node))) = self.queue.pop() {
            work.add(10);
            if std::mem::replace(&mut self.is_settled[node as usize], true) {
                continue;
            }
            let weight = self.witnesses[node as usize].weight;
            if self.settled.len() == most || (weight > HEAVIEST && self.settled.len() > self.cap) {
                break;
            }
            self.settled.push(node);
            if !self.is_full() {
                self.extend_from(node, point, work);
            }
        }
    }

    /// Offers a witness to those neighbours of `node` that have a settled neighbour in every layer.
    fn extend_from(&mut self, node: Node, point: &Point, work: &Work) {
        let layer_count = self.graph.layer_count();
        let weight = self.witnesses[node as usize].weight;
        for (position, layer) in self.graph.layers().iter().enumerate() {
            work.add(2 * layer.degree(node));
            for &neighbour in layer.neighbours(node) {
                let [first, latest] =
                    &mut self.anchors[neighbour as usize * layer_count + position];
                if *first == NO_NODE {
                    *first = node;
                    self.touched.push(neighbour);
                }
                *latest = node;
            }
        }
        for (position, layer) in self.graph.layers().iter().enumerate() {
            for &neighbour in layer.neighbours(node) {
                let row = neighbour as usize * layer_count;
                let anchors = &self.anchors[row..][..layer_count];
                if weight + point.weight(neighbour) >= self.witnesses[neighbour as usize].weight
                    || anchors.iter().any(|&[first, _]| first == NO_NODE)
                    || anchors[..position].iter().any(|&[_, latest]| latest == node)
                    || self.is_full()
                {
                    continue;
                }
                self.begin_draft(&[neighbour], point);
                self.add_witness_of(node, point, work);
                for at in row..row + layer_count {
                    let [first, latest] = self.anchors[at];
                    if latest != node {
                        self.add_witness_of(first, point, work);
                    }
                }
                self.offer_draft(&[neighbour]);
            }
        }
    }

    /// Of the cuts on the first settled nodes, the one that is farthest from `point`.
    fn best_cut(&mut self, point: &Point, work: &Work) -> Option<Cut> {
        let (mut best, mut best_distance, mut next_need) = (None, 0.0, 1);
        let mut counted = Vec::new();
        let mut taken = 0;
        for alike in self.settled.chunk_by(|&one, &other| {
            let [one, other] = [one, other].map(|node| self.witnesses[node as usize]);
            (one.start, one.end) == (other.start, other.end)
        }) {
            let Witness { start, end, .. } = self.witnesses[alike[0] as usize];
            for &member in &self.members[start as usize..end as usize] {
                if self.counts[member as usize] == 0 {
                    counted.push(member);
                }
                self.counts[member as usize] += alike.len() as u32;
            }
            work.add((end - start) as usize);
            taken += alike.len();
            let need = taken.saturating_sub(self.cap) as u32;
            if need < next_need && taken < self.settled.len() {
                continue;
            }
            next_need = need + 1 + need / 4;
            let terms = counted.iter().map(|&node| (node, self.counts[node as usize].min(need)));
            let (mut violation, mut norm) = (need as f32, 0.0);
            for (node, weight) in terms.clone() {
                violation -= weight as f32 * point.share(node);
                norm += square(weight as f32);
            }
            work.add(counted.len());
            let distance = violation / f32::sqrt(norm);
            if violation > LEAST_VIOLATION * need as f32 && distance > best_distance {
                (best, best_distance) = (Some(Cut { terms: terms.collect(), need }), distance);
            }
        }
        counted.iter().for_each(|&node| self.counts[node as usize] = 0);
        best
    }
}
