//! Annealing of a vertex separator in one layer.
//!
//! **State.** The kept nodes are divided into *parts* that no edge joins. A part is a union of
//! components, so the parts' weights bound the measure from above. The energy is
//!
//! ```text
//! weight of the parts / λ + cost of the set + (cost − allowance)² / 2σ
//! ```
//!
//! which is the augmented Lagrangian of the allowance. The multiplier λ is the weight that a unit of
//! cost buys at the margin. It is one for the whole network, so that the allowance flows to the cluster where
//! they do most, and it rises while the set costs too much.
//!
//! **Moves.** A removed node goes back and joins some of the parts next to it, and its neighbours in the
//! other parts are removed. That shifts the separator at the cost of one node's degree, however large the
//! parts are. Once the moves have done about as much work as it takes, a depth-first search finds the true
//! components again, and offers to remove each node for what its loss would cut off. In a run that
//! begins beyond the allowance, two parts also merge if the nodes between them cost more than they gain.

use std::{cmp::Reverse, sync::LazyLock};

use plexcut_graph::{
    Layer, Node, Random,
    math::{exp, ln, powf},
};
use plexcut_search::Budget;
use rand::{Rng, RngExt};

use crate::{Clusters, Level, Measure, Remainder, Task, depth_first::DepthFirst};

/// The temperature at the end, in units of a removed node's cost.
const LAST_TEMPERATURE: f64 = 0.05;

/// σ is this many removed nodes' costs, and at first also this share of the allowance.
const LEAST_SLACK: f64 = 4.0;
const SLACK_SHARE: f64 = 0.05;

/// The most by which ln λ changes between two searches for the components.
const MULTIPLIER_STEP: f64 = 0.1;

/// The share of a run after which the set should be within the allowance.
const SHRINKING_SHARE: f64 = 0.7;

/// The work of the moves between two searches for the components, as a share of one search's.
const MOVES_PER_SEARCH: f64 = 0.7;

/// Mergers are sought after one in so many searches.
const SEARCHES_PER_MERGER: usize = 4;

/// A search offers about this many nodes for each removed one the chance to be removed at a loss. Were
/// every node offered it, heat alone would remove a share of the network, however small the allowance.
const OFFERS_PER_REMOVED: f64 = 10.0;

/// The part of a node that is removed, or in no cluster.
const NO_PART: u32 = u32::MAX;

/// The work of a move, besides its edges.
const MOVE_WORK: u64 = 8;

/// Random thresholds are looked up in a table of this many quantiles.
const QUANTILES: usize = 1 << 12;

/// The quantiles of the exponential distribution.
static THRESHOLDS: LazyLock<[f64; QUANTILES]> =
    LazyLock::new(|| std::array::from_fn(|at| -ln((at as f64 + 0.5) / QUANTILES as f64)));

/// How a run begins.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// The first temperature, in units of a removed node's cost.
    pub(crate) heat: f64,
    /// The multiple of the allowance that the set may cost at first. A dense community has no thin place
    /// at which a separator could begin, so it pays to cut too much and undo the cuts that gain least.
    pub(crate) stretch: f64,
}

#[derive(Clone, Copy)]
struct Part {
    parent: u32,
    size: u32,
    /// The part's place among the contacts of the node in hand, if it is there.
    contact: u32,
}

/// A part next to a removed node, with the number and the cost of the node's neighbours in it.
#[derive(Clone, Copy)]
struct Contact {
    part: u32,
    size: u32,
    neighbours: u32,
    cost: f64,
    is_joined: bool,
}

/// A removed node. Most moves that fail are those of hubs that can never return, so a node rests
/// for longer the more often it has failed in a row.
#[derive(Clone, Copy)]
struct Waiting {
    node: Node,
    failures: u8,
    rest: u8,
}

/// A subtree of the depth-first search.
#[derive(Clone, Copy, Default)]
struct Subtree {
    /// Its nodes below the top one that are still attached.
    below: u32,
    /// Those of them that the loss of the top node would cut off, and the weight of their pieces.
    hanging: u32,
    hanging_weight: f64,
    part: u32,
}

struct Annealer<'a> {
    layer: &'a Layer,
    measure: Measure,
    /// The weight of a part of each size.
    weights: Vec<f64>,
    /// Each node's cost, which is infinite if it is protected.
    costs: Vec<f32>,
    part_of: Vec<u32>,
    parts: Vec<Part>,
    removed: Vec<Waiting>,
    contacts: Vec<Contact>,
    search: DepthFirst,
    thresholds: &'static [f64; QUANTILES],
    random: &'a mut Random,
    temperature: f64,
    /// 1 / λ.
    rate: f64,
    /// The cost of the set, less what it should cost.
    overspent: f64,
    /// σ.
    slack: f64,
}

