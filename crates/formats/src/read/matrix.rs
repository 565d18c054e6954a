//! Adjacency matrices, with labels above, at the left, on both sides or on neither. Matrices that
//! are stacked in one file are a layer each, and a title above one names it.

use hashbrown::{HashMap, HashSet};
use plexcut_input::{
    Refusal, Result, Row, Rows, Separator, Source, UNCOMPUTED, number,
    words::{counted, plain, quoted},
};

use super::{
    Session, Start,
    table::{COMMENTS, Head},
};
use crate::{build::Builder, columns};

/// How many lines may stand above a matrix.
const TITLES: usize = 5;

/// A square table of numbers that is wider than this is no list of edges.
const WIDEST_LIST: usize = 6;

/// The top of a file may end inside a matrix that has more rows than this.
const LONG: usize = 100;

#[derive(Clone, Copy)]
struct Form {
    separator: Separator,
    /// The line that the first matrix starts on, with its labels.
    line: u64,
    size: usize,
    has_header: bool,
    /// Whether the header has a cell above the labels of the rows.
    has_corner: bool,
    has_row_labels: bool,
    /// Whether row numbers stand before the labels of the rows, as pandas and R write them.
    has_index: bool,
}

/// What pandas, R and spreadsheets call the sums of rows and of columns.
const TOTALS: [&str; 6] = ["all", "total", "totals", "sum", "sums", "grandtotal"];

/// The value of a cell. That of a node with itself may be infinite.
fn score(cell: &str) -> Option<f64> {
    columns::score(cell).or_else(|| cell.parse().ok())
}

/// Whether `labels` only count, from 0 or from 1.
fn count_up<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2).any(|first: usize| {
        (first..).zip(labels.clone()).all(|(at, label)| loose(label) == at.to_string())
    })
}

/// A label as it is compared: R puts an X or a V before a number, and a dot for a space.
fn loose(label: &str) -> String {
    let label = plain(label);
    label
        .strip_prefix(['x', 'v'])
        .filter(|rest| rest.starts_with(char::is_numeric))
        .unwrap_or(&label)
        .into()
}

fn are_distinct<'a>(labels: impl ExactSizeIterator<Item = &'a str>) -> bool {
    labels.len() == labels.filter(|label| !label.is_empty()).collect::<HashSet<_>>().len()
}

impl Form {
    /// The forms that a matrix which starts with `first` could have, the most labelled first.
    fn candidates(first: &Row, separator: Separator) -> impl Iterator<Item = Self> + Clone {
        let forms = [
            (true, true, true),
            (true, false, true),
            (true, false, false),
            (false, false, true),
            (false, false, false),
        ];
        forms.into_iter().map(move |(has_header, has_corner, has_row_labels)| {
            let spare = if has_header { has_corner } else { has_row_labels };
            Self {
                separator,
                line: first.line,
                size: first.len() - usize::from(spare),
                has_header,
                has_corner,
                has_row_labels,
                has_index: false,
            }
        })
    }

    /// Whether it has labels on both sides.
    fn is_labelled(&self) -> bool {
        self.has_header && self.has_row_labels
    }

