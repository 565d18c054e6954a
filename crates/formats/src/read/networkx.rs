//! The edge lists of networkx: rows such as `Ann Bob {'layer': 'work'}` and `(0, 0) (0, 1) {}`.

use plexcut_input::{Result, Row, Separator, Source, Text, escape::is_padding, words::quoted};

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
        line[..at].ends_with([' ', '\t', ',', ';', '|'])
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

/// The parts of `text` between those `separators` that lie outside brackets and quotes.
fn outside<'a>(text: &'a str, separators: &[char]) -> impl Iterator<Item = &'a str> {
    let (mut depth, mut quote, mut escaped) = (0i32, None, false);
    let parts = move |c| {
        match (std::mem::take(&mut escaped), quote, c) {
            (true, ..) => {}
            (_, Some(_), '\\') => escaped = true,
            (_, Some(open), _) => quote = quote.filter(|_| c != open),
            (_, None, '\'' | '"') => quote = Some(c),
            (_, None, '(' | '[' | '{') => depth += 1,
            (_, None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        depth == 0 && quote.is_none() && separators.contains(&c)
    };
    text.split(parts).map(str::trim).filter(|part| !part.is_empty())
}

/// The nodes of a row in which a tuple is one node.
pub(super) fn words(text: &str) -> Vec<&str> {
    outside(text, &[' ', '\t', ',', ';']).collect()
}

/// The keys and values of a dictionary, without their quotes. A list repeats its key.
pub(super) fn entries(inside: &str) -> Vec<(&str, &str)> {
    let mut entries = Vec::new();
    for (key, value) in outside(inside, &[',']).filter_map(|entry| entry.split_once(':')) {
        let (key, value) = (unquoted(key.trim()), value.trim());
        match value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(list) => entries.extend(outside(list, &[',']).map(|item| (key, unquoted(item)))),
            None if matches!(value, "None" | "nan") => entries.push((key, "")),
            None => entries.push((key, unquoted(value))),
        }
    }
    entries
}

/// A value without its quotes, or without the `np.float64(...)` that numpy prints around it.
fn unquoted(text: &str) -> &str {
    let inner = || text.strip_prefix("np.")?.split_once('(')?.1.strip_suffix(')');
    let text = inner().unwrap_or(text);
    let between = |&quote: &char| text.strip_prefix(quote)?.strip_suffix(quote);
    ['\'', '"'].iter().find_map(between).unwrap_or(text)
}
