//! Gephi's GEXF. The times of a dynamic graph are ignored, and nested nodes join the rest.

use hashbrown::HashMap;
use plexcut_input::{
    Refusal, Result, Source, literal,
    xml::{self, Tag, Visitor},
};

use super::{
    Session, Start,
    attributed::{Attributes, Edge, Elements, value},
    counted,
};
use crate::columns::is_direction;

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    start.first().starts_with('<') && start.lines().take(20).any(|line| line.contains("<gexf"))
}

struct Gexf<'a, 'b> {
    elements: Elements<'a, 'b>,
    has_graph: bool,
    /// The title of each attribute's id and whether it holds lists, for nodes and for edges.
    titles: [HashMap<String, (String, bool)>; 2],
    /// Whether the attributes being declared are those of edges, and the last one's title.
    declares_edges: bool,
    title: String,
    edge_defaults: Attributes,
    nodes: Vec<(String, Attributes)>,
    edge: Option<Edge>,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    session.builder.weights.default = session.options.weight_column.is_none().then_some(1.0);
    let mut gexf = Gexf {
        elements: Elements::new(session),
        has_graph: false,
        titles: Default::default(),
        declares_edges: false,
        title: String::new(),
        edge_defaults: Vec::new(),
        nodes: Vec::new(),
        edge: None,
    };
    xml::visit(source, &mut gexf)?;
    if !gexf.has_graph {
        return Err(source.error("there is no <graph> in it, so it is not GEXF"));
    }
    gexf.elements.finish(source, "GEXF")
}

/// Those of the attributes `names` that `tag` has.
fn own(tag: &Tag<'_>, names: &[&str]) -> Result<Attributes, Refusal> {
    let pair = |&name: &&str| {
        tag.attribute(name).map(|at| Some((name.into(), at?.trim().into()))).transpose()
    };
    names.iter().filter_map(pair).collect()
}

impl Visitor for Gexf<'_, '_> {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Refusal> {
        let builder = &mut self.elements.session.builder;
        match tag.name() {
            "graph" if self.has_graph => {
                return Err("a second graph starts here; keep one in a file".into());
            }
            "graph" => {
                self.has_graph = true;
                builder.is_directed |=
                    tag.attribute("defaultedgetype")?.is_some_and(|at| at == "directed");
            }
            list @ ("nodes" | "edges") if self.nodes.is_empty() => {
                let count = tag.attribute("count")?.and_then(|count| counted::whole(&count));
                self.elements.declared[usize::from(list == "edges")] = count;
            }
            // The count of the outer list may or may not include nested nodes.
            "nodes" | "edges" => self.elements.declared = [None; 2],
            "attributes" => self.declares_edges = tag.required("class")? == "edge",
            "attribute" => {
                let id = tag.required("id")?;
                self.title = tag.attribute("title")?.unwrap_or(id.clone()).into();
                let is_list = tag.attribute("type")?.is_some_and(|at| at.starts_with("list"));
                self.titles[usize::from(self.declares_edges)]
                    .insert(id.into(), (self.title.clone(), is_list));
            }
            "node" => self.nodes.push((tag.required("id")?.into(), own(tag, &["label"])?)),
            "position" => {
                let point = own(tag, &["x", "y"])?;
                self.nodes
                    .last_mut()
                    .into_iter()
                    .zip([point])
                    .for_each(|(node, point)| node.1.extend(point));
            }
            "edge" => {
                let ends =
                    [tag.required("source")?, tag.required("target")?].map(|id| builder.node(&id));
                let mut attributes = own(tag, &["type", "kind", "label", "weight"])?;
                builder.is_directed |= value(&attributes, "type") == Some("directed");
                // networkx puts the user's own `type` where the direction belongs.
                attributes.retain(|(name, value)| name != "type" || !is_direction(value));
                self.edge = Some(Edge { ends, attributes, line: tag.line });
            }
            "attvalue" => {
                let id = tag.required("for").or_else(|_| tag.required("id"))?;
                let declared = self.titles[usize::from(self.edge.is_some())].get(&*id);
                let (title, is_list) =
                    declared.map_or((&*id, false), |(title, is_list)| (title, *is_list));
                let text = tag.attribute("value")?.unwrap_or_default();
                let items =
                    if is_list { literal::items(&text).collect() } else { vec![text.trim()] };
                let items = items.into_iter().map(|item| (title.to_owned(), item.to_owned()));
                match (&mut self.edge, self.nodes.last_mut()) {
                    (Some(Edge { attributes, .. }), _) | (None, Some((_, attributes))) => {
                        attributes.extend(items)
                    }
                    (None, None) => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Refusal> {
        match name {
            "default" if self.declares_edges && self.edge_defaults.len() < 256 => {
                self.edge_defaults.push((self.title.clone(), text.trim().into()));
            }
            "node" => self
                .nodes
                .pop()
                .iter()
                .for_each(|(id, attributes)| self.elements.node(id, attributes)),
            "edge" => {
                if let Some(edge) = self.edge.take() {
                    self.elements.edge_with_defaults(edge, &self.edge_defaults)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
