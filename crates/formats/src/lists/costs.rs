//! Tables of what it costs to remove each node, or of its demand.

use std::path::Path;

use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Refusal, Result, Row, Separator, Source, number,
    words::{counted, plain, quoted},
};

use super::{
    Directory, Listed, Naming, Notation, Quantity, TITLES, absent, id_column, rows_of, say_which,
    site_column, with_source,
};
use crate::{build::is_placeholder, columns::is_network_heading};

/// Reads the cost of each node of `multiplex` from rows of `id cost`, or from the columns that a
/// header names. Each node that is `needed` must have one, finite and not negative, and any other
/// that has none gets 0. An id that is no node is an error. Costs O(N + size of the file).
pub fn read_costs(
    path: &Path,
    multiplex: &Multiplex,
    needed: &dyn Fn(Node) -> bool,
) -> Result<Listed<f64>> {
    read_amounts(path, multiplex, Quantity::Cost, &|node| (!needed(node)).then_some(0.0))
}

/// As [`read_costs`], for any `quantity`. `missing` gives that of a node with no row, or `None` if it
/// needs one.
pub fn read_amounts(
    path: &Path,
    multiplex: &Multiplex,
    quantity: Quantity,
    missing: &dyn Fn(Node) -> Option<f64>,
) -> Result<Listed<f64>> {
    with_source(path, |source| {
        let (directory, noun) = (Directory::new(multiplex), quantity.noun());
        let table = Table::read(source, &directory, quantity)?;
        if let [chosen, other, ..] = &table.headings[..] {
            let [chosen, other] = [chosen, other].map(|heading| quoted(heading));
            source.note(format_args!("the {noun}s were read from {chosen}, and not from {other}"));
        }
        let mut costs = vec![None; multiplex.graph().node_count()];
        for row in &table.rows {
            let fail = |why| source.error_at(row.line, why);
            let id = row.get(table.id);
            let node = match directory.resolve(id, table.naming).map_err(fail)? {
                (_, Some(clash)) => return Err(fail(format!("{clash}; {}", say_which(id)))),
                (node, None) => node,
            };
            let cost = table.amount(row, quantity, missing(node)).map_err(fail)?;
            if costs[node as usize].replace(cost).is_some_and(|old| old != cost) {
                return Err(fail(format!("{} already has another {noun}; keep one", quoted(id))));
            }
        }
        (0..).zip(&mut costs).for_each(|(node, cost)| *cost = cost.or_else(|| missing(node)));
        let nodes = multiplex.graph().nodes();
        let mut missing = nodes.filter(|&node| costs[node as usize].is_none());
        if let Some(first) = missing.next() {
            let count = counted(1 + missing.count(), "node");
            let id = quoted(multiplex.node_ids().get(first as usize));
            return Err(source.error(format!(
                "there is no {noun} for {count}, such as {id}; give every node a row, or the rest a --default-{noun}"
            )));
        }
        Ok(costs.into_iter().map(Option::unwrap_or_default).collect())
    })
}

/// Whether a table whose `first` row is this gives nodes their costs or demand: that row heads ids and such
/// numbers, or is `NETWORK:ID` and a number.
pub(crate) fn lists_amounts(first: &Row) -> bool {
    let width = first.iter().filter(|heading| !is_network_heading(heading)).count();
    let heads = |quantity| amount_column(first, quantity).is_some();
    let is_headed =
        site_column(first).is_some() && (heads(Quantity::Cost) || heads(Quantity::Demand));
    let is_qualified =
        first.get(0).split_once(':').is_some_and(|(network, _)| !number::is_digits(network));
    width == 2 && (is_headed || is_qualified && number::amount(first.get(1)).is_some())
}

/// The column of `header` that most surely holds the `quantity`, if any heading says so.
pub(super) fn amount_column(header: &Row, quantity: Quantity) -> Option<usize> {
    let headed = |known| header.iter().position(|heading| plain(heading).starts_with(known));
    quantity.headings().iter().copied().find_map(headed)
}

struct Table {
    rows: Vec<Row>,
    id: usize,
    naming: Naming,
    amount: usize,
    /// The heading of that column, and then those of any others that could as well have been it.
    headings: Vec<String>,
    width: usize,
    notation: Notation,
}

