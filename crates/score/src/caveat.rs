//! Where a method does not do what its name promises.

use plexcut_graph::{Graph, Layer, node_set};

use crate::{Method, Options};

/// The visits of an edge that `betweenness` may plan, were every node to be removed
/// and no cluster to shrink. A run makes about a tenth of them.
const BETWEENNESS_WORK: f64 = 5e10;

/// The fewest sources from which betweenness is estimated.
const FEWEST_SOURCES: usize = 16;

/// What a user should know about a method on a given network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// Betweenness is estimated from this many sources a step.
    Sampled(usize),
    /// The ball of `ci` around the largest hub is running out of network before it has this radius.
    RadiusTooLarge(u32),
}

/// The caveat of `method` on `graph`, if it has one. Costs O(N + E) for `ci`, and otherwise O(L).
pub fn caveat(graph: &Graph, method: Method, options: &Options) -> Option<Caveat> {
    match method {
        Method::Betweenness => {
            let sources = betweenness_sources(graph, options);
            (sources < graph.node_count()).then_some(Caveat::Sampled(sources))
        }
        Method::Ci if options.radius > 1 => (options.combine.layers(graph))
            .any(|layer| surface_shrinks(graph, graph.layer(layer), options.radius))
            .then_some(Caveat::RadiusTooLarge(options.radius)),
        _ => None,
    }
}

/// The most sources of one step of `betweenness`.
pub(crate) fn betweenness_sources(graph: &Graph, options: &Options) -> usize {
    let steps = graph.node_count().div_ceil(options.batch_for(graph));
    let edges: usize = options.combine.layers(graph).map(|at| graph.layer(at).edge_count()).sum();
    let sources = BETWEENNESS_WORK / (steps as f64 * 2.0 * edges as f64).max(1.0);
    (sources as usize).max(FEWEST_SOURCES)
}

/// Whether the largest hub has under half as many nodes at distance `radius` as at some shorter distance.
/// Nodes further from the centre then outscore it.
fn surface_shrinks(graph: &Graph, layer: &Layer, radius: u32) -> bool {
    let Some((hub, _)) = layer.rows().max_by_key(|(_, row)| row.len()) else { return false };
    let (mut seen, mut surface, mut widest) = (node_set(graph.node_count(), [hub]), vec![hub], 0);
    for _ in 0..(radius as usize).min(graph.node_count()) {
        widest = widest.max(surface.len());
        let neighbours = surface.iter().flat_map(|&node| layer.neighbours(node)).copied();
        surface = neighbours.filter(|&node| !seen.replace(node as usize, true)).collect();
    }
    2 * surface.len() < widest
}
