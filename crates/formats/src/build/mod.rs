//! Gathers what a reader finds, and turns it into a [`Multiplex`].

mod batch;
mod ends;
mod ids;
mod interner;
mod merge;
mod natural;
mod notes;
mod places;
mod strings;
mod weights;

use std::ops::RangeInclusive;

use hashbrown::{HashMap, HashSet};
use plexcut_graph::{Graph, Labels, Layer, Multiplex, Node, node_set};
use plexcut_input::{
    Log, Refusal, Result, Source, number,
    words::{counted, listed, quoted},
};
use rayon::prelude::*;

use crate::{columns, limits};
pub(crate) use batch::EdgeBatch;
pub(crate) use ids::Key;
use ids::{Ids, Numbering};
pub(crate) use merge::Part;
pub(crate) use natural::composed;
pub use notes::layer_notes;
pub(crate) use notes::{is_placeholder, separation_note};
pub(crate) use places::{Axes, Places};
pub(crate) use strings::Strings;
pub(crate) use weights::Weights;

/// The id of the layer in a file that has no layers.
pub(crate) const ONLY_LAYER: &str = "1";

/// A network as it was read.
pub(crate) struct Built {
    pub(crate) multiplex: Multiplex,
    /// A phrase for each thing dropped, merged or ignored.
    pub(crate) changes: Vec<String>,
    pub(crate) coordinates: Vec<(Node, [f64; 2])>,
    pub(crate) has_edges_between_layers: bool,
    /// Why the layers seem to be separate networks, if they do.
    pub(crate) separation: Option<String>,
}

impl Built {
    /// A network of which there is nothing more to say.
    pub(crate) fn plain(multiplex: Multiplex) -> Self {
        let (changes, coordinates) = Default::default();
        Self { multiplex, changes, coordinates, has_edges_between_layers: false, separation: None }
    }
}

struct DraftLayer {
    id: String,
    name: String,
    edges: Vec<(Key, Key)>,
}

#[derive(Default)]
pub(crate) struct Builder {
    ids: Ids,
    layers: Vec<DraftLayer>,
    /// The layer of each label, as spelled and as [`Self::layer_key`] has it.
    labels: HashMap<String, usize>,
    /// The label last asked for, since rows mostly come layer by layer.
    recent: Option<(String, usize)>,
    /// The nodes of a node list, and those that only a dropped edge names.
    declared: Vec<Key>,
    mentioned: Vec<Key>,
    names: HashMap<Key, u32>,
    name_texts: Strings,
    /// A node that was given two names: the first, and the other.
    renamed: Option<(Key, String, String)>,
    /// Whether the ids are only the nodes' positions in the file.
    pub(crate) is_renumbered: bool,
    /// What the user calls each node, where ids are numbers that may differ from file to file.
    pub(crate) identities: Vec<(Key, String)>,
    pub(crate) places: Places,
    pub(crate) weights: Weights,
    pub(crate) is_directed: bool,
    /// Whether the nodes were declared by a count, which leaves no doubt about the edges' ends.
    is_counted: bool,
    /// Whether the format gives an edge's ends by position, though they may look like ids.
    pub(crate) prefers_positions: bool,
    /// What else an edge may call a node, besides its id and its name.
    pub(crate) aliases: Vec<(Key, String)>,
    /// The file that declares a count of nodes, and that count.
    pub(crate) expected: Option<(Source, u64)>,
    /// The column or attribute that was taken for the layer, though it is not called so.
    guessed_layer: Option<String>,
    /// The node of each self-loop.
    loops: Vec<Key>,
    between_layers: usize,
}

/// Whether `id` is a number that a program may have made up: `7`, or `n7` as in GraphML.
pub(crate) fn is_serial(id: &str) -> bool {
    number::is_digits(id.strip_prefix('n').unwrap_or(id))
}

impl Builder {
    /// A builder that keeps only edges of at least `min_weight`.
    pub(crate) fn new(min_weight: Option<f64>) -> Self {
        Self { weights: Weights::new(min_weight), ..Self::default() }
    }

    /// The key of the node with `id`. It becomes a node once it is declared or is an end of an edge.
    #[inline]
    pub(crate) fn node(&mut self, id: &str) -> Key {
        self.ids.key(id)
    }

    /// As [`Self::node`], for an id that is a `number` of up to nine digits.
    #[inline]
    pub(crate) fn numbered_node(&mut self, number: u32) -> Key {
        self.ids.key_of_number(number)
    }

