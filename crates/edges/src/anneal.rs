//! Annealing of the [certificate](crate::certificate).
//!
//! **Sweep.** Each node makes a [move](crate::bath), and then each connected part of a group does.
//! Every few sweeps the groups are [retimed](crate::retime).
//!
//! **Cap.** Full groups could only trade nodes by way of a vacancy. So for most of the annealing a group may pass
//! the cap, for a fee that rises as it cools. The last sweeps forbid that, which makes the state a valid answer.
//!
//! **Threads.** On a large network the moves come in batches. All the moves of a batch are drawn at once, and
//! then made in turn. One that an earlier move has outdated, by a neighbour or by filling its group, waits for
//! its turn to be drawn. Threads change nothing.
//!
//! **Cost.** A sweep takes O(E log(largest degree)).

use plexcut_graph::{NO_NODE, Node, NodeSet, Random, math::powf, stream};
use plexcut_search::Budget;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::bath::{HeatBath, Slot, State};
use crate::certificate::{Mark, Rows};
use crate::retime::retime;

/// The work of a sweep for each node and edge end, weighted to take as long as in other engines.
const SWEEP_WORK: f64 = 8.0;

/// Groups may be overfilled in this first share of an annealing. Afterwards that has this weight, which is above
/// that of any edges.
const SOFT_SHARE: f64 = 0.95;
const FORBIDDEN: f32 = 1e16;

/// The sweeps between two retimings, and between two changes of their direction.
const SWEEPS_PER_RETIMING: usize = 3;
const SWEEPS_PER_REVERSAL: usize = 9;

/// The batches of a sweep. With fewer, more moves are outdated.
const BATCHES: usize = 128;

/// A batch is shared out in this many tasks, and so is the search for the groups' parts.
const TASKS: usize = 8;

/// Nodes of one degree move in steps of this prime, so that a batch on a lattice holds no neighbours.
const STRIDE: Node = 61;

/// The work of one sweep over so many nodes and edges.
pub fn sweep_work(nodes: usize, edges: usize) -> f64 {
    SWEEP_WORK * (nodes + 2 * edges) as f64
}

/// The first and the last value of each setting of an annealing. Between them it changes geometrically.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    /// In units of weight.
    pub(crate) temperatures: [f64; 2],
    /// As [`State::new_group_odds`].
    pub(crate) odds: [f64; 2],
    /// As [`State::overfill_weight`].
    pub(crate) overfill_weights: [f64; 2],
}

/// Cools from `marks` for the work of `budget`. Gives the last marks, and the work.
pub(crate) fn anneal(
    rows: &Rows,
    cap: usize,
    marks: Vec<Mark>,
    cooling: Cooling,
    budget: Budget,
    random: &mut Random,
) -> (Vec<Mark>, f64) {
    let (mut chain, nodes) =
        (Chain::new(rows, cap, marks, rows.is_large(), random), Moves::of_nodes(rows));
    let (sweep_work, mut work) = (rows.piece.sweep_work(), 0.0);
    for sweep in 0.. {
        work += sweep_work;
        let used = budget.used(work as u64);
        let now = |[first, last]: [f64; 2]| first * powf(last / first, used);
        // The last sweep is a descent.
        let temperature = now(cooling.temperatures) / if used < 1.0 { 1.0 } else { 100.0 };
        chain.state.halvings_per_weight = (std::f64::consts::LOG2_E / temperature) as f32;
        chain.state.new_group_odds = now(cooling.odds) as f32;
        chain.state.overfill_weight =
            if used < SOFT_SHARE { now(cooling.overfill_weights) as f32 } else { FORBIDDEN };
        if sweep == 0
            || sweep % SWEEPS_PER_RETIMING == 0 && rows.piece.layer_count > 1 && used < 1.0
        {
            retime(&mut chain.state, (sweep / SWEEPS_PER_REVERSAL).is_multiple_of(2), chain.random);
        }
        // Not even a stop ends these moves early, as a group may be overfull until all its nodes have moved.
        chain.make(&nodes);
        if !budget.is_stopped() {
            let parts = chain.parts(sweep % 2 == 1);
            chain.make(&parts);
        }
        if used >= 1.0 {
            break;
        }
    }
    (chain.marks(), work)
}

/// Sets of nodes that move together. No node is in two.
#[derive(Default)]
struct Moves {
    nodes: Vec<Node>,
    /// Where each set ends.
    ends: Vec<u32>,
}

