//! The inner loops of `auto`.

use criterion::{BenchmarkId, Criterion, Throughput};
use plexcut_anneal::Vectors;
use plexcut_belief::{Horizon, Messages};
use plexcut_benches::jobs;
use plexcut_graph::{Graph, NodeSet, stream};
use plexcut_mutual::testing::lattice;
use plexcut_search::{Budget, Problem};

use crate::{clock::CpuTime, group, scaled};

/// Throughput counts edge ends. A plain copy of one message for each end, which is what a sweep reads and
/// writes, shows what the memory could give.
pub(crate) fn belief(criterion: &mut Criterion<CpuTime>) {
    let graph = jobs::erdos_renyi(scaled(100_000));
    let (left, budget) = (NodeSet::repeat(false, graph.node_count()), Budget::default());
    let mut group = group(criterion, "belief");
    group.throughput(Throughput::Elements(2 * graph.edge_count() as u64));
    for horizon in [Horizon::Short, Horizon::Medium, Horizon::Long] {
        for vectors in Vectors::available() {
            group.bench_function(BenchmarkId::new(vectors.name(), horizon as usize), |bencher| {
                let mut messages =
                    Messages::new(&graph, |_| 1.0, horizon, vectors, budget).unwrap();
                bencher.iter(|| messages.sweep(12.0, &left, budget));
            });
        }
        group.bench_function(BenchmarkId::new("copy", horizon as usize), |bencher| {
            let from = vec![1u8; 2 * graph.edge_count() * horizon.bytes()];
            let mut to = from.clone();
            bencher.iter(|| std::hint::black_box(&mut to).copy_from_slice(&from));
        });
    }
}

pub(crate) fn cuts(criterion: &mut Criterion<CpuTime>) {
    let side = scaled(100_000).isqrt();
    let graph = Graph::from_edges(side * side, &[lattice(side as u32, 0)]);
    let mut group = group(criterion, "cut");
    for parts in [2, 100] {
        let problem = Problem::new(&graph, graph.node_count() * 11 / (10 * parts));
        group.bench_function(BenchmarkId::new("lattice, parts", parts), |bencher| {
            bencher.iter(|| {
                plexcut_cut::separate(
                    problem,
                    &[],
                    f64::INFINITY,
                    Budget::default(),
                    &mut stream(1, 0),
                )
            });
        });
    }
}

pub(crate) fn bounded_reinsertion(criterion: &mut Criterion<CpuTime>) {
    let graph = jobs::erdos_renyi(scaled(100_000));
    let problem = Problem::new(&graph, plexcut_search::default_cap(graph.node_count()));
    let removed = jobs::score(&graph, plexcut_score::Method::Hda, 0);
    let budget = Budget::default().with_work(400.0 * graph.edge_count() as f64);
    group(criterion, "bounded reinsertion").bench_function("after hda", |bencher| {
        bencher.iter(|| plexcut_auto::reinsert_bounded(problem, &removed, budget));
    });
}
