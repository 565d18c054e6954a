//! GraphML, with the attribute names that Gephi and Cytoscape show.

use std::io::{self, Write};

use plexcut_graph::{Labels, NodeSet};
use plexcut_input::{escape, xml::encode_controls};

use super::{Placed, put};
use crate::layer_table;

pub(crate) fn write(network: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    document(network, None, None, out)
}

/// Writes GraphML in which each node has the attributes `removed` and `cluster`. `clusters` has
/// each node's cluster, or `None` if it was removed, which is written as cluster -1. Costs O(N + E).
///
/// # Panics
/// If `clusters` does not have one item a node.
pub fn write_marked<'a>(
    network: impl Into<Placed<'a>>,
    clusters: &[Option<u32>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let network = network.into();
    assert_eq!(clusters.len(), network.multiplex.graph().node_count(), "one mark a node");
    document(network, Some(clusters), None, out)
}

/// As [`write_marked`], and each edge has the attribute `removed` too. `removed` has one bit an edge, in
/// rising order of layer and ends.
pub fn write_marked_edges(
    network: Placed<'_>,
    clusters: &[Option<u32>],
    removed: &NodeSet,
    out: &mut dyn Write,
) -> io::Result<()> {
    document(network, Some(clusters), Some(removed), out)
}

fn exact(text: &str) -> String {
    escape::xml(&encode_controls(text)).into_owned()
}

fn document(
    network: Placed<'_>,
    clusters: Option<&[Option<u32>]>,
    removed_edges: Option<&NodeSet>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (table, multiplex, points) = (layer_table::TITLE, network.multiplex, network.points());
    let mut keys = vec![(table, "graph", "string"), ("layer", "edge", "string")];
    keys.extend(multiplex.node_names().map(|_| ("label", "node", "string")));
    keys.extend(
        points.first().iter().flat_map(|_| [("x", "node", "double"), ("y", "node", "double")]),
    );
    keys.extend(
        clusters.iter().flat_map(|_| [("removed", "node", "boolean"), ("cluster", "node", "int")]),
    );
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (name, owner, kind) in keys {
        writeln!(
            out,
            r#"  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )?;
    }
    if removed_edges.is_some() {
        writeln!(out, r#"  <key id="cut" for="edge" attr.name="removed" attr.type="boolean"/>"#)?;
    }
    writeln!(out, r#"  <graph edgedefault="undirected">"#)?;
    writeln!(out, r#"    <data key="{table}">{}</data>"#, exact(&layer_table::encode(multiplex)))?;

    let ids: Labels = multiplex.node_ids().iter().map(exact).collect();
    for (node, id) in ids.iter().enumerate() {
        put(out, &[r#"    <node id=""#, id, r#"">"#])?;
        let name = multiplex.node_names().map(|names| names.get(node));
        if let Some(name) = name.filter(|name| !name.is_empty()) {
            put(out, &[r#"<data key="label">"#, &exact(name), "</data>"])?;
        }
        if let Some(Some([x, y])) = points.get(node) {
            write!(out, r#"<data key="x">{x}</data><data key="y">{y}</data>"#)?;
        }
        if let Some(cluster) = clusters.map(|clusters| clusters[node]) {
            write!(out, r#"<data key="removed">{}</data>"#, cluster.is_none())?;
            write!(out, r#"<data key="cluster">{}</data>"#, cluster.map_or(-1, i64::from))?;
        }
        out.write_all(b"</node>\n")?;
    }
    let mut marks = removed_edges.into_iter().flat_map(|removed| removed.iter().by_vals());
    for (layer, label) in multiplex.graph().layers().iter().zip(layer_table::labels(multiplex)) {
        let ending = format!("\"><data key=\"layer\">{}</data>", exact(label));
        for (u, v) in layer.edges() {
            let (u, v) = (ids.get(u as usize), ids.get(v as usize));
            let mark = match marks.next() {
                Some(true) => r#"<data key="cut">true</data>"#,
                Some(false) => r#"<data key="cut">false</data>"#,
                None => "",
            };
            put(
                out,
                &[r#"    <edge source=""#, u, r#"" target=""#, v, &ending, mark, "</edge>\n"],
            )?;
        }
    }
    out.write_all(b"  </graph>\n</graphml>\n")
}
