//! `plexcut methods`.

mod files;
pub(crate) mod graphs;
mod page;

use std::time::Duration;

use anyhow::{Result, ensure};
use plexcut::settings::{
    Given, Kind, List, METHOD, MODEL_SETTINGS, Repeat, SEARCH, Setting, Settings,
};
use plexcut::{Assessment, Costs, Method, Network, Options, Removal, Spread};
use plexcut_report::Page;
use serde::Serialize;

use super::curve::ORDER;
use crate::console::{amount, count};
use crate::driver::{Command, Run};
use crate::folder::{self, Folder};
use crate::items::{FOR_EDGES, Listed};
use crate::table::{self, cell};

const METHODS: Setting = METHOD
    .with_help("The methods to run [default: all that suit the network but sa and betweenness, which are slow; for edges, all that remove them]")
    .with_alias("methods")
    .repeated(Repeat::Commas);

const ORDERS: Setting = ORDER
    .with_help("An order of your own to set beside them, one id a line. May be given several times")
    .repeated(Repeat::Flag);

/// It has no flag: it tells Python which of its functions to call.
const OWN_NAME: Setting = Setting::new("own_name", Kind::Text, "", "");

#[derive(Serialize)]
pub(crate) struct Report {
    seed: u64,
    methods: Vec<Row>,
    cut_short: bool,
}

/// One method or order. A figure is `None` where its run was stopped, or its order ends too soon.
#[derive(Serialize)]
struct Row {
    method: String,
    size: Option<usize>,
    cost: Option<f64>,
    seconds: Option<f64>,
    audc: Option<f64>,
    robustness: Option<f64>,
    complete: Option<bool>,
    rank_seconds: Option<f64>,
    cut_short: bool,
    size_spread: Option<Spread>,
    cost_spread: Option<Spread>,
    audc_spread: Option<Spread>,
    graphs: Vec<OnGraph>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest_spread: Option<Vec<Spread>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    removed: Option<Listed>,
    #[serde(skip)]
    found: Assessment,
}

/// A method's figures on one of many graphs.
#[derive(Serialize)]
struct OnGraph {
    seed: u64,
    size: Option<usize>,
    cost: Option<f64>,
    seconds: Option<f64>,
    audc: Option<f64>,
    robustness: Option<f64>,
}

impl Row {
    fn new(run: &Run, found: Assessment) -> Self {
        let curve = found.curve.as_ref();
        let on_graph = |(number, own): (usize, &Assessment)| OnGraph {
            seed: graphs::seed(&run.settings, number),
            size: own.size,
            cost: own.cost,
            seconds: own.seconds,
            audc: own.curve.as_ref().map(|curve| curve.audc),
            robustness: own.robustness,
        };
        Self {
            method: found.method.clone(),
            size: found.size,
            cost: found.cost,
            seconds: found.seconds,
            audc: curve.map(|curve| curve.audc),
            robustness: found.robustness,
            complete: curve.map(|curve| curve.complete),
            rank_seconds: found.rank_seconds,
            cut_short: found.cut_short,
            size_spread: found.size_spread,
            cost_spread: found.cost_spread,
            audc_spread: found.audc_spread,
            graphs: found.graphs.iter().enumerate().map(on_graph).collect(),
            largest: run.for_python(|| curve.map_or_else(Vec::new, |curve| curve.largest.clone())),
            largest_spread: run.for_python(|| found.largest_spread.clone()),
            removed: run.for_python(|| run.items().listed(&found.removed)),
            found,
        }
    }

    /// What was found on each graph, of which there may be only the network itself.
    fn on_each_graph(&self) -> &[Assessment] {
        match &self.found.graphs[..] {
            [] => std::slice::from_ref(&self.found),
            graphs => graphs,
        }
    }

    /// The mean and the standard deviation of the size, of the cost and of the area.
    fn spreads(&self) -> [[Option<f64>; 2]; 3] {
        [self.size_spread, self.cost_spread, self.audc_spread]
            .map(|spread| [spread.map(|it| it.mean), spread.and_then(|it| it.deviation)])
    }

