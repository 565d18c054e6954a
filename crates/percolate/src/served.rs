//! The sweep of a network with sources, needs and demand, which runs forwards on its [`Cascade`].

use plexcut_search::{Budget, Stopped};
use plexcut_supply::{Cascade, Element};

use crate::{STEPS_PER_CHECK, Sweep};

/// The most steps into which a sweep divides all demand. A [`Tally`](crate::Tally) has room for its sums.
const MOST_STEPS: u64 = 1 << 30;

/// The units of demand in one step of the sweeps of `cascade`. Where each node counts 1, it is 1.
pub fn units_per_step(cascade: &Cascade) -> u64 {
    cascade.total().served.div_ceil(MOST_STEPS).max(1)
}

/// The demand that the `intact` cascade serves as the elements of `order` fail, in all and in each network.
pub(crate) fn sweep(intact: &Cascade, order: &[Element], budget: Budget) -> Result<Sweep, Stopped> {
    let (mut cascade, unit) = (intact.clone(), units_per_step(intact));
    let steps = |units: u64| units.div_ceil(unit) as u32;
    let (mut largest, mut networks) = (Vec::new(), vec![Vec::new(); intact.networks().len()]);
    for failures in 0..=order.len() {
        if failures % STEPS_PER_CHECK == 0 {
            budget.check()?;
        }
        cascade.remove(&order[failures.saturating_sub(1)..failures]);
        largest.push(steps(cascade.total().served));
        networks
            .iter_mut()
            .zip(cascade.networks())
            .for_each(|(sweep, own)| sweep.push(steps(own.served)));
    }
    Ok(Sweep { largest, networks, nodes: Vec::new() })
}
