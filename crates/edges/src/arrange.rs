//! An order for a set of edges, in which the largest cluster falls early.
//!
//! Without the set, each layer of a cluster falls into blocks. Joining again and again the two with the most
//! cost between them for each pair of their nodes (average linkage) gives a hierarchy of cuts, whose last are the
//! sparsest. Those go first. On one layer that is all. On several, a cut sets off a cascade that changes the
//! blocks, so they are found again a few times.

use std::collections::{BTreeMap, BinaryHeap};

use plexcut_graph::Node;
use plexcut_mutual::{Topology, UnionFind};
use plexcut_search::Budget;

use crate::{Edge, Problem, Shrinking};

/// The blocks are found so often that this many edges are read, within these bounds.
const READ_EDGES: usize = 4_000_000;
const ROUNDS: (usize, usize) = (3, 40);

/// A pair of blocks is joined while its density is at least this share of what it was queued with. A block that
/// grows lowers the density of all its pairs, which must not send each of them back into the queue.
const STALE: f64 = 0.8;

/// The valid `set` in an order that makes the largest cluster fall early. Costs about O(E log E).
pub fn arrange(problem: Problem, set: &[Edge], budget: Budget) -> Vec<Edge> {
    let left = Shrinking::new(problem.graph, problem.cap);
    let order = by_sparsity(left, set, |edge| problem.cost(edge), budget);
    let mut idle = plexcut_graph::node_set(problem.graph.edge_count(), set.iter().copied());
    order.iter().for_each(|&edge| idle.set(edge as usize, false));
    order.into_iter().chain(idle.iter_ones().map(|edge| edge as Edge)).collect()
}

/// As [`arrange`], for a `set` of the edges of `left`. It leaves out the edges that
/// are in no cluster by their turn.
pub(crate) fn by_sparsity(
    mut left: Shrinking,
    set: &[Edge],
    cost: impl Fn(Edge) -> f64,
    budget: Budget,
) -> Vec<Edge> {
    let rounds = (READ_EDGES / left.edge_count().max(1)).clamp(ROUNDS.0, ROUNDS.1);
    let (mut pending, mut steps) = (set.to_vec(), Steps::default());
    let mut standing = Vec::from_iter(0..left.edge_count() as Edge);
    let is_set = plexcut_graph::node_set(standing.len(), set.iter().copied());
    for rounds_left in (1..=if left.graph().layer_count() == 1 { 1 } else { rounds }).rev() {
        if budget.is_cut_short() || pending.is_empty() {
            break;
        }
        standing.retain(|&edge| left.cluster_of(edge).is_some());
        let mut cuts = Vec::new();
        for layer in standing.chunk_by(|&a, &b| left.link(a).layer == left.link(b).layer) {
            let mut blocks = UnionFind::new(left.graph().node_count());
            for &edge in layer.iter().filter(|&&edge| !is_set[edge as usize]) {
                blocks.union(left.link(edge).ends[0], left.link(edge).ends[1]);
            }
            let between = layer.iter().filter(|&&edge| is_set[edge as usize]);
            cuts.extend(hierarchy(
                blocks,
                between.map(|&edge| (edge, left.link(edge).ends, cost(edge))),
            ));
        }
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let goal = steps.len() + pending.len().div_ceil(rounds_left);
        for (_, edges) in cuts {
            if steps.len() < goal {
                steps.take(&mut left, &edges);
            }
        }
        pending.retain(|&edge| left.cluster_of(edge).is_some());
    }
    steps.take(&mut left, &pending);
    steps.largest_first()
}

/// Removals that each hit a cluster, with its size.
#[derive(Default)]
pub(crate) struct Steps(Vec<(Edge, u32)>);

impl Steps {
    fn len(&self) -> usize {
        self.0.len()
    }

    /// Removes those of `edges` that are in a cluster by their turn.
    pub(crate) fn take(&mut self, left: &mut Shrinking, edges: &[Edge]) {
        for &edge in edges {
            if let Some(cluster) = left.cluster_of(edge) {
                self.0.push((edge, left.clusters().members(cluster).len() as u32));
                left.remove(edge);
            }
        }
    }

