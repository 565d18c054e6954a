//! A greedy start that digs one hole: always remove the node at its rim that brings down the most others.
//!
//! Where all the layers share a geography, a hole past a critical size spreads by itself and takes the whole
//! network (Berezin, Bashan, Danziger, Li and Havlin, Sci. Rep. 5, 8934). The set then does not grow with N.

use std::collections::BinaryHeap;

use plexcut_graph::{Graph, Node, NodeSet, Random};
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem};
use rand::RngExt;

/// The random nodes among which the hole starts, and starts anew if its rim is used up.
const FIRST_CANDIDATES: usize = 1000;

/// The work of an edge end in a trial, weighted to take as long as the same work in other engines.
const TRIAL_WORK: u64 = 3;

/// A structural set, or `None` if the budget is spent first or the cost passes `most_cost`.
pub(crate) fn dig(
    problem: Problem,
    most_cost: f64,
    budget: Budget,
    random: &mut Random,
) -> Option<Vec<Node>> {
    let graph = problem.graph;
    let mut clusters = Decremental::whole(graph, problem.cap);
    let (mut removed, mut cost, mut rim) = (Vec::new(), 0.0, Vec::new());
    let mut is_on_rim = NodeSet::repeat(false, graph.node_count());
    // Of equal avalanches the one that was found last comes first, which keeps the hole compact.
    let (mut queue, mut trials) = (BinaryHeap::new(), 0u64);
    while let Some(largest) = clusters.largest() {
        if queue.is_empty() && rim.is_empty() {
            let members = clusters.members(largest);
            let draws = std::iter::repeat_with(|| members[random.random_range(0..members.len())]);
            rim.extend(draws.take(FIRST_CANDIDATES.min(members.len())));
        }
        let mut trial = |clusters: &mut Decremental, node| {
            trials += 1;
            let is_spent = budget.used(TRIAL_WORK * clusters.work() + trials) >= 1.0;
            (!is_spent).then(|| (avalanche(problem, clusters, node), trials, node))
        };
        for node in rim.drain(..) {
            is_on_rim.set(node as usize, false);
            queue.extend(Some(trial(&mut clusters, node)?).filter(|entry| entry.0 > 0));
        }
        // An avalanche that still has its size at the top of the queue is taken for the largest.
        while let Some((queued, _, node)) = queue.pop() {
            match trial(&mut clusters, node)? {
                (0, ..) => {}
                entry if entry.0 < queued => queue.push(entry),
                _ => {
                    clusters.remove(node);
                    removed.push(node);
                    cost += problem.cost(node);
                    let live = next_to_moved(graph, &clusters);
                    rim.extend(live.filter(|&at| !is_on_rim.replace(at as usize, true)));
                    break;
                }
            }
        }
        if cost > most_cost {
            return None;
        }
    }
    Some(removed)
}

/// The nodes in a cluster that are next to one that the last removal moved, with repeats.
fn next_to_moved(graph: &Graph, clusters: &Decremental) -> impl Iterator<Item = Node> {
    let around = |&node| graph.layers().iter().flat_map(move |layer| layer.neighbours(node));
    clusters
        .moved()
        .iter()
        .flat_map(around)
        .copied()
        .filter(|&at| clusters.cluster_of(at).is_some())
}

/// The nodes that would fall with `node`, over its cost, as bits that order alike. It is 0 for no candidate.
fn avalanche(problem: Problem, clusters: &mut Decremental, node: Node) -> u64 {
    let Some(cluster) = clusters.cluster_of(node).filter(|_| !problem.is_protected(node)) else {
        return 0;
    };
    let (before, named) = (clusters.members(cluster).len(), clusters.name_count() as u32);
    let checkpoint = clusters.checkpoint();
    clusters.remove(node);
    let parts = (named..clusters.name_count() as u32).chain([cluster]);
    let after = parts.map(|part| clusters.members(part).len()).max().unwrap_or(0);
    clusters.rollback(checkpoint);
    ((before - after) as f64 / problem.cost(node).abs()).to_bits()
}
