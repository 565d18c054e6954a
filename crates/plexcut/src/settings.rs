//! The one description of an option, and the values that a user gave.
//!
//! A [`Setting`] is a row of a table: a name, the kind of value that it takes, and a line of help.
//! The command makes its flags from such rows, and Python its keywords. Both fill [`Settings`], from
//! which come [`Options`], [`ReadOptions`] and `settings.json`. A row stands in the file of the struct
//! that has a field of its name, or of the one command that uses it.
//!
//! This module is for plexcut's own front ends, and promises nothing.

mod setting;

use std::path::{Path, PathBuf};

use plexcut_formats::{self as formats, Headings};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

pub use crate::ensemble::rows::*;
pub use crate::files::rows::*;
use crate::files::{column_of, lift};
pub use crate::options::rows::*;
pub use crate::percolate::rows::*;
pub use crate::stability::rows::*;
use crate::{Costs, Error, Network, Node, Options, ReadOptions, Removal, Result, Sampling};
pub use setting::{Kind, NodeList, Repeat, Setting};

/// One checked value of a setting.
#[derive(Clone, Debug)]
pub enum Given {
    /// A number, a word or a truth value.
    Plain(Value),
    /// A file or folder that is not read here.
    Path(PathBuf),
    /// Nodes of the network, or its edges where those are removed.
    Nodes(List<Node>),
    /// A number for each of them.
    Amounts(List<f64>),
}

/// Values that speak of one network. Those of a file are there after [`Settings::load`].
#[derive(Clone, Debug)]
pub struct List<T> {
    /// What to call the list before a person.
    pub name: String,
    /// The file that holds it, if one does.
    pub file: Option<PathBuf>,
    /// The values.
    pub values: Vec<T>,
}

/// The settings that a command takes, each with the values that the user gave.
#[derive(Clone, Debug)]
pub struct Settings(Vec<(Setting, Vec<Given>)>);

impl Settings {
    /// Takes these `rows`, of which none is given yet.
    pub fn new(rows: impl IntoIterator<Item = Setting>) -> Self {
        Self(rows.into_iter().map(|row| (row, Vec::new())).collect())
    }

    /// Each row, with the values that were given.
    pub fn iter(&self) -> impl Iterator<Item = (&Setting, &[Given])> {
        self.0.iter().map(|(row, values)| (row, &values[..]))
    }

    /// The row of this name.
    pub fn row(&self, name: &str) -> Option<Setting> {
        self.iter().map(|(row, _)| *row).find(|row| row.name == name)
    }

    /// Gives `row` these `values`, in place of any earlier ones.
    pub fn set(&mut self, row: Setting, values: Vec<Given>) {
        self.0.retain(|(other, _)| other.name != row.name);
        self.0.push((row, values));
    }

    /// Gives `row` a `value`, unless the user gave one.
    pub fn set_default(&mut self, row: Setting, value: Given) {
        if !self.is_given(row.name) {
            self.set(row, vec![value]);
        }
    }

    /// Whether the setting of this name has a value that is not just its default.
    pub fn is_given(&self, name: &str) -> bool {
        !self.given(name).is_empty()
    }

    fn given(&self, name: &str) -> &[Given] {
        self.iter().find(|(row, _)| row.name == name).map_or(&[], |(_, values)| values)
    }

