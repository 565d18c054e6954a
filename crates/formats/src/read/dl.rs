//! UCINET's DL: a header of keywords such as `dl n=5 nm=2 format=edgelist1`, lists of labels, and
//! after `data:` one matrix or list for each layer. A node's id is its label, if it has one.

use hashbrown::{HashMap, HashSet};
use plexcut_input::{Refusal, Result, Source, Text, words::quoted};

use super::{Session, Start, counted};
use crate::{
    build::{Builder, Key},
    columns::score,
    limits,
};

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    let lines = start.lines().take(2).flat_map(words).map(str::to_lowercase);
    matches!(
        Vec::from_iter(lines.take(2)).iter().map(|at| &**at).collect::<Vec<_>>()[..],
        ["dl", "n" | "nr" | "nc" | "nm" | "format"]
    )
}

/// The words of a line. Blanks, commas and `=` part them, and quotes join them.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let parts = move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (c.is_whitespace() || c == ',' || c == '=')
    };
    line.split(parts).map(|word| word.trim_matches('"')).filter(|word| !word.is_empty())
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Layout {
    #[default]
    Full,
    Upper,
    Lower,
    Edges,
    Neighbours,
}

const ROWS: usize = 0;
const COLUMNS: usize = 1;
const MATRICES: usize = 2;

#[derive(Default)]
struct Dl {
    /// The number of rows, columns and matrices, and the labels of each.
    sizes: [u64; 3],
    labels: [Vec<String>; 3],
    /// Whether the labels of rows and of columns stand among the data.
    embedded: [bool; 2],
    is_two_mode: bool,
    /// Whether the format is one such as `edgelist2`, which has two modes whatever their sizes.
    lists_two_modes: bool,
    layout: Layout,
    lacks_diagonal: bool,
    /// Which labels the header's lines are listing.
    listing: Option<usize>,
    /// The matrices that are done, and the place in the next.
    done: u64,
    place: [u64; 2],
    /// The nodes that the matrix's own labels have named: its columns, and the present row.
    columns: Vec<Key>,
    row: Option<Key>,
    /// For each mode, the node of each label in lower case, and every node that has a label.
    nodes: [HashMap<String, Key>; 2],
    labelled: HashSet<Key>,
    /// The nodes of the header's labels of rows and of columns.
    listed: [Vec<Key>; 2],
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let (builder, mut text) = (&mut session.builder, Text::open(source)?);
    let (mut dl, mut in_data) = (Dl { sizes: [0, 0, 1], ..Dl::default() }, false);
    while let Some((line, written)) = text.next_line()? {
        let mut step = || {
            let data = if in_data { Some(written) } else { dl.header(written)? };
            if data.is_some() && !std::mem::replace(&mut in_data, true) {
                dl.begin(builder)?;
            }
            data.map_or(Ok(()), |data| dl.data(data, builder))
        };
        step().map_err(|why| source.error_at(line, why))?;
    }
    if !in_data {
        return Err(source.error("there is no \"data:\" in it; put that line above the data"));
    }
    dl.finish(source, builder).map_err(|why| source.error(why))?;
    Ok("a UCINET DL file".into())
}

