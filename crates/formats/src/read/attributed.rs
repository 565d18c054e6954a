//! What the graph formats share: nodes and edges with attributes, one of which is the layer.

use hashbrown::HashSet;
use plexcut_input::{
    Refusal, Result, Source, number,
    words::{argument, plain, quoted},
};

use super::{Session, counted};
use crate::{
    build::{Axes, Key, ONLY_LAYER, is_serial},
    columns::{self, Column, IDENTITIES, is_other_heading, is_weight_heading},
};

/// The names and values of an element's attributes. A list repeats its name.
pub(super) type Attributes = Vec<(String, String)>;

/// Edges are held back until this many have shown which attribute is the layer.
const SAMPLE: usize = 10_000;

/// The attributes that name a node, the likeliest first.
const NAMES: [&str; 7] = ["label", "name", "nodelabel", "nodename", "nxname", "igraphnxname", "id"];

/// graph-tool saves a view as the whole graph, with these attributes to mark the nodes and the edges
/// that are in the view.
const FILTERS: [&str; 2] = ["_Graph__save__vfilter", "_Graph__save__efilter"];

pub(super) struct Edge {
    pub(super) ends: [Key; 2],
    pub(super) attributes: Attributes,
    /// 0 in a format that has no lines.
    pub(super) line: u64,
}

/// The attributes that matter, once the sample has shown them.
#[derive(Default)]
struct Chosen {
    layer: Option<String>,
    is_guessed: bool,
    scores: Vec<String>,
    weight: Option<String>,
    note: Option<String>,
    /// Those with one value throughout the sample, as the layer has in a file that is sorted by it.
    constant: Attributes,
}

pub(super) struct Elements<'a, 'b> {
    pub(super) session: &'a mut Session<'b>,
    /// The edges so far, or `None` once the attributes are chosen.
    held: Option<Vec<Edge>>,
    chosen: Chosen,
    nodes: usize,
    /// Whether the ids so far count up from 0, and from 1, and whether all are mere numbers.
    count_from: [bool; 2],
    are_serial: bool,
    /// The nodes' values of each of [`IDENTITIES`].
    identities: [Vec<(Key, String)>; IDENTITIES.len()],
    nodes_have_layers: bool,
    edges: u64,
    /// The counts of nodes and of edges that the file declares.
    pub(super) declared: [Option<u64>; 2],
    /// Whether each of [`FILTERS`] marks what is outside the view, and what they have hidden.
    is_inverted: [bool; 2],
    hidden_nodes: HashSet<Key>,
    hidden_edges: u64,
}

pub(super) fn value<'a>(
    attributes: &'a [(impl AsRef<str>, impl AsRef<str>)],
    name: &str,
) -> Option<&'a str> {
    attributes.iter().find(|(known, _)| known.as_ref() == name).map(|(_, value)| value.as_ref())
}

impl<'a, 'b> Elements<'a, 'b> {
    pub(super) fn new(session: &'a mut Session<'b>) -> Self {
        Self {
            session,
            held: Some(Vec::new()),
            chosen: Chosen::default(),
            nodes: 0,
            count_from: [true; 2],
            are_serial: true,
            identities: Default::default(),
            nodes_have_layers: false,
            edges: 0,
            declared: [None; 2],
            is_inverted: [false; 2],
            hidden_nodes: HashSet::new(),
            hidden_edges: 0,
        }
    }

    /// Takes an attribute of the whole graph.
    pub(super) fn graph_attribute(&mut self, name: &str, value: &str) {
        (0..2).for_each(|at| {
            self.is_inverted[at] |= name == FILTERS[at] && columns::score(value) == Some(1.0)
        });
    }

    fn is_hidden(&self, filter: usize, attributes: &[(impl AsRef<str>, impl AsRef<str>)]) -> bool {
        let mark = value(attributes, FILTERS[filter]).and_then(columns::score);
        mark.is_some_and(|mark| (mark == 0.0) != self.is_inverted[filter])
    }

