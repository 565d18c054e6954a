//! Lines split into fields.
//!
//! The `csv` crate is not enough here: fields may be parted by runs of blanks, a quote may follow a
//! space or be escaped by a backslash, and a quote that never closes must be an error at its line.

use std::ops::Range;

use crate::{
    Result, Source, Text,
    escape::is_padding,
    limits::{FIELD_LINES, LINE_BYTES},
    text::too_long,
};

/// What parts the fields of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Any run of spaces and tabs.
    Blank,
    /// One ASCII character.
    Mark(u8),
}

impl Separator {
    /// A tab.
    pub const TAB: Self = Self::Mark(b'\t');
    /// A comma.
    pub const COMMA: Self = Self::Mark(b',');
    /// A semicolon.
    pub const SEMICOLON: Self = Self::Mark(b';');
    /// From the least likely to occur inside a field to the most.
    pub const MARKS: [Self; 4] = [Self::TAB, Self::SEMICOLON, Self::COMMA, Self::Mark(b'|')];

    #[inline(always)]
    fn parts_at(self, byte: u8) -> bool {
        match self {
            Self::Blank => byte == b' ' || byte == b'\t',
            Self::Mark(mark) => byte == mark,
        }
    }

    /// Whether `byte` is a blank that may stand beside a quoted field.
    #[inline(always)]
    fn pads_with(self, byte: u8) -> bool {
        byte == b' ' || (byte == b'\t' && self != Self::TAB)
    }
}

/// The fields of one row, trimmed and unquoted, without any empty ones at its end.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The row as written, then the contents of its quoted fields.
    text: String,
    written: usize,
    fields: Vec<Range<usize>>,
    /// The line that the row starts on.
    pub line: u64,
}

/// How a field that opens with a quote ends.
enum Quoted {
    /// Its closing quote is at this position, and the field ends at the other.
    Closed(usize, usize),
    /// Text follows its closing quote, so the quotes are part of the field.
    Stray,
    Open,
}

impl Row {
    /// Splits one line. A quote that does not close is taken as a character.
    pub fn parse(line: u64, text: &str, separator: Separator) -> Self {
        let mut row = Self::default();
        row.set(line, text, separator);
        row
    }

    /// As [`Self::parse`], in the room that this row has.
    #[inline]
    pub fn set(&mut self, line: u64, text: &str, separator: Separator) {
        self.line = line;
        self.split(text, separator);
    }

    /// The number of fields.
    #[inline]
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    /// Whether it has no field.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// The field in `column`, which is empty past the end of the row.
    #[inline]
    pub fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| &self.text[field.clone()])
    }

    /// The fields in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.get(column))
    }

    /// Whether the field in `column` was in quotes.
    pub fn is_quoted(&self, column: usize) -> bool {
        self.fields.get(column).is_some_and(|field| field.end > self.written)
    }

    /// The row as it was written.
    #[inline]
    pub fn written(&self) -> &str {
        &self.text[..self.written]
    }

    /// The line after the row, which a quoted field may have carried over several.
    pub fn next_line(&self) -> u64 {
        self.line + 1 + self.written().matches('\n').count() as u64
    }

    /// Drops the first field, unless it is the only one.
    pub fn drop_first(&mut self) {
        self.fields.drain(..usize::from(self.len() > 1));
    }

    /// Drops the fields past `width`.
    pub fn truncate(&mut self, width: usize) {
        self.fields.truncate(width);
    }

    /// Returns whether every quote closed.
    #[inline]
    fn split(&mut self, line: &str, separator: Separator) -> bool {
        self.text.clear();
        self.text.push_str(line);
        self.written = line.len();
        self.fields.clear();
        let (bytes, mut at, mut closed) = (line.as_bytes(), 0, true);
        loop {
            while at < bytes.len() && separator.pads_with(bytes[at]) {
                at += 1;
            }
            if at >= bytes.len() {
                break;
            }
            if bytes[at] == b'"' && closed {
                match self.push_quoted(line, at, separator) {
                    Quoted::Closed(_, end) => {
                        at = end + 1;
                        continue;
                    }
                    Quoted::Open => closed = false,
                    Quoted::Stray => {}
                }
            }
            let start = at;
            while at < bytes.len() && !separator.parts_at(bytes[at]) {
                at += 1;
            }
            let field = trimmed(line, start..at);
            if !field.is_empty() || separator != Separator::Blank {
                self.fields.push(field);
            }
            at += 1;
        }
        while self.fields.last().is_some_and(Range::is_empty) {
            self.fields.pop();
        }
        closed
    }

    /// Adds the field whose opening quote is at `open`, if that quote closes properly. Inner quotes
    /// are doubled or, failing that, follow a backslash.
    fn push_quoted(&mut self, line: &str, open: usize, separator: Separator) -> Quoted {
        let scan = |backslashes| closing_quote(line.as_bytes(), open, separator, backslashes);
        let (end, inner_quote) = match scan(false) {
            Quoted::Stray => match scan(true) {
                escaped @ Quoted::Closed(..) => (escaped, "\\\""),
                _ => return Quoted::Stray,
            },
            end => (end, "\"\""),
        };
        if let Quoted::Closed(close, _) = end {
            let (start, contents) = (self.text.len(), &line[open + 1..close]);
            match contents.contains('"') {
                true => self.text.push_str(&contents.replace(inner_quote, "\"")),
                false => self.text.push_str(contents),
            }
            self.fields.push(start..self.text.len());
        }
        end
    }
}

