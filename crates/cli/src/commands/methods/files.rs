//! The tables and the picture that `plexcut methods` writes.

use anyhow::Result;
use plexcut::{Assessment, Spread};
use plexcut_plot::{Band, Picture};

use super::{Row, graphs};
use crate::driver::Run;
use crate::folder::{self, Folder, number, optional};
use crate::items::Items;
use crate::page::subject;

pub(super) const NAMES: [&str; 6] =
    ["methods.csv", "graphs.csv", "curves.csv", "sets.csv", "curves.svg", "curves.png"];

/// Writes them all, and gives the picture if there is one.
pub(super) fn save(run: &Run, folder: &Folder, rows: &[Row]) -> Result<Option<Picture>> {
    let [methods, each_graph, curves, sets, ..] = NAMES;
    let header = "method size cost seconds audc complete rank_seconds size_mean size_deviation cost_mean \
                  cost_deviation audc_mean audc_deviation robustness size_error cost_error audc_error";
    let cells = rows.iter().map(|row| {
        let figures =
            [optional(row.size), optional(row.cost), optional(row.seconds), optional(row.audc)];
        let errors = [row.size_spread, row.cost_spread, row.audc_spread].map(|it| it?.error);
        ([folder::text(&row.method)].into_iter().chain(figures))
            .chain([optional(row.complete), optional(row.rank_seconds)])
            .chain(
                (row.spreads().into_iter().flatten().chain([row.robustness]).chain(errors))
                    .map(|figure| optional(figure)),
            )
    });
    folder.table(methods, header.split(' '), cells)?;

    let seed = |at| graphs::count(&run.settings).map(|_| graphs::seed(&run.settings, at));
    let runs = || rows.iter().flat_map(|row| row.on_each_graph().iter().enumerate());
    let cells = runs().map(|(at, found)| {
        let audc = found.curve.as_ref().map(|curve| curve.audc);
        let figures = [found.cost, found.seconds, audc, found.robustness].map(optional);
        [folder::text(&found.method), optional(seed(at)), optional(found.size)]
            .into_iter()
            .chain(figures)
    });
    match seed(0) {
        Some(_) => folder.table(
            each_graph,
            "method graph size cost seconds audc robustness".split(' '),
            cells,
        )?,
        None => folder.discard(each_graph)?,
    }
    // Each graph has its own edges, so those are drawn again.
    let count = if run.items().are_edges() {
        rows.first().map_or(0, |row| row.found.graphs.len())
    } else {
        0
    };
    let drawn = (0..count)
        .map(|at| graphs::draw(&run.settings, &run.network, at))
        .collect::<Result<Vec<_>>>()?;
    let cells = runs().flat_map(|(at, found)| {
        let items = Items { network: drawn.get(at).unwrap_or(&run.network), ..run.items() };
        found.removed.iter().map(move |&item| {
            [folder::text(&found.method), optional(seed(at))].into_iter().chain(items.cells(item))
        })
    });
    folder.table(sets, run.items().headings(&["method", "graph"], &[]), cells)?;

    let cells = rows.iter().flat_map(|row| {
        sizes(&row.found).enumerate().map(|(removals, (mean, deviation))| {
            [folder::text(&row.method), number(removals), number(mean), optional(deviation)]
        })
    });
    folder.table(curves, ["method", "removals", "largest_cluster", "deviation"], cells)?;
    picture(run, folder, rows)
}

/// The size of the largest cluster after each removal, and its deviation between graphs.
fn sizes(found: &Assessment) -> impl Iterator<Item = (f64, Option<f64>)> {
    let sizes = found.curve.iter().flat_map(|curve| &curve.largest).enumerate();
    sizes.map(|(removals, &size)| match found.largest_spread.get(removals) {
        Some(&Spread { mean, deviation, .. }) => (mean, deviation),
        None => (size as f64, None),
    })
}

fn picture(run: &Run, folder: &Folder, rows: &[Row]) -> Result<Option<Picture>> {
    let Some(caption) = super::graphs_caption(run, rows) else {
        let curves = rows.iter().filter_map(|row| Some((&*row.method, row.found.curve.as_ref()?)));
        return folder.curves("curves", run, curves);
    };
    let bands = Vec::from_iter(rows.iter().filter(|row| row.found.curve.is_some()).map(|row| {
        Band {
            label: &row.method,
            largest: sizes(&row.found)
                .map(|(mean, deviation)| (mean, deviation.unwrap_or(0.0)))
                .collect(),
        }
    }));
    let title = subject(&run.flags, &run.network);
    let items = (run.options.remove.name(), run.items().total());
    let picture =
        plexcut_plot::bands(items, &title, run.network.node_count(), Some(run.cap), &bands)
            .with_caption(format!("{caption} A band is one standard deviation between them."));
    folder.picture("curves", &picture)?;
    Ok(Some(picture))
}
