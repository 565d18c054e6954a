//! Files that speak of a network's nodes or edges: sets, orders, costs, demand and dependencies.

mod amounts;
pub(crate) mod cells;
mod costs;
mod dependencies;
mod edges;
mod networks;
mod nodes;

use std::{cell::OnceCell, path::Path, rc::Rc};

use hashbrown::HashMap;
use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Log, Refusal, Result, Row, Rows, Separator, Source,
    escape::is_padding,
    number,
    words::{plain, quoted},
};

pub use amounts::Quantity;
pub(crate) use amounts::{Notation, absent};
pub(crate) use costs::lists_amounts;
pub use costs::{read_amounts, read_costs};
pub(crate) use dependencies::is_dependency_table;
pub use dependencies::read_dependencies;
pub(crate) use edges::{Finder, Table as EdgeTable};
pub use edges::{Headings, PlacedEdge, read_edge_costs, read_edges, write_edges};
pub(crate) use networks::has_network_ids;
pub use nodes::{List, read_nodes, write_nodes};

use crate::build::composed;

/// What a list holds, and notes on what in it was passed over or had to be interpreted.
#[derive(Clone, Debug)]
pub struct Listed<T> {
    /// The nodes in the file's order, or the cost of each node.
    pub values: Vec<T>,
    /// The notes, free of control codes.
    pub notes: Vec<String>,
}

const COMMENTS: &[&str] = &["#", "%", "//", "```"];

/// How many lines may stand above a header or the first id.
const TITLES: usize = 10;

/// Runs `read` on the one file or sheet at `path`.
fn with_source<T>(path: &Path, read: impl FnOnce(&Source) -> Result<Vec<T>>) -> Result<Listed<T>> {
    let log = Rc::<Log>::default();
    let source = Source::at(path, &log)?;
    let values = match source.contents()?.as_deref() {
        None => read(&source),
        Some([only]) if !source.is_folder() => read(only),
        Some(_) => Err(source.error("a list must be one file, or a workbook of one sheet")),
    }?;
    Ok(Listed { values, notes: log.take_notes() })
}

/// The rows of `source`, each with whether it starts as a comment does.
fn rows_of(source: &Source, separator: Separator) -> Result<Vec<(Row, bool)>> {
    let (mut rows, mut row, mut all) =
        (Rows::open(source, separator, COMMENTS)?, Row::default(), Vec::new());
    while rows.next(&mut row)? {
        if !(row.line == 1 && row.written().starts_with("sep=")) {
            all.push((row.clone(), rows.is_comment(&row)));
        }
    }
    Ok(all)
}

/// The `rows` under `header`, but for the first of a `curve.csv`, which is the state before any removal.
fn removals<'a>(header: &Row, rows: &'a [Row]) -> &'a [Row] {
    match rows {
        [first, rest @ ..]
            if header.get(0) == "removals" && first.get(0) == "0" && first.get(1).is_empty() =>
        {
            rest
        }
        _ => rows,
    }
}

/// The column of `header` that most surely holds nodes, if any heading says so.
fn id_column(header: &Row) -> Option<usize> {
    const HEADINGS: [&str; 14] = [
        "id",
        "nodeid",
        "ids",
        "node",
        "nodes",
        "vertex",
        "actor",
        "removed",
        "protected",
        "name",
        "nodename",
        "label",
        "nodelabel",
        "order",
    ];
    HEADINGS.iter().find_map(|&known| header.iter().position(|heading| plain(heading) == known))
}

/// As [`id_column`] for separate networks, whose tables may have a word of the trade for a node.
fn site_column(header: &Row) -> Option<usize> {
    const HEADINGS: [&str; 6] = ["bus", "busid", "site", "siteid", "asset", "facility"];
    id_column(header)
        .or_else(|| header.iter().position(|heading| HEADINGS.contains(&&*plain(heading))))
}

/// What the entries of a list are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    Ids,
    Names,
    /// The file does not say.
    Either,
}

impl Naming {
    fn under(heading: &str) -> Self {
        match plain(heading).trim_start_matches("node") {
            "id" | "ids" => Self::Ids,
            "name" | "label" => Self::Names,
            _ => Self::Either,
        }
    }
}

