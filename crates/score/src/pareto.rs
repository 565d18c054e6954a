//! The Pareto strategy (Santoro and Nicosia, Physical Review Research 2, 033122).
//!
//! A node has one objective for each layer, its core number, and one for the multiplex, its effective
//! multiplex degree after one pass. Each is divided by its range, which runs from the zero of the nodes
//! that are gone. The best node is the one nearest to the point where every objective is at its most.
//!
//! The paper looks for it among the non-dominated nodes. A node that dominates another is nearer to
//! that point, so the nearest of all is never dominated and the front need not be found. Costs O(E).

use crate::snapshot::{Rows, map_layers};
use crate::{multidegree, ranking};

pub(crate) fn scores(layers: &[Rows]) -> Vec<u64> {
    let node_count = layers[0].len();
    let mut objectives = map_layers(layers.len(), node_count, |layer| core_numbers(&layers[layer]));
    objectives.push(multidegree::weights(layers, 1));
    let mut squared_distances = vec![0.0; node_count];
    for values in objectives {
        let most = values.iter().copied().fold(0.0, f64::max);
        for (sum, value) in squared_distances.iter_mut().zip(values) {
            let shortfall = 1.0 - value / most;
            *sum += shortfall * shortfall;
        }
    }
    squared_distances.into_iter().map(|sum: f64| ranking::real(1.0 / (1.0 + sum.sqrt()))).collect()
}

/// Peels the cores in rising order. A node is looked at once for each core that it is in, and that is
/// at most its degree, so this costs O(E).
pub(crate) fn core_numbers(rows: &Rows) -> Vec<f64> {
    let mut degrees: Vec<_> = (0..rows.len()).map(|at| rows.neighbours(at).len() as u32).collect();
    let mut unpeeled: Vec<_> = (0..rows.len() as u32).collect();
    let mut peeled = Vec::new();
    let mut core = 0;
    while !unpeeled.is_empty() {
        core += 1;
        peeled.extend(unpeeled.iter().filter(|&&at| degrees[at as usize] == core));
        while let Some(index) = peeled.pop() {
            for &neighbour in rows.neighbours(index as usize) {
                let degree = &mut degrees[neighbour as usize];
                if *degree == core + 1 {
                    peeled.push(neighbour);
                }
                *degree -= u32::from(*degree > core);
            }
        }
        unpeeled.retain(|&at| degrees[at as usize] > core);
    }
    degrees.into_iter().map(f64::from).collect()
}
