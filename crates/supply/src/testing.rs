//! Random networks with a supply, for the tests and the benchmarks of every crate.

use std::sync::Arc;

use plexcut_graph::{Graph, Node, Random, generate::erdos_renyi_layers};
use rand::RngExt;

use crate::{Cascade, Demand, Supply, System};

/// A network, its supply, and the cap of each layer.
#[derive(Clone, Debug)]
pub struct Case {
    /// The layers.
    pub graph: Graph,
    /// The sources, needs and demand.
    pub supply: Supply,
    /// The cap of each layer.
    pub caps: Vec<usize>,
}

impl Case {
    /// A case of at most `most_nodes`, in any form of the model: separate networks or shared nodes, with
    /// or without edges and sources, and with needs that may be redundant, mutual or within one network.
    pub fn random(most_nodes: usize, random: &mut Random) -> Self {
        let (count, layers) = (random.random_range(2..=most_nodes), random.random_range(1..=3u32));
        let nodes = 0..count as Node;
        let mut supply = Supply::default();
        if random.random_bool(0.7) {
            supply.homes = nodes.clone().map(|_| random.random_range(0..layers)).collect();
        }
        let source_share = [0.0, 0.1, 0.3][random.random_range(0..3usize)];
        supply.sources = nodes.clone().filter(|_| random.random_bool(source_share)).collect();
        for _ in 0..random.random_range(0..=count / 2) {
            let dependent = random.random_range(nodes.clone());
            let mut supporters = Vec::from_iter(
                (0..random.random_range(1..=3u32)).map(|_| random.random_range(nodes.clone())),
            );
            supporters.sort_unstable();
            supporters.dedup();
            supply.needs.extend(random.random_bool(0.2).then(|| (supporters[0], vec![dependent])));
            supply.needs.push((dependent, supporters));
        }
        if random.random_bool(0.5) {
            let amounts = nodes.clone().map(|_| f64::from(random.random_range(0..30u32)) / 10.0);
            supply.demand = Demand::new(&Vec::from_iter(amounts));
        }
        let mut layer = |layer: u32| {
            let is_member =
                |&node: &Node| !supply.is_separate() || supply.home(node) == layer as usize;
            let members = Vec::from_iter(nodes.clone().filter(is_member));
            let edges = [0, 3, 4, 6, 8][random.random_range(0..5usize)] * members.len() / 2;
            let mut end = || members[random.random_range(0..members.len())];
            Vec::from_iter((0..edges).map(|_| (end(), end())))
        };
        let graph = Graph::from_edges(count, &Vec::from_iter((0..layers).map(&mut layer)));
        let caps = (0..layers).map(|_| random.random_range(1..=count.isqrt())).collect();
        Self { graph, supply, caps }
    }

    /// Two separate Erdős–Rényi networks of `size` nodes each, with no source and no need. The nodes of
    /// the second follow those of the first.
    pub fn two_networks(size: usize, mean_degree: f64, random: &mut Random) -> Self {
        let layers = erdos_renyi_layers(size, mean_degree, random).zip([0, size as Node]);
        let edges = layers
            .map(|(layer, first)| layer.edges().map(|(u, v)| (first + u, first + v)).collect());
        let homes = [vec![0; size], vec![1; size]].concat();
        Self {
            graph: Graph::from_edges(2 * size, &Vec::from_iter(edges)),
            supply: Supply { homes, ..Supply::default() },
            caps: vec![size.isqrt(); 2],
        }
    }

    /// The state before any removal.
    pub fn cascade(&self, removes_edges: bool) -> Cascade {
        Cascade::new(System::new(
            &self.graph,
            Arc::new(self.supply.clone()),
            &self.caps,
            removes_edges,
        ))
    }
}
