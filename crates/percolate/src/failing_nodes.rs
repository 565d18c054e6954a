//! The sweep of several layers that lose nodes, which runs forwards on [`Decremental`].

use plexcut_graph::{Graph, Layer, Node};
use plexcut_mutual::{Decremental, Topology};
use plexcut_search::{Budget, Stopped};

use crate::{STEPS_PER_CHECK, trunk};

/// As [`plexcut_mutual::curve`], but it heeds the `budget`, and plants its trees to suit the `order`.
pub(crate) fn sweep(graph: &Graph, order: &[Node], budget: Budget) -> Result<Vec<u32>, Stopped> {
    let mut steps = vec![order.len() as u32; graph.node_count()];
    (0..).zip(order).for_each(|(step, &node)| steps[node as usize] = step);
    let ordered = OrderedGraph { graph, steps, last_step: order.len() as u32 };
    let mut clusters = Decremental::whole(&ordered, 1);
    let mut largest = Vec::with_capacity(order.len() + 1);
    while let Some(cluster) = clusters.largest() {
        let step = largest.len();
        largest.push(clusters.members(cluster).len() as u32);
        let Some(&node) = order.get(step) else { break };
        if step % STEPS_PER_CHECK == 0 {
            budget.check()?;
        }
        clusters.look_ahead(&order[step..]);
        clusters.remove(node);
    }
    let alone = (largest.len()..=order.len()).map(|step| u32::from(step < graph.node_count()));
    largest.extend(alone);
    Ok(largest)
}

/// A graph, and the step at which each node fails. A protected node has the last.
struct OrderedGraph<'a> {
    graph: &'a Graph,
    steps: Vec<u32>,
    last_step: u32,
}

impl Topology for OrderedGraph<'_> {
    type Layer = Layer;

    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    #[inline]
    fn layers(&self) -> &[Layer] {
        self.graph.layers()
    }

    fn trunk(
        &self,
        layer: usize,
        members: &[Node],
        is_member: impl Fn(Node) -> bool,
    ) -> Vec<[Node; 2]> {
        let first_step = members.iter().map(|&node| self.steps[node as usize]).min().unwrap_or(0);
        let lasts = |node: Node| self.steps[node as usize] >= first_step.midpoint(self.last_step);
        trunk::grow(self, members, lasts, |node| {
            self.layer(layer).neighbours(node).iter().copied().filter(|&other| is_member(other))
        })
    }
}
