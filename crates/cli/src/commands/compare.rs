//! `plexcut compare`.

mod page;

use anyhow::{Result, ensure};
use plexcut::settings::{Given, REPLICAS, RUN, SEARCH, Setting, Settings, VIEW};
use plexcut::{Comparison, Method, Network, StandardErrors, View, ViewReport};
use plexcut_report::Page;
use serde::Serialize;

use super::dismantle::SetReport;
use crate::console::{amount, count};
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder, number, optional};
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
  plexcut compare network.csv --method sa --beta-step 1e-5 --replicas 100 --out results";
    const SETTINGS: &[&[Setting]] = &[RUN, SEARCH];
    const FILES: &[&[&str]] = &[&FILES, &[folder::PAGE], &folder::RECORD];

    fn prepare(settings: &mut Settings, network: &Network) -> Result<()> {
        let view: View = settings.get(VIEW.name);
        ensure!(view == View::Multiplex, "compare runs every view, so leave --view out");
        settings.set_default(REPLICAS, Given::Plain(Comparison::default_replicas(network).into()));
        Ok(())
    }

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        let general = options.notes();
        run.note(&general);
        // The layers may take long, so a dead end is told of before them too.
        let intact = plexcut::verify(network, &[], options.max_cluster)?;
        run.advise(intact.largest_cluster).inspect(|advice| advice.note());

        let (Comparison { views, cut_short, notes, .. }, seconds) =
            timed(|| match run.spread("compare", network, &[])? {
                Some(results) => Ok(Comparison::new(results)
                    .noting_missing_views(network)
                    .sharing_best_set(network, options)?),
                None => Ok(plexcut::compare(network, options)?),
            })?;
        for ViewReport { view, dismantling, .. } in &views {
            let own = dismantling.notes.iter().filter(|note| !general.contains(note));
            run.note(own.map(|note| format!("{view}: {note}")));
        }
        run.note(notes);
        let (method, seed, replicas) = (options.method, options.seed, options.replicas);
        Ok(Self { method, seed, replicas, rows: rows(run, &views), cut_short, seconds, views })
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
        lines.extend(KEY.map(str::to_owned));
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

        let columns = Vec::from_iter(views.iter().map(|report| report.dismantling.frequencies()));
        let rows = (0..network.node_count()).map(|node| {
            let frequencies = columns.iter().map(move |column| number(column[node]));
            folder::id_and_name(network, node as plexcut::Node).into_iter().chain(frequencies)
        });
        folder.table(
            FILES[1],
            ["id", "name"].into_iter().chain(labels.iter().map(String::as_str)),
            rows,
        )?;

        let curve = |report: &ViewReport| {
            plexcut::curve(
                &network.view(&report.view)?,
                report.dismantling.removed(),
                &options.costs,
            )
        };
        let curves = views.iter().map(curve).collect::<plexcut::Result<Vec<_>>>()?;
        let picture =
            folder.curves("curves", run, labels.iter().map(String::as_str).zip(&curves))?;
        Ok(Some(page::of(run, self, picture)))
    }
}

/// What the columns of the summary mean.
const KEY: [&str; 2] = [
    "best: the best set's size. q: the mean share of nodes removed. S: how alike a view's replicas are.",
    "error: how far a view's q is above the multiplex's. precision, recall, F1: how well its sets match the multiplex's. ± is one standard error.",
];

fn rows(run: &Run, views: &[ViewReport]) -> Vec<Row> {
    let row = |(position, view): (usize, &View)| {
        let report = views.iter().find(|report| report.view == *view)?;
        Some(Row {
            view: view.clone(),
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
            set: SetReport::new(run, &report.dismantling),
        })
    };
    run.network.views().iter().enumerate().filter_map(row).collect()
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
