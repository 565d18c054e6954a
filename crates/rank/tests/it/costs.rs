//! With costs, it can pay to break cheap clusters before the largest.

use plexcut_graph::{Graph, Node, Random, stream};
use plexcut_search::Effort;
use rand::RngExt;

use crate::plain::Case;

/// Hubs, each with a cost and a number of protected leaves, and with `links` among them.
fn hubs(hubs: &[(f64, Node)], links: &[(Node, Node)]) -> Case {
    let (mut edges, mut count) = (links.to_vec(), hubs.len() as Node);
    for (hub, &(_, leaves)) in (0..).zip(hubs) {
        edges.extend((count..count + leaves).map(|leaf| (hub, leaf)));
        count += leaves;
    }
    let mut case = Case::new(Graph::from_edges(count as usize, &[edges.clone(), edges]));
    case.protected[hubs.len()..].fill(true);
    case.costs.iter_mut().zip(hubs).for_each(|(cost, hub)| *cost = hub.0);
    case
}

/// Too many nodes for the exact solver, but few enough hubs to try every order. Each hub is linked to an
/// earlier one with probability `linked`.
fn random_hubs(random: &mut Random, linked: f64) -> Case {
    let count = random.random_range(4..=8);
    let hub = |_| (10f64.powf(random.random_range(0.0..3.0)), random.random_range(4..12));
    let list = Vec::from_iter((0..count).map(hub));
    let link = |hub| random.random_bool(linked).then(|| (random.random_range(0..hub), hub));
    hubs(&list, &Vec::from_iter((1..count).filter_map(link)))
}

/// The area of the order that is found, over the least.
fn ratio(case: &Case, seed: u64) -> f64 {
    let order = case.rank(Effort::Fast, seed);
    case.check(&order);
    case.area(&order) / case.least_area()
}

#[test]
fn cheap_stars_go_before_a_larger_and_expensive_one() {
    let case = hubs(&[(100.0, 11), (1.0, 10), (1.0, 10)], &[]);
    assert_eq!(case.area(&case.rank(Effort::Fast, 0)), 12.0 + 12.0 + 100.0);
}

#[test]
fn a_cluster_counts_on_its_cheap_rivals_going_first() {
    // If the other stars held the curve up, the leaves of the first would be cheaper than its hub.
    let mut case = hubs(&[(100.0, 11), (1.0, 10), (1.0, 10)], &[]);
    case.protected[3..14].fill(false);
    case.costs[3..14].fill(5.0);
    assert_eq!(case.area(&case.rank(Effort::Fast, 0)), 12.0 + 12.0 + 100.0);
}

#[test]
fn separate_stars_are_merged_in_the_best_order() {
    for seed in 0..100 {
        let ratio = ratio(&random_hubs(&mut stream(seed, 4), 0.0), seed);
        assert!(ratio < 1.0 + 1e-9, "seed {seed}: {ratio}");
    }
}

#[test]
fn clusters_of_several_hubs_come_close_to_the_optimum() {
    let ratio = |seed| ratio(&random_hubs(&mut stream(seed, 5), 0.6), seed);
    let ratios = Vec::from_iter((0..100).map(ratio));
    assert!(ratios.iter().all(|&ratio| ratio < 1.1), "{ratios:?}");
    assert!(ratios.iter().sum::<f64>() < 101.0, "{ratios:?}");
}

#[test]
fn many_copies_of_a_cheap_star_go_first_only_while_that_pays() {
    for (copies, least) in [(300, 300.0 * 12.0 + 100.0), (2000, 1100.0 + 1999.0 * 11.0 + 1.0)] {
        let case = hubs(&[vec![(100.0, 11)], vec![(1.0, 10); copies]].concat(), &[]);
        let order = case.rank(Effort::Fast, 0);
        let curve = plexcut_mutual::curve(&case.graph, &order);
        let charge = |(&node, &size): (&Node, &u32)| case.costs[node as usize] * f64::from(size);
        assert_eq!(order.iter().zip(&curve[1..]).map(charge).sum::<f64>(), least);
    }
}
