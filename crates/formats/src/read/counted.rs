//! What the formats share whose nodes are numbers up to a declared count.

use plexcut_input::{Refusal, Result, Source, words::quoted};

use crate::build::Builder;

/// The ids of the two kinds of node in a matrix that is not square start with these.
pub(super) const TWO_MODES: [&str; 2] = ["row", "column"];

/// The value of `field`, if it is a whole number.
#[inline]
pub(super) fn whole(field: &str) -> Option<u64> {
    field.parse().ok().filter(|_| !field.starts_with('+'))
}

/// The values of `line`, if it holds nothing but a few whole numbers.
pub(super) fn counts(line: &str) -> Option<Vec<u64>> {
    line.split_ascii_whitespace().take(8).map(whole).collect()
}

/// The number in `field` of one of `count` nodes.
#[inline]
pub(super) fn node(field: &str, count: u64) -> Result<u64, Refusal> {
    whole(field).filter(|number| (1..=count).contains(number)).ok_or_else(|| match field {
        "" => "the row is short; complete it or delete it".into(),
        _ => format!(
            "{} is not a node from 1 to {count}, as the file declares; correct it or the count",
            quoted(field)
        ),
    })
}

/// Fails unless a file has the number of `things` that it declares.
pub(super) fn check(things: &str, declared: u64, found: u64) -> Result<(), Refusal> {
    let cure = if found < declared {
        "it is cut short, or the count is wrong"
    } else {
        "correct the count"
    };
    match declared == found {
        true => Ok(()),
        false => Err(format!("it declares {declared} {things} and has {found}; {cure}")),
    }
}

/// As [`check`], where what was read is still a network.
pub(crate) fn note(source: &Source, things: &str, declared: u64, found: u64) {
    check(things, declared, found).unwrap_or_else(|why| source.note(why));
}

/// As [`note`], for edges that may be counted or listed from both of their ends.
pub(super) fn note_edges(source: &Source, declared: u64, found: u64) {
    if declared.checked_mul(2) != Some(found) {
        note(source, "edges", declared, found);
    }
}

/// Holds the nodes that were read to the count that `source` declares. Where they are numbered from
/// 0 or 1 within that count, the numbers that are missing are nodes with no edge. Any other
/// mismatch gets a note.
pub(super) fn honour_nodes(source: &Source, builder: &mut Builder, declared: u64) -> Result<()> {
    builder.expected = Some((source.clone(), declared));
    let zero = builder.numbered_node(0);
    let first = u64::from(!builder.mentions().any(|node| node == zero));
    match declared.saturating_add(first).checked_sub(1) {
        Some(last) if builder.has_only_numbers_to(last) => {
            builder.declare_range("", first..=last).map_err(|why| source.error(why))
        }
        _ => Ok(()),
    }
}
