//! The node tables that come with edge files, and the columns in them that a flag names.
//!
//! A table may have a million rows of many columns, and most runs need none of those. So a column is read
//! only when it is asked for, and the tables are found again for that.

use std::path::PathBuf;

use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Error, Log, Result, Row, Source,
    words::{argument, counted, listed, plain, quoted},
};

use super::{
    ReadOptions, find_network, folder, names,
    side::{NameList, Role},
};
use crate::{
    Listed, Quantity,
    build::is_placeholder,
    columns::{self, is_network_heading},
    lists::{Directory, Notation, absent},
};

/// So many known ids in a column show that it holds the nodes.
const KNOWN_IDS: usize = 1000;

/// The files that were given, and the node tables beside them.
pub(super) struct Files {
    pub(super) edges: Vec<Source>,
    /// Each with the name of a network that its own name has, which may be empty.
    pub(super) tables: Vec<(String, Source)>,
}

impl Files {
    pub(super) fn find(given: &[Source], options: &ReadOptions) -> Result<Self> {
        let mut files = Self { edges: Vec::new(), tables: Vec::new() };
        for file in folder::files(given, options)? {
            match names::of_nodes(&file) {
                Some(name) => files.add_table(name, file, options)?,
                None if Role::of(&file).is_none() || options.separate => files.edges.push(file),
                None => {}
            }
        }
        for edges in files.edges.clone() {
            let own = plain(&names::of_edges(&edges));
            // The neighbours of a workbook's only sheet are those of the workbook.
            let is_workbook = |file: &&Source| {
                names::is_only_sheet(&edges) && edges.folder().0 == Some(file.name())
            };
            let edges = given.iter().find(is_workbook).unwrap_or(&edges);
            let tables = edges
                .siblings()
                .into_iter()
                .filter_map(|file| Some((names::of_nodes(&file)?, file)));
            let mut tables = Vec::from_iter(tables.filter(|(_, file)| !options.is_list(file)));
            // A plain `nodes.csv` is for the networks that have no table of their own.
            let has_own = tables.iter().any(|(name, _)| plain(name) == own);
            tables.retain(|(name, _)| plain(name) == if has_own { &own } else { "" });
            // Of `power_nodes.csv` and `power_nodes.xlsx`, the one in the form of the edges counts.
            let table =
                tables.into_iter().min_by_key(|(_, file)| file.extension() != edges.extension());
            table.into_iter().try_for_each(|(name, file)| files.add_table(name, file, options))?;
        }
        Ok(files)
    }

    /// Adds the table in `file`, which may be a workbook, unless it is known.
    fn add_table(&mut self, name: String, file: Source, options: &ReadOptions) -> Result<()> {
        let table = folder::files(&[file], options)?.into_iter().next();
        let is_new =
            |table: &Source| self.tables.iter().all(|(_, known)| known.name() != table.name());
        let new = table.filter(is_new).map(|table| (name, table));
        self.tables.extend(new);
        Ok(())
    }

    /// The positions among `networks` of those that `table` may speak of, whose name has `name`.
    pub(super) fn networks_of(&self, name: &str, table: &Source, networks: &[&str]) -> Vec<usize> {
        let find = |name: &str| find_network(networks.iter().copied(), name);
        let beside = self.edges.iter().filter(|edges| edges.folder() == table.folder());
        let beside = Vec::from_iter(beside.filter_map(|edges| find(&names::of_network(edges))));
        match find(name) {
            Some(network) => vec![network],
            None if beside.is_empty() => (0..networks.len()).collect(),
            None => beside,
        }
    }
}

/// A table of nodes, with its columns worked out.
pub(super) struct NodeTable<'a> {
    pub(super) list: NameList<'a>,
    /// The column of each row's network, where one table is for several.
    pub(super) network: Option<usize>,
}

impl<'a> NodeTable<'a> {
    /// The table in `source`, unless it has none of the `count` ids that are `known`. It `is_own` if it
    /// is named after one network.
    pub(super) fn open(
        source: &'a Source,
        is_own: bool,
        known: impl Fn(&str) -> bool,
        count: usize,
    ) -> Result<Option<Self>> {
        Ok(NameList::open(source, known, count.min(KNOWN_IDS))?.map(|list| {
            let header = list.header.as_ref().filter(|_| !is_own);

            Self {
                network: header.and_then(|header| header.iter().position(is_network_heading)),
                list,
            }
        }))
    }
}

