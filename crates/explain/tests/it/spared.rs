use plexcut_explain::if_spared;
use plexcut_mutual::testing::largest;
use plexcut_search::Budget;

use crate::graphs_with_sets;

#[test]
fn each_answer_is_the_largest_cluster_without_the_rest_of_the_set() {
    for (graph, set, _) in graphs_with_sets(400) {
        let without = |at: usize| largest(&graph, &[&set[..at], &set[at + 1..]].concat());
        let sizes = if_spared(&graph, &set, largest(&graph, &set), Budget::default());
        assert_eq!(sizes, Vec::from_iter((0..set.len()).map(without)), "{graph:?} {set:?}");
    }
}

#[test]
fn a_search_that_runs_out_of_work_has_answered_for_the_first_nodes() {
    let mut cut_short = 0;
    for (graph, set, _) in graphs_with_sets(100) {
        let left = largest(&graph, &set);
        let all = if_spared(&graph, &set, left, Budget::default());
        for work in (0..12).map(|power| f64::from(8 << power)) {
            let some = if_spared(&graph, &set, left, Budget::default().with_work(work));
            assert!(all.starts_with(&some));
            cut_short += usize::from(!some.is_empty() && some.len() < all.len());
        }
    }
    assert!(cut_short > 20);
}