    fn cells<'a>(&self, row: &'a Row) -> impl Iterator<Item = &'a str> + use<'a> {
        row.iter().skip(usize::from(self.has_row_labels))
    }

    fn labels<'a>(
        &self,
        header: &'a Row,
    ) -> impl ExactSizeIterator<Item = &'a str> + Clone + use<'a> {
        header.iter().skip(usize::from(self.has_corner))
    }

    /// Whether `row` is one of a matrix.
    fn holds(&self, row: &Row) -> bool {
        self.has_width(row) && self.cells(row).all(|cell| score(cell).is_some())
    }

    /// A row may end in empty cells if labels on both sides and marks between the cells place the rest.
    fn has_width(&self, row: &Row) -> bool {
        let count = self.cells(row).count();
        count == self.size
            || (count < self.size && self.is_labelled() && self.separator != Separator::Blank)
    }

    /// Whether `rows`, the top of a file from where the matrix starts, can be read in this form.
    fn suits(&self, rows: &[Row], is_whole: bool) -> bool {
        let block = &rows[usize::from(self.has_header)..];
        let block = &block[..block.len().min(self.size)];
        self.size > 1
            && (block.len() == self.size || (!is_whole && !block.is_empty()))
            && block.iter().all(|row| self.holds(row))
            && (!self.has_header || are_distinct(self.labels(&rows[0])))
            && (!self.has_row_labels || are_distinct(block.iter().map(|row| row.get(0))))
    }

    /// Whether the labels of the rows are those of the header, which `rows` start with.
    fn has_matching_labels(&self, rows: &[Row]) -> bool {
        let (header, below) = (&rows[0], &rows[1..]);
        let labels: HashSet<_> = self.labels(header).map(loose).collect();
        let is_own = |row: &Row| labels.contains(&loose(row.get(0)));
        // pandas and R number the rows and columns of any table, so numbers must show more.
        let goes_on = below.get(self.size).is_some_and(|row| {
            self.holds(row) && !is_own(row) && !row.iter().eq(header.iter()) && row.len() > 1
        });
        let is_square = || !goes_on && (self.size > WIDEST_LIST || self.has_matrix_cells(rows));
        if !below.iter().take(self.size).all(is_own) {
            // Where one side only counts, the other names the nodes, if the cells are a matrix's.
            let one_counts = count_up(self.labels(header))
                || count_up(below.iter().take(self.size).map(|row| row.get(0)));
            return one_counts && !goes_on && self.has_matrix_cells(rows);
        }
        (self.size > 2 || header.get(0).is_empty())
            && (number::parse(below[0].get(0)).is_none() || is_square())
    }

    /// Whether `rows` were meant as a matrix with words for labels, though some label or cell may be
    /// wrong. Reading it then says which, where a table would pass in silence.
    fn is_nearly_matching(&self, rows: &[Row]) -> bool {
        let words = self.labels(&rows[0]).map(loose);
        let labels: HashSet<_> = words.filter(|label| score(label).is_none()).collect();
        let is_own = |row: &&Row| {
            labels.contains(&loose(row.get(0)))
                && self.cells(row).filter(|cell| score(cell).is_none()).count() < 2
        };
        let own = rows[1..].iter().take(self.size + TITLES).filter(is_own);
        let count = own.map(|row| row.get(0)).collect::<HashSet<_>>().len();
        self.is_labelled()
            && self.size > 3
            && 2 * labels.len() > self.size
            && 2 * count > self.size.clamp(4, LONG)
    }

    /// Whether the cells of `rows` are those of whole matrices. A few rows of small numbers are square
    /// by chance, so the smaller a matrix, the more it must show.
    fn has_matrix_cells(&self, rows: &[Row]) -> bool {
        let (below, size) = (&rows[usize::from(self.has_header)..], self.size);
        let is_data =
            |row: &&Row| self.holds(row) && !(self.has_header && row.iter().eq(rows[0].iter()));
        let values = |row| {
            Vec::from_iter(
                self.cells(row).filter_map(score).chain(std::iter::repeat(0.0)).take(size),
            )
        };
        let data = Vec::from_iter(below.iter().filter(is_data).map(values));
        let has_numbered_rows = self.has_row_labels
            && number::parse(below[0].get(0)).is_some()
            && !(self.has_corner && rows[0].get(0).is_empty());
        let (is_one, is_cut) = (data.len() <= size, data.len().max(size) > LONG);
        // Only titles and headers may stand between matrices.
        if size < 3 + usize::from(has_numbered_rows)
            || below.len() - data.len() > TITLES * (data.len() / size)
            || !(is_cut || data.len() % size == 0)
        {
            return false;
        }
        let is_hollow = |block: &[Vec<f64>]| {
            block.iter().enumerate().all(|(at, row)| row[at] == 0.0 || row[at].is_infinite())
        };
        let is_symmetric = |block: &[Vec<f64>]| {
            (0..block.len()).all(|u| (0..u).all(|v| block[u][v] == block[v][u]))
        };
        let symmetry_tells = size > 4 || data.iter().flatten().any(|cell| cell.fract() != 0.0);
        data.chunks(size).all(|block| is_hollow(block) || (symmetry_tells && is_symmetric(block)))
            || (is_one && size > 3 && data.iter().flatten().all(|&cell| cell == 0.0 || cell == 1.0))
            || (is_one && size > WIDEST_LIST && !self.has_doubtful_labels(rows))
    }

    /// Whether what it takes for labels could as well be cells.
    fn has_doubtful_labels(&self, rows: &[Row]) -> bool {
        let counts =
            |labels: Vec<&str>| number::parse(labels[0]).is_none() || count_up(labels.into_iter());
        (self.has_header && !counts(self.labels(&rows[0]).collect()))
            || (self.has_row_labels && !counts(rows.iter().map(|row| row.get(0)).collect()))
    }

    /// The form of the table that starts with `head`. Unless `insists`, it must be evident.
    fn of(head: &Head, insists: bool) -> Option<Self> {
        // Empty cells make tabs look like spaces that line a table up.
        let mut separators = vec![Separator::TAB, head.separator()];
        separators.dedup();
        separators.into_iter().find_map(|separator| {
            let rows = Vec::from_iter(head.rows_below(head.first_line() - 1, separator));
            let indexed = || {
                let numbers = rows.iter().map(|row| row.get(0)).filter(|at| number::is_digits(at));
                let is_indexed = numbers.clone().count() > 3 && count_up(numbers);
                let mut rows = is_indexed.then(|| rows.clone())?;
                rows.iter_mut().for_each(Row::drop_first);
                let form = Self::under(&rows, head, separator, false)
                    .filter(|form| form.is_labelled() && form.size > 3)?;
                Some(Self { has_index: true, ..form })
            };
            let under = |insists| Self::under(&rows, head, separator, insists);
            under(false).or_else(indexed).or_else(|| insists.then(|| under(true))?)
        })
    }

    fn under(rows: &[Row], head: &Head, separator: Separator, insists: bool) -> Option<Self> {
        let titles = rows
            .iter()
            .take(TITLES)
            .take_while(|row| number::parse(row.get(0)).is_none() || row.len() == 1);
        let starts = 0..rows.len().min(titles.count() + 1);
        // A title is narrower than the matrix, or else it would be its header.
        let starts = starts.filter(|&at| {
            rows[..at]
                .iter()
                .all(|title| title.len() < rows[at].len() || separator == Separator::Blank)
        });
        let forms = starts.flat_map(|at| {
            Self::candidates(&rows[at], separator).zip(std::iter::repeat(&rows[at..]))
        });
        let flawed = || forms.clone().find(|(form, rows)| form.is_nearly_matching(rows));
        let suiting =
            Vec::from_iter(forms.clone().filter(|(form, rows)| form.suits(rows, head.is_whole())));
        let evident = suiting.iter().find(|(form, rows)| match form.is_labelled() {
            true => form.has_matching_labels(rows),
            false => form.has_matrix_cells(rows),
        });
        let possible = || {
            suiting.iter().find(|(form, rows)| {
                insists && !form.is_labelled() && !form.has_doubtful_labels(rows)
            })
        };
        // Its rows and columns are different nodes.
        let two_mode = || {
            let form = Self::candidates(rows.first()?, separator)
                .find(|form| rows[1..].iter().all(|row| form.holds(row)));
            let has_labels = |form: &Self| {
                are_distinct(form.labels(&rows[0]))
                    && are_distinct(rows[1..].iter().map(|row| row.get(0)))
            };
            form.filter(|form| insists && form.is_labelled() && form.size > 1 && has_labels(form))
        };
        evident
            .copied()
            .or_else(flawed)
            .or_else(|| possible().copied())
            .map(|(form, _)| form)
            .or_else(two_mode)
    }
}

