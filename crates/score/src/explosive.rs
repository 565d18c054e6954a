//! Explosive immunization (Clusella et al., Physical Review Letters 117, 208301), as the paper
//! extends it to multiplexes.
//!
//! The network is built up from nothing. Each step draws some absent nodes and adds the one that does
//! least to join clusters. The removal order is the reverse, and the set is what is still absent when
//! a cluster is about to pass the cap. Building goes on past that point, to put the set in order.
//!
//! A node is drawn far more often than its score changes, so scores are remembered until a cluster
//! next to the node does change. The giant changes at almost every step and touches almost every node,
//! so its term is kept out of what is remembered. Costs O(N candidates), and N insertions.

use plexcut_graph::{Graph, Layer, Node, Random, math};
use plexcut_mutual::Incremental;
use plexcut_search::{Budget, Problem, Stopped};
use rand::seq::SliceRandom;

use crate::Options;

/// A node whose effective degree is above this is a hub.
const HUB_DEGREE: u32 = 6;

pub(crate) fn order(
    problem: Problem,
    options: &Options,
    random: &mut Random,
    budget: Budget,
) -> Result<Vec<Node>, Stopped> {
    let graph = problem.graph;
    let mut growth = Growth::new(graph, options);
    let (protected, mut absent): (Vec<_>, _) =
        graph.nodes().partition(|&node| problem.is_protected(node));
    for node in protected {
        if budget.is_cut_short() {
            return Err(Stopped);
        }
        growth.insert(node);
    }
    let mut order = Vec::new();
    while !absent.is_empty() {
        if budget.is_cut_short() {
            return Err(Stopped);
        }
        budget.report(1.0 - absent.len() as f64 / graph.node_count() as f64);
        // The draw ends up last in `absent`, and in random order, so the first lowest wins a fair tie.
        let first = absent.len().saturating_sub(options.candidates);
        let _ = absent.partial_shuffle(random, options.candidates);
        let lowest = (first..absent.len()).min_by_key(|&at| growth.score(absent[at]));
        let node = absent.swap_remove(lowest.expect("a candidate"));
        if growth.insert(node) > problem.cap || !order.is_empty() {
            order.push(node);
        }
    }
    order.reverse();
    Ok(order)
}

/// Scores are sums in fixed point, so that equal scores tie in whatever order they are added up.
pub(crate) fn fixed_point(value: f64) -> u64 {
    (value * f64::from(1 << 24)).round() as u64
}

/// A node's score, times the number of layers.
#[derive(Clone, Copy, Default)]
struct Memo {
    without_giant: u64,
    /// The layers in which the node is next to the giant.
    giant_layers: u32,
    /// The memo holds while this is the current era.
    era: u32,
}

struct Growth<'a> {
    graph: &'a Graph,
    clusters: Incremental,
    effective_degrees: Vec<u64>,
    /// What is taken from the root of a cluster's size.
    discount: f64,
    memos: Vec<Memo>,
    era: u32,
    /// Beyond this many nodes, it is cheaper to forget all scores than those next to the nodes.
    longest_walk: usize,
    /// A cluster of at least half the size of the largest, and its term.
    giant: Option<Node>,
    giant_term: u64,
    adjacent: Vec<Node>,
}

impl<'a> Growth<'a> {
    fn new(graph: &'a Graph, options: &Options) -> Self {
        let minus_one = options.minus_one.unwrap_or(graph.layer_count() == 1);
        Self {
            graph,
            clusters: Incremental::new(graph),
            effective_degrees: mean_effective_degrees(graph),
            discount: f64::from(u8::from(minus_one)),
            memos: vec![Memo::default(); graph.node_count()],
            era: 1,
            longest_walk: options.candidates,
            giant: None,
            giant_term: 0,
            adjacent: Vec::new(),
        }
    }

    fn term(&self, cluster: Node) -> u64 {
        fixed_point((self.clusters.size(cluster) as f64).sqrt() - self.discount)
    }

    #[inline]
    fn score(&mut self, node: Node) -> u64 {
        if self.memos[node as usize].era != self.era {
            self.memos[node as usize] = self.measure(node);
        }
        let memo = self.memos[node as usize];
        memo.without_giant + u64::from(memo.giant_layers) * self.giant_term
    }

    fn measure(&mut self, node: Node) -> Memo {
        let without_giant = self.graph.layer_count() as u64 * self.effective_degrees[node as usize];
        let mut memo = Memo { without_giant, giant_layers: 0, era: self.era };
        for layer in self.graph.layers() {
            self.adjacent.clear();
            let neighbours = layer.neighbours(node).iter();
            self.adjacent.extend(neighbours.filter_map(|&node| self.clusters.cluster_of(node)));
            self.adjacent.sort_unstable();
            self.adjacent.dedup();
            for &cluster in &self.adjacent {
                if Some(cluster) == self.giant {
                    memo.giant_layers += 1;
                } else {
                    memo.without_giant += self.term(cluster);
                }
            }
        }
        memo
    }

    /// Adds `node`, and gives the size of its cluster.
    fn insert(&mut self, node: Node) -> usize {
        let giant_size = self.giant.map_or(0, |giant| self.clusters.size(giant));
        let size = self.clusters.insert(node);
        let cluster = self.clusters.cluster_of(node).expect("it was just inserted");
        // The giant's term is in no memo, so only the nodes that it gains change any.
        let changed = if self.giant == Some(cluster) { size - giant_size } else { size };
        let mut forget_all = changed > self.longest_walk;
        for member in self.clusters.members(cluster).take(if forget_all { 0 } else { changed }) {
            for layer in self.graph.layers() {
                for &neighbour in layer.neighbours(member) {
                    self.memos[neighbour as usize].era = 0;
                }
            }
        }
        self.giant = self.giant.and_then(|giant| self.clusters.cluster_of(giant));
        if self.giant != Some(cluster) && size > 2 * giant_size {
            (self.giant, forget_all) = (Some(cluster), true);
        }
        self.giant_term = self.giant.map_or(0, |giant| self.term(giant));
        self.era += u32::from(forget_all);
        size
    }
}

/// The geometric mean over the layers of each node's effective degree, in fixed point.
fn mean_effective_degrees(graph: &Graph) -> Vec<u64> {
    let mut degrees = vec![0; graph.node_count()];
    // For each node, the sum of its logarithms and the number of layers that have given one.
    let mut sums = vec![(0.0, 0); graph.node_count()];
    for layer in graph.layers() {
        settle_effective_degrees(layer, &mut degrees);
        for (node, _) in layer.rows() {
            let (sum, count) = &mut sums[node as usize];
            *sum += math::ln(degrees[node as usize].into());
            *count += 1;
        }
    }
    let mean = |(sum, count): (f64, usize)| {
        if count == graph.layer_count() { fixed_point(math::exp(sum / count as f64)) } else { 0 }
    };
    sums.into_iter().map(mean).collect()
}

/// Sets, for each node with an edge, the number of its neighbours that are neither leaves nor hubs.
/// Updating in place is what makes this settle: it is a threshold network with symmetric weights.
fn settle_effective_degrees(layer: &Layer, degrees: &mut [u32]) {
    layer.rows().for_each(|(node, row)| degrees[node as usize] = row.len() as u32);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (node, row) in layer.rows() {
            let counts =
                |&&other: &&Node| degrees[other as usize] <= HUB_DEGREE && layer.degree(other) > 1;
            let degree = row.iter().filter(counts).count() as u32;
            changed |= std::mem::replace(&mut degrees[node as usize], degree) != degree;
        }
    }
}
