//! Lists of edges: a table of layer and two ends, perhaps with costs, or plexcut's own JSON.

use std::{
    io::{self, Write},
    path::Path,
};

use hashbrown::{HashMap, HashSet};
use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Error, Refusal, Result, Row, Separator, Source,
    escape::{self, is_padding},
    words::{counted, listed, plain, quoted},
};
use serde_json::Value;

use super::{
    Directory, List, Listed, Naming, Notation, Quantity, TITLES, cells::Cells, nodes::json_of,
    removals, rows_of, with_source,
};
use crate::{
    build::{ONLY_LAYER, is_placeholder},
    columns::{
        self, Holds, is_kind_heading, is_layer_heading, is_network_heading, is_weight_heading,
        pairs,
    },
};

/// The position of an edge's layer, and its ends with the smaller first.
pub type PlacedEdge = (usize, [Node; 2]);

/// The headings that the user has named. Those of the layer and the ends count if the table has them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Headings<'a> {
    /// That of the layer.
    pub layer: Option<&'a str>,
    /// Those of the two ends.
    pub ends: [Option<&'a str>; 2],
    /// That of the cost.
    pub cost: Option<&'a str>,
}

/// Reads the edges of `multiplex` that the file at `path` lists, in its order. An entry that is no edge is
/// an error. Costs O(N + size of the file).
pub fn read_edges(
    path: &Path,
    multiplex: &Multiplex,
    headings: Headings,
    list: List,
) -> Result<Listed<PlacedEdge>> {
    with_source(path, |source| {
        let finder = Finder::new(multiplex, list == List::Protected);
        let mut entries = Vec::new();
        if let Some(json) = json_of(source, |line| {
            line.split([',', '\t', ' ']).next().is_some_and(|cell| finder.layers.contains_key(cell))
        })? {
            let items = ["removed_edges", "order"]
                .iter()
                .find_map(|key| json.get(key))
                .unwrap_or(&json)
                .as_array();
            let missing =
                "the JSON has no list called \"removed_edges\"; find the set with --remove edges";
            for item in items.ok_or_else(|| source.error(missing))? {
                entries.push((None, finder.in_json(item).map_err(|why| source.error(why))?));
            }
        } else {
            let table = Table::read(source, &finder, headings, None)?;
            for row in
                table.header().map_or(&table.rows[..], |header| removals(header, &table.rows))
            {
                let edge =
                    table.edge(row, &finder).map_err(|why| source.error_at(row.line, why))?;
                entries.push((Some(row.line), edge));
            }
        }
        let (mut edges, mut seen) = (Vec::new(), HashSet::new());
        for &(line, edge) in &entries {
            if seen.insert(edge) {
                edges.push(edge);
            } else if list == List::Order {
                let why = format!("{} is in the order twice; keep the first", finder.spelled(edge));
                return Err(line.map_or(source.error(&why), |line| source.error_at(line, &why)));
            }
        }
        if entries.is_empty() {
            source.note("it lists no edges");
        } else if edges.len() < entries.len() {
            source.note(format_args!(
                "passed over {}",
                counted(entries.len() - edges.len(), "repeated edge")
            ));
        }
        Ok(edges)
    })
}

/// Reads the cost of each edge of `multiplex`, in rising order of layer and ends. An edge with no row
/// costs `default`, if there is one. Rows of other edges are passed over, so the table may be the
/// network's own, of which only some layers or nodes are in use. Costs O(E + size of the file).
pub fn read_edge_costs(
    path: &Path,
    multiplex: &Multiplex,
    headings: Headings,
    default: Option<f64>,
) -> Result<Listed<f64>> {
    with_source(path, |source| {
        let finder = Finder::new(multiplex, false);
        let table = Table::read(source, &finder, headings, None)?;
        let column = table.cost_column(headings.cost).map_err(|why| source.error(why))?;
        let (cells, first_other) = table.cells(source, &finder, column);
        if let Some((line, why)) = first_other {
            if cells.cells.is_empty() && default.is_none() {
                return Err(source.error_at(line, why));
            }
            source.note(format_args!(
                "passed over {} with no edge of the chosen layers and nodes, the first on line {line}: {why}",
                counted(table.rows.len() - cells.cells.len(), "row")
            ));
        }
        finder.costs(&[cells], default, false)
    })
}

/// Writes a table of `rows`, each with a layer and the ids of two ends, for [`read_edges`].
pub fn write_edges<'a>(
    rows: impl Iterator<Item = [&'a str; 3]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "layer,source_id,target_id")?;
    for row in rows {
        let [layer, source, target] =
            row.map(|cell| match cell.contains(|c: char| !c.is_alphanumeric()) {
                true => escape::in_quotes(&escape::spreadsheet(cell)),
                false => cell.to_owned(),
            });
        writeln!(out, "{layer},{source},{target}")?;
    }
    Ok(())
}

