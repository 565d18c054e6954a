//! Reading and writing networks, and the lists that go with them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use plexcut_formats::{self as formats, List, Marks, Placed, Quantity};
use plexcut_graph::{Graph, Multiplex, NodeSet};
use serde::{Deserialize, Serialize};

use crate::supply::SupplyModel;
use crate::{Error, ErrorKind, Network, Node, NodeRule, Options, Removal, Result};

/// How to read a network, and which part of it to keep.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, by the name that `--format` takes, where the file does not tell.
    pub format: Option<String>,
    /// A table's column for one end of an edge, where its header does not tell.
    pub source_column: Option<String>,
    /// The column for the other end.
    pub target_column: Option<String>,
    /// The column, or the edge attribute, for the layer.
    pub layer_column: Option<String>,
    /// The columns that are one layer each, where a value above zero is an edge.
    pub layer_columns: Vec<String>,
    /// The column, or the edge attribute, for the weight, where the file does not tell.
    pub weight_column: Option<String>,
    /// The least weight of an edge that is kept. Default: weights are ignored.
    pub min_weight: Option<f64>,
    /// The code page of text that is not UTF-8, such as `windows-1251`. Default: Windows-1252.
    pub encoding: Option<String>,
    /// The layers to keep, by id or name. Default: all.
    pub layers: Vec<String>,
    /// The nodes to keep. Default: all.
    pub nodes: NodeRule,
    /// A table of which node needs which. With it, each file or layer is a network with nodes of its own,
    /// whose ids are `NETWORK:ID`.
    pub dependencies: Option<PathBuf>,
    /// That table's column for the supporter, where its headings do not tell the direction.
    pub supporter_column: Option<String>,
    /// The nodes that supply: a list, or `column:NAME` as for [`Network::read_set`].
    pub sources: Option<PathBuf>,
    /// What each node counts for: a table of id and demand, or `column:NAME` for that column of the node
    /// tables. Default: 1 a node.
    pub demand: Option<PathBuf>,
    /// The demand of each node that has none there. Default: such a node is an error.
    pub default_demand: Option<f64>,
}

/// How users give each field of [`ReadOptions`].
pub(crate) mod rows {
    use serde_json::json;

    use crate::settings::{Kind, Repeat, Setting};
    use crate::{NodeRule, View};

    const fn row(
        name: &'static str,
        kind: Kind,
        value: &'static str,
        help: &'static str,
    ) -> Setting {
        Setting::new(name, kind, value, help).under("Network")
    }

    const fn supply(
        name: &'static str,
        kind: Kind,
        value: &'static str,
        help: &'static str,
    ) -> Setting {
        Setting::new(name, kind, value, help).under(SUPPLY)
    }

    /// The heading of the settings for separate networks, sources and demand.
    pub const SUPPLY: &str = "Supply";

