//! The state of the area annealer: when and why each node leaves the largest cluster.
//!
//! A node is either *removed*, at its cost, or it is cut off for free in some layer, its
//! *colour*. Nodes of one colour that are joined in that layer form a *group* and leave at one time.
//! The timeline is valid if every other neighbour of a group in its layer leaves earlier: the group
//! is then a whole component when its time comes. This is the certificate of the dismantling annealer,
//! but that removed nodes have times too.
//!
//! Each removal adds its cost times the number of nodes that leave later, and each group an estimate
//! of what breaking it up will cost. One node's terms in that sum depend only on its own time, through
//! two profiles: the cost spent before it, and the number of nodes after it. They are held fixed for a
//! sweep, and a move then costs only the edges of one group. A large group is seldom moved: nodes
//! join it at its time, for the work of their own edges, and so a cut can shift node by node.
//!
//! Times are drawn by slice sampling (Neal, Ann. Statist. 31, 2003), which needs no step size. Moves
//! between colours ignore how wide their windows are, so the chain optimises but does not sample.

mod speculation;

use std::hint::select_unpredictable;

use plexcut_graph::{Graph, NO_NODE, Node, Random, math};
use rand::RngExt;
use rayon::prelude::*;

pub(crate) use self::speculation::Speculation;

use crate::{
    fate::{self, Colour, Fate, REMOVED, Time},
    task::Task,
};

/// The cost of a protected node, in units of the most expensive other node. It is removed only where no
/// removal can cut the node off, and then as late as possible; the replay leaves it in.
const PROTECTED_COST: f32 = 1e3;

/// A visit may read this many times the edges of its node, or more with a heavy-tailed chance.
/// Otherwise every neighbour of a hub would read the hub's edges.
const EDGE_READ_FACTOR: f32 = 12.0;

/// A visit may move a group of this size, or a larger one with a heavy-tailed chance.
const MOVABLE: f32 = 3.0;

/// The visits between two looks at the budget.
const BATCH: Node = 4096;

/// What a run allows of its groups.
#[derive(Clone, Copy)]
pub(crate) struct Groups {
    /// The most nodes in one.
    pub(crate) limit: usize,
    /// A group of g nodes is reckoned to add this times g² to the area when it is broken up in turn.
    pub(crate) breakup_factor: f32,
}

/// The fate of a node that is being moved. It is in nobody's way.
const UNASSIGNED: Fate = Fate::removed(0);

/// One end of the open interval of times that a group may take.
#[derive(Clone, Copy)]
struct Bound {
    time: Time,
    /// The node that sets it, and where it would be without that node.
    node: Node,
    next: Time,
}

impl Bound {
    fn new(time: Time) -> Self {
        Self { time, node: NO_NODE, next: time }
    }

    /// Which bound is the tighter is as good as random, so this has no branch.
    #[inline(always)]
    fn tighten(&mut self, node: Node, time: Time, tighter: impl Fn(Time, Time) -> Time) {
        let time = select_unpredictable(node == self.node, self.next, time);
        let tightest = tighter(time, self.time);
        // Of two times, this is the other one.
        self.next = tighter(self.next, time ^ self.time ^ tightest);
        self.node = select_unpredictable(tightest == self.time, self.node, node);
        self.time = tightest;
    }
}

/// What the area owes to one position.
#[derive(Clone, Copy, Default)]
struct Profile {
    /// The cost of the removals before it.
    spent: f32,
    /// The size of the largest cluster after it.
    later: f32,
    /// The nodes that have joined a group there since it was last counted.
    joined: u32,
}

