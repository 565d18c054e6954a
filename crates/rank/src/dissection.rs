//! Nested dissection: remove a small separator of one layer, then one of each side, and so on.
//!
//! In a layer with a geography, such as a road map, the curve falls fastest along a few long cuts, and
//! the shorter cuts of each later level hold much of the area too. A set of `auto` serves one cap, and one
//! race takes about as long as all the levels here. With those sets alone, the area of a power grid or a
//! lattice is 15% to 20% larger.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};

use crate::{replay::Ranking, task::Task};

/// Each level cuts the parts to this share. It is above a half, to leave a separator some freedom.
pub(crate) const SHRINKING: f64 = 0.56;

/// Parts of fewer nodes are left to the order that there was, as they hold little of the area.
const SMALLEST_PART: f64 = 100.0;

/// A replay takes about as long as this many passes over the network.
const PASSES_A_REPLAY: u64 = 10;

/// `best`, or a better order that starts with the separators of some layer and goes on as `best`
/// does, and the work that it took. It tries layers until `budget` is spent, each for O(E log N) and a replay.
pub(crate) fn or_dissected(
    task: &Task,
    mut best: Ranking,
    budget: Budget,
    limit: Budget,
    random: &mut Random,
) -> (Ranking, u64) {
    let mut work = 0;
    for layer in 0..task.graph().layer_count() {
        if budget.is_spent(work) {
            break;
        }
        let (separators, cutting) = separators(task, layer, best.area, budget, random);
        work += cutting;
        if !separators.is_empty() {
            let list = separators.into_iter().chain(best.order.iter().copied());
            best = Ranking::following(task, list, limit).into_iter().fold(best, Ranking::or_better);
            work += PASSES_A_REPLAY * task.sweep_work();
        }
    }
    (best, work)
}

/// The separators of `layer`, level by level, and their work. They end where the time does, or where they
/// alone would add more than `area`, the area to beat.
fn separators(
    task: &Task,
    layer: usize,
    mut area: f64,
    budget: Budget,
    random: &mut Random,
) -> (Vec<Node>, u64) {
    let graph = task.graph().select_layers(&[layer]);
    let (mut removed, mut work, mut size) = (Vec::new(), 0, task.node_count() as f64);
    while SHRINKING * size >= SMALLEST_PART && !budget.is_cut_short() {
        size *= SHRINKING;
        let problem = Problem { graph: &graph, cap: size as usize, ..task.part.problem() };
        let cut = plexcut_cut::separate(problem, &removed, area / size, budget, random);
        work += cut.work;
        area -= size * problem.total_cost(&cut.removed);
        if area < 0.0 || cut.is_partial && cut.removed.is_empty() {
            break;
        }
        removed.extend(cut.removed);
    }
    (removed, work)
}