impl Moves {
    /// Each node by itself. In order of degree, the processor can guess how long each loop is.
    fn of_nodes(rows: &Rows) -> Self {
        let mut nodes = Vec::from_iter(0..rows.piece.node_count as Node);
        nodes.sort_by_cached_key(|&node| (rows.of(node).len() as u32, node % STRIDE));
        Self { ends: (1..=nodes.len() as u32).collect(), nodes }
    }

    #[inline]
    fn span(&self, number: usize) -> std::ops::Range<usize> {
        let start = if number == 0 { 0 } else { self.ends[number - 1] };
        start as usize..self.ends[number] as usize
    }
}

struct Chain<'a> {
    state: State<'a>,
    random: &'a mut Random,
    empty_groups: Vec<u32>,
    /// One for each task, or only one where there are no batches.
    baths: Vec<HeatBath>,
}

impl<'a> Chain<'a> {
    fn new(
        rows: &'a Rows,
        cap: usize,
        marks: Vec<Mark>,
        in_batches: bool,
        random: &'a mut Random,
    ) -> Self {
        let mut sizes = vec![0; marks.len()];
        marks.iter().for_each(|mark| sizes[mark.group as usize] += 1);
        let empty_groups =
            (0..marks.len() as u32).filter(|&group| sizes[group as usize] == 0).collect();
        let slots = marks.iter().map(|&mark| Slot { mark, mover: 0 }).collect();
        let state = State {
            overfill_weight: FORBIDDEN,
            rows,
            cap,
            slots,
            sizes,
            halvings_per_weight: 0.0,
            new_group_odds: 1.0,
        };
        let baths = vec![HeatBath::default(); if in_batches { TASKS } else { 1 }];
        Self { state, random, empty_groups, baths }
    }

    fn marks(&self) -> Vec<Mark> {
        self.state.slots.iter().map(|slot| slot.mark).collect()
    }

    fn make(&mut self, moves: &Moves) {
        let count = moves.ends.len();
        self.state.slots.iter_mut().for_each(|slot| slot.mover = NO_NODE);
        for number in 0..count {
            let nodes = &moves.nodes[moves.span(number)];
            nodes.iter().for_each(|&node| self.state.slots[node as usize].mover = number as u32);
        }
        if self.baths.len() == 1 {
            return (0..count).for_each(|number| self.make_one(moves, number, None));
        }
        let (size, mut drawn) = (count.div_ceil(BATCHES).max(1), Vec::new());
        for first in (0..count).step_by(size) {
            drawn.clear();
            drawn.extend(
                (first..count.min(first + size))
                    .map(|number| (number, self.random.next_u64(), None)),
            );
            let (state, tasks) = (&self.state, drawn.par_chunks_mut(size.div_ceil(TASKS)));
            tasks.zip(&mut self.baths).for_each(|(task, bath)| {
                for (number, dice, choice) in task {
                    let (span, pending) = (moves.span(*number), first as u32..*number as u32);
                    span.clone().for_each(|at| state.look_ahead(&moves.nodes[at..]));
                    let nodes = &moves.nodes[span];
                    *choice = bath
                        .choose(state, nodes, pending, *dice)
                        .map(|mark| (mark, state.fee(nodes, mark)));
                }
            });
            drawn.iter().for_each(|&(number, _, choice)| self.make_one(moves, number, choice));
        }
    }

    /// Makes a move by the choice that was `drawn` beforehand, if there is one and its fee has not risen.
    #[inline]
    fn make_one(&mut self, moves: &Moves, number: usize, drawn: Option<(Mark, f32)>) {
        let (state, nodes) = (&mut self.state, &moves.nodes[moves.span(number)]);
        let old = state.slots[nodes[0] as usize].mark.group;
        let stands = |&(mark, fee): &(Mark, f32)| state.fee(nodes, mark) <= fee;
        let choice = drawn.filter(stands).map(|(mark, _)| mark).or_else(|| {
            self.baths[0].choose(state, nodes, number as u32..number as u32, self.random.next_u64())
        });
        let mut mark = choice.expect("no move is pending");
        state.sizes[old as usize] -= nodes.len() as u32;
        match (mark.group, state.sizes[old as usize]) {
            (NO_NODE, 0) => mark.group = old,
            (NO_NODE, _) => {
                mark.group = self.empty_groups.pop().expect("some nodes are in no group")
            }
            (group, 0) if group != old => self.empty_groups.push(old),
            _ => {}
        }
        state.sizes[mark.group as usize] += nodes.len() as u32;
        nodes.iter().for_each(|&node| state.slots[node as usize].mark = mark);
    }

