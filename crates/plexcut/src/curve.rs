//! The curve of a removal order, and its check.
//!
//! The engine gives a whole curve in about the time that the independent checker needs for a few of
//! its steps. So the checker confirms both ends and a sample of the steps between them.

use plexcut_graph::{Graph, node_set};
use rand::RngExt;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{Costs, Error, Network, Node, Result};

/// The sampled steps of one curve read about this many nodes and edges, which takes milliseconds.
const SAMPLE_WORK: usize = 100_000;

/// The fewest and the most sampled steps. The fewest keep the check about as quick as the curve.
const SAMPLES: (usize, usize) = (3, 16);

/// How the largest mutual cluster shrinks along a removal order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// The size of the largest mutual cluster before any removal, and then after each.
    pub largest: Vec<usize>,
    /// The area under the dismantling curve: the sum, over the removals up to the first that leaves
    /// no cluster of two nodes, of the node's share of all costs times the largest cluster's share
    /// of its first size (Gu et al., Nature Machine Intelligence, 2025).
    pub audc: f64,
    /// Whether the order goes on until no cluster has two nodes. If not, the area is only that up
    /// to its end, and cannot be compared with the area of a complete order.
    pub complete: bool,
}

impl Curve {
    /// The fewest removals after which no cluster is above `max_cluster`, if the order gets there.
    /// Costs O(log N).
    pub fn removals_to(&self, max_cluster: usize) -> Option<usize> {
        Some(self.largest.partition_point(|&size| size > max_cluster))
            .filter(|&at| at < self.largest.len())
    }

    /// The curve of `order`, whose nodes are distinct, or where the checker disagrees with it. If the
    /// checker has given the size of the `intact` cluster already, it is not asked again.
    pub(crate) fn checked(
        graph: &Graph,
        order: &[Node],
        costs: Option<&[f64]>,
        intact: Option<usize>,
    ) -> Result<Self, String> {
        let (sizes, sample) =
            rayon::join(|| plexcut_mutual::curve(graph, order), || sample(graph, order, intact));
        let largest = Vec::from_iter(sizes.into_iter().map(|size| size as usize));
        confirm(&largest, &sample)?;
        let area = plexcut_eval::audc(graph.node_count(), order, &largest, costs);
        Ok(Self { largest, audc: area.audc, complete: area.complete })
    }
}

/// Steps of `order`, each with the checker's size of the largest cluster there: both ends, and one
/// from each of some equal stretches. The order itself seeds the draw.
fn sample(graph: &Graph, order: &[Node], intact: Option<usize>) -> Vec<(usize, usize)> {
    let count =
        (SAMPLE_WORK / (graph.node_count() + graph.edge_count())).clamp(SAMPLES.0, SAMPLES.1);
    let seed = order.iter().fold(0, |seed: u64, &node| seed.rotate_left(7) ^ u64::from(node));
    let mut random = plexcut_graph::stream(seed, order.len() as u64);
    let start = |stretch: usize| (order.len() as u64 * stretch as u64 / count as u64) as usize;
    let draw = |stretch| random.random_range(start(stretch)..=start(stretch + 1));
    let mut steps =
        Vec::from_iter([0].into_iter().chain((0..count).map(draw)).chain([order.len()]));
    steps.dedup();
    let size = |step: usize| {
        let removed = || node_set(graph.node_count(), order[..step].iter().copied());
        let check = || plexcut_eval::largest_cluster_size(graph, &removed());
        intact.filter(|_| step == 0).unwrap_or_else(check)
    };
    steps.into_par_iter().with_max_len(1).map(|step| (step, size(step))).collect()
}

fn confirm(largest: &[usize], sample: &[(usize, usize)]) -> Result<(), String> {
    if let Some((step, size)) = sample.iter().find(|&&(step, size)| largest[step] != size) {
        return Err(format!(
            "after {step} removals the curve has a cluster of {}, and the checker one of {size}",
            largest[*step]
        ));
    }
    match largest.is_sorted_by(|before, after| before >= after) {
        true => Ok(()),
        false => Err("the curve rises".to_owned()),
    }
}

/// The exact size of the largest mutual cluster after each removal of `order`, which holds no node
/// twice. The independent checker confirms a sample of its steps. Costs near-linear time in the edges.
///
/// ```
/// use plexcut::{Costs, Network};
///
/// let path = Network::from_edges(5, [("only", [[0, 1], [1, 2], [2, 3], [3, 4]])])?;
/// let curve = plexcut::curve(&path, &[1, 3], &Costs::Unit)?;
/// assert_eq!(curve.largest, [5, 3, 1]);
/// assert_eq!(curve.audc, (3.0 + 1.0) / (5.0 * 5.0));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn curve(network: &Network, order: &[Node], costs: &Costs) -> Result<Curve> {
    let mut unseen = network.set_of(order)?;
    if let Some(&node) = order.iter().find(|&&node| !unseen.replace(node as usize, false)) {
        return Err(Error::input(format!("the order removes {:?} twice", network.id(node))));
    }
    Curve::checked(network.graph(), order, costs.table(network)?.as_deref(), None)
        .map_err(Error::internal)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Model;

    #[test]
    fn a_curve_that_is_wrong_only_between_its_ends_fails() {
        let network = Network::generate(&Model::er(400, 8.0), 1).unwrap();
        let order = Vec::from_iter(0..160);
        let sample = sample(network.graph(), &order, None);
        let sound = curve(&network, &order, &Costs::Unit).unwrap().largest;
        assert_eq!(confirm(&sound, &sample), Ok(()));
        for start in (1..130).step_by(10) {
            // A stretch that lags one step behind, and so still never rises.
            let mut lagging = sound.clone();
            lagging.copy_within(start - 1..start + 20, start);
            assert!(confirm(&lagging, &sample).is_err(), "from step {start}");
        }
    }
}
