//! The tables that a network was read from, and the columns of its edge tables that a flag names.
//!
//! A table may have a million rows of many columns, and most runs need none of those. So a column is read
//! only when it is asked for, and the tables are found again for that.

use std::{path::PathBuf, rc::Rc};

use plexcut_graph::Multiplex;
use plexcut_input::{Error, Log, Result, Source};

use super::{ReadOptions, find_network, names, node_tables::Files, table};
use crate::{
    Headings, Listed, PlacedEdge,
    columns::is_layer_heading,
    lists::{
        EdgeTable, Finder,
        cells::{Cells, choose, heading_of, picked, report_lacking},
    },
};

/// Where the node tables and the edge tables of a network are.
#[derive(Clone, Debug, Default)]
pub struct OwnTables {
    pub(super) paths: Vec<PathBuf>,
    pub(super) options: ReadOptions,
}

impl OwnTables {
    pub(super) fn log(&self) -> Result<Rc<Log>> {
        Log::new(self.options.encoding.as_deref())
    }

    pub(super) fn files(&self, log: &Rc<Log>) -> Result<Files> {
        if self.paths.is_empty() {
            return Err(Error::input(
                "this network is in memory, and only files have columns to name; give the nodes, edges \
                 or numbers themselves",
            ));
        }
        // A pipe cannot be read again, and has no table beside it.
        let paths = self.paths.iter().filter(|path| path.is_file() || path.is_dir());
        let given = paths.map(|path| Source::at(path, log)).collect::<Result<Vec<_>>>()?;
        Files::find(&given, &self.options)
    }

    /// As [`Self::nodes`], for edges. Costs O(N + size of the tables).
    pub fn edges(&self, multiplex: &Multiplex, choice: &str) -> Result<Listed<PlacedEdge>> {
        let (log, finder) = (self.log()?, Finder::new(multiplex, false));
        let values = picked(&self.edge_columns(&finder, choice, &log)?, choice, "edge", &log)?;
        Ok(Listed { values, notes: log.take_notes() })
    }

    /// As [`read_edge_costs`](crate::read_edge_costs), from the columns with this `heading`. An edge whose
    /// rows differ, as those of parallel lines do, gets the highest cost.
    pub fn edge_costs(
        &self,
        multiplex: &Multiplex,
        heading: &str,
        default: Option<f64>,
    ) -> Result<Listed<f64>> {
        let (log, finder) = (self.log()?, Finder::new(multiplex, false));
        let values = finder.costs(&self.edge_columns(&finder, heading, &log)?, default, true)?;
        Ok(Listed { values, notes: log.take_notes() })
    }

    /// The column that `choice` names, of each edge table that has it. There is at least one.
    fn edge_columns(
        &self,
        finder: &Finder<'_>,
        choice: &str,
        log: &Rc<Log>,
    ) -> Result<Vec<Cells<PlacedEdge>>> {
        let (files, options) = (self.files(log)?.edges, &self.options);
        let headings = Headings {
            layer: options.layer_column.as_deref(),
            ends: [&options.source_column, &options.target_column].map(Option::as_deref),
            cost: None,
        };
        let (mut columns, mut lacking) = (Vec::new(), Vec::new());
        for source in &files {
            let names_layers = headings.layer.is_some_and(|heading| heading != "none")
                || table::headings(source).is_some_and(|row| row.iter().any(is_layer_heading));
            let name = if options.separate { names::of_network(source) } else { source.stem() };
            let layer = match find_network(finder.layer_names(), &name) {
                _ if files.len() == 1 || names_layers => None,
                // `--layers` has left this file out.
                None => continue,
                layer => layer,
            };
            // A file in another format, which may be no text, has no header either.
            let table = EdgeTable::read(source, finder, headings, layer).ok();
            let Some((table, header)) = table.as_ref().and_then(|it| Some((it, it.header()?)))
            else {
                continue;
            };
            match choose(header, choice) {
                Some((column, wanted)) => {
                    columns.push(Cells { wanted, ..table.cells(source, finder, column).0 });
                }
                None => lacking.push((source, header.clone())),
            }
        }
        // The notes on the files themselves were given when the network was read.
        log.take_notes();

        report_lacking(&lacking, choice, !columns.is_empty())?;
        if columns.iter().all(|column| column.cells.is_empty()) {
            return Err(Error::input(format!(
                "there is no column {} for these edges, as they are merged from several layers, or come \
                 from no table with a header; give a file in place of the column, with a layer and two \
                 ends in each row",
                heading_of(choice)
            )));
        }
        Ok(columns)
    }
}
