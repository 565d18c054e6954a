//! The search by which an orphan finds a new parent, or finds that its class has split.

use plexcut_graph::Node;

use super::{Decremental, REACHED};
use crate::{Cluster, Rows, Topology, trees::Link};

/// The nodes that a search may reach in its first turn, and the factor by which each later turn is longer.
const FIRST_TURN: usize = 128;
const TURN_GROWTH: usize = 4;

/// How a search reached a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The position in the queue of the node before it.
    from: u32,
    /// The rank that it must take if the path to the new parent leads through it.
    rank: u32,
}

/// How a search ended.
enum Outcome {
    /// The node at this position in the queue can hang from this parent.
    Anchored(usize, Node),
    /// It has reached a whole component.
    Closed,
    /// Its turn is over.
    Unfinished,
}

impl<G: Topology> Decremental<'_, G> {
    /// Reattaches `orphan` in `layer`, unless it has left or has a parent again.
    #[inline]
    pub(super) fn adopt(&mut self, orphan: Node, layer: usize) {
        let Some(class) = self.cluster_of(orphan) else { return };
        if self.classes.of[self.trees.get(orphan, layer).parent as usize] != class {
            self.reattach(orphan, layer, class);
        }
    }

    /// Finds `orphan` a new parent in `layer`, or else splits its class.
    #[inline]
    pub(super) fn reattach(&mut self, orphan: Node, layer: usize, class: Cluster) {
        let rank = self.trees.get(orphan, layer).rank;
        let edges = self.graph.layer(layer);
        let neighbours = edges.neighbours(orphan);
        self.work += 1 + neighbours.len() as u64;
        let mut is_alone = true;
        for &parent in neighbours {
            if self.classes.of[parent as usize] == class {
                if self.trees.get(parent, layer).rank < rank {
                    return self.trees.set(orphan, layer, Link { parent, rank });
                }
                is_alone = false;
                edges.prefetch_offset(parent);
            }
        }
        match is_alone {
            true => self.evict(class, &[orphan], Some(layer)),
            false => self.search_in_turns(orphan, layer, class),
        }
    }

    /// Searches from `orphan` and from the root in turn, until it has a parent or the smaller side is known.
    fn search_in_turns(&mut self, orphan: Node, layer: usize, class: Cluster) {
        let mut turn = FIRST_TURN;
        loop {
            match self.search(orphan, layer, class, turn) {
                Outcome::Anchored(at, parent) => return self.hang_path(at, parent, layer),
                // The class is whole, but the orphan's rank leaves no room for a path to the root.
                Outcome::Closed if self.reached.len() == self.classes.size(class) => {
                    return self.plant(class, layer);
                }
                Outcome::Closed => return self.evict_reached(class, layer),
                Outcome::Unfinished => {}
            }
            // A root's side that closes in this turn is smaller than the orphan's, and so is apart from it.
            let root = self.trees.root(class, layer);
            if self.classes.of[root as usize] != class {
                return self.trees.set_root(class, layer, orphan);
            }
            if let Outcome::Closed = self.search(root, layer, class, turn) {
                self.trees.set_root(class, layer, orphan);
                return self.evict_reached(class, layer);
            }
            turn *= TURN_GROWTH;
        }
    }

    /// Searches from `start`, through up to `most` nodes, for one that ranks so far below it that the path
    /// can take the ranks between.
    fn search(&mut self, start: Node, layer: usize, class: Cluster, most: usize) -> Outcome {
        let edges = self.graph.layer(layer);
        self.reached.clear();
        self.steps.clear();
        self.reach(start, Step { from: 0, rank: self.trees.get(start, layer).rank });
        let mut at = 0;
        let outcome = 'search: loop {
            let Some(&node) = self.reached.get(at) else { break Outcome::Closed };
            self.look_ahead_in(layer, &self.reached[at..]);
            self.work += 1;
            for &neighbour in edges.neighbours(node) {
                self.work += 1;
                // Ranks fall along the way to the root, so a climb gets there long before the breadth does.
                let (mut next, mut from) = (neighbour, at);
                while self.classes.of[next as usize] == class {
                    let (link, rank) = (self.trees.get(next, layer), self.steps[from].rank);
                    if link.rank < rank {
                        break 'search Outcome::Anchored(from, next);
                    }
                    if self.reached.len() == most {
                        break 'search Outcome::Unfinished;
                    }
                    self.reach(next, Step { from: from as u32, rank: rank.saturating_sub(1) });
                    edges.prefetch_offset(next);
                    self.work += 1;
                    (next, from) = (link.parent, self.reached.len() - 1);
                }
            }
            at += 1;
        };
        self.reached.iter().for_each(|&node| self.classes.of[node as usize] = class);
        outcome
    }

    #[inline(always)]
    fn reach(&mut self, node: Node, step: Step) {
        self.classes.of[node as usize] = REACHED;
        self.reached.push(node);
        self.steps.push(step);
    }

    /// Hangs the path of the last search, which ends at the position `at`, from `parent`. Ranks on the path
    /// only fall, so the children that hang from it stay in order.
    fn hang_path(&mut self, mut at: usize, mut parent: Node, layer: usize) {
        loop {
            let (node, Step { from, rank }) = (self.reached[at], self.steps[at]);
            self.trees.set(node, layer, Link { parent, rank });
            if at == 0 {
                return;
            }
            (at, parent) = (from as usize, node);
        }
    }

    /// Moves the component of the last search out of `class`.
    fn evict_reached(&mut self, class: Cluster, layer: usize) {
        let reached = std::mem::take(&mut self.reached);
        self.evict(class, &reached, Some(layer));
        self.reached = reached;
    }
}
