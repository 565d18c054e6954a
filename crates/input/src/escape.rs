//! Keeping names as text wherever they are shown. Each function costs the length of its argument,
//! and allocates only if something must change.

use std::{borrow::Cow, fmt::Write};

/// For a terminal: control codes, and the marks that reverse the direction of text, become visible.
pub fn terminal(text: &str) -> Cow<'_, str> {
    replace(text, is_control, |out, c| out.extend(c.escape_default()))
}

/// For XML or SVG, as text or as an attribute value. What XML 1.0 cannot hold becomes U+FFFD.
pub fn xml(text: &str) -> Cow<'_, str> {
    let special = |c| matches!(c, '&' | '<' | '>' | '"' | '\'') || c < ' ' || !fits_xml(c);
    replace(text, special, |out, c| match c {
        '&' => out.push_str("&amp;"),
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '"' => out.push_str("&quot;"),
        _ if fits_xml(c) => write!(out, "&#{};", u32::from(c)).expect("a String takes any text"),
        _ => out.push(char::REPLACEMENT_CHARACTER),
    })
}

/// For Markdown, inside a paragraph or a table cell.
pub fn markdown(text: &str) -> Cow<'_, str> {
    let special = |c| "\\`*_[]<>|#~&!$".contains(c) || is_control(c);
    replace(text, special, |out, c| match c {
        _ if is_control(c) => out.push(' '),
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        _ => out.extend(['\\', c]),
    })
}

/// For a cell of a result table: an apostrophe goes before what a spreadsheet would run as a
/// formula. Plain numbers stay as they are. The cell still needs [`csv`].
pub fn spreadsheet(text: &str) -> Cow<'_, str> {
    let formula = text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let number = text.parse::<f64>().is_ok_and(f64::is_finite);
    if formula && !number { format!("'{text}").into() } else { text.into() }
}

/// For a field of a delimited file: in quotes wherever any reader here could split, trim or skip it.
pub fn csv(text: &str) -> Cow<'_, str> {
    let plain = !text.starts_with(['#', '%', '/', '-', '`', '[', '{'])
        && !text.starts_with(is_padding)
        && !text.ends_with(is_padding)
        && !text.contains(|c: char| matches!(c, '"' | ',' | ';' | '|') || c.is_control());
    if plain { text.into() } else { in_quotes(text).into() }
}

/// `text` in double quotes, with its own doubled.
pub fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// What readers trim from a field: spaces, the NULs of fixed-width exports, and the byte-order marks
/// left by joining files.
#[inline]
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{1a}')
}

pub(crate) fn fits_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn replace(
    text: &str,
    special: impl Fn(char) -> bool,
    substitute: impl Fn(&mut String, char),
) -> Cow<'_, str> {
    if !text.contains(&special) {
        return text.into();
    }
    let mut out = String::with_capacity(text.len() + 8);
    text.chars().for_each(|c| if special(c) { substitute(&mut out, c) } else { out.push(c) });
    out.into()
}
