//! The measures that count mutual clusters.
//!
//! **All single losses at once.** A node that is an articulation point in no layer of its cluster
//! leaves the rest connected in every layer, so its loss takes just itself. One depth-first search a
//! layer finds these nodes, which are most. On one layer the same search also gives the pieces that
//! every other node cuts off. On several, the cascade of each articulation point is run and rolled back.
//!
//! **Cost.** O(N + E) on one layer. On several, that and the edges of the nodes that each
//! articulation point cuts off, which is quadratic only where many single nodes each bring down much
//! of the network.

use plexcut_graph::{Graph, Node, Random, node_set};
use plexcut_mutual::{Cluster, Decremental};
use plexcut_search::Budget;
use rand::seq::IndexedRandom;

use crate::{Level, Remainder, depth_first::DepthFirst, remainder::spare_by_halves};

/// The work of a removal, besides its edges.
const REMOVAL_WORK: u64 = 20;

/// What to count of the mutual clusters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The nodes of the largest.
    Largest,
    /// The pairs of nodes that share one.
    Pairs,
}

impl Measure {
    /// What a cluster of `size` nodes adds to the sum that guides a search. The largest size alone
    /// would hide the progress on a second cluster of about that size, and fourth powers show it.
    #[inline]
    pub(crate) fn weight(self, size: usize) -> u128 {
        let size = size as u64;
        match self {
            _ if size < 2 => 0,
            Self::Largest => u128::from(size * size).pow(2),
            Self::Pairs => u128::from(size * (size - 1) / 2),
        }
    }

    /// The level of clusters whose weights sum to `weight`.
    #[inline]
    pub(crate) fn level(self, largest: usize, weight: u128) -> Level {
        let (largest, weight) = (largest as f64, weight as f64);
        match self {
            Self::Largest => Level { value: largest, guide: largest + weight.sqrt().sqrt() },
            Self::Pairs => Level { value: weight, guide: weight },
        }
    }
}

/// The mutual clusters of a network under removal, and their [`Measure`].
#[derive(Clone, Debug)]
pub struct Clusters<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) measure: Measure,
    clusters: Decremental<'a>,
    totals: Totals,
    /// The number of clusters of each size from 2 up.
    counts: Vec<u32>,
    /// The changes to `counts`, as a size and +1 or -1.
    log: Vec<(u32, i32)>,
    /// The clusters that the removal in hand takes nodes from.
    hit: Vec<Cluster>,
    search: DepthFirst,
    /// The work that `clusters` and `search` do not count.
    work: u64,
    /// The work of finding the intact clusters, which no search is charged for.
    setup_work: u64,
}

#[derive(Clone, Copy, Debug)]
struct Totals {
    /// The nodes that are not removed.
    kept: usize,
    /// The size of the largest cluster, or 1 if that is more.
    largest: usize,
    weight: u128,
}

/// A state of [`Clusters`].
#[derive(Debug)]
pub struct Checkpoint(plexcut_mutual::Checkpoint, Totals, usize);

/// The pieces that the loss of one node cuts off from the root of a depth-first search.
#[derive(Clone, Copy, Default)]
struct Pieces {
    nodes: u32,
    largest: u32,
    weight: u128,
}

impl<'a> Clusters<'a> {
    /// The intact network. Costs about O(N + E).
    pub fn new(graph: &'a Graph, measure: Measure) -> Self {
        let node_count = graph.node_count();
        let mut intact = Self {
            graph,
            measure,
            clusters: Decremental::whole(graph, 1),
            totals: Totals { kept: node_count, largest: 1, weight: 0 },
            counts: vec![0; node_count + 2],
            log: Vec::new(),
            hit: Vec::new(),
            search: DepthFirst::new(node_count),
            work: 0,
            setup_work: 0,
        };
        (0..intact.clusters.name_count() as Cluster).for_each(|cluster| intact.count(cluster, 1));
        intact.setup_work = intact.clusters.work();
        intact
    }

    /// The cluster of `node`, if it has another member.
    pub(crate) fn cluster_of(&self, node: Node) -> Option<Cluster> {
        self.clusters.cluster_of(node)
    }

    /// The sum of [`Measure::weight`] over the clusters.
    pub(crate) fn weight(&self) -> u128 {
        self.totals.weight
    }

    /// The size of the largest cluster, or 1 if that is more.
    pub(crate) fn largest(&self) -> usize {
        self.totals.largest
    }

    /// Counts `cluster` in or out, as `change` is +1 or -1.
    #[inline]
    fn count(&mut self, cluster: Cluster, change: i32) {
        let size = self.clusters.members(cluster).len();
        if size > 1 {
            self.counts[size] = self.counts[size].wrapping_add_signed(change);
            self.log.push((size as u32, change));
            let weight = self.measure.weight(size) as i128 * i128::from(change);
            self.totals.weight = self.totals.weight.wrapping_add_signed(weight);
            self.totals.largest = self.totals.largest.max(size);
        }
    }

    /// The size of the largest cluster of at most `size` nodes, or 1.
    fn largest_up_to(&self, size: usize) -> usize {
        self.counts[..=size].iter().rposition(|&count| count > 0).unwrap_or(1)
    }

    /// The level once one node of a cluster of `size` is lost, which cuts off `pieces` and leaves the
    /// rest whole. `second` is the size of the second largest cluster.
    #[inline]
    fn level_without(&self, size: usize, pieces: Pieces, second: usize) -> Level {
        let rest = size - 1 - pieces.nodes as usize;
        let other = if size == self.totals.largest { second } else { self.totals.largest };
        let weight = self.totals.weight - self.measure.weight(size);
        let weight = weight + pieces.weight + self.measure.weight(rest);
        self.measure.level(other.max(rest).max(pieces.largest as usize), weight)
    }

