//! Belief propagation over certificates, which is the best start where the layers look random.

use plexcut_graph::{Graph, Random};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};

use super::GLOBAL;
use crate::cluster::{Cluster, Set};

/// With fewer sweeps than this it removes so many nodes a step that it hardly beats the greedy set.
const LEAST_SWEEPS: f64 = 38.0;

/// It paces itself by a guess at the size of its set. The first guess is a share of the greedy set, from
/// that for unrelated layers to that for layers with a third of their edges in common.
const SHARES_OF_GREEDY: (f64, f64) = (0.7, 0.9);

/// A later guess is this share of its best set so far.
const SHARE_OF_EARLIER: f64 = 0.97;

/// It gives up at this many times the cost of the best set, from where no descent would catch up.
const MARGIN: f64 = 2.0;

pub(super) struct BeliefPropagation;

impl Engine<Cluster<'_>> for BeliefPropagation {
    fn name(&self) -> Name {
        "belief propagation".into()
    }

    fn role(&self) -> Role {
        GLOBAL
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        cluster.is_multiplex().then(|| cluster.sweeps(LEAST_SWEEPS))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let (problem, (unrelated, alike)) = (cluster.problem, SHARES_OF_GREEDY);
        let (known, share) = match start.other {
            Some(earlier) => (&earlier.removed[..], SHARE_OF_EARLIER),
            None => (
                cluster.first,
                alike.min(unrelated + 3.0 * overlap(problem.graph) * (alike - unrelated)),
            ),
        };
        let (expected, most_cost) = (share * known.len() as f64, MARGIN * start.answer.cost);
        let run = plexcut_belief::dismantle(problem, known, expected, most_cost, budget, random);
        Run::new(run.answer.map(|cascade| cluster.set_with_order(cascade)), run.work)
    }
}

/// The share of the first layer's edges that are in every layer.
fn overlap(graph: &Graph) -> f64 {
    let (first, others) = graph.layers().split_first().expect("a graph has a layer");
    let shared = first
        .edges()
        .filter(|&(u, v)| others.iter().all(|layer| layer.neighbours(u).binary_search(&v).is_ok()));
    shared.count() as f64 / first.edge_count() as f64
}
