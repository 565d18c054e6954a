//! Builds an attack from vertex cuts between the sources and the demand.
//!
//! The minimum cuts of random [balls](Ball) go into a pool, where each is valued by its exact cascade. A
//! round gives back a part of the best attack so far, finds cuts in what is then left, and spends the
//! allowance greedily on the pool.

use std::{cmp::Reverse, collections::BinaryHeap};

use plexcut_graph::{
    Random,
    math::{exp, powf},
};
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};
use plexcut_supply::{Element, Vertex};
use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use super::{
    Served,
    ball::{self, Ball, State},
};
use crate::{Attack, Contest, Remainder, Task, greedy};

/// A ball whose cuts all cost too much shrinks by this factor.
const SHRINKAGE: f64 = 0.6;

/// The natural logarithms of the prices that are tried, as multiples of the best attack's gain for its cost.
const PRICES: std::ops::Range<f64> = -1.0..0.7;

/// At a price of this many times a cut's gain for its cost, that cut no longer pays.
const OUTBID: f64 = 1.05;

/// The most sweeps' work that one round spends on finding cuts.
const ROUND_SWEEPS: f64 = 4.0;

/// The pool keeps twice as many cuts and single losses as the attack has elements, and this many more.
const SPARE_CUTS: usize = 32;

/// About so many minimum cuts lead to a whole layer's cut within the allowance.
const CUTS_FOR_LAYER: f64 = 10.0;

/// The cuts of whole layers may take this share of the work that the exhaustive search may.
const LAYERS_SHARE: f64 = 0.02;

/// The engine. As a construction its first round starts from nothing.
pub(super) struct Cuts(pub(super) Role);

impl Engine<Contest<'_, Served>> for Cuts {
    fn name(&self) -> Name {
        if self.0 == Role::LocalSearch { "cut exchange" } else { "cuts" }.into()
    }

    fn role(&self) -> Role {
        self.0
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
        let mut remainder = intact.clone();
        let (mut ball, price) = (Ball::new(task), intact.price_of(task, start.answer));
        let room = 2 * start.answer.removed.len() + SPARE_CUTS;
        let mut pool = Vec::new();

        let mut best = match self.0 {
            Role::LocalSearch => start.answer.clone(),
            _ => Attack::new(Vec::new(), intact.level()),
        };
        while budget.used(remainder.work() + ball.work) < 1.0 {
            let kept = give_back_some(task, &mut remainder, &best, budget, random);
            let cost_left = task.allowance_after(&kept);
            let attack = remainder.without(&kept, |rest| {
                let left = (1.0 - budget.used(rest.work() + ball.work)) * budget.work();
                // A start from nothing has all its cuts to find.
                let share = if best.removed.is_empty() {
                    left / 2.0
                } else {
                    (left / 2.0).min(ROUND_SWEEPS * contest.sweep_work)
                };
                let end = rest.work() + ball.work + share as u64;
                while rest.work() + ball.work < end && !budget.is_cut_short() {
                    let near =
                        best.removed.choose(random).copied().filter(|_| random.random_bool(0.5));
                    if let Some(place) = ball.draw(near, share, 1.0, random) {
                        let price = price * exp(random.random_range(PRICES));
                        pool.extend(cuts_in(&mut ball, task, rest, place, price, cost_left));
                    }
                }
                pool.extend(
                    start.answer.removed.iter().chain(&best.removed).map(|&element| vec![element]),
                );
                let mut removed = kept.clone();
                spend(task, rest, &mut pool, &mut removed, room, budget, random);
                Attack::new(removed, rest.level())
            });
            ball.work += room as u64;
            best = attack.or_better(best);
        }
        let work = remainder.work() + ball.work;
        let filling = budget.quiet().with_work(remainder.work() as f64 + contest.sweep_work);
        Run::new(
            greedy::fit(task, &mut remainder, &best.removed, filling, random),
            work as f64 + contest.sweep_work,
        )
    }
}

/// The best cut within the allowance in a ball that is a whole layer, which random balls seldom are. It is
/// `None` if that takes too much work for the effort.
pub(super) fn bottleneck(task: Task<Served>, budget: Budget) -> Option<Vec<Element>> {
    let (intact, system) = (task.intact, task.intact.system());
    let size = system.vertex_count();
    if CUTS_FOR_LAYER * ball::VERTEX_WORK * size as f64
        > LAYERS_SHARE * budget.preset().exhaustive_work
    {
        return None;
    }
    let sources =
        system.supply().sources.iter().flat_map(|&node| system.vertices(system.element(node)));
    let mut centres = Vec::from_iter(sources.filter(|&vertex| intact.cascade.is_live(vertex)));
    // The source with most edges is the likeliest to be in its layer's largest component.
    centres.sort_by_key(|&vertex| (system.layer(vertex), Reverse(system.neighbours(vertex).len())));
    centres.dedup_by_key(|vertex| system.layer(*vertex));

    let (mut ball, mut remainder) = (Ball::new(task), intact.clone());
    let price = intact.price_of(task, &Attack::new(Vec::new(), intact.level()));
    let cuts = centres.into_iter().take_while(|_| !budget.is_cut_short()).flat_map(|centre| {
        cuts_in(&mut ball, task, intact, (centre, size), price, task.allowance_after(&[]))
    });
    let valued = cuts.map(|cut| (remainder.after(&cut).value, cut));
    valued.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut)
}

