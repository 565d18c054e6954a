//! Nested dissection: remove a small separator of one layer, then one of each side, and so on.
//!
//! In a layer with a geography, such as a road map, the curve falls fastest along a few long cuts. The
//! annealer moves one node at a time and cannot find or straighten those, but a multilevel separator
//! can. A layer with no small separator is given up after about two passes over it.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Problem};

use crate::{replay::Ranking, task::Task};

/// In a smaller cluster the annealer finds the cuts by itself.
const LEAST_NODES: usize = 3000;

/// The layers that are tried. Each costs a dissection and a replay.
const MOST_LAYERS: usize = 3;

/// Each level cuts the parts to this share. It is above a half, to leave a separator some freedom.
const SHRINKING: f64 = 0.56;

/// Parts of fewer nodes are left to the order that there was, as they hold little of the area.
const SMALLEST_PART: f64 = 100.0;

/// `best`, or a better order that starts with the separators of some layer and goes on as `best`
/// does. Costs O(E log N) a layer, and a replay for each that has small separators.
pub(crate) fn or_dissected(
    task: &Task,
    mut best: Ranking,
    budget: Budget,
    limit: Budget,
    random: &mut Random,
) -> Ranking {
    if task.node_count() < LEAST_NODES {
        return best;
    }
    for layer in 0..task.graph().layer_count().min(MOST_LAYERS) {
        let separators = separators(task, layer, budget, random);
        if !separators.is_empty() {
            let list = separators.into_iter().chain(best.order.iter().copied());
            best = Ranking::following(task, list, limit).into_iter().fold(best, Ranking::or_better);
        }
    }
    best
}

/// The separators of `layer`, level by level, for as long as it has small ones and there is time.
fn separators(task: &Task, layer: usize, budget: Budget, random: &mut Random) -> Vec<Node> {
    let graph = task.graph().select_layers(&[layer]);
    let (mut removed, mut size) = (Vec::new(), SHRINKING * task.node_count() as f64);
    let most_cost = 0.1 * task.removable().map(|node| task.cost(node)).sum::<f64>();
    while size >= SMALLEST_PART && !budget.is_cut_short() {
        let problem = Problem { graph: &graph, cap: size as usize, ..task.part.problem() };
        let cut = plexcut_cut::separate(problem, &removed, most_cost, budget, random);
        if problem.total_cost(&cut.removed) > most_cost || cut.is_partial && cut.removed.is_empty()
        {
            break;
        }
        removed.extend(cut.removed);
        size *= SHRINKING;
    }
    removed
}
