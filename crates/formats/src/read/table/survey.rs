//! Tells from its values what a table with no header holds.
//!
//! The count of columns does not say: three may be `layer u v` or `u v weight`. But a layer column
//! has few values, the two node columns draw on the same ids, a weight may be a fraction, and a wrong
//! reading fills the network with self-loops and repeats. Where that evidence leaves two readings,
//! the user is asked.

use std::hash::BuildHasher;

use hashbrown::{HashMap, HashSet};
use plexcut_input::{Row, number};

use super::{Hint, Shape};

/// The columns that any reading uses.
const COLUMNS: usize = 4;

/// Repeats are counted in this many rows, and a survey may stop after each such batch.
const BATCH: usize = 10_000;
const MOST_ROWS: usize = 1_000_000;

/// So few values that half as many as in the node columns is "far fewer". More need a quarter.
const HANDFUL: usize = 4;

/// One reading, or the readings that stay plausible.
pub(super) type Verdict = Result<Shape, Vec<Shape>>;

#[derive(Default)]
struct Column {
    /// The hashes of its values.
    values: HashSet<u64>,
    texts: usize,
    fractions: usize,
    /// The least and greatest of its numbers.
    range: Option<(f64, f64)>,
    /// How often the value differs from the one above it.
    changes: usize,
    last: u64,
}

#[derive(Default)]
pub(super) struct Survey {
    hasher: hashbrown::DefaultHashBuilder,
    rows: usize,
    columns: [Column; COLUMNS],
    /// The rows in which two columns are equal, by their positions.
    equal: [[usize; COLUMNS]; COLUMNS],
    /// In the first batch: the third value last seen after each first two, the distinct first
    /// threes, and the rows that repeat a pair with another third value.
    pairs: HashMap<[u64; 2], u64>,
    triples: HashSet<[u64; 3]>,
    relabelled_pairs: usize,
}

impl Survey {
    /// Adds the `columns` of `row`, and returns whether more rows are wanted.
    pub(super) fn add(&mut self, row: &Row, columns: &[usize]) -> bool {
        let mut hashes = [0; COLUMNS];
        for ((column, hash), &at) in self.columns.iter_mut().zip(&mut hashes).zip(columns) {
            let cell = row.get(at);
            *hash = self.hasher.hash_one(cell);
            column.changes += usize::from(std::mem::replace(&mut column.last, *hash) != *hash);
            if cell.is_empty() || !column.values.insert(*hash) {
                continue;
            }
            let Some(value) = number::parse(cell) else {
                column.texts += 1;
                continue;
            };
            column.fractions += usize::from(value.fract() != 0.0);
            let (least, greatest) = column.range.unwrap_or((value, value));
            column.range = Some((least.min(value), greatest.max(value)));
        }
        for (a, b) in [(0, 1), (1, 2), (0, 2), (1, 3)] {
            self.equal[a][b] += usize::from(hashes[a] == hashes[b]);
        }
        if self.rows < BATCH {
            let [first, second, third, _] = hashes;
            let before = self.pairs.insert([first, second], third);
            self.relabelled_pairs += usize::from(before.is_some_and(|before| before != third));
            self.triples.insert([first, second, third]);
        }
        self.rows += 1;
        !self.rows.is_multiple_of(BATCH) || !(self.rows == MOST_ROWS || self.is_telling())
    }

    /// Whether the rows so far speak for the rest. The top of a sorted `u v weight` list has few
    /// values of `u`, and so looks like a list of layers.
    fn is_telling(&self) -> bool {
        let [first, second, third, fourth] = [0, 1, 2, 3].map(|at| self.distinct(at));
        let like_layers = first <= HANDFUL && second > 100 && 2 * third >= second;
        like_layers || first > BATCH / 4 || fourth > 0 || third == 0 || self.is_fractional(2)
    }

    fn distinct(&self, column: usize) -> usize {
        self.columns[column].values.len()
    }

    /// Whether most of the column's values are not numbers.
    fn is_text(&self, column: usize) -> bool {
        2 * self.columns[column].texts > self.distinct(column)
    }

    fn is_fractional(&self, column: usize) -> bool {
        let fractions = self.columns[column].fractions;
        fractions > 0 && 10 * fractions >= self.distinct(column) && !self.is_text(column)
    }

    /// Whether `column` has far fewer values than each of `others`.
    fn is_few(&self, column: usize, others: [usize; 2]) -> bool {
        let count = self.distinct(column);
        others
            .iter()
            .all(|&other| count * if count <= HANDFUL { 2 } else { 4 } <= self.distinct(other))
    }

