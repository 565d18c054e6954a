//! Sweeps of one layer: the order is run backwards, and a union-find joins the components.

use plexcut_graph::{Layer, Node};
use plexcut_mutual::UnionFind;
use plexcut_search::{Budget, Stopped};

use crate::STEPS_PER_CHECK;

/// How many edges ahead to ask for the union-find's entries.
const LOOK_AHEAD: usize = 16;

/// The largest component before and after each removal of `order`, which holds every node once.
pub(crate) fn node_sweep(
    layer: &Layer,
    order: &[Node],
    budget: Budget,
) -> Result<Vec<u32>, Stopped> {
    let mut steps = vec![0; order.len()];
    (0..).zip(order).for_each(|(step, &node)| steps[node as usize] = step);
    let mut growth = Growth::new(order.len());
    // Sizes are noted at the step of the edge that makes them, and spread to the other steps after.
    let mut largest = vec![1; order.len() + 1];
    largest[order.len()] = 0;
    let mut edges = Vec::new();
    for (batch, nodes) in order.chunks(STEPS_PER_CHECK).enumerate().rev() {
        budget.check()?;
        // Nodes are renamed by their step. Listing a batch's edges first, with no branch on whether
        // the far end is present, lets the cache misses overlap.
        let mut count = 0;
        for (at, &node) in nodes.iter().enumerate().rev() {
            layer.prefetch_offset(nodes[at.saturating_sub(16)]);
            layer.prefetch_row(nodes[at.saturating_sub(8)]);
            let (step, neighbours) =
                ((batch * STEPS_PER_CHECK + at) as Node, layer.neighbours(node));
            if edges.len() < count + neighbours.len() {
                edges.resize(2 * (count + neighbours.len()), [0; 2]);
            }
            for &neighbour in neighbours {
                edges[count] = [step, steps[neighbour as usize]];
                count += usize::from(edges[count][1] > step);
            }
        }
        for (at, &edge) in edges[..count].iter().enumerate() {
            growth.expect(edges.get(at + LOOK_AHEAD));
            largest[edge[0] as usize] = growth.add(edge);
        }
    }
    let mut size = 0;
    for slot in largest.iter_mut().rev() {
        size = size.max(*slot);
        *slot = size;
    }
    Ok(largest)
}

/// The largest component before and after each removal of `order`, which holds every edge once.
pub(crate) fn edge_sweep(
    node_count: usize,
    order: &[[Node; 2]],
    budget: Budget,
) -> Result<Vec<u32>, Stopped> {
    let mut growth = Growth::new(node_count);
    let mut largest = vec![1; order.len() + 1];
    for (step, &edge) in order.iter().enumerate().rev() {
        if step % STEPS_PER_CHECK == 0 {
            budget.check()?;
        }
        growth.expect(order.get(step.wrapping_sub(LOOK_AHEAD)));
        largest[step] = growth.add(edge);
    }
    Ok(largest)
}

/// The components of a growing set of edges.
struct Growth {
    components: UnionFind,
    largest: u32,
}

impl Growth {
    fn new(node_count: usize) -> Self {
        Self { components: UnionFind::new(node_count), largest: 1 }
    }

    #[inline(always)]
    fn expect(&self, edge: Option<&[Node; 2]>) {
        edge.into_iter().flatten().for_each(|&end| self.components.prefetch(end));
    }

    /// Adds an edge, and gives the size of the largest component.
    #[inline(always)]
    fn add(&mut self, [u, v]: [Node; 2]) -> u32 {
        let root = self.components.union(u, v);
        self.largest = self.largest.max(self.components.size(root) as u32);
        self.largest
    }
}
