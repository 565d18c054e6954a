//! Lists of edges: a table of layer and two ends, perhaps with costs, or plexcut's own JSON.

use std::{
    io::{self, Write},
    path::Path,
};

use hashbrown::{HashMap, HashSet};
use plexcut_graph::{Multiplex, Node};
use plexcut_input::{
    Refusal, Result, Row, Separator, Source,
    escape::{self, is_padding},
    number,
    words::{counted, listed, plain, quoted},
};
use serde_json::Value;

use super::{Directory, List, Listed, Naming, nodes::json_of, rows_of, with_source};
use crate::columns::{Holds, is_kind_heading, is_layer_heading, is_weight_heading, pairs};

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
            let table = Table::read(source, &finder, headings)?;
            // The first row of a curve's table is the state before any removal.
            let is_curve = table.header.as_ref().is_some_and(|header| header.get(0) == "removals");
            for row in table.rows.iter().filter(|row| !(is_curve && row.get(0) == "0")) {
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
        let table = Table::read(source, &finder, headings)?;
        let column = table.cost_column(headings.cost).map_err(|why| source.error(why))?;
        let (mut costs, mut others) = (HashMap::new(), Vec::new());
        for row in &table.rows {
            let Ok(edge) = table.edge(row, &finder) else {
                others.push(row.line);
                continue;
            };
            let cell = row.get(column).trim_matches(is_padding);
            let cost = number::amount(cell).filter(|cost| cost.is_finite() && *cost >= 0.0);
            let why = match cost.or(default.filter(|_| cell.is_empty())) {
                None => format!("{} is no cost; give a number that is not negative", quoted(cell)),
                Some(cost) => match *costs.entry(edge).or_insert((cost, row.line)) {
                    (first, _) if first == cost => continue,
                    (_, line) => format!(
                        "{} has another cost on line {line}; keep one",
                        finder.spelled(edge)
                    ),
                },
            };
            return Err(source.error_at(row.line, why));
        }
        if let [first, ..] = others[..] {
            source.note(format_args!(
                "passed over {} with no edge of the chosen layers and nodes, the first on line {first}",
                counted(others.len(), "row")
            ));
        }
        let layers = multiplex.graph().layers().iter().enumerate();
        let edges =
            layers.flat_map(|(layer, own)| own.edges().map(move |ends| (layer, ends.into())));
        let cost = |edge| {
            costs.get(&edge).map(|&(cost, _)| cost).or(default).ok_or_else(|| {
                let edge = finder.spelled(edge);
                source.error(format!(
                    "{edge} has no cost; give each edge a row, or the rest a --default-cost"
                ))
            })
        };
        edges.map(cost).collect()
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
struct Finder<'a> {
    nodes: Directory<'a>,
    /// By name and by id. An id comes first, as it does in `--layers`.
    layers: HashMap<&'a str, usize>,
    /// Whether an entry that is one node's id and another's name is an error.
    is_strict: bool,
}

impl<'a> Finder<'a> {
    fn new(multiplex: &'a Multiplex, is_strict: bool) -> Self {
        let names = multiplex.layer_names().into_iter().flat_map(|names| names.iter().zip(0..));
        let mut owners = HashMap::<_, Vec<usize>>::new();
        names.for_each(|(name, layer)| owners.entry(name).or_default().push(layer));
        owners.retain(|name, owners| owners.len() == 1 && !name.is_empty());
        let mut layers =
            HashMap::from_iter(owners.into_iter().map(|(name, owners)| (name, owners[0])));
        layers.extend(multiplex.layer_ids().iter().zip(0..));
        Self { nodes: Directory::new(multiplex), layers, is_strict }
    }

    fn edge(
        &self,
        layer: Option<&str>,
        ends: [&str; 2],
        naming: Naming,
    ) -> Result<PlacedEdge, Refusal> {
        let multiplex = self.nodes.multiplex;
        let layer = match layer {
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
            Some(layer) => {
                let trimmed = layer.trim_matches(is_padding);
                let spellings = [layer, trimmed, trimmed.strip_prefix('\'').unwrap_or(trimmed)];
                *spellings.iter().find_map(|text| self.layers.get(text)).ok_or_else(|| {
                    let names = (0..multiplex.graph().layer_count())
                        .map(|at| quoted(multiplex.layer_name(at)));
                    format!(
                        "{} is not among the chosen layers, which are {}",
                        quoted(trimmed),
                        listed(names)
                    )
                })?
            }
        };
        let resolve = |end| match self.nodes.is_separate() {
            true => self.nodes.within(layer, end).map(|node| (node, None)),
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
            [layer, u, v] => self.edge(Some(layer), [u, v], Naming::Ids),
            [u, v] => self.edge(None, [u, v], Naming::Ids),
            _ => Err(format!(
                "{} in the JSON is no edge; write [layer, u, v]",
                quoted(&item.to_string())
            )),
        }
    }

    fn spelled(&self, (layer, ends): PlacedEdge) -> String {
        let multiplex = self.nodes.multiplex;
        let [u, v] = ends.map(|end| quoted(multiplex.node_ids().get(end as usize)));
        format!("the edge between {u} and {v} in layer {}", quoted(multiplex.layer_name(layer)))
    }
}

/// The rows of a table, and which columns hold an edge.
struct Table {
    header: Option<Row>,
    rows: Vec<Row>,
    layer: Option<usize>,
    ends: [usize; 2],
    naming: Naming,
}

impl Table {
    /// Of all separators and layouts, the reading under which most of the first rows are edges.
    fn read(source: &Source, finder: &Finder, headings: Headings) -> Result<Self> {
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

    fn of(rows: Vec<Row>, finder: &Finder, headings: Headings) -> Self {
        let mut table =
            Self { header: None, rows, layer: Some(0), ends: [1, 2], naming: Naming::Either };
        let Some(first) = table.rows.first() else { return table };
        let named =
            |heading: Option<&str>| first.iter().position(|cell| Some(cell.trim()) == heading);
        let layer = named(headings.layer)
            .or_else(|| first.iter().position(is_layer_heading))
            .or_else(|| first.iter().position(is_kind_heading));
        let pair = pairs(first.iter()).into_iter().find(|pair| pair.holds != Holds::Layers);
        let given = named(headings.ends[0]).zip(named(headings.ends[1])).map(Into::into);
        let is_edge = first.iter().filter(|cell| finder.nodes.has(cell)).count() >= 2;
        match given.or(pair.map(|pair| pair.columns)) {
            Some(ends) if !is_edge => {
                table.naming = match first.get(ends[0]) {
                    heading if plain(heading).ends_with("id") => Naming::Ids,
                    _ if pair.is_some_and(|pair| pair.holds == Holds::Names) => Naming::Names,
                    _ => Naming::Either,
                };
                (table.layer, table.ends) = (layer, ends);
                table.header = Some(table.rows.remove(0));
            }
            // With no header the layer comes first. One layer need not be named.
            _ if finder.nodes.multiplex.graph().layer_count() == 1 || first.len() < 3 => {
                let with_layer = table.found(finder);
                (table.layer, table.ends) = (None, [0, 1]);
                if with_layer > 0 && with_layer >= table.found(finder) {
                    (table.layer, table.ends) = (Some(0), [1, 2]);
                }
            }
            _ => {}
        }
        table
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
        finder.edge(self.layer.map(|at| row.get(at)), self.ends.map(|at| row.get(at)), self.naming)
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
