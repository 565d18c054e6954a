//! `plexcut explain`.

mod page;

use anyhow::Result;
use plexcut::Explanation;
use plexcut::settings::{EFFORT, OUT, Setting, TIME_LIMIT};
use plexcut_report::Page;
use serde::Serialize;

use super::attack::share;
use super::verify::{SET, note_other_flags};
use crate::console::{count, quantity};
use crate::driver::{Command, Run};
use crate::folder::{self, Folder, number, optional};
use crate::items::Removed;
use crate::json::{Amount, Nodes};
use crate::supply::{self, FailureRow, Loss};
use crate::table;

const FILES: [&str; 4] = ["cascade.csv", "departures.csv", "if_spared.csv", folder::PAGE];

/// The most rounds, and the most nodes, that the summary lists.
const ROWS_SHOWN: usize = 30;

#[derive(Serialize)]
pub(crate) struct Report {
    valid: bool,
    size: usize,
    largest_cluster: usize,
    largest_cluster_before: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs_before: Option<u64>,
    #[serde(flatten)]
    loss: Option<Loss>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<Vec<FailureRow>>,
    #[serde(flatten)]
    removed: Removed,
    if_spared: Vec<Option<Amount>>,
    cascade: Vec<Round>,
    #[serde(skip)]
    why: Explanation,
}

#[derive(Serialize)]
struct Round {
    round: usize,
    layer: Option<String>,
    cut_off: usize,
    left: usize,
    largest: usize,
    nodes: Nodes,
}

impl Command for Report {
    const NAME: &str = "explain";
    const ABOUT: &str = "Show what the loss of any set does: the damage, the cascade, and what sparing each of its nodes would save";
    const EXAMPLES: &str = "\
Examples:
  plexcut explain network.csv --set results/set.txt
  plexcut explain network.csv --layers rail,road --set outage.txt --out why

Give the same --layers, --nodes, --view and --max-cluster as when the set was found.";
    const SETTINGS: &[&[Setting]] = &[&[
        SET,
        EFFORT.with_help("How long to spend on the effect of sparing each node. Only a very large set reaches this limit"),
        TIME_LIMIT.with_help(
            "Limit that work by time instead of by effort. How many nodes get a figure then depends on the machine",
        ),
        OUT.with_help("Write the tables here, and a page that plays the cascade"),
    ]];
    const FILES: &[&[&str]] = &[&FILES];
    const REMOVES_EDGES: bool = true;
    const TAKES_SUPPLY: bool = true;

