//! The engines of the race.

use std::sync::Arc;

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use rand::{RngExt, seq::SliceRandom};

use crate::anneal::{self, Cooling};
use crate::certificate::Mark;
use crate::cluster::{Cluster, Remainder, Set};
use crate::piece::sorted;
use crate::regions::Regions;
use crate::{Edge, exact, races, reinsert};

/// The sweeps of the quickest annealing, which gives the first answer and judges a separator.
const QUICK_SWEEPS: f64 = 4.0;

/// The share of an annealing's work that each of its two pilots gets.
const PILOT_SHARE: f64 = 0.08;

/// The share of a loose annealing's work that comes before the clusters that it leaves.
const LOOSE_SHARE: f64 = 0.85;

/// The first separator makes about so many parts, so it may be uneven. Each next one makes this many times as many.
const FEWEST_PARTS: f64 = 1.5;
const MORE_PARTS: f64 = 1.3;

/// A separator's largest part is this many times an even share. With less, the bisection, which
/// leaves slack in each part, would plan for one part more.
const IMBALANCE: std::ops::Range<f64> = 1.14..1.3;

/// What a separator leaves gets a race of so many sweeps, if that is at most this share of the run's work.
const RACE_SWEEPS: f64 = 40.0;
const RACE_SHARE: f64 = 0.15;

/// A cut is given up once it costs this many times the best set. Annealing may still save the excess.
const MOST_EXCESS: f64 = 1.1;

/// An annealing from nothing, for edges that weigh 1. Random multiplexes fall apart best into many small groups.
const SMALL_GROUPS: Cooling = Cooling {
    temperatures: [1.0 / 2.0, 1.0 / 16.0],
    odds: [32.0, 2.0],
    overfill_weights: [0.4, 12.0],
};

/// One layer, and most real multiplexes, do best with few groups that fill the cap.
const LARGE_GROUPS: Cooling =
    Cooling { temperatures: [1.0 / 2.0, 1.0 / 10.0], odds: [1.0, 1.0], ..SMALL_GROUPS };

/// An annealing from a set.
const REHEATING: Cooling = Cooling {
    temperatures: [1.0 / 4.0, 1.0 / 16.0],
    odds: [2.0, 2.0],
    overfill_weights: [1.0, 12.0],
};

pub(crate) type AnyEngine = Box<dyn for<'a> Engine<Cluster<'a>>>;

/// Every engine, for a network of so many `layers`.
pub(crate) fn all(layers: usize, is_large: bool) -> Vec<AnyEngine> {
    let mut engines: Vec<AnyEngine> = vec![
        Box::new(Exact),
        Box::new(Annealing),
        Box::new(Reheating { is_large }),
        Box::new(Regions),
        Box::new(Reinsertion),
    ];
    engines.extend((0..layers).map(|layer| Box::new(Multilevel { layer }) as AnyEngine));
    engines
}

/// A set from a few sweeps, and their work.
pub(crate) fn first(cluster: &Cluster, budget: Budget, random: &mut Random) -> (Set, f64) {
    let removable = cluster.piece().numbers().filter(|&edge| !cluster.problem.is_protected(edge));
    let cooling = cluster.cooling(&Vec::from_iter(removable), LARGE_GROUPS);
    let budget =
        budget.with_work(QUICK_SWEEPS * cluster.piece().sweep_work()).with_work_ceiling(1.0);
    cluster.anneal(&cluster.whole, cluster.whole.rows.singletons(random), cooling, budget, random)
}

/// Anneals `remainder` from nothing. The `best` set so far gives the scale of the costs.
fn anneal_anew(
    cluster: &Cluster,
    remainder: &Arc<Remainder>,
    best: &Set,
    cooling: Cooling,
    budget: Budget,
    random: &mut Random,
) -> (Set, f64) {
    let cooling = cluster.cooling(&best.removed, cooling);
    cluster.anneal(remainder, remainder.rows.singletons(random), cooling, budget, random)
}

/// Anneals a multiplex from nothing, into small groups. They may still be above a small cap, as a group that is
/// joined in one layer mostly falls apart in the others. The clusters that are left get an annealing of their own.
fn anneal_loosely(
    cluster: &Cluster,
    best: &Set,
    mut budget: Budget,
    random: &mut Random,
) -> (Set, f64) {
    let (rows, largest_group) = (&cluster.whole.rows, cluster.piece().node_count.isqrt());
    if largest_group <= cluster.problem.cap {
        return anneal_anew(cluster, &cluster.whole, best, SMALL_GROUPS, budget, random);
    }
    let (marks, work) = anneal::anneal(
        rows,
        largest_group,
        rows.singletons(random),
        cluster.cooling(&best.removed, SMALL_GROUPS),
        budget.take_work(LOOSE_SHARE * budget.work()),
        random,
    );
    let cut = rows.cut(&marks).filter(|&edge| !cluster.problem.is_protected(edge));
    let left = cluster.without(sorted(cut));
    let sweeps = work / rows.piece.sweep_work();
    let budget = budget.rest().with_work(budget.work().min(sweeps * left.rows.piece.sweep_work()));
    let (set, more) = anneal_anew(cluster, &left, best, LARGE_GROUPS, budget, random);
    (set, work + rows.piece.clustering_work() + more)
}

