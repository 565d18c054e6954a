//! The measures that count mutual clusters, where nodes are removed.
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
use plexcut_search::{Budget, Problem};
use rand::seq::IndexedRandom;

use crate::census::{self, Census, Clustered, Pieces};
use crate::{Level, Measure, Remainder, Task, depth_first::DepthFirst, remainder::spare_by_halves};

/// The work of a removal, besides its edges.
const REMOVAL_WORK: u64 = 20;

/// The mutual clusters of a network that loses nodes, and their [`Measure`].
#[derive(Clone, Debug)]
pub struct Clusters<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) census: Census,
    clusters: Decremental<'a>,
    /// The nodes that are not removed.
    kept: usize,
    search: DepthFirst,
    /// The work that `clusters` and `search` do not count.
    work: u64,
    /// The work of finding the intact clusters, which no search is charged for.
    setup_work: u64,
}

/// A state of [`Clusters`].
#[derive(Debug)]
pub struct Checkpoint(plexcut_mutual::Checkpoint, census::Checkpoint, usize);

impl<'a> Clusters<'a> {
    /// The intact network. Costs about O(N + E).
    pub fn new(graph: &'a Graph, measure: Measure) -> Self {
        let (clusters, kept) = (Decremental::whole(graph, 1), graph.node_count());
        let (census, setup_work) = (Census::new(&clusters, measure), clusters.work());
        Self { graph, census, clusters, kept, search: DepthFirst::new(kept), work: 0, setup_work }
    }

    /// What the loss of each node cuts off in `layer`, added to `pieces`.
    fn find_pieces(&mut self, layer: usize, pieces: &mut [Pieces]) {
        for cluster in self.clusters.clusters() {
            let members = self.clusters.members(cluster);
            self.search.subtrees(self.graph.layer(layer), members, |visit, parent, size| {
                if visit.hangs_on_parent() {
                    pieces[parent as usize].add(size, self.census.measure);
                }
            });
        }
    }
}

impl Clustered for Clusters<'_> {
    fn graph(&self) -> &Graph {
        self.graph
    }

    fn census(&self) -> &Census {
        &self.census
    }

    fn cluster_of(&self, node: Node) -> Option<Cluster> {
        self.clusters.cluster_of(node)
    }

    fn dismantle(
        task: Task<Self>,
        cap: usize,
        budget: Budget,
        random: &mut Random,
    ) -> Option<Vec<Node>> {
        let problem =
            Problem { graph: task.intact.graph, cap, costs: task.costs, protected: task.protected };
        plexcut_auto::dismantle(problem, budget, random).ok().map(|solution| solution.removed)
    }
}

impl Remainder for Clusters<'_> {
    type Checkpoint = Checkpoint;

    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    #[inline]
    fn level(&self) -> Level {
        self.census.measure.level(self.census.largest.min(self.kept), self.census.weight)
    }

    fn floor(&self) -> f64 {
        self.census.measure.level(1, 0).value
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
        let hit = nodes.iter().filter_map(|&node| self.clusters.cluster_of(node));
        self.census.before_removal(&self.clusters, hit);
        self.clusters.remove_all(nodes);
        self.census.after_removal(&self.clusters);
        self.kept -= nodes.len();
        self.work += REMOVAL_WORK + nodes.len() as u64;
    }

    #[inline]
    fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.clusters.checkpoint(), self.census.checkpoint(), self.kept)
    }

    #[inline]
    fn rollback(&mut self, Checkpoint(clusters, census, kept): Checkpoint) {
        self.clusters.rollback(clusters);
        self.census.rollback(census);
        self.kept = kept;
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
        let second = self.census.second_largest();
        let level = |&node: &Node| {
            let pieces = pieces[node as usize];
            match self.clusters.cluster_of(node) {
                Some(cluster) if layer_count == 1 || pieces.nodes == 0 => {
                    let size = self.clusters.members(cluster).len();
                    Some(self.census.level_after(
                        size,
                        pieces,
                        size - 1 - pieces.nodes as usize,
                        second,
                    ))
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
                let apart: u128 =
                    next.iter().map(|next| rest.census.measure.weight(size(next))).sum();
                let weight = rest.census.weight - apart + rest.census.measure.weight(joined);
                rest.census.measure.level(rest.census.largest.max(joined), weight)
            };
            nodes.iter().map(level).collect()
        })
    }
}
