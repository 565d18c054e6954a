//! The steps that every command on a network takes, for the terminal and for Python alike.
//!
//! Read the lists, check the folder, search, show the report, and save it. A command is the type of
//! its report, and supplies only what is its own through [`Command`].

use std::fmt::Display;
use std::sync::{Mutex, OnceLock};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use plexcut::settings::{CHECKPOINTS, Given, OUT, READING, REMOVE, SUPPLY, Setting, Settings};
use plexcut::{Control, Curve, Network, Options, Removal};
use plexcut_report::Page;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::advice::{self, Advice};
use crate::flags::NetworkFlags;
use crate::folder::Folder;
use crate::items::Items;
use crate::json::Amount;
use crate::{Exit, commands, console, json, page, session};

/// A command, as the type of its report. Its serialised form is the command's JSON, which Python's
/// result is made from too. The driver adds `nodes`, `max_cluster`, `interrupted` and `notes`.
pub(crate) trait Command: Serialize + Sized {
    const NAME: &str;
    /// The first line of its help.
    const ABOUT: &str;
    /// The end of its help.
    const EXAMPLES: &str;
    /// What it takes beyond [`READING`]. With [`OUT`] among them, it writes a folder.
    const SETTINGS: &[&[Setting]];
    /// Every file that it may write there.
    const FILES: &[&[&str]] = &[];
    /// Whether its search listens to the options' control. If not, Ctrl-C ends it at once.
    const CAN_STOP: bool = true;
    /// Whether its question has a cap, which the user should then hear of.
    const HAS_CAP: bool = true;
    /// Whether it takes `--remove edges`. If not, the driver refuses that.
    const REMOVES_EDGES: bool = false;

    /// Whether it takes a network with sources, needs or demand. If not, the driver names a command that does.
    const TAKES_SUPPLY: bool = false;

    /// [`Self::FILES`], where they depend on what is removed.
    fn files(_removal: Removal) -> &'static [&'static [&'static str]] {
        Self::FILES
    }

    /// Refuses settings that do not go together, and fills in defaults that depend on the network.
    fn prepare(_settings: &mut Settings, _network: &Network) -> Result<()> {
        Ok(())
    }

    /// Does the work. It prints nothing but through `run`.
    fn search(run: &Run) -> Result<Self>;

    /// The lines that a person reads in place of the JSON.
    fn summary(&self, run: &Run) -> Vec<String>;

    /// Writes its tables and pictures, and gives its page if it has one.
    fn save(&self, _run: &Run, _folder: &Folder) -> Result<Option<Page>> {
        Ok(None)
    }

    /// Whether the command ends with the exit code of a set that fails its check.
    fn has_failed(&self) -> bool {
        false
    }
}

/// A [`Command`], as the list of commands holds it.
pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) examples: &'static str,
    own: &'static [&'static [Setting]],
    removes_edges: bool,
    takes_supply: bool,
    pub(crate) drive: fn(NetworkFlags, Network, Settings, Caller) -> Result<Outcome>,
}

impl Entry {
    pub(crate) const fn of<C: Command>() -> Self {
        Self {
            name: C::NAME,
            about: C::ABOUT,
            examples: C::EXAMPLES,
            own: C::SETTINGS,
            removes_edges: C::REMOVES_EDGES,
            takes_supply: C::TAKES_SUPPLY,
            drive: drive::<C>,
        }
    }

    /// All that the command takes, with nothing given yet.
    pub(crate) fn settings(&self) -> Settings {
        let remove = if self.removes_edges { REMOVE } else { REMOVE.hidden() };
        let reading = READING.iter().map(|row| match row.heading {
            Some(SUPPLY) if !self.takes_supply => row.hidden(),
            _ => *row,
        });
        Settings::new([&[remove], &self.own.concat()[..], &Vec::from_iter(reading)].concat())
    }
}

