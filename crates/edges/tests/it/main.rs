//! The engines for edges, against slow and obvious code.

use plexcut_edges::{
    Edge, Problem, Score, arrange, dismantle, dismantle_within, if_spared, links, order, rank,
    reinsert,
};
use plexcut_graph::{Graph, NodeSet, Random, generate, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Effort};
use rand::{RngExt, seq::SliceRandom};

fn largest(graph: &Graph, removed: &[Edge]) -> usize {
    let mut is_kept = vec![true; graph.edge_count()];
    removed.iter().for_each(|&edge| is_kept[edge as usize] = false);
    let mut layers = vec![Vec::new(); graph.layer_count()];
    for (link, _) in links(graph).zip(is_kept).filter(|&(_, is_kept)| is_kept) {
        layers[link.layer as usize].push(link.ends.into());
    }
    testing::largest(&Graph::from_edges(graph.node_count(), &layers), &[])
}

fn removable(problem: Problem) -> Vec<Edge> {
    let edges = 0..problem.graph.edge_count() as Edge;
    edges.filter(|&edge| !problem.protected.is_some_and(|set| set[edge as usize])).collect()
}

fn without(set: &[Edge], edge: Edge) -> Vec<Edge> {
    set.iter().copied().filter(|&other| other != edge).collect()
}

fn assert_valid(problem: Problem, removed: &[Edge]) {
    assert!(largest(problem.graph, removed) <= problem.cap);
    let mut allowed = removable(problem);
    allowed.retain(|edge| removed.contains(edge));
    assert_eq!(allowed.len(), removed.len(), "an edge is protected or repeated");
}

/// Half of the problems have costs, some of them zero, and half have protected edges.
fn for_random_problems(count: u64, most_nodes: usize, mut test: impl FnMut(Problem, &mut Random)) {
    for seed in 0..count {
        let random = &mut stream(seed, 7);
        let graph = testing::random_graph(random, most_nodes, 1 + seed as usize % 3);
        let cap = random.random_range(1..=graph.node_count().isqrt() + 1);
        let costs =
            Vec::from_iter(links(&graph).map(|_| f64::from(random.random_range(0..6u32).pow(2))));
        let share = random.random();
        let mut protected = NodeSet::from_iter(links(&graph).map(|_| random.random_bool(share)));
        while largest(&graph, &Vec::from_iter(protected.iter_zeros().map(|at| at as Edge))) > cap {
            let edge = random.random_range(0..protected.len());
            protected.set(edge, false);
        }
        let costs = Some(&costs[..]).filter(|_| seed % 2 == 0);
        let protected = Some(&protected).filter(|_| seed % 4 < 2);
        test(Problem { graph: &graph, cap, costs, protected }, random);
    }
}

#[test]
fn tiny_networks_get_the_optimum_of_trying_every_set() {
    let mut tried = 0;
    for_random_problems(600, 7, |problem, random| {
        let edges = removable(problem);
        if edges.len() > 12 {
            return;
        }
        let subset = |bits: usize| {
            Vec::from_iter((0..edges.len()).filter(|at| bits >> at & 1 == 1).map(|at| edges[at]))
        };
        let valid = (0..1 << edges.len())
            .map(subset)
            .filter(|set| largest(problem.graph, set) <= problem.cap);
        let optimum = valid.map(|set| problem.total_cost(&set)).fold(f64::INFINITY, f64::min);
        let found = dismantle(problem, Budget::new(Effort::Fast), random);
        assert_valid(problem, &found.removed);
        assert_eq!((problem.total_cost(&found.removed), found.optimal), (optimum, true));
        tried += usize::from(optimum > 0.0);
    });
    assert!(tried > 100, "only {tried} problems needed an edge");
}

#[test]
fn sets_are_valid_and_minimal_and_more_effort_is_never_worse() {
    for_random_problems(24, 30, |problem, random| {
        let run = |effort| dismantle(problem, Budget::new(effort), &mut random.clone());
        let (fast, default) = (run(Effort::Fast), run(Effort::Default));
        assert!(problem.total_cost(&default.removed) <= problem.total_cost(&fast.removed));
        assert_valid(problem, &default.removed);
        assert_valid(problem, &fast.removed);
        assert!(fast.minimal);
        for &edge in &fast.removed {
            assert!(largest(problem.graph, &without(&fast.removed, edge)) > problem.cap);
        }
    });
}

#[test]
fn threads_change_nothing() {
    let (graph, fast) =
        (generate::erdos_renyi(200, 5.0, &mut stream(1, 0)), Budget::new(Effort::Fast));
    testing::at_any_thread_count(|| dismantle(Problem::new(&graph, 14), fast, &mut stream(1, 1)));
    testing::at_any_thread_count(|| rank(Problem::new(&graph, 1), fast, &mut stream(1, 1)));
    // This one is large enough for the moves to come in batches.
    let graph = generate::erdos_renyi(40_000, 3.0, &mut stream(1, 0));
    let problem = Problem::new(&graph, 200);
    testing::at_any_thread_count(|| {
        dismantle_within(problem, fast.with_work(0.0), &mut stream(1, 1))
    });
}

