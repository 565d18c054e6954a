//! How far each command runs past its time limit, and how long it takes to answer Ctrl-C.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use plexcut_benches::table::Table;

const HEADER: [&str; 6] = ["command", "nodes", "limit", "overrun", "note", "Ctrl-C"];

const COMMANDS: [&str; 9] = [
    "dismantle",
    "dismantle --prove",
    "dismantle --method sa",
    "dismantle --method hda --reinsert",
    "compare",
    "rank",
    "rank --method hda --reinsert",
    "methods",
    "percolate --samples 1000000",
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The plexcut command to measure
    #[arg(long, value_name = "FILE")]
    command: PathBuf,
    /// The model of the generated duplexes, which have mean degree 5
    #[arg(long, default_value = "er")]
    model: String,
    /// Their sizes
    #[arg(long, value_delimiter = ',', default_value = "10000,100000,1000000")]
    sizes: Vec<usize>,
    /// The time limits, in seconds. Ctrl-C comes as long after the start of a run that has no limit
    #[arg(long, value_delimiter = ',', default_value = "2")]
    limits: Vec<f64>,
    /// Run only the commands that start with this
    #[arg(long, default_value = "")]
    only: String,
}

pub(crate) fn run(arguments: &Arguments, folder: &Path) -> Result<()> {
    let mut table = Table::open(folder.join("overrun.csv"), &HEADER)?;
    let scratch = tempfile::tempdir()?;
    // A mapped file takes no time to read, so the whole process can be timed.
    let (network, notes) = (scratch.path().join("network.plex"), scratch.path().join("notes"));
    let start = |line: &str| -> Result<Child> {
        let mut command = Command::new(&arguments.command);
        command.args(line.split(' ')).arg(&network);
        command.stdout(Stdio::null()).stderr(File::create(&notes)?);
        command.spawn().with_context(|| format!("cannot run {command:?}"))
    };
    for size in &arguments.sizes {
        let generate = format!("generate {} --size {size} --mean-degree 5 -o", arguments.model);
        ensure!(start(&generate)?.wait()?.success(), "{}", fs::read_to_string(&notes)?);
        for line in COMMANDS.into_iter().filter(|line| line.starts_with(&arguments.only)) {
            for &limit in &arguments.limits {
                let began = Instant::now();
                let status = start(&format!("{line} --time-limit {limit}"))?.wait()?;
                let overrun = began.elapsed().as_secs_f64() - limit;
                let said = fs::read_to_string(&notes)?;
                ensure!(status.success() || said.contains("time limit"), "{line}: {said}");
                let note = match status.success() {
                    true if said.contains("first valid answer") => "first answer",
                    true => "",
                    false => "no answer",
                };
                let answer = interrupt(start(line)?, Duration::try_from_secs_f64(limit)?)?;
                let answer = answer.map_or_else(String::new, |time| format!("{time:.1}"));
                let values = [format!("{:.1}", overrun.max(0.0)), note.to_owned(), answer];
                println!("{line} | {size} | {limit} | {}", values.join(" | "));
                table.put(&[line, &size.to_string(), &limit.to_string()], &values)?;
            }
        }
    }
    Ok(())
}

/// The seconds from a Ctrl-C `after` the start to the end of `child`, unless it has ended by then.
fn interrupt(mut child: Child, after: Duration) -> Result<Option<f64>> {
    std::thread::sleep(after);
    if child.try_wait()?.is_some() {
        return Ok(None);
    }
    let pressed = Instant::now();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status()?;
    child.wait()?;
    Ok(Some(pressed.elapsed().as_secs_f64()))
}
