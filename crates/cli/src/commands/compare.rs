//! `plexcut compare`.

mod page;

use anyhow::{Result, ensure};
use plexcut::settings::{Given, REPLICAS, RUN, SEARCH, Setting, Settings, VIEW};
use plexcut::{
    Comparison, Costs, Dismantling, EdgeView, Method, Network, Removal, StandardErrors, View,
    ViewReport,
};
use plexcut_report::Page;
use serde::Serialize;

use super::dismantle::SetReport;
use crate::console::{amount, count};
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder, number, optional};
use crate::items::{FOR_EDGES, Items, early_notes};
use crate::table::{self, cell};

const FILES: [&str; 5] =
    ["views.csv", "frequencies.csv", "standard_errors.csv", "curves.svg", "curves.png"];

#[derive(Serialize)]
pub(crate) struct Report {
    method: Method,
    seed: u64,
    replicas: usize,
    #[serde(rename = "views")]
    rows: Vec<Row>,
    cut_short: bool,
    seconds: f64,
    #[serde(skip)]
    views: Vec<ViewReport>,
}

#[derive(Serialize)]
struct Row {
    view: View,
    /// Where edges are removed, how many the view has.
    #[serde(skip_serializing_if = "Option::is_none")]
    edges: Option<usize>,
    q: f64,
    relative_error: Option<f64>,
    self_consistency: Option<f64>,
    unbiased_self_consistency: Option<f64>,
    precision: Option<f64>,
    recall: Option<f64>,
    f1: Option<f64>,
    standard_errors: StandardErrors,
    seed: u64,
    notes: Vec<String>,
    #[serde(flatten)]
    set: SetReport,
}

impl Command for Report {
    const NAME: &str = "compare";
    const ABOUT: &str = "Dismantle the multiplex, each layer and the aggregate, and measure how well their sets agree";
    const EXAMPLES: &str = "\
Examples:
  plexcut compare network.csv --layers rail,road --nodes shared
  plexcut compare network.csv --remove edges --effort fast
  plexcut compare network.csv --method sa --beta-step 1e-5 --replicas 100 --out results";
    const SETTINGS: &[&[Setting]] = &[RUN, SEARCH, FOR_EDGES];
    const FILES: &[&[&str]] = &[&FILES, &[folder::PAGE], &folder::RECORD];
    const REMOVES_EDGES: bool = true;

    fn prepare(settings: &mut Settings, network: &Network) -> Result<()> {
        let view: View = settings.get(VIEW.name);
        ensure!(view == View::Multiplex, "compare runs every view, so leave --view out");
        settings.set_default(REPLICAS, Given::Plain(Comparison::default_replicas(network).into()));
        Ok(())
    }

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        let general = early_notes(options);
        run.note(&general);
        // The layers may take long, so a dead end is told of before them too.
        let intact = plexcut::verify(network, &[], options.max_cluster)?;
        run.advise(intact.largest_cluster).inspect(|advice| advice.note());

        let (Comparison { views, cut_short, notes, .. }, seconds) = timed(|| match spread(run)? {
            Some(results) => Ok(Comparison::of(network, options, results)?),
            None => Ok(plexcut::compare(network, options)?),
        })?;
        for ViewReport { view, dismantling, .. } in &views {
            let own = dismantling.notes.iter().filter(|note| !general.contains(note));
            run.note(own.map(|note| format!("{view}: {note}")));
        }
        run.note(notes);
        let (method, seed, replicas) = (options.method, options.seed, options.replicas);
        Ok(Self { method, seed, replicas, rows: rows(run, &views)?, cut_short, seconds, views })
    }

    fn summary(&self, Run { options, .. }: &Run) -> Vec<String> {
        let mut header =
            vec!["view", "best", "q", "error", "S", "unbiased S", "precision", "recall", "F1"];
        header.extend(options.prove.then_some("lower bound"));
        let row = |report: &ViewReport| {
            let against =
                |measure| if report.view == View::Multiplex { (None, None) } else { measure };
            let spread = |(value, error): (Option<f64>, Option<f64>), decimals| {
                let error = value.and(error).map(|error| format!("±{error:.decimals$}"));
                cell(value, decimals) + &error.unwrap_or_default()
            };
            let [q, error, consistency, unbiased, precision, recall, f1] = measures(report);
            let error = match against(error) {
                (Some(value), Some(error)) => {
                    format!("{:+.0}±{:.0}%", 100.0 * value, 100.0 * error)
                }
                (Some(value), None) => format!("{:+.0}%", 100.0 * value),
                (None, _) => cell(None, 0),
            };
            let size = report.dismantling.removed().len();
            let mut row = vec![report.view.to_string(), size.to_string(), spread(q, 3), error];
            let shares = [consistency, unbiased, against(precision), against(recall), against(f1)];
            row.extend(shares.map(|share| spread(share, 2)));
            row.extend(report.dismantling.lower_bound.map(amount));
            row
        };
        let mut lines = vec![String::new()];
        lines.extend(table::lines(&header, 1, self.views.iter().map(row).collect()));
        lines.push(String::new());
        let cause = if options.control.is_stopped() {
            "Interrupted"
        } else {
            "The time limit ended the search"
        };
        lines.extend(self.cut_short.then(|| format!("{cause}: these are the best sets so far.")));
        let Self { method, seed, replicas, seconds, .. } = self;
        lines.extend(key(options.remove));
        lines.push(format!(
            "Method {method}, seed {seed}, {} a view, {seconds:.2} s.",
            count(*replicas, "replica")
        ));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let (Run { network, options, .. }, views) = (run, &self.views);
        let labels = Vec::from_iter(views.iter().map(|report| report.view.to_string()));
        let rows = views.iter().zip(&labels).map(|(report, label)| {
            let values = measures(report).map(|(value, _)| optional(value));
            [folder::text(label), number(report.dismantling.removed().len())]
                .into_iter()
                .chain(values)
        });
        folder.table(FILES[0], ["view", "size"].into_iter().chain(MEASURES), rows)?;
        let rows = views.iter().zip(&labels).map(|(report, label)| {
            [folder::text(label)]
                .into_iter()
                .chain(measures(report).map(|(_, error)| optional(error)))
        });
        folder.table(FILES[2], ["view"].into_iter().chain(MEASURES), rows)?;

        let items = run.items();
        let columns =
            views.iter().map(|report| frequencies(run, report)).collect::<Result<Vec<_>>>()?;
        let rows = (0..items.total()).map(|item| {
            items
                .cells(item as u32)
                .into_iter()
                .chain(columns.iter().map(move |column| number(column[item])))
        });
        let headings = items.headings(&[], &[]).into_iter().map(|heading| heading as &str);
        folder.table(FILES[1], headings.chain(labels.iter().map(String::as_str)), rows)?;

        // Only the sizes are drawn, so the costs play no part.
        let curve = |report: &ViewReport| {
            options.remove.curve(
                &network.view(&report.view)?,
                report.dismantling.removed(),
                &Costs::Unit,
            )
        };
        let curves = views.iter().map(curve).collect::<plexcut::Result<Vec<_>>>()?;
        let picture =
            folder.curves("curves", run, labels.iter().map(String::as_str).zip(&curves))?;
        Ok(Some(page::of(run, self, picture, &columns)))
    }
}

