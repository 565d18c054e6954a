//! Matrix Market, and edge lists that open with a size line but lack its banner.

use plexcut_input::{Refusal, Result, Source, Text, number, words::quoted};

use super::{
    Session, Start, counted,
    table::{self, Hint},
};
use crate::build::{Builder, ONLY_LAYER};

pub(crate) fn recognise(start: &Start<'_>) -> bool {
    let banner = start.first().strip_prefix('%').map(|rest| rest.trim_start_matches(['%', ' ']));
    banner.is_some_and(|banner| banner.to_lowercase().starts_with("matrixmarket"))
}

pub(crate) fn fits(start: &Start<'_>) -> bool {
    first_id(start).is_some()
}

/// The id of the first node, 0 or 1, if the first row is `n n m`, `n m` or `n`, and `m` edges among `n`
/// nodes follow. `n m` could as well be an edge unless `m` is larger than any id, or there are many.
fn first_id(start: &Start<'_>) -> Option<u64> {
    let (nodes, edges) = match counted::counts(start.uncommented().next()?)?[..] {
        [rows, columns, edges] if rows == columns && rows > 2 => (rows, Some(edges)),
        [nodes, edges] if edges > nodes.min(10) => (nodes, Some(edges)),
        [nodes] => (nodes, None),
        _ => return None,
    };
    let (mut text, mut rows, mut least, mut most) = (Text::open(start.source).ok()?, 0, 1, 0);
    while let Some((_, written)) = text.next_line().ok()? {
        let mut fields = written.split_ascii_whitespace();
        let Some(first) = fields.next().filter(|first| !first.starts_with(['%', '#'])) else {
            continue;
        };
        if rows > 0 {
            let (u, v) = (counted::whole(first)?, counted::whole(fields.next()?)?);
            (least, most) = (u.min(v).min(least), u.max(v).max(most));
        }
        if most >= nodes.saturating_add(least)
            || edges.map_or(fields.nth(1).is_some(), |edges| rows > edges)
        {
            return None;
        }
        rows += 1;
    }
    // In a layered list the first two columns are small too, but far smaller than the count.
    (edges.is_none_or(|edges| rows - 1 == edges) && most >= nodes / 2 && rows > 2).then_some(least)
}

/// What the banner and the size line say.
struct Matrix {
    is_dense: bool,
    /// In a dense matrix of which half is listed: how far below the diagonal a column starts.
    half: Option<u64>,
    is_complex: bool,
    /// Whether a value of 0 is no edge, as in any true matrix.
    drops_zeros: bool,
    first_id: u64,
    size: [u64; 2],
    /// The next cell of a dense matrix.
    next: [u64; 2],
}

pub(crate) fn read(source: &Source, session: &mut Session<'_>) -> Result<String> {
    let mut start = Start::of(source)?;
    start.decode()?;
    let has_banner = recognise(&start);
    let first_id = match if has_banner { Some(1) } else { first_id(&start) } {
        Some(first) => first,
        None if session.options.format.is_some() => 1,
        // Collections give this extension to plain edge lists too.
        None => {
            return table::read(
                source,
                session,
                if session.is_one_layer { Hint::OneLayer } else { Hint::None },
            );
        }
    };
    let banner = if has_banner { start.first().to_lowercase() } else { String::new() };
    let says = |word| banner.split_ascii_whitespace().any(|at| at == word);
    let half = says("skew-symmetric")
        .then_some(1)
        .or((says("symmetric") || says("hermitian")).then_some(0));
    let (is_dense, is_complex, next) = (says("array"), says("complex"), [half.unwrap_or(0), 0]);
    let mut matrix = Matrix {
        is_dense,
        half,
        is_complex,
        drops_zeros: has_banner,
        first_id,
        size: [0; 2],
        next,
    };
    let (builder, mut text) = (&mut session.builder, Text::open(source)?);
    let (mut declared, mut found) = (None, 0);
    while let Some((line, written)) = text.next_line()? {
        let written = written.trim();
        if written.is_empty() || written.starts_with(['%', '#']) {
            continue;
        }
        let step = match declared {
            None => matrix.size(written).map(|entries| declared = Some(entries)),
            Some(_) => matrix.entry(written, builder).map(|()| found += 1),
        };
        step.map_err(|why| source.error_at(line, why))?;
    }
    let mut finish = || {
        counted::check(
            "entries",
            declared.ok_or("there are no edges in it")?.unwrap_or(found),
            found,
        )?;
        builder.layer(ONLY_LAYER)?;
        let sides = if matrix.size[0] == matrix.size[1] { 0..1 } else { 0..2 };
        sides.filter(|&side| matrix.size[side] > 0).try_for_each(|side| {
            builder.declare_range(matrix.prefix(side), first_id..=matrix.size[side] - 1 + first_id)
        })
    };
    finish().map_err(|why| source.error(why))?;
    Ok(match matrix.prefix(0) {
        "" if has_banner => "a Matrix Market file",
        "" => "an edge list below a row of its counts",
        _ => "a Matrix Market file that is not square, with the nodes row1, ... and column1, ...",
    }
    .into())
}

