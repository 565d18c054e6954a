//! `plexcut curve`.

use std::path::Path;

use anyhow::Result;
use plexcut::settings::{COST_COLUMN, COSTS, DEFAULT_COST, Kind, NodeList, OUT, Setting};
use plexcut::{Curve, Node};
use plexcut_report::Page;
use serde::Serialize;

use crate::console::{count, quantity};
use crate::driver::{Command, Run};
use crate::folder::{self, Folder};
use crate::items::{Items, Listed};
use crate::supply::has_demand;
use crate::table;

pub(super) const ORDER: Setting = Setting::new(
    "order",
    Kind::Nodes(NodeList::Order),
    "FILE",
    "The order: one id a line, or the JSON of rank or dismantle",
);

#[derive(Serialize)]
pub(crate) struct Report {
    #[serde(flatten)]
    drawn: CurveReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<Listed>,
}

impl Command for Report {
    const NAME: &str = "curve";
    const ABOUT: &str = "Give the largest mutual cluster after each removal of an order, and the area under that curve";
    const EXAMPLES: &str = "\
Examples:
  plexcut curve network.csv --order results/order.txt
  plexcut curve network.csv --order mine.txt --costs degree --out pictures";
    const SETTINGS: &[&[Setting]] = &[&[
        ORDER.required(),
        COSTS,
        DEFAULT_COST,
        COST_COLUMN,
        OUT.with_help("Write the curve here, as a table and a picture"),
    ]];
    const FILES: &[&[&str]] = &[&folder::CURVE];
    const CAN_STOP: bool = false;
    const REMOVES_EDGES: bool = true;
    const TAKES_SUPPLY: bool = true;

    fn search(run: &Run) -> Result<Self> {
        let order = run.settings.nodes(ORDER.name);
        let curve = run.curve(order)?;
        if !curve.complete {
            let left = if run.network.has_supply() {
                "some demand is served"
            } else {
                "a cluster has two nodes or more"
            };
            run.hint(format!("the order ends while {left}, so the area is only up to its end"));
        }
        let order = run.for_python(|| run.items().listed(order));
        Ok(Self { drawn: CurveReport::new(run, curve), order })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        self.drawn.lines(run.items(), run.settings.nodes(ORDER.name), usize::MAX)
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let file = run.settings.path(ORDER.name).and_then(Path::file_name);
        let label = file.map_or(ORDER.name.into(), |name| name.to_string_lossy());
        folder.curve(run, &label, run.settings.nodes(ORDER.name), &self.drawn.curve)?;
        Ok(None)
    }
}

/// The keys that describe a curve, here and in `rank`.
#[derive(Serialize)]
pub(super) struct CurveReport {
    removals_to_cap: Option<usize>,
    robustness: Option<f64>,
    #[serde(flatten)]
    curve: Curve,
}

impl CurveReport {
    pub(super) fn new(run: &Run, curve: Curve) -> Self {
        let robustness = run.options.remove.robustness(&run.network, &curve);
        let removals_to_cap = match run.max_served {
            Some(cap) => curve.served.iter().position(|&served| served <= cap),
            None => curve.removals_to(run.cap),
        };
        Self { removals_to_cap, robustness, curve }
    }

    /// The first `shown` removals of `order`, and what the whole of it achieves.
    pub(super) fn lines(&self, items: Items, order: &[Node], shown: usize) -> Vec<String> {
        let curve = &self.curve;
        let names = ["(none)".to_owned()]
            .into_iter()
            .chain(order.iter().take(shown).map(|&item| items.label(item)));
        let rows = names.zip(&curve.largest).enumerate();
        let header: &[_] = match (items.network.has_supply(), has_demand(items.network)) {
            (false, _) => &["step", "removed", "largest cluster"],
            (true, false) => &["step", "removed", "working"],
            (true, true) => &["step", "removed", "working", "served"],
        };
        let rows = rows.map(|(step, (name, largest))| {
            let served = curve.served.get(step).map(|&served| quantity(served));
            [step.to_string(), name, largest.to_string()]
                .into_iter()
                .chain(served)
                .take(header.len())
                .collect()
        });
        let mut lines = vec![String::new()];
        lines.extend(table::lines(header, 2, rows.collect()));
        lines.extend(table::more(order.len(), shown));
        let end = if curve.complete { "" } else { ", up to the order's end" };
        let cap = match self.removals_to_cap {
            Some(removals) if items.network.has_supply() => {
                format!("The demand served is within the cap after {}.", count(removals, "removal"))
            }
            None if items.network.has_supply() => {
                "The order ends with the demand served still above the cap.".to_owned()
            }
            Some(removals) => {
                format!("No cluster is above the cap after {}.", count(removals, "removal"))
            }
            None => "The order ends with a cluster above the cap.".to_owned(),
        };
        lines.extend([
            String::new(),
            format!("Area under the curve (AUDC): {:.6}{end}.", curve.audc),
        ]);
        lines.extend(self.robustness.map(|robustness| format!("Robustness (R): {robustness:.6}.")));
        lines.push(cap);
        lines
    }
}
