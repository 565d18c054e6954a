use plexcut_graph::{Graph, generate, node_set, stream};
use plexcut_mutual::{curve, testing};
use plexcut_percolate::{Failing, Sampler};
use plexcut_search::Budget;
use rand::RngExt;

#[test]
fn node_sweeps_match_the_definition_and_spare_protected_nodes() {
    for seed in 0..400 {
        let random = &mut stream(seed, 0);
        let graph = testing::random_graph(random, 40, 1 + seed as usize % 3);
        let share = [0.0, 0.0, 0.3, 1.0][seed as usize % 4];
        let protected = graph.nodes().filter(|_| random.random_bool(share));
        let protected = node_set(graph.node_count(), protected);
        let sampler = Sampler::new(&graph, Failing::NodesExcept(&protected), seed);
        let sweep = sampler.sweep(0, Budget::default()).unwrap();

        assert_eq!(node_set(graph.node_count(), sweep.nodes.iter().copied()), !protected);
        let plain = (0..=sampler.item_count())
            .map(|step| testing::largest(&graph, &sweep.nodes[..step]) as u32);
        assert_eq!(sweep.largest, Vec::from_iter(plain), "seed {seed}");
    }
}

/// One layer is swept in batches, which only a large graph fills.
#[test]
fn a_long_node_sweep_is_the_curve_of_its_order() {
    let duplex = generate::scale_free(10_000, 5.0, 2.5, true, &mut stream(1, 0));
    for graph in [duplex.select_layers(&[0]), duplex] {
        let sweep = crate::samplers(&graph)[0].sweep(3, Budget::default()).unwrap();
        assert_eq!(sweep.largest, curve(&graph, &sweep.nodes));
    }
}

#[test]
fn a_network_with_no_edges_has_single_nodes_and_no_threshold() {
    for layers in 1..=2 {
        let graph = Graph::from_edges(5, &vec![Vec::new(); layers]);
        let [nodes, edges] =
            crate::samplers(&graph).map(|sampler| crate::tally(&graph, &sampler, 3));
        assert_eq!((nodes.extremes(), edges.extremes()), ((1, 0), (1, 1)));
        assert_eq!((nodes.threshold(), edges.threshold()), (None, None));
        assert_eq!(edges.at(0.5), (1.0, 0.0));
        assert!((nodes.at(0.5).0 - 31.0 / 32.0).abs() < 1e-12);
    }
}
