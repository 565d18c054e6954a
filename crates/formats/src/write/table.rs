//! Layered edge lists and CSV. A node or layer with no edge is kept as a self-loop, so that the one
//! file holds the whole structure.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use plexcut_graph::{Labels, Multiplex, Node, NodeRule, node_set};
use plexcut_input::escape;

use super::{Placed, point_fields, put};

/// Calls `visit` with the layer and ends of each row.
fn for_each_row(
    multiplex: &Multiplex,
    mut visit: impl FnMut(usize, usize, usize) -> io::Result<()>,
) -> io::Result<()> {
    let graph = multiplex.graph();
    for (position, layer) in graph.layers().iter().enumerate() {
        let stand_in = (layer.edge_count() == 0 && graph.node_count() > 0).then_some((0, 0));
        let mut edges = layer.edges().chain(stand_in);
        edges.try_for_each(|(u, v): (Node, Node)| visit(position, u as usize, v as usize))?;
    }
    let active = node_set(graph.node_count(), graph.nodes_under(NodeRule::Active));
    active.iter_zeros().try_for_each(|node| visit(graph.layer_count() - 1, node, node))
}

/// A field between blanks.
fn word(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_whitespace) {
        escape::in_quotes(text).into()
    } else {
        escape::csv(text)
    }
}

pub(crate) fn layered(Placed { multiplex, .. }: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    let nodes: Labels = multiplex.node_ids().iter().map(word).collect();
    let layers: Labels = multiplex.layer_ids().iter().map(word).collect();
    // Other programs skip the comment. For this one it settles what three columns are.
    out.write_all(b"# layer source target\n")?;
    for_each_row(multiplex, |layer, u, v| {
        put(out, &[layers.get(layer), " ", nodes.get(u), " ", nodes.get(v), "\n"])
    })
}

pub(super) fn node_names(network: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (multiplex, points) = (network.multiplex, network.points());
    let header =
        if points.is_empty() { "nodeID nodeLabel" } else { "nodeID nodeLabel nodeX nodeY" };
    names(header, multiplex.node_ids(), multiplex.node_names(), &points, out)
}

pub(super) fn layer_names(
    Placed { multiplex, .. }: Placed<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    names("layerID layerLabel", multiplex.layer_ids(), multiplex.layer_names(), &[], out)
}

fn names(
    header: &str,
    ids: &Labels,
    names: Option<&Labels>,
    points: &[Option<[f64; 2]>],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "{header}")?;
    ids.iter().enumerate().try_for_each(|(position, id)| {
        let name = names.map(|names| names.get(position)).filter(|name| !name.is_empty());
        // Before coordinates the name's column must be filled.
        let name = name.map(word).or(points.first().map(|_| "\"\"".into()));
        let name = name.map_or(String::new(), |name| format!(" {name}"));
        put(out, &[&word(id), &name, &point_fields(points.get(position), ' '), "\n"])
    })
}

pub(crate) fn csv(network: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    delimited(network.multiplex, ",", out)
}

pub(crate) fn tsv(network: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    delimited(network.multiplex, "\t", out)
}

fn delimited(multiplex: &Multiplex, gap: &str, out: &mut dyn Write) -> io::Result<()> {
    let fields = |labels: &Labels| labels.iter().map(escape::csv).collect::<Labels>();
    let (nodes, layers) = (fields(multiplex.node_ids()), fields(multiplex.layer_ids()));
    let (node_names, layer_names) =
        (multiplex.node_names().map(fields), multiplex.layer_names().map(fields));
    let mut header = vec!["source", "target", "layer"];
    header.extend(node_names.iter().flat_map(|_| ["source_name", "target_name"]));
    header.extend(layer_names.iter().map(|_| "layer_name"));
    writeln!(out, "{}", header.join(gap))?;
    for_each_row(multiplex, |layer, u, v| {
        put(out, &[nodes.get(u), gap, nodes.get(v), gap, layers.get(layer)])?;
        if let Some(names) = &node_names {
            put(out, &[gap, names.get(u), gap, names.get(v)])?;
        }
        if let Some(names) = &layer_names {
            put(out, &[gap, names.get(layer)])?;
        }
        out.write_all(b"\n")
    })
}
