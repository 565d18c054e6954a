//! Mutual clusters under insertion of nodes, in the manner of Newman and Ziff.
//!
//! Adding a node only merges mutual clusters, so a union-find holds them. In one layer the node joins
//! the clusters next to it, and that is all. In several, most of the clusters that merge need not
//! touch the node. Just below the threshold, where each layer has a giant component and the mutual
//! clusters are single nodes, finding them from scratch costs a cascade over the whole graph.
//!
//! So we keep a record of that cascade, as order-based core maintenance keeps the order of peeling
//! (Zhang, Yu, Zhang and Qin, 2017). The cascade cuts off one *group* of clusters at a time: a
//! component of one layer, among the clusters that are left. Each cluster records the time and the
//! layer of its *cut*. A mutually connected set cannot span two groups, because in the layer of its
//! earliest group no edge leads to the rest. One large cluster, the *giant*, is never cut off, so
//! its edges are never read.
//!
//! A new node can only delay the cascade. [`replay`] runs it again for the delayed clusters alone,
//! which gives them new cuts and the node its group. The node's cluster lies within that group.
//!
//! An insertion costs O(D log D) for the D edges of the clusters that it delays. That is a handful on
//! average, and the whole graph for the one insertion that forms a giant cluster.

mod clusters;
mod delayed;
mod replay;

use plexcut_graph::{Graph, Node};

use clusters::Clusters;
use replay::{Extent, Replay};

/// Each insertion leaves a record in which later ones delay more clusters, so it is made anew once
/// this many clusters a node have been delayed.
const REBUILD_AFTER: usize = 3;

/// The exact mutual clusters of a growing set of nodes.
#[derive(Clone)]
pub struct Incremental {
    graph: Graph,
    clusters: Clusters,
    replay: Replay,
    /// The latest node that was asked about, and the clusters that it joins.
    joined: Vec<Node>,
    largest: Option<Node>,
    /// The clusters delayed since the first insertion after the latest rebuild.
    delays: usize,
}

impl Incremental {
    /// Starts with every node of `graph` absent. Costs O(N), and shares the graph's edges.
    pub fn new(graph: &Graph) -> Self {
        Self {
            graph: graph.clone(),
            clusters: Clusters::new(graph.node_count()),
            replay: Replay::new(graph.node_count(), graph.layer_count()),
            joined: Vec::new(),
            largest: None,
            delays: 0,
        }
    }

    /// A largest cluster, unless every node is absent. Costs O(1).
    pub fn largest(&self) -> Option<Node> {
        self.largest
    }

    /// The node that stands for the cluster of `node`, or `None` if it is absent. When clusters merge,
    /// a largest of them keeps its name. Costs O(log N).
    #[inline]
    pub fn cluster_of(&self, node: Node) -> Option<Node> {
        self.clusters.find(node)
    }

    /// The number of nodes in `cluster`, as given by [`Self::cluster_of`]. Costs O(1).
    #[inline]
    pub fn size(&self, cluster: Node) -> usize {
        self.clusters.size(cluster)
    }

    /// The nodes of `cluster`, those that it gained last first. Costs O(1) a node.
    pub fn members(&self, cluster: Node) -> impl Iterator<Item = Node> {
        self.clusters.members(cluster)
    }

    /// The size of the cluster that `node` would be in, were it inserted. Costs at most an insertion.
    ///
    /// # Panics
    /// If `node` is present.
    pub fn probe(&mut self, node: Node) -> usize {
        let size = self.find_joined(node, Extent::Answer);
        self.clusters.take_back(node);
        if self.delays > 0 {
            self.count_delays();
        }
        size
    }

    /// Adds `node`, and gives the size of its cluster. Costs O(D log D) for the D edges of the
    /// clusters whose collapse it delays.
    ///
    /// # Panics
    /// If `node` is present.
    pub fn insert(&mut self, node: Node) -> usize {
        let size = self.find_joined(node, Extent::Whole);
        self.replay.commit(&mut self.clusters);
        let cluster = self.clusters.merge(&self.joined);
        // A largest cluster that was merged into another is smaller than the result.
        if self.largest.is_none_or(|largest| size > self.size(largest)) {
            self.largest = Some(cluster);
        }
        if self.graph.layer_count() > 1 {
            // Another giant costs a whole cascade, so it must be twice the old one.
            if size > 2 * self.clusters.giant().map_or(1, |giant| self.size(giant)) {
                self.rebuild(Some(cluster));
            } else {
                self.count_delays();
            }
        }
        size
    }

    /// Fills `joined` for the absent `node`, and gives their total size.
    fn find_joined(&mut self, node: Node, extent: Extent) -> usize {
        assert!(self.cluster_of(node).is_none(), "node {node} is already present");
        self.clusters.add(node);
        self.joined.clear();
        if let [layer] = self.graph.layers() {
            let nodes = layer.neighbours(node).iter().chain([&node]);
            self.joined.extend(nodes.filter_map(|&node| self.clusters.find(node)));
            self.joined.sort_unstable();
            self.joined.dedup();
        } else {
            self.clusters.link(&self.graph, node);
            self.replay.follow(&mut self.clusters, node, extent, &mut self.joined);
        }
        self.joined.iter().map(|&cluster| self.size(cluster)).sum()
    }

    fn count_delays(&mut self) {
        self.delays += self.replay.delayed_count();
        if self.delays > REBUILD_AFTER * self.graph.node_count() {
            self.rebuild(self.clusters.giant());
        }
    }

    fn rebuild(&mut self, giant: Option<Node>) {
        self.clusters.forget_cuts(giant);
        self.replay.rebuild(&mut self.clusters);
        self.delays = 0;
    }
}
