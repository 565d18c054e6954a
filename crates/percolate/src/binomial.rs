//! The binomial distribution, from the ratios of its terms, as Newman and Ziff advise.

/// Terms below this share of the largest are left out.
const NEGLIGIBLE: f64 = 1e-18;

/// Each likely number of successes in `trials` trials of probability `p`, with its probability.
/// Costs O(√trials).
pub(crate) fn terms(trials: usize, p: f64) -> Vec<(usize, f64)> {
    let mode = (((trials + 1) as f64 * p) as usize).min(trials);
    let odds = p / (1.0 - p);
    // The term of n + 1 successes over that of n.
    let ratio = |n: usize| (trials - n) as f64 / (n + 1) as f64 * odds;
    let from_mode = |step: &dyn Fn(usize, f64) -> Option<(usize, f64)>| {
        let terms = std::iter::successors(step(mode, 1.0), |&(n, term)| step(n, term));
        Vec::from_iter(terms.take_while(|&(_, term)| term > NEGLIGIBLE))
    };
    let below = from_mode(&|n, term| (n > 0).then(|| (n - 1, term / ratio(n - 1))));
    let above = from_mode(&|n, term| (n < trials).then(|| (n + 1, term * ratio(n))));
    let mut terms = [below, vec![(mode, 1.0)], above].concat();
    let total: f64 = terms.iter().map(|&(_, term)| term).sum();
    terms.iter_mut().for_each(|(_, term)| *term /= total);
    terms
}

#[cfg(test)]
mod tests {
    use super::terms;

    #[test]
    fn the_terms_have_the_binomial_mean_and_variance() {
        for trials in [0, 1, 7, 5_000_000] {
            for p in [0.0, 1e-4, 0.3, 0.99, 1.0] {
                let (terms, mean) = (terms(trials, p), trials as f64 * p);
                let moment = |power| -> f64 {
                    terms.iter().map(|&(n, term)| (n as f64 - mean).powi(power) * term).sum()
                };
                assert!(moment(1).abs() <= 1e-9 * mean, "{trials} {p}");
                assert!((moment(2) - mean * (1.0 - p)).abs() <= 1e-9 * mean, "{trials} {p}");
            }
        }
    }
}
