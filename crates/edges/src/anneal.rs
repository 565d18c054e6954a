//! Annealing over groups of nodes, in which every state is a valid answer.
//!
//! **Certificate.** The nodes are divided into *groups* that fit the cap. Each group has a layer and a
//! time. An edge between two groups is cut if it lies in the layer of the earlier group. The first group
//! then has no edge to the others in its layer, so no mutual cluster spans it and another. Without it the
//! same holds for the second, and so on: the times are the order of a cascade. On one layer the times play
//! no part, and the groups are just the parts of a partition.
//!
//! **Move.** Some nodes of one group leave it together. They join a neighbouring group that has room, or
//! become a group of their own with any layer and time. The cost of every such choice follows from one pass
//! over their neighbours in order of time, and one is drawn by its Boltzmann weight (a heat bath). A sweep
//! moves each node, and then each connected part of a group.
//!
//! **Cost.** A sweep takes O(E log(largest degree)), and O(E) on one layer.

use plexcut_graph::{NO_NODE, Node, Random, math::powf, prefetch};
use plexcut_search::Budget;
use rand::RngExt;

use crate::Edge;
use crate::piece::Piece;

/// The work of a sweep for each node and edge end, weighted to take as long as in other engines.
const SWEEP_WORK: f64 = 4.0;

/// How many nodes ahead to ask for the neighbours' memory.
const LOOK_AHEAD: Node = 3;

/// The budget is asked once in this many moves.
const MOVES_PER_CHECK: Node = 1 << 14;

/// The odds of starting a group, over all of time, against those of joining one at the same cost. Random
/// duplexes do best with about 8, and real ones with about 1.
const NEW_GROUP_ODDS: f32 = 4.0;

/// The work of one sweep over so many nodes and edges.
pub fn sweep_work(nodes: usize, edges: usize) -> f64 {
    SWEEP_WORK * (nodes + 2 * edges) as f64
}

/// What the certificate says of one node. The nodes of a group have equal marks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub(crate) time: u32,
    /// Below the number of nodes.
    pub(crate) group: u32,
    pub(crate) layer: u32,
}

impl Mark {
    /// The group's place in the cascade.
    #[inline]
    fn turn(self) -> u64 {
        u64::from(self.time) << 32 | u64::from(self.group)
    }

    /// Whether an edge of `layer` between nodes with these marks is cut.
    #[inline]
    fn cuts(self, other: Self, layer: u32) -> bool {
        let earlier = if self.turn() < other.turn() { self.layer } else { other.layer };
        (self.group != other.group) & (earlier == layer)
    }
}

/// An edge, as one of its ends sees it.
#[derive(Clone, Copy, Default)]
struct Arc {
    target: Node,
    layer: u32,
    weight: u32,
}

/// A piece with each node's edges of all layers side by side.
pub(crate) struct Rows {
    pub(crate) piece: Piece,
    offsets: Vec<usize>,
    arcs: Vec<Arc>,
}

impl Rows {
    pub(crate) fn new(piece: Piece, weight: impl Fn(Edge) -> u32) -> Self {
        let mut offsets = vec![0; piece.node_count + 1];
        piece
            .edges
            .iter()
            .flat_map(|(_, link)| link.ends)
            .for_each(|end| offsets[end as usize] += 1);
        (1..offsets.len()).for_each(|node| offsets[node] += offsets[node - 1]);
        let mut arcs = vec![Arc::default(); 2 * piece.edges.len()];
        for &(edge, link) in piece.edges.iter().rev() {
            let [u, v] = link.ends;
            for (from, target) in [(u, v), (v, u)] {
                offsets[from as usize] -= 1;
                arcs[offsets[from as usize]] =
                    Arc { target, layer: link.layer, weight: weight(edge) };
            }
        }
        Self { piece, offsets, arcs }
    }

    /// Every node in a group of its own.
    pub(crate) fn singletons(&self, random: &mut Random) -> Vec<Mark> {
        let layers = self.piece.layer_count as u32;
        let mark =
            |group| Mark { time: random.random(), group, layer: random.random_range(0..layers) };
        (0..self.piece.node_count as u32).map(mark).collect()
    }