/// Anneals `start` as a separator of `layer`, within the clusters of `remainder` and for the cost that
/// `task` allows. It cools from `heat`, in units of a removed node's cost. Gives the last set, which
/// may cost a little too much, the best set seen that does not, and the work done.
pub(crate) fn anneal(
    task: Task<Clusters>,
    layer: usize,
    start: &[Node],
    Schedule { heat, stretch }: Schedule,
    budget: Budget,
    random: &mut Random,
) -> (Vec<Node>, Option<Vec<Node>>, u64) {
    let (graph, measure, cost_left) =
        (task.intact.graph, task.intact.census.measure, task.allowance_after(&[]));
    let mut start = start.to_vec();
    start.retain(|&node| task.is_target(task.intact, node, cost_left));
    let unit = task.total_cost(&start) / start.len() as f64;
    if !unit.is_normal() {
        return (start, None, 0);
    }
    let allowance = task.allowance / unit;
    let cost = |node| match task.is_target(task.intact, node, cost_left) {
        true => (task.cost(node) / unit) as f32,
        false => f32::INFINITY,
    };
    let part = |node| if task.intact.is_standing(node) { 0 } else { NO_PART };
    let mut annealer = Annealer {
        layer: graph.layer(layer),
        measure,
        weights: (0..=graph.node_count()).map(|size| measure.weight(size) as f64).collect(),
        costs: graph.nodes().map(cost).collect(),
        part_of: graph.nodes().map(part).collect(),
        parts: Vec::new(),
        removed: Vec::new(),
        contacts: Vec::new(),
        search: DepthFirst::new(graph.node_count()),
        thresholds: &THRESHOLDS,
        random,
        temperature: 0.0,
        rate: 0.0,
        overspent: 0.0,
        slack: 1.0,
    };
    start.iter().for_each(|&node| annealer.remove(node));
    let mut best: Option<(Level, Vec<Node>)> = None;
    let (mut work, mut searches) = (graph.node_count() as u64, 0);
    loop {
        let used = budget.used(work + annealer.search.work);
        let set = Vec::from_iter(annealer.removed.iter().map(|waiting| waiting.node));
        let target = allowance * powf(stretch, powf((1.0 - used / SHRINKING_SHARE).max(0.0), 1.5));
        annealer.temperature = heat + (LAST_TEMPERATURE - heat) * used;
        annealer.slack = LEAST_SLACK + SLACK_SHARE * target * (1.0 - used);
        annealer.overspent = task.total_cost(&set) / unit - target;
        let error = (annealer.overspent / annealer.slack).clamp(-1.0, 1.0);
        annealer.rate *= exp(-MULTIPLIER_STEP * error);

        let searched = annealer.search.work;
        let (level, merit) = annealer.split();
        // The first half is left out, or every run would hand back its start and the population would
        // be one family.
        let is_candidate = used > 0.5 && task.allowance_after(&set) >= 0.0;
        if is_candidate && best.as_ref().is_none_or(|best| level <= best.0) {
            best = Some((level, set.clone()));
        }
        if used >= 1.0 || merit == 0.0 {
            return (set, best.map(|best| best.1), work + annealer.search.work);
        }
        if annealer.rate == 0.0 {
            annealer.rate = 1.0 / merit;
        }
        searches += 1;
        // Mergers undo the cuts that were too many. In any other run they undo parts that are still growing.
        if stretch > 1.0 && searches % SEARCHES_PER_MERGER == 0 {
            work += annealer.merge();
        }
        let next_search =
            work + (MOVES_PER_SEARCH * (annealer.search.work - searched) as f64) as u64;
        while work < next_search && !annealer.removed.is_empty() {
            work += annealer.sweep();
        }
    }
}

