//! The files beside an edge list that name its nodes and layers.

use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};
use plexcut_input::{
    Result, Row, Rows, Separator, Source, Text,
    escape::is_padding,
    number::{self, is_digits},
    without_quoted,
    words::{listed, plain, quoted},
};

use super::table;
use crate::build::{Axes, Builder, Key, Places};

/// What a side file lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Nodes,
    Layers,
    /// Netzschleuder's properties of the whole graph, which may name the layers.
    Properties,
}

/// The last word of an edge file's name that its side files replace with their own.
const EDGE_WORDS: [&str; 5] = ["multiplex", "edges", "edgelist", "edge", "links"];

impl Role {
    const ALL: [Self; 3] = [Self::Nodes, Self::Layers, Self::Properties];

    /// The words that end the name of such a file, the usual one first.
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::Nodes => &["nodes", "vertices", "nodelist", "layout"],
            Self::Layers => &["layers"],
            Self::Properties => &["gprops"],
        }
    }

    /// The role that the name of `source` claims.
    pub(super) fn of(source: &Source) -> Option<Self> {
        let stem = source.stem();
        let last = stem.rsplit(|c: char| !c.is_alphanumeric()).next()?.to_lowercase();
        let last = if last_word(&stem) == "Nodes" { "nodes" } else { &last };
        let is_table =
            matches!(source.extension().as_str(), "txt" | "csv" | "tsv" | "tab" | "dat" | "");
        Self::ALL.into_iter().find(|role| is_table && role.words().contains(&last))
    }

    /// The side file of this role that the edge file `source` would be read with.
    pub(crate) fn beside(self, source: &Source) -> Option<Source> {
        self.find(source, &source.siblings())
    }

    fn find(self, source: &Source, siblings: &[Source]) -> Option<Source> {
        let (stem, extension) = (source.stem(), source.extension());
        let last = last_word(&stem);
        let is_edge_word = |word: &str| word == "arcs" || EDGE_WORDS.contains(&word);
        let shorter = is_edge_word(&last.to_lowercase()).then(|| &stem[..stem.len() - last.len()]);
        let bases = [&base(&stem), shorter.unwrap_or(&base(&stem))].map(str::to_lowercase);
        // A CSV file converted into the folder of an edge list must not take that list's names.
        let takes_text = !matches!(extension.as_str(), "csv" | "tsv");
        let extensions = takes_text.then_some("txt").into_iter().chain([extension.as_str()]);
        let mut wanted =
            extensions.flat_map(|end| self.words().iter().map(move |word| (word, end)));
        wanted.find_map(|(word, end)| {
            let stems = bases.each_ref().map(|base| format!("{base}{word}"));
            let fits = |other: &&Source| {
                stems.contains(&other.stem().to_lowercase()) && other.extension() == end
            };
            siblings.iter().find(fits).cloned()
        })
    }
}

/// The last word of a name such as `gas_nodes` or `GasNodes`.
fn last_word(stem: &str) -> &str {
    let word = stem.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    &word[word
        .rfind(char::is_uppercase)
        .filter(|_| word.ends_with(char::is_lowercase))
        .unwrap_or(0)..]
}

/// What the names of an edge file's side files start with.
fn base(stem: &str) -> String {
    let last = stem.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    match EDGE_WORDS.contains(&last.to_lowercase().as_str()) {
        true => stem[..stem.len() - last.len()].into(),
        false => format!("{stem}_"),
    }
}

/// Where the side file of the edge list at `path` is written.
pub(crate) fn side_path(path: &Path, role: Role) -> PathBuf {
    let (stem, extension) = Source::split_name(path);
    let extension = if matches!(extension.as_str(), "csv" | "tsv") { &extension } else { "txt" };
    path.with_file_name(format!("{}{}.{extension}", base(&stem), role.words()[0]))
}

#[derive(Default)]
pub(super) struct Sides {
    pub(super) nodes: Vec<Source>,
    pub(super) layers: Option<Source>,
    pub(super) properties: Option<Source>,
}

impl Sides {
    /// The side files that are named after `source`.
    pub(super) fn beside(source: &Source) -> Self {
        let siblings = side_files(source);
        let [nodes, layers, properties] = Role::ALL.map(|role| role.find(source, &siblings));
        Self { nodes: Vec::from_iter(nodes), layers, properties }
    }

