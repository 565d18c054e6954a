//! Choosing layers, nodes and views of a network.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use plexcut_graph::{Graph, Labels, Multiplex, NodeRule as Rule};

use crate::{Error, Network, NodeRule, Result, View, error::listing};

/// In a list of layers, a comma starts the next, and a plus adds to the same.
const SEPARATORS: [char; 2] = [',', '+'];

impl Network {
    /// The chosen `layers`, or all where none is given, on the nodes that `nodes` keeps. A layer is
    /// given by its id or its name, never its position, and one item may list several with commas.
    /// `a+b` is the union of two layers, unless a layer has that name. Costs O(N + E), and
    /// O(E log E) for a union.
    ///
    /// ```
    /// use plexcut::{Network, NodeRule};
    ///
    /// let layers = [("rail", vec![[0, 1], [1, 2]]), ("road", vec![[0, 1]]), ("air", vec![[2, 3]])];
    /// let network = Network::from_edges(4, layers)?;
    /// let ground = network.select(&["rail", "road"], NodeRule::Shared)?;
    /// assert_eq!((ground.node_count(), ground.layer_count()), (2, 2));
    /// let merged = network.select(&["rail+road,air"], NodeRule::All)?;
    /// assert_eq!((merged.layer_name(0), merged.edge_count(0)), ("rail+road", 2));
    /// # Ok::<(), plexcut::Error>(())
    /// ```
    pub fn select(&self, layers: &[impl AsRef<str>], nodes: NodeRule) -> Result<Self> {
        let mut groups = Vec::new();
        for list in layers {
            groups.extend(self.parse_layers(list.as_ref())?);
        }
        if self.is_separate() {
            return self.select_separate(&groups, nodes);
        }
        let layers = if groups.is_empty() { self.multiplex.clone() } else { self.merged(&groups)? };
        let (rule, needed) = match nodes {
            NodeRule::All => (Rule::All, ""),
            NodeRule::Active => (Rule::Active, "any"),
            NodeRule::Shared => (Rule::Shared, "every one"),
        };
        let chosen = layers.select_nodes(rule);
        if chosen.graph().node_count() == 0 {
            return Err(Error::input(format!(
                "no node has an edge in {needed} of the chosen layers, so --nodes {nodes} leaves \
                 nothing; keep every node with --nodes all, or choose other --layers, which `info` lists"
            )));
        }
        let mut network = self.reshaped(chosen).with_supply_of(self);
        let origin = Arc::make_mut(&mut network.origin);
        origin.layer_notes = plexcut_formats::layer_notes(&layers);
        if layers.graph().node_count() > network.multiplex.graph().node_count() {
            origin.remember_nodes(&layers);
        }
        Ok(network)
    }

    /// As [`Self::select`] for separate networks, which take their nodes with them.
    fn select_separate(&self, groups: &[Vec<usize>], nodes: NodeRule) -> Result<Self> {
        let layers = groups.concat();
        let fault = match groups {
            _ if nodes != NodeRule::All => "separate networks share no nodes, so leave --nodes out",
            [] => return Ok(self.clone()),
            _ if layers.len() > groups.len() => {
                "separate networks cannot be merged; list them with commas"
            }
            _ if BTreeSet::from_iter(&layers).len() < layers.len() => "a network is chosen twice",
            _ => return Ok(self.select_networks(&layers)),
        };
        Err(Error::input(fault))
    }

    /// One view, on the same nodes. Costs O(E log E) for the aggregate, and otherwise O(L).
    pub fn view(&self, view: &View) -> Result<Self> {
        let mut network = self.reshaped(match view {
            View::Multiplex => return Ok(self.clone()),
            _ if self.is_separate() => {
                return Err(Error::input(
                    "separate networks have no other --view; choose among them with --layers",
                ));
            }
            View::Aggregate => self.multiplex.aggregate(),
            View::Layer(name) => self.multiplex.select_layers(&[self.find_layer(name)?]),
        });
        // How the layers meet does not matter to a view that has one.
        Arc::make_mut(&mut network.origin).layer_notes.clear();
        Ok(network)
    }

    /// The views that [`compare`](crate::compare) runs: the multiplex, each layer, and the
    /// aggregate. Costs O(L²).
    pub fn views(&self) -> Vec<View> {
        let layers = (0..self.layer_count()).map(|at| View::Layer(self.layer_key(at).to_owned()));
        [View::Multiplex].into_iter().chain(layers).chain([View::Aggregate]).collect()
    }

