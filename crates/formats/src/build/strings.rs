//! Many short strings without an allocation for each.

use std::ops::Range;

/// Strings in one buffer, by position.
#[derive(Clone, Default)]
pub(crate) struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    #[inline]
    pub(crate) fn push(&mut self, string: &str) -> u32 {
        self.text.push_str(string);
        self.ends.push(self.text.len());
        (self.ends.len() - 1) as u32
    }

    #[inline]
    pub(crate) fn get(&self, position: u32) -> &str {
        &self.text[span(&self.ends, position)]
    }

    /// Brings the strings at `positions` into the cache, in loops so short that the misses overlap.
    pub(super) fn touch(&self, positions: impl Iterator<Item = u32>) {
        let starts = Vec::from_iter(positions.map(|position| span(&self.ends, position).start));
        let bytes = starts.into_iter().filter_map(|start| self.text.as_bytes().get(start));
        std::hint::black_box(bytes.fold(0, |all, byte| all ^ byte));
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len() as u32).map(|position| self.get(position))
    }

    /// The length of all the strings together.
    pub(crate) fn byte_count(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }
}

pub(super) fn span(ends: &[usize], position: u32) -> Range<usize> {
    let position = position as usize;
    position.checked_sub(1).map_or(0, |before| ends[before])..ends[position]
}
