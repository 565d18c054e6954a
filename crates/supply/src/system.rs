//! A network with its supply, laid out so that one cascade serves every form of the model.
//!
//! An *element* is whatever can fail: a node or, where edges are removed, an edge. An element has a
//! *vertex* in each layer that it belongs to, and the vertices of all layers make one graph. So separate
//! networks and a multiplex differ only in how many vertices a node has. An edge that can be removed is
//! an element of no demand and no size, whose one vertex lies between those of its ends.

use std::ops::Range;
use std::sync::Arc;

use plexcut_graph::{Graph, Layer, Node, NodeSet, node_set};

use crate::Supply;

/// A node, or an edge that can be removed. Those that can be removed come first, with their own numbers.
pub type Element = u32;

/// An element in one layer.
pub type Vertex = u32;

/// What the cascade reads of an element, in one cache line.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) demand: u64,
    pub(crate) network: u32,
    pub(crate) vertices: Range<Vertex>,
    /// Its part of [`System::supported`].
    supported: Range<u32>,
}

/// The parts of a network that never change while it fails.
#[derive(Debug)]
pub struct System {
    graph: Graph,
    supply: Arc<Supply>,
    /// The element of node 0.
    first_node: Element,
    removes_edges: bool,
    pub(crate) records: Vec<Record>,
    /// The graph of the vertices.
    pub(crate) links: Layer,
    /// The element and the layer of each vertex.
    vertices: Vec<(Element, u32)>,
    /// The cap of each layer that has no source.
    caps: Vec<Option<usize>>,
    sources: NodeSet,
    /// Each node with each need that it supports, in rising order.
    supported: Vec<(Node, u32)>,
    /// Each node with each need that it has, in rising order.
    needed: Vec<(Node, u32)>,
}

impl System {
    /// `caps` has the cap of each layer, which counts only if the layer has no source. With
    /// `removes_edges` the edges are removed in place of the nodes, and are numbered layer by layer.
    /// Costs O((N + E + D) log N) for D dependencies.
    pub fn new(graph: &Graph, supply: Arc<Supply>, caps: &[usize], removes_edges: bool) -> Self {
        let first_node = if removes_edges { graph.edge_count() as Element } else { 0 };
        let sources = node_set(graph.node_count(), supply.sources.iter().copied());
        let mut caps = Vec::from_iter(caps.iter().copied().map(Some));
        match supply.is_separate() {
            true => supply.sources.iter().for_each(|&source| caps[supply.home(source)] = None),
            false if sources.any() => caps.fill(None),
            false => {}
        }

        let needs = || (0..).zip(&supply.needs);
        let mut needed = Vec::from_iter(needs().map(|(need, (dependent, _))| (*dependent, need)));
        let mut supported = Vec::from_iter(
            needs().flat_map(|(need, (_, nodes))| nodes.iter().map(move |&node| (node, need))),
        );
        needed.sort_unstable();
        supported.sort_unstable();

        let edges = || {
            let layers = (0u32..).zip(graph.layers());
            layers.flat_map(|(layer, own)| own.edges().map(move |ends| (layer, ends)))
        };
        let mut vertices = Vec::from_iter((0..first_node).zip(edges().map(|(layer, _)| layer)));
        let edge = |at| Record { demand: 0, network: 0, vertices: at..at + 1, supported: 0..0 };
        let mut records = Vec::from_iter((0..first_node).map(edge));
        for node in graph.nodes() {
            let (start, home) = (vertices.len() as Vertex, supply.home(node));
            let layers = if supply.is_separate() { home..home + 1 } else { 0..graph.layer_count() };
            for layer in layers.filter(|&layer| graph.layer(layer).edge_count() > 0) {
                vertices.push((first_node + node, layer as u32));
                // This node never works. More vertices for its like would cost nodes times layers.
                if graph.layer(layer).degree(node) == 0 && !sources[node as usize] {
                    break;
                }
            }
            let Range { start: first, end } = entries(&supported, node);
            records.push(Record {
                demand: supply.demand.units(node),
                network: home as u32,
                vertices: start..vertices.len() as Vertex,
                supported: first as u32..end as u32,
            });
        }

        let vertex = |node: Node, layer: u32| {
            let own = &records[(first_node + node) as usize].vertices;
            own.clone().find(|&vertex| vertices[vertex as usize].1 == layer)
        };
        let mut links = Vec::new();
        for (edge, (layer, (u, v))) in (0..).zip(edges()) {
            match vertex(u, layer).zip(vertex(v, layer)) {
                Some((u, v)) if removes_edges => links.extend([(u, edge), (edge, v)]),
                ends => links.extend(ends),
            }
        }
        Self {
            graph: graph.clone(),
            links: Layer::from_edges(vertices.len(), &links),
            supply,
            first_node,
            removes_edges,
            records,
            vertices,
            caps,
            sources,
            supported,
            needed,
        }
    }

