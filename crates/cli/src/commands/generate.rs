//! `plexcut generate`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;
use plexcut::settings::{MODEL_SETTINGS, MODELS, Settings};
use plexcut_formats::output;

use super::convert::OutputFlags;
use super::info::Pair;
use crate::{Exit, flags, session};

const EXAMPLES: &str = "\
Examples:
  plexcut generate er --size 10000 --mean-degree 5 --layers 3 -o er.plex
  plexcut generate er --size 10000 --mean-degree 4,8 --overlap 0.2 --correlation 0.5 -o alike.plex
  plexcut generate relabel --size 1000 --mean-degree 5 --alpha 0.1 --seed 7 -o overlap.csv
  plexcut generate scale-free --size 100000 --mean-degree 4 --same-hubs -o hubs.edges.gz
  plexcut generate configuration --degrees degrees.csv -o given.plex";

/// Make a random multiplex network
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Erdős–Rényi layers, copies of one with labels swapped, Chung–Lu layers, or layers of given degrees
    #[arg(value_parser = MODELS)]
    model: String,
    /// The number of layers [default: 2, or as many as have degrees]
    #[arg(long, value_name = "L")]
    layers: Option<usize>,
    /// configuration: a table of degrees, with a row for each node and a column for each layer
    #[arg(long, value_name = "FILE")]
    degrees: Option<PathBuf>,
    /// The same seed gives the same network
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    output: OutputFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: ModelFlags,
}

/// The flags of [`MODEL_SETTINGS`].
struct ModelFlags(Settings);

impl clap::Args for ModelFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(MODEL_SETTINGS.iter().map(flags::flag))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ModelFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(flags::given(matches, &Settings::new(MODEL_SETTINGS.iter().copied()))))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    output::refuse_input(&args.output.output, args.degrees.as_slice())?;
    let read = |path| read_degrees(path).with_context(|| format!("--degrees {}", path.display()));
    let degrees = args.degrees.as_deref().map(read).transpose()?;
    let ensemble = args.settings.0.ensemble(&args.model, args.layers, degrees)?;
    let network = session::wait("drawing", || ensemble.draw(args.seed))?;
    args.output.write(&network, Some(Pair::with_first(&network)), args.json)
}

/// The columns of a table of whole numbers. Its first row may be a header.
fn read_degrees(path: &Path) -> Result<Vec<Vec<usize>>> {
    const FORM: &str = "give only degrees, with a row for each node and a column for each layer";
    let text = match path.as_os_str() == "-" {
        true => std::io::read_to_string(std::io::stdin()),
        false => std::fs::read_to_string(path),
    }?;
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
    let rows = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let mut layers: Vec<Vec<usize>> = Vec::new();
    for (number, line) in rows {
        let cells = line.split([',', ';', '\t', ' ']).filter(|cell| !cell.is_empty());
        let cells = Vec::from_iter(cells);
        if layers.is_empty() {
            layers.resize(cells.len(), Vec::new());
            if cells.iter().all(|cell| cell.parse::<f64>().is_err()) {
                let is_id = |cell: &&str| matches!(&*cell.to_lowercase(), "id" | "node" | "name");
                ensure!(
                    !cells.iter().any(is_id),
                    "line {number}: a column holds the nodes; {FORM}"
                );
                continue;
            }
        }
        let (found, expected) = (cells.len(), layers.len());
        ensure!(found == expected, "line {number}: it has {found} columns, not {expected}; {FORM}");
        for (layer, cell) in layers.iter_mut().zip(cells) {
            let Ok(degree) = cell.parse() else {
                bail!("line {number}: {cell:?} is not a whole number of 0 or more; {FORM}");
            };
            layer.push(degree);
        }
    }
    ensure!(layers.first().is_some_and(|layer| !layer.is_empty()), "it has no rows; {FORM}");
    Ok(layers)
}
