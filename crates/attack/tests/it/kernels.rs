use plexcut_attack::Remainder;
use plexcut_search::Budget;
use rand::seq::SliceRandom;

use crate::{for_random_tasks, value};

#[test]
fn all_single_losses_and_returns_are_those_of_the_definition() {
    for_random_tasks(150, 40, |problem, measure, task, random| {
        let mut nodes = Vec::from_iter(problem.graph.nodes());
        nodes.shuffle(random);
        let (gone, others) = nodes.split_at(nodes.len() / 8);
        let mut remainder = task.intact.clone();
        remainder.without(gone, |rest| {
            let levels = rest.after_each(others, Budget::default());
            assert_eq!(levels.len(), others.len());
            for (&node, level) in others.iter().zip(levels) {
                assert_eq!(level.value, value(problem, measure, &[gone, &[node]].concat()));
                assert_eq!(level, rest.after(&[node]));
            }
            let set = &others[..others.len() / 3];
            let levels = rest.if_spared(set, Budget::default());
            assert_eq!(levels.len(), set.len());
            for (at, level) in levels.into_iter().enumerate() {
                assert_eq!(level, rest.after(&[&set[..at], &set[at + 1..]].concat()));
            }
        });
        assert_eq!(remainder.level().value, value(problem, measure, &[]));
    });
}
