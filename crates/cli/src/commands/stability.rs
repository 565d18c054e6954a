//! `plexcut stability`.

mod page;

use anyhow::Result;
use plexcut::settings::{DROP, Given, METHOD, REPLICAS, SEARCH, Setting, Settings};
use plexcut::{Condition, ConditionReport, Method, Network, Node, Stability};
use plexcut_report::Page;
use serde::Serialize;

use crate::console::count;
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder, number, optional};
use crate::json::Nodes;
use crate::table::{self, cell};

const FILES: [&str; 4] = ["stability.csv", "conditions.csv", "stability.svg", "stability.png"];

/// The runs of each condition, by default. A share of them has a standard error of 0.11 at most.
const RUNS: usize = 20;

/// The most nodes that the summary lists.
const NODES_SHOWN: usize = 25;

/// The most layers whose degrees a person is shown one by one. Of more, they see the sum.
const LAYERS_SHOWN: usize = 6;

#[derive(Serialize)]
pub(crate) struct Report {
    method: Method,
    seed: u64,
    replicas: usize,
    drop: f64,
    /// Their frequencies follow `order`.
    conditions: Vec<ConditionReport>,
    order: Nodes,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<Nodes>,
    /// For each layer, the degrees of `order`.
    degrees: Vec<Vec<u32>>,
    cut_short: bool,
    seconds: f64,
}

impl Command for Report {
    const NAME: &str = "stability";
    const ABOUT: &str = "Tell which nodes dismantle keeps choosing: with other seeds, with edges dropped, and in null models";
    const EXAMPLES: &str = "\
Examples:
  plexcut stability network.csv --out results
  plexcut stability network.csv --drop 0.1 --replicas 100 --effort fast";
    const SETTINGS: &[&[Setting]] = &[&[METHOD, DROP], SEARCH];
    const FILES: &[&[&str]] = &[&FILES, &[folder::PAGE], &folder::RECORD];

    fn prepare(settings: &mut Settings, _: &Network) -> Result<()> {
        settings.set_default(REPLICAS, Given::Plain(RUNS.into()));
        Ok(())
    }

    fn search(run: &Run) -> Result<Self> {
        let (Run { network, options, .. }, drop) = (run, run.settings.get(DROP.name));
        run.note(options.notes());
        run.advise(plexcut::verify(network, &[], options.max_cluster)?.largest_cluster);
        let (Stability { mut conditions, order, cut_short, notes, .. }, seconds) =
            timed(|| match run.spread("stability", network, &[])? {
                Some(found) => Ok(found),
                None => Ok(plexcut::stability(network, options, drop)?),
            })?;
        run.note(notes);
        for report in &mut conditions {
            report.frequencies = in_order(&report.frequencies, &order);
        }
        let degrees = |layer| {
            let mut degrees = vec![0; network.node_count()];
            network.edges(layer).flatten().for_each(|node| degrees[node as usize] += 1);
            in_order(&degrees, &order)
        };
        Ok(Self {
            method: options.method,
            seed: options.seed,
            replicas: options.replicas,
            drop,
            conditions,
            order: Nodes::ids(network, &order),
            names: Nodes::names(network, &order),
            degrees: (0..network.layer_count()).map(degrees).collect(),
            cut_short,
            seconds,
        })
    }

