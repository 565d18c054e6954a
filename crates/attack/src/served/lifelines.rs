//! The sets that a whole network hangs on: all its sources, or all its supporters in another network.
//!
//! No part of such a set does much, so neither a greedy choice nor a few swaps would find it.

use std::collections::BTreeMap;

use plexcut_supply::Element;

use super::Served;
use crate::{Remainder, Task};

/// A set that costs more than this many allowances does not become a good attack by trimming.
const REACH: f64 = 3.0;

/// The most sets within the allowance, and the most beyond it, that start a search.
const MOST_STARTS: usize = 4;

/// Every such set, without what is protected or has failed.
pub(super) fn all(task: Task<Served>) -> Vec<Vec<Element>> {
    let (intact, system) = (task.intact, task.intact.system());
    let supply = system.supply();
    let mut sources = vec![Vec::new(); system.network_count()];
    supply.sources.iter().for_each(|&node| sources[supply.home(node)].push(system.element(node)));

    // For each network, and each network that supports it: the needs of its nodes there.
    let mut needs = BTreeMap::<_, Vec<usize>>::new();
    for (need, (dependent, supporters)) in supply.needs.iter().enumerate() {
        if let Some(&first) = supporters.first() {
            needs.entry((supply.home(*dependent), supply.home(first))).or_default().push(need);
        }
    }
    let mut sets = sources.clone();
    for (&(network, supporting), needs) in &needs {
        sets.push(needs.iter().flat_map(|&need| intact.supporters(need)).collect());
        let is_there = |&need: &usize| {
            supply.needs[need].1.first().is_some_and(|&node| supply.home(node) == supporting)
        };
        let stop = |&source: &Element| match system.needs(source).find(is_there) {
            Some(need) => intact.supporters(need).collect(),
            None => vec![source],
        };
        sets.push(sources[network].iter().flat_map(stop).collect());
    }

    let is_removable =
        |element| (element as usize) < intact.node_count() && !task.is_protected(element);
    for set in &mut sets {
        // What cannot be removed is cut off.
        let isolate = |&element: &Element| match is_removable(element) {
            true => vec![element],
            false => intact.adjacent(element).filter(|&next| is_removable(next)).collect(),
        };
        *set = set
            .iter()
            .filter(|&&element| intact.cascade.works(element))
            .flat_map(isolate)
            .collect();
        set.retain(|&element| intact.is_standing(element));
        set.sort_unstable();
        set.dedup();
    }
    sets.retain(|set| !set.is_empty());
    sets.sort_unstable();
    sets.dedup();
    sets
}

/// Those that leave least, of the sets that the allowance pays for and of those that it nearly does.
pub(super) fn promising(task: Task<Served>) -> Vec<Vec<Element>> {
    let mut remainder = task.intact.clone();
    let sets = all(task).into_iter().filter(|set| task.total_cost(set) <= REACH * task.allowance);
    let mut sets =
        Vec::from_iter(sets.map(|set| (remainder.after(&set).value, task.total_cost(&set), set)));
    sets.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let (within, beyond): (Vec<_>, Vec<_>) =
        sets.into_iter().map(|(.., set)| set).partition(|set| task.allowance_after(set) >= 0.0);
    [within, beyond].into_iter().flat_map(|sets| sets.into_iter().take(MOST_STARTS)).collect()
}
