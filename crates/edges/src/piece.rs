//! A part of the network, as a list of its edges.

use plexcut_graph::{Graph, Layer, NO_NODE, Node};
use plexcut_mutual::Decremental;

use crate::{Edge, Link, links};

/// The work of finding a piece's mutual clusters, for each of its edges.
const CLUSTERING_WORK: f64 = 20.0;

/// Some nodes, numbered from 0, and edges among them.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) node_count: usize,
    pub(crate) layer_count: usize,
    /// Each edge's number in the whole network, in rising order, and where it lies in this piece.
    pub(crate) edges: Vec<(Edge, Link)>,
}

/// How much there is of one piece or of several.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) nodes: usize,
    pub(crate) edges: usize,
    pub(crate) layers: usize,
}

impl Size {
    pub(crate) fn sweep_work(self) -> f64 {
        crate::sweep_work(self.nodes, self.edges)
    }
}

impl Piece {
    pub(crate) fn whole(graph: &Graph) -> Self {
        let edges = (0..).zip(links(graph)).collect();
        Self { node_count: graph.node_count(), layer_count: graph.layer_count(), edges }
    }

    /// The mutual clusters of more than `cap` nodes that are left without the `removed` edges, which are
    /// in rising order. Costs about O(N + E).
    pub(crate) fn oversized(&self, removed: &[Edge], cap: usize) -> Vec<Self> {
        let mut layers = vec![Vec::new(); self.layer_count];
        self.without(removed)
            .for_each(|(_, link)| layers[link.layer as usize].push(link.ends.into()));
        let layers = layers.into_iter().map(|edges| Layer::from_edges(self.node_count, &edges));
        let graph = Graph::new(self.node_count, layers.collect());
        let clusters = Decremental::whole(&graph, cap);

        let (mut pieces, mut piece_of) = (Vec::new(), vec![NO_NODE; clusters.name_count()]);
        let place = |node| {
            let Some(cluster) = clusters.cluster_of(node) else { return (NO_NODE, NO_NODE) };
            let index = &mut piece_of[cluster as usize];
            if *index == NO_NODE {
                *index = pieces.len() as u32;
                pieces.push(self.empty());
            }
            let piece = &mut pieces[*index as usize];
            piece.node_count += 1;
            (*index, piece.node_count as Node - 1)
        };
        let places = Vec::from_iter(graph.nodes().map(place));
        for &(edge, link) in self.without(removed) {
            let [u, v] = link.ends.map(|end| places[end as usize]);
            if u.0 == v.0 && u.0 != NO_NODE {
                pieces[u.0 as usize].edges.push((edge, Link { ends: [u.1, v.1], ..link }));
            }
        }
        pieces
    }

    /// All of [`Self::oversized`] as one piece.
    pub(crate) fn remainder(&self, removed: &[Edge], cap: usize) -> Self {
        let mut all = self.empty();
        for piece in self.oversized(removed, cap) {
            let shift = |link: Link| Link {
                ends: link.ends.map(|end| end + all.node_count as Node),
                ..link
            };
            all.edges.extend(piece.edges.into_iter().map(|(edge, link)| (edge, shift(link))));
            all.node_count += piece.node_count;
        }
        all.edges.sort_by_key(|&(edge, _)| edge);
        all
    }

    /// The work of one sweep of the annealer.
    pub(crate) fn sweep_work(&self) -> f64 {
        self.size().sweep_work()
    }

    pub(crate) fn size(&self) -> Size {
        Size { nodes: self.node_count, edges: self.edges.len(), layers: self.layer_count }
    }

    /// The work of [`Self::oversized`].
    pub(crate) fn clustering_work(&self) -> f64 {
        CLUSTERING_WORK * self.edges.len() as f64
    }

    /// The positions of those of `edges` that are in this piece.
    pub(crate) fn places(&self, edges: &[Edge]) -> Vec<Edge> {
        let place = |edge| self.edges.binary_search_by_key(edge, |&(other, _)| other).ok();
        edges.iter().filter_map(place).map(|place| place as Edge).collect()
    }

    /// The edges at these `places`.
    pub(crate) fn numbered(&self, places: &[Edge]) -> Vec<Edge> {
        places.iter().map(|&place| self.edges[place as usize].0).collect()
    }

    pub(crate) fn numbers(&self) -> impl Iterator<Item = Edge> {
        self.edges.iter().map(|&(edge, _)| edge)
    }

    /// The edges of one layer.
    pub(crate) fn layer(&self, layer: usize) -> &[(Edge, Link)] {
        let start = |layer| self.edges.partition_point(|(_, link)| (link.layer as usize) < layer);
        &self.edges[start(layer)..start(layer + 1)]
    }

    fn without<'a>(&'a self, removed: &'a [Edge]) -> impl Iterator<Item = &'a (Edge, Link)> {
        debug_assert!(removed.is_sorted());
        let mut removed = removed.iter().peekable();
        self.edges.iter().filter(move |(edge, _)| {
            while removed.next_if(|&other| other < edge).is_some() {}
            removed.peek() != Some(&edge)
        })
    }

    fn empty(&self) -> Self {
        Self { node_count: 0, layer_count: self.layer_count, edges: Vec::new() }
    }
}

/// `edges` in rising order.
pub(crate) fn sorted(edges: impl IntoIterator<Item = Edge>) -> Vec<Edge> {
    let mut edges = Vec::from_iter(edges);
    edges.sort_unstable();
    edges
}
