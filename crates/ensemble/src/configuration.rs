//! The configuration model, without loops or repeated edges.

use std::cmp::Reverse;

use plexcut_graph::{Layer, Node, Random};

use crate::rewired;

/// Why no graph has a sequence of degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoGraph {
    /// Their sum is odd.
    OddSum,
    /// The nodes of high degree need more neighbours than the others have edges for.
    TooFewNeighbours,
}

/// A layer drawn uniformly from those with exactly these `degrees`. Costs about O(N log N + E).
pub fn configuration(degrees: &[usize], random: &mut Random) -> Result<Layer, NoGraph> {
    let start = Layer::from_edges(degrees.len(), &havel_hakimi(degrees)?);
    // The start joins the hubs to each other as no random graph does, so it is mixed twice over.
    Ok(rewired(degrees.len(), &rewired(degrees.len(), &start, random), random))
}

/// Joins the node that lacks the most edges to those that lack the next most, and so on. That finds a
/// graph whenever there is one (Havel, 1955; Hakimi, 1962).
fn havel_hakimi(degrees: &[usize]) -> Result<Vec<(Node, Node)>, NoGraph> {
    if degrees.iter().filter(|&degree| degree % 2 == 1).count() % 2 == 1 {
        return Err(NoGraph::OddSum);
    }
    let mut lacking = Vec::from_iter(degrees.iter().copied().zip(0..));
    lacking.sort_by_key(|&(degree, _)| Reverse(degree));
    let (mut edges, mut rest) = (Vec::new(), &mut lacking[..]);
    while let [(degree @ 1.., node), others @ ..] = rest {
        let Some(&(least @ 1.., _)) = others.get(*degree - 1) else {
            return Err(NoGraph::TooFewNeighbours);
        };
        // Of the nodes that tie for the last places, the last are taken, which keeps all in order.
        let above = others.partition_point(|other| other.0 > least);
        let end = others.partition_point(|other| other.0 >= least);
        for at in (0..above).chain(end - (*degree - above)..end) {
            others[at].0 -= 1;
            edges.push((*node, others[at].1));
        }
        rest = others;
    }
    Ok(edges)
}