    /// The edges that `marks` cut.
    pub(crate) fn cut(&self, marks: &[Mark]) -> impl Iterator<Item = Edge> {
        let cut = self.piece.edges.iter().filter(|(_, link)| {
            marks[link.ends[0] as usize].cuts(marks[link.ends[1] as usize], link.layer)
        });
        cut.map(|&(edge, _)| edge)
    }

    #[inline]
    fn of(&self, node: Node) -> &[Arc] {
        &self.arcs[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }
}

/// Cools from `marks` between two `temperatures`, in units of weight, for the work of `budget`. Gives the
/// best marks that it met, and the work.
pub(crate) fn anneal(
    rows: &Rows,
    cap: usize,
    marks: Vec<Mark>,
    [hot, cold]: [f64; 2],
    budget: Budget,
    random: &mut Random,
) -> (Vec<Mark>, f64) {
    let mut best = (0, marks.clone());
    let mut chain = Chain::new(rows, cap, marks, random);
    let (sweep_work, mut work) = (rows.piece.sweep_work(), 0.0);
    chain.spread_times();
    for sweep in 0.. {
        work += sweep_work;
        let used = budget.used(work as u64);
        // The last sweep is a descent.
        let temperature = if used < 1.0 { hot * powf(cold / hot, used) } else { cold / 100.0 };
        chain.halvings_per_weight = (std::f64::consts::LOG2_E / temperature) as f32;
        chain.move_nodes(budget);
        if !budget.is_stopped() {
            chain.move_parts(sweep % 2 == 1);
        }
        if chain.change <= best.0 {
            best.0 = chain.change;
            best.1.copy_from_slice(&chain.marks);
        }
        if used >= 1.0 {
            break;
        }
    }
    (best.1, work)
}

/// An edge from the nodes that move to another group.
#[derive(Clone, Copy)]
struct Contact {
    turn: u64,
    weight: u32,
    layer: u32,
    /// The layer of that group.
    group_layer: u32,
}

/// One outcome of a move: to join a group, or to start one within a span of time.
#[derive(Clone, Copy)]
struct Choice {
    cost: i64,
    /// The group is [`NO_NODE`] for a new one, and the time is then the start of the span.
    mark: Mark,
    span: u32,
    /// Its weight before the cost counts, and then the sum of the weights up to it.
    odds: f32,
}

struct Chain<'a> {
    rows: &'a Rows,
    cap: u32,
    random: &'a mut Random,
    marks: Vec<Mark>,
    sizes: Vec<u32>,
    empty_groups: Vec<u32>,
    /// The weight of the cut, less what it was at the start.
    change: i64,
    /// The inverse temperature, to base 2.
    halvings_per_weight: f32,
    contacts: Vec<Contact>,
    choices: Vec<Choice>,
    /// For each layer, the weight of the contacts that are still to come. On one layer, that of each group.
    tally: Vec<i64>,
}

impl<'a> Chain<'a> {
    fn new(rows: &'a Rows, cap: usize, marks: Vec<Mark>, random: &'a mut Random) -> Self {
        let mut sizes = vec![0; marks.len()];
        marks.iter().for_each(|mark| sizes[mark.group as usize] += 1);
        let layers = rows.piece.layer_count;
        Self {
            rows,
            cap: cap as u32,
            random,
            empty_groups: (0..marks.len() as u32)
                .filter(|&group| sizes[group as usize] == 0)
                .collect(),
            tally: vec![0; if layers == 1 { marks.len() } else { layers }],
            marks,
            sizes,
            change: 0,
            halvings_per_weight: 0.0,
            contacts: Vec::new(),
            choices: Vec::new(),
        }
    }

    fn move_nodes(&mut self, budget: Budget) {
        let count = self.marks.len() as Node;
        for node in 0..count {
            if (node + 1) % MOVES_PER_CHECK == 0 && budget.is_stopped() {
                return;
            }
            let ahead = self.rows.of((node + LOOK_AHEAD).min(count - 1));
            ahead.iter().for_each(|arc| prefetch(&self.marks, arc.target as usize));
            self.resample(&[node]);
        }
    }

