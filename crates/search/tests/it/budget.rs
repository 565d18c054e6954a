use std::time::Duration;

use plexcut_search::{Budget, testing::TestMonitor};

const LIMIT: Duration = Duration::from_secs(10);

fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(job)
}

/// Uses up the time of `budget`, and gives the whole seconds that it had.
fn spend(budget: Budget) -> f64 {
    let left = budget.time_left().unwrap();
    while budget.used(0) < 1.0 {}
    left.as_secs_f64().round()
}

#[test]
fn stages_share_the_work_and_the_progress() {
    let monitor = TestMonitor::default();
    let mut budget = Budget::default().watched_by(&monitor).with_work(800.0);
    let (first, second) = (budget.take(0.25), budget.take_work(300.0));
    assert_eq!([first.used(100), second.used(150), budget.rest().used(999)], [0.5, 0.5, 1.0]);
    assert_eq!(monitor.reports(), [0.125, 0.4375, 1.0]);
    assert!(budget.with_work(0.0).is_spent(0) && !Budget::default().is_spent(u64::MAX));
    assert_eq!(monitor.elapsed(), Duration::ZERO, "only a deadline looks at the clock");
}

#[test]
fn a_deadline_replaces_the_work_and_unused_time_goes_to_later_stages() {
    let monitor = TestMonitor::default();
    let mut budget = Budget::default().watched_by(&monitor).with_work(8.0).with_time_limit(LIMIT);
    assert!(!budget.is_spent(1000) && budget.with_work_ceiling(5.0).is_spent(40));
    assert_eq!(spend(budget.take(0.2)), 2.0);
    budget.take(0.5);
    assert_eq!(spend(budget.sparing(Duration::from_secs(3))), 5.0);
    assert_eq!(spend(budget.rest()), 3.0);
    assert!(budget.is_overdue() && !budget.is_stopped());
    assert!(!budget.without_deadline().is_cut_short());
}

#[test]
fn a_stop_ends_every_stage_and_is_no_deadline() {
    let monitor = TestMonitor::stopping_after(0);
    let budget = Budget::default().watched_by(&monitor).with_time_limit(LIMIT);
    assert!(budget.is_stopped() && !budget.is_overdue() && budget.check().is_err());
    assert_eq!(budget.without_deadline().used(0), 1.0);
}

#[test]
fn jobs_that_wait_for_a_thread_get_an_even_share_of_the_time() {
    let monitor = TestMonitor::default();
    let budget = Budget::default().watched_by(&monitor);
    on_threads(1, || {
        let shares = budget.with_time_limit(LIMIT).side_by_side(5, |at, job| (at, spend(job)));
        assert_eq!(shares, [0, 1, 2, 3, 4].map(|at| (at, 2.0)));
        assert!(monitor.reports().is_sorted() && monitor.reports().ends_with(&[1.0]));
    });
    let threads = on_threads(4, || budget.side_by_side(2, |_, job| job.threads()));
    assert_eq!(threads, [2, 2]);
}

#[test]
fn a_limit_beyond_the_clock_is_no_limit() {
    assert!(!Budget::default().with_time_limit(Duration::MAX).has_deadline());
}

#[test]
fn a_run_learns_whether_a_deadline_ended_any_stage_and_how_late_it_is() {
    let monitor = TestMonitor::default();
    let budget = Budget::default().watched_by(&monitor).with_time_limit(LIMIT);
    assert_eq!(budget.times_out(|stage| stage.is_cut_short()), (false, false));
    assert_eq!(budget.times_out(|mut run| spend(run.take(0.5))), (5.0, true));
    assert_eq!(budget.overrun(), Duration::ZERO);
    spend(budget.extended(LIMIT / 5));
    assert_eq!(budget.overrun().as_secs(), 2);
}