/// `attack` without a few random elements, and without those that then do nothing: the rest of their cuts.
fn give_back_some(
    task: Task<Served>,
    remainder: &mut Served,
    attack: &Attack,
    budget: Budget,
    random: &mut Random,
) -> Vec<Element> {
    let mut kept = attack.removed.clone();
    kept.shuffle(random);
    let share = powf(random.random(), 2.0);
    kept.truncate(kept.len().saturating_sub(1 + (share * kept.len() as f64) as usize));
    kept.sort_by(|&a, &b| task.cost(b).total_cmp(&task.cost(a)));
    let value = remainder.after(&kept).value;
    greedy::needed(remainder, &kept, value, budget)
}

/// Adds to `removed` the cuts of `pool` that gain most, while the allowance lasts, and removes them from
/// `remainder`. The pool keeps the best of them that there is `room` for.
fn spend(
    task: Task<Served>,
    remainder: &mut Served,
    pool: &mut Vec<Vec<Element>>,
    removed: &mut Vec<Element>,
    room: usize,
    budget: Budget,
    random: &mut Random,
) {
    pool.sort_unstable();
    pool.dedup();
    pool.shuffle(random);
    // By gain for cost alone, small cuts would use up what a large one needs.
    let power = *[1.0, 1.0, 0.5, 0.0].choose(random).expect("there are powers");
    let standing = |remainder: &Served, cut: &[Element]| {
        Vec::from_iter(cut.iter().copied().filter(|&element| remainder.is_standing(element)))
    };
    let merit = |remainder: &mut Served, cut: &[Element]| {
        let cut = standing(remainder, cut);
        let gain = remainder.level().guide - remainder.after(&cut).guide;
        greedy::key(gain / powf(task.total_cost(&cut).max(f64::MIN_POSITIVE), power))
    };
    let valued = pool.iter().enumerate().take_while(|_| !budget.is_cut_short());
    let mut queue = BinaryHeap::from_iter(valued.map(|(at, cut)| (merit(remainder, cut), at)));
    let best_first = queue.clone().into_sorted_vec().into_iter().rev();
    let next_pool = best_first.take(room).map(|(_, at)| pool[at].clone()).collect();

    while let Some((old, at)) = queue.pop().filter(|entry| entry.0 > 0 && !budget.is_cut_short()) {
        let cut = standing(remainder, &pool[at]);
        if task.total_cost(&cut) > task.allowance_after(removed) {
            continue;
        }
        match merit(remainder, &cut) {
            new if new < old => queue.push((new, at)),
            _ => {
                remainder.remove(&cut);
                removed.extend(cut);
            }
        }
    }
    *pool = next_pool;
}

/// The cuts of at most `cost_left` in the ball of this `centre` and `size`, at this `price` or above.
///
/// Where the cut costs too much, the price rises to its gain for its cost, as in Dinkelbach's method. That
/// leads to the cut of the best such ratio. If even that costs too much, the ball shrinks.
pub(super) fn cuts_in(
    ball: &mut Ball,
    task: Task<Served>,
    remainder: &Served,
    (centre, size): (Vertex, usize),
    price: f64,
    cost_left: f64,
) -> Vec<Vec<Element>> {
    let (mut found, mut bid) = (Vec::new(), price);
    ball.grow(remainder, centre, size);
    loop {
        let cut = ball.cut(remainder, bid, |_| State::Supplied);
        let cost = task.total_cost(&cut.elements);
        let cuts = cut.pieces.into_iter().chain([cut.elements]);
        found.extend(cuts.filter(|cut| !cut.is_empty() && task.total_cost(cut) <= cost_left));
        let smaller = (SHRINKAGE * ball.len() as f64) as usize;
        if cost > cost_left && cut.worth > 0.0 && bid.is_finite() {
            bid = OUTBID * bid.max(cut.worth / cost);
        } else if found.is_empty() && bid > price && 2 * smaller >= ball::SMALLEST {
            ball.grow(remainder, centre, smaller);
            bid = price;
        } else {
            return found;
        }
    }
}
