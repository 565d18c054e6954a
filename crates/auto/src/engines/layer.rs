//! The set of one layer alone. What breaks a layer breaks the multiplex, and where the layers are alike
//! hardly anything cheaper does.

use plexcut_graph::{Random, node_set};
use plexcut_mutual::{Decremental, partition};
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};

use super::COMPOSED;
use crate::cluster::{Cluster, Cut, Set, sweep_work};
use crate::{greedy, races::Races};

/// The sweeps of the layer that its shortest race takes.
const LEAST_SWEEPS: f64 = 60.0;

/// No race is held where the layer's first set costs this many times the best set.
const MARGIN: f64 = 1.7;

pub(super) struct OneLayer {
    pub(super) layer: usize,
}

impl Engine<Cluster<'_>> for OneLayer {
    fn name(&self) -> Name {
        Name { engine: "one layer", layer: Some(self.layer) }
    }

    fn role(&self) -> Role {
        COMPOSED
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        let graph = &cluster.problem.graph.select_layers(&[self.layer]);
        let can_break = || {
            cluster.problem.protected.is_none_or(|protected| {
                Decremental::new(graph, &!protected.clone(), cluster.problem.cap)
                    .largest()
                    .is_none()
            })
        };
        (cluster.is_multiplex() && can_break())
            .then(|| LEAST_SWEEPS * sweep_work(Problem { graph, ..cluster.problem }))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let graph = &cluster.problem.graph.select_layers(&[self.layer]);
        let problem = Problem { graph, ..cluster.problem };
        let first = plexcut_decycle::by_degree(problem, Vec::new());
        // The cuts of this layer, if they have brought all its parts down to the cap, are a better start.
        let breaks_layer = |set: &&&Set| {
            let removed = node_set(graph.node_count(), set.removed.iter().copied());
            set.cut.is_some() && partition(graph, &removed).largest() <= problem.cap
        };
        let cut =
            start.constructed.iter().filter(breaks_layer).min_by(|a, b| a.cost.total_cmp(&b.cost));
        let cost = cut.map_or(f64::INFINITY, |set| set.cost).min(problem.total_cost(&first));
        if cost > MARGIN * start.answer.cost {
            return Run::new(cluster.set(first), greedy::work(problem));
        }
        let mut races = Races::new(problem, &[], &first, cluster.is_nested);
        if let Some(set) = cut {
            races =
                races.and_from(problem, &Cut { separator: Vec::new(), rest: set.removed.clone() });
        }
        let outcome = races.run_by_work(budget, random);
        Run::new(cluster.set(outcome.removed), outcome.work)
    }
}
