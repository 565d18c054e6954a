//! Where one sweep has its transition, and the grid of p that resolves it.
//!
//! The estimator is the *largest gap*: the failure that takes most nodes from the largest cluster
//! (Fan et al., Nature Physics 16, 455). At a jump that is the collapse itself. At a smooth transition
//! it lies in the critical window, where the largest cluster splits into parts of like size.
//!
//! A hub can take more nodes with it than that, at any p, while the giant cluster carries on. So only
//! gaps that are a fixed share of the cluster compete, which no hub's is in a large network.

/// A gap competes if it is at least one part in this many of the cluster.
const GAP_PARTS: u64 = 5;

/// The failures up to and including that of the largest gap in a sweep, unless it has no gap.
pub(crate) fn largest_gap(largest: &[u32]) -> Option<usize> {
    let (mut best, mut failures) = ((false, 1), None);
    for (step, pair) in largest.windows(2).enumerate() {
        let gap = pair[0] - pair[1];
        let key = (u64::from(gap) * GAP_PARTS >= u64::from(pair[0].max(1)), gap);
        if key >= best {
            (best, failures) = (key, Some(step + 1));
        }
    }
    failures
}

/// Rising values of p from 0 to 1, in steps of 0.01. Around the `threshold` the steps are 0.001, and
/// then ten times finer again for as long as the binomial distribution of `item_count` resolves them.
pub(crate) fn grid(threshold: Option<f64>, item_count: usize) -> Vec<f64> {
    const UNITS: u32 = 1_000_000;
    const STEPS_EACH_SIDE: u32 = 25;
    let mut grid = Vec::from_iter((0..=UNITS).step_by(UNITS as usize / 100));
    if let Some(p) = threshold {
        let width = (p * (1.0 - p) / item_count as f64).sqrt() * f64::from(UNITS);
        let resolved = [100, 10, 1].into_iter().filter(|&step| f64::from(10 * step) >= width);
        for step in resolved.chain([1000]) {
            let centre = (p * f64::from(UNITS / step)).round() as u32;
            let steps = centre.saturating_sub(STEPS_EACH_SIDE)..=centre + STEPS_EACH_SIDE;
            grid.extend(steps.map(|count| UNITS.min(count * step)));
        }
    }
    grid.sort_unstable();
    grid.dedup();
    grid.into_iter().map(|units| f64::from(units) / f64::from(UNITS)).collect()
}
