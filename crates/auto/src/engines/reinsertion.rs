//! Putting back the nodes that a set of a multiplex does not need.

use plexcut_certificate as certificate;
use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};

use crate::cluster::{Cluster, Set, sweep_work};

/// A certificate alone takes half of this many sweeps.
const LEAST_SWEEPS: f64 = 8.0;

/// Exact reinsertion gets through at most about this many nodes in the work of a sweep.
const MOST_NODES_PER_SWEEP: f64 = 8.0;

/// Whether `work` may be enough to ask of each node of `removed` exactly whether it can go back.
pub(crate) fn is_exact_affordable(problem: Problem, removed: &[Node], work: f64) -> bool {
    let sweeps = work / sweep_work(problem);
    problem.graph.layer_count() == 1 || removed.len() as f64 <= MOST_NODES_PER_SWEEP * sweeps
}

/// Exact reinsertion while that is affordable, and then bounded.
pub(super) struct Reinsertion;

impl Engine<Cluster<'_>> for Reinsertion {
    fn name(&self) -> Name {
        "reinsertion".into()
    }

    fn role(&self) -> Role {
        Role::Descent
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        BoundedReinsertion.least_work(cluster)
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let (problem, set) = (cluster.problem, start.answer);
        if set.minimal || !is_exact_affordable(problem, &set.removed, budget.work()) {
            return BoundedReinsertion.run(cluster, start, budget, random);
        }
        let (removed, minimal, work) =
            crate::reinsert_exactly(problem, set.removed.clone(), budget, random);
        let rest = budget.with_work(budget.work() - work);
        if minimal || rest.work() < cluster.sweeps(LEAST_SWEEPS) {
            return Run::new(Set { minimal, ..cluster.set(removed) }, work);
        }
        let bounded = certificate::reinsert(problem, &removed, None, rest);
        let set = bounded
            .answer
            .map_or_else(|| cluster.set(removed), |left| cluster.set_with_order(left));
        Run::new(set, work + bounded.work)
    }
}

/// Reinsertion by bounded replays of the certificate.
pub(super) struct BoundedReinsertion;

impl Engine<Cluster<'_>> for BoundedReinsertion {
    fn name(&self) -> Name {
        "bounded reinsertion".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        cluster.is_multiplex().then(|| cluster.sweeps(LEAST_SWEEPS))
    }

    fn runs_alone(&self) -> bool {
        true
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        _: &mut Random,
    ) -> Run<Set> {
        let Set { removed, minimal, fall_order, .. } = start.answer;
        if *minimal {
            return Run::new(None, 0.0);
        }
        let run = certificate::reinsert(cluster.problem, removed, fall_order.as_deref(), budget);
        Run::new(run.answer.map(|left| cluster.set_with_order(left)), run.work)
    }
}
