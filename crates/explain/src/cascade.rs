//! The cascade that follows the removal of a set, round by round.
//!
//! **Definition.** The mutual clusters above the cap are the first *large pieces*. The set is removed
//! from them, and the layers then take turns, as in Buldyrev et al. (Nature 464, 1025, 2010). In its
//! turn a layer splits each large piece into its components, and a node whose component is within the
//! cap is *cut off*. A turn that changes anything is a *round*. All the large pieces are followed, and
//! not the largest alone, which may crumble while a smaller one holds.
//!
//! **Cost.** Near collapse there are thousands of rounds, so a piece is not searched again in each.
//! It keeps its components in each layer under removal, and a round costs about the edges of the nodes
//! that it cuts off. Only a piece that splits into several large ones is set up anew.

use plexcut_graph::{Graph, Node, NodeSet, node_set};
use plexcut_mutual::Decremental;

use crate::subgraphs::Subgraphs;

/// One turn of one layer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Round {
    /// The layer's position.
    pub layer: usize,
    /// The nodes that it cuts off, in rising order. There are none if it only splits a large piece.
    pub cut_off: Vec<Node>,
    /// The size of the largest piece that it leaves above the cap, or 0.
    pub largest_piece: usize,
}

/// How the mutual clusters above the cap come apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cascade {
    /// The nodes of those clusters before any removal, in rising order.
    pub nodes: Vec<Node>,
    /// For each of `nodes`, were the set removed one node at a time: the number of removals after which
    /// it is first in no cluster above the cap.
    pub steps: Vec<Option<usize>>,
    /// The size of the largest piece once the set is gone and before any round, or 0.
    pub largest_piece: usize,
    /// The rounds after the whole set is removed at once.
    pub rounds: Vec<Round>,
}

/// The cascade after the loss of `removed`. Costs about O(E log N), and O(E) more for each round that
/// splits a piece into several above the `cap`.
pub fn cascade(graph: &Graph, removed: &[Node], cap: usize) -> Cascade {
    let mut clusters = Decremental::whole(graph, cap);
    let is_removed = node_set(graph.node_count(), removed.iter().copied());
    let piece = |cluster| {
        let members = clusters.members(cluster).iter().copied();
        Piece::new(members.filter(|&node| !is_removed[node as usize]), 0)
    };
    let pieces = Vec::from_iter(clusters.clusters().map(piece));
    let largest_piece = pieces.iter().map(|piece| piece.nodes.len()).max();
    let nodes = Vec::from_iter(graph.nodes().filter(|&node| clusters.cluster_of(node).is_some()));

    let mut steps = vec![None; graph.node_count()];
    for (step, &node) in (1..).zip(removed) {
        clusters.remove(node);
        let left = clusters.moved().iter().filter(|&&node| clusters.cluster_of(node).is_none());
        left.for_each(|&node| steps[node as usize] = Some(step));
    }
    drop(clusters);
    Cascade {
        steps: nodes.iter().map(|&node| steps[node as usize]).collect(),
        nodes,
        largest_piece: largest_piece.unwrap_or(0),
        rounds: rounds(graph, pieces, cap),
    }
}

/// The cascade once `graph` has lost the edges that `left` lacks. Its `steps` are those that the caller
/// has found for each node. Costs as [`cascade`].
pub fn cascade_of_edges(
    graph: &Graph,
    left: &Graph,
    steps: &[Option<usize>],
    cap: usize,
) -> Cascade {
    let clusters = Decremental::whole(graph, cap);
    let piece = |cluster| Piece::new(clusters.members(cluster).iter().copied(), 0);
    let pieces = Vec::from_iter(clusters.clusters().map(piece));
    let nodes = Vec::from_iter(graph.nodes().filter(|&node| clusters.cluster_of(node).is_some()));
    Cascade {
        steps: nodes.iter().map(|&node| steps[node as usize]).collect(),
        nodes,
        largest_piece: pieces.iter().map(|piece| piece.nodes.len()).max().unwrap_or(0),
        rounds: rounds(left, pieces, cap),
    }
}