    /// The share of two columns' values that both have.
    fn overlap(&self, a: usize, b: usize) -> f64 {
        let both = self.columns[a].values.intersection(&self.columns[b].values).count();
        both as f64 / (self.distinct(a) + self.distinct(b) - both).max(1) as f64
    }

    fn share_equal(&self, a: usize, b: usize) -> f64 {
        self.equal[a][b] as f64 / self.rows as f64
    }

    /// Whether the third column could be a layer, as well as a weight.
    pub(super) fn has_classes_last(&self) -> bool {
        self.distinct(2) > 1 && self.is_few(2, [0, 1]) && !self.is_fractional(2)
    }

    /// Whether the first column has the marks of a layer, whatever else is known of the file.
    pub(super) fn is_clearly_layered(&self) -> bool {
        self.rows >= 20 && self.is_few(0, [1, 2]) && self.overlap(1, 2) > 0.25
    }

    /// Whether it is one layer that was cut from a layered list.
    pub(super) fn is_one_labelled_layer(&self) -> bool {
        self.distinct(0) == 1
            && self.is_clearly_layered()
            && self.pairs.len() < self.rows.min(BATCH)
    }

    pub(super) fn verdict(&self, width: usize, hint: Hint) -> Verdict {
        if width < 3 {
            return Ok(Shape::Edges);
        }
        let named_layered = hint == Hint::Layered;
        if (width > 4 || (width == 4 && !named_layered))
            && let Some(verdict) = self.extended(width)
        {
            return verdict;
        }
        let three = self.by_kind().unwrap_or_else(|| self.by_counts());
        let weight_fourth = width == 4 && !self.is_text(3);
        match three {
            Err(_) if named_layered || (weight_fourth && !self.is_few(2, [0, 1])) => {
                Ok(Shape::Layered)
            }
            Ok(Shape::Edges) if (named_layered || weight_fourth) && self.may_be_nodes(1, 2) => {
                Ok(Shape::Layered)
            }
            Ok(Shape::Edges) if width > 3 && self.has_classes_last() => {
                Err(vec![Shape::Edges, Shape::LayerLast])
            }
            Ok(Shape::Triples) if width > 3 && !weight_fourth => {
                Err(vec![Shape::Triples, Shape::Layered])
            }
            verdict => verdict,
        }
    }

    /// Whether two columns are alike enough to be the ends of the edges.
    fn may_be_nodes(&self, a: usize, b: usize) -> bool {
        let ranges = self.columns[a].range.zip(self.columns[b].range);
        let apart = ranges.is_some_and(|(a, b)| a.1 * 100.0 < b.0.abs() && self.rows > 10);
        let like_weights =
            self.is_fractional(b) || (self.distinct(0) > HANDFUL && self.is_few(b, [0, a]));
        self.is_text(a) == self.is_text(b) && !apart && !like_weights
    }

    /// The verdict on `u layer v layer` and `layer u layer v`, if the table is either. In both,
    /// nearly every row has one layer twice, or else one node twice.
    fn extended(&self, width: usize) -> Option<Verdict> {
        let (node_first, layer_first) = (self.share_equal(1, 3), self.share_equal(0, 2));
        let counts = |columns: [usize; 2]| self.distinct(columns[0]).max(self.distinct(columns[1]));
        let (odd, even) = (counts([0, 2]), counts([1, 3]));
        let alike = self.overlap(0, 2).max(self.overlap(1, 3)) >= 0.5;
        let paired = node_first + layer_first >= if width == 4 { 0.9 } else { 0.5 };
        let both_few = |layers: [usize; 2], nodes| {
            layers.iter().all(|&at| self.is_few(at, nodes))
                && self.overlap(layers[0], layers[1]) >= 0.5
        };
        // A layered list around a hub can have equal columns by chance, but only constant ones.
        let varied = self.distinct(1).min(self.distinct(3)) > 1 || self.distinct(0) > HANDFUL;
        if !(alike
            && (paired || (width > 4 && (both_few([1, 3], [0, 2]) || both_few([0, 2], [1, 3]))))
            && (varied || width > 4))
        {
            return None;
        }
        Some(match () {
            // Links between a node's copies look like edges of the other reading, in very many layers.
            () if (layer_first > 0.5 && odd > 50 * even)
                || (node_first > 0.5 && even > 50 * odd) =>
            {
                Err(vec![Shape::Muxviz, Shape::Infomap])
            }
            () if layer_first < 0.1 && node_first > 0.5 => Ok(Shape::Muxviz),
            () if node_first < 0.1 && layer_first > 0.5 => Ok(Shape::Infomap),
            () if 2 * even <= odd => Ok(Shape::Muxviz),
            () if 2 * odd <= even => Ok(Shape::Infomap),
            () => Err(vec![Shape::Muxviz, Shape::Infomap]),
        })
    }