/// Finds an edge by its layer and ends.
pub(crate) struct Finder<'a> {
    nodes: Directory<'a>,
    /// By name and by id. An id comes first, as it does in `--layers`.
    layers: HashMap<&'a str, usize>,
    /// Whether an entry that is one node's id and another's name is an error.
    is_strict: bool,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(multiplex: &'a Multiplex, is_strict: bool) -> Self {
        let names = multiplex.layer_names().into_iter().flat_map(|names| names.iter().zip(0..));
        let mut owners = HashMap::<_, Vec<usize>>::new();
        names.for_each(|(name, layer)| owners.entry(name).or_default().push(layer));
        owners.retain(|name, owners| owners.len() == 1 && !name.is_empty());
        let mut layers =
            HashMap::from_iter(owners.into_iter().map(|(name, owners)| (name, owners[0])));
        layers.extend(multiplex.layer_ids().iter().zip(0..));
        Self { nodes: Directory::new(multiplex), layers, is_strict }
    }

    pub(crate) fn layer_names(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.nodes.networks()
    }

    /// The position of the layer that `text` stands for.
    fn layer(&self, text: &str) -> Result<usize, Refusal> {
        let trimmed = text.trim_matches(is_padding);
        let spellings = [text, trimmed, trimmed.strip_prefix('\'').unwrap_or(trimmed)];
        let exact = spellings.iter().find_map(|text| self.layers.get(text).copied());
        // The tables of separate networks may all spell a network as the dependencies do.
        let loose = || self.nodes.network(trimmed).ok().filter(|_| self.nodes.is_separate());
        exact.or_else(loose).ok_or_else(|| {
            let names = listed(self.layer_names().map(quoted));
            format!("{} is not among the chosen layers, which are {names}", quoted(trimmed))
        })
    }

    fn edge(
        &self,
        layer: Option<usize>,
        ends: [&str; 2],
        naming: Naming,
    ) -> Result<PlacedEdge, Refusal> {
        let multiplex = self.nodes.multiplex;
        let layer = match layer {
            Some(layer) => layer,
            None if multiplex.graph().layer_count() == 1 => 0,
            None if self.nodes.is_separate() => {
                self.nodes.network_of(self.nodes.find(ends[0])?).unwrap_or_default()
            }
            None => {
                return Err(
                    "the network has several layers, so give each edge as a layer and two ends"
                        .into(),
                );
            }
        };
        let resolve = |end| match self.nodes.is_separate() {
            true => match self.nodes.within(layer, end) {
                Ok(node) => Ok((node, None)),
                Err(why) => self.nodes.find(end).map(|node| (node, None)).map_err(|_| why),
            },
            false => self.nodes.resolve(end, naming),
        };
        let [u, v] = ends.map(|end| match resolve(end)? {
            (_, Some(clash)) if self.is_strict => {
                Err(format!("{clash}; {}", super::say_which(end)))
            }
            (node, _) => Ok(node),
        });
        let (u, v) = (u?, v?);
        let edge = (layer, [u.min(v), u.max(v)]);
        match multiplex.graph().layer(layer).neighbours(u).binary_search(&v) {
            Ok(_) => Ok(edge),
            Err(_) => Err(format!("{} is not in the network", self.spelled(edge))),
        }
    }

    fn in_json(&self, item: &Value) -> Result<PlacedEdge, Refusal> {
        let text = |cell: &Value| cell.as_str().map_or_else(|| cell.to_string(), str::to_owned);
        match &Vec::from_iter(item.as_array().into_iter().flatten().map(text))[..] {
            [layer, u, v] => self.edge(Some(self.layer(layer)?), [u, v], Naming::Ids),
            [u, v] => self.edge(None, [u, v], Naming::Ids),
            _ => Err(format!(
                "{} in the JSON is no edge; write [layer, u, v]",
                quoted(&item.to_string())
            )),
        }
    }

    /// The cost of each edge in `columns`, in rising order of layer and ends. If they `are_own`, they are the
    /// network's, which nobody wrote for plexcut. Then `N/A` is an empty cell, and of an edge's rows the
    /// highest counts. In a table of costs, both are errors.
    pub(crate) fn costs(
        &self,
        columns: &[Cells<PlacedEdge>],
        default: Option<f64>,
        are_own: bool,
    ) -> Result<Vec<f64>> {
        let mut costs = HashMap::new();
        for column @ Cells { source, cells, .. } in columns {
            column.expect_whole("cost")?;
            let notation = Notation::of(cells.iter().map(|cell| &*cell.2));
            let mut differences = Vec::new();
            for &(edge, line, ref text) in cells {
                let cost = match (text.is_empty() || are_own && is_placeholder(text), default) {
                    (false, _) => notation.amount(text, Quantity::Cost),
                    (true, Some(default)) => Ok(default),
                    (true, None) => Err(format!(
                        "{} has no cost; write a number from 0 up, or give --default-cost",
                        self.spelled(edge)
                    )),
                };
                let cost = cost.map_err(|why| source.error_at(line, why))?;
                let (highest, first_line) = costs.entry(edge).or_insert((cost, line));
                differences.extend((*highest != cost).then_some((edge, *first_line, line)));
                *highest = cost.max(*highest);
            }
            let Some(&(edge, first_line, line)) = differences.first() else { continue };
            let why = format!("{} has another cost on line {first_line}", self.spelled(edge));
            if !are_own {
                return Err(source.error_at(line, format!("{why}; keep one")));
            }
            source.note(format_args!("line {line}: {why}; each such edge gets its highest cost"));
        }
        let layers = self.nodes.multiplex.graph().layers().iter().enumerate();
        let edges =
            layers.flat_map(|(layer, own)| own.edges().map(move |ends| (layer, ends.into())));
        let cost = |edge| {
            costs.get(&edge).map(|&(cost, _)| cost).or(default).ok_or_else(|| {
                Error::input(format!(
                    "{}: {} has no cost; give each edge a row, or the rest a --default-cost",
                    listed(columns.iter().map(|column| column.source.name())),
                    self.spelled(edge)
                ))
            })
        };
        edges.map(cost).collect()
    }

    fn spelled(&self, (layer, ends): PlacedEdge) -> String {
        let multiplex = self.nodes.multiplex;
        let [u, v] = ends.map(|end| quoted(multiplex.node_ids().get(end as usize)));
        format!("the edge between {u} and {v} in layer {}", quoted(multiplex.layer_name(layer)))
    }
}

