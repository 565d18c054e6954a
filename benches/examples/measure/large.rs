//! Large networks through the command itself, each step in a process of its own, so that its time and
//! peak memory are what a user would see.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use plexcut_benches::table::{Table, rounded};
use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Picture, Series, Style};
use wait4::Wait4;

const HEADER: [&str; 7] = ["network", "nodes", "job", "size", "q", "seconds", "peak_MB"];

const MODELS: [&str; 2] = ["er", "scale-free"];

/// Each real network's files under the data folder, and its flags.
const REAL: [(&str, &[&str], &[&str]); 2] = [
    ("moscow", &["moscow/moscow_edges.txt"], &["--layers", "1,2"]),
    (
        "higgs",
        &["higgs/higgs-retweet_network.edgelist.gz", "higgs/higgs-mention_network.edgelist.gz"],
        &[],
    ),
];

const CONVERT: &str = "convert";
const HDA: (&str, &[&str]) = ("hda", &["--method", "hda"]);
const FAST: (&str, &[&str]) = ("auto, fast", &["--effort", "fast"]);
const DEFAULT: (&str, &[&str]) = ("auto, default", &[]);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The plexcut command to measure
    #[arg(long, value_name = "FILE")]
    command: PathBuf,
    /// The networks to run
    #[arg(long, value_delimiter = ',', default_value = "moscow,higgs,er,scale-free",
          value_parser = ["moscow", "higgs", "er", "scale-free"])]
    networks: Vec<String>,
    /// Leave out `auto` on networks of more nodes than this
    #[arg(long, value_name = "N")]
    auto_up_to: Option<usize>,
    /// Leave out its default effort on networks of more nodes than this
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    default_up_to: usize,
    /// The sizes of the generated networks
    #[arg(long, value_delimiter = ',', default_value = "100000,1000000,10000000")]
    sizes: Vec<usize>,
}

pub(crate) fn run(arguments: &Arguments, folder: &Path) -> Result<()> {
    let table = Table::open(folder.join("large.csv"), &HEADER)?;
    // Beside the command, as the usual temporary folder may be held in memory.
    let scratch =
        tempfile::tempdir_in(arguments.command.parent().context("the command has no folder")?)?;
    let mut runner = Runner { arguments, scratch: scratch.path(), table };
    let outcome = each_network(&mut runner);
    // Drawn last: a child's peak memory starts from its parent's, so this process must stay small.
    if !runner.table.rows().is_empty() {
        let picture = picture(runner.table.rows())?;
        fs::write(folder.join("large.svg"), picture.svg())?;
        fs::write(folder.join("large.png"), picture.png())?;
    }
    outcome
}

fn each_network(runner: &mut Runner) -> Result<()> {
    let arguments = runner.arguments;
    let is_chosen = |name: &str| arguments.networks.iter().any(|chosen| chosen == name);
    for (name, files, flags) in REAL.into_iter().filter(|(name, ..)| is_chosen(name)) {
        let Some(data) = std::env::var_os("PLEXCUT_DATA") else {
            eprintln!("{name}: skipped, as PLEXCUT_DATA does not name the folder of real networks");
            continue;
        };
        let mut convert = runner.plexcut(CONVERT);
        convert.args(files.iter().map(|file| Path::new(&data).join(file)));
        runner.network(name, convert.args(flags).args(["--nodes", "shared"]))?;
    }
    let text = runner.scratch.join("network.edges");
    for size in &arguments.sizes {
        for model in MODELS.into_iter().filter(|model| is_chosen(model)) {
            let mut generate = runner.plexcut("generate");
            generate.args([model, "--size", &size.to_string(), "--mean-degree", "5", "-o"]);
            measure(generate.arg(&text), runner.scratch)?;
            runner.network(model, runner.plexcut(CONVERT).arg(&text))?;
        }
    }
    Ok(())
}

struct Runner<'a> {
    arguments: &'a Arguments,
    scratch: &'a Path,
    table: Table,
}

/// The keys of the command's JSON that the table shows.
#[derive(serde::Deserialize)]
pub(crate) struct Report {
    #[serde(default)]
    nodes: usize,
    pub(crate) size: Option<usize>,
    q: Option<f64>,
}

