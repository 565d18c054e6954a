//! Exact mutual clusters while edges are removed in any order, with checkpoints to roll back to.
//!
//! [`Decremental`] does the work. This gives it adjacency lists from which an edge leaves by a swap to just
//! past the end of its two rows, so that putting the latest edge back only lengthens them again.

use std::sync::Arc;

use plexcut_graph::{Graph, NO_NODE, Node, Random, prefetch};
use plexcut_mutual::{Cluster, Decremental, Rows, Topology};
use rand::{RngExt, seq::IndexedRandom};

use crate::piece::Piece;
use crate::{Edge, Link, links};

/// Where an edge lies that can be in no mutual cluster. No true edge is a self-loop.
const NOWHERE: Link = Link { layer: 0, ends: [0, 0] };

/// The work of a removal, besides its cascade.
const REMOVAL_WORK: u64 = 12;

/// The chance that [`Shrinking::neighbour`] draws a layer at random, in place of the edge's own.
const LAYER_CHANGE: f64 = 0.25;

/// The graph that the clusters are on between removals, so that they borrow nothing of their owner's.
static NO_GRAPH: KeptEdges = KeptEdges { node_count: 0, layers: Vec::new() };

/// A network that loses edges, and its mutual clusters above a floor. Its nodes are numbered in a way of
/// its own.
#[derive(Clone, Debug)]
pub struct Shrinking {
    links: Arc<[Link]>,
    graph: KeptEdges,
    /// Where each edge stands in the rows of its two ends.
    places: Vec<[u32; 2]>,
    /// It is `None` only during a removal.
    clusters: Option<Decremental<'static, KeptEdges>>,
    /// The edges that have left the rows, in order.
    removed: Vec<Edge>,
    /// How many ever have.
    removals: u64,
}

/// A state that [`Shrinking::rollback`] can return to.
#[derive(Debug)]
pub struct Checkpoint(plexcut_mutual::Checkpoint, usize);

/// The edges that have not been removed.
#[derive(Clone, Debug)]
pub struct KeptEdges {
    node_count: usize,
    layers: Vec<KeptLayer>,
}

/// Those of one layer.
#[derive(Clone, Debug)]
pub struct KeptLayer {
    /// The start of each node's row, and the end of its kept part. One more entry closes the last row.
    spans: Vec<[u32; 2]>,
    targets: Vec<Node>,
    /// The edge that leads to each of `targets`.
    edges: Vec<Edge>,
}

impl Shrinking {
    /// The intact `graph`, and its clusters of more than `floor` nodes. Costs about O(N + E).
    pub fn new(graph: &Graph, floor: usize) -> Self {
        // Only the nodes that are in every layer get rows, or many sparse layers would cost N each.
        let mut count = 0;
        let number = |node| if graph.is_shared(node) { (count, count += 1).0 } else { NO_NODE };
        let numbers = Vec::from_iter(graph.nodes().map(number));
        let renumber = |link: Link| match link.ends.map(|end| numbers[end as usize]) {
            [NO_NODE, _] | [_, NO_NODE] => NOWHERE,
            ends => Link { ends, ..link },
        };
        let links = links(graph).map(renumber).collect();
        Self::of_links(count as usize, graph.layer_count(), links, floor)
    }

    /// The same for a `piece`, whose edges it knows by their [places](Piece::places).
    pub(crate) fn of(piece: &Piece, floor: usize) -> Self {
        let links = piece.edges.iter().map(|&(_, link)| link).collect();
        Self::of_links(piece.node_count, piece.layer_count, links, floor)
    }

    fn of_links(node_count: usize, layer_count: usize, links: Arc<[Link]>, floor: usize) -> Self {
        let placed = || (0..).zip(links.iter().copied()).filter(|&(_, link)| link != NOWHERE);
        let spans = vec![[0; 2]; node_count + 1];
        let empty = KeptLayer { spans, targets: Vec::new(), edges: Vec::new() };
        let mut layers = vec![empty; layer_count];
        for (_, Link { layer, ends }) in placed() {
            ends.iter().for_each(|&end| layers[layer as usize].spans[end as usize][1] += 1);
        }
        for layer in &mut layers {
            let mut total = 0;
            for span in &mut layer.spans {
                total += std::mem::replace(span, [total; 2])[1];
            }
            (layer.targets, layer.edges) = (vec![0; total as usize], vec![0; total as usize]);
        }
        let mut places = vec![[0; 2]; links.len()];
        for (edge, Link { layer, ends: [u, v] }) in placed() {
            let layer = &mut layers[layer as usize];
            places[edge as usize] = [(u, v), (v, u)].map(|(from, to)| {
                let place = layer.spans[from as usize][1];
                layer.spans[from as usize][1] += 1;
                (layer.targets[place as usize], layer.edges[place as usize]) = (to, edge);
                place
            });
        }
        let graph = KeptEdges { node_count, layers };
        let clusters = Some(Decremental::whole(&graph, floor).on(&NO_GRAPH));
        Self { links, graph, places, clusters, removed: Vec::new(), removals: 0 }
    }

