//! `plexcut methods`.

mod page;

use anyhow::{Result, ensure};
use plexcut::settings::{Given, List, METHOD, Repeat, SEARCH, Setting, Settings};
use plexcut::{Assessment, Costs, Curve, Method, Network, Node, Options};
use plexcut_report::Page;
use serde::Serialize;

use super::curve::ORDER;
use crate::console::amount;
use crate::driver::{Command, Run};
use crate::folder::{self, Folder, optional};
use crate::table::{self, cell};

const FILES: [&str; 4] = ["methods.csv", "curves.svg", "curves.png", folder::PAGE];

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
#[derive(Default, Serialize)]
struct Row {
    method: String,
    size: Option<usize>,
    cost: Option<f64>,
    seconds: Option<f64>,
    audc: Option<f64>,
    complete: Option<bool>,
    rank_seconds: Option<f64>,
    cut_short: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest: Option<Vec<usize>>,
    #[serde(skip)]
    curve: Option<Curve>,
}

impl Row {
    fn with_curve(self, curve: Curve) -> Self {
        Self { audc: Some(curve.audc), complete: Some(curve.complete), curve: Some(curve), ..self }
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
        let own = run.settings.lists(ORDERS.name).map(|order| replay(run, order));
        let own = own.collect::<Result<Vec<_>>>()?;
        run.note(unused_flags(options, &methods));
        let row = |Assessment {
                       method,
                       size,
                       cost,
                       seconds,
                       curve,
                       rank_seconds,
                       cut_short,
                       notes,
                       ..
                   }| {
            run.note(notes);
            let row =
                Row { method, size, cost, seconds, rank_seconds, cut_short, ..Row::default() };
            curve.into_iter().fold(row, Row::with_curve)
        };
        let found = plexcut::assess(network, options, &methods)?;
        let mut rows = Vec::from_iter(found.into_iter().map(row).chain(own));
        for row in &mut rows {
            row.largest = run
                .for_python(|| row.curve.iter().flat_map(|curve| curve.largest.clone()).collect());
        }
        if let Some(curve) = rows.iter().find_map(|row| row.curve.as_ref()) {
            run.advise(curve.largest[0]);
        }
        let cut_short = options.control.is_stopped() || rows.iter().any(|row| row.cut_short);
        Ok(Self { seed: options.seed, methods: rows, cut_short })
    }

    fn summary(&self, Run { options, .. }: &Run) -> Vec<String> {
        let rows = &self.methods;
        let has_costs = options.costs != Costs::Unit;
        let mut header = vec!["method", "set size", "seconds", "AUDC", "rank seconds"];
        header.splice(2..2, has_costs.then_some("cost"));
        let cells = |row: &Row| {
            let mark = if row.complete == Some(false) { "*" } else { "" };
            let mut cells = vec![
                row.method.clone(),
                cell(row.size.map(|size| size as f64), 0),
                cell(row.seconds, 2),
                format!("{mark}{}", cell(row.audc, 6)),
                cell(row.rank_seconds, 2),
            ];
            cells.splice(2..2, has_costs.then(|| row.cost.map_or_else(|| cell(None, 0), amount)));
            cells
        };
        let mut lines = vec![String::new()];
        lines.extend(table::lines(&header, 1, rows.iter().map(cells).collect()));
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
        });
        folder.table(
            FILES[0],
            ["method", "size", "cost", "seconds", "audc", "complete", "rank_seconds"],
            cells,
        )?;
        let curves = rows.iter().filter_map(|row| Some((row.method.as_str(), row.curve.as_ref()?)));
        Ok(Some(page::of(run, self, folder.curves("curves", run, curves)?)))
    }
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

/// The row of the user's own order. Its set is the order up to where no cluster is above the cap.
fn replay(run: &Run, List { name, values: order, .. }: &List<Node>) -> Result<Row> {
    let Run { network, options, .. } = run;
    let curve = plexcut::curve(network, order, &options.costs)?;
    let protected = std::collections::HashSet::<_>::from_iter(&options.protected);
    let taken = order.iter().find(|node| protected.contains(node));
    run.note(
        taken
            .map(|&node| format!("{name} removes protected nodes, such as {}", network.name(node))),
    );
    let size = curve.removals_to(run.cap);
    let cost = size.map(|size| options.costs.total(network, &order[..size])).transpose()?;
    Ok(Row { method: name.clone(), size, cost, ..Row::default() }.with_curve(curve))
}
