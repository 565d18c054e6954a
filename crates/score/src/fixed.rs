//! `hd` and `random`, whose order is settled before the first removal.

use std::cmp::Reverse;

use plexcut_graph::Node;
use plexcut_mutual::Decremental;
use plexcut_search::{Budget, Problem, Stopped};
use rayon::prelude::*;

use crate::Combine;
use crate::ranking::{PARALLEL_GRAIN, Ties};

/// The unprotected nodes by falling `score`. Costs O(N log N).
pub(crate) fn ranking(
    problem: Problem,
    ties: Ties,
    score: impl Fn(Node) -> u64 + Sync,
) -> Vec<Node> {
    let nodes = problem.graph.nodes().into_par_iter().with_min_len(PARALLEL_GRAIN);
    let mut ranked: Vec<_> = nodes.map(|node| ties.rank(node, score(node))).collect();
    ranked.retain(|entry| !problem.is_protected(entry.node));
    ranked.par_sort_unstable_by_key(|&entry| Reverse(entry));
    ranked.into_iter().map(|entry| entry.node).collect()
}

/// The [`ranking`] of `hd`.
pub(crate) fn by_degree(problem: Problem, combine: Combine, ties: Ties) -> Vec<Node> {
    let graph = problem.graph;
    ranking(problem, ties, |node| {
        combine.apply(graph, |layer| graph.layer(layer).degree(node) as u64)
    })
}

/// `order`, up to the last node whose cluster is above the cap when its turn comes. Being blind,
/// these methods also remove nodes that no longer matter on the way.
pub(crate) fn attack(
    problem: Problem,
    mut order: Vec<Node>,
    budget: Budget,
) -> Result<Vec<Node>, Stopped> {
    let mut clusters = Decremental::whole(problem.graph, problem.cap);
    let mut needed = 0;
    for (position, &node) in order.iter().enumerate() {
        if clusters.cluster_of(node).is_some() {
            budget.check()?;
            budget.report(position as f64 / order.len() as f64);
            clusters.look_ahead(&order[position..]);
            clusters.remove(node);
            needed = position + 1;
        }
    }
    order.truncate(needed);
    order.shrink_to_fit();
    Ok(order)
}