/// Has other machines run a function of the library, by its name, on a network with settings. It
/// gives the result in JSON, or `null` to leave the work to this machine.
pub type Executor = Box<dyn Fn(&'static str, &Network, Settings) -> Result<String> + Send + Sync>;

/// Who runs a command.
pub enum Caller {
    /// A person or a script, who reads what is printed.
    Terminal,
    /// The Python package, for which nothing is printed.
    Python {
        /// The handle that watches and stops the run.
        control: Control,
        /// Where the heavy work is to be done, if not here.
        executor: Option<Executor>,
    },
}

/// How a command ended.
pub struct Outcome {
    /// For Python, the report in JSON.
    pub report: String,
    /// All the notes, those on writing the folder too.
    pub notes: Vec<String>,
    pub(crate) exit: Exit,
}

/// One run of a command: what it was given, and a way to speak to whoever called.
pub(crate) struct Run {
    pub(crate) flags: NetworkFlags,
    pub(crate) network: Network,
    /// What the user gave, with the files of lists read.
    pub(crate) settings: Settings,
    /// The library's options, made from the settings.
    pub(crate) options: Options,
    /// The cap.
    pub(crate) cap: usize,
    /// If the network has a supply, the cap as an amount of demand.
    pub(crate) max_served: Option<f64>,
    caller: Caller,
    notes: Mutex<Vec<String>>,
    advice: OnceLock<Option<Advice>>,
}

impl Run {
    /// The nodes or the edges, whichever are removed.
    pub(crate) fn items(&self) -> Items<'_> {
        Items { network: &self.network, kind: self.options.remove }
    }

    /// What is left after each removal of `order`.
    pub(crate) fn curve(&self, order: &[u32]) -> plexcut::Result<Curve> {
        match self.network.has_supply() {
            true => plexcut::service_curve(&self.network, order, &self.options),
            false => self.items().curve(order, &self.options.costs),
        }
    }

    pub(crate) fn is_for_terminal(&self) -> bool {
        matches!(self.caller, Caller::Terminal)
    }

    /// Tells the user each of `notes` once, and keeps it for the report and the page.
    pub(crate) fn note(&self, notes: impl IntoIterator<Item = impl Display>) {
        for note in notes.into_iter().map(|note| note.to_string()) {
            self.hint(&note);
            let mut kept = self.notes.lock().expect("nothing panics under this lock");
            if !kept.contains(&note) {
                kept.push(note);
            }
        }
    }

    /// Tells a person at the terminal what a program can see from the report.
    pub(crate) fn hint(&self, hint: impl Display) {
        if self.is_for_terminal() {
            console::note(hint);
        }
    }

    /// The notes so far.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.notes.lock().expect("nothing panics under this lock").clone()
    }

    /// Works out what to try next if the `largest` mutual cluster is within the cap from the start.
    /// The driver shows that after the summary and on the page.
    pub(crate) fn advise(&self, largest: usize) -> Option<&Advice> {
        let advice = || Advice::of(&self.flags, &self.network, largest);
        self.advice.get_or_init(|| self.is_for_terminal().then(advice).flatten()).as_ref()
    }

    /// A part of the report that Python's result needs, and that is too long to print.
    pub(crate) fn for_python<T>(&self, part: impl FnOnce() -> T) -> Option<T> {
        (!self.is_for_terminal()).then(part)
    }

    /// The result of the library's `function` on `network` from the caller's executor, or `None` if
    /// this machine is to find it. The settings are the run's, but for these `changes`.
    pub(crate) fn spread<T: DeserializeOwned>(
        &self,
        function: &'static str,
        network: &Network,
        changes: &[(Setting, Value)],
    ) -> Result<Option<T>> {
        let Caller::Python { executor: Some(executor), .. } = &self.caller else { return Ok(None) };
        let mut settings = self.settings.clone();
        for (row, value) in changes.iter().filter(|(_, value)| !value.is_null()) {
            settings.set(*row, vec![Given::Plain(value.clone())]);
        }
        serde_json::from_str(&executor(function, network, settings)?)
            .context("a worker's answer cannot be read; install one version of plexcut everywhere")
    }

    /// Runs `work`, at a terminal under a progress bar or, if it has no progress to tell, a clock.
    fn watch<T>(&self, label: &str, has_progress: bool, work: impl FnOnce() -> T) -> T {
        match (self.is_for_terminal(), has_progress) {
            (false, _) => work(),
            (true, true) => session::watch(label, work),
            (true, false) => session::wait(label, work),
        }
    }

    /// All that is needed to run the command again.
    fn record(&self, command: &str) -> Value {
        let mut record = Value::Object(self.settings.record(&self.network));
        record["version"] = json!(env!("CARGO_PKG_VERSION"));
        record["command"] = json!(command);
        record["network"] =
            self.flags.paths.iter().map(|path| path.display().to_string()).collect();
        record["fingerprint"] = json!(format!("{:032x}", self.network.fingerprint()));
        record
    }
}

