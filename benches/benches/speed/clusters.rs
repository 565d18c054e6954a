//! Mutual clusters: the partition, one insertion, curves, random failure and reinsertion.

use criterion::{BenchmarkId, Criterion, Throughput};
use plexcut_benches::{
    jobs::{self, Dismantled},
    plain,
};
use plexcut_score::Method;

use crate::{clock::CpuTime, group, scaled};

pub(crate) fn partition(criterion: &mut Criterion<CpuTime>) {
    let mut group = group(criterion, "partition");
    for nodes in [10_000, 100_000].map(scaled) {
        let graph = jobs::erdos_renyi(nodes);
        let removed = jobs::random_half(&graph);
        group.bench_function(BenchmarkId::new("plexcut", nodes), |bencher| {
            bencher.iter(|| plexcut_mutual::partition(&graph, &removed));
        });
        group.bench_function(BenchmarkId::new("plain", nodes), |bencher| {
            bencher.iter(|| jobs::plain_largest(&graph, &removed));
        });
    }
}

/// One insertion's cost varies a thousandfold, so an iteration asks about the same hundred nodes.
pub(crate) fn insertion(criterion: &mut Criterion<CpuTime>) {
    let nodes = scaled(10_000);
    let graph = jobs::erdos_renyi(nodes);
    let mut dismantled = Dismantled::new(&graph);
    let asked = dismantled.removed[..100].to_vec();
    let mut group = group(criterion, "insertion");
    group.throughput(Throughput::Elements(asked.len() as u64));
    group.bench_function(BenchmarkId::new("plexcut", nodes), |bencher| {
        bencher.iter(|| asked.iter().map(|&node| dismantled.probe(node)).max());
    });
    group.bench_function(BenchmarkId::new("plain", nodes), |bencher| {
        bencher.iter(|| asked.iter().map(|&node| dismantled.plain_probe(node)).max());
    });
}

pub(crate) fn curve(criterion: &mut Criterion<CpuTime>) {
    let mut group = group(criterion, "curve");
    let sizes = [1000, 10_000, 100_000].map(scaled);
    for nodes in sizes {
        let graph = jobs::erdos_renyi(nodes);
        let order = jobs::shuffled(graph.nodes());
        group.bench_function(BenchmarkId::new("plexcut", nodes), |bencher| {
            bencher.iter(|| plexcut_mutual::curve(&graph, &order));
        });
        if nodes == sizes[0] {
            group.bench_function(BenchmarkId::new("plain", nodes), |bencher| {
                bencher.iter(|| plain::curve(&graph, &order));
            });
        }
    }
}

pub(crate) fn sample(criterion: &mut Criterion<CpuTime>) {
    let mut group = group(criterion, "sample");
    let duplex = jobs::erdos_renyi(scaled(100_000));
    for (view, graph) in [("one layer", &duplex.select_layers(&[0])), ("duplex", &duplex)] {
        for (fail, sampler) in
            [("nodes", jobs::node_sampler(graph)), ("edges", jobs::edge_sampler(graph))]
        {
            group.bench_function(BenchmarkId::new(view, fail), |bencher| {
                bencher.iter(|| jobs::sample(&sampler));
            });
        }
    }
}

pub(crate) fn reinsertion(criterion: &mut Criterion<CpuTime>) {
    let mut group = group(criterion, "reinsertion");
    let sizes = [1000, 10_000].map(scaled);
    for nodes in sizes {
        let graph = jobs::erdos_renyi(nodes);
        let removed = jobs::score(&graph, Method::Hda, 0);
        group.bench_function(BenchmarkId::new("plexcut", nodes), |bencher| {
            bencher.iter(|| jobs::reinsert(&graph, &removed));
        });
        if nodes == sizes[0] {
            group.bench_function(BenchmarkId::new("plain", nodes), |bencher| {
                bencher.iter(|| jobs::plain_reinsert(&graph, &removed));
            });
        }
    }
}
