//! Simulated annealing over valid sets.
//!
//! A move puts one removed node back. If the parts next to it fit the cap together, it joins them.
//! Otherwise it joins some of them, and its neighbours in the others are removed; or it joins a part
//! that is full, and one member nearby makes room. The move stands by the Metropolis rule on the
//! change in cost. So every state is valid, an exchange of one node for another is always free, and a
//! move costs the degree of the node.
//!
//! At a high temperature the parts grow, and the vertex separators between them settle where the
//! network is thin, which finds communities and tiles lattices. At a low temperature, the same moves
//! polish a set that is already good. It works on the [folded](crate::folded) layer.

use plexcut_graph::{Node, Random, exponential, math::powf, prefetch};
use plexcut_search::Budget;
use rand::RngExt;

use crate::{
    folded::Folded,
    instance::{Instance, Solution},
    parts::{Contact, Parts},
    splice::splice,
};

/// The longest walk from a node that joins a full part to the member that makes room.
const LONGEST_WALK: u32 = 6;
/// A part may overflow by this many nodes, for a member with its pendant trees to make room for.
const MOST_OVERFLOW: usize = 4;
/// Moves for each offer to remove a random node outright. Such removals reach the few states that
/// exchanges cannot.
const MOVES_PER_SHAKE: usize = 16;
/// The work of a move, besides its edges.
const MOVE_WORK: usize = 4;
/// The most work between looks at the clock.
const BATCH: usize = 1 << 18;
/// Up to this many nodes the state stays in the processor's cache, and prefetching only costs.
const CACHED_NODES: usize = 200_000;

/// Parts are split into true components once the moves have done this many times the work of that.
const MOVES_PER_SPLIT: usize = 3;

/// A removed node, waiting for its turn.
#[derive(Clone, Copy)]
struct Waiting {
    node: Node,
    /// Its moves that have failed in a row.
    failures: u8,
    /// The sweeps that it still sits out. Most failures are hubs that can never return, so a node
    /// is tried less often the longer it has failed.
    rest: u8,
}

struct Annealer<'a> {
    graph: &'a Folded,
    cap: usize,
    parts: Parts<'a>,
    random: &'a mut Random,
    temperature: f64,
    contacts: Vec<Contact>,
    /// The nodes of the next sweep.
    waiting: Vec<Waiting>,
}

/// Cools geometrically from `start`, and returns the last set spliced with the cheapest that was seen.
/// The first inverse temperature is for a node of the mean cost in `start`, and the last for the least
/// difference in cost that matters.
pub fn anneal(
    instance: &Instance,
    start: &Solution,
    (first_beta, last_beta): (f64, f64),
    budget: Budget,
    random: &mut Random,
) -> Solution {
    let mean_cost = start.cost / start.removed.iter().filter(|&&is| is).count() as f64;
    let (hottest, coldest) =
        (mean_cost / first_beta, instance.cost_resolution.min(mean_cost) / last_beta);
    let (graph, removed) = (&instance.folded, instance.folded.fold(start));
    let mut annealer = Annealer {
        graph,
        cap: instance.cap,
        parts: Parts::new(graph, &removed),
        random,
        temperature: hottest,
        contacts: Vec::new(),
        waiting: Vec::new(),
    };
    graph.nodes().filter(|&node| removed[node as usize]).for_each(|node| annealer.wait(node));
    let mut best = (annealer.cost(), removed);
    let mut sweep = Vec::new();
    let batch = BATCH.min(budget.work() as usize / 256);
    let (mut work, mut next_look, mut next_split) = (0, 0, 0);
    let is_large = graph.nodes().len() > CACHED_NODES;
    let mut is_over = false;
    while !is_over {
        std::mem::swap(&mut sweep, &mut annealer.waiting);
        for _ in 0..sweep.len().div_ceil(MOVES_PER_SHAKE) {
            annealer.shake();
        }
        for (index, &waiting) in sweep.iter().enumerate() {
            if work >= next_look && !is_over {
                let progress = budget.used(work as u64);
                annealer.temperature = hottest * powf(coldest / hottest, progress);
                (is_over, next_look) = (progress >= 1.0, work + batch);
            }
            work += 1;
            if waiting.rest > 0 || is_over {
                annealer.waiting.push(Waiting { rest: waiting.rest.saturating_sub(1), ..waiting });
                continue;
            }
            work += MOVE_WORK + graph.layer.degree(waiting.node);
            if is_large && let Some([next, after, _, later]) = sweep.get(index + 1..index + 5) {
                annealer.parts.prefetch_contacts(next.node, after.node);
                prefetch(graph.layer.neighbours(later.node), 0);
            }
            if !annealer.try_move(waiting.node) {
                let failures = waiting.failures.saturating_add(1);
                annealer.waiting.push(Waiting { failures, rest: failures / 2, ..waiting });
            }
        }
        sweep.clear();
        is_over |= annealer.waiting.is_empty();
        if work >= next_split || is_over {
            let cost = annealer.cost();
            if cost <= best.0 {
                best = (cost, annealer.parts.removed());
            }
            let split_work = annealer.parts.split();
            work += split_work;
            next_split = work + MOVES_PER_SPLIT * split_work;
        }
    }
    let [best, last] =
        [best.1, annealer.parts.removed()].map(|removed| instance.solution(graph.unfold(&removed)));
    splice(instance, &best, &last)
}

