//! The combinations of layers that hold the largest mutual clusters.
//!
//! **Idea.** Branch and bound over sets of layers, as in top-k itemset mining. Adding a layer only
//! refines the mutual clusters, so a set is evaluated on the clusters of its parent alone. Before
//! that, each candidate layer gets a bound: the most nodes of one cluster that have an edge in it. A
//! set with j more layers can hold no more than the j-th largest of those bounds, and a branch is cut
//! when that beats the best known of no size.
//!
//! **Cost.** Exponential in the layers at worst, so the work is limited. Pairs are searched first,
//! then triples, then larger sets, each pass with a share of the work. Candidates are tried in falling
//! order of bound, so a pass that is cut short has at least made the greedy choice.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use plexcut_graph::{Graph, NO_NODE, Node};
use plexcut_mutual::{Decremental, UnionFind};
use plexcut_search::Budget;

use crate::subgraphs::Subgraphs;

/// The pairs that are listed. Of each larger size, only the best set is.
const PAIRS_KEPT: usize = 5;

/// The most layers in a set that is tried. Nobody types more.
pub const MOST_COMBINED: usize = 32;

/// The most layers in a set, in each pass.
const PASSES: [usize; 3] = [2, 3, MOST_COMBINED];

/// What setting up one layer of a subgraph costs, in edge visits.
const LAYER_OVERHEAD: u64 = 200;

/// How much of the network one layer covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LayerSize {
    /// The nodes that have an edge in the layer.
    pub nodes: usize,
    /// The most of them that the layer connects.
    pub largest_component: usize,
}

/// The size of each layer. Costs O(N + E).
pub fn layer_sizes(graph: &Graph) -> Vec<LayerSize> {
    let mut rows = vec![NO_NODE; graph.node_count()];
    let mut sizes = Vec::new();
    for layer in graph.layers() {
        let mut nodes = 0;
        for (node, _) in layer.rows() {
            rows[node as usize] = nodes;
            nodes += 1;
        }
        let mut components = UnionFind::new(nodes as usize);
        for (u, v) in layer.edges() {
            components.union(rows[u as usize], rows[v as usize]);
        }
        let largest_component = (0..nodes).map(|row| components.size(row)).max().unwrap_or(0);
        sizes.push(LayerSize { nodes: nodes as usize, largest_component });
    }
    sizes
}

/// A set of layers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combination {
    /// The layers' positions, in rising order.
    pub layers: Vec<usize>,
    /// The size of their largest mutual cluster, which is at least 2.
    pub largest_cluster: usize,
}

/// What [`combinations`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combinations {
    /// The best pairs, best first, and then the best set of each larger size.
    pub best: Vec<Combination>,
    /// If the search was cut short: the fewest layers of which a better set may have been missed.
    pub inexact_from: Option<usize>,
}

/// The sets of two or more layers that hold the largest mutual clusters, as far as the work
/// and the time of `budget` can find them.
pub fn combinations(graph: &Graph, budget: Budget) -> Combinations {
    let mut search = Search::new(graph, budget);
    let (mut inexact_from, mut searched) = (None, 1);
    for (pass, most_layers) in PASSES.into_iter().enumerate() {
        if searched >= graph.layer_count() {
            break;
        }
        // Each pass but the last leaves half of the remaining work to the others.
        let work_left = (budget.work() as u64).saturating_sub(search.work);
        search.work_limit = search.work + work_left / if pass + 1 < PASSES.len() { 2 } else { 1 };
        search.most_layers = most_layers.min(graph.layer_count());
        if !search.extend(&[graph.nodes().collect()]) {
            inexact_from.get_or_insert(searched + 1);
        }
        searched = search.most_layers;
    }
    if searched < graph.layer_count() && !search.best[searched].is_empty() {
        inexact_from.get_or_insert(searched + 1);
    }
    Combinations { best: search.best.concat(), inexact_from }
}

/// A layer that could join the chosen ones.
#[derive(Default)]
struct Candidate {
    /// The nodes of the present clusters that have an edge in it.
    nodes: Vec<Node>,
    /// The most of them in one cluster.
    bound: usize,
    /// The cluster that `nodes` ends with, and where in `nodes` that cluster starts.
    latest: (usize, usize),
}

