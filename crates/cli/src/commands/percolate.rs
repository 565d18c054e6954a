//! `plexcut percolate`.

mod page;
mod picture;

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use plexcut::settings::{
    EFFORT, FAIL, FAIL_IN, Given, OUT, PROTECT, REMOVE, SAMPLES, SEED, Setting, Settings,
    TIME_LIMIT, VIEW,
};
use plexcut::{ErrorKind, Failure, Method, Network, Options, Percolation, Removal, Sampling, View};
use plexcut_report::Page;
use serde::Serialize;
use serde_json::json;

use crate::console::count;
use crate::driver::{Command, Run, timed};
use crate::folder::{self, Folder, number, optional};
use crate::page::subject;
use crate::table::{self, cell};

const FILES: [&str; 4] =
    ["percolation.csv", "thresholds.csv", "percolation.svg", "percolation.png"];

/// Beyond this many views, the default samples of the layers and the aggregate shrink in step, so that
/// a run takes seconds with any number of layers.
const VIEWS_AT_FULL_SAMPLES: usize = 4;

const ALL_VIEWS: Setting =
    Setting::switch("all_views", "Set each layer and the aggregate beside the multiplex");

const ATTACK: Setting = Setting::new(
    "attack",
    Method::KIND,
    "METHOD",
    "Also mark where a targeted attack by this method of dismantle reaches the cap",
);

#[derive(Serialize)]
pub(crate) struct Report {
    fail: Failure,
    seed: u64,
    /// The first view.
    #[serde(flatten)]
    first: Row,
    #[serde(skip_serializing_if = "Option::is_none")]
    views: Option<Vec<Row>>,
    seconds: f64,
}

impl Report {
    fn rows(&self) -> &[Row] {
        self.views.as_deref().unwrap_or(std::slice::from_ref(&self.first))
    }
}

/// One view. Most fields are those of [`Percolation`].
#[derive(Clone, Serialize)]
struct Row {
    view: String,
    threshold: Option<f64>,
    threshold_error: Option<f64>,
    p_at_cap: Option<f64>,
    samples: usize,
    attack: Option<Attack>,
    p: Vec<f64>,
    largest: Vec<f64>,
    deviation: Vec<f64>,
    /// With a supply, `largest` under the name of what it then is.
    #[serde(skip_serializing_if = "Option::is_none")]
    served: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    networks: Vec<NetworkCurve>,
}

/// The share of its own demand that one of several separate networks serves at each p.
#[derive(Clone, Serialize)]
struct NetworkCurve {
    name: String,
    served: Vec<f64>,
}

/// The checked set of a targeted attack.
#[derive(Clone, Serialize)]
struct Attack {
    method: &'static str,
    size: usize,
    /// The share of the nodes or edges that it keeps, 1 - q.
    p: f64,
}

impl Row {
    fn new(view: String, network: &Network, mut result: Percolation) -> Self {
        let curve = |(at, served)| NetworkCurve { name: network.layer_key(at).to_owned(), served };
        let networks = result.networks.drain(..).enumerate().map(curve).collect();
        let Percolation {
            p,
            largest,
            deviation,
            threshold,
            threshold_error,
            p_at_cap,
            samples,
            ..
        } = result;
        Self {
            view,
            threshold,
            threshold_error,
            p_at_cap,
            samples,
            attack: None,
            served: network.has_supply().then(|| largest.clone()),
            networks,
            p,
            largest,
            deviation,
        }
    }

    /// Each p, with the mean and the deviation there.
    fn points(&self) -> impl Iterator<Item = [f64; 3]> + Clone {
        (0..self.p.len()).map(|at| [self.p[at], self.largest[at], self.deviation[at]])
    }
}

impl Command for Report {
    const NAME: &str = "percolate";
    const ABOUT: &str = "Let nodes or edges fail at random: the mean size of the largest mutual cluster, and its threshold";
    const EXAMPLES: &str = "\
Examples:
  plexcut percolate network.csv --fail edges --samples 1000 --attack auto
  plexcut percolate network.csv --all-views --attack auto --out results";
    const SETTINGS: &[&[Setting]] = &[&[
        FAIL,
        SAMPLES,
        ALL_VIEWS,
        ATTACK,
        EFFORT.with_help("How hard --attack auto searches"),
        TIME_LIMIT
            .with_help("Give the samples that are finished after this time, and at least one"),
        SEED,
        PROTECT,
        FAIL_IN,
        OUT.with_help("Write tables, a picture and the settings here"),
    ]];
    const FILES: &[&[&str]] = &[&FILES, &[folder::PAGE], &folder::RECORD];
    const REMOVES_EDGES: bool = true;
    const TAKES_SUPPLY: bool = true;

