//! Tables of one edge a row: edge lists, CSV, TSV and the sheets of a workbook.

mod bare;
mod doubts;
mod head;
mod headed;
mod layout;
mod numbers;
mod sense;
mod shape;
mod survey;
mod words;

use plexcut_input::{
    Refusal, Result, Row, Rows, Separator, Source, Text, UNCOMPUTED,
    number::{self, is_digits},
    words::quoted,
};

use doubts::Doubts;
pub(super) use head::Head;
use layout::{Guess, Layout};
use numbers::Numbers;
use shape::Columns;
pub(crate) use shape::Shape;
use survey::Survey;
use words::Words;

use super::{Session, counted};
use crate::{
    build::{Builder, EdgeBatch, ONLY_LAYER},
    columns,
};

/// How a comment starts. The last is the fence of a table copied from Markdown.
pub(super) const COMMENTS: &[&str] = &["#", "%", "//", "```"];

/// How many rows, or bytes, stand for the whole table.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 1 << 20;

/// What is known of a table from outside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hint {
    None,
    /// Its name or a side file speaks of layers.
    Layered,
    /// It is one of several files.
    OneLayer,
    /// A config or its own first line gives the order of its columns.
    Shape(Shape),
}

/// Whether `source` has the header of an edge table.
pub(super) fn has_header(source: &Source) -> bool {
    Head::read(source).is_ok_and(|head| head.header(&[]).is_some())
}

/// Whether the header of `source` has a pair of columns for the ends of an edge.
pub(super) fn has_ends(source: &Source) -> bool {
    let header = Head::read(source).ok().and_then(|head| head.header(&[]));
    header.is_some_and(|header| !columns::pairs(header.row.iter()).is_empty())
}

/// Whether those are words that nothing but an edge table has.
pub(crate) fn has_sure_ends(source: &Source) -> bool {
    Head::read(source).ok().and_then(|head| head.header(&[])).is_some_and(|header| header.is_sure())
}

/// The headings of `source`, if it has the header of an edge table.
pub(super) fn headings(source: &Source) -> Option<Row> {
    Some(Head::read(source).ok()?.header(&[])?.row)
}

/// Whether the rows of the sheet `source` are wide enough for edges.
pub(super) fn is_wide(source: &Source) -> bool {
    let width =
        |head: Head| head::usual_width(&Vec::from_iter(head.rows_below(0, Separator::TAB))).0;
    Head::read(source).is_ok_and(|head| width(head) > 1)
}

/// The rows below the titles and the header.
struct Body {
    separator: Separator,
    first_line: u64,
    /// Where ids may start as comments do, as hashtags do: the width of a row of them.
    hashtag_width: Option<usize>,
    /// Whether rows end in tabs, which stand for columns that are mostly empty.
    is_padded: bool,
}

impl Body {
    fn new(source: &Source, separator: Separator, first_line: u64) -> Result<Self> {
        let mut body = Self { separator, first_line, hashtag_width: None, is_padded: false };
        let (mut rows, mut row) = (body.open(source)?, Row::default());
        let (mut plain, mut marked) = (Vec::new(), Vec::new());
        while plain.len() + marked.len() < 200 && rows.next(&mut row)? {
            match rows.is_comment(&row) {
                true if is_hashtag(row.get(0)) => marked.push(row.clone()),
                true => {}
                false => plain.push(row.clone()),
            }
        }
        let width = head::usual_width(if plain.is_empty() { &marked } else { &plain }).0;
        let numbered =
            !plain.is_empty() && plain.iter().all(|row| number::parse(row.get(0)).is_some());
        let seen = plain
            .iter()
            .chain(&marked)
            .any(|row| row.len() == width && row.iter().take(3).skip(1).any(is_hashtag));
        body.is_padded = plain.iter().any(|row| row.written().ends_with('\t'));
        body.hashtag_width =
            (!numbered && (seen || separator != Separator::Blank)).then_some(width);
        Ok(body)
    }

    fn open(&self, source: &Source) -> Result<Rows> {
        Rows::open(source, self.separator, COMMENTS)?.starting_at(self.first_line)
    }

    /// Reads the next row into `row`, and returns whether it is a comment, or `None` at the end.
    #[inline]
    fn next(&self, rows: &mut Rows, row: &mut Row) -> Result<Option<bool>> {
        if !rows.next(row)? {
            return Ok(None);
        }
        let is_comment = rows.is_comment(row)
            && !(self.hashtag_width == Some(row.len()) && is_hashtag(row.get(0)));
        if self.separator == Separator::Blank && !is_comment {
            let remark = (2..row.len()).find(|&at| row.get(at) == "#" && !row.is_quoted(at));
            row.truncate(remark.unwrap_or(usize::MAX));
        }
        Ok(Some(is_comment))
    }

    /// Calls `visit` with each row that is not a comment, until it returns false.
    fn for_each(&self, source: &Source, mut visit: impl FnMut(&Row) -> bool) -> Result<()> {
        let (mut rows, mut row) = (self.open(source)?, Row::default());
        while self.next(&mut rows, &mut row)?.is_some_and(|is_comment| is_comment || visit(&row)) {}
        Ok(())
    }