    /// The value of a setting, or its default: an `Option` if it has none, a `Vec` if it repeats.
    ///
    /// # Panics
    /// If there is no such row, or `T` does not suit its kind.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> T {
        let row = self.row(name).unwrap_or_else(|| panic!("there is no setting {name}"));
        serde_json::from_value(self.value(&row, None))
            .unwrap_or_else(|error| panic!("the setting {name} has another type: {error}"))
    }

    /// The path that a setting names.
    pub fn path(&self, name: &str) -> Option<&Path> {
        self.given(name).first().and_then(Given::path)
    }

    /// Each list of nodes that a setting was given.
    pub fn lists(&self, name: &str) -> impl Iterator<Item = &List<Node>> {
        self.given(name).iter().filter_map(|given| match given {
            Given::Nodes(list) => Some(list),
            _ => None,
        })
    }

    /// The nodes that a setting lists, or none.
    pub fn nodes(&self, name: &str) -> &[Node] {
        self.lists(name).next().map_or(&[], |list| &list.values)
    }

    /// What is removed.
    pub fn removal(&self) -> Removal {
        match self.given(REMOVE.name) {
            [Given::Plain(word)] if word == Removal::Edges.name() => Removal::Edges,
            _ => Removal::Nodes,
        }
    }

    /// The text that a setting was given, if it was.
    fn text(&self, name: &str) -> Option<String> {
        self.is_given(name).then(|| self.get(name))
    }

    /// With no table of costs, `--cost-column NAME` is `--costs column:NAME`.
    fn find_cost_table(&mut self) -> Result<()> {
        let Some(heading) = self.text(COST_COLUMN.name) else { return Ok(()) };
        let cure = match (self.removal(), self.given(COSTS.name)) {
            (Removal::Nodes, _) => {
                "gives edges their costs, so it needs --remove edges; for nodes, give --costs column:NAME"
            }
            (_, [Given::Amounts(List { file: Some(file), .. })])
                if column_of(file).is_none_or(|column| column == heading) =>
            {
                return Ok(());
            }
            (_, []) => {
                let name = format!("column:{heading}");
                let column = List { file: Some(name.clone().into()), name, values: Vec::new() };
                self.set(COSTS, vec![Given::Amounts(column)]);
                return Ok(());
            }
            _ => "is for a table, and --costs gives none; leave one of the two out",
        };
        Err(Error::input(format!("--cost-column {cure}")))
    }

    /// The files that the settings name, apart from those that are written.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let read = self.iter().filter(|(row, _)| !matches!(row.kind, Kind::Output));
        read.flat_map(|(_, values)| values).filter_map(Given::path)
    }

    /// Reads the files that list nodes of `network` or their costs, and gives the readers' notes.
    pub fn load(&mut self, network: &Network) -> Result<Vec<String>> {
        self.find_cost_table()?;
        let default_cost = self.row(DEFAULT_COST.name).and_then(|row| self.get(row.name));
        if default_cost.is_some() && !matches!(self.given(COSTS.name), [Given::Amounts(_)]) {
            return Err(Error::input(format!(
                "--default-cost is for the {} that a table of --costs leaves out",
                self.removal()
            )));
        }
        let columns = ["layer_column", "source_column", "target_column", COST_COLUMN.name];
        let columns = columns.map(|name| self.text(name));
        let [layer, source, target, cost] = columns.each_ref().map(Option::as_deref);
        let edges = (self.removal() == Removal::Edges).then_some(Headings {
            layer,
            ends: [source, target],
            cost,
        });
        let mut notes = Vec::new();
        for (row, values) in &mut self.0 {
            for given in values {
                let loaded = match edges {
                    Some(headings) => given.load_edges(row.kind, network, headings, default_cost),
                    None => given.load(row.kind, network, default_cost),
                };
                notes.extend(loaded.map_err(|error| error.within(row.flag()))?);
            }
        }
        Ok(notes)
    }

    /// How to read the network.
    pub fn read_options(&self) -> Result<ReadOptions> {
        let [dependencies, sources, demand] =
            ["dependencies", "sources", "demand"].map(|name| self.path(name).map(Path::to_owned));
        Ok(ReadOptions { dependencies, sources, demand, ..self.fill(|_| true)? })
    }

    /// The options of a search. Lists from files are in them only after [`Self::load`].
    pub fn options(&self) -> Result<Options> {
        Ok(Options {
            costs: match self.given(COSTS.name) {
                [] => Costs::Unit,
                [Given::Amounts(list)] if self.removal() == Removal::Edges => {
                    Costs::PerEdge(list.values.clone())
                }
                [Given::Amounts(list)] => Costs::PerNode(list.values.clone()),
                _ => Costs::Degree,
            },
            protected: self.nodes(PROTECT.name).to_vec(),
            protect_layers: self
                .row(PROTECT_LAYERS.name)
                .map(|row| self.get(row.name))
                .unwrap_or_default(),
            fail_in: self.row(FAIL_IN.name).map(|row| self.get(row.name)).unwrap_or_default(),
            start: self.nodes(START.name).to_vec(),
            checkpoints: self.path(CHECKPOINTS.name).map(Path::to_owned),
            // A command that takes several methods gives each its own options.
            ..self.fill(|row| row.repeat == Repeat::Never)?
        })
    }

    /// The settings of random failure, with those that it has in common with `options`.
    pub fn sampling(&self, options: &Options) -> Sampling {
        Sampling { fail: self.get(FAIL.name), samples: self.get(SAMPLES.name), ..options.into() }
    }

    /// Every setting that bears on the answer, with its value or default, for `settings.json`.
    pub fn record(&self, network: &Network) -> Map<String, Value> {
        let rows = self.iter().filter(|(row, _)| !matches!(row.kind, Kind::Output));
        rows.map(|(row, _)| (row.name.to_owned(), self.value(row, Some(network)))).collect()
    }

    /// A struct whose fields take the plain values of the `wanted` rows of the same names.
    fn fill<T: DeserializeOwned>(&self, wanted: fn(&Setting) -> bool) -> Result<T> {
        let rows = self
            .iter()
            .filter(|(row, values)| wanted(row) && matches!(values, [Given::Plain(_), ..]));
        let values = rows.map(|(row, _)| (row.name.to_owned(), self.value(row, None))).collect();
        serde_json::from_value(Value::Object(values)).map_err(Error::input)
    }

    fn value(&self, row: &Setting, network: Option<&Network>) -> Value {
        let mut values =
            self.given(row.name).iter().map(|given| given.spelled(network, self.removal()));
        match row.repeat {
            Repeat::Never => values.next().unwrap_or_else(|| row.default_value()),
            Repeat::Flag | Repeat::Commas => values.collect(),
        }
    }
}

impl Given {
    fn path(&self) -> Option<&Path> {
        match self {
            Self::Plain(_) => None,
            Self::Path(path) => Some(path),
            Self::Nodes(List { file, .. }) | Self::Amounts(List { file, .. }) => file.as_deref(),
        }
    }

