//! Slow, obvious references and small random graphs, for tests.

use plexcut_graph::{Graph, Layer, Node, NodeSet, Random, node_set, stream};
use plexcut_search::Problem;
use rand::RngExt;

/// The mutual clusters without `removed`, from the definition: split by each layer's components until
/// nothing changes. They come in the order of [`Partition`](crate::Partition).
pub fn clusters(graph: &Graph, removed: &[Node]) -> Vec<Vec<Node>> {
    let removed = node_set(graph.node_count(), removed.iter().copied());
    let mut pending =
        vec![graph.nodes().filter(|&node| !removed[node as usize]).collect::<Vec<_>>()];
    let mut clusters = Vec::new();
    while let Some(nodes) = pending.pop() {
        let mut splits = graph.layers().iter().map(|layer| components(layer, &nodes));
        match splits.find(|parts| parts.len() != 1) {
            Some(parts) => pending.extend(parts),
            None => clusters.push(nodes),
        }
    }
    clusters.sort_by_key(|cluster| (std::cmp::Reverse(cluster.len()), cluster[0]));
    clusters
}

/// The components of `layer` within the sorted `nodes`, each sorted.
fn components(layer: &Layer, nodes: &[Node]) -> Vec<Vec<Node>> {
    let mut seen = vec![false; nodes.len()];
    let mut components = Vec::new();
    for start in 0..nodes.len() {
        let (mut stack, mut component) = (vec![start], Vec::new());
        while let Some(at) = stack.pop() {
            if !std::mem::replace(&mut seen[at], true) {
                component.push(nodes[at]);
                stack.extend(
                    layer
                        .neighbours(nodes[at])
                        .iter()
                        .filter_map(|next| nodes.binary_search(next).ok()),
                );
            }
        }
        component.sort_unstable();
        components.extend((!component.is_empty()).then_some(component));
    }
    components
}

/// The size of the largest mutual cluster without `removed`.
pub fn largest(graph: &Graph, removed: &[Node]) -> usize {
    clusters(graph, removed).first().map_or(0, Vec::len)
}

/// The least cost of a structural set, by trying every set. For up to about 16 nodes.
pub fn optimum(problem: Problem) -> f64 {
    let free: Vec<Node> =
        problem.graph.nodes().filter(|&node| !problem.is_protected(node)).collect();
    let mut best = f64::INFINITY;
    for bits in 0..1u32 << free.len() {
        let set: Vec<Node> =
            (0..free.len()).filter(|at| bits >> at & 1 == 1).map(|at| free[at]).collect();
        let cost = problem.total_cost(&set);
        if cost < best && largest(problem.graph, &set) <= problem.cap {
            best = cost;
        }
    }
    best
}

/// A graph of 1 to `most_nodes` nodes and `layer_count` layers. Density and overlap vary from draw to
/// draw, and some layers have hubs or short-range edges.
pub fn random_graph(random: &mut Random, most_nodes: usize, layer_count: usize) -> Graph {
    let count = random.random_range(1..=most_nodes as Node);
    let overlap = [0.0, 0.0, 0.5, 0.9][random.random_range(0..4usize)];
    let mut layers: Vec<Vec<(Node, Node)>> = Vec::new();
    for _ in 0..layer_count {
        let first = layers.first().into_iter().flatten().copied();
        let mut edges: Vec<_> = first.filter(|_| random.random_bool(overlap)).collect();
        let shape = random.random_range(0..4);
        let wanted = (random.random_range(0.7..3.5) * f64::from(count)) as usize;
        while edges.len() < wanted {
            let u = random.random_range(0..count);
            let v = match shape {
                0 => random.random_range(0..count) * random.random_range(0..count) / count,
                1 => (u + random.random_range(1..4)) % count,
                _ => random.random_range(0..count),
            };
            edges.push((u, v));
        }
        layers.push(edges);
    }
    Graph::from_edges(count as usize, &layers)
}

/// The edges of a square lattice, whose upright ones lean `shear` columns to the right.
pub fn lattice(side: Node, shear: Node) -> Vec<(Node, Node)> {
    let steps = [1, side + shear];
    let edges = (0..side * side).flat_map(|node| steps.map(|step| (node, node + step)));
    edges.filter(|&(u, v)| v < side * side && u % side <= v % side).collect()
}

/// Costs of widely different sizes, some of them zero.
pub fn random_costs(problem: Problem, random: &mut Random) -> Vec<f64> {
    problem.graph.nodes().map(|_| f64::from(random.random_range(0..7u32).pow(2)) / 4.0).collect()
}

/// Some of the nodes, which alone hold no cluster above the cap.
pub fn random_protected(problem: Problem, random: &mut Random) -> NodeSet {
    let mut share = 0.5;
    loop {
        let (protected, free): (Vec<Node>, Vec<Node>) =
            problem.graph.nodes().partition(|_| random.random_bool(share));
        if largest(problem.graph, &free) <= problem.cap {
            return node_set(problem.graph.node_count(), protected);
        }
        share *= 0.8;
    }
}

/// Calls `test` on `count` random problems of up to `most_nodes` nodes, with each of `layer_counts` in turn.
/// Half have costs, and half protected nodes.
pub fn for_random_problems(
    count: u64,
    most_nodes: usize,
    layer_counts: &[usize],
    mut test: impl FnMut(Problem, &mut Random),
) {
    for (seed, &layer_count) in (0..count).zip(layer_counts.iter().cycle()) {
        let random = &mut stream(seed, 3);
        let graph = random_graph(random, most_nodes, layer_count);
        let plain = Problem::new(&graph, random.random_range(1..15));
        let (costs, protected) = (random_costs(plain, random), random_protected(plain, random));
        let costs = random.random_bool(0.5).then_some(&costs[..]);
        let protected = random.random_bool(0.5).then_some(&protected);
        println!("seed {seed}");
        test(Problem { costs, protected, ..plain }, random);
    }
}

/// Asserts that `removed` is a structural set of distinct, unprotected nodes.
pub fn assert_structural(problem: Problem, removed: &[Node]) {
    let distinct = node_set(problem.graph.node_count(), removed.iter().copied());
    assert_eq!(distinct.count_ones(), removed.len());
    assert!(!removed.iter().any(|&node| problem.is_protected(node)));
    assert!(largest(problem.graph, removed) <= problem.cap);
}

/// The result of `job`, which must be the same on one thread as on three.
pub fn at_any_thread_count<T: PartialEq + Send>(job: impl Fn() -> T + Sync) -> T {
    let [alone, together] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.expect("a pool can be made").install(&job)
    });
    assert!(alone == together, "the result depends on the threads");
    alone
}