    /// The settings of every command that reads a network.
    pub const READING: &[Setting] = &[
        row(
            "layers",
            Kind::Text,
            "A,B",
            "The layers to use, by name or by the file's own number [default: all]",
        )
        .repeated(Repeat::Flag),
        row(
            "nodes",
            NodeRule::KIND,
            "RULE",
            "Which nodes to keep. active: those with an edge in some chosen layer. shared: those with an edge in every chosen layer",
        ),
        VIEW,
        row(
            "max_cluster",
            Kind::Cap,
            "C",
            "The cap: the most nodes that a mutual cluster may keep. A count, or a share such as 1%. With --sources, --dependencies or --demand, the most demand that may still be served [default: floor(sqrt N)]",
        ),
        row("format", Kind::Text, "F", "The file's format, if it is not recognised: {formats}"),
        row(
            "source_column",
            Kind::Text,
            "NAME",
            "A table's column for one end of an edge, if it is not recognised",
        ),
        row("target_column", Kind::Text, "NAME", "The column for the other end"),
        row("layer_column", Kind::Text, "NAME", "The column, or the edge attribute, for the layer"),
        row(
            "layer_columns",
            Kind::Text,
            "A,B",
            "The columns that are one layer each, where a value above zero is an edge",
        )
        .repeated(Repeat::Flag),
        row(
            "min_weight",
            Kind::Number,
            "X",
            "Drop the edges whose weight is below this [default: weights are ignored]",
        ),
        row(
            "weight_column",
            Kind::Text,
            "NAME",
            "The column, or the edge attribute, for the weight",
        ),
        row(
            "encoding",
            Kind::Text,
            "NAME",
            "The code page of a network that is not UTF-8, such as windows-1251 or shift_jis",
        ),
        supply(
            "dependencies",
            Kind::Input,
            "FILE",
            "A table of supporter_network, supporter, dependent_network and dependent. With it, each file or layer is a network with nodes of its own, written NETWORK:ID",
        ),
        supply(
            "supporter_column",
            Kind::Text,
            "NAME",
            "That table's column for the supporter, if its headings do not tell the direction",
        ),
        supply(
            "sources",
            Kind::Input,
            "FILE|column:NAME",
            "The nodes that supply: one id a line, or those whose cell in the node tables is above zero. column:NAME=A,B picks those with A or B",
        ),
        supply(
            "demand",
            Kind::Input,
            "FILE|column:NAME",
            "What each node counts for, such as people or load: a table of id and demand, or a column of the node tables [default: 1 a node]",
        ),
        supply(
            "default_demand",
            Kind::Number,
            "X",
            "The demand of each node that has none there [default: every node must have one]",
        ),
    ];

    /// The view, which is taken after reading.
    pub const VIEW: Setting = row(
        "view",
        Kind::Parsed(|text| Ok(json!(text.parse::<View>()?))),
        "VIEW",
        "multiplex, aggregate or layer:NAME, on the chosen nodes and layers",
    )
    .with_default("multiplex");
}

/// The values in a file, and what a user should know about how they were read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listed<T> {
    /// The values.
    pub values: Vec<T>,
    /// A sentence for each thing that was skipped or doubtful.
    pub notes: Vec<String>,
}

/// Where a network came from.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    summary: String,
    pub(crate) notes: Vec<String>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) tables: formats::OwnTables,
    /// The one of the notes that says why the layers seem to be separate networks, if they do.
    separation: Option<String>,
    /// Where the files put each node, by its id.
    coordinates: HashMap<String, [f64; 2]>,
    /// What is odd about the chosen layers.
    pub(crate) layer_notes: Vec<String>,
    /// The nodes from before a rule left some out, without their edges. Lists may still name them.
    pub(crate) all_nodes: Option<Multiplex>,
}

impl Origin {
    /// Remembers the nodes of `multiplex`, unless it knows of more already.
    pub(crate) fn remember_nodes(&mut self, multiplex: &Multiplex) {
        self.all_nodes.get_or_insert_with(|| {
            let graph = multiplex.graph();
            multiplex.with_graph(Graph::from_edges(
                graph.node_count(),
                &vec![Vec::new(); graph.layer_count()],
            ))
        });
    }
}

