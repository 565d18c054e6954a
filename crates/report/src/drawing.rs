//! The layers side by side, with each node in the same place in all. `page/drawing.js` paints them.

use plexcut_graph::{Layer, Node};
use serde::Serialize;

use crate::splits::Clusters;
use crate::text::clip_name;
use crate::{Split, layout};

/// A node, with what happens to it.
#[derive(Clone, Debug, Default, Serialize)]
pub struct DrawnNode {
    /// Its name.
    pub name: String,
    /// Its id.
    pub id: String,
    /// Its degree in each layer, with the edges to nodes that are not drawn.
    pub degrees: Vec<usize>,
    /// Where its file puts it, with y upwards.
    #[serde(skip)]
    pub coordinates: Option<[f64; 2]>,
    /// Whether it starts in a cluster above the cap. With a supply, the working nodes are the one such cluster.
    pub large: bool,
    /// Its place in the order of removal, from 1.
    pub removal: Option<usize>,
    /// The number of removals after which it has left the large cluster.
    pub step: Option<usize>,
    /// The round of the cascade in which it leaves the large cluster.
    pub round: Option<usize>,
    /// Among separate networks, the position of the one layer that it is drawn in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<usize>,
    /// Whether it is a source.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub source: bool,
    /// With a supply, why it fails if it does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

/// A layer's name and edges.
#[derive(Clone, Debug, Serialize)]
pub struct DrawnLayer {
    /// Its name.
    pub name: String,
    /// Its edges, as positions among the drawn nodes.
    pub edges: Vec<[Node; 2]>,
    /// Where edges are removed: each one's place in the order of removal, from 1, or 0 if it stays.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub removals: Vec<usize>,
}

/// Nodes with their places, and layers.
#[derive(Clone, Debug, Serialize)]
pub struct Drawing {
    nodes: Vec<DrawnNode>,
    /// In thousandths of the longer side, from the top left corner.
    places: Vec<[f32; 2]>,
    pub(crate) layers: Vec<DrawnLayer>,
    /// The splits as the nodes are removed one by one. Several clusters at the start are one at 0.
    removal_splits: Vec<Split>,
    /// The same for the rounds of the cascade.
    cascade_splits: Vec<Split>,
    /// With a supply, each dependent with the supporters of which it needs one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) needs: Option<Vec<(Node, Vec<Node>)>>,
    #[serde(skip)]
    has_coordinates: bool,
}

impl Drawing {
    /// The most nodes that a reader can tell apart in a panel.
    pub const MOST_NODES: usize = 4000;
    /// The most edges that a browser paints several times a second.
    pub const MOST_EDGES: usize = 80_000;
    /// The most arrows from a supporter to a dependent.
    pub const MOST_DEPENDENCIES: usize = 20_000;
    /// The most panels.
    pub const MOST_LAYERS: usize = 64;

    /// Places the nodes by their coordinates if most have some, and otherwise by the edges of all
    /// layers. `turns` has the layer of each round of the cascade, from round 1. It takes a few
    /// hundredths of a second within the limits above, and O(N + E) for each removal and round.
    pub fn new(nodes: Vec<DrawnNode>, layers: Vec<DrawnLayer>, turns: &[usize]) -> Self {
        let (removal_splits, cascade_splits) = splits(&nodes, &layers, turns);
        Self { removal_splits, cascade_splits, ..Self::placed(nodes, layers, None) }
    }

    /// As [`Self::new`] for a network with a supply, which has these `needs`. They count as edges for the places.
    pub fn of_supply(
        nodes: Vec<DrawnNode>,
        layers: Vec<DrawnLayer>,
        needs: Vec<(Node, Vec<Node>)>,
    ) -> Self {
        Self::placed(nodes, layers, Some(needs))
    }

