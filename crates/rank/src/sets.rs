//! The sets of `auto` at a few caps, as beginnings of an order.
//!
//! The annealer moves one node at a time, so it cannot find a small cut between communities, or straighten a
//! long one across a lattice. The race of engines finds both, and a short run is enough for that.

use plexcut_graph::{Node, Random};
use plexcut_search::{Budget, Effort, Problem};

use crate::{dissection::SHRINKING, greedy, task::Task};

/// A unit of a race's work takes about as long as this many of the annealer's.
const RACE_WORK: f64 = 2.0;

/// The caps for a cluster of `count` nodes, the most useful first.
fn caps(count: f64) -> [f64; 4] {
    [SHRINKING * count, count.sqrt(), 0.15 * count, 0.8 * count]
}

/// Sets for one cap and as many more as `budget` affords, each in a greedy order, and the work that they took.
pub(crate) fn ordered_sets(
    task: &Task,
    budget: Budget,
    random: &mut Random,
) -> (Vec<Vec<Node>>, f64) {
    let (mut sets, mut spent) = (Vec::new(), 0.0);
    let fast = budget.with_effort(Effort::Fast);
    // Protected nodes alone would break a smaller cap.
    let caps = caps(task.node_count() as f64).map(|cap| cap as usize);
    for cap in caps.into_iter().filter(|&cap| cap >= task.floor) {
        let problem = Problem { cap, ..task.part.problem() };
        let race = budget.check().and_then(|()| plexcut_auto::dismantle(problem, fast, random));
        let Ok(solution) = race else { break };
        let work = RACE_WORK * solution.trace.iter().map(|engine| engine.work).sum::<f64>();
        spent += work;
        sets.push(greedy::reverse_order(task, solution.removed, budget));
        if spent + work > budget.work() {
            break;
        }
    }
    (sets, spent)
}
