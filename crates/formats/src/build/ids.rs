//! From the ids of a file to the nodes `0..N`.
//!
//! Most large files use small whole numbers. Such an id is its own [`Key`], so reading it touches no
//! table. When all is read, the numbers that occurred are ranked in a bitset, or in a hash map if
//! they are so spread out that a bitset would outgrow the file. Any other id is interned. Numbers
//! come first, by value, and then the rest in natural order, whatever the order of the rows.

use std::borrow::Cow;

use hashbrown::HashMap;
use plexcut_graph::{Labels, Node};
use plexcut_input::number;

use super::{
    interner::Interner,
    natural::{self, composed},
    strings::{Strings, span},
};

/// A node while its file is being read: its id if that is below [`TEXT`], or else `TEXT` plus its
/// place among the interned ids.
pub(crate) type Key = u32;

const TEXT: Key = 1 << 31;

#[derive(Default)]
pub(super) struct Ids {
    interner: Interner,
    pub(super) largest_number: Key,
}

/// The value of `id` if it is the usual spelling of a number below [`TEXT`].
#[inline(always)]
fn small_number(id: &str) -> Option<Key> {
    let digits = id.as_bytes();
    if digits.is_empty() || digits.len() > 10 || (digits[0] == b'0' && digits.len() > 1) {
        return None;
    }
    let value = digits.iter().try_fold(0, |value, &digit| {
        digit.is_ascii_digit().then(|| 10 * value + u64::from(digit - b'0'))
    })?;
    (value < u64::from(TEXT)).then_some(value as Key)
}

impl Ids {
    #[inline]
    pub(super) fn key(&mut self, id: &str) -> Key {
        match small_number(id) {
            Some(number) => self.key_of_number(number),
            None => self.intern(id),
        }
    }

    #[inline]
    pub(super) fn key_of_number(&mut self, number: u32) -> Key {
        debug_assert!(number < TEXT);
        self.largest_number = self.largest_number.max(number);
        number
    }

    /// The keys of `ids`, which are found sooner together than one by one.
    pub(super) fn keys(&mut self, ids: &[&str]) -> Vec<Key> {
        let (mut keys, mut texts) = (vec![0; ids.len()], Vec::with_capacity(ids.len()));
        for (at, &id) in ids.iter().enumerate() {
            match small_number(id) {
                Some(number) => keys[at] = self.key_of_number(number),
                None => texts.push((at, id)),
            }
        }
        self.interner.positions(&texts, |at, position| keys[at] = TEXT | position);
        keys
    }

    fn intern(&mut self, id: &str) -> Key {
        TEXT | self.interner.position(id)
    }

    /// The key here of `other`'s `key`. `texts` remembers those of its interned ids.
    #[inline]
    pub(super) fn adopt(&mut self, other: &Self, key: Key, texts: &mut [Option<Key>]) -> Key {
        match key.checked_sub(TEXT) {
            Some(at) => {
                *texts[at as usize].get_or_insert_with(|| self.intern(other.interner.texts.get(at)))
            }
            None => self.key_of_number(key),
        }
    }

    pub(super) fn text_count(&self) -> usize {
        self.interner.texts.len()
    }

    pub(super) fn spell(&self, key: Key) -> Cow<'_, str> {
        match key.checked_sub(TEXT) {
            Some(position) => self.interner.texts.get(position).into(),
            None => key.to_string().into(),
        }
    }

    /// Numbers the nodes, given all `count` mentions of them. Costs O(count + N log N).
    pub(super) fn number(self, mentions: impl Iterator<Item = Key>, count: usize) -> Numbering {
        let (texts, largest_number) = (self.interner.into_texts(), self.largest_number);
        let mut is_node = vec![false; texts.len()];
        let numbers = mentions
            .filter(|key| key.checked_sub(TEXT).map(|at| is_node[at as usize] = true).is_none());
        let (ranks, numbers) = Ranks::of(numbers, largest_number, count);
        let mut numbering = Numbering {
            ranks,
            numbers,
            texts,
            nodes: Vec::new(),
            order: Vec::new(),
            twins: Vec::new(),
        };
        numbering.order_texts(&is_node);
        numbering
    }
}

/// The rank of each number among those that occur.
enum Ranks {
    /// The numbers run without a gap from this one.
    Run(Key),
    /// A word of the bitset, and the count of bits before it.
    Dense(Vec<(u64, Node)>),
    Sparse(HashMap<Key, Node>),
}

