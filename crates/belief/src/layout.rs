//! Where each message lies, and which nodes may be updated at the same time.
//!
//! Nodes are coloured so that no edge joins two of one *class*. A class then reads only what other
//! classes wrote, so any number of threads can update it and give the bits that one thread would. Each
//! node's messages lie together, in the order of the sweep: writes go in order, and only reads jump.

use plexcut_graph::{Graph, Node};
use plexcut_search::{Budget, Stopped};
use rayon::prelude::*;

use crate::MOST_LAYERS;

/// The messages of a block, which is one thread's task: about a tenth of a millisecond.
const BLOCK_MESSAGES: usize = 4096;

/// The messages between two neighbours, one in each direction for each layer that joins them.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    incoming: u32,
    /// The place of the first outgoing message in its block, above one bit for each layer.
    outgoing: u32,
}

impl Link {
    /// The most messages that a block can address.
    const MOST_OUTGOING: usize = 1 << (32 - MOST_LAYERS);

    #[inline(always)]
    pub(crate) fn incoming(self) -> usize {
        self.incoming as usize
    }

    #[inline(always)]
    pub(crate) fn outgoing(self) -> usize {
        (self.outgoing >> MOST_LAYERS) as usize
    }

    #[inline(always)]
    pub(crate) fn layers(self) -> u32 {
        self.outgoing & ((1 << MOST_LAYERS) - 1)
    }
}

/// A node that is still in play. Its links follow those of the member before it.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) node: Node,
    pub(crate) link_count: u32,
    pub(crate) cost: f32,
    /// The odds that it is removed, as a mean that halves the weight of each earlier sweep.
    pub(crate) odds: f64,
}

/// Some nodes of one class.
pub(crate) struct Block {
    pub(crate) members: Vec<Member>,
    pub(crate) links: Vec<Link>,
    pub(crate) message_count: usize,
}

/// Whether the messages of `graph` can be addressed.
pub(crate) fn fits(graph: &Graph) -> bool {
    u32::try_from(2 * graph.edge_count()).is_ok()
        && graph.nodes().all(|node| graph.total_degree(node) + BLOCK_MESSAGES < Link::MOST_OUTGOING)
}

/// The blocks of each class, in the order of their messages. Costs O(L E log(largest degree)).
pub(crate) fn classes(
    graph: &Graph,
    cost: impl Fn(Node) -> f32 + Sync,
    budget: Budget,
) -> Result<Vec<Vec<Block>>, Stopped> {
    let mut classes = independent_sets(graph);
    budget.check()?;
    // With equal degrees side by side, the processor can predict where each row ends.
    classes.par_iter_mut().for_each(|class| {
        class.sort_by_cached_key(|&node| (graph.total_degree(node), graph.layer(0).degree(node)));
    });
    let (mut starts, mut total) = (vec![0; graph.node_count()], 0);
    for &node in classes.iter().flatten() {
        starts[node as usize] = total;
        total += graph.total_degree(node) as u32;
    }
    let incoming = incoming_places(graph, &starts, total);
    let block_of = |node: &Node| starts[*node as usize] as usize / BLOCK_MESSAGES;
    let blocks = |class: &Vec<Node>| {
        let runs = class.chunk_by(|a, b| block_of(a) == block_of(b)).collect::<Vec<_>>();
        runs.par_iter()
            .map(|nodes| {
                let incoming = &incoming[starts[nodes[0] as usize] as usize..];
                budget.check().map(|()| Block::new(graph, nodes, incoming, &cost))
            })
            .collect()
    };
    classes.par_iter().map(blocks).collect()
}

/// For each end of an edge, the place of the message that comes in along it. A node's ends begin at its entry of
/// `starts`, layer by layer. So do its messages, but by neighbour and then by layer, as this pass meets them.
fn incoming_places(graph: &Graph, starts: &[u32], total: u32) -> Vec<u32> {
    let (mut incoming, mut next) = (vec![0; total as usize], starts.to_vec());
    for node in graph.nodes() {
        let neighbours = graph.layers().iter().flat_map(|layer| layer.neighbours(node));
        let mut end = starts[node as usize] as usize;
        neighbours.for_each(|&other| {
            incoming[end] = next[other as usize];
            next[other as usize] += 1;
            end += 1;
        });
    }
    incoming
}

/// A greedy colouring of the union of the layers.
fn independent_sets(graph: &Graph) -> Vec<Vec<Node>> {
    let mut class_of = vec![0u32; graph.node_count()];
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
    /// `incoming` starts with the entries of [`incoming_places`] for `nodes`.
    fn new(graph: &Graph, nodes: &[Node], incoming: &[u32], cost: &impl Fn(Node) -> f32) -> Self {
        let message_count = nodes.iter().map(|&node| graph.total_degree(node)).sum();
        let mut links = Vec::with_capacity(message_count);
        let (mut ends, mut outgoing) = (Vec::new(), 0);
        let member = |(at, &node): (usize, &Node)| {
            ends.clear();
            let mut places = incoming[outgoing as usize..].iter();
            for (index, layer) in graph.layers().iter().enumerate() {
                layer.look_ahead(&nodes[at..]);
                let row = layer.neighbours(node).iter().zip(&mut places);
                ends.extend(row.map(|(&other, &place)| (other, index, place)));
            }
            ends.sort_by_key(|&(other, ..)| other);
            let first = links.len();
            for ends in ends.chunk_by(|a, b| a.0 == b.0) {
                let layers: u32 = ends.iter().map(|&(_, layer, _)| 1 << layer).sum();
                links
                    .push(Link { incoming: ends[0].2, outgoing: outgoing << MOST_LAYERS | layers });
                outgoing += ends.len() as u32;
            }
            links[first..].sort_by_key(|link| link.layers());
            Member { node, link_count: (links.len() - first) as u32, cost: cost(node), odds: 0.0 }
        };
        Self { members: nodes.iter().enumerate().map(member).collect(), links, message_count }
    }
}
