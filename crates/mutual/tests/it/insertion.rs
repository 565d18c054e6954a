use plexcut_graph::{Graph, Node, generate, stream};
use plexcut_mutual::{Incremental, curve, testing};
use rand::seq::SliceRandom;

fn shuffled(graph: &Graph, seed: u64) -> Vec<Node> {
    let mut order: Vec<_> = graph.nodes().collect();
    order.shuffle(&mut stream(seed, 1));
    order
}

fn largest(clusters: &Incremental) -> usize {
    clusters.largest().map_or(0, |cluster| clusters.size(cluster))
}

/// Inserts `absent` from the last to the first, and checks each state and a probe of it.
fn assert_matches_the_definition(graph: &Graph, mut absent: Vec<Node>) {
    let mut clusters = Incremental::new(graph);
    while let Some(&first) = absent.first() {
        let with_first = testing::clusters(graph, &absent[1..]);
        let formed = with_first.iter().find(|cluster| cluster.contains(&first)).unwrap();
        assert_eq!(clusters.probe(first), formed.len());

        let node = absent.pop().unwrap();
        let size = clusters.insert(node);
        let expected = testing::clusters(graph, &absent);
        assert_eq!(largest(&clusters), expected[0].len());
        for members in expected {
            let cluster = clusters.cluster_of(members[0]).unwrap();
            assert!(members.iter().all(|&member| clusters.cluster_of(member) == Some(cluster)));
            let mut listed = Vec::from_iter(clusters.members(cluster));
            listed.sort_unstable();
            assert_eq!(listed, members);
            assert!(!members.contains(&node) || size == members.len());
        }
        assert!(absent.iter().all(|&node| clusters.cluster_of(node).is_none()));
    }
}

#[test]
fn insertions_and_probes_match_the_definition() {
    for seed in 0..600 {
        let graph = testing::random_graph(&mut stream(seed, 0), 60, 1 + seed as usize % 4);
        assert_matches_the_definition(&graph, shuffled(&graph, seed));
    }
}

#[test]
fn the_two_shortcuts_do_not_mislead_it() {
    // Intersecting components once would join 0 and 1.
    let crossed = Graph::from_edges(4, &[vec![(0, 2), (2, 1)], vec![(0, 3), (3, 1)]]);
    // Following each layer's largest component would miss 0, 1 and 2.
    let first = vec![(0, 1), (1, 2), (3, 4), (4, 5), (5, 6)];
    let second = vec![(0, 1), (1, 2), (6, 7), (7, 8), (8, 9)];
    for (graph, largest) in [(crossed, 1), (Graph::from_edges(10, &[first, second]), 3)] {
        for seed in 0..20 {
            let mut clusters = Incremental::new(&graph);
            let sizes = shuffled(&graph, seed).into_iter().map(|node| clusters.insert(node));
            assert_eq!(sizes.max(), Some(largest));
        }
    }
}

#[test]
fn one_node_can_merge_clusters_that_it_does_not_touch() {
    // Two rings that share no edge, and so are single nodes until the last one closes them.
    let ring = |stride| (0..501).map(|node| (node, (node + stride) % 501)).collect();
    let graph = Graph::from_edges(501, &[ring(1), ring(97)]);
    let mut clusters = Incremental::new(&graph);
    (0..499).for_each(|node| assert_eq!(clusters.insert(node), 1));
    assert_eq!(clusters.probe(499), 500);
    assert_eq!(largest(&clusters), 1);
}

/// Full passes, rebuilds and changes of giant need more nodes than the definition can afford.
#[test]
fn large_graphs_give_the_curve_of_removal_in_reverse() {
    let lattice: Vec<_> =
        (0..2450).flat_map(|node| [(node, node + 1), (node, node + 50)]).collect();
    for seed in 0..4 {
        let random = &mut stream(seed, 0);
        let sparse = generate::erdos_renyi(2500, 5.0, random);
        let graphs = [
            Graph::from_edges(2500, &[lattice.clone(), sparse.layer(0).edges().collect()]),
            generate::relabelled(2500, 4.0, 0.1, random),
            generate::scale_free(2500, 5.0, 2.3, seed % 2 == 0, random),
            sparse,
        ];
        for graph in graphs {
            let order = shuffled(&graph, seed);
            let mut clusters = Incremental::new(&graph);
            for (&node, &expected) in order.iter().zip(&curve(&graph, &order)).rev() {
                assert_eq!(clusters.probe(node), clusters.insert(node));
                assert_eq!(largest(&clusters), expected as usize);
            }
        }
    }
}

#[test]
fn a_cluster_lists_what_it_gained_last_first() {
    let path = Graph::from_edges(6, &[vec![(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)]]);
    let mut clusters = Incremental::new(&path);
    for node in [0, 1, 2, 4, 5] {
        clusters.insert(node);
    }
    let cluster = clusters.cluster_of(0).unwrap();
    assert_eq!(clusters.insert(3), 6);
    let mut gained = Vec::from_iter(clusters.members(cluster).take(3));
    gained.sort_unstable();
    assert_eq!(gained, [3, 4, 5]);
}