impl Ranks {
    /// The ranks, and the distinct numbers in order.
    fn of(numbers: impl Iterator<Item = Key>, largest: Key, count: usize) -> (Self, Vec<Key>) {
        let word_count = largest as usize / 64 + 1;
        if word_count > count / 2 {
            let mut ranks: HashMap<_, _> = numbers.map(|number| (number, 0)).collect();
            let mut sorted: Vec<_> = ranks.keys().copied().collect();
            sorted.sort_unstable();
            ranks.extend(sorted.iter().copied().zip(0..));
            return (Self::Sparse(ranks), sorted);
        }
        let (mut words, mut sorted) = (vec![(0u64, 0); word_count], Vec::new());
        numbers.for_each(|number| words[number as usize / 64].0 |= 1 << (number % 64));
        for (index, (word, before)) in words.iter_mut().enumerate() {
            *before = sorted.len() as Node;
            let mut bits = *word;
            while bits != 0 {
                sorted.push(64 * index as Key + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
        match sorted.first() {
            Some(&first) if (largest - first) as usize == sorted.len() - 1 => {
                (Self::Run(first), sorted)
            }
            _ => (Self::Dense(words), sorted),
        }
    }
}

/// The node of each key, and the id of each node.
pub(super) struct Numbering {
    ranks: Ranks,
    numbers: Vec<Key>,
    texts: Strings,
    /// The node of each interned id.
    nodes: Vec<Node>,
    /// The interned ids in the order of their nodes.
    order: Vec<u32>,
    /// Pairs of distinct ids that may have been meant as one.
    pub(super) twins: Vec<(String, String)>,
}

impl Numbering {
    fn order_texts(&mut self, is_node: &[bool]) {
        let count = self.texts.len() as u32;
        let (mut keys, mut ends) = (Vec::new(), Vec::new());
        for position in 0..count {
            natural::push_key(self.texts.get(position), &mut keys);
            ends.push(keys.len());
        }
        let key = |position| &keys[span(&ends, position)];
        let text = |position| self.texts.get(position);
        // Sixteen bytes past what all the keys share settle nearly every comparison in place.
        let common = |a: &[u8], b: &[u8]| a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let shared = (0..count).map(|position| common(key(0), key(position))).min().unwrap_or(0);
        let prefix = |position| {
            let mut bytes = [0; 16];
            bytes.iter_mut().zip(&key(position)[shared..]).for_each(|(to, &from)| *to = from);
            let prefix = u128::from_be_bytes(bytes);
            // As halves, which need less alignment.
            ((prefix >> 64) as u64, prefix as u64)
        };
        let nodes = || (0..count).filter(|&position| is_node[position as usize]);
        let mut sorted: Vec<_> = nodes().map(|position| (prefix(position), position)).collect();
        sorted.sort_unstable_by(|&(a_prefix, a), &(b_prefix, b)| {
            (a_prefix.cmp(&b_prefix))
                .then_with(|| key(a).cmp(key(b)))
                .then_with(|| composed(text(a)).cmp(&composed(text(b))))
                .then_with(|| text(b).cmp(text(a)))
        });
        self.nodes = vec![0; count as usize];
        let mut last = None;
        for (prefix, position) in sorted {
            let alike = last.filter(|&(known, at)| known == prefix && key(at) == key(position));
            let alike = alike.map(|(_, at)| text(at));
            // Two encodings of the same accented letters are one id, not two that look alike.
            if alike.is_none_or(|alike| composed(alike) != composed(text(position))) {
                self.twins.extend(alike.map(|alike| (alike.into(), text(position).into())));
                self.order.push(position);
                last = Some((prefix, position));
            }
            self.nodes[position as usize] = (self.len() - 1) as Node;
        }
        for id in nodes().map(text).filter(|id| !id.starts_with(|c: char| c.is_alphabetic())) {
            let narrow: String =
                unicode_normalization::UnicodeNormalization::nfkc(id.trim()).collect();
            let spellings = [number::whole(&narrow), number::ungrouped(&narrow)];
            let occurs = |number| self.numbers.binary_search(&number).is_ok();
            let twin =
                spellings.into_iter().flatten().find(|n| small_number(n).is_some_and(occurs));
            self.twins.extend(twin.map(|twin| (twin, id.into())));
        }
        // The pair that a note shows must not depend on the order of the rows.
        self.twins.sort_unstable();
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len() + self.order.len()
    }

    #[inline(always)]
    pub(super) fn node(&self, key: Key) -> Node {
        match (key.checked_sub(TEXT), &self.ranks) {
            (Some(position), _) => self.nodes[position as usize],
            (None, Ranks::Run(first)) => key - first,
            (None, Ranks::Sparse(ranks)) => ranks[&key],
            (None, Ranks::Dense(words)) => {
                let (word, before) = words[key as usize / 64];
                before + (word & ((1 << (key % 64)) - 1)).count_ones()
            }
        }
    }

    /// How many ids are small numbers. They come first.
    pub(super) fn number_count(&self) -> usize {
        self.numbers.len()
    }

    pub(super) fn labels(&self) -> Labels {
        let numbers = self.numbers.iter().map(|number| Cow::from(number.to_string()));
        let texts = self.order.chunks(256).flat_map(|batch| {
            self.texts.touch(batch.iter().copied());
            batch.iter().map(|&position| Cow::from(self.texts.get(position)))
        });
        numbers.chain(texts).collect()
    }
}
