//! The product takes the steps of the chain as the paper defines it.

use plexcut_anneal::{Flip, Schedule, anneal, anneal_many};
use plexcut_graph::{Node, Random, generate, node_set, stream};
use plexcut_mutual::testing::{largest, random_graph};
use plexcut_search::{Budget, Problem};
use rand::{Rng, RngExt};

use crate::recording;

/// The chain with the energy of every proposed state computed from nothing.
fn by_definition(
    problem: Problem,
    schedule: Schedule,
    mut random: Random,
) -> (Vec<Flip>, Vec<Node>) {
    let movable: Vec<_> =
        problem.graph.nodes().filter(|&node| !problem.is_protected(node)).collect();
    let energy =
        |removed: &[Node]| 0.6 * removed.len() as f64 + largest(problem.graph, removed) as f64;
    let (mut removed, mut current, mut flips) = (movable.clone(), energy(&movable), Vec::new());
    for step in (0..schedule.steps()).take_while(|_| !movable.is_empty()) {
        let scaled = u128::from(random.next_u64()) * movable.len() as u128;
        let (node, chance) =
            (movable[(scaled >> 64) as usize], scaled as u64 as f64 / 2f64.powi(64));
        let mut proposed = removed.clone();
        match proposed.binary_search(&node) {
            Ok(position) => drop(proposed.remove(position)),
            Err(position) => proposed.insert(position, node),
        }
        let next = energy(&proposed);
        if chance < (-schedule.beta(step) * (next - current)).exp() {
            (removed, current) = (proposed, next);
            flips.push(Flip { step, node });
        }
    }
    (flips, removed)
}

#[test]
fn small_graphs_of_one_to_four_layers_follow_the_definition() {
    let options = recording(1000);
    for case in 0..80 {
        let mut random = stream(1, case);
        let graph = random_graph(&mut random, 40, 1 + case as usize % 4);
        let share = [0.0, 0.0, 0.3][case as usize % 3];
        let protected =
            node_set(graph.node_count(), graph.nodes().filter(|_| random.random_bool(share)));
        let problem =
            Problem { protected: Some(&protected), ..Problem::new(&graph, graph.node_count()) };
        let outcome = anneal(problem, options, random.clone(), Budget::default());
        let expected = by_definition(problem, options.schedule, random);
        assert_eq!((outcome.flips, outcome.removed), expected, "case {case}");
    }
}

/// Long enough for refusals to be remembered, and for the exponential to be skipped.
#[test]
fn a_long_run_near_collapse_follows_the_definition_alone_and_in_lanes() {
    let graph = generate::erdos_renyi(70, 6.0, &mut stream(2, 0));
    let (problem, options) = (Problem::new(&graph, 70), recording(30_000));
    let streams: Vec<_> = (0..40).map(|replica| stream(3, replica)).collect();
    let (expected, _) = by_definition(problem, options.schedule, streams[0].clone());
    assert_eq!(anneal(problem, options, streams[0].clone(), Budget::default()).flips, expected);
    let in_lanes =
        crate::paths::on_threads(1, || anneal_many(problem, options, &streams, Budget::default()));
    assert_eq!(in_lanes[0].flips, expected);
}

#[test]
fn the_papers_schedule_makes_its_number_of_proposals() {
    assert_eq!(Schedule::new(1e-6), Ok(Schedule::PAPER));
    assert_eq!(Schedule::PAPER.steps(), 19_500_000);
    assert_eq!(Schedule::PAPER.beta(0), 0.5);
    assert!((Schedule::PAPER.beta(19_500_000) - 20.0).abs() < 1e-9);
}

#[test]
fn a_step_that_makes_no_schedule_is_refused() {
    for step in [0.0, -1e-6, 1e-300, 20.0, f64::NAN, f64::INFINITY] {
        assert!(Schedule::new(step).unwrap_err().to_string().contains("beta step"));
    }
}
