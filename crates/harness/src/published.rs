//! The paper's numbers, compiled in from `datasets/published/`.

use std::collections::HashMap;

use plexcut_datasets as text;

pub(crate) const FIGURE_1: Table = Table(text::FIGURE_1);
pub(crate) const FIGURE_2: Table = Table(text::FIGURE_2);
pub(crate) const FIGURE_3: Table = Table(text::FIGURE_3);
pub(crate) const FIGURE_4: Table = Table(text::FIGURE_4);
pub(crate) const TABLE_1: Table = Table(text::TABLE_1);
pub(crate) const DUPLEXES: Table = Table(text::DUPLEXES);
pub(crate) const AIRPORTS: Table = Table(text::AIRPORTS);
pub(crate) const LAYER_NAMES: Table = Table(text::LAYERS);

/// Compiled-in CSV text with a header. The tests read every table, so its faults are ours and panic.
#[derive(Clone, Copy)]
pub(crate) struct Table(&'static str);

pub(crate) struct Row(HashMap<String, String>);

impl Table {
    pub(crate) fn rows(self) -> Vec<Row> {
        let mut reader = csv::Reader::from_reader(self.0.as_bytes());
        reader.deserialize().map(|row| Row(row.expect("a compiled-in table is sound"))).collect()
    }

    /// Pairs of numbers from two columns.
    pub(crate) fn points(self, x: &str, y: &str) -> Vec<(f64, f64)> {
        self.rows().iter().filter_map(|row| Some((row.number(x)?, row.number(y)?))).collect()
    }
}

impl Row {
    pub(crate) fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    /// The number in `column`, unless the cell is empty.
    pub(crate) fn number(&self, column: &str) -> Option<f64> {
        let text = self.text(column);
        (!text.is_empty()).then(|| text.parse().expect("a compiled-in number is sound"))
    }
}
