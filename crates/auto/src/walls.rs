//! Sets that cut one layer of a multiplex into large parts.
//!
//! The parts may be far above the cap, since a part of one layer mostly falls apart in the others. How large
//! they may be is not known, so a pilot halves them until the multiplex collapses, and the search then tries
//! sizes between its last two.

use plexcut_graph::{Graph, Node, Random, math::powf};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem};

use crate::{certificate::sweep_work, cheaper, cheapest, greedy};

/// Each step of the pilot cuts the parts to this share. It is above a half, to leave a wall some freedom.
const SHRINKING: f64 = 0.56;

/// The sizes that a search tries in each round, and the sweeps of work that it takes to try one.
const SIZES: usize = 4;
const TRY_SWEEPS: f64 = 25.0;

/// The sweeps that are kept for the greedy completion, and the share of the time that comes before it.
const COMPLETION_SWEEPS: f64 = 10.0;
const IMPROVING_TIME: f64 = 0.6;

/// A layer that has small cuts.
#[derive(Clone)]
pub(crate) struct Walls {
    layer: Graph,
    /// A size of parts at which the multiplex has collapsed, or the smallest that the pilot reached.
    size: f64,
}

impl Walls {
    /// Gives `None` if `layer` has no small cut. It gives a structural set too, unless the walls cost more
    /// than `most_cost` before the multiplex collapses, or the small cuts run out.
    pub(crate) fn pilot(
        problem: Problem,
        layer: usize,
        most_cost: f64,
        budget: Budget,
        random: &mut Random,
    ) -> Option<(Self, Option<Vec<Node>>)> {
        let size = problem.graph.node_count() as f64;
        let mut walls = Self { layer: problem.graph.select_layers(&[layer]), size };
        let (mut removed, mut clusters) = (Vec::new(), None);
        loop {
            walls.size = (SHRINKING * walls.size).max(problem.cap as f64);
            let cut =
                plexcut_cut::separate(walls.problem(problem, walls.size), &removed, budget, random);
            if cut.is_partial && cut.removed.is_empty() {
                let set = || greedy::complete(problem, removed.clone(), random, budget).ok();
                return (!removed.is_empty()).then(set).map(|set| (walls, set));
            }
            removed.extend(&cut.removed);
            if problem.total_cost(&removed) > most_cost {
                return Some((walls, None));
            }
            let clusters =
                clusters.get_or_insert_with(|| Decremental::whole(problem.graph, problem.cap));
            clusters.remove_all(&cut.removed);
            if clusters.largest().is_none() {
                return Some((walls, Some(removed)));
            }
        }
    }

    /// A set that costs no more than `best`. Each round tries a few sizes side by side, in a narrower range
    /// around the best one so far.
    pub(crate) fn search(
        &self,
        problem: Problem,
        mut best: Vec<Node>,
        mut budget: Budget,
        random: &mut Random,
    ) -> Vec<Node> {
        let sweeps = budget.work() / sweep_work(problem);
        let rounds = (sweeps / (SIZES as f64 * TRY_SWEEPS)).sqrt().ceil().max(1.0);
        let (mut middle, mut range) = (self.size / SHRINKING.sqrt(), 1.0 / SHRINKING);
        for round in 0..rounds as usize {
            let stage = budget.take(1.0 / (rounds - round as f64));
            let size = |at: usize| middle * powf(range, (at as f64 + 0.5) / SIZES as f64 - 0.5);
            let sets = stage.with_work(stage.work() / SIZES as f64).with_streams(
                SIZES,
                random,
                |at, budget, random| self.try_size(problem, size(at), budget, random),
            );
            let sets: Vec<_> = sets
                .into_iter()
                .enumerate()
                .filter_map(|(at, set)| Some((size(at), set?)))
                .collect();
            if let Some((size, set)) = cheapest(problem, sets) {
                (middle, range) = (size, range.sqrt());
                best = cheaper(problem, best, set);
            }
        }
        best
    }

    /// Cuts the layer into parts of `size`, and breaks greedily whatever clusters that leaves.
    fn try_size(
        &self,
        problem: Problem,
        size: f64,
        budget: Budget,
        random: &mut Random,
    ) -> Option<Vec<Node>> {
        let one_layer = self.problem(problem, size);
        let mut cut = plexcut_cut::separate(one_layer, &[], budget, random);
        if !cut.is_partial {
            let spent = cut.work as f64 + COMPLETION_SWEEPS * sweep_work(problem);
            let rest =
                budget.within_time(IMPROVING_TIME).with_work((budget.work() - spent).max(0.0));
            cut.removed = plexcut_cut::improve(one_layer, &cut.removed, rest, random);
        }
        greedy::complete(problem, cut.removed, random, budget).ok()
    }

    fn problem<'a>(&'a self, problem: Problem<'a>, size: f64) -> Problem<'a> {
        Problem { graph: &self.layer, cap: problem.cap.max(size as usize), ..problem }
    }
}