impl Annealer<'_> {
    /// The rise in energy that the Metropolis rule allows one move.
    #[inline]
    fn tolerance(&mut self) -> f64 {
        self.temperature * self.thresholds[self.random.next_u32() as usize % QUANTILES]
    }

    /// The energy of spending `cost` more.
    #[inline]
    fn price(&self, cost: f64) -> f64 {
        cost * (1.0 + (self.overspent + cost / 2.0) / self.slack).max(0.25)
    }

    #[inline]
    fn remove(&mut self, node: Node) {
        self.part_of[node as usize] = NO_PART;
        self.overspent += f64::from(self.costs[node as usize]);
        self.removed.push(Waiting { node, failures: 0, rest: 0 });
    }

    #[inline]
    fn find(&mut self, node: Node) -> Option<u32> {
        let mut part = self.part_of[node as usize];
        loop {
            let parent = self.parts.get(part as usize)?.parent;
            if parent == part {
                return Some(part);
            }
            self.parts[part as usize].parent = self.parts[parent as usize].parent;
            part = parent;
        }
    }

    /// Offers each removed node that is not resting to go back, and gives the work done.
    fn sweep(&mut self) -> u64 {
        let count = self.removed.len();
        let (mut work, mut kept) = (count as u64, 0);
        for at in 0..count {
            let mut waiting = self.removed[at];
            if waiting.rest > 0 {
                waiting.rest -= 1;
            } else {
                work += MOVE_WORK + self.layer.degree(waiting.node) as u64;
                if self.try_return(waiting.node) {
                    continue;
                }
                waiting.failures = waiting.failures.saturating_add(1);
                waiting.rest = waiting.failures / 4;
            }
            self.removed[kept] = waiting;
            kept += 1;
        }
        self.removed.drain(kept..count);
        work
    }

    /// Lists the parts next to the removed `node`.
    #[inline]
    fn find_contacts(&mut self, node: Node) {
        self.contacts.clear();
        for &neighbour in self.layer.neighbours(node) {
            let Some(part) = self.find(neighbour) else { continue };
            let cost = f64::from(self.costs[neighbour as usize]);
            let Part { size, contact, .. } = &mut self.parts[part as usize];
            match self.contacts.get_mut(*contact as usize) {
                // A place left by an earlier node is told from a current one by what stands there.
                Some(contact) if contact.part == part => {
                    contact.neighbours += 1;
                    contact.cost += cost;
                }
                _ => {
                    *contact = self.contacts.len() as u32;
                    let size = *size;
                    self.contacts.push(Contact {
                        part,
                        size,
                        neighbours: 1,
                        cost,
                        is_joined: false,
                    });
                }
            }
        }
    }

    /// Tries to put the removed `node` back, and tells whether it did.
    #[inline]
    fn try_return(&mut self, node: Node) -> bool {
        self.find_contacts(node);
        let count = self.contacts.len();
        let first = if count > 1 { self.random.random_range(0..count as u32) as usize } else { 0 };
        let (mut size, mut weight, mut cost) = (1, 0.0, -f64::from(self.costs[node as usize]));
        let unit_price = self.price(1.0);
        for at in (first..count).chain(0..first) {
            let contact = self.contacts[at];
            let weight_of = |size: u32| self.weights[size as usize];
            let if_joined =
                weight_of(size + contact.size) - weight_of(size) - weight_of(contact.size);
            let if_left = weight_of(contact.size - contact.neighbours) - weight_of(contact.size);
            let preference = (if_left - if_joined) * self.rate + contact.cost * unit_price;
            let is_joined = preference + self.tolerance() >= self.tolerance();
            self.contacts[at].is_joined = is_joined;
            if is_joined {
                (size, weight) = (size + contact.size, weight + if_joined);
            } else {
                (cost, weight) = (cost + contact.cost, weight + if_left);
            }
        }
        if weight * self.rate + self.price(cost) > self.tolerance() {
            return false;
        }
        let joined = self.contacts.iter().filter(|contact| contact.is_joined);
        let root = joined.max_by_key(|contact| contact.size).map(|contact| contact.part);
        let root = root.unwrap_or_else(|| new_part(&mut self.parts));
        let mut has_left = false;
        for contact in &self.contacts {
            let part = &mut self.parts[contact.part as usize];
            match contact.is_joined {
                true => part.parent = root,
                false => (part.size, has_left) = (part.size - contact.neighbours, true),
            }
        }
        self.parts[root as usize].size = size;
        self.part_of[node as usize] = root;
        self.overspent -= f64::from(self.costs[node as usize]);
        if has_left {
            for &neighbour in self.layer.neighbours(node) {
                if self.find(neighbour).is_some_and(|part| part != root) {
                    self.remove(neighbour);
                }
            }
        }
        true
    }

    /// Makes one part of two wherever the nodes between them cost more than keeping them apart gains,
    /// and gives the work done. The moves then put those nodes back. By themselves they never would, as
    /// the first node to return pays for the whole merger.
    fn merge(&mut self) -> u64 {
        let (mut savings, mut work) = (Vec::new(), 0);
        for at in 0..self.removed.len() {
            let node = self.removed[at].node;
            work += MOVE_WORK + self.layer.degree(node) as u64;
            self.find_contacts(node);
            if self.contacts.len() < 2 {
                continue;
            }
            self.contacts.select_nth_unstable_by_key(1, |contact| Reverse(contact.size));
            let (a, b) = (self.contacts[0], self.contacts[1]);
            let all: u32 = self.contacts.iter().map(|contact| contact.size).sum();
            let growth = self.weights[1 + all as usize] - self.weights[(a.size + b.size) as usize];
            let saving = f64::from(self.costs[node as usize]) - growth * self.rate;
            if saving > 0.0 {
                savings.push(([a.part.min(b.part), a.part.max(b.part)], saving));
            }
        }
        savings.sort_by_key(|&(parts, _)| parts);
        let mut best = Vec::new();
        for between in savings.chunk_by(|a, b| a.0 == b.0).filter(|between| between.len() > 1) {
            let (parts, saving) = (between[0].0, between.iter().map(|it| it.1).sum::<f64>());
            let [a, b] = parts.map(|part| self.parts[part as usize].size as usize);
            let loss = (self.weights[a + b] - self.weights[a] - self.weights[b]) * self.rate;
            if loss < saving {
                best.push((loss / saving, parts, saving));
            }
        }
        best.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut merged, mut saved) = (Vec::new(), 0.0);
        for (ratio, [a, b], saving) in best {
            // Each merger frees some allowance, which lowers its price for the next.
            let is_worth = ratio < self.price(1.0) - saved / self.slack;
            if is_worth && !merged.contains(&a) && !merged.contains(&b) {
                self.parts[b as usize].parent = a;
                self.parts[a as usize].size += self.parts[b as usize].size;
                merged.extend([a, b]);
                saved += saving;
            }
        }
        if !merged.is_empty() {
            self.removed.iter_mut().for_each(|waiting| waiting.rest = 0);
        }
        work
    }

    /// Makes each component a part, and removes the nodes that pay for themselves. Gives the level from
    /// before those removals, and the most weight that a node would take for each unit of its cost.
    fn split(&mut self) -> (Level, f64) {
        let mut search = std::mem::replace(&mut self.search, DepthFirst::new(0));
        let nodes = 0..self.part_of.len() as Node;
        nodes
            .clone()
            .filter(|&node| self.part_of[node as usize] != NO_PART)
            .for_each(|node| search.open(node));
        search.work += nodes.len() as u64;
        self.parts.clear();
        let offer_share =
            (OFFERS_PER_REMOVED * self.removed.len() as f64 / nodes.len() as f64).min(1.0);
        let handicap = if offer_share > 0.0 { -self.temperature * ln(offer_share) } else { 0.0 };
        let (mut largest, mut weight, mut merit, mut subtrees) = (1, 0, 0.0, Vec::new());
        for root in nodes {
            let visits = search.search(self.layer, root);
            let mut size = visits.len();
            (largest, weight) = (largest.max(size), weight + self.measure.weight(size));
            subtrees.clear();
            subtrees.resize(size, Subtree::default());
            for (at, visit) in visits.iter().enumerate().rev() {
                let Subtree { below, hanging, hanging_weight, .. } = subtrees[at];
                let rest = size - 1 - hanging as usize;
                let gain = self.weights[size] - self.weights[rest] - hanging_weight;
                let cost = f64::from(self.costs[visit.node as usize]);
                if gain > merit * cost && cost > 0.0 {
                    merit = gain / cost;
                }
                let rise = self.price(cost) - gain * self.rate;
                let mut attached = below + 1;
                if rise < 0.0 || rise + handicap < self.tolerance() {
                    self.remove(visit.node);
                    (size, attached) = (rest, below - hanging);
                }
                let parent = &mut subtrees[visit.parent as usize];
                parent.below += attached;
                if visit.hangs_on_parent() {
                    parent.hanging += attached;
                    parent.hanging_weight += self.weights[attached as usize];
                }
            }
            for (at, visit) in visits.iter().enumerate() {
                let parent = visit.parent as usize;
                let is_cut_off = || self.part_of[visits[parent].node as usize] == NO_PART;
                let is_new = at == 0 || visit.hangs_on_parent() && is_cut_off();
                let part = if is_new { new_part(&mut self.parts) } else { subtrees[parent].part };
                subtrees[at].part = part;
                if self.part_of[visit.node as usize] != NO_PART {
                    self.part_of[visit.node as usize] = part;
                    self.parts[part as usize].size += 1;
                }
            }
        }
        self.search = search;
        (self.measure.level(largest, weight), merit)
    }
}

fn new_part(parts: &mut Vec<Part>) -> u32 {
    let part = parts.len() as u32;
    parts.push(Part { parent: part, size: 0, contact: u32::MAX });
    part
}
