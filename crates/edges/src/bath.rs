//! The annealer's one move, a heat bath.
//!
//! Some nodes of one group leave it together. For each of their neighbours, they may join its group,
//! or become a group of their own, in any layer, between its time and the next neighbour's. A choice costs
//! what the earlier neighbours cut, and the edges to the later ones in its own layer. One is drawn by its
//! Boltzmann weight, as the least of the energies with Gumbel noise.
//!
//! A move has about ten neighbours, and to sort so few costs more in wrongly guessed branches than to compare
//! them all with each other in vector instructions. Only larger moves sort.

use std::array::from_fn;
use std::ops::Range;

use bytemuck::cast;
use plexcut_graph::{NO_NODE, Node, prefetch};
use wide::{f32x8 as Floats, i32x8 as Ints};

use crate::certificate::{END_OF_TIME, Mark, Rows};

/// The most neighbours of a move that does not sort.
const MOST_COMPARED: usize = 64;

/// How many nodes ahead to ask for the neighbours' memory.
const LOOK_AHEAD: usize = 3;

const LANES: usize = size_of::<Floats>() / size_of::<f32>();

/// The energy of a choice that does not exist.
const NEVER: Floats = Floats::new([f32::INFINITY; LANES]);

/// Stands for a layer where a choice is to join a group, and where a group cannot be joined.
const NO_LAYER: i32 = -1;

/// A node's mark, and the number of the move that it takes part in.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(crate) struct Slot {
    pub(crate) mark: Mark,
    pub(crate) mover: u32,
}

/// The annealer's state, which a move only reads.
pub(crate) struct State<'a> {
    pub(crate) rows: &'a Rows,
    pub(crate) cap: usize,
    /// What it costs to overfill a group by one node. It grows as the square of the excess.
    pub(crate) overfill_weight: f32,
    pub(crate) slots: Vec<Slot>,
    /// The number of nodes in each group.
    pub(crate) sizes: Vec<u32>,
    /// The inverse temperature, to base 2.
    pub(crate) halvings_per_weight: f32,
    /// The odds of starting a group, over all of time, against those of joining one at the same cost.
    pub(crate) new_group_odds: f32,
}

impl State<'_> {
    /// The fee for `nodes` to take this `mark`. It is 0 where they fit.
    #[inline]
    pub(crate) fn fee(&self, nodes: &[Node], mark: Mark) -> f32 {
        let own = self.slots[nodes[0] as usize].mark.group;
        if mark.group == NO_NODE { 0.0 } else { self.joining_fee(nodes.len(), own, mark.group) }
    }

    /// Hints that the nodes of `queue` will be visited in turn, the first of them now.
    #[inline]
    pub(crate) fn look_ahead(&self, queue: &[Node]) {
        if let Some(ahead) = queue.get(..=3 * LOOK_AHEAD).filter(|_| self.rows.is_large()) {
            self.rows.prefetch(ahead[2 * LOOK_AHEAD], ahead[3 * LOOK_AHEAD]);
            prefetch(&self.slots, ahead[LOOK_AHEAD] as usize);
            self.rows
                .of(ahead[LOOK_AHEAD])
                .iter()
                .for_each(|arc| prefetch(&self.slots, arc.target as usize));
        }
    }

    /// The fee for `count` nodes of the group `from` to join the group `to`.
    #[inline(always)]
    fn joining_fee(&self, count: usize, from: u32, to: u32) -> f32 {
        let others = i64::from(self.sizes[to as usize]) - count as i64 * i64::from(to == from);
        let [before, after] =
            [others, others + count as i64].map(|size| (size - self.cap as i64).max(0));
        (after * after - before * before) as f32 * self.overfill_weight
    }
}

/// An edge from the nodes that move to a neighbour. The default stands for the start of time.
#[derive(Clone, Copy, Default)]
struct Contact {
    /// The neighbour's.
    time: i32,
    group: u32,
    /// The edge's.
    layer: u32,
    weight: f32,
    /// All ones if the edge lies in the layer of the neighbour's group, and otherwise 0.
    cuttable: i32,
    /// That layer if the group may be joined, which takes such an edge. Otherwise [`NO_LAYER`].
    joinable: i32,
    /// What joining it costs for passing the cap.
    fee: f32,
}

/// The costs around some contacts, one in each lane.
struct Block {
    /// The contact's time, and the next that any has.
    times: Ints,
    next_times: Ints,
    /// What the groups cut that are earlier than the contact's, and what they do together with its own.
    cut_before: Floats,
    cut_up_to: Floats,
    joinable: Ints,
    fees: Floats,
}

