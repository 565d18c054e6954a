//! The cheapest set of a tiny cluster, by dynamic programming over its subsets of nodes.
//!
//! A set of nodes above the cap holds no oversized mutual cluster exactly if some layer splits it in two,
//! and neither side holds one. So the least cost f(S) is 0 where |S| ≤ cap, and otherwise the least of
//! cut(A, S − A) + f(A) + f(S − A) over the subsets A and the layers. That takes O(3^N L).

use crate::piece::Piece;
use crate::{Edge, Link, Problem};

/// One node more triples the work, which is a few milliseconds here.
const MOST_NODES: usize = 14;

/// The work of [`cheapest`], if the piece is small enough.
pub(crate) fn work(piece: &Piece) -> Option<f64> {
    (piece.node_count <= MOST_NODES)
        .then(|| (3usize.pow(piece.node_count as u32) * piece.layer_count / 4) as f64)
}

pub(crate) fn cheapest(problem: Problem, piece: &Piece) -> Vec<Edge> {
    let (nodes, layers, all) =
        (piece.node_count, piece.layer_count, (1usize << piece.node_count) - 1);
    // The cost of the edges from a node into a subset. Only sums are taken, as a protected edge costs ∞.
    let mut into = vec![vec![0.0; all + 1]; layers * nodes];
    for &(edge, Link { layer, ends: [u, v] }) in &piece.edges {
        let cost = if problem.is_protected(edge) { f64::INFINITY } else { problem.cost(edge) };
        for (from, to) in [(u, v), (v, u)] {
            let row = &mut into[layer as usize * nodes + from as usize];
            (0..=all).filter(|subset| subset >> to & 1 == 1).for_each(|subset| row[subset] += cost);
        }
    }
    let (mut least, mut splits) = (vec![0.0; all + 1], vec![None; all + 1]);
    for subset in (0..=all).filter(|subset| subset.count_ones() as usize > problem.cap) {
        let rest = subset & (subset - 1);
        for side in std::iter::successors(Some(rest), |&side| {
            Some((side - 1) & rest).filter(|&next| next > 0)
        }) {
            let below = least[side] + least[subset ^ side];
            for layer in 0..layers {
                if splits[subset].is_some() && below >= least[subset] {
                    break;
                }
                let members = (0..nodes).filter(|node| side >> node & 1 == 1);
                let cost = below
                    + members.map(|node| into[layer * nodes + node][subset ^ side]).sum::<f64>();
                if splits[subset].is_none() || cost < least[subset] {
                    (least[subset], splits[subset]) = (cost, Some((side, layer)));
                }
            }
        }
    }
    let (mut removed, mut open) = (Vec::new(), vec![all]);
    while let Some(subset) = open.pop() {
        let Some((side, layer)) = splits[subset] else { continue };
        let crosses =
            |[u, v]: [u32; 2]| subset >> u & subset >> v & (side >> u ^ side >> v) & 1 == 1;
        removed.extend(
            piece.layer(layer).iter().filter(|(_, link)| crosses(link.ends)).map(|at| at.0),
        );
        open.extend([side, subset ^ side]);
    }
    removed
}
