use plexcut_graph::{generate, stream};
use plexcut_search::Budget;
use plexcut_search::testing::TestMonitor;

use crate::samplers;

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[test]
fn threads_and_batches_change_nothing() {
    let graph = generate::erdos_renyi(300, 5.0, &mut stream(1, 0));
    for sampler in samplers(&graph) {
        let tally = |numbers, threads| {
            on_threads(threads, || sampler.tally(numbers, 17, Budget::default()))
        };
        let mut merged = tally(11..30, 3);
        merged.merge(&tally(0..11, 2));
        assert_eq!(merged, tally(0..30, 1));
    }
}

#[test]
fn a_stop_gives_the_whole_samples_so_far() {
    let duplex = generate::erdos_renyi(5000, 5.0, &mut stream(1, 0));
    for sampler in [duplex.select_layers(&[0]), duplex].iter().flat_map(samplers) {
        let monitor = TestMonitor::stopping_after(40);
        let budget = Budget::default().watched_by(&monitor);
        let stopped = on_threads(1, || sampler.tally(0..1000, 70, budget));
        assert!((1..20).contains(&stopped.samples()));
        assert_eq!(stopped, sampler.tally(0..stopped.samples(), 70, Budget::default()));

        // One poll before the sweep, and one inside it.
        let monitor = TestMonitor::stopping_after(1);
        assert!(sampler.sweep(0, Budget::default().watched_by(&monitor)).is_err());
    }
}

#[test]
fn any_time_limit_leaves_the_first_sample() {
    let [sampler, _] = samplers(&generate::erdos_renyi(300, 5.0, &mut stream(1, 0)));
    let monitor = TestMonitor::default();
    let budget = Budget::default().watched_by(&monitor).with_time_limit(TestMonitor::TICK);
    assert_eq!(sampler.tally(0..1000, 17, budget).samples(), 1);
}
