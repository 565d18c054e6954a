//! The flags that name a network, and say how to read it.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ArgMatches;
use plexcut::settings::{READING, Settings, VIEW};
use plexcut::{MaxCluster, Network, ReadOptions, View};

use crate::console::{self, count, quantity};
use crate::{session, supply};

/// The flags of every command that reads a network.
pub(crate) struct NetworkFlags {
    /// Empty for a network that Python holds in memory.
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) json: bool,
    pub(crate) reading: ReadOptions,
    pub(crate) view: View,
    pub(crate) max_cluster: Option<MaxCluster>,
}

impl NetworkFlags {
    pub(crate) fn new(
        paths: Vec<PathBuf>,
        json: bool,
        settings: &Settings,
    ) -> plexcut::Result<Self> {
        let max_cluster = settings.is_given("max_cluster").then(|| settings.get("max_cluster"));
        Ok(Self {
            paths,
            json,
            reading: settings.read_options()?,
            view: settings.get(VIEW.name),
            max_cluster,
        })
    }

    /// Reads the network, and passes on the reader's notes. `lists` are the files to be read after it.
    pub(crate) fn read<'a>(&'a self, lists: impl IntoIterator<Item = &'a Path>) -> Result<Network> {
        // A second use of standard input would read as an empty file.
        let files = self.paths.iter().map(PathBuf::as_path).chain(lists);
        ensure!(
            files.filter(|path| path.as_os_str() == "-").count() <= 1,
            "standard input can be read only once; give a file in place of one -"
        );
        let read = || Network::read(&self.paths, &self.reading)?.view(&self.view);
        let network = session::wait("reading", read)?;
        network.notes().iter().for_each(console::note);
        Ok(network)
    }

    /// The cap for `network`.
    pub(crate) fn cap(&self, network: &Network) -> Result<usize> {
        Ok(self.max_cluster.unwrap_or_default().resolve(network.node_count())?)
    }

    /// Says how the files were read, and what was made of them.
    pub(crate) fn introduce(&self, network: &Network, cap: Option<usize>) -> Result<()> {
        // The graph of a model was not read.
        let read = Some(network.summary()).filter(|summary| !summary.is_empty());
        if self.json {
            read.into_iter().for_each(console::note);
            return Ok(());
        }
        let layers = match network.layer_count() {
            layers @ ..=6 => format!(
                " ({})",
                Vec::from_iter((0..layers).map(|at| network.layer_name(at))).join(", ")
            ),
            _ => String::new(),
        };
        let max_served = self.max_cluster.unwrap_or_default().max_served(network)?;
        let cap = cap.map(|cap| match network.has_supply() {
            true => format!("; the cap on what is served is {}", quantity(max_served)),
            false => format!("; the cap on a mutual cluster is {}", count(cap, "node")),
        });
        let using = format!(
            "Using {} in {}{layers}{}{}.",
            count(network.node_count(), "node"),
            count(network.layer_count(), if network.is_separate() { "network" } else { "layer" }),
            supply::contents(network),
            cap.unwrap_or_default(),
        );
        let read = read.and_then(|summary| summary.split_at_checked(1));
        let read = read.map(|(first, rest)| format!("{}{rest}.", first.to_uppercase()));
        console::lines(read.into_iter().chain([using]))
    }
}

/// For a command that only writes a network, and so has no need of the driver.
impl clap::Args for NetworkFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        super::declare(command, &Settings::new(READING.iter().copied()))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for NetworkFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let collected = super::collect(matches, &Settings::new(READING.iter().copied()));
        Ok(collected
            .map_err(|error| clap::Error::raw(clap::error::ErrorKind::InvalidValue, error))?
            .0)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
