//! Builds an attack as one large region, from network to network.
//!
//! Where networks need each other, a region that fails in one is cheap to cut off in the next. So the best
//! attack may be one region of all networks, though its first cut is not worth its cost. A try spends a part
//! of the allowance on the largest cut at a random place, and the rest on cuts around the needs that are then
//! lost. The tries that come close to the best are [reshaped](Shaper).

use plexcut_graph::{Random, math::exp};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use plexcut_supply::Cause;
use rand::{RngExt, seq::IndexedRandom};

use super::{
    Served,
    ball::{self, Ball},
    cuts::cuts_in,
    reshape::Shaper,
};
use crate::{Attack, Contest, Remainder};

/// The natural logarithms of the sizes of a ball, as multiples of the nodes that the best attack takes.
const SIZES: std::ops::Range<f64> = -1.3..0.5;

/// The shares of the allowance that the first cut may cost.
const FIRST_SHARES: std::ops::Range<f64> = 0.4..1.1;

/// The natural logarithms of the prices, as multiples of the best attack's gain for its cost. They are low,
/// as the networks that need a region add to its gain.
const PRICES: std::ops::Range<f64> = -1.2..0.0;

/// The most cuts of one try.
const MOST_CUTS: usize = 4;

/// A try is reshaped if its gain for its cost is this share of the best try's, or more.
const PROMISING: f64 = 0.9;

/// It is reshaped for the work of so many cuts of the size of what the best attack takes.
const RESHAPING_CUTS: f64 = 15.0;

pub(super) struct Regions;

impl Engine<Contest<'_, Served>> for Regions {
    fn name(&self) -> Name {
        "regions".into()
    }

    fn role(&self) -> Role {
        Role::Construction { heat: 0 }
    }

    fn least_work(&self, contest: &Contest<Served>) -> Option<f64> {
        Some(3.0 * contest.sweep_work)
    }

    fn run(
        &self,
        contest: &Contest<Served>,
        start: Start<Attack>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Attack> {
        let (task, intact) = (contest.task, contest.task.intact);
        let (mut remainder, mut ball, mut shaper) =
            (intact.clone(), Ball::new(task), Shaper::new(contest, start.answer));
        let (earlier, price) =
            (intact.cascade.failures().len(), intact.price_of(task, start.answer));
        let taken = remainder
            .without(&start.answer.removed, |rest| rest.cascade.failures().len() - earlier);
        let scale = (taken as f64)
            .min(budget.work() / (RESHAPING_CUTS * ball::VERTEX_WORK))
            .max(2.0 * ball::SMALLEST as f64);

        let (mut best, mut best_price) = (Attack::new(Vec::new(), intact.level()), 0.0);
        while budget.used(remainder.work() + ball.work + shaper.work()) < 1.0 {
            let region = remainder.without(&[], |rest| {
                let mut removed = Vec::new();
                for _ in 0..MOST_CUTS {
                    let failures = rest.cascade.failures()[earlier..].iter();
                    let stopped = Vec::from_iter(
                        failures
                            .filter(|it| matches!(it.cause, Cause::Need(_)))
                            .map(|it| it.element),
                    );
                    let near = stopped.choose(random).or(removed.choose(random)).copied();
                    let share = if removed.is_empty() {
                        random.random_range(FIRST_SHARES).min(1.0)
                    } else {
                        1.0
                    };
                    let Some(centre) = ball.centre(near, random) else { continue };
                    let place = (centre, (scale * exp(random.random_range(SIZES))) as usize);
                    let cuts = cuts_in(
                        &mut ball,
                        task,
                        rest,
                        place,
                        price * exp(random.random_range(PRICES)),
                        share * task.allowance_after(&removed),
                    );
                    if let Some(cut) = cuts
                        .into_iter()
                        .map(|cut| Attack::new(cut.clone(), rest.after(&cut)))
                        .reduce(Attack::or_better)
                    {
                        rest.remove(&cut.removed);
                        removed.extend(cut.removed);
                    }
                }
                Attack::new(removed, rest.level())
            });
            // A small region that gains much for its cost is no start for a large one.
            let cost = task.total_cost(&region.removed).midpoint(task.allowance);
            let own_price = (intact.level().guide - region.level.guide) / cost;
            best = match own_price > PROMISING * best_price {
                true => shaper.reshape(
                    region,
                    RESHAPING_CUTS * scale * ball::VERTEX_WORK,
                    budget,
                    random,
                ),
                false => region,
            }
            .or_better(best);
            best_price = own_price.max(best_price);
        }
        Run::new(best, (remainder.work() + ball.work + shaper.work()) as f64)
    }
}
