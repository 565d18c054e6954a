//! Sets of edges beside their targets and their rivals, and their price beside that of sets of nodes. Each run is
//! the command in a process of its own, which fails unless the independent checker passes its set.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use plexcut_benches::repository;
use plexcut_benches::table::{Table, rounded};

use crate::large::measure;

/// Each network's name, its file under the data folder or else among the fixed instances, and its flags. Then
/// the target, and the sets of the degree product, of betweenness and of METIS, as `docs/edges.md` describes them.
#[rustfmt::skip]
const ROWS: [(&str, &str, &str, [&str; 4]); 13] = [
    ("us-air 1,2", "us-air/us_air_transportation_american_delta_multiplex.edges", "--layers 1,2 --nodes active", ["50", "142", "73", "124"]),
    ("celegans 2,3", "celegans/celegans_connectome_multiplex.edges", "--layers 2,3 --nodes shared", ["365", "506", "445", "448"]),
    ("drosophila 2,3", "drosophila/drosophila_genetic_multiplex.edges", "--layers 2,3 --nodes shared", ["297", "452", "375", "365"]),
    ("arxiv 2,6", "arxiv/arxiv_netscience_multiplex.edges", "--layers 2,6 --nodes shared", ["400", "717", "", "480"]),
    ("fb-tw 1,2", "fb-tw/fb-tw.edges", "--nodes shared", ["1930", "", "", "2324"]),
    ("homo 1,5", "homo/homo_genetic_multiplex.edges", "--layers 1,5 --nodes shared", ["890", "", "", "2248*"]),
    ("sacchpomb 4,6", "sacchpomb/sacchpomb_genetic_multiplex.edges", "--layers 4,6 --nodes shared", ["6450", "", "", "9220*"]),
    ("Email, cap 11", "email/Email.txt", "--max-cluster 11", ["3450", "", "", "3700"]),
    ("opsahl-powergrid, cap 49", "one-layer/opsahl-powergrid.gt.xz", "--max-cluster 49", ["585", "", "", "662"]),
    ("er-1000-k5", "", "", ["425", "1116", "", "565"]),
    ("er-10000-k5", "", "", ["4250", "", "", "5818*"]),
    ("er-100000-k5", "", "", ["43000", "", "", ""]),
    ("lattice-er-100000", "", "", ["632", "", "", ""]),
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The plexcut command to measure
    #[arg(long, value_name = "FILE")]
    command: PathBuf,
    /// Only the rows whose name holds one of these. Those of the second table are such as "1000000 fast"
    #[arg(long, value_delimiter = ',')]
    rows: Vec<String>,
}

impl Arguments {
    fn has_row(&self, name: &str) -> bool {
        self.rows.is_empty() || self.rows.iter().any(|part| name.contains(part))
    }

    fn dismantle(&self, network: &Path, remove: &str, effort: &str, threads: &str) -> Command {
        let mut command = Command::new(&self.command);
        command
            .args([
                "dismantle",
                "--json",
                "--remove",
                remove,
                "--effort",
                effort,
                "--threads",
                threads,
            ])
            .arg(network);
        command
    }
}

pub(crate) fn run(arguments: &Arguments, folder: &Path) -> Result<()> {
    let scratch =
        tempfile::tempdir_in(arguments.command.parent().context("the command has no folder")?)?;
    targets(arguments, folder, scratch.path())?;
    beside_nodes(arguments, folder, scratch.path())
}

fn targets(arguments: &Arguments, folder: &Path, scratch: &Path) -> Result<()> {
    let header = "network target degree_product betweenness METIS fast fast_s default default_s";
    let mut table = Table::open(folder.join("edges.csv"), &Vec::from_iter(header.split(' ')))?;
    for (name, file, flags, known) in ROWS.into_iter().filter(|row| arguments.has_row(row.0)) {
        let network = match (file, std::env::var_os("PLEXCUT_DATA")) {
            ("", _) => Some(repository().join(format!("datasets/instances/{name}.edges.gz"))),
            (_, data) => data.map(|data| Path::new(&data).join(file)),
        };
        let Some(network) = network.filter(|file| file.exists()) else {
            eprintln!("{name}: skipped, as PLEXCUT_DATA does not name a folder that holds {file}");
            continue;
        };
        let mut cells = known.map(str::to_owned).to_vec();
        for effort in ["fast", "default"] {
            let mut command = arguments.dismantle(&network, "edges", effort, "1");
            let run = measure(command.args(flags.split_whitespace()), scratch)?;
            cells.extend([
                run.report.size.unwrap_or_default().to_string(),
                rounded(run.processor_seconds),
            ]);
        }
        println!("{name} | {}", cells.join(" | "));
        table.put(&[name], &cells)?;
    }
    Ok(())
}

/// On a random duplex of mean degree 5, with two threads.
fn beside_nodes(arguments: &Arguments, folder: &Path, scratch: &Path) -> Result<()> {
    let header = "nodes effort remove size processor_s wall_s peak_MB";
    let mut table =
        Table::open(folder.join("edges_scale.csv"), &Vec::from_iter(header.split(' ')))?;
    let (network, nodes) = (scratch.join("network.plex"), "1000000");
    for effort in ["fast", "default", "strong"]
        .into_iter()
        .filter(|effort| arguments.has_row(&format!("{nodes} {effort}")))
    {
        let mut generate = Command::new(&arguments.command);
        generate.args(["generate", "er", "--json", "--size", nodes, "--mean-degree", "5", "-o"]);
        measure(generate.arg(&network), scratch)?;
        for remove in ["nodes", "edges"] {
            let run = measure(&mut arguments.dismantle(&network, remove, effort, "2"), scratch)?;
            let mut cells = vec![run.report.size.unwrap_or_default().to_string()];
            cells.extend(
                [run.processor_seconds, run.seconds, run.peak_bytes as f64 / 1e6].map(rounded),
            );
            println!("{nodes} | {effort} | {remove} | {}", cells.join(" | "));
            table.put(&[nodes, effort, remove], &cells)?;
        }
    }
    Ok(())
}