    /// The work so far, with that of finding the intact clusters.
    #[inline]
    pub fn work(&self) -> f64 {
        (self.clusters().work() + REMOVAL_WORK * self.removals) as f64
    }

    /// The number of edges, removed or not.
    pub fn edge_count(&self) -> usize {
        self.links.len()
    }

    /// The edges that are left. Some of those between two clusters may be removed ones.
    pub fn graph(&self) -> &KeptEdges {
        &self.graph
    }

    /// The layer of `edge`, and its ends among the nodes of [`Self::graph`].
    #[inline]
    pub fn link(&self, edge: Edge) -> Link {
        self.links[edge as usize]
    }

    /// The clusters above the floor.
    #[inline]
    pub fn clusters(&self) -> &Decremental<'static, KeptEdges> {
        self.clusters.as_ref().expect("no removal is under way")
    }

    /// The size of the largest cluster, if any is above the floor.
    pub fn largest(&mut self) -> Option<usize> {
        let clusters = self.clusters_mut();
        clusters.largest().map(|largest| clusters.members(largest).len())
    }

    /// The cluster that holds `edge`, if it is not removed and both its ends are in one. O(1).
    #[inline]
    pub fn cluster_of(&self, edge: Edge) -> Option<Cluster> {
        let link = Some(self.link(edge)).filter(|&link| link != NOWHERE)?;
        let [u, v] = link.ends;
        let end = self.graph.layers[link.layer as usize].spans[u as usize][1];
        let is_kept = self.places[edge as usize][0] < end;
        self.clusters()
            .cluster_of(u)
            .filter(|&own| is_kept && self.clusters().cluster_of(v) == Some(own))
    }

    /// A random edge that shares an end with `edge` in the intact network, most often in its layer. It may
    /// be `edge` itself.
    #[inline]
    pub fn neighbour(&self, edge: Edge, random: &mut Random) -> Edge {
        let link = self.link(edge);
        if link == NOWHERE {
            return edge;
        }
        let layer = match random.random_bool(LAYER_CHANGE) {
            true => self.graph.layers.choose(random).expect("a graph has a layer"),
            false => &self.graph.layers[link.layer as usize],
        };
        let end = link.ends[usize::from(random.random::<bool>())] as usize;
        let row = layer.spans[end][0] as usize..layer.spans[end + 1][0] as usize;
        layer.edges[row].choose(random).copied().unwrap_or(edge)
    }

    /// Removes `edge`. Costs O(1) off the spanning trees, and otherwise about the edges of the nodes that
    /// change their cluster.
    #[inline]
    pub fn remove(&mut self, edge: Edge) {
        if self.cluster_of(edge).is_none() {
            return;
        }
        let Link { layer, ends } = self.link(edge);
        let rows = &mut self.graph.layers[layer as usize];
        for (side, end) in ends.into_iter().enumerate() {
            rows.spans[end as usize][1] -= 1;
            let (place, last) = (self.places[edge as usize][side], rows.spans[end as usize][1]);
            let other = rows.edges[last as usize] as usize;
            // An edge's smaller end comes first.
            self.places[other][usize::from(rows.targets[last as usize] < end)] = place;
            self.places[edge as usize][side] = last;
            rows.targets.swap(place as usize, last as usize);
            rows.edges.swap(place as usize, last as usize);
        }
        self.removed.push(edge);
        self.removals += 1;
        let mut clusters = self.clusters.take().expect("no removal is under way").on(&self.graph);
        clusters.lose_edge(layer as usize, ends);
        self.clusters = Some(clusters.on(&NO_GRAPH));
    }

    /// Marks the present state. Checkpoints nest, and the newest must be rolled back first. O(1).
    #[inline]
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.clusters_mut().checkpoint(), self.removed.len())
    }

    /// Undoes every removal since the checkpoint. Costs less than they did.
    #[inline]
    pub fn rollback(&mut self, Checkpoint(clusters, removed): Checkpoint) {
        self.clusters_mut().rollback(clusters);
        for edge in self.removed.drain(removed..) {
            let Link { layer, ends } = self.links[edge as usize];
            let spans = &mut self.graph.layers[layer as usize].spans;
            ends.iter().for_each(|&end| spans[end as usize][1] += 1);
        }
    }

    #[inline]
    fn clusters_mut(&mut self) -> &mut Decremental<'static, KeptEdges> {
        self.clusters.as_mut().expect("no removal is under way")
    }
}

impl Rows for KeptLayer {
    #[inline(always)]
    fn neighbours(&self, node: Node) -> &[Node] {
        let [start, end] = self.spans[node as usize];
        &self.targets[start as usize..end as usize]
    }

    #[inline(always)]
    fn prefetch_offset(&self, node: Node) {
        prefetch(&self.spans, node as usize);
    }

    #[inline(always)]
    fn prefetch_row(&self, node: Node) {
        prefetch(&self.targets, self.spans[node as usize][0] as usize);
    }
}

impl Topology for KeptEdges {
    type Layer = KeptLayer;

    #[inline]
    fn node_count(&self) -> usize {
        self.node_count
    }

    fn edge_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.targets.len() / 2).sum()
    }

    #[inline]
    fn layers(&self) -> &[KeptLayer] {
        &self.layers
    }
}
