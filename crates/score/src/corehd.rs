//! CoreHD (Zdeborová, Zhang and Zhou, Scientific Reports 6, 37954): remove the nodes of highest degree
//! within the 2-core, and when none is left, break the trees. A step costs O(N + E).

use std::collections::BTreeMap;

use plexcut_graph::Node;
use plexcut_mutual::Cluster;
use plexcut_search::Stopped;

use crate::Combine;
use crate::adaptive::Scorer;
use crate::ranking::{self, Ranked, Ties};
use crate::remaining::Remaining;
use crate::snapshot::{map_layers, snapshot};
use crate::trees::{Peeled, peel};

pub(crate) struct CoreDegree {
    pub(crate) combine: Combine,
    pub(crate) ties: Ties,
}

impl Scorer for CoreDegree {
    fn choose(
        &mut self,
        remaining: &Remaining,
        _: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped> {
        let (graph, nodes) = (remaining.graph(), remaining.open_nodes());
        let rows = snapshot(remaining, &nodes);
        let layers = map_layers(rows.len(), nodes.len(), |layer| peel(&rows[layer]));
        let removable =
            || nodes.iter().copied().enumerate().filter(|&(_, node)| remaining.is_removable(node));
        let in_core = Vec::from_iter(removable().filter_map(|(at, node)| {
            let score = self.combine.apply(graph, |layer| layers[layer][at].core_degree.into());
            (score > 0).then(|| self.ties.rank(node, score))
        }));
        if !in_core.is_empty() {
            return Ok(ranking::best_first(in_core, count));
        }
        // The runner-up in a tree is next to the winner and adds little, so a cluster loses one node a step.
        let mut best = BTreeMap::<Cluster, Ranked>::new();
        for (at, node) in removable() {
            let cluster = remaining.homes()[node as usize];
            let size = remaining.members(cluster).len() as u32;
            let losses = self.combine.layers(graph).map(|layer| loss(layers[layer][at], size));
            let ranked = self.ties.rank(node, losses.max().unwrap_or(0).into());
            best.entry(cluster).and_modify(|best| *best = ranked.max(*best)).or_insert(ranked);
        }
        Ok(ranking::best_first(best.into_values().collect(), count))
    }
}

/// By how much a component of `size` nodes shrinks without `node`, if the 2-core holds together.
fn loss(node: Peeled, size: u32) -> u32 {
    size - node.largest_branch.max(size - node.weight)
}
