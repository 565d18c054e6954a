//! Exact mutual clusters while nodes are removed.
//!
//! Near collapse a cascade has thousands of rounds, and searching the giant cluster again in each is
//! quadratic. Here every cluster carries a spanning tree in each layer, as proof that it is connected.
//! A node that leaves orphans only its children. An orphan searches outwards for any node of lower rank,
//! which cannot be its descendant, and hangs from it; usually a neighbour will do. If the search runs dry
//! it has found a whole component, which leaves the cluster and orphans others in turn.
//!
//! A long search takes turns with one from the root, so the work falls on the smaller side of a split, and
//! removing every node costs about O(E log N) in all. The trees and the turns are in the spirit of Even and
//! Shiloach (1981), with ranks in place of distances.

mod edges;
mod fall;
mod forecast;
mod lookahead;
mod reattach;

use std::collections::{BinaryHeap, VecDeque};

use plexcut_graph::{Graph, Node, NodeSet};

pub use self::fall::Cascade;
use self::reattach::Step;
use crate::{
    Rows, Topology,
    classes::{Classes, Cluster, OUTSIDE},
    trees::{self, Link, Trees},
};

/// Stands in for the class of the nodes that a search has reached, while it runs.
const REACHED: Cluster = OUTSIDE - 1;

/// The mutual clusters of more than `floor` nodes. Smaller ones are dropped as they appear, since no
/// removal can make them grow.
#[derive(Clone, Debug)]
pub struct Decremental<'a, G = Graph> {
    graph: &'a G,
    floor: usize,
    classes: Classes,
    trees: Trees,
    /// Nodes whose parent in a layer may have left their class.
    orphans: VecDeque<(Node, u32)>,
    /// Classes that have no trees yet.
    unsettled: Vec<Cluster>,
    moved: Vec<Node>,
    /// Each class that lost nodes since the first open checkpoint, with its size before.
    shrinkage: Vec<(Cluster, u32)>,
    open_checkpoints: usize,
    /// An upper bound on the size of each of the first `heaped` classes.
    by_size: BinaryHeap<(u32, Cluster)>,
    heaped: usize,
    /// The queue of the running search, and how each entry was reached.
    reached: Vec<Node>,
    steps: Vec<Step>,
    work: u64,
}

/// A state that [`Decremental::rollback`] can return to.
#[derive(Debug)]
#[must_use = "changes are logged until a checkpoint is rolled back or committed"]
pub struct Checkpoint {
    class_count: usize,
    shrinkage: usize,
    trees: trees::Checkpoint,
}

impl<'a, G: Topology> Decremental<'a, G> {
    /// The clusters above `floor` (at least 1) that are left without `removed`. Costs about O(N + E).
    pub fn new(graph: &'a G, removed: &NodeSet, floor: usize) -> Self {
        let members: Vec<Node> = removed
            .iter_zeros()
            .map(|node| node as Node)
            .filter(|&node| graph.is_shared(node))
            .collect();
        let mut clusters = Self {
            graph,
            floor: floor.max(1),
            trees: Trees::new(graph, &members),
            classes: Classes::new(graph.node_count(), members),
            orphans: VecDeque::new(),
            unsettled: vec![0],
            moved: Vec::new(),
            shrinkage: Vec::new(),
            open_checkpoints: 0,
            by_size: BinaryHeap::new(),
            heaped: 0,
            reached: Vec::new(),
            steps: Vec::new(),
            work: 0,
        };
        clusters.dissolve_if_small(0);
        while clusters.step() {}
        clusters.moved = Vec::new();
        clusters
    }

    /// As [`Self::new`], with no node removed.
    pub fn whole(graph: &'a G, floor: usize) -> Self {
        Self::new(graph, &NodeSet::repeat(false, graph.node_count()), floor)
    }

    /// The cluster of `node`, unless it is removed or its cluster is no larger than the floor. O(1).
    #[inline(always)]
    pub fn cluster_of(&self, node: Node) -> Option<Cluster> {
        Some(self.classes.of[node as usize]).filter(|&class| class != OUTSIDE)
    }

    /// The nodes of `cluster`, in no order; none if it has fallen to the floor. O(1).
    #[inline]
    pub fn members(&self, cluster: Cluster) -> &[Node] {
        self.classes.members(cluster)
    }

