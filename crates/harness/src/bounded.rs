//! Bounded reinsertion, for the figures whose exact reinsertion would take hours a run.

use plexcut::{Control, Network, Replica};
use plexcut_graph::Graph;
use plexcut_search::{Budget, Monitor, Problem, default_cap};

/// It rises when [`reinsert`] gives another set, and keys the stored runs. It is apart from the
/// version of `auto`, whose other engines change without making these runs, of hours each, stale.
pub(crate) const VERSION: u32 = 3;

/// After `hda` on large random layers, this comes within 5% of the exact reinsertion, and a third of it within 11%.
const WORK_PER_EDGE: f64 = 1200.0;

/// Puts back the nodes of each of `replicas` that a near-linear search shows to fit.
pub(crate) fn reinsert(network: &Network, replicas: &mut [Replica], control: &Control) {
    let edges = |layer| network.edges(layer).map(|[from, to]| (from, to)).collect();
    let layers: Vec<_> = (0..network.layer_count()).map(edges).collect();
    let graph = Graph::from_edges(network.node_count(), &layers);
    let problem = Problem::new(&graph, default_cap(graph.node_count()));
    let stop = Stop(control);
    let budget = Budget::default().watched_by(&stop);
    let budget = budget.with_work(WORK_PER_EDGE * graph.edge_count() as f64);
    for replica in replicas {
        replica.removed = plexcut_auto::reinsert_bounded(problem, &replica.removed, budget);
    }
}

struct Stop<'a>(&'a Control);

impl Monitor for Stop<'_> {
    fn is_stopped(&self) -> bool {
        self.0.is_stopped()
    }
}

#[cfg(test)]
mod tests {
    use plexcut::{Method, Model, Options};

    use super::*;

    #[test]
    fn the_answer_is_that_of_its_version() {
        let network = Network::generate(&Model::er(500, 5.0), 1).unwrap();
        let mut options = Options::default();
        options.method = Method::Hda;
        let mut replicas = plexcut::run_replicas(&network, &options, 0..1).unwrap();
        reinsert(&network, &mut replicas, &options.control);
        let set = &replicas[0].removed;
        let answer = (VERSION, set.len(), set.iter().sum::<u32>());
        assert_eq!(
            answer,
            (3, 119, 29956),
            "where the set differs, raise VERSION; then copy the new values"
        );
    }
}
