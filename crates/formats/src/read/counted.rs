//! What the formats share whose nodes are numbers up to a declared count.

use plexcut_input::{Refusal, words::quoted};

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
