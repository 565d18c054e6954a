//! The golden sets of `auto`, on networks that between them reach each of its engines.

use plexcut::Effort::{Default, Fast};
use plexcut::{Method, Model, Network};

use crate::golden::{at, first_layer, generate, hash, weighted};

const VERSION: u32 = 6;

/// The size and hash of the set for each case below.
const SETS: [(usize, u64); 15] = [
    (6, 6089297210642601956),
    (168, 12716712584361942488),
    (995, 18336905444207553793),
    (140, 14808505753559393995),
    (16, 10644197752749377577),
    (52, 14243202346282995072),
    (87, 9958166886607922456),
    (1448, 18405390206733042311),
    (60, 2462935307534519337),
    (149, 11277724146008670095),
    (570, 2458541655301219492),
    (61, 2495685703535451083),
    (43, 9840313646029728744),
    (802, 9122990635527604399),
    (974, 5032583035566174210),
];

/// Three copies of `network` that no edge joins.
fn three_copies(network: &Network) -> Network {
    let size = network.node_count() as u32;
    let copies = |edge: [u32; 2]| (0..3).map(move |copy| edge.map(|node| node + copy * size));
    let layer = |at: usize| (at.to_string(), Vec::from_iter(network.edges(at).flat_map(copies)));
    Network::from_edges(3 * size as usize, (0..network.layer_count()).map(layer)).unwrap()
}

/// Square lattices, in each of which site i holds node i × its stride.
fn lattices(strides: &[u32]) -> Network {
    const SIDE: u32 = 61;
    let steps = (0..SIDE * SIDE).flat_map(|site| [[site, site + 1], [site, site + SIDE]]);
    let edges = steps.filter(|&[u, v]| v < SIDE * SIDE && u % SIDE <= v % SIDE);
    let layer = |&stride: &u32| {
        let edges = edges.clone().map(|edge| edge.map(|site| site * stride % (SIDE * SIDE)));
        (stride.to_string(), Vec::from_iter(edges))
    };
    Network::from_edges((SIDE * SIDE) as usize, strides.iter().map(layer)).unwrap()
}

#[test]
fn sets_change_only_with_the_version() {
    let hubs = generate(Model::scale_free(400, 6.0, 2.5, true));
    let layer = first_layer(Model::scale_free(600, 5.0, 2.5, false));
    let similar = generate(Model::relabel(3300, 5.0, 0.1));
    let cases = [
        (generate(Model::er(18, 5.0)), at(Default)),
        (generate(Model::er(1000, 5.0)), at(Fast)),
        (generate(Model::er(11_000, 4.0)), at(Fast)),
        (generate(Model::relabel(600, 5.0, 0.1)), at(Fast)),
        (generate(Model::scale_free(120, 6.0, 2.5, true)), at(Default)),
        (hubs.clone(), weighted(&hubs, Fast)),
        (three_copies(&generate(Model::er(150, 5.0))), at(Fast)),
        (first_layer(Model::er(5000, 5.0)), at(Fast)),
        (first_layer(Model::er(200, 5.0)), at(Default)),
        (layer.clone(), weighted(&layer, Fast)),
        (lattices(&[1]), at(Fast)),
        (lattices(&[1, 7]), at(Fast)),
        (lattices(&[1, 1237]), at(Fast)),
        (similar.clone(), at(Default)),
        (similar.clone(), weighted(&similar, Fast)),
    ];
    let sets = cases.map(|(network, options)| {
        let set = plexcut::run_replicas(&network, &options, 0..1).unwrap().remove(0).removed;
        (set.len(), hash(&set))
    });
    assert_eq!(
        (Method::Auto.engine_version(), sets),
        (VERSION, SETS),
        "where a set differs, raise `Method::engine_version`; then copy the new values"
    );
}
