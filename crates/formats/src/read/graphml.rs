//! GraphML. The nodes of nested graphs, such as yEd's groups, join the graph around them.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use plexcut_input::{
    Refusal, Result, Source,
    escape::is_padding,
    literal,
    words::quoted,
    xml::{self, Tag, Visitor},
};

use super::{
    Session, Start,
    attributed::{Attributes, Edge, Elements, value},
    counted,
};
use crate::layer_table;

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    ["<?xml", "<graphml", "<!--"].iter().any(|opening| start.first().starts_with(opening))
}

/// An element that is open and takes `<data>`.
enum Open {
    Graph,
    Node(String, Attributes),
    Edge(Edge),
}

struct Graphml<'a, 'b> {
    elements: Elements<'a, 'b>,
    has_root: bool,
    has_graph: bool,
    /// The attribute that each key stands for, and the defaults of edges' attributes.
    names: HashMap<String, String>,
    edge_defaults: Attributes,
    /// The attributes whose values are lists, as graph-tool's vectors are.
    lists: HashSet<String>,
    /// The attribute of the open `<key>` or `<data>`, and whether a `<key>` applies to edges.
    attribute: String,
    is_for_edges: bool,
    open: Vec<Open>,
    /// Whether plexcut wrote the file, so that its values are exact and not padded.
    exact: bool,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let mut graphml = Graphml {
        elements: Elements::new(session),
        has_root: false,
        has_graph: false,
        names: HashMap::new(),
        edge_defaults: Vec::new(),
        lists: HashSet::new(),
        attribute: String::new(),
        is_for_edges: false,
        open: Vec::new(),
        exact: false,
    };
    xml::visit(source, &mut graphml)?;
    if !graphml.has_graph {
        return Err(source.error("there is no <graph> in it, so it is not GraphML"));
    }
    graphml.elements.finish(source, "GraphML")
}

impl Graphml<'_, '_> {
    fn clean<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.exact { xml::decode_controls(text) } else { text.trim_matches(is_padding).into() }
    }

    fn id(&self, tag: &Tag<'_>, attribute: &str) -> Result<String, Refusal> {
        let id = self.clean(&tag.required(attribute)?).into_owned();
        if id.is_empty() {
            Err(format!("this <{}> has a blank {attribute}", tag.name()))
        } else {
            Ok(id)
        }
    }

    fn record(&mut self, name: String, text: &str) -> Result<(), Refusal> {
        let text = self.clean(text);
        match self.open.last_mut() {
            Some(Open::Edge(edge)) if self.lists.contains(&name) => {
                edge.attributes
                    .extend(literal::items(&text).map(|item| (name.clone(), item.into())));
            }
            Some(Open::Node(_, attributes) | Open::Edge(Edge { attributes, .. }))
                if value(attributes, &name).is_none_or(str::is_empty)
                    && attributes.len() < crate::columns::MOST =>
            {
                attributes.retain(|(known, _)| *known != name);
                attributes.push((name, text.into()));
            }
            _ if name == layer_table::TITLE => {
                layer_table::restore(&text, &mut self.elements.session.builder)?;
            }
            Some(Open::Graph) => self.elements.graph_attribute(&name, &text),
            _ => {}
        }
        Ok(())
    }
}

impl Visitor for Graphml<'_, '_> {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal> {
        if !std::mem::replace(&mut self.has_root, true) && tag.name() != "graphml" {
            let cure = "export the network as GraphML or CSV";
            return Err(format!(
                "this is XML of the kind {}, not GraphML; {cure}",
                quoted(tag.name())
            ));
        }
        let mut is_directed = false;
        match tag.name() {
            "key" => {
                let id = tag.required("id")?;
                self.attribute = tag.attribute("attr.name")?.unwrap_or(id.clone()).into();
                self.is_for_edges =
                    tag.attribute("for")?.is_none_or(|at| at == "edge" || at == "all");
                self.exact |= self.attribute == layer_table::TITLE;
                let is_list =
                    tag.attribute("attr.type")?.is_some_and(|at| at.starts_with("vector"));
                self.lists.extend(is_list.then(|| self.attribute.clone()));
                self.names.insert(id.into(), self.attribute.clone());
            }
            "data" => {
                let key = tag.required("key")?;
                self.attribute = self.names.get(&*key).cloned().unwrap_or_else(|| key.into());
            }
            "graph" if self.has_graph && self.open.is_empty() => {
                return Err(
                    "a second graph starts here; keep one in a file, and give several files \
                            for several layers"
                        .into(),
                );
            }
            "graph" => {
                is_directed = tag.attribute("edgedefault")?.is_some_and(|at| at == "directed");
                // The counts of a graph leave out the graphs nested in it.
                for (count, name) in
                    self.elements.declared.iter_mut().zip(["parse.nodes", "parse.edges"])
                {
                    *count = tag
                        .attribute(name)?
                        .and_then(|at| counted::whole(&at))
                        .filter(|_| !self.has_graph);
                }
                self.has_graph = true;
                self.open.push(Open::Graph);
            }
            "node" => self.open.push(Open::Node(self.id(tag, "id")?, Vec::new())),
            "edge" => {
                let ends = [self.id(tag, "source")?, self.id(tag, "target")?];
                let ends = ends.map(|id| self.elements.session.builder.node(&id));
                is_directed = tag.attribute("directed")?.is_some_and(|at| at == "true");
                // Gephi, networkx and hand-made files put on the tag what may be the layer.
                let mut attributes = Vec::new();
                for name in ["layer", "type", "label", "id"] {
                    attributes.extend(tag.attribute(name)?.map(|at| (name.into(), at.into())));
                }
                self.open.push(Open::Edge(Edge { ends, attributes, line: tag.line }));
            }
            // yEd puts the model of a label inside it, after its text.
            "LabelModel" | "ModelParameter" if matches!(self.open.last(), Some(Open::Node(..))) => {
                self.record("nodelabel".into(), tag.text_before)?
            }
            "hyperedge" => return Err("hyperedges are not read; replace each with edges".into()),
            _ => {}
        }
        self.elements.session.builder.is_directed |= is_directed;
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        match name {
            "default" if self.is_for_edges && self.edge_defaults.len() < 256 => {
                self.edge_defaults.push((self.attribute.clone(), self.clean(text).into()));
            }
            "data" => {
                let name = std::mem::take(&mut self.attribute);
                self.record(name, text)?;
            }
            "NodeLabel" => self.record("nodelabel".into(), text)?,
            "graph" | "node" | "edge" => match self.open.pop() {
                Some(Open::Node(id, attributes)) => self.elements.node(&id, &attributes),
                Some(Open::Edge(edge)) => {
                    self.elements.edge_with_defaults(edge, &self.edge_defaults)?
                }
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }
}