impl Matrix {
    fn prefix(&self, side: usize) -> &'static str {
        if self.size[0] == self.size[1] { "" } else { counted::TWO_MODES[side] }
    }

    /// Takes the size line, and returns the number of entries if it gives that.
    fn size(&mut self, written: &str) -> Result<Option<u64>, Refusal> {
        if let (Some(&[nodes]), false) = (counted::counts(written).as_deref(), self.drops_zeros) {
            self.size = [nodes; 2];
            return Ok(None);
        }
        let entries;
        (self.size, entries) = match (counted::counts(written).as_deref(), self.is_dense, self.half)
        {
            (Some(&[rows, columns]), true, None) => ([rows, columns], rows.saturating_mul(columns)),
            (Some(&[rows, columns]), true, Some(gap)) if rows == columns => {
                let longest = rows.saturating_sub(gap);
                ([rows; 2], longest.saturating_mul(longest.saturating_add(1)) / 2)
            }
            (Some(&[rows, columns, entries]), false, _) => ([rows, columns], entries),
            (Some(&[nodes, entries]), false, _) => ([nodes; 2], entries),
            _ => {
                return Err(format!(
                    "{} is not the size line, ROWS COLUMNS ENTRIES; add it",
                    quoted(written)
                ));
            }
        };
        Ok(Some(entries))
    }

    fn entry(&mut self, written: &str, builder: &mut Builder) -> Result<(), Refusal> {
        let mut fields = written.split_ascii_whitespace();
        let mut numbers = self.next.map(|at| at + 1);
        if self.is_dense {
            // A dense matrix is listed column by column.
            let [row, column] = self.next;
            self.next = match row + 1 < self.size[0] {
                true => [row + 1, column],
                false => [self.half.map_or(0, |gap| column + 1 + gap), column + 1],
            };
        } else {
            for (number, count) in numbers.iter_mut().zip(self.size) {
                let field = fields.next().unwrap_or_default();
                *number = if self.first_id == 0 && field == "0" {
                    0
                } else {
                    counted::node(field, count)?
                };
            }
        }
        let ends = [0, 1].map(|side| builder.counted_node(self.prefix(side), numbers[side]));
        let layer = builder.layer(ONLY_LAYER)?;
        let Some(real) = fields.next().filter(|_| self.drops_zeros) else {
            return builder.weighted_edge(
                layer,
                ends,
                written.split_ascii_whitespace().nth(2).unwrap_or_default(),
            );
        };
        let parse = |field| {
            number::parse(field).ok_or_else(|| format!("{} is not a number", quoted(field)))
        };
        let value = match fields.next().filter(|_| self.is_complex) {
            Some(imaginary) => libm::hypot(parse(real)?, parse(imaginary)?),
            None => parse(real)?,
        };
        if builder.weights.keep_cell(value) {
            builder.edge(layer, ends[0], ends[1]);
        }
        Ok(())
    }
}
