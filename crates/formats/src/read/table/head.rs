//! The top of a table: its separator, and its header among the titles and comments.

use std::{cell::OnceCell, cmp::Reverse};

use plexcut_input::{
    Result, Row, Separator, Source, Text, escape::is_padding, number, without_quoted, words::plain,
};

use super::COMMENTS;
use crate::columns::{self, Holds, is_attribute_heading, is_other_heading};

/// How many lines are looked at, and how many that are not comments may stand above a header.
const LINES: usize = 1000;
const TITLES: usize = 30;

struct Line {
    number: u64,
    /// Without the marker, in a comment.
    text: String,
    is_comment: bool,
}

pub(crate) struct Head {
    lines: Vec<Line>,
    /// The separator of an opening `sep=;`, which is how a file tells Excel.
    declared: Option<Separator>,
    /// Whether the file has no more lines than these.
    is_whole: bool,
    separator: OnceCell<Separator>,
}

pub(crate) struct Header {
    pub(crate) row: Row,
    /// The separator of the rows below it.
    pub(super) separator: Separator,
    pub(super) is_comment: bool,
}

impl Header {
    /// Whether it names the two ends in words that nothing but an edge table has.
    pub(super) fn is_sure(&self) -> bool {
        columns::are_sure(self.row.iter())
    }
}

impl Head {
    pub(crate) fn read(source: &Source) -> Result<Self> {
        let (mut text, mut head) = (
            Text::open(source)?,
            Self { lines: Vec::new(), declared: None, is_whole: false, separator: OnceCell::new() },
        );
        let (mut rows, mut bytes) = (0, 0);
        while rows < LINES
            && bytes < 1 << 20
            && let Some((number, line)) = text.next_line()?
        {
            let trimmed = line.trim_start_matches(is_padding);
            let is_comment = COMMENTS.iter().any(|marker| trimmed.starts_with(marker));
            if let (1, [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, ..]) =
                (number, line.as_bytes())
                && Separator::MARKS.contains(&Separator::Mark(*mark))
            {
                head.declared = Some(Separator::Mark(*mark));
            } else if !trimmed.is_empty() {
                let text =
                    if is_comment { trimmed.trim_start_matches(['#', '%', '/']) } else { line };
                // Of a long preamble, only the end can be a header.
                if is_comment && rows == 0 && head.lines.len() == LINES {
                    bytes -= head.lines.remove(0).text.len();
                }
                (rows, bytes) =
                    (rows + usize::from(!is_comment), bytes + text.len() + usize::from(rows > 0));
                head.lines.push(Line { number, text: text.into(), is_comment });
            }
        }
        head.is_whole = rows < LINES && bytes < 1 << 20;
        head.join_quoted();
        Ok(head)
    }

