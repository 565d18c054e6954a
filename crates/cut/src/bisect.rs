//! One multilevel bisection: coarsen, cut the coarsest graph, and refine on the way back.

pub(crate) mod edges;

use plexcut_graph::Random;
use plexcut_search::Budget;
use rand::RngExt;

use crate::{
    hierarchy::Hierarchy,
    level::Level,
    piece::Piece,
    refine::{Bisection, Side},
};

/// The seeds from which a side is grown on the coarsest level.
const SEEDS: usize = 6;

/// Whether each node is in a cheap separator that leaves two sides within `limits`. It gives `None` if the
/// separator that it finds holds a protected node, or if the budget is cut short.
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
    let mut sides = grown.take(SEEDS).min_by_key(Bisection::edge_cut)?.sides;
    // A boundary that is too broad for flows on one level is broader still on the finer ones.
    let mut is_narrow = true;
    for depth in (0..hierarchy.depth()).rev() {
        budget.check().ok()?;
        if is_narrow {
            let level = hierarchy.level(depth + 1);
            let mut bisection = Bisection { level, sides, limits, costs: None };
            is_narrow = bisection.refine(piece.flow_allowance());
            sides = bisection.sides;
        }
        sides =
            hierarchy.cluster_of(depth).iter().map(|&cluster| sides[cluster as usize]).collect();
    }
    piece.cover(&mut sides);
    piece.refined_separator(sides, limits, &piece.costs, piece.flow_allowance())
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
