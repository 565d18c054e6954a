//! The engines of the race. To add one, write its file and give it a line in [`all`].

mod belief;
mod certificate;
mod compose;
mod crossover;
mod exhaustive;
mod greedy;
mod layer;
mod localised;
mod multilevel;
mod one_layer;
mod partners;
mod reinsertion;
mod spectral;
mod swaps;
#[cfg(test)]
mod tests;

use plexcut_search::{Engine, Role, Run};

use crate::cluster::{Cluster, Set};
pub(crate) use reinsertion::is_exact_affordable;

/// An engine that can break any cluster.
type Boxed = Box<dyn for<'a> Engine<Cluster<'a>>>;

/// The heats of the constructions. Those that end by themselves come first, so that the long ones know
/// what they must beat. Those that are of use only with many sweeps come last, and get the work that is left.
const EXACT: Role = Role::Construction { heat: 0 };
const QUICK: Role = Role::Construction { heat: 1 };
const LOCAL: Role = Role::Construction { heat: 2 };
const GLOBAL: Role = Role::Construction { heat: 3 };
const COMPOSED: Role = Role::Construction { heat: 4 };
const SLOW: Role = Role::Construction { heat: 5 };

/// The other engines get to about this share of the cost of a greedy set. A cut is judged by its own cost
/// plus this share of its greedy completion.
const SHARE_OF_GREEDY: f64 = 0.75;

/// Every engine, for a cluster of `layers` layers.
pub(crate) fn all(layers: usize) -> Vec<Boxed> {
    let mut all: Vec<Boxed> = vec![
        Box::new(exhaustive::Exhaustive),
        Box::new(greedy::GreedyForHubs),
        Box::new(spectral::SpectralCuts),
        Box::new(localised::LocalisedAttack),
        Box::new(belief::BeliefPropagation),
        Box::new(one_layer::Decycling),
        Box::new(one_layer::HOT_ANNEALING),
        Box::new(compose::CutThenRace),
        Box::new(certificate::Annealing { has_loose_groups: true }),
        Box::new(certificate::Annealing { has_loose_groups: false }),
        Box::new(reinsertion::Reinsertion),
        Box::new(reinsertion::BoundedReinsertion),
        Box::new(certificate::WarmAnnealing),
        Box::new(swaps::COLD_SWAPS),
        Box::new(swaps::HOT_SWAPS),
        Box::new(multilevel::Recutting),
        Box::new(one_layer::WARM_ANNEALING),
        Box::new(one_layer::COLD_ANNEALING),
        Box::new(crossover::Crossover),
    ];
    for layer in 0..layers {
        all.push(Box::new(multilevel::MultilevelCuts { layer }));
        all.push(Box::new(layer::OneLayer { layer }));
    }
    all
}

/// The cheapest set of several `runs`, with the work of all.
fn cheapest(runs: Vec<Run<Set>>) -> Run<Set> {
    let work = runs.iter().map(|run| run.work).sum();
    Run::new(
        runs.into_iter().filter_map(|run| run.answer).min_by(|a, b| a.cost.total_cmp(&b.cost)),
        work,
    )
}
