//! Reinsertion: try the removed nodes in turn, and put back each that leaves no cluster above the cap.
//! One pass is enough, because a refusal stays true as other nodes return.

use plexcut_graph::{Node, node_set};
use plexcut_search::{Budget, Problem};

use crate::{Components, Decremental, Judge, offer_back};

/// The share of a limit on work that may be spent before any node is decided. The first cascades are the longest.
const HEAD_START: f64 = 0.15;

/// What is left of a structural set after reinsertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reinsertion {
    /// The nodes that stay removed, in the order given. They are a structural set.
    pub removed: Vec<Node>,
    /// Whether every node was tried, so that no single one can go back.
    pub minimal: bool,
    /// The edge ends that it read, on several layers.
    pub work: u64,
}

/// Tries the nodes of the structural set `removed` in their order. If `budget` cuts it short, the untried
/// nodes stay removed. Costs O(E) on one layer; on several, up to a fraction of a cascade a node.
pub fn reinsert(problem: Problem, removed: &[Node], budget: Budget) -> Reinsertion {
    reinsert_within(problem, removed, u64::MAX, budget)
}

/// As [`reinsert`], but it also stops once its pace shows that it would not end within `work_limit`.
pub fn reinsert_within(
    problem: Problem,
    removed: &[Node],
    work_limit: u64,
    budget: Budget,
) -> Reinsertion {
    if problem.graph.layer_count() == 1 {
        return reinsert_in_one_layer(problem, removed);
    }
    let mut judge = Refusal { total: removed.len(), work_limit, budget, gave_up: false };
    let mut clusters = Decremental::whole(problem.graph, problem.cap);
    let removed = offer_back(&mut clusters, removed, &mut judge);
    Reinsertion { removed, minimal: !judge.gave_up, work: clusters.work() }
}

/// Refuses every candidate that does not fit.
struct Refusal<'a> {
    total: usize,
    work_limit: u64,
    budget: Budget<'a>,
    gave_up: bool,
}

impl Judge for Refusal<'_> {
    fn evict(&mut self, _: &mut Decremental, candidate: Node, removed: &mut Vec<Node>) {
        removed.push(candidate);
    }

    fn gives_up(&mut self, clusters: &Decremental, decided: usize) -> bool {
        let progress = decided as f64 / self.total as f64;
        self.budget.report(progress);
        let allowed = self.work_limit as f64 * (HEAD_START + progress).min(1.0);
        self.gave_up |= clusters.work() as f64 > allowed || self.budget.is_cut_short();
        self.gave_up
    }
}

fn reinsert_in_one_layer(problem: Problem, removed: &[Node]) -> Reinsertion {
    let absent = node_set(problem.graph.node_count(), removed.iter().copied());
    let mut components = Components::new(problem.graph.layer(0), absent);
    let refused = removed.iter().filter(|&&node| !components.insert_within(node, problem.cap));
    Reinsertion { removed: refused.copied().collect(), minimal: true, work: 0 }
}