    pub(super) fn node(&mut self, id: &str, attributes: &Attributes) {
        if self.is_hidden(0, attributes) {
            self.hidden_nodes.insert(self.session.builder.node(id));
            return;
        }
        let headings = Vec::from_iter(attributes.iter().map(|(name, _)| plain(name)));
        let named = |wanted: &str| {
            let values = headings.iter().zip(attributes.iter().map(|(_, value)| value));
            values
                .into_iter()
                .find(|(name, value)| *name == wanted && !value.is_empty())
                .map(|at| at.1)
        };
        let builder = &mut self.session.builder;
        let node = builder.declare(id, NAMES.into_iter().find_map(named).map_or("", |name| name));
        self.nodes_have_layers |= headings.iter().any(|name| columns::is_layer_heading(name));
        if builder.places.have_room()
            && attributes.len() > 1
            && let Some(Axes { columns, are_degrees }) =
                Axes::among(headings.iter().map(|at| &**at))
        {
            builder.places.add(node, columns.map(|at| &*attributes[at].1), are_degrees);
        }
        self.are_serial &= is_serial(id);
        if self.session.is_one_layer && self.are_serial {
            let number = id.trim_start_matches('n').parse::<usize>().ok();
            (0..2).for_each(|first| self.count_from[first] &= number == Some(first + self.nodes));
            for (values, identity) in self.identities.iter_mut().zip(IDENTITIES.map(named)) {
                // igraph holds every number as a float.
                let whole = |text: &String| number::whole(text).filter(|_| text.ends_with(".0"));
                values.extend(identity.map(|text| (node, whole(text).unwrap_or(text.clone()))));
            }
        }
        self.nodes += 1;
    }

    pub(super) fn edge(
        &mut self,
        ends: [Key; 2],
        attributes: &[(impl AsRef<str>, impl AsRef<str>)],
        line: u64,
    ) -> Result<(), Refusal> {
        self.edges += 1;
        if self.is_hidden(1, attributes) || ends.iter().any(|end| self.hidden_nodes.contains(end)) {
            self.hidden_edges += 1;
            return Ok(());
        }
        let Some(held) = &mut self.held else { return self.add(ends, attributes, line) };
        let owned =
            attributes.iter().map(|(name, value)| (name.as_ref().into(), value.as_ref().into()));
        held.push(Edge { ends, attributes: owned.collect(), line });
        if held.len() == SAMPLE { self.release() } else { Ok(()) }
    }

    /// Adds `edge`, with each of `defaults` that it lacks.
    pub(super) fn edge_with_defaults(
        &mut self,
        mut edge: Edge,
        defaults: &Attributes,
    ) -> Result<(), Refusal> {
        for default in defaults {
            if value(&edge.attributes, &default.0).is_none() {
                edge.attributes.push(default.clone());
            }
        }
        self.edge(edge.ends, &edge.attributes, edge.line)
    }

    /// Says how the file was read.
    pub(super) fn finish(mut self, source: &Source, format: &str) -> Result<String> {
        self.release().map_err(|why| source.error(why))?;
        let (hidden_nodes, hidden_edges) = (self.hidden_nodes.len(), self.hidden_edges);
        if hidden_nodes > 0 || hidden_edges > 0 {
            source.note(format_args!("graph-tool's filter hides {hidden_nodes} of its nodes and {hidden_edges} of its edges, which were left out"));
        }
        self.declared[0].inspect(|&count| {
            counted::note(source, "nodes", count, (self.nodes + hidden_nodes) as u64)
        });
        self.declared[1].inspect(|&count| counted::note(source, "edges", count, self.edges));
        let (builder, Chosen { layer, is_guessed, scores, note, .. }) =
            (&mut self.session.builder, self.chosen);
        if self.are_serial && self.nodes > 0 {
            let identifies = |values: &Vec<(Key, String)>| {
                values.iter().map(|(_, value)| value).collect::<HashSet<_>>().len() == self.nodes
            };
            builder.identities = self.identities.into_iter().find(identifies).unwrap_or_default();
            builder.is_renumbered = self.count_from.contains(&true);
        }
        if self.nodes_have_layers && layer.is_none() {
            source.note("its nodes have a layer, which is ignored; in a multiplex each node is in every layer, so give the layer to the edges");
        }
        note.iter().for_each(|note| source.note(note));
        Ok(match layer {
            Some(name) => {
                if is_guessed {
                    builder.doubt_layers(&name).map_err(|why| source.error(why))?;
                }
                format!("{format}, with the layer in {}", quoted(&name))
            }
            None if scores.is_empty() => format!("{format} of one layer"),
            None => format!("{format}, with one edge attribute a layer"),
        })
    }

