//! The page of `plexcut methods`.

use plexcut::{Costs, Options};
use plexcut_plot::Picture;
use plexcut_report::{Cell, Column, Page, Table, short_name};

use super::{Report, Row, graphs_caption, replicas_caption};
use crate::console::amount;
use crate::driver::Run;
use crate::page::{blank, early_end, listing, question};

const KEY: &str = "Each method finds a set, and an order of removal. “Area” is that under the order's \
                   curve, and R is Schneider's robustness, which only nodes have. Less is better in every column. A dash marks \
                   a run that was stopped, or an order that ends too soon.";

pub(super) fn of(run: &Run, report: &Report, picture: Option<Picture>) -> Page {
    let Run { network, options, .. } = run;
    let has_costs = options.costs != Costs::Unit;
    let size = |cost: f64| match has_costs {
        true => format!("a cost of {}", amount(cost)),
        false => run.items().counted(cost as usize),
    };
    let best_set = least(&report.methods, |row| row.cost);
    // The area of an order that ends early does not compare with the others.
    let best_order = least(&report.methods, |row| row.audc.filter(|_| row.complete == Some(true)));
    let answer = [
        best_set.as_ref().map(|(cost, names)| format!("The best set, of {}, comes from {names}.", size(*cost))),
        best_order.map(|(area, names)| {
            format!("Of these orders, the one that does damage soonest comes from {names}: the area under its curve is {area:.4}.")
        }),
        least(&report.methods, |row| row.cost_spread.map(|cost| cost.mean)).filter(|_| options.replicas > 1).map(|(mean, names)| {
            let (measure, replicas) = (if has_costs { "cost" } else { "size" }, options.replicas);
            format!("Those are the best of {replicas} runs each. The least mean {measure}, {}, is that of {names}.", amount(mean))
        }),
    ];
    let page = Page {
        headline: best_set.map_or_else(
            || "No method found a set".to_owned(),
            |(cost, _)| format!("The best set found breaks the network with {}", size(cost)),
        ),
        warning: warning(run, report),
        question: question(network, options, run.cap) + " And which method finds them best?",
        answer: Vec::from_iter(answer.into_iter().flatten()).join(" "),
        check:
            "Separate code, which shares nothing with any method, confirmed each set that a method \
                found. The methods ran one after another, so their times compare."
                .to_owned(),
        picture,
        tables: vec![table(&report.methods, options)],
        ..blank(run)
    };
    match graphs_caption(run, &report.methods) {
        Some(caption) => over_graphs(page, &report.methods, &caption, has_costs),
        None => page,
    }
}

/// `page` with the findings and the table for means over many graphs, which `caption` tells of.
fn over_graphs(page: Page, rows: &[Row], caption: &str, has_costs: bool) -> Page {
    let measure = if has_costs { "cost" } else { "size" };
    let best_set = least(rows, |row| row.cost);
    let area = |row: &Row| row.audc.filter(|_| row.complete == Some(true));
    let answer = [
        Some(caption.to_owned()),
        best_set.as_ref().map(|(mean, names)| {
            format!("The least mean {measure} of a set, {}, is that of {names}.", amount(*mean))
        }),
        least(rows, area).map(|(mean, names)| {
            format!("The least mean area under an order's curve, {mean:.4}, is that of {names}.")
        }),
    ];
    let decimals = if has_costs { 4 } else { 1 };
    let columns = vec![
        Column::text("method"),
        Column::number(&format!("mean {measure}"), decimals).with_bars(),
        Column::number("±", decimals),
        Column::number("mean area", 6).with_bars(),
        Column::number("±", 6),
        Column::number("R", 6),
        Column::number("seconds", 2),
        Column::number("rank seconds", 2),
    ];
    let cells = |row: &Row| {
        let [_, cost, audc] = row.errors();
        let figures = [
            &cost[..],
            &audc.map(|figure| area(row).and(figure)),
            &[row.robustness, row.seconds, row.rank_seconds],
        ];
        [name(row)].into_iter().chain(figures.concat().into_iter().map(Cell::from)).collect()
    };
    let caption = format!("{caption} ± is one standard error. {KEY}");
    Page {
        headline: best_set.map_or(page.headline, |(_, names)| {
            format!("On average, the best sets come from {names}")
        }),
        answer: Vec::from_iter(answer.into_iter().flatten()).join(" "),
        tables: vec![Table::new("The methods", &caption, columns, rows.iter().map(cells))],
        ..page
    }
}

fn name(row: &Row) -> Cell {
    format!("{}{}", row.method, if row.cut_short { " (cut short)" } else { "" }).into()
}

/// Names the methods that did not get to their end, whose figures do not compare with the others'.
fn warning(run: &Run, report: &Report) -> String {
    let cut = report.methods.iter().filter(|row| row.cut_short);
    let names = listing(cut.map(|row| short_name(&row.method)));
    match (run.options.control.is_stopped(), names.is_empty()) {
        (false, true) => early_end(false, report.cut_short),
        (false, false) => {
            format!("The time limit cut short {names}, which may do better with more time.")
        }
        (true, true) => "The run was interrupted, so methods may be missing.".to_owned(),
        (true, false) => {
            format!("The run was interrupted, which cut short {names}. Methods may be missing.")
        }
    }
}

/// The least `figure` of `rows`, and the names of all that have it.
fn least(rows: &[Row], figure: impl Fn(&Row) -> Option<f64>) -> Option<(f64, String)> {
    let least = rows.iter().filter_map(&figure).min_by(f64::total_cmp)?;
    let best = rows.iter().filter(|row| figure(row) == Some(least));
    Some((least, Vec::from_iter(best.map(|row| short_name(&row.method))).join(", ")))
}

fn table(rows: &[Row], options: &Options) -> Table {
    let (has_costs, of_replicas) = (options.costs != Costs::Unit, replicas_caption(options));
    let mut columns = vec![
        Column::text("method"),
        Column::number("set size", 0).with_bars(),
        Column::number("seconds", 2),
        Column::number("area", 6).with_bars(),
        Column::number("R", 6),
        Column::number("rank seconds", 2),
    ];
    columns.splice(2..2, has_costs.then(|| Column::number("cost", 4)));
    let means = [("mean size", 1), ("±", 1), ("mean area", 6), ("±", 6)];
    let means = means.map(|(heading, decimals)| Column::number(heading, decimals));
    columns.extend(means.into_iter().filter(|_| of_replicas.is_some()));
    let cells = |row: &Row| {
        let area = row.audc.filter(|_| row.complete == Some(true));
        let mut cells: Vec<Cell> = vec![name(row), row.size.into()];
        cells.extend(has_costs.then(|| row.cost.into()));
        cells.extend([row.seconds, area, row.robustness, row.rank_seconds].map(Cell::from));
        let [size, _, audc] = row.spreads();
        let means = size.into_iter().chain(audc.map(|figure| area.and(figure)));
        cells.extend(means.filter(|_| of_replicas.is_some()).map(Cell::from));
        cells
    };
    let caption = of_replicas.iter().fold(KEY.to_owned(), |caption, more| caption + " " + more);
    Table::new("The methods", &caption, columns, rows.iter().map(cells))
}