/// A valid timeline, and the moves that keep it so.
#[derive(Clone)]
pub(crate) struct Timeline<'a> {
    task: &'a Task,
    graph: &'a Graph,
    pub(crate) random: Random,
    /// Costs, in units of their mean.
    costs: Vec<f32>,
    pub(crate) fates: Vec<Fate>,
    groups: Groups,
    /// The bits of a time that lie below one position, and the time after the last position.
    fraction_bits: u32,
    end: Time,
    profiles: Vec<Profile>,
    /// Groups above this size stay where they are in the present visit, and can only be joined.
    movable: u32,
    /// The size of the fixed group that the gathered one would join, or 0.
    host: usize,
    /// The nodes in order of time as of the last [`Self::respace`], each below its time's bits.
    by_time: Vec<u64>,
    /// The group last gathered with its former fates.
    group: Vec<(Node, Fate)>,
    /// Room for the neighbours of one member that have its colour.
    alike: Vec<Node>,
    /// Each write of the last visit with the fate before it, and the nodes that it added to `joined` at each position.
    log: Vec<(Node, Fate)>,
    joins: Vec<(usize, u32)>,
    /// The first node of the next [`Self::visit_batch`].
    next: Node,
    pub(crate) work: u64,
    /// The work at which the present visit gives up.
    work_limit: u64,
}

impl<'a> Timeline<'a> {
    /// Takes up valid `fates`, whose times may be on any scale until the first [`Self::respace`].
    pub(crate) fn new(task: &'a Task, fates: Vec<Fate>, groups: Groups, random: Random) -> Self {
        let count = task.node_count();
        let costs = || task.removable().map(|node| task.cost(node));
        let mean = (costs().sum::<f64>() / costs().count() as f64).max(f64::MIN_POSITIVE);
        let highest_cost = (costs().fold(mean, f64::max) / mean) as f32;
        let relative_cost = |node| {
            if task.is_protected(node) {
                PROTECTED_COST * highest_cost
            } else {
                (task.cost(node) / mean) as f32
            }
        };
        let fraction_bits = (count as u32).leading_zeros() - 1;
        Self {
            task,
            graph: task.graph(),
            random,
            costs: task.graph().nodes().map(relative_cost).collect(),
            fates,
            groups,
            fraction_bits,
            end: (count as u32) << fraction_bits,
            profiles: vec![Profile::default(); count],
            movable: 0,
            host: 0,
            by_time: Vec::new(),
            group: Vec::new(),
            alike: Vec::new(),
            log: Vec::new(),
            joins: Vec::new(),
            next: 0,
            work: 0,
            work_limit: 0,
        }
    }

    /// The removed nodes that are not protected, in order. Costs O(N log N).
    pub(crate) fn removals(&mut self) -> Vec<Node> {
        self.respace();
        let nodes = self.by_time.iter().map(|&key| key as Node);
        nodes.filter(|&node| self.is_removed(node as usize)).collect()
    }

    fn is_removed(&self, node: usize) -> bool {
        self.fates[node].colour == REMOVED && !self.task.is_protected(node as Node)
    }

    /// Visits the next nodes of a sweep, in the order of their numbers.
    pub(crate) fn visit_batch(&mut self, temperature: f32) {
        if self.next == 0 {
            self.respace();
        }
        let count = self.graph.nodes().end;
        let end = self.next.saturating_add(BATCH).min(count);
        (self.next..end).for_each(|node| self.visit(node, temperature));
        self.next = end % count;
    }

    /// Makes each time the node's position again, and renews the profiles. Costs O(N log N).
    fn respace(&mut self) {
        let key = |(node, fate): (u64, &Fate)| u64::from(fate.time) << 32 | node;
        self.by_time.clear();
        self.by_time.extend((0..).zip(self.fates.iter()).map(key));
        self.by_time.par_sort_unstable();
        let (mut position, mut spent) = (0, 0.0);
        for together in self.by_time.chunk_by(|a, b| a >> 32 == b >> 32) {
            let middle = ((2 * position + together.len()) as Time) << (self.fraction_bits - 1);
            let (first, last) = (position, position + together.len());
            for node in together.iter().map(|&key| key as Node as usize) {
                self.fates[node].time = middle;
                self.fates[node].group_size = together.len() as u32;
                let gone = if 2 * position + 1 < first + last { first } else { last };
                let later = (self.fates.len() - gone).max(self.task.floor) as f32;
                self.profiles[position] = Profile { spent: spent as f32, later, joined: 0 };
                spent += if self.is_removed(node) { f64::from(self.costs[node]) } else { 0.0 };
                position += 1;
            }
        }
        self.work += 20 * position as u64;
    }