/// The rows of a table, and which columns hold an edge.
pub(crate) struct Table {
    header: Option<Row>,
    rows: Vec<Row>,
    /// The layer of all its edges, if it is that layer's own file.
    own_layer: Option<usize>,
    layer: Option<usize>,
    ends: [usize; 2],
    naming: Naming,
}

impl Table {
    /// Of all separators and layouts, the reading under which most of the first rows are edges.
    pub(crate) fn read(
        source: &Source,
        finder: &Finder,
        headings: Headings,
        own_layer: Option<usize>,
    ) -> Result<Self> {
        let (mut best, mut failure) = (None::<((usize, usize), Self)>, None);
        for separator in Separator::MARKS.into_iter().chain([Separator::Blank]) {
            let rows = match rows_of(source, separator) {
                Ok(rows) => rows,
                Err(error) => {
                    failure = failure.or(Some(error));
                    continue;
                }
            };
            let is_data = |(row, is_comment): &(Row, bool)| {
                !is_comment
                    || finder.layers.contains_key(row.get(0))
                    || finder.nodes.has(row.get(0))
            };
            let table = Self::of(
                rows.into_iter().filter(is_data).map(|(row, _)| row).collect(),
                finder,
                headings,
                own_layer,
            );
            let width = table.header.iter().chain(&table.rows).next().map_or(0, Row::len);
            let merit = (table.found(finder), width);
            if best.as_ref().is_none_or(|best| merit > best.0) {
                best = Some((merit, table));
            }
            if merit.0 > 0 {
                break;
            }
        }
        match (best, failure) {
            (Some((_, table)), _) => Ok(table),
            (None, failure) => Err(failure.expect("each separator gives a table or an error")),
        }
    }

    fn of(
        mut rows: Vec<Row>,
        finder: &Finder,
        headings: Headings,
        own_layer: Option<usize>,
    ) -> Self {
        let is_edge = |row: &Row| {
            row.iter().filter(|cell| finder.nodes.has(cell)).count() >= 2
                || row.len() > 2 && finder.layer(row.get(0)).is_ok()
        };
        let mut above = rows.iter().take(TITLES).take_while(|row| !is_edge(row)).enumerate();
        let headed = above.find_map(|(at, row)| Some((at, headed_ends(row, finder, headings)?)));
        if let Some((at, (ends, naming))) = headed {
            let header = rows.drain(..=at).next_back().unwrap_or_default();
            rows.retain(|row| row.written() != header.written());
            let layer =
                layer_column(&header, &rows, finder, headings).filter(|_| own_layer.is_none());
            return Self { header: Some(header), rows, own_layer, layer, ends, naming };
        }
        // With no header the layer comes first, unless the ends tell it.
        let may_lack_layer = finder.layer_names().count() == 1
            || finder.nodes.is_separate()
            || rows.first().is_some_and(|first| first.len() < 3);
        let (layer, ends, naming) = (Some(0), [1, 2], Naming::Either);
        let mut table = Self { header: None, rows, own_layer, layer, ends, naming };
        if may_lack_layer {
            let with_layer = table.found(finder);
            let starts_with_layer = table.rows.first().is_some_and(|first| {
                finder.nodes.is_separate() && finder.layer(first.get(0)).is_ok()
            });
            (table.layer, table.ends) = (None, [0, 1]);
            if (with_layer > 0 || starts_with_layer) && with_layer >= table.found(finder) {
                (table.layer, table.ends) = (layer, ends);
            }
        }
        table
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.header.as_ref()
    }

