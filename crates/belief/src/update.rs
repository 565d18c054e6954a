//! The equations: from the messages that a node hears to those that it sends.
//!
//! A node is removed, with weight r = exp(−β × cost), or has a colour c and a time t. Times take the
//! colours in turn, so (t, c) is earlier than (t, d) where c < d. A kept node may point to a parent
//! among its neighbours in layer c, and each edge inside a group is used by one pointer. Leaving out its
//! neighbour i, let node j have the weights
//!
//! ```text
//! root(c, t) = the product, over its other neighbours, of n(c, t) or m(c, t)
//! kept(c, t) = root(c, t) × (1 + the sum, over those in layer c, of p(c, t) / n(c, t))
//! ```
//!
//! Let S be the layers that join j and i. Then j tells i its weight, over r + Σ kept, if i has (c, t) and
//!
//! ```text
//! c in S, and j is its parent:  p = kept(c, t)
//! c in S, and j is not:         n = r + root(c, t) + Σ kept(d, s) over d outside S, earlier than (t, c)
//! c outside S:                  m = r + Σ kept(d, s) over d outside S, or later than (t, c)
//! ```
//!
//! No node may take the last time. So the last n is the part of m that does not depend on the time, the
//! rest is a running sum of p, and m need not be stored.

use std::f32::consts::{LN_2, LOG2_E};

use plexcut_graph::{NodeSet, math::square};

use crate::{
    MOST_WEIGHT,
    lanes::Lanes,
    layout::{Block, Link},
    store::{Message, Store},
    times::Times,
};

/// The first word of the messages of a node that has left. No n is ever 0.
const GONE: u32 = 0;

/// Products start from this, to use the whole range of single precision.
const SCALE: f32 = 1e30;

/// Floors that keep every product clear of subnormal numbers, which are slow.
const LEAST_PRODUCT: f32 = 1e-17;
const LEAST_N: f32 = 1e-20;
const LEAST_P: f32 = 1e-30;

/// Adding it changes no number, not even a zero's sign, so the compiler may leave the addition out.
const NOTHING: f32 = -0.0;

/// How many links ahead a sweep asks for a message. It asks while it writes messages, where arithmetic hides
/// the wait, and while it reads them only if it has fallen behind.
const LOOKAHEAD: usize = 32;
const LEAST_LOOKAHEAD: usize = 8;

/// The most replies that wait to be sent, so that a hub's stay in the cache.
const REPLIES: usize = 32;

/// What is the same for every node of a sweep.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub(crate) colours: usize,
    pub(crate) beta: f64,
    /// The nodes to take out of play.
    pub(crate) left: &'a NodeSet,
    /// Whether there are no earlier odds to average with.
    pub(crate) is_first: bool,
}

/// What one neighbour says of one colour.
#[derive(Clone, Copy)]
struct Heard<V, const ROWS: usize> {
    /// n or m.
    factor: Times<V, ROWS>,
    /// p / n, for a colour whose layer joins the two.
    ratio: Times<V, ROWS>,
}

/// What a node tells one neighbour, for up to `MOST` colours, before it is divided by its total.
#[derive(Clone, Copy)]
struct Reply<V, const ROWS: usize, const MOST: usize> {
    n: [Times<V, ROWS>; MOST],
    p: [Times<V, ROWS>; MOST],
    total: f32,
}

/// What all the neighbours of a node say together, for up to `MOST` colours.
struct Field<V, const ROWS: usize, const MOST: usize> {
    /// The product of the factors.
    products: [Times<V, ROWS>; MOST],
    /// One more than the sum of the ratios.
    sums: [Times<V, ROWS>; MOST],
}

/// Calls a method with the layers of a link as its first argument. On a duplex they become constants,
/// which halves the method's instructions.
macro_rules! with_layers {
    ($link:expr, $field:ident.$method:ident($($argument:expr),*)) => {
        match (MOST, $link.layers) {
            (2, 0b01) => $field.$method(Layers(0b01), $($argument),*),
            (2, 0b10) => $field.$method(Layers(0b10), $($argument),*),
            (_, layers) => $field.$method(Layers(layers), $($argument),*),
        }
    };
}

/// One bit for each layer that joins two nodes.
#[derive(Clone, Copy)]
struct Layers(u8);

impl Layers {
    #[inline(always)]
    fn has(self, colour: usize) -> bool {
        self.0 >> colour & 1 == 1
    }
}

