//! One race for each mutual cluster above the cap, with the work shared among them by their size.

use std::borrow::Borrow;
use std::sync::Mutex;

use plexcut_graph::{Random, fork, math::powf, stream};
use plexcut_search::{Budget, Effort, Engine, Question, Race, Trace};
use rand::Rng;

use crate::cluster::Cluster;
use crate::piece::{Piece, Size};
use crate::{Edge, Problem, engines};

/// The default sweeps are this factor over this power of a sweep's work. So a duplex of 10³ nodes and mean degree 5
/// gets 5,000 sweeps, and one of 10⁴ gets 2,000. The ceiling on their work gives one of 10⁵ nodes 450.
const SWEEPS_FACTOR: f64 = 4.8e5;
const SWEEPS_POWER: f64 = 0.4;
const WORK_CEILING: f64 = 4e9;

/// One layer gets this many times the sweeps. Each is quicker, and its groups are harder to pack.
const ONE_LAYER_SWEEPS: f64 = 3.0;

/// A sweep here takes as long as this many in the engines for nodes, for which the table of effort has its floors.
const SWEEP_LENGTH: f64 = 2.5;

/// A small network gains nothing from more default sweeps than these for each node.
const MOST_SWEEPS_PER_NODE: f64 = 100.0;

/// The work of the reinsertion that ends a round, which makes the set of a small network minimal.
const REINSERTION_WORK: f64 = 2e7;

/// A valid set of edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// Its edges, in rising order.
    pub removed: Vec<Edge>,
    /// Whether it is known that no single edge can go back.
    pub minimal: bool,
    /// Whether it is known that no set is cheaper.
    pub optimal: bool,
    /// What each engine did. Its `best` counts a cluster where it gave no set at the answer's cost.
    pub trace: Vec<Trace>,
}

/// Finds a cheap set of edges, in time near-linear in their number. If the user stops the search, the best
/// set so far is the answer.
pub fn dismantle(problem: Problem, budget: Budget, random: &mut Random) -> Solution {
    search(problem, Piece::whole(problem.graph), budget, random, work)
}

/// As [`dismantle`], in one round of the work of `budget`, whatever its effort.
pub fn dismantle_within(problem: Problem, budget: Budget, random: &mut Random) -> Solution {
    search(problem, Piece::whole(problem.graph), budget, random, |_, _| budget.work())
}

/// The work that `effort` gives to clusters of this `size`.
pub(crate) fn work(size: Size, effort: Effort) -> f64 {
    let sweep = size.sweep_work().max(1.0);
    let factor = if size.layers == 1 { ONE_LAYER_SWEEPS } else { 1.0 };
    let sweeps = (factor * SWEEPS_FACTOR / powf(sweep, SWEEPS_POWER))
        .min(MOST_SWEEPS_PER_NODE * size.nodes as f64)
        .min(WORK_CEILING / sweep);
    sweep * effort.preset().edges.of(SWEEP_LENGTH * sweeps) / SWEEP_LENGTH
}

/// A set for `piece`, where `work` gives that of each effort.
pub(crate) fn search(
    problem: Problem,
    piece: impl Borrow<Piece>,
    budget: Budget,
    random: &mut Random,
    work: impl Fn(Size, Effort) -> f64,
) -> Solution {
    hold_races(problem, piece, false, budget, random, work)
}

/// A set for the `piece` that an engine's cut has left, in one round of the work of `budget`.
pub(crate) fn search_nested(
    problem: Problem,
    piece: &Piece,
    budget: Budget,
    random: &mut Random,
) -> Solution {
    let round = budget.with_effort(Effort::Fast).with_work_ceiling(1.0).quiet();
    hold_races(problem, piece, true, round, random, |_, _| budget.work())
}

fn hold_races(
    problem: Problem,
    piece: impl Borrow<Piece>,
    is_nested: bool,
    budget: Budget,
    random: &mut Random,
    work: impl Fn(Size, Effort) -> f64,
) -> Solution {
    let pieces = piece.borrow().oversized(&[], problem.cap);
    // A piece that the caller gave up is as large as all the clusters.
    drop(piece);
    let (nodes, edges) = pieces
        .iter()
        .map(Piece::size)
        .fold((0, 0), |all, size| (all.0 + size.nodes, all.1 + size.edges));
    let size = Size { nodes, edges, layers: problem.graph.layer_count() };
    let clusters =
        Vec::from_iter(pieces.into_iter().map(|piece| Cluster::new(problem, piece, is_nested)));
    let engines = engines::all(
        problem.graph.layer_count(),
        clusters.iter().any(|at| at.whole.rows.is_large()),
    );
    let start = |cluster| {
        let (first, _) = engines::first(cluster, budget.quiet(), random);
        let engines = engines.iter().map(|engine| &**engine as &dyn Engine<Cluster>);
        Mutex::new(Race::new(cluster, engines, first, fork(random)))
    };
    let races = Vec::from_iter(clusters.iter().map(start));
    let race = |index: usize| races[index].lock().expect("no race panics");
    let is_open = |&index: &usize| {
        let race = race(index);
        !(race.is_settled() && race.best().minimal)
    };

    let (sweep, work_of) = (size.sweep_work(), |effort| work(size, effort));
    budget.in_rounds(work_of, |budget| {
        let open = Vec::from_iter((0..races.len()).filter(is_open));
        let shares =
            Vec::from_iter(open.iter().map(|&at| clusters[at].piece().sweep_work() / sweep));
        let seed = random.next_u64();
        budget.by_weight(&shares, |at, budget| {
            let (mut race, random) = (race(open[at]), &mut stream(seed, at as u64));
            race.round(budget);
            // Every round ends so, or a higher effort could lose what a lower one gained here.
            let work = budget.work().min(shares[at] * REINSERTION_WORK);
            let last = budget.with_work(work).with_work_ceiling(1.0);
            let (set, _) =
                engines::reinserted(&clusters[open[at]], race.best(), last.quiet(), random);
            race.offer(set);
        });
        !open.iter().any(is_open)
    });

    let mut solution =
        Solution { removed: Vec::new(), minimal: true, optimal: true, trace: Vec::new() };
    let mut traces = Vec::new();
    for (index, cluster) in clusters.iter().enumerate() {
        let race = race(index);
        let set = race.best();
        solution.minimal &= set.minimal;
        solution.optimal &= cluster.is_optimal(set);
        solution.removed.extend(&set.removed);
        traces.push((set.cost, race.trace().cloned().collect()));
    }
    solution.trace = Trace::summed(traces);
    solution.removed.sort_unstable();
    budget.report(1.0);
    solution
}
