//! The usual rivals: remove the edges of highest score, each scored in its own layer.

use std::cmp::Reverse;

use plexcut_graph::{Node, Random, node_set};
use plexcut_mutual::Topology;
use plexcut_search::{Budget, Stopped};
use rand::{Rng, seq::SliceRandom};

use crate::arrange::Steps;
use crate::{Edge, Link, Problem, Shrinking, links};

/// By default a step removes one in this many of the edges, and at least one.
const STEPS: usize = 1000;

/// The searches for a layer's betweenness read at most this many edges at each step, so a large layer
/// gets a sample of sources, though never fewer than these.
const BETWEENNESS_WORK: usize = 2_000_000;
const LEAST_SOURCES: usize = 8;

/// What an edge is ranked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Score {
    /// The product of its ends' degrees, taken once (Holme et al., Phys. Rev. E 65, 056109).
    Degrees,
    /// The same inside the mutual clusters above the cap, taken again at each step.
    AdaptiveDegrees,
    /// The shortest paths through it inside those clusters, taken again at each step (Girvan and
    /// Newman, PNAS 99, 7821).
    Betweenness,
    /// Nothing: the order is uniformly random.
    Random,
}

/// The unprotected edges in order of `score`, up to the first after which no cluster is above the cap. They follow
/// those that are `gone` already. Ties are broken at random.
///
/// A score that is taken again removes `batch` edges a step, and always serves a largest cluster.
pub fn order(
    problem: Problem,
    gone: &[Edge],
    score: Score,
    batch: Option<usize>,
    budget: Budget,
    random: &mut Random,
) -> Result<Vec<Edge>, Stopped> {
    let mut left = Shrinking::new(problem.graph, problem.cap);
    gone.iter().for_each(|&edge| left.remove(edge));
    let mut best = |edges: &[(Edge, Link)], nodes: usize, count: usize| {
        let mut ranked = Vec::with_capacity(edges.len());
        for layer in edges.chunk_by(|a, b| a.1.layer == b.1.layer) {
            budget.check()?;
            let scores = match score {
                Score::Degrees | Score::AdaptiveDegrees => degree_products(nodes, layer),
                Score::Betweenness => betweenness(nodes, layer, budget, random)?,
                Score::Random => vec![0.0; layer.len()],
            };
            let removable =
                layer.iter().zip(scores).filter(|((edge, _), _)| !problem.is_protected(*edge));
            // The bits of a float that is not negative order as it does.
            ranked
                .extend(removable.map(|(&(edge, _), score)| {
                    (Reverse(score.to_bits()), random.next_u32(), edge)
                }));
        }
        if count < ranked.len() {
            ranked.select_nth_unstable(count);
            ranked.truncate(count);
        }
        ranked.sort_unstable();
        Ok(Vec::from_iter(ranked.into_iter().map(|(.., edge)| edge)))
    };
    if let Score::Degrees | Score::Random = score {
        let is_gone = node_set(left.edge_count(), gone.iter().copied());
        let edges = (0..).zip(links(problem.graph)).filter(|&(edge, _)| !is_gone[edge as usize]);
        let mut order = best(&Vec::from_iter(edges), problem.graph.node_count(), usize::MAX)?;
        let is_needed = |&&edge: &&Edge| left.largest().inspect(|_| left.remove(edge)).is_some();
        order.truncate(order.iter().take_while(is_needed).count());
        return Ok(order);
    }
    let mut edges =
        Vec::from_iter((0..left.edge_count() as Edge).map(|edge| (edge, left.link(edge))));
    let (mut steps, mut at_first) = (Steps::default(), None);
    loop {
        edges.retain(|&(edge, _)| left.cluster_of(edge).is_some());
        let at_first = *at_first.get_or_insert(edges.len());
        let step =
            best(&edges, left.graph().node_count(), batch.unwrap_or(at_first / STEPS).max(1))?;
        if step.is_empty() {
            return Ok(steps.largest_first());
        }
        steps.take(&mut left, &step);
        budget.report(1.0 - edges.len() as f64 / at_first as f64);
    }
}

fn degree_products(node_count: usize, edges: &[(Edge, Link)]) -> Vec<f64> {
    let mut degrees = vec![0.0; node_count];
    edges.iter().flat_map(|(_, link)| link.ends).for_each(|end| degrees[end as usize] += 1.0);
    edges
        .iter()
        .map(|(_, link)| link.ends.iter().map(|&end| degrees[end as usize]).product())
        .collect()
}