    /// The layers.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The sources, needs and demand.
    #[inline]
    pub fn supply(&self) -> &Supply {
        &self.supply
    }

    /// Whether it is the edges that are removed.
    #[inline]
    pub fn removes_edges(&self) -> bool {
        self.removes_edges
    }

    /// The number of elements that can be removed.
    #[inline]
    pub fn removable_count(&self) -> usize {
        if self.removes_edges { self.first_node as usize } else { self.records.len() }
    }

    /// The number of networks. Layers that share their nodes are one.
    pub fn network_count(&self) -> usize {
        if self.supply.is_separate() { self.graph.layer_count() } else { 1 }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number of elements, ends of links and dependencies, which one pass over all of it reads.
    pub fn size(&self) -> usize {
        self.records.len() + 2 * self.links.edge_count() + self.supported.len()
    }

    /// The element of `node`.
    #[inline]
    pub fn element(&self, node: Node) -> Element {
        self.first_node + node
    }

    /// The node that `element` is, unless it is an edge.
    #[inline]
    pub fn node(&self, element: Element) -> Option<Node> {
        element.checked_sub(self.first_node)
    }

    /// The vertices of `element`.
    #[inline]
    pub fn vertices(&self, element: Element) -> Range<Vertex> {
        self.records[element as usize].vertices.clone()
    }

    /// The element that `vertex` belongs to.
    #[inline]
    pub fn owner(&self, vertex: Vertex) -> Element {
        self.vertices[vertex as usize].0
    }

    /// The layer that `vertex` lies in.
    #[inline]
    pub fn layer(&self, vertex: Vertex) -> usize {
        self.vertices[vertex as usize].1 as usize
    }

    /// The vertices next to `vertex`.
    #[inline]
    pub fn neighbours(&self, vertex: Vertex) -> &[Vertex] {
        self.links.neighbours(vertex)
    }

    /// The cap of `layer`, unless it has a source.
    #[inline]
    pub fn cap(&self, layer: usize) -> Option<usize> {
        self.caps[layer]
    }

    /// Whether `element` is a source.
    #[inline]
    pub fn is_source(&self, element: Element) -> bool {
        self.node(element).is_some_and(|node| self.sources[node as usize])
    }

    /// The demand of `element`, in units.
    #[inline]
    pub fn demand(&self, element: Element) -> u64 {
        self.records[element as usize].demand
    }

    /// The needs that `element` supports, as positions in [`Supply::needs`].
    #[inline]
    pub fn supported(&self, element: Element) -> impl ExactSizeIterator<Item = usize> + Clone {
        let Range { start, end } = self.records[element as usize].supported;
        self.supported[start as usize..end as usize].iter().map(|&(_, need)| need as usize)
    }

    /// The needs that `element` has, as positions in [`Supply::needs`]. Costs O(log N).
    pub fn needs(&self, element: Element) -> impl ExactSizeIterator<Item = usize> + Clone {
        let own = self.node(element).map_or(0..0, |node| entries(&self.needed, node));
        self.needed[own].iter().map(|&(_, need)| need as usize)
    }
}

/// The positions of `node` among the sorted `pairs`.
fn entries(pairs: &[(Node, u32)], node: Node) -> Range<usize> {
    let start = pairs.partition_point(|pair| pair.0 < node);
    start..start + pairs[start..].iter().take_while(|pair| pair.0 == node).count()
}
