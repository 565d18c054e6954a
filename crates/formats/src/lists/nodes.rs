//! Sets and orders of nodes: one id a line, a column of a table, or plexcut's own JSON.

use std::{
    io::{self, BufRead, Write},
    path::Path,
};

use hashbrown::HashSet;
use plexcut_graph::{Multiplex, Node, node_set};
use plexcut_input::{
    Result, Row, Separator, Source, Text,
    escape::{self, is_padding},
    number,
    words::{counted, plain, quoted},
};
use serde_json::Value;

use super::{
    Directory, Listed, Naming, TITLES, id_column, removals, rows_of, say_which, with_source,
};
use crate::{columns::score, read::table::has_sure_ends};

/// What a list of nodes stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    /// `--set`. A repeated node counts once.
    Set,
    /// `--protect`. As a set, but people write it, so an entry must not stand for two nodes.
    Protected,
    /// `--sources`. As `--protect`, but a table may say in a column such as `is_source` which rows count.
    Sources,
    /// `--order`. A repeated node is an error.
    Order,
}

/// Headings that say what a lone column of nodes is for.
const ROLES: [&str; 3] = ["source", "sources", "supply"];

const FOR_EDGES: &str = "This seems to be a table of edges, which needs --remove edges";

/// An id as a file has it, its line or `None` in JSON, and what its heading says that it is.
type Entry = (String, Option<u64>, Naming);

/// The position of a column, and the nodes in it.
type Column = (usize, Vec<Node>);

/// Reads the nodes of `multiplex` that the file at `path` lists, in its order. An entry that is no
/// node is an error. Costs O(N + size of the file).
pub fn read_nodes(path: &Path, multiplex: &Multiplex, list: List) -> Result<Listed<Node>> {
    with_source(path, |source| {
        let directory = Directory::new(multiplex);
        let entries = match from_json(source, &directory, list)? {
            Some(entries) => entries,
            None => from_text(source, &directory, list)?,
        };
        let (mut nodes, mut seen) = (Vec::new(), node_set(multiplex.graph().node_count(), []));
        let mut first_clash = None;
        for (id, line, naming) in &entries {
            let fail = |why| line.map_or(source.error(&why), |line| source.error_at(line, &why));
            let (node, clash) = directory.resolve(id, *naming).map_err(|why| {
                let is_of_edges = list != List::Sources && has_sure_ends(source);
                fail(if is_of_edges { format!("{why}. {FOR_EDGES}") } else { why })
            })?;
            match clash {
                Some(clash) if matches!(list, List::Protected | List::Sources) => {
                    return Err(fail(format!("{clash}; {}", say_which(id))));
                }
                clash => first_clash = first_clash.or(clash),
            }
            if !seen.replace(node as usize, true) {
                nodes.push(node);
            } else if list == List::Order {
                return Err(fail(format!("{} is in the order twice; keep the first", quoted(id))));
            }
        }
        if let Some(clash) = first_clash {
            source.note(format_args!(
                "{clash}; such entries were read as ids, and for names head the list \"name\""
            ));
        }
        if entries.is_empty() {
            source.note("it lists no nodes");
        } else if nodes.len() < entries.len() {
            source.note(format_args!(
                "passed over {}",
                counted(entries.len() - nodes.len(), "repeated id")
            ));
        }
        Ok(nodes)
    })
}

/// Writes one id a line, in quotes where [`read_nodes`] needs them. Costs the length of the ids.
pub fn write_nodes(multiplex: &Multiplex, nodes: &[Node], out: &mut dyn Write) -> io::Result<()> {
    nodes.iter().try_for_each(|&node| {
        let id = multiplex.node_ids().get(node as usize);
        let plain = id.trim_matches(is_padding) == id
            && !id.starts_with(['"', '[', '{'])
            && !id.starts_with("sep=")
            && !id.contains(char::is_control);
        writeln!(out, "{}", if plain { id.into() } else { escape::in_quotes(id) })
    })
}

/// The JSON in `source`, unless it does not start as JSON does, or its first line `is_entry` of a list.
pub(super) fn json_of(source: &Source, is_entry: impl Fn(&str) -> bool) -> Result<Option<Value>> {
    let mut text = Text::open(source)?;
    let first = text.start().trim_start().lines().next().unwrap_or_default();
    if !first.starts_with(['{', '[']) || is_entry(first) {
        return Ok(None);
    }
    let mut json = Vec::new();
    while let chunk @ [_, ..] = text.fill_buf().map_err(|error| source.failure(&error))? {
        let count = chunk.len();
        json.extend(chunk);
        text.consume(count);
        text.mark();
    }
    let json = serde_json::from_slice(&json);
    json.map(Some).map_err(|error| source.error(format!("the JSON is malformed: {error}")))
}