    fn search(run: &Run) -> Result<Self> {
        let network = &run.network;
        let why = plexcut::explain(network, run.settings.nodes(SET.name), &run.options)?;
        note_other_flags(run);
        run.note(&why.notes);
        let round = |(number, round): (usize, &plexcut::Round)| Round {
            round: number,
            layer: round.layer.map(|layer| network.layer_name(layer).to_owned()),
            cut_off: round.nodes.len(),
            left: round.left,
            largest: round.largest,
            nodes: Nodes::ids(network, &round.nodes),
        };
        let service = why.service.as_ref();
        service.iter().for_each(|service| run.note_doubts(service));
        let spared = |at: usize| match service {
            Some(_) => why.served_if_spared.get(at).copied(),
            None => why.if_spared.get(at).map(|&size| size as f64),
        };
        Ok(Self {
            valid: match service.zip(run.max_served) {
                Some((service, cap)) => service.served <= cap,
                None => why.largest_cluster <= why.max_cluster,
            },
            size: why.removed.len(),
            largest_cluster: why.largest_cluster,
            largest_cluster_before: why.largest_cluster_before,
            pairs: service.is_none().then_some(why.pairs),
            pairs_before: service.is_none().then_some(why.pairs_before),
            loss: service.map(|service| Loss::new(network, service.clone())),
            failures: service.map(|service| FailureRow::all(network, &service.failures)),
            removed: run.items().removed(&why.removed),
            if_spared: (0..why.removed.len()).map(|at| spared(at).map(Amount)).collect(),
            cascade: why.cascade.iter().enumerate().map(round).collect(),
            why,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let items = run.items();
        let (mut lines, measure) = match &self.loss {
            Some(loss) => (self.outage_lines(run, loss), supply::counted(&run.network)),
            None => (self.cluster_lines(run), "largest mutual cluster"),
        };
        let mut spared = Vec::from_iter(
            self.why
                .removed
                .iter()
                .zip(&self.if_spared)
                .filter_map(|(&item, left)| Some((item, left.as_ref()?.0))),
        );
        if !spared.is_empty() {
            spared.sort_by(|a, b| b.1.total_cmp(&a.1));
            let spell =
                |left: f64| if self.loss.is_some() { quantity(left) } else { left.to_string() };
            let rows = spared
                .iter()
                .take(ROWS_SHOWN)
                .map(|&(item, left)| vec![items.label(item), spell(left)]);
            let noun = items.noun();
            lines.extend([
                String::new(),
                format!("The {measure} if one {noun} of the set alone stayed:"),
            ]);
            lines.extend(table::lines(&[noun, "if spared"], 1, rows.collect()));
            lines.extend(table::more(spared.len(), ROWS_SHOWN));
        }
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let (network, [cascade, departures, spared, _]) = (&run.network, FILES);
        let when = |round: &Round| {
            let layer = folder::text(round.layer.as_deref().unwrap_or_default());
            [number(round.round), layer.into_owned().into()]
        };
        let rows = self.cascade.iter().map(|round| {
            when(round).into_iter().chain([round.cut_off, round.left, round.largest].map(number))
        });
        folder.table(cascade, ["round", "layer", "cut_off", "left", "largest"], rows)?;
        let rows = self.cascade.iter().flat_map(|round| {
            let row =
                move |&node| folder::id_and_name(network, node).into_iter().chain(when(round));
            round.nodes.iter().map(row)
        });
        match &self.loss {
            None => folder.table(departures, ["id", "name", "round", "layer"], rows)?,
            Some(loss) => {
                let rows = loss.service.failures.iter().map(|outage| {
                    let reason = folder::text(&supply::reason(network, &outage.cause)).into_owned();
                    folder::id_and_name(network, outage.node)
                        .into_iter()
                        .chain([number(outage.round), reason.into()])
                });
                folder.table(departures, ["id", "name", "round", "reason"], rows)?;
            }
        }
        let rows = self.why.removed.iter().zip(&self.if_spared).map(|(&item, &size)| {
            run.items().cells(item).into_iter().chain([optional(size.map(|size| size.0))])
        });
        folder.table(spared, run.items().headings(&[], &["if_spared"]), rows)?;
        page::of(run, self).map(Some)
    }
}

impl Report {
    /// What the set does to the mutual clusters, and the rounds of its cascade.
    fn cluster_lines(&self, run: &Run) -> Vec<String> {
        let items = run.items();
        let mut lines = vec![
            String::new(),
            format!(
                "Without {}, the largest mutual cluster has {}, {} the cap.",
                items.counted(self.size),
                count(self.largest_cluster, "node"),
                if self.valid { "within" } else { "above" },
            ),
            self.damage(),
        ];
        if self.why.steps.is_empty() {
            lines
                .push("No cluster was above the cap to begin with, so there is no cascade.".into());
        } else {
            lines.extend(
                ["", "The layers take turns to cut nodes off from the large cluster:"]
                    .map(str::to_owned),
            );
            lines.extend(cascade_table(&self.cascade));
        }
        lines
    }

    /// What the set does to each network, and why each node fails.
    fn outage_lines(&self, run: &Run, loss: &Loss) -> Vec<String> {
        let (network, service) = (&run.network, &loss.service);
        let set = run.items().counted(self.size);
        let mut lines = vec![
            String::new(),
            format!(
                "At first {}. The loss of {set} leaves {}.",
                supply::state(network, service.before),
                share(service.served, service.before)
            ),
        ];
        lines.extend(loss.lines(network));
        if !service.failures.is_empty() {
            lines.push(String::new());
            lines.extend(supply::failure_lines(network, &service.failures));
        }
        lines
    }

    /// A sentence on what the set does to both measures of `attack`.
    fn damage(&self) -> String {
        let [largest, largest_before] =
            [self.largest_cluster, self.largest_cluster_before].map(|size| size as f64);
        format!(
            "That leaves {} of the {} in the largest cluster, and {} of the {}.",
            share(largest, largest_before),
            count(self.largest_cluster_before, "node"),
            share(self.why.pairs as f64, self.why.pairs_before as f64),
            count(self.why.pairs_before as usize, "connected pair"),
        )
    }
}

/// The rounds, or of a long cascade its two ends.
fn cascade_table(rounds: &[Round]) -> Vec<String> {
    let row = |round: &Round| {
        let words =
            [round.round.to_string(), round.layer.as_deref().unwrap_or("(the set)").to_owned()];
        let figures = [round.cut_off, round.left, round.largest].map(|figure| figure.to_string());
        [&words[..], &figures].concat()
    };
    let mut rows = Vec::from_iter(rounds.iter().map(row));
    if rows.len() > ROWS_SHOWN {
        rows.splice(ROWS_SHOWN / 2..rows.len() - ROWS_SHOWN / 2, [vec!["...".to_owned()]]);
    }
    table::lines(&["round", "layer", "cut off", "left", "largest piece"], 2, rows)
}