impl Annealer<'_> {
    fn cost(&self) -> f64 {
        self.waiting.iter().map(|waiting| self.graph.costs[waiting.node as usize]).sum()
    }

    fn wait(&mut self, node: Node) {
        self.waiting.push(Waiting { node, failures: 0, rest: 0 });
    }

    fn remove(&mut self, node: Node) {
        self.parts.remove(node);
        self.wait(node);
    }

    /// The rise in cost that the Metropolis rule allows one move. It is finite, so no move ever
    /// removes a protected node.
    fn tolerance(&mut self) -> f64 {
        self.temperature * exponential(self.random)
    }

    fn shake(&mut self) {
        let node = self.random.random_range(self.graph.nodes());
        if !self.parts.is_removed(node) && self.graph.costs[node as usize] < self.tolerance() {
            self.remove(node);
        }
    }

    /// Tries to put the removed `node` back, and says whether it did.
    fn try_move(&mut self, node: Node) -> bool {
        let (graph, cap) = (self.graph, self.cap);
        if self.parts.contacts(node, &mut self.contacts) <= cap {
            self.parts.join(node, &self.contacts);
            return true;
        }
        let mut allowance = self.graph.costs[node as usize] + self.tolerance();

        // The parts to join move to the front: first those that are too expensive to leave.
        let (mut joined, mut size) = (0, self.graph.sizes[node as usize] as usize);
        for index in 0..self.contacts.len() {
            if self.contacts[index].cost > allowance {
                size += self.contacts[index].size;
                self.contacts.swap(joined, index);
                joined += 1;
            }
        }
        if size > cap + MOST_OVERFLOW || joined == 0 && size > cap {
            return false;
        }
        let forced = joined;
        // Then the others in random order, while they fit.
        let end = self.contacts.len();
        for index in forced..end {
            if index + 1 < end {
                self.contacts
                    .swap(index, self.random.random_range(index as u32..end as u32) as usize);
            }
            let contact = self.contacts[index];
            if size + contact.size <= cap {
                size += contact.size;
                self.contacts.swap(joined, index);
                joined += 1;
            } else {
                allowance -= contact.cost;
                if allowance < 0.0 {
                    return false;
                }
            }
        }
        let mut surplus = None;
        if size > cap {
            let makes_room = |&member: &Node| {
                graph.costs[member as usize] <= allowance
                    && size <= cap + graph.sizes[member as usize] as usize
            };
            surplus = self.member_near(node, forced).filter(makes_room);
            if surplus.is_none() {
                return false;
            }
        }

        let part = self.parts.join(node, &self.contacts[..joined]);
        for &neighbour in self.graph.layer.neighbours(node) {
            if self.parts.find(neighbour).is_some_and(|other| other != part) {
                self.remove(neighbour);
            }
        }
        if let Some(member) = surplus {
            self.remove(member);
        }
        true
    }

    /// Where a short random walk from `node` ends, if that is in one of its first `joined` contacts.
    fn member_near(&mut self, node: Node, joined: usize) -> Option<Node> {
        let mut member = node;
        for _ in 0..self.random.random_range(1..=LONGEST_WALK) {
            let neighbours = self.graph.layer.neighbours(member);
            let next = neighbours[self.random.random_range(0..neighbours.len() as u32) as usize];
            if !self.parts.is_removed(next) {
                member = next;
            }
        }
        let part = self.parts.find(member)?;
        self.contacts[..joined].iter().any(|contact| contact.part == part).then_some(member)
    }
}