/// Updates each node of `block`, for at most `MOST` colours, and drops those that have left.
#[inline(always)]
pub(crate) fn update<V: Lanes, const ROWS: usize, const MOST: usize>(
    Sweep { colours, beta, left, is_first }: Sweep,
    block: &mut Block,
    mut store: Store<ROWS>,
) {
    let splat = Times::<V, ROWS>::splat;
    let (members, links) = (&mut block.members[..], &mut block.links[..]);
    let most_links = members.iter().map(|member| member.link_count as usize).max().unwrap_or(0);
    let mut heard = vec![[Heard { factor: splat(1.0), ratio: splat(0.0) }; MOST]; most_links];
    let removals =
        Vec::from_iter(members.iter().map(|member| Removal::new(beta as f32 * member.cost)));
    let mut replies = vec![
        Reply { n: [splat(0.0); MOST], p: [splat(0.0); MOST], total: 0.0 };
        most_links.min(REPLIES)
    ];
    let (mut read, mut written, mut staying, mut asked) = (0, 0, 0, 0);
    for index in 0..members.len() {
        let mut member = members[index];
        let row = read..read + member.link_count as usize;
        read = row.end;
        if left[member.node as usize] {
            links[row].iter().for_each(|&link| messages_of(&mut store, link)[0][0][0] = GONE);
            continue;
        }
        let Removal { weight, discount } = removals[index];

        let mut field =
            Field { products: [splat(SCALE).without_last(); MOST], sums: [splat(1.0); MOST] };
        let row_start = written;
        for position in row {
            while asked < position + LEAST_LOOKAHEAD {
                prefetch(store, links, &mut asked);
            }
            let link = links[position];
            let messages = messages_of(&mut store, link);
            if messages[0][0][0] != GONE {
                with_layers!(
                    link,
                    field.hear(messages, &mut heard[written - row_start][..colours])
                );
                links[written] = link;
                written += 1;
            }
        }

        let mut kept = splat(NOTHING);
        for colour in 0..colours {
            kept = kept.add(field.products[colour].mul(field.sums[colour]));
        }
        // Two short loops overlap their latencies better than one long one.
        for (row, heard) in links[row_start..written].chunks(REPLIES).zip(heard.chunks(REPLIES)) {
            for ((link, heard), reply) in row.iter().zip(heard).zip(&mut replies) {
                if asked < read + LOOKAHEAD {
                    prefetch(store, links, &mut asked);
                }
                with_layers!(link, field.tell(&heard[..colours], weight, reply));
            }
            for (&link, reply) in row.iter().zip(&replies) {
                with_layers!(link, reply.send(colours, messages_of(&mut store, link)));
            }
        }

        let odds = f64::from(discount) * f64::from(weight)
            / f64::from(kept.total().first() + LEAST_PRODUCT);
        // The odds swing from sweep to sweep. The mean of two floats' bits is nearly their geometric mean.
        let odds = (odds.to_bits() >> 32) as u32;
        member.odds = if is_first { odds } else { odds.midpoint(member.odds) };
        member.link_count = (written - row_start) as u32;
        members[staying] = member;
        staying += 1;
    }
    block.members.truncate(staying);
    block.links.truncate(written);
}

/// The messages of `link`, which is one of the block that is being updated.
#[inline(always)]
fn messages_of<'a, const ROWS: usize>(
    store: &'a mut Store<ROWS>,
    link: Link,
) -> &'a mut [Message<ROWS>] {
    // SAFETY: only the two ends of the link use its slots, and they are never in one class.
    unsafe { store.slots(link.slot, link.layers.count_ones()) }
}

/// Asks for the message of the link at `position`, and moves on to the next.
#[inline(always)]
fn prefetch<const ROWS: usize>(store: Store<ROWS>, links: &[Link], position: &mut usize) {
    if let Some(link) = links.get(*position) {
        store.prefetch(link.slot);
    }
    *position += 1;
}

/// What a node's cost makes of its removal.
#[derive(Clone, Copy)]
struct Removal {
    weight: f32,
    /// A node too expensive for the messages is held back by a power of its cost. The true weight would
    /// rule out every expensive hub, since the weight against keeping it is capped as well.
    discount: f32,
}

impl Removal {
    /// `exponent` is β times the cost.
    #[inline(always)]
    fn new(exponent: f32) -> Self {
        let most = MOST_WEIGHT as f32;
        let discount = square(square(square((most / exponent).min(1.0))));
        Self { weight: SCALE * decay(exponent.min(most)), discount }
    }
}