struct Search<'a> {
    graph: &'a Graph,
    /// The layers in which each node has an edge are `layers_of[starts[node]..starts[node + 1]]`.
    layers_of: Vec<u32>,
    starts: Vec<usize>,
    subgraphs: Subgraphs,
    chosen: Vec<usize>,
    /// Layers that are chosen, or whose branch has been searched already.
    is_closed: Vec<bool>,
    /// For each number of layers, the best sets so far, best first.
    best: Vec<Vec<Combination>>,
    most_layers: usize,
    work: u64,
    /// The work at which the present pass ends.
    work_limit: u64,
    budget: Budget<'a>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph, budget: Budget<'a>) -> Self {
        let memberships = || {
            let layers = (0..).zip(graph.layers());
            layers.flat_map(|(at, layer)| layer.rows().map(move |(node, _)| (node as usize, at)))
        };
        let mut starts = vec![0; graph.node_count() + 1];
        memberships().for_each(|(node, _)| starts[node] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut layers_of = vec![0; starts[graph.node_count()]];
        for (node, layer) in memberships() {
            starts[node] -= 1;
            layers_of[starts[node]] = layer;
        }
        Self {
            graph,
            layers_of,
            starts,
            subgraphs: Subgraphs::new(graph.node_count()),
            chosen: Vec::new(),
            is_closed: vec![false; graph.layer_count()],
            best: vec![Vec::new(); MOST_COMBINED + 1],
            most_layers: 0,
            work: 0,
            work_limit: 0,
            budget,
        }
    }

    /// Searches the supersets of the chosen layers, whose `clusters` are given, and tells whether
    /// the work sufficed.
    fn extend(&mut self, clusters: &[Vec<Node>]) -> bool {
        let candidates = self.candidates(clusters);
        let mut is_finished = true;
        for (at, (layer, candidate)) in candidates.iter().enumerate() {
            let sizes = self.chosen.len() + 1..=self.most_layers;
            let mut bounds = sizes.zip(&candidates[at..]);
            if !bounds.any(|(size, (_, last))| last.bound > self.to_beat(size)) {
                break;
            }
            let may_go_on = self.work < self.work_limit && !self.budget.is_cut_short();
            is_finished = may_go_on && self.branch(*layer, &candidate.nodes);
            if !is_finished {
                break;
            }
        }
        candidates.iter().for_each(|&(layer, _)| self.is_closed[layer] = false);
        is_finished
    }

    /// Searches the sets that add `layer`, whose clusters lie within `nodes`.
    fn branch(&mut self, layer: usize, nodes: &[Node]) -> bool {
        self.is_closed[layer] = true;
        self.chosen.push(layer);
        // One layer's components bound little better than its nodes do.
        let clusters =
            if self.chosen.len() == 1 { vec![nodes.to_vec()] } else { self.evaluate(nodes) };
        let is_finished = self.chosen.len() == self.most_layers || self.extend(&clusters);
        self.chosen.pop();
        is_finished
    }

    /// The open layers that touch `clusters`, in falling order of bound.
    fn candidates(&mut self, clusters: &[Vec<Node>]) -> Vec<(usize, Candidate)> {
        let mut candidates = BTreeMap::<usize, Candidate>::new();
        for (cluster, members) in clusters.iter().enumerate() {
            for &node in members {
                let layers = self.starts[node as usize]..self.starts[node as usize + 1];
                self.work += 1 + 2 * layers.len() as u64;
                let layers = self.layers_of[layers].iter().map(|&layer| layer as usize);
                for layer in layers.filter(|&layer| !self.is_closed[layer]) {
                    let Candidate { nodes, bound, latest } = candidates.entry(layer).or_default();
                    if latest.0 != cluster {
                        *latest = (cluster, nodes.len());
                    }
                    nodes.push(node);
                    *bound = (nodes.len() - latest.1).max(*bound);
                }
            }
        }
        let mut candidates = Vec::from_iter(candidates);
        candidates.sort_by_key(|(_, candidate)| Reverse(candidate.bound));
        candidates
    }

    /// Records the chosen layers, and gives those of their clusters that a listed set could hold.
    fn evaluate(&mut self, nodes: &[Node]) -> Vec<Vec<Node>> {
        let layers = self.graph.select_layers(&self.chosen);
        let edge_ends: usize = nodes.iter().map(|&node| 1 + layers.total_degree(node)).sum();
        let induced = self.subgraphs.induce(&layers, nodes);
        let floor = (self.chosen.len()..=self.most_layers).map(|size| self.to_beat(size)).min();
        let found = Decremental::whole(&induced, floor.unwrap_or(1));
        self.work += edge_ends as u64 + found.work() + LAYER_OVERHEAD * self.chosen.len() as u64;

        let members = |cluster| {
            let mut members =
                Vec::from_iter(found.members(cluster).iter().map(|&at| nodes[at as usize]));
            // Rising order spares the next subgraph the sorting of its rows.
            members.sort_unstable();
            members
        };
        let clusters = Vec::from_iter(found.clusters().map(members));
        self.record(clusters.iter().map(Vec::len).max().unwrap_or(0));
        clusters
    }

    fn record(&mut self, largest_cluster: usize) {
        let size = self.chosen.len();
        if largest_cluster <= self.to_beat(size) {
            return;
        }
        let mut layers = self.chosen.clone();
        layers.sort_unstable();
        let best = &mut self.best[size];
        // A later pass meets the sets of an earlier one again.
        if best.iter().all(|known| known.layers != layers) {
            let place = best.partition_point(|known| known.largest_cluster >= largest_cluster);
            best.insert(place, Combination { layers, largest_cluster });
            best.truncate(kept(size));
        }
    }

    /// The cluster that a set of `size` layers must exceed to be listed.
    fn to_beat(&self, size: usize) -> usize {
        match size {
            1 => usize::MAX,
            _ => self.best[size].get(kept(size) - 1).map_or(1, |last| last.largest_cluster),
        }
    }
}

fn kept(size: usize) -> usize {
    if size == 2 { PAIRS_KEPT } else { 1 }
}