    /// The node lists that are named after any of `sources`, which are one layer each.
    pub(super) fn beside_layers(sources: &[Source]) -> Self {
        let mut folders = HashMap::new();
        let mut nodes = Vec::from_iter(sources.iter().filter_map(|source| {
            let siblings = folders.entry(source.folder()).or_insert_with(|| side_files(source));
            Role::Nodes.find(source, siblings)
        }));
        nodes.sort_by(|a, b| a.name().cmp(b.name()));
        nodes.dedup_by(|a, b| a.name() == b.name());
        Self { nodes, ..Self::default() }
    }

    /// Each of `files` that is alone in its role.
    pub(super) fn among(files: Vec<Source>) -> Self {
        let [nodes, layers, properties] = Role::ALL.map(|role| {
            let mut claimants = files.iter().filter(|file| Role::of(file) == Some(role));
            claimants.next().filter(|_| claimants.next().is_none()).cloned()
        });
        Self { nodes: Vec::from_iter(nodes), layers, properties }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            nodes: if self.nodes.is_empty() { other.nodes } else { self.nodes },
            layers: self.layers.or(other.layers),
            properties: self.properties.or(other.properties),
        }
    }

    /// Reads the files once the edges are in, and returns the end of a sentence that names them.
    /// `are_files` says that each layer came from a file of its own.
    pub(super) fn read(&self, builder: &mut Builder, are_files: bool) -> Result<String> {
        let mut used = Vec::new();
        for source in &self.nodes {
            used.extend(read_nodes(source, builder)?.then_some(source));
            builder.check_names(source, "an earlier list", are_files && self.nodes.len() > 1)?;
        }
        match &self.layers {
            Some(source) if are_files => source.pass_over("each file is a layer"),
            Some(source) => used.extend(read_layers(source, builder)?.then_some(source)),
            None => {}
        }
        if let Some(source) = &self.properties {
            used.extend(read_layer_key(source, builder)?.then_some(source));
        }
        used.iter().for_each(|source| source.mark_used());
        let names = used.iter().filter_map(|source| source.path().file_name());
        let names = listed(names.map(|name| name.display()));
        Ok(if used.is_empty() { names } else { format!(", with {names}") })
    }
}

/// The files beside `source` whose names claim a role.
fn side_files(source: &Source) -> Vec<Source> {
    let mut siblings = source.siblings();
    siblings.retain(|other| Role::of(other).is_some() && !other.is_folder());
    siblings
}

/// Whether the name and the first heading of `source` both say that it lists nodes or layers.
pub(super) fn is_name_list(source: &Source) -> bool {
    let starts_with_id = |text: Text| {
        let first =
            text.start().split([' ', '\t', ',', ';', '\r', '\n']).find(|at| !plain(at).is_empty());
        first.is_some_and(is_heading)
    };
    Role::of(source).is_some()
        && Text::open(source).is_ok_and(starts_with_id)
        && !table::has_ends(source)
}

fn read_nodes(source: &Source, builder: &mut Builder) -> Result<bool> {
    let ids = builder.sample_ids();
    let Some(list) = NameList::open(source, |id| ids.contains(id), ids.len())? else {
        return Ok(false);
    };
    list.for_each(|id, name, row| {
        let node = builder.declare(id, name);
        if source.is_sheet() && row.iter().skip(1).any(|cell| cell == "Skip") {
            source.note("vertices marked Skip were read all the same; to leave one out, delete it and its edges");
        }
        list.place(row, node, &mut builder.places);
        Ok(())
    })?;
    Ok(true)
}

fn read_layers(source: &Source, builder: &mut Builder) -> Result<bool> {
    let Some(list) = NameList::open(source, |id| builder.has_layer(id), usize::MAX)? else {
        return Ok(false);
    };
    list.for_each(|id, name, row| {
        let layer = builder.layer(id).map_err(|why| source.error_at(row.line, why))?;
        builder.name_layer(layer, name);
        Ok(())
    })?;
    Ok(true)
}

/// Names the layers from a row such as `layer_key,"{1: 'Tube', 2: 'Overground'}"`.
fn read_layer_key(source: &Source, builder: &mut Builder) -> Result<bool> {
    let (mut text, mut named) = (Text::open(source)?, false);
    while let Some((line, written)) = text.next_line()? {
        let row = Row::parse(line, written, Separator::COMMA);
        let mut rest = if row.get(0) == "layer_key" { row.get(1) } else { continue };
        while let Some((id, after)) = rest.split_once(": ")
            && let Some(quote) = after.chars().next().filter(|c| matches!(c, '\'' | '"'))
            && let Some((name, after)) = after[1..].split_once(quote)
        {
            let id = id.trim_matches(['{', ',', ' ', '\'']);
            if builder.has_layer(id) {
                let layer = builder.layer(id).map_err(|why| source.error_at(line, why))?;
                builder.name_layer(layer, name);
                named = true;
            }
            rest = after;
        }
    }
    Ok(named)
}

