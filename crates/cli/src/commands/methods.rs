//! `plexcut methods`.

mod page;

use anyhow::{Result, ensure};
use plexcut::settings::{Given, List, METHOD, Repeat, SEARCH, Setting, Settings};
use plexcut::{Assessment, Costs, Curve, Method, Network, Options, Spread};
use plexcut_report::Page;
use serde::Serialize;

use super::curve::ORDER;
use crate::console::amount;
use crate::driver::{Command, Run};
use crate::folder::{self, Folder, optional};
use crate::table::{self, cell};

const FILES: [&str; 4] = ["methods.csv", "curves.svg", "curves.png", folder::PAGE];

/// The columns of `methods.csv`.
const COLUMNS: [&str; 13] = [
    "method",
    "size",
    "cost",
    "seconds",
    "audc",
    "complete",
    "rank_seconds",
    "size_mean",
    "size_deviation",
    "cost_mean",
    "cost_deviation",
    "audc_mean",
    "audc_deviation",
];

const METHODS: Setting = METHOD
    .with_help("The methods to run [default: all that suit the network but sa, which is slow]")
    .with_alias("methods")
    .repeated(Repeat::Commas);

const ORDERS: Setting = ORDER
    .with_help("An order of your own to set beside them, one id a line. May be given several times")
    .repeated(Repeat::Flag);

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
    complete: Option<bool>,
    rank_seconds: Option<f64>,
    cut_short: bool,
    size_spread: Option<Spread>,
    cost_spread: Option<Spread>,
    audc_spread: Option<Spread>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest: Option<Vec<usize>>,
    #[serde(skip)]
    curve: Option<Curve>,
}

impl Row {
    fn new(run: &Run, found: Assessment) -> Self {
        let curve = found.curve.as_ref();
        Self {
            method: found.method,
            size: found.size,
            cost: found.cost,
            seconds: found.seconds,
            audc: curve.map(|curve| curve.audc),
            complete: curve.map(|curve| curve.complete),
            rank_seconds: found.rank_seconds,
            cut_short: found.cut_short,
            size_spread: found.size_spread,
            cost_spread: found.cost_spread,
            audc_spread: found.audc_spread,
            largest: run.for_python(|| curve.map_or_else(Vec::new, |curve| curve.largest.clone())),
            curve: found.curve,
        }
    }

    /// The mean and the standard deviation of the size, of the cost and of the area.
    fn spreads(&self) -> [[Option<f64>; 2]; 3] {
        [self.size_spread, self.cost_spread, self.audc_spread]
            .map(|spread| [spread.map(|it| it.mean), spread.and_then(|it| it.deviation)])
    }
}

impl Command for Report {
    const NAME: &str = "methods";
    const ABOUT: &str =
        "Run methods side by side: each one's set size, area under the curve and time";
    const EXAMPLES: &str = "\
Examples:
  plexcut methods network.csv --out results
  plexcut methods network.csv --method auto,hda,pareto --order mine.txt --costs degree";
    const SETTINGS: &[&[Setting]] = &[&[METHODS, ORDERS], SEARCH];
    const FILES: &[&[&str]] = &[&FILES, &folder::RECORD];

    fn prepare(settings: &mut Settings, network: &Network) -> Result<()> {
        if !settings.is_given(METHODS.name) {
            let suited = Method::suited_to(network).into_iter();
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
        let orders = run.settings.lists(ORDERS.name).map(|list| (&*list.name, &*list.values));
        let found =
            plexcut::assess_with_orders(network, options, &methods, &Vec::from_iter(orders))?;
        run.note(found.iter().flat_map(|each| &each.notes));
        let rows = Vec::from_iter(found.into_iter().map(|each| Row::new(run, each)));
        if let Some(curve) = rows.iter().find_map(|row| row.curve.as_ref()) {
            run.advise(curve.largest[0]);
        }
        let cut_short = options.control.is_stopped() || rows.iter().any(|row| row.cut_short);
        Ok(Self { seed: options.seed, methods: rows, cut_short })
    }

    fn summary(&self, Run { options, .. }: &Run) -> Vec<String> {
        let rows = &self.methods;
        let (has_costs, has_replicas) = (options.costs != Costs::Unit, options.replicas > 1);
        let columns = [
            ("method", true),
            ("set size", true),
            ("mean size", has_replicas),
            ("cost", has_costs),
            ("mean cost", has_costs && has_replicas),
            ("seconds", true),
            ("AUDC", true),
            ("mean AUDC", has_replicas),
            ("rank seconds", true),
        ];
        let cells = |row: &Row| {
            let mark = if row.complete == Some(false) { "*" } else { "" };
            let spread = |[mean, deviation]: [Option<f64>; 2], spell: fn(f64) -> String| {
                let deviation = deviation.map(|deviation| format!("±{}", spell(deviation)));
                mean.map_or_else(|| cell(None, 0), spell) + &deviation.unwrap_or_default()
            };
            let [size, cost, audc] = row.spreads();
            let cells = [
                row.method.clone(),
                cell(row.size.map(|size| size as f64), 0),
                spread(size, |size| format!("{size:.1}")),
                row.cost.map_or_else(|| cell(None, 0), amount),
                spread(cost, amount),
                cell(row.seconds, 2),
                format!("{mark}{}", cell(row.audc, 6)),
                spread(audc, |audc| format!("{audc:.6}")),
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
        lines.extend(replicas_caption(options));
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
        let rows = &self.methods;
        let cells = rows.iter().map(|row| {
            [
                folder::text(&row.method),
                optional(row.size),
                optional(row.cost),
                optional(row.seconds),
                optional(row.audc),
                optional(row.complete),
                optional(row.rank_seconds),
            ]
            .into_iter()
            .chain(row.spreads().into_iter().flatten().map(|figure| optional(figure)))
        });
        folder.table(FILES[0], COLUMNS, cells)?;
        let curves = rows.iter().filter_map(|row| Some((row.method.as_str(), row.curve.as_ref()?)));
        Ok(Some(page::of(run, self, folder.curves("curves", run, curves)?)))
    }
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
