//! Names and sentences, made safe to show.

/// The most characters of a name in a label, a cell or a sentence.
const LONGEST_NAME: usize = 80;

/// The left-to-right mark, which is invisible.
const LEFT_TO_RIGHT: char = '\u{200e}';

/// `name` for a sentence, with an ellipsis where it is too long. A right-to-left name ends in a mark
/// that keeps it from taking the next name or number into its own direction.
pub fn short_name(name: &str) -> String {
    let mut name = clip_name(name);
    name.extend(name.contains(is_right_to_left).then_some(LEFT_TO_RIGHT));
    name
}

/// `name` for a cell or a label, where it stands alone.
pub(crate) fn clip_name(name: &str) -> String {
    clip(name, LONGEST_NAME)
}

pub(crate) fn clip(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` for an element or an attribute.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `text` with its control codes, and the marks that override its direction, spelled out. A
/// right-to-left word before a comma or a colon is kept from taking what follows into its direction.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if matches!(c, ',' | ':' | ';') && shown.ends_with(is_right_to_left) {
            shown.push(LEFT_TO_RIGHT);
        }
        match c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            true => shown.extend(c.escape_default()),
            false => shown.push(c),
        }
    }
    shown
}

/// Whether `c` is in one of Unicode's blocks for right-to-left scripts.
fn is_right_to_left(c: char) -> bool {
    matches!(u32::from(c), 0x590..=0x8ff | 0xfb1d..=0xfdff | 0xfe70..=0xfefc | 0x10800..=0x10fff | 0x1e800..=0x1efff)
}