/// In each lane, the choice of least energy so far.
struct Draw {
    dice: i32,
    halvings_per_weight: f32,
    /// The odds of a new group for each unit of time.
    odds: f32,
    energies: Floats,
    /// The span of time that it lies in, and the layer of its new group or [`NO_LAYER`].
    starts: Ints,
    ends: Ints,
    layers: Ints,
}

/// The space that a move works in.
#[derive(Clone, Default)]
pub(crate) struct HeatBath {
    /// It only grows, so its length means nothing.
    contacts: Vec<Contact>,
}

impl HeatBath {
    /// Draws the next mark of `nodes` by the random `dice`. Its group is [`NO_NODE`] for a new one.
    ///
    /// The range `pending` ends at their move's number. It gives `None` if a neighbour takes part in one of
    /// those moves, whose outcomes are not in `state` yet.
    #[inline]
    pub(crate) fn choose(
        &mut self,
        state: &State,
        nodes: &[Node],
        pending: Range<u32>,
        dice: u64,
    ) -> Option<Mark> {
        if nodes.len() > state.cap {
            // They would fit no group, so they stay until single nodes have left.
            return Some(state.slots[nodes[0] as usize].mark);
        }
        let count = self.gather(state, nodes, pending)?;
        let (mut draw, contacts) = (Draw::new(state, dice as u32), &mut self.contacts[..count]);
        match state.rows.piece.layer_count {
            layers if count > MOST_COMPARED => by_sorting(contacts, layers, &mut draw),
            1 => by_comparing::<1>(contacts, &mut draw),
            2 => by_comparing::<2>(contacts, &mut draw),
            3 => by_comparing::<3>(contacts, &mut draw),
            layers => by_sorting(contacts, layers, &mut draw),
        }
        Some(draw.mark(contacts, (dice >> 32) as u32))
    }

    /// Lists the start of time and the contacts of `nodes`, and gives their number.
    #[inline(always)]
    fn gather(&mut self, state: &State, nodes: &[Node], pending: Range<u32>) -> Option<usize> {
        let (own, mut count, mut is_stale) = (state.slots[nodes[0] as usize].mark.group, 1, false);
        for &node in nodes {
            let row = state.rows.of(node);
            if self.contacts.len() < count + row.len() {
                self.contacts.resize(count + row.len(), Contact::default());
            }
            let contacts = &mut self.contacts[..];
            contacts[0] = Contact { joinable: NO_LAYER, ..Contact::default() };
            for arc in row {
                let Slot { mark, mover } = state.slots[arc.target as usize];
                let is_cuttable = arc.layer == mark.layer;
                // Looking up a group's size may miss the cache, so it is done only where it matters.
                let asked = std::hint::select_unpredictable(is_cuttable, mark.group, own);
                contacts[count] = Contact {
                    time: mark.time as i32,
                    group: mark.group,
                    layer: arc.layer,
                    weight: arc.weight,
                    cuttable: -i32::from(is_cuttable),
                    joinable: mark.layer as i32 | (i32::from(is_cuttable) - 1),
                    fee: state.joining_fee(nodes.len(), own, asked),
                };
                count += usize::from(mover != pending.end);
                is_stale |= mover.wrapping_sub(pending.start) < pending.end - pending.start;
            }
            if is_stale {
                return None;
            }
        }
        Some(count)
    }
}

/// Offers every choice to `draw`, in quadratic time.
#[inline(always)]
fn by_comparing<const LAYERS: usize>(contacts: &[Contact], draw: &mut Draw) {
    for first in (0..contacts.len()).step_by(LANES) {
        // The last contact fills the spare lanes.
        let own = |lane: usize| &contacts[(first + lane).min(contacts.len() - 1)];
        let (times, joinable) =
            (Ints::new(from_fn(|at| own(at).time)), Ints::new(from_fn(|at| own(at).joinable)));
        let fees = Floats::new(from_fn(|at| own(at).fee));
        let (mut cut_before, mut cut_up_to, mut later) =
            (Floats::ZERO, Floats::ZERO, [Floats::ZERO; LAYERS]);
        let (end, mut next_times) =
            (Ints::splat(END_OF_TIME as i32), Ints::splat(END_OF_TIME as i32));
        for contact in &contacts[1..] {
            let (time, weight) = (Ints::splat(contact.time), Floats::splat(contact.weight));
            let cuttable = weight & cast::<_, Floats>(Ints::splat(contact.cuttable));
            let (is_earlier, is_later) = (time.simd_lt(times), time.simd_gt(times));
            cut_before += cuttable & cast::<_, Floats>(is_earlier);
            cut_up_to += cuttable & cast::<_, Floats>(!is_later);
            // Times order as the floats of the same bits do, whose minimum is one instruction.
            next_times = cast(cast::<_, Floats>(next_times).fast_min(cast(time | end & !is_later)));
            for (layer, later) in (0..).zip(&mut later) {
                let is_own = Ints::splat(contact.layer as i32).simd_eq(Ints::splat(layer));
                *later += weight
                    & cast::<_, Floats>(if LAYERS == 1 { is_later } else { is_later & is_own });
            }
        }
        draw.offer(&Block { times, next_times, cut_before, cut_up_to, joinable, fees }, &later);
    }
}

