//! Node-link JSON as networkx, D3 and graphology write it, networkx's `adjacency`, and Cytoscape's
//! `elements`.
//!
//! The text is walked twice, for the nodes and then for the edges, since either may come first.
//! Only one element at a time is held as a tree.

use std::fmt;

use plexcut_input::{Refusal, Result, Source, Text, literal::without_nan};
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{
    Session, Start,
    attributed::{Attributes, Elements},
    foreign::GEOJSON,
};
use crate::{build::Key, columns::is_layer_heading};

const SHAPE: &str = "node-link JSON has \"nodes\" with an \"id\", and \"edges\" or \"links\" with a \
    \"source\" and a \"target\"; write it with networkx.node_link_data";

/// The keys under which an element may keep its attributes.
const NESTS: [&str; 6] = ["attributes", "attrs", "attr", "properties", "metadata", "data"];

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    let opening = start.lines().flat_map(str::chars).filter(|c| !c.is_whitespace());
    let opening = String::from_iter(opening.take(2));
    ["{\"", "[{", "[[", "[\""].contains(&&*opening)
}

struct Json<'a, 'b> {
    elements: Elements<'a, 'b>,
    wants_edges: bool,
    has_edges: bool,
    /// The nodes in order, and how many of them have had their list in `adjacency`.
    order: Vec<Key>,
    adjacent: usize,
    /// Whether a node lacks an id, as in D3, or the graph's attributes are a list, as in networkx 1.
    /// Both give an edge's ends by position.
    links_by_position: bool,
    /// Why the walk stopped, if not for the syntax.
    refusal: Option<Refusal>,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let (text, elements) = (Text::open(source)?.into_string()?, Elements::new(session));
    let text = without_nan(&text);
    let mut json = Json {
        elements,
        wants_edges: false,
        has_edges: false,
        order: Vec::new(),
        adjacent: 0,
        links_by_position: false,
        refusal: None,
    };
    for wants_edges in [false, true] {
        json.wants_edges = wants_edges;
        let mut parser = serde_json::Deserializer::from_str(&text);
        let walked = Walk { json: &mut json, holds: Holds::Either }.deserialize(&mut parser);
        walked.and_then(|()| parser.end()).map_err(|error| {
            let why = json.refusal.take().unwrap_or_else(|| match error.to_string() {
                cause if cause.starts_with("recursion") => {
                    "the JSON is nested over 128 deep, which is the limit".into()
                }
                _ if error.is_data() => SHAPE.into(),
                cause => format!("the JSON is malformed ({cause})"),
            });
            source.error_at(error.line() as u64, why)
        })?;
    }
    match json.has_edges {
        true => json.elements.finish(source, "node-link JSON"),
        false if text.contains("\"geometry\"") => Err(source.error(format!("this is {GEOJSON}"))),
        false => Err(source.error(format!("this JSON lists no edges; {SHAPE}"))),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    Adjacency,
    Nodes,
    Edges,
    Either,
}

/// A list of elements, or an object that has such lists.
struct Walk<'j, 'a, 'b> {
    json: &'j mut Json<'a, 'b>,
    holds: Holds,
}

impl<'de> DeserializeSeed<'de> for Walk<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("nodes or edges")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self { json, .. } = self;
        while let Some(key) = map.next_key::<String>()? {
            let holds = match &*key {
                "nodes" if !json.wants_edges => Holds::Nodes,
                "edges" | "links" if json.wants_edges => Holds::Edges,
                "adjacency" if json.wants_edges => Holds::Adjacency,
                "graph" => {
                    json.links_by_position |= map.next_value::<Value>()?.is_array();
                    continue;
                }
                "elements" => Holds::Either,
                "directed" => {
                    json.elements.session.builder.is_directed |= map.next_value::<Value>()? == true;
                    continue;
                }
                _ => {
                    map.next_value::<IgnoredAny>()?;
                    continue;
                }
            };
            map.next_value_seed(Walk { json, holds })?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        self.json.has_edges |= matches!(self.holds, Holds::Edges | Holds::Adjacency);
        while let Some(element) = list.next_element::<Value>()? {
            if let Err(refusal) = self.json.element(&element, self.holds) {
                self.json.refusal = Some(refusal);
                return Err(de::Error::custom("refused"));
            }
        }
        Ok(())
    }
}