    /// The same removals, where each hits a largest cluster. Clusters have no effect on each other, so each
    /// still falls apart in the same way.
    pub(crate) fn largest_first(mut self) -> Vec<Edge> {
        self.0.sort_by_key(|&(_, size)| std::cmp::Reverse(size));
        self.0.into_iter().map(|(edge, _)| edge).collect()
    }
}

/// The edges between two blocks.
#[derive(Default)]
struct Bundle {
    blocks: [Node; 2],
    cost: f64,
    edges: Vec<Edge>,
}

/// The cuts of the hierarchy that `edges` make of `blocks`, from the top down. Each has a density, which
/// never falls on the way.
fn hierarchy(
    mut blocks: UnionFind,
    edges: impl Iterator<Item = (Edge, [Node; 2], f64)>,
) -> Vec<(f64, Vec<Edge>)> {
    let ends = edges.map(|(edge, ends, cost)| (ends.map(|end| blocks.find(end)), edge, cost));
    let mut between = Vec::from_iter(
        ends.filter(|([u, v], ..)| u != v)
            .map(|([u, v], edge, cost)| ([u.min(v), u.max(v)], edge, cost)),
    );
    between.sort_by_key(|&(pair, ..)| pair);
    let bundle = |all: &[([Node; 2], Edge, f64)]| Bundle {
        blocks: all[0].0,
        cost: all.iter().map(|each| each.2).sum(),
        edges: all.iter().map(|each| each.1).collect(),
    };
    let mut bundles = Vec::from_iter(between.chunk_by(|a, b| a.0 == b.0).map(bundle));
    let count = between.iter().map(|(pair, ..)| pair[1] as usize + 1).max().unwrap_or(0);
    // For each block, its bundle to each neighbour.
    let mut rows = vec![BTreeMap::new(); count];
    for (at, &Bundle { blocks: [u, v], .. }) in bundles.iter().enumerate() {
        rows[u as usize].insert(v, at);
        rows[v as usize].insert(u, at);
    }
    let density = |bundle: &Bundle, blocks: &mut UnionFind| {
        bundle.cost / bundle.blocks.iter().map(|&block| blocks.size(block) as f64).product::<f64>()
    };
    // The bits of a float that is not negative order as it does.
    let mut queue = BinaryHeap::from_iter(
        bundles.iter().map(|bundle| density(bundle, &mut blocks).abs().to_bits()).zip(0..),
    );
    let (mut cuts, mut least) = (Vec::new(), f64::INFINITY);
    while let Some((queued, at)) = queue.pop() {
        if bundles[at].edges.is_empty() {
            continue;
        }
        let now = density(&bundles[at], &mut blocks).abs();
        if now < STALE * f64::from_bits(queued) {
            queue.push((now.to_bits(), at));
            continue;
        }
        let Bundle { blocks: [u, v], edges, .. } = std::mem::take(&mut bundles[at]);
        least = least.min(now);
        cuts.push((least, edges));
        blocks.union(u, v);
        let [kept, gone] =
            if rows[u as usize].len() < rows[v as usize].len() { [v, u] } else { [u, v] };
        for (other, moving) in std::mem::take(&mut rows[gone as usize]) {
            rows[other as usize].remove(&gone);
            if other == kept {
                continue;
            }
            let staying = *rows[kept as usize].entry(other).or_insert(moving);
            rows[other as usize].insert(kept, staying);
            bundles[staying].blocks = [kept, other];
            if staying != moving {
                let mut moving = std::mem::take(&mut bundles[moving]);
                let bundle = &mut bundles[staying];
                if bundle.edges.len() < moving.edges.len() {
                    std::mem::swap(&mut bundle.edges, &mut moving.edges);
                }
                bundle.edges.append(&mut moving.edges);
                bundle.cost += moving.cost;
                queue.push((density(bundle, &mut blocks).abs().to_bits(), staying));
            }
        }
    }
    cuts.reverse();
    cuts
}