    fn prepare(settings: &mut Settings, network: &Network) -> Result<()> {
        ensure!(
            !(network.is_separate() && settings.get(ALL_VIEWS.name)),
            "separate networks have no other views, and each has a curve of its own already; leave --all-views out"
        );
        if settings.removal() == Removal::Edges {
            // Here that is another name for `--fail edges`, and `--protect` still lists nodes.
            settings.set(REMOVE, Vec::new());
            settings.set_default(FAIL, Given::Plain(json!(Failure::Edges)));
            ensure!(
                removal(settings) == Removal::Edges,
                "--remove edges and --fail nodes disagree; leave one out"
            );
        }
        let has_attack = settings.is_given(ATTACK.name);
        ensure!(
            !settings.get::<bool>(ALL_VIEWS.name)
                || settings.get::<View>(VIEW.name) == View::Multiplex,
            "--all-views runs every view, so leave --view out"
        );
        if let Some(method) = settings.get(ATTACK.name) {
            removal(settings).expect_method(method)?;
        }
        ensure!(
            has_attack || !settings.is_given(EFFORT.name),
            "--effort is for --attack; give both, or neither"
        );
        Ok(())
    }

    fn search(run: &Run) -> Result<Self> {
        let (rows, seconds) = timed(|| run_views(run))?;
        let first = rows[0].clone();
        if let Some(share) = first.largest.last() {
            run.advise((share * run.network.node_count() as f64).round() as usize);
        }
        let views = run.settings.get::<bool>(ALL_VIEWS.name).then_some(rows);
        Ok(Self {
            fail: run.settings.get(FAIL.name),
            seed: run.options.seed,
            first,
            views,
            seconds,
        })
    }

    fn summary(&self, run: &Run) -> Vec<String> {
        let (rows, has_attack) = (self.rows(), run.settings.is_given(ATTACK.name));
        let mut lines = vec![String::new()];
        if let [row] = rows {
            let tenths =
                row.points().enumerate().filter(|(_, [p, ..])| (p * 1e6).round() % 1e5 == 0.0);
            let cells = |(at, [p, largest, deviation]): (usize, [f64; 3])| {
                let shares = [largest, deviation]
                    .into_iter()
                    .chain(row.networks.iter().map(|own| own.served[at]));
                [cell(Some(p), 1)]
                    .into_iter()
                    .chain(shares.map(|share| cell(Some(share), 4)))
                    .collect()
            };
            let mut header = vec![
                "p",
                if row.served.is_some() { "served" } else { "largest cluster" },
                "deviation",
            ];
            header.extend(row.networks.iter().map(|own| own.name.as_str()));
            lines.extend(table::lines(&header, 1, tenths.map(cells).collect()));
            lines.push(String::new());
        }
        let mut header = vec!["view", "threshold", "error", "p at cap", "samples"];
        header.extend(has_attack.then_some("p under attack"));
        let cells = |row: &Row| {
            let mut cells = vec![row.view.clone()];
            cells.extend([row.threshold, row.threshold_error, row.p_at_cap].map(|p| cell(p, 4)));
            cells.push(row.samples.to_string());
            cells.extend(has_attack.then(|| cell(row.attack.as_ref().map(|attack| attack.p), 4)));
            cells
        };
        lines.extend(table::lines(&header, 1, rows.iter().map(cells).collect()));
        let orders = count(rows.iter().map(|row| row.samples).sum(), "random order");
        let Self { fail, seed, seconds, .. } = self;
        let measure = if run.network.has_supply() {
            "the share that is served"
        } else {
            "the largest cluster"
        };
        let among = if run.options.fail_in.is_empty() {
            String::new()
        } else {
            format!(" of {}", run.options.fail_in.join(","))
        };
        lines.extend([
            String::new(),
            format!("p: the share of the {fail}{among} that is kept. threshold: p when {measure} makes its biggest jump, averaged over the samples."),
            format!("{orders}, seed {seed}, {seconds:.2} s."),
        ]);
        lines
    }

