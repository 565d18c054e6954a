//! A multiplex network with its ids and names.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};
use plexcut_graph::{Graph, Labels, Layer, MAX_LAYER_EDGES, MAX_NODES, Multiplex, NodeSet};

use crate::{Error, Node, Result, files::Origin};

/// One set of nodes with one or more undirected layers. A clone shares the data.
///
/// A [`Node`] is a position, from 0 up. Each node also has an *id*, which is what its file calls it,
/// and perhaps a *name* for people to read. Methods that take a node or a layer's position panic if
/// it is out of range, as indexing does.
///
/// ```
/// use plexcut::Network;
///
/// let layers = [("rail", vec![[0, 1], [1, 2]]), ("road", vec![[0, 2]])];
/// let network = Network::from_edges(3, layers)?.with_ids(["Ayr", "Bath", "Crewe"])?;
/// assert_eq!(network.find("Bath"), Some(1));
/// assert_eq!((network.layer_name(0), network.edge_count(0)), ("rail", 2));
/// # Ok::<(), plexcut::Error>(())
/// ```
#[derive(Clone)]
pub struct Network {
    pub(crate) multiplex: Multiplex,
    pub(crate) origin: Arc<Origin>,
    pub(crate) supply: Option<Arc<plexcut_supply::Supply>>,
    /// Built when first needed, since most runs look no id up.
    index: Arc<OnceLock<Index>>,
    /// The same for the list of edges.
    links: Arc<OnceLock<Vec<plexcut_edges::Link>>>,
}

impl Network {
    pub(crate) fn new(multiplex: Multiplex) -> Self {
        let (origin, index, links) = Default::default();
        Self { multiplex, origin, supply: None, index, links }
    }

    /// Another shape of the network that came from the same files. If it has other nodes, the caller must
    /// see to the supply.
    pub(crate) fn reshaped(&self, multiplex: Multiplex) -> Self {
        Self { origin: self.origin.clone(), supply: self.supply.clone(), ..Self::new(multiplex) }
    }

    /// Builds a network on the nodes `0..node_count` from each layer's name and edges. Self-loops
    /// are dropped and repeated edges merged. A node's id is its number. Costs O(N + E log E).
    pub fn from_edges(
        node_count: usize,
        layers: impl IntoIterator<Item = (impl Into<String>, impl AsRef<[[Node; 2]]>)>,
    ) -> Result<Self> {
        if !(1..=MAX_NODES).contains(&node_count) {
            let fault = format!("a network has from 1 to {MAX_NODES} nodes, not {node_count}");
            return Err(Error::input(fault));
        }
        let (mut names, mut built) = (Vec::<String>::new(), Vec::new());
        for (name, edges) in layers {
            let name = name.into();
            let layer = build_layer(node_count, edges.as_ref());
            built.push(layer.map_err(|error| error.within(format!("layer {name:?}")))?);
            names.push(name);
        }
        if built.is_empty() {
            return Err(Error::input("a network needs at least one layer"));
        }
        let names: Labels = names.iter().collect();
        Index::new(&names).expect_distinct(&names, "layers")?;
        let ids = (0..node_count).map(|node| node.to_string()).collect();
        Ok(Self::new(Multiplex::new(Graph::new(node_count, built), ids, names)))
    }

    /// The same network with these ids, one a node and all different. Costs O(N).
    pub fn with_ids(self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let ids: Labels = ids.into_iter().collect();
        self.expect_one_a_node("ids", ids.len())?;
        Index::new(&ids).expect_distinct(&ids, "nodes")?;
        let old = &self.multiplex;
        let mut new = Multiplex::new(old.graph().clone(), ids, old.layer_ids().clone());
        if let Some(names) = old.node_names() {
            new = new.with_node_names(names.clone());
        }
        if let Some(names) = old.layer_names() {
            new = new.with_layer_names(names.clone());
        }
        let mut network = self.reshaped(new);
        // Nodes that were left out have only their old ids.
        Arc::make_mut(&mut network.origin).all_nodes = None;
        Ok(network.with_points(self.points()))
    }

    /// The same network with these names, one a node. An empty name is none. Costs O(N).
    pub fn with_names(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let names: Labels = names.into_iter().collect();
        self.expect_one_a_node("names", names.len())?;
        Ok(Self { multiplex: self.multiplex.with_node_names(names), ..self })
    }

    /// The same network with these names, one a layer. Costs O(L).
    pub fn with_layer_names(
        self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let names: Labels = names.into_iter().collect();
        if names.len() != self.layer_count() {
            let fault =
                format!("{} names were given for {} layers", names.len(), self.layer_count());
            return Err(Error::input(fault));
        }
        Ok(Self { multiplex: self.multiplex.with_layer_names(names), ..self })
    }

    /// The number of nodes, N. It is at least 1.
    pub fn node_count(&self) -> usize {
        self.graph().node_count()
    }

