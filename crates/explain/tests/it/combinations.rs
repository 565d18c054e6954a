use plexcut_explain::{LayerSize, combinations, layer_sizes};
use plexcut_graph::{Graph, Node, stream};
use plexcut_mutual::testing::{largest, random_graph};
use plexcut_search::Budget;
use rand::RngExt;

/// A graph whose layers each leave out a random share of the nodes, as real ones do.
fn patchy_graph(seed: u64, layer_count: usize) -> Graph {
    let mut random = stream(16, seed);
    let full = random_graph(&mut random, 40, layer_count);
    let layers = full.layers().iter().map(|layer| {
        let share = random.random_range(0.6..1.0);
        let is_in = Vec::from_iter(full.nodes().map(|_| random.random_bool(share)));
        layer.edges().filter(|&(u, v)| is_in[u as usize] && is_in[v as usize]).collect()
    });
    Graph::from_edges(full.node_count(), &Vec::from_iter(layers))
}

fn cluster_of(graph: &Graph, layers: &[usize]) -> usize {
    largest(&graph.select_layers(layers), &[])
}

#[test]
fn the_listed_sets_are_the_best_of_all_subsets() {
    for seed in 0..150 {
        let count = 2 + seed as usize % 6;
        let graph = patchy_graph(seed, count);
        let found = combinations(&graph, Budget::default());
        assert_eq!(found.inexact_from, None);
        for set in &found.best {
            assert_eq!(set.largest_cluster, cluster_of(&graph, &set.layers));
            assert_eq!(found.best.iter().filter(|other| other.layers == set.layers).count(), 1);
        }
        let mut expected = Vec::new();
        for size in 2..=count {
            let subsets = (0..1u32 << count).filter(|bits| bits.count_ones() as usize == size);
            let layers = |bits: u32| Vec::from_iter((0..count).filter(|at| bits >> at & 1 == 1));
            let mut all = Vec::from_iter(subsets.map(|bits| cluster_of(&graph, &layers(bits))));
            all.sort_unstable_by(|a, b| b.cmp(a));
            all.truncate(if size == 2 { 5 } else { 1 });
            expected.extend(all.into_iter().filter(|&nodes| nodes > 1).map(|nodes| (size, nodes)));
        }
        let listed = found.best.iter().map(|set| (set.layers.len(), set.largest_cluster));
        assert_eq!(Vec::from_iter(listed), expected, "seed {seed}");
    }
}

#[test]
fn a_search_that_is_cut_short_says_from_which_size() {
    let mut cut_short = 0;
    for seed in 0..60 {
        let graph = patchy_graph(seed, 9);
        let (all, some) = (
            combinations(&graph, Budget::default()),
            combinations(&graph, Budget::default().with_work(2000.0 * seed as f64)),
        );
        let exact = |best: &[plexcut_explain::Combination]| {
            let sizes = best.iter().map(|set| (set.layers.len(), set.largest_cluster));
            Vec::from_iter(
                sizes.filter(|&(size, _)| some.inexact_from.is_none_or(|from| size < from)),
            )
        };
        assert_eq!(exact(&some.best), exact(&all.best), "seed {seed}");
        assert!(some.best.iter().all(|set| set.largest_cluster == cluster_of(&graph, &set.layers)));
        cut_short += usize::from(some.inexact_from.is_some());
    }
    assert!(cut_short > 10);
}

#[test]
fn sets_of_dozens_of_layers_are_not_tried() {
    let path = Vec::from_iter((0..5).map(|node: Node| (node, node + 1)));
    let found = combinations(&Graph::from_edges(6, &vec![path; 400]), Budget::default());
    assert_eq!((found.best.last().unwrap().layers.len(), found.inexact_from), (32, Some(33)));
}

#[test]
fn a_layer_counts_the_nodes_that_have_an_edge_in_it() {
    let graph = Graph::from_edges(90, &[vec![(0, 1), (80, 3), (3, 4)], vec![], vec![(4, 5)]]);
    let sizes = [(5, 3), (0, 0), (2, 2)];
    let size = |(nodes, largest_component)| LayerSize { nodes, largest_component };
    assert_eq!(layer_sizes(&graph), sizes.map(size));
}