    /// Tries to give `node` a new fate, at a `temperature` in units of mean cost times nodes.
    fn visit(&mut self, node: Node, temperature: f32) {
        self.log.clear();
        self.joins.clear();
        let old = self.unassign(node);
        let allowed = self.energy(node, old) - temperature * math::ln_f32(self.draw());
        let edge_reads =
            (self.graph.total_degree(node) + 8) as f32 * EDGE_READ_FACTOR / self.draw();
        self.work_limit = self.work + edge_reads as u64;
        let colour = self.random.random_range(self.colours());
        self.movable = if colour == old.colour { u32::MAX } else { (MOVABLE / self.draw()) as u32 };
        let moved = if old.colour == REMOVED {
            self.spare(node, colour, allowed) || self.remove(node, old.time, allowed)
        } else if colour == old.colour && self.random.random_range(0..old.group_size) >= 2 {
            // A group need not move once for each of its members.
            self.remove(node, self.end, allowed)
        } else {
            self.random.random_ratio(1, 4) && self.remove(node, self.end, allowed)
                || self.cut_off(node, colour, allowed)
        };
        if !moved {
            self.undo_to(0);
        }
    }

    fn unassign(&mut self, node: Node) -> Fate {
        let old = std::mem::replace(&mut self.fates[node as usize], UNASSIGNED);
        self.log.push((node, old));
        old
    }

    /// Takes back the writes of this visit, but for the first `kept`.
    fn undo_to(&mut self, kept: usize) {
        self.log.drain(kept..).rev().for_each(|(node, fate)| self.fates[node as usize] = fate);
    }

    /// Cuts off a node that was removed, if need be by removing one that is in its way.
    fn spare(&mut self, node: Node, colour: Colour, allowed: f32) -> bool {
        let window = self.gather(node, colour);
        if window.is_some_and(|window| self.settle(window, colour, allowed)) {
            return true;
        }
        let obstacle = match (window, self.random.random_range(0..3)) {
            (Some([lower, _]), 0) => lower.node,
            (Some([_, upper]), 1) => upper.node,
            _ if self.group.len() > 1 => {
                self.group[self.random.random_range(1..self.group.len())].0
            }
            _ => NO_NODE,
        };
        if obstacle == NO_NODE || !self.can_afford(obstacle) {
            return false;
        }
        let (kept, old) = (self.log.len(), self.unassign(obstacle));
        let allowed = allowed + self.energy(obstacle, old);
        let swapped = self.swap(node, colour, obstacle, old, allowed);
        if !swapped {
            self.undo_to(kept);
            self.fates[node as usize] = UNASSIGNED;
        }
        swapped
    }

    /// Cuts off `node`, and then finds a new fate for `obstacle`. Both are unassigned. If it fails, its
    /// writes must be undone.
    fn swap(
        &mut self,
        node: Node,
        colour: Colour,
        obstacle: Node,
        old: Fate,
        allowed: f32,
    ) -> bool {
        let Some([lower, upper]) = self.gather(node, colour).filter(is_open) else { return false };
        // Just after the obstacle, so that it has to move as little as possible.
        let margin = ((upper.time - lower.time) / 2).min(1 << self.fraction_bits);
        let time = (old.time + margin).clamp(lower.time + margin, upper.time - margin);
        let allowed = allowed + self.group_energy() - self.spent_by(time) * self.group.len() as f32;
        self.move_group(colour, time);
        self.colours().any(|colour| colour != old.colour && self.cut_off(obstacle, colour, allowed))
            || self.remove(obstacle, self.end, allowed)
    }

    /// Gives the unassigned `node` a `colour`, if that takes no more than the `allowed` energy.
    fn cut_off(&mut self, node: Node, colour: Colour, allowed: f32) -> bool {
        self.gather(node, colour).is_some_and(|window| self.settle(window, colour, allowed))
    }

    /// Moves the gathered group to a time in its `window` that takes no more than `allowed`.
    fn settle(&mut self, window: [Bound; 2], colour: Colour, allowed: f32) -> bool {
        let [lower, upper] = window.map(|bound| bound.time);
        let each = (allowed + self.group_energy()) / self.group.len() as f32;
        if !is_open(&window) || self.spent_by(lower + 1) > each {
            return false;
        }
        let time = self.slice(lower, upper, lower + 1, |line, time| line.spent_by(time) <= each);
        self.move_group(colour, time);
        true
    }

