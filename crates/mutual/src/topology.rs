//! What [`Decremental`](crate::Decremental) reads of a network. A [`Graph`] is immutable, so a network
//! that loses edges keeps rows of its own.

use plexcut_graph::{Graph, Layer, Node};

/// The adjacency lists of one layer. The methods are those of [`Layer`].
pub trait Rows {
    /// The neighbours of `node`.
    fn neighbours(&self, node: Node) -> &[Node];

    /// Hints that the row of `node` will be needed.
    fn prefetch_offset(&self, node: Node);

    /// Hints that the row of `node` will soon be read.
    fn prefetch_row(&self, node: Node);

    /// Hints at the rows of the nodes in `queue`, and gives the neighbours of the second.
    #[inline(always)]
    fn look_ahead(&self, queue: &[Node]) -> &[Node] {
        let ahead = |places: usize| queue[places.min(queue.len() - 1)];
        self.prefetch_offset(ahead(8));
        self.prefetch_row(ahead(3));
        self.neighbours(ahead(1))
    }
}

/// Layers on one set of nodes. The methods are those of [`Graph`].
pub trait Topology {
    /// One layer.
    type Layer: Rows;

    /// The number of nodes.
    fn node_count(&self) -> usize;

    /// The number of edges, summed over the layers.
    fn edge_count(&self) -> usize;

    /// The layers.
    fn layers(&self) -> &[Self::Layer];

    /// The number of layers.
    #[inline]
    fn layer_count(&self) -> usize {
        self.layers().len()
    }

    /// The layer at `position`.
    #[inline]
    fn layer(&self, position: usize) -> &Self::Layer {
        &self.layers()[position]
    }

    /// Whether `node` has an edge in every layer.
    #[inline]
    fn is_shared(&self, node: Node) -> bool {
        self.layers().iter().all(|layer| !layer.neighbours(node).is_empty())
    }

    /// The top of the next spanning tree of `members` in a layer, from a caller who knows what will last.
    /// Each entry is a member and its parent, an earlier entry, and the first is its own parent. With
    /// none, the root is pseudo-random.
    fn trunk(
        &self,
        _layer: usize,
        _members: &[Node],
        _is_member: impl Fn(Node) -> bool,
    ) -> Vec<[Node; 2]> {
        Vec::new()
    }
}

impl Rows for Layer {
    #[inline(always)]
    fn neighbours(&self, node: Node) -> &[Node] {
        self.neighbours(node)
    }

    #[inline(always)]
    fn prefetch_offset(&self, node: Node) {
        self.prefetch_offset(node);
    }

    #[inline(always)]
    fn prefetch_row(&self, node: Node) {
        self.prefetch_row(node);
    }

    #[inline(always)]
    fn look_ahead(&self, queue: &[Node]) -> &[Node] {
        self.look_ahead(queue)
    }
}

impl Topology for Graph {
    type Layer = Layer;

    #[inline]
    fn node_count(&self) -> usize {
        self.node_count()
    }

    fn edge_count(&self) -> usize {
        self.edge_count()
    }

    #[inline]
    fn layers(&self) -> &[Layer] {
        self.layers()
    }
}
