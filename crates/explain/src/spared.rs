//! The largest mutual cluster if one node of a set alone stayed, for each node of the set.
//!
//! **Idea.** Putting a node back only merges clusters into its own, so the answer is the larger of that
//! cluster and the largest that the whole set leaves. Asked one node at a time, each answer costs a
//! whole cascade. Here the set is halved, as in offline dynamic connectivity: remove the second half
//! and answer for the first, roll back, and then the other way round. Questions that are neighbours
//! share the part of the cascade that they have in common, and a half none of whose nodes is in a
//! cluster above that floor is answered at once.
//!
//! **Cost.** Each of the log₂ |set| levels removes the set once, with the cascades that follow.

use plexcut_graph::{Graph, Node};
use plexcut_mutual::Decremental;
use plexcut_search::Budget;

/// For each of the distinct nodes `removed`, in order, the size of the largest mutual cluster without
/// all the others. `largest_left` is that size without all of them.
///
/// The answers end once the `budget` is spent, so they may be those of the first nodes only.
pub fn if_spared(
    graph: &Graph,
    removed: &[Node],
    largest_left: usize,
    budget: Budget,
) -> Vec<usize> {
    // A spared node is a cluster by itself.
    let floor = largest_left.max(1);
    let clusters = Decremental::whole(graph, floor);
    let mut halving =
        Halving { clusters, floor, sizes: Vec::new(), set_size: removed.len(), budget };
    halving.answer(removed, &[]);
    halving.sizes
}

struct Halving<'a> {
    clusters: Decremental<'a>,
    floor: usize,
    sizes: Vec<usize>,
    set_size: usize,
    budget: Budget<'a>,
}

impl Halving<'_> {
    /// Answers for `nodes`, given that no other node of the set is present but those of `others`,
    /// and tells whether to go on. It leaves the clusters for the caller to roll back.
    fn answer(&mut self, nodes: &[Node], others: &[Node]) -> bool {
        self.budget.report(self.sizes.len() as f64 / self.set_size.max(1) as f64);
        if self.budget.used(self.clusters.work()) >= 1.0 {
            return false;
        }
        if !self.clusters.remove_watching(others, nodes) {
            self.sizes.extend(nodes.iter().map(|_| self.floor));
            return true;
        }
        if let [node] = *nodes {
            let cluster = self.clusters.cluster_of(node).expect("the watched node is in a cluster");
            self.sizes.push(self.clusters.members(cluster).len());
            return true;
        }
        let (first, second) = nodes.split_at(nodes.len() / 2);
        let checkpoint = self.clusters.checkpoint();
        let goes_on = self.answer(first, second);
        self.clusters.rollback(checkpoint);
        goes_on && self.answer(second, first)
    }
}
