//! The same laws, where edges are removed.

use plexcut_edges::{Edge, Problem, Score, links};
use plexcut_graph::{Graph, NodeSet, Random, node_set, stream};
use plexcut_search::{Budget, Effort};
use rand::{RngExt, seq::SliceRandom};

use super::families::log_uniform;
use super::{Draw, Law, Verdict};

/// Tries those of `laws` that have a meaning for the edges of `draw`. Its edges have costs if its nodes do, and
/// are protected if its nodes are.
///
/// # Panics
/// If any set fails the checker.
pub fn judge_edges(draw: &Draw, laws: &[Law]) -> Vec<Verdict> {
    let (nodes, random) = (draw.problem(), &mut stream(1, 2));
    let costs = nodes
        .costs
        .map(|_| Vec::from_iter(links(&draw.graph).map(|_| log_uniform(1.0, 30.0, random))));
    let problem = Problem { costs: costs.as_deref(), ..Problem::new(&draw.graph, nodes.cap) };
    let protected = nodes.protected.map(|_| more_protected(problem, 0.1, random));
    let problem = Problem { protected: protected.as_ref(), ..problem };

    let ours = auto(problem, Effort::Default, 1);
    let cost = checked_cost(problem, &ours);
    let verdict = |&law: &Law| {
        let costs = rivals(draw, problem, law).into_iter().map(|set| checked_cost(problem, &set));
        Verdict::new(law, cost, costs.collect(), cost / ours.len().max(1) as f64)
    };
    laws.iter().filter_map(verdict).collect()
}

/// Sets that are valid for `problem`.
fn rivals(draw: &Draw, problem: Problem, law: Law) -> Vec<Vec<Edge>> {
    let (graph, layers, random) = (problem.graph, problem.graph.layer_count(), &mut stream(2, 1));
    let all = Vec::from_iter((0..).zip(links(graph)));
    // The set for the network of just the `kept` edges in the `chosen` layers.
    let on = |kept: &dyn Fn(Edge) -> bool, chosen: &[usize], effort| {
        let in_chosen = |&&(edge, link): &&(Edge, plexcut_edges::Link)| {
            chosen.contains(&(link.layer as usize)) && kept(edge)
        };
        let edges = Vec::from_iter(all.iter().filter(in_chosen).map(|&(edge, _)| edge));
        let graph = &only(graph, &node_set(all.len(), edges.iter().copied())).select_layers(chosen);
        let costs = problem
            .costs
            .map(|costs| Vec::from_iter(edges.iter().map(|&edge| costs[edge as usize])));
        let protected = problem
            .protected
            .map(|set| NodeSet::from_iter(edges.iter().map(|&edge| set[edge as usize])));
        let part =
            Problem { graph, costs: costs.as_deref(), protected: protected.as_ref(), ..problem };
        has_answer(part)
            .then(|| Vec::from_iter(auto(part, effort, 2).into_iter().map(|at| edges[at as usize])))
    };
    let on_layers = |chosen: &[usize]| on(&|_| true, chosen, Effort::Default);
    let harder =
        |problem| Vec::from_iter(has_answer(problem).then(|| auto(problem, Effort::Default, 2)));
    match (law, &draw.parts) {
        (Law::PlantedCut, Some(parts)) => {
            let is_cut = |edge: Edge| {
                let link = all[edge as usize].1;
                let is_protected = problem.protected.is_some_and(|set| set[edge as usize]);
                link.layer == 0
                    && parts[link.ends[0] as usize] != parts[link.ends[1] as usize]
                    && !is_protected
            };
            let finish = on(&|edge| !is_cut(edge), &Vec::from_iter(0..layers), Effort::Fast);
            vec![
                (0..all.len() as Edge)
                    .filter(|&edge| is_cut(edge))
                    .chain(finish.into_iter().flatten())
                    .collect(),
            ]
        }
        (Law::LowerEffort, _) => vec![auto(problem, Effort::Fast, 2)],
        (Law::Scores, _) => {
            let order = plexcut_edges::order(
                problem,
                &[],
                Score::AdaptiveDegrees,
                None,
                Budget::default(),
                random,
            );
            let mut order = order.expect("nothing stops it");
            order.shuffle(random);
            vec![plexcut_edges::reinsert(problem, &order, Budget::default()).removed]
        }
        (Law::OneLayer, _) if layers > 1 => {
            (0..layers).filter_map(|layer| on_layers(&[layer])).collect()
        }
        (Law::LayerLess, _) if layers > 2 => {
            let absent = random.random_range(1..layers);
            Vec::from_iter(on_layers(&Vec::from_iter((0..layers).filter(|&layer| layer != absent))))
        }
        (Law::SmallerCap, _) if problem.cap > 1 => {
            harder(Problem { cap: problem.cap / 2, ..problem })
        }
        (Law::MoreProtected, _) => {
            let protected = more_protected(problem, 0.03, random);
            vec![auto(Problem { protected: Some(&protected), ..problem }, Effort::Default, 2)]
        }
        (Law::RankPrefix, _) => vec![plexcut_edges::rank(problem, Budget::default(), random)],
        (Law::Seeds, _) => (2..=5).map(|seed| auto(problem, Effort::Default, seed)).collect(),
        _ => Vec::new(),
    }
}

fn auto(problem: Problem, effort: Effort, seed: u64) -> Vec<Edge> {
    plexcut_edges::dismantle(problem, Budget::new(effort), &mut stream(seed, 0)).removed
}

/// The protected edges and about `share` of the others. It takes fewer if no set would be left.
fn more_protected(problem: Problem, mut share: f64, random: &mut Random) -> NodeSet {
    loop {
        let chosen =
            |edge| problem.protected.is_some_and(|set| set[edge]) || random.random_bool(share);
        let protected = NodeSet::from_iter((0..problem.graph.edge_count()).map(chosen));
        if has_answer(Problem { protected: Some(&protected), ..problem }) {
            return protected;
        }
        share /= 2.0;
    }
}

fn has_answer(problem: Problem) -> bool {
    problem.protected.is_none_or(|protected| largest(problem.graph, protected) <= problem.cap)
}

/// `graph` with only the `kept` edges.
fn only(graph: &Graph, kept: &NodeSet) -> Graph {
    let mut layers = vec![Vec::new(); graph.layer_count()];
    for (link, _) in links(graph).zip(kept).filter(|(_, is_kept)| **is_kept) {
        layers[link.layer as usize].push(link.ends.into());
    }
    Graph::from_edges(graph.node_count(), &layers)
}

/// The independent checker's largest cluster with only the `kept` edges.
fn largest(graph: &Graph, kept: &NodeSet) -> usize {
    plexcut_eval::largest_cluster_size(&only(graph, kept), &node_set(graph.node_count(), []))
}

fn checked_cost(problem: Problem, set: &[Edge]) -> f64 {
    let kept = !node_set(problem.graph.edge_count(), set.iter().copied());
    assert!(largest(problem.graph, &kept) <= problem.cap);
    assert!(problem.protected.is_none_or(|protected| protected.iter_ones().all(|edge| kept[edge])));
    problem.total_cost(set)
}
