//! The loss of an edge. It matters only if a spanning tree uses it, and then it orphans one node.

use plexcut_graph::{Node, prefetch};

use super::Decremental;
use crate::Topology;

impl<G: Topology> Decremental<'_, G> {
    /// The same clusters, on another `graph` of the same nodes. It lets the owner of a graph change it
    /// between calls. O(1).
    #[inline]
    pub fn on(self, graph: &G) -> Decremental<'_, G> {
        Decremental {
            graph,
            floor: self.floor,
            classes: self.classes,
            trees: self.trees,
            orphans: self.orphans,
            unsettled: self.unsettled,
            moved: self.moved,
            shrinkage: self.shrinkage,
            open_checkpoints: self.open_checkpoints,
            by_size: self.by_size,
            heaped: self.heaped,
            reached: self.reached,
            steps: self.steps,
            work: self.work,
        }
    }

    /// Takes note that the graph has just lost the edge between `ends` in `layer`. A rollback undoes this
    /// if the graph gets the edge back too. Costs O(1) off the trees, and otherwise about the edges of the
    /// nodes that move.
    #[inline]
    pub fn lose_edge(&mut self, layer: usize, ends: [Node; 2]) {
        self.moved.clear();
        let [u, v] = ends;
        let Some(class) = self.cluster_of(u) else { return };
        if self.cluster_of(v) != Some(class) {
            return;
        }
        let hangs_from = |child, parent| self.trees.get(child, layer).parent == parent;
        let orphan = match (hangs_from(u, v), hangs_from(v, u)) {
            (true, _) => u,
            (_, true) => v,
            _ => return,
        };
        self.reattach(orphan, layer, class);
        while self.step() {}
    }

    /// Hints that [`Self::lose_edge`] will soon be called with these arguments.
    #[inline]
    pub fn prefetch_edge(&self, layer: usize, ends: [Node; 2]) {
        for end in ends {
            prefetch(&self.classes.of, end as usize);
            self.trees.prefetch(end, layer);
        }
    }
}