    /// What the loss of each node cuts off in `layer`, added to `pieces`.
    fn find_pieces(&mut self, layer: usize, pieces: &mut [Pieces]) {
        let mut subtrees = Vec::new();
        for cluster in self.clusters.clusters() {
            let members = self.clusters.members(cluster);
            members.iter().for_each(|&node| self.search.open(node));
            let visits = self.search.search(self.graph.layer(layer), members[0]);
            subtrees.clear();
            subtrees.resize(visits.len(), 1);
            for (at, visit) in visits.iter().enumerate().skip(1).rev() {
                let (size, parent) = (subtrees[at], visit.parent as usize);
                subtrees[parent] += size;
                if visit.hangs_on_parent() {
                    let pieces = &mut pieces[visits[parent].node as usize];
                    pieces.nodes = pieces.nodes.saturating_add(size);
                    pieces.largest = pieces.largest.max(size);
                    pieces.weight =
                        pieces.weight.saturating_add(self.measure.weight(size as usize));
                }
            }
        }
    }
}

impl Remainder for Clusters<'_> {
    type Checkpoint = Checkpoint;

    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    #[inline]
    fn level(&self) -> Level {
        self.measure.level(self.totals.largest.min(self.totals.kept), self.totals.weight)
    }

    fn floor(&self) -> f64 {
        self.measure.level(1, 0).value
    }

    #[inline]
    fn is_standing(&self, node: Node) -> bool {
        self.clusters.cluster_of(node).is_some()
    }

    #[inline]
    fn neighbour(&self, node: Node, random: &mut Random) -> Node {
        let layer = self.graph.layers().choose(random).expect("a graph has a layer");
        layer.neighbours(node).choose(random).copied().unwrap_or(node)
    }

    fn remove(&mut self, nodes: &[Node]) {
        let mut hit = std::mem::take(&mut self.hit);
        hit.extend(nodes.iter().filter_map(|&node| self.clusters.cluster_of(node)));
        hit.sort_unstable();
        hit.dedup();
        hit.iter().for_each(|&cluster| self.count(cluster, -1));
        let named = self.clusters.name_count() as Cluster;
        self.clusters.remove_all(nodes);
        let new = named..self.clusters.name_count() as Cluster;
        hit.drain(..).chain(new).for_each(|cluster| self.count(cluster, 1));
        self.hit = hit;
        self.totals.kept -= nodes.len();
        self.totals.largest = self.largest_up_to(self.totals.largest);
        self.work += REMOVAL_WORK + nodes.len() as u64;
    }

    #[inline]
    fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.clusters.checkpoint(), self.totals, self.log.len())
    }

    #[inline]
    fn rollback(&mut self, Checkpoint(clusters, totals, logged): Checkpoint) {
        self.clusters.rollback(clusters);
        self.totals = totals;
        for (size, change) in self.log.drain(logged..) {
            self.counts[size as usize] = self.counts[size as usize].wrapping_add_signed(-change);
        }
    }

    #[inline]
    fn work(&self) -> u64 {
        self.work + self.search.work + self.clusters.work() - self.setup_work
    }

    fn sweep_work(&self) -> f64 {
        let linked = self.graph.nodes().filter(|&node| self.is_standing(node));
        let each = |node| 4 * self.graph.layer_count() + self.graph.total_degree(node);
        (self.node_count() + linked.map(each).sum::<usize>()) as f64
    }

    fn after_each(&mut self, nodes: &[Node], budget: Budget) -> Vec<Level> {
        let mut pieces = vec![Pieces::default(); self.node_count()];
        let layer_count = self.graph.layer_count();
        (0..layer_count).for_each(|layer| self.find_pieces(layer, &mut pieces));
        self.work += self.node_count() as u64;
        let second = match self.totals.largest {
            largest if largest > 1 && self.counts[largest] == 1 => self.largest_up_to(largest - 1),
            largest => largest,
        };
        let level = |&node: &Node| {
            let pieces = pieces[node as usize];
            match self.clusters.cluster_of(node) {
                Some(cluster) if layer_count == 1 || pieces.nodes == 0 => {
                    Some(self.level_without(self.clusters.members(cluster).len(), pieces, second))
                }
                Some(_) if budget.is_spent(self.work()) => None,
                _ => Some(self.after(&[node])),
            }
        };
        nodes.iter().map_while(level).collect()
    }

    fn if_spared(&mut self, nodes: &[Node], budget: Budget) -> Vec<Level> {
        let [layer] = self.graph.layers() else { return spare_by_halves(self, nodes, budget) };
        // On one layer a node that returns just joins the clusters next to it.
        let others = nodes.iter().copied();
        let lost = self.graph.nodes().filter(|&node| !self.is_standing(node)).chain(others);
        let is_kept = !node_set(self.node_count(), lost);
        self.without(nodes, |rest| {
            let level = |&node: &Node| {
                let kept = layer.neighbours(node).iter().filter(|&&next| is_kept[next as usize]);
                let mut next = Vec::from_iter(kept.map(|&next| rest.cluster_of(next)));
                next.sort_unstable();
                next.dedup_by(|a, b| a.is_some() && a == b);
                let size =
                    |next: &Option<_>| next.map_or(1, |next| rest.clusters.members(next).len());
                let joined = 1 + next.iter().map(size).sum::<usize>();
                let apart: u128 = next.iter().map(|next| rest.measure.weight(size(next))).sum();
                let weight = rest.totals.weight - apart + rest.measure.weight(joined);
                rest.measure.level(rest.totals.largest.max(joined), weight)
            };
            nodes.iter().map(level).collect()
        })
    }
}