pub(crate) fn fits(start: &Start<'_>) -> bool {
    start.head().is_some_and(|head| {
        Form::of(head, false).is_some()
            && !head.header(&[]).is_some_and(|at| columns::are_sure(at.row.iter()))
    })
}

/// Fails for a wide table of mostly zeros that is no adjacency matrix, and no list of edges either.
pub(super) fn refuse_uneven(start: &Start<'_>) -> Result<()> {
    let Some(head) = start.head() else { return Ok(()) };
    let rows = Vec::from_iter(head.rows_below(0, head.separator()).skip(1).take(LONG));
    let cells = Vec::from_iter(rows.iter().flat_map(|row| row.iter().skip(1)).map(score));
    let zeros = cells.iter().filter(|&&cell| cell == Some(0.0)).count();
    // The second column of a table of edges is an end, which is seldom 0.
    let is_sparse = 2 * zeros > cells.len()
        && 3 * rows.iter().filter(|row| score(row.get(1)) == Some(0.0)).count() > rows.len();
    if !is_sparse
        || cells.len() <= WIDEST_LIST * rows.len()
        || 20 * cells.iter().filter(|cell| cell.is_none()).count() > cells.len()
    {
        return Ok(());
    }
    let cure = match Form::of(head, true).filter(Form::is_labelled) {
        Some(_) => "if its rows and columns are different nodes, give --format matrix",
        None => "make it square, with a number in each cell",
    };
    Err(start
        .source
        .error(format!("this looks like a matrix, but its rows and columns do not match; {cure}")))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Title,
    Header,
    Cells,
}

