//! The page of `plexcut percolate`.

use plexcut_plot::Picture;
use plexcut_report::{Cell, Column, Page, Table};

use super::{ATTACK, Report, Row};
use crate::console::count;
use crate::driver::Run;
use crate::page::{blank, cluster, definition};

/// The page for `report`, whose first view it tells of.
pub(super) fn of(run: &Run, report: &Report, picture: Picture) -> Page {
    let (network, rows) = (&run.network, report.rows());
    let (first, failing) = (&rows[0], report.fail);
    let (measure, short) = match network.has_supply() {
        true => ("demand that is served".to_owned(), "demand that is served"),
        false => (format!("largest {}", cluster(network)), "largest one"),
    };
    let lost = |p: f64| format!("{:.1}%", 100.0 * (1.0 - p));
    let answer = [
        first.threshold.map(|p| {
            format!("The {measure} has its sharpest fall when {} of the {failing} have failed, on average.", lost(p))
        }),
        first.p_at_cap.map(|p| format!("It is small, within the cap, once {} have.", lost(p))),
        first.attack.as_ref().map(|attack| {
            format!("A targeted attack by {} gets there with {}.", attack.method, lost(attack.p))
        }),
    ];
    let error = first.threshold_error.map(|error| {
        format!(" The threshold's standard error is {:.2} percentage points.", 100.0 * error)
    });
    Page {
        headline: first.threshold.map_or_else(
            || "Random failure has no threshold here".to_owned(),
            |p| format!("The network collapses when {} of its {failing} fail at random", lost(p)),
        ),
        question: format!(
            "{} How does the {short} shrink as {failing} fail at random?",
            definition(network)
        ),
        answer: Vec::from_iter(answer.into_iter().flatten()).join(" "),
        check: format!(
            "This is a mean over {} of failure, each followed exactly.{}",
            count(first.samples, "random order"),
            error.unwrap_or_default()
        ),
        picture: Some(picture),
        tables: vec![thresholds(rows, run.settings.is_given(ATTACK.name), &measure)],
        ..blank(run)
    }
}

fn thresholds(rows: &[Row], has_attack: bool, measure: &str) -> Table {
    let mut columns = vec![
        Column::text("view"),
        Column::number("threshold", 4).with_bars(),
        Column::number("error", 4),
        Column::number("p at cap", 4),
        Column::number("samples", 0),
    ];
    columns.extend(has_attack.then(|| Column::number("p under attack", 4)));
    let cells = |row: &Row| {
        let mut cells = vec![Cell::from(row.view.as_str())];
        cells.extend([row.threshold, row.threshold_error, row.p_at_cap].map(Cell::from));
        cells.push(row.samples.into());
        cells.extend(has_attack.then(|| row.attack.as_ref().map(|attack| attack.p).into()));
        cells
    };
    let caption = format!(
        "These are values of p, the share that is kept: the higher, the more fragile. The \
                   threshold is where the {measure} falls most sharply, and “p at cap” is where it \
                   comes down to the cap."
    );
    Table::new("The thresholds", &caption, columns, rows.iter().map(cells))
}
