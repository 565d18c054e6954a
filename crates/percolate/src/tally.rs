//! The sums over sweeps, and the curve and threshold that follow from them.

use serde::{Deserialize, Serialize};

use crate::{binomial, threshold};

/// A tally keeps about this many points of a long sweep to each √M failures.
const POINTS_PER_ROOT: usize = 64;

/// A mean over the samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The mean.
    pub mean: f64,
    /// Its standard error, if there are two samples or more.
    pub error: Option<f64>,
}

/// The sums of a whole number and of its square.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Moments(u64, u128);

impl Moments {
    #[inline]
    fn of(value: u64) -> Self {
        Self(value, u128::from(value) * u128::from(value))
    }

    #[inline]
    fn add(&mut self, other: Self) {
        *self = Self(self.0 + other.0, self.1 + other.1);
    }

    /// The mean and variance of `count` values. The subtraction is exact.
    fn mean_and_variance(self, count: usize) -> (f64, f64) {
        let scatter = count as u128 * self.1 - u128::from(self.0).pow(2);
        (self.0 as f64 / count as f64, scatter as f64 / (count as f64).powi(2))
    }
}

/// Sums over the sweeps of one [`Sampler`](crate::Sampler). They are whole numbers, so the order in which
/// sweeps are added and tallies merged changes nothing.
///
/// From M = 16,384 up it keeps only evenly spaced points of each sweep, and interpolates. They are √M / 64
/// apart, a thirtieth of the binomial's width at p = ½, so the convolution hides the difference. A
/// tally is then O(√M), small enough to send between machines.
///
/// Its statistics need one sweep at least.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    item_count: usize,
    cap: usize,
    samples: usize,
    /// The largest cluster after each multiple of the stride in failures, and after the last.
    points: Vec<Moments>,
    /// The failures up to the largest gap, and up to where no cluster is above the cap.
    to_gap: Moments,
    to_cap: Moments,
    /// Under sources and demand, the tally of each network.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub networks: Vec<Tally>,
}

impl Tally {
    /// The most sweeps that the sums have room for.
    pub const MAX_SAMPLES: usize = 1_000_000_000;

    /// No sweeps yet, of `item_count` failures each.
    pub fn new(item_count: usize, cap: usize) -> Self {
        let none = Moments::default();
        let points = vec![none; item_count.div_ceil(stride(item_count)) + 1];
        Self {
            item_count,
            cap,
            samples: 0,
            points,
            to_gap: none,
            to_cap: none,
            networks: Vec::new(),
        }
    }

    /// Adds a sweep's `largest`. Costs O(M).
    pub fn add(&mut self, largest: &[u32]) {
        assert_eq!(largest.len(), self.item_count + 1, "the sweep is of another network");
        let sizes = largest.iter().step_by(stride(self.item_count)).chain(largest.last());
        for (point, &size) in self.points.iter_mut().zip(sizes) {
            point.add(Moments::of(size.into()));
        }
        let to_cap = largest.partition_point(|&size| size as usize > self.cap);
        self.to_cap.add(Moments::of(to_cap as u64));
        self.to_gap.add(Moments::of(threshold::largest_gap(largest).unwrap_or(0) as u64));
        self.samples += 1;
    }

    /// Whether `other` could be of the same network and cap.
    pub fn matches(&self, other: &Self) -> bool {
        let shape =
            |tally: &Self| (tally.item_count, tally.cap, tally.points.len(), tally.networks.len());
        shape(self) == shape(other)
    }

    /// Adds the sweeps of `other`, which [matches](Self::matches). Costs O(√M).
    pub fn merge(&mut self, other: &Self) {
        assert!(self.matches(other), "the tally is of another network");
        self.points.iter_mut().zip(&other.points).for_each(|(own, &other)| own.add(other));
        self.to_gap.add(other.to_gap);
        self.to_cap.add(other.to_cap);
        self.samples += other.samples;
        self.networks.iter_mut().zip(&other.networks).for_each(|(own, other)| own.merge(other));
    }

    /// The number of sweeps.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The size of the largest cluster where nothing fails, and where all fails that can.
    pub fn extremes(&self) -> (usize, usize) {
        let size = |failures| self.after(failures).0.round() as usize;
        (size(0), size(self.item_count))
    }

    /// The mean and variance of the largest cluster after this many `failures`. Costs O(1).
    pub fn after(&self, failures: usize) -> (f64, f64) {
        let stride = stride(self.item_count);
        let (index, beyond) = (failures / stride, failures % stride);
        let before = self.points[index].mean_and_variance(self.samples);
        if beyond == 0 {
            return before;
        }
        let next = self.points[index + 1].mean_and_variance(self.samples);
        let share = beyond as f64 / stride.min(self.item_count - index * stride) as f64;
        let between = |before: f64, next: f64| before * (1.0 - share) + next * share;
        (between(before.0, next.0), between(before.1, next.1))
    }

    /// The mean and standard deviation of the largest cluster where each item is kept with probability
    /// `p`. Costs O(√M).
    pub fn at(&self, p: f64) -> (f64, f64) {
        let terms = binomial::terms(self.item_count, p).into_iter();
        let terms = terms.map(|(kept, weight)| (weight, self.after(self.item_count - kept)));
        let terms = Vec::from_iter(terms);
        // Measured from one of the terms, a flat curve has no rounding error.
        let (_, (origin, _)) = terms[0];
        let mean =
            origin + terms.iter().map(|(weight, (own, _))| weight * (own - origin)).sum::<f64>();
        let squares = terms
            .iter()
            .map(|(weight, (own, variance))| weight * (variance + (own - mean).powi(2)));
        (mean, squares.sum::<f64>().sqrt())
    }

    /// The p of the [largest gap](threshold). There is none if no cluster is above the cap to begin
    /// with, or if failures take nothing from the largest.
    pub fn threshold(&self) -> Option<Estimate> {
        let (intact, least) = self.extremes();
        (intact > self.cap.max(least)).then(|| self.share_kept(self.to_gap))
    }

    /// The p below which no cluster is above the cap, if sweeps cross the cap.
    pub fn p_at_cap(&self) -> Option<Estimate> {
        let (intact, least) = self.extremes();
        (least..intact).contains(&self.cap).then(|| self.share_kept(self.to_cap))
    }

    /// Values of p from 0 to 1, which are closer near the threshold.
    pub fn grid(&self) -> Vec<f64> {
        threshold::grid(self.threshold().map(|threshold| threshold.mean), self.item_count)
    }

    /// The p at which a failure comes. Of M uniform values, the t-th largest has the mean 1 - t / (M + 1).
    fn share_kept(&self, failures: Moments) -> Estimate {
        let (mean, variance) = failures.mean_and_variance(self.samples);
        let scale = (self.item_count + 1) as f64;
        let error =
            (self.samples > 1).then(|| (variance / (self.samples - 1) as f64).sqrt() / scale);
        Estimate { mean: 1.0 - mean / scale, error }
    }
}

fn stride(item_count: usize) -> usize {
    (item_count.isqrt() / POINTS_PER_ROOT).max(1)
}
