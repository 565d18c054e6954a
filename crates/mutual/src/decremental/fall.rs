//! The order in which a cascade cuts nodes off from the largest cluster.

use plexcut_graph::{Node, NodeSet};
use plexcut_search::{Budget, Stopped};

use super::Decremental;
use crate::Cluster;

/// The steps of a cascade between looks at the budget.
const STEPS_BETWEEN_POLLS: usize = 1 << 14;

/// A structural set, with what it sets off.
#[derive(Debug)]
pub struct Cascade {
    /// The set.
    pub removed: Vec<Node>,
    /// All the other nodes, in an order in which they fall out of the oversized clusters.
    pub fall_order: Vec<Node>,
}

impl Decremental<'_> {
    /// Removes `nodes` from the only cluster, and lists the others in the order in which they fall out of it.
    /// Where it splits, the largest part stays and the others fall whole. Costs as [`Self::remove_all`].
    pub fn fall_order(mut self, nodes: &[Node], budget: Budget) -> Result<Vec<Node>, Stopped> {
        let mut followed: Cluster = 0;
        self.take_out(nodes);
        for step in 0.. {
            let named = self.classes.count() as Cluster;
            if step % STEPS_BETWEEN_POLLS == 0 {
                budget.check()?;
            }
            if !self.step() {
                break;
            }
            // The nodes of a new class are listed already, and are listed again if they fall later.
            for class in named..self.classes.count() as Cluster {
                if self.classes.size(class) > self.classes.size(followed) {
                    self.moved.extend_from_slice(self.classes.members(followed));
                    self.classes.dissolve(std::mem::replace(&mut followed, class));
                } else {
                    self.classes.dissolve(class);
                }
            }
        }
        let mut is_listed = NodeSet::repeat(false, self.classes.of.len());
        nodes.iter().for_each(|&node| is_listed.set(node as usize, true));
        self.moved.reverse();
        self.moved.retain(|&node| !is_listed.replace(node as usize, true));
        self.moved.reverse();
        Ok(self.moved)
    }
}
