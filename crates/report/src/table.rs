//! Tables, which `page/table.js` sorts, searches and shows a few rows at a time.

use serde::Serialize;

use crate::html;
use crate::text::clip_name;

/// The most bytes of a table's rows. That is some 20,000 of them.
const MOST_BYTES: usize = 750_000;

/// Text, a number or nothing. `into()` makes one of a string, a number or an `Option` of either.
pub type Cell = serde_json::Value;

/// A table's column.
#[derive(Clone, Debug, Serialize)]
pub struct Column {
    heading: String,
    /// `None` for text.
    decimals: Option<usize>,
    percent: bool,
    bars: bool,
    ids: bool,
}

impl Column {
    /// A column of text.
    pub fn text(heading: &str) -> Self {
        Self {
            heading: heading.to_owned(),
            decimals: None,
            percent: false,
            bars: false,
            ids: false,
        }
    }

    /// A column of the nodes' ids, by which a row shows its node in the drawing.
    pub fn ids(heading: &str) -> Self {
        Self { ids: true, ..Self::text(heading) }
    }

    /// A column of numbers, shown to this many `decimals`.
    pub fn number(heading: &str, decimals: usize) -> Self {
        Self { decimals: Some(decimals), ..Self::text(heading) }
    }

    /// A column of shares, shown as percentages to this many `decimals`.
    pub fn percent(heading: &str, decimals: usize) -> Self {
        Self { percent: true, ..Self::number(heading, decimals) }
    }

    /// Draws a bar beside each number, in proportion to the column's largest.
    pub fn with_bars(self) -> Self {
        Self { bars: true, ..self }
    }
}

/// Rows under a title and a caption that explains the columns.
#[derive(Clone, Debug, Serialize)]
pub struct Table {
    #[serde(skip)]
    pub(crate) title: String,
    #[serde(skip)]
    pub(crate) caption: String,
    columns: Vec<Column>,
    rows: Vec<Vec<Cell>>,
    /// The number of rows, with those that did not fit.
    total: usize,
}

impl Table {
    /// Takes as many of `rows` as fit in a page, which then says how many there are.
    pub fn new(
        title: &str,
        caption: &str,
        columns: Vec<Column>,
        rows: impl IntoIterator<Item = Vec<Cell>, IntoIter: ExactSizeIterator>,
    ) -> Self {
        let rows = rows.into_iter();
        let (total, mut bytes) = (rows.len(), 0);
        let shorten = |cell: Cell| cell.as_str().map(clip_name).map_or(cell, Cell::from);
        let rows = rows.map(|row| Vec::from_iter(row.into_iter().map(shorten))).take_while(|row| {
            bytes += html::json(row).len() + 1;
            bytes <= MOST_BYTES
        });
        let (title, caption) = (title.to_owned(), caption.to_owned());
        Self { title, caption, columns, rows: rows.collect(), total }
    }
}