/// An entry that is one node's id and the name of another, whose id is given.
fn clash(entry: &str, named: &str) -> String {
    format!(
        "{} is the id of one node and the name of another, whose id is {}",
        quoted(entry),
        quoted(named)
    )
}

fn say_which(entry: &str) -> String {
    let entry = entry.trim_matches(is_padding);
    format!(
        "write {} or {}, or head its column \"id\" or \"name\"",
        quoted(&format!("id:{entry}")),
        quoted(&format!("name:{entry}"))
    )
}

/// Finds nodes by id, and failing that by other spellings and by name.
pub(crate) struct Directory<'a> {
    multiplex: &'a Multiplex,
    ids: HashMap<&'a str, Node>,
    /// Names, and ids with their accents composed. `None` where several nodes share one.
    aliases: OnceCell<HashMap<String, Option<Node>>>,
    /// In separate networks, the ids without their networks.
    bare_ids: OnceCell<HashMap<&'a str, Node>>,
}

impl<'a> Directory<'a> {
    pub(crate) fn new(multiplex: &'a Multiplex) -> Self {
        Self {
            multiplex,
            ids: multiplex.node_ids().iter().zip(0..).collect(),
            aliases: OnceCell::new(),
            bare_ids: OnceCell::new(),
        }
    }

    pub(crate) fn by_id(&self, id: &str) -> Option<Node> {
        self.ids.get(id).copied()
    }

    fn aliases(&self) -> &HashMap<String, Option<Node>> {
        self.aliases.get_or_init(|| {
            let names =
                self.multiplex.node_names().into_iter().flat_map(|names| names.iter().zip(0..));
            let ids = self.multiplex.node_ids().iter().zip(0..).filter(|(id, _)| !id.is_ascii());
            let mut aliases = HashMap::new();
            for (alias, node) in names.chain(ids).filter(|(alias, _)| !alias.is_empty()) {
                let known = aliases.entry(composed(alias).into_owned()).or_insert(Some(node));
                *known = known.filter(|&known| known == node);
            }
            aliases
        })
    }

    /// The node that `text` stands for. Where that is in doubt, it is the node with that id, and
    /// the second value says why.
    fn resolve(&self, text: &str, naming: Naming) -> Result<(Node, Option<String>), Refusal> {
        let (node, trimmed) = (self.find(text)?, text.trim_matches(is_padding));
        let is_id = self.by_id(trimmed) == Some(node);
        if naming == Naming::Ids || !is_id || self.multiplex.node_names().is_none() {
            return Ok((node, None));
        }
        Ok(match (self.by_name(trimmed), naming) {
            (Some(named), Naming::Names) => (named?, None),
            (Some(Ok(named)), _) if named != node => {
                (node, Some(clash(trimmed, self.multiplex.node_ids().get(named as usize))))
            }
            _ => (node, None),
        })
    }

    fn by_name(&self, name: &str) -> Option<Result<Node, Refusal>> {
        let found = self.aliases().get(&*composed(name))?;
        Some(found.ok_or_else(|| format!("several nodes are named {}; give the id", quoted(name))))
    }

    fn find(&self, text: &str) -> Result<Node, Refusal> {
        let trimmed = text.trim_matches(is_padding);
        // A result table guards a name that looks like a formula with an apostrophe.
        let unguarded =
            trimmed.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        let by_id = self.by_id(text).or_else(|| self.by_id(unguarded.unwrap_or(trimmed)));
        if let Some(node) = by_id {
            return Ok(node);
        }
        let float = || {
            number::whole(trimmed)
                .filter(|_| !trimmed.contains(',') && number::ungrouped(trimmed).is_none())
        };
        let marked = || match trimmed.split_once(':')? {
            ("id", id) => self.by_id(id.trim_start()).map(Ok),
            ("name", name) => self.by_name(name.trim_start()),
            _ => None,
        };
        let found = self.by_name(unguarded.unwrap_or(trimmed)).or_else(marked);
        found.or_else(|| self.by_id(&float()?).map(Ok)).unwrap_or_else(|| {
            if self.is_separate() {
                return self.among_networks(trimmed);
            }
            Err(format!(
                "{} is not a node of the network; spell ids as the edge file does",
                quoted(trimmed)
            ))
        })
    }

    fn has(&self, text: &str) -> bool {
        self.find(text).is_ok()
    }
}
