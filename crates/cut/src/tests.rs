use plexcut_graph::{Graph, generate, stream};
use plexcut_mutual::testing;

use super::*;
use crate::flow::{Edge, Flow, SINK, SOURCE};

#[test]
fn a_maximum_flow_equals_the_least_of_all_cuts() {
    for seed in 0..300 {
        let random = &mut stream(seed, 0);
        let mut draw = |end| random.random_range(0..end);
        let edges: Vec<Edge> =
            (0..20).map(|_| (draw(9), draw(9), draw(6).into(), draw(2).into())).collect();
        let weight = |is_first: &dyn Fn(u32) -> bool| -> u64 {
            let across = |tail, head| u64::from(is_first(tail) && !is_first(head));
            edges.iter().map(|&(u, v, out, back)| out * across(u, v) + back * across(v, u)).sum()
        };
        let cuts =
            (0..1 << 7).map(|bits: u32| weight(&|vertex| (bits << 2 | 1) >> vertex & 1 == 1));
        let flow = Flow::maximum(9, &edges);
        assert_eq!(Some(flow.value), cuts.min());
        for sides in [SOURCE, SINK].map(|terminal| flow.source_side(terminal)) {
            assert_eq!(weight(&|vertex| sides[vertex as usize]), flow.value);
        }
    }
}

#[test]
fn sets_are_structural_and_only_get_cheaper() {
    let mut completed = 0;
    testing::for_random_problems(150, 400, &[1], |problem, random| {
        let cut = separate(problem, &[], f64::INFINITY, Budget::default(), random);
        assert!(!cut.is_partial || problem.protected.is_some());
        assert!(!cut.removed.iter().any(|&node| problem.is_protected(node)));
        if !cut.is_partial {
            testing::assert_structural(problem, &cut.removed);
            let improved = improve(problem, &cut.removed, Budget::default().with_work(2e5), random);
            testing::assert_structural(problem, &improved);
            assert!(problem.total_cost(&improved) <= problem.total_cost(&cut.removed));
            completed += 1;
        }
    });
    assert!(completed > 70);
}

#[test]
fn a_lattice_is_halved_by_one_straight_cut_at_any_thread_count() {
    let graph = Graph::from_edges(6400, &[testing::lattice(80, 0)]);
    let problem = Problem::new(&graph, 3500);
    let cut = testing::at_any_thread_count(|| {
        separate(problem, &[], f64::INFINITY, Budget::default(), &mut stream(1, 0)).removed
    });
    testing::assert_structural(problem, &cut);
    assert!(cut.len() <= 80);
}

#[test]
fn recutting_beats_a_square_grid_at_any_thread_count() {
    let graph = Graph::from_edges(6400, &[testing::lattice(80, 0)]);
    let (problem, budget) = (Problem::new(&graph, 256), Budget::default().with_work(3e7));
    let cut = testing::at_any_thread_count(|| {
        let random = &mut stream(1, 0);
        improve(
            problem,
            &separate(problem, &[], f64::INFINITY, budget, random).removed,
            budget,
            random,
        )
    });
    testing::assert_structural(problem, &cut);
    // Four cuts each way would take 624.
    assert!(cut.len() < 624, "{}", cut.len());
}

#[test]
fn a_cut_follows_the_cheap_nodes_and_passes_the_protected_ones() {
    let graph = Graph::from_edges(3600, &[testing::lattice(60, 0)]);
    let costs: Vec<f64> = (0..3600).map(|node| if node % 60 == 27 { 1.0 } else { 9.0 }).collect();
    let protected = node_set(3600, [30 * 60 + 27]);
    let problem =
        Problem { costs: Some(&costs), protected: Some(&protected), ..Problem::new(&graph, 2200) };
    let cut = separate(problem, &[], f64::INFINITY, Budget::default(), &mut stream(1, 0));
    testing::assert_structural(problem, &cut.removed);
    assert_eq!(problem.total_cost(&cut.removed), 59.0 + 9.0);
}

#[test]
fn two_random_graphs_are_parted_at_their_bridge() {
    // Their levels keep most edges, so they are dropped and have to be made again.
    let half = generate::erdos_renyi(2000, 10.0, &mut stream(1, 0));
    let both = half.layer(0).edges().flat_map(|(u, v)| [(u, v), (u + 2000, v + 2000)]);
    let graph = Graph::from_edges(4000, &[both.chain([(0, 2000)]).collect::<Vec<_>>()]);
    let problem = Problem::new(&graph, 2400);
    let cut = separate(problem, &[], f64::INFINITY, Budget::default(), &mut stream(1, 0));
    testing::assert_structural(problem, &cut.removed);
    assert!(matches!(cut.removed[..], [0 | 2000]), "{:?}", cut.removed);
}

#[test]
fn a_random_graph_is_given_up_after_one_bisection() {
    let graph = generate::erdos_renyi(5000, 5.0, &mut stream(1, 0)).select_layers(&[0]);
    let cut = separate(Problem::new(&graph, 70), &[], 500.0, Budget::default(), &mut stream(1, 0));
    assert!(cut.is_partial && cut.work <= SETUP_WORK + BISECTION_WORK * 31_000);
}

#[test]
fn a_sparse_cut_parts_two_unequal_communities_that_many_edges_join() {
    let random = &mut stream(1, 0);
    let mut block = |size, first: Node| {
        let graph = generate::erdos_renyi(size, 12.0, random);
        Vec::from_iter(graph.layer(0).edges().map(|(u, v)| (u + first, v + first)))
    };
    let bridges = Vec::from_iter((0..400).map(|node| (node, node + 1500)));
    let graph = Graph::from_edges(6000, &[[block(1500, 0), block(4500, 1500), bridges].concat()]);
    let (separator, _) =
        sparse_cut(Problem::new(&graph, 1), 0.0, Budget::default(), random).unwrap();
    assert!(separator.len() <= 400, "{}", separator.len());
    assert!(testing::largest(&graph, &separator) <= 4500);
}
