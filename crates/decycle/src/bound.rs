//! A plain lower bound, by which a search knows that it is done.

use plexcut_search::Problem;

use crate::search::Search;

/// A cost that no valid set is below. Every connected set of more than `cap` nodes must lose one, so this
/// packs such sets into a spanning forest from the leaves up, and adds the cheapest node of each. With unit
/// costs it is exact on a forest. Costs O(N + E).
pub fn lower_bound(problem: Problem) -> f64 {
    const EMPTY: (usize, f64) = (0, f64::INFINITY);
    let (graph, layer) = (problem.graph, problem.graph.layer(0));
    let mut search = Search::new(vec![false; graph.node_count()]);
    // The size and the least cost of what hangs from each node, until a neighbour collects it.
    let mut hanging = vec![EMPTY; graph.node_count()];
    let mut bound = 0.0;
    for root in graph.nodes() {
        for &node in search.component(layer, root).iter().rev() {
            let (mut size, mut cost) = (1, problem.cost_or_infinity(node));
            for &child in layer.neighbours(node) {
                let below = std::mem::replace(&mut hanging[child as usize], EMPTY);
                (size, cost) = (size + below.0, cost.min(below.1));
            }
            if size > problem.cap {
                bound += cost;
            } else {
                hanging[node as usize] = (size, cost);
            }
        }
    }
    bound
}

/// Whether `cost` is down to `bound`, but for the rounding of the two sums.
pub fn meets(cost: f64, bound: f64) -> bool {
    cost <= bound * (1.0 + 8.0 * f64::EPSILON)
}