    /// Removes the unassigned `node`, at about the time `near` if that takes no more than `allowed`.
    fn remove(&mut self, node: Node, near: Time, allowed: f32) -> bool {
        let mut upper = self.end;
        for (colour, layer) in self.colours().zip(self.graph.layers()) {
            let neighbours = layer.neighbours(node);
            self.work += 4 + neighbours.len() as u64;
            upper = neighbours.iter().fold(upper, |upper, &at| upper.min(self.need(at, colour)));
        }
        if upper < 2 {
            return false;
        }
        let fits = |line: &Self, time| line.energy(node, Fate::removed(time)) <= allowed;
        let mut anchor = near.min(upper - 1);
        if !fits(self, anchor) {
            // A cheap node may be worth removing well before anything needs it gone.
            anchor = self.random.random_range(1..upper);
            if !fits(self, anchor) {
                return false;
            }
        }
        self.fates[node as usize].time = self.slice(0, upper, anchor, fits);
        true
    }

    /// Collects the group that the unassigned `node` would form, and gives the bounds on its time. Gives
    /// up if it is too large, or if moving one node could not open the window.
    fn gather(&mut self, node: Node, colour: Colour) -> Option<[Bound; 2]> {
        let (mut lower, mut upper) = (Bound::new(0), Bound::new(self.end));
        self.group.clear();
        self.host = 0;
        self.group.push((node, UNASSIGNED));
        let (mut read, mut is_feasible) = (0, true);
        while is_feasible && let Some(&(member, _)) = self.group.get(read) {
            read += 1;
            is_feasible = self.can_afford(member);
            if !is_feasible {
                break;
            }
            for (shade, layer) in self.colours().zip(self.graph.layers()) {
                let neighbours = layer.neighbours(member);
                self.work += 4 + neighbours.len() as u64;
                if shade != colour {
                    neighbours
                        .iter()
                        .for_each(|&at| upper.tighten(at, self.need(at, shade), Time::min));
                    continue;
                }
                // The neighbours of this colour are listed without a branch, too.
                self.alike.resize(self.alike.len().max(neighbours.len()), 0);
                let mut count = 0;
                for &neighbour in neighbours {
                    let Fate { time, colour: own, .. } = self.fates[neighbour as usize];
                    lower.tighten(
                        neighbour,
                        select_unpredictable(own == colour, 0, time),
                        Time::max,
                    );
                    self.alike[count] = neighbour;
                    count += usize::from(own == colour);
                }
                for &neighbour in &self.alike[..count] {
                    let fate = &mut self.fates[neighbour as usize];
                    if fate.group_size > self.movable {
                        // The window closes on the host's own time.
                        lower.tighten(neighbour, fate.time - 1, Time::max);
                        upper.tighten(neighbour, fate.time + 1, Time::min);
                        let joined =
                            self.profiles[(fate.time >> self.fraction_bits) as usize].joined;
                        self.host = (fate.group_size + joined) as usize;
                    } else if fate.group_size != 0 {
                        self.group.push((neighbour, *fate));
                        fate.group_size = 0;
                        self.graph.layers().iter().for_each(|layer| layer.prefetch_row(neighbour));
                    }
                }
            }
            is_feasible =
                lower.next < upper.next && self.host + self.group.len() <= self.groups.limit;
        }
        self.group.iter().for_each(|&(member, fate)| self.fates[member as usize] = fate);
        is_feasible.then_some([lower, upper])
    }

    /// The time by which `node` needs its neighbours in the layer `colour` gone.
    #[inline(always)]
    fn need(&self, node: Node, colour: Colour) -> Time {
        let fate = self.fates[node as usize];
        select_unpredictable(fate.colour == colour, fate.time, Time::MAX)
    }

    fn move_group(&mut self, colour: Colour, time: Time) {
        let fate = Fate { time, colour, group_size: (self.host + self.group.len()) as u32 };
        if self.host > 0 {
            let (position, count) =
                ((time >> self.fraction_bits) as usize, self.group.len() as u32);
            self.profiles[position].joined += count;
            self.joins.push((position, count));
        }
        self.log.extend(&self.group[1..]);
        self.group.iter().for_each(|&(member, _)| self.fates[member as usize] = fate);
    }