    /// The word that chooses the layer at this position in [`Self::select`] and in a [`View`]: its
    /// name, or its id where the name could mean another layer. Costs O(L).
    pub fn layer_key(&self, layer: usize) -> &str {
        let name = self.layer_name(layer);
        if self.find_layer(name) == Ok(layer) { name } else { self.layer_id(layer) }
    }

    /// One layer for each of `groups`, which is the union of the layers at those positions.
    fn merged(&self, groups: &[Vec<usize>]) -> Result<Multiplex> {
        let labels = |label: fn(&Self, usize) -> &str| -> Labels {
            let joined =
                |group: &Vec<_>| Vec::from_iter(group.iter().map(|&at| label(self, at))).join("+");
            groups.iter().map(joined).collect()
        };
        let (ids, names) = (labels(Self::layer_id), labels(Self::layer_name));
        let (mut seen_groups, mut seen_ids) = (HashSet::new(), HashSet::new());
        for (at, group) in groups.iter().enumerate() {
            let distinct = BTreeSet::from_iter(group);
            let name = names.get(at);
            if distinct.len() < group.len() {
                return Err(Error::input(format!("{name:?} merges a layer with itself")));
            }
            if !seen_groups.insert(distinct) || !seen_ids.insert(ids.get(at)) {
                return Err(Error::input(format!("the layer {name:?} is chosen twice")));
            }
        }
        let union = |group: &Vec<_>| self.graph().select_layers(group).aggregate().layer(0).clone();
        let graph = Graph::new(self.node_count(), groups.iter().map(union).collect());
        let mut merged = Multiplex::new(graph, self.multiplex.node_ids().clone(), ids);
        if let Some(names) = self.multiplex.node_names() {
            merged = merged.with_node_names(names.clone());
        }
        let has_names = self.multiplex.layer_names().is_some();
        Ok(if has_names { merged.with_layer_names(names) } else { merged })
    }

    /// The positions in a list such as `a+b,c`, in a group for each item between commas.
    fn parse_layers(&self, mut list: &str) -> Result<Vec<Vec<usize>>> {
        let (mut groups, mut group) = (Vec::new(), Vec::new());
        loop {
            let (position, rest) = self.first_layer(list)?;
            group.push(position);
            if !rest.starts_with('+') {
                groups.push(std::mem::take(&mut group));
            }
            match rest.strip_prefix(SEPARATORS) {
                Some(rest) => list = rest,
                None => return Ok(groups),
            }
        }
    }

    /// The position of the layer that starts `list`, and the list from the separator after it. A name
    /// may hold separators itself, so the longest that fits is taken.
    fn first_layer<'a>(&self, list: &'a str) -> Result<(usize, &'a str)> {
        let labels =
            (0..self.layer_count()).flat_map(|at| [self.layer_id(at), self.layer_name(at)]);
        let fits = |label: &&str| {
            let rest = list.strip_prefix(*label).map(str::trim_start);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(SEPARATORS))
        };
        let length = match labels.filter(fits).map(str::len).max() {
            Some(length) => length,
            None if list.starts_with(' ') => return self.first_layer(list.trim_start()),
            None => list.split(SEPARATORS).next().unwrap_or_default().trim_end().len(),
        };
        Ok((self.find_layer(&list[..length])?, list[length..].trim_start()))
    }

    /// The position of the layer with this id, or else this name. Ids come first since they are
    /// unique, so that every layer can be reached.
    #[doc(hidden)]
    pub fn find_layer(&self, wanted: &str) -> Result<usize> {
        let layers = || 0..self.layer_count();
        if let Some(position) = layers().find(|&layer| self.layer_id(layer) == wanted) {
            return Ok(position);
        }
        // A table of dependencies may spell a network in another case than its file does, and so may a flag.
        let is_it =
            |name: &str| name == wanted || self.is_separate() && name.eq_ignore_ascii_case(wanted);
        let named: Vec<_> = layers().filter(|&layer| is_it(self.layer_name(layer))).collect();
        let describe = |layer| match (self.layer_id(layer), self.layer_name(layer)) {
            (id, name) if id == name => id.to_owned(),
            (id, name) => format!("{id} ({name})"),
        };
        match named[..] {
            [position] => Ok(position),
            [] => Err(Error::input(format!(
                "there is no layer {wanted:?}; the layers are {}",
                listing(layers().map(describe))
            ))),
            _ => Err(Error::input(format!(
                "several layers are named {wanted:?}; choose by number among {}",
                listing(named.into_iter().map(describe))
            ))),
        }
    }
}
