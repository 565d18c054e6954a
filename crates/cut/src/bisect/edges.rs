//! Recursive bisection that cuts edges, where the rest of this crate cuts nodes.

use plexcut_graph::{NO_NODE, Node, Random};
use plexcut_search::Budget;

use super::{SEEDS, grow};
use crate::refine::{Bisection, Side};
use crate::{BISECTION_WORK, SETUP_WORK, hierarchy::Hierarchy, level::Level, limits};

/// Heavier edges count as this heavy, so that the weights of a coarse level still fit in 32 bits.
const MOST_WEIGHT: u32 = 1 << 24;

/// Flows refine a boundary with up to this many edge ends, or a tenth of all. See `Piece::flow_allowance`.
const FREE_FLOW_ENDS: usize = 10_000;

/// Divides the nodes into connected parts of at most `most_size`, so that the `edges` between parts weigh
/// little. Gives each node's part, named by one of its nodes, and the work. It gives up once the cut weighs
/// more than `most_weight`, or the clock of `budget` runs out. Costs O((N + E) log(N / most_size)).
pub fn partition(
    node_count: usize,
    edges: &[([Node; 2], u32)],
    most_size: usize,
    most_weight: f64,
    budget: Budget,
    random: &mut Random,
) -> (Option<Vec<Node>>, u64) {
    let mut parts = Vec::from_iter(0..node_count as Node);
    let mut open = components(&level_of(node_count, edges), &parts, &vec![0; node_count]);
    let (mut weight, mut work) = (0, 0);
    while let Some((level, names)) = open.pop() {
        if names.len() <= most_size {
            names.iter().for_each(|&node| parts[node as usize] = names[0]);
            continue;
        }
        work += SETUP_WORK + BISECTION_WORK * (level.node_count() + level.end_count()) as u64;
        let limits = limits(names.len() as f64, most_size as f64, random);
        let Some(bisection) = bisect(&level, limits, budget, random) else { return (None, work) };
        weight += bisection.edge_cut();
        if weight as f64 > most_weight
            || bisection.sides.iter().all(|&side| side == bisection.sides[0])
        {
            return (None, work);
        }
        open.extend(components(&level, &names, &bisection.sides));
    }
    (Some(parts), work)
}

fn level_of(node_count: usize, edges: &[([Node; 2], u32)]) -> Level {
    let both_ways = |&([u, v], weight): &([Node; 2], u32)| [(u, v, weight), (v, u, weight)];
    let mut arcs = Vec::from_iter(edges.iter().flat_map(both_ways));
    arcs.sort_unstable();
    let (mut level, mut rest) = (Level::with_capacity(node_count, arcs.len()), &arcs[..]);
    for node in 0..node_count as Node {
        let row;
        (row, rest) = rest.split_at(rest.iter().take_while(|arc| arc.0 == node).count());
        level.push(1, row.iter().map(|&(_, other, weight)| (other, weight.clamp(1, MOST_WEIGHT))));
    }
    level
}

/// The components of each side, each with the `names` of its nodes, which are numbered breadth first.
fn components(level: &Level, names: &[Node], sides: &[Side]) -> Vec<(Level, Vec<Node>)> {
    let (mut places, mut found) = (vec![NO_NODE; names.len()], Vec::new());
    for root in level.nodes() {
        if places[root as usize] != NO_NODE {
            continue;
        }
        places[root as usize] = 0;
        let (mut queue, mut part) = (vec![root], Level::with_capacity(0, 0));
        while let Some(&node) = queue.get(part.node_count()) {
            let kept = level
                .edges(node)
                .iter()
                .filter(|edge| sides[edge.0 as usize] == sides[root as usize]);
            let place = |&(other, weight): &(Node, u32)| {
                if places[other as usize] == NO_NODE {
                    places[other as usize] = queue.len() as Node;
                    queue.push(other);
                }
                (places[other as usize], weight)
            };
            part.push(1, kept.map(place));
        }
        found.push((part, queue.iter().map(|&node| names[node as usize]).collect()));
    }
    found
}

fn bisect<'a>(
    finest: &'a Level,
    limits: [u64; 2],
    budget: Budget,
    random: &mut Random,
) -> Option<Bisection<'a>> {
    let total = finest.node_count() as u64;
    let slack = limits[0] + limits[1] - total;
    let hierarchy = Hierarchy::new(finest, (slack / 2).min(total / 30), budget, random).ok()?;
    let allowance = FREE_FLOW_ENDS.max(finest.end_count() / 10);
    let refined = |depth, sides| {
        let mut bisection = Bisection { level: hierarchy.level(depth), sides, limits, costs: None };
        bisection.refine(allowance);
        bisection
    };
    let top = hierarchy.depth();
    let seeds = (0..SEEDS).map(|_| refined(top, grow(hierarchy.level(top), limits, random)));
    let mut sides = seeds.min_by_key(Bisection::edge_cut)?.sides;
    for depth in (0..top).rev() {
        budget.check().ok()?;
        let finer = hierarchy.cluster_of(depth).iter().map(|&cluster| sides[cluster as usize]);
        sides = refined(depth, finer.collect()).sides;
    }
    Some(Bisection { level: finest, sides, limits, costs: None })
}
