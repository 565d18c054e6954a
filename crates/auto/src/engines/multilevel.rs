//! Multilevel cuts of one layer into parts of a given size.
//!
//! On one layer that size is the cap. In a multiplex the parts may be far larger, since a part of one layer
//! mostly falls apart in the others. How large is not known, so a first run halves them again and again,
//! and later runs seek the largest size at which the multiplex collapses.

use plexcut_graph::{Graph, Node, Random, math::powf, node_set};
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};
use rand::RngExt;

use super::{QUICK, SHARE_OF_GREEDY};
use crate::cluster::{Cluster, Cut, Set, sweep_work};
use crate::greedy;

/// Each step of the first run cuts the parts to this share. It is above a half, to leave a cut some freedom.
const SHRINKING: f64 = 0.56;

/// Cuts are given up at this many times the cost of the best set. Below it, improving them may still win.
const MARGIN: f64 = 1.3;

/// The sizes that a later run tries side by side, and the share of its work that such tries get.
const SIZES: usize = 2;
const SIZE_SEARCH: f64 = 0.7;

/// Parts of one size collapse or not by chance, so the range of sizes keeps this factor on each side.
const LEAST_RANGE: f64 = 1.025;

/// A cut has made the multiplex collapse if the greedy rest costs at most this share of it.
const SMALL_REST: f64 = 0.2;

pub(super) struct MultilevelCuts {
    pub(super) layer: usize,
}

impl Engine<Cluster<'_>> for MultilevelCuts {
    fn name(&self) -> Name {
        Name { engine: "multilevel cuts", layer: Some(self.layer) }
    }

    fn role(&self) -> Role {
        QUICK
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        let graph = &cluster.problem.graph.select_layers(&[self.layer]);
        Some(plexcut_cut::BISECTION_WORK as f64 * sweep_work(Problem { graph, ..cluster.problem }))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let layer = cluster.problem.graph.select_layers(&[self.layer]);
        let cutter = Cutter { cluster, layer, most_cost: MARGIN * start.answer.cost };
        match start.other {
            _ if !cluster.is_multiplex() => {
                cutter.try_size(0.0, start.other.is_some(), budget, random)
            }
            Some(earlier) => cutter.try_sizes_above(earlier, budget, random),
            None => cutter.halve(budget, random),
        }
    }
}

struct Cutter<'a> {
    cluster: &'a Cluster<'a>,
    layer: Graph,
    most_cost: f64,
}

