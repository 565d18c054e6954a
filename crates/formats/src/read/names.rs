//! The network that a file belongs to, by its name: `PowerArcs.csv` and `nodes_power.csv` are power's.

use plexcut_input::{Source, words::plain};

use super::table;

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

/// `stem` without one of `words` at its end or its start, if one stands there as a word of its own.
fn without<'a>(stem: &'a str, words: &[&str]) -> Option<&'a str> {
    let is_mark = |letter: char| !letter.is_alphanumeric();
    let split = |at: usize| {
        let (before, after) = stem.split_at_checked(at)?;
        let is_camel = after.starts_with(char::is_uppercase)
            && !after.chars().skip(1).take(1).any(char::is_uppercase);
        let is_boundary = before.is_empty()
            || after.is_empty()
            || before.ends_with(is_mark)
            || after.starts_with(is_mark);
        (is_boundary || is_camel).then_some((before, after))
    };
    let at_end = |word: &&str| {
        split(stem.len().checked_sub(word.len())?)
            .filter(|it| it.1.eq_ignore_ascii_case(word))
            .map(|it| it.0)
    };
    let at_start =
        |word: &&str| split(word.len()).filter(|it| it.0.eq_ignore_ascii_case(word)).map(|it| it.1);
    let rest = words.iter().find_map(at_end).or_else(|| words.iter().find_map(at_start));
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
    let is_table = source.is_sheet()
        || matches!(&*source.extension(), "txt" | "csv" | "tsv" | "tab" | "dat" | "xlsx" | "");
    let name = without(&stem(source), &NODE_WORDS)?.to_owned();
    (is_table && !source.is_folder() && !table::has_sure_ends(source)).then_some(name)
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