    /// Every cluster above the floor. Costs O(clusters ever named).
    pub fn clusters(&self) -> impl Iterator<Item = Cluster> {
        (0..self.name_count() as Cluster).filter(|&class| self.classes.size(class) > 0)
    }

    /// The number of names given out so far. A cluster made later has a name from here up.
    pub fn name_count(&self) -> usize {
        self.classes.count()
    }

    /// A largest cluster, if any is above the floor. Costs O(log N), amortised between rollbacks.
    pub fn largest(&mut self) -> Option<Cluster> {
        for class in self.heaped as Cluster..self.classes.count() as Cluster {
            self.by_size.push((self.classes.size(class) as u32, class));
        }
        self.heaped = self.classes.count();
        loop {
            let mut top = self.by_size.peek_mut()?;
            let size = self.classes.size(top.1) as u32;
            if size == top.0 {
                return (size > 0).then_some(top.1);
            }
            top.0 = size;
        }
    }

    /// The nodes whose [`Self::cluster_of`] changed in the last removal, the removed ones included.
    /// A node may be listed more than once.
    pub fn moved(&self) -> &[Node] {
        &self.moved
    }

    /// The number of edge ends looked at so far, as a measure of effort that no machine changes.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Removes `node`. Costs about the edges of the nodes that move.
    pub fn remove(&mut self, node: Node) {
        self.remove_all(&[node]);
    }

    /// Removes `nodes`, with one cascade for them all. Nodes that are in no cluster are passed over.
    pub fn remove_all(&mut self, nodes: &[Node]) {
        self.take_out(nodes);
        while self.step() {}
    }

    /// Removes `nodes`, and tells whether any of `watched` is still in a cluster. If none is, the cascade
    /// is cut short, and the structure is good for nothing but a [`Self::rollback`].
    pub fn remove_watching(&mut self, nodes: &[Node], mut watched: &[Node]) -> bool {
        self.take_out(nodes);
        loop {
            while watched.first().is_some_and(|&node| self.cluster_of(node).is_none()) {
                watched = &watched[1..];
            }
            if watched.is_empty() {
                return false;
            }
            if !self.step() {
                return true;
            }
        }
    }