    /// As [`Self::spreads`], with the standard errors of the means.
    fn errors(&self) -> [[Option<f64>; 2]; 3] {
        [self.size_spread, self.cost_spread, self.audc_spread]
            .map(|spread| [spread.map(|it| it.mean), spread.and_then(|it| it.error)])
    }
}

impl Command for Report {
    const NAME: &str = "methods";
    const ABOUT: &str =
        "Run methods side by side: each one's set size, area under the curve and time";
    const EXAMPLES: &str = "\
Examples:
  plexcut methods network.csv --out results
  plexcut methods network.csv --method auto,hda,pareto --order mine.txt --costs degree
  plexcut methods network.csv --remove edges --order mine.csv
  plexcut methods network.csv --shuffle degrees --graphs 20
  plexcut methods --model er --size 1000 --mean-degree 5 --method auto,hda,corehd";
    const SETTINGS: &[&[Setting]] =
        &[&[METHODS, ORDERS], SEARCH, FOR_EDGES, graphs::SETTINGS, MODEL_SETTINGS];
    const FILES: &[&[&str]] = &[&files::NAMES, &[folder::PAGE], &folder::RECORD];
    const REMOVES_EDGES: bool = true;

    fn prepare(settings: &mut Settings, network: &Network) -> Result<()> {
        graphs::prepare(settings)?;
        if !settings.is_given(METHODS.name) {
            let suited = match settings.removal() {
                Removal::Nodes => Method::suited_to(network).into_iter(),
                removal => removal.methods().into_iter(),
            };
            settings
                .set(METHODS, suited.map(|method| Given::Plain(method.name().into())).collect());
        }
        let methods: Vec<String> = settings.get(METHODS.name);
        // Python keeps the rows by name. A file has its path for a name, and may be called anything.
        for List { name, file, .. } in settings.lists(ORDERS.name) {
            let is_path = file.as_ref().is_some_and(|file| file.as_os_str() == name.as_str());
            ensure!(
                is_path || !methods.contains(name),
                "orders: '{name}' is the name of a method; give it another"
            );
        }
        Ok(())
    }