/// Offers every choice to `draw`, by a sort and one pass.
fn by_sorting(contacts: &mut [Contact], layers: usize, draw: &mut Draw) {
    contacts.sort_unstable_by_key(|contact| contact.time);
    let (mut left, mut later) = (vec![0.0; layers], vec![Floats::ZERO; layers]);
    contacts.iter().for_each(|contact| left[contact.layer as usize] += f64::from(contact.weight));
    let (mut groups, mut cut) = (contacts.chunk_by(|a, b| a.time == b.time).peekable(), 0.0);
    while groups.peek().is_some() {
        // A spare lane has no span of time, and no group to join.
        let (mut times, mut next_times, mut joinable) = ([0; LANES], [0; LANES], [NO_LAYER; LANES]);
        let [mut cut_before, mut cut_up_to, mut fees] = [[0.0; LANES]; 3];
        for lane in 0..LANES {
            let Some(group) = groups.next() else { break };
            (times[lane], cut_before[lane]) = (group[0].time, cut as f32);
            for contact in group {
                cut += f64::from(contact.weight) * f64::from(-contact.cuttable);
                left[contact.layer as usize] -= f64::from(contact.weight);
                if contact.joinable != NO_LAYER {
                    (joinable[lane], fees[lane]) = (contact.joinable, contact.fee);
                }
            }
            next_times[lane] = groups.peek().map_or(END_OF_TIME as i32, |next| next[0].time);
            cut_up_to[lane] = cut as f32;
            later
                .iter_mut()
                .zip(&left)
                .for_each(|(later, &left)| later.as_mut_array()[lane] = left as f32);
        }
        let [times, next_times, joinable] = [times, next_times, joinable].map(Ints::new);
        let [cut_before, cut_up_to, fees] = [cut_before, cut_up_to, fees].map(Floats::new);
        draw.offer(&Block { times, next_times, cut_before, cut_up_to, joinable, fees }, &later);
    }
}

impl Draw {
    #[inline(always)]
    fn new(state: &State, dice: u32) -> Self {
        Self {
            dice: dice as i32,
            halvings_per_weight: state.halvings_per_weight,
            odds: state.new_group_odds / END_OF_TIME as f32,
            energies: NEVER,
            starts: Ints::ZERO,
            ends: Ints::ZERO,
            layers: Ints::ZERO,
        }
    }

    /// Considers the choices of `block`. `later` has, for each layer, the weight of the contacts after each.
    ///
    /// A choice's noise depends only on its time and layer, so offering it twice changes nothing.
    #[inline(always)]
    fn offer(&mut self, block: &Block, later: &[Floats]) {
        let seeds = (block.times ^ Ints::splat(self.dice)) * Ints::splat(0x9e37_79b1_u32 as i32);
        let seeds = seeds ^ seeds >> 15;
        let room = (block.next_times - block.times - Ints::ONE).round_float();
        let (has_room, log_odds) = (room.simd_gt(Floats::ZERO), log2(room * self.odds));
        let (mut least, mut layers, mut joining) = (NEVER, Ints::ZERO, NEVER);
        for (layer, &later) in (0..).zip(later) {
            let energies = (block.cut_up_to + later) * self.halvings_per_weight - log_odds
                + noise(seeds, layer);
            let is_less = energies.simd_lt(least) & has_room;
            (least, layers) = (
                is_less.select(energies, least),
                cast::<_, Ints>(is_less).select(Ints::splat(layer), layers),
            );
            joining = cast::<_, Floats>(block.joinable.simd_eq(Ints::splat(layer)))
                .select(later, joining);
        }
        let energies = (block.cut_before + joining + block.fees) * self.halvings_per_weight
            + noise(seeds, NO_LAYER);
        layers = cast::<_, Ints>(energies.simd_lt(least)).select(Ints::splat(NO_LAYER), layers);
        least = least.fast_min(energies);
        let is_less: Ints = cast(least.simd_lt(self.energies));
        self.energies = self.energies.fast_min(least);
        self.starts = is_less.select(block.times, self.starts);
        self.ends = is_less.select(block.next_times, self.ends);
        self.layers = is_less.select(layers, self.layers);
    }

