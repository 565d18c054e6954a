//! Weights, which only decide whether an edge is there.

use plexcut_input::{
    Log, Refusal, number,
    words::{counted, quoted},
};

use super::notes::is_placeholder;

/// The threshold of `--min-weight`, and what it has met.
#[derive(Clone, Copy, Default)]
pub(crate) struct Weights {
    minimum: Option<f64>,
    /// Whether the file has weights.
    pub(crate) are_given: bool,
    /// The weight that the format gives an edge that has none.
    pub(crate) default: Option<f64>,
    zeros: usize,
    weak: usize,
    missing: usize,
}

impl Weights {
    pub(crate) fn new(minimum: Option<f64>) -> Self {
        Self { minimum, ..Self::default() }
    }

    pub(crate) fn have_minimum(&self) -> bool {
        self.minimum.is_some()
    }

    /// Whether to keep an edge that a file lists with `weight`, which is empty if it has none.
    #[inline]
    pub(crate) fn keep(&mut self, weight: &str) -> Result<bool, Refusal> {
        if self.minimum.is_some() {
            return self.weigh(weight);
        }
        if !weight.is_empty() {
            self.count_text(weight);
        }
        Ok(true)
    }

    fn weigh(&mut self, weight: &str) -> Result<bool, Refusal> {
        match number::parse(weight).or(self.default.filter(|_| weight.is_empty())) {
            Some(value) => {
                self.are_given |= !weight.is_empty();
                Ok(self.reach_minimum(value))
            }
            None if weight.is_empty() || is_placeholder(weight) => {
                self.missing += 1;
                Ok(true)
            }
            None => Err(format!(
                "the weight {} is not a number, which --min-weight needs",
                quoted(weight)
            )),
        }
    }

    /// As [`Self::count`], for a weight as it is written.
    #[inline]
    pub(crate) fn count_text(&mut self, weight: &str) {
        self.count(weight.bytes().all(|byte| b"0.,".contains(&byte)));
    }

    /// Counts a weight where there is no minimum.
    #[inline]
    pub(crate) fn count(&mut self, is_zero: bool) {
        self.are_given = true;
        self.zeros += usize::from(is_zero);
    }

    /// Whether a cell of a matrix is an edge. There 0 is none, and 1 is no weight to speak of.
    #[inline]
    pub(crate) fn keep_cell(&mut self, value: f64) -> bool {
        self.are_given |= value != 0.0 && (value != 1.0 || self.minimum.is_some());
        value != 0.0 && (self.minimum.is_none() || self.reach_minimum(value))
    }

    fn reach_minimum(&mut self, value: f64) -> bool {
        let is_weak = self.minimum.is_some_and(|minimum| value < minimum);
        self.weak += usize::from(is_weak);
        !is_weak
    }

    pub(super) fn add(&mut self, other: Self) {
        self.are_given |= other.are_given;
        self.zeros += other.zeros;
        self.weak += other.weak;
        self.missing += other.missing;
    }

    /// What the minimum dropped, if there is one.
    pub(super) fn report(&self, log: &Log) -> Result<Option<String>, Refusal> {
        if self.zeros > 0 {
            log.note(&format!(
                "weights are ignored, so {} of weight 0 counted like any other; --min-weight drops \
                 the edges below a weight",
                counted(self.zeros, "edge")
            ));
        }
        let Some(minimum) = self.minimum else { return Ok(None) };
        if !self.are_given {
            return Err("--min-weight needs weights, and none were found; leave it out, or name \
                        their column with --weight-column"
                .into());
        }
        if self.missing > 0 {
            log.note(&format!(
                "--min-weight kept {} with no weight",
                counted(self.missing, "edge")
            ));
        }
        Ok(Some(format!("dropped {} of weight below {minimum}", counted(self.weak, "edge"))))
    }
}
