//! `auto` against slow, obvious references.

mod control;
mod large;
mod one_layer;
mod optimum;
mod race;
mod shapes;

use plexcut_auto::Solution;
use plexcut_graph::{Node, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Effort, Problem};

/// Runs `auto`, and checks its set from the definition.
fn solve(problem: Problem, effort: Effort, seed: u64) -> Solution {
    let solution =
        plexcut_auto::dismantle(problem, Budget::new(effort), &mut stream(seed, 0)).unwrap();
    assert_valid(problem, &solution.removed);
    solution
}

fn assert_valid(problem: Problem, removed: &[Node]) {
    assert!(removed.is_sorted());
    testing::assert_structural(problem, removed);
}
