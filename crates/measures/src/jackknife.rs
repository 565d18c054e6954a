//! Standard errors of the paper's measures, by the jackknife.
//!
//! Self-consistency, precision and recall are ratios of sums over pairs of replicas, so they have no
//! value for one replica whose spread could be taken. The jackknife takes the spread of the measure
//! with each replica left out in turn. The replicas of a view and of the multiplex are independent
//! samples, so each gives a variance and the two add up.
//!
//! Every measure follows from a few sums, and leaving a replica out changes those by the overlap of
//! its set with the rest. So all the errors together cost one pass over the sets.

use plexcut_graph::Node;

use crate::measures::{Agreement, ratio, relative_error, without_bias};

/// The standard errors of q, the relative error, S, the unbiased S, precision, recall and F1 of the
/// sets of a `view` against those of the `multiplex`; with `None`, against themselves. An error is
/// `None` where leaving a replica out leaves the measure no value. Costs O(N + the sets' sizes).
pub fn standard_errors(
    node_count: usize,
    view: &[&[Node]],
    multiplex: Option<&[&[Node]]>,
) -> [Option<f64>; 7] {
    let view = Sample::new(node_count, view);
    let Some(multiplex) = multiplex else {
        let left_out = |set| view.without(set);
        let values = view.sets.iter().copied().map(left_out);
        let values = values.map(|rest| measures(node_count, rest, rest, rest.overlap));
        return variances(values.collect()).map(|variance| variance.map(f64::sqrt));
    };
    let multiplex = Sample::new(node_count, multiplex);
    let common: f64 = view.sets.iter().map(|set| multiplex.overlap(set)).sum();
    let of_view = view.sets.iter().map(|set| {
        measures(node_count, view.without(set), multiplex.sums, common - multiplex.overlap(set))
    });
    let of_multiplex = multiplex.sets.iter().map(|set| {
        measures(node_count, view.sums, multiplex.without(set), common - view.overlap(set))
    });
    let (of_view, of_multiplex) = (variances(of_view.collect()), variances(of_multiplex.collect()));
    std::array::from_fn(|measure| {
        let other = if USES_MULTIPLEX[measure] { of_multiplex[measure]? } else { 0.0 };
        Some((of_view[measure]? + other).sqrt())
    })
}

/// Which of the [`measures`] depend on the sets of the multiplex.
const USES_MULTIPLEX: [bool; 7] = [false, true, false, false, true, true, true];

/// The measures, where `common` is the total overlap of all pairs of a set from each side.
fn measures(node_count: usize, view: Sums, multiplex: Sums, common: f64) -> [Option<f64>; 7] {
    if view.replicas == 0.0 || multiplex.replicas == 0.0 {
        return [None; 7];
    }
    let (size, reference) = (view.size / view.replicas, multiplex.size / multiplex.replicas);
    let consistency = ratio(view.overlap, view.size * view.replicas);
    let Agreement { precision, recall, f1 } =
        Agreement::new(common / (view.replicas * multiplex.replicas), reference, size);
    [
        ratio(size, node_count as f64),
        relative_error(size, reference),
        consistency,
        consistency.and_then(|consistency| without_bias(consistency, view.replicas)),
        precision,
        recall,
        f1,
    ]
}

/// The jackknife variance of each measure, from its `values` with each replica left out.
fn variances(values: Vec<[Option<f64>; 7]>) -> [Option<f64>; 7] {
    let count = values.len() as f64;
    std::array::from_fn(|measure| {
        // Differences from the first value make the variance of equal values exactly 0.
        let first = values.first()?[measure]?;
        let offsets = values.iter().map(|values| Some(values[measure]? - first));
        let offsets: Vec<f64> = offsets.collect::<Option<_>>()?;
        let mean = offsets.iter().sum::<f64>() / count;
        let squares = offsets.iter().map(|offset| (offset - mean) * (offset - mean));
        Some(squares.sum::<f64>() * (count - 1.0) / count)
    })
}

/// What the measures need to know of some sets. Each is a whole number.
#[derive(Clone, Copy)]
struct Sums {
    replicas: f64,
    /// The total size of the sets.
    size: f64,
    /// The total overlap of all ordered pairs of sets, each with itself too.
    overlap: f64,
}

/// The sets of one view.
struct Sample<'a> {
    sets: &'a [&'a [Node]],
    /// For each node, the number of sets that hold it.
    counts: Vec<u32>,
    sums: Sums,
}

impl<'a> Sample<'a> {
    fn new(node_count: usize, sets: &'a [&'a [Node]]) -> Self {
        let mut counts = vec![0; node_count];
        sets.iter().copied().flatten().for_each(|&node| counts[node as usize] += 1);
        let each = || counts.iter().map(|&count| f64::from(count));
        let overlap = each().map(|count| count * count).sum();
        Self {
            sets,
            sums: Sums { replicas: sets.len() as f64, size: each().sum(), overlap },
            counts,
        }
    }

    /// The total overlap of `set` with each of these sets.
    fn overlap(&self, set: &[Node]) -> f64 {
        set.iter().map(|&node| f64::from(self.counts[node as usize])).sum()
    }

    /// The sums without `set`, which is one of these.
    fn without(&self, set: &[Node]) -> Sums {
        let size = set.len() as f64;
        Sums {
            replicas: self.sums.replicas - 1.0,
            size: self.sums.size - size,
            overlap: self.sums.overlap - 2.0 * self.overlap(set) + size,
        }
    }
}