/// One matrix, as far as it has been read.
#[derive(Default)]
struct Block {
    /// Whether the user has said that it is a matrix, so that its labels need not match.
    is_insisted: bool,
    title: String,
    header: Vec<String>,
    /// The labels of its rows in order, and as a set.
    rows: Vec<String>,
    seen: HashSet<String>,
    edges: Vec<[u32; 2]>,
    /// Whether some row does not end in the sum of its other cells.
    lacks_sums: bool,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let head = Head::read(source)?;
    let mut form = Form::of(&head, true).ok_or_else(|| {
        source.error("it is no adjacency matrix, which has a number in each cell and is square or labelled on both sides")
    })?;
    let mut rows = Rows::open(source, form.separator, COMMENTS)?.starting_at(head.first_line())?;
    let (builder, mut row, mut block) = (
        &mut session.builder,
        Row::default(),
        Block { is_insisted: session.options.format.is_some(), ..Block::default() },
    );
    let (mut titles, mut cells, mut filled) = (Vec::new(), 0, 0);

    while rows.next(&mut row)? {
        if form.has_index && !rows.is_comment(&row) {
            row.drop_first();
        }
        let fail = |why: Refusal| source.error_at(row.line, why);
        let line = if rows.is_comment(&row) { Line::Title } else { block.kind_of(&row, &form) };
        // Rows with labels of their own may outnumber the columns, if they are other nodes.
        let goes_on = form.is_labelled() && line == Line::Cells && !block.seen.contains(row.get(0));
        if (block.rows.len() >= form.size && !goes_on)
            || (line == Line::Header && !block.rows.is_empty())
        {
            titles.push(block.close(titles.len() + 1, &form, builder, source).map_err(fail)?);
        }
        match line {
            Line::Title if block.rows.is_empty() => {
                let title = Vec::from_iter(row.iter()).join(" ");
                block.title = title.trim_matches(['#', '%', '/', ':', ' ']).into();
            }
            Line::Title => {}
            Line::Header => {
                block.header = form.labels(&row).map(Into::into).collect();
                form.size = block.header.len();
                if let Some(at) = block.header.iter().position(String::is_empty) {
                    return Err(fail(format!(
                        "column {} of the matrix has no label; give it one",
                        at + 1
                    )));
                }
                if form.has_corner && block.title.is_empty() {
                    block.title = row.get(0).into();
                }
            }
            Line::Cells => {
                filled += block.add(&row, &form, builder).map_err(fail)?;
                cells += form.size;
            }
        }
    }

