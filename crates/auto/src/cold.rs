//! The start on a small cluster: a certificate that is annealed from nothing.
//!
//! A certificate's groups need not fit the cap where the layers are unrelated, since a group that is joined
//! in one layer then falls apart in the others. Where they are alike it does not, and there the set that
//! breaks a single layer is a rival. A pilot of each tells which is the case.

use plexcut_graph::{Graph, Node, Random, fork};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Effort, Problem};

use crate::{
    certificate::{self, Certified},
    cheaper, cheapest, greedy,
};

/// Layers that share more of their edges are alike for certain.
const MOST_UNRELATED_OVERLAP: f64 = 0.25;

/// Layers are unrelated if breaking the oversized groups raises the cost by no more than this factor.
const MOST_UNRELATED_REPAIR: f64 = 1.01;

/// One layer's engine gets a full run if its pilot comes within this factor of the certificate's.
const RIVAL_MARGIN: f64 = 1.02;

/// The kind of certificate that suits one cluster.
#[derive(Clone, Copy)]
pub(crate) struct ColdStart<'a> {
    problem: Problem<'a>,
    /// A structural set, which gives the scale of the costs.
    greedy: &'a [Node],
    /// The most nodes in a group of the certificate.
    group_cap: usize,
    /// Whether to dismantle the sparsest layer as well.
    breaks_one_layer: bool,
}

impl<'a> ColdStart<'a> {
    /// Chooses by pilots, and gives the best set that they found. Each pilot may spend the work of `budget`.
    pub(crate) fn choose(
        problem: Problem<'a>,
        greedy: &'a [Node],
        budget: Budget,
        random: &mut Random,
    ) -> (Self, Vec<Node>) {
        let strict = Self { problem, greedy, group_cap: problem.cap, breaks_one_layer: false };
        let loose = Self { group_cap: problem.cap.max(loose_cap(problem.graph)), ..strict };
        let mut pilots = Vec::new();
        if !are_alike(problem) {
            let (removed, repair) = loose.certify(budget.within_time(0.5), random);
            if repair <= MOST_UNRELATED_REPAIR || budget.is_cut_short() {
                return (loose, removed);
            }
            pilots.push((loose, removed));
        }
        let rival = Self { breaks_one_layer: true, ..strict };
        let (certified, broken) = rival.run_both(budget.rest(), Effort::Fast, random);
        pilots.push((strict, certified));
        let (mut starter, certified) = cheapest(problem, pilots).expect("there is a pilot");
        let is_close = |broken: &Vec<Node>| {
            problem.total_cost(broken) < RIVAL_MARGIN * problem.total_cost(&certified)
        };
        starter.breaks_one_layer = broken.as_ref().is_some_and(is_close);
        (starter, cheaper(problem, certified, broken))
    }

    /// A structural set, made with all of `budget`.
    pub(crate) fn run(self, budget: Budget, random: &mut Random) -> Vec<Node> {
        let (certified, broken) = self.run_both(budget, budget.effort(), random);
        cheaper(self.problem, certified, broken)
    }

    fn run_both(
        self,
        budget: Budget,
        effort: Effort,
        random: &mut Random,
    ) -> (Vec<Node>, Option<Vec<Node>>) {
        if !self.breaks_one_layer {
            return (self.certify(budget, random).0, None);
        }
        let mut other_random = fork(random);
        budget.join(
            |budget| self.certify(budget, random).0,
            |budget| break_one_layer(self.problem, budget.with_effort(effort), &mut other_random),
        )
    }

    /// A structural set from the certificate annealer, and the factor by which making it valid raised its cost.
    fn certify(self, budget: Budget, random: &mut Random) -> (Vec<Node>, f64) {
        let problem = self.problem;
        let Certified { mut removed, mut safe } =
            certificate::anneal(problem, self.group_cap, self.greedy, budget, random);
        if removed.iter().any(|&node| problem.is_protected(node)) {
            removed.retain(|&node| !problem.is_protected(node));
            safe.clear();
        }
        let cost = problem.total_cost(&removed);
        // Leaving the safe nodes out spares the longest cascade of all.
        let known = [&safe[..], &removed].concat();
        let removed = greedy::complete(problem, known, random, budget.without_deadline())
            .map_or_else(|_| self.greedy.to_vec(), |mut all| all.split_off(safe.len()));
        let repair = problem.total_cost(&removed) / cost;
        (removed, repair)
    }
}

/// The number of random nodes among which a layer of the mean density has one edge end a node, and so
/// begins to hold together.
fn loose_cap(graph: &Graph) -> usize {
    let mean_degree =
        2.0 * graph.edge_count() as f64 / (graph.layer_count() * graph.node_count()) as f64;
    (graph.node_count() as f64 / mean_degree) as usize
}

/// Whether many of the first layer's edges are in every layer.
pub(crate) fn are_alike(problem: Problem) -> bool {
    let (first, others) = problem.graph.layers().split_first().expect("a graph has a layer");
    let shared = first
        .edges()
        .filter(|&(u, v)| others.iter().all(|layer| layer.neighbours(u).binary_search(&v).is_ok()));
    shared.count() as f64 > MOST_UNRELATED_OVERLAP * first.edge_count() as f64
}

/// A set that breaks the first layer, unless the protected nodes alone hold a component above the cap there.
pub(crate) fn break_one_layer(
    problem: Problem,
    budget: Budget,
    random: &mut Random,
) -> Option<Vec<Node>> {
    let graph = &problem.graph.select_layers(&[0]);
    let can_break = problem.protected.is_none_or(|protected| {
        Decremental::new(graph, &!protected.clone(), problem.cap).largest().is_none()
    });
    can_break.then(|| plexcut_decycle::dismantle(&Problem { graph, ..problem }, budget, random))
}
