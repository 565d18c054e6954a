//! Tables for the terminal.

use plexcut_formats::escape;

/// The lines of `rows` under `header`. The first `text_columns` are set to the left, and the rest,
/// which are numbers, to the right.
pub(crate) fn lines(
    header: &[&str],
    text_columns: usize,
    mut rows: Vec<Vec<String>>,
) -> Vec<String> {
    rows.insert(0, header.iter().map(|&title| title.to_owned()).collect());
    let mut widths = vec![0; header.len()];
    for row in &rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = escape::terminal(cell).chars().count().max(*width);
        }
    }
    let set = |(column, (cell, &width)): (usize, (&String, &usize))| {
        // One very long name should not widen every row.
        let (cell, width) = (escape::terminal(cell), usize::min(width, 60));
        if column < text_columns { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
    };
    Vec::from_iter(
        rows.iter()
            .map(|row| Vec::from_iter(row.iter().zip(&widths).enumerate().map(set)).join("  ")),
    )
}

/// `value` to this many `decimals`, or a dash where there is none.
pub(crate) fn cell(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}

/// The line that ends a table of which only the first `shown` of its `rows` are printed.
pub(crate) fn more(rows: usize, shown: usize) -> Option<String> {
    (rows > shown).then(|| format!("and {} more; --json and --out give them all", rows - shown))
}
