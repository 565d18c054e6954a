//! One class of the checker, and the searches that split pieces off it.

use plexcut_graph::{Graph, Layer, Node, prefetch};

use crate::leaves::Leaves;

/// A node's position among the first members of its class.
pub(crate) type Slot = u32;

/// The slot of a node that is not in the class.
pub(crate) const OUTSIDE: Slot = Slot::MAX;

/// Searches at level `i` may follow `FIRST_ALLOWANCE * 4^i` edges. The last level has no real limit.
const FIRST_ALLOWANCE: u64 = 64;
const LEVELS: usize = 15;

/// Who is in the class.
pub(crate) struct Members<'a> {
    /// The node of each slot, whether or not it has since left.
    nodes: Vec<Node>,
    /// The slot of each node of the graph.
    slots: &'a mut [Slot],
    count: usize,
}

impl Members<'_> {
    pub(crate) fn slot_count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn contains(&self, slot: Slot) -> bool {
        self.slots[self.nodes[slot as usize] as usize] != OUTSIDE
    }

    /// Hints that a search of `layer` will visit the slots of `queue`. It changes no result.
    #[inline]
    pub(crate) fn look_ahead(&self, layer: &Layer, queue: &[Slot]) {
        if let Some(queue) = queue.first_chunk::<16>() {
            let node = |ahead: usize| self.nodes[queue[ahead] as usize];
            prefetch(&self.nodes, queue[15] as usize);
            layer.prefetch_offset(node(10));
            layer.prefetch_row(node(5));
            layer.neighbours(node(1)).iter().for_each(|&next| prefetch(self.slots, next as usize));
        }
    }

    /// The neighbours of `slot` that are still members.
    pub(crate) fn neighbours(&self, layer: &Layer, slot: Slot) -> impl Iterator<Item = Slot> {
        let row = layer.neighbours(self.nodes[slot as usize]);
        row.iter().map(|&node| self.slots[node as usize]).filter(|&slot| slot != OUTSIDE)
    }
}

/// Which search has reached a slot.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    ThisSearch,
    EarlierSearch,
}

/// How a search ended.
enum Outcome {
    /// It found a whole component.
    Closed,
    /// It ran into an earlier search, which now stands for both.
    Merged,
    /// It used up its allowance.
    Unfinished,
}

/// A set of nodes that no mutual cluster straddles, while it is being refined.
pub(crate) struct Class<'a> {
    graph: &'a Graph,
    members: Members<'a>,
    leaves: Vec<Leaves>,
    /// For each layer and level, the slots whose searches outran the level below.
    unfinished: Vec<[Vec<Slot>; LEVELS]>,
    marks: Vec<Mark>,
    /// The slots that are marked, in the order reached.
    reached: Vec<Slot>,
}

impl<'a> Class<'a> {
    /// The class of `nodes`. All of `slots` must be [`OUTSIDE`], and will be again after refining.
    pub(crate) fn new(graph: &'a Graph, nodes: Vec<Node>, slots: &'a mut [Slot]) -> Self {
        for (slot, &node) in (0..).zip(&nodes) {
            slots[node as usize] = slot;
        }
        let count = nodes.len();
        let members = Members { nodes, slots, count };
        Self {
            graph,
            leaves: graph.layers().iter().map(|layer| Leaves::new(layer, &members)).collect(),
            unfinished: vec![Default::default(); graph.layer_count()],
            marks: vec![Mark::Unseen; count],
            reached: Vec::new(),
            members,
        }
    }

    /// Sheds pieces until a mutual cluster is left, and returns it if it has more than `to_beat`
    /// nodes. The pieces with more than `to_beat` nodes go to `classes`.
    pub(crate) fn refine(
        mut self,
        to_beat: usize,
        classes: &mut Vec<Vec<Node>>,
    ) -> Option<Vec<Node>> {
        let mut shed = |piece: &[Slot], nodes: &[Node]| {
            if piece.len() > to_beat {
                classes.push(piece.iter().map(|&slot| nodes[slot as usize]).collect());
            }
        };
        while self.members.count > to_beat
            && (self.shed_trees(&mut shed)
                || self.shed_small_pieces(&mut shed)
                || self.shed_any_piece(&mut shed))
        {}
        let Members { mut nodes, slots, count } = self.members;
        nodes.retain(|&node| std::mem::replace(&mut slots[node as usize], OUTSIDE) != OUTSIDE);
        (count > to_beat).then_some(nodes)
    }

    /// Sheds the trees that have come loose, and tells whether there were any.
    fn shed_trees(&mut self, shed: &mut impl FnMut(&[Slot], &[Node])) -> bool {
        let mut any = false;
        for layer in 0..self.leaves.len() {
            let roots = self.leaves[layer].loose_trees(self.graph.layer(layer), &self.members);
            any |= self.search_from(layer, &roots, u64::MAX, shed).0;
        }
        any
    }

