//! Offers removed nodes back one by one, sharing the cascades between them.
//!
//! Asked one node at a time, "what cluster would it form?" costs a whole cascade. Here all the candidates
//! go back at once and are taken out again by halves, as in Junker's QuickXplain (2004), so neighbouring
//! questions share the part of the cascade that they have in common. A candidate outside every oversized
//! cluster is accepted at once, since it stays outside when others leave. Where only one is inside, the
//! cluster is the very one that it would form on its turn.

use plexcut_graph::Node;

use crate::Decremental;

/// The trees are fitted to the cascade at every second halving, down to this many candidates. Fewer do not
/// repay it.
const LEAST_FORECAST: usize = 64;

/// Decides what to do about a candidate that does not fit.
pub trait Judge {
    /// `candidate` has formed the one cluster of `clusters`. Adds to `removed` nodes whose loss breaks it:
    /// the candidate itself, or others in its place. It may leave `clusters` with any nodes removed.
    fn evict(&mut self, clusters: &mut Decremental, candidate: Node, removed: &mut Vec<Node>);

    /// Whether to leave the remaining candidates removed, now that `decided` of them have had their turn.
    fn gives_up(&mut self, clusters: &Decremental, decided: usize) -> bool;

    /// Whether each candidate is tried alone, with the earlier ones removed again even if they fit.
    fn tries_alone(&self) -> bool {
        false
    }
}

/// Gives each of `candidates` its turn to go back, in order, and returns the nodes that end up removed.
///
/// `clusters` must have the cap as its floor, and hold nothing above it once all the candidates are
/// removed. It is left as it was found.
pub fn offer_back(
    clusters: &mut Decremental,
    candidates: &[Node],
    judge: &mut dyn Judge,
) -> Vec<Node> {
    let checkpoint = clusters.checkpoint();
    let mut halving =
        Halving { clusters, judge, removed: Vec::new(), decided: 0, forecast_for: usize::MAX };
    halving.decide(candidates);
    let removed = halving.removed;
    clusters.rollback(checkpoint);
    removed
}

struct Halving<'a, 'graph> {
    clusters: &'a mut Decremental<'graph>,
    judge: &'a mut dyn Judge,
    removed: Vec<Node>,
    decided: usize,
    /// The number of candidates that were present at the latest forecast.
    forecast_for: usize,
}

impl Halving<'_, '_> {
    /// Decides `candidates`, given that they are present, and later candidates and evicted nodes are not.
    fn decide(&mut self, candidates: &[Node]) {
        let is_live = |node: &Node| self.clusters.cluster_of(*node).is_some();
        let live: Vec<Node> = candidates.iter().copied().filter(is_live).collect();
        self.decided += candidates.len() - live.len();
        match live[..] {
            [] => {}
            [candidate] => {
                self.decided += 1;
                self.judge.evict(self.clusters, candidate, &mut self.removed);
            }
            _ if self.judge.gives_up(self.clusters, self.decided) => self.removed.extend(live),
            _ if (LEAST_FORECAST..=self.forecast_for / 4).contains(&live.len()) => {
                let outer = std::mem::replace(&mut self.forecast_for, live.len());
                self.clusters.forecast(&live);
                self.halve(&live);
                self.forecast_for = outer;
            }
            _ => self.halve(&live),
        }
    }

    fn halve(&mut self, candidates: &[Node]) {
        let (earlier, later) = candidates.split_at(candidates.len() / 2);
        let removed_before = self.removed.len();
        let checkpoint = self.clusters.checkpoint();
        self.decide_without(earlier, later);
        self.clusters.rollback(checkpoint);
        if self.judge.gives_up(self.clusters, self.decided) {
            return self.removed.extend(later);
        }
        let absent =
            if self.judge.tries_alone() { earlier } else { &self.removed[removed_before..] };
        let absent = absent.to_vec();
        self.decide_without(later, &absent);
    }

    fn decide_without(&mut self, candidates: &[Node], absent: &[Node]) {
        if self.clusters.remove_watching(absent, candidates) {
            self.decide(candidates);
        } else {
            self.decided += candidates.len();
        }
    }
}
