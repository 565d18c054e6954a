//! The methods as their definitions read. They share only the random draws and the rounding of scores
//! with the fast ones.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use plexcut_graph::{Graph, Layer, Node, Random};
use plexcut_mutual::testing;
use plexcut_search::Problem;
use rand::seq::SliceRandom;

use crate::explosive::fixed_point;
use crate::ranking::{Ties, real};
use crate::{Combine, Method, Options};

/// Where several clusters are the largest, `fast` says which of them to attack.
pub(super) fn order(
    problem: Problem,
    method: Method,
    options: &Options,
    random: &mut Random,
    fast: &[Node],
) -> Vec<Node> {
    let ties = Ties::new(random);
    if method == Method::Ei {
        return explosive(problem, options, random);
    }
    let graph = problem.graph;
    let open = |removed: &[Node]| {
        let mut clusters = testing::clusters(graph, removed);
        clusters.retain(|cluster| cluster.len() > problem.cap);
        clusters
    };
    let mut order = Vec::new();
    loop {
        let mut clusters = open(&order);
        let Some(largest) = clusters.first().map(Vec::len) else { return order };
        let blind = matches!(method, Method::Hd | Method::Random);
        if blind {
            clusters = vec![graph.nodes().collect()];
        } else if matches!(method, Method::Hda | Method::Ci) {
            clusters.retain(|cluster| cluster.contains(&fast[order.len()]));
            assert_eq!(clusters[0].len(), largest);
        }
        let mut nodes = clusters.concat();
        let scores = scores(&inside(graph, &clusters), &nodes, method, options);
        nodes.retain(|&node| !problem.is_protected(node) && !order.contains(&node));
        nodes.sort_by_key(|node| Reverse(ties.rank(*node, scores[node])));
        if method == Method::CoreHd {
            match scores[&nodes[0]] {
                0 => nodes = tree_breakers(graph, &clusters, &nodes, options, ties),
                _ => nodes.retain(|node| scores[node] > 0),
            }
        }
        nodes.truncate(if blind { 1 } else { options.batch.unwrap_or(1) });
        for node in nodes {
            if blind || open(&order).concat().contains(&node) {
                order.push(node);
            }
        }
    }
}

/// `graph` with only the edges inside `clusters`.
fn inside(graph: &Graph, clusters: &[Vec<Node>]) -> Graph {
    let is_inside =
        |(u, v): &(Node, Node)| clusters.iter().any(|it| it.contains(u) && it.contains(v));
    let edges = |layer: &Layer| layer.edges().filter(is_inside).collect();
    Graph::from_edges(graph.node_count(), &graph.layers().iter().map(edges).collect::<Vec<_>>())
}

fn scores(graph: &Graph, nodes: &[Node], method: Method, options: &Options) -> BTreeMap<Node, u64> {
    let combined = |score: &dyn Fn(&Layer) -> usize| {
        let scores = graph.layers().iter().map(|layer| score(layer) as u64);
        match options.combine {
            Combine::Product => scores.product(),
            Combine::Sum => scores.sum(),
            Combine::Layer(position) => score(graph.layer(position)) as u64,
        }
    };
    let each =
        |score: &dyn Fn(Node) -> u64| nodes.iter().map(|&node| (node, score(node))).collect();
    match method {
        Method::Random => each(&|_| 0),
        Method::Hd | Method::Hda => each(&|node| combined(&|layer| layer.degree(node))),
        Method::Ci => each(&|node| combined(&|layer| influence(layer, node, options.radius))),
        Method::Dci | Method::Dciz => each(&|node| duplex_influence(graph, node, method).to_bits()),
        Method::Emd => {
            let weights = multiplex_degrees(graph, 10);
            each(&|node| real(weights[node as usize]))
        }
        Method::Pareto => {
            let distances = distances_to_ideal(graph);
            each(&|node| real(1.0 / (1.0 + distances[node as usize].sqrt())))
        }
        Method::Core | Method::CoreHd => {
            let cores =
                Vec::from_iter(graph.layers().iter().map(|layer| core_numbers(graph, layer)));
            let cores_of =
                |layer: &Layer| &cores[graph.layers().iter().position(|it| it == layer).unwrap()];
            let score = |layer: &Layer, node: Node| {
                let in_core = |node: &&Node| cores_of(layer)[**node as usize] >= 2.0;
                match method {
                    Method::Core => cores_of(layer)[node as usize] as usize,
                    _ if in_core(&&node) => layer.neighbours(node).iter().filter(in_core).count(),
                    _ => 0,
                }
            };
            each(&|node| combined(&|layer| score(layer, node)))
        }
        Method::Ei => unreachable!("ei adds nodes"),
        Method::Betweenness | Method::PageRank => unreachable!("their scores are tested alone"),
    }
}

/// For each cluster, the one of `nodes` that cuts the most off it in some layer, with the 2-core as one piece.
fn tree_breakers(
    graph: &Graph,
    clusters: &[Vec<Node>],
    nodes: &[Node],
    options: &Options,
    ties: Ties,
) -> Vec<Node> {
    let best = |cluster: &Vec<Node>| {
        let graph = inside(graph, std::slice::from_ref(cluster));
        let loss = |layer: usize, node: Node| {
            let (alone, cores) =
                (graph.select_layers(&[layer]), core_numbers(&graph, graph.layer(layer)));
            let pieces = testing::clusters(&alone, &[node]);
            let is_cyclic = |piece: &&Vec<Node>| piece.iter().any(|&at| cores[at as usize] >= 2.0);
            let core: usize = pieces.iter().filter(is_cyclic).map(Vec::len).sum();
            (cluster.len() - core.max(pieces[0].len())) as u64
        };
        let score =
            |node| options.combine.layers(&graph).map(|layer| loss(layer, node)).max().unwrap();
        cluster
            .iter()
            .filter(|node| nodes.contains(node))
            .map(|&node| ties.rank(node, score(node)))
            .max()
    };
    crate::ranking::best_first(clusters.iter().filter_map(best).collect(), usize::MAX)
}