    /// Makes one line of those that a quoted field spans, as a wrapped cell of a spreadsheet does.
    fn join_quoted(&mut self) {
        let is_open = |text: &str| without_quoted(text).1;
        let mut at = 0;
        while at < self.lines.len() {
            let Line { number, text, is_comment } = &self.lines[at];
            if !is_comment && is_open(text) {
                let (mut joined, mut last) = (text.clone(), *number);
                let end = self.lines[at + 1..].iter().take(TITLES).position(|line| {
                    let breaks = line.number - std::mem::replace(&mut last, line.number);
                    joined.extend(
                        std::iter::repeat_n('\n', breaks as usize).chain(line.text.chars()),
                    );
                    line.text.contains('"') && !is_open(&joined)
                });
                if let Some(end) = end {
                    self.lines[at].text = joined;
                    self.lines.drain(at + 1..=at + 1 + end);
                }
            }
            at += 1;
        }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The first line that may be data, if nothing is a header.
    pub(crate) fn first_line(&self) -> u64 {
        1 + u64::from(self.declared.is_some())
    }

    /// The rows below `line` that are not comments.
    pub(crate) fn rows_below(&self, line: u64, separator: Separator) -> impl Iterator<Item = Row> {
        let lines = self.lines.iter().filter(move |at| at.number > line && !at.is_comment);
        lines
            .map(move |at| Row::parse(at.number, &at.text, separator))
            .filter(|row| !row.is_empty())
    }

    /// The separator that the body of the table suggests.
    pub(crate) fn separator(&self) -> Separator {
        *self.separator.get_or_init(|| {
            if let Some(declared) = self.declared {
                return declared;
            }
            let lines = self.lines.iter().filter(|line| !line.is_comment);
            let lines = Vec::from_iter(lines.map(|line| without_quoted(&line.text).0));
            let split = |separator| {
                let rows = lines.iter().map(|line| Row::parse(0, line, separator));
                Vec::from_iter(rows.filter(|row| !row.is_empty()).take(200))
            };
            let blank = split(Separator::Blank);
            let marks = Separator::MARKS.into_iter().enumerate().filter_map(|(order, mark)| {
                let rows = split(mark);
                let (width, count) = usual_width(&rows);
                let fit = (mark == Separator::TAB, count, width, Reverse(order));
                parts_fields(mark, &rows, &blank).then_some((fit, mark))
            });
            marks.max_by_key(|(fit, _)| *fit).map_or(Separator::Blank, |(_, mark)| mark)
        })
    }

    /// The header: the first line with the `named` columns, or else with headings that are known.
    pub(crate) fn header(&self, named: &[&str]) -> Option<Header> {
        let body = self.separator();
        let marks = Separator::MARKS.into_iter().filter(|&mark| mark != body);
        let others = marks.filter(|_| self.declared.is_none());
        let first = (body != Separator::Blank).then_some(body);
        let mut separators =
            first.into_iter().chain(others).chain((body == Separator::Blank).then_some(body));
        separators.find_map(|separator| self.header_under(separator, separator == body, named))
    }

    fn header_under(&self, separator: Separator, is_body: bool, named: &[&str]) -> Option<Header> {
        let rows: Vec<_> = self.rows_below(0, separator).take(200).collect();
        let numeric = |row: &Row| row.iter().all(|cell| number::parse(cell).is_some());
        let last = rows.iter().take(TITLES).find(|row| row.len() > 1 && numeric(row));
        let last = last.or(rows.get(TITLES)).map_or(u64::MAX, |row| row.line);
        let find = |comments: bool| {
            let lines =
                self.lines.iter().filter(|line| line.number < last && line.is_comment == comments);
            let mut headers = lines.filter_map(|line| {
                let below = &rows[rows.partition_point(|row| row.line <= line.number)..];
                let (row, spaced) = line.headings(separator, is_body);
                let above = &rows[..rows.partition_point(|row| row.line < line.number)];
                let first_in_width = above.iter().all(|above| filled(above) < filled(&row));
                let is_header = match named {
                    _ if !is_body && below.first().is_none_or(|row| row.len() < 2) => false,
                    _ if comments && !first_in_width => false,
                    [] if !comments && is_among_nodes(&row, &rows) => false,
                    [] => {
                        // Prose in a comment is not cut by tabs into as many cells as the rows have.
                        let tabbed =
                            separator == Separator::TAB && row.len() == usual_width(below).0;
                        is_header(&row, below, first_in_width, spaced || (comments && !tabbed))
                    }
                    _ => {
                        row.len() > 1
                            && named
                                .iter()
                                .all(|name| row.iter().any(|at| plain(at) == plain(name)))
                    }
                };
                is_header.then_some(Header { row, separator, is_comment: comments })
            });
            if comments { headers.next_back() } else { headers.next() }
        };
        // Under a comment that is sure, only the next row can be a better header.
        let is_better = |header: &Header| {
            matches!(&rows[..], [first, _, ..] if first.line == header.row.line) && header.is_sure()
        };
        match find(false) {
            Some(header) if is_better(&header) => Some(header),
            Some(header) => find(true).filter(Header::is_sure).or(Some(header)),
            None => find(true),
        }
    }
}

impl Line {
    /// Its cells as headings, and whether blanks part them.
    fn headings(&self, separator: Separator, is_body: bool) -> (Row, bool) {
        // A comment may start with a label, as in "# columns: layer u v".
        let labelled = self
            .text
            .split_once(": ")
            .filter(|(label, _)| self.is_comment && !label.contains([',', '\t']));
        let text = labelled.map_or(&*self.text, |(_, rest)| rest);
        let text = if self.is_comment { text.trim_start() } else { text };
        let row = Row::parse(self.number, text, separator);
        match row.len() < 2 && is_body && (self.is_comment || separator == Separator::TAB) {
            true => (Row::parse(self.number, text, Separator::Blank), true),
            false => (row, separator == Separator::Blank),
        }
    }
}

/// Whether the ends that `row` would head are nodes, as "source" and "sink" are in a flow network.
fn is_among_nodes(row: &Row, rows: &[Row]) -> bool {
    let Some(pair) = columns::pairs(row.iter()).first().copied() else { return false };
    let ends = pair.columns.map(|at| row.get(at));
    let has_one = |other: &Row| {
        ends.iter().filter(|&&end| pair.columns.iter().any(|&at| other.get(at) == end)).count() == 1
    };
    let is_first = rows.first().is_some_and(|first| first.line == row.line);
    let has_number = row.iter().any(|cell| number::parse(cell).is_some());
    (has_number || !is_first) && rows.iter().any(|other| other.len() == row.len() && has_one(other))
}

fn filled(row: &Row) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The commonest number of fields, the larger of equals, and how many rows have it.
pub(super) fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut widths: Vec<_> = rows.iter().map(Row::len).collect();
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    runs.max_by_key(|&(width, count)| (count, width)).unwrap_or_default()
}

