//! Tables whose header names their columns.

use plexcut_input::{
    Refusal, Row, Separator, Source,
    escape::in_quotes,
    number::is_digits,
    words::{listed, plain, quoted},
};

use super::{
    Body, Layout, Shape,
    head::{Header, usual_width},
    layout::{Guess, columns_of},
    shape::Columns,
};
use crate::{
    columns::{self, Dialect, Roles, is_layer_heading},
    read::Session,
};

pub(super) fn layout(
    source: &Source,
    header: Header,
    body: Body,
    sample: &[Row],
    session: &Session<'_>,
) -> Result<Layout, Refusal> {
    let Header { mut row, is_comment, separator } = header;
    let usual = usual_width(sample).0;
    if usual == row.len() + 1 && !is_comment && has_row_names(sample)? {
        let shifted = Vec::from_iter([""].into_iter().chain(row.iter()).map(in_quotes));
        row = Row::parse(row.line, &shifted.join(","), Separator::COMMA);
    }
    let (columns, Roles { scores, is_guessed, note, .. }) = headed_columns(&row, sample, session)?;
    let unused =
        (0..row.len()).filter(|at| !columns.used().any(|used| used == *at) && !scores.contains(at));
    let mut unused: Vec<_> = unused.map(|at| row.get(at)).filter(|name| !name.is_empty()).collect();
    // Files that differ only in the order of their columns are then described once.
    unused.sort_unstable();
    note.iter().for_each(|note| source.note(note));
    let needed = listed(columns.needed().map(|at| quoted(row.get(at))));
    let ignoring = match unused.is_empty() {
        true => String::new(),
        false => format!(" (not {})", listed(unused.into_iter().map(quoted))),
    };
    let numbered = sample.iter().all(|row| columns.needed().all(|at| is_digits(row.get(at))));
    let width = if is_comment || (numbered && separator != Separator::COMMA) {
        row.len().max(usual)
    } else {
        row.len()
    };
    let each = if scores.is_empty() { "" } else { ", and one column a layer" };
    let reading = format!("a table with the columns {needed}{each}{ignoring}");
    let guess = columns.layer.filter(|_| is_guessed).map(|at| Guess::Heading(row.get(at).into()));
    let scores = scores.into_iter().map(|at| (at, row.get(at).into())).collect();
    Ok(Layout { body, header: Some(row), columns, scores, guess, width, reading, shape: needed })
}

/// Whether the first column, which has no heading, is the row names that R writes.
fn has_row_names(sample: &[Row]) -> Result<bool, Refusal> {
    let numbers: Option<Vec<u64>> = sample.iter().map(|row| row.get(0).parse().ok()).collect();
    if !numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b)) {
        return Ok(false);
    }
    match sample {
        [first, ..] if first.is_quoted(0) => Ok(true),
        [first, _, _, ..] if !is_digits(first.get(1)) => Ok(true),
        [_, _, _, ..] => Err("the header has one name too few, and the first column may be row \
                              numbers; give every column a name"
            .into()),
        _ => Ok(false),
    }
}

fn headed_columns(
    header: &Row,
    sample: &[Row],
    session: &Session<'_>,
) -> Result<(Columns, Roles), Refusal> {
    let (context, options, all) =
        (session.of_columns(), session.options, columns_of(Some(header), sample));
    let (ends, pairs) = context.ends(&all)?;
    let dialect = Dialect::of(header.iter());
    let mut columns = Columns {
        ends,
        veto: dialect.and_then(|dialect| dialect.veto),
        is_mitab: dialect.is_some_and(|dialect| dialect.is_mitab),
        names: pairs.names.filter(|_| pairs.nodes == Some(ends)),
        ..Columns::default()
    };
    let taken = Vec::from_iter(ends.into_iter().chain(pairs.paired));
    let is_extended = columns::Context { is_one_layer: false, ..context }.guesses_layer();
    let by_position =
        options.shape().filter(|&shape| shape != Shape::Edges && context.guesses_layer());
    let by_position =
        by_position.and_then(|shape| shape.columns(&Vec::from_iter(0..header.len())).layer);
    let by_position = by_position.filter(|at| *at < header.len() && !taken.contains(at));
    let roles = match (context.roles(&all, &taken), pairs.layers.filter(|_| is_extended)) {
        (Ok(roles), None) if roles.layer.is_some() || by_position.is_none() => roles,
        (Err(why), None) if by_position.is_none() => return Err(why),
        (_, layers) => {
            columns.second_layer = layers.map(|[_, second]| second);
            context.with_layer(&all, &taken, layers.map(|[first, _]| first).or(by_position))?
        }
    };
    (columns.layer, columns.weight) = (roles.layer, roles.weight);
    if let Some(&at) = roles.scores.iter().find(|&&at| at >= header.len() || ends.contains(&at)) {
        return Err(format!("column {} cannot be a layer; check --layer-columns", at + 1));
    }
    let numbers_layers = columns.layer.is_some_and(|at| is_layer_heading(header.get(at)));
    let names_layers = |&at: &usize| {
        Some(at) != columns.layer
            && is_layer_heading(header.get(at))
            && !plain(header.get(at)).ends_with("id")
    };
    columns.layer_name = (0..header.len())
        .find(names_layers)
        .filter(|_| numbers_layers && columns.second_layer.is_none());
    Ok((columns.distinct()?, roles))
}
