//! multinet's `.mpx`: comma-separated rows in sections such as `#ACTORS` and `#EDGES`.

use plexcut_input::{
    Refusal, Result, Row, Rows, Separator, Source, Text,
    words::{plain, quoted},
    xml,
};

use super::{Session, Start};
use crate::{
    build::{Axes, Builder},
    layer_table,
};

/// How the names start of the vertex attributes in which plexcut keeps a layer's id and name.
pub(crate) const LAYER_ID: &str = "plexcut_id_";
pub(crate) const LAYER_NAME: &str = "plexcut_name_";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Type,
    Layers,
    ActorAttributes,
    Actors,
    Vertices,
    VertexAttributes,
    EdgeAttributes,
    Edges,
    Unused,
}

/// The section that `line` opens, and what follows its name on the line.
fn heading(line: &str) -> Option<(Section, String)> {
    let name = plain(line.trim_start().strip_prefix('#')?);
    let section = match name.as_str() {
        "layers" => Section::Layers,
        "actorattributes" => Section::ActorAttributes,
        "actors" => Section::Actors,
        "vertices" | "nodes" => Section::Vertices,
        "edgeattributes" => Section::EdgeAttributes,
        "edges" => Section::Edges,
        "vertexattributes" | "nodeattributes" => Section::VertexAttributes,
        _ => {
            let version =
                name.strip_prefix("version").filter(|at| at.chars().all(char::is_numeric));
            let kind =
                name.strip_prefix("type").filter(|at| at.is_empty() || at.starts_with("multi"));
            let version = version.map(|_| (Section::Unused, String::new()));
            return kind.map(|kind| (Section::Type, kind.into())).or(version);
        }
    };
    Some((section, String::new()))
}

/// Whether the first line is a section heading, and not just a comment such as `# edges`.
pub(crate) fn recognise(start: &Start<'_>) -> bool {
    let mut lines = start.lines().filter(|line| !line.starts_with("--"));
    let Some(first) = lines.next().filter(|line| !line.starts_with("# ")) else { return false };
    heading(first).is_some_and(|(section, _)| {
        section != Section::Edges || lines.next().is_some_and(|line| line.contains(','))
    })
}

struct Mpx<'a> {
    builder: &'a mut Builder,
    /// Whether each end of an edge has its own layer.
    multilayer: bool,
    has_edges: bool,
    /// Whether plexcut wrote it, and may have spelled characters as `_xHHHH_`.
    is_own: bool,
    actor_attributes: Vec<String>,
    /// The column of `#ACTORS` that holds a name.
    name_column: Option<usize>,
    /// The attributes of an actor that are its coordinates.
    axes: Option<Axes>,
    /// The layer of each edge attribute, which is empty for all layers, and whether it is the weight.
    edge_attributes: Vec<(String, bool)>,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let mut mpx = Mpx {
        builder: &mut session.builder,
        edge_attributes: Vec::new(),
        multilayer: false,
        has_edges: false,
        is_own: is_own(source)?,
        actor_attributes: Vec::new(),
        axes: None,
        name_column: None,
    };
    let (mut rows, mut row) = (Rows::open(source, Separator::COMMA, &["--", "#"])?, Row::default());
    // A file with no heading is all edges.
    let mut section = Section::Edges;
    while rows.next(&mut row)? {
        let written = row.written().trim_start();
        let step = if !rows.is_comment(&row) {
            mpx.row(section, &row)
        } else if let Some(comment) = written.strip_prefix("--") {
            let table = comment.trim_start().strip_prefix(layer_table::TITLE);
            table.map_or(Ok(()), |json| layer_table::restore(json, mpx.builder))
        } else if let Some((opened, rest)) = heading(written) {
            section = opened;
            if rest.is_empty() { Ok(()) } else { mpx.set_type(&rest) }
        } else if written.starts_with("# ") || written == "#" {
            Ok(())
        } else {
            Err(format!(
                "{} is not a section of .mpx; start a comment with --, or put the name in quotes",
                quoted(written)
            ))
        };
        step.map_err(|why| source.error_at(row.line, why))?;
    }
    Ok("a multinet .mpx file".into())
}

