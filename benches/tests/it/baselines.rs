//! The baselines do the product's jobs: a ratio between two different answers would mean nothing.

use plexcut_anneal::{Options, Schedule, anneal, anneal_many};
use plexcut_benches::{jobs, plain};
use plexcut_graph::{Graph, generate, stream};
use plexcut_mutual::testing::{largest, random_graph};
use plexcut_score::Method;
use plexcut_search::{Budget, Problem};

fn small_graphs() -> impl Iterator<Item = Graph> {
    (0..60).map(|case| random_graph(&mut stream(1, case), 60, 1 + case as usize % 4))
}

#[test]
fn annealing_takes_the_plain_steps_alone_and_in_lanes() {
    let near_collapse = [
        jobs::erdos_renyi(300),
        jobs::erdos_renyi(300).aggregate(),
        generate::relabelled(300, 5.0, 0.1, &mut stream(2, 0)),
        generate::scale_free(300, 5.0, 2.5, true, &mut stream(2, 1)),
    ];
    let cases =
        small_graphs().map(|graph| (graph, 1e-2)).chain(near_collapse.map(|graph| (graph, 1e-3)));
    for (graph, step) in cases {
        let schedule = Schedule::new(step).unwrap();
        let mut flips = Vec::new();
        let removed =
            plain::anneal(&graph, schedule, &mut jobs::random(0), |flip| flips.push(flip));

        let problem = Problem::new(&graph, graph.node_count());
        let options = Options { record_flips: true, ..schedule.into() };
        let streams: Vec<_> = (0..24).map(jobs::random).collect();
        let alone = anneal(problem, options, jobs::random(0), Budget::default());
        let in_lanes =
            jobs::on_threads(1, || anneal_many(problem, options, &streams, Budget::default()));
        assert!(alone.flips == flips && alone.removed == removed);
        assert!(in_lanes[0] == alone);
    }
}

#[test]
fn the_plain_curve_is_the_one_of_the_definition() {
    for graph in small_graphs() {
        let order = jobs::shuffled(graph.nodes());
        let expected: Vec<_> =
            (0..=order.len()).map(|step| largest(&graph, &order[..step])).collect();
        assert_eq!(plain::curve(&graph, &order), expected);
    }
}

#[test]
fn plain_reinsertion_keeps_the_nodes_that_the_product_keeps() {
    for graph in small_graphs().chain([jobs::erdos_renyi(500)]) {
        let removed = jobs::plain_hda(&graph);
        assert!(largest(&graph, &removed) <= jobs::problem(&graph).cap);
        assert_eq!(jobs::plain_reinsert(&graph, &removed), jobs::reinsert(&graph, &removed));
    }
}

/// They break ties differently, so only the sizes compare.
#[test]
fn plain_hda_removes_about_as_many_nodes_as_the_product() {
    let graph = jobs::erdos_renyi(3000);
    let (plain, product) =
        (jobs::plain_hda(&graph).len(), jobs::score(&graph, Method::Hda, 0).len());
    assert!(plain.abs_diff(product) <= 30, "{plain} against {product}");
}
