//! Time limits and stops, on a clock that moves only when it is read.

use std::time::Duration;

use plexcut_search::{Budget, testing::TestMonitor};

use crate::assess::assess_within;
use crate::compare::compare_within;
use crate::dismantle::dismantle_within;
use crate::rank::rank_within;
use crate::replicas::run_replicas_within;
use crate::{Effort, ErrorKind, Method, Model, Network, Options, Result, control};

/// A command, which gives whether it was cut short, and its notes.
type Command = fn(&Network, &Options, Budget) -> Result<(bool, Vec<String>)>;

const COMMANDS: [(&str, Command); 3] = [
    ("dismantle", |network, options, budget| {
        dismantle_within(network, options, budget).map(|found| (found.cut_short, found.notes))
    }),
    ("rank", |network, options, budget| {
        rank_within(network, options, budget).map(|found| (found.cut_short, found.notes))
    }),
    ("compare", |network, options, budget| {
        let found = compare_within(network, options, budget)?;
        let of_views = found.views.into_iter().flat_map(|row| row.dismantling.notes);
        Ok((found.cut_short, of_views.chain(found.notes).collect()))
    }),
];

/// Six duplexes that no edge joins.
fn separate_duplexes() -> Network {
    const SIZE: u32 = 200;
    let duplex = Network::generate(&Model::er(SIZE as usize, 6.0), 1).unwrap();
    let copies = |edge: [u32; 2]| (0..6).map(move |copy| edge.map(|node| node + copy * SIZE));
    let layer = |at: usize| (at.to_string(), Vec::from_iter(duplex.edges(at).flat_map(copies)));
    Network::from_edges(6 * SIZE as usize, [layer(0), layer(1)]).unwrap()
}

/// Runs that would each take far longer than any limit here.
fn long_runs() -> [Options; 6] {
    let with = |method, reinsert, replicas, prove| Options {
        method,
        reinsert,
        replicas,
        prove,
        effort: Effort::Strong,
        beta_step: Some(1e-12),
        batch: Some(8),
        ..Options::default()
    };
    [
        with(Method::Auto, false, 1, false),
        with(Method::Auto, true, 20, true),
        with(Method::Sa, true, 3, false),
        with(Method::Hda, true, 50, false),
        with(Method::Ci, true, 50, false),
        with(Method::Ei, false, 50, false),
    ]
}

/// One thread makes the clock's readings repeatable.
fn on_one_thread<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(job)
}

#[test]
fn every_command_keeps_its_time_limit_and_says_that_it_was_cut_short() {
    const LIMIT: Duration = Duration::from_secs(2);
    let network = separate_duplexes();
    for (name, command) in COMMANDS {
        for options in long_runs() {
            let (options, clock) =
                (Options { time_limit: Some(LIMIT), ..options }, TestMonitor::default());
            let outcome = on_one_thread(|| {
                command(&network, &options, control::watched_by(&options, &clock))
            });
            let case = format!("{name} with {}: {outcome:?}", options.method);
            assert!(
                clock.elapsed() < LIMIT + Duration::from_secs(1),
                "{:?}, {case}",
                clock.elapsed()
            );
            match outcome {
                Ok((cut_short, notes)) => assert!(
                    cut_short && notes.iter().any(|note| note.contains("time limit")),
                    "{case}"
                ),
                Err(error) => assert!(
                    error.kind() == ErrorKind::Stopped && !options.method.fits_time_limit(),
                    "{case}"
                ),
            }
        }
    }
}

#[test]
fn the_method_leaves_most_of_a_long_time_limit_to_the_proof() {
    const LIMIT: Duration = Duration::from_secs(600);
    let network = Network::generate(&Model::er(30, 6.0), 1).unwrap();
    let options = Options {
        effort: Effort::Fast,
        prove: true,
        time_limit: Some(LIMIT),
        ..Options::default()
    };
    let clock = TestMonitor::default();
    let budget = control::watched_by(&options, &clock);
    let found = on_one_thread(|| dismantle_within(&network, &options, budget)).unwrap();
    assert!(found.optimal && clock.elapsed() < LIMIT / 4, "{:?}", clock.elapsed());

    // So does a replica that an executor runs.
    let clock = TestMonitor::default();
    let budget = control::watched_by(&options, &clock);
    let apart = on_one_thread(|| run_replicas_within(&network, &options, 0..1, budget)).unwrap();
    assert!(apart.len() == 1 && clock.elapsed() < LIMIT / 4, "{:?}", clock.elapsed());
}

#[test]
fn every_command_ends_soon_after_a_stop() {
    let network = separate_duplexes();
    for (name, command) in COMMANDS {
        for (options, patience) in long_runs().iter().flat_map(|run| [(run, 3), (run, 700)]) {
            let monitor = TestMonitor::stopping_after(patience);
            let outcome = on_one_thread(|| {
                command(&network, options, control::watched_by(options, &monitor))
            });
            let case = format!("{name} with {}: {outcome:?}", options.method);
            // Each replica that never starts asks once.
            assert!(
                monitor.polls() < patience + 2 * options.replicas + 500,
                "{} polls, {case}",
                monitor.polls()
            );
            assert!(
                outcome.map_or_else(
                    |error| error.kind() == ErrorKind::Stopped,
                    |(cut_short, _)| cut_short
                ),
                "{case}"
            );
        }
    }
}

#[test]
fn a_first_answer_that_overruns_the_limit_gets_a_note() {
    let options = Options { time_limit: Some(Duration::from_millis(1)), ..Options::default() };
    for (name, command) in COMMANDS {
        let clock = TestMonitor::default();
        let budget = control::watched_by(&options, &clock);
        while budget.overrun() < Duration::from_secs(1) {}
        let (_, notes) = command(&separate_duplexes(), &options, budget).unwrap();
        assert!(notes.iter().any(|note| note.contains("first valid answer")), "{name}: {notes:?}");
    }
}

#[test]
fn an_order_that_is_cut_short_is_no_worse_than_plain_degree() {
    let network = Network::generate(&Model::scale_free(6000, 6.0, 2.5, true), 1).unwrap();
    let plain =
        crate::rank(&network, &Options { method: Method::Hd, ..Options::default() }).unwrap();
    assert!(!plain.cut_short);
    for milliseconds in [1, 10, 100, 400] {
        let options =
            Options { time_limit: Some(Duration::from_millis(milliseconds)), ..Options::default() };
        let clock = TestMonitor::default();
        let ranking =
            rank_within(&network, &options, control::watched_by(&options, &clock)).unwrap();
        assert!(ranking.cut_short && ranking.curve.audc <= plain.curve.audc, "{milliseconds} ms");
    }
}

#[test]
fn methods_share_the_time_so_that_none_starves() {
    const LIMIT: Duration = Duration::from_secs(12);
    let options = Options { time_limit: Some(LIMIT), beta_step: Some(1e-12), ..Options::default() };
    let (network, clock) =
        (Network::generate(&Model::er(300, 5.0), 1).unwrap(), TestMonitor::default());
    let methods = [Method::Sa, Method::Ei, Method::Sa, Method::Hd];
    let budget = control::watched_by(&options, &clock);
    let rows = on_one_thread(|| assess_within(&network, &options, &methods, budget)).unwrap();
    assert!(clock.elapsed() < LIMIT + Duration::from_secs(1));
    for (row, method) in rows.iter().zip(methods) {
        assert!(
            row.method == method.name() && row.size.is_some() && row.curve.is_some(),
            "{row:?}"
        );
        assert_eq!(row.cut_short, method == Method::Sa);
    }
}