fn closing_quote(bytes: &[u8], open: usize, separator: Separator, backslashes: bool) -> Quoted {
    let mut from = open + 1;
    while let Some(quote) = memchr::memchr(b'"', &bytes[from..]).map(|found| from + found) {
        if backslashes && bytes[quote - 1] == b'\\' {
            from = quote + 1;
        } else if !backslashes && bytes.get(quote + 1) == Some(&b'"') {
            from = quote + 2;
        } else {
            let padding = |&&byte: &&u8| separator.pads_with(byte) && !separator.parts_at(byte);
            let end = quote + 1 + bytes[quote + 1..].iter().take_while(padding).count();
            let ends_field = bytes.get(end).is_none_or(|&byte| separator.parts_at(byte));
            return if ends_field { Quoted::Closed(quote, end) } else { Quoted::Stray };
        }
    }
    Quoted::Open
}

#[inline(always)]
fn trimmed(line: &str, field: Range<usize>) -> Range<usize> {
    let bytes = line.as_bytes();
    let solid = |at: usize| bytes[at].is_ascii_graphic();
    if field.is_empty() || (solid(field.start) && solid(field.end - 1)) {
        return field;
    }
    let rest = line[field.clone()].trim_start_matches(is_padding);
    let start = field.end - rest.len();
    start..start + rest.trim_end_matches(is_padding).len()
}

/// `line` with a letter in place of each quoted field, whatever the separator turns out to be, and
/// whether the last of those fields goes on past the line.
pub fn without_quoted(line: &str) -> (String, bool) {
    let (mut masked, mut rest) = (String::new(), line);
    while let Some((before, after)) = rest.split_once('"') {
        masked.push_str(before);
        rest = after;
        let opens_field = masked.is_empty() || masked.ends_with([' ', '\t', ',', ';', '|']);
        masked.push('q');
        let mut inside = opens_field;
        while inside {
            let Some((_, after)) = rest.split_once('"') else { return (masked, true) };
            inside = after.starts_with('"');
            rest = &after[usize::from(inside)..];
        }
    }
    (masked + rest, false)
}

/// The rows of a source that are not empty.
pub struct Rows {
    text: Text,
    separator: Separator,
    /// How a comment starts. Such a line is still a row, but a quote in it means nothing.
    comments: &'static [&'static str],
}

impl Rows {
    /// The rows of `source`, in which a line that starts with one of `comments` is one.
    pub fn open(
        source: &Source,
        separator: Separator,
        comments: &'static [&'static str],
    ) -> Result<Self> {
        Ok(Self { text: Text::open(source)?, separator, comments })
    }

    /// The text, at the start of the next line.
    pub fn text(&mut self) -> &mut Text {
        &mut self.text
    }

    /// Passes over the lines before `line`, quotes and all.
    pub fn starting_at(mut self, line: u64) -> Result<Self> {
        while self.text.line() < line && self.text.next_line()?.is_some() {}
        Ok(self)
    }

    /// Whether `row` starts as a comment does.
    #[inline]
    pub fn is_comment(&self, row: &Row) -> bool {
        let written = row.written();
        !written.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) && {
            let written = written.trim_start_matches(is_padding);
            self.comments.iter().any(|marker| written.starts_with(marker))
        }
    }

    /// Reads the next row into `row`, and returns whether there was one.
    #[inline]
    pub fn next(&mut self, row: &mut Row) -> Result<bool> {
        while let Some((line, text)) = self.text.next_line()? {
            row.line = line;
            if !row.split(text, self.separator) && !self.is_comment(row) {
                self.close_quote(row)?;
            }
            if !row.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Extends `row` over the line breaks inside its quoted fields.
    #[cold]
    fn close_quote(&mut self, row: &mut Row) -> Result<()> {
        let mut joined = row.written().to_owned();
        for _ in 1..FIELD_LINES {
            joined.push_str(self.text.last_line_end());
            let Some((_, more)) = self.text.next_line()? else { break };
            joined.push_str(more);
            let may_close = more.contains('"');
            if joined.len() > LINE_BYTES {
                return Err(self.text.source().error_at(row.line, too_long("the row")));
            }
            if may_close && row.split(&joined, self.separator) {
                // A break outside any quoted field means that the quotes did not pair up.
                let breaks = |at| !row.is_quoted(at) && row.get(at).contains(['\n', '\r']);
                if (0..row.len()).any(breaks) {
                    break;
                }
                return Ok(());
            }
        }
        let within = match self.text.line() - row.line >= FIELD_LINES as u64 {
            true => format!(" within {FIELD_LINES} lines, which is the limit"),
            false => String::new(),
        };
        let message = format!(
            "a quote opens here and does not close{within}; close it, or double it inside quotes"
        );
        Err(self.text.source().error_at(row.line, message))
    }
}
