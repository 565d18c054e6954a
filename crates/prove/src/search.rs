//! Branch and cut on one oversized cluster.
//!
//! Cuts are added to the relaxation until its bound stalls. Then depth-first searches show that no set
//! costs less than a target, which rises from one search to the next: a search that is cut short thus
//! loses little. A branch removes one node or keeps it, and finds cuts of its own.

mod rounds;

use plexcut_graph::{Layer, Node, Random, math::square, stream};
use plexcut_mutual::reinsert_within;
use plexcut_search::{Problem, Stopped};
use rand::RngExt;

use self::rounds::Branch;
use crate::TOLERANCE;
use crate::decisions::{Decisions, Status};
use crate::relaxation::Relaxation;
use crate::separation::{Infeasible, Separator};
use crate::work::Work;

/// The first bound has stalled once this many rounds of cuts raise it by less than this factor.
const STALL_ROUNDS: u32 = 10;
const STALL_FACTOR: f64 = 1.003;

/// The roots that a branch tries in each round of cuts.
const ROOTS_IN_BRANCH: usize = 8;

/// A branch goes on cutting while this many rounds like its last would close it, up to a limit.
const ROUNDS_AHEAD: f64 = 5.0;
const MOST_ROUNDS: u32 = 30;

/// Each level of a slice holds a stack frame, and deeper branches are set aside.
const DEEPEST: usize = 100;

/// The work between two roundings to a set, as a multiple of that of one.
const ROUNDING_PAUSE: u64 = 20;

/// The work for each edge that finding dominated nodes, or rounding to a set, may take at a time, and
/// the most in all, so that a huge cluster has work left for cuts.
const WORK_PER_EDGE: u64 = 100;
const MOST_SIDE_WORK: u64 = 30_000_000;

pub(crate) struct Outcome {
    pub(crate) lower_bound: f64,
    pub(crate) optimal: bool,
    pub(crate) is_out_of_memory: bool,
    /// The cheapest valid set known.
    pub(crate) set: Vec<Node>,
}

/// Solves `problem`, given the valid `set`. Its graph is one oversized cluster, and each removable
/// node costs something. It gives up with more than `most_open` open branches.
pub(crate) fn solve(problem: Problem, set: Vec<Node>, most_open: usize, work: &Work) -> Outcome {
    let upper = problem.total_cost(&set);
    let lower = removable(problem).map(|node| problem.cost(node)).fold(upper, f64::min);
    if lower == upper || work.is_spent() {
        return Outcome {
            lower_bound: lower,
            optimal: lower == upper,
            is_out_of_memory: false,
            set,
        };
    }
    let mut search = BranchAndCut {
        problem,
        work,
        decisions: Decisions::new(problem),
        separator: Separator::new(problem.graph, problem.cap),
        random: stream(0, 0),
        whole_costs: removable(problem).all(|node| problem.cost(node).fract() == 0.0),
        set,
        upper,
        lower,
        target: upper,
        rounding_at: 0,
        slice_end: u64::MAX,
        open: Vec::new(),
        most_open,
    };
    let optimal = search.run().is_ok() || search.is_closed();
    let is_out_of_memory = !optimal && search.is_out_of_memory();
    Outcome {
        lower_bound: search.lower.min(search.upper),
        optimal,
        is_out_of_memory,
        set: search.set,
    }
}

fn removable(problem: Problem) -> impl Iterator<Item = Node> {
    problem.graph.nodes().filter(move |&node| !problem.is_protected(node))
}

struct BranchAndCut<'a> {
    problem: Problem<'a>,
    work: &'a Work<'a>,
    decisions: Decisions<'a>,
    separator: Separator<'a>,
    random: Random,
    whole_costs: bool,
    /// The best set, and its cost.
    set: Vec<Node>,
    upper: f64,
    lower: f64,
    /// The running search looks for sets that cost less than this.
    target: f64,
    /// The work at which the shares are next rounded to a set.
    rounding_at: u64,
    /// The work at which the branches still unexplored are set aside, and those branches.
    slice_end: u64,
    open: Vec<Branch>,
    most_open: usize,
}

