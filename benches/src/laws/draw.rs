//! A problem whose family, size, layers, cap, costs and protection are all drawn from one seed.

use plexcut_graph::{Graph, Node, NodeSet, Random, math, node_set, stream};
use plexcut_search::{Problem, default_cap};
use rand::RngExt;

use super::families::{self, Shape, log_uniform};

const FEWEST_NODES: f64 = 300.0;

/// One drawn problem.
pub struct Draw {
    /// What was drawn, in a line.
    pub description: String,
    /// The network.
    pub graph: Graph,
    /// A cover of the edges between the parts of its first structured layer. It may be empty.
    pub planted: Vec<Node>,
    /// Each node's part in that layer, if it has parts.
    pub(super) parts: Option<Vec<u32>>,
    cap: usize,
    costs: Option<Vec<f64>>,
    protected: Option<NodeSet>,
}

impl Draw {
    /// The problem of `seed`, on 300 to `most_nodes` nodes. Small sizes are the likelier, as they are cheap.
    pub fn new(seed: u64, most_nodes: usize) -> Self {
        let random = &mut stream(seed, 0);
        let growth =
            math::powf(most_nodes as f64 / FEWEST_NODES, math::square(random.random::<f64>()));
        let nodes = (FEWEST_NODES * growth) as usize;
        let layer_count = [1, 1, 2, 2, 2, 2, 3, 3, 4, 5][random.random_range(0..10)];
        // More layers need more edges to hold a large mutual cluster.
        let degree = |random: &mut Random| log_uniform(4.0, 9.0, random) + layer_count as f64 - 1.0;
        let mut shapes: Vec<Shape> = Vec::new();
        while shapes.len() < layer_count {
            shapes.push(match (shapes.first(), random.random::<f64>()) {
                (None, ..0.85) | (Some(_), ..0.2) => {
                    families::structured(nodes, degree(random), random)
                }
                (Some(first), ..0.4) => families::noisy_copy(first, nodes, random),
                _ => families::unstructured(nodes, degree(random), random),
            });
        }
        let graph =
            Graph::from_edges(nodes, &Vec::from_iter(shapes.iter().map(|at| at.edges.clone())));
        let cap = match random.random_range(0..4) {
            0 => log_uniform(1.0, 10.0, random) as usize,
            1 => (log_uniform(0.02, 0.5, random) * nodes as f64) as usize,
            _ => default_cap(nodes),
        };
        let (pricing, costs) = costs(&graph, random);
        let mut draw = Self {
            description: String::new(),
            graph,
            planted: Vec::new(),
            parts: shapes[0].parts.clone(),
            cap,
            costs,
            protected: None,
        };
        if random.random_bool(0.25) {
            draw.protected = Some(draw.more_protected(random.random_range(0.02..0.3), random));
        }
        draw.planted = draw.cover(&shapes[0]);
        let protected = draw.protected.as_ref().map_or(0, |protected| protected.count_ones());
        let layers = Vec::from_iter(shapes.iter().map(|shape| &shape.name[..])).join("; ");
        draw.description =
            format!("{nodes} nodes, cap {cap}, {pricing} costs, {protected} protected: {layers}");
        draw
    }

    /// What to hand to an engine.
    pub fn problem(&self) -> Problem<'_> {
        Problem {
            graph: &self.graph,
            cap: self.cap,
            costs: self.costs.as_deref(),
            protected: self.protected.as_ref(),
        }
    }

    /// The protected nodes and about `share` of the others. It takes fewer if no set would be left.
    pub fn more_protected(&self, mut share: f64, random: &mut Random) -> NodeSet {
        loop {
            let chosen =
                |&node: &Node| self.problem().is_protected(node) || random.random_bool(share);
            let protected = node_set(self.graph.node_count(), self.graph.nodes().filter(chosen));
            if has_answer(Problem { protected: Some(&protected), ..self.problem() }) {
                return protected;
            }
            share /= 2.0;
        }
    }

    /// An end of each edge between two parts: the one with more such edges for its cost.
    fn cover(&self, shape: &Shape) -> Vec<Node> {
        let Some(parts) = &shape.parts else { return Vec::new() };
        let crossing = shape.edges.iter().filter(|&&(u, v)| parts[u as usize] != parts[v as usize]);
        let mut counts = vec![0.0; parts.len()];
        crossing.clone().flat_map(|&(u, v)| [u, v]).for_each(|end| counts[end as usize] += 1.0);
        let merit = |node: Node| counts[node as usize] / self.problem().cost_or_infinity(node);
        let mut cover = node_set(parts.len(), []);
        for &(u, v) in crossing {
            let end = if merit(u) >= merit(v) { u } else { v };
            if !cover[u as usize] && !cover[v as usize] && !self.problem().is_protected(end) {
                cover.set(end as usize, true);
            }
        }
        cover.iter_ones().map(|node| node as Node).collect()
    }
}

/// Whether the protected nodes alone hold no cluster above the cap.
pub(super) fn has_answer(problem: Problem) -> bool {
    let alone = |protected: &NodeSet| plexcut_mutual::partition(problem.graph, &!protected.clone());
    problem.protected.is_none_or(|protected| alone(protected).largest() <= problem.cap)
}

fn costs(graph: &Graph, random: &mut Random) -> (&'static str, Option<Vec<f64>>) {
    let nodes = graph.nodes();
    let (name, costs) = match random.random_range(0..10) {
        0 => ("degree", nodes.map(|node| graph.total_degree(node).max(1) as f64).collect()),
        1 => ("wide", nodes.map(|_| log_uniform(1.0, 100.0, random)).collect()),
        2 => (
            "some zero",
            nodes.map(|_| f64::from(random.random_range(0..12u32).div_ceil(4))).collect(),
        ),
        _ => return ("unit", None),
    };
    (name, Some(costs))
}