/// exp(−`exponent`) to four digits, which is more than a message holds, in a fifth of the exact function's time.
#[inline(always)]
fn decay(exponent: f32) -> f32 {
    let halvings = (exponent * LOG2_E + 0.5) as u32;
    let rest = halvings as f32 * LN_2 - exponent;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest / 24.0)));
    series * f32::from_bits((127 - halvings) << 23)
}

impl<V: Lanes, const ROWS: usize, const MOST: usize> Field<V, ROWS, MOST> {
    /// Takes in the `messages` of one neighbour, and notes in `heard` what they say of each colour.
    #[inline(always)]
    fn hear(&mut self, layers: Layers, messages: &[Message<ROWS>], heard: &mut [Heard<V, ROWS>]) {
        let nothing = Times::splat(NOTHING);
        let (mut parents, mut any_parent, mut timeless, mut next) =
            ([nothing; MOST], nothing, nothing, 0);
        for colour in 0..heard.len() {
            if layers.has(colour) {
                let (n, p) = Times::unpack(&messages[next]);
                heard[colour] = Heard { factor: n, ratio: p.div(n) };
                self.sums[colour] = self.sums[colour].add(heard[colour].ratio);
                (parents[colour], any_parent, timeless) = (p, any_parent.add(p), n);
                next += 1;
            }
        }
        let mut m = timeless.last().add(any_parent.sum_after());
        for colour in (0..heard.len()).rev() {
            if layers.has(colour) {
                m = m.add(parents[colour]);
            } else {
                // Damping can take it past 1, and a hub's product would then overflow.
                heard[colour].factor = m.min(Times::splat(1.0));
            }
            let product = self.products[colour].mul(heard[colour].factor);
            self.products[colour] = product.flush_below(Times::splat(LEAST_PRODUCT));
        }
    }

    /// Works out the `reply` to the neighbour that was `heard`, from a node whose removal has this `weight`.
    #[inline(always)]
    fn tell(
        &self,
        layers: Layers,
        heard: &[Heard<V, ROWS>],
        weight: f32,
        reply: &mut Reply<V, ROWS, MOST>,
    ) {
        let splat = Times::<V, ROWS>::splat;
        let (removed, nothing) = (splat(weight), splat(NOTHING));
        let (mut roots, mut kept) = ([nothing; MOST], [nothing; MOST]);
        let (mut inside, mut outside) = (nothing, nothing);
        for colour in 0..heard.len() {
            roots[colour] = self.products[colour].div(heard[colour].factor);
            if layers.has(colour) {
                let others = self.sums[colour].sub(heard[colour].ratio).max(splat(1.0));
                kept[colour] = roots[colour].mul(others);
                inside = inside.add(kept[colour]);
            } else {
                kept[colour] = roots[colour].mul(self.sums[colour]);
                outside = outside.add(kept[colour]);
            }
        }
        reply.total = weight + inside.add(outside).total().first();
        let mut earlier = removed.add(outside.sum_before());
        for colour in 0..heard.len() {
            if layers.has(colour) {
                (reply.n[colour], reply.p[colour]) = (earlier.add(roots[colour]), kept[colour]);
            } else {
                earlier = earlier.add(kept[colour]);
            }
        }
    }
}

impl<V: Lanes, const ROWS: usize, const MOST: usize> Reply<V, ROWS, MOST> {
    /// Writes over the `messages` that the neighbour sent.
    #[inline(always)]
    fn send(&self, layers: Layers, colours: usize, messages: &mut [Message<ROWS>]) {
        let (splat, total) = (Times::<V, ROWS>::splat, self.total);
        let (share, mut next) = (splat(1.0 / total), 0);
        for colour in 0..colours {
            if layers.has(colour) {
                let n = self.n[colour].max(splat(total * LEAST_N)).mul(share);
                let p = self.p[colour].max(splat(total * LEAST_P)).mul(share);
                Times::reply(n, p, &mut messages[next]);
                next += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{lanes::Portable, packed::reply};

    #[test]
    fn damped_messages_that_sum_to_more_than_one_do_not_overflow_a_hub() {
        let splat = Times::<Portable, 1>::splat;
        let message = [reply([0; 8], [[1.0; 8], [0.1; 8]])];
        let mut field = Field { products: [splat(SCALE); 2], sums: [splat(1.0); 2] };
        let mut heard = [Heard { factor: splat(1.0), ratio: splat(0.0) }; 2];
        (0..1000).for_each(|_| field.hear(Layers(0b01), &[message], &mut heard));
        assert!(field.products[1].total().first().is_finite());
    }
}