    /// Marks the present state. Checkpoints nest, and the newest must be closed first. O(1).
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.open_checkpoints += 1;
        self.trees.logging = true;
        Checkpoint {
            class_count: self.classes.count(),
            shrinkage: self.shrinkage.len(),
            trees: self.trees.checkpoint(),
        }
    }

    /// Undoes every removal since `checkpoint`. Costs less than they did.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        for (class, size) in self.shrinkage.drain(checkpoint.shrinkage..).rev() {
            self.classes.regrow(class, size);
        }
        self.classes.truncate(checkpoint.class_count);
        self.trees.undo(checkpoint.trees);
        self.orphans.clear();
        self.unsettled.clear();
        self.moved.clear();
        self.by_size.clear();
        self.heaped = 0;
        self.commit(checkpoint);
    }

    /// Keeps the removals since `checkpoint`. O(1).
    pub fn commit(&mut self, _checkpoint: Checkpoint) {
        self.open_checkpoints -= 1;
        if self.open_checkpoints == 0 {
            self.trees.logging = false;
            self.trees.forget_log();
            self.shrinkage.clear();
        }
    }

    fn take_out(&mut self, nodes: &[Node]) {
        self.moved.clear();
        for (at, &node) in nodes.iter().enumerate() {
            self.look_ahead(&nodes[at..]);
            if let Some(class) = self.cluster_of(node) {
                self.evict(class, &[node], None);
            }
        }
    }

    /// Does one piece of the pending work, and tells whether there was any.
    #[inline]
    fn step(&mut self) -> bool {
        // New classes go first, so that an orphan's class always has its trees.
        if let Some(class) = self.unsettled.pop() {
            self.settle(class);
        } else if let Some((node, layer)) = self.orphans.pop_front() {
            self.look_ahead_of_orphans();
            self.adopt(node, layer as usize);
        } else {
            return false;
        }
        true
    }

    /// Moves `piece` out of `class`. It has no neighbour there in the layer `cut_in`.
    #[inline]
    fn evict(&mut self, class: Cluster, piece: &[Node], cut_in: Option<usize>) {
        self.log_size(class);
        let destination = self.classes.split_off(class, piece, piece.len() > self.floor);
        self.moved.extend_from_slice(piece);
        if destination != OUTSIDE {
            self.unsettled.push(destination);
        }
        if self.dissolve_if_small(class) {
            return;
        }
        for (layer, edges) in self.graph.layers().iter().enumerate() {
            if cut_in == Some(layer) {
                continue;
            }
            for (at, &node) in piece.iter().enumerate() {
                self.look_ahead_in(layer, &piece[at..]);
                let neighbours = edges.neighbours(node);
                self.work += 1 + neighbours.len() as u64;
                for &child in neighbours {
                    // The rarer condition comes first, as the processor guesses it better.
                    if self.trees.get(child, layer).parent == node
                        && self.classes.of[child as usize] == class
                    {
                        self.orphans.push_back((child, layer as u32));
                        self.expect(child);
                    }
                }
            }
        }
    }

    #[inline]
    fn log_size(&mut self, class: Cluster) {
        if self.open_checkpoints > 0 {
            self.shrinkage.push((class, self.classes.size(class) as u32));
        }
    }

    #[inline]
    fn dissolve_if_small(&mut self, class: Cluster) -> bool {
        let is_small = self.classes.size(class) <= self.floor;
        if is_small {
            self.moved.extend_from_slice(self.classes.members(class));
            self.classes.dissolve(class);
        }
        is_small
    }

    /// Gives a new class its trees.
    fn settle(&mut self, class: Cluster) {
        for layer in 0..self.graph.layer_count() {
            if self.classes.size(class) > 0 {
                self.plant(class, layer);
            }
        }
    }

    /// Grows a tree on each component of `class` in `layer`, and evicts all but the largest.
    fn plant(&mut self, class: Cluster, layer: usize) {
        let edges = self.graph.layer(layer);
        let size = self.classes.size(class);
        // Spread out, so that paths can later take the ranks between.
        let gap = u32::MAX / size as u32;
        let first = (self.work.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % size;
        let mut order = Vec::with_capacity(size);
        let mut components = Vec::new();
        let is_member = |node: Node| self.classes.of[node as usize] == class;
        let trunk = self.graph.trunk(layer, self.classes.members(class), is_member);
        // The trunk, if there is one, starts the first tree. Then any member that is left starts one.
        let roots = (first..size).chain(0..first).map(Some);
        for index in (!trunk.is_empty()).then_some(None).into_iter().chain(roots) {
            let root = index.map(|index| [[self.classes.members(class)[index]; 2]]);
            let (top, start) = (root.as_ref().map_or(&trunk[..], |root| root), order.len());
            if self.classes.of[top[0][0] as usize] != class {
                continue;
            }
            for &[child, parent] in top {
                self.classes.of[child as usize] = REACHED;
                let rank = (order.len() - start) as u32 * gap;
                self.trees.set(child, layer, Link { parent, rank });
                order.push(child);
            }
            let mut at = start;
            while let Some(&parent) = order.get(at) {
                self.look_ahead_of_planting(layer, &order[at..]);
                let neighbours = edges.neighbours(parent);
                self.work += 1 + neighbours.len() as u64;
                for &child in neighbours {
                    if self.classes.of[child as usize] == class {
                        self.classes.of[child as usize] = REACHED;
                        let rank = (order.len() - start) as u32 * gap;
                        self.trees.set(child, layer, Link { parent, rank });
                        order.push(child);
                    }
                }
                at += 1;
            }
            components.push(start as u32..at as u32);
            if at == size {
                break;
            }
        }
        order.iter().for_each(|&node| self.classes.of[node as usize] = class);
        let largest = (0..components.len()).max_by_key(|&index| components[index].len());
        let kept = components.swap_remove(largest.expect("the class has a member"));
        self.trees.set_root(class, layer, order[kept.start as usize]);
        for component in components {
            if self.classes.size(class) > 0 {
                self.evict(
                    class,
                    &order[component.start as usize..component.end as usize],
                    Some(layer),
                );
            }
        }
    }
}
