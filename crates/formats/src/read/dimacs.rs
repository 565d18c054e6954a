//! DIMACS: comments `c ...`, a problem line `p edge n m`, and edges `e u v` or arcs `a u v weight`.
//! PACE leaves out the letter before an edge.

use plexcut_input::{Refusal, Result, Source, Text, words::quoted};

use super::{Session, Start, counted};
use crate::build::{Builder, ONLY_LAYER};

const PROBLEMS: [&str; 14] = [
    "edge", "edges", "col", "clq", "sp", "max", "min", "asn", "mat", "tw", "td", "ds", "cep", "tww",
];

fn is_comment(line: &str) -> bool {
    line.split_ascii_whitespace().next().is_none_or(|word| word == "c")
        || line.starts_with(['%', '#'])
}

/// The counts of nodes and edges in a problem line.
fn problem(line: &str) -> Option<(u64, u64)> {
    match Vec::from_iter(line.split_ascii_whitespace().take(5))[..] {
        ["p", kind, nodes, edges] if PROBLEMS.contains(&kind) => {
            counted::whole(nodes).zip(counted::whole(edges))
        }
        _ => None,
    }
}

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    start.lines().find(|line| !is_comment(line)).and_then(problem).is_some()
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let (builder, mut text) = (&mut session.builder, Text::open(source)?);
    let (mut declared, mut found) = (None, 0);
    while let Some((line, written)) = text.next_line()? {
        match declared {
            _ if is_comment(written) => {}
            Some((nodes, _)) => {
                found += row(written, nodes, builder).map_err(|why| source.error_at(line, why))?
            }
            None => {
                let wrong = "DIMACS starts with a line such as \"p edge NODES EDGES\"; add it, or give another --format";
                declared = Some(problem(written).ok_or_else(|| source.error_at(line, wrong))?);
            }
        }
    }
    let (nodes, edges) = declared.ok_or_else(|| source.error("there are no edges in it"))?;
    // Published instances count an edge once and list it twice, or the other way round.
    if 2 * found != edges && Some(found) != edges.checked_mul(2) {
        counted::check("edges", edges, found).map_err(|why| source.error(why))?;
    }
    builder.layer(ONLY_LAYER).map_err(|why| source.error(why))?;
    counted::honour_nodes(source, builder, nodes)?;
    Ok("a DIMACS graph".into())
}

/// Returns how many edges the row has.
fn row(written: &str, nodes: u64, builder: &mut Builder) -> Result<u64, Refusal> {
    let mut fields = written.split_ascii_whitespace().peekable();
    match fields.next_if(|field| counted::whole(field).is_none()) {
        None | Some("e") => {}
        Some("a") => builder.is_directed = true,
        Some("n" | "v" | "d" | "x") => return Ok(0),
        Some(other) => {
            return Err(format!(
                "no row of DIMACS starts with {}; start a comment with c",
                quoted(other)
            ));
        }
    }
    let mut next = || fields.next().unwrap_or_default();
    // The format numbers nodes from 1, but many programs write it from 0.
    let node = |field| if field == "0" { Ok(0) } else { counted::node(field, nodes) };
    let ends = [node(next())?, node(next())?];
    let (layer, ends) = (builder.layer(ONLY_LAYER)?, ends.map(|end| builder.counted_node("", end)));
    builder.weighted_edge(layer, ends, next()).map(|()| 1)
}
