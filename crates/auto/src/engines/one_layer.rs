//! The searches of `plexcut_decycle`, as engines for a cluster of one layer.

use plexcut_graph::{
    Random,
    math::{ln, powf},
};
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
    /// The first and the last inverse temperature, of a short run and of a long one. A long run has the time to
    /// recover from more heat, and gains more from lingering where the set freezes than from a cold end.
    short: (f64, f64),
    long: (f64, f64),
    least_sweeps: f64,
}

/// The sweeps of a short run and of a long one. Others get temperatures in between.
const SHORT_RUN: f64 = 100.0;
const LONG_RUN: f64 = 700.0;

/// Hot enough to forget the set that it starts from.
pub(super) const HOT_ANNEALING: Annealing = Annealing {
    name: "hot annealing",
    role: GLOBAL,
    short: (0.4, 7.5),
    long: (0.7, 6.0),
    least_sweeps: 12.0,
};

/// Keeps the layout of the set, and redraws its detail.
pub(super) const WARM_ANNEALING: Annealing = Annealing {
    name: "warm annealing",
    role: Role::LocalSearch,
    short: (2.8, 7.5),
    long: (1.5, 6.5),
    least_sweeps: 8.0,
};

/// Makes little but even exchanges.
pub(super) const COLD_ANNEALING: Annealing = Annealing {
    name: "cold annealing",
    role: Role::LocalSearch,
    short: (6.0, 10.0),
    long: (3.5, 9.0),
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
        let sweeps = budget.work() / cluster.sweeps(1.0);
        let length = (ln(sweeps / SHORT_RUN) / ln(LONG_RUN / SHORT_RUN)).clamp(0.0, 1.0);
        let between = |short: f64, long: f64| short * powf(long / short, length);
        let betas = (between(self.short.0, self.long.0), between(self.short.1, self.long.1));
        let set = cluster.instance.as_ref().map(|instance| {
            let start = instance.solution_of(start);
            cluster
                .lifted(instance, &plexcut_decycle::anneal(instance, &start, betas, budget, random))
        });
        Run::new(set, budget.work())
    }
}