    fn save(&self, run: &Run, folder: &Folder) -> Result<Option<Page>> {
        let rows = self.rows();
        let points = rows.iter().flat_map(|row| {
            row.points().map(|point| [folder::text(&row.view)].into_iter().chain(point.map(number)))
        });
        let of_networks = self.first.networks.iter().flat_map(|own| {
            let points = self.first.p.iter().zip(&own.served);
            points.map(|(p, served)| {
                vec![folder::text(&own.name), number(p), number(served), "".into()]
            })
        });
        let measure = if run.network.has_supply() { "served" } else { "largest" };
        folder.table(
            FILES[0],
            ["view", "p", measure, "deviation"],
            points.map(Vec::from_iter).chain(of_networks),
        )?;
        let thresholds = rows.iter().map(|row| {
            [
                folder::text(&row.view),
                optional(row.threshold),
                optional(row.threshold_error),
                optional(row.p_at_cap),
                number(row.samples),
                optional(row.attack.as_ref().map(|attack| attack.p)),
            ]
        });
        let header = ["view", "threshold", "threshold_error", "p_at_cap", "samples", "attack_p"];
        folder.table(FILES[1], header, thresholds)?;
        let picture = picture::draw(&subject(&run.flags, &run.network), self.fail, rows);
        folder.picture("percolation", &picture)?;
        Ok(Some(page::of(run, self, picture)))
    }
}

/// An attack removes what fails.
fn removal(settings: &Settings) -> Removal {
    match settings.get(FAIL.name) {
        Failure::Edges => Removal::Edges,
        _ => Removal::Nodes,
    }
}

/// A row for each view that got a sample, of which the first always does.
fn run_views(run: &Run) -> Result<Vec<Row>> {
    let Run { network, settings, .. } = run;
    let method: Option<Method> = settings.get(ATTACK.name);
    // The other views of one layer are that layer again.
    let is_many = settings.get(ALL_VIEWS.name) && network.layer_count() > 1;
    let views = if is_many { network.views() } else { vec![View::Multiplex] };
    let runs_a_view = if method.is_some() { 2 } else { 1 };
    let (start, mut runs_left) = (Instant::now(), views.len() * runs_a_view);
    let mut next_options = || {
        let share = |limit: Duration| limit.saturating_sub(start.elapsed()) / runs_left as u32;
        let mut options = run.options.clone();
        options.time_limit =
            options.time_limit.map(|limit| share(limit).max(Duration::from_millis(1)));
        (options.method, options.checkpoints) = (method.unwrap_or_default(), None);
        runs_left -= 1;
        options
    };
    let mut rows = Vec::new();
    for view in &views {
        let label = match (is_many, network.is_separate()) {
            (true, _) => view.to_string(),
            (_, true) => "all networks".to_owned(),
            _ => run.flags.view.to_string(),
        };
        let prefix = if is_many { format!("{label}: ") } else { String::new() };
        let (network, mut sampling) = (network.view(view)?, settings.sampling(&next_options()));
        let shared =
            sampling.sample_count(&network).div_ceil(views.len().div_ceil(VIEWS_AT_FULL_SAMPLES));
        sampling.samples = sampling.samples.or((!rows.is_empty()).then_some(shared.max(2)));
        let result = match sample(run, &network, &sampling)? {
            Err(error) if error.kind() == ErrorKind::Stopped && !rows.is_empty() => {
                run.note([format!("{label} and the views after it: {error}")]);
                break;
            }
            result => result?,
        };
        run.note(result.notes.iter().map(|note| format!("{prefix}{note}")));
        let mut row = Row::new(label, &network, result);
        if method.is_some() {
            let notes;
            (row.attack, notes) = attack(&network, removal(settings), next_options());
            run.note(notes.iter().map(|note| format!("{prefix}--attack: {note}")));
        }
        rows.push(row);
    }
    Ok(rows)
}

/// The library's answer for one view, unless an executor fails.
fn sample(
    run: &Run,
    network: &Network,
    sampling: &Sampling,
) -> Result<plexcut::Result<Percolation>> {
    let seconds = sampling.time_limit.map(|limit| limit.as_secs_f64());
    let changes = [(SAMPLES, json!(sampling.samples)), (TIME_LIMIT, json!(seconds))];
    Ok(run
        .spread("percolate", network, &changes)?
        .map_or_else(|| plexcut::percolate(network, sampling), Ok))
}

/// The attack on one view, and its notes. Where there is none, as when the method is not defined on
/// this view or protected nodes hold out, a note says why, and the samples still stand.
fn attack(
    network: &Network,
    remove: Removal,
    mut options: Options,
) -> (Option<Attack>, Vec<String>) {
    options.remove = remove;
    if remove == Removal::Edges {
        // They are nodes, and the samples have a note on them.
        options.protected.clear();
    }
    let method = options.method.name();
    match plexcut::dismantle(network, &options) {
        Ok(result) => {
            let (size, all) = (result.removed().len(), remove.count(network).max(1));
            (Some(Attack { method, size, p: (all - size) as f64 / all as f64 }), result.notes)
        }
        Err(error) => (None, vec![error.to_string()]),
    }
}
