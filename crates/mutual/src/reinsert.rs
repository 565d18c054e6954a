//! Reinsertion: try the removed nodes in turn, and put back each that leaves no cluster above the cap.
//! One pass is enough, because a refusal stays true as other nodes return.

use plexcut_graph::{Node, node_set};
use plexcut_search::{Budget, Problem};

use crate::{Components, Decremental, Judge, offer_back};

/// The share of a limit on work that may be spent before any node is decided. The first cascades are the longest.
const HEAD_START: f64 = 0.15;

/// Screening splits the nodes into at most this many shares, of at least so many. Each share repeats a cascade.
const MOST_SHARES: usize = 16;
const LEAST_SHARE: usize = 100;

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
    let mut clusters = Decremental::whole(problem.graph, problem.cap);
    Refusal::new(work_limit, budget).offer(&mut clusters, removed)
}

/// As [`reinsert_within`], and with the same set if neither stops, but on all threads. A node that does not fit
/// alone never will, and that can be asked of many at once. Only the others then take turns. It suits a set on
/// several layers that is nearly minimal; on another it takes up to twice the work.
pub fn reinsert_screened(
    problem: Problem,
    removed: &[Node],
    work_limit: u64,
    budget: Budget,
) -> Reinsertion {
    let mut clusters = Decremental::whole(problem.graph, problem.cap);
    if !budget.is_cut_short() {
        clusters.forecast(removed);
    }
    let common = clusters.work();
    // Offers `candidates` back with the others removed, and counts the work that is not common to all.
    let offer = |candidates: &[Node], limit: u64, tries_alone: bool, budget: Budget| {
        if budget.is_cut_short() {
            return Reinsertion { removed: candidates.to_vec(), minimal: false, work: 0 };
        }
        let (mut clusters, is_candidate) =
            (clusters.clone(), node_set(problem.graph.node_count(), candidates.iter().copied()));
        clusters.remove_all(&Vec::from_iter(
            removed.iter().copied().filter(|&node| !is_candidate[node as usize]),
        ));
        Refusal { common, tries_alone, ..Refusal::new(limit, budget) }
            .offer(&mut clusters, candidates)
    };
    let shares =
        Vec::from_iter(removed.chunks(removed.len().div_ceil(MOST_SHARES).max(LEAST_SHARE)));
    let limit = work_limit.saturating_sub(common) / shares.len().max(1) as u64;
    let screened = budget.side_by_side(shares.len(), |at, part| {
        offer(shares[at], limit, true, part.with_deadline_of(budget))
    });
    let work = common + screened.iter().map(|share| share.work).sum::<u64>();
    let mut is_refused = node_set(
        problem.graph.node_count(),
        screened.iter().flat_map(|share| &share.removed).copied(),
    );
    let fitting =
        Vec::from_iter(removed.iter().copied().filter(|&node| !is_refused[node as usize]));
    // What screening has found is worth having, even if it took all the work.
    let last = offer(&fitting, work_limit, false, budget.quiet());
    last.removed.iter().for_each(|&node| is_refused.set(node as usize, true));
    Reinsertion {
        removed: removed.iter().copied().filter(|&node| is_refused[node as usize]).collect(),
        minimal: last.minimal && screened.iter().all(|share| share.minimal),
        work: work + last.work,
    }
}

/// Refuses every candidate that does not fit.
struct Refusal<'a> {
    total: usize,
    /// The work that the clusters had done before, which does not count.
    common: u64,
    work_limit: u64,
    budget: Budget<'a>,
    tries_alone: bool,
    gave_up: bool,
}

impl<'a> Refusal<'a> {
    fn new(work_limit: u64, budget: Budget<'a>) -> Self {
        Self { total: 0, common: 0, work_limit, budget, tries_alone: false, gave_up: false }
    }

    fn offer(mut self, clusters: &mut Decremental, candidates: &[Node]) -> Reinsertion {
        self.total = candidates.len();
        let removed = offer_back(clusters, candidates, &mut self);
        Reinsertion { removed, minimal: !self.gave_up, work: clusters.work() - self.common }
    }
}

impl Judge for Refusal<'_> {
    fn evict(&mut self, _: &mut Decremental, candidate: Node, removed: &mut Vec<Node>) {
        removed.push(candidate);
    }

    fn gives_up(&mut self, clusters: &Decremental, decided: usize) -> bool {
        let progress = decided as f64 / self.total as f64;
        self.budget.report(progress);
        let allowed = self.work_limit as f64 * (HEAD_START + progress).min(1.0);
        self.gave_up |=
            (clusters.work() - self.common) as f64 > allowed || self.budget.is_cut_short();
        self.gave_up
    }

    fn tries_alone(&self) -> bool {
        self.tries_alone
    }
}

fn reinsert_in_one_layer(problem: Problem, removed: &[Node]) -> Reinsertion {
    let absent = node_set(problem.graph.node_count(), removed.iter().copied());
    let mut components = Components::new(problem.graph.layer(0), absent);
    let refused = removed.iter().filter(|&&node| !components.insert_within(node, problem.cap));
    Reinsertion { removed: refused.copied().collect(), minimal: true, work: 0 }
}
