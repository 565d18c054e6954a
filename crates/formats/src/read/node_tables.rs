//! The node tables that come with edge files, and the columns in them that a flag names.

use std::rc::Rc;

use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Error, Log, Result, Source,
    words::{counted, listed, plain, quoted},
};

use super::{
    OwnTables, ReadOptions, find_network, folder, names,
    side::{NameList, Role},
};
use crate::{
    Listed, Quantity,
    build::is_placeholder,
    columns::is_network_heading,
    lists::{
        Directory, Notation, absent,
        cells::{Cells, choose, heading_of, picked, report_lacking},
    },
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
        let is_alone = |file: &Source| given.iter().map(Source::name).eq([file.name()]);
        for file in folder::files(given, options)? {
            match names::of_nodes(&file) {
                Some(name) => files.add_table(name, file, options)?,
                None if options.separate && !is_alone(&file) && names::is_list(&file) => file.pass_over(
                    "it seems to be a list and no network; if it is one, end its name with _edges",
                ),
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
            let mut tables = Vec::from_iter(tables);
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
        // It is a node table even where `--demand` names it too.
        let options = ReadOptions { lists: Vec::new(), ..options.clone() };
        let table = folder::files(&[file], &options)?.into_iter().next();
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
        if let Some(network) = find(name) {
            return vec![network];
        }
        let mut shared = if beside.is_empty() { (0..networks.len()).collect() } else { beside };
        shared.retain(|&network| self.tables.iter().all(|(own, _)| find(own) != Some(network)));
        shared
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

impl OwnTables {
    /// The nodes of `multiplex` that `choice` picks. `HEADING` picks those whose cell is above zero, true
    /// or yes, and `HEADING=A,B` those whose cell is A or B. Costs O(N + size of the tables).
    pub fn nodes(&self, multiplex: &Multiplex, choice: &str) -> Result<Listed<Node>> {
        let log = self.log()?;
        let values = picked(&self.columns(multiplex, choice, &log)?, choice, "node", &log)?;
        Ok(Listed { values, notes: log.take_notes() })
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
        let (log, noun) = (self.log()?, quantity.noun());
        let mut amounts = vec![None; multiplex.graph().node_count()];
        let columns = self.columns(multiplex, heading, &log)?;
        for column @ Cells { source, cells, .. } in &columns {
            column.expect_whole(noun)?;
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
        log: &Rc<Log>,
    ) -> Result<Vec<Cells<Node>>> {
        let (files, directory) = (self.files(log)?, Directory::new(multiplex));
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
            columns.push(Cells { source: source.clone(), wanted, cells });
        }
        // The notes on the files themselves were given when the network was read.
        log.take_notes();

        if columns.is_empty() && lacking.is_empty() {
            return Err(Error::input(format!(
                "no node table came with the edges, so there is no column {}; put one beside them, as \
                 power_nodes.csv is beside power_edges.csv, or give a file in place of the column",
                heading_of(choice)
            )));
        }
        report_lacking(&lacking, choice, !columns.is_empty()).map(|()| columns)
    }
}
