//! The best of two sets, region by region.

use crate::{
    instance::{Instance, Solution},
    search::Search,
};

/// A set that costs no more than either, and often less than both. Without the nodes that both
/// remove, the network falls into regions that no edge joins, so each region can follow the set that
/// is cheaper there. Ties go to `new`, which keeps a search moving. Costs O(N + E).
pub fn splice(instance: &Instance, old: &Solution, new: &Solution) -> Solution {
    let mut search =
        Search::new(old.removed.iter().zip(&new.removed).map(|(a, b)| a & b).collect());
    let mut removed = new.removed.clone();
    for root in instance.nodes() {
        if old.removed[root as usize] == new.removed[root as usize] {
            continue;
        }
        let region = search.component(&instance.layer, root);
        let cost = |solution: &Solution| -> f64 {
            let members = region.iter().filter(|&&node| solution.removed[node as usize]);
            members.map(|&node| instance.cost(node)).sum()
        };
        if cost(old) < cost(new) {
            region.iter().for_each(|&node| removed[node as usize] = old.removed[node as usize]);
        }
    }
    instance.solution(removed)
}
