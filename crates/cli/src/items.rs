//! The things that a command removes, which are nodes or edges, as its reports and tables show them.

use std::borrow::Cow;

use plexcut::settings::{COST_COLUMN, FAIL_IN, PROTECT_LAYERS, Setting};
use plexcut::{Costs, Curve, Network, Options, Removal};
use plexcut_report::{Cell, Column};
use serde::Serialize;

use crate::console::count;
use crate::folder::{self, Folder};
use crate::json::Nodes;
use crate::page::node_columns;

/// The settings that only edges, or separate networks, have a use for.
pub(crate) const FOR_EDGES: &[Setting] = &[PROTECT_LAYERS, FAIL_IN, COST_COLUMN];

/// The nodes or the edges of one network. An item is a position among them.
#[derive(Clone, Copy)]
pub(crate) struct Items<'a> {
    pub(crate) network: &'a Network,
    pub(crate) kind: Removal,
}

/// A list of items in JSON: the ids of nodes, or the layer and two ids of each edge.
#[derive(Serialize)]
#[serde(untagged)]
#[expect(clippy::large_enum_variant, reason = "a report holds only a few of these")]
pub(crate) enum Listed {
    Nodes(Nodes),
    Edges(Vec<[String; 3]>),
}

/// The keys that give a set.
#[derive(Serialize)]
#[serde(untagged)]
#[expect(clippy::large_enum_variant, reason = "a report holds only a few of these")]
pub(crate) enum Removed {
    Nodes {
        removed: Nodes,
        #[serde(skip_serializing_if = "Option::is_none")]
        names: Option<Nodes>,
    },
    Edges {
        removed_edges: Listed,
    },
}

/// Gives the cells of a page's table that tell which item a row is about.
type PageCells<'a> = Box<dyn Fn(u32) -> Vec<Cell> + 'a>;

impl<'a> Items<'a> {
    pub(crate) fn are_edges(self) -> bool {
        self.kind == Removal::Edges
    }

    /// "node" or "edge".
    pub(crate) fn noun(self) -> &'static str {
        self.kind.noun()
    }

    /// How many the network has.
    pub(crate) fn total(self) -> usize {
        self.kind.count(self.network)
    }

    /// So many of them, such as "3 edges".
    pub(crate) fn counted(self, number: usize) -> String {
        count(number, self.noun())
    }

    pub(crate) fn label(self, item: u32) -> String {
        self.kind.label(self.network, item)
    }

    pub(crate) fn curve(self, order: &[u32], costs: &Costs) -> plexcut::Result<Curve> {
        self.kind.curve(self.network, order, costs)
    }

    pub(crate) fn listed(self, items: &[u32]) -> Listed {
        let network = self.network;
        if !self.are_edges() {
            return Listed::Nodes(Nodes::ids(network, items));
        }
        let layers =
            Vec::from_iter((0..network.layer_count()).map(|layer| network.layer_key(layer)));
        let edges = items.iter().map(|&edge| network.edge(edge));
        Listed::Edges(
            edges
                .map(|(layer, [u, v])| {
                    [layers[layer], network.id(u), network.id(v)].map(str::to_owned)
                })
                .collect(),
        )
    }

    pub(crate) fn removed(self, set: &[u32]) -> Removed {
        match self.listed(set) {
            Listed::Nodes(removed) => {
                Removed::Nodes { removed, names: Nodes::names(self.network, set) }
            }
            removed_edges => Removed::Edges { removed_edges },
        }
    }

    /// What the hubs among them are called.
    pub(crate) fn hubs(self) -> &'static str {
        match self.are_edges() {
            true => "the edges of highest degree product",
            false => "the nodes of highest degree",
        }
    }

    /// Writes a set or an order to the first of `names` for nodes, and to the second for edges.
    pub(crate) fn write(
        self,
        folder: &Folder,
        names: [&str; 2],
        items: &[u32],
    ) -> plexcut::Result<()> {
        match self.are_edges() {
            true => self.network.write_edges(folder.path(names[1]), items),
            false => self.network.write_nodes(folder.path(names[0]), items),
        }
    }

    /// The columns of a page's table that tell which of `items` a row is about, and what fills them.
    pub(crate) fn columns(self, items: &[u32]) -> (Vec<Column>, PageCells<'a>) {
        let network = self.network;
        if !self.are_edges() {
            let (columns, cells) = node_columns(network, items);
            return (columns, Box::new(cells));
        }
        let cells = |edge| {
            let (layer, [u, v]) = network.edge(edge);
            [network.layer_name(layer), &network.label(u), &network.label(v)].map(Cell::from).into()
        };
        (["layer", "one end", "other end"].map(Column::text).into(), Box::new(cells))
    }

    /// The headings of the [`Self::cells`] of a table, between those that come `before` and `after`.
    pub(crate) fn headings(
        self,
        before: &[&'static str],
        after: &[&'static str],
    ) -> Vec<&'static str> {
        let own: &[_] = match self.are_edges() {
            true => &["layer", "source_id", "target_id", "source_name", "target_name"],
            false => &["id", "name"],
        };
        [before, own, after].concat()
    }

    /// The cells that tell which item a row is about.
    pub(crate) fn cells(self, item: u32) -> Vec<Cow<'a, str>> {
        let network = self.network;
        if !self.are_edges() {
            return folder::id_and_name(network, item).into();
        }
        let (layer, [u, v]) = network.edge(item);
        let cells = [
            network.layer_key(layer),
            network.id(u),
            network.id(v),
            network.name(u),
            network.name(v),
        ];
        cells.map(folder::text).into()
    }
}

/// The notes on settings that have no effect, to be shown before a search. For edges most of those are errors.
pub(crate) fn early_notes(options: &Options) -> Vec<String> {
    if options.remove == Removal::Edges { Vec::new() } else { options.notes() }
}