    fn release(&mut self) -> Result<(), Refusal> {
        let Some(held) = self.held.take().filter(|held| !held.is_empty()) else { return Ok(()) };
        let mut columns: Vec<Column<'_>> = Vec::new();
        for (name, value) in held.iter().flat_map(|edge| &edge.attributes) {
            match columns.iter().position(|column| column.name == name) {
                Some(known) => columns[known].values.push(value),
                None if columns.len() < columns::MOST => {
                    columns.push(Column { name, values: vec![value] })
                }
                None => {}
            }
        }
        let context = self.session.of_attributes();
        let roles = context.roles(&columns, &[])?;
        let name = |at: usize| columns[at].name.to_owned();
        let is_watched = |column: &&Column<'_>| {
            context.guesses_layer()
                && roles.layer.is_none()
                && column.values.len() == SAMPLE
                && column.values.iter().all(|&value| value == column.values[0])
                && !(is_weight_heading(column.name) || is_other_heading(column.name))
                && !columns::is_direction(column.values[0])
        };
        self.chosen = Chosen {
            layer: roles.layer.map(name),
            is_guessed: roles.is_guessed,
            scores: roles.scores.iter().copied().map(name).collect(),
            weight: roles.weight.map(name),
            constant: columns
                .iter()
                .filter(is_watched)
                .map(|at| (at.name.into(), at.values[0].into()))
                .collect(),
            note: roles.note,
        };
        for label in &self.chosen.scores {
            self.session.builder.layer(label)?;
        }
        held.iter().try_for_each(|edge| self.add(edge.ends, &edge.attributes, edge.line))
    }

    fn add(
        &mut self,
        ends: [Key; 2],
        attributes: &[(impl AsRef<str>, impl AsRef<str>)],
        line: u64,
    ) -> Result<(), Refusal> {
        let Chosen { layer, scores, weight, constant, .. } = &self.chosen;
        let guesses_layer = self.session.of_attributes().guesses_layer();
        let builder = &mut self.session.builder;
        let weight = value(attributes, weight.as_deref().unwrap_or("weight")).unwrap_or_default();
        if let Some(name) = layer {
            let labels =
                attributes.iter().filter(|at| at.0.as_ref() == name).map(|at| at.1.as_ref());
            let mut labels = labels.filter(|label| !label.is_empty()).peekable();
            if labels.peek().is_none() {
                let edge =
                    if line > 0 { format!("the edge on line {line}") } else { "an edge".into() };
                return Err(format!(
                    "{edge} has no {}, which is the layer; give it one, or read one layer with --layer-column none",
                    quoted(name)
                ));
            }
            return labels.try_for_each(|label| {
                builder.layer(label).and_then(|layer| builder.weighted_edge(layer, ends, weight))
            });
        }
        if !scores.is_empty() {
            ends.into_iter().for_each(|end| builder.mention(end));
            let cell = |label| value(attributes, label).unwrap_or_default();
            return scores
                .iter()
                .try_for_each(|label| builder.scored_edge(label, ends, cell(label)));
        }
        if guesses_layer && attributes.iter().any(|at| at.0.as_ref().eq_ignore_ascii_case("layer"))
        {
            return Err("this edge has a \"layer\", but the first edges have none".into());
        }
        for (name, first) in constant {
            if let Some(other) = value(attributes, name).filter(|other| other != first) {
                return Err(columns::new_block(other, first, &argument(name)));
            }
        }
        builder.layer(ONLY_LAYER).and_then(|layer| builder.weighted_edge(layer, ends, weight))
    }
}