impl Network {
    /// Reads one file, folder or archive, or several files that are one layer each. `-` is standard
    /// input. The format is recognised from the contents; where two readings are plausible, the
    /// error names both. Costs time and memory linear in the files, and a `.plex` file is mapped.
    ///
    /// ```
    /// use plexcut::{Network, ReadOptions};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("trips.csv");
    /// std::fs::write(&path, "from,to,layer\nAyr,Bath,rail\nBath,Crewe,road\n")?;
    /// let network = Network::read(&[path], &ReadOptions::default())?;
    /// assert_eq!((network.node_count(), network.layer_count()), (3, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Self> {
        Self::read_edge_files(paths, options)?
            .read_needs(options)?
            .select(&options.layers, options.nodes)?
            .read_sources_and_demand(options)
    }

    /// The first step of [`Self::read`], which reads neither a list nor a choice of layers and nodes.
    #[doc(hidden)]
    pub fn read_edge_files(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Self> {
        let mut settings = formats::ReadOptions::default();
        settings.format = parse_format(options.format.as_deref())?;
        settings.source_column = options.source_column.clone();
        settings.target_column = options.target_column.clone();
        settings.layer_column = options.layer_column.clone();
        settings.layer_columns = options.layer_columns.clone();
        settings.weight_column = options.weight_column.clone();
        settings.min_weight = options.min_weight;
        settings.encoding = options.encoding.clone();
        settings.separate = options.dependencies.is_some();
        let lists = [&options.dependencies, &options.sources, &options.demand];
        settings.lists = lists.into_iter().flatten().cloned().collect();
        let formats::Loaded {
            multiplex,
            summary,
            notes,
            files,
            coordinates,
            homes,
            separation,
            tables,
        } = formats::read(paths, &settings).map_err(lift)?;
        let id = |node| multiplex.node_ids().get(node as usize).to_owned();
        let coordinates = coordinates.into_iter().map(|(node, point)| (id(node), point)).collect();
        let mut network = Self::new(multiplex);
        network.origin = Arc::new(Origin {
            summary,
            notes,
            files,
            coordinates,
            tables,
            separation,
            ..Origin::default()
        });
        if settings.separate {
            network = network.with_supply(|supply| supply.homes = homes);
        }
        Ok(network)
    }

    /// Why the layers seem to be separate networks, though they were not read so, if they do.
    #[doc(hidden)]
    pub fn separation(&self) -> Option<&str> {
        self.origin.separation.as_deref()
    }

    /// How the files were read, in one line. It is empty if the network came from none.
    pub fn summary(&self) -> &str {
        &self.origin.summary
    }

    /// What was doubtful in the files or is odd about the chosen layers, a sentence each.
    pub fn notes(&self) -> Vec<String> {
        [&self.origin.notes[..], &self.origin.layer_notes].concat()
    }

    /// Every file that the network was read from, side files too. No method here overwrites one.
    pub fn files(&self) -> &[PathBuf] {
        &self.origin.files
    }

    /// Where the files put `node` on a plane, with y upwards. Longitudes are scaled to the mean
    /// latitude. A network of over 100,000 nodes keeps none. Costs O(1).
    pub fn coordinates(&self, node: Node) -> Option<[f64; 2]> {
        self.origin.coordinates.get(self.id(node)).copied()
    }

    /// Each node that has [`Self::coordinates`], with them. Costs O(N) if any has.
    #[doc(hidden)]
    pub fn points(&self) -> Vec<(Node, [f64; 2])> {
        let count = if self.origin.coordinates.is_empty() { 0 } else { self.node_count() };
        (0..count as Node).filter_map(|node| Some((node, self.coordinates(node)?))).collect()
    }

    /// The same network with these [`Self::points`].
    #[doc(hidden)]
    pub fn with_points(mut self, points: Vec<(Node, [f64; 2])>) -> Self {
        let by_id =
            points.into_iter().map(|(node, point)| (self.id(node).to_owned(), point)).collect();
        Arc::make_mut(&mut self.origin).coordinates = by_id;
        self
    }

    /// What to call `node` before a person: its name, and its id too where that name is the id of
    /// another node. Costs as [`Self::find`] does.
    pub fn label(&self, node: Node) -> Cow<'_, str> {
        let (name, id) = (self.name(node), self.id(node));
        match name != id && self.find(name).is_some() {
            true => format!("{name} (id {id})").into(),
            false => name.into(),
        }
    }

    /// Writes the network whole or not at all, in the `format` given or else the one that the
    /// extension tells: `.plex`, `.edges`, `.csv`, `.tsv`, `.mpx` or `.graphml`, and text may add
    /// `.gz`. It gives the files written, since an edge list may need side files. No format holds
    /// needs, sources or demand. Costs O(N + E).
    pub fn write(&self, path: impl AsRef<Path>, format: Option<&str>) -> Result<Vec<PathBuf>> {
        let network = Placed { multiplex: &self.multiplex, coordinates: &self.points() };
        formats::write(network, path.as_ref(), parse_format(format)?, self.files()).map_err(lift)
    }

    /// Writes GraphML in which each node is marked as removed, or with the number of its mutual
    /// cluster, for Gephi or Cytoscape. With a [supply](Self::has_supply), it is marked as working or not
    /// in place of that number. Costs near-linear time.
    pub fn write_marked(&self, path: impl AsRef<Path>, removed: &[Node]) -> Result<()> {
        self.write_marked_set(path.as_ref(), removed, &Options::default())
    }

    /// As [`Self::write_marked`], for the nodes or edges that `options` remove, and at their cap.
    #[doc(hidden)]
    pub fn write_marked_set(&self, path: &Path, removed: &[u32], options: &Options) -> Result<()> {
        let set = options.remove.set_of(self, removed)?;
        let edges = Some(&set).filter(|_| options.remove == Removal::Edges);
        let network = Placed { multiplex: &self.multiplex, coordinates: &self.points() };
        let write = |marks: Marks<'_>| {
            self.write_file(path, |file| formats::write_marked(network, marks, edges, file))
        };
        if !self.has_supply() {
            return write(Marks::Clusters(&options.remove.for_checker(
                self,
                &set,
                cluster_numbers,
            )));
        }
        let working = SupplyModel::new(self, options.max_cluster, options.remove)?.working(removed);
        let mark = |node: usize| (edges.is_some() || !set[node]).then_some(working[node]);
        write(Marks::Working(&Vec::from_iter((0..self.node_count()).map(mark))))
    }

    /// Writes the ids of `nodes`, one a line, so that they are read back exactly. Costs O(N).
    pub fn write_nodes(&self, path: impl AsRef<Path>, nodes: &[Node]) -> Result<()> {
        self.set_of(nodes)?;
        self.write_file(path.as_ref(), |file| formats::write_nodes(&self.multiplex, nodes, file))
    }

    /// Reads a set of nodes: one id a line, or the JSON that the command prints. Costs O(N).
    ///
    /// In place of a file, `column:NAME` gives the nodes whose cell in that column of the node tables is
    /// above zero, true or yes, and `column:NAME=A,B` those whose cell is A or B.
    pub fn read_set(&self, path: impl AsRef<Path>) -> Result<Listed<Node>> {
        self.read_nodes(path.as_ref(), List::Set)
    }

    /// As [`Self::read_set`], for nodes to protect. An entry that is one node's id and another's
    /// name is an error, unless it starts with `id:` or `name:` or its column is headed so.
    pub fn read_protected(&self, path: impl AsRef<Path>) -> Result<Listed<Node>> {
        self.read_nodes(path.as_ref(), List::Protected)
    }

    /// As [`Self::read_set`], for an order, in which no node may come twice.
    pub fn read_order(&self, path: impl AsRef<Path>) -> Result<Listed<Node>> {
        self.read_nodes(path.as_ref(), List::Order)
    }

    /// Reads a table of id and cost that covers every node, for
    /// [`Costs::PerNode`](crate::Costs::PerNode). `column:NAME` reads that column of the node tables. Costs O(N).
    pub fn read_costs(&self, path: impl AsRef<Path>) -> Result<Listed<f64>> {
        self.read_amounts(path.as_ref(), Quantity::Cost, None)
    }

    /// As [`Self::read_costs`], for any `quantity`. A node with none has the `default`, if there is one.
    pub(crate) fn read_amounts(
        &self,
        path: &Path,
        quantity: Quantity,
        default: Option<f64>,
    ) -> Result<Listed<f64>> {
        let needed = |node| self.kept(node).is_some();
        let missing = |node| default.or((!needed(node)).then_some(0.0));
        let listed = match column_of(path) {
            Some(column) => {
                self.origin.tables.amounts(self.all_nodes(), column, quantity, &missing)
            }
            None => formats::read_amounts(path, self.all_nodes(), quantity, &missing),
        };
        let listed = listed.map_err(|error| self.list_error(path, error))?;
        let values =
            (0..).zip(listed.values).filter_map(|(node, cost)| needed(node).then_some(cost));
        Ok(Listed { values: values.collect(), notes: listed.notes })
    }

    pub(crate) fn read_nodes(&self, path: &Path, list: List) -> Result<Listed<Node>> {
        // The tables of the networks that are left out must not be taken for those of the others.
        let listed = match column_of(path).filter(|_| list != List::Order) {
            Some(column) => self.origin.tables.nodes(self.all_nodes(), column),
            None => formats::read_nodes(path, self.all_nodes(), list),
        };
        let listed = listed.map_err(|error| self.list_error(path, error))?;
        let values = Vec::from_iter(listed.values.iter().filter_map(|&node| self.kept(node)));
        let mut notes = listed.notes;
        if values.len() < listed.values.len() {
            notes.push(format!(
                "{}: skipped {} of its {} nodes, which {} leaves out of the network",
                path.display(),
                listed.values.len() - values.len(),
                listed.values.len(),
                if self.is_separate() { "--layers" } else { "--nodes" }
            ));
        }
        Ok(Listed { values, notes })
    }

    /// `error`, which is about the list at `path`. If that is no file but a column, it says how to ask for one.
    fn list_error(&self, path: &Path, error: formats::Error) -> Error {
        let (error, name) = (lift(error), path.display().to_string());
        match error.kind() == ErrorKind::NotFound
            && self.origin.tables.have(self.all_nodes(), &name)
        {
            true => Error::new(
                error.kind(),
                format!("{error}; for that column of the node tables, write \"column:{name}\""),
            ),
            false => error,
        }
    }

    fn all_nodes(&self) -> &Multiplex {
        self.origin.all_nodes.as_ref().unwrap_or(&self.multiplex)
    }

    /// The position here of a node of [`Self::all_nodes`], unless a rule left it out.
    fn kept(&self, node: Node) -> Option<Node> {
        match &self.origin.all_nodes {
            Some(all) => self.find(all.node_ids().get(node as usize)),
            None => Some(node),
        }
    }

    pub(crate) fn write_file(
        &self,
        path: &Path,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        formats::output::refuse_input(path, self.files()).map_err(lift)?;
        formats::output::write_whole(path, fill).map_err(lift)
    }
}

/// The column of the network's own tables that `path` stands for, if it is written `column:NAME`.
pub(crate) fn column_of(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix("column:")
}

/// The number of each node's mutual cluster, from 1 for the largest, unless it is `removed`.
fn cluster_numbers(graph: &Graph, removed: &NodeSet) -> Vec<Option<u32>> {
    let mut marks = vec![None; graph.node_count()];
    for (number, cluster) in (1..).zip(plexcut_mutual::partition(graph, removed).clusters()) {
        cluster.iter().for_each(|&node| marks[node as usize] = Some(number));
    }
    marks
}

fn parse_format(name: Option<&str>) -> Result<Option<formats::Format>> {
    name.map(str::parse).transpose().map_err(lift)
}

/// A function and not `From`, which would put the internal type in the public interface.
pub(crate) fn lift(error: formats::Error) -> Error {
    let kind = match error.kind() {
        formats::ErrorKind::Input => ErrorKind::Input,
        formats::ErrorKind::NotFound => ErrorKind::NotFound,
        formats::ErrorKind::Io => ErrorKind::Io,
        formats::ErrorKind::BrokenPipe => ErrorKind::BrokenPipe,
    };
    Error::new(kind, error)
}