    /// The parts of the groups that are connected in the group's layer, or `in_fragments` of random sizes.
    fn parts(&mut self, in_fragments: bool) -> Moves {
        let (state, tasks, seed) = (&self.state, self.baths.len(), self.random.next_u64());
        let find = |task| {
            let is_own = |group: u32| group as usize & (tasks - 1) == task;
            parts_of(state, is_own, in_fragments, &mut stream(seed, task as u64))
        };
        if tasks == 1 {
            return find(0);
        }
        let mut all = Moves::default();
        for Moves { nodes, ends } in (0..tasks).into_par_iter().map(find).collect::<Vec<_>>() {
            all.ends.extend(ends.iter().map(|end| end + all.nodes.len() as u32));
            all.nodes.extend(nodes);
        }
        all
    }
}

/// [`Chain::parts`] for some of the groups.
fn parts_of(
    state: &State,
    is_own: impl Fn(u32) -> bool,
    in_fragments: bool,
    random: &mut Random,
) -> Moves {
    let State { rows, slots, sizes, .. } = state;
    let mut roots = Vec::from_iter(
        (0..slots.len() as Node).filter(|&node| is_own(slots[node as usize].mark.group)),
    );
    roots.retain(|&node| sizes[slots[node as usize].mark.group as usize] > 1);
    let first = random.random_range(0..=roots.len());
    roots.rotate_left(first);
    let (mut is_seen, mut parts) = (NodeSet::repeat(false, slots.len()), Moves::default());
    for (at, &root) in roots.iter().enumerate() {
        state.look_ahead(&roots[at..]);
        if is_seen.replace(root as usize, true) {
            continue;
        }
        let (mark, mut done) = (slots[root as usize].mark, parts.nodes.len());
        let most = match in_fragments {
            true => {
                done + powf(f64::from(sizes[mark.group as usize]), random.random()) as usize + 1
            }
            false => usize::MAX,
        };
        parts.nodes.push(root);
        while done < parts.nodes.len() && parts.nodes.len() < most {
            for arc in rows.of(parts.nodes[done]) {
                let is_tied = (arc.layer == mark.layer)
                    & (slots[arc.target as usize].mark.group == mark.group);
                if is_tied && !is_seen.replace(arc.target as usize, true) {
                    parts.nodes.push(arc.target);
                }
            }
            done += 1;
        }
        parts.ends.push(parts.nodes.len() as u32);
    }
    parts
}

#[cfg(test)]
mod tests {
    use plexcut_mutual::testing;

    use super::*;
    use crate::piece::Piece;

    #[test]
    fn a_descent_and_a_retiming_never_cut_more_and_a_hard_sweep_meets_the_cap() {
        for seed in 0..120 {
            let (random, in_batches) = (&mut stream(seed, 0), seed % 8 == 0);
            let graph = testing::random_graph(
                random,
                if in_batches { 900 } else { 60 },
                1 + seed as usize % 5,
            );
            let (cap, weight) = (1 + seed as usize % 19, |edge| edge % 4);
            let rows = Rows::new(Piece::whole(&graph), weight);
            let cost = |chain: &Chain| rows.cut(&chain.marks()).map(weight).sum::<u32>();
            let (mut chain, nodes) = (
                Chain::new(&rows, cap, rows.singletons(random), in_batches, random),
                Moves::of_nodes(&rows),
            );
            (chain.state.halvings_per_weight, chain.state.overfill_weight) = (2.0, 0.1);
            (0..3).for_each(|_| chain.make(&nodes));
            (chain.state.halvings_per_weight, chain.state.overfill_weight) = (1000.0, FORBIDDEN);
            chain.make(&nodes);
            let mut costs = vec![cost(&chain)];
            for step in 0..12 {
                match step % 3 {
                    0 => retime(&mut chain.state, step % 2 == 0, chain.random),
                    1 => chain.make(&nodes),
                    _ => {
                        let parts = chain.parts(step % 2 == 0);
                        chain.make(&parts);
                    }
                }
                costs.push(cost(&chain));
                let cut = Vec::from_iter(rows.cut(&chain.marks()));
                assert!(rows.piece.oversized(&cut, cap).is_empty(), "seed {seed}");
            }
            assert!(costs.is_sorted_by(|a, b| a >= b), "seed {seed}: {costs:?}");
        }
    }
}
