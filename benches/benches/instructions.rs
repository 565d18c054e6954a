//! The instructions that the main kernels execute, as Callgrind counts them. Unlike a time, a count is the same on
//! a busy machine, so a change of a few percent shows. `just bench-instructions` sets them against the record.

// The macros make public items that nothing outside can reach.
#![allow(missing_docs, unreachable_pub)]

use std::hint::black_box;

use gungraun::prelude::*;
use plexcut_anneal::Vectors;
use plexcut_belief::{Horizon, Messages};
use plexcut_benches::jobs;
use plexcut_graph::{Graph, Node, NodeSet, generate, stream};
use plexcut_mutual::testing::lattice;
use plexcut_score::Method;
use plexcut_search::{Budget, Effort, Problem};

const NODES: usize = 10_000;

/// Callgrind counts the thread that calls a benchmark, so that one does all the work.
fn on_this_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("each benchmark has a process of its own");
}

fn random() -> Graph {
    on_this_thread();
    jobs::erdos_renyi(NODES)
}

fn hubs() -> Graph {
    on_this_thread();
    generate::scale_free(NODES, 5.0, 2.5, false, &mut stream(1, 0))
}

fn one_layer() -> Graph {
    random().select_layers(&[0])
}

fn square() -> Graph {
    on_this_thread();
    Graph::from_edges(NODES, &[lattice(NODES.isqrt() as u32, 0)])
}

fn messages() -> Messages {
    let (vectors, budget) = (Vectors::default(), Budget::default());
    Messages::new(&random(), |_| 1.0, Horizon::Medium, vectors, budget).expect("they fit in memory")
}

fn random_order() -> (Graph, Vec<Node>) {
    let graph = random();
    let order = jobs::shuffled(graph.nodes());
    (graph, order)
}

fn set_of_hda() -> (Graph, Vec<Node>) {
    let graph = random();
    let removed = jobs::score(&graph, Method::Hda, 0);
    (graph, removed)
}

#[library_benchmark]
#[bench::random(messages())]
fn belief(mut messages: Messages) {
    let left = NodeSet::repeat(false, NODES);
    for _ in 0..10 {
        messages.sweep(12.0, &left, Budget::default()).expect("nothing stops it");
    }
}

#[library_benchmark]
#[bench::random(random_order())]
fn curve((graph, order): (Graph, Vec<Node>)) -> Vec<u32> {
    black_box(plexcut_mutual::curve(&graph, &order))
}

#[library_benchmark]
#[bench::exact(set_of_hda())]
fn reinsertion((graph, removed): (Graph, Vec<Node>)) -> Vec<Node> {
    black_box(jobs::reinsert(&graph, &removed))
}

#[library_benchmark]
#[bench::after_hda(set_of_hda())]
fn replays((graph, removed): (Graph, Vec<Node>)) -> Vec<Node> {
    let budget = Budget::default().with_work(400.0 * graph.edge_count() as f64);
    black_box(plexcut_auto::reinsert_bounded(jobs::problem(&graph), &removed, budget))
}

#[library_benchmark]
#[bench::lattice(square())]
fn cuts(graph: Graph) -> Vec<Node> {
    let (problem, budget) = (Problem::new(&graph, NODES / 90), Budget::default());
    black_box(plexcut_cut::separate(problem, &[], f64::INFINITY, budget, &mut stream(1, 0)).removed)
}

#[library_benchmark]
#[bench::hda(random(), Method::Hda)]
#[bench::ci(hubs(), Method::Ci)]
fn score(graph: Graph, method: Method) -> Vec<Node> {
    black_box(jobs::score(&graph, method, 0))
}

#[library_benchmark]
#[bench::random(random())]
#[bench::hubs(hubs())]
#[bench::one_layer(one_layer())]
fn fast_effort(graph: Graph) -> Vec<Node> {
    black_box(jobs::auto(&graph, Effort::Fast, 0))
}

library_benchmark_group!(
    name = kernels,
    benchmarks = [belief, curve, reinsertion, replays, cuts, score, fast_effort]
);

main!(library_benchmark_groups = kernels);
