//! One phase of the annealer: survey the windows, let nodes join, and move the groups.
//!
//! Two groups of one colour have no edge between them in that layer, and their edges in other layers bind
//! neither. So while the other colours are frozen, each group of the phase's colour has a *window* of times
//! that does not depend on the rest of that colour. A phase has three steps:
//!
//! 1. The *survey* reads the edges once. A union-find collects the groups, and a group's window is the
//!    intersection of its members' windows. The *candidates* get windows too: they are the removed nodes,
//!    and a random sample of the nodes of other colours. The survey changes no mark, so it runs in parallel.
//! 2. Each candidate in turn is offered the colour (`joining`).
//! 3. Each group jumps to the far end of its window, which makes room for other colours on the side that
//!    it leaves. Each of its nodes is then removed with probability exp(−cost / temperature).
//!
//! Within a phase the times of its colour are out of date, and the windows stand in for them. The marks
//! are a certificate again after step 3. A phase costs about O(E), however large the groups are.

use plexcut_graph::{Graph, Node, NodeSet, Random, fork, math::exp};
use plexcut_mutual::UnionFind;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use crate::{joining::Contact, mark::Mark, window::Window};

/// Nodes are surveyed in blocks of this many, each with a random stream of its own, so that the result
/// does not depend on which thread takes which.
const BLOCK_SIZE: usize = 2048;

/// With fewer blocks, waking another thread costs more than it saves.
const LEAST_PARALLEL_BLOCKS: usize = 4;

/// A certificate, and the scratch space of a phase.
pub(crate) struct Annealer<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) cap: usize,
    /// Infinite for a protected node.
    costs: Option<Vec<f64>>,
    pub(crate) marks: Vec<Mark>,
    /// The groups of the phase's colour. An evicted node stays in, which can only bind its group more.
    pub(crate) groups: UnionFind,
    /// The nodes that were evicted from those groups, and so cannot join one until the next phase.
    pub(crate) has_left: NodeSet,
    /// The window of each group at its root, and of each candidate.
    pub(crate) windows: Vec<Window>,
    /// The new time of each group, at its root.
    times: Vec<u32>,
    blocks: Vec<Block>,
    pub(crate) contacts: Vec<Contact>,
}

/// What the survey found among one block of nodes.
#[derive(Clone, Default)]
struct Block {
    /// The nodes that have had the phase's colour.
    members: Vec<Node>,
    /// The nodes that might take it.
    candidates: Vec<Node>,
}

impl<'a> Annealer<'a> {
    /// Starts from the certificate `marks`.
    pub(crate) fn new(
        graph: &'a Graph,
        cap: usize,
        costs: Option<Vec<f64>>,
        marks: Vec<Mark>,
    ) -> Self {
        let count = graph.node_count();
        Self {
            graph,
            cap,
            costs,
            marks,
            groups: UnionFind::new(count),
            has_left: NodeSet::repeat(false, count),
            windows: vec![Window::OPEN; count],
            times: vec![0; count],
            blocks: vec![Block::default(); count.div_ceil(BLOCK_SIZE)],
            contacts: Vec::new(),
        }
    }

    pub(crate) fn removed(&self) -> impl Iterator<Item = Node> {
        self.graph.nodes().filter(|&node| self.marks[node as usize] == Mark::REMOVED)
    }

    /// The kept nodes whose group has at most `cap` nodes.
    pub(crate) fn in_groups_within(&mut self, cap: usize) -> Vec<Node> {
        let mut nodes = Vec::new();
        for colour in 0..self.graph.layer_count() {
            link_groups(self.graph, &self.marks, colour, &mut self.groups);
            let members =
                self.graph.nodes().filter(|&node| self.marks[node as usize].colour() == colour);
            nodes.extend(members.filter(|&node| self.groups.size(node) <= cap));
        }
        nodes
    }

    #[inline]
    pub(crate) fn cost(&self, node: Node) -> f64 {
        self.costs.as_ref().map_or(1.0, |costs| costs[node as usize])
    }

    /// One phase of each colour.
    pub(crate) fn sweep(&mut self, temperature: f64, random: &mut Random) {
        (0..self.graph.layer_count()).for_each(|colour| self.phase(colour, temperature, random));
    }

    pub(crate) fn phase(&mut self, colour: usize, temperature: f64, random: &mut Random) {
        let mut blocks = std::mem::take(&mut self.blocks);
        self.has_left.fill(false);
        self.survey(colour, &mut blocks, random);
        // A fixed order would always give the same nodes the first pick.
        let is_reversed: bool = random.random();
        for turn in 0..blocks.len() {
            let index = if is_reversed { blocks.len() - 1 - turn } else { turn };
            let Block { members, candidates } = &mut blocks[index];
            if is_reversed {
                candidates.reverse();
            }
            for (at, &node) in candidates.iter().enumerate() {
                self.prefetch_contacts(&candidates[at..], colour);
                self.offer(node, colour, temperature, members, random);
            }
        }
        self.move_groups(colour, &blocks, temperature, random);
        self.blocks = blocks;
    }