    fn summary(&self, Run { network, .. }: &Run) -> Vec<String> {
        let row = |report: &ConditionReport| {
            let spread = |scale: f64, decimals| {
                let error = report.error.map(|error| format!("±{:.decimals$}", scale * error));
                cell(Some(scale * report.q), decimals) + &error.unwrap_or_default()
            };
            let (name, runs) = (report.condition.to_string(), report.sizes.len().to_string());
            let size = spread(network.node_count() as f64, 1);
            vec![name, self.meaning(report.condition), runs, size, spread(1.0, 4)]
        };
        let header = ["condition", "network", "runs", "set size", "q"];
        let mut lines = vec![String::new()];
        lines.extend(table::lines(&header, 2, self.conditions.iter().map(row).collect()));

        let row = |at: usize| {
            let degrees = match self.degrees.len() {
                ..=LAYERS_SHOWN => {
                    Vec::from_iter(self.degrees.iter().map(|layer| layer[at].to_string()))
                        .join(", ")
                }
                _ => self.total_degree(at).to_string(),
            };
            let shares = self.conditions.iter().map(|it| cell(Some(it.frequencies[at]), 2));
            let name = network.label(self.order[at]).into_owned();
            [name].into_iter().chain(shares).chain([degrees]).collect()
        };
        let mut header = vec!["node"];
        header.extend(self.conditions.iter().map(|report| report.condition.name()));
        header.push("edges");
        let shown = self.conditions[0].frequencies.iter().rposition(|&share| share > 0.0);
        let shown = shown.map_or(0, |last| NODES_SHOWN.min(last + 1));
        if shown > 0 {
            lines.extend([
                String::new(),
                "The share of each condition's sets that hold a node:".into(),
            ]);
            lines.extend(table::lines(&header, 1, (0..shown).map(row).collect()));
            lines.extend(table::more(self.order.len(), shown));
        }
        let Self { method, seed, seconds, .. } = self;
        lines.extend([String::new(), self.verdict()]);
        lines.push(format!(
            "± is one standard error. Method {method}, seed {seed}, {seconds:.2} s."
        ));
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let network = &run.network;
        let mut header = vec!["id".to_owned(), "name".to_owned()];
        header.extend(self.conditions.iter().map(|report| report.condition.to_string()));
        header.extend(
            (0..network.layer_count()).map(|at| format!("degree:{}", network.layer_key(at))),
        );
        let row = |(at, &node): (usize, &Node)| {
            let shares = self.conditions.iter().map(move |report| number(report.frequencies[at]));
            let degrees = self.degrees.iter().map(move |layer| number(layer[at]));
            folder::id_and_name(network, node).into_iter().chain(shares).chain(degrees)
        };
        folder.table(FILES[0], header, self.order.iter().enumerate().map(row))?;
        let row = |ConditionReport { condition, sizes, q, deviation, error, .. }: &_| {
            [
                number(condition),
                number(sizes.len()),
                number(q),
                optional(*deviation),
                optional(*error),
            ]
        };
        let header = ["condition", "runs", "q", "deviation", "error"];
        folder.table(FILES[1], header, self.conditions.iter().map(row))?;
        let picture = page::picture(run, self);
        folder.picture("stability", &picture)?;
        Ok(Some(page::of(run, self, picture)))
    }
}

impl Report {
    /// What the networks of a condition are.
    fn meaning(&self, condition: Condition) -> String {
        match condition {
            Condition::Dropped => {
                format!("{}% of the edges dropped", (1e4 * self.drop).round() / 100.0)
            }
            Condition::Degrees => "rewired, with each degree kept".to_owned(),
            Condition::Layers => "layers relabelled against each other".to_owned(),
            _ => "as it is".to_owned(),
        }
    }

    fn total_degree(&self, at: usize) -> u32 {
        self.degrees.iter().map(|layer| layer[at]).sum()
    }

    /// How many nodes are in over half of the sets of each of these `conditions`, if all have sets.
    fn mostly_in(&self, conditions: &[Condition]) -> Option<usize> {
        let report = |&wanted| self.conditions.iter().find(|report| report.condition == wanted);
        let reports = conditions.iter().map(report).collect::<Option<Vec<_>>>()?;
        let is_in = |&at: &usize| reports.iter().all(|report| report.frequencies[at] > 0.5);
        Some((0..self.order.len()).filter(is_in).count())
    }

    fn verdict(&self) -> String {
        use Condition::{Degrees, Dropped, Seeds};
        let usual = self.mostly_in(&[Seeds]).unwrap_or(0);
        let mut verdict = format!("Chosen with over half of the seeds: {}.", count(usual, "node"));
        if let Some(stable) = self.mostly_in(&[Seeds, Dropped]).filter(|_| usual > 0) {
            verdict += &format!(" Still chosen that often with edges dropped: {stable}.");
            verdict.extend(self.mostly_in(&[Seeds, Dropped, Degrees]).filter(|_| stable > 0).map(
                |hubs| {
                    format!(
                        " Degrees alone explain {hubs} of these, which stay after rewiring too."
                    )
                },
            ));
        }
        verdict
    }
}

/// The `values` of the nodes, as `order` lists them.
fn in_order<T: Copy>(values: &[T], order: &[Node]) -> Vec<T> {
    order.iter().map(|&node| values[node as usize]).collect()
}