    /// Searches in lockstep from where the cores were damaged, until some piece is shed.
    fn shed_small_pieces(&mut self, shed: &mut impl FnMut(&[Slot], &[Node])) -> bool {
        for (leaves, unfinished) in self.leaves.iter_mut().zip(&mut self.unfinished) {
            unfinished[0].extend(leaves.take_damaged());
        }
        for level in 0..LEVELS {
            for layer in 0..self.leaves.len() {
                let mut starts = std::mem::take(&mut self.unfinished[layer][level]);
                starts.retain(|&slot| self.leaves[layer].is_core(slot));
                let allowance = FIRST_ALLOWANCE << (2 * level);
                let (any, open) = self.search_from(layer, &starts, allowance, shed);
                let levels = &mut self.unfinished[layer];
                // Every component has a start in it, so a lone start has nothing to be apart from.
                if open.len() > 1 || levels.iter().any(|starts| !starts.is_empty()) {
                    levels[(level + 1).min(LEVELS - 1)].extend(open);
                }
                if any {
                    return true;
                }
            }
        }
        false
    }

    /// Trusts no hint: searches each layer in full, and sheds the component found unless it is all.
    fn shed_any_piece(&mut self, shed: &mut impl FnMut(&[Slot], &[Node])) -> bool {
        let start = (0..self.members.slot_count() as Slot).find(|&at| self.members.contains(at));
        (0..self.leaves.len())
            .any(|layer| self.search_from(layer, start.as_slice(), u64::MAX, shed).0)
    }

    /// Searches `layer` from each of `starts` and sheds the components that close. Returns whether
    /// any did, and the starts of the unfinished searches.
    fn search_from(
        &mut self,
        layer: usize,
        starts: &[Slot],
        allowance: u64,
        shed: &mut impl FnMut(&[Slot], &[Node]),
    ) -> (bool, Vec<Slot>) {
        let (mut leaving, mut open) = (Vec::new(), Vec::new());
        for (at, &start) in starts.iter().enumerate() {
            self.members.look_ahead(self.graph.layer(layer), &starts[at..]);
            if self.marks[start as usize] != Mark::Unseen || !self.members.contains(start) {
                continue;
            }
            let first = self.reached.len();
            let outcome = self.search(self.graph.layer(layer), start, allowance);
            let piece = &self.reached[first..];
            piece.iter().for_each(|&slot| self.marks[slot as usize] = Mark::EarlierSearch);
            match outcome {
                Outcome::Closed if piece.len() < self.members.count => {
                    shed(piece, &self.members.nodes);
                    leaving.extend_from_slice(piece);
                }
                Outcome::Unfinished => open.push(start),
                Outcome::Closed | Outcome::Merged => {}
            }
        }
        self.reached.drain(..).for_each(|slot| self.marks[slot as usize] = Mark::Unseen);
        self.remove(&leaving, layer);
        (!leaving.is_empty(), open)
    }

    /// A breadth-first search that appends what it finds to `reached`.
    fn search(&mut self, layer: &Layer, start: Slot, mut allowance: u64) -> Outcome {
        let mut next = self.reached.len();
        self.reached.push(start);
        self.marks[start as usize] = Mark::ThisSearch;
        while let Some(&slot) = self.reached.get(next) {
            next += 1;
            self.members.look_ahead(layer, &self.reached[next..]);
            // Charged in advance, so that a search next to a hub does not read the hub's row.
            let degree = layer.degree(self.members.nodes[slot as usize]);
            let Some(left) = allowance.checked_sub(degree as u64) else {
                return Outcome::Unfinished;
            };
            allowance = left;
            for neighbour in self.members.neighbours(layer, slot) {
                match self.marks[neighbour as usize] {
                    Mark::Unseen => {
                        self.marks[neighbour as usize] = Mark::ThisSearch;
                        self.reached.push(neighbour);
                    }
                    Mark::ThisSearch => {}
                    Mark::EarlierSearch => return Outcome::Merged,
                }
            }
        }
        Outcome::Closed
    }

    /// Takes out `leaving`, which has no edge to the other members in the layer `cut_in`.
    fn remove(&mut self, leaving: &[Slot], cut_in: usize) {
        if leaving.is_empty() {
            return;
        }
        for &slot in leaving {
            self.members.slots[self.members.nodes[slot as usize] as usize] = OUTSIDE;
        }
        self.members.count -= leaving.len();
        for (layer, leaves) in self.leaves.iter_mut().enumerate() {
            if layer != cut_in {
                leaves.forget(self.graph.layer(layer), &self.members, leaving);
            }
        }
    }
}