    fn placed(
        mut nodes: Vec<DrawnNode>,
        mut layers: Vec<DrawnLayer>,
        needs: Option<Vec<(Node, Vec<Node>)>>,
    ) -> Self {
        for node in &mut nodes {
            (node.name, node.id) = (clip_name(&node.name), clip_name(&node.id));
            node.reason = node.reason.as_deref().map(clip_name);
        }
        layers.iter_mut().for_each(|layer| layer.name = clip_name(&layer.name));
        let arrows = needs
            .iter()
            .flatten()
            .flat_map(|(node, others)| others.iter().map(|&other| (*node, other)));
        let edges = layers.iter().flat_map(|layer| &layer.edges).map(|&edge| edge.into());
        let aggregate = Layer::from_edges(nodes.len(), &Vec::from_iter(edges.chain(arrows)));
        let given = Vec::from_iter(nodes.iter().map(|node| node.coordinates));
        let given = layout::complete(&aggregate, &given);
        let has_coordinates = given.is_some();
        let places = given.unwrap_or_else(|| layout::stress(&aggregate, nodes.len()));
        Self {
            nodes,
            places: layout::fit(&places),
            layers,
            removal_splits: Vec::new(),
            cascade_splits: Vec::new(),
            needs,
            has_coordinates,
        }
    }

    /// Whether there are several large clusters at any time.
    pub(crate) fn has_splits(&self) -> bool {
        !self.removal_splits.is_empty() || !self.cascade_splits.is_empty()
    }

    /// Whether some node is a source.
    pub(crate) fn has_sources(&self) -> bool {
        self.nodes.iter().any(|node| node.source)
    }

    /// Whether it is edges that are removed.
    pub(crate) fn removes_edges(&self) -> bool {
        self.layers.iter().any(|layer| !layer.removals.is_empty())
    }

    /// How the large clusters split at the removal with this `number`.
    pub fn splits_at(&self, number: usize) -> impl Iterator<Item = &Split> {
        self.removal_splits.iter().filter(move |split| split.number == number)
    }

    /// How the large pieces split in the round of the cascade with this `number`.
    pub fn splits_in_round(&self, number: usize) -> impl Iterator<Item = &Split> {
        self.cascade_splits.iter().filter(move |split| split.number == number)
    }

    /// Whether the nodes stand where their file puts them.
    pub fn has_coordinates(&self) -> bool {
        self.has_coordinates
    }
}

/// The splits of the removals, and those of the cascade.
fn splits(nodes: &[DrawnNode], layers: &[DrawnLayer], turns: &[usize]) -> (Vec<Split>, Vec<Split>) {
    let after = |layer: &DrawnLayer, number: usize| {
        let stays =
            |&at: &usize| layer.removals.get(at).is_none_or(|&place| place == 0 || place > number);
        let edges = (0..layer.edges.len()).filter(stays).map(|at| layer.edges[at].into());
        Layer::from_edges(nodes.len(), &Vec::from_iter(edges))
    };
    let mut left = Vec::from_iter(layers.iter().map(|layer| after(layer, 0)));
    let large = (0..).zip(nodes).filter(|(_, node)| node.large).map(|(at, _)| at).collect();
    let mut removals = Clusters::new(&left, nodes.len(), large);
    let mut cascade = removals.clone();
    let cuts = layers.iter().flat_map(|layer| layer.removals.iter().copied());
    for number in 1..=nodes.iter().filter_map(|node| node.step).chain(cuts).max().unwrap_or(0) {
        if let Some(at) = layers.iter().position(|layer| layer.removals.contains(&number)) {
            left[at] = after(&layers[at], number);
        }
        let stays = |node: Node| nodes[node as usize].step.is_none_or(|step| step > number);
        removals.advance(&left, number, stays, None);
    }
    for (number, &layer) in (1..).zip(turns) {
        let stays = |node: Node| nodes[node as usize].round.is_none_or(|round| round > number);
        cascade.advance(&left, number, stays, Some(layer));
    }
    (removals.splits, cascade.splits)
}