impl Json<'_, '_> {
    fn element(&mut self, element: &Value, holds: Holds) -> Result<(), Refusal> {
        if holds == Holds::Adjacency {
            return self.neighbours(element);
        }
        // Cytoscape wraps each element's fields in `data`.
        let is_wrapped = ["id", "source"].iter().all(|key| element.get(key).is_none());
        let fields = element.get("data").filter(|_| is_wrapped).unwrap_or(element).as_object();
        let fields = fields.ok_or(SHAPE)?;
        let end = |keys: [&str; 2]| keys.into_iter().find_map(|key| fields.get(key));
        match (end(["source", "from"]).zip(end(["target", "to"])), holds) {
            (Some(ends), Holds::Edges | Holds::Either) if self.wants_edges => {
                self.edge(ends.into(), fields)
            }
            (None, Holds::Edges) => Err(format!("an edge lacks an end; {SHAPE}")),
            (None, _) | (_, Holds::Nodes) if !self.wants_edges => {
                let keys = ["id", "name", "label", "key", "value"];
                let mut ids = keys.into_iter().filter_map(|key| fields.get(key)).map(spell);
                self.links_by_position |= !fields.contains_key("id") && !fields.contains_key("key");
                let id = ids.next().unwrap_or_else(|| self.order.len().to_string());
                if id.is_empty() {
                    return Err(format!("a node has no id; {SHAPE}"));
                }
                let mut attributes = attributes(fields, &["id"]);
                attributes.extend(
                    element["position"]
                        .as_object()
                        .into_iter()
                        .flat_map(|at| self::attributes(at, &[])),
                );
                self.elements.node(&id, &attributes);
                let builder = &mut self.elements.session.builder;
                let node = builder.node(&id);
                builder.aliases.extend(ids.map(|alias| (node, alias)));
                self.order.push(node);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Takes the next node's list of neighbours.
    fn neighbours(&mut self, list: &Value) -> Result<(), Refusal> {
        let (&u, list) = self.order.get(self.adjacent).zip(list.as_array()).ok_or(SHAPE)?;
        self.adjacent += 1;
        list.iter().try_for_each(|neighbour| {
            let (id, fields) = neighbour.get("id").zip(neighbour.as_object()).ok_or(SHAPE)?;
            let v = self.elements.session.builder.node(&spell(id));
            self.elements.edge([u, v], &attributes(fields, &["id"]), 0)
        })
    }

    fn edge(&mut self, ends: [&Value; 2], fields: &Map<String, Value>) -> Result<(), Refusal> {
        let ids = ends.map(|end| spell(end.get("id").unwrap_or(end)));
        self.elements.session.builder.prefers_positions |=
            self.links_by_position && ends[0].is_u64();
        if ids.iter().any(String::is_empty) {
            return Err("an edge has an empty end; complete it or delete it".into());
        }
        self.has_edges = true;
        let ends = ids.map(|id| self.elements.session.builder.node(&id));
        self.elements.edge(ends, &attributes(fields, &["source", "target", "from", "to"]), 0)
    }
}

/// A value as text. networkx writes a tuple as a list, so a list is spelled as Python's tuple.
fn spell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let item = |item: &Value| {
                item.as_str().map_or_else(|| spell(item), |text| format!("'{text}'"))
            };
            let comma = if items.len() == 1 { "," } else { "" };
            format!("({}{comma})", Vec::from_iter(items.iter().map(item)).join(", "))
        }
        other => other.to_string(),
    }
}

fn attributes(fields: &Map<String, Value>, without: &[&str]) -> Attributes {
    let nested = fields.iter().filter_map(|(name, value)| {
        let inner = value.as_object()?;
        (NESTS.contains(&name.as_str()) || inner.keys().any(|key| is_layer_heading(key)))
            .then_some(inner)
    });
    let kept =
        fields.iter().chain(nested.flatten().filter(|(name, _)| !fields.contains_key(*name)));
    let kept = kept.filter(|(name, value)| !without.contains(&name.as_str()) && !value.is_object());
    let items = kept.flat_map(|(name, value)| {
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        items.iter().map(|item| (name.clone(), spell(item)))
    });
    items.collect()
}