/// Refuses a `network` with a supply for a `command` that is about mutual clusters.
pub(crate) fn expect_no_supply(command: &str, network: &Network) -> Result<()> {
    let instead = match command {
        "compare" => {
            "to see what each network's loss does, use attack with --fail-in, or with --layers to study one alone"
        }
        "rank" => {
            "use attack with several budgets, such as --budget 1,2,5,10, or curve for an order of your own"
        }
        "stability" => {
            "use dismantle with --replicas, whose frequencies tell how often each node is chosen"
        }
        "shuffle" => "to set an attack beside chance, use percolate",
        _ => {
            "use attack or dismantle, and verify or curve for the set or the order of another method"
        }
    };
    ensure!(
        !network.has_supply(),
        "{command} is about mutual clusters, and takes no --dependencies, --sources or --demand; {instead}"
    );
    Ok(())
}

/// The result of `work`, and the seconds that it took.
pub(crate) fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    Ok((work()?, start.elapsed().as_secs_f64()))
}

/// A command's report, with the keys that all have.
#[derive(Serialize)]
struct Report<C> {
    nodes: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    edges: Option<usize>,
    max_cluster: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_served: Option<Amount>,
    #[serde(flatten)]
    own: C,
    interrupted: bool,
    notes: Vec<String>,
}

fn drive<C: Command>(
    flags: NetworkFlags,
    network: Network,
    mut settings: Settings,
    caller: Caller,
) -> Result<Outcome> {
    let removal = settings.removal();
    if removal == Removal::Edges && !C::REMOVES_EDGES {
        let able = commands::DRIVEN.iter().filter(|entry| entry.removes_edges);
        let able = page::listing(able.map(|entry| entry.name.to_owned()));
        bail!("{} does not take --remove edges; {able} do", C::NAME);
    }
    if !C::TAKES_SUPPLY {
        expect_no_supply(C::NAME, &network)?;
    }
    C::prepare(&mut settings, &network)?;
    let notes = settings.load(&network)?;
    let out = settings.path(OUT.name).map(ToOwned::to_owned);
    if let Some(out) = &out {
        settings.set_default(CHECKPOINTS, Given::Path(out.join("checkpoints")));
    }
    let mut options = settings.options()?;
    match &caller {
        Caller::Python { control, .. } => options.control = control.clone(),
        Caller::Terminal if C::CAN_STOP => options.control = session::control(),
        Caller::Terminal => {}
    }
    let cap = flags.cap(&network)?;
    let max_served =
        network.has_supply().then(|| options.max_cluster.max_served(&network)).transpose()?;
    let (kept, advice) = Default::default();
    let run =
        Run { flags, network, settings, options, cap, max_served, caller, notes: kept, advice };
    run.note(notes);
    run.note(run.default_cap_note().filter(|_| C::HAS_CAP));
    let folder =
        Folder::prepare(out.as_deref(), C::files(removal), &run.network, run.settings.inputs())?;
    if run.is_for_terminal() {
        run.flags.introduce(&run.network, C::HAS_CAP.then_some(cap))?;
    }

    let report = Report {
        nodes: run.network.node_count(),
        edges: run.items().are_edges().then(|| run.items().total()),
        max_cluster: cap,
        max_served: max_served.map(Amount),
        own: run.watch(C::NAME, C::CAN_STOP, || C::search(&run))?,
        interrupted: run.options.control.is_stopped(),
        notes: run.notes(),
    };
    let advice = run.advice.get().and_then(Option::as_ref);

    // Show and save independently, so that a full disk on one side does not cost the answer.
    let shown = match (run.is_for_terminal(), run.flags.json) {
        (false, _) => Ok(()),
        (true, true) => json::print(&report),
        (true, false) => console::lines(report.own.summary(&run)),
    };
    let shown = shown.and_then(|()| advice::show(advice, &run.flags));
    if let Some(folder) = folder {
        let moved = folder.reopen()?;
        moved.iter().for_each(|note| run.hint(note));
        if let Some(page) = run.watch("writing", false, || report.own.save(&run, &folder))? {
            folder.page(&page::advised(page, advice))?;
        }
        folder.record(|| run.record(C::NAME), &report)?;
        run.hint(folder.announcement());
        // These are about the folder and not the result, so they came too late for the page.
        run.note(moved);
    }
    shown?;
    Ok(Outcome {
        report: run.for_python(|| serde_json::to_string(&report)).transpose()?.unwrap_or_default(),
        notes: run.notes(),
        exit: if report.own.has_failed() { Exit::Invalid } else { Exit::after(report.interrupted) },
    })
}