impl Table {
    /// The table under the separator that gives most rows a node and a number.
    fn read(source: &Source, directory: &Directory<'_>, quantity: Quantity) -> Result<Self> {
        let noun = quantity.noun();
        let mut best = (
            0,
            Err(source.error(format!(
                "no row has a node of the network and a number; write rows of \"{},{noun}\"",
                if directory.is_separate() { "NETWORK:ID" } else { "id" }
            ))),
        );
        for separator in Separator::MARKS.into_iter().chain([Separator::Blank]) {
            let rows = match rows_of(source, separator) {
                Ok(rows) => rows,
                Err(error) if best.0 == 0 && separator == Separator::Blank => return Err(error),
                Err(_) => continue,
            };
            let is_data =
                |(row, is_comment): &(Row, bool)| !is_comment || directory.has(row.get(0));
            let rows =
                directory.joined(rows.into_iter().filter(is_data).map(|(row, _)| row).collect());
            let fits = |row: &&Row| {
                row.iter().any(|cell| directory.has(cell))
                    && row
                        .iter()
                        .skip(1)
                        .chain([row.get(0)])
                        .any(|cell| number::amount(cell).is_some())
                    && row.len() > 1
            };
            let count = rows.iter().filter(fits).count();
            let is_whole = count > 0 && count + 1 >= rows.len() && rows.len() > 2;
            if count > best.0 {
                best = (count, Self::new(rows, quantity).map_err(|why| source.error(why)));
            }
            if is_whole {
                break;
            }
        }
        best.1
    }

    fn new(mut rows: Vec<Row>, quantity: Quantity) -> Result<Self, Refusal> {
        let is_data =
            |row: &Row| row.len() > 1 && row.iter().any(|cell| number::amount(cell).is_some());
        let heads_costs = |row: &Row| amount_column(row, quantity);
        let named = rows
            .iter()
            .take(TITLES)
            .position(|row| id_column(row).is_some() && heads_costs(row).is_some());
        let start = named
            .map_or(rows.iter().take(TITLES).take_while(|row| !is_data(row)).count(), |at| at + 1);
        let header = rows.drain(..start).next_back().filter(|row| row.len() > 1);
        let width = header.as_ref().or(rows.first()).map_or(0, Row::len);
        let (id, cost) =
            header.as_ref().map_or((None, None), |row| (id_column(row), heads_costs(row)));
        let id = id.unwrap_or(usize::from(cost == Some(0)));
        let numeric = |&at: &usize| {
            at != id && rows.iter().take(TITLES).any(|row| number::amount(row.get(at)).is_some())
        };
        let cost = match (cost, &(0..width).filter(numeric).collect::<Vec<_>>()[..]) {
            (Some(cost), _) | (None, &[cost]) => cost,
            _ => {
                return Err(format!(
                    "it is unclear which column holds the {noun}s; head the columns \"id\" and \"{noun}\"",
                    noun = quantity.noun()
                ));
            }
        };
        let notation = Notation::of(rows.iter().map(|row| row.get(cost)));
        let could_be_it = |heading: &&str| {
            quantity.headings().iter().any(|known| plain(heading).starts_with(known))
        };
        let chosen = header.as_ref().map_or("", |row| row.get(cost));
        let others = header.iter().flat_map(Row::iter).filter(could_be_it);
        let others = others.filter(|&other| other != chosen && plain(chosen) != quantity.noun());
        let headings = [chosen].into_iter().chain(others).map(str::to_owned).collect();
        let naming = header.map_or(Naming::Either, |row| Naming::under(row.get(id)));
        Ok(Self { rows, id, naming, amount: cost, headings, width, notation })
    }

    /// The number in `row`. Where a demand is missing, it is the `default` if there is one.
    fn amount(&self, row: &Row, quantity: Quantity, default: Option<f64>) -> Result<f64, Refusal> {
        if row.len() > self.width {
            let cure = "put quotes around a name or number that holds the separator";
            return Err(format!("the row {} has too many fields; {cure}", quoted(row.written())));
        }
        match row.get(self.amount) {
            text if quantity == Quantity::Demand && (text.is_empty() || is_placeholder(text)) => {
                default.ok_or_else(|| absent(quantity, row.get(self.id)))
            }
            text => self.notation.amount(text, quantity),
        }
    }
}
