//! One race for each mutual cluster above the cap, with the work shared among them by their size.
//!
//! Engines call this too, for what a cut, a crossover or a single layer leaves to be done.

use std::sync::Mutex;

use plexcut_graph::{
    Node, Random, fork,
    math::{cbrt, powf},
};
use plexcut_search::{Budget, Effort, Engine, Problem, Question, Race, Subproblem, Trace};

use crate::{
    cluster::{Cluster, Cut, sweep_work},
    engines, greedy, piece,
};

/// On several layers the default work is this factor times this power of a sweep's work, up to a ceiling
/// of a few seconds. So a cluster of 10³ nodes gets 5,000 sweeps, and one of 10⁴ gets 2,000, before a preset scales them.
const WORK_FACTOR: f64 = 4e5;
const WORK_POWER: f64 = 0.6;
const WORK_CEILING: f64 = 1.6e9;

/// On one layer the default sweeps are this over the cube root of a sweep's work, so that a run takes a
/// fraction of a second on hundreds of nodes and minutes on a million.
const ONE_LAYER_SWEEPS: f64 = 2e5;

/// A tiny network gains nothing from more default sweeps than these for each node, or in all.
const MOST_SWEEPS_PER_NODE: f64 = 500.0;
const MOST_SWEEPS: f64 = 20_000.0;

/// A race inside an engine makes a round of a lower effort first only if it has this many times that work.
const ROOM_FOR_A_FIRST_ROUND: f64 = 4.0;

/// The clusters that are left without some fixed nodes, each with its part of every start.
pub(crate) struct Races {
    pieces: Vec<Subproblem>,
    /// For each piece, its part of one more start.
    second_starts: Vec<Cut>,
    is_nested: bool,
}

/// What the races found.
pub(crate) struct Outcome {
    /// A structural set, together with the fixed nodes.
    pub(crate) removed: Vec<Node>,
    /// Whether no single one of them can go back.
    pub(crate) minimal: bool,
    pub(crate) trace: Vec<Trace>,
    pub(crate) work: f64,
}

impl Races {
    /// `start` must be a structural set together with `fixed`.
    pub(crate) fn new(problem: Problem, fixed: &[Node], start: &[Node], is_nested: bool) -> Self {
        Self {
            pieces: piece::oversized(problem, fixed, start),
            second_starts: Vec::new(),
            is_nested,
        }
    }

    /// The same with one more start. Engines may finish its separator in other ways.
    pub(crate) fn and_from(self, problem: Problem, start: &Cut) -> Self {
        let [separators, rests] = [&start.separator, &start.rest]
            .map(|nodes| Subproblem::parts_of(&self.pieces, problem, nodes));
        let starts =
            separators.into_iter().zip(rests).map(|(separator, rest)| Cut { separator, rest });
        Self { second_starts: starts.collect(), ..self }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.pieces.iter().map(|piece| piece.graph.node_count()).sum()
    }

    pub(crate) fn sweep_work(&self) -> f64 {
        self.pieces.iter().map(|piece| sweep_work(piece.problem())).sum()
    }

    /// The least work in which every kind of construction can run.
    pub(crate) fn least_work(&self) -> f64 {
        Effort::Fast.preset().multiplex.least * self.sweep_work()
    }

    /// The work that `effort` stands for. Small networks get many sweeps, as they are cheap. Large ones get
    /// a fixed number, which keeps the time linear.
    pub(crate) fn work_of(&self, effort: Effort) -> f64 {
        let (preset, sweep) = (effort.preset(), self.sweep_work().max(1.0));
        let enough = (MOST_SWEEPS_PER_NODE * self.node_count() as f64).min(MOST_SWEEPS);
        let sweeps = match self.pieces.first().map(|piece| piece.graph.layer_count()) {
            Some(1) => preset.one_layer.of((ONE_LAYER_SWEEPS / cbrt(sweep)).min(enough)),
            _ => preset.multiplex.of(default_sweeps(sweep).min(enough)),
        };
        sweeps * sweep
    }

    /// Runs for the effort or the time of `budget`.
    pub(crate) fn run_by_effort(&self, budget: Budget, random: &mut Random) -> Outcome {
        self.run(budget, |effort| self.work_of(effort), random)
    }

    /// Runs for the work of `budget`, but no longer than strong effort would.
    pub(crate) fn run_by_work(&self, budget: Budget, random: &mut Random) -> Outcome {
        let most = budget.work().min(self.work_of(Effort::Strong));
        let work_of = |effort| {
            Some(self.work_of(effort))
                .filter(|work| ROOM_FOR_A_FIRST_ROUND * work <= most)
                .unwrap_or(most)
        };
        self.run(budget.with_effort(Effort::Strong).with_work_ceiling(1.0), work_of, random)
    }

    fn run(&self, budget: Budget, work_of: impl Fn(Effort) -> f64, random: &mut Random) -> Outcome {
        let cluster =
            |piece| Cluster::new(Subproblem::problem(piece), &piece.start, self.is_nested);
        let clusters = Vec::from_iter(self.pieces.iter().map(cluster));
        let engines = engines::all(clusters.first().map_or(0, |at| at.problem.graph.layer_count()));
        let (mut races, mut first_costs) = (Vec::new(), Vec::new());
        for (index, cluster) in clusters.iter().enumerate() {
            let engines = engines.iter().map(|engine| &**engine as &dyn Engine<Cluster>);
            let first = cluster.set(cluster.first.to_vec());
            first_costs.push(first.cost);
            let mut race = Race::new(cluster, engines, first, fork(random));
            if let Some(start) = self.second_starts.get(index) {
                race.offer(cluster.set_of(start.clone()));
            }
            races.push(Mutex::new(race));
        }
        let race = |index: usize| races[index].lock().expect("no race panics");
        let is_open = |&index: &usize| !race(index).is_settled();
        let sweep = self.sweep_work();
        budget.in_rounds(work_of, |budget| {
            let open = Vec::from_iter((0..races.len()).filter(is_open));
            budget.by_weight(
                &Vec::from_iter(open.iter().map(|&at| clusters[at].sweep_work() / sweep)),
                |at, budget| {
                    race(open[at]).round(budget);
                },
            );
            !open.iter().any(is_open)
        });

        let (mut removed, mut minimal, mut traces) = (Vec::new(), true, Vec::new());
        for (index, piece) in self.pieces.iter().enumerate() {
            let race = race(index);
            removed.extend(piece.lift(race.best().removed.iter().copied()));
            minimal &= race.best().minimal;
            let first = Trace {
                name: "greedy".into(),
                runs: 1,
                work: greedy::work(piece.problem()),
                best: Some(first_costs[index]),
                wins: 1,
            };
            traces.push((
                race.best().cost,
                Vec::from_iter([first].into_iter().chain(race.trace().cloned())),
            ));
        }
        let work = traces.iter().flat_map(|race| &race.1).map(|trace| trace.work).sum();
        Outcome { removed, minimal, trace: Trace::summed(traces), work }
    }
}

/// The sweeps that default effort gives a multiplex on which one sweep is this much work, before its floor.
pub fn default_sweeps(sweep_work: f64) -> f64 {
    (WORK_FACTOR * powf(sweep_work, WORK_POWER)).min(WORK_CEILING) / sweep_work
}
