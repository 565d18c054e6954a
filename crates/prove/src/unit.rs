//! Costs such as 0.1 and 2.5 as whole numbers of a common unit, so that bounds can be rounded up.

use crate::TOLERANCE;

/// The most expensive node may cost this many units. A finer unit would gain nothing by rounding.
const MOST_UNITS: f64 = 1e6;

/// Divides the positive `costs` by the largest unit of which all are multiples, and gives that unit.
/// Where there is none, it is 1. Costs of zero are passed over.
pub(crate) fn count_in_units(costs: &mut [f64]) -> f64 {
    let highest = costs.iter().copied().fold(0.0, f64::max);
    let finest = highest / MOST_UNITS;
    let mut unit = highest;
    for &cost in &*costs {
        // Euclid's algorithm, which takes a tiny remainder for an error of rounding.
        let mut rest = cost;
        while rest > finest {
            (unit, rest) = (rest, (unit - (unit / rest).round() * rest).abs());
        }
        unit = highest / (highest / unit).round();
    }
    let fits =
        |&cost: &f64| (cost - (cost / unit).round() * unit).abs() <= cost * TOLERANCE / 100.0;
    if !costs.iter().all(fits) {
        return 1.0;
    }
    costs.iter_mut().for_each(|cost| *cost = (*cost / unit).round());
    unit
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_and_multiples_become_whole_and_other_costs_stay() {
        for (mut costs, whole, unit) in [
            ([19.99, 0.0, 2.5], [1999.0, 0.0, 250.0], 0.01),
            ([12.0, 30.0, 18.0], [2.0, 5.0, 3.0], 6.0),
            ([1.0, 2f64.sqrt(), 3.0], [1.0, 2f64.sqrt(), 3.0], 1.0),
            ([1e-9, 1.0, 1.0], [1e-9, 1.0, 1.0], 1.0),
        ] {
            assert!((count_in_units(&mut costs) / unit - 1.0).abs() < 1e-14);
            assert_eq!(costs, whole);
        }
    }
}
