//! multinet's `.mpx`. Actors are the ids, and a name and coordinates are attributes.
//!
//! multinet takes no comment, no empty value and no actor that is in no layer, and its names are
//! ASCII without commas or quotes. So other characters are spelled `_xHHHH_`, and each layer
//! declares a vertex attribute whose name holds that layer's id.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use plexcut_graph::Labels;
use plexcut_input::xml::encode_where;

use super::{Placed, point_fields, put};
use crate::{
    layer_table,
    read::mpx::{LAYER_ID, LAYER_NAME},
};

fn field(text: &str) -> Cow<'_, str> {
    encode_where(text, |at, c| match c {
        ',' | '"' => true,
        '#' => at == 0,
        '-' => at == 0 && text.starts_with("--"),
        ' ' => at == 0 || at + 1 == text.len(),
        _ => !c.is_ascii_graphic(),
    })
}

pub(crate) fn write(network: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (multiplex, points) = (network.multiplex, network.points());
    let (graph, labels) = (multiplex.graph(), layer_table::labels(multiplex));
    let actors: Labels = multiplex.node_ids().iter().map(field).collect();
    let mut layers: Labels = labels.iter().copied().map(field).collect();
    let names = multiplex
        .node_names()
        .map(|_| graph.nodes().map(|node| field(multiplex.node_name(node))).collect::<Labels>());
    let is_spelled = [&actors, &layers]
        .into_iter()
        .chain(&names)
        .any(|all| all.iter().any(|at| at.contains("_x")));
    let has_attributes = is_spelled || multiplex.layer_names().is_some();
    if has_attributes {
        // multinet drops the spaces from a layer's name where it declares an attribute, but nowhere else.
        layers = layers.iter().map(|layer| layer.replace(' ', "_x0020_")).collect();
    }
    out.write_all(b"#TYPE\nmultiplex\n\n#LAYERS\n")?;
    layers.iter().try_for_each(|layer| put(out, &[layer, ",UNDIRECTED\n"]))?;
    let mut attributes = Vec::new();
    if has_attributes {
        out.write_all(b"\n#VERTEX ATTRIBUTES\n")?;
        for (layer, label) in labels.iter().enumerate() {
            attributes.push((layer, LAYER_ID, multiplex.layer_ids().get(layer)));
            attributes.extend(
                Some((layer, LAYER_NAME, multiplex.layer_name(layer))).filter(|at| at.2 != *label),
            );
        }
    }
    for &(layer, kind, value) in &attributes {
        put(out, &[layers.get(layer), ",", kind, &field(value), ",STRING\n"])?;
    }

    if names.is_some() || !points.is_empty() {
        out.write_all(b"\n#ACTOR ATTRIBUTES\n")?;
    }
    names.iter().try_for_each(|_| writeln!(out, "label,STRING"))?;
    // multinet has no number for a missing value.
    let kind = if points.contains(&None) { "STRING" } else { "NUMERIC" };
    points.first().iter().try_for_each(|_| writeln!(out, "x,{kind}\ny,{kind}"))?;
    out.write_all(b"\n#ACTORS\n")?;
    for (node, actor) in actors.iter().enumerate() {
        let [gap, name] = names.as_ref().map_or([""; 2], |names| [",", names.get(node)]);
        put(out, &[actor, gap, name, &point_fields(points.get(node), ','), "\n"])?;
    }
    let mut alone = graph.nodes().filter(|&node| graph.total_degree(node) == 0).peekable();
    if alone.peek().is_some() {
        out.write_all(b"\n#VERTICES\n")?;
    }
    let values = ",NA".repeat(attributes.iter().filter(|at| at.0 == 0).count());
    alone.try_for_each(|node| {
        put(out, &[actors.get(node as usize), ",", layers.get(0), &values, "\n"])
    })?;

    out.write_all(b"\n#EDGES\n")?;
    for (layer, label) in graph.layers().iter().zip(layers.iter()) {
        for (u, v) in layer.edges() {
            put(out, &[actors.get(u as usize), ",", actors.get(v as usize), ",", label, "\n"])?;
        }
    }
    Ok(())
}
