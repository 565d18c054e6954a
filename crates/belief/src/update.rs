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
    math::{exp_f32, square},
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

/// Adding it changes no number, not even a zero's sign, so the compiler may leave the addition out.
const NOTHING: f32 = -0.0;

/// How many links ahead a sweep asks for a message. It asks while it writes messages, where arithmetic hides
/// the wait, and while it reads them only if it has fallen behind.
const LOOKAHEAD: usize = 32;
const LEAST_LOOKAHEAD: usize = 8;

/// What a block reads: the messages of the other classes, which lie on either side of its own class.
#[derive(Clone, Copy)]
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

    /// Asks for the message of the link at `position`, and moves on to the next.
    #[inline(always)]
    fn prefetch(&self, links: &[Link], position: &mut usize) {
        if let Some(link) = links.get(*position) {
            // All messages lie in one array, and a hint may point past the end of a slice.
            let first = link.incoming() * ROWS;
            (0..ROWS).step_by(2).for_each(|row| prefetch(self.before.as_flattened(), first + row));
        }
        *position += 1;
    }
}

/// What is the same for every node of a sweep.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub(crate) colours: usize,
    pub(crate) beta: f64,
    /// The nodes to take out of play.
    pub(crate) left: &'a NodeSet,
    /// Whether the old messages say anything yet, and so should damp the new ones.
    pub(crate) is_damped: bool,
}

/// What one neighbour says of one colour.
#[derive(Clone, Copy)]
struct Heard<V, const ROWS: usize> {
    /// n or m.
    factor: Times<V, ROWS>,
    /// p / n, for a colour whose layer joins the two.
    ratio: Times<V, ROWS>,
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
        match (MOST, $link.layers()) {
            (2, 0b01) => $field.$method(Layers(0b01), $($argument),*),
            (2, 0b10) => $field.$method(Layers(0b10), $($argument),*),
            (_, layers) => $field.$method(Layers(layers), $($argument),*),
        }
    };
}

/// One bit for each layer that joins two nodes.
#[derive(Clone, Copy)]
struct Layers(u32);

impl Layers {
    #[inline(always)]
    fn has(self, colour: usize) -> bool {
        self.0 >> colour & 1 == 1
    }
}

/// Updates each node of `block`, for at most `MOST` colours, and drops those that have left.
#[inline(always)]
pub(crate) fn update<V: Lanes, const ROWS: usize, const MOST: usize>(
    Sweep { colours, beta, left, is_damped }: Sweep,
    block: &mut Block,
    inbox: Inbox<ROWS>,
    outbox: &mut [Message<ROWS>],
) {
    let splat = Times::<V, ROWS>::splat;
    let (members, links) = (&mut block.members[..], &mut block.links[..]);
    let most_links = members.iter().map(|member| member.link_count as usize).max().unwrap_or(0);
    let mut heard = vec![[Heard { factor: splat(1.0), ratio: splat(0.0) }; MOST]; most_links];
    let (mut read, mut written, mut staying, mut asked) = (0, 0, 0, 0);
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
        let exponent = beta * f64::from(member.cost);
        let weight = SCALE * exp_f32(-exponent.min(MOST_WEIGHT) as f32);

        let mut field =
            Field { products: [splat(SCALE).without_last(); MOST], sums: [splat(1.0); MOST] };
        let row_start = written;
        for position in row {
            while asked < position + LEAST_LOOKAHEAD {
                inbox.prefetch(links, &mut asked);
            }
            let link = links[position];
            let messages = inbox.of(link);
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
        for (link, heard) in links[row_start..written].iter().zip(&heard) {
            if asked < read + LOOKAHEAD {
                inbox.prefetch(links, &mut asked);
            }
            let messages = &mut outbox[link.outgoing()..];
            with_layers!(link, field.tell(&heard[..colours], weight, is_damped, messages));
        }

        // A node too expensive for the messages is held back by a power of its cost. The true weight would
        // rule out every expensive hub, since the weight against keeping it is capped as well.
        let discount = square(square(square((MOST_WEIGHT / exponent).min(1.0))));
        let odds = discount * f64::from(weight) / f64::from(kept.total().first() + LEAST_PRODUCT);
        // The odds swing from sweep to sweep. The mean of two floats' bits is nearly their geometric mean.
        let earlier = if is_damped { member.odds } else { odds };
        member.odds = f64::from_bits(odds.to_bits().midpoint(earlier.to_bits()));
        member.link_count = (written - row_start) as u32;
        members[staying] = member;
        staying += 1;
    }
    block.members.truncate(staying);
    block.links.truncate(written);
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
                heard[colour].factor = m;
            }
            let product = self.products[colour].mul(heard[colour].factor);
            self.products[colour] = product.flush_below(Times::splat(LEAST_PRODUCT));
        }
    }

    /// Writes the `messages` to the neighbour that was `heard`, from a node whose removal has this `weight`.
    #[inline(always)]
    fn tell(
        &self,
        layers: Layers,
        heard: &[Heard<V, ROWS>],
        weight: f32,
        is_damped: bool,
        messages: &mut [Message<ROWS>],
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
        let total = removed.add(inside.add(outside).total());
        let share = splat(1.0).div(total);
        let (mut earlier, mut next) = (removed.add(outside.sum_before()), 0);
        for colour in 0..heard.len() {
            if layers.has(colour) {
                let n = earlier.add(roots[colour]).max(total.mul(splat(LEAST_N))).mul(share);
                let p = kept[colour].max(total.mul(splat(LEAST_P))).mul(share);
                Times::pack(n, p, is_damped, &mut messages[next]);
                next += 1;
            } else {
                earlier = earlier.add(kept[colour]);
            }
        }
    }
}
