//! Adjacency matrices, with labels above, at the left, on both sides or on neither. Matrices that
//! are stacked in one file are a layer each, and a title above one names it.

use hashbrown::{HashMap, HashSet};
use plexcut_input::{
    Refusal, Result, Row, Rows, Separator, Source, UNCOMPUTED, number,
    words::{plain, quoted},
};

use super::{
    Session, Start,
    table::{COMMENTS, Head},
};
use crate::{
    build::Builder,
    columns::{self, score},
};

/// How many lines may stand above a matrix.
const TITLES: usize = 5;

/// A square table of numbers that is wider than this is no list of edges.
const WIDEST_LIST: usize = 6;

#[derive(Clone, Copy)]
struct Form {
    /// The line that the first matrix starts on, with its labels.
    line: u64,
    size: usize,
    has_header: bool,
    /// Whether the header has a cell above the labels of the rows.
    has_corner: bool,
    has_row_labels: bool,
}

/// A label as it is compared: R puts an X before a number, and a dot for a space.
fn loose(label: &str) -> String {
    let label = plain(label);
    label
        .strip_prefix('x')
        .filter(|rest| rest.starts_with(char::is_numeric))
        .unwrap_or(&label)
        .into()
}

fn are_distinct<'a>(labels: impl ExactSizeIterator<Item = &'a str>) -> bool {
    labels.len() == labels.filter(|label| !label.is_empty()).collect::<HashSet<_>>().len()
}

impl Form {
    /// The forms that a matrix which starts with `first` could have, the most labelled first.
    fn candidates(first: &Row) -> impl Iterator<Item = Self> {
        let forms = [
            (true, true, true),
            (true, false, true),
            (true, false, false),
            (false, false, true),
            (false, false, false),
        ];
        forms.into_iter().map(|(has_header, has_corner, has_row_labels)| {
            let spare = if has_header { has_corner } else { has_row_labels };
            Self {
                line: first.line,
                size: first.len() - usize::from(spare),
                has_header,
                has_corner,
                has_row_labels,
            }
        })
    }

