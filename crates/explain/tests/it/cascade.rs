use plexcut_explain::{Round, cascade};
use plexcut_graph::{Graph, Node};
use plexcut_mutual::testing::clusters;
use rand::RngExt;

use crate::graphs_with_sets;

fn large_clusters(graph: &Graph, removed: &[Node], cap: usize) -> Vec<Vec<Node>> {
    clusters(graph, removed).into_iter().filter(|cluster| cluster.len() > cap).collect()
}

/// The rounds as they are defined, and the large pieces that they leave.
fn plain_rounds(graph: &Graph, removed: &[Node], cap: usize) -> (Vec<Round>, Vec<Vec<Node>>) {
    let mut pieces = large_clusters(graph, &[], cap);
    pieces.iter_mut().for_each(|piece| piece.retain(|node| !removed.contains(node)));
    let (mut rounds, mut quiet_turns) = (Vec::new(), 0);
    for layer in (0..graph.layer_count()).cycle() {
        let components = |piece: &Vec<Node>| {
            let outside = Vec::from_iter(graph.nodes().filter(|node| !piece.contains(node)));
            clusters(&graph.select_layers(&[layer]), &outside)
        };
        let count_before = pieces.len();
        let (large, small): (Vec<_>, Vec<_>) =
            pieces.iter().flat_map(components).partition(|part| part.len() > cap);
        pieces = large;
        let mut cut_off = small.concat();
        cut_off.sort_unstable();
        quiet_turns += 1;
        if !cut_off.is_empty() || pieces.len() > count_before {
            let largest_piece = pieces.iter().map(Vec::len).max().unwrap_or(0);
            rounds.push(Round { layer, cut_off, largest_piece });
            quiet_turns = 0;
        } else if quiet_turns >= graph.layer_count() {
            break;
        }
    }
    (rounds, pieces)
}

#[test]
fn the_rounds_follow_the_definition_and_end_in_the_mutual_clusters() {
    let (mut long, mut with_splits) = (0, 0);
    for (graph, set, mut random) in graphs_with_sets(1500) {
        let cap = random.random_range(1..8);
        let (rounds, mut pieces) = plain_rounds(&graph, &set, cap);
        assert_eq!(cascade(&graph, &set, cap).rounds, rounds, "{graph:?} {set:?} {cap}");

        let mut expected = large_clusters(&graph, &set, cap);
        expected.sort();
        pieces.sort();
        assert_eq!(pieces, expected);
        long += usize::from(rounds.len() > 4);
        with_splits += usize::from(pieces.len() > 1);
    }
    assert!(long > 20 && with_splits > 20, "{long} long cascades, {with_splits} with splits");
}

#[test]
fn a_step_is_the_first_removal_that_leaves_the_node_in_no_large_cluster() {
    for (graph, set, mut random) in graphs_with_sets(200) {
        let cap = random.random_range(1..8);
        let after = |step| large_clusters(&graph, &set[..step], cap).concat();
        let mut states = Vec::from_iter((0..=set.len()).map(after));
        states[0].sort_unstable();
        let found = cascade(&graph, &set, cap);
        assert_eq!(found.nodes, states[0]);
        for (node, step) in found.nodes.iter().zip(found.steps) {
            assert_eq!(step, states.iter().position(|state| !state.contains(node)));
        }
    }
}

#[test]
fn a_smaller_piece_may_outlast_the_largest() {
    // Node 7 joins a triple that both layers connect to four nodes that only the first does.
    let first = vec![(0, 1), (1, 2), (2, 7), (7, 3), (3, 4), (4, 5), (5, 6)];
    let second = vec![(0, 1), (1, 2), (2, 7), (7, 3), (7, 4), (7, 5), (7, 6)];
    let found = cascade(&Graph::from_edges(8, &[first, second]), &[7], 2);
    assert_eq!(found.largest_piece, 7);
    assert_eq!(
        found.rounds,
        [
            Round { layer: 0, cut_off: vec![], largest_piece: 4 },
            Round { layer: 1, cut_off: vec![3, 4, 5, 6], largest_piece: 3 }
        ]
    );
}
