//! Random percolation on a large duplex of independent Erdős–Rényi layers: the curves that the
//! paper's second figure draws beside optimal percolation. Each function costs O(1).

/// The mean degree below which such a duplex has no giant mutual cluster (Buldyrev et al., 2010).
pub const CRITICAL_MEAN_DEGREE: f64 = 2.4554;

/// The relative error of one layer's threshold, or `None` where the duplex is already broken.
pub fn layer_relative_error(mean_degree: f64) -> Option<f64> {
    relative_error(1.0, mean_degree)
}

/// The relative error of the aggregate's threshold, or `None` where the duplex is already broken.
pub fn aggregate_relative_error(mean_degree: f64) -> Option<f64> {
    relative_error(0.5, mean_degree)
}

/// A view that is critical at mean degree c breaks when a share 1 - c / k of its nodes is gone.
fn relative_error(critical: f64, mean_degree: f64) -> Option<f64> {
    crate::relative_error(1.0 - critical / mean_degree, 1.0 - CRITICAL_MEAN_DEGREE / mean_degree)
}