    /// Adds a node from a node list. An empty `name` is none.
    pub(crate) fn declare(&mut self, id: &str, name: &str) -> Key {
        let node = self.node(id);
        self.declared.push(node);
        self.name_node(node, name);
        node
    }

    /// Adds the nodes that a file declares by their count, once its edges are in. Each id is
    /// `prefix` and a number.
    pub(crate) fn declare_range(
        &mut self,
        prefix: &str,
        numbers: RangeInclusive<u64>,
    ) -> Result<(), Refusal> {
        let count = numbers.end().saturating_add(1).saturating_sub(*numbers.start());
        let mentions = 2 * self.row_count() + self.declared.len() + self.mentioned.len();
        if count > (mentions as u64 + limits::UNMENTIONED_NODES).min(limits::NODES as u64) {
            return Err(format!(
                "it declares {count} nodes, of which over {} are never mentioned, which is the \
                 limit; correct the count, or list them",
                limits::UNMENTIONED_NODES
            ));
        }
        self.is_counted = true;
        for number in numbers {
            let node = self.counted_node(prefix, number);
            self.declared.push(node);
        }
        Ok(())
    }

    /// The key of the node whose id is `prefix` and `number`.
    #[inline]
    pub(crate) fn counted_node(&mut self, prefix: &str, number: u64) -> Key {
        match (prefix, number) {
            ("", ..1_000_000_000) => self.numbered_node(number as u32),
            _ => self.node(&format!("{prefix}{number}")),
        }
    }

    /// Takes the nodes' names for their identities, if each of its `count` nodes has its own.
    pub(crate) fn identify_by_names(&mut self, count: usize) {
        if self.names.len() == count
            && self.name_texts.iter().collect::<HashSet<_>>().len() == count
        {
            let named = self.names.iter().map(|(&key, &at)| (key, self.name_texts.get(at).into()));
            self.identities = named.collect();
        }
    }

    /// The key of the node with `id`, which is kept even if it has no edge.
    pub(crate) fn listed_node(&mut self, id: &str) -> Key {
        let node = self.node(id);
        self.mention(node);
        node
    }

    /// Keeps a node that may have no edge, where the file has no list of all its nodes.
    pub(crate) fn mention(&mut self, node: Key) {
        self.mentioned.push(node);
    }

    pub(crate) fn name_node(&mut self, node: Key, name: &str) {
        if name.is_empty() {
            return;
        }
        let position = *self.names.entry(node).or_insert_with(|| self.name_texts.push(name));
        let first = self.name_texts.get(position);
        if first != name && self.renamed.is_none() {
            self.renamed = Some((node, first.into(), name.into()));
        }
    }

    /// Answers for an id that `source` has named otherwise than `earlier` did. Where `is_strict`
    /// and the id is a mere number, the two may well be different nodes.
    pub(crate) fn check_names(
        &mut self,
        source: &Source,
        earlier: &str,
        is_strict: bool,
    ) -> Result<()> {
        let Some((node, first, other)) = self.renamed.take() else { return Ok(()) };
        let id = self.ids.spell(node);
        let conflict = format!(
            "the id {} is named {} here and {} in {earlier}",
            quoted(&id),
            quoted(&other),
            quoted(&first)
        );
        if is_strict && is_serial(&id) {
            let cure = "layers are matched by id, so each file must give a node the same one";
            return Err(source.error(format!("{conflict}; {cure}")));
        }
        source.note(format_args!("{conflict}; the first name was kept"));
        Ok(())
    }

    /// A layer's label as it is compared and shown: `2.0`, as GraphML has it, is the layer `2`.
    pub(crate) fn layer_key(label: &str) -> String {
        let float = label.contains('.') || label.contains("e+") || label.contains("E+");
        number::whole(label).filter(|_| float).unwrap_or_else(|| composed(label).into())
    }

    /// The layer with `label`, which is added if it is new.
    #[inline]
    pub(crate) fn layer(&mut self, label: &str) -> Result<usize, Refusal> {
        match &self.recent {
            Some((recent, layer)) if recent == label => Ok(*layer),
            _ => self.other_layer(label),
        }
    }

