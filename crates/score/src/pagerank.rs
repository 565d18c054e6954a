//! PageRank (Brin and Page, 1998).
//!
//! With degrees D, adjacency A and damping d, an undirected graph has the ranks x = D y, where
//! (D − d A) y = 1 − d. That matrix is symmetric and positive definite, so conjugate gradients solve it
//! in a third of the passes that the power method takes. A pass costs O(E).

use crate::snapshot::Rows;

/// The probability that the random surfer follows an edge.
const DAMPING: f64 = 0.85;

/// The residual, as a share of the first, at which the passes end.
const TOLERANCE: f64 = 1e-9;

/// Each node's rank, on the scale where their mean is 1.
pub(crate) fn ranks(rows: &Rows) -> Vec<f64> {
    let degrees = Vec::from_iter((0..rows.len()).map(|at| rows.neighbours(at).len() as f64));
    let norm =
        |residual: &[f64]| residual.iter().zip(&degrees).map(|(r, k)| r * r / k).sum::<f64>();
    let [mut solution, mut direction, mut image] = [(); 3].map(|()| vec![0.0; rows.len()]);
    let mut residual = vec![1.0 - DAMPING; rows.len()];
    let (mut error, mut carried) = (norm(&residual), 0.0);
    let goal = error * TOLERANCE * TOLERANCE;
    while error > goal {
        for (at, direction) in direction.iter_mut().enumerate() {
            *direction = residual[at] / degrees[at] + carried * *direction;
        }
        let mut curvature = 0.0;
        for (at, image) in image.iter_mut().enumerate() {
            let around: f64 =
                rows.neighbours(at).iter().map(|&next| direction[next as usize]).sum();
            *image = degrees[at] * direction[at] - DAMPING * around;
            curvature += direction[at] * *image;
        }
        let step = error / curvature;
        for at in 0..rows.len() {
            solution[at] += step * direction[at];
            residual[at] -= step * image[at];
        }
        let left = norm(&residual);
        (carried, error) = (left / error, left);
    }
    solution.iter().zip(&degrees).map(|(y, degree)| y * degree).collect()
}
