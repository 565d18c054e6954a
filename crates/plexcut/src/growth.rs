//! Mutual clusters as nodes are added, for people who build methods of their own.

use std::fmt;

use plexcut_mutual::Incremental;

use crate::{Network, Node};

/// The exact mutual clusters of a network whose nodes are added one by one. At first all are absent.
///
/// On one layer a step costs about the node's degree. On several it follows only the part of the
/// cascade of failures that the node delays: usually a few nodes, but up to the whole network where
/// a giant cluster is about to form. Methods panic if a node is out of range, as indexing does.
///
/// ```
/// use plexcut::{Growth, Network};
///
/// let layers = [("rail", [[0, 1], [1, 2]]), ("road", [[0, 2], [2, 1]])];
/// let mut growth = Growth::new(&Network::from_edges(3, layers)?);
/// assert_eq!((growth.add(0), growth.add(1)), (1, 1));
/// assert_eq!((growth.size_with(2), growth.largest_size()), (3, 1));
/// growth.add(2);
/// assert_eq!(growth.cluster(0), [0, 1, 2]);
/// # Ok::<(), plexcut::Error>(())
/// ```
#[derive(Clone)]
pub struct Growth(Incremental);

impl Growth {
    /// Starts with no node of `network` present. Costs O(N).
    pub fn new(network: &Network) -> Self {
        Self(Incremental::new(network.graph()))
    }

    /// Adds `node`, unless it is present, and gives the size of its cluster.
    pub fn add(&mut self, node: Node) -> usize {
        if self.contains(node) { self.cluster_size(node) } else { self.0.insert(node) }
    }

    /// What [`Self::add`] would give, without adding `node`. It costs no more.
    pub fn size_with(&mut self, node: Node) -> usize {
        if self.contains(node) { self.cluster_size(node) } else { self.0.probe(node) }
    }

    /// Whether `node` has been added. Costs O(log N).
    pub fn contains(&self, node: Node) -> bool {
        self.0.cluster_of(node).is_some()
    }

    /// The size of the cluster of `node`, or 0 if it is absent. Costs O(log N).
    pub fn cluster_size(&self, node: Node) -> usize {
        self.0.cluster_of(node).map_or(0, |cluster| self.0.size(cluster))
    }

    /// The cluster of `node` in rising order, or nothing if it is absent. Costs O(S log S) for S nodes.
    pub fn cluster(&self, node: Node) -> Vec<Node> {
        self.members(self.0.cluster_of(node))
    }

    /// The size of the largest cluster. Costs O(1).
    pub fn largest_size(&self) -> usize {
        self.0.largest().map_or(0, |cluster| self.0.size(cluster))
    }

    /// The largest cluster in rising order: of equals, the first to get there. Costs O(S log S).
    pub fn largest(&self) -> Vec<Node> {
        self.members(self.0.largest())
    }

    fn members(&self, cluster: Option<Node>) -> Vec<Node> {
        let mut members = Vec::from_iter(cluster.into_iter().flat_map(|it| self.0.members(it)));
        members.sort_unstable();
        members
    }
}

impl fmt::Debug for Growth {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Growth").field("largest_size", &self.largest_size()).finish()
    }
}