fn influence(layer: &Layer, node: Node, radius: u32) -> usize {
    let (mut seen, mut surface) = (BTreeSet::from([node]), vec![node]);
    for _ in 0..radius {
        let neighbours = surface.iter().flat_map(|&node| layer.neighbours(node)).copied();
        surface = neighbours.filter(|&node| seen.insert(node)).collect();
    }
    (layer.degree(node) - 1) * surface.iter().map(|&node| layer.degree(node) - 1).sum::<usize>()
}

fn duplex_influence(graph: &Graph, node: Node, method: Method) -> f64 {
    let [first, second] = graph.layers() else { unreachable!("two layers") };
    let reach = |layer: &Layer, other: &Layer| -> usize {
        layer.neighbours(node).iter().map(|&neighbour| other.degree(neighbour) - 1).sum()
    };
    let (a, b) = (first.degree(node), second.degree(node));
    let x = first.neighbours(node).iter().filter(|it| second.neighbours(node).contains(it)).count();
    let own = if method == Method::Dci { a * b - x } else { (a + 1) * (b + 1) - 3 * x - 1 };
    ((reach(first, second) + reach(second, first)) * own) as f64 / (a + b - x) as f64
}

fn multiplex_degrees(graph: &Graph, passes: usize) -> Vec<f64> {
    let mut weights: Vec<_> = graph.nodes().map(|node| graph.total_degree(node) as f64).collect();
    for _ in 0..passes {
        let mut next = vec![0.0; weights.len()];
        for layer in graph.layers() {
            for (to, from) in layer.edges().flat_map(|(u, v)| [(u, v), (v, u)]) {
                let parts = graph.layer_count() * layer.degree(from);
                next[to as usize] += weights[from as usize] / parts as f64;
            }
        }
        let settled = weights.iter().zip(&next).all(|(old, new)| (new - old).abs() <= 1e-7 * old);
        weights = next;
        if settled {
            break;
        }
    }
    weights
}

fn core_numbers(graph: &Graph, layer: &Layer) -> Vec<f64> {
    let mut numbers = vec![0.0; graph.node_count()];
    let mut core: BTreeSet<_> = graph.nodes().collect();
    let mut least = 1;
    while !core.is_empty() {
        let degree = |node| layer.neighbours(node).iter().filter(|it| core.contains(it)).count();
        let strong: BTreeSet<_> =
            core.iter().copied().filter(|&node| degree(node) >= least).collect();
        if strong == core {
            core.iter().for_each(|&node| numbers[node as usize] = least as f64);
            least += 1;
        }
        core = strong;
    }
    numbers
}

/// Squared, with each objective over its range.
fn distances_to_ideal(graph: &Graph) -> Vec<f64> {
    let mut objectives: Vec<_> = graph.layers().iter().map(|it| core_numbers(graph, it)).collect();
    objectives.push(multiplex_degrees(graph, 1));
    let shortfall = |values: &[f64], node: Node| {
        1.0 - values[node as usize] / values.iter().copied().fold(0.0, f64::max)
    };
    let distance = |node| objectives.iter().map(|values| shortfall(values, node).powi(2)).sum();
    graph.nodes().map(distance).collect()
}

fn explosive(problem: Problem, options: &Options, random: &mut Random) -> Vec<Node> {
    let graph = problem.graph;
    let layer_count = graph.layer_count();
    let discount = if options.minus_one.unwrap_or(layer_count == 1) { 1.0 } else { 0.0 };
    let effective: Vec<_> = graph.layers().iter().map(|it| effective_degrees(graph, it)).collect();
    let mut absent: Vec<_> = graph.nodes().filter(|&node| !problem.is_protected(node)).collect();
    let mut order = Vec::new();
    while !absent.is_empty() {
        let clusters = testing::clusters(graph, &absent);
        let score = |node: Node| {
            let product: usize = effective.iter().map(|degrees| degrees[node as usize]).product();
            let mean = (product as f64).powf(1.0 / layer_count as f64);
            let mut sum = layer_count as u64 * fixed_point(mean);
            for (layer, cluster) in
                graph.layers().iter().flat_map(|layer| clusters.iter().map(move |it| (layer, it)))
            {
                if layer.neighbours(node).iter().any(|neighbour| cluster.contains(neighbour)) {
                    sum += fixed_point((cluster.len() as f64).sqrt() - discount);
                }
            }
            sum
        };
        let (candidates, _) = absent.partial_shuffle(random, options.candidates);
        let lowest = *candidates.iter().min_by_key(|&&node| score(node)).unwrap();
        absent.swap_remove(absent.iter().position(|&node| node == lowest).unwrap());
        if testing::largest(graph, &absent) > problem.cap {
            order.insert(0, lowest);
        }
    }
    order
}

fn effective_degrees(graph: &Graph, layer: &Layer) -> Vec<usize> {
    let mut degrees: Vec<_> = graph.nodes().map(|node| layer.degree(node)).collect();
    loop {
        let before = degrees.clone();
        for node in graph.nodes() {
            let leaf_or_hub = |other: Node| layer.degree(other) == 1 || degrees[other as usize] > 6;
            let count = layer.neighbours(node).iter().filter(|&&other| !leaf_or_hub(other)).count();
            degrees[node as usize] = count;
        }
        if degrees == before {
            return degrees;
        }
    }
}
