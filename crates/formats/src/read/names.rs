//! The network that a file belongs to, by its name: `PowerArcs.csv` and `nodes_power.csv` are power's.

use plexcut_input::{Source, words::plain};

use super::table;
use crate::lists::lists_amounts;

const EDGE_WORDS: [&str; 13] = [
    "edgelist",
    "edge_list",
    "edges",
    "edge",
    "arcs",
    "arc",
    "links",
    "link",
    "lines",
    "pipes",
    "branches",
    "connections",
    "multiplex",
];

const NODE_WORDS: [&str; 9] =
    ["nodelist", "node_list", "nodes", "node", "vertices", "layout", "buses", "sites", "junctions"];

/// What people call the lists that flags take, and what `--out` calls its own.
const LIST_WORDS: [&str; 13] = [
    "sources",
    "demand",
    "demands",
    "population",
    "costs",
    "cost",
    "protect",
    "protected",
    "hardened",
    "removed",
    "set",
    "order",
    "dependencies",
];

/// `stem` in two parts, if a word starts or ends at the byte `at`.
pub(crate) fn split_words(stem: &str, at: usize) -> Option<(&str, &str)> {
    let (before, after) = stem.split_at_checked(at)?;
    let is_camel = after.starts_with(char::is_uppercase)
        && !after.chars().skip(1).take(1).any(char::is_uppercase);
    let is_boundary = before.is_empty()
        || after.is_empty()
        || before.ends_with(is_mark)
        || after.starts_with(is_mark);
    (is_boundary || is_camel).then_some((before, after))
}

fn is_mark(letter: char) -> bool {
    !letter.is_alphanumeric()
}

/// `stem` without its last word, if that is one of `words`.
fn without_last<'a>(stem: &'a str, words: &[&str]) -> Option<&'a str> {
    words.iter().find_map(|word| {
        let (rest, last) = split_words(stem, stem.len().checked_sub(word.len())?)?;
        last.eq_ignore_ascii_case(word).then_some(rest)
    })
}

/// `stem` without one of `words` at its end or its start, if one stands there as a word of its own.
fn without<'a>(stem: &'a str, words: &[&str]) -> Option<&'a str> {
    let without_first = |word: &&str| {
        let (first, rest) = split_words(stem, word.len())?;
        first.eq_ignore_ascii_case(word).then_some(rest)
    };
    let rest = without_last(stem, words).or_else(|| words.iter().find_map(without_first));
    rest.map(|rest| rest.trim_matches(is_mark))
}

/// Whether `source` is all of a workbook, whose name then says more than the sheet's.
pub(super) fn is_only_sheet(source: &Source) -> bool {
    source.is_sheet() && source.siblings().is_empty()
}

/// The name of the workbook that has the sheet `source`, without its folder and its extension.
fn workbook(source: &Source) -> Option<String> {
    // One in an archive is called "ARCHIVE (WORKBOOK)".
    let name = source.folder().0.filter(|_| source.is_sheet())?;
    let name =
        name.strip_suffix(')').and_then(|name| name.rsplit_once(" (")).map_or(name, |(_, own)| own);
    Some(Source::split_name(name.as_ref()).0)
}

fn stem(source: &Source) -> String {
    workbook(source).filter(|_| is_only_sheet(source)).unwrap_or_else(|| source.stem())
}

/// The name in that of the edge file `source`. It is empty for a plain `edges.csv`.
pub(super) fn of_edges(source: &Source) -> String {
    let stem = stem(source);
    without(&stem, &EDGE_WORDS).unwrap_or(&stem).to_owned()
}

/// The name of the network in the edge file `source`, or else that of its workbook or folder.
pub(super) fn of_network(source: &Source) -> String {
    let folder = || Some(source.path().parent()?.file_name()?.display().to_string());
    let name = Some(of_edges(source)).filter(|name| !name.is_empty());
    name.or_else(|| workbook(source)).or_else(folder).unwrap_or_else(|| source.stem())
}

/// The name in that of `source`, if that is a table of nodes. It is empty for a plain `nodes.csv`.
pub(super) fn of_nodes(source: &Source) -> Option<String> {
    let name = without(&stem(source), &NODE_WORDS)?.to_owned();
    (is_table(source) && !table::has_sure_ends(source)).then_some(name)
}

fn is_table(source: &Source) -> bool {
    let has_extension =
        matches!(&*source.extension(), "txt" | "csv" | "tsv" | "tab" | "dat" | "xlsx" | "");
    (source.is_sheet() || has_extension) && !source.is_folder()
}

/// Whether `source` is a list such as `sources.txt` or `people.csv`, by its name or by its rows. Those often
/// lie among the edge files, and any table of two columns can be misread as a network.
pub(super) fn is_list(source: &Source) -> bool {
    let stem = stem(source);
    let ends_with = |words| without_last(&stem, words).is_some();
    let has_list_rows = || {
        table::Head::read(source).is_ok_and(|head| {
            let rows = Vec::from_iter(head.rows_below(0, head.separator()));
            let is_one_column = !rows.is_empty() && rows.iter().all(|row| row.len() == 1);
            is_one_column || !table::has_ends(source) && rows.first().is_some_and(lists_amounts)
        })
    };
    is_table(source) && !ends_with(&EDGE_WORDS) && (ends_with(&LIST_WORDS) || has_list_rows())
}

/// The position of the one of `networks` that `text` stands for: to the letter, or in another case, or as
/// its file is called.
pub(crate) fn find_network<'a>(
    networks: impl Iterator<Item = &'a str> + Clone,
    text: &str,
) -> Option<usize> {
    let loosely = |text: &str| {
        let wanted = Some(plain(text)).filter(|wanted| !wanted.is_empty())?;
        let mut fitting = networks.clone().enumerate().filter(|(_, name)| plain(name) == wanted);
        fitting.next().filter(|_| fitting.next().is_none()).map(|(position, _)| position)
    };
    let exactly = networks.clone().position(|name| name == text);
    exactly.or_else(|| loosely(text)).or_else(|| loosely(without(text, &EDGE_WORDS)?))
}