/// Nodes that no layer has parted before the turn `since`.
struct Piece {
    nodes: Vec<Node>,
    since: usize,
}

impl Piece {
    fn new(nodes: impl Iterator<Item = Node>, since: usize) -> Self {
        let mut nodes = Vec::from_iter(nodes);
        nodes.sort_unstable();
        Self { nodes, since }
    }
}

/// What one turn does to all the pieces.
#[derive(Default)]
struct Turn {
    round: Round,
    splits: bool,
    /// The largest piece that is known from this turn on to be a mutual cluster.
    settled: usize,
}

/// Pieces do not affect each other, so each is followed to its end alone, and their turns are merged.
fn rounds(graph: &Graph, mut pieces: Vec<Piece>, cap: usize) -> Vec<Round> {
    let mut subgraphs = Subgraphs::new(graph.node_count());
    let mut turns = Vec::new();
    while let Some(piece) = pieces.pop() {
        pieces.extend(follow(&subgraphs.induce(graph, &piece.nodes), &piece, cap, &mut turns));
    }
    let (mut rounds, mut settled) = (Vec::new(), 0);
    for Turn { mut round, splits, settled: newly } in turns {
        settled = settled.max(newly);
        if splits || !round.cut_off.is_empty() {
            round.cut_off.sort_unstable();
            rounds.push(Round { largest_piece: round.largest_piece.max(settled), ..round });
        }
    }
    rounds
}

/// Adds to `turns` what happens to `piece`, of which `graph` is the subgraph, until it is gone, is a
/// mutual cluster, or splits into the several large pieces that are returned.
fn follow(graph: &Graph, piece: &Piece, cap: usize, turns: &mut Vec<Turn>) -> Vec<Piece> {
    let layer_count = graph.layer_count();
    let layers = Vec::from_iter((0..layer_count).map(|layer| graph.select_layers(&[layer])));
    // For each layer that has had a turn: its components, and how many of `gone` they have lost.
    let mut components: Vec<Option<(Decremental, usize)>> = vec![None; layer_count];
    let (mut gone, mut is_gone) = (Vec::new(), NodeSet::repeat(false, graph.node_count()));
    let original = |&node: &Node| piece.nodes[node as usize];
    let (mut number, mut layers_connected) = (piece.since, 0);
    loop {
        let (layer, gone_before) = (number % layer_count, gone.len());
        let is_first_turn = components[layer].is_none();
        let (found, lost) = components[layer]
            .get_or_insert_with(|| (Decremental::new(&layers[layer], &is_gone, cap), gone.len()));
        found.remove_all(&gone[*lost..]);
        let everyone = if is_first_turn { graph.nodes() } else { 0..0 };
        for node in everyone.chain(found.moved().iter().copied()) {
            if found.cluster_of(node).is_none() && !is_gone.replace(node as usize, true) {
                gone.push(node);
            }
        }
        *lost = gone.len();

        if number == turns.len() {
            turns.push(Turn { round: Round { layer, ..Round::default() }, ..Turn::default() });
        }
        let turn = &mut turns[number];
        number += 1;
        let parts = Vec::from_iter(found.clusters().map(|cluster| found.members(cluster)));
        let largest = parts.iter().map(|part| part.len()).max().unwrap_or(0);
        turn.round.cut_off.extend(gone[gone_before..].iter().map(original));
        turn.round.largest_piece = turn.round.largest_piece.max(largest);
        if parts.len() != 1 {
            turn.splits |= parts.len() > 1;
            return parts
                .iter()
                .map(|part| Piece::new(part.iter().map(original), number))
                .collect();
        }
        layers_connected = if gone.len() > gone_before { 1 } else { layers_connected + 1 };
        if layers_connected == layer_count {
            turn.settled = turn.settled.max(largest);
            return Vec::new();
        }
    }
}
