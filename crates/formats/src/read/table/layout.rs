//! Settles, before the rows are read, where a table starts and what each column is.

use plexcut_input::{
    Error, Result, Row, Source, number,
    words::{counted, quoted},
};

use super::{
    Body, Hint, SAMPLE_ROWS, bare,
    head::{Head, usual_width},
    headed,
    shape::Columns,
};
use crate::{
    columns::{self, Column, is_other_heading, is_weight_heading},
    read::Session,
};

pub(super) struct Layout {
    pub(super) body: Body,
    pub(super) header: Option<Row>,
    pub(super) columns: Columns,
    /// The columns that are one layer each, with that layer's label.
    pub(super) scores: Vec<(usize, String)>,
    /// What found the layer column, if that was less than the user's word or a sure heading.
    pub(super) guess: Option<Guess>,
    /// How many fields a row should have.
    pub(super) width: usize,
    /// How it is being read, for the summary.
    pub(super) reading: String,
    /// What a row should hold, for errors.
    pub(super) shape: String,
}

/// The evidence for a layer column that reading the whole table may yet disprove.
pub(super) enum Guess {
    /// A heading such as `type`.
    Heading(String),
    /// The values alone, and the question to ask if they make no sensible layers.
    Values(Error),
}

/// The columns of `sample`, under `header` if there is one.
pub(super) fn columns_of<'a>(header: Option<&'a Row>, sample: &'a [Row]) -> Vec<Column<'a>> {
    let width = header.map_or(usual_width(sample).0.min(columns::MOST), Row::len);
    let column = |at| {
        let rows = sample.iter().take(if at < columns::MOST { SAMPLE_ROWS } else { 0 });
        Column {
            name: header.map_or("", |header| header.get(at)),
            values: rows.map(|row| row.get(at)).collect(),
        }
    };
    (0..width).map(column).collect()
}

impl Layout {
    pub(super) fn of(source: &Source, session: &Session<'_>, hint: Hint) -> Result<Self> {
        let head = Head::read(source)?;
        let named = Vec::from_iter(
            session.options.columns().filter(|&at| !number::is_digits(at) && at != "none"),
        );
        let header = head.header(&named).or_else(|| head.header(&[]));
        let separator = header.as_ref().map_or(head.separator(), |header| header.separator);
        let top: Vec<_> = head.rows_below(head.first_line() - 1, separator).collect();
        let stock = (named.is_empty() && bare::has_stock_header(&top)).then(|| &top[0]);
        let header = header.filter(|_| stock.is_none());
        let titles = match &header {
            Some(header) => top.partition_point(|row| row.line < header.row.line),
            None => count_titles(&top).max(usize::from(stock.is_some())),
        };
        if titles > 0 {
            let first = quoted(top[0].written());
            source.note(format_args!(
                "passed over {} above the edges, from {first}",
                counted(titles, "line")
            ));
        }
        let title = top[..titles].last();
        let above = header.as_ref().map(|header| &header.row).or(title);
        let body = Body::new(source, separator, above.map_or(head.first_line(), Row::next_line))?;
        let sample = body.sample(source)?;
        if sample.is_empty() && !session.is_one_layer {
            return Err(source.error("there are no edges in it"));
        }

        let layout = match header {
            Some(header) => {
                let line = header.row.line;
                headed::layout(source, header, body, &sample, session)
                    .map_err(|why| source.error_at(line, why))
            }
            None => bare::layout(source, title, body, &sample, session, hint),
        }?;
        if layout.may_have_blocks(session, hint) && sample.len() == SAMPLE_ROWS {
            layout.refuse_blocks(source, &sample)?;
        }
        Ok(layout)
    }

    /// Whether a row's two ends, its layer and its weight are all that is read of it.
    pub(super) fn is_plain(&self) -> bool {
        let Columns { second_layer, layer_name, names, veto, is_mitab, .. } = self.columns;
        self.columns.needed().all(|at| at < self.width)
            && second_layer.or(layer_name).is_none()
            && names.is_none()
            && veto.is_none()
            && !is_mitab
            && self.scores.is_empty()
    }

    /// Whether all its rows go into one layer only because no other was seen.
    pub(super) fn may_have_blocks(&self, session: &Session<'_>, hint: Hint) -> bool {
        self.columns.layer.is_none()
            && session.of_columns().guesses_layer()
            && !matches!(hint, Hint::Shape(_))
    }

    /// Fails if a column that has one value in `sample` goes on in blocks. In a file that is sorted
    /// by layer, the sample sees only the first.
    fn refuse_blocks(&self, source: &Source, sample: &[Row]) -> Result<()> {
        let first = &sample[0];
        let is_free = |at: usize| {
            let heading = self.header.as_ref().map_or("column", |header| header.get(at));
            !self.columns.ends.contains(&at)
                && !is_weight_heading(heading)
                && !is_other_heading(heading)
        };
        let is_constant = |at| sample.iter().all(|row| row.get(at) == first.get(at));
        let columns = (0..first.len().min(64)).filter(|&at| is_free(at) && is_constant(at));
        // Each column, with the value and first line of its blocks so far.
        let mut watched =
            Vec::from_iter(columns.map(|at| (at, vec![(first.get(at).to_owned(), 0)])));
        self.body.for_each(source, |row| {
            watched.retain_mut(|(at, blocks)| {
                let value = row.get(*at);
                let position = blocks.iter().rposition(|(known, _)| known == value);
                if position.is_none() {
                    blocks.push((value.into(), row.line));
                }
                position.is_none_or(|at| at + 1 == blocks.len()) && blocks.len() < SAMPLE_ROWS
            });
            !watched.is_empty()
        })?;
        let second = watched.iter().find_map(|(at, blocks)| Some((*at, blocks.get(1)?)));
        let Some((at, (value, line))) = second else { return Ok(()) };
        Err(source.error_at(*line, columns::new_block(value, first.get(at), &(at + 1).to_string())))
    }
}

/// How many of the first `rows` of a table with no known header are titles: text above numbers, or
/// prose that does not have the table's width.
fn count_titles(rows: &[Row]) -> usize {
    let (width, _) = usual_width(rows);
    let is_number = |cell: &str| number::parse(cell).is_some();
    let is_title = |(position, row): &(usize, &Row)| {
        let below = &rows[position + 1..];
        let body =
            || below.iter().filter(|row| row.len() == width).skip(usize::from(below.len() > 2));
        let numeric = |at| body().count() > 0 && body().all(|row| is_number(row.get(at)));
        let words = || row.iter().filter(|cell| !cell.is_empty());
        let text_over_numbers = (0..width.min(64)).any(|at| numeric(at) && !is_number(row.get(at)));
        !below.is_empty()
            && !words().take(2).any(is_number)
            && ((words().count() == 1 && width > 1)
                || (text_over_numbers && (row.len() >= width || numeric(0))))
    };
    rows.iter().enumerate().take(30).take_while(is_title).count()
}