    /// The verdict where one of the first three columns is of another kind than the other two.
    fn by_kind(&self) -> Option<Verdict> {
        Some(match [0, 1, 2].map(|column| self.is_text(column)) {
            _ if self.is_fractional(2) && !self.is_fractional(1) => Ok(Shape::Edges),
            [true, false, false] if self.is_few(2, [0, 1]) && self.distinct(0) > HANDFUL => {
                self.weight_or_layer()
            }
            [true, false, false] | [false, true, true] => Ok(Shape::Layered),
            [false, false, true] => Ok(Shape::LayerLast),
            [false, true, false] if self.distinct(1) <= self.distinct(2) => Ok(Shape::Triples),
            [true, true, false] if self.is_few(0, [1, 2]) && self.overlap(0, 1) == 0.0 => {
                Err(vec![Shape::Layered, Shape::Edges])
            }
            [true, true, false] => self.weight_or_layer(),
            [true, true, true] => self.among_texts(),
            _ => return None,
        })
    }

    /// With three columns of text, the layer is the one whose values the others lack.
    fn among_texts(&self) -> Verdict {
        let readings = [
            (Shape::Layered, 0, [1, 2]),
            (Shape::LayerLast, 2, [0, 1]),
            (Shape::Triples, 1, [0, 2]),
        ];
        let apart = |&&(_, layer, [u, v]): &&(Shape, usize, [usize; 2])| {
            self.overlap(u, v) > self.overlap(layer, u).max(self.overlap(layer, v))
        };
        let few = |&&(_, layer, ends): &&(Shape, usize, [usize; 2])| self.is_few(layer, ends);
        let found = readings.iter().find(few).or(readings.iter().find(apart));
        found.map(|reading| reading.0).ok_or(vec![Shape::Layered, Shape::LayerLast])
    }

    fn by_counts(&self) -> Verdict {
        let [first, second, third] = [0, 1, 2].map(|column| self.distinct(column));
        let batch = self.rows.min(BATCH) as f64;
        let faults_as_edges = self.share_equal(0, 1) + 1.0 - self.pairs.len() as f64 / batch;
        let faults_as_layered = self.share_equal(1, 2) + 1.0 - self.triples.len() as f64 / batch;
        let (ends_first, ends_last) = (self.overlap(0, 1), self.overlap(1, 2));
        let unlike_edges = faults_as_edges >= 0.25 && faults_as_edges > 2.0 * faults_as_layered;
        let around_a_hub = (2..=HANDFUL).contains(&first) && 4 * first <= second.max(third);
        if first == 1 && faults_as_edges == 0.0 && self.rows < BATCH && ends_last < 0.5 {
            // One layer, or a star with weights.
            Err(vec![Shape::Layered, Shape::Edges])
        } else if self.is_few(0, [1, 2]) && (first <= HANDFUL || self.may_be_nodes(1, 2))
            || (around_a_hub && (second <= third || ends_last > 0.0 || faults_as_edges > 0.0))
            || (unlike_edges
                && (first <= HANDFUL || ends_last > ends_first)
                && !self.is_few(2, [0, 1]))
        {
            Ok(Shape::Layered)
        } else if self.is_few(2, [0, 1]) || (third == 1 && first > 1) {
            self.weight_or_layer()
        } else if (ends_first >= 0.1 && ends_first > 2.0 * ends_last)
            || (self.rows >= 50 && faults_as_edges < 0.05 && 2 * first >= second && first > 20)
        {
            Ok(Shape::Edges)
        } else {
            Err(vec![Shape::Layered, Shape::Edges])
        }
    }

    /// A third column of few numbers is a weight, unless it comes in blocks or one pair has several.
    fn weight_or_layer(&self) -> Verdict {
        let (count, batch) = (self.distinct(2), self.rows.min(BATCH));
        let in_blocks = self.columns[2].changes == count && self.rows >= 3 * count;
        let like_layers = in_blocks || 20 * self.relabelled_pairs > batch;
        match count > 1 && 2 * count <= self.rows && count <= 1000 && like_layers {
            true => Err(vec![Shape::Edges, Shape::LayerLast]),
            false => Ok(Shape::Edges),
        }
    }
}
