use std::collections::BTreeMap;

use plexcut_graph::{generate, stream};

use super::*;

fn degrees(node_count: usize, layer: &Layer) -> Vec<usize> {
    (0..node_count as Node).map(|node| layer.degree(node)).collect()
}

/// Every graph on so many nodes.
fn all_graphs(nodes: Node) -> impl Iterator<Item = Layer> {
    let pairs = Vec::from_iter((0..nodes).flat_map(|u| (0..u).map(move |v| (u, v))));
    (0..1u32 << pairs.len()).map(move |mask| {
        let chosen = (0..pairs.len()).filter(|at| mask >> at & 1 == 1).map(|at| pairs[at]);
        Layer::from_edges(nodes as usize, &Vec::from_iter(chosen))
    })
}

#[test]
fn rewiring_is_uniform() {
    for wanted in [[3, 3, 2, 2, 1, 1], [2; 6], [4, 3, 3, 2, 1, 1], [1; 6]] {
        let graphs = Vec::from_iter(all_graphs(6).filter(|layer| degrees(6, layer) == wanted));
        let (random, mut counts) = (&mut stream(1, 0), BTreeMap::<Vec<_>, f64>::new());
        for _ in 0..400 * graphs.len() {
            *counts.entry(rewired(6, &graphs[0], random).edges().collect()).or_default() += 1.0;
        }
        assert_eq!(counts.len(), graphs.len());
        let chi_squared: f64 = counts.values().map(|n| (n - 400.0) * (n - 400.0) / 400.0).sum();
        let freedom = graphs.len() as f64 - 1.0;
        assert!(chi_squared < freedom + 4.0 * (2.0 * freedom).sqrt(), "{wanted:?}: {chi_squared}");
    }
}

#[test]
fn a_sequence_gets_a_graph_exactly_if_it_has_one() {
    let possible = Vec::from_iter(all_graphs(5).map(|layer| degrees(5, &layer)));
    for code in 0..6usize.pow(5) {
        let wanted = Vec::from_iter((0..5).map(|at| code / 6usize.pow(at) % 6));
        let found = configuration(&wanted, &mut stream(0, 0)).map(|layer| degrees(5, &layer));
        assert_eq!(found.ok(), possible.contains(&wanted).then_some(wanted));
    }
}

#[test]
fn null_models_keep_what_they_promise_and_lose_the_rest() {
    let random = &mut stream(2, 0);
    let graph = generate::scale_free(2000, 5.0, 2.5, false, random);
    let layer = graph.layer(0);
    let (mixed, renamed) = (rewired(2000, layer, random), relabelled(2000, layer, random));
    assert_eq!(degrees(2000, &mixed), degrees(2000, layer));
    let sorted = |layer| {
        let mut degrees = degrees(2000, layer);
        degrees.sort_unstable();
        degrees
    };
    assert_eq!(sorted(&renamed), sorted(layer));
    assert!(overlap(&mixed, layer) < Some(0.1) && overlap(&renamed, layer) < Some(0.01));
    let thin = thinned(2000, layer, 0.2, random);
    assert_eq!(shared_edges(&thin, layer), (0.8 * layer.edge_count() as f64).round() as usize);
    assert_eq!(thin.edge_count(), shared_edges(&thin, layer));
}

#[test]
fn the_correlation_is_that_of_the_mean_ranks() {
    for seed in 0..20 {
        let graph = generate::relabelled(60, 0.3 + seed as f64 / 4.0, 0.3, &mut stream(seed, 0));
        let [a, b] = [0, 1].map(|at| {
            let degrees = degrees(60, graph.layer(at));
            let lead = |own: &usize| degrees.iter().map(|other| own.cmp(other) as i32 as f64).sum();
            Vec::<f64>::from_iter(degrees.iter().map(lead))
        });
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let [first, second] = [0, 1].map(|at| Ranks::new(60, graph.layer(at)).unwrap());
        let expected = dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt();
        assert!((first.correlation(&second) - expected).abs() < 1e-9);
    }
    assert!(Ranks::new(2, &Layer::from_edges(2, &[(0, 1)])).is_none());
}

#[test]
fn overlap_and_correlation_are_set_apart_from_each_other() {
    let random = &mut stream(3, 0);
    for graph in [
        generate::erdos_renyi(2000, 5.0, random),
        generate::scale_free(2000, 5.0, 2.8, false, random),
    ] {
        let first = graph.layer(0);
        let ranks = Ranks::new(2000, first).unwrap();
        for (share, wanted) in [(1.0, 1.0), (0.5, 1.0), (0.0, 1.0), (0.3, 0.0), (0.1, -0.6)] {
            let (layer, [lowest, _]) = correlated(2000, &ranks, &ranks, wanted, random);
            let shared = (share * first.edge_count() as f64) as usize;
            let layer = overlapping(2000, &layer, first, shared, random);
            let found = Ranks::new(2000, &layer).unwrap().correlation(&ranks);
            assert!((found - wanted).abs() < 0.005 && lowest < -0.9, "{found} for {wanted}");
            assert!((overlap(&layer, first).unwrap() - share).abs() < 0.005, "{share}, {wanted}");
        }
    }
}
