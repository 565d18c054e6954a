use plexcut_graph::{Graph, Node, generate, stream};
use plexcut_mutual::testing;
use plexcut_percolate::Tally;
use plexcut_search::Budget;

use crate::{samplers, tally};

/// The mean and deviation of `largest(kept)`, over every subset of `count` items.
fn over_all_subsets(
    count: usize,
    largest: impl Fn(&dyn Fn(usize) -> bool) -> usize,
) -> impl Fn(f64) -> (f64, f64) {
    let outcome =
        |bits: u32| (bits.count_ones() as i32, largest(&|item| bits >> item & 1 == 1) as f64);
    let outcomes = Vec::from_iter((0..1 << count).map(outcome));
    move |p| {
        let weight = |kept| p.powi(kept) * (1.0 - p).powi(count as i32 - kept);
        let moment = |power| {
            outcomes.iter().map(|&(kept, size)| weight(kept) * size.powi(power)).sum::<f64>()
        };
        (moment(1), (moment(2) - moment(1).powi(2)).max(0.0).sqrt())
    }
}

fn assert_agrees(tally: &Tally, exact: impl Fn(f64) -> (f64, f64)) {
    for p in tally.grid() {
        let ((mean, deviation), exact) = (tally.at(p), exact(p));
        let error = 4.0 * exact.1 / (tally.samples() as f64).sqrt() + 1e-9;
        assert!((mean - exact.0).abs() <= error, "at {p}: {mean} for {exact:?}");
        // No size is more than 7 from the mean, which bounds the error of the variance.
        assert!(
            (deviation.powi(2) - exact.1.powi(2)).abs() <= 7.0 * error,
            "at {p}: {deviation} for {exact:?}"
        );
    }
}

#[test]
fn tiny_graphs_give_the_mean_over_all_subsets() {
    let ring = vec![(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (4, 5)];
    let (star, path) =
        (vec![(0, 1), (0, 2), (0, 3), (3, 4), (1, 2)], vec![(2, 0), (0, 1), (1, 3), (3, 4)]);
    for layers in [&[ring.clone()][..], &[ring.clone(), star.clone()], &[ring, star, path]] {
        let graph = Graph::from_edges(7, layers);
        let [nodes, edges] = samplers(&graph).map(|sampler| tally(&graph, &sampler, 10_000));
        let without_nodes = over_all_subsets(7, |is_kept| {
            testing::largest(
                &graph,
                &Vec::from_iter((0..7).filter(|&node: &Node| !is_kept(node as usize))),
            )
        });
        assert_agrees(&nodes, without_nodes);
        let without_edges = over_all_subsets(graph.edge_count(), |is_kept| {
            let (mut layers, mut items) = (layers.to_vec(), 0..);
            layers.iter_mut().for_each(|edges| edges.retain(|_| items.next().is_some_and(is_kept)));
            testing::largest(&Graph::from_edges(7, &layers), &[])
        });
        assert_agrees(&edges, without_edges);
    }
}

#[test]
fn keeping_only_some_points_of_a_long_sweep_hardly_moves_a_jump() {
    let graph = generate::erdos_renyi(20_000, 5.0, &mut stream(1, 0));
    let [_, sampler] = samplers(&graph);
    let (largest, tally) =
        (sampler.sweep(0, Budget::default()).unwrap().largest, tally(&graph, &sampler, 1));
    let count = sampler.item_count();
    assert_eq!((tally.at(1.0), tally.at(0.0)), ((f64::from(largest[0]), 0.0), (1.0, 0.0)));
    for p in tally.grid().into_iter().filter(|p| (0.45..0.55).contains(p)) {
        let logarithms = (0..count).scan(count as f64 * p.ln(), |logarithm, failed| {
            let next =
                *logarithm + ((count - failed) as f64 / (failed + 1) as f64 * (1.0 - p) / p).ln();
            Some(std::mem::replace(logarithm, next))
        });
        let exact: f64 =
            logarithms.zip(&largest).map(|(weight, &size)| weight.exp() * f64::from(size)).sum();
        assert!((tally.at(p).0 - exact).abs() < 0.002 * 20_000.0, "at {p}");
    }
}

#[test]
fn the_threshold_and_its_error_follow_from_each_sweeps_largest_gap() {
    let mut tally = Tally::new(4, 2);
    tally.add(&[9, 8, 3, 2, 1]);
    assert_eq!(tally.threshold().unwrap().error, None);
    tally.add(&[9, 8, 7, 6, 1]);
    let (threshold, at_cap) = (tally.threshold().unwrap(), tally.p_at_cap().unwrap());
    // The gaps are at the second and the fourth failure of four, where p is 3/5 and 1/5.
    assert_eq!((threshold.mean, threshold.error), (0.4, Some(0.2)));
    assert!((at_cap.mean - 0.3).abs() < 1e-12);
}

#[test]
fn the_grid_rises_from_0_to_1_and_is_finest_at_the_threshold() {
    let graph = generate::erdos_renyi(300, 5.0, &mut stream(1, 0));
    let tally = tally(&graph, &samplers(&graph)[0], 20);
    let (grid, threshold) = (tally.grid(), tally.threshold().unwrap().mean);
    assert_eq!((grid[0], grid[grid.len() - 1]), (0.0, 1.0));
    for pair in grid.windows(2) {
        let widest = if (pair[0] - threshold).abs() < 0.02 { 0.001 } else { 0.01 };
        assert!((1e-9..widest + 1e-9).contains(&(pair[1] - pair[0])), "{pair:?}");
    }
}