impl Dl {
    /// Takes a line of the header, and returns what follows `data:` if that is in it.
    fn header<'a>(&mut self, line: &'a str) -> Result<Option<&'a str>, Refusal> {
        let lower = line.trim().to_lowercase();
        let before_colon = lower.split_once(':').map(|(before, _)| before.trim_end());
        let opens_list = before_colon.is_some_and(|at| {
            at.ends_with("labels") || at.ends_with("data") || at.ends_with("embedded")
        });
        let is_keywords = opens_list
            || lower == "data"
            || lower.ends_with("labels embedded")
            || (lower.contains('=') && !lower.contains('"'));
        let (keywords, rest) = match line.split_once(':') {
            _ if self.listing.is_some() && !is_keywords => ("", line),
            Some(parts) => parts,
            None => (line, ""),
        };
        let keywords = keywords.to_lowercase();
        let (mut words_left, mut side) = (words(&keywords), None);
        while let Some(word) = words_left.next() {
            let mut count = || {
                words_left
                    .next()
                    .and_then(counted::whole)
                    .ok_or_else(|| format!("{word} needs a count, as in {word}=5"))
            };
            match word {
                "n" => self.sizes[..2].fill(count()?),
                "nr" | "nc" => {
                    (self.sizes[usize::from(word == "nc")], self.is_two_mode) = (count()?, true)
                }
                "nm" => self.sizes[MATRICES] = count()?,
                "row" => side = Some(ROWS),
                "col" | "column" => side = Some(COLUMNS),
                "matrix" | "level" => side = Some(MATRICES),
                "labels" => self.listing = Some(side.unwrap_or(ROWS)),
                "embedded" => {
                    (0..2).for_each(|at| self.embedded[at] |= side.is_none_or(|side| side == at));
                    (side, self.listing) = (None, None);
                }
                "fullmatrix" | "full" | "fm" => self.layout = Layout::Full,
                "upperhalf" | "uh" => self.layout = Layout::Upper,
                "lowerhalf" | "lh" => self.layout = Layout::Lower,
                "edgelist" | "edgelist1" | "edgelist2" | "el1" | "el2" => {
                    (self.layout, self.lists_two_modes) = (Layout::Edges, word.ends_with('2'))
                }
                "nodelist" | "nodelist1" | "nodelist2" | "nl1" | "nl2" => {
                    (self.layout, self.lists_two_modes) = (Layout::Neighbours, word.ends_with('2'))
                }
                "absent" | "no" => self.lacks_diagonal = true,
                "dl" | "format" | "diagonal" | "present" | "yes" => {}
                "data" => return Ok(Some(rest)),
                _ => {
                    return Err(format!(
                        "DL's {} is not read; export the network as fullmatrix or edgelist1",
                        quoted(word)
                    ));
                }
            }
        }
        self.listing.iter().for_each(|&side| self.labels[side].extend(words(rest).map(Into::into)));
        Ok(None)
    }

    fn begin(&mut self, builder: &mut Builder) -> Result<(), Refusal> {
        let [rows, columns, matrices] = self.sizes;
        if rows.min(columns).min(matrices) == 0 || matrices > limits::LAYERS as u64 {
            return Err(format!(
                "the header needs n=, or nr= and nc=, and nm= from 1 to {}",
                limits::LAYERS
            ));
        }
        let [of_rows, of_columns, _] = &mut self.labels;
        // UCINET writes nr and nc for one set of nodes too.
        self.is_two_mode &= rows != columns || of_rows != of_columns;
        self.is_two_mode |= self.lists_two_modes;
        if !self.is_two_mode && of_rows.is_empty() {
            of_rows.clone_from(of_columns);
        } else if !self.is_two_mode && of_columns.is_empty() {
            of_columns.clone_from(of_rows);
        }
        for (labels, size) in self.labels.iter().zip(self.sizes).filter(|at| !at.0.is_empty()) {
            counted::check("labels", size, labels.len() as u64)
                .map_err(|why| format!("{why}; put quotes around a label that holds a space"))?;
            if labels.iter().collect::<HashSet<_>>().len() < labels.len() {
                return Err("a label is in its list twice; give each its own".into());
            }
        }
        for side in [ROWS, COLUMNS] {
            let labels = self.labels[side].clone();
            self.listed[side] =
                labels.iter().map(|label| self.labelled(side, label, builder)).collect();
        }
        for number in 1..=matrices {
            let layer = builder.layer(&number.to_string())?;
            builder.name_layer(layer, self.labels[MATRICES].get(layer).map_or("", |name| name));
        }
        self.place = [0, self.columns_of(0).start];
        Ok(())
    }

    fn prefix(&self, side: usize) -> &'static str {
        if self.is_two_mode { counted::TWO_MODES[side] } else { "" }
    }

    /// The node with `label`. DL ignores case, and a row and a column of two modes are never one node.
    fn labelled(&mut self, side: usize, label: &str, builder: &mut Builder) -> Key {
        let (prefix, is_in_header) =
            (self.prefix(side), self.listed[side].is_empty() && !self.labels[side].is_empty());
        let nodes = &mut self.nodes[if self.is_two_mode { side } else { ROWS }];
        match nodes.get(&label.to_lowercase()) {
            // A header that lists "a" and "A" means two nodes.
            Some(&node) if !is_in_header => node,
            _ => {
                let is_taken = self.is_two_mode && self.labelled.contains(&builder.node(label));
                let node =
                    builder.declare(&format!("{}{label}", if is_taken { prefix } else { "" }), "");
                self.labelled.insert(node);
                nodes.insert(label.to_lowercase(), node);
                node
            }
        }
    }

    /// The node at `position` among the rows or the columns.
    fn node_at(&self, side: usize, position: u64, builder: &mut Builder) -> Key {
        match self.listed[side].get(position as usize) {
            Some(&node) => node,
            None => builder.counted_node(self.prefix(side), position + 1),
        }
    }

    fn node(&mut self, side: usize, word: &str, builder: &mut Builder) -> Result<Key, Refusal> {
        match self.embedded[side] && !word.is_empty() {
            true => Ok(self.labelled(side, word, builder)),
            false => Ok(self.node_at(side, counted::node(word, self.sizes[side])? - 1, builder)),
        }
    }

    fn layer(&self) -> Result<usize, Refusal> {
        match self.done < self.sizes[MATRICES] {
            true => Ok(self.done as usize),
            false => Err("there are more data than n= and nm= allow; correct these".into()),
        }
    }

    fn data(&mut self, line: &str, builder: &mut Builder) -> Result<(), Refusal> {
        let mut words = words(line);
        if !matches!(self.layout, Layout::Edges | Layout::Neighbours) {
            return words.filter(|&word| word != "!").try_for_each(|word| self.cell(word, builder));
        }
        let Some(first) = words.next() else { return Ok(()) };
        if matches!(first, "!" | "|") {
            self.done += 1;
            return Ok(());
        }
        let (layer, u) = (self.layer()?, self.node(ROWS, first, builder)?);
        builder.mention(u);
        match (self.layout, words.next()) {
            (_, None) => Ok(()),
            (Layout::Edges, Some(second)) => {
                let (v, value) =
                    (self.node(COLUMNS, second, builder)?, words.next().unwrap_or("1"));
                builder.mention(v);
                add(builder, layer, [u, v], value)
            }
            (_, second) => second.into_iter().chain(words).try_for_each(|word| {
                self.node(COLUMNS, word, builder).map(|v| builder.edge(layer, u, v))
            }),
        }
    }

    /// The columns that a matrix lists in `row`. A full one may skip the diagonal among them.
    fn columns_of(&self, row: u64) -> std::ops::Range<u64> {
        let (count, gap) = (self.sizes[COLUMNS], u64::from(self.lacks_diagonal));
        match self.layout {
            Layout::Upper => row + gap..count,
            Layout::Lower => 0..row + 1 - gap,
            _ if row == 0 => gap..count,
            _ if row + 1 == count => 0..count - gap,
            _ => 0..count,
        }
    }

    /// Takes the next word of a matrix, whose rows may break anywhere.
    fn cell(&mut self, word: &str, builder: &mut Builder) -> Result<(), Refusal> {
        if !self.embedded[ROWS] {
            self.leave_full_row();
        }
        let (layer, [row, column]) = (self.layer()?, self.place);
        if self.embedded[COLUMNS] && (self.columns.len() as u64) < self.sizes[COLUMNS] {
            let node = self.labelled(COLUMNS, word, builder);
            self.columns.push(node);
            return Ok(());
        } else if self.embedded[ROWS] && self.row.is_none() {
            self.row = Some(self.labelled(ROWS, word, builder));
        } else {
            let u = self.row.unwrap_or_else(|| self.node_at(ROWS, row, builder));
            let v = self.columns.get(column as usize).copied();
            let v = v.unwrap_or_else(|| self.node_at(COLUMNS, column, builder));
            add(builder, layer, [u, v], word)?;
            self.place[COLUMNS] += 1 + u64::from(self.lacks_diagonal && column + 1 == row);
        }
        self.leave_full_row();
        Ok(())
    }

    fn leave_full_row(&mut self) {
        let [mut row, column] = self.place;
        if column < self.columns_of(row).end {
            return;
        }
        row = (row + 1) % self.sizes[ROWS];
        if row == 0 {
            self.done += 1;
            self.columns.clear();
        }
        (self.place, self.row) = ([row, self.columns_of(row).start], None);
        if self.layout == Layout::Upper
            && row > 0
            && !self.embedded[ROWS]
            && self.columns_of(row).is_empty()
        {
            self.leave_full_row();
        }
    }

    fn finish(&self, source: &Source, builder: &mut Builder) -> Result<(), Refusal> {
        // A list needs no mark after its last matrix.
        let is_list = matches!(self.layout, Layout::Edges | Layout::Neighbours);
        let matrices = self.sizes[MATRICES];
        counted::check("matrices", matrices, (self.done + u64::from(is_list)).min(matrices))?;
        for side in [ROWS, COLUMNS].into_iter().take(1 + usize::from(self.is_two_mode)) {
            let (size, named) = (self.sizes[side], self.nodes[side].len() as u64);
            if self.labels[side].is_empty() && !self.embedded[side] {
                builder.declare_range(self.prefix(side), 1..=size)?;
                builder.is_renumbered = true;
            } else if self.labels[side].is_empty() && is_list && named < size {
                let prefix = format!("unlabelled{}", self.prefix(side));
                builder.declare_range(&prefix, 1..=size - named)?;
                source.note(format_args!("it declares {size} nodes and labels {named}; the others have no edge, and are called {prefix}1, ..."));
            } else if is_list && named > size {
                counted::note(source, "nodes", size, named);
            }
        }
        Ok(())
    }
}

fn add(builder: &mut Builder, layer: usize, [u, v]: [Key; 2], value: &str) -> Result<(), Refusal> {
    let value = score(value).ok_or_else(|| {
        format!(
            "{} is not a number; if labels stand among the data, add \"labels embedded\"",
            quoted(value)
        )
    })?;
    // UCINET's mark for a missing value is 1e38.
    if value < 1e37 && builder.weights.keep_cell(value) {
        builder.edge(layer, u, v);
    }
    Ok(())
}
