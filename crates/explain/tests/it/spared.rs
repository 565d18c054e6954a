use plexcut_explain::if_spared;
use plexcut_mutual::testing::largest;

use crate::graphs_with_sets;

#[test]
fn each_answer_is_the_largest_cluster_without_the_rest_of_the_set() {
    for (graph, set, _) in graphs_with_sets(400) {
        let without = |at: usize| largest(&graph, &[&set[..at], &set[at + 1..]].concat());
        let sizes = if_spared(&graph, &set, largest(&graph, &set), &mut |_, _| true);
        assert_eq!(sizes, Vec::from_iter((0..set.len()).map(without)), "{graph:?} {set:?}");
    }
}

#[test]
fn a_search_that_is_stopped_has_answered_for_the_first_nodes() {
    let mut cut_short = 0;
    for (graph, set, _) in graphs_with_sets(100) {
        let left = largest(&graph, &set);
        let all = if_spared(&graph, &set, left, &mut |_, _| true);
        let some = if_spared(&graph, &set, left, &mut |_, answers| answers < 3);
        assert!(all.starts_with(&some) && some.len() >= all.len().min(3));
        cut_short += usize::from(some.len() < all.len());
    }
    assert!(cut_short > 20);
}
