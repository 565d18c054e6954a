//! Rows that were read or passed over on a guess, counted for the notes.

use plexcut_input::{
    Row, Source,
    words::{counted, quoted},
};

/// Rows of one doubtful kind: how many, and the first.
#[derive(Default)]
pub(super) struct Tally {
    count: usize,
    first: Option<(u64, String)>,
}

impl Tally {
    #[inline]
    pub(super) fn add(&mut self, line: u64, text: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, quoted(text)));
    }

    pub(super) fn note(&self, source: &Source, noun: &str, what: &str) {
        if let Some((line, text)) = &self.first {
            source.note(format_args!("{} {what} (line {line}: {text})", counted(self.count, noun)));
        }
    }
}

#[derive(Default)]
pub(super) struct Doubts {
    pub(super) rows: usize,
    /// The first row of a table with no header.
    pub(super) first: Option<Row>,
    /// Ids that are not whole numbers, of nodes and of layers.
    pub(super) words: Tally,
    pub(super) layer_words: Tally,
    pub(super) commented: Tally,
    pub(super) hashtags: Tally,
    pub(super) skipped: Tally,
    pub(super) narrow: Tally,
    /// Rows that the format marks as no edge.
    pub(super) vetoed: Tally,
}

impl Doubts {
    pub(super) fn note(self, source: &Source) {
        let Self { rows, first, words, layer_words, commented, hashtags, skipped, narrow, .. } =
            self;
        let counts_rows =
            |first: &Row| rows > 10 && first.get(first.len() - 1) == (rows - 1).to_string();
        if let Some(first) = first.filter(counts_rows) {
            source.note(format_args!(
                "line {}, {}, was read as an edge but may count the nodes and edges; if so, delete it",
                first.line, quoted(first.written())
            ));
        }
        let is_rare = |odd: &&Tally| rows > 2 && odd.count <= (rows / 10).max(1);
        for odd in [words, layer_words].iter().filter(is_rare) {
            odd.note(source, "row", "with an id that is not a whole number, unlike the others");
        }
        commented.note(
            source,
            "comment",
            "with the shape of a row; to keep such a row, quote its first id",
        );
        hashtags.note(
            source,
            "row",
            "read as data despite a comment's mark; for a comment, add a space",
        );
        skipped.note(source, "row", "passed over, holding no edge");
        narrow.note(source, "row", "with fewer fields than the others");
    }
}
