//! Trees that suit a cascade which is about to be run many times, with small changes.
//!
//! Near collapse, nine tenths of a cascade's work is orphans seeking new parents. If each tree is grown
//! in the reverse of the order in which nodes fall, a node's children have fallen before it or fall with
//! it, and there is next to nothing to seek.

use plexcut_graph::Node;

use super::{Decremental, REACHED};
use crate::{Cluster, trees::Link};

/// Stands in for the class of the nodes whose turn to join a tree has not come.
const WAITING: Cluster = REACHED - 1;

impl Decremental<'_> {
    /// Prepares for removals of most of `nodes`, whose loss must leave no cluster above the floor. It changes
    /// no cluster, and costs about as much as removing them.
    pub fn forecast(&mut self, nodes: &[Node]) {
        let checkpoint = self.checkpoint();
        self.remove_all(nodes);
        let fallen = std::mem::take(&mut self.moved);
        self.rollback(checkpoint);

        let mut order = Vec::new();
        for &node in fallen.iter().rev() {
            let class = std::mem::replace(&mut self.classes.of[node as usize], WAITING);
            if class != WAITING {
                order.push((class, node));
            }
        }
        order.sort_by_key(|&(class, _)| class);
        for members in order.chunk_by(|a, b| a.0 == b.0) {
            debug_assert_eq!(members.len(), self.classes.size(members[0].0));
            for layer in 0..self.graph.layer_count() {
                self.plant_in_order(members, layer);
            }
        }
    }

    /// Grows the tree of one class from its first member. Each of the others joins as soon as it and the
    /// members before it give it a path.
    fn plant_in_order(&mut self, members: &[(Cluster, Node)], layer: usize) {
        let edges = self.graph.layer(layer);
        let (class, root) = members[0];
        self.trees.set_root(class, layer, root);
        members.iter().for_each(|&(_, node)| self.classes.of[node as usize] = WAITING);
        let (mut rank, gap) = (0, u32::MAX / members.len() as u32);
        let mut joining = Vec::new();
        for &(_, node) in members {
            let neighbours = edges.neighbours(node).iter().copied();
            let parent = neighbours
                .filter(|&next| self.classes.of[next as usize] == class)
                .min_by_key(|&next| self.trees.get(next, layer).rank);
            self.classes.of[node as usize] = REACHED;
            joining.extend(parent.or((node == root).then_some(root)).map(|parent| (node, parent)));
            while let Some((child, parent)) = joining.pop() {
                if self.classes.of[child as usize] == REACHED {
                    self.classes.of[child as usize] = class;
                    self.trees.set(child, layer, Link { parent, rank });
                    rank += gap;
                    let stranded = edges
                        .neighbours(child)
                        .iter()
                        .filter(|&&next| self.classes.of[next as usize] == REACHED);
                    joining.extend(stranded.map(|&next| (next, child)));
                }
            }
            self.work += 2 * (1 + edges.degree(node) as u64);
        }
    }
}