/// What one process printed and cost.
pub(crate) struct Run {
    pub(crate) report: Report,
    pub(crate) seconds: f64,
    pub(crate) processor_seconds: f64,
    pub(crate) peak_bytes: u64,
}

/// Runs `command`, whose JSON goes to a file in `scratch`.
pub(crate) fn measure(command: &mut Command, scratch: &Path) -> Result<Run> {
    let output = scratch.join("output.json");
    let start = Instant::now();
    let child = command.stdout(File::create(&output)?).spawn();
    let ended = child.with_context(|| format!("cannot run {command:?}"))?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "{command:?} failed: {}", ended.status);
    let report = serde_json::from_reader(std::io::BufReader::new(File::open(&output)?))?;
    let processor_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok(Run { report, seconds, processor_seconds, peak_bytes: ended.rusage.maxrss })
}

impl Runner<'_> {
    fn plexcut(&self, subcommand: &str) -> Command {
        let mut command = Command::new(&self.arguments.command);
        command.args([subcommand, "--json"]);
        command
    }

    /// Runs `convert`, then dismantles the mapped file by each method. The command fails unless the
    /// independent checker passes its set.
    fn network(&mut self, name: &str, convert: &mut Command) -> Result<()> {
        let mapped = self.scratch.join("network.plex");
        let run = measure(convert.arg("-o").arg(&mapped), self.scratch)?;
        self.keep(name, CONVERT, &run)?;
        let with_auto = self.arguments.auto_up_to.is_none_or(|most| run.report.nodes <= most);
        let with_default = with_auto && run.report.nodes <= self.arguments.default_up_to;
        let jobs = [Some(HDA), with_auto.then_some(FAST), with_default.then_some(DEFAULT)];
        for (job, flags) in jobs.into_iter().flatten() {
            let run = measure(self.plexcut("dismantle").arg(&mapped).args(flags), self.scratch)?;
            self.keep(name, job, &run)?;
        }
        Ok(())
    }

    /// Saves one row.
    fn keep(&mut self, network: &str, job: &str, run: &Run) -> Result<()> {
        let Report { nodes, size, q } = run.report;
        let values = [
            size.map_or_else(String::new, |size| size.to_string()),
            q.map_or_else(String::new, |q| format!("{q:.4}")),
            rounded(run.seconds),
            rounded(run.peak_bytes as f64 / 1e6),
        ];
        println!("{network} | {nodes} | {job} | {}", values.join(" | "));
        self.table.put(&[network, &nodes.to_string(), job], &values)
    }
}

/// Time and memory against size: a colour for each job, and a marker for each network.
fn picture(rows: &[Vec<String>]) -> Result<Picture> {
    let jobs = [CONVERT, HDA.0, FAST.0, DEFAULT.0];
    let networks = MODELS.into_iter().chain(REAL.map(|(name, ..)| name));
    let style = |colour, network: usize| {
        let markers = Style::markers(colour, Marker::nth(network));
        if network < MODELS.len() { markers.with_line(Line::nth(network)) } else { markers }
    };
    let panel = |label: &str, column: usize| -> Result<Panel> {
        let mut series = Vec::new();
        for (job_index, job) in jobs.into_iter().enumerate() {
            let colour = Colour::nth(job_index);
            series.push(Series::key(job, Style::line(colour)));
            for (index, network) in networks.clone().enumerate() {
                let rows = rows.iter().filter(|row| row[0] == network && row[2] == job);
                let points = rows.map(|row| Ok((row[1].parse()?, row[column].parse()?)));
                let mut points = points.collect::<Result<Vec<(f64, f64)>>>()?;
                points.sort_by(|a, b| a.0.total_cmp(&b.0));
                series.push(Series::new("", style(colour, index), points));
            }
        }
        let keys = networks.clone().enumerate();
        series.extend(keys.map(|(index, name)| Series::key(name, style(Colour::GREY, index))));
        Ok(Panel::chart(Axis::logarithmic("nodes"), Axis::logarithmic(label), series))
    };
    Ok(Picture::new("Large networks", vec![panel("seconds", 5)?, panel("peak memory (MB)", 6)?]))
}