/// A table of ids and their names.
pub(super) struct NameList<'a> {
    source: &'a Source,
    separator: Separator,
    first_line: u64,
    pub(super) header: Option<Row>,
    id: usize,
    name: Option<usize>,
    axes: Option<Axes>,
}

/// Comments in a side file. An id may start with `#`, so the marker needs a space after it.
const COMMENTS: &[&str] = &["# ", "% ", "#\t", "##", "#-"];

const NOUNS: [&str; 4] = ["node", "layer", "vertex", "actor"];

/// A heading without its noun: "id" for `nodeID`, and "" for `node`.
fn kind_of_column(heading: &str) -> String {
    let heading = plain(heading);
    NOUNS.iter().find_map(|noun| heading.strip_prefix(noun)).unwrap_or(&heading).into()
}

fn is_heading(cell: &str) -> bool {
    NOUNS.contains(&plain(cell).as_str())
        || ["id", "index", "name", "label"].contains(&kind_of_column(cell).as_str())
}

impl<'a> NameList<'a> {
    /// Works out the columns. The ids are in the column that has most of the `expected` ids that
    /// are `known` from the edges. If none has any, the file is another network's.
    pub(super) fn open(
        source: &'a Source,
        known: impl Fn(&str) -> bool,
        expected: usize,
    ) -> Result<Option<Self>> {
        let Some(mut list) = Self::start(source, &known)? else { return Ok(None) };
        let header = list.header.clone();
        let headings: Vec<_> = header.iter().flat_map(Row::iter).map(kind_of_column).collect();
        let headed = |kinds: &[&str], taken: Option<usize>| {
            let column =
                |kind| (0..headings.len()).find(|&at| headings[at] == kind && Some(at) != taken);
            kinds.iter().find_map(|&kind| column(kind))
        };
        let usual = headed(&["id", "index"], None).unwrap_or(0);
        let (mut rows, mut row) = (list.rows()?, Row::default());
        let mut found = vec![HashSet::new(); headings.len().clamp(2, 64).max(usual + 1)];
        while 2 * found[usual].len() <= expected && rows.next(&mut row)? {
            for (found, cell) in found.iter_mut().zip(row.iter()).filter(|(_, cell)| known(cell)) {
                found.insert(cell.to_owned());
            }
        }
        let identifies = |&at: &usize| {
            at == 0
                || header.as_ref().is_none_or(|row| is_heading(row.get(at)))
                || found[usual].is_empty()
        };
        let best = (0..found.len()).rev().filter(identifies).max_by_key(|&at| found[at].len());
        list.id = best.filter(|&at| found[at].len() > 2 * found[usual].len()).unwrap_or(usual);
        if found[list.id].is_empty() && expected > 0 {
            source.pass_over("none of its ids has an edge");
            return Ok(None);
        }
        let unheaded = (list.id == 0 && !headings.iter().any(|at| at == "id" || at == "index"))
            || headings.is_empty();
        let beside =
            (list.id == 0 && unheaded && !header.iter().flat_map(Row::iter).any(is_heading))
                .then_some(1);
        let ends_so = |at: &usize| {
            *at != list.id && (headings[*at].ends_with("name") || headings[*at].ends_with("label"))
        };
        list.name = headed(&["label", "name"], Some(list.id))
            .or((0..headings.len()).find(ends_so))
            .or(beside);
        Ok(Some(list))
    }

