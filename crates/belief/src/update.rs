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

use plexcut_graph::{
    NodeSet,
    math::{exp, square},
    prefetch,
};

use crate::{
    MOST_WEIGHT,
    lanes::{Lanes, Packed},
    layout::{Block, Link},
    times::Times,
};

/// The n and p of one end of an edge in one layer, as bfloat16.
pub(crate) type Message<const ROWS: usize> = [Packed; ROWS];

/// The word of a message that binds nothing: n is 1, and p is 0.
pub(crate) const FREE: u32 = 0x3f80_0000;

/// The first word of the messages of a node that has left. No n is ever 0.
const GONE: u32 = 0;

/// Products start from this, to use the whole range of single precision.
const SCALE: f32 = 1e30;

/// Floors that keep every product clear of subnormal numbers, which are slow.
const LEAST_PRODUCT: f32 = 1e-17;
const LEAST_N: f32 = 1e-20;
const LEAST_P: f32 = 1e-30;

/// The share of the old message in the new one. Without any, the messages swing and sets grow by a tenth.
const DAMPING: f32 = 0.15;

/// How many links ahead a sweep asks for a message.
const LOOKAHEAD: usize = 16;

/// What a block reads: the messages of the other classes, which lie on either side of its own class.
pub(crate) struct Inbox<'a, const ROWS: usize> {
    pub(crate) before: &'a [Message<ROWS>],
    pub(crate) after: &'a [Message<ROWS>],
    /// The place of the first of `after`.
    pub(crate) after_start: usize,
}

impl<const ROWS: usize> Inbox<'_, ROWS> {
    /// The messages from the first of `link` on.
    #[inline(always)]
    fn of(&self, link: Link) -> &[Message<ROWS>] {
        let place = link.incoming();
        let (part, place) = std::hint::select_unpredictable(
            place < self.before.len(),
            (self.before, place),
            (self.after, place.wrapping_sub(self.after_start)),
        );
        &part[place..]
    }
}

/// What one neighbour says of one colour.
#[derive(Clone, Copy)]
struct Heard<V, const ROWS: usize> {
    /// n or m.
    factor: Times<V, ROWS>,
    /// p / n, or 0.
    ratio: Times<V, ROWS>,
}

/// Updates each node of `block` for `colours` layers, at most `MOST`, and drops those that have `left`.
#[inline(always)]
pub(crate) fn update<V: Lanes, const ROWS: usize, const MOST: usize>(
    colours: usize,
    block: &mut Block,
    inbox: &Inbox<ROWS>,
    outbox: &mut [Message<ROWS>],
    left: &NodeSet,
    beta: f64,
) {
    let splat = Times::<V, ROWS>::splat;
    let (zero, one) = (splat(0.0), splat(1.0));
    let Block { members, links, .. } = block;
    let most_links = members.iter().map(|member| member.link_count as usize).max().unwrap_or(0);
    let mut heard = vec![Heard { factor: one, ratio: zero }; most_links * colours];
    let (mut read, mut written, mut staying) = (0, 0, 0);
    for index in 0..members.len() {
        let mut member = members[index];
        let row = read..read + member.link_count as usize;
        read = row.end;
        if left[member.node as usize] {
            for link in &links[row] {
                outbox[link.outgoing()][0][0] = GONE;
            }
            continue;
        }

        let mut products = [splat(SCALE).without_last(); MOST];
        let mut sums = [one; MOST];
        let row_start = written;
        for position in row {
            if let Some(&ahead) = links.get(position + LOOKAHEAD) {
                let rows = inbox.of(ahead).as_flattened();
                (0..ROWS).step_by(2).for_each(|line| prefetch(rows, line));
            }
            let link = links[position];
            let messages = inbox.of(link);
            if messages[0][0][0] == GONE {
                continue;
            }
            let heard = &mut heard[(written - row_start) * colours..][..colours];
            links[written] = link;
            written += 1;
            let (mut parents, mut any_parent, mut timeless, mut next) =
                ([zero; MOST], zero, zero, 0);
            for colour in 0..colours {
                if link.has(colour) {
                    let (n, p) = Times::unpack(&messages[next]);
                    heard[colour] = Heard { factor: n, ratio: p.div(n) };
                    sums[colour] = sums[colour].add(heard[colour].ratio);
                    (parents[colour], any_parent, timeless) = (p, any_parent.add(p), n);
                    next += 1;
                }
            }
            let mut m = timeless.last().add(any_parent.sum_after());
            for colour in (0..colours).rev() {
                if link.has(colour) {
                    m = m.add(parents[colour]);
                } else {
                    heard[colour] = Heard { factor: m, ratio: zero };
                }
                products[colour] =
                    products[colour].mul(heard[colour].factor).flush_below(splat(LEAST_PRODUCT));
            }
        }

        let exponent = beta * f64::from(member.cost);
        let weight = f64::from(SCALE) * exp(-exponent.min(MOST_WEIGHT));
        let removed = splat(weight as f32);
        for (link, heard) in links[row_start..written].iter().zip(heard.chunks_exact(colours)) {
            let (mut roots, mut kept) = ([zero; MOST], [zero; MOST]);
            let (mut inside, mut outside) = (zero, zero);
            for colour in 0..colours {
                roots[colour] = products[colour].div(heard[colour].factor);
                kept[colour] = roots[colour].mul(sums[colour].sub(heard[colour].ratio).max(one));
                if link.has(colour) {
                    inside = inside.add(kept[colour]);
                } else {
                    outside = outside.add(kept[colour]);
                }
            }
            let total = removed.add(inside.add(outside).total());
            let share = splat(1.0 - DAMPING).div(total);
            let (mut earlier, mut next) = (removed.add(outside.sum_before()), link.outgoing());
            for colour in 0..colours {
                if link.has(colour) {
                    let n = earlier.add(roots[colour]).max(total.mul(splat(LEAST_N))).mul(share);
                    let p = kept[colour].max(total.mul(splat(LEAST_P))).mul(share);
                    let (old_n, old_p) = Times::unpack(&outbox[next]);
                    let (old_n, old_p) = (old_n.mul(splat(DAMPING)), old_p.mul(splat(DAMPING)));
                    Times::pack(n.add(old_n), p.add(old_p), &mut outbox[next]);
                    next += 1;
                } else {
                    earlier = earlier.add(kept[colour]);
                }
            }
        }

        let mut kept = zero;
        for colour in 0..colours {
            kept = kept.add(products[colour].mul(sums[colour]));
        }
        // A node too expensive for the messages is held back by a power of its cost. The true weight would
        // rule out every expensive hub, since the weight against keeping it is capped as well.
        let discount = square(square(square((MOST_WEIGHT / exponent).min(1.0))));
        member.odds = discount * weight / f64::from(kept.total().first() + LEAST_PRODUCT);
        member.link_count = (written - row_start) as u32;
        members[staying] = member;
        staying += 1;
    }
    members.truncate(staying);
    links.truncate(written);
}
