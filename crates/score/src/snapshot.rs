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
    pub(crate) fn new(neighbours: impl Iterator<Item = impl Iterator<Item = u32>>) -> Self {
        let mut rows = Self { offsets: vec![0], targets: Vec::new() };
        for row in neighbours {
            rows.targets.extend(row);
            rows.offsets.push(rows.targets.len() as u32);
        }
        rows
    }

    /// The edges among `members`, which are numbered from 0 in their order.
    pub(crate) fn induced(&self, members: &[usize]) -> Self {
        let mut indices = vec![None; self.len()];
        (0..).zip(members).for_each(|(index, &at)| indices[at] = Some(index));
        let index = |&next: &u32| indices[next as usize];
        Self::new(members.iter().map(|&at| self.neighbours(at).iter().filter_map(index)))
    }

    /// Twice the number of edges.
    pub(crate) fn arc_count(&self) -> usize {
        self.targets.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn neighbours(&self, index: usize) -> &[u32] {
        &self.targets[self.offsets[index] as usize..self.offsets[index + 1] as usize]
    }
}

/// Gives each node's score from the layers.
pub(crate) type Scores<'a> = dyn FnMut(&[Rows]) -> Result<Vec<u64>, Stopped> + 'a;

/// Scores every node of the open clusters at every step.
pub(crate) struct Rescored<'a, 'b> {
    pub(crate) scores: &'a mut Scores<'b>,
    pub(crate) ties: Ties,
}

impl Scorer for Rescored<'_, '_> {
    fn choose(
        &mut self,
        remaining: &Remaining,
        _: Cluster,
        count: usize,
    ) -> Result<Vec<Node>, Stopped> {
        let nodes = remaining.open_nodes();
        let scores = (self.scores)(&snapshot(remaining, &nodes))?;
        let removable =
            nodes.into_iter().zip(scores).filter(|&(node, _)| remaining.is_removable(node));
        let ranked = removable.map(|(node, score)| self.ties.rank(node, score));
        Ok(ranking::best_first(ranked.collect(), count))
    }
}

pub(crate) fn snapshot(remaining: &Remaining, nodes: &[Node]) -> Vec<Rows> {
    let mut indices = vec![0; remaining.graph().node_count()];
    (0..).zip(nodes).for_each(|(index, &node)| indices[node as usize] = index);
    map_layers(remaining.graph().layer_count(), nodes.len(), |layer| {
        let index = |neighbour| indices[neighbour as usize];
        Rows::new(nodes.iter().map(|&node| remaining.neighbours(node, layer).map(index)))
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
