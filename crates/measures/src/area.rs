//! The area under a dismantling curve (AUDC), after Gu et al., Nature Machine Intelligence, 2025.

use plexcut_graph::{Graph, Node};

/// The area under the curve of one removal order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    /// The sum of c(v_t) S_t / S_0 over the counted removals, where costs sum to 1 over all nodes.
    pub audc: f64,
    /// The removals that count: up to the first that leaves no cluster of two nodes, or else all.
    pub removals: usize,
    /// Whether the order gets that far. If not, the area is not comparable with a complete one.
    pub complete: bool,
}

/// The area of `order`, where `largest` holds the size of the largest mutual cluster before any
/// removal and after each. `costs` has one entry a node, on any scale; `None` is equal costs. If
/// every node is free the area is 0. Costs O(N).
///
/// # Panics
/// If `largest` is not one longer than `order`.
pub fn audc(node_count: usize, order: &[Node], largest: &[usize], costs: Option<&[f64]>) -> Area {
    assert_eq!(largest.len(), order.len() + 1, "the curve belongs to another order");
    let end = largest.iter().position(|&size| size <= 1);
    let removals = end.unwrap_or(order.len());
    let sizes = largest[1..=removals].iter().map(|&size| size as f64);
    let (sum, total_cost) = match costs {
        None => (sizes.sum::<f64>(), node_count as f64),
        Some(costs) => {
            // Finite costs may still have an infinite sum.
            let scale = costs.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            let terms =
                order.iter().zip(sizes).map(|(&node, size)| costs[node as usize] / scale * size);
            (terms.sum(), costs.iter().map(|cost| cost / scale).sum())
        }
    };
    let audc = if sum > 0.0 { sum / (largest[0] as f64 * total_cost) } else { 0.0 };
    Area { audc, removals, complete: end.is_some() }
}

/// Each node's degree cost: the mean, over the layers that have edges, of its share of the layer's
/// degree sum. The costs sum to 1 unless there is no edge at all. Costs O(N + E).
pub fn degree_costs(graph: &Graph) -> Vec<f64> {
    let layers = || graph.layers().iter().filter(|layer| layer.edge_count() > 0);
    let layer_count = layers().count() as f64;
    let mut costs = vec![0.0; graph.node_count()];
    for layer in layers() {
        let total = 2.0 * layer.edge_count() as f64 * layer_count;
        for (node, neighbours) in layer.rows() {
            costs[node as usize] += neighbours.len() as f64 / total;
        }
    }
    costs
}