    fn sample(&self, source: &Source) -> Result<Vec<Row>> {
        let (mut sample, mut bytes) = (Vec::new(), 0);
        self.for_each(source, |row| {
            bytes += row.written().len();
            sample.push(row.clone());
            sample.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES
        })?;
        Ok(sample)
    }

    fn survey(&self, source: &Source, columns: &[usize]) -> Result<Survey> {
        let mut survey = Survey::default();
        self.for_each(source, |row| survey.add(row, columns))?;
        Ok(survey)
    }
}

/// Whether `field` has a comment's marker with no space after it.
fn is_hashtag(field: &str) -> bool {
    field.strip_prefix(['#', '%']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// Whether `row` is a line such as `# layer 2`, which heads a block of edges.
#[inline]
fn is_layer_title(row: &Row) -> bool {
    !row.written().starts_with(|c: char| c.is_ascii_digit()) && {
        let title = row.written().trim_start_matches(['#', '%', '*', '[', '/', ' ']);
        let rest = title.split_at_checked(5).filter(|(word, _)| word.eq_ignore_ascii_case("layer"));
        rest.is_some_and(|(_, rest)| rest.starts_with([' ', ':', '=']))
    }
}

/// The counts in a comment such as SNAP's `# Nodes: 7 Edges: 10`.
fn snap_counts(line: &str) -> Option<[u64; 2]> {
    let comment = line.strip_prefix('#')?;
    let count = |word| {
        counted::whole(
            comment.split_once(word)?.1.split([' ', '\t', ',']).find(|at| !at.is_empty())?,
        )
    };
    Some([count("Nodes:")?, count("Edges:")?])
}

/// Reads the table in `source`, and says how.
pub(super) fn read(source: &Source, session: &mut Session<'_>, hint: Hint) -> Result<String> {
    let layout = Layout::of(source, session, hint)?;
    let may_have_blocks = layout.may_have_blocks(session, hint);
    for (_, label) in &layout.scores {
        session.builder.layer(label).map_err(|why| source.error(why))?;
    }
    let is_fast = !session.builder.weights.have_minimum();
    let numbers = Numbers::of(&layout).filter(|_| is_fast);
    let words = Words::of(&layout, numbers.is_some()).filter(|_| is_fast);
    let (mut doubts, mut numbers, mut in_block) = (Doubts::default(), numbers, false);
    let (mut rows, mut row) = (layout.body.open(source)?, Row::default());
    let mut batch = EdgeBatch::default();
    while let Some(is_comment) = layout.body.next(&mut rows, &mut row)? {
        if may_have_blocks && is_layer_title(&row) && std::mem::replace(&mut in_block, true) {
            let message = format!(
                "{} seems to start another layer; put the layer in a column, give one file a \
                 layer, or read it all as one with --format edges",
                quoted(row.written())
            );
            return Err(source.error_at(row.line, message));
        }
        if !is_comment {
            if doubts.rows == 0 && layout.header.is_none() {
                doubts.first = Some(row.clone());
            }
            let added = layout.add(&row, &mut session.builder, &mut batch, &mut doubts);
            added.map_err(|why| source.error_at(row.line, why))?;
            if let Some(numbers) = &mut numbers {
                doubts.rows += numbers.read(rows.text(), &mut session.builder);
            }
            if let Some(words) = &words {
                words.read(rows.text(), &mut session.builder, &mut doubts);
            }
        } else if row.len() == layout.width && is_hashtag(row.get(0)) {
            doubts.commented.add(row.line, row.written());
        }
    }
    batch.flush(&mut session.builder);
    let (sizes, builder) = (session.builder.layer_sizes(), &mut session.builder);
    session.table_rows = doubts.rows as u64;
    if let Some([nodes, edges]) = Text::open(source)?.start().lines().take(20).find_map(snap_counts)
    {
        counted::note_edges(source, edges, session.table_rows);
        builder.expected = Some((source.clone(), nodes));
    }
    if let Some((_, veto)) = layout.columns.veto {
        doubts.vetoed.note(source, "row", &format!("marked {}, and so no edge", veto.name));
    }
    match layout.guess {
        Some(Guess::Heading(name)) => {
            builder.doubt_layers(&name).map_err(|why| source.error(why))?
        }
        Some(Guess::Values(question))
            if layout.columns.second_layer.is_none()
                && (columns::are_scattered(&sizes) || builder.has_times_for_layers()) =>
        {
            return Err(question);
        }
        _ => {}
    }
    doubts.note(source);
    Ok(layout.reading)
}

impl Layout {
    #[inline]
    fn add(
        &self,
        row: &Row,
        builder: &mut Builder,
        batch: &mut EdgeBatch,
        doubts: &mut Doubts,
    ) -> Result<(), Refusal> {
        let Columns { ends, layer, second_layer, weight, names, layer_name, veto, is_mitab } =
            self.columns;
        let ids = [row.get(ends[0]), row.get(ends[1])];
        let label = layer.map_or(ONLY_LAYER, |at| row.get(at));
        let numbered = is_digits(ids[0]) && is_digits(ids[1]);
        let ordinary =
            numbered && is_digits(label) && row.len() == self.width && second_layer.is_none();
        if !ordinary && !self.admits(row, doubts)? {
            return Ok(());
        }
        doubts.rows += 1;
        let weight = weight.map_or("", |at| row.get(at));
        let weight = if is_mitab { columns::confidence(weight) } else { weight };
        let is_vetoed = veto.is_some_and(|(at, veto)| {
            veto.cells.iter().any(|cell| row.get(at).eq_ignore_ascii_case(cell))
        });
        if is_vetoed || (is_mitab && ids.contains(&"-")) {
            is_vetoed.then(|| doubts.vetoed.add(row.line, row.written()));
            ids.into_iter().filter(|&id| id != "-").for_each(|id| _ = builder.listed_node(id));
            return Ok(());
        }
        for (id, at) in ids.into_iter().zip(names.into_iter().flatten()) {
            let node = builder.node(id);
            builder.name_node(node, row.get(at));
        }
        if let Some(at) = second_layer {
            let [u, v] = ids.map(|id| builder.node(id));
            return builder.extended_edge((u, label), (v, row.get(at)), weight);
        }
        if !self.scores.is_empty() {
            let ends = ids.map(|id| builder.listed_node(id));
            return self
                .scores
                .iter()
                .try_for_each(|(at, label)| builder.scored_edge(label, ends, row.get(*at)));
        }
        let layer = builder.layer(label)?;
        if let Some(at) = layer_name {
            builder.name_layer(layer, row.get(at));
        }
        match builder.weights.keep(weight)? {
            true => batch.push(builder, layer, ids),
            false => ids.into_iter().for_each(|id| _ = builder.listed_node(id)),
        }
        Ok(())
    }

    /// Whether a row that is not all numbers, or not of the usual width, is an edge.
    fn admits(&self, row: &Row, doubts: &mut Doubts) -> Result<bool, Refusal> {
        let cells = self.columns.needed().map(|at| row.get(at));
        let repeats = |header: &Row| self.columns.needed().all(|at| header.get(at) == row.get(at));
        // A row of units, the rule under a header, or the header again where files were joined.
        let is_rule = |at| {
            let cell: &str = row.get(at);
            cell.is_empty()
                || (cell.contains("--")
                    && !row.is_quoted(at)
                    && cell.bytes().all(|byte| b"-+:".contains(&byte)))
        };
        if self.columns.needed().all(is_rule) || self.header.as_ref().is_some_and(repeats) {
            doubts.skipped.add(row.line, row.written());
            return Ok(false);
        }
        if cells.clone().any(|cell| cell == UNCOMPUTED) {
            return Err(columns::UNSAVED.into());
        }
        if cells.clone().any(str::is_empty) {
            return Err(format!(
                "the row {} is short: it needs {}; complete it or delete it",
                quoted(row.written()),
                self.shape
            ));
        }
        let blank = self.body.separator == Separator::Blank;
        if row.len() > self.width && !self.may_be_wider(row) {
            return Err(format!(
                "the row {} has {} fields where the others have {}; put quotes around a name that holds {}",
                quoted(row.written()),
                row.len(),
                self.width,
                if blank { "a space" } else { "the separator" }
            ));
        }
        if blank && row.len() < self.width {
            doubts.narrow.add(row.line, row.written());
        }
        if is_hashtag(row.get(0)) && !row.is_quoted(0) {
            doubts.hashtags.add(row.line, row.written());
        }
        if !self.columns.ends.iter().all(|&at| is_digits(row.get(at))) {
            doubts.words.add(row.line, row.written());
        }
        if self.columns.layer.is_some_and(|at| !is_digits(row.get(at))) {
            doubts.layer_words.add(row.line, row.written());
        }
        Ok(true)
    }

    /// Whether the extra fields of `row` cannot be the rest of a name that was split.
    fn may_be_wider(&self, row: &Row) -> bool {
        let is_number = |cell: &str| number::parse(cell).is_some();
        let mut after = row.iter().skip(self.columns.needed().max().unwrap_or(0) + 1);
        let numbered = self.columns.needed().all(|at| is_digits(row.get(at)));
        match &self.header {
            Some(_) => numbered && self.body.separator != Separator::COMMA,
            // No name holds a tab, and a list of tags may follow the columns that the user chose.
            None if (self.guess.is_none() || self.body.is_padded)
                && (self.body.separator == Separator::TAB
                    || self.columns.ends.iter().all(|&at| is_digits(row.get(at)))
                        && self.columns.needed().all(|at| at + 1 < self.width)) =>
            {
                true
            }
            // Had a name been split, its rest would stand where the others have their weight.
            None if self
                .columns
                .weight
                .is_some_and(|at| at < self.width && is_number(row.get(at))) =>
            {
                true
            }
            None => numbered || after.all(is_number),
        }
    }
}
