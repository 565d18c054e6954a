//! The annealers of the certificate, as engines.

use plexcut_certificate::{self as certificate, Certified};
use plexcut_graph::{Graph, Random};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};

use super::SLOW;
use crate::cluster::{Cluster, Set};
use crate::greedy;

/// With fewer sweeps an anneal from nothing hardly beats the greedy set, and a warm one is a quench.
const LEAST_SWEEPS: f64 = 50.0;
const LEAST_WARM_SWEEPS: f64 = 15.0;

/// A run of the fewest sweeps does not come this many times below the greedy set. Where a cut already has, the
/// work is left to it.
const MOST_SHORT_LEAD: f64 = 4.0;

/// Anneals a certificate from nothing.
pub(super) struct Annealing {
    /// Whether groups may pass the cap. Where the layers are unrelated, a group that is joined in one layer
    /// falls apart in the others. Where they are alike it does not, and must be broken greedily.
    pub(super) has_loose_groups: bool,
}

impl Engine<Cluster<'_>> for Annealing {
    fn name(&self) -> Name {
        if self.has_loose_groups { "loose annealing" } else { "strict annealing" }.into()
    }

    fn role(&self) -> Role {
        SLOW
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        let differs =
            !self.has_loose_groups || loose_cap(cluster.problem.graph) > cluster.problem.cap;
        (cluster.is_multiplex() && differs).then(|| cluster.sweeps(LEAST_SWEEPS))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let problem = cluster.problem;
        let is_short = budget.work() <= cluster.sweeps(LEAST_SWEEPS);
        if is_short && problem.total_cost(cluster.first) > MOST_SHORT_LEAD * start.answer.cost {
            return Run::new(None, 0.0);
        }
        let group_cap = if self.has_loose_groups { loose_cap(problem.graph) } else { problem.cap };
        let Certified { mut removed, mut safe } =
            certificate::anneal(problem, group_cap, cluster.first, budget, random);
        if removed.iter().any(|&node| problem.is_protected(node)) {
            removed.retain(|&node| !problem.is_protected(node));
            safe.clear();
        }
        // Leaving the safe nodes out spares the longest cascade of all.
        let all = greedy::complete(problem, [&safe[..], &removed].concat(), random, budget);
        Run::new(all.ok().map(|mut all| cluster.set(all.split_off(safe.len()))), budget.work())
    }
}

/// The number of random nodes among which a layer of the mean density has one edge end a node, and so
/// begins to hold together.
fn loose_cap(graph: &Graph) -> usize {
    let mean_degree =
        2.0 * graph.edge_count() as f64 / (graph.layer_count() * graph.node_count()) as f64;
    (graph.node_count() as f64 / mean_degree) as usize
}

/// Anneals the certificate of a set, at a temperature that keeps its layout.
pub(super) struct WarmAnnealing;

impl Engine<Cluster<'_>> for WarmAnnealing {
    fn name(&self) -> Name {
        "warm annealing".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        cluster.is_multiplex().then(|| cluster.sweeps(LEAST_WARM_SWEEPS))
    }

    fn runs_alone(&self) -> bool {
        true
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let removed =
            certificate::anneal_warm(cluster.problem, &start.answer.removed, budget, random);
        Run::new(removed.map(|removed| cluster.set(removed)), budget.work())
    }
}