    /// The cells of `column` in the rows that are edges, and the line and the fault of the first that is none.
    pub(crate) fn cells(
        &self,
        source: &Source,
        finder: &Finder,
        column: usize,
    ) -> (Cells<PlacedEdge>, Option<(u64, Refusal)>) {
        let (mut cells, mut first_other) = (Vec::new(), None);
        for row in &self.rows {
            let text = row.get(column).trim_matches(is_padding);
            match self.edge(row, finder) {
                Ok(edge) => cells.push((edge, row.line, text.to_owned())),
                Err(why) => first_other = first_other.or(Some((row.line, why))),
            }
        }
        (Cells { source: source.clone(), wanted: None, cells }, first_other)
    }

    fn found(&self, finder: &Finder) -> usize {
        self.rows.iter().filter(|row| self.edge(row, finder).is_ok()).count()
    }

    fn edge(&self, row: &Row, finder: &Finder) -> Result<PlacedEdge, Refusal> {
        if row.len() < 2 {
            return Err(
                "this is no edge; with --remove edges, each line has a layer and two ends".into()
            );
        }
        let layer = self.layer.map(|at| finder.layer(row.get(at))).transpose()?;
        finder.edge(layer.or(self.own_layer), self.ends.map(|at| row.get(at)), self.naming)
    }

    /// The column with the heading `wanted`, or else the one that plainly holds the costs.
    fn cost_column(&self, wanted: Option<&str>) -> Result<usize, Refusal> {
        let Some(header) = &self.header else {
            return match wanted {
                None => Ok(self.ends[1] + 1),
                Some(_) => Err("--cost-column needs a table whose header names the two ends; give one with --costs".into()),
            };
        };
        let others =
            (0..header.len()).filter(|at| !self.ends.contains(at) && Some(*at) != self.layer);
        let only = |test: &dyn Fn(&str) -> bool| match Vec::from_iter(
            others.clone().filter(|&at| test(header.get(at))),
        )[..]
        {
            [column] => Some(column),
            _ => None,
        };
        let column = match wanted {
            Some(wanted) => only(&|heading| heading.trim() == wanted)
                .or_else(|| only(&|heading| plain(heading) == plain(wanted))),
            None => only(&|heading| plain(heading) == "cost")
                .or_else(|| only(&is_weight_heading))
                .or_else(|| only(&|_| true)),
        };
        column.ok_or_else(|| {
            format!(
                "name the column of costs with --cost-column; the columns are {}",
                listed(header.iter().map(quoted))
            )
        })
    }
}

/// The columns of the two ends and what they hold, if `row` is a header that names them.
fn headed_ends(row: &Row, finder: &Finder, headings: Headings) -> Option<([usize; 2], Naming)> {
    let [source, target] = headings.ends.map(|heading| columns::named(row.iter(), heading?));
    let pair = pairs(row.iter()).into_iter().find(|pair| pair.holds != Holds::Layers);
    // "S1,S2" may as well be an edge with one end mistyped.
    let pair = pair.filter(|pair| {
        pair.is_sure() || !pair.columns.iter().any(|&at| finder.nodes.has(row.get(at)))
    });
    let ends = source.zip(target).map(Into::into).or(pair.map(|pair| pair.columns))?;
    let naming = match row.get(ends[0]) {
        heading if plain(heading).ends_with("id") => Naming::Ids,
        _ if pair.is_some_and(|pair| pair.holds == Holds::Names) => Naming::Names,
        _ => Naming::Either,
    };
    Some((ends, naming))
}

/// The column of each edge's layer, if there is one.
fn layer_column(header: &Row, rows: &[Row], finder: &Finder, headings: Headings) -> Option<usize> {
    let is_separate = finder.nodes.is_separate();
    // In a network that was read as one layer, a column such as `type` only sorts the edges.
    let holds_layers = |&at: &usize| match is_separate {
        true => rows.iter().any(|row| finder.layer(row.get(at)).is_ok()),
        false => finder.layer_names().ne([ONLY_LAYER]),
    };
    (headings.layer.and_then(|heading| columns::named(header.iter(), heading)))
        .or_else(|| header.iter().position(is_layer_heading))
        .or_else(|| header.iter().position(is_network_heading).filter(|_| is_separate))
        .or_else(|| header.iter().position(is_kind_heading).filter(holds_layers))
}