/// Each edge's share of the shortest paths, summed over the pairs of nodes (Brandes, Social Networks 30,
/// 136), or an unbiased estimate from a sample of sources.
fn betweenness(
    node_count: usize,
    edges: &[(Edge, Link)],
    budget: Budget,
    random: &mut Random,
) -> Result<Vec<f64>, Stopped> {
    let mut rows = vec![Vec::new(); node_count];
    for (place, (_, Link { ends: [u, v], .. })) in (0u32..).zip(edges) {
        rows[*u as usize].push((*v, place));
        rows[*v as usize].push((*u, place));
    }
    let mut sources = Vec::from_iter((0..node_count).filter(|&node| !rows[node].is_empty()));
    let linked = sources.len();
    sources.shuffle(random);
    sources.truncate((BETWEENNESS_WORK / edges.len().max(1)).max(LEAST_SOURCES));
    // Each pair is met from both ends.
    let scale = 0.5 * linked as f64 / sources.len() as f64;

    let (mut scores, mut queue) = (vec![0.0; edges.len()], Vec::new());
    let (mut distances, mut paths) = (vec![Node::MAX; node_count], vec![0.0_f64; node_count]);
    // What each shortest path to a node carries: itself, and its share of the paths that go on.
    let mut loads = vec![0.0; node_count];
    for source in sources {
        budget.check()?;
        (distances[source], paths[source]) = (0, 1.0);
        queue.push(source);
        let (mut done, mut level_end) = (0, 1);
        let mut rescalings = Vec::new();
        while let Some(&node) = queue.get(done) {
            for &(next, _) in &rows[node] {
                let next = next as usize;
                if distances[next] == Node::MAX {
                    (distances[next], paths[next]) = (distances[node] + 1, 0.0);
                    queue.push(next);
                }
                if distances[next] > distances[node] {
                    paths[next] += paths[node];
                }
            }
            done += 1;
            if done == level_end {
                // A large lattice has more shortest paths than a double can count, so each level is scaled.
                let most = queue[done..].iter().fold(1.0, |most, &at| paths[at].max(most));
                queue[done..].iter().for_each(|&at| paths[at] = (paths[at] / most).max(1e-200));
                rescalings.push(1.0 / most);
                level_end = queue.len();
            }
        }
        for &node in queue.iter().rev() {
            let (mut onward, own) = (0.0, paths[node] * rescalings[distances[node] as usize]);
            for &(next, place) in
                rows[node].iter().filter(|at| distances[at.0 as usize] > distances[node])
            {
                let carried = own * loads[next as usize];
                scores[place as usize] += scale * carried;
                onward += carried;
            }
            loads[node] = (1.0 + onward) / paths[node];
        }
        queue.drain(..).for_each(|node| distances[node] = Node::MAX);
    }
    Ok(scores)
}

#[cfg(test)]
mod tests {
    use plexcut_graph::stream;
    use plexcut_mutual::testing;

    use super::*;
    use crate::piece::Piece;

    /// The distance and the number of shortest paths between all pairs, by powers of the adjacency matrix.
    fn all_pairs(count: usize, edges: &[(Edge, Link)]) -> Vec<Vec<Option<(usize, f64)>>> {
        let from = |source| {
            let (mut found, mut walks) = (vec![None; count], vec![0.0; count]);
            walks[source] = 1.0;
            for length in 0..count {
                for node in (0..count).filter(|&node| walks[node] > 0.0) {
                    found[node] = found[node].or(Some((length, walks[node])));
                }
                let mut longer = vec![0.0; count];
                for [u, v] in edges.iter().map(|(_, link)| link.ends.map(|end| end as usize)) {
                    longer[u] += walks[v];
                    longer[v] += walks[u];
                }
                walks = longer;
            }
            found
        };
        (0..count).map(from).collect()
    }

    #[test]
    fn betweenness_matches_its_definition() {
        for seed in 0..50 {
            let random = &mut stream(seed, 0);
            let Piece { node_count, edges, .. } =
                Piece::whole(&testing::random_graph(random, 16, 1));
            let pairs = all_pairs(node_count, &edges);
            let scores = betweenness(node_count, &edges, Budget::default(), random).unwrap();
            for ((_, link), score) in edges.iter().zip(scores) {
                let [u, v] = link.ends.map(|end| end as usize);
                let share = |pair: usize| {
                    let (s, t) = (pair / node_count, pair % node_count);
                    let (before, after, whole) = (pairs[s][u]?, pairs[v][t]?, pairs[s][t]?);
                    (before.0 + 1 + after.0 == whole.0).then(|| before.1 * after.1 / whole.1)
                };
                let expected: f64 = (0..node_count * node_count).filter_map(share).sum();
                assert!((score - expected).abs() < 1e-9, "seed {seed}: {score} for {expected}");
            }
        }
    }
}
