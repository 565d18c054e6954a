//! The column that `column:NAME` names in a network's own tables, of nodes or of edges.

use plexcut_input::{
    Log, Result, Row, Source,
    words::{argument, listed, quoted},
};

use crate::columns;

/// One column of one table, whose rows are about nodes or edges.
pub(crate) struct Cells<T> {
    pub(crate) source: Source,
    /// The value that the flag gave after the heading and `=`, if it gave one.
    pub(crate) wanted: Option<String>,
    /// The node or edge, the line and the text of each cell.
    pub(crate) cells: Vec<(T, u64, String)>,
}

impl<T> Cells<T> {
    /// Refuses a choice of values, where each cell is to give a `noun` such as a cost.
    pub(crate) fn expect_whole(&self, noun: &str) -> Result<()> {
        let why = || format!("a {noun} is a whole column; leave out the = and what follows");
        self.wanted.as_ref().map_or(Ok(()), |_| Err(self.source.error(why())))
    }
}

/// The column that `choice` names, and the value after its `=`. A heading may itself hold that sign.
pub(crate) fn choose(header: &Row, choice: &str) -> Option<(usize, Option<String>)> {
    let exact = header.iter().position(|heading| heading == choice).map(|column| (column, None));
    exact.or_else(|| {
        let (heading, wanted) = choice
            .split_once('=')
            .map_or((choice, None), |(heading, wanted)| (heading, Some(wanted)));
        Some((columns::named(header.iter(), heading.trim())?, wanted.map(str::to_owned)))
    })
}

/// The heading in `choice`, in quotes.
pub(crate) fn heading_of(choice: &str) -> String {
    quoted(choice.split('=').next().unwrap_or(choice))
}

/// Notes each table that is `lacking` the column of `choice`, or fails if none was `found` to have it.
pub(crate) fn report_lacking(lacking: &[(&Source, Row)], choice: &str, found: bool) -> Result<()> {
    let heading = heading_of(choice);
    if let (Some((source, header)), false) = (lacking.first(), found) {
        let headings = Vec::from_iter(header.iter().map(quoted)).join(", ");
        return Err(match header.is_empty() {
            true => source.error(format!("it has no header, so no column is called {heading}")),
            false => source.error_at(
                header.line,
                format!("no column is called {heading}; the headings are {headings}"),
            ),
        });
    }
    lacking.iter().for_each(|(source, _)| source.note(format_args!("it has no column {heading}")));
    Ok(())
}

/// The nodes or edges, each called a `noun`, that `choice` picks in its `columns`, in rising order. `HEADING`
/// picks those whose cell is above zero, true or yes, and `HEADING=A,B` those whose cell is A or B.
pub(crate) fn picked<T: Copy + Ord>(
    columns: &[Cells<T>],
    choice: &str,
    noun: &str,
    log: &Log,
) -> Result<Vec<T>> {
    let is_same = |value: &str, text: &str| value.trim().to_lowercase() == text.to_lowercase();
    let mut items = Vec::new();
    for Cells { source, wanted, cells } in columns {
        for (item, line, text) in cells {
            let is_picked = match (wanted, columns::score(text)) {
                (Some(wanted), _) => {
                    is_same(wanted, text) || wanted.split(',').any(|value| is_same(value, text))
                }
                (None, Some(score)) => score > 0.0,
                (None, None) => {
                    let cure = argument(&format!("column:{choice}={text}"));
                    let why = format!(
                        "{} is no number, yes or no; for the {noun}s that have it, give {cure}",
                        quoted(text)
                    );
                    return Err(source.error_at(*line, why));
                }
            };
            items.extend(is_picked.then_some(*item));
        }
    }
    items.sort_unstable();
    items.dedup();

    let texts = || columns.iter().flat_map(|column| &column.cells).map(|cell| &*cell.2);
    let is_absent = |value: &&str| !texts().any(|text| is_same(value, text));
    let wanted = columns.first().and_then(|column| column.wanted.as_deref()).filter(is_absent);
    let absent = wanted.into_iter().flat_map(|wanted| wanted.split(',')).filter(is_absent);
    let fault = match listed(absent.map(|value| quoted(value.trim()))) {
        _ if items.is_empty() => format!("picks no {noun}"),
        absent if absent.is_empty() => return Ok(items),
        absent => format!("finds no {noun} for {absent}"),
    };
    let mut values = Vec::from_iter(texts());
    values.sort_unstable();
    values.dedup();
    let values = listed(values.into_iter().map(quoted));
    log.note(&format!("column:{choice} {fault}; that column holds {values}"));
    Ok(items)
}
