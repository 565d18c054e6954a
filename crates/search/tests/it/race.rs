//! The race, with engines whose results are known beforehand.

use plexcut_graph::{Random, stream};
use plexcut_search::{
    Budget, Effort, Engine, Name, Question, Race, Role, Run, Start, Trace, testing::TestMonitor,
};

/// The answer is its own cost.
struct Lowest {
    optimum: f64,
}

impl Question for Lowest {
    type Answer = f64;

    fn cost(&self, answer: &f64) -> f64 {
        *answer
    }

    fn sweep_work(&self) -> f64 {
        1.0
    }

    fn is_optimal(&self, answer: &f64) -> bool {
        *answer <= self.optimum
    }
}

/// Its answer is a formula in its start and its work.
struct Formula(&'static str, Role, fn(f64, f64) -> f64);

impl Engine<Lowest> for Formula {
    fn name(&self) -> Name {
        self.0.into()
    }

    fn role(&self) -> Role {
        self.1
    }

    fn least_work(&self, _: &Lowest) -> Option<f64> {
        (self.0 != "unable").then_some(1.0)
    }

    fn run(&self, _: &Lowest, start: Start<f64>, budget: Budget, _: &mut Random) -> Run<f64> {
        Run::new(self.2(*start.answer, budget.work()), budget.work())
    }
}

const BUILDS: Role = Role::Construction { heat: 0 };

fn race(optimum: f64, engines: &[Formula]) -> (f64, Vec<Trace>) {
    let question = Lowest { optimum };
    let engines = engines.iter().map(|engine| engine as &dyn Engine<Lowest>);
    let mut race = Race::new(&question, engines, 1000.0, stream(1, 0));
    race.round(Budget::default().with_work(1e4));
    (*race.best(), race.trace().cloned().collect())
}

#[test]
fn every_engine_that_can_run_does_and_the_best_construction_gets_most_of_the_work() {
    let (best, trace) = race(
        0.0,
        &[
            Formula("poor", BUILDS, |_, _| 900.0),
            Formula("good", BUILDS, |_, work| 500.0 + 1e3 / work),
            Formula("idle", Role::LocalSearch, |start, _| start),
            Formula("unable", BUILDS, |_, _| 0.0),
        ],
    );
    assert_eq!(Vec::from_iter(trace.iter().map(|at| at.name.engine)), ["poor", "good", "idle"]);
    assert_eq!((trace[0].runs, trace[1].best, trace[2].wins), (1, Some(best), 0));
    assert!(trace[1].work > 5e3 && trace.iter().map(|at| at.work).sum::<f64>() <= 1e4);
}

#[test]
fn the_search_that_gains_gets_most_of_the_work() {
    let (best, trace) = race(
        0.0,
        &[
            Formula("start", BUILDS, |_, _| 900.0),
            Formula("idle", Role::LocalSearch, |start, _| start),
            Formula("busy", Role::LocalSearch, |start, work| start - work / 10.0),
        ],
    );
    assert!(trace[2].work > 5.0 * trace[1].work && trace[2].work > trace[0].work, "{trace:?}");
    assert!(best < 700.0);
}

#[test]
fn an_optimal_answer_ends_the_race() {
    let engines = [
        Formula("exact", BUILDS, |_, _| 7.0),
        Formula("idle", Role::LocalSearch, |start, _| start),
    ];
    let (best, trace) = race(7.0, &engines);
    assert_eq!((best, trace.len(), trace[0].runs), (7.0, 1, 1));
}

fn work_of(effort: Effort) -> f64 {
    [100.0, 1000.0, 10_000.0][effort as usize]
}

#[test]
fn each_effort_adds_one_round_to_those_of_the_effort_below() {
    for (effort, count) in [(Effort::Fast, 1), (Effort::Default, 2), (Effort::Strong, 3)] {
        let mut works = Vec::new();
        Budget::new(effort).in_rounds(work_of, |round| {
            works.push(round.work());
            false
        });
        assert_eq!(works, [100.0, 900.0, 9000.0][..count]);
    }
}

#[test]
fn under_a_deadline_fast_effort_comes_first_and_the_rest_of_the_time_becomes_work() {
    for (ticks, ceiling, expected) in
        [(2000, f64::INFINITY, 1800.0..2000.0), (9000, 3.0, 2999.0..3001.0)]
    {
        let (monitor, mut works) = (TestMonitor::default(), Vec::new());
        let budget = Budget::default().watched_by(&monitor).with_work_ceiling(ceiling);
        budget.with_time_limit(ticks * TestMonitor::TICK).in_rounds(work_of, |round| {
            // Each reading of the clock is one tick, so a unit of work takes a tick.
            let done = (0..round.work() as usize).take_while(|_| !round.is_overdue()).count();
            works.push(done as f64);
            false
        });
        assert!(works[0] == 100.0 && expected.contains(&works.iter().sum()), "{works:?}");
    }
}
