//! Gives each distinct string a position.
//!
//! Reading a large file of named nodes is bound by the cache misses of this table. So a slot holds
//! a short string whole, which makes a look-up one miss where a general hash map has three or four,
//! and a batch touches all its slots before it reads any, so that those misses overlap.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::Strings;

/// A string of up to 11 bytes with its length in the last, or else a hash and [`LONG`]. No string
/// has the default.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Digest(u64, u32);

const LONG: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Slot {
    low: u64,
    high: u32,
    position: u32,
}

/// Open addressing with linear probing, never over half full.
#[derive(Default)]
pub(super) struct Interner {
    pub(super) texts: Strings,
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    /// The strings alone, which frees the table.
    pub(super) fn into_texts(self) -> Strings {
        self.texts
    }

    pub(super) fn position(&mut self, text: &str) -> u32 {
        self.reserve(1);
        let digest = self.digest(text);
        self.find_or_add(text, digest, self.home(digest))
    }

    /// Calls `visit` with the index and the position of each of `texts`.
    pub(super) fn positions(&mut self, texts: &[(usize, &str)], mut visit: impl FnMut(usize, u32)) {
        self.reserve(texts.len());
        let digests = texts.iter().map(|(_, text)| self.digest(text));
        let homes = Vec::from_iter(digests.map(|digest| (digest, self.home(digest))));
        // A probe may run on into the next cache line.
        let near = |home: usize| {
            self.slots[home].high | self.slots[(home + 2) & (self.slots.len() - 1)].high
        };
        if homes.iter().fold(0, |all, &(_, home)| all | near(home)) == LONG {
            let found = homes.iter().map(|&(_, home)| self.slots[home]);
            self.texts.touch(found.filter(|slot| slot.high == LONG).map(|slot| slot.position));
        }
        for (&(index, text), (digest, home)) in texts.iter().zip(homes) {
            visit(index, self.find_or_add(text, digest, home));
        }
    }

    #[inline(always)]
    fn digest(&self, text: &str) -> Digest {
        let (bytes, length) = (text.as_bytes(), text.len());
        let mark = (length as u32).wrapping_add(1) << 24;
        // Reads that overlap cover a string of any length without a loop.
        let word = |at: usize| u32::from_le_bytes(*bytes[at..].first_chunk().expect("four bytes"));
        match length {
            ..4 => Digest(bytes.iter().fold(0, |low, &byte| low << 8 | u64::from(byte)), mark),
            4..=8 => Digest(u64::from(word(0)) << 32 | u64::from(word(length - 4)), mark),
            9..=11 => {
                Digest(u64::from(word(0)) << 32 | u64::from(word(4)), mark | word(length - 4) >> 8)
            }
            _ => Digest(self.hasher.hash_one(text), LONG),
        }
    }

    #[inline(always)]
    fn home(&self, Digest(low, high): Digest) -> usize {
        self.hasher.hash_one((low, high)) as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn find_or_add(&mut self, text: &str, digest: Digest, mut at: usize) -> u32 {
        loop {
            let Slot { low, high, position } = self.slots[at];
            if Digest(low, high) == digest && (high != LONG || self.texts.get(position) == text) {
                return position;
            } else if high == 0 {
                let position = self.texts.push(text);
                self.slots[at] = Slot { low: digest.0, high: digest.1, position };
                return position;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.texts.len() + more);
        if needed <= self.slots.len() {
            return;
        }
        let old =
            std::mem::replace(&mut self.slots, vec![Slot::default(); needed.next_power_of_two()]);
        for slot in old.into_iter().filter(|slot| slot.high != 0) {
            let mut at = self.home(Digest(slot.low, slot.high));
            while self.slots[at].high != 0 {
                at = (at + 1) & (self.slots.len() - 1);
            }
            self.slots[at] = slot;
        }
    }
}