    /// Moves each connected part of a group, or `in_fragments` of random sizes.
    fn move_parts(&mut self, in_fragments: bool) {
        let (mut is_seen, mut part) = (vec![false; self.marks.len()], Vec::new());
        let (count, first) = (self.marks.len(), self.random.random_range(0..self.marks.len()));
        for root in (first..count).chain(0..first) {
            let mark = self.marks[root];
            let size = self.sizes[mark.group as usize];
            if size == 1 || std::mem::replace(&mut is_seen[root], true) {
                continue;
            }
            let most = if in_fragments {
                powf(f64::from(size), self.random.random()) as usize + 1
            } else {
                count
            };
            part.clear();
            part.push(root as Node);
            let mut done = 0;
            while done < part.len() && part.len() < most {
                for arc in self.rows.of(part[done]).iter().filter(|arc| arc.layer == mark.layer) {
                    let target = arc.target as usize;
                    if !is_seen[target] && self.marks[target].group == mark.group {
                        is_seen[target] = true;
                        part.push(arc.target);
                    }
                }
                done += 1;
            }
            self.resample(&part);
        }
    }

    /// Spreads the times evenly, in the order that they have, so that there is room between any two.
    fn spread_times(&mut self) {
        let mut turns = vec![u64::MAX; self.marks.len()];
        self.marks.iter().for_each(|mark| turns[mark.group as usize] = mark.turn());
        turns.retain(|&turn| turn != u64::MAX);
        turns.sort_unstable();
        let (step, mut times) = (u32::MAX / (turns.len() as u32 + 1), vec![0; self.marks.len()]);
        (1..).zip(turns).for_each(|(rank, turn)| times[turn as u32 as usize] = rank * step);
        self.marks.iter_mut().for_each(|mark| mark.time = times[mark.group as usize]);
    }

    /// The heat bath for `nodes`, which are all of one group.
    #[inline]
    fn resample(&mut self, nodes: &[Node]) {
        let (old, count) = (self.marks[nodes[0] as usize], nodes.len() as u32);
        self.sizes[old.group as usize] -= count;
        if self.sizes[old.group as usize] == 0 {
            self.empty_groups.push(old.group);
        }
        nodes.iter().for_each(|&node| self.marks[node as usize].group = NO_NODE);
        self.contacts.clear();
        self.choices.clear();
        for arc in nodes.iter().flat_map(|&node| self.rows.of(node)) {
            let (other, Arc { layer, weight, .. }) = (self.marks[arc.target as usize], *arc);
            if other.group != NO_NODE {
                self.change -= i64::from(weight) * i64::from(old.cuts(other, layer));
                self.contacts.push(Contact {
                    turn: other.turn(),
                    weight,
                    layer,
                    group_layer: other.layer,
                });
            }
        }
        match self.rows.piece.layer_count {
            1 => self.list_parts(self.cap - count),
            _ => self.list_turns(self.cap - count),
        }
        let Choice { cost, mut mark, span, .. } = self.draw();
        if mark.group == NO_NODE {
            mark.group = self.empty_groups.pop().expect("some nodes are in no group");
            mark.time +=
                1 + ((u64::from(span) * u64::from(self.random.random::<u32>())) >> 32) as u32;
        }
        self.change += cost;
        self.sizes[mark.group as usize] += count;
        nodes.iter().for_each(|&node| self.marks[node as usize] = mark);
    }

    /// The choices on one layer, where a group of up to `most_size` nodes has room.
    fn list_parts(&mut self, most_size: u32) {
        let mut all = 0;
        for contact in &self.contacts {
            self.tally[contact.turn as u32 as usize] += i64::from(contact.weight);
            all += i64::from(contact.weight);
        }
        let alone = Mark { group: NO_NODE, ..Mark::default() };
        self.choices.push(Choice { cost: all, mark: alone, span: 0, odds: NEW_GROUP_ODDS });
        for &Contact { turn, .. } in &self.contacts {
            let mark = Mark { time: (turn >> 32) as u32, group: turn as u32, layer: 0 };
            let saved = std::mem::take(&mut self.tally[mark.group as usize]);
            if saved > 0 && self.sizes[mark.group as usize] <= most_size {
                self.choices.push(Choice { cost: all - saved, mark, span: 0, odds: 1.0 });
            }
        }
    }

