//! METIS: a row `n m [fmt [ncon]]`, and then the neighbours of each node from 1 to n, a row each.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashSet};
use plexcut_input::{Refusal, Result, Source, Text};

use super::{Session, Start, counted};
use crate::build::ONLY_LAYER;

struct Header {
    nodes: u64,
    edges: u64,
    /// How many fields stand before a row's neighbours: the node's size and its weights.
    leading: usize,
    has_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let (nodes, edges, code, constraints) = match counted::counts(line)?[..] {
            [nodes, edges] => (nodes, edges, 0, 1),
            [nodes, edges, code] => (nodes, edges, code, 1),
            [nodes, edges, code, constraints] => {
                (nodes, edges, code, constraints.clamp(1, 1 << 16))
            }
            _ => return None,
        };
        let leading = (code / 100 + code / 10 % 10 * constraints) as usize;
        matches!(code, 0 | 1 | 10 | 11 | 100 | 101 | 110 | 111).then_some(Self {
            nodes,
            edges,
            leading,
            has_weights: code % 10 == 1,
        })
    }
}

/// Whether the counts fit and every edge is listed from both ends. A `.graph` file whose rows are
/// of many widths is no edge list, so it passes, and reading it says what is wrong.
pub(crate) fn fits(start: &Start<'_>) -> bool {
    let Some(header) = start.uncommented().next().and_then(Header::parse) else { return false };
    let widths: HashSet<_> =
        start.uncommented().map(|line| line.split_ascii_whitespace().count()).collect();
    let is_named = start.source.extension() == "graph";
    // This spares a long edge list a second pass.
    let is_even = widths.len() == 1 && start.uncommented().count() > 100;
    (is_named && widths.len() > 2)
        || ((is_named || !is_even)
            && header.edges > 0
            && scan(start.source, |_, _, _| Ok(())).is_ok())
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let builder = &mut session.builder;
    let layer = builder.layer(ONLY_LAYER).map_err(|why| source.error(why))?;
    let nodes = scan(source, |u, v, weight| {
        let ends = [u, v].map(|end| builder.counted_node("", end));
        builder.weighted_edge(layer, ends, weight)
    })?;
    builder.declare_range("", 1..=nodes).map_err(|why| source.error(why))?;
    Ok("a METIS graph".into())
}

/// Calls `visit` once with each edge and its weight, checks the counts, and returns that of nodes.
fn scan(
    source: &Source,
    mut visit: impl FnMut(u64, u64, &str) -> Result<(), Refusal>,
) -> Result<u64> {
    let (mut text, mut header, hasher) = (Text::open(source)?, None, DefaultHashBuilder::default());
    // Each edge adds its hash from one end and takes it away from the other.
    let (mut u, mut entries, mut balance) = (0, 0, 0u64);
    while let Some((line, written)) = text.next_line()? {
        let (written, fail) = (written.trim(), |why| source.error_at(line, why));
        if written.starts_with('%') || (header.is_none() && written.is_empty()) {
            continue;
        }
        let Some(Header { nodes, leading, has_weights, .. }) = header else {
            let wrong = || {
                fail("METIS starts with the counts of nodes and edges; add them, or give --format adjlist".to_owned())
            };
            header = Some(Header::parse(written).ok_or_else(wrong)?);
            continue;
        };
        if u == nodes && !written.is_empty() {
            return Err(fail(format!(
                "there are more rows than the {nodes} nodes that it declares; correct the count"
            )));
        }
        u = nodes.min(u + 1);
        let mut fields = written.split_ascii_whitespace().skip(leading);
        while let Some(field) = fields.next() {
            let v = counted::node(field, nodes).map_err(fail)?;
            let weight = if has_weights { fields.next() } else { Some("") };
            let weight = weight.ok_or_else(|| fail("the last neighbour has no weight".into()))?;
            let hash = if u == v { 0 } else { hasher.hash_one((u.min(v), u.max(v))) };
            balance = if u < v { balance.wrapping_add(hash) } else { balance.wrapping_sub(hash) };
            entries += 1;
            if u <= v {
                visit(u, v, weight).map_err(fail)?;
            }
        }
    }
    let header = header.ok_or_else(|| source.error("there are no edges in it"))?;
    // The empty rows of the last nodes may have been trimmed, so only the edges are counted.
    counted::check("edges", header.edges, entries / 2).map_err(|why| source.error(why))?;
    match balance {
        0 => Ok(header.nodes),
        _ => {
            Err(source
                .error("some edge is in the row of only one of its ends; METIS lists it in both"))
        }
    }
}