#[test]
fn a_lattice_under_a_random_layer_costs_no_more_than_two_straight_cuts() {
    let random = generate::erdos_renyi(3600, 5.0, &mut stream(1, 0));
    let graph =
        Graph::from_edges(3600, &[random.layer(0).edges().collect(), testing::lattice(60, 0)]);
    let found = dismantle(Problem::new(&graph, 60), Budget::new(Effort::Fast), &mut stream(1, 1));
    assert!(largest(&graph, &found.removed) <= 60);
    assert!(found.removed.len() <= 120, "{}", found.removed.len());
}

#[test]
fn reinsertion_and_sparing_match_one_edge_at_a_time() {
    for_random_problems(90, 16, |problem, random| {
        let mut set = removable(problem);
        set.shuffle(random);
        let mut needed = set.clone();
        for &edge in &set {
            if largest(problem.graph, &without(&needed, edge)) <= problem.cap {
                needed = without(&needed, edge);
            }
        }
        let spared = Vec::from_iter(
            needed.iter().map(|&edge| largest(problem.graph, &without(&needed, edge))),
        );
        let left = largest(problem.graph, &needed);
        assert_eq!(if_spared(problem.graph, &needed, left, Budget::default()), spared);
        needed.sort_unstable();
        assert_eq!(reinsert(problem, &set, Budget::default()).removed, needed);
    });
}

#[test]
fn an_order_ends_as_soon_as_it_meets_the_cap() {
    for_random_problems(60, 20, |problem, random| {
        for score in [Score::Degrees, Score::AdaptiveDegrees, Score::Betweenness, Score::Random] {
            let batch = Some(random.random_range(1..4));
            let edges = order(problem, &[], score, batch, Budget::default(), random).unwrap();
            assert_valid(problem, &edges);
            if let Some((_, before)) = edges.split_last() {
                assert!(largest(problem.graph, before) > problem.cap);
            }
        }
    });
}

/// The sum over the removals of the cost times the largest cluster that is left.
fn area(problem: Problem, order: &[Edge]) -> f64 {
    let term = |at: usize| {
        problem.total_cost(&order[at..=at]) * largest(problem.graph, &order[..=at]) as f64
    };
    (0..order.len()).map(term).sum()
}

#[test]
fn ranked_orders_are_whole_and_beat_the_scores() {
    let (mut ours, mut theirs) = (0.0, 0.0);
    for_random_problems(24, 24, |problem, random| {
        let problem =
            Problem { cap: largest(problem.graph, &removable(problem)).max(1), ..problem };
        let ranked = rank(problem, Budget::new(Effort::Fast), random);
        assert_valid(problem, &ranked);
        assert!(
            ranked.is_empty() || largest(problem.graph, &ranked[..ranked.len() - 1]) > problem.cap
        );
        let rival =
            order(problem, &[], Score::Betweenness, None, Budget::default(), random).unwrap();
        (ours, theirs) = (ours + area(problem, &ranked), theirs + area(problem, &rival));
    });
    assert!(ours < 0.9 * theirs, "{ours} against {theirs}");
}

#[test]
fn an_arranged_set_is_the_same_set_and_halves_a_path_first() {
    for_random_problems(60, 30, |problem, random| {
        let mut set = order(problem, &[], Score::Random, None, Budget::default(), random).unwrap();
        let mut arranged = arrange(problem, &set, Budget::default());
        arranged.sort_unstable();
        set.sort_unstable();
        assert_eq!(arranged, set);
    });
    let path = Graph::from_edges(16, &[(0..15).map(|node| (node, node + 1)).collect()]);
    assert_eq!(arrange(Problem::new(&path, 4), &[3, 7, 11], Budget::default())[0], 7);
}

#[test]
fn each_score_takes_its_own_first_edge() {
    // The edge between two hubs, 0 and 1, and then a path that leads on from the second.
    let mut edges = vec![(0, 1), (0, 2), (0, 3), (1, 4), (1, 5)];
    edges.extend((5..15).map(|node| (node, node + 1)));
    let graph = Graph::from_edges(16, &[edges]);
    let first = |score| {
        let edges =
            order(Problem::new(&graph, 2), &[], score, None, Budget::default(), &mut stream(1, 0));
        links(&graph).nth(edges.unwrap()[0] as usize).unwrap().ends
    };
    let scores = [Score::Degrees, Score::AdaptiveDegrees, Score::Betweenness];
    assert_eq!(scores.map(first), [[0, 1], [0, 1], [7, 8]]);
}

#[test]
fn a_random_duplex_costs_hardly_more_at_the_smallest_cap() {
    let graph = plexcut_graph::generate::erdos_renyi(1500, 5.0, &mut stream(1, 0));
    let [tight, loose] = [1, 38].map(|cap| {
        let (budget, random) = (Budget::new(Effort::Fast), &mut stream(1, 0));
        plexcut_edges::dismantle(Problem::new(&graph, cap), budget, random).removed.len()
    });
    assert!(10 * tight <= 11 * loose, "{tight} against {loose}");
}
