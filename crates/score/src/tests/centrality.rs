//! The centralities against their definitions, and against networkx.

use plexcut_graph::{Layer, Node, generate, stream};
use plexcut_mutual::testing;
use plexcut_search::Budget;

use crate::snapshot::Rows;
use crate::{Caveat, Method, Options, betweenness, caveat, pagerank, pareto};

/// The rows of the nodes that have an edge.
fn rows(layer: &Layer) -> Rows {
    let nodes = Vec::from_iter(layer.rows().map(|(node, _)| node));
    let index = |node: &Node| nodes.binary_search(node).unwrap() as u32;
    Rows::new(layer.rows().map(|(_, row)| row.iter().map(index)))
}

fn exact(rows: &Rows) -> Vec<f64> {
    betweenness::scores(rows, usize::MAX, &mut stream(0, 0), Budget::default()).unwrap()
}

fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_close, "{found:?} is not {expected:?}");
}

/// Counts the walks of each length, of which the first that reach a node are its shortest paths.
fn plain_betweenness(rows: &Rows) -> Vec<f64> {
    let nodes = || 0..rows.len();
    let from = |source| {
        let mut walks = Vec::from_iter(nodes().map(|at| f64::from(at == source)));
        let mut found = vec![None; rows.len()];
        for length in nodes() {
            for at in nodes().filter(|&at| walks[at] > 0.0) {
                found[at].get_or_insert((length, walks[at]));
            }
            let around = |at| rows.neighbours(at).iter().map(|&next| walks[next as usize]).sum();
            walks = nodes().map(around).collect();
        }
        found
    };
    let paths = Vec::from_iter(nodes().map(from));
    let share = |s: usize, v: usize, t: usize| {
        let [(first, a), (second, b), (whole, all)] = [paths[s][v]?, paths[v][t]?, paths[s][t]?];
        (first > 0 && second > 0 && first + second == whole).then_some(a * b / all)
    };
    let pairs = || nodes().flat_map(|s| (0..s).map(move |t| (s, t)));
    nodes().map(|v| pairs().filter_map(|(s, t)| share(s, v, t)).sum()).collect()
}

#[test]
fn betweenness_and_pagerank_meet_their_definitions() {
    for seed in 0..200 {
        let rows = rows(testing::random_graph(&mut stream(seed, 0), 40, 1).layer(0));
        assert_close(&exact(&rows), &plain_betweenness(&rows), 1e-8);
        let ranks = pagerank::ranks(&rows);
        let given = |&at: &u32| ranks[at as usize] / rows.neighbours(at as usize).len() as f64;
        let step = |at| 0.15 + 0.85 * rows.neighbours(at).iter().map(given).sum::<f64>();
        assert_close(&ranks, &Vec::from_iter((0..rows.len()).map(step)), 1e-7);
    }
}

#[test]
fn krackhardts_kite_has_the_scores_that_networkx_gives() {
    let ends = [
        [0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4, 5, 5, 6, 7, 8],
        [1, 2, 3, 5, 3, 4, 6, 3, 5, 4, 5, 6, 6, 6, 7, 7, 8, 9],
    ];
    let kite = rows(&Layer::from_edges(10, &Vec::from_iter(ends[0].into_iter().zip(ends[1]))));
    assert_close(
        &exact(&kite),
        &[0.83333, 0.83333, 0.0, 3.66667, 0.0, 8.33333, 8.33333, 14.0, 8.0, 0.0],
        1e-5,
    );
    assert_close(
        &pagerank::ranks(&kite),
        &[1.0192, 1.0192, 0.79418, 1.47148, 0.79418, 1.28907, 1.28907, 0.95248, 0.85694, 0.5142],
        1e-5,
    );
    assert_close(
        &pareto::core_numbers(&kite),
        &[3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 2.0, 1.0, 1.0],
        0.0,
    );
}

#[test]
fn betweenness_is_right_where_paths_are_too_many_to_count() {
    // A chain of squares, joined at the corners 0, 3, 6 and so on, has 2^1100 paths from end to end.
    let square = |at: Node| [(at, at + 1), (at, at + 2), (at + 1, at + 3), (at + 2, at + 3)];
    let edges = Vec::from_iter((0..1100).flat_map(|at| square(3 * at)));
    let scores = exact(&rows(&Layer::from_edges(3301, &edges)));
    assert_close(&scores[1650..=1650], &[1650.0 * 1650.0 + 1.0], 1e-3);
}

#[test]
fn sampled_betweenness_is_unbiased_and_has_a_caveat() {
    let graph = generate::scale_free(150, 4.0, 2.5, false, &mut stream(1, 0));
    let (rows, random) = (rows(graph.layer(0)), &mut stream(2, 0));
    let (truth, mut mean) = (exact(&rows), vec![0.0; rows.len()]);
    for _ in 0..400 {
        let sample = betweenness::scores(&rows, 20, random, Budget::default()).unwrap();
        assert_ne!(sample, truth);
        mean.iter_mut().zip(sample).for_each(|(mean, score)| *mean += score / 400.0);
    }
    assert_close(&mean, &truth, 0.03 * truth.iter().copied().fold(0.0, f64::max));

    let large = generate::erdos_renyi(20_000, 5.0, random);
    let of = |graph, method| caveat(graph, method, &Options::default());
    assert!(matches!(of(&large, Method::Betweenness), Some(Caveat::Sampled(_))));
    assert_eq!((of(&graph, Method::Betweenness), of(&large, Method::Ci)), (None, None));
    assert_eq!(of(&graph, Method::Ci), Some(Caveat::RadiusTooLarge(4)));
}

#[test]
fn corehd_breaks_a_cycle_and_then_halves_the_path() {
    let ring = Vec::from_iter((0..16).map(|node| (node, (node + 1) % 16)));
    let graph = plexcut_graph::Graph::from_edges(16, &[ring]);
    let (problem, random) = (plexcut_search::Problem::new(&graph, 3), &mut stream(0, 0));
    let options = Options::default();
    let order = crate::order(problem, Method::CoreHd, &options, random, Budget::default()).unwrap();
    assert_eq!((order.len(), order[0].abs_diff(order[1])), (4, 8));
}

#[test]
fn the_threads_change_no_bit_of_betweenness() {
    let rows = rows(generate::erdos_renyi(600, 5.0, &mut stream(0, 0)).layer(0));
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    assert_eq!(pool(1).install(|| exact(&rows)), pool(3).install(|| exact(&rows)));
}