    if !block.rows.is_empty() {
        titles.push(
            block
                .close(titles.len() + 1, &form, builder, source)
                .map_err(|why| source.error(why))?,
        );
    }
    if titles.len() > 1 && are_distinct(titles.iter().map(|(_, title)| title.as_str())) {
        titles.iter().for_each(|(layer, title)| builder.name_layer(*layer, title));
    }
    if 4 * filled > 3 * cells && form.size > 4 && !builder.weights.have_minimum() {
        source.note("nearly every cell is an edge; if the cells are scores, keep the high ones with --min-weight");
    }
    builder.is_renumbered = !form.has_header && !form.has_row_labels;
    Ok(match titles.len() {
        0 | 1 => "an adjacency matrix".into(),
        count => format!("{count} stacked adjacency matrices"),
    })
}

impl Block {
    fn kind_of(&self, row: &Row, form: &Form) -> Line {
        if row.line <= form.line {
            let first = if form.has_header { Line::Header } else { Line::Cells };
            return if row.line < form.line { Line::Title } else { first };
        } else if (1..form.size).contains(&self.rows.len()) {
            return Line::Cells;
        }
        let (labels, is_short) = (form.labels(row), form.cells(row).count() < form.size);
        let repeats = || {
            labels.len() == form.size
                && are_distinct(form.labels(row))
                && form.labels(row).all(|at| self.header.iter().any(|label| label == at))
        };
        let has_words = || labels.len() > 2 && form.labels(row).all(|cell| score(cell).is_none());
        let has_gap = form.is_labelled() && row.get(0).is_empty();
        // With labels on both sides, a row of empty cells is its label alone.
        let is_label =
            || form.is_labelled() && self.header.iter().any(|at| loose(at) == loose(row.get(0)));
        // A title such as "Layer 2" is one cell, unless spaces part the cells.
        let is_spaced = row.written().starts_with(&format!("{} ", row.get(0)));
        let is_prose =
            row.len() == 1 || (score(row.get(0)).is_none() && (is_spaced || !form.holds(row)));
        match () {
            () if form.has_header && (has_gap || repeats() || (!is_short && has_words())) => {
                Line::Header
            }
            () if is_short && !is_label() && is_prose => Line::Title,
            () => Line::Cells,
        }
    }

    /// Adds a row, and returns its number of edges.
    fn add(&mut self, row: &Row, form: &Form, builder: &mut Builder) -> Result<usize, Refusal> {
        let (count, before) = (form.cells(row).count(), self.edges.len());
        if !form.has_width(row) {
            return Err(format!(
                "the row has {count} cells, and the matrix {} columns; write 0 where there is no edge",
                form.size
            ));
        }
        let (mut sum, mut last) = (0.0, 0.0);
        for (column, cell) in (0..).zip(form.cells(row)).filter(|(_, cell)| *cell != "0") {
            let is_diagonal = column as usize == self.rows.len();
            let value =
                score(cell).filter(|value| value.is_finite() || is_diagonal).ok_or_else(|| {
                    match cell {
                        UNCOMPUTED => columns::UNSAVED.into(),
                        _ => format!(
                            "the cell {} is not a number; write 0 where there is no edge",
                            quoted(cell)
                        ),
                    }
                })?;
            *(if column as usize + 1 == form.size { &mut last } else { &mut sum }) += value;
            if builder.weights.keep_cell(value) {
                self.edges.push([self.rows.len() as u32, column]);
            }
        }
        // The cells may have been rounded after they were summed.
        self.lacks_sums |= f64::abs(sum - last) > 0.02 * f64::abs(last);
        self.rows.push(match self.header.get(self.rows.len()) {
            _ if form.has_row_labels && row.get(0).is_empty() => {
                return Err("the row has no label; give it one".into());
            }
            _ if form.has_row_labels => row.get(0).into(),
            Some(label) => label.clone(),
            None => (self.rows.len() + 1).to_string(),
        });
        self.seen.insert(row.get(0).into());
        Ok(self.edges.len() - before)
    }

