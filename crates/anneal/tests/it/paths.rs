//! A replica's steps are the same alone, in any batch, at any thread count and on any vectors.

use plexcut_anneal::{Options, Vectors, anneal, anneal_many};
use plexcut_graph::{Graph, generate, node_set, stream};
use plexcut_mutual::testing::random_graph;
use plexcut_search::{Budget, Problem, default_cap};

use crate::recording;

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// Runs `replicas` together on each kind of vectors, and every `stride`th of them alone.
fn assert_paths_agree(problem: Problem, steps: u32, replicas: u64, stride: usize) {
    let streams: Vec<_> = (0..replicas).map(|replica| stream(4, replica)).collect();
    let mut batches = Vectors::available().map(|vectors| {
        let options = Options { vectors, ..recording(steps) };
        let batch = on_threads(1, || anneal_many(problem, options, &streams, Budget::default()));
        for (random, outcome) in streams.iter().zip(&batch).rev().step_by(stride) {
            assert!(
                anneal(problem, options, random.clone(), Budget::default()) == *outcome,
                "{vectors:?}"
            );
        }
        batch
    });
    let portable = batches.next().unwrap();
    assert_eq!(portable.len(), streams.len());
    assert!(batches.all(|batch| batch == portable));
}

fn problem_of(graph: &Graph) -> Problem<'_> {
    Problem::new(graph, default_cap(graph.node_count()))
}

#[test]
fn every_width_of_lanes_agrees_with_lone_replicas() {
    let graph = generate::erdos_renyi(60, 5.0, &mut stream(5, 0));
    for replicas in [0, 1, 20, 64, 65, 129, 257, 512, 530] {
        assert_paths_agree(problem_of(&graph), 1500, replicas, 7);
    }
}

#[test]
fn lanes_agree_on_any_number_of_layers_and_with_protected_nodes() {
    for case in 0..20 {
        let graph = random_graph(&mut stream(6, case), 90, 1 + case as usize % 5);
        let protected = node_set(graph.node_count(), graph.nodes().skip(1).step_by(12));
        assert_paths_agree(
            Problem { protected: Some(&protected), ..problem_of(&graph) },
            2000,
            40,
            3,
        );
    }
}

#[test]
fn rows_of_several_strips_agree_with_lanes() {
    let graph = generate::scale_free(1100, 5.0, 2.5, true, &mut stream(7, 0));
    assert_paths_agree(problem_of(&graph), 2500, 32, 16);
}

#[test]
fn a_graph_too_large_for_matrices_agrees_with_lanes() {
    let graph = generate::scale_free(9000, 4.0, 2.5, true, &mut stream(8, 0));
    assert_paths_agree(problem_of(&graph), 2500, 8, 4);
}

#[test]
fn the_thread_count_changes_nothing() {
    let graph = generate::relabelled(80, 5.0, 0.3, &mut stream(9, 0));
    let streams: Vec<_> = (0..70).map(|replica| stream(9, replica)).collect();
    let run = |threads| {
        on_threads(threads, || {
            anneal_many(problem_of(&graph), recording(2000), &streams, Budget::default())
        })
    };
    let one = run(1);
    assert!([2, 3, 16].into_iter().all(|threads| run(threads) == one));
}