/// Whether `mark` parts the fields of `rows`, given the same lines split at blanks.
fn parts_fields(mark: Separator, rows: &[Row], blank: &[Row]) -> bool {
    let most = |rows: &[Row], test: &dyn Fn(&Row) -> bool| {
        2 * rows.iter().filter(|row| test(row)).count() > rows.len()
    };
    let is_number = |cell: &str| !cell.ends_with(',') && number::parse(cell).is_some();
    if !most(rows, &|row| row.len() > 1) {
        return false;
    }
    if mark == Separator::TAB {
        // Tabs may be mixed with spaces, or doubled to line the columns up.
        let spaced_numbers = |row: &Row| {
            row.iter().any(|cell| cell.contains(' ') && cell.split_whitespace().all(is_number))
        };
        return !most(rows, &spaced_numbers) && usual_width(rows).1 >= usual_width(blank).1;
    }
    // Between blanks, a comma may lie in a decimal weight or in a networkx dictionary.
    let incidental = |row: &Row| {
        let holds_comma = |cell: &str| cell.contains(',');
        row.len() >= 3
            && !row.iter().take(2).any(holds_comma)
            && (row.get(2).starts_with('{')
                || row.iter().filter(|cell| holds_comma(cell)).all(is_number))
    };
    mark != Separator::COMMA || !most(blank, &incidental)
}

/// Whether `row` is a header for the rows `below`. Prose and data can look like one, so unless the
/// headings are sure it must be the first row of its width, and unlike the rows below.
fn is_header(row: &Row, below: &[Row], first_in_width: bool, may_be_prose: bool) -> bool {
    let pairs = columns::pairs(row.iter());
    let ends = pairs.first().filter(|pair| pair.holds != Holds::Layers);
    let paired = |column| pairs.iter().any(|pair| pair.columns.contains(&column));
    let known = |column| paired(column) || is_attribute_heading(row.get(column));
    let fits = row.len() == usual_width(below).0;
    if may_be_prose {
        let all_known = (0..row.len()).all(|at| known(at) || is_other_heading(row.get(at)));
        let adjacent = ends.is_none_or(|pair| pair.columns[0].abs_diff(pair.columns[1]) == 1);
        if !(all_known || (fits && adjacent && known(0))) {
            return false;
        }
    }
    if columns::are_sure(row.iter()) {
        return true;
    }
    if !first_in_width || filled(row) < 2 || row.iter().any(|cell| number::parse(cell).is_some()) {
        return false;
    }
    let column = |at| {
        below.iter().filter(|other| other.written() != row.written()).map(move |row| row.get(at))
    };
    let attributes: Vec<_> =
        (0..row.len()).filter(|&at| is_attribute_heading(row.get(at))).collect();
    let recurs = |cell| {
        below
            .iter()
            .any(|other| other.written() != row.written() && other.iter().any(|at| at == cell))
    };
    if !attributes.is_empty() {
        return !attributes
            .iter()
            .any(|&at| recurs(row.get(at)) || (row.get(at).len() == 1 && ends.is_none()));
    }
    // "node1" heads a column, unless the nodes are called "node7" or "nodeC".
    let shape = |cell: &str| {
        let mut letters = plain(cell).replace(char::is_numeric, "");
        if !cell.ends_with(char::is_numeric) {
            letters.pop();
        }
        letters
    };
    let unlike = |at| {
        column(at).all(|cell| number::parse(cell).is_some() || shape(cell) != shape(row.get(at)))
    };
    let numbered = |at| column(at).all(number::is_digits);
    // With no rows to be unlike, "a b" is an edge.
    ends.filter(|_| !below.is_empty()).is_some_and(|pair| {
        let named_for_ends =
            pair.holds == Holds::Ids || pair.columns.into_iter().all(|at| row.get(at).len() > 3);
        pair.columns.into_iter().all(|at| unlike(at) && (named_for_ends || numbered(at)))
            && !row.iter().any(recurs)
    })
}
