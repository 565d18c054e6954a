//! The edge lists of networkx: rows such as `Ann Bob {'layer': 'work'}` and `(0, 0) (0, 1) {}`.

use plexcut_input::{
    Result, Row, Separator, Source, Text,
    escape::is_padding,
    literal::{entries, words},
    words::quoted,
};

use super::{Session, Start, attributed::Elements};

/// Whether most rows are two nodes and a dictionary, or start with two tuples.
pub(crate) fn recognise(start: &Start<'_>) -> bool {
    let is_row = |line: &&str| match split(line) {
        (ends, None) => matches!(words(ends)[..], [u, v] | [u, v, _] if is_tuple(u) && is_tuple(v)),
        (ends, Some(_)) => !ends.starts_with(['{', '[']) && with_fields(ends, |at| at.len() == 2),
    };
    2 * start.uncommented().filter(is_row).count() > start.uncommented().count()
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let (mut text, mut elements) = (Text::open(source)?, Elements::new(session));
    while let Some((line, written)) = text.next_line()? {
        let written = written.trim_matches(is_padding);
        let (ends, dictionary) = split(written);
        let is_comment = written.starts_with(['#', '%'])
            && (dictionary.is_none() || written[1..].starts_with(' '));
        if written.is_empty() || is_comment {
            continue;
        }
        let added = with_fields(ends, |fields| {
            let (u, v, attributes) = match (fields, dictionary) {
                (&[u, v], Some(dictionary)) => (u, v, entries(dictionary)),
                (&[u, v], None) if is_tuple(u) || is_tuple(v) => (u, v, Vec::new()),
                (&[u, v, weight], None) if is_tuple(u) && is_tuple(v) => {
                    (u, v, vec![("weight", weight)])
                }
                _ => {
                    return Err(format!(
                        "the row {} is not two ids and a dictionary; put quotes around a name that holds a space",
                        quoted(written)
                    ));
                }
            };
            let ends = [u, v].map(|id| elements.session.builder.node(id));
            elements.edge(ends, &attributes, line)
        });
        added.map_err(|why| source.error_at(line, why))?;
    }
    elements.finish(source, "a networkx edge list")
}

pub(super) fn is_tuple(word: &str) -> bool {
    word.starts_with('(') && word.ends_with(')') && word.contains(',')
}

/// What stands before the row's dictionary, with the separator, and the inside of that dictionary.
pub(super) fn split(line: &str) -> (&str, Option<&str>) {
    let opens = |&(at, _): &(usize, _)| {
        line[..at].ends_with([' ', '\t', ',', ';', '|', ':'])
            && line[at + 1..].starts_with(['\'', '"', '}'])
    };
    let found = line.strip_suffix('}').and_then(|_| line.match_indices('{').find(opens));
    found.map_or((line, None), |(at, _)| (&line[..at], Some(&line[at + 1..line.len() - 1])))
}

/// Calls `visit` with the fields of `text`, whose last character may be their separator.
fn with_fields<T>(text: &str, visit: impl FnOnce(&[&str]) -> T) -> T {
    let mark =
        text.trim_end_matches(' ').bytes().next_back().filter(|last| b"\t,;|".contains(last));
    let is_plain = !text.contains(['(', '"']);
    match (mark, text.trim_end_matches(' ').split_once(' ')) {
        (None, Some((u, v))) if is_plain && !v.contains([' ', '\t']) && !u.contains('\t') => {
            visit(&[u, v])
        }
        _ if text.contains('(') && words(text).into_iter().any(is_tuple) => visit(&words(text)),
        _ => {
            let row = Row::parse(0, text, mark.map_or(Separator::Blank, Separator::Mark));
            visit(&Vec::from_iter(row.iter().filter(|field| !field.is_empty())))
        }
    }
}
