//! The curve of a removal order, and its check.
//!
//! The engine gives a whole curve in about the time that the independent checker needs for a few of
//! its steps. So the checker confirms both ends and a sample of the steps between them.

use plexcut_graph::{Graph, node_set};
use plexcut_search::{Budget, Stopped};
use rand::{RngExt, seq::SliceRandom};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{Costs, Edge, Error, Network, Node, Options, Removal, Result, service_curve};

/// The sampled steps of one curve read about this many nodes and edges, which takes milliseconds.
const SAMPLE_WORK: usize = 100_000;

/// The fewest and the most sampled steps. The fewest keep the check about as quick as the curve.
const SAMPLES: (usize, usize) = (3, 16);

/// How the largest mutual cluster shrinks along a removal order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// The size of the largest mutual cluster before any removal, and then after each. With a supply,
    /// the number of working nodes.
    pub largest: Vec<usize>,
    /// With a [supply](Network::has_supply), the demand that is served at each of those steps. The area is
    /// then that under this curve, and an order is complete once nothing is served.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub served: Vec<f64>,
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

    /// Schneider's robustness R = (S₁ + … + S_N) / N², for a network of N `nodes`, where the order is
    /// [complete](Self::complete). The nodes that it leaves are clusters of 1, and go in any order.
    /// Costs play no part (Schneider et al., PNAS 108, 3838, 2011). Costs O(N).
    pub fn robustness(&self, nodes: usize) -> Option<f64> {
        let sum =
            self.largest.iter().skip(1).sum::<usize>() + nodes.saturating_sub(self.largest.len());
        (self.complete && self.served.is_empty())
            .then(|| sum as f64 / (nodes as f64 * nodes as f64))
    }

    /// The curve of `order`, whose nodes are distinct, or where the checker disagrees with it, or
    /// `None` if the `engine` is stopped. That works while the checker takes its `sample`.
    pub(crate) fn checked(
        graph: &Graph,
        order: &[Node],
        costs: Option<&[f64]>,
        engine: impl FnOnce() -> Result<Vec<u32>, Stopped> + Send,
        sample: Sample,
    ) -> Result<Option<Self>, String> {
        let (sizes, sample) = rayon::join(engine, || sample.take(graph, order));
        let Ok(sizes) = sizes else { return Ok(None) };
        let largest = Vec::from_iter(sizes.into_iter().map(|size| size as usize));
        confirm(&largest, &sample)?;
        let area = plexcut_measures::audc(graph.node_count(), order, &largest, costs);
        Ok(Some(Self { largest, served: Vec::new(), audc: area.audc, complete: area.complete }))
    }
}

/// How to sample a curve.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sample<'a> {
    /// The checker's size of the intact network's largest cluster, if it has been asked already.
    pub(crate) intact: Option<usize>,
    /// Once this is cut short, one step between the ends must do on a large network.
    pub(crate) budget: Budget<'a>,
}

