//! KONECT: `% sym|asym|bip weights`, perhaps `% edges left right`, and rows `u v [weight [time]]`.
//! The two sides of a bipartite network each count from 1, and are different nodes.

use plexcut_input::{Result, Source, Text};

use super::{
    Session, Start, counted,
    table::{self, Hint, Shape},
};
use crate::build::ONLY_LAYER;

const SIDES: [&str; 2] = ["left", "right"];

/// The word for the structure, and the line below it.
fn heading<'a>(start: &'a Start<'_>) -> Option<(&'static str, &'a str)> {
    let structure = |line: &str| {
        let mut words = line.strip_prefix('%')?.split_ascii_whitespace();
        let first = words.next().filter(|_| words.count() <= 2)?;
        ["sym", "asym", "bip"].into_iter().find(|known| first.eq_ignore_ascii_case(known))
    };
    let lines = start.lines().zip(start.lines().skip(1).chain([""]));
    lines.take(10).find_map(|(line, below)| Some((structure(line)?, below)))
}

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    heading(start).is_some()
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let mut start = Start::of(source)?;
    start.decode()?;
    let (structure, below) = heading(&start).unwrap_or_default();
    let counts = below.strip_prefix('%').and_then(counted::counts);
    let sizes = match counts.as_deref() {
        Some(&[_, left, right]) => Some([left, right]),
        _ => None,
    };
    session.builder.is_directed |= structure == "asym";
    if structure != "bip" {
        let reading = table::read(source, session, Hint::Shape(Shape::Edges))?;
        if let Some([nodes, _]) =
            sizes.filter(|&[nodes, _]| session.builder.has_only_numbers_to(nodes))
        {
            session.builder.declare_range("", 1..=nodes).map_err(|why| source.error(why))?;
        }
        return Ok(format!("a KONECT network, {reading}"));
    }
    if session.options.columns().any(|value| value != "none") {
        return Err(source.error("a bipartite KONECT file has one layer; leave out the flags for columns, or give --format edges"));
    }
    let (builder, mut text) = (&mut session.builder, Text::open(source)?);
    while let Some((line, written)) = text.next_line()? {
        let mut fields = written.split_ascii_whitespace().peekable();
        if fields.peek().is_none_or(|first| first.starts_with('%')) {
            continue;
        }
        let mut add = || {
            let mut ends = [0; 2];
            for side in 0..2 {
                let count = sizes.map_or(u64::MAX, |sizes| sizes[side]);
                let number = counted::node(fields.next().unwrap_or_default(), count)?;
                ends[side] = builder.counted_node(SIDES[side], number);
            }
            let layer = builder.layer(ONLY_LAYER)?;
            builder.weighted_edge(layer, ends, fields.next().unwrap_or_default())
        };
        add().map_err(|why| source.error_at(line, why))?;
    }
    for (side, size) in SIDES.into_iter().zip(sizes.into_iter().flatten()) {
        builder.declare_range(side, 1..=size).map_err(|why| source.error(why))?;
    }
    Ok("a bipartite KONECT network, with the nodes left1, ... and right1, ...".into())
}