/// `set`, or its separator with the set of a short race on the remainder, if `budget` affords one and that is cheaper.
/// The race can follow a cut in one layer by a cut in another. Gives its work too.
fn or_raced(cluster: &Cluster, set: Set, budget: Budget, random: &mut Random) -> (Set, f64) {
    let Remainder { separator, rows } = &*set.remainder;
    let work = RACE_SWEEPS * rows.piece.sweep_work();
    if cluster.is_nested || set.marks.is_empty() || work > RACE_SHARE * budget.work() {
        return (set, 0.0);
    }
    let rest = races::search_nested(cluster.problem, &rows.piece, budget.with_work(work), random);
    let removed = sorted(separator.iter().copied().chain(rest.removed));
    let cost = cluster.problem.total_cost(&removed);
    let work = rest.trace.iter().map(|engine| engine.work).sum();
    (if cost < set.cost { Set { removed, cost, ..set } } else { set }, work)
}

/// Puts back the edges of `set` that fit, the most expensive first, and gives the work.
pub(crate) fn reinserted(
    cluster: &Cluster,
    set: &Set,
    budget: Budget,
    random: &mut Random,
) -> (Set, f64) {
    if set.minimal {
        return (set.clone(), 0.0);
    }
    let (problem, mut candidates) = (cluster.problem, set.removed.clone());
    candidates.shuffle(random);
    candidates.sort_by(|&a, &b| problem.cost(b).total_cmp(&problem.cost(a)));
    let left = reinsert::within(cluster.piece(), problem.cap, &candidates, budget);
    let cost = problem.total_cost(&left.removed);
    (Set { removed: left.removed, cost, minimal: left.minimal, ..set.clone() }, left.work)
}

/// The optimum of a tiny cluster.
struct Exact;

impl Engine<Cluster<'_>> for Exact {
    fn name(&self) -> Name {
        "exhaustive".into()
    }

    fn role(&self) -> Role {
        Role::Construction { heat: 0 }
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        exact::work(cluster.piece())
    }

    fn run(&self, cluster: &Cluster, start: Start<Set>, _: Budget, _: &mut Random) -> Run<Set> {
        let removed = sorted(exact::cheapest(cluster.problem, cluster.piece()));
        let cost = cluster.problem.total_cost(&removed);
        let set = Set { removed, cost, minimal: false, optimal: true, ..start.answer.clone() };
        Run::new(set, self.least_work(cluster).unwrap_or_default())
    }
}

/// Annealing from a high temperature. On several layers, two pilots of equal length choose its cooling. As two
/// engines, both would get long runs, since each gains much with its length.
struct Annealing;

impl Engine<Cluster<'_>> for Annealing {
    fn name(&self) -> Name {
        "annealing".into()
    }

    fn role(&self) -> Role {
        Role::Construction { heat: 1 }
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        Some(QUICK_SWEEPS * cluster.piece().sweep_work())
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let mut anneal = |has_small_groups, budget| match has_small_groups {
            true => anneal_loosely(cluster, start.answer, budget, random),
            false => {
                anneal_anew(cluster, &cluster.whole, start.answer, LARGE_GROUPS, budget, random)
            }
        };
        if cluster.piece().layer_count == 1 {
            let (set, work) = anneal(false, budget);
            return Run::new(set, work);
        }
        let (each, mut rest) = (
            (PILOT_SHARE * budget.work()).max(QUICK_SWEEPS * cluster.piece().sweep_work()),
            budget,
        );
        let [small, large] = [true, false].map(|is_small| anneal(is_small, rest.take_work(each)));
        let (work, has_small_groups) = (small.1 + large.1, small.0.cost < large.0.cost);
        let pilot = if has_small_groups { small.0 } else { large.0 };
        if rest.work() <= each {
            return Run::new(pilot, work);
        }
        let (set, more) = anneal(has_small_groups, rest.rest());
        Run::new(if set.cost <= pilot.cost { set } else { pilot }, work + more)
    }
}

/// Annealing from a set, at a temperature that keeps its outline.
struct Reheating {
    /// Whether the network is so large that one run uses every thread.
    is_large: bool,
}

impl Engine<Cluster<'_>> for Reheating {
    fn name(&self) -> Name {
        "reheating".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn runs_alone(&self) -> bool {
        self.is_large
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        Some(QUICK_SWEEPS * cluster.piece().sweep_work())
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let Set { removed, remainder, marks, .. } = start.answer;
        let cooling = cluster.cooling(removed, REHEATING);
        let (set, work) = cluster.anneal(remainder, marks.to_vec(), cooling, budget, random);
        Run::new(set, work)
    }
}

/// Puts back the edges that a certificate cuts in vain.
struct Reinsertion;