impl Sample<'_> {
    fn affordable(graph: &Graph) -> usize {
        SAMPLE_WORK / (graph.node_count() + graph.edge_count())
    }

    /// Both ends of `order`, and one step from each of some equal stretches. The order seeds the draw.
    pub(crate) fn steps(graph: &Graph, order: &[Node]) -> Vec<usize> {
        let count = Self::affordable(graph).clamp(SAMPLES.0, SAMPLES.1);
        let seed = order.iter().fold(0, |seed: u64, &node| seed.rotate_left(7) ^ u64::from(node));
        let mut random = plexcut_graph::stream(seed, order.len() as u64);
        let start = |stretch: usize| (order.len() as u64 * stretch as u64 / count as u64) as usize;
        let draw = |stretch| random.random_range(start(stretch)..=start(stretch + 1));
        let mut inner = Vec::from_iter((0..count).map(draw));
        inner.shuffle(&mut random);
        [0, order.len()].into_iter().chain(inner).collect()
    }

    /// The [`Self::steps`], each with the checker's size of the largest cluster there.
    fn take(self, graph: &Graph, order: &[Node]) -> Vec<(usize, usize)> {
        let (steps, affordable) = (Self::steps(graph, order), Self::affordable(graph));
        let is_wanted =
            |&(at, _): &(usize, usize)| at < 2 + affordable.max(1) || !self.budget.is_cut_short();
        let size = |step: usize| {
            let removed = || node_set(graph.node_count(), order[..step].iter().copied());
            let check = || plexcut_eval::largest_cluster_size(graph, &removed());
            self.intact.filter(|_| step == 0).unwrap_or_else(check)
        };
        steps
            .into_par_iter()
            .enumerate()
            .with_max_len(1)
            .filter(is_wanted)
            .map(|(_, step)| (step, size(step)))
            .collect()
    }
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
/// With a supply it is [`service_curve`] at the default cap.
///
/// ```
/// use plexcut::{Costs, Network};
///
/// let path = Network::from_edges(5, [("only", [[0, 1], [1, 2], [2, 3], [3, 4]])])?;
/// let curve = plexcut::curve(&path, &[1, 3], &Costs::Unit)?;
/// assert_eq!(curve.largest, [5, 3, 1]);
/// assert_eq!(curve.audc, (3.0 + 1.0) / (5.0 * 5.0));
/// assert_eq!(curve.robustness(5), Some((3.0 + 1.0 + 1.0 + 1.0 + 0.0) / 25.0));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn curve(network: &Network, order: &[Node], costs: &Costs) -> Result<Curve> {
    if network.has_supply() {
        return service_curve(
            network,
            order,
            &Options { costs: costs.clone(), ..Options::default() },
        );
    }
    let mut unseen = network.set_of(order)?;
    if let Some(&node) = order.iter().find(|&&node| !unseen.replace(node as usize, false)) {
        return Err(Error::input(format!("the order removes {:?} twice", network.id(node))));
    }
    let (graph, costs) = (network.graph(), costs.table(network)?);
    let engine = || Ok(plexcut_mutual::curve(graph, order));
    let curve = Curve::checked(graph, order, costs.as_deref(), engine, Sample::default());
    Ok(curve.map_err(Error::internal)?.expect("nothing stops this engine"))
}

/// As [`curve`], for an order of edges. The area counts each edge's share of the costs of all edges.
/// [`Curve::robustness`] is defined only for nodes.
///
/// ```
/// use plexcut::{Costs, Network};
///
/// let path = Network::from_edges(4, [("only", [[0, 1], [1, 2], [2, 3]])])?;
/// let curve = plexcut::edge_curve(&path, &[1, 0, 2], &Costs::Unit)?;
/// assert_eq!(curve.largest, [4, 2, 2, 1]);
/// assert_eq!(curve.audc, (2.0 + 2.0 + 1.0) / (4.0 * 3.0));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn edge_curve(network: &Network, order: &[Edge], costs: &Costs) -> Result<Curve> {
    let (edges, graph) = (Removal::Edges, network.graph());
    if network.has_supply() {
        let options = Options { remove: edges, costs: costs.clone(), ..Options::default() };
        return service_curve(network, order, &options);
    }
    let mut unseen = edges.set_of(network, order)?;
    if let Some(&edge) = order.iter().find(|&&edge| !unseen.replace(edge as usize, false)) {
        return Err(Error::input(format!(
            "the order removes {} twice",
            edges.label(network, edge)
        )));
    }
    let costs = costs.table_of(edges, network)?;
    let sizes = plexcut_percolate::follow_edges(graph, order, 1).0;
    let largest = Vec::from_iter(sizes.into_iter().map(|size| size as usize));
    let check = |step: usize| {
        let removed = node_set(graph.edge_count(), order[..step].iter().copied());
        (step, edges.largest_cluster(network, &removed).len())
    };
    let sample: Vec<_> = Sample::steps(graph, order).into_par_iter().map(check).collect();
    confirm(&largest, &sample).map_err(Error::internal)?;
    let area = plexcut_measures::audc(graph.edge_count(), order, &largest, costs.as_deref());
    Ok(Curve { largest, served: Vec::new(), audc: area.audc, complete: area.complete })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Model;

    #[test]
    fn a_curve_that_is_wrong_only_between_its_ends_fails() {
        let network = Network::generate(&Model::er(400, 8.0), 1).unwrap();
        let order = Vec::from_iter(0..160);
        let sample = Sample::default().take(network.graph(), &order);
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
