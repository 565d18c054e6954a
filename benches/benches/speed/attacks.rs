//! The kernels of `attack`.

use criterion::{BenchmarkId, Criterion, Throughput};
use plexcut_attack::{Clusters, Measure, Remainder, Task, attack};
use plexcut_benches::jobs;
use plexcut_graph::stream;
use plexcut_search::{Budget, Effort};

use crate::{clock::CpuTime, group, scaled};

/// All together, and beside that one removal and rollback for each node.
pub(crate) fn single_losses(criterion: &mut Criterion<CpuTime>) {
    let duplex = jobs::erdos_renyi(scaled(100_000));
    let nodes = Vec::from_iter(duplex.nodes());
    let mut group = group(criterion, "single losses");
    group.throughput(Throughput::Elements(nodes.len() as u64));
    for (view, graph) in [("one layer", &duplex.select_layers(&[0])), ("duplex", &duplex)] {
        let mut clusters = Clusters::new(graph, Measure::Pairs);
        group.bench_function(BenchmarkId::new("together", view), |bencher| {
            bencher.iter(|| clusters.after_each(&nodes, Budget::default()));
        });
        group.bench_function(BenchmarkId::new("one by one", view), |bencher| {
            bencher.iter(|| Vec::from_iter(nodes.iter().map(|&node| clusters.after(&[node]))));
        });
    }
}

pub(crate) fn searches(criterion: &mut Criterion<CpuTime>) {
    let duplex = jobs::erdos_renyi(scaled(1000));
    let (one_layer, tenth) = (duplex.select_layers(&[0]), duplex.node_count() as f64 / 10.0);
    let mut group = group(criterion, "attack");
    for (name, graph, measure, allowance) in [
        ("every two nodes", &duplex, Measure::Largest, 2.0),
        ("largest, duplex", &duplex, Measure::Largest, tenth),
        ("pairs, one layer", &one_layer, Measure::Pairs, tenth),
    ] {
        let intact = Clusters::new(graph, measure);
        let (tasks, budget) = ([Task::new(&intact, allowance)], Budget::new(Effort::Fast));
        group.bench_function(name, |bencher| {
            bencher.iter(|| attack(&tasks, budget, &mut stream(1, 0)));
        });
    }
}
