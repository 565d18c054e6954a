//! A second greedy set, for nodes with costs.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};

use super::QUICK;
use crate::cluster::{Cluster, Set};
use crate::greedy;

/// Scores by degree / sqrt(cost), which lets the greedy rule remove expensive hubs. That can halve the cost.
pub(super) struct GreedyForHubs;

impl Engine<Cluster<'_>> for GreedyForHubs {
    fn name(&self) -> Name {
        "greedy for hubs".into()
    }

    fn role(&self) -> Role {
        QUICK
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        cluster.problem.costs.map(|_| greedy::work(cluster.problem))
    }

    fn run(
        &self,
        cluster: &Cluster,
        _: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let problem = cluster.problem;
        let roots = Vec::from_iter(problem.graph.nodes().map(|node| problem.cost(node).sqrt()));
        let removed = greedy::complete(
            Problem { costs: Some(&roots), ..problem },
            Vec::new(),
            random,
            budget,
        );
        Run::new(removed.ok().map(|removed| cluster.set(removed)), greedy::work(problem))
    }
}
