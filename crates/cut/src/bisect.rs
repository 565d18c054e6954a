//! One multilevel bisection: coarsen, cut the coarsest graph, and refine on the way back.

use plexcut_graph::Random;
use plexcut_search::Budget;
use rand::RngExt;

use crate::{
    hierarchy::Hierarchy,
    level::Level,
    piece::{PROTECTED, Piece},
    refine::{Bisection, SEPARATOR, Side},
};

/// The seeds from which a side is grown on the coarsest level.
const SEEDS: usize = 6;

/// A piece of more nodes than this has no small cut if more than this share of its edges cross the
/// coarsest one. Lattices of 1,000 nodes stay below it, and random graphs of mean degree 3 are above.
const SMALL_PIECE: usize = 1000;
const MOST_CUT_SHARE: f64 = 0.1;

/// Whether each node is in a cheap separator that leaves two sides within `limits`. It gives `None` if the
/// piece has no small cut, or if the budget is cut short.
pub(crate) fn bisect(
    piece: &Piece,
    limits: [u64; 2],
    budget: Budget,
    random: &mut Random,
) -> Option<Vec<bool>> {
    let total = piece.level.node_count() as u64;
    // Several clusters fit in the slack, so that a growing side cannot leap over it.
    let most_size = ((limits[0] + limits[1] - total) / 2).min(total / 30);
    let hierarchy = Hierarchy::new(&piece.level, most_size, budget, random).ok()?;
    let coarsest = hierarchy.level(hierarchy.depth());
    let grown = std::iter::repeat_with(|| {
        let sides = grow(coarsest, limits, random);
        Bisection { level: coarsest, sides, limits, costs: None }
    });
    let mut bisection = grown.take(SEEDS).min_by_key(Bisection::edge_cut)?;
    let is_small = |cut: u64| cut as f64 <= MOST_CUT_SHARE * piece.edge_weight() as f64;
    if piece.level.node_count() > SMALL_PIECE && !is_small(bisection.edge_cut()) {
        return None;
    }
    for depth in (0..hierarchy.depth()).rev() {
        budget.check().ok()?;
        bisection.refine();
        let cluster_of = hierarchy.cluster_of(depth);
        let sides = cluster_of.iter().map(|&cluster| bisection.sides[cluster as usize]).collect();
        bisection = Bisection { level: hierarchy.level(depth), sides, ..bisection };
    }
    cover(piece, &mut bisection.sides);
    bisection.costs = Some(&piece.costs);
    bisection.refine();
    let separator: Vec<bool> = bisection.sides.iter().map(|&side| side == SEPARATOR).collect();
    let cuts_protected =
        separator.iter().zip(&piece.costs).any(|(&is, &cost)| is && cost == PROTECTED);
    (!cuts_protected).then_some(separator)
}

/// Grows side 0 from a random node, always by the neighbour that adds least to the cut, and stops it at the
/// smallest cut that keeps both sides within their limits. The level must be connected.
fn grow(level: &Level, limits: [u64; 2], random: &mut Random) -> Vec<Side> {
    let weight = |node| level.edges(node).iter().map(|&(_, weight)| i64::from(weight)).sum::<i64>();
    let mut gains: Vec<i64> = level.nodes().map(|node| -weight(node)).collect();
    let total: u64 = level.nodes().map(|node| level.size(node)).sum();
    let mut sides: Vec<Side> = vec![1; level.node_count()];
    let seed = random.random_range(level.nodes());
    let mut queue = std::collections::BinaryHeap::from([(0, seed)]);
    let (mut order, mut size, mut cut, mut best) = (Vec::new(), 0, 0, (i64::MAX, 0));
    // Gains only rise, so a node's newest entry comes out first.
    while let Some((_, node)) = queue.pop() {
        if sides[node as usize] == 0 {
            continue;
        }
        size += level.size(node);
        if size > limits[0] {
            break;
        }
        sides[node as usize] = 0;
        order.push(node);
        cut -= gains[node as usize];
        if total - size <= limits[1] {
            best = best.min((cut, order.len()));
        }
        for &(other, weight) in level.edges(node).iter().filter(|edge| sides[edge.0 as usize] == 1)
        {
            gains[other as usize] += 2 * i64::from(weight);
            queue.push((gains[other as usize], other));
        }
    }
    order[best.1..].iter().for_each(|&node| sides[node as usize] = 1);
    sides
}

/// Moves the cheaper end of each edge between the sides into the separator.
fn cover(piece: &Piece, sides: &mut [Side]) {
    for node in piece.level.nodes() {
        for &(other, _) in piece.level.edges(node) {
            if (sides[node as usize], sides[other as usize]) == (0, 1) {
                let cheaper = std::cmp::min_by_key(node, other, |&at| piece.costs[at as usize]);
                sides[cheaper as usize] = SEPARATOR;
            }
        }
    }
}