    fn cells<'a>(&self, row: &'a Row) -> impl Iterator<Item = &'a str> + use<'a> {
        row.iter().skip(usize::from(self.has_row_labels))
    }

    fn labels<'a>(&self, header: &'a Row) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        header.iter().skip(usize::from(self.has_corner))
    }

    /// Whether `row` is one of a matrix. Only labels on both sides allow it to end in empty cells.
    fn holds(&self, row: &Row) -> bool {
        let count = self.cells(row).count();
        (count == self.size || (count < self.size && self.has_header && self.has_row_labels))
            && self.cells(row).all(|cell| score(cell).is_some())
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

    /// Whether `rows`, which suit this form, could hardly be anything else.
    fn is_evident(&self, rows: &[Row]) -> bool {
        let below = &rows[usize::from(self.has_header)..];
        if self.has_header && self.has_row_labels {
            let labels: HashSet<_> = self.labels(&rows[0]).map(loose).collect();
            let is_numbered = rows[0].iter().all(|cell| number::parse(cell).is_some());
            let is_labelled =
                below.iter().take(self.size).all(|row| labels.contains(&loose(row.get(0))));
            // Rows of numbers match by chance, unless they are many and in order.
            let in_order =
                || self.labels(&rows[0]).zip(below).all(|(label, row)| label == row.get(0));
            return is_labelled
                && (self.size > 2 || rows[0].get(0).is_empty())
                && (!is_numbered || (self.size > 3 && in_order()));
        }
        let is_data =
            |row: &&Row| self.holds(row) && !(self.has_header && row.iter().eq(rows[0].iter()));
        let values = |row| Vec::from_iter(self.cells(row).filter_map(score));
        let data = Vec::from_iter(below.iter().filter(is_data).map(values));
        let is_hollow =
            |block: &[Vec<f64>]| block.iter().enumerate().all(|(at, row)| row[at] == 0.0);
        let is_symmetric = |block: &[Vec<f64>]| {
            (0..block.len()).all(|u| (0..u).all(|v| block[u][v] == block[v][u]))
        };
        let is_binary = || data.iter().flatten().all(|&cell| cell == 0.0 || cell == 1.0);
        let has_fractions = data.iter().flatten().any(|cell| cell.fract() != 0.0);
        let is_one = data.len() <= self.size;
        let is_wide = self.size > if self.has_row_labels { 3 } else { 2 };
        let has_words = self.has_row_labels && number::parse(below[0].get(0)).is_none();
        // Only titles and headers may stand between matrices.
        below.len() - data.len() <= TITLES * (data.len() / self.size)
            && (is_wide || (has_words && self.size > 2))
            && (is_one || data.len() % self.size == 0 || data.len() > 100)
            && (data.chunks(self.size).all(|block| {
                is_hollow(block) || ((self.size > 4 || has_fractions) && is_symmetric(block))
            }) || (is_one && self.size > 3 && is_binary())
                || (is_one
                    && self.size > WIDEST_LIST
                    && (data.len() == self.size || self.size > 100)
                    && !self.has_doubtful_labels(rows)))
    }

    /// Whether what it takes for labels could as well be cells.
    fn has_doubtful_labels(&self, rows: &[Row]) -> bool {
        let counts = |labels: Vec<&str>| {
            let from =
                |first: usize| (first..).zip(&labels).all(|(at, label)| *label == at.to_string());
            number::parse(labels[0]).is_none() || from(0) || from(1)
        };
        (self.has_header && !counts(self.labels(&rows[0]).collect()))
            || (self.has_row_labels && !counts(rows.iter().map(|row| row.get(0)).collect()))
    }

    /// The form of the table that starts with `head`. Unless `insists`, it must be evident.
    fn of(head: &Head, insists: bool) -> Option<Self> {
        let rows = Vec::from_iter(head.rows_below(head.first_line() - 1, head.separator()));
        let titles = rows
            .iter()
            .take(TITLES)
            .take_while(|row| number::parse(row.get(0)).is_none() || row.len() == 1);
        let starts = 0..rows.len().min(titles.count() + 1);
        // A title is narrower than the matrix, or else it would be its header.
        let starts = starts.filter(|&at| {
            rows[..at]
                .iter()
                .all(|title| title.len() < rows[at].len() || head.separator() == Separator::Blank)
        });
        let mut suiting =
            starts.flat_map(|at| Self::candidates(&rows[at]).map(move |form| (form, at)));
        let mut suiting = Vec::from_iter(
            suiting.by_ref().filter(|(form, at)| form.suits(&rows[*at..], head.is_whole())),
        );
        if let Some(&(form, _)) = suiting.iter().find(|(form, at)| form.is_evident(&rows[*at..])) {
            return Some(form);
        }
        suiting.retain(|(form, at)| {
            !form.has_doubtful_labels(&rows[*at..]) && form.has_header != form.has_row_labels
                || !(form.has_header || form.has_row_labels)
        });
        let two_mode = || {
            let form = Self::candidates(rows.first()?)
                .find(|form| rows[1..].iter().all(|row| form.holds(row)));
            form.filter(|form| form.has_header && form.has_row_labels && form.size > 0)
        };
        insists.then(|| suiting.first().map(|at| at.0).or_else(two_mode)).flatten()
    }
}

pub(crate) fn fits(start: &Start<'_>) -> bool {
    Head::read(start.source).is_ok_and(|head| {
        Form::of(&head, false).is_some()
            && !head.header(&[]).is_some_and(|at| columns::are_sure(at.row.iter()))
    })
}