    /// Finds the groups of `colour` with their windows, and the candidates with theirs.
    fn survey(&mut self, colour: usize, blocks: &mut [Block], random: &mut Random) {
        let (graph, marks) = (self.graph, &self.marks[..]);
        let is_parallel = blocks.len() >= LEAST_PARALLEL_BLOCKS;
        let streams: Vec<Random> = blocks.iter().map(|_| fork(random)).collect();
        let mut jobs: Vec<_> = blocks
            .iter_mut()
            .zip(self.windows.chunks_mut(BLOCK_SIZE))
            .zip(streams)
            .enumerate()
            .collect();
        let survey_block = |(index, ((block, windows), random)): &mut (
            usize,
            ((&mut Block, &mut [Window]), Random),
        )| {
            block.survey(graph, marks, colour, *index * BLOCK_SIZE, windows, random);
        };
        let groups = &mut self.groups;
        let mut link = || link_groups(graph, marks, colour, groups);
        if is_parallel {
            rayon::join(link, || jobs.par_iter_mut().for_each(survey_block));
        } else {
            link();
            jobs.iter_mut().for_each(survey_block);
        }
        for &node in blocks.iter().flat_map(|block| &block.members) {
            let window = self.windows[node as usize];
            // Merging a root's window with itself changes nothing, and saves a branch.
            self.windows[self.groups.find(node) as usize].merge(&window);
        }
    }

    /// Moves each group of `colour` within its window, and lets heat remove some of their nodes.
    fn move_groups(
        &mut self,
        colour: usize,
        blocks: &[Block],
        temperature: f64,
        random: &mut Random,
    ) {
        let members = || blocks.iter().flat_map(|block| &block.members);
        for &node in members() {
            // Jumping to the far end of the window mixes several times faster than a uniform draw.
            let times = self.windows[node as usize].times();
            let length = times.end.wrapping_sub(times.start);
            let margin = ((u64::from(random.next_u32()) * u64::from(length)) >> 37) as u32;
            let is_early = self.marks[node as usize].time() < times.start.wrapping_add(length / 2);
            // Only a root's entry is read, so the others may hold nonsense.
            self.times[node as usize] =
                if is_early { times.end.wrapping_sub(1 + margin) } else { times.start + margin };
        }
        let chance = |cost: f64| (exp(-cost / temperature) * f64::from(u32::MAX)) as u32;
        let unit_chance = chance(1.0);
        for &node in members() {
            let chance =
                self.costs.as_ref().map_or(unit_chance, |costs| chance(costs[node as usize]));
            let time = self.times[self.groups.find(node) as usize];
            let mark = &mut self.marks[node as usize];
            let stays = *mark != Mark::REMOVED && random.next_u32() >= chance;
            *mark = if stays { Mark::new(colour, time) } else { Mark::REMOVED };
        }
    }
}

fn link_groups(graph: &Graph, marks: &[Mark], colour: usize, groups: &mut UnionFind) {
    groups.reset();
    let edges = graph.layer(colour);
    // Edges are gathered without a branch, which would be mispredicted half the time.
    let mut found = Vec::new();
    for (block, block_marks) in marks.chunks(BLOCK_SIZE).enumerate() {
        let mut count = 0;
        for (offset, _) in
            block_marks.iter().enumerate().filter(|(_, mark)| mark.colour() == colour)
        {
            let node = (block * BLOCK_SIZE + offset) as Node;
            let neighbours = edges.neighbours(node);
            if found.len() < count + neighbours.len() {
                found.resize(2 * (count + neighbours.len()), (0, 0));
            }
            for &next in neighbours {
                found[count] = (node, next);
                count += usize::from((next < node) & (marks[next as usize].colour() == colour));
            }
        }
        for &(node, next) in &found[..count] {
            groups.union(node, next);
        }
    }
}

impl Block {
    fn survey(
        &mut self,
        graph: &Graph,
        marks: &[Mark],
        colour: usize,
        first: usize,
        windows: &mut [Window],
        random: &mut Random,
    ) {
        self.members.clear();
        self.candidates.clear();
        for (window, node) in windows.iter_mut().zip(first as Node..) {
            let mark = marks[node as usize];
            if mark.colour() == colour {
                *window = Window::of(graph, marks, node, colour);
                self.members.push(node);
            } else if mark == Mark::REMOVED {
                *window = Window::of(graph, marks, node, colour);
                self.candidates.extend(window.could_open().then_some(node));
            } else if tries_colour(graph, node, mark.colour(), colour, random) {
                *window = Window::of(graph, marks, node, colour);
                self.candidates.extend((!window.times().is_empty()).then_some(node));
            }
        }
    }
}

/// Whether a kept node tries to change its colour. It leans to the layer where it has fewer edges, since
/// there it binds fewer nodes.
#[inline]
fn tries_colour(
    graph: &Graph,
    node: Node,
    present: usize,
    offered: usize,
    random: &mut Random,
) -> bool {
    let ratio = graph.layer(present).degree(node) as f32 / graph.layer(offered).degree(node) as f32;
    random.random::<f32>() < 0.5 * (ratio * ratio).min(1.0)
}