    /// Drops a last column of sums and a last row of sums, and returns the labels of the other columns.
    fn without_totals(&mut self, source: &Source) -> Vec<String> {
        let (mut header, has_sums) = (self.header.clone(), !std::mem::take(&mut self.lacks_sums));
        let is_total = |label: &String| TOTALS.contains(&&*plain(label));
        // A node has no edge to itself, and the corner of the totals is their sum.
        let corner = [self.rows.len(), header.len()].map(|count| (count as u32).wrapping_sub(1));
        let has_corner = header.len() > 3
            && header.last() == self.rows.last()
            && self.edges.last() == Some(&corner);
        let column = header.pop_if(|label| has_sums && (is_total(label) || has_corner));
        let is_spare = self.rows.len() > header.len();
        let row = self
            .rows
            .pop_if(|label| is_spare && (is_total(label) || Some(&*label) == column.as_ref()));
        if let Some(label) = column.or(row) {
            self.edges
                .retain(|&[u, v]| (u as usize) < self.rows.len() && (v as usize) < header.len());
            source.note(format_args!(
                "{} holds the totals of the matrix, and was left out",
                quoted(&label)
            ));
        } else if let Some(label) = header.last().filter(|label| is_total(label)) {
            source.note(format_args!(
                "{} was read as a node; if it holds totals, delete its row and column",
                quoted(label)
            ));
        }
        header
    }

    /// Makes it the layer `number`, and returns that layer and its title. The header stays.
    fn close(
        &mut self,
        number: usize,
        form: &Form,
        builder: &mut Builder,
        source: &Source,
    ) -> Result<(usize, String), Refusal> {
        let mut header = if form.has_header { self.without_totals(source) } else { Vec::new() };
        let size = if form.has_header { header.len() } else { form.size };
        let (mut rows, layer) =
            (std::mem::take(&mut self.rows), builder.layer(&number.to_string())?);
        let count = |labels: &[String]| count_up(labels.iter().map(String::as_str));
        let are_apart = || {
            !rows
                .iter()
                .map(|at| loose(at))
                .collect::<HashSet<_>>()
                .is_superset(&header.iter().map(|at| loose(at)).collect())
        };
        match (
            form.is_labelled() && rows.len() == size && are_apart(),
            count(&rows),
            count(&header),
        ) {
            (true, true, _) => rows.clone_from(&header),
            (true, false, true) => header.clone_from(&rows),
            _ => {}
        }
        self.seen.clear();
        let keys = Vec::from_iter(rows.iter().map(|label| builder.declare(label, "")));
        let mut columns = keys.clone();
        let exact: HashMap<_, _> = rows.iter().map(String::as_str).zip(&keys).collect();
        let alike: HashMap<_, _> = rows.iter().map(|label| loose(label)).zip(&keys).collect();
        let find = |label: &str| {
            exact
                .get(label)
                .or_else(|| alike.get(&loose(label)).filter(|_| alike.len() == rows.len()))
        };
        if rows.len() != size && !(form.is_labelled() && self.is_insisted) {
            return Err(format!(
                "a matrix has {} and {}; make it square",
                counted(rows.len(), "row"),
                counted(size, "column")
            ));
        } else if let Some(label) =
            header.iter().find(|label| !self.is_insisted && find(label).is_none())
        {
            return Err(format!(
                "the column {} has no row; spell the labels alike, or if they are different nodes give --format matrix",
                quoted(label)
            ));
        } else if exact.len() < rows.len() {
            return Err("two rows of a matrix have one label; give each its own".into());
        } else if form.is_labelled() {
            columns = header
                .iter()
                .map(|label| find(label).map_or_else(|| builder.declare(label, ""), |&&key| key))
                .collect();
        }
        self.edges
            .drain(..)
            .for_each(|[u, v]| builder.edge(layer, keys[u as usize], columns[v as usize]));
        Ok((layer, std::mem::take(&mut self.title)))
    }
}