    /// The mark of the choice, where the random `dice` place a new group within its span.
    #[inline(always)]
    fn mark(self, contacts: &[Contact], dice: u32) -> Mark {
        let least = self.energies.to_array().into_iter().reduce(|a, b| if a < b { a } else { b });
        let lane = self
            .energies
            .simd_eq(Floats::splat(least.unwrap_or(0.0)))
            .to_bitmask()
            .trailing_zeros() as usize;
        let [start, end, layer] =
            [self.starts, self.ends, self.layers].map(|each| each.as_array()[lane]);
        if layer != NO_LAYER {
            let offset = ((end - start - 1) as u64 * u64::from(dice)) >> 32;
            return Mark {
                time: start as u32 + 1 + offset as u32,
                group: NO_NODE,
                layer: layer as u32,
            };
        }
        let is_chosen =
            |contact: &&Contact| (contact.time == start) & (contact.joinable != NO_LAYER);
        let contact = contacts.iter().find(is_chosen).expect("the choice came from a contact");
        Mark { time: start as u32, group: contact.group, layer: contact.joinable as u32 }
    }
}

/// The logarithm of an exponential variable, which is a Gumbel variable but for its sign.
#[inline(always)]
fn noise(seeds: Ints, layer: i32) -> Floats {
    let bits = (seeds ^ Ints::splat(layer.wrapping_mul(0x6a09_e667)))
        * Ints::splat(0x85eb_ca6b_u32 as i32);
    let uniform =
        ((bits >> 9_i32).round_float() + ((1 << 22) as f32 + 0.5)) * (1.0 / (1 << 23) as f32);
    log2(-log2(uniform))
}

/// The base-2 logarithm, linear between whole powers. That is within 0.09, far quicker than `ln`, and the same
/// on every machine.
#[inline(always)]
fn log2(values: Floats) -> Floats {
    (cast::<_, Ints>(values) - cast::<_, Ints>(Floats::ONE)).round_float()
        * (1.0 / (1 << 23) as f32)
}

#[cfg(test)]
mod tests {
    use plexcut_graph::stream;
    use rand::RngExt;

    use super::*;
    use crate::piece::Piece;

    #[test]
    fn comparing_and_sorting_draw_the_same_choice() {
        let rows = Rows::new(Piece { node_count: 0, layer_count: 3, edges: Vec::new() }, |_| 1);
        let (slots, sizes) = Default::default();
        let (overfill_weight, halvings_per_weight, new_group_odds) = (1.0, 0.7, 4.0);
        let state = State {
            rows: &rows,
            cap: 1,
            overfill_weight,
            slots,
            sizes,
            halvings_per_weight,
            new_group_odds,
        };
        let mut joined = 0;
        for seed in 0..2000 {
            let random = &mut stream(seed, 0);
            let mut contacts = vec![Contact { joinable: NO_LAYER, ..Contact::default() }];
            for _ in 0..random.random_range(0..30) {
                let (group, layer) = (random.random_range(1..12), random.random_range(0..3));
                let (cuttable, weight) =
                    (-i32::from(layer == group % 3), random.random_range(0..4u8).into());
                let (time, joinable, fee) =
                    ((group << 26) as i32, layer as i32 | !cuttable, (group / 9) as f32);
                contacts.push(Contact { time, group, layer, weight, cuttable, joinable, fee });
            }
            let (dice, place) = (random.random(), random.random());
            let [mut compared, mut sorted] = [(); 2].map(|()| Draw::new(&state, dice));
            by_comparing::<3>(&contacts, &mut compared);
            by_sorting(&mut contacts, 3, &mut sorted);
            let marks = [compared, sorted].map(|draw| draw.mark(&contacts, place));
            assert_eq!(
                (marks[0].turn(), marks[0].layer),
                (marks[1].turn(), marks[1].layer),
                "seed {seed}"
            );
            joined += usize::from(marks[0].group != NO_NODE);
        }
        assert!((100..1900).contains(&joined), "{joined} joined a group");
    }
}