/// One matrix, as far as it has been read.
#[derive(Default)]
struct Block {
    title: String,
    header: Vec<String>,
    rows: Vec<String>,
    edges: Vec<[u32; 2]>,
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let head = Head::read(source)?;
    let mut form = Form::of(&head, true).ok_or_else(|| {
        source.error("it is no adjacency matrix, which has a number in each cell and is square or labelled on both sides")
    })?;
    let mut rows =
        Rows::open(source, head.separator(), COMMENTS)?.starting_at(head.first_line())?;
    let (builder, mut row, mut block) = (&mut session.builder, Row::default(), Block::default());
    let (mut titles, mut cells, mut filled) = (Vec::new(), 0, 0);
    let is_labelled = form.has_header && form.has_row_labels;
    while rows.next(&mut row)? {
        let fail = |why: Refusal| source.error_at(row.line, why);
        let is_known = || block.header.iter().any(|label| loose(label) == loose(row.get(0)));
        let repeats = || {
            form.labels(&row).len() == block.header.len()
                && form.labels(&row).all(|at| block.header.iter().any(|label| label == at))
        };
        let is_between = block.rows.is_empty() || block.rows.len() >= form.size;
        let is_short = form.cells(&row).count() < form.size;
        let is_header = form.has_header
            && (row.line == form.line
                || (row.line > form.line && is_between && row.len() > 2 && !rows.is_comment(&row))
                    && (repeats()
                        || (is_labelled && row.get(0).is_empty())
                        || (!is_short && form.labels(&row).all(|at| score(at).is_none()))));
        let is_title = !is_header
            && (rows.is_comment(&row)
                || row.line < form.line
                || (is_between
                    && is_short
                    && !(is_labelled
                        && (is_known()
                            || block.rows.len() < form.size
                                && row.len() > 1
                                && form.holds(&row)))
                    && (row.len() == 1 || score(row.get(0)).is_none())));
        // Rows with labels of their own may be more than the columns, if they are other nodes.
        let is_full = block.rows.len() >= form.size
            && (!is_labelled
                || is_header
                || is_title
                || block.rows.iter().any(|at| at == row.get(0)));
        if is_full || (is_header && !block.rows.is_empty()) {
            titles.push(block.close(titles.len() + 1, &form, builder).map_err(fail)?);
        }
        if is_header {
            block.header = form.labels(&row).map(Into::into).collect();
            form.size = block.header.len();
            if form.has_corner && block.title.is_empty() {
                block.title = row.get(0).into();
            }
        } else if is_title {
            if block.rows.is_empty() {
                block.title = Vec::from_iter(row.iter())
                    .join(" ")
                    .trim_matches(['#', '%', '/', ':', ' '])
                    .into();
            }
        } else {
            filled += block.add(&row, &form, builder).map_err(fail)?;
            cells += form.size;
        }
    }
    if !block.rows.is_empty() {
        titles
            .push(block.close(titles.len() + 1, &form, builder).map_err(|why| source.error(why))?);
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
    /// Adds a row, and returns its number of edges.
    fn add(&mut self, row: &Row, form: &Form, builder: &mut Builder) -> Result<usize, Refusal> {
        let (count, before) = (form.cells(row).count(), self.edges.len());
        if count > form.size || (count < form.size && !(form.has_header && form.has_row_labels)) {
            return Err(format!(
                "the row has {count} cells, and the matrix {} columns; write 0 where there is no edge",
                form.size
            ));
        }
        for (column, cell) in (0..).zip(form.cells(row)).filter(|(_, cell)| *cell != "0") {
            let value = score(cell).ok_or_else(|| match cell {
                UNCOMPUTED => columns::UNSAVED.into(),
                _ => format!(
                    "the cell {} is not a number; write 0 where there is no edge",
                    quoted(cell)
                ),
            })?;
            if builder.weights.keep_cell(value) {
                self.edges.push([self.rows.len() as u32, column]);
            }
        }
        self.rows.push(match self.header.get(self.rows.len()) {
            _ if form.has_row_labels && row.get(0).is_empty() => {
                return Err("the row has no label; give it one".into());
            }
            _ if form.has_row_labels => row.get(0).into(),
            Some(label) => label.clone(),
            None => (self.rows.len() + 1).to_string(),
        });
        Ok(self.edges.len() - before)
    }

    /// Makes it the layer `number`, and returns that layer and its title. The header stays.
    fn close(
        &mut self,
        number: usize,
        form: &Form,
        builder: &mut Builder,
    ) -> Result<(usize, String), Refusal> {
        let (rows, layer) = (std::mem::take(&mut self.rows), builder.layer(&number.to_string())?);
        let keys = Vec::from_iter(rows.iter().map(|label| builder.declare(label, "")));
        let mut columns = keys.clone();
        let exact: HashMap<_, _> = rows.iter().map(String::as_str).zip(&keys).collect();
        let alike: HashMap<_, _> = rows.iter().map(|label| loose(label)).zip(&keys).collect();
        let find = |label: &str| {
            exact
                .get(label)
                .or_else(|| alike.get(&loose(label)).filter(|_| alike.len() == rows.len()))
        };
        let is_two_mode = form.has_header
            && form.has_row_labels
            && !self.header.iter().any(|label| find(label).is_some());
        if rows.len() != form.size && !is_two_mode {
            return Err(format!(
                "a matrix has {} rows and {} columns; make it square",
                rows.len(),
                form.size
            ));
        } else if exact.len() < rows.len() {
            return Err("two rows of a matrix have one label; give each its own".into());
        } else if form.has_header && form.has_row_labels {
            columns = self
                .header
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
