//! The fast path for plain rows whose ids or layers are words.
//!
//! As `numbers` does, it parses in the text's own buffer and leaves any other row to the general
//! reader. A row is plain if it has the usual width, no quote, and nothing to trim.

use plexcut_input::{Separator, Text, number::is_digits};

use super::{Columns, Layout, doubts::Doubts};
use crate::build::{Builder, ONLY_LAYER};

const MOST_COLUMNS: usize = 32;

/// Enough rows for the cache misses of their ids to overlap.
const BATCH: usize = 256;

/// A 1 in each byte of a word.
const ONES: u64 = u64::MAX / 255;

pub(super) struct Words<'a> {
    layout: &'a Layout,
    /// The bytes that may part two fields.
    gaps: [u8; 2],
    /// Between blanks a `#` may start a remark, which only the general reader understands.
    remark: u8,
    /// Whether rows of nothing but small numbers are left to their own, faster path.
    leaves_numbers: bool,
}

impl<'a> Words<'a> {
    /// The fast path for `layout`, if a row's ends, layer and weight are all that it needs.
    pub(super) fn of(layout: &'a Layout, leaves_numbers: bool) -> Option<Self> {
        let (gaps, remark) = match layout.body.separator {
            Separator::Blank => ([b' ', b'\t'], b'#'),
            Separator::Mark(mark) => ([mark; 2], b'"'),
        };
        (layout.is_plain() && layout.width <= MOST_COLUMNS).then_some(Self {
            layout,
            gaps,
            remark,
            leaves_numbers,
        })
    }

    /// Reads rows for as long as they are plain.
    pub(super) fn read(&self, text: &mut Text, builder: &mut Builder, doubts: &mut Doubts) {
        let Columns { ends, layer, weight, .. } = self.layout.columns;
        let heading = self.layout.header.as_ref().map(|header| header.get(ends[0]));
        let (unread, first_line, mut used, mut count) = (text.unread(), text.line(), 0, 0);
        let (mut fields, mut ids, mut layers) = ([""; MOST_COLUMNS], Vec::new(), Vec::new());
        while let Some((written, length)) = self.parse(&unread[used..], &mut fields) {
            let ([u, v], label) =
                (ends.map(|at| fields[at]), layer.map_or(ONLY_LAYER, |at| fields[at]));
            let weight = weight.filter(|&at| at < self.layout.width).map(|at| fields[at]);
            let (is_numbered, has_number) = (is_digits(u) && is_digits(v), is_digits(label));
            if !([u, v, label].into_iter().chain(weight).all(is_word))
                || Some(u) == heading
                || (self.leaves_numbers && is_numbered && has_number && u.len().max(v.len()) < 10)
            {
                break;
            }
            let Ok(layer) = builder.layer(label) else { break };
            weight.iter().for_each(|weight| builder.weights.count_text(weight));
            if !is_numbered {
                doubts.words.add(first_line + count, written);
            }
            if !has_number {
                doubts.layer_words.add(first_line + count, written);
            }
            ids.extend([u, v]);
            layers.push(layer);
            if layers.len() == BATCH {
                builder.edges(&layers, &ids);
                ids.clear();
                layers.clear();
            }
            (used, count) = (used + length, count + 1);
        }
        builder.edges(&layers, &ids);
        doubts.rows += count as usize;
        text.skip_lines(count as usize, used);
    }

    /// The next gap, quote, remark or control code from `at`, sought eight bytes at a time.
    #[inline(always)]
    fn end_of_field(&self, bytes: &[u8], mut at: usize) -> Option<usize> {
        loop {
            let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
            // The top bit of the first byte that is below `limit` is the lowest that this sets.
            let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
            let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
            let found =
                (below(word, b' ') | equal(self.gaps[0]) | equal(b'"') | equal(self.remark))
                    & (ONES << 7);
            if found != 0 {
                return Some(at + found.trailing_zeros() as usize / 8);
            }
            at += 8;
        }
    }

    /// Fills `fields` from the line that starts `text`, and returns that line and its whole length.
    #[inline(always)]
    fn parse<'t>(
        &self,
        text: &'t str,
        fields: &mut [&'t str; MOST_COLUMNS],
    ) -> Option<(&'t str, usize)> {
        let (bytes, width, mut at) = (text.as_bytes(), self.layout.width, 0);
        // It could be a comment, or the title of a layer.
        if !bytes.first()?.is_ascii_alphanumeric() || bytes.get(..5)?.eq_ignore_ascii_case(b"layer")
        {
            return None;
        }
        for (column, field) in fields[..width].iter_mut().enumerate() {
            let start = at;
            at = self.end_of_field(bytes, at)?;
            *field = &text[start..at];
            let needs_text = column + 1 == width || self.layout.body.separator == Separator::Blank;
            if needs_text && !field.as_bytes().last().is_some_and(u8::is_ascii_graphic) {
                return None;
            } else if column + 1 < width {
                at += self.gaps.contains(&bytes[at]).then_some(1)?;
            }
        }
        match bytes[at..] {
            [b'\n', ..] => Some((&text[..at], at + 1)),
            [b'\r', b'\n', ..] => Some((&text[..at], at + 2)),
            _ => None,
        }
    }
}

#[inline(always)]
fn is_word(field: &str) -> bool {
    let bytes = field.as_bytes();
    bytes.first().is_some_and(u8::is_ascii_alphanumeric)
        && bytes[bytes.len() - 1].is_ascii_graphic()
}
