use std::collections::BTreeSet;

use plexcut_graph::{Graph, Labels, Layer, Multiplex, Node, NodeRule, stream};
use rand::{RngExt, seq::SliceRandom};

fn simple(edges: impl Iterator<Item = (Node, Node)>) -> Vec<(Node, Node)> {
    let set: BTreeSet<_> =
        edges.filter(|(u, v)| u != v).map(|(u, v)| (u.min(v), u.max(v))).collect();
    set.into_iter().collect()
}

fn assert_holds(layer: &Layer, node_count: usize, edges: &[(Node, Node)]) {
    assert_eq!(layer.edges().collect::<Vec<_>>(), edges);
    assert_eq!(layer.edge_count(), edges.len());
    for node in 0..node_count as Node {
        let expected =
            (0..node_count as Node).filter(|&v| edges.contains(&(node.min(v), node.max(v))));
        assert_eq!(layer.neighbours(node), expected.collect::<Vec<_>>());
    }
    // The stored form depends on the edges alone, not on how they were given.
    assert_eq!(*layer, Layer::from_edges(node_count, edges));
}

#[test]
fn sparse_and_dense_layers_and_their_views_hold_the_right_edges() {
    for seed in 0..300 {
        let random = &mut stream(seed, 0);
        let count = random.random_range(1..40);
        let mut edges = |most| -> Vec<_> {
            (0..random.random_range(0..most))
                .map(|_| (random.random_range(0..count), random.random_range(0..count)))
                .collect()
        };
        let given = [edges(8), edges(90)];
        let graph = Graph::from_edges(count as usize, &given);
        let union = simple(given.iter().flatten().copied());
        assert_holds(graph.aggregate().layer(0), count as usize, &union);

        let mut kept: Vec<Node> = graph.nodes().collect();
        kept.shuffle(random);
        kept.truncate(random.random_range(0..=count) as usize);
        let position = |node| kept.iter().position(|&other| other == node).map(|at| at as Node);
        let induced = graph.induced(&kept);
        for (at, edges) in given.iter().enumerate() {
            assert_holds(graph.layer(at), count as usize, &simple(edges.iter().copied()));
            let inside = edges.iter().filter_map(|&(u, v)| position(u).zip(position(v)));
            assert_holds(induced.layer(at), kept.len(), &simple(inside));
        }
    }
}

#[test]
fn node_rules_apply_once_and_keep_labels() {
    let graph = Graph::from_edges(5, &[vec![(0, 1), (1, 2), (4, 4)], vec![(1, 2), (0, 3)]]);
    let names: Labels = ["a", "", "c", "d", "e"].into_iter().collect();
    let multiplex = Multiplex::numbered(graph).with_node_names(names);
    assert_eq!(multiplex.select_nodes(NodeRule::All), multiplex);
    assert_eq!(multiplex.select_nodes(NodeRule::Active).graph().node_count(), 4);
    let shared = multiplex.select_nodes(NodeRule::Shared);
    let names: Vec<_> = shared.graph().nodes().map(|node| shared.node_name(node)).collect();
    assert_eq!(names, ["a", "2", "c"]);
    assert_eq!(shared.select_layers(&[1]).layer_name(0), "2");
}

#[test]
fn the_fingerprint_tells_layers_and_isolated_nodes_apart() {
    let print = |count, layers: &[Vec<_>]| Graph::from_edges(count, layers).fingerprint();
    let base = print(3, &[vec![(0, 1)], vec![]]);
    assert_eq!(base, print(3, &[vec![(1, 0), (0, 1)], vec![]]));
    assert_ne!(base, print(3, &[vec![], vec![(0, 1)]]));
    assert_ne!(base, print(4, &[vec![(0, 1)], vec![]]));
}
