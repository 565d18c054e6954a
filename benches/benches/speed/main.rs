//! Criterion benchmarks of each job, beside its plain baseline where it has one.
//!
//! All but the eight replicas run on one thread and count CPU time. Under `cargo test` each runs once,
//! untimed, on a graph a tenth of the size.

mod attacks;
mod clock;
mod clusters;
mod kernels;
mod loading;
mod methods;
mod supply;

use std::time::Duration;

use criterion::{BenchmarkGroup, Criterion, SamplingMode, measurement::Measurement};

use crate::clock::CpuTime;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The number of nodes to use for a benchmark that is timed at `nodes`.
fn scaled(nodes: usize) -> usize {
    let timed = std::env::args().any(|argument| argument == "--bench");
    if timed { nodes } else { nodes / 10 }
}

/// A group whose iterations are long enough to need no regression over their number.
fn group<'a, Clock: Measurement>(
    criterion: &'a mut Criterion<Clock>,
    name: &str,
) -> BenchmarkGroup<'a, Clock> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

fn configured() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_millis(1500))
        .nresamples(5000)
        .configure_from_args()
}

fn main() -> anyhow::Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let criterion = &mut configured().with_measurement(CpuTime);
    loading::load(criterion)?;
    clusters::partition(criterion);
    clusters::insertion(criterion);
    clusters::curve(criterion);
    clusters::sample(criterion);
    clusters::reinsertion(criterion);
    kernels::belief(criterion);
    kernels::cuts(criterion);
    kernels::bounded_reinsertion(criterion);
    attacks::single_losses(criterion);
    attacks::searches(criterion);
    supply::cascade(criterion);
    methods::scores(criterion);
    methods::annealing(criterion);
    methods::auto(criterion);
    methods::replicas(&mut configured())?;
    criterion.final_summary();
    Ok(())
}