    fn search(run: &Run) -> Result<Self> {
        let (Run { network, options, .. }, methods) =
            (run, run.settings.get::<Vec<Method>>(METHODS.name));
        if network.layer_count() != 2 && methods == Method::suited_to(network) {
            run.hint("dci and dciz are left out, since they are defined for two layers");
        }
        run.note(unused_flags(options, &methods));
        let (settings, lists) = (&run.settings, Vec::from_iter(run.settings.lists(ORDERS.name)));
        let draw = |number| {
            let drawn = graphs::draw(settings, network, number)?;
            run.note(drawn.notes().iter().filter(|note| !network.notes().contains(note)));
            anyhow::Ok(drawn)
        };
        // Python answers for an order that is a function.
        let order = |position: usize, drawn: &Network| {
            let List { name, values, .. } = lists[position];
            Ok(match run.spread("order", drawn, &[(OWN_NAME, name.as_str().into())])? {
                Some((order, seconds)) => (order, Some(Duration::from_secs_f64(seconds))),
                None => (values.clone(), None),
            })
        };
        let (count, names) =
            (graphs::count(settings), Vec::from_iter(lists.iter().map(|list| &*list.name)));
        let each =
            plexcut::assess_each(count.unwrap_or(1), draw, options, &methods, &names, order)?;
        let missing = count.filter(|&count| each.len() < count);
        run.note(
            missing.map(|count| format!("the run ended after {} of {count} graphs", each.len())),
        );
        let found = if count.is_some() { Assessment::means(each) } else { each.concat() };
        run.note(found.iter().flat_map(|each| &each.notes));
        let rows = Vec::from_iter(found.into_iter().map(|each| Row::new(run, each)));
        if let Some(curve) =
            rows.iter().find_map(|row| row.found.curve.as_ref()).filter(|_| count.is_none())
        {
            run.advise(curve.largest[0]);
        }
        let cut_short = options.control.is_stopped()
            || missing.is_some()
            || rows.iter().any(|row| row.cut_short);
        Ok(Self { seed: options.seed, methods: rows, cut_short })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let (rows, options) = (&self.methods, &run.options);
        let of_graphs = graphs_caption(run, rows);
        let (has_costs, has_best) = (options.costs != Costs::Unit, of_graphs.is_none());
        let has_means = options.replicas > 1 || !has_best;
        let columns = [
            ("method", true),
            ("set size", has_best),
            ("mean size", has_means),
            ("cost", has_costs && has_best),
            ("mean cost", has_costs && has_means),
            ("seconds", true),
            ("AUDC", has_best),
            ("mean AUDC", has_means),
            ("R", options.remove == Removal::Nodes),
            ("rank seconds", true),
        ];
        let cells = |row: &Row| {
            let mark = if row.complete == Some(false) { "*" } else { "" };
            let spread = |[mean, deviation]: [Option<f64>; 2], spell: fn(f64) -> String| {
                let deviation = deviation.map(|deviation| format!("±{}", spell(deviation)));
                mean.map_or_else(|| cell(None, 0), spell) + &deviation.unwrap_or_default()
            };
            let [size, cost, audc] = if has_best { row.spreads() } else { row.errors() };
            let cells = [
                row.method.clone(),
                cell(row.size.map(|size| size as f64), 0),
                spread(size, |size| format!("{size:.1}")),
                row.cost.map_or_else(|| cell(None, 0), amount),
                spread(cost, amount),
                cell(row.seconds, 2),
                format!("{mark}{}", cell(row.audc, 6)),
                if has_best { "" } else { mark }.to_owned()
                    + &spread(audc, |audc| format!("{audc:.6}")),
                cell(row.robustness, 6),
                cell(row.rank_seconds, 2),
            ];
            cells
                .into_iter()
                .zip(columns)
                .filter_map(|(cell, (_, is_shown))| is_shown.then_some(cell))
                .collect()
        };
        let header =
            Vec::from_iter(columns.iter().filter(|column| column.1).map(|column| column.0));
        let mut lines = vec![String::new()];
        lines.extend(table::lines(&header, 1, rows.iter().map(cells).collect()));
        let of_graphs = of_graphs.map(|caption| caption + " ± is one standard error.");
        lines.extend(of_graphs.or_else(|| replicas_caption(options)));
        let cut = Vec::from_iter(rows.iter().filter(|row| row.cut_short).map(|row| &*row.method));
        lines.extend((!cut.is_empty()).then(|| format!("Cut short: {}.", cut.join(", "))));
        if rows.iter().any(|row| row.complete == Some(false)) {
            lines.push(
                "* Only up to the order's end, where a cluster still has two nodes or more.".into(),
            );
        }
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        Ok(Some(page::of(run, self, files::save(run, folder, &self.methods)?)))
    }
}

/// Says that the figures are means, where there are many graphs.
fn graphs_caption(run: &Run, rows: &[Row]) -> Option<String> {
    let graphs = rows.first().map(|row| row.found.graphs.len()).filter(|&graphs| graphs > 0)?;
    Some(format!(
        "These are means over {} {}.",
        count(graphs, "graph"),
        graphs::origin(&run.settings)
    ))
}

/// What the figures are, where there are several replicas.
fn replicas_caption(options: &Options) -> Option<String> {
    (options.replicas > 1).then(|| {
        format!(
            "Compare the means, each with its standard deviation (±): the other figures are the best of {} replicas.",
            options.replicas
        )
    })
}

/// Notes on the flags that none of `methods` uses. That some do not is what a race is for.
fn unused_flags(options: &Options, methods: &[Method]) -> Vec<String> {
    let notes_of = |&method| {
        let mut options = options.clone();
        options.method = method;
        options.notes()
    };
    let notes = Vec::from_iter(methods.iter().map(notes_of));
    let is_in_all = |note: &&String| {
        let flag = note.split(' ').next();
        notes.iter().all(|own| own.iter().any(|other| other.split(' ').next() == flag))
    };
    notes[0].iter().filter(is_in_all).cloned().collect()
}
