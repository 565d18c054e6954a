//! Sources, needs and demand, through the library.

use plexcut::{
    Budget, Cause, MaxCluster, Measure, Model, Network, Node, NodeRule, Options, Removal, Sampling,
};
use plexcut_graph::stream;
use rand::RngExt;

const SIZE: Node = 100_000;

/// The mean share of each network that works where the share `p` of the first is kept.
fn working_shares(network: &Network, p: f64) -> Vec<f64> {
    let mut sampling = Sampling::default();
    (sampling.samples, sampling.fail_in) = (Some(2), vec!["A".to_owned()]);
    let found = plexcut::percolate(network, &sampling).unwrap();
    let at = found.p.iter().position(|&own| own == p).unwrap();
    found.networks.iter().map(|shares| shares[at]).collect()
}

fn assert_near(found: &[f64], theory: &[f64]) {
    assert!(
        found.iter().zip(theory).all(|(found, theory)| (found - theory).abs() < 0.005),
        "{found:?} and {theory:?}"
    );
}

#[test]
fn random_failure_meets_the_theory_of_interdependent_networks() {
    let duplex = Network::generate(&Model::er(SIZE as usize, 4.0), 1).unwrap();
    let [a, b] = ["1", "2"].map(|layer| duplex.select(&[layer], NodeRule::All).unwrap());
    let apart = Network::from_networks([("A", &a), ("B", &b)]).unwrap();
    let paired = |pairs: Node| {
        let needs = (0..pairs).flat_map(|node| [(node, [SIZE + node]), (SIZE + node, [node])]);
        apart.clone().with_needs(needs).unwrap()
    };
    // Buldyrev et al. (2010), and Parshani et al. (2010).
    assert_near(&working_shares(&paired(SIZE), 0.7), &[0.5576, 0.5576]);
    assert_near(&working_shares(&paired(SIZE / 2), 0.6), &[0.5059, 0.7172]);

    // Shao et al. (2011): a Poisson number of supporters, of mean 4. A node with none has failed.
    let (random, mut supporters) = (&mut stream(1, 0), vec![Vec::new(); 2 * SIZE as usize]);
    for _ in 0..8 * SIZE {
        let dependent = random.random_range(0..2 * SIZE);
        supporters[dependent as usize]
            .push(random.random_range(0..SIZE) + if dependent < SIZE { SIZE } else { 0 });
    }
    assert_near(&working_shares(&apart.with_needs((0..).zip(supporters)).unwrap(), 0.5), &[0.3603]);
}

/// Min and Goh (2014).
#[test]
fn a_duplex_with_sources_meets_the_theory() {
    let duplex = Network::generate(&Model::er(SIZE as usize, 3.0), 1).unwrap();
    let mut sampling = Sampling::default();
    sampling.samples = Some(1);
    let found =
        plexcut::percolate(&duplex.with_sources(&Vec::from_iter(0..SIZE / 50)).unwrap(), &sampling)
            .unwrap();
    assert_near(&found.largest[found.p.len() - 1..], &[0.8551]);
}

/// Two paths of three nodes, each with a source at its start. The second source needs the first path's end.
fn town() -> Network {
    let path = Network::from_edges(3, [("path", [[0, 1], [1, 2]])]).unwrap();
    let town = Network::from_networks([("power", &path), ("water", &path)]).unwrap();
    town.with_sources(&[0, 3]).unwrap().with_needs([(3, [2])]).unwrap()
}

#[test]
fn each_failure_has_its_round_and_cause() {
    let service = plexcut::service(&town(), &[1], &Options::default()).unwrap();
    let failures =
        Vec::from_iter(service.failures.into_iter().map(|it| (it.node, it.round, it.cause)));
    let expected = [
        (1, 0, Cause::Removed),
        (2, 1, Cause::CutOff(0)),
        (3, 2, Cause::Need(vec![2])),
        (4, 3, Cause::CutOff(1)),
        (5, 3, Cause::CutOff(1)),
    ];
    assert_eq!(failures, expected);
}

#[test]
fn a_network_that_loses_all_its_edges_still_needs_its_sources() {
    let mut options = Options::default();
    options.remove = Removal::Edges;
    assert_eq!(plexcut::service(&town(), &[2, 3], &options).unwrap().served, 4.0);
    let left = town().without_edges(&[2, 3]).unwrap();
    assert_eq!(plexcut::verify(&left, &[], MaxCluster::default()).unwrap().served, Some(4.0));
}

#[test]
fn a_chosen_network_keeps_its_own_supply() {
    let town = town().with_demand(&[1.0, 2.0, 4.0, 8.0, 16.0, 32.0]).unwrap();
    let water = town.select(&["water"], NodeRule::All).unwrap();
    assert_eq!((water.id(1), water.network_of(1)), ("water:1", Some(0)));
    assert_eq!(plexcut::service(&water, &[1], &Options::default()).unwrap().served, 8.0);
    assert!(water.notes()[0].contains("taken as met"));
    let turned = town.select(&["water,power"], NodeRule::All).unwrap();
    assert_eq!(
        plexcut::service(&turned, &[2], &Options::default()).unwrap().networks[1].served,
        3.0
    );
}

#[test]
fn stored_work_is_not_shared_between_supplies() {
    let supplies = [
        town(),
        town().with_sources(&[0]).unwrap(),
        town().with_needs([(3, [1])]).unwrap(),
        town().with_demand(&[2.0; 6]).unwrap(),
    ];
    let fingerprints =
        std::collections::HashSet::<_>::from_iter(supplies.iter().map(Network::fingerprint));
    assert_eq!(fingerprints.len(), supplies.len());
}

#[test]
fn questions_about_mutual_clusters_are_refused() {
    let (town, options) = (town(), Options::default());
    let errors = [
        plexcut::rank(&town, &options).err(),
        plexcut::compare(&town, &options).err(),
        plexcut::mutual_clusters(&town, &[]).err(),
        plexcut::attack(&town, &[Budget::Cost(1.0)], Measure::Largest, &options).err(),
    ];
    assert!(errors.into_iter().all(|error| error.unwrap().to_string().contains("mutual clusters")));
}
