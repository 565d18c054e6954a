//! The order in which a given set is removed.

use plexcut_graph::{Graph, Node, stream};
use plexcut_rank::order_set;
use plexcut_search::Budget;
use rand::RngExt;

use crate::plain::Case;

#[test]
fn the_order_holds_just_the_set() {
    for seed in 0..200 {
        let random = &mut stream(seed, 3);
        let case = Case::random(random, 60);
        let set: Vec<Node> = case.graph.nodes().filter(|_| random.random_bool(0.4)).collect();
        let mut order = order_set(&case.graph, Some(&case.costs), &set, Budget::default());
        order.sort_unstable();
        assert_eq!(order, set, "seed {seed}");
    }
}

#[test]
fn the_best_cut_for_its_cost_comes_first() {
    let edges: Vec<_> = (1..101).map(|node| (node - 1, node)).collect();
    let path = Graph::from_edges(102, &[edges.clone(), edges]);
    let set = [101, 2, 50, 90];
    assert_eq!(order_set(&path, None, &set, Budget::default()), [50, 90, 2, 101]);
    let mut costs = vec![1.0; 102];
    costs[50] = 1e6;
    assert_eq!(order_set(&path, Some(&costs), &set, Budget::default()), [90, 2, 50, 101]);
}
