//! How a list names the nodes of separate networks: as `NETWORK:ID`, or in two columns.

use hashbrown::HashMap;
use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Refusal, Row, Separator,
    escape::in_quotes,
    number,
    words::{listed, quoted},
};

use super::{Directory, Quantity, TITLES, costs::amount_column, site_column};
use crate::columns::is_network_heading;
use crate::read::find_network;

/// The layer whose name the id of `node` starts with.
fn network_of(multiplex: &Multiplex, node: Node) -> Option<usize> {
    let id = multiplex.node_ids().get(node as usize);
    (0..multiplex.graph().layer_count()).find(|&layer| {
        id.strip_prefix(multiplex.layer_name(layer)).is_some_and(|rest| rest.starts_with(':'))
    })
}

/// Whether the ids are `NETWORK:ID`, as they are where each layer is a network with nodes of its own.
pub(crate) fn has_network_ids(multiplex: &Multiplex) -> bool {
    let nodes = multiplex.graph().nodes();
    !nodes.is_empty()
        && [0, nodes.end - 1].iter().all(|&node| network_of(multiplex, node).is_some())
}

impl<'a> Directory<'a> {
    pub(super) fn networks(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let multiplex = self.multiplex;
        (0..multiplex.graph().layer_count()).map(|layer| multiplex.layer_name(layer))
    }

    pub(crate) fn network_of(&self, node: Node) -> Option<usize> {
        network_of(self.multiplex, node)
    }

    pub(super) fn is_separate(&self) -> bool {
        has_network_ids(self.multiplex)
    }

    /// The position of the network that `text` stands for.
    pub(super) fn network(&self, text: &str) -> Result<usize, Refusal> {
        let by_id = || self.multiplex.layer_ids().iter().position(|id| id == text);
        find_network(self.networks(), text).or_else(by_id).ok_or_else(|| {
            let cure = match self.networks().count() {
                1 => "or, if one table has several networks, name their column with --layer-column",
                _ => "which --layers can leave out again",
            };
            format!(
                "there is no network {}; those of the files are {}. Spell it as they do, or give its file \
                 too, {cure}",
                quoted(text),
                listed(self.networks().map(quoted))
            )
        })
    }

    /// The node that `text` stands for in the `network` at this position.
    pub(crate) fn within(&self, network: usize, text: &str) -> Result<Node, Refusal> {
        let name = self.multiplex.layer_name(network);
        let qualified = format!("{name}:{text}");
        let found = (self.by_id(&qualified))
            .or_else(|| self.by_id(text).filter(|&node| self.network_of(node) == Some(network)))
            .or_else(|| self.by_id(&format!("{name}:{}", number::whole(text)?)));
        found.map(Ok).or_else(|| self.by_name(&qualified)).unwrap_or_else(|| {
            Err(format!(
                "the network {} has no node {}; spell ids as its edge file does, or list the node in its \
                 node table",
                quoted(name),
                quoted(text)
            ))
        })
    }

    /// The node of separate networks that `text` stands for, where that is not its id to the letter.
    pub(super) fn among_networks(&self, text: &str) -> Result<Node, Refusal> {
        if let Some(&node) = self.bare_ids().get(text) {
            return Ok(node);
        }
        match text.split_once(':') {
            Some((network, id)) => self.within(self.network(network.trim())?, id.trim()),
            None => Err(format!(
                "{} does not say its network; write NETWORK:ID, such as {}",
                quoted(text),
                quoted(self.multiplex.node_ids().get(0))
            )),
        }
    }

    /// Each node by its id without its network, if no two networks share an id.
    fn bare_ids(&self) -> &HashMap<&'a str, Node> {
        self.bare_ids.get_or_init(|| {
            let bare = |id: &'a str| id.split_once(':').map_or(id, |(_, bare)| bare);
            let ids = HashMap::from_iter(self.multiplex.node_ids().iter().map(bare).zip(0..));
            if ids.len() == self.ids.len() { ids } else { HashMap::new() }
        })
    }

    /// `rows`, where a column of networks and one of ids have become one column of `NETWORK:ID`.
    pub(super) fn joined(&self, mut rows: Vec<Row>) -> Vec<Row> {
        if !self.is_separate() {
            return rows;
        }
        let headed = rows.iter().take(TITLES).enumerate().find_map(|(at, header)| {
            let network = header.iter().position(is_network_heading)?;
            let amounts = [Quantity::Cost, Quantity::Demand].map(|it| amount_column(header, it));
            let unheaded = (0..).find(|&at| at != network && !amounts.contains(&Some(at)))?;
            let is_data = |row: &Row| self.network(row.get(network)).is_ok();
            let id = site_column(header).unwrap_or(unheaded);
            (header.len() > 1 && rows[at + 1..].iter().any(is_data)).then_some((
                Some(at),
                network,
                id,
            ))
        });
        let is_bare = |row: &&Row| row.len() > 1 && self.network(row.get(0)).is_ok();
        let Some((header, network, id)) =
            headed.or(rows.first().filter(is_bare).map(|_| (None, 0, 1)))
        else {
            return rows;
        };
        for (at, row) in rows.iter_mut().enumerate().skip(header.unwrap_or(0)) {
            let node = match row.get(id) {
                _ if Some(at) == header => "node".to_owned(),
                whole if self.by_id(whole).is_some() => whole.to_owned(),
                bare => format!("{}:{bare}", row.get(network)),
            };
            let others = (0..row.len()).filter(|&column| column != network && column != id);
            let cells = [&*node].into_iter().chain(others.map(|column| row.get(column)));
            *row = Row::parse(
                row.line,
                &Vec::from_iter(cells.map(in_quotes)).join(","),
                Separator::COMMA,
            );
        }
        rows
    }
}
