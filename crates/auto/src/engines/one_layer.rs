//! The searches of `plexcut_decycle`, as engines for a cluster of one layer.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};

use super::GLOBAL;
use crate::cluster::{Cluster, Set};

/// Removes the cycles by belief propagation, and breaks the trees that are left.
pub(super) struct Decycling;

/// With fewer sweeps it removes so many nodes a step that it hardly beats the greedy set.
const LEAST_DECYCLING_SWEEPS: f64 = 25.0;

impl Engine<Cluster<'_>> for Decycling {
    fn name(&self) -> Name {
        "decycling".into()
    }

    fn role(&self) -> Role {
        GLOBAL
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (!cluster.is_multiplex()).then(|| cluster.sweeps(LEAST_DECYCLING_SWEEPS))
    }

    fn run(
        &self,
        cluster: &Cluster,
        _: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let set = cluster.instance.as_ref().map(|instance| {
            cluster.lifted(instance, &plexcut_decycle::decycle(instance, budget, random))
        });
        Run::new(set, budget.work())
    }
}

/// Annealing over parts that fit the cap.
pub(super) struct Annealing {
    name: &'static str,
    role: Role,
    /// The first and the last inverse temperature.
    betas: (f64, f64),
    least_sweeps: f64,
}

/// Hot enough to forget the set that it starts from.
pub(super) const HOT_ANNEALING: Annealing =
    Annealing { name: "hot annealing", role: GLOBAL, betas: (0.4, 7.5), least_sweeps: 12.0 };

/// Keeps the layout of the set, and redraws its detail.
pub(super) const WARM_ANNEALING: Annealing = Annealing {
    name: "warm annealing",
    role: Role::LocalSearch,
    betas: (2.8, 7.5),
    least_sweeps: 8.0,
};

/// Makes little but even exchanges.
pub(super) const COLD_ANNEALING: Annealing = Annealing {
    name: "cold annealing",
    role: Role::LocalSearch,
    betas: (6.0, 10.0),
    least_sweeps: 3.0,
};

impl Engine<Cluster<'_>> for Annealing {
    fn name(&self) -> Name {
        self.name.into()
    }

    fn role(&self) -> Role {
        self.role
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (!cluster.is_multiplex()).then(|| cluster.sweeps(self.least_sweeps))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        // From the best set a hot run would give that set back unless it beat it, and add nothing new.
        let start = if self.role == GLOBAL { cluster.first } else { &start.answer.removed };
        let set = cluster.instance.as_ref().map(|instance| {
            let start = instance.solution_of(start);
            cluster.lifted(
                instance,
                &plexcut_decycle::anneal(instance, &start, self.betas, budget, random),
            )
        });
        Run::new(set, budget.work())
    }
}
