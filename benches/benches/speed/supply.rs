//! The cascade of sources, needs and demand.

use criterion::{BenchmarkId, Criterion, Throughput};
use plexcut_benches::supply::Family;
use plexcut_eval::{Rules, working_nodes};
use plexcut_graph::{node_set, stream};
use plexcut_supply::Supply;
use rand::seq::SliceRandom;

use crate::{clock::CpuTime, group, scaled};

/// The trial removal of one node, beside the checker's search of the whole network for it, and the
/// failure of all nodes in random order.
pub(crate) fn cascade(criterion: &mut Criterion<CpuTime>) {
    let mut group = group(criterion, "cascade");
    for family in Family::ALL {
        let case = family.case(scaled(100_000));
        let (mut cascade, mut order) = (case.cascade(false), Vec::from_iter(case.graph.nodes()));
        order.shuffle(&mut stream(1, 0));

        group.throughput(Throughput::Elements(order.len() as u64));
        group.bench_function(BenchmarkId::new("trial", family.name()), |bencher| {
            bencher.iter(|| {
                for &node in &order {
                    let checkpoint = cascade.checkpoint();
                    cascade.remove(&[node]);
                    cascade.rollback(checkpoint);
                }
            });
        });
        group.bench_function(BenchmarkId::new("sweep", family.name()), |bencher| {
            bencher.iter(|| {
                let mut cascade = cascade.clone();
                order.iter().for_each(|&node| cascade.remove(&[node]));
                cascade.total()
            });
        });

        let Supply { homes, sources, needs, .. } = &case.supply;
        let (rules, removed) =
            (Rules { homes, sources, needs, caps: &case.caps }, node_set(order.len(), [order[0]]));
        group.throughput(Throughput::Elements(1));
        group.bench_function(BenchmarkId::new("checker", family.name()), |bencher| {
            bencher.iter(|| working_nodes(&case.graph, rules, &case.graph, &removed));
        });
    }
}
