//! A graph with sizes on its nodes and weights on its edges, and the coarser graphs that stand for it.

use plexcut_graph::{NO_NODE, Node, Random, prefetch};
use rand::RngExt;

/// A cluster grows to at most this many times the mean size of the nodes that it is made of.
const MOST_GROWTH: u64 = 4;

/// How many edge ends ahead a pass over all the nodes asks for a neighbour's state.
const LOOKAHEAD: usize = 24;

/// One level of the hierarchy, in compressed sparse rows.
pub(crate) struct Level {
    offsets: Vec<u32>,
    edges: Vec<(Node, u32)>,
    /// The nodes of the finest level that each node stands for.
    sizes: Vec<u32>,
}

impl Level {
    pub(crate) fn with_capacity(node_count: usize, end_count: usize) -> Self {
        let mut offsets = Vec::with_capacity(node_count + 1);
        offsets.push(0);
        Self {
            offsets,
            edges: Vec::with_capacity(end_count),
            sizes: Vec::with_capacity(node_count),
        }
    }

    /// Adds the next node, with its neighbours and the weights of the edges to them.
    pub(crate) fn push(&mut self, size: u32, edges: impl Iterator<Item = (Node, u32)>) {
        self.edges.extend(edges);
        self.offsets.push(self.edges.len() as u32);
        self.sizes.push(size);
    }

    pub(crate) fn node_count(&self) -> usize {
        self.sizes.len()
    }

    pub(crate) fn end_count(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<Node> {
        0..self.node_count() as Node
    }

    #[inline]
    pub(crate) fn size(&self, node: Node) -> u64 {
        self.sizes[node as usize].into()
    }

    #[inline]
    pub(crate) fn edges(&self, node: Node) -> &[(Node, u32)] {
        let node = node as usize;
        &self.edges[self.offsets[node] as usize..self.offsets[node + 1] as usize]
    }

    /// [`Self::edges`] in a pass over all the nodes, which reads each neighbour's entry of `states`. It asks for
    /// the entries of later ones, as a large graph would otherwise wait for each.
    #[inline]
    pub(crate) fn edges_in_pass<T>(
        &self,
        node: Node,
        states: &[T],
    ) -> impl Iterator<Item = (Node, u32)> {
        let later = self.offsets[node as usize] as usize + LOOKAHEAD;
        (later..).zip(self.edges(node)).map(move |(later, &edge)| {
            if let Some(&(other, _)) = self.edges.get(later) {
                prefetch(states, other as usize);
            }
            edge
        })
    }

    /// Hints at the rows of the nodes in `queue`, whose first is being visited, and at their neighbours' `states`.
    #[inline]
    pub(crate) fn look_ahead<T>(&self, queue: &[Node], states: &[T]) {
        if let Some(queue) = queue.first_chunk::<16>() {
            prefetch(&self.offsets, queue[15] as usize);
            prefetch(&self.sizes, queue[15] as usize);
            prefetch(&self.edges, self.offsets[queue[8] as usize] as usize);
            self.edges(queue[3]).iter().for_each(|&(other, _)| prefetch(states, other as usize));
        }
    }

    /// The coarser level whose nodes are these clusters.
    pub(crate) fn contract(&self, cluster_of: &[Node]) -> Self {
        let count = cluster_of.iter().max().map_or(0, |&last| last as usize + 1);
        // A counting sort puts the members of each cluster together.
        let mut ends = vec![0; count];
        cluster_of.iter().for_each(|&cluster| ends[cluster as usize] += 1);
        let mut total = 0;
        ends.iter_mut().for_each(|end| total += std::mem::replace(end, total));
        let mut members = vec![NO_NODE; self.node_count()];
        for node in self.nodes().rev() {
            let end: &mut u32 = &mut ends[cluster_of[node as usize] as usize];
            members[*end as usize] = node;
            *end += 1;
        }
        // Room that is never written takes no memory, where growing would hold two copies at once.
        let mut coarse = Self::with_capacity(count, self.end_count());
        let (mut tally, mut start) = (Tally::new(count), 0);
        for (cluster, end) in (0..).zip(ends) {
            let mut size = 0;
            for at in std::mem::replace(&mut start, end) as usize..end as usize {
                self.look_ahead(&members[at..], cluster_of);
                size += self.sizes[members[at] as usize];
                for &(other, weight) in self.edges(members[at]) {
                    tally.add(cluster_of[other as usize], weight);
                }
            }
            coarse.push(size, tally.drain().filter(|&(other, _)| other != cluster));
        }
        coarse
    }

    /// Each node that is still alone joins the cluster to which it is most heavily tied for its size.
    /// Unlike a matching, this also shrinks the stars around hubs. Clusters are numbered from 0.
    pub(crate) fn cluster(&self, most_size: u64, random: &mut Random) -> (Vec<Node>, usize) {
        let total: u64 = self.nodes().map(|node| self.size(node)).sum();
        let most_size = most_size.min(MOST_GROWTH * total / self.node_count() as u64);
        let mut leader = Vec::from_iter(self.nodes());
        let mut sizes = self.sizes.clone();
        let mut tally = Tally::new(self.node_count());
        let start = random.random_range(self.nodes());
        for node in (start..self.nodes().end).chain(0..start) {
            let size = self.size(node);
            if u64::from(sizes[node as usize]) > size {
                continue;
            }
            for (other, weight) in self.edges_in_pass(node, &leader) {
                tally.add(leader[other as usize], weight);
            }
            let mut best = (0.0, node);
            for (cluster, weight) in tally.drain() {
                let joint = size + u64::from(sizes[cluster as usize]);
                let rating = weight as f32 * (3.0 + random.random::<f32>()) / joint as f32;
                if joint <= most_size && rating > best.0 {
                    best = (rating, cluster);
                }
            }
            leader[node as usize] = best.1;
            sizes[node as usize] = 0;
            sizes[best.1 as usize] += size as u32;
        }
        let mut count = 0;
        for size in sizes.iter_mut().filter(|size| **size > 0) {
            (*size, count) = (count, count + 1);
        }
        (leader.iter().map(|&leader| sizes[leader as usize]).collect(), count as usize)
    }
}

/// Sums of positive weights by node, which cost only the nodes that are touched.
struct Tally {
    weights: Vec<u32>,
    touched: Vec<Node>,
}

impl Tally {
    fn new(node_count: usize) -> Self {
        Self { weights: vec![0; node_count], touched: Vec::new() }
    }

    #[inline]
    fn add(&mut self, node: Node, weight: u32) {
        let sum = &mut self.weights[node as usize];
        if *sum == 0 {
            self.touched.push(node);
        }
        *sum = sum.saturating_add(weight);
    }

    /// It must be run to its end.
    fn drain(&mut self) -> impl Iterator<Item = (Node, u32)> {
        self.touched.drain(..).map(|node| (node, std::mem::take(&mut self.weights[node as usize])))
    }
}
