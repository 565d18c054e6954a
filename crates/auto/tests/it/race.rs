//! The race finds planted cuts, on both sides of any size, and its trace says by which engine.

use plexcut_auto::Solution;
use plexcut_graph::{Graph, Node, Random, generate, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Effort, Problem, Trace};
use rand::RngExt;

use crate::{assert_valid, solve};

type Edges = Vec<(Node, Node)>;

fn random_layer(nodes: Node, degree: f64, random: &mut Random) -> Edges {
    generate::erdos_renyi(nodes as usize, degree, random).layer(0).edges().collect()
}

/// Random blocks of these sizes, and then `joints` nodes with edges to all of them.
fn blocks(sizes: &[Node], joints: Node, degree: f64, random: &mut Random) -> Edges {
    let (mut edges, mut first) = (Vec::new(), 0);
    let total: Node = sizes.iter().sum();
    for &size in sizes {
        edges.extend(
            random_layer(size, degree, random).iter().map(|&(u, v)| (u + first, v + first)),
        );
        let ends = (total..total + joints).flat_map(|joint| [joint; 3]);
        edges.extend(ends.map(|joint| (joint, first + random.random_range(0..size))));
        first += size;
    }
    edges
}

fn row<'a>(solution: &'a Solution, engine: &str) -> &'a Trace {
    let rows = solution.trace.iter().filter(|trace| trace.name.engine == engine);
    let best = |trace: &&Trace| trace.best.unwrap_or(f64::INFINITY);
    rows.min_by(|a, b| best(a).total_cmp(&best(b))).expect("the engine ran")
}

#[test]
fn unequal_communities_are_parted_in_the_densest_of_four_layers_at_any_size() {
    for scale in [100, 740, 760] {
        let (random, nodes) = (&mut stream(scale.into(), 0), 4 * scale + 10);
        let mut layers = Vec::from_iter((0..3).map(|_| random_layer(nodes, 5.5, random)));
        layers.push(blocks(&[scale / 2, scale, scale, 3 * scale / 2], 10, 12.0, random));
        let graph = Graph::from_edges(nodes as usize, &layers);
        let solution = solve(Problem::new(&graph, 20), Effort::Fast, 1);
        assert!(solution.removed.len() <= 10, "{nodes} nodes: {}", solution.removed.len());
        assert!(row(&solution, "spectral cuts").best <= Some(10.0));
    }
}

#[test]
fn a_cut_that_does_not_finish_the_job_is_followed_by_a_race() {
    let random = &mut stream(1, 0);
    let layers = [blocks(&[1500, 1500], 10, 8.0, random), random_layer(3010, 8.0, random)];
    let graph = Graph::from_edges(3010, &layers);
    let solution = solve(Problem::new(&graph, 54), Effort::Fast, 1);
    let best = |engine| row(&solution, engine).best.unwrap();
    assert!(best("cut, then race") < 0.8 * best("spectral cuts").min(best("belief propagation")));
}

#[test]
fn a_lattice_is_cut_even_at_cap_one_and_the_trace_names_its_layer() {
    let layers = [random_layer(2500, 3.9, &mut stream(1, 0)), testing::lattice(50, 0)];
    let graph = Graph::from_edges(2500, &[layers[1].clone(), layers[0].clone()]);
    let solution = solve(Problem::new(&graph, 1), Effort::Fast, 1);
    assert!(solution.removed.len() <= 60, "{}", solution.removed.len());
    assert_eq!(row(&solution, "multilevel cuts").name.layer, Some(0));
}

#[test]
fn the_trace_adds_up_over_clusters() {
    let random = &mut stream(1, 0);
    let layers = [0, 1].map(|_| blocks(&[200, 300], 0, 6.0, random));
    let graph = Graph::from_edges(500, &layers);
    let solution = solve(Problem::new(&graph, 10), Effort::Fast, 1);
    let (greedy, size) = (row(&solution, "greedy"), solution.removed.len() as f64);
    assert!(greedy.runs == 2 && greedy.best > Some(1.1 * size));
    assert!(solution.trace.iter().all(|trace| trace.best.is_none_or(|best| best >= size)));
}

#[test]
fn the_answer_is_never_worse_than_a_valid_start() {
    testing::for_random_problems(30, 200, &[1, 2, 3], |problem, random| {
        let start = solve(problem, Effort::Fast, 1).removed;
        let no_time = Budget::default().with_time_limit(std::time::Duration::ZERO);
        for budget in [no_time, Budget::new(Effort::Fast)] {
            let found = plexcut_auto::dismantle_from(problem, &start, budget, random).unwrap();
            assert_valid(problem, &found.removed);
            assert!(
                problem.total_cost(&found.removed) <= problem.total_cost(&start) * (1.0 + 1e-12)
            );
        }
    });
}

#[test]
fn nodes_that_cost_nothing_go_first_and_come_back_where_they_fit() {
    let graph = generate::erdos_renyi(600, 5.0, &mut stream(1, 0));
    let costs = Vec::from_iter(graph.nodes().map(|node| f64::from(node % 5 < 2)));
    let problem = Problem { costs: Some(&costs), ..Problem::new(&graph, 24) };
    let solution = solve(problem, Effort::Fast, 1);
    assert_eq!((problem.total_cost(&solution.removed), solution.minimal), (0.0, true));
    assert!(solution.removed.len() < 300);
}

#[test]
fn a_cluster_that_is_solved_exactly_is_called_optimal() {
    let clique = Vec::from_iter((0..10).flat_map(|u| (0..u).map(move |v| (u, v))));
    let graph = Graph::from_edges(10, &[clique]);
    let problem = Problem::new(&graph, 3);
    let removed = solve(problem, Effort::Fast, 1).removed;
    assert!(removed.len() == 7 && plexcut_auto::is_plainly_optimal(problem, &removed));
    assert!(!plexcut_auto::is_plainly_optimal(problem, &Vec::from_iter(0..8)));
}