    /// The number of layers, L. It is at least 1.
    pub fn layer_count(&self) -> usize {
        self.graph().layer_count()
    }

    /// What the file calls the layer at this position.
    pub fn layer_id(&self, layer: usize) -> &str {
        self.multiplex.layer_ids().get(layer)
    }

    /// The name of the layer at this position, or its id where it has none.
    pub fn layer_name(&self, layer: usize) -> &str {
        self.multiplex.layer_name(layer)
    }

    /// The number of edges in the layer at this position.
    pub fn edge_count(&self, layer: usize) -> usize {
        self.graph().layer(layer).edge_count()
    }

    /// Each edge of the layer at this position once, smaller end first, in rising order.
    pub fn edges(&self, layer: usize) -> impl Iterator<Item = [Node; 2]> {
        self.graph().layer(layer).edges().map(Into::into)
    }

    /// What the file calls `node`.
    pub fn id(&self, node: Node) -> &str {
        self.multiplex.node_ids().get(node as usize)
    }

    /// The name of `node`, or its id where it has none.
    pub fn name(&self, node: Node) -> &str {
        self.multiplex.node_name(node)
    }

    /// The node with this id. The first call costs O(N), and later ones O(1).
    pub fn find(&self, id: &str) -> Option<Node> {
        let ids = self.multiplex.node_ids();
        self.index.get_or_init(|| Index::new(ids)).find(ids, id)
    }

    /// A hash of the structure and the supply without the labels, the same on every machine. Costs O(E).
    pub fn fingerprint(&self) -> u128 {
        self.supplied_fingerprint(self.graph().fingerprint())
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.multiplex.graph()
    }

    pub(crate) fn links(&self) -> &[plexcut_edges::Link] {
        self.links.get_or_init(|| plexcut_edges::links(self.graph()).collect())
    }

    /// The set of `nodes`, which come from a caller and so may be out of range.
    pub(crate) fn set_of(&self, nodes: &[Node]) -> Result<NodeSet> {
        expect_within(self.node_count(), nodes)?;
        Ok(plexcut_graph::node_set(self.node_count(), nodes.iter().copied()))
    }

    pub(crate) fn expect_nodes(&self, nodes: &[Node]) -> Result<()> {
        expect_within(self.node_count(), nodes)
    }

    pub(crate) fn expect_one_a_node(&self, what: &str, count: usize) -> Result<()> {
        if count == self.node_count() {
            return Ok(());
        }
        Err(Error::input(format!("{count} {what} were given for {} nodes", self.node_count())))
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layer = |layer| (self.layer_name(layer), self.edge_count(layer));
        formatter
            .debug_struct("Network")
            .field("nodes", &self.node_count())
            .field("layers", &Vec::from_iter((0..self.layer_count()).map(layer)))
            .finish()
    }
}

fn build_layer(node_count: usize, edges: &[[Node; 2]]) -> Result<Layer> {
    if edges.len() > MAX_LAYER_EDGES {
        return Err(Error::input(format!("a layer holds at most {MAX_LAYER_EDGES} edges")));
    }
    expect_within(node_count, edges.as_flattened())?;
    Ok(Layer::from_edges(node_count, &Vec::from_iter(edges.iter().map(|&edge| edge.into()))))
}

fn expect_within(node_count: usize, nodes: &[Node]) -> Result<()> {
    match nodes.iter().find(|&&node| node as usize >= node_count) {
        None => Ok(()),
        Some(node) => Err(Error::input(format!(
            "there is no node {node}; the nodes are numbered from 0 to {}",
            node_count - 1
        ))),
    }
}

/// Finds a label's position. It holds positions alone, and leaves the text where it is.
struct Index {
    hasher: DefaultHashBuilder,
    positions: HashTable<Node>,
    /// The position of a label that an earlier one repeats.
    repeat: Option<Node>,
}

impl Index {
    fn new(labels: &Labels) -> Self {
        let hasher = DefaultHashBuilder::default();
        let (mut positions, mut repeat) = (HashTable::with_capacity(labels.len()), None);
        for (position, label) in (0..).zip(labels.iter()) {
            let same = |&other: &Node| labels.get(other as usize) == label;
            let rehash = |&other: &Node| hasher.hash_one(labels.get(other as usize));
            match positions.entry(hasher.hash_one(label), same, rehash) {
                Entry::Occupied(_) => repeat = repeat.or(Some(position)),
                Entry::Vacant(entry) => drop(entry.insert(position)),
            }
        }
        Self { hasher, positions, repeat }
    }

    fn find(&self, labels: &Labels, label: &str) -> Option<Node> {
        let same = |&position: &Node| labels.get(position as usize) == label;
        self.positions.find(self.hasher.hash_one(label), same).copied()
    }

    fn expect_distinct(&self, labels: &Labels, what: &str) -> Result<()> {
        self.repeat.map_or(Ok(()), |position| {
            Err(Error::input(format!("two {what} are called {:?}", labels.get(position as usize))))
        })
    }
}