    /// A random time between `lower` and `upper` that `fits`, as `anchor` is known to.
    fn slice(
        &mut self,
        mut lower: Time,
        mut upper: Time,
        anchor: Time,
        fits: impl Fn(&Self, Time) -> bool,
    ) -> Time {
        for _ in 0..12 {
            self.work += 2;
            let time = self.random.random_range(lower + 1..upper);
            if fits(self, time) {
                return time;
            }
            *(if time < anchor { &mut lower } else { &mut upper }) = time;
        }
        anchor
    }

    /// The terms of the area that `node` has a part in.
    #[inline]
    fn energy(&self, node: Node, fate: Fate) -> f32 {
        let Profile { spent, later, .. } =
            self.profiles[(fate.time >> self.fraction_bits) as usize];
        spent
            + match fate.colour {
                REMOVED => self.costs[node as usize] * later,
                _ => self.groups.breakup_factor * (2.0 * fate.group_size as f32 - 1.0),
            }
    }

    /// The energy that the gathered nodes had, less what it will cost to break up their new group.
    /// The unassigned node had none.
    fn group_energy(&self) -> f32 {
        let count = self.group.len();
        let members = || self.group[1..].iter().map(|(_, fate)| fate);
        let pairs: usize = members().map(|fate| (fate.group_size as usize).min(count - 1)).sum();
        let new_pairs = (count * (2 * self.host + count) - pairs) as f32;
        members().map(|fate| self.spent_by(fate.time)).sum::<f32>()
            - self.groups.breakup_factor * new_pairs
    }

    #[inline]
    fn spent_by(&self, time: Time) -> f32 {
        self.profiles[(time >> self.fraction_bits) as usize].spent
    }

    fn can_afford(&self, node: Node) -> bool {
        self.work + self.graph.total_degree(node) as u64 <= self.work_limit
    }

    fn colours(&self) -> std::ops::Range<Colour> {
        fate::colours(self.graph)
    }

    /// A random number above 0, up to 1.
    fn draw(&mut self) -> f32 {
        1.0 - self.random.random::<f32>()
    }
}

fn is_open([lower, upper]: &[Bound; 2]) -> bool {
    lower.time + 1 < upper.time
}

#[cfg(test)]
mod tests {
    use plexcut_graph::stream;
    use plexcut_mutual::testing::random_graph;
    use plexcut_search::{Budget, Problem};

    use super::*;
    use crate::replay::Ranking;

    pub(super) fn assert_valid(graph: &Graph, fates: &[Fate]) {
        for (node, fate) in graph.nodes().zip(fates).filter(|(_, fate)| fate.colour != REMOVED) {
            for &neighbour in graph.layer(fate.colour.into()).neighbours(node) {
                let other = fates[neighbour as usize];
                let together = other.colour == fate.colour;
                assert!(if together { other.time == fate.time } else { other.time < fate.time });
            }
        }
    }

    #[test]
    fn both_starts_are_valid_and_every_move_keeps_them_so() {
        for seed in 0..120 {
            let random = &mut stream(seed, 0);
            let graph = random_graph(random, 50, 1 + seed as usize % 3);
            let task = Task::new(Problem::new(&graph, 1), graph.nodes().collect());
            let fates = match seed % 2 {
                0 => fate::all_removed(&task, f64::from),
                _ => fate::following(
                    &task,
                    &Ranking::following(&task, graph.nodes(), Budget::default()).unwrap(),
                    Budget::default(),
                )
                .unwrap(),
            };
            assert_valid(&graph, &fates);
            let groups = Groups { limit: graph.node_count() / 2, breakup_factor: 0.05 };
            let mut timeline = Timeline::new(&task, fates, groups, random.clone());
            for temperature in (0..20u8).rev() {
                timeline.respace();
                for node in graph.nodes() {
                    timeline.visit(node, temperature.into());
                    assert_valid(&graph, &timeline.fates);
                }
            }
        }
    }
}
