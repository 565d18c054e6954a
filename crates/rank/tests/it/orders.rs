//! Orders are complete and allowed, and their area is small.

use std::{cmp::Reverse, ops::Range};

use plexcut_graph::{Graph, Node, generate, stream};
use plexcut_score::{Method, Options};
use plexcut_search::{Budget, Effort, Problem};
use rand::RngExt;

use crate::plain::Case;

fn twice(node_count: Node, edges: impl Iterator<Item = (Node, Node)>) -> Case {
    let edges: Vec<_> = edges.collect();
    Case::new(Graph::from_edges(node_count as usize, &[edges.clone(), edges]))
}

fn by_degree(case: &Case) -> Vec<Node> {
    let problem = Problem { protected: Some(&case.protected), ..Problem::new(&case.graph, 1) };
    plexcut_score::order(
        problem,
        Method::Hda,
        &Options::default(),
        &mut stream(0, 0),
        Budget::default(),
    )
    .unwrap()
}

#[test]
fn tiny_networks_get_the_optimum() {
    for seed in 0..300 {
        let case = Case::random(&mut stream(seed, 1), if seed % 30 == 0 { 14 } else { 9 });
        let order = case.rank(Effort::Fast, seed);
        case.check(&order);
        let (area, least) = (case.area(&order), case.least_area());
        assert!((area - least).abs() <= 1e-9 * least, "seed {seed}: {area} is not {least}");
    }
}

#[test]
fn every_order_is_complete_and_spares_the_protected() {
    for seed in 0..80 {
        let case = Case::random(&mut stream(seed, 2), 90);
        case.check(&case.rank(Effort::Fast, seed));
    }
}

#[test]
fn nothing_to_break_gives_an_empty_order() {
    assert_eq!(twice(0, [].into_iter()).rank(Effort::Default, 0), []);
    assert_eq!(twice(40, [].into_iter()).rank(Effort::Default, 0), []);
    let mut path = twice(40, (1..40).map(|node| (node - 1, node)));
    path.protected.fill(true);
    assert_eq!(path.rank(Effort::Default, 0), []);
}

#[test]
fn a_star_loses_its_hub_or_else_its_leaves_cheapest_first() {
    let mut star = twice(30, (1..30).map(|leaf| (0, leaf)));
    assert_eq!(star.rank(Effort::Fast, 0), [0]);
    star.protected.set(0, true);
    star.costs = (0..30).map(f64::from).collect();
    assert_eq!(star.rank(Effort::Default, 0), Vec::from_iter(1..30));
}

#[test]
fn a_path_is_cut_about_as_well_as_by_halving() {
    let path = twice(63, (1..63).map(|node| (node - 1, node)));
    let mut halving: Vec<Node> = (1..63).step_by(2).collect();
    halving.sort_by_key(|node| Reverse((node + 1).trailing_zeros()));
    assert!(path.area(&path.rank(Effort::Default, 0)) <= 1.02 * path.area(&halving));
}

#[test]
fn a_lattice_is_cut_better_than_by_straight_lines() {
    let side = 15;
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    let down = (side..side * side).map(|node| (node - side, node));
    let lattice = twice(side * side, across.chain(down));
    let rank = |line: Node| (line + 1).trailing_zeros();
    let mut lines: Vec<Node> = lattice.graph.nodes().collect();
    lines.retain(|node| rank(node / side) > 0 || rank(node % side) > 0);
    lines.sort_by_key(|node| Reverse((2 * rank(node / side) + 1).max(2 * rank(node % side))));
    assert!(lattice.area(&lattice.rank(Effort::Fast, 0)) < lattice.area(&lines));
}

#[test]
fn the_search_beats_removal_by_degree() {
    let random = &mut stream(3, 0);
    let graphs = [
        generate::erdos_renyi(300, 5.0, random),
        generate::scale_free(300, 8.0, 2.5, false, random),
    ];
    for mut case in graphs.map(Case::new) {
        for costs in [case.costs.clone(), plexcut_measures::degree_costs(&case.graph)] {
            case.costs = costs;
            let (area, plain) =
                (case.area(&case.rank(Effort::Fast, 0)), case.area(&by_degree(&case)));
            assert!(area < 0.9 * plain, "{area} against {plain}");
        }
    }
}

#[test]
fn a_few_nodes_that_join_two_communities_in_one_layer_go_first() {
    const HALF: Node = 600;
    const JOINTS: Node = 8;
    let random = &mut stream(4, 0);
    let mut edges = |count, from: Range<Node>, to: Range<Node>| {
        let edge = |_| (random.random_range(from.clone()), random.random_range(to.clone()));
        Vec::from_iter((0..count).map(edge))
    };
    let (all, joints) = (0..2 * HALF + JOINTS, 2 * HALF..2 * HALF + JOINTS);
    let mut layers = Vec::from_iter((0..3).map(|_| edges(8 * HALF, all.clone(), all.clone())));
    let sides = [0..HALF, HALF..2 * HALF].map(|side| {
        [edges(5 * HALF, side.clone(), side.clone()), edges(5 * JOINTS, joints.clone(), side)]
            .concat()
    });
    layers.push(sides.concat());
    let case = Case::new(Graph::from_edges(all.len(), &layers));
    let curve = plexcut_mutual::curve(&case.graph, &case.rank(Effort::Fast, 1));
    assert!(curve[JOINTS as usize] <= HALF, "{:?}", &curve[..20]);
}

#[test]
fn a_large_lattice_is_halved_by_a_short_cut() {
    const SIDE: Node = 70;
    let across = (0..SIDE * SIDE).filter(|node| node % SIDE > 0).map(|node| (node - 1, node));
    let down = (SIDE..SIDE * SIDE).map(|node| (node - SIDE, node));
    let case = twice(SIDE * SIDE, across.chain(down));
    let curve = plexcut_mutual::curve(&case.graph, &case.rank(Effort::Fast, 1));
    assert!(curve[SIDE as usize + 5] <= SIDE * SIDE * 6 / 10, "{:?}", &curve[..100]);
}
