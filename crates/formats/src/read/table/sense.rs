//! Whether a table with no header makes sense as it would be read, and how to ask if it does not.

use hashbrown::{HashMap, HashSet};
use plexcut_input::{Error, Row, Source, number, words::plain};

use super::{SAMPLE_ROWS, Shape, head::usual_width, shape::Columns};
use crate::columns::{Column, is_instant};

/// How many columns are compared, and how many rows and letters of a cell are shown.
const COLUMNS: usize = 16;
const SHOWN_ROWS: usize = 3;
const SHOWN_LETTERS: usize = 16;

/// A way to read a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    Shape(Shape),
    Columns { ends: [usize; 2], layer: Option<usize> },
    AdjacencyList,
}

/// The first rows of a table, and the values in each of its columns.
pub(super) struct Sample<'a> {
    rows: &'a [Row],
    /// The columns that hold anything.
    filled: &'a [usize],
    values: HashMap<usize, HashSet<&'a str>>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(rows: &'a [Row], filled: &'a [usize]) -> Self {
        let filled = &filled[..filled.len().min(COLUMNS)];
        let values = |at| rows.iter().map(move |row| row.get(at)).filter(|cell| !cell.is_empty());
        Self { rows, filled, values: filled.iter().map(|&at| (at, values(at).collect())).collect() }
    }

    fn distinct(&self, column: usize) -> usize {
        self.values.get(&column).map_or(0, HashSet::len)
    }

    fn shared(&self, [a, b]: [usize; 2]) -> usize {
        self.values.get(&a).zip(self.values.get(&b)).map_or(0, |(a, b)| a.intersection(b).count())
    }

    fn most(&self, test: impl Fn(&Row) -> bool) -> bool {
        2 * self.rows.iter().filter(|row| test(row)).count() > self.rows.len()
    }

    fn has_fractions(&self, column: usize) -> bool {
        self.most(|row| number::parse(row.get(column)).is_some_and(|value| value.fract() != 0.0))
    }

    fn is_full(&self, column: usize) -> bool {
        self.rows.iter().all(|row| !row.get(column).is_empty())
    }

    fn could_be_layer(&self, column: usize) -> bool {
        let values = self.rows.iter().map(|row| row.get(column)).collect();
        Column { name: "column", values }.could_be_layer()
    }

    fn could_be_ends(&self, [a, b]: [usize; 2]) -> bool {
        self.is_full(a)
            && self.is_full(b)
            && !self.has_fractions(a)
            && !self.most(|row| row.get(a) == row.get(b))
    }

    /// The pairs of columns, other than `ends`, that draw on the same ids, the likeliest first.
    fn rivals(&self, ends: [usize; 2]) -> Vec<[usize; 2]> {
        let others = || self.filled.iter().copied().filter(|&at| at != ends[0]);
        let pairs = others().flat_map(|a| others().filter(move |&b| a < b).map(move |b| [a, b]));
        let least = if self.shared(ends) == 0 { 3 } else { 10 };
        let are_alike = |[a, b]: [usize; 2]| {
            self.shared([a, b]) >= least.max(self.distinct(a).max(self.distinct(b)) / 2)
        };
        let mut pairs =
            Vec::from_iter(pairs.filter(|&pair| are_alike(pair) && self.could_be_ends(pair)));
        pairs.sort_by_key(|&pair| std::cmp::Reverse(self.shared(pair)));
        pairs
    }

    /// The columns after the first, if that one only numbers the rows and they could be the ends.
    fn after_row_numbers(&self) -> Option<[usize; 2]> {
        let &[first, u, v, ..] = self.filled else { return None };
        let value = |row: &Row, at| row.get(at).parse::<u64>().ok();
        let counts =
            |from: u64| (from..).zip(self.rows).all(|(at, row)| value(row, first) == Some(at));
        let is_path =
            self.most(|row| value(row, u).and_then(|at| at.checked_sub(1)) == value(row, first));
        let is_numbered = self.rows.len() > 3 && (counts(0) || counts(1)) && !is_path;
        let are_alike = self.shared([u, v]) > 0
            && self.distinct(v) > 2
            && 3 * self.distinct(v) >= self.distinct(u);
        (is_numbered && are_alike && self.could_be_ends([u, v])).then_some([u, v])
    }

    /// Whether each row could be a node and its neighbours: no node heads two, and rows run on in ids.
    fn could_list_neighbours(&self) -> bool {
        let Some(nodes) = self.values.get(&0).filter(|nodes| nodes.len() == self.rows.len()) else {
            return false;
        };
        // Its other columns have many values, and as many of those nodes as the second has.
        let least =
            if self.rows.len() < SAMPLE_ROWS { self.distinct(1) } else { self.shared([0, 1]) };
        let lists_nodes = |&at: &usize| {
            2 * self.distinct(at) >= nodes.len() && 2 * self.shared([0, at]) >= least.max(4)
        };
        self.is_ragged() || (self.filled.len() > 3 && self.filled.iter().all(lists_nodes))
    }

    /// Whether rows are of more widths than a weight and a time that some lack would explain.
    fn is_ragged(&self) -> bool {
        let widths: HashSet<_> = self.rows.iter().map(Row::len).collect();
        let is_usual = 10 * usual_width(self.rows).1 >= 9 * self.rows.len();
        widths.len() > 2
            && !is_usual
            && (widths.len() > 3
                || self.distinct(0) == self.rows.len() && self.rows.iter().any(|row| row.len() > 4))
    }

    /// Whether there are several layers, and no node is in two of them.
    fn has_layers_apart(&self, Columns { ends, layer, .. }: Columns) -> bool {
        let Some(layer) = layer.filter(|&at| self.distinct(at) > 2) else { return false };
        let mut homes = HashMap::new();
        let mut stays = |row: &'a Row, end| {
            *homes.entry(row.get(end)).or_insert(row.get(layer)) == row.get(layer)
        };
        self.rows.len() < SAMPLE_ROWS
            && self.rows.iter().all(|row| ends.into_iter().all(|end| stays(row, end)))
    }

    /// Whether each row is about one node, as `title` says and the first column bears out.
    pub(super) fn lists_nodes(&self, title: &Row) -> bool {
        matches!(&*plain(title.get(0)), "id" | "node" | "nodeid" | "name")
            && self.filled.len() > 2
            && self.rows.len() > 5
            && self.distinct(0) == self.rows.len()
    }

    /// Whether `layer` is more like an end: it has as many values, and hardly any pair with `end` recurs.
    fn is_like_an_end(&self, layer: usize, ends: [usize; 2]) -> bool {
        let pairs: HashSet<_> =
            self.rows.iter().map(|row| (row.get(layer), row.get(ends[0]))).collect();
        self.distinct(layer) > 3
            && self.distinct(layer) >= self.distinct(ends[1])
            && 2 * self.shared([layer, ends[0]]) >= self.distinct(layer).min(self.distinct(ends[0]))
            && 10 * pairs.len() >= 9 * self.rows.len()
    }

    /// What speaks against reading the rows as `shape`. Unless `guesses_layer`, only the ends count.
    pub(super) fn objection(&self, shape: Shape, guesses_layer: bool) -> Option<String> {
        let columns = shape.columns(self.filled);
        let (ends, is_extended) = (columns.ends, columns.second_layer.is_some());
        let (shared, [u, v]) = (self.shared(ends), ends.map(|at| at + 1));
        let rival = self.rivals(ends).into_iter().find(|&pair| 5 * shared <= self.shared(pair));
        let spare_layer = self.filled.iter().skip(3).find(|&&at| self.could_be_layer(at));
        let is_like_ends = |&&at: &&usize| {
            2 * self.shared([ends[0], at]) > self.distinct(ends[0]).max(self.distinct(at)).max(12)
        };
        let is_narrow = self.filled.len() < 5;
        Some(match () {
            () if is_extended => return None,
            () if self.is_ragged() || self.could_list_neighbours() => {
                "its rows may list more than one edge each".into()
            }
            () if self.after_row_numbers().is_some() && ends[0] == self.filled[0] => {
                format!("column {u} may only number the rows")
            }
            () if rival.is_some() || (shared == 0 && self.rows.len() > 3 && !is_narrow) => {
                format!("columns {u} and {v} share too few ids to be the ends of edges")
            }
            () if shared == 0
                && self.rows.len() > 3
                && ends.iter().any(|&at| self.has_fractions(at)) =>
            {
                format!("columns {u} and {v} look like measurements, not ids")
            }
            () if !is_narrow
                && self.rows.len() > 6
                && self.distinct(ends[0]).max(self.distinct(ends[1])) < 3 =>
            {
                format!("columns {u} and {v} have only two ids, as in a matrix that is not square")
            }
            () if self.filled.iter().filter(is_like_ends).count() > 3 => {
                "more than two of its columns could be the ends".into()
            }
            () if !guesses_layer => return None,
            () if self.has_layers_apart(columns) => {
                "its layers would have no node in common".into()
            }
            () if columns.layer.is_some_and(|at| self.most(|row| is_instant(row.get(at)))) => {
                format!("column {} looks like a time, not a layer", columns.layer? + 1)
            }
            () if columns.layer.is_some_and(|at| self.is_like_an_end(at, ends)) => {
                format!("column {} has too many values for a layer", columns.layer? + 1)
            }
            () if columns.layer.is_none() => {
                format!("column {} could be the layer", spare_layer? + 1)
            }
            () => return None,
        })
    }

    /// The readings that the values allow besides `shape`, the likeliest first, and then `shape`.
    pub(super) fn readings(&self, shape: Shape) -> Vec<Reading> {
        let own = shape.columns(self.filled);
        let is_extended = |shape: &Shape| {
            let Columns { ends, layer, second_layer, .. } = shape.columns(self.filled);
            layer.zip(second_layer).is_some_and(|(a, b)| {
                self.shared([a, b]) > 0
                    && self.distinct(a).max(self.distinct(b)) < self.distinct(ends[0]).min(100)
            })
        };
        let mut readings = Vec::from_iter(
            [Shape::Muxviz, Shape::Infomap].into_iter().filter(is_extended).map(Reading::Shape),
        );
        readings.extend(self.could_list_neighbours().then_some(Reading::AdjacencyList));
        let others = self.after_row_numbers().into_iter().chain(self.rivals(own.ends)).take(2);
        let others = Vec::from_iter(others);
        let own_ends = (others.is_empty() || self.shared(own.ends) > 0).then_some(own.ends);
        for ends in others.into_iter().chain(own_ends) {
            let free = self.filled.iter().copied().filter(|at| {
                !ends.contains(at) && Some(*at) != own.layer.filter(|_| ends == own.ends)
            });
            let layers =
                free.filter(|&at| self.is_full(at) && self.could_be_layer(at)).take(2).map(Some);
            let one_layer = (ends != own.ends || own.layer.is_some()).then_some(None);
            readings.extend(layers.chain(one_layer).map(|layer| Reading::Columns { ends, layer }));
        }
        readings.push(Reading::Shape(shape));
        readings.extend(
            (shape == Shape::Layered && self.shared([0, 1]) > 0)
                .then_some(Reading::Shape(Shape::Edges)),
        );
        readings
    }

    /// An error that says `why`, shows the first rows, and gives the flags of each of `readings`.
    pub(super) fn ask(&self, source: &Source, why: &str, readings: &[Reading]) -> Error {
        let width = self.rows.iter().take(SHOWN_ROWS).map(Row::len).max().unwrap_or(0).min(COLUMNS);
        let mut table = vec![Vec::from_iter((1..=width).map(|at| format!("[{at}]")))];
        let cut = |cell: &str| String::from_iter(cell.chars().take(SHOWN_LETTERS));
        table.extend(
            self.rows
                .iter()
                .take(SHOWN_ROWS)
                .map(|row| (0..width).map(|at| cut(row.get(at))).collect()),
        );
        let room = |at: usize| table.iter().map(|row| row[at].chars().count()).max().unwrap_or(0);
        let line = |row: &Vec<String>| {
            String::from_iter((0..width).map(|at| format!("  {:1$}", row[at], room(at))))
        };
        let shown = table.len();
        let mut lines =
            Vec::from_iter(table.iter().map(|row| format!("  {}", line(row).trim_end())));
        for reading in readings {
            let (flags, meaning) = match *reading {
                Reading::Shape(shape)
                    if !shape.columns(self.filled).needed().all(|at| self.is_full(at)) =>
                {
                    continue;
                }
                Reading::Shape(shape) => (
                    format!("--format {}", shape.format()),
                    format!("rows of \"{} [weight]\"", shape.row()),
                ),
                Reading::AdjacencyList => (
                    "--format adjlist".into(),
                    "an adjacency list, a node and then its neighbours".into(),
                ),
                Reading::Columns { ends: [u, v], layer } => (
                    format!("--source-column {} --target-column {}", u + 1, v + 1)
                        + &layer.map_or(String::new(), |at| format!(" --layer-column {}", at + 1)),
                    layer.map_or("one layer".into(), |at| format!("layers by column {}", at + 1)),
                ),
            };
            let line = format!("  for {meaning}: {flags}");
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        let cure = match lines.len() > shown {
            true => {
                "add a header such as source,target,layer, or give the flags of the right reading"
            }
            false => "save it with one edge a row, under a header such as source,target,layer",
        };
        source.error(format!("{why}; {cure}")).with_lines(lines)
    }
}
