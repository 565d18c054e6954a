//! `plexcut rank`.

mod page;

use anyhow::Result;
use plexcut::settings::{RUN, SEARCH, Setting};
use plexcut::{Method, Ranking, Removal};
use plexcut_report::Page;
use serde::Serialize;

use super::curve::CurveReport;
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder};
use crate::items::{FOR_EDGES, Listed, early_notes};
use crate::json::Nodes;

/// The file of the order, for nodes and for edges.
const ORDER: [&str; 2] = ["order.txt", "order.csv"];

/// The most removals that the summary lists.
const REMOVALS_SHOWN: usize = 20;

#[derive(Serialize)]
pub(crate) struct Report {
    method: Method,
    seed: u64,
    #[serde(flatten)]
    curve: CurveReport,
    areas: Vec<f64>,
    order: Listed,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Nodes>,
    cut_short: bool,
    seconds: f64,
    #[serde(skip)]
    ranking: Ranking,
}

impl Command for Report {
    const NAME: &str = "rank";
    const ABOUT: &str = "Find the removal order with the least area under its curve (AUDC)";
    const EXAMPLES: &str = "\
Examples:
  plexcut rank network.csv --out results
  plexcut rank network.csv --costs degree --effort strong
  plexcut rank network.csv --remove edges --out results
  plexcut rank network.csv --method hda --json";
    const SETTINGS: &[&[Setting]] = &[RUN, SEARCH, FOR_EDGES];
    const FILES: &[&[&str]] = &[&[ORDER[0]], &folder::CURVE, &[folder::PAGE], &folder::RECORD];
    const REMOVES_EDGES: bool = true;

    fn files(removal: Removal) -> &'static [&'static [&'static str]] {
        match removal {
            Removal::Edges => &[&[ORDER[1]], &folder::CURVE, &[folder::PAGE], &folder::RECORD],
            _ => Self::FILES,
        }
    }

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        run.note(early_notes(options));
        let (ranking, seconds) = timed(|| match run.spread("rank", network, &[])? {
            Some(ranking) => Ok(ranking),
            None => Ok(plexcut::rank(network, options)?),
        })?;
        run.note(&ranking.notes);
        run.advise(ranking.curve.largest[0]);
        Ok(Self {
            method: options.method,
            seed: options.seed,
            curve: CurveReport::new(run, ranking.curve.clone()),
            areas: ranking.areas.clone(),
            order: run.items().listed(&ranking.order),
            names: (!run.items().are_edges())
                .then(|| Nodes::names(network, &ranking.order))
                .flatten(),
            cut_short: ranking.cut_short,
            seconds,
            ranking,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let Self { method, seed, seconds, .. } = self;
        let mut lines = self.curve.lines(run.items(), &self.ranking.order, REMOVALS_SHOWN);
        let cause = if self.ranking.interrupted {
            "Interrupted"
        } else {
            "The time limit ended the search"
        };
        lines.extend(self.cut_short.then(|| format!("{cause}: this is the best order so far.")));
        lines.push(format!(
            "The first k {} of the order are not the worst k to lose; plexcut attack finds those.",
            run.options.remove
        ));
        lines.push(format!("Method {method}, seed {seed}, {seconds:.2} s."));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        run.items().write(folder, ORDER, &self.ranking.order)?;
        let picture =
            folder.curve(run, self.method.name(), &self.ranking.order, &self.ranking.curve)?;
        page::of(run, self, picture).map(Some)
    }
}
