use plexcut_graph::{Graph, generate, stream};
use plexcut_mutual::testing;
use plexcut_search::{Budget, Problem, Question, Start, testing::TestMonitor};

use super::{COMPOSED, all};
use crate::cluster::Cluster;
use crate::{greedy, piece};

const SWEEPS: f64 = 600.0;

/// The clock of a test moves only when it is read, so a loop that never polls would seem to take no time.
/// Here the mean and the most work between two polls are measured instead, in a run so long that such a loop
/// would show.
#[test]
fn every_engine_gives_valid_sets_and_polls_every_few_sweeps() {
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
            let monitor = TestMonitor::default();
            let budget = Budget::default().watched_by(&monitor).with_work(cluster.sweeps(SWEEPS));
            // A race inside an engine reports its plan, which leaps over the work that it leaves out.
            let budget = if engine.role() == COMPOSED { budget.quiet() } else { budget };
            let known = Vec::from_iter(&constructed);
            let start = Start { answer: &set, other: Some(&set), constructed: &known };
            let run = engine.run(&cluster, start, budget, random);
            let sweeps_a_poll = run.work / cluster.sweep_work() / (1 + monitor.polls()) as f64;
            assert!(sweeps_a_poll < 10.0, "{:?}: {sweeps_a_poll}", engine.name());
            let unpolled = SWEEPS * monitor.most_progress_between_polls(run.work / budget.work());
            assert!(unpolled < 30.0, "{:?}: {unpolled} sweeps", engine.name());
            if let Some(found) = run.answer {
                testing::assert_structural(cluster.problem, &found.removed);
                constructed.push(found);
                runs += 1;
            }
        }
    }
    assert!(runs > 25, "{runs}");
}
