//! Tests of the measures.

use plexcut_graph::Graph;
use plexcut_measures::*;

fn assert_close(value: impl Into<Option<f64>>, expected: f64) {
    let value = value.into().expect("the measure has a value");
    assert!((value - expected).abs() < 1e-12, "{value} is not {expected}");
}

#[test]
fn unit_area_stops_at_the_first_cluster_of_one_node() {
    let area = audc(10, &[4, 5, 6, 7], &[8, 5, 2, 1, 1], None);
    assert_eq!(area, Area { audc: 8.0 / 80.0, removals: 3, complete: true });
}

#[test]
fn a_short_order_is_marked_incomplete() {
    assert_eq!(audc(10, &[4], &[8, 4], None), Area { audc: 0.05, removals: 1, complete: false });
}

#[test]
fn a_broken_network_has_no_area() {
    assert_eq!(audc(3, &[0], &[1, 1], None), Area { audc: 0.0, removals: 0, complete: true });
    assert_eq!(audc(0, &[], &[0], None), Area { audc: 0.0, removals: 0, complete: true });
}

#[test]
fn costs_count_by_their_share_of_all_costs() {
    for scale in [1.0, 1e-300, f64::MAX / 5.0] {
        let costs = [1.0, 2.0, 3.0, 4.0].map(|cost| cost * scale);
        assert_close(audc(4, &[1, 2], &[4, 2, 1], Some(&costs)).audc, (0.2 * 2.0 + 0.3) / 4.0);
    }
    assert_close(audc(2, &[0], &[2, 1], Some(&[0.0, 0.0])).audc, 0.0);
}

#[test]
fn degree_cost_is_the_mean_share_over_layers_with_edges() {
    let graph = Graph::from_edges(4, &[vec![(0, 1), (1, 2)], vec![], vec![(0, 1)]]);
    assert_eq!(degree_costs(&graph), [0.375, 0.5, 0.125, 0.0]);
}

#[test]
fn unbiased_consistency_is_the_overlap_of_different_replicas() {
    let shares = frequencies(5, [[0, 1], [0, 2], [0, 1]]);
    assert_eq!(shares, [1.0, 2.0 / 3.0, 1.0 / 3.0, 0.0, 0.0]);
    assert_close(self_consistency(&shares), 7.0 / 9.0);
    // The three pairs share 1, 2 and 1 of their two nodes.
    assert_close(unbiased_self_consistency(&shares, 3), 4.0 / 6.0);
    assert_eq!(unbiased_self_consistency(&[1.0], 1), None);
}

#[test]
fn agreement_of_single_sets_is_the_usual_precision_and_recall() {
    let scores = agreement(&frequencies(6, [[0, 1]]), &frequencies(6, [[1, 2, 3, 4]]));
    assert_close(scores.precision, 0.25);
    assert_close(scores.recall, 0.5);
    assert_close(scores.f1, 1.0 / 3.0);
}

#[test]
fn empty_sets_give_no_ratio() {
    assert_eq!(self_consistency(&[0.0]), None);
    assert_eq!(relative_error(0.2, 0.0), None);
    assert_eq!(share_removed(0, 0), 0.0);
    let only_the_view = Agreement { precision: Some(0.0), recall: None, f1: Some(0.0) };
    assert_eq!(agreement(&[0.0], &[1.0]), only_the_view);
}

#[test]
fn theory_gives_the_curves_of_the_paper() {
    assert_close(theory::layer_relative_error(5.0), 1.4554 / (5.0 - 2.4554));
    assert_close(theory::aggregate_relative_error(5.0), 1.9554 / (5.0 - 2.4554));
    assert_eq!(theory::layer_relative_error(2.0), None);
}

#[test]
fn standard_errors_are_those_of_leaving_each_replica_out() {
    let view: [&[u32]; 4] = [&[0, 1, 2], &[1, 2, 3, 4], &[0, 2], &[2, 5, 6]];
    let multiplex: [&[u32]; 3] = [&[1, 2], &[2, 3], &[0, 2, 7]];
    let measures = |view: &[&[u32]], multiplex: &[&[u32]]| {
        let (own, reference) = (frequencies(8, view), frequencies(8, multiplex));
        let q = |shares: &[f64]| shares.iter().sum::<f64>() / 8.0;
        let Agreement { precision, recall, f1 } = agreement(&reference, &own);
        let (error, consistency) = (relative_error(q(&own), q(&reference)), self_consistency(&own));
        let unbiased = unbiased_self_consistency(&own, view.len());
        [Some(q(&own)), error, consistency, unbiased, precision, recall, f1].map(Option::unwrap)
    };
    let variance = |sets: &[&[u32]], measure: &dyn Fn(&[&[u32]]) -> f64| {
        let without = |at: usize| measure(&[&sets[..at], &sets[at + 1..]].concat());
        let (values, count) = (Vec::from_iter((0..sets.len()).map(without)), sets.len() as f64);
        let mean = values.iter().sum::<f64>() / count;
        values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() * (count - 1.0) / count
    };
    for at in 0..7 {
        let apart = variance(&view, &|rest| measures(rest, &multiplex)[at])
            + variance(&multiplex, &|rest| measures(&view, rest)[at]);
        assert_close(standard_errors(8, &view, Some(&multiplex))[at], apart.sqrt());
        let alone = variance(&view, &|rest| measures(rest, rest)[at]);
        assert_close(standard_errors(8, &view, None)[at], alone.sqrt());
    }
    assert_eq!(standard_errors(8, &view[..1], Some(&multiplex)), [None; 7]);
    let of_two = standard_errors(8, &view[..2], Some(&multiplex[..1]));
    assert_eq!(
        of_two.map(|error| error.is_some()),
        [true, false, true, false, false, false, false]
    );
}