impl Engine<Cluster<'_>> for Reinsertion {
    fn name(&self) -> Name {
        "reinsertion".into()
    }

    fn role(&self) -> Role {
        Role::Descent
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        Some(cluster.piece().clustering_work())
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        // Where the work would reach only a few of the edges, the annealer makes better use of it.
        if budget.work() < reinsert::likely_work(cluster.piece(), start.answer.removed.len()) {
            return Run::new(None, 0.0);
        }
        let (set, work) = reinserted(cluster, start.answer, budget, random);
        Run::new(set, work)
    }
}

/// Multilevel cuts of one layer, which find the long cuts that no local move does. The parts need not fit
/// the cap, since the other layers may fall apart inside them.
struct Multilevel {
    layer: usize,
}

impl Multilevel {
    fn bisection_work(&self, cluster: &Cluster) -> f64 {
        let size = cluster.piece().node_count + 2 * cluster.piece().layer(self.layer).len();
        (plexcut_cut::SETUP_WORK + plexcut_cut::BISECTION_WORK * size as u64) as f64
    }

    /// Cuts the layer into parts of up to `size` nodes, and finishes with a few sweeps. It gives up on a
    /// cut that costs more than `most_cost`.
    fn attempt(
        &self,
        cluster: &Cluster,
        size: usize,
        best: &Set,
        most_cost: f64,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let (piece, problem) = (cluster.piece(), cluster.problem);
        let edges = piece.layer(self.layer);
        let weighted =
            Vec::from_iter(edges.iter().map(|&(edge, link)| (link.ends, cluster.weight(edge))));
        let best_weight: f64 =
            best.removed.iter().map(|&edge| f64::from(cluster.weight(edge))).sum();
        let most_weight = best_weight * (most_cost / best.cost);
        let (parts, work) =
            plexcut_cut::partition(piece.node_count, &weighted, size, most_weight, budget, random);
        let Some(parts) = parts else { return Run::new(None, work as f64) };
        let quick = budget.with_work(QUICK_SWEEPS * cluster.piece().sweep_work()).quiet();
        let (set, sweeps) = if size <= problem.cap {
            let marks =
                parts.iter().map(|&group| Mark { time: 0, group, layer: self.layer as u32 });
            let cooling = cluster.cooling(&best.removed, REHEATING);
            cluster.anneal(&cluster.whole, marks.collect(), cooling, quick, random)
        } else {
            let crossing = edges
                .iter()
                .filter(|(_, link)| parts[link.ends[0] as usize] != parts[link.ends[1] as usize]);
            let separator: Vec<Edge> = crossing
                .map(|&(edge, _)| edge)
                .filter(|&edge| !problem.is_protected(edge))
                .collect();
            let left = cluster.without(separator);
            let (set, annealing) = anneal_anew(cluster, &left, best, LARGE_GROUPS, quick, random);
            let (set, racing) = or_raced(cluster, set, budget, random);
            (set, annealing + racing)
        };
        Run::new(set, work as f64 + piece.clustering_work() + sweeps)
    }
}

impl Engine<Cluster<'_>> for Multilevel {
    fn name(&self) -> Name {
        Name { engine: "multilevel", layer: Some(self.layer) }
    }

    fn role(&self) -> Role {
        Role::Construction { heat: 2 }
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        Some(self.bisection_work(cluster))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let (nodes, cap) = (cluster.piece().node_count as f64, cluster.problem.cap);
        let is_multiplex = cluster.piece().layer_count > 1;
        let (mut best, mut work) = (None::<Set>, 0.0);
        // Ever more parts are tried, until the cut alone costs more than a whole set. The first such
        // series is always finished, and later ones take up to half of the work.
        while work == 0.0 || best.is_some() && !budget.is_spent(2 * work as u64) {
            let mut parts = if is_multiplex { FEWEST_PARTS } else { nodes };
            while !budget.is_cut_short() {
                let size = ((nodes / parts * random.random_range(IMBALANCE)) as usize).max(cap);
                let most_cost = MOST_EXCESS
                    * best.as_ref().map_or(f64::MAX, |set| set.cost).min(start.answer.cost);
                let attempt = self.attempt(cluster, size, start.answer, most_cost, budget, random);
                work += attempt.work;
                let Some(set) = attempt.answer else { break };
                let is_finished = size == cap || set.marks.is_empty();
                best = best.into_iter().chain([set]).min_by(|a, b| a.cost.total_cmp(&b.cost));
                if is_finished {
                    break;
                }
                parts = (parts * MORE_PARTS).ceil();
            }
            if budget.is_cut_short() {
                break;
            }
        }
        let Some(best) = best else { return Run::new(None, work) };
        let rest = budget.with_work((budget.work() - work).max(0.0));
        let run = Reheating { is_large: false }.run(
            cluster,
            Start { answer: &best, ..start },
            rest,
            random,
        );
        Run::new(run.answer.filter(|set| set.cost <= best.cost).unwrap_or(best), work + run.work)
    }
}