/// The entries of a JSON list, or of the list in a result. `None` if the file is not JSON.
fn from_json(source: &Source, directory: &Directory<'_>, list: List) -> Result<Option<Vec<Entry>>> {
    let Some(json) = json_of(source, |first| directory.has(first))? else { return Ok(None) };
    if json.get("removed_edges").is_some() {
        return Err(source.error("this is a set of edges; add --remove edges"));
    }
    let keys = if list == List::Order { ["order", "removed"] } else { ["removed", "order"] };
    let naming = if json.is_object() { Naming::Ids } else { Naming::Either };
    let items = keys.iter().find_map(|key| json.get(key)).unwrap_or(&json).as_array();
    let items = items
        .ok_or_else(|| source.error("the JSON has no list called \"removed\" or \"order\""))?;
    let entry =
        |item: &Value| match item {
            Value::String(id) => Ok((id.clone(), None, naming)),
            Value::Number(id) => Ok((id.to_string(), None, naming)),
            other => Err(source
                .error(format!("{} in the JSON list is not an id", quoted(&other.to_string())))),
        };
    items.iter().map(entry).collect::<Result<_>>().map(Some)
}

/// Tries the file as one id a line, and then as a table under each separator. If no reading finds
/// every entry, the one that finds most is returned, so that the error names the right line.
fn from_text(source: &Source, directory: &Directory<'_>, list: List) -> Result<Vec<Entry>> {
    // No text holds this byte, so each line is one field.
    const WHOLE_LINE: Separator = Separator::Mark(0xff);
    let mut best = (0, Vec::new(), None);
    for separator in [WHOLE_LINE].into_iter().chain(Separator::MARKS).chain([Separator::Blank]) {
        let rows = match rows_of(source, separator) {
            Err(_) if separator != WHOLE_LINE => continue,
            rows => rows?,
        };
        let (entries, note) = from_rows(source, rows, directory, list)?;
        let found = entries.iter().filter(|(id, ..)| directory.has(id)).count();
        let complete = found == entries.len() && (found > 0 || separator == WHOLE_LINE);
        if found > best.0 || separator == WHOLE_LINE {
            best = (found, entries, note);
        }
        if complete {
            break;
        }
    }
    best.2.iter().for_each(|note| source.note(note));
    Ok(best.1)
}

