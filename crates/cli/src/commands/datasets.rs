//! `plexcut datasets`.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{DecimalBytes, ProgressBar, ProgressStyle};
use plexcut_fetch::{Download, Fetcher, Remote};
use plexcut_harness::{DataFile, DataSet, Library, Presence};

use crate::{Exit, console};

const EXAMPLES: &str = "\
Examples:
  plexcut datasets list
  plexcut datasets fetch celegans us-air

Data is looked for in $PLEXCUT_DATA, and then in the cache that fetch fills: $PLEXCUT_CACHE, or
else plexcut in the system's folder for caches.";

/// List and download the real networks that the figures use
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show each data set's layers, licence and credit, and where this machine has it
    List(Choice),
    /// Download the data sets that this machine lacks, and verify their checksums
    Fetch {
        #[command(flatten)]
        choice: Choice,
        /// The address of a copy of the data folder, to ask in place of the catalogue's addresses
        #[arg(long, value_name = "URL")]
        mirror: Option<String>,
    },
}

#[derive(clap::Args)]
struct Choice {
    /// The data sets [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
}

impl Choice {
    fn sets<'a>(&self, Library { catalogue, .. }: &'a Library) -> Result<Vec<&'a DataSet>> {
        if self.names.is_empty() {
            return Ok(catalogue.sets().iter().collect());
        }
        self.names.iter().map(|name| Ok(catalogue.find(name)?)).collect()
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit> {
    let library = Library::from_environment();
    match &args.action {
        Action::List(choice) => {
            choice.sets(&library)?.into_iter().try_for_each(|set| list(&library, set))?;
            Ok(Exit::Done)
        }
        Action::Fetch { choice, mirror } => {
            let fetcher = Fetcher { mirror: mirror.clone(), pause: Duration::from_secs(1) };
            let mut exit = Exit::Done;
            // One address that is gone should not keep the user from the other data sets.
            for set in choice.sets(&library)? {
                if let Err(error) = fetch(&library, &fetcher, set) {
                    console::error(format_args!("{}: {error:#}", set.name));
                    exit = Exit::Failed;
                }
            }
            Ok(exit)
        }
    }
}

fn list(library: &Library, set: &DataSet) -> Result<()> {
    let cure = format!("`plexcut datasets fetch {}` gets it", set.name);
    let place = match library.presence(set) {
        Presence::In(folder) => format!("in {}", folder.join(&set.name).display()),
        Presence::Differs(file) => format!("{} fails its checksum; {cure}", file.display()),
        Presence::Missing => format!("not here; {cure}"),
    };
    let distinct = |field: fn(&DataFile) -> &str| {
        let mut values = Vec::from_iter(set.files.iter().map(field));
        values.dedup();
        values.join("; ")
    };
    let layers = set.layer_names().into_iter().map(|(id, name)| match id == name {
        true => name,
        false => format!("{id} {name}"),
    });
    let fields = [
        ("files", distinct(|file| file.file.split_once('/').map_or("", |(_, name)| name))),
        ("layers", Vec::from_iter(layers).join(", ")),
        ("licence", distinct(|file| &file.licence)),
        ("credit", distinct(|file| &file.credit)),
    ];
    let bytes = DecimalBytes(set.files.iter().map(|file| file.bytes).sum());
    console::line(format!("{} ({bytes}): {place}", set.name))?;
    let known = fields.iter().filter(|(_, value)| !value.is_empty());
    console::lines(known.map(|(field, value)| format!("  {field:<8} {value}")))
}

fn fetch(library: &Library, fetcher: &Fetcher, set: &DataSet) -> Result<()> {
    let folder = match library.presence(set) {
        Presence::In(folder) => folder,
        Presence::Differs(_) | Presence::Missing => {
            let cache = library.cache.clone();
            let cache = cache.context("there is no folder for caches; set PLEXCUT_CACHE to one")?;
            for file in set.files.iter().filter(|file| !file.is_in(&cache)) {
                download(fetcher, file, &cache)?;
            }
            cache
        }
    };
    console::line(format!("{}: verified in {}", set.name, folder.join(&set.name).display()))
}

fn download(fetcher: &Fetcher, file: &DataFile, cache: &Path) -> Result<()> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}");
    let bar = ProgressBar::new(file.bytes)
        .with_style(style.expect("a sound template"))
        .with_message(file.file.clone());
    let remote =
        Remote { path: &file.file, url: &file.url, bytes: file.bytes, sha256: &file.sha256 };
    let outcome = fetcher.fetch(&remote, cache, &|download| match download {
        Download::Received(bytes) => bar.set_position(bytes),
        Download::Retrying(reason) => {
            bar.suspend(|| console::note(format_args!("{}: {reason}; trying again", file.file)));
        }
    });
    bar.finish_and_clear();
    Ok(outcome?)
}
