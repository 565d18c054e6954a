//! Layers with communities or a geography, and the cuts that are planted in them.

use plexcut_graph::{Node, Random, generate, math};
use rand::{RngExt, seq::SliceRandom};

/// One layer. Nodes of different `parts` are joined by few edges, so a cover of those is a cheap cut.
pub(super) struct Shape {
    pub(super) name: String,
    pub(super) edges: Vec<(Node, Node)>,
    /// The part of each node, if the layer has parts.
    pub(super) parts: Option<Vec<u32>>,
}

/// A number whose logarithm is uniform between those of `low` and `high`.
pub(super) fn log_uniform(low: f64, high: f64, random: &mut Random) -> f64 {
    low * math::powf(high / low, random.random())
}

/// A layer with no structure but its degrees.
pub(super) fn unstructured(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let (name, graph) = match random.random_bool(0.7) {
        true => ("random", generate::erdos_renyi(nodes, degree, random)),
        false => ("scale-free", generate::scale_free(nodes, degree + 2.0, 2.6, false, random)),
    };
    Shape {
        name: format!("{name} {degree:.0}"),
        edges: graph.layer(0).edges().collect(),
        parts: None,
    }
}

/// A layer of one of the structured families, with its nodes in a random order.
pub(super) fn structured(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let families = [blocks, joined_blocks, nested_blocks, lattice, geometric, ring, cliques];
    let mut shape = families[random.random_range(0..families.len())](nodes, degree, random);
    let mut labels = Vec::from_iter(0..nodes as Node);
    labels.shuffle(random);
    shape
        .edges
        .iter_mut()
        .for_each(|edge| *edge = (labels[edge.0 as usize], labels[edge.1 as usize]));
    if let Some(parts) = &mut shape.parts {
        let before = parts.clone();
        labels.iter().zip(before).for_each(|(&label, part)| parts[label as usize] = part);
    }
    shape
}

/// `shape` with a share of its edges moved to random places.
pub(super) fn noisy_copy(shape: &Shape, nodes: usize, random: &mut Random) -> Shape {
    let noise = log_uniform(0.002, 0.3, random);
    let kept = shape.edges.iter().copied().filter(|_| !random.random_bool(noise));
    let mut edges = Vec::from_iter(kept);
    edges.extend(shortcuts(nodes, shape.edges.len() - edges.len(), random));
    Shape { name: format!("copy {noise:.3}"), edges, parts: None }
}

fn shortcuts(nodes: usize, count: usize, random: &mut Random) -> Vec<(Node, Node)> {
    let mut node = || random.random_range(0..nodes as Node);
    (0..count).map(|_| (node(), node())).collect()
}

/// The first node of each of 2 to 12 blocks, and the end of the last. Sizes differ up to threefold.
fn block_starts(nodes: usize, random: &mut Random) -> Vec<Node> {
    let (count, spread) = (log_uniform(2.0, 13.0, random) as usize, random.random_range(0.0..2.0));
    let mut sums = vec![0.0];
    (0..count).for_each(|at| sums.push(sums[at] + 1.0 + spread * random.random::<f64>()));
    sums.iter().map(|sum| (sum / sums[count] * nodes as f64) as Node).collect()
}

/// Random edges inside each block.
fn inner_blocks(name: String, starts: &[Node], degree: f64, random: &mut Random) -> Shape {
    let (mut edges, mut parts) = (Vec::new(), Vec::new());
    for (part, ends) in (0..).zip(starts.windows(2)) {
        let size = (ends[1] - ends[0]) as usize;
        let inner = shortcuts(size, (size as f64 * degree / 2.0) as usize, random);
        edges.extend(inner.into_iter().map(|(u, v)| (u + ends[0], v + ends[0])));
        parts.resize(ends[1] as usize, part);
    }
    Shape { name: format!("{} {name}", starts.len() - 1), edges, parts: Some(parts) }
}

fn blocks(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let (mixing, starts) = (log_uniform(0.002, 0.1, random), block_starts(nodes, random));
    let mut shape = inner_blocks(format!("blocks {mixing:.3}"), &starts, degree, random);
    shape.edges.extend(shortcuts(nodes, (mixing * shape.edges.len() as f64) as usize, random));
    shape
}