/// The entries of `rows`, and a note on what was passed over.
fn from_rows(
    source: &Source,
    rows: Vec<(Row, bool)>,
    directory: &Directory<'_>,
    list: List,
) -> Result<(Vec<Entry>, Option<String>)> {
    let is_data = |(row, is_comment): &(Row, bool)| !is_comment || directory.has(row.get(0));
    let rows = directory.joined(rows.into_iter().filter(is_data).map(|(row, _)| row).collect());
    let has_node = |row: &Row| row.iter().any(|cell| directory.has(cell));
    let above = rows.iter().take(TITLES).take_while(|row| !has_node(row)).count();
    let header = rows[..above]
        .iter()
        .enumerate()
        .rev()
        .find_map(|(at, row)| Some((at + 1, id_column(row)?)));
    // pandas and R write a lone column after the row numbers, which have no heading.
    let indexed = matches!(&rows[..], [first, second, ..] if first.len() == 2 && first.get(0).is_empty() && !second.get(0).is_empty());
    let is_role = |row: &Row| row.len() == 1 && ROLES.contains(&plain(row.get(0)).as_str());
    let role = rows[..above].iter().position(is_role).map(|at| (at + 1, 0));
    let header = header.or(role).or(indexed.then_some((1, 1)));
    // With no header, only prose above ids is a title. One word is more likely a mistyped id.
    let numbered = || {
        directory.multiplex.node_ids().iter().all(number::is_digits)
            && directory.multiplex.node_names().is_none()
    };
    let has_spaces = || {
        let multiplex = directory.multiplex;
        let names = multiplex.node_names().into_iter().flat_map(|names| names.iter());
        multiplex.node_ids().iter().chain(names).any(|label| label.contains(' '))
    };
    let is_title = |row: &Row| {
        row.written().split_whitespace().count() > 1
            && row.iter().filter(|cell| !cell.is_empty()).count() == 1
            && (!has_spaces() || row.line + 1 < rows[above].line)
            || (numbered() && !row.iter().any(|cell| number::parse(cell).is_some()))
    };
    let titled = above < rows.len() && above < TITLES && rows[..above].iter().all(is_title);
    let start = header.map_or(if titled { above } else { 0 }, |(start, _)| start);
    let note = (start > usize::from(header.is_some()))
        .then(|| format!("passed over the title {}", quoted(rows[0].written())));
    let naming =
        header.map_or(Naming::Either, |(start, column)| Naming::under(rows[start - 1].get(column)));
    let entry = |row: &Row, column| (row.get(column).to_owned(), Some(row.line), naming);
    if let Some((start, column)) = header.filter(|_| list == List::Sources)
        && let Some(supply) = supply_column(&rows[start - 1], &rows[start..], column)
    {
        let sources = rows[start..].iter().filter(|row| score(row.get(supply)) > Some(0.0));
        let entries = Vec::from_iter(sources.map(|row| entry(row, column)));
        let others = counted(rows.len() - start - entries.len(), "row");
        let heading = quoted(rows[start - 1].get(supply));
        return Ok((
            entries,
            Some(format!("passed over {others} with zero or no under {heading}")),
        ));
    }
    let rows = header.map_or(&rows[start..], |_| removals(&rows[start - 1], &rows[start..]));
    let column = match (header, rows) {
        (Some((_, column)), _) => column,
        (None, [row])
            if row.len() > 1
                && !names_one_node(row, directory)
                && row.iter().all(|cell| directory.has(cell)) =>
        {
            let note = format!("its one line was read as {}", counted(row.len(), "id"));
            return Ok(((0..row.len()).map(|column| entry(row, column)).collect(), Some(note)));
        }
        _ => column_of_nodes(source, rows, directory)?,
    };
    Ok((rows.iter().map(|row| entry(row, column)).collect(), note))
}

/// The column of `header`, other than that of the `ids`, which says of some `rows` that they supply and of
/// others that they do not.
fn supply_column(header: &Row, rows: &[Row], ids: usize) -> Option<usize> {
    (0..header.len()).filter(|&at| at != ids).find(|&at| {
        let supplies = || rows.iter().map(|row| score(row.get(at)).map(|score| score > 0.0));
        ROLES.iter().any(|role| plain(header.get(at)).contains(role))
            && HashSet::<_>::from_iter(supplies()) == HashSet::from([Some(true), Some(false)])
    })
}

/// Whether `row` is an id followed by that node's name.
fn names_one_node(row: &Row, directory: &Directory<'_>) -> bool {
    directory.find(row.get(0)) == directory.find(row.get(1))
}

/// The one column of a table with no header that lists distinct nodes and is not a row number.
fn column_of_nodes(source: &Source, rows: &[Row], directory: &Directory<'_>) -> Result<usize> {
    let width = rows.iter().map(Row::len).max().unwrap_or(0).min(64);
    let nodes = |column| {
        rows.iter().map(|row| directory.find(row.get(column)).ok()).collect::<Option<Vec<_>>>()
    };
    let mut columns: Vec<_> =
        (0..width).filter_map(|column| Some((column, nodes(column)?))).collect();
    let ragged = rows.iter().any(|row| row.len() > 1 && row.iter().all(|cell| directory.has(cell)))
        && rows.iter().any(|row| row.len() < width);
    let counts = |column, first| {
        rows.iter()
            .zip(first..)
            .all(|(row, number): (_, u64)| row.get(column) == number.to_string())
    };
    let mut prefer = |wanted: &dyn Fn(&Column) -> bool| {
        if columns.iter().any(wanted) {
            columns.retain(wanted);
        }
    };
    prefer(&|(_, nodes)| nodes.iter().collect::<HashSet<_>>().len() == nodes.len());
    prefer(&|&(column, _)| rows.len() < 3 || !(counts(column, 0) || counts(column, 1)));
    match &columns[..] {
        [(first, nodes), rest @ ..] if !ragged && rest.iter().all(|(_, other)| other == nodes) => Ok(*first),
        [] => Ok((0..width).rev().max_by_key(|&column| rows.iter().filter(|row| directory.has(row.get(column))).count()).unwrap_or(0)),
        _ => Err(source.error("more than one column could hold the nodes; put one id on a line, or head their column \"id\"")),
    }
}
