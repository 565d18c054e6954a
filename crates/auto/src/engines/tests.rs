use plexcut_graph::{Graph, generate, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Problem, Start, testing::TestMonitor};

use super::all;
use crate::cluster::Cluster;
use crate::{greedy, piece};

/// The sweeps of each engine's run, and the most that it may make between two polls.
const SWEEPS: f64 = 300.0;
const MOST_SWEEPS_UNPOLLED: f64 = 40.0;

/// Whether the work never grows by more than `most` from one poll to the next. `work_until` gives that of a run
/// which is stopped at a poll, and `first` and `last` are two polls with their work.
fn polls_in_time(
    work_until: &dyn Fn(usize) -> f64,
    [first, last]: [(usize, f64); 2],
    most: f64,
) -> bool {
    let poll = first.0.midpoint(last.0);
    last.1 - first.1 <= most
        || poll > first.0 && {
            let middle = (poll, work_until(poll));
            [[first, middle], [middle, last]]
                .iter()
                .all(|&half| polls_in_time(work_until, half, most))
        }
}

/// The clock of a test moves only when it is read, so a loop that never polls would seem to take no time.
/// Here runs are stopped at different polls instead, and such a loop shows as a leap in their work.
#[test]
fn every_engine_gives_valid_sets_and_polls_every_few_sweeps() {
    // With one thread, every run polls in the same order.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let random = &mut stream(1, 0);
    let lattice = |shear| testing::lattice(20, shear);
    let random_layer = generate::erdos_renyi(400, 6.0, random).layer(0).edges().collect();
    let shapes = [vec![lattice(0)], vec![lattice(0), lattice(1)], vec![lattice(0), random_layer]];
    let mut runs = 0;
    for graph in shapes.map(|layers| Graph::from_edges(400, &layers)) {
        let whole = Problem::new(&graph, 10);
        let first = greedy::complete(whole, Vec::new(), random, Budget::default()).unwrap();
        let piece = piece::oversized(whole, &[], &first).remove(0);
        let cluster = Cluster::new(piece.problem(), &piece.start, false);
        let (set, mut constructed) = (cluster.set(piece.start.clone()), Vec::new());
        let mut engines = all(graph.layer_count());
        engines.retain(|engine| engine.least_work(&cluster).is_some());
        engines.sort_by_key(|engine| engine.role());
        for engine in engines {
            let known = Vec::from_iter(&constructed);
            let run_watched_by = |monitor: &TestMonitor| {
                let budget =
                    Budget::default().watched_by(monitor).with_work(cluster.sweeps(SWEEPS));
                let start = Start { answer: &set, other: Some(&set), constructed: &known };
                pool.install(|| engine.run(&cluster, start, budget, &mut stream(2, 0)))
            };
            let monitor = TestMonitor::default();
            let run = run_watched_by(&monitor);
            let work_until = |polls: usize| match polls {
                0 => 0.0,
                _ => run_watched_by(&TestMonitor::stopping_after(polls - 1)).work,
            };
            let whole = [(0, 0.0), (monitor.polls() + 1, run.work)];
            let is_in_time =
                polls_in_time(&work_until, whole, cluster.sweeps(MOST_SWEEPS_UNPOLLED));
            assert!(is_in_time, "{:?} on {} layers", engine.name(), graph.layer_count());
            if let Some(found) = run.answer {
                testing::assert_structural(cluster.problem, &found.removed);
                constructed.push(found);
                runs += 1;
            }
        }
    }
    assert!(runs > 25, "{runs}");
}