/// Where the node tables of a network are.
#[derive(Clone, Debug, Default)]
pub struct NodeTables {
    pub(super) paths: Vec<PathBuf>,
    pub(super) options: ReadOptions,
}

/// One column of one table.
struct Column {
    source: Source,
    /// The value that the flag gave after the heading and `=`, if it gave one.
    wanted: Option<String>,
    /// The node, the line and the text of each cell.
    cells: Vec<(Node, u64, String)>,
}

impl NodeTables {
    /// The nodes of `multiplex` that `choice` picks. `HEADING` picks those whose cell is above zero, true
    /// or yes, and `HEADING=A,B` those whose cell is A or B. Costs O(N + size of the tables).
    pub fn nodes(&self, multiplex: &Multiplex, choice: &str) -> Result<Listed<Node>> {
        let log = Log::new(self.options.encoding.as_deref())?;
        let (mut nodes, columns) = (Vec::new(), self.columns(multiplex, choice, &log)?);
        for Column { source, wanted, cells } in &columns {
            for (node, line, text) in cells {
                let is_it = |value: &str| value.trim().to_lowercase() == text.to_lowercase();
                let is_picked = match (wanted, columns::score(text)) {
                    (Some(wanted), _) => is_it(wanted) || wanted.split(',').any(is_it),
                    (None, Some(score)) => score > 0.0,
                    (None, None) => {
                        let cure = argument(&format!("column:{choice}={text}"));
                        let why = format!(
                            "{} is no number, yes or no; for the nodes that have it, give {cure}",
                            quoted(text)
                        );
                        return Err(source.error_at(*line, why));
                    }
                };
                nodes.extend(is_picked.then_some(*node));
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.is_empty() {
            let mut values =
                Vec::from_iter(columns.iter().flat_map(|column| &column.cells).map(|cell| &cell.2));
            values.sort_unstable();
            values.dedup();
            let values = listed(values.into_iter().map(|value| quoted(value)));
            log.note(&format!("column:{choice} picks no node; that column holds {values}"));
        }
        Ok(Listed { values: nodes, notes: log.take_notes() })
    }

    /// The `quantity` of each node of `multiplex`, from the columns with this `heading`. `missing` gives
    /// that of a node with no number, or `None` if it needs one. Costs O(N + size of the tables).
    pub fn amounts(
        &self,
        multiplex: &Multiplex,
        heading: &str,
        quantity: Quantity,
        missing: &dyn Fn(Node) -> Option<f64>,
    ) -> Result<Listed<f64>> {
        let (log, noun) = (Log::new(self.options.encoding.as_deref())?, quantity.noun());
        let mut amounts = vec![None; multiplex.graph().node_count()];
        let columns = self.columns(multiplex, heading, &log)?;
        for Column { source, wanted, cells } in &columns {
            if wanted.is_some() {
                return Err(source.error(format!(
                    "a {noun} is a whole column; leave out the = and what follows"
                )));
            }
            let notation = Notation::of(cells.iter().map(|cell| &*cell.2));
            let mut inapplicable = Vec::new();
            for &(node, line, ref text) in cells {
                let id = multiplex.node_ids().get(node as usize);
                let amount = match (text.is_empty() || is_placeholder(text), missing(node)) {
                    (false, _) => notation.amount(text, quantity),
                    (true, Some(default)) => Ok(default),
                    // A junction serves nobody, and its row says so with "not applicable".
                    (true, None) if quantity == Quantity::Demand && plain(text) == "na" => {
                        inapplicable.push(text);
                        Ok(0.0)
                    }
                    (true, None) => Err(absent(quantity, id)),
                };
                let amount = amount.map_err(|why| source.error_at(line, why))?;
                if amounts[node as usize].replace(amount).is_some_and(|old| old != amount) {
                    let cure = "keep one, or read separate networks with --dependencies";
                    return Err(source.error_at(
                        line,
                        format!("{} already has another {noun}; {cure}", quoted(id)),
                    ));
                }
            }
            if let Some(text) = inapplicable.first() {
                let nodes = counted(inapplicable.len(), "node");
                source.note(format_args!(
                    "{} under {} was read as 0, for {nodes}",
                    quoted(text),
                    quoted(heading)
                ));
            }
        }
        let amount = |(node, amount): (Node, Option<f64>)| {
            amount.or_else(|| missing(node)).ok_or_else(|| {
                Error::input(format!(
                    "{}: there is no {noun} for {}; give every node a row under {}, or the rest a --default-{noun}",
                    listed(columns.iter().map(|column| column.source.name())),
                    quoted(multiplex.node_ids().get(node as usize)),
                    quoted(heading)
                ))
            })
        };
        let values = (0..).zip(amounts).map(amount).collect::<Result<_>>()?;
        Ok(Listed { values, notes: log.take_notes() })
    }

    /// Whether some table of `multiplex` has the column that `choice` names.
    pub fn have(&self, multiplex: &Multiplex, choice: &str) -> bool {
        self.columns(multiplex, choice, &Default::default()).is_ok()
    }

    /// The column that `choice` names, of each table that has it.
    fn columns(
        &self,
        multiplex: &Multiplex,
        choice: &str,
        log: &std::rc::Rc<Log>,
    ) -> Result<Vec<Column>> {
        // A pipe cannot be read again, and has no table beside it.
        let paths = self.paths.iter().filter(|path| path.is_file() || path.is_dir());
        let given = paths.map(|path| Source::at(path, log)).collect::<Result<Vec<_>>>()?;
        let (files, directory) = (Files::find(&given, &self.options)?, Directory::new(multiplex));
        let layers = 0..multiplex.graph().layer_count();
        let networks = Vec::from_iter(layers.map(|layer| multiplex.layer_name(layer)));

        let (mut columns, mut lacking) = (Vec::new(), Vec::new());
        for (name, source) in &files.tables {
            let own = files.networks_of(name, source, &networks);
            let nodes = |id: &str, among: &[usize]| match self.options.separate {
                true => {
                    among.iter().filter_map(|&network| directory.within(network, id).ok()).collect()
                }
                false => Vec::from_iter(directory.by_id(id)),
            };
            let is_own =
                !self.options.separate || find_network(networks.iter().copied(), name).is_some();
            let known = |id: &str| !nodes(id, &own).is_empty();
            let Some(table) =
                NodeTable::open(source, is_own, known, multiplex.graph().node_count())?
            else {
                continue;
            };
            let header = table.list.header.clone().unwrap_or_default();
            let Some((column, wanted)) = choose(&header, choice) else {
                lacking.push((source, header));
                continue;
            };
            let mut cells = Vec::new();
            table.list.for_each(|id, _, row| {
                let named =
                    table.network.map(|at| find_network(networks.iter().copied(), row.get(at)));
                let among = named.as_ref().map_or(&own[..], Option::as_slice);
                let cell = |node| (node, row.line, table.list.cell(row, column).to_owned());
                cells.extend(nodes(id, among).into_iter().map(cell));
                Ok(())
            })?;
            columns.push(Column { source: source.clone(), wanted, cells });
        }
        // The notes on the files themselves were given when the network was read.
        log.take_notes();

        let heading = quoted(choice.split('=').next().unwrap_or(choice));
        match lacking.first() {
            None if columns.is_empty() => Err(Error::input(format!(
                "no node table came with the edges, so there is no column {heading}; put one beside them, \
                 as power_nodes.csv is beside power_edges.csv, or give a file in place of the column"
            ))),
            Some((source, header)) if columns.is_empty() => {
                let headings = Vec::from_iter(header.iter().map(quoted)).join(", ");
                Err(source.error_at(
                    header.line.max(1),
                    format!("no column is called {heading}; the headings are {headings}"),
                ))
            }
            _ => {
                lacking.iter().for_each(|(source, _)| {
                    source.note(format_args!("it has no column {heading}"))
                });
                Ok(columns)
            }
        }
    }
}

/// The column that `choice` names, and the value after its `=`. A heading may itself hold that sign.
fn choose(header: &Row, choice: &str) -> Option<(usize, Option<String>)> {
    let exact = header.iter().position(|heading| heading == choice).map(|column| (column, None));
    exact.or_else(|| {
        let (heading, wanted) = choice
            .split_once('=')
            .map_or((choice, None), |(heading, wanted)| (heading, Some(wanted)));
        Some((columns::named(header.iter(), heading.trim())?, wanted.map(str::to_owned)))
    })
}
