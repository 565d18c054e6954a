use plexcut_graph::{Graph, generate, stream};

use crate::{samplers, tally};

fn assert_thresholds(graph: &Graph, samples: usize, expected: [f64; 2], tolerance: f64) {
    for (sampler, expected) in samplers(graph).iter().zip(expected) {
        let threshold = tally(graph, sampler, samples).threshold().unwrap().mean;
        assert!((threshold - expected).abs() < tolerance, "{threshold} for {expected}");
    }
}

#[test]
fn a_random_duplex_collapses_where_theory_says_and_one_layer_fades() {
    let duplex = generate::erdos_renyi(30_000, 5.0, &mut stream(1, 0));
    assert_thresholds(&duplex, 6, [2.4554 / 5.0; 2], 0.01);
    assert_thresholds(&duplex.select_layers(&[0]), 40, [1.0 / 5.0; 2], 0.02);

    let tally = tally(&duplex, &samplers(&duplex)[0], 4);
    for p in [0.4, 0.6, 0.8, 1.0] {
        let giant = (0..1000).fold(1.0, |giant: f64, _| p * (1.0 - (-5.0 * giant).exp()).powi(2));
        assert!((tally.at(p).0 / 30_000.0 - giant).abs() < 0.01, "at {p}");
    }
}

#[test]
fn a_square_lattice_has_the_known_site_and_bond_thresholds() {
    const SIDE: u32 = 200;
    let across =
        (0..SIDE * SIDE).filter(|node| (node + 1) % SIDE != 0).map(|node| (node, node + 1));
    let down = (SIDE..SIDE * SIDE).map(|node| (node - SIDE, node));
    let lattice = Graph::from_edges((SIDE * SIDE) as usize, &[across.chain(down).collect()]);
    assert_thresholds(&lattice, 60, [0.5927, 0.5], 0.01);
}

/// The plain largest gap is at the loss of the largest hub, and so gives about 0.6 here.
#[test]
fn hubs_are_not_taken_for_the_transition() {
    let layer =
        generate::scale_free(30_000, 5.0, 2.5, false, &mut stream(1, 0)).select_layers(&[0]);
    assert_thresholds(&layer, 40, [0.02; 2], 0.08);
}
