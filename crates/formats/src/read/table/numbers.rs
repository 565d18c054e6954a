//! The fast path for rows of plain numbers, which is what large files hold.
//!
//! It parses in the text's own buffer, in one pass and with no fields. At any other row it stops
//! and leaves that row to the general reader, so it has no errors or notes of its own.

use hashbrown::HashMap;
use plexcut_input::{Separator, Text};

use super::{Columns, Layout};
use crate::build::{Builder, ONLY_LAYER};

const MOST_COLUMNS: usize = 8;

/// Any number of this many digits is its own key.
const MOST_DIGITS: usize = 9;

pub(super) struct Numbers {
    columns: Columns,
    width: usize,
    /// The bytes that may part two fields.
    gaps: [u8; 2],
    /// The layer of each number, and the last that was asked for.
    layers: HashMap<u32, usize>,
    recent: Option<(u32, usize)>,
}

impl Numbers {
    /// The fast path for `layout`, if a row's numbers are all that it needs.
    pub(super) fn of(layout: &Layout) -> Option<Self> {
        let Layout { mut columns, width, .. } = *layout;
        columns.weight = columns.weight.filter(|&at| at < width);
        let suits = width <= MOST_COLUMNS && layout.is_plain();
        let gaps = match layout.body.separator {
            Separator::Blank => [b' ', b'\t'],
            Separator::Mark(mark) => [mark; 2],
        };
        suits.then(|| Self { columns, width, gaps, layers: HashMap::new(), recent: None })
    }

    /// Reads rows for as long as they are plain, and returns how many.
    pub(super) fn read(&mut self, text: &mut Text, builder: &mut Builder) -> usize {
        let Columns { ends, layer, weight, .. } = self.columns;
        let (unread, mut used, mut count) = (text.unread().as_bytes(), 0, 0);
        let mut values = [0; MOST_COLUMNS];
        while let Some(length) = self.parse(&unread[used..], &mut values)
            && let Some(layer) = self.layer(layer.map(|at| values[at]), builder)
        {
            let (u, v) =
                (builder.numbered_node(values[ends[0]]), builder.numbered_node(values[ends[1]]));
            builder.edge(layer, u, v);
            if let Some(at) = weight {
                builder.weights.count(values[at] == 0);
            }
            (used, count) = (used + length, count + 1);
        }
        text.skip_lines(count, used);
        count
    }

    /// Fills `values` from the line that starts `bytes`, and returns its length with its line end.
    /// A weight may have a fraction, and its value says only whether it is zero.
    #[inline(always)]
    fn parse(&self, bytes: &[u8], values: &mut [u32; MOST_COLUMNS]) -> Option<usize> {
        let mut at = 0;
        for (column, slot) in values[..self.width].iter_mut().enumerate() {
            let (start, mut value) = (at, 0u32);
            while let digit @ 0..10 = bytes.get(at)?.wrapping_sub(b'0') {
                value = value.wrapping_mul(10).wrapping_add(digit.into());
                at += 1;
            }
            // "007" is not the id 7.
            if !(1..=MOST_DIGITS).contains(&(at - start))
                || (bytes[start] == b'0' && at > start + 1)
            {
                return None;
            }
            if bytes[at] == b'.' && self.columns.weight == Some(column) {
                at += 1;
                while let digit @ 0..10 = bytes.get(at)?.wrapping_sub(b'0') {
                    value |= u32::from(digit);
                    at += 1;
                }
            }
            *slot = value;
            if column + 1 < self.width {
                at += self.gaps.contains(&bytes[at]).then_some(1)?;
            }
        }
        match bytes[at..] {
            [b'\n', ..] => Some(at + 1),
            [b'\r', b'\n', ..] => Some(at + 2),
            _ => None,
        }
    }

    #[inline(always)]
    fn layer(&mut self, label: Option<u32>, builder: &mut Builder) -> Option<usize> {
        let number = label.unwrap_or_default();
        if self.recent.is_none_or(|(recent, _)| recent != number) {
            if !self.layers.contains_key(&number) {
                let label = label.map_or(ONLY_LAYER.into(), |number| number.to_string());
                self.layers.insert(number, builder.layer(&label).ok()?);
            }
            self.recent = Some((number, self.layers[&number]));
        }
        self.recent.map(|(_, layer)| layer)
    }
}