    /// The choices on several layers.
    fn list_turns(&mut self, most_size: u32) {
        self.contacts.sort_unstable_by_key(|contact| contact.turn);
        let (later, choices) = (&mut self.tally[..], &mut self.choices);
        self.contacts
            .iter()
            .for_each(|contact| later[contact.layer as usize] += i64::from(contact.weight));
        let mut groups = self.contacts.chunk_by(|a, b| a.turn == b.turn);
        // The weight of the edges that earlier groups cut, and the time of the last of those groups.
        let (mut paid, mut from) = (0, 0);
        loop {
            let contacts = groups.next();
            let to = contacts.map_or(u32::MAX, |contacts| (contacts[0].turn >> 32) as u32);
            if to - from > 1 {
                let (span, odds) =
                    (to - from - 1, (to - from) as f32 * (NEW_GROUP_ODDS / u32::MAX as f32));
                choices.extend((0..later.len()).map(|layer| {
                    let mark = Mark { time: from, group: NO_NODE, layer: layer as u32 };
                    Choice { cost: paid + later[layer], mark, span, odds }
                }));
            }
            let Some(contacts) = contacts else { return };
            let mark =
                Mark { time: to, group: contacts[0].turn as u32, layer: contacts[0].group_layer };
            let mut shared = 0;
            for contact in contacts {
                later[contact.layer as usize] -= i64::from(contact.weight);
                shared += i64::from(contact.weight) * i64::from(contact.layer == mark.layer);
            }
            if shared > 0 && self.sizes[mark.group as usize] <= most_size {
                choices.push(Choice {
                    cost: paid + later[mark.layer as usize],
                    mark,
                    span: 0,
                    odds: 1.0,
                });
            }
            (paid, from) = (paid + shared, to);
        }
    }

    #[inline]
    fn draw(&mut self) -> Choice {
        let least = self.choices.iter().fold(i64::MAX, |least, choice| least.min(choice.cost));
        let mut total = 0.0;
        for choice in &mut self.choices {
            total += choice.odds * halved((choice.cost - least) as f32 * self.halvings_per_weight);
            choice.odds = total;
        }
        let drawn = total * self.random.random::<f32>();
        let place = self.choices.iter().filter(|choice| choice.odds < drawn).count();
        self.choices[place]
    }
}

/// 2 to the power of minus `times`, linear between whole powers. That is within 6%, far quicker than
/// `exp`, and the same on every machine.
#[inline]
fn halved(times: f32) -> f32 {
    f32::from_bits(((127.0 - times.min(80.0)) * (1 << 23) as f32) as i32 as u32)
}

#[cfg(test)]
mod tests {
    use plexcut_graph::stream;
    use plexcut_mutual::testing;

    use super::*;

    #[test]
    fn every_state_is_valid_and_costs_what_the_moves_add_up_to() {
        for seed in 0..100 {
            let random = &mut stream(seed, 0);
            let graph = testing::random_graph(random, 40, 1 + seed as usize % 3);
            let (cap, weight) = (1 + seed as usize % 7, |edge| edge % 4);
            let rows = Rows::new(Piece::whole(&graph), weight);
            let cost =
                |marks: &[Mark]| rows.cut(marks).map(|edge| i64::from(weight(edge))).sum::<i64>();
            let marks = rows.singletons(random);
            let (first, mut chain) = (cost(&marks), Chain::new(&rows, cap, marks, random));
            chain.halvings_per_weight = 1.0;
            for sweep in 0..if graph.node_count() > 0 { 6 } else { 0 } {
                chain.spread_times();
                chain.move_nodes(Budget::default());
                chain.move_parts(sweep % 2 == 0);
                assert_eq!(first + chain.change, cost(&chain.marks), "seed {seed}");
                let cut = Vec::from_iter(rows.cut(&chain.marks));
                assert!(rows.piece.oversized(&cut, cap).is_empty(), "seed {seed}");
            }
        }
    }
}
