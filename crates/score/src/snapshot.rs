//! The open clusters as a compact graph, for the scores that must be taken whole at each step.

use plexcut_graph::Node;
use plexcut_mutual::Cluster;
use plexcut_search::Stopped;
use rayon::prelude::*;

use crate::adaptive::Scorer;
use crate::ranking::{self, PARALLEL_GRAIN, Ties};
use crate::remaining::Remaining;

/// One layer's edges inside the open clusters, whose nodes are numbered from 0. No row is empty.
pub(crate) struct Rows {
    offsets: Vec<u32>,
    targets: Vec<u32>,
}

impl Rows {
    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn neighbours(&self, index: usize) -> &[u32] {
        &self.targets[self.offsets[index] as usize..self.offsets[index + 1] as usize]
    }
}

/// Scores every node of the open clusters at every step.
pub(crate) struct Rescored {
    scores: fn(&[Rows]) -> Vec<u64>,
    ties: Ties,
}

impl Rescored {
    pub(crate) fn new(scores: fn(&[Rows]) -> Vec<u64>, ties: Ties) -> Self {
        Self { scores, ties }
    }
}

impl Scorer for Rescored {
    fn choose(
        &mut self,
        remaining: &Remaining,
        _: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped> {
        let nodes = remaining.open_nodes();
        let scores = (self.scores)(&snapshot(remaining, &nodes));
        let removable =
            nodes.into_iter().zip(scores).filter(|&(node, _)| remaining.is_removable(node));
        let mut ranked = removable.map(|(node, score)| self.ties.rank(node, score)).collect();
        ranking::keep_best(&mut ranked, count);
        ranked.sort_unstable();
        Ok(ranked.iter().rev().map(|entry| entry.node).collect())
    }
}

fn snapshot(remaining: &Remaining, nodes: &[Node]) -> Vec<Rows> {
    let mut indices = vec![0; remaining.graph().node_count()];
    (0..).zip(nodes).for_each(|(index, &node)| indices[node as usize] = index);
    map_layers(remaining.graph().layer_count(), nodes.len(), |layer| {
        let mut rows = Rows { offsets: vec![0], targets: Vec::new() };
        for &node in nodes {
            let neighbours = remaining.neighbours(node, layer);
            rows.targets.extend(neighbours.map(|neighbour| indices[neighbour as usize]));
            rows.offsets.push(rows.targets.len() as u32);
        }
        rows
    })
}

/// Runs `job` for each layer, in parallel where there are enough nodes.
pub(crate) fn map_layers<T: Send>(
    layer_count: usize,
    node_count: usize,
    job: impl Fn(usize) -> T + Send + Sync,
) -> Vec<T> {
    let together = if node_count < PARALLEL_GRAIN { layer_count } else { 1 };
    (0..layer_count).into_par_iter().with_min_len(together).map(job).collect()
}
