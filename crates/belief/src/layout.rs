//! Where each message lies, and which nodes may be updated at the same time.
//!
//! Nodes are coloured so that no edge joins two of one *class*. The nodes of a class then share no message, so any
//! number of threads can update it and give the bits that one thread would. An edge's message lies with its lower
//! end, and the nodes lie in the order of the sweep. So half of the reads go in order.

use plexcut_graph::{Graph, Node};
use plexcut_search::{Budget, Stopped};
use rayon::prelude::*;

/// The edge ends of a block, which is one thread's task: about a tenth of a millisecond.
const BLOCK_ENDS: usize = 4096;

/// The edges from a node to one neighbour. Their messages lie side by side, in the order of the layers.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct Link {
    /// The slot of the first.
    pub(crate) slot: u32,
    /// One bit for each layer that joins the two.
    pub(crate) layers: u8,
}

/// A node that is still in play. Its links follow those of the member before it.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) node: Node,
    pub(crate) link_count: u32,
    pub(crate) cost: f32,
    /// The upper half of the double-precision odds that it is removed, as a mean that halves the weight of each
    /// earlier sweep.
    pub(crate) odds: u32,
}

/// Some nodes of one class.
pub(crate) struct Block {
    pub(crate) members: Vec<Member>,
    pub(crate) links: Vec<Link>,
}

/// The blocks of each class, in the order of their messages. It writes over `scratch`, which must have a word for
/// each edge and three for each node. Costs O(L E log(largest degree)).
pub(crate) fn classes(
    graph: &Graph,
    cost: impl Fn(Node) -> f32 + Sync,
    scratch: &mut [u32],
    budget: Budget,
) -> Result<Vec<Vec<Block>>, Stopped> {
    let mut classes = independent_sets(graph, &mut scratch[..graph.node_count()]);
    budget.check()?;
    // With equal degrees side by side, the processor can predict where each row ends.
    classes.par_iter_mut().for_each(|class| {
        class.sort_by_cached_key(|&node| {
            (graph.total_degree(node) as u32, graph.layer(0).degree(node) as u32)
        });
    });
    let slots = Slots::new(graph, classes.iter().flatten().copied(), scratch);
    let blocks = |class: &Vec<Node>| {
        let mut ends = 0;
        let runs = class.split_inclusive(|&node| {
            ends += graph.total_degree(node);
            let is_full = ends >= BLOCK_ENDS;
            ends *= usize::from(!is_full);
            is_full
        });
        let block = |nodes| budget.check().map(|()| Block::new(graph, nodes, &slots, &cost));
        Vec::from_iter(runs).into_par_iter().map(block).collect()
    };
    classes.par_iter().map(blocks).collect()
}

/// The slot of each edge. Those of a node's edges to higher nodes lie together, by neighbour and then by layer.
struct Slots<'a> {
    /// For each node, the first of those slots, and where its entries in `of_lower` begin.
    starts: &'a [[u32; 2]],
    /// The slots of each node's edges to lower nodes, by layer and then by neighbour.
    of_lower: &'a [u32],
}

impl<'a> Slots<'a> {
    fn new(graph: &Graph, order: impl Iterator<Item = Node>, scratch: &'a mut [u32]) -> Self {
        let lower = |node: Node| {
            let rows = graph.layers().iter().map(move |layer| layer.neighbours(node));
            rows.flat_map(move |row| row.iter().take_while(move |&&other| other < node))
        };
        let (of_lower, rest) = scratch.split_at_mut(graph.edge_count());
        let (next, rest) = rest.split_at_mut(graph.node_count());
        let higher = |node| (graph.total_degree(node) - lower(node).count()) as u32;
        next.par_iter_mut().zip(graph.nodes()).for_each(|(count, node)| *count = higher(node));
        let mut total = 0;
        order.for_each(|node| total += std::mem::replace(&mut next[node as usize], total));
        let (starts, mut end) = (rest.as_chunks_mut().0, 0);
        for node in graph.nodes() {
            // Only higher nodes take its slots, and none of them has had its turn.
            starts[node as usize] = [next[node as usize], end as u32];
            lower(node).for_each(|&other| {
                of_lower[end] = next[other as usize];
                next[other as usize] += 1;
                end += 1;
            });
        }
        Self { starts, of_lower }
    }
}

/// A greedy colouring of the union of the layers. It writes each node's class into `class_of`.
fn independent_sets(graph: &Graph, class_of: &mut [u32]) -> Vec<Vec<Node>> {
    let mut classes: Vec<Vec<Node>> = Vec::new();
    // The last node that had a neighbour in each class.
    let mut taken: Vec<Node> = Vec::new();
    for node in graph.nodes() {
        for layer in graph.layers() {
            for &earlier in layer.neighbours(node).iter().take_while(|&&other| other < node) {
                taken[class_of[earlier as usize] as usize] = node;
            }
        }
        let class = taken.iter().position(|&last| last != node).unwrap_or_else(|| {
            taken.push(node);
            classes.push(Vec::new());
            classes.len() - 1
        });
        class_of[node as usize] = class as u32;
        classes[class].push(node);
    }
    classes
}

impl Block {
    fn new(graph: &Graph, nodes: &[Node], slots: &Slots, cost: &impl Fn(Node) -> f32) -> Self {
        let mut links =
            Vec::with_capacity(nodes.iter().map(|&node| graph.total_degree(node)).sum());
        let mut ends = Vec::new();
        let member = |(at, &node): (usize, &Node)| {
            ends.clear();
            let [mut own, lower] = slots.starts[node as usize];
            let mut of_lower = slots.of_lower[lower as usize..].iter().copied();
            for (index, layer) in graph.layers().iter().enumerate() {
                layer.look_ahead(&nodes[at..]);
                let slot =
                    |&other| (other, index, if other < node { of_lower.next() } else { None });
                ends.extend(layer.neighbours(node).iter().map(slot));
            }
            ends.sort_by_key(|&(other, ..)| other);
            let first = links.len();
            for ends in ends.chunk_by(|a, b| a.0 == b.0) {
                let slot = ends[0].2.unwrap_or(own);
                own += if ends[0].0 < node { 0 } else { ends.len() as u32 };
                links.push(Link {
                    slot,
                    layers: ends.iter().map(|&(_, layer, _)| 1 << layer).sum(),
                });
            }
            links[first..].sort_by_key(|link| link.layers);
            Member { node, link_count: (links.len() - first) as u32, cost: cost(node), odds: 0 }
        };
        Self { members: nodes.iter().enumerate().map(member).collect(), links }
    }
}