/// The result of each view from the caller's executor, if there is one that can find them.
fn spread(run: &Run) -> Result<Option<Vec<(View, Dismantling)>>> {
    let Run { network, options, .. } = run;
    // An executor gives every view the same lists, and the views number their edges differently.
    let has_lists = options.costs != Costs::Unit || !options.all_protected(network)?.is_empty();
    if run.items().are_edges() && has_lists {
        Ok(None)
    } else {
        run.spread("compare", network, &[])
    }
}

/// The share of the replicas of a view that remove each node, or each edge of the multiplex.
fn frequencies(run: &Run, report: &ViewReport) -> Result<Vec<f64>> {
    let own = report.dismantling.frequencies();
    Ok(if run.items().are_edges() {
        EdgeView::new(&run.network, &report.view)?.spread(&own)
    } else {
        own
    })
}

/// What the columns of the summary mean.
fn key(removal: Removal) -> [String; 2] {
    let whose = if removal == Removal::Edges { "the view's edges" } else { "nodes" };
    [
        format!("best: the best set's size. q: the mean share of {whose} removed. S: how alike a view's replicas are."),
        "error: how far a view's q is above the multiplex's. precision, recall, F1: how well its sets match the multiplex's. ± is one standard error.".to_owned(),
    ]
}

fn rows(run: &Run, views: &[ViewReport]) -> Result<Vec<Row>> {
    let all = run.network.views();
    let row = |report: &ViewReport| {
        let (view, position) =
            (&report.view, all.iter().take_while(|&view| *view != report.view).count());
        let seen = run.items().are_edges().then(|| run.network.view(view)).transpose()?;
        let items = Items { network: seen.as_ref().unwrap_or(&run.network), ..run.items() };
        Ok(Row {
            view: view.clone(),
            edges: report.dismantling.edges,
            q: report.q,
            relative_error: report.relative_error,
            self_consistency: report.self_consistency,
            unbiased_self_consistency: report.unbiased_self_consistency,
            precision: report.precision,
            recall: report.recall,
            f1: report.f1,
            standard_errors: report.standard_errors,
            seed: Comparison::seed_of_view(run.options.seed, position),
            notes: report.dismantling.notes.clone(),
            set: SetReport::new(run, items, &report.dismantling),
        })
    };
    views.iter().map(row).collect()
}

/// The names of a view's [`measures`].
const MEASURES: [&str; 7] = [
    "q",
    "relative_error",
    "self_consistency",
    "unbiased_self_consistency",
    "precision",
    "recall",
    "f1",
];

/// Each measure of a view, with its standard error.
fn measures(report: &ViewReport) -> [(Option<f64>, Option<f64>); 7] {
    let errors = &report.standard_errors;
    [
        (Some(report.q), errors.q),
        (report.relative_error, errors.relative_error),
        (report.self_consistency, errors.self_consistency),
        (report.unbiased_self_consistency, errors.unbiased_self_consistency),
        (report.precision, errors.precision),
        (report.recall, errors.recall),
        (report.f1, errors.f1),
    ]
}
