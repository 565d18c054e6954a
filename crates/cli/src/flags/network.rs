//! The flags that name files to read: the network, and lists of its nodes.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Context, Result, ensure};
use plexcut::{Costs, Listed, MaxCluster, Network, Node, NodeRule, ReadOptions, View};
use plexcut_formats::Format;

use super::one_of;
use crate::console::{self, count};
use crate::session;

/// The flags of every command that reads a network.
#[derive(clap::Args)]
pub(crate) struct NetworkFlags {
    /// A file, folder or archive, or - for standard input. Several files are one layer each
    #[arg(value_name = "NETWORK", required = true)]
    pub(crate) paths: Vec<PathBuf>,
    /// Print one JSON object, with notes on standard error
    #[arg(long, display_order = 800)]
    pub(crate) json: bool,
    /// The layers to use, by name or by the file's own number [default: all]
    #[arg(long, value_name = "A,B", help_heading = "Network")]
    pub(crate) layers: Vec<String>,
    /// Every node, those with an edge in some chosen layer, or those with one in each
    #[arg(long, value_name = "RULE", default_value_t, help_heading = "Network")]
    #[arg(value_parser = one_of(NodeRule::ALL, NodeRule::name))]
    pub(crate) nodes: NodeRule,
    /// multiplex, aggregate or layer:NAME, on the chosen nodes and layers
    #[arg(long, default_value_t, help_heading = "Network")]
    pub(crate) view: View,
    /// The cap on a mutual cluster: a count, or a share such as 1% [default: floor(sqrt N)]
    #[arg(long, value_name = "C", allow_negative_numbers = true, help_heading = "Network")]
    pub(crate) max_cluster: Option<MaxCluster>,
    #[arg(help = format!("The format, where the file does not tell: {}", Format::names()))]
    #[arg(long, value_name = "F", help_heading = "Network")]
    pub(crate) format: Option<String>,
    /// A table's column for one end of an edge, where its header does not tell
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    pub(crate) source_column: Option<String>,
    /// The column for the other end
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    pub(crate) target_column: Option<String>,
    /// The column, or the edge attribute, for the layer
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    pub(crate) layer_column: Option<String>,
    /// The columns that are one layer each, where a value above zero is an edge
    #[arg(long, value_name = "A,B", help_heading = "Network")]
    pub(crate) layer_columns: Vec<String>,
    /// Drop the edges whose weight is below this [default: weights are ignored]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = "Network")]
    pub(crate) min_weight: Option<f64>,
    /// The column, or the edge attribute, for the weight
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    pub(crate) weight_column: Option<String>,
    /// The code page of a network that is not UTF-8, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    pub(crate) encoding: Option<String>,
}

impl NetworkFlags {
    /// Reads the network, and passes on the reader's notes.
    pub(crate) fn read(&self) -> Result<Network> {
        self.paths.iter().try_for_each(|path| claim(path))?;
        let options = self.read_options();
        let network =
            session::wait("reading", || Network::read(&self.paths, &options)?.view(&self.view))?;
        network.notes().iter().for_each(console::note);
        Ok(network)
    }

    /// How the flags say to read the files.
    pub(crate) fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format.clone();
        options.source_column = self.source_column.clone();
        options.target_column = self.target_column.clone();
        options.layer_column = self.layer_column.clone();
        options.layer_columns = self.layer_columns.clone();
        options.weight_column = self.weight_column.clone();
        options.min_weight = self.min_weight;
        options.encoding = self.encoding.clone();
        options.layers = self.layers.clone();
        options.nodes = self.nodes;
        options
    }

    /// The cap for `network`.
    pub(crate) fn cap(&self, network: &Network) -> Result<usize> {
        Ok(self.max_cluster.unwrap_or_default().resolve(network.node_count())?)
    }

    /// Says how the files were read, and what was made of them.
    pub(crate) fn introduce(&self, network: &Network) -> Result<()> {
        if self.json {
            console::note(network.summary());
            return Ok(());
        }
        let layers = match network.layer_count() {
            layers @ ..=6 => format!(
                " ({})",
                Vec::from_iter((0..layers).map(|at| network.layer_name(at))).join(", ")
            ),
            _ => String::new(),
        };
        let using = format!(
            "Using {} in {}{layers}; the cap on a mutual cluster is {}.",
            count(network.node_count(), "node"),
            count(network.layer_count(), "layer"),
            count(self.cap(network)?, "node"),
        );
        let (first, rest) = network.summary().split_at_checked(1).unwrap_or_default();
        console::lines([format!("{}{rest}.", first.to_uppercase()), using])
    }
}

/// What nodes cost.
#[derive(clap::Args)]
pub(crate) struct CostFlag {
    /// A table of id and cost, or "degree" for each node's share of the edges [default: 1 a node]
    #[arg(long, value_name = "FILE|degree")]
    pub(crate) costs: Option<PathBuf>,
}

impl CostFlag {
    /// The file that holds the costs, if one does.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.costs.as_deref().filter(|&path| path.as_os_str() != "degree")
    }

    pub(crate) fn read(&self, network: &Network) -> Result<Costs> {
        Ok(match (self.file(), &self.costs) {
            (Some(path), _) => {
                Costs::PerNode(listed("--costs", path, |path| network.read_costs(path))?)
            }
            (None, Some(_)) => Costs::Degree,
            (None, None) => Costs::Unit,
        })
    }
}

/// Which nodes must stay.
#[derive(clap::Args)]
pub(crate) struct ProtectFlag {
    /// Nodes that may not be removed, one id a line
    #[arg(long, value_name = "FILE")]
    pub(crate) protect: Option<PathBuf>,
}

impl ProtectFlag {
    pub(crate) fn read(&self, network: &Network) -> Result<Vec<Node>> {
        self.protect.as_ref().map_or(Ok(Vec::new()), |path| {
            listed("--protect", path, |path| network.read_protected(path))
        })
    }
}

/// The values of the file that `flag` names, once the reader's notes are passed on.
pub(crate) fn listed<'a, T>(
    flag: &'static str,
    path: &'a Path,
    read: impl FnOnce(&'a Path) -> plexcut::Result<Listed<T>>,
) -> Result<Vec<T>> {
    claim(path).context(flag)?;
    let listed = read(path).context(flag)?;
    listed.notes.iter().for_each(console::note);
    Ok(listed.values)
}

/// Refuses a second use of standard input, which would read as an empty file.
fn claim(path: &Path) -> Result<()> {
    static TAKEN: AtomicBool = AtomicBool::new(false);
    ensure!(
        path.as_os_str() != "-" || !TAKEN.swap(true, Relaxed),
        "standard input can be read only once; give a file in place of one -"
    );
    Ok(())
}
