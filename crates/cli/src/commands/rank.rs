//! `plexcut rank`.

mod page;

use anyhow::Result;
use plexcut::settings::{RUN, SEARCH, Setting};
use plexcut::{Method, Ranking};
use plexcut_report::Page;
use serde::Serialize;

use super::curve::CurveReport;
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder};
use crate::json::Nodes;

const ORDER: &str = "order.txt";

/// The most removals that the summary lists.
const REMOVALS_SHOWN: usize = 20;

#[derive(Serialize)]
pub(crate) struct Report {
    method: Method,
    seed: u64,
    #[serde(flatten)]
    curve: CurveReport,
    areas: Vec<f64>,
    order: Nodes,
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
  plexcut rank network.csv --method hda --json";
    const SETTINGS: &[&[Setting]] = &[RUN, SEARCH];
    const FILES: &[&[&str]] = &[&[ORDER], &folder::CURVE, &[folder::PAGE], &folder::RECORD];

    fn search(run: &Run) -> Result<Self> {
        let Run { network, options, .. } = run;
        run.note(options.notes());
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
            order: Nodes::ids(network, &ranking.order),
            names: Nodes::names(network, &ranking.order),
            cut_short: ranking.cut_short,
            seconds,
            ranking,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let Self { method, seed, seconds, .. } = self;
        let mut lines = self.curve.lines(run.items(), &self.order, REMOVALS_SHOWN);
        let cause = if self.ranking.interrupted {
            "Interrupted"
        } else {
            "The time limit ended the search"
        };
        lines.extend(self.cut_short.then(|| format!("{cause}: this is the best order so far.")));
        lines.push("The first k nodes of the order are not the worst k to lose; plexcut attack finds those.".to_owned());
        lines.push(format!("Method {method}, seed {seed}, {seconds:.2} s."));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        run.network.write_nodes(folder.path(ORDER), &self.order)?;
        let picture = folder.curve(run, self.method.name(), &self.order, &self.ranking.curve)?;
        page::of(run, self, picture).map(Some)
    }
}