    fn other_layer(&mut self, label: &str) -> Result<usize, Refusal> {
        let layer = if let Some(&layer) = self.labels.get(label) {
            layer
        } else {
            let key = Self::layer_key(label);
            let layer = self.labels.get(&key).copied().map_or_else(|| self.add_layer(&key), Ok)?;
            self.labels.extend([(key, layer), (label.into(), layer)]);
            layer
        };
        let recent = self.recent.get_or_insert_default();
        label.clone_into(&mut recent.0);
        recent.1 = layer;
        Ok(layer)
    }

    fn add_layer(&mut self, id: &str) -> Result<usize, Refusal> {
        if self.layers.len() == limits::LAYERS {
            return Err(format!(
                "there are over {} layers, which is the limit; if the wrong column was taken for \
                 the layer, give --layer-column or --format",
                limits::LAYERS
            ));
        }
        self.layers.push(DraftLayer { id: id.into(), name: String::new(), edges: Vec::new() });
        Ok(self.layers.len() - 1)
    }

    /// The rows in each layer, for judging whether these are layers at all. There are none to judge
    /// under a threshold, which leaves small layers of large ones.
    pub(crate) fn layer_sizes(&self) -> Vec<usize> {
        self.layers
            .iter()
            .filter(|_| !self.weights.have_minimum())
            .map(|layer| layer.edges.len())
            .collect()
    }

    /// Whether the layers are many numbers that lie far apart, as the times of contacts do.
    pub(crate) fn has_times_for_layers(&self) -> bool {
        let numbers: Option<Vec<u64>> =
            self.layers.iter().map(|layer| layer.id.parse().ok()).collect();
        let span = numbers.and_then(|all| Some(all.iter().max()? - all.iter().min()?));
        self.layers.len() > 12 && span.is_some_and(|span| span > 8 * self.layers.len() as u64)
    }

    /// Whether every id so far is a number up to `largest`.
    pub(crate) fn has_only_numbers_to(&self, largest: u64) -> bool {
        self.ids.text_count() == 0 && u64::from(self.ids.largest_number) <= largest
    }

    /// The nodes that the edges name, those that were dropped included.
    fn ends(&self) -> impl Iterator<Item = Key> + Clone {
        let ends = self.layers.iter().flat_map(|layer| &layer.edges).flat_map(|&(u, v)| [u, v]);
        ends.chain(self.mentioned.iter().copied())
    }

    /// Every mention of a node so far, in an edge or otherwise.
    pub(crate) fn mentions(&self) -> impl Iterator<Item = Key> + Clone {
        self.ends().chain(self.declared.iter().copied())
    }

    /// Notes a declared count of nodes that is not the count `found`.
    fn check_expected(&self, found: impl FnOnce() -> usize) {
        if let Some((source, declared)) = &self.expected {
            crate::read::counted::note(source, "nodes", *declared, found() as u64);
        }
    }

    /// Answers for layers that came from a `column` not called layer. Fails if they are scattered.
    pub(crate) fn doubt_layers(&mut self, column: &str) -> Result<(), Refusal> {
        self.guessed_layer = Some(column.into());
        columns::refuse_scattered(&self.layer_sizes(), column)
    }

    /// Layers that share few nodes are then no sign that the wrong column was taken for them.
    pub(crate) fn expect_separate_layers(&mut self) {
        self.guessed_layer = None;
    }

