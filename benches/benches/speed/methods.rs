//! Whole methods: the scores, `sa`, `auto`, and replicas on threads.

use criterion::{BenchmarkId, Criterion, Throughput};
use plexcut_anneal::Vectors;
use plexcut_benches::jobs;
use plexcut_score::Method;
use plexcut_search::Effort;

use crate::{clock::CpuTime, group, scaled};

pub(crate) fn scores(criterion: &mut Criterion<CpuTime>) {
    use Method::{Ci, Dci, Dciz, Ei, Emd, Hd, Hda, Pareto, Random};

    let mut group = group(criterion, "score");
    let sizes = [
        (2000, &[Ci, Ei, Emd, Pareto][..]),
        (10_000, &[Random, Hd, Hda, Dci, Dciz]),
        (100_000, &[Hd, Hda]),
    ];
    for (nodes, methods) in sizes {
        let graph = jobs::erdos_renyi(scaled(nodes));
        for &method in methods {
            let id = BenchmarkId::new(format!("{method:?}").to_lowercase(), graph.node_count());
            group.bench_function(id, |bencher| bencher.iter(|| jobs::score(&graph, method, 0)));
        }
    }
    let graph = jobs::erdos_renyi(scaled(10_000));
    group.bench_function(BenchmarkId::new("plain hda", graph.node_count()), |bencher| {
        bencher.iter(|| jobs::plain_hda(&graph));
    });
}

pub(crate) fn annealing(criterion: &mut Criterion<CpuTime>) {
    let duplex = jobs::erdos_renyi(scaled(1000));
    let one_layer = duplex.select_layers(&[0]);
    let mut group = group(criterion, "sa");
    // Throughput counts replicas, so that lanes compare with lone replicas.
    group.throughput(Throughput::Elements(1));
    for (name, graph, step) in [("duplex", &duplex, 2e-3), ("one layer", &one_layer, 1e-4)] {
        group.bench_function(BenchmarkId::new("plexcut", name), |bencher| {
            bencher.iter(|| jobs::anneal(graph, step, 0..1, Vectors::default()));
        });
        group.bench_function(BenchmarkId::new("plain", name), |bencher| {
            bencher.iter(|| jobs::plain_anneal(graph, step));
        });
    }
    group.throughput(Throughput::Elements(256));
    for vectors in Vectors::available() {
        group.bench_function(BenchmarkId::new("256 lanes", vectors.name()), |bencher| {
            bencher.iter(|| jobs::anneal(&duplex, 5e-3, 0..256, vectors));
        });
    }
}

pub(crate) fn auto(criterion: &mut Criterion<CpuTime>) {
    let mut group = group(criterion, "auto");
    let (small, large) = (jobs::erdos_renyi(scaled(1000)), jobs::erdos_renyi(scaled(10_000)));
    let cases = [
        ("fast", &large, Effort::Fast),
        ("fast, one layer", &large.select_layers(&[0]), Effort::Fast),
        ("default", &small, Effort::Default),
    ];
    for (name, graph, effort) in cases {
        group.bench_function(BenchmarkId::new(name, graph.node_count()), |bencher| {
            bencher.iter(|| jobs::auto(graph, effort, 0));
        });
    }
}

pub(crate) fn replicas(criterion: &mut Criterion) -> anyhow::Result<()> {
    let network = jobs::network(scaled(2000))?;
    let mut group = group(criterion, "eight replicas");
    let mut first_sets = None;
    for threads in [1, 2] {
        group.bench_function(BenchmarkId::new("threads", threads), |bencher| {
            bencher.iter(|| {
                let sets = jobs::eight_replicas(&network, threads);
                assert_eq!(
                    first_sets.get_or_insert_with(|| sets.clone()),
                    &sets,
                    "threads changed the sets"
                );
            });
        });
    }
    Ok(())
}
