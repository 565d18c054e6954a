//! The layers side by side, with each node in the same place in all. `page/drawing.js` paints them.

use plexcut_graph::{Layer, Node};
use serde::Serialize;

use crate::{layout, short_name};

/// A node, with what happens to it.
#[derive(Clone, Debug, Default, Serialize)]
pub struct DrawnNode {
    /// Its name.
    pub name: String,
    /// Where its file puts it, with y upwards.
    #[serde(skip)]
    pub coordinates: Option<[f64; 2]>,
    /// Whether it starts in a cluster above the cap.
    pub large: bool,
    /// Its place in the order of removal, from 1.
    pub removal: Option<usize>,
    /// The number of removals after which it has left the large cluster.
    pub step: Option<usize>,
    /// The round of the cascade in which it leaves the large cluster.
    pub round: Option<usize>,
}

/// A layer's name and edges.
#[derive(Clone, Debug, Serialize)]
pub struct DrawnLayer {
    /// Its name.
    pub name: String,
    /// Its edges, as positions among the drawn nodes.
    pub edges: Vec<[Node; 2]>,
}

/// Nodes with their places, and layers.
#[derive(Clone, Debug, Serialize)]
pub struct Drawing {
    nodes: Vec<DrawnNode>,
    /// In thousandths of the longer side, from the top left corner.
    places: Vec<[f32; 2]>,
    pub(crate) layers: Vec<DrawnLayer>,
    #[serde(skip)]
    has_coordinates: bool,
}

impl Drawing {
    /// The most nodes that a reader can tell apart in a panel.
    pub const MOST_NODES: usize = 4000;
    /// The most edges that a browser paints several times a second.
    pub const MOST_EDGES: usize = 80_000;
    /// The most panels.
    pub const MOST_LAYERS: usize = 64;

    /// Places the nodes by their coordinates if most have some, and otherwise by the edges of all
    /// layers. It takes a few hundredths of a second within the limits above.
    pub fn new(mut nodes: Vec<DrawnNode>, mut layers: Vec<DrawnLayer>) -> Self {
        nodes.iter_mut().for_each(|node| node.name = short_name(&node.name));
        layers.iter_mut().for_each(|layer| layer.name = short_name(&layer.name));
        let edges = layers.iter().flat_map(|layer| &layer.edges).map(|&edge| edge.into());
        let aggregate = Layer::from_edges(nodes.len(), &Vec::from_iter(edges));
        let given = Vec::from_iter(nodes.iter().map(|node| node.coordinates));
        let given = layout::complete(&aggregate, &given);
        let has_coordinates = given.is_some();
        let places = given.unwrap_or_else(|| layout::stress(&aggregate, nodes.len()));
        Self { nodes, places: layout::fit(&places), layers, has_coordinates }
    }

    /// Whether the nodes stand where their file puts them.
    pub fn has_coordinates(&self) -> bool {
        self.has_coordinates
    }
}