    /// The edges so far, with their repeats.
    pub(crate) fn row_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.edges.len()).sum()
    }

    pub(crate) fn has_layer(&self, label: &str) -> bool {
        self.labels.contains_key(&Self::layer_key(label))
    }

    /// Gives a layer an id other than its label.
    pub(crate) fn identify_layer(&mut self, layer: usize, id: &str) {
        self.layers[layer].id = id.into();
    }

    /// Names a layer, unless it has a name.
    pub(crate) fn name_layer(&mut self, layer: usize, name: &str) {
        if self.layers[layer].name.is_empty() {
            self.layers[layer].name = name.into();
        }
    }

    #[inline]
    pub(crate) fn edge(&mut self, layer: usize, u: Key, v: Key) {
        if u == v {
            self.loops.push(u);
            self.mentioned.push(u);
        } else {
            self.layers[layer].edges.push((u, v));
        }
    }

    /// Adds an edge to each of `layers`, between the next two of `ids`.
    pub(crate) fn edges(&mut self, layers: &[usize], ids: &[&str]) {
        let keys = self.ids.keys(ids);
        layers.iter().zip(keys.as_chunks().0).for_each(|(&layer, &[u, v])| self.edge(layer, u, v));
    }

    /// Adds an edge unless its `weight` is too small, which leaves only its nodes. An empty
    /// `weight` is none.
    #[inline]
    pub(crate) fn weighted_edge(
        &mut self,
        layer: usize,
        [u, v]: [Key; 2],
        weight: &str,
    ) -> Result<(), Refusal> {
        match self.weights.keep(weight)? {
            true => self.edge(layer, u, v),
            false => self.mentioned.extend([u, v]),
        }
        Ok(())
    }

    /// Adds an edge to the layer `label` if `cell`, from that layer's own column, is above zero.
    pub(crate) fn scored_edge(
        &mut self,
        label: &str,
        [u, v]: [Key; 2],
        cell: &str,
    ) -> Result<(), Refusal> {
        let score = columns::score(cell).ok_or_else(|| {
            format!(
                "{} under {} is not a number; correct it, or check --layer-columns",
                quoted(cell),
                quoted(label)
            )
        })?;
        if self.weights.keep_cell(score.max(0.0)) {
            let layer = self.layer(label)?;
            self.edge(layer, u, v);
        }
        Ok(())
    }

    /// Adds an edge whose ends each have a layer. One that joins two layers is dropped, and leaves
    /// its nodes and layers.
    pub(crate) fn extended_edge(
        &mut self,
        u: (Key, &str),
        v: (Key, &str),
        weight: &str,
    ) -> Result<(), Refusal> {
        let layer = self.layer(u.1)?;
        if layer == self.layer(v.1)? {
            return self.weighted_edge(layer, [u.0, v.0], weight);
        }
        self.between_layers += 1;
        self.mentioned.extend([u.0, v.0]);
        Ok(())
    }

    /// Some ids that have edges, for matching against a node list.
    pub(crate) fn sample_ids(&self) -> HashSet<String> {
        let edges = self.layers.iter().flat_map(|layer| layer.edges.iter().take(100)).take(500);
        let keys = edges.flat_map(|&(u, v)| [u, v]).chain(self.mentioned.iter().copied().take(100));
        keys.map(|key| self.ids.spell(key).into_owned()).collect()
    }

    /// Numbers the nodes and builds the layers. Costs O(N log N + E).
    pub(crate) fn finish(mut self, log: &Log) -> Result<Built, Refusal> {
        let rows = self.row_count();
        if self.layers.is_empty() || rows + self.mentioned.len() + self.declared.len() == 0 {
            return Err("there are no edges in it".into());
        }
        let weak = self.weights.report(log)?;
        self.order_layers(log)?;
        let numbering = self.number_nodes(rows)?;
        let node_count = numbering.len();
        self.check_expected(|| node_count);
        let ids = numbering.labels();
        self.note_nodes(&numbering, &ids, log);

        let layer_ids: Labels = self.layers.iter().map(|layer| &layer.id).collect();
        let layer_names: Labels = self.layers.iter().map(|layer| &layer.name).collect();
        let mut names = vec![""; if self.names.is_empty() { 0 } else { node_count }];
        for (&key, &name) in &self.names {
            // Two spellings of one id may each have a name: the choice must not be the map's.
            let slot = &mut names[numbering.node(key) as usize];
            *slot = (*slot).max(self.name_texts.get(name));
        }
        // Each layer frees its list of edges as it is built, which keeps the peak of memory low.
        let layers = std::mem::take(&mut self.layers).into_par_iter().map(
            |DraftLayer { mut edges, .. }| {
                edges
                    .iter_mut()
                    .for_each(|(u, v)| (*u, *v) = (numbering.node(*u), numbering.node(*v)));
                Layer::from_edges(node_count, &edges)
            },
        );
        let graph = Graph::new(node_count, layers.collect());
        let separation = notes::separation(&graph, self.places.disagreement(), self.between_layers);
        let kinds = self.guessed_layer.as_ref().and_then(|column| notes::kinds(column, &graph));
        kinds.iter().filter(|_| separation.is_none()).for_each(|note| log.note(note));
        // In a table with no weights, a self-loop is the way to list a node that has no edge.
        let is_lone = |node: &mut Key| {
            !self.weights.are_given && graph.total_degree(numbering.node(*node)) == 0
        };
        let lone = self.loops.extract_if(.., is_lone).collect::<HashSet<_>>().len();
        let changes = self.changes(rows - graph.edge_count(), weak, lone);
        let points = std::mem::take(&mut self.places).on_a_plane().into_iter();
        let coordinates = points.map(|(key, point)| (numbering.node(key), point)).collect();
        let mut multiplex = Multiplex::new(graph, ids, layer_ids);
        if adds_to(names.iter().copied(), multiplex.node_ids()) {
            multiplex = multiplex.with_node_names(names.into_iter().collect());
        }
        if adds_to(layer_names.iter(), multiplex.layer_ids()) {
            multiplex = multiplex.with_layer_names(layer_names);
        }
        Ok(Built {
            multiplex,
            changes,
            coordinates,
            has_edges_between_layers: self.between_layers > 0,
            separation,
        })
    }

    fn changes(&self, merged: usize, weak: Option<String>, lone: usize) -> Vec<String> {
        let dropped = |count, noun| format!("dropped {}", counted(count, noun));
        let ignored = [
            (self.weights.are_given && weak.is_none(), "weights"),
            (self.is_directed, "direction"),
        ];
        let ignored = listed(ignored.into_iter().filter_map(|(found, what)| found.then_some(what)));
        let changes = [
            (merged > 0, format!("merged {}", counted(merged, "repeated or reversed edge"))),
            (weak.is_some(), weak.unwrap_or_default()),
            (lone > 0, format!("kept {} with no edge", counted(lone, "node"))),
            (!self.loops.is_empty(), dropped(self.loops.len(), "self-loop")),
            (self.between_layers > 0, dropped(self.between_layers, "edge") + " between layers"),
            (!ignored.is_empty(), format!("ignored {ignored}")),
        ];
        changes.into_iter().filter_map(|(happened, phrase)| happened.then_some(phrase)).collect()
    }

    fn order_layers(&mut self, log: &Log) -> Result<(), Refusal> {
        self.layers.sort_by_cached_key(|layer| (natural::key(&layer.id), layer.id.clone()));
        let mut twins = Vec::new();
        for pair in self.layers.windows(2) {
            let (first, second) = (&pair[0].id, &pair[1].id);
            if first == second {
                return Err(format!("two layers have the id {}", quoted(first)));
            } else if natural::key(first) == natural::key(second) {
                twins.push((first.clone(), second.clone()));
            }
        }
        let placeholder = notes::placeholder("layer", self.layers.iter().map(|at| at.id.as_str()));
        let joined = notes::joined_layers(self.layers.iter().map(|at| at.id.as_str()));
        notes::twins("layer", &twins)
            .iter()
            .chain(&placeholder)
            .chain(&joined)
            .for_each(|note| log.note(note));
        if self.layers.iter().any(|layer| layer.edges.len() > limits::LAYER_EDGES) {
            return Err(format!(
                "a layer has over {} edges, which is the limit",
                limits::LAYER_EDGES
            ));
        }
        Ok(())
    }

    fn number_nodes(&mut self, rows: usize) -> Result<Numbering, Refusal> {
        let too_many = || format!("there are over {} nodes, which is the limit", limits::NODES);
        if self.ids.text_count() > limits::NODES {
            return Err(too_many());
        }
        let count = 2 * rows + self.declared.len() + self.mentioned.len();
        let numbering = std::mem::take(&mut self.ids).number(self.mentions(), count);
        if numbering.len() > limits::NODES { Err(too_many()) } else { Ok(numbering) }
    }

    fn note_nodes(&self, numbering: &Numbering, ids: &Labels, log: &Log) {
        let placeholder =
            notes::placeholder("node", (numbering.number_count()..ids.len()).map(|at| ids.get(at)));
        notes::twins("node", &numbering.twins)
            .iter()
            .chain(&placeholder)
            .for_each(|at| log.note(at));
        if self.declared.is_empty() {
            return;
        }
        let declared =
            node_set(numbering.len(), self.declared.iter().map(|&at| numbering.node(at)));
        if let Some(first) = declared.first_zero() {
            log.note(&format!(
                "the node list lacks {} that the edges name, such as {}; all were kept",
                counted(declared.count_zeros(), "id"),
                quoted(ids.get(first))
            ));
        }
    }
}

/// Whether any of `names` says more than its id does.
fn adds_to<'a>(names: impl Iterator<Item = &'a str>, ids: &Labels) -> bool {
    names.zip(ids.iter()).any(|(name, id)| !name.is_empty() && name != id)
}