impl BranchAndCut<'_> {
    fn is_closed(&self) -> bool {
        self.lower >= self.upper * (1.0 - TOLERANCE)
    }

    fn check_budget(&self) -> Result<(), Stopped> {
        if self.work.budget.used(self.work.done()) < 1.0 { Ok(()) } else { Err(Stopped) }
    }

    /// The least that a set can cost if it costs at least `bound`.
    fn rounded_up(&self, bound: f64) -> f64 {
        if self.whole_costs { bound.ceil() } else { bound }
    }

    /// The bound at which a branch can hold no set below the target.
    fn enough(&self) -> f64 {
        let target = self.target.min(self.upper);
        let enough = target * (1.0 - TOLERANCE);
        if self.whole_costs { enough.min(target - 0.999) } else { enough }
    }

    fn allowance(&self) -> u64 {
        MOST_SIDE_WORK.min(WORK_PER_EDGE * self.problem.graph.edge_count() as u64)
    }

    fn run(&mut self) -> Result<(), Stopped> {
        self.decisions.spare_dominated(2 * self.allowance(), self.work);
        let relaxation = self.first_relaxation()?;
        let (mut step, mut last_work) = (0.02 * self.lower, 0);
        while !self.is_closed() {
            self.target = self.rounded_up(self.lower + step);
            let before = self.work.done();
            self.search(relaxation.clone())?;
            self.lower = self.target.min(self.upper);
            // Each search should outweigh those before it, but not be so long that it cannot end.
            let work = self.work.done() - before;
            if work < 2 * last_work {
                step *= 2.0;
            } else if last_work > 0 && work > 8 * last_work {
                step /= 2.0;
            }
            last_work = work;
        }
        Ok(())
    }

    /// Adds cuts until the bound stalls.
    fn first_relaxation(&mut self) -> Result<Relaxation, Stopped> {
        let mut relaxation = Relaxation::new(self.problem, self.upper);
        let node_count = self.problem.graph.node_count();
        let root_count = (node_count / 8).clamp(8, 200).max(node_count / (self.problem.cap + 8));
        let (mut record, mut stalled) = (0.0, 0);
        while !self.is_closed() && stalled < STALL_ROUNDS {
            self.check_budget()?;
            let feasible = self.separate(root_count, &mut relaxation).is_ok();
            debug_assert!(feasible, "the given set meets every cut");
            let bound = self.solve(&mut relaxation);
            self.lower = self.lower.max(self.rounded_up(bound));
            self.round_to_set(&relaxation);
            stalled += 1;
            if bound > record * STALL_FACTOR {
                (record, stalled) = (bound, 0);
            }
        }
        Ok(relaxation)
    }

    fn separate(&mut self, roots: usize, relaxation: &mut Relaxation) -> Result<(), Infeasible> {
        self.separator.separate(roots, &mut self.decisions, relaxation, &mut self.random, self.work)
    }

    fn solve(&mut self, relaxation: &mut Relaxation) -> f64 {
        relaxation.solve(&self.decisions, self.enough(), &mut self.random, self.work)
    }

    fn remove(&mut self, nodes: &[Node]) {
        if !nodes.is_empty() {
            self.decisions.remove(nodes);
            self.decisions.spare_dominated(self.allowance(), self.work);
        }
    }

    /// Searches the present branch without `removed`, and leaves the decisions as they were.
    fn explore(
        &mut self,
        mut relaxation: Relaxation,
        removed: &[Node],
        depth: usize,
    ) -> Result<(), Stopped> {
        let mark = self.decisions.mark();
        self.remove(removed);
        loop {
            if self.work.done() >= self.slice_end || depth > DEEPEST {
                self.set_aside(relaxation);
                break;
            }
            let is_open = self.tighten(&mut relaxation)?;
            let Some(node) = is_open.then(|| self.choose(&relaxation)).flatten() else { break };
            self.round_to_set(&relaxation);
            self.explore(relaxation.clone(), &[node], depth + 1)?;
            self.decisions.keep(node);
        }
        self.decisions.undo(mark);
        Ok(())
    }

    /// Bounds the present branch, and decides the nodes that the bound allows. Tells whether the
    /// branch may still hold a set below the target.
    fn tighten(&mut self, relaxation: &mut Relaxation) -> Result<bool, Stopped> {
        let (mut round, mut last) = (0, f64::NEG_INFINITY);
        loop {
            self.check_budget()?;
            if self.decisions.is_dismantled() {
                self.offer(self.decisions.nodes_that_are(Status::Removed).collect());
                return Ok(false);
            }
            // The cuts that a branch inherits may be enough, so the first round seeks none.
            if !relaxation.restrict(&self.decisions, self.work)
                || (round > 0 && self.separate(ROOTS_IN_BRANCH, relaxation).is_err())
            {
                return Ok(false);
            }
            let (bound, enough) = (self.solve(relaxation), self.enough());
            if bound >= enough {
                return Ok(false);
            }
            // Reduced-cost fixing.
            let open = self.decisions.nodes_that_are(Status::Open);
            let (kept, removed): (Vec<_>, Vec<_>) = open
                .filter(|&node| bound + relaxation.reduced_cost(node).abs() >= enough)
                .partition(|&node| relaxation.reduced_cost(node) > 0.0);
            kept.into_iter().for_each(|node| self.decisions.keep(node));
            self.remove(&removed);
            let stalled = round >= 2 && (bound - last) * ROUNDS_AHEAD < enough - bound;
            if removed.is_empty() && (stalled || round >= MOST_ROUNDS) {
                return Ok(true);
            }
            (round, last) = (round + 1, bound);
        }
    }

    /// The open node to branch on: a hub whose share is fractional.
    fn choose(&self, relaxation: &Relaxation) -> Option<Node> {
        let graph = self.problem.graph;
        let branching_score = |node: Node| {
            let is_live = |&&neighbour: &&Node| self.decisions.is_live(neighbour);
            let degree = |layer: &Layer| layer.neighbours(node).iter().filter(is_live).count();
            let degrees = graph.layers().iter().map(degree);
            let (least, most) = degrees.fold((usize::MAX, 0), |(least, most), degree| {
                (least.min(degree), most.max(degree))
            });
            let share = relaxation.share(node).clamp(0.001, 0.999);
            share * (1.0 - share) * square(least as f64 * most as f64)
        };
        self.work.add(2 * graph.edge_count());
        let open = self.decisions.nodes_that_are(Status::Open);
        open.map(|node| (branching_score(node), node))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }

    /// Now and then, makes a set from the shares: all nodes go, and return from the least share up.
    fn round_to_set(&mut self, relaxation: &Relaxation) {
        if self.work.done() < self.rounding_at || self.is_closed() || self.work.is_spent() {
            return;
        }
        let mut nodes: Vec<_> = removable(self.problem).collect();
        nodes.sort_by_cached_key(|&node| match self.decisions.status(node) {
            Status::Kept | Status::Spared => 0,
            Status::Open => (relaxation.share(node) + 0.05 * self.random.random::<f64>()).to_bits(),
            Status::Removed => u64::MAX,
        });
        let allowance = self.allowance();
        let set = reinsert_within(self.problem, &nodes, allowance, self.work.budget.quiet());
        self.offer(set.removed);
        let before = self.work.done();
        self.work.add_cascade(if set.minimal { allowance / 6 } else { allowance });
        self.rounding_at = self.work.done() + ROUNDING_PAUSE * (self.work.done() - before);
    }

    fn offer(&mut self, set: Vec<Node>) {
        let cost = self.problem.total_cost(&set);
        if cost < self.upper * (1.0 - TOLERANCE) {
            (self.set, self.upper) = (set, cost);
        }
    }
}
