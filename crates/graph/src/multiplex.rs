//! A graph with the ids and names that its file gave it.

use crate::{Graph, Labels, Node, NodeRule};

/// A [`Graph`] with labels. An id is what the edge file calls a node or layer, and is unique.
/// A name is what a person calls it; names are optional and may repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiplex {
    graph: Graph,
    node_ids: Labels,
    node_names: Option<Labels>,
    layer_ids: Labels,
    layer_names: Option<Labels>,
}

impl Multiplex {
    /// Labels `graph` with one id a node and one a layer.
    ///
    /// # Panics
    /// If the counts differ from the graph's.
    pub fn new(graph: Graph, node_ids: Labels, layer_ids: Labels) -> Self {
        assert_eq!(node_ids.len(), graph.node_count(), "one id a node");
        assert_eq!(layer_ids.len(), graph.layer_count(), "one id a layer");
        Self { graph, node_ids, node_names: None, layer_ids, layer_names: None }
    }

    /// Labels the nodes and the layers of `graph` from 1 up. Costs O(N).
    pub fn numbered(graph: Graph) -> Self {
        let (nodes, layers) = (graph.node_count(), graph.layer_count());
        Self::new(graph, Labels::numbered(nodes), Labels::numbered(layers))
    }

    /// Gives each node a name. An empty name means that the node has none.
    pub fn with_node_names(self, names: Labels) -> Self {
        assert_eq!(names.len(), self.graph.node_count(), "one name a node");
        Self { node_names: Some(names), ..self }
    }

    /// Gives each layer a name. An empty name means that the layer has none.
    pub fn with_layer_names(self, names: Labels) -> Self {
        assert_eq!(names.len(), self.graph.layer_count(), "one name a layer");
        Self { layer_names: Some(names), ..self }
    }

    /// The same labels on another `graph`, which has as many nodes and layers.
    pub fn with_graph(&self, graph: Graph) -> Self {
        let counts = |graph: &Graph| (graph.node_count(), graph.layer_count());
        assert_eq!(counts(&graph), counts(&self.graph), "the labels belong to another graph");
        Self { graph, ..self.clone() }
    }

    /// The structure.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The id of each node.
    pub fn node_ids(&self) -> &Labels {
        &self.node_ids
    }

    /// The name of each node, where the file had any.
    pub fn node_names(&self) -> Option<&Labels> {
        self.node_names.as_ref()
    }

    /// The id of each layer.
    pub fn layer_ids(&self) -> &Labels {
        &self.layer_ids
    }

    /// The name of each layer, where the file had any.
    pub fn layer_names(&self) -> Option<&Labels> {
        self.layer_names.as_ref()
    }

    /// The name of `node`, or its id where it has none.
    pub fn node_name(&self, node: Node) -> &str {
        name_or_id(self.node_names(), &self.node_ids, node as usize)
    }

    /// The name of the layer at `position`, or its id where it has none.
    pub fn layer_name(&self, position: usize) -> &str {
        name_or_id(self.layer_names(), &self.layer_ids, position)
    }

    /// The layers at `positions`, on the same nodes. Costs O(L).
    pub fn select_layers(&self, positions: &[usize]) -> Self {
        let select = |labels: &Labels| labels.select(positions.iter().copied());
        Self {
            graph: self.graph.select_layers(positions),
            layer_ids: select(&self.layer_ids),
            layer_names: self.layer_names().map(select),
            ..self.clone()
        }
    }

    /// The nodes that `rule` keeps, applied once. Costs O(N + E), and copies nothing if all are kept.
    pub fn select_nodes(&self, rule: NodeRule) -> Self {
        let nodes = (rule != NodeRule::All).then(|| self.graph.nodes_under(rule));
        let Some(nodes) = nodes.filter(|nodes| nodes.len() < self.graph.node_count()) else {
            return self.clone();
        };
        let select = |labels: &Labels| labels.select(nodes.iter().map(|&node| node as usize));
        Self {
            graph: self.graph.induced(&nodes),
            node_ids: select(&self.node_ids),
            node_names: self.node_names().map(select),
            ..self.clone()
        }
    }

    /// One layer, called "aggregate", that is the union of the layers. Costs as [`Graph::aggregate`].
    pub fn aggregate(&self) -> Self {
        Self {
            graph: self.graph.aggregate(),
            layer_ids: ["aggregate"].into_iter().collect(),
            layer_names: None,
            ..self.clone()
        }
    }
}

fn name_or_id<'a>(names: Option<&'a Labels>, ids: &'a Labels, position: usize) -> &'a str {
    let name = names.map(|names| names.get(position)).filter(|name| !name.is_empty());
    name.unwrap_or_else(|| ids.get(position))
}