    /// Finds the separator and the header, or `None` in an empty file.
    fn start(source: &'a Source, known: impl Fn(&str) -> bool) -> Result<Option<Self>> {
        let (mut text, mut rows) = (Text::open(source)?, Vec::new());
        while rows.len() < 10
            && let Some((line, written)) = text.next_line()?
        {
            let written = written.trim_matches(is_padding);
            let bare = written.strip_prefix(['#', '%']).unwrap_or(written).trim_start();
            let separator = separator_of(bare, source);
            let row = Row::parse(line, bare, separator);
            let is_comment = COMMENTS.iter().any(|marker| written.starts_with(marker));
            let is_header =
                row.iter().any(is_heading) && !known(row.get(0)) && !is_digits(row.get(0));
            if !row.is_empty() && (!is_comment || (is_header && is_heading(row.get(0)))) {
                rows.push((row, separator, is_header));
            }
        }
        let before_data =
            rows.iter().take_while(|(row, ..)| !known(row.get(0)) && !is_digits(row.get(0)));
        let titles = before_data.count();
        let numbered =
            rows.len() > 1 && titles == 1 && rows[1..].iter().all(|at| is_digits(at.0.get(0)));
        // Whatever its words, a row with no number heads rows that have some.
        let has_number = |row: &Row| row.iter().skip(1).any(|cell| number::parse(cell).is_some());
        let heads_numbers = matches!(&rows[..], [(first, ..), (second, ..), ..]
    if titles > 0 && first.len() == second.len() && !has_number(first) && has_number(second));
        let header =
            rows[..titles].iter().position(|at| at.2).or((numbered || heads_numbers).then_some(0));
        let Some((first, of_first, _)) = rows.get(header.map_or(0, |at| at + 1)) else {
            return Ok(None);
        };
        let header = header.map(|at| &rows[at]);
        let separator = match header {
            Some((row, Separator::Blank, _)) if row.len() > 1 && *of_first != Separator::TAB => {
                Separator::Blank
            }
            Some((_, separator @ Separator::Mark(_), _)) if *of_first != Separator::Blank => {
                *separator
            }
            Some((_, separator @ Separator::Mark(mark), _))
                if *separator != Separator::TAB || first.written().contains(char::from(*mark)) =>
            {
                *separator
            }
            _ => *of_first,
        };
        let header = header.map(|at| at.0.clone());

        let axes = header.as_ref().and_then(|header| Axes::among(header.iter()));
        Ok(Some(Self {
            source,
            axes,
            separator,
            first_line: first.line,
            header,
            id: 0,
            name: None,
        }))
    }

    /// The cell of `row` under the heading in `column`.
    pub(super) fn cell<'r>(&self, row: &'r Row, column: usize) -> &'r str {
        // The words of a name that has no quotes push the later columns along.
        let surplus = row.len().saturating_sub(self.header.as_ref().map_or(0, Row::len));
        row.get(if self.name.is_some_and(|name| column > name) { column + surplus } else { column })
    }

    /// Adds the coordinates in `row`, if it has any, to `places` as those of `node`.
    pub(super) fn place(&self, row: &Row, node: Key, places: &mut Places) {
        if let Some(Axes { columns, are_degrees }) = self.axes {
            places.add(node, columns.map(|column| self.cell(row, column)), are_degrees);
        }
    }

    fn rows(&self) -> Result<Rows> {
        Rows::open(self.source, self.separator, COMMENTS)?.starting_at(self.first_line)
    }

    /// Calls `visit` with each id, its name and its row.
    pub(super) fn for_each(
        &self,
        mut visit: impl FnMut(&str, &str, &Row) -> Result<()>,
    ) -> Result<()> {
        let (mut rows, mut row) = (self.rows()?, Row::default());
        while rows.next(&mut row)? {
            if rows.is_comment(&row) {
                continue;
            }
            let lacks_tab = self.separator == Separator::TAB && !row.written().contains('\t');
            let mut blank = self.separator == Separator::Blank;
            if lacks_tab && row.written().split(' ').next().is_some_and(is_digits) {
                (row, blank) = (Row::parse(row.line, row.written(), Separator::Blank), true);
            }
            let id = row.get(self.id);
            if id.is_empty() {
                let message = format!("the row {} has no id", quoted(row.written()));
                return Err(self.source.error_at(row.line, message));
            }
            match self.name {
                // An unquoted name with spaces takes the fields that the header does not explain.
                Some(column) if blank && column > self.id && !row.is_quoted(column) => {
                    let surplus =
                        row.len().saturating_sub(self.header.as_ref().map_or(2, Row::len));
                    let words: Vec<_> = row.iter().skip(column).take(surplus + 1).collect();
                    visit(id, &words.join(" "), &row)?;
                }
                column => visit(id, column.map_or("", |column| row.get(column)), &row)?,
            }
        }
        Ok(())
    }
}

/// The separator of one line of a side file: a tab, or else whatever ends its first field.
fn separator_of(line: &str, source: &Source) -> Separator {
    let line = &without_quoted(line).0;
    let parts = |&separator: &Separator| Row::parse(0, line, separator).len() > 1;
    let first_field = |&separator: &Separator| Row::parse(0, line, separator).get(0).len();
    let spaced = !matches!(source.extension().as_str(), "csv" | "tsv") && !source.is_sheet();
    let marks = Separator::MARKS.into_iter().filter(parts);
    let candidates = marks.chain((spaced && parts(&Separator::Blank)).then_some(Separator::Blank));
    let tab = parts(&Separator::TAB).then_some(Separator::TAB);
    // A line of one field is an id, which may hold spaces.
    tab.or(candidates.min_by_key(first_field)).unwrap_or(if spaced {
        Separator::Blank
    } else {
        Separator::COMMA
    })
}