impl Cutter<'_> {
    /// Halves the parts until the cuts alone cost more than the best set that they have led to.
    fn halve(&self, budget: Budget, random: &mut Random) -> Run<Set> {
        let problem = self.cluster.problem;
        let (mut size, mut separator) = (problem.graph.node_count() as f64, Vec::new());
        let mut run = Run::new(None, 0.0);
        while size > problem.cap as f64 && !budget.is_cut_short() {
            size *= SHRINKING;
            let most_cost =
                run.answer.as_ref().map_or(self.most_cost / MARGIN, |set| self.promise(set));
            let left = most_cost - problem.total_cost(&separator);
            let cut = plexcut_cut::separate(self.parts_of(size), &separator, left, budget, random);
            run.work += cut.work as f64;
            if problem.total_cost(&cut.removed) >= left {
                break;
            }
            if !cut.removed.is_empty() {
                separator.extend(cut.removed);
                let step = self.completed(separator.clone(), 0.0, budget, random);
                self.keep_better(&mut run, step);
            } else if cut.is_partial {
                break;
            }
        }
        run
    }

    /// Seeks the largest parts that still collapse, by bisecting the range above the size of `earlier`'s.
    /// Once that range is narrow, the tries are fresh cuts of the right size. The best is then improved.
    fn try_sizes_above(&self, earlier: &Set, budget: Budget, random: &mut Random) -> Run<Set> {
        let size = self.largest_part(earlier) as f64;
        let (mut low, mut high) = match self.collapses(earlier) {
            true => (size, size / SHRINKING),
            false => (size * SHRINKING, size),
        };
        let mut run = Run::new(earlier.clone(), 0.0);
        while budget.used(run.work as u64) < SIZE_SEARCH {
            let steps = budget.with_streams(SIZES, random, |at, budget, random| {
                let place = (at as f64 + 0.5 + random.random::<f64>()) / (SIZES + 1) as f64;
                let size = low * powf(high / low, place);
                (size, self.try_size(size, false, budget, random))
            });
            for (size, step) in steps {
                match &step.answer {
                    Some(set) if !self.collapses(set) => {
                        high = high.min(self.largest_part(set) as f64)
                    }
                    // A cut that was given up as too dear also calls for larger parts.
                    _ => low = low.max(size),
                }
                self.keep_better(&mut run, step);
            }
            let middle = (low * high).sqrt();
            (low, high) = (low.min(middle / LEAST_RANGE), high.max(middle * LEAST_RANGE));
        }
        let best = run.answer.as_ref().expect("it began with a set");
        let parts = self.parts_of(low.max(self.largest_part(best) as f64));
        if let Some(cut) = best.cut.as_ref().filter(|_| run.work < budget.work()) {
            let rest = budget.with_work(budget.work() - run.work);
            let separator = plexcut_cut::improve(parts, &cut.separator, rest, random);
            let step = self.completed(separator, rest.work(), budget, random);
            self.keep_better(&mut run, step);
        }
        run
    }

    /// Whether the cut of `set` leaves little else to do.
    fn collapses(&self, set: &Set) -> bool {
        let cost = |nodes| self.cluster.problem.total_cost(nodes);
        set.cut.as_ref().is_some_and(|cut| cost(&cut.rest) <= SMALL_REST * cost(&cut.separator))
    }

    /// Cuts the layer into parts of `size`, and breaks greedily whatever clusters that leaves.
    fn try_size(&self, size: f64, improves: bool, budget: Budget, random: &mut Random) -> Run<Set> {
        let parts = self.parts_of(size);
        let mut cut = plexcut_cut::separate(parts, &[], self.most_cost, budget, random);
        let mut work = cut.work as f64;
        if parts.total_cost(&cut.removed) > self.most_cost || cut.removed.is_empty() {
            return Run::new(None, work.max(self.cluster.sweeps(1.0)));
        }
        if improves && !cut.is_partial && work < budget.work() {
            cut.removed = plexcut_cut::improve(
                parts,
                &cut.removed,
                budget.with_work(budget.work() - work),
                random,
            );
            work = budget.work();
        }
        self.completed(cut.removed, work, budget, random)
    }

    fn completed(
        &self,
        separator: Vec<Node>,
        work: f64,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let cut = Cut::completed(self.cluster.problem, separator, budget, random);
        let set = cut.ok().map(|cut| self.cluster.set_of(cut));
        Run::new(set, work + greedy::work(self.cluster.problem))
    }

    fn keep_better(&self, run: &mut Run<Set>, step: Run<Set>) {
        let sets = run.answer.take().into_iter().chain(step.answer);
        let best = sets.min_by(|a, b| self.promise(a).total_cmp(&self.promise(b)));
        *run = Run::new(best, run.work + step.work);
    }

    /// What `set` may cost once other engines have redone its greedy part.
    fn promise(&self, set: &Set) -> f64 {
        set.cut.as_ref().map_or(set.cost, |cut| cut.promise(self.cluster.problem, SHARE_OF_GREEDY))
    }

    fn largest_part(&self, set: &Set) -> usize {
        let separator = set.cut.iter().flat_map(|cut| &cut.separator).copied();
        let separator = node_set(self.layer.node_count(), separator);
        plexcut_mutual::partition(&self.layer, &separator).largest()
    }

    /// The problem of cutting the layer into parts of `size`, or of the cap if that is larger.
    fn parts_of(&self, size: f64) -> Problem<'_> {
        let problem = self.cluster.problem;
        Problem { graph: &self.layer, cap: problem.cap.max(size as usize), ..problem }
    }
}

/// On one layer, takes out the separators between a few neighbouring parts and cuts those anew.
pub(super) struct Recutting;

impl Engine<Cluster<'_>> for Recutting {
    fn name(&self) -> Name {
        "recutting".into()
    }

    fn role(&self) -> Role {
        Role::LocalSearch
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (!cluster.is_multiplex()).then(|| cluster.sweeps(plexcut_cut::BISECTION_WORK as f64))
    }

    fn runs_alone(&self) -> bool {
        true
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let removed = plexcut_cut::improve(cluster.problem, &start.answer.removed, budget, random);
        Run::new(cluster.set(removed), budget.work())
    }
}
