//! The cheapest set that leaves at most a given demand served.
//!
//! First the sets that bring whole networks down are completed by hubs and pruned. Then the search for
//! the worst attack gets an allowance just below the best set's cost, again and again, until it falls short.
//! Where that last attack is optimal, so is the set.

use plexcut_graph::Random;
use plexcut_search::Budget;
use plexcut_supply::Element;

use super::{Served, collapse, lifelines};
use crate::{Attack, Contest, Level, Remainder, Task, Terms, greedy};

/// The most sets of [`lifelines`] that are each completed by themselves.
const MOST_STARTS: usize = 6;

/// The first quick attack gets this share less than the best set costs. Each failure halves the share.
const FIRST_STEP: f64 = 0.1;

/// The most quick attacks, which share the work of one full attack.
const PROBES: usize = 12;

/// The most full attacks. One that meets the goal ends early.
const FULL_ATTACKS: usize = 4;

/// An allowance of this share of a cost does not pay for it, whatever the rounding.
const JUST_BELOW: f64 = 1.0 - 1e-9;

/// What [`Served::fewest`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Fewest {
    /// The set, in rising order.
    pub removed: Vec<Element>,
    /// Whether it is known that no single element can go back.
    pub is_minimal: bool,
    /// Whether it is proved that no set is cheaper.
    pub is_optimal: bool,
}

impl Served {
    /// A cheap set that leaves at most `goal` served, as the loss of all that `terms` do not protect must.
    /// Their allowance plays no part. If `start` meets the goal, the answer costs no more.
    pub fn fewest(
        &self,
        terms: Terms,
        goal: f64,
        start: &[Element],
        mut budget: Budget,
        random: &mut Random,
    ) -> Fewest {
        let intact = &Self { goal, ..self.clone() };
        let task = Task { allowance: f64::MAX, ..terms.on(intact) };
        let whole = Contest::new(task);
        let pruned = |set: Vec<Element>, budget: Budget| {
            let attack = Attack::new(set, Level { value: goal, guide: goal });
            greedy::without_idle_nodes(task, attack, whole.step(budget)).removed
        };

        let mut downfalls = lifelines::all(task);
        let mut best = pruned(collapse::with_hubs(task, start, f64::INFINITY), budget);
        let most_cost = downfalls
            .iter()
            .filter(|set| intact.clone().after(set).value <= goal)
            .map(|set| task.total_cost(set));
        let most_cost = most_cost.fold(f64::INFINITY, f64::min);
        downfalls.extend(collapse::dismantled(task, 2.0 * most_cost, budget.take(0.4), random));
        for start in starts(task, downfalls) {
            let set = collapse::with_hubs(task, &start, 2.0 * task.total_cost(&best));
            if intact.clone().after(&set).value <= goal {
                let set = pruned(set, budget);
                best = if task.total_cost(&set) < task.total_cost(&best) { set } else { best };
            }
        }

        let within = |best: &[Element], share: f64| {
            Contest::new(Task { allowance: share * task.total_cost(best), ..task })
        };
        let mut probes = budget.take(0.3).with_work(whole.work(best.len(), budget.effort()));
        let mut step = FIRST_STEP;
        for left in (1..=PROBES).rev() {
            let budget = probes.take(1.0 / left as f64);
            if step * (best.len() as f64) < 1.0 || budget.is_cut_short() {
                break;
            }
            match within(&best, 1.0 - step).probe(std::slice::from_ref(&best), budget, random) {
                attack if attack.level.value <= goal => best = pruned(attack.removed, budget),
                _ => step /= 2.0,
            }
        }

        let mut is_optimal = task.total_cost(&best) == 0.0;
        for left in (1..=FULL_ATTACKS).rev() {
            if is_optimal || budget.is_cut_short() {
                break;
            }
            let budget = budget.take(if left == 1 { 1.0 } else { 0.7 });
            let worst = within(&best, JUST_BELOW).solve(|_| vec![best.clone()], budget, random);
            if worst.attack.level.value > goal {
                is_optimal = worst.is_optimal;
                break;
            }
            best = pruned(worst.attack.removed, budget);
            is_optimal = task.total_cost(&best) == 0.0;
        }

        let spared = intact.clone().if_spared(&best, whole.step(budget));
        let is_minimal =
            spared.len() == best.len() && spared.iter().all(|level| level.value > goal);
        Fewest { removed: best, is_minimal, is_optimal }
    }
}

/// The few of `sets` that gain most for their cost, and the union that a greedy choice among all makes.
fn starts(task: Task<Served>, mut sets: Vec<Vec<Element>>) -> Vec<Vec<Element>> {
    let (mut remainder, mut union, mut starts) = (task.intact.clone(), Vec::new(), Vec::new());
    while remainder.level().value > remainder.floor() {
        sets.iter_mut().for_each(|set| set.retain(|&element| remainder.is_standing(element)));
        let merit = |set: Vec<Element>| {
            let gain = remainder.level().value - remainder.after(&set).value.max(remainder.floor());
            (gain > 0.0).then(|| (gain / task.total_cost(&set), set))
        };
        let mut ranked = Vec::from_iter(sets.into_iter().filter_map(merit));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        sets = ranked.into_iter().map(|(_, set)| set).collect();
        let Some(first) = sets.first() else { break };
        if union.is_empty() {
            starts.extend(sets.iter().take(MOST_STARTS).cloned());
        }
        remainder.remove(first);
        union.extend(first);
    }
    if !starts.contains(&union) {
        starts.push(union);
    }
    starts
}
