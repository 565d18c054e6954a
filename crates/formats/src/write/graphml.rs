//! GraphML, with the attribute names that Gephi and Cytoscape show.

use std::io::{self, Write};

use plexcut_graph::{Labels, NodeSet};
use plexcut_input::{escape, xml::encode_controls};

use super::{Placed, put};
use crate::layer_table;

pub(crate) fn write(network: Placed<'_>, out: &mut dyn Write) -> io::Result<()> {
    document(network, None, None, out)
}

/// What a removal does to each node. `None` stands for a node that is removed.
#[derive(Clone, Copy, Debug)]
pub enum Marks<'a> {
    /// The number of its mutual cluster, for the attribute `cluster`, where a removed node has -1.
    Clusters(&'a [Option<u32>]),
    /// Whether it works, for the attribute `working`.
    Working(&'a [Option<bool>]),
}

/// Writes GraphML in which each node has the attribute `removed` and that of its `marks`. With
/// `removed_edges`, which has one bit an edge in rising order of layer and ends, each edge has the attribute
/// `removed` too. Costs O(N + E).
///
/// # Panics
/// If `marks` has fewer items than there are nodes.
pub fn write_marked<'a>(
    network: impl Into<Placed<'a>>,
    marks: Marks<'_>,
    removed_edges: Option<&NodeSet>,
    out: &mut dyn Write,
) -> io::Result<()> {
    document(network.into(), Some(marks), removed_edges, out)
}

fn exact(text: &str) -> String {
    escape::xml(&encode_controls(text)).into_owned()
}

fn document(
    network: Placed<'_>,
    marks: Option<Marks<'_>>,
    removed_edges: Option<&NodeSet>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (table, multiplex, points) = (layer_table::TITLE, network.multiplex, network.points());
    let mut keys = vec![(table, "graph", "string"), ("layer", "edge", "string")];
    keys.extend(multiplex.node_names().map(|_| ("label", "node", "string")));
    keys.extend(
        points.first().iter().flat_map(|_| [("x", "node", "double"), ("y", "node", "double")]),
    );
    keys.extend(marks.iter().flat_map(|marks| {
        let own = match marks {
            Marks::Clusters(_) => ("cluster", "node", "int"),
            Marks::Working(_) => ("working", "node", "boolean"),
        };
        [("removed", "node", "boolean"), own]
    }));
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
        match marks {
            Some(Marks::Clusters(clusters)) => {
                let cluster = clusters[node];
                write!(out, r#"<data key="removed">{}</data>"#, cluster.is_none())?;
                write!(out, r#"<data key="cluster">{}</data>"#, cluster.map_or(-1, i64::from))?;
            }
            Some(Marks::Working(working)) => {
                write!(out, r#"<data key="removed">{}</data>"#, working[node].is_none())?;
                write!(out, r#"<data key="working">{}</data>"#, working[node] == Some(true))?;
            }
            None => {}
        }
        out.write_all(b"</node>\n")?;
    }
    let mut cuts = removed_edges.into_iter().flat_map(|removed| removed.iter().by_vals());
    for (layer, label) in multiplex.graph().layers().iter().zip(layer_table::labels(multiplex)) {
        let ending = format!("\"><data key=\"layer\">{}</data>", exact(label));
        for (u, v) in layer.edges() {
            let (u, v) = (ids.get(u as usize), ids.get(v as usize));
            let mark = match cuts.next() {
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
