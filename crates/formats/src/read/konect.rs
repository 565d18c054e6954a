//! KONECT: `% sym|asym|bip weights`, perhaps `% edges left right`, and rows `u v [weight [time]]`.
//! In a dynamic network a weight of -1 removes its edge.
//! The two sides of a bipartite network each count from 1, and are different nodes.

use hashbrown::HashMap;
use plexcut_input::{Refusal, Result, Source, Text, number, words};

use super::{
    Session, Start, counted,
    table::{self, Hint, Shape},
};
use crate::build::ONLY_LAYER;

const SIDES: [&str; 2] = ["left", "right"];

/// The word for the structure, its line, and the line below it.
fn heading<'a>(start: &'a Start<'_>) -> Option<(&'static str, &'a str, &'a str)> {
    let structure = |line: &str| {
        let mut words = line.strip_prefix('%')?.split_ascii_whitespace();
        let first = words.next().filter(|_| words.count() <= 2)?;
        ["sym", "asym", "bip"].into_iter().find(|known| first.eq_ignore_ascii_case(known))
    };
    let lines = start.lines().zip(start.lines().skip(1).chain([""]));
    lines.take(10).find_map(|(line, below)| Some((structure(line)?, line, below)))
}

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    heading(start).is_some()
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let mut start = Start::of(source)?;
    start.decode()?;
    let (structure, line, below) = heading(&start).unwrap_or_default();
    let (is_bipartite, is_dynamic) = (structure == "bip", line.to_lowercase().contains("dynamic"));
    let counts = below.strip_prefix('%').and_then(counted::counts).unwrap_or_default();
    let sizes = if let [_, left, right] = counts[..] { Some([left, right]) } else { None };
    session.builder.is_directed |= structure == "asym";
    let mut reading = "a KONECT network".to_owned();
    if !is_bipartite && !is_dynamic {
        reading =
            format!("{reading}, {}", table::read(source, session, Hint::Shape(Shape::Edges))?);
    } else if session.options.columns().any(|value| value != "none") {
        return Err(source.error("this KONECT file has one layer; leave out the flags for columns"));
    } else {
        let sides = if is_bipartite { SIDES } else { [""; 2] };
        read_rows(source, session, sides, sizes.unwrap_or([u64::MAX; 2]), is_dynamic)?;
    }
    counts.first().inspect(|&&rows| counted::note(source, "rows", rows, session.table_rows));
    let builder = &mut session.builder;
    if !is_bipartite {
        sizes.map_or(Ok(()), |[nodes, _]| counted::honour_nodes(source, builder, nodes))?;
        return Ok(reading);
    }
    for (side, size) in SIDES.into_iter().zip(sizes.into_iter().flatten()) {
        builder.declare_range(side, 1..=size).map_err(|why| source.error(why))?;
    }
    Ok("a bipartite KONECT network, with the nodes left1, ... and right1, ...".into())
}

/// Reads rows whose ends have the prefixes `sides`. Of a dynamic network, the last state is kept.
fn read_rows(
    source: &Source,
    session: &mut Session<'_>,
    sides: [&str; 2],
    sizes: [u64; 2],
    is_dynamic: bool,
) -> Result<()> {
    let (builder, mut text) = (&mut session.builder, Text::open(source)?);
    let layer = builder.layer(ONLY_LAYER).map_err(|why| source.error(why))?;
    // The time of each pair's latest row, and whether that row adds the edge.
    let mut latest = HashMap::new();
    while let Some((line, written)) = text.next_line()? {
        let mut fields = written.split_ascii_whitespace();
        let [u, v, weight, time] = [(); 4].map(|()| fields.next().unwrap_or_default());
        if u.is_empty() || u.starts_with('%') {
            continue;
        }
        session.table_rows += 1;
        let mut add = || -> Result<(), Refusal> {
            let numbers = [counted::node(u, sizes[0])?, counted::node(v, sizes[1])?];
            let mut ends = [0, 1].map(|side| builder.counted_node(sides[side], numbers[side]));
            if !is_dynamic {
                return builder.weighted_edge(layer, ends, weight);
            } else if !builder.is_directed {
                ends.sort_unstable();
            }
            let event = (number::parse(time).unwrap_or(0.0), !weight.starts_with('-'));
            let last = latest.entry(ends).or_insert(event);
            *last = if event.0 >= last.0 { event } else { *last };
            Ok(())
        };
        add().map_err(|why| source.error_at(line, why))?;
    }
    for (&[u, v], &(_, is_added)) in &latest {
        if is_added {
            builder.edge(layer, u, v)
        } else {
            [u, v].into_iter().for_each(|end| builder.mention(end))
        }
    }
    if is_dynamic {
        let removed = words::counted(latest.values().filter(|event| !event.1).count(), "edge");
        source.note(format_args!("the network is dynamic, and was read as it stands at its end, without {removed} that it removes"));
    }
    Ok(())
}
