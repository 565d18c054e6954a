//! Pairs of networks with sources and dependencies.

use plexcut_graph::{Graph, Node, stream};
use plexcut_supply::testing::Case;
use rand::RngExt;

/// The share of the nodes that are sources, where there are any.
const SOURCE_SHARE: f64 = 0.02;

/// A kind of two interdependent networks.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// Erdős–Rényi networks of mean degree 4. Half of the nodes need a random node of the other network.
    Random,
    /// Square lattices with 70% of their edges. A tenth of the nodes need the node at their place.
    Lattices,
    /// Erdős–Rényi networks of mean degree 4 with no source, whose nodes need each other in pairs.
    Pairs,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 3] = [Self::Random, Self::Lattices, Self::Pairs];

    /// What the tables call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::Lattices => "lattices",
            Self::Pairs => "pairs",
        }
    }

    /// Two networks of `size` nodes each.
    pub fn case(self, size: usize) -> Case {
        let (random, count) = (&mut stream(1, 0), size as Node);
        let mut case = Case::two_networks(size, 4.0, random);
        if self == Self::Lattices {
            let side = count.isqrt();
            let across = (1..count).filter(|node| node % side > 0).map(|node| (node - 1, node));
            let edges = Vec::from_iter(across.chain((side..count).map(|node| (node - side, node))));
            let layers = [0, count].map(|first| {
                Vec::from_iter(
                    edges
                        .iter()
                        .filter(|_| random.random_bool(0.7))
                        .map(|(u, v)| (first + u, first + v)),
                )
            });
            case.graph = Graph::from_edges(2 * size, &layers);
        }
        for node in case.graph.nodes() {
            let partner = (node + count) % (2 * count);
            let supporter = match self {
                Self::Random => random
                    .random_bool(0.5)
                    .then(|| partner - partner % count + random.random_range(0..count)),
                Self::Lattices => random.random_bool(0.1).then_some(partner),
                Self::Pairs => Some(partner),
            };
            case.supply.needs.extend(supporter.map(|supporter| (node, vec![supporter])));
            case.supply
                .sources
                .extend((self != Self::Pairs && random.random_bool(SOURCE_SHARE)).then_some(node));
        }
        case
    }
}