fn is_own(source: &Source) -> Result<bool> {
    let (mut text, mark) = (Text::open(source)?, format!(",{LAYER_ID}"));
    let mut section = Section::Edges;
    while let Some((_, line)) = text.next_line()? {
        section = heading(line).map_or(section, |at| at.0);
        match section {
            Section::VertexAttributes if line.contains(&mark) => return Ok(true),
            Section::Actors | Section::Edges => break,
            _ => {}
        }
    }
    Ok(false)
}

impl Mpx<'_> {
    fn set_type(&mut self, kind: &str) -> Result<(), Refusal> {
        self.multilayer = match plain(kind).as_str() {
            "multiplex" => false,
            "multilayer" if self.has_edges => return Err("move #TYPE above the edges".into()),
            "multilayer" => true,
            _ => return Err(format!("the type is {}, not multiplex or multilayer", quoted(kind))),
        };
        Ok(())
    }

    /// The weight in `row`, an edge of `layer` whose attributes start at the column `first`.
    fn weight<'r>(&self, row: &'r Row, first: usize, layer: &str) -> &'r str {
        let mut own = self.edge_attributes.iter().filter(|at| at.0.is_empty() || at.0 == layer);
        own.position(|at| at.1).map_or("", |at| row.get(first + at))
    }

    fn row(&mut self, section: Section, row: &Row) -> Result<(), Refusal> {
        let needs = |shape: &str| {
            let complete = (0..shape.split(',').count()).all(|column| !row.get(column).is_empty());
            complete.then_some(()).ok_or_else(|| {
                format!("the row {} is short; this section takes {shape}", quoted(row.written()))
            })
        };
        let is_own = self.is_own;
        let text = |at| if is_own { xml::decode_controls(row.get(at)) } else { row.get(at).into() };
        match section {
            Section::Type => self.set_type(row.get(0))?,
            Section::Layers => {
                needs("layer")?;
                self.builder.layer(&text(0))?;
                self.builder.is_directed |= row.iter().skip(1).any(|at| plain(at) == "directed");
            }
            Section::ActorAttributes => {
                self.actor_attributes.push(row.get(0).into());
                self.axes = Axes::among(
                    self.actor_attributes.iter().take(crate::columns::MOST).map(String::as_str),
                );
                if matches!(plain(row.get(0)).as_str(), "name" | "label") {
                    self.name_column.get_or_insert(self.actor_attributes.len());
                }
            }
            Section::Actors => {
                needs("actor")?;
                let node =
                    self.builder.declare(&text(0), &self.name_column.map(text).unwrap_or_default());
                if let Some(Axes { columns, are_degrees }) = self.axes {
                    self.builder.places.add(node, columns.map(|at| row.get(at + 1)), are_degrees);
                }
            }
            Section::Vertices => {
                needs("actor,layer")?;
                self.builder.declare(&text(0), "");
                self.builder.layer(&text(1))?;
            }
            Section::EdgeAttributes => {
                let layer = if row.len() > 2 { row.get(0) } else { "" };
                let name = row.get(usize::from(row.len() > 2));
                if self.edge_attributes.len() < crate::columns::MOST {
                    self.edge_attributes
                        .push((layer.into(), crate::columns::is_weight_heading(name)));
                }
            }
            Section::Edges if self.multilayer => {
                needs("actor,layer,actor,layer")?;
                let (u, v) = (self.builder.node(&text(0)), self.builder.node(&text(2)));
                self.builder.extended_edge(
                    (u, row.get(1)),
                    (v, row.get(3)),
                    self.weight(row, 4, row.get(1)),
                )?;
            }
            Section::Edges => {
                needs("actor,actor,layer")?;
                let (u, v) = (self.builder.node(&text(0)), self.builder.node(&text(1)));
                let layer = self.builder.layer(&text(2))?;
                self.builder.weighted_edge(layer, [u, v], self.weight(row, 3, row.get(2)))?;
                self.has_edges = true;
            }
            Section::VertexAttributes if self.is_own => {
                let (label, attribute) = (text(0), text(1));
                let layer = self.builder.layer(&label)?;
                if let Some(id) = attribute.strip_prefix(LAYER_ID) {
                    self.builder.identify_layer(layer, id);
                    if id != label {
                        self.builder.name_layer(layer, &label);
                    }
                } else if let Some(name) = attribute.strip_prefix(LAYER_NAME) {
                    self.builder.name_layer(layer, name);
                }
            }
            Section::VertexAttributes | Section::Unused => {}
        }
        Ok(())
    }
}