/// Blocks that a few nodes of ordinary degree join.
fn joined_blocks(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let joints = (log_uniform(0.003, 0.06, random) * nodes as f64).ceil() as usize;
    let starts = block_starts(nodes - joints, random);
    let mut shape = inner_blocks(format!("blocks and {joints} joints"), &starts, degree, random);
    for joint in (nodes - joints) as Node..nodes as Node {
        let ends = shortcuts(nodes - joints, degree as usize, random);
        shape.edges.extend(ends.into_iter().map(|(end, _)| (joint, end)));
        shape.parts.as_mut().expect("blocks have parts").push(u32::MAX);
    }
    shape
}

/// Pairs of blocks, pairs of those pairs and so on, with ever fewer edges between the halves.
fn nested_blocks(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let (levels, mixing) = (random.random_range(2..5), log_uniform(0.005, 0.08, random));
    let starts = Vec::from_iter((0..=1 << levels).map(|block| ((block * nodes) >> levels) as Node));
    let mut shape = inner_blocks(format!("nested blocks {mixing:.3}"), &starts, degree, random);
    let mut count = mixing * shape.edges.len() as f64;
    for level in 1..=levels {
        let size = (nodes << level >> levels) as Node;
        for (u, v) in shortcuts(nodes, count as usize, random) {
            shape.edges.push((u, (u / size * size + v % size).min(nodes as Node - 1)));
        }
        count /= 3.0;
    }
    shape
}

/// A few shortcuts, or none, and the parts on each side of one or two lines across.
fn spatial(
    name: &str,
    places: &[[f64; 2]],
    mut edges: Vec<(Node, Node)>,
    random: &mut Random,
) -> Shape {
    let count =
        if random.random() { log_uniform(1e-4, 1e-2, random) * edges.len() as f64 } else { 0.0 };
    edges.extend(shortcuts(places.len(), count as usize, random));
    let has_second_line: bool = random.random();
    let part = |&[x, y]: &[f64; 2]| u32::from(y < 0.5) + 2 * u32::from(has_second_line && x < 0.5);
    Shape {
        name: format!("{name} + {count:.0}"),
        edges,
        parts: Some(places.iter().map(part).collect()),
    }
}

/// A square or triangular lattice, from square to a strip.
fn lattice(nodes: usize, _: f64, random: &mut Random) -> Shape {
    let (nodes, width) =
        (nodes as Node, (nodes as f64 / log_uniform(1.0, 20.0, random)).sqrt() as Node);
    let steps = &[width, 1, width + 1][..random.random_range(2..=3)];
    let edges = (0..nodes).flat_map(|u| steps.iter().map(move |step| (u, u + step)));
    let edges = edges.filter(|&(u, v)| v < nodes && u % width <= v % width).collect();
    let place =
        |node| [f64::from(node % width) / f64::from(width), f64::from(node) / f64::from(nodes)];
    spatial(&format!("lattice {width} wide"), &Vec::from_iter((0..nodes).map(place)), edges, random)
}

/// Random points in a square, joined where they are close.
fn geometric(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let mut places: Vec<[f64; 2]> =
        (0..nodes).map(|_| [random.random(), random.random()]).collect();
    places.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let reach = ((degree + 4.0) / (std::f64::consts::PI * nodes as f64)).sqrt();
    let mut edges = Vec::new();
    for (u, [x, y]) in (0..).zip(&places) {
        let later =
            (u + 1..).zip(&places[u as usize + 1..]).take_while(|(_, at)| at[0] - x < reach);
        let near = later
            .filter(|(_, at)| math::square(at[0] - x) + math::square(at[1] - y) < reach * reach);
        edges.extend(near.map(|(v, _)| (u, v)));
    }
    spatial("geometric", &places, edges, random)
}

/// The small world of Newman and Watts.
fn ring(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let (count, reach) = (nodes as Node, (degree / 2.0).ceil() as Node);
    let edges = (0..count).flat_map(|u| (1..=reach).map(move |step| (u, (u + step) % count)));
    let place =
        |node: usize| [(2 * node % nodes) as f64 / nodes as f64, node as f64 / nodes as f64];
    spatial("ring", &Vec::from_iter((0..nodes).map(place)), edges.collect(), random)
}

/// Small cliques that overlap at random, as teams of authors do.
fn cliques(nodes: usize, degree: f64, random: &mut Random) -> Shape {
    let mut edges = Vec::new();
    while (edges.len() as f64) < (degree + 2.0) * nodes as f64 / 2.0 {
        let size = log_uniform(2.0, 9.0, random) as usize;
        let team = Vec::from_iter((0..size).map(|_| random.random_range(0..nodes as Node)));
        edges.extend(
            (0..size).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| (team[a], team[b])),
        );
    }
    Shape { name: "cliques".to_owned(), edges, parts: None }
}
