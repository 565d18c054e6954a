//! The union-find of mutual clusters, the edges between them, and when each is cut off.

use plexcut_graph::{Graph, NO_NODE, Node, prefetch};

/// A time in the cascade. Times are spread out, so that there is nearly always room between two.
pub(super) type Time = u64;

/// When, and in which layer, the cascade cuts a cluster off from all that is left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub(super) time: Time,
    pub(super) layer: u32,
}

impl Cut {
    /// For a cluster that a replay has yet to place.
    const PENDING: Self = Self { time: 0, layer: u32::MAX };
    /// For the giant.
    pub(super) const NEVER: Self = Self { time: Time::MAX, layer: u32::MAX };
}

/// An edge from a cluster to a present node.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) node: Node,
    pub(super) layer: u32,
}

/// A cluster is named by its root, and only roots have a meaningful size, cut and links.
#[derive(Clone)]
pub(super) struct Clusters {
    /// [`NO_NODE`] for an absent node.
    parents: Vec<Node>,
    sizes: Vec<u32>,
    /// Each cluster's nodes, as a ring.
    next_member: Vec<Node>,
    cuts: Vec<Cut>,
    /// Links that a merge has made internal are dropped when next read.
    links: Vec<Vec<Link>>,
    giant: Option<Node>,
}

impl Clusters {
    pub(super) fn new(node_count: usize) -> Self {
        Self {
            parents: vec![NO_NODE; node_count],
            sizes: vec![1; node_count],
            next_member: (0..node_count as Node).collect(),
            cuts: vec![Cut::PENDING; node_count],
            links: vec![Vec::new(); node_count],
            giant: None,
        }
    }

    /// The cluster of `node`, if it is present.
    #[inline]
    pub(super) fn find(&self, node: Node) -> Option<Node> {
        let parent = self.parents[node as usize];
        (parent != NO_NODE).then(|| root(&self.parents, parent))
    }

    #[inline]
    pub(super) fn size(&self, cluster: Node) -> usize {
        self.sizes[cluster as usize] as usize
    }

    pub(super) fn members(&self, cluster: Node) -> impl Iterator<Item = Node> {
        let next = |node: &Node| Some(self.next_member[*node as usize]);
        std::iter::successors(next(&cluster), next).take(self.size(cluster))
    }

    pub(super) fn giant(&self) -> Option<Node> {
        self.giant
    }

    pub(super) fn all_but_giant(&self) -> Vec<Node> {
        let is_wanted =
            |&node: &Node| self.parents[node as usize] == node && Some(node) != self.giant;
        (0..self.parents.len() as Node).filter(is_wanted).collect()
    }

    pub(super) fn cut(&self, cluster: Node) -> Cut {
        self.cuts[cluster as usize]
    }

    pub(super) fn set_cut(&mut self, cluster: Node, cut: Cut) {
        self.cuts[cluster as usize] = cut;
    }

    /// Names the `giant`, and forgets when the other clusters are cut off.
    pub(super) fn forget_cuts(&mut self, giant: Option<Node>) {
        self.cuts.fill(Cut::PENDING);
        self.giant = giant;
        if let Some(giant) = giant {
            self.set_cut(giant, Cut::NEVER);
        }
    }

    /// Makes `node` present, as a cluster of its own with no links.
    pub(super) fn add(&mut self, node: Node) {
        self.parents[node as usize] = node;
    }

    /// Links the `node` that was just added to the clusters next to it.
    pub(super) fn link(&mut self, graph: &Graph, node: Node) {
        self.links[node as usize].reserve_exact(graph.total_degree(node));
        for (layer, edges) in (0..).zip(graph.layers()) {
            for &neighbour in edges.neighbours(node) {
                if let Some(cluster) = self.find(neighbour) {
                    self.links[cluster as usize].push(Link { node, layer });
                    self.links[node as usize].push(Link { node: cluster, layer });
                }
            }
        }
    }

    /// Makes the `node` that was just added absent again. Links to it are still the last of their lists.
    pub(super) fn take_back(&mut self, node: Node) {
        for link in std::mem::take(&mut self.links[node as usize]) {
            self.links[link.node as usize].pop();
        }
        self.parents[node as usize] = NO_NODE;
    }

    /// Hints that the links of `cluster` will be read.
    #[inline]
    pub(super) fn prefetch_links(&self, cluster: Node) {
        prefetch(&self.links[cluster as usize], 0);
    }

    /// Each edge that leaves `cluster`, as a link to the far cluster and that one's cut.
    #[inline]
    pub(super) fn links(&mut self, cluster: Node) -> impl Iterator<Item = (Link, Cut)> {
        let links = &mut self.links[cluster as usize];
        links.retain_mut(|link| {
            link.node = root(&self.parents, link.node);
            link.node != cluster
        });
        links.iter().map(|&link| (link, self.cuts[link.node as usize]))
    }

    /// Merges `parts`, which are one group or include the giant, and gives the new root.
    pub(super) fn merge(&mut self, parts: &[Node]) -> Node {
        let root = *parts.iter().max_by_key(|&&part| self.size(part)).expect("a part");
        for &part in parts.iter().filter(|&&part| part != root) {
            self.parents[part as usize] = root;
            self.sizes[root as usize] += self.sizes[part as usize];
            self.next_member.swap(root as usize, part as usize);
            let links = std::mem::take(&mut self.links[part as usize]);
            self.links[root as usize].extend(links);
        }
        if self.giant.is_some_and(|giant| parts.contains(&giant)) {
            self.giant = Some(root);
            self.set_cut(root, Cut::NEVER);
        }
        root
    }
}

/// Union by size keeps paths short, so finding a root need not write.
#[inline]
fn root(parents: &[Node], mut node: Node) -> Node {
    while parents[node as usize] != node {
        node = parents[node as usize];
    }
    node
}