    fn load(
        &mut self,
        kind: Kind,
        network: &Network,
        default_cost: Option<f64>,
    ) -> Result<Vec<String>> {
        match (self, kind) {
            (Self::Nodes(List { file: Some(file), values, .. }), Kind::Nodes(list)) => {
                let listed = match list {
                    NodeList::Set => network.read_set(file),
                    NodeList::Protected => network.read_protected(file),
                    NodeList::Order => network.read_order(file),
                }?;
                *values = listed.values;
                Ok(listed.notes)
            }
            (Self::Amounts(List { file: Some(file), values, .. }), _) => {
                let listed = network.read_amounts(file, formats::Quantity::Cost, default_cost)?;
                *values = listed.values;
                Ok(listed.notes)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn load_edges(
        &mut self,
        kind: Kind,
        network: &Network,
        headings: Headings,
        default_cost: Option<f64>,
    ) -> Result<Vec<String>> {
        match (self, kind) {
            (Self::Nodes(List { file: Some(file), values, .. }), Kind::Nodes(list)) => {
                let list = match list {
                    NodeList::Set => formats::List::Set,
                    NodeList::Protected => formats::List::Protected,
                    NodeList::Order => formats::List::Order,
                };
                let listed = network.read_edge_list(file, headings, list)?;
                *values = listed.values;
                Ok(listed.notes)
            }
            (Self::Amounts(List { file: Some(file), values, .. }), _) => {
                let Network { multiplex, origin, .. } = network;
                let listed = match column_of(file) {
                    Some(column) => origin.tables.edge_costs(multiplex, column, default_cost),
                    None => formats::read_edge_costs(file, multiplex, headings, default_cost),
                };
                let listed = listed.map_err(lift)?;
                *values = listed.values;
                Ok(listed.notes)
            }
            _ => Ok(Vec::new()),
        }
    }

    /// The value in JSON. A list is its file's path, or else its values, with nodes as their ids.
    fn spelled(&self, network: Option<&Network>, remove: Removal) -> Value {
        match (self, network) {
            (Self::Plain(value), _) => value.clone(),
            (Self::Nodes(List { file: None, values, .. }), Some(network))
                if remove == Removal::Edges =>
            {
                let edges = values.iter().map(|&edge| network.edge(edge));
                edges
                    .map(|(layer, [u, v])| {
                        json!([network.layer_key(layer), network.id(u), network.id(v)])
                    })
                    .collect()
            }
            (Self::Nodes(List { file: None, values, .. }), Some(network)) => {
                values.iter().map(|&node| network.id(node)).collect()
            }
            (Self::Amounts(List { file: None, values, .. }), _) => json!(values),
            _ => json!(self.path().map(|path| path.display().to_string())),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn keys(value: Value) -> BTreeSet<String> {
        value.as_object().unwrap().keys().cloned().collect()
    }

    /// A field with no row could not be set, and a row with no field would be ignored in silence.
    #[test]
    fn each_field_has_a_row_and_each_row_a_field() {
        let is_plain =
            |row: &&Setting| !matches!(row.kind, Kind::Nodes(_) | Kind::Costs | Kind::Output);
        let rows = [READING, RUN, SEARCH, &[TIME_SHARE, REMOVE, PROTECT_LAYERS, FAIL_IN]].concat();
        let names =
            BTreeSet::from_iter(rows.iter().filter(is_plain).map(|row| row.name.to_owned()));
        let mut fields = &keys(json!(Options::default())) | &keys(json!(ReadOptions::default()));
        fields.extend([VIEW, DEFAULT_COST].map(|row| row.name.to_owned()));
        assert_eq!(names, fields);
    }

    #[test]
    fn words_reach_the_options_and_the_record_and_options_survive_json() {
        let mut settings = Settings::new([READING, RUN, SEARCH].concat());
        let words = [
            ("method", "CI"),
            ("radius", "2"),
            ("time_limit", "0.5"),
            ("max_cluster", "2.5%"),
            ("combine", "layer:a"),
            ("min_weight", "-3"),
            ("layers", "a,b"),
        ];
        for (name, word) in words {
            let row = settings.row(name).unwrap();
            settings.set(row, vec![row.parse(word.as_ref()).unwrap()]);
        }
        let options = settings.options().unwrap();
        assert_eq!((options.method, options.radius), (crate::Method::Ci, Some(2)));
        assert_eq!(options.time_limit, Some(std::time::Duration::from_millis(500)));
        assert_eq!(options.max_cluster, crate::MaxCluster::Share(0.025));
        assert_eq!(settings.read_options().unwrap().min_weight, Some(-3.0));
        let again: Options = serde_json::from_value(json!(options)).unwrap();
        assert_eq!(format!("{again:?}"), format!("{options:?}"));

        let record =
            Value::Object(settings.record(&Network::from_edges(2, [("a", [[0, 1]])]).unwrap()));
        let shown = ["method", "seed", "layers", "view", "prove", "costs"].map(|key| &record[key]);
        assert_eq!(json!(shown), json!(["ci", 1, ["a,b"], "multiplex", false, null]));
    }
}
