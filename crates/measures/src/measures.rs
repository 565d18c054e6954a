//! The paper's measures of structural sets, over replicas and between views.
//!
//! A ratio that has no value, as when every set is empty, is `None`.

use plexcut_graph::Node;

/// The paper's q: the share of the nodes that a set of `size` removes. Costs O(1).
pub fn share_removed(size: usize, node_count: usize) -> f64 {
    ratio(size as f64, node_count as f64).unwrap_or(0.0)
}

/// For each node, the share of `sets` that hold it. Costs O(N + the sets' sizes).
pub fn frequencies(
    node_count: usize,
    sets: impl IntoIterator<Item = impl AsRef<[Node]>>,
) -> Vec<f64> {
    let mut shares = vec![0.0; node_count];
    let mut set_count = 0.0;
    for set in sets {
        set_count += 1.0;
        set.as_ref().iter().for_each(|&node| shares[node as usize] += 1.0);
    }
    shares.iter_mut().for_each(|share| *share /= f64::max(set_count, 1.0));
    shares
}

/// The paper's S, sum p² / sum p: how much of one replica's set another holds too. It also pairs
/// each replica with itself, so with R of them it is too high by (1 - S) / R. Costs O(N).
pub fn self_consistency(frequencies: &[f64]) -> Option<f64> {
    agreement(frequencies, frequencies).precision
}

/// S from pairs of different replicas alone, so it needs two. Costs O(N).
pub fn unbiased_self_consistency(frequencies: &[f64], replicas: usize) -> Option<f64> {
    without_bias(self_consistency(frequencies)?, replicas as f64)
}

pub(crate) fn without_bias(self_consistency: f64, replicas: f64) -> Option<f64> {
    let unbiased = ratio(replicas * self_consistency - 1.0, replicas - 1.0)?;
    // Disjoint sets can land a rounding error below zero.
    Some(unbiased.max(0.0))
}

/// How well the sets of one view predict those of the multiplex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Agreement {
    /// The share of the view's nodes that the multiplex removes too.
    pub precision: Option<f64>,
    /// The share of the multiplex's nodes that the view removes too.
    pub recall: Option<f64>,
    /// The harmonic mean of the two, which is 0 where only one side removes anything.
    pub f1: Option<f64>,
}

impl Agreement {
    /// From the mean sizes of an `actual` set, of a `predicted` one, and of what they have in `common`.
    pub(crate) fn new(common: f64, actual: f64, predicted: f64) -> Self {
        Self {
            precision: ratio(common, predicted),
            recall: ratio(common, actual),
            f1: ratio(2.0 * common, actual + predicted),
        }
    }
}

/// Compares the node frequencies of a `view` with those of the `multiplex`. Costs O(N).
///
/// # Panics
/// If the two differ in length.
pub fn agreement(multiplex: &[f64], view: &[f64]) -> Agreement {
    assert_eq!(multiplex.len(), view.len(), "views share their nodes");
    let common: f64 = multiplex.iter().zip(view).map(|(p, w)| p * w).sum();
    Agreement::new(common, multiplex.iter().sum(), view.iter().sum())
}

/// By how much a view overstates the multiplex's q, as a share of it. Costs O(1).
pub fn relative_error(view_q: f64, multiplex_q: f64) -> Option<f64> {
    ratio(view_q - multiplex_q, multiplex_q)
}

pub(crate) fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    (denominator > 0.0).then(|| numerator / denominator)
}
