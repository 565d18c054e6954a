//! New times for all the groups at once, which cut no further edge.
//!
//! An edge that is not cut, but lies in the layer of one of its two groups, binds that group to come after the
//! other. These bonds form long chains, along which single moves shift times only by slow diffusion. Here every
//! group becomes as early as its bonds allow, or as late. Going back and forth between the two stirs the order
//! of the cascade, and so frees edges that it cut in vain. On a random duplex that saves as much as annealing
//! three times as long.

use plexcut_graph::{Node, Random};
use rand::RngExt;
use rayon::prelude::*;

use crate::bath::State;
use crate::certificate::END_OF_TIME;

/// A bond holds its groups a random time apart, up to this.
const LONGEST_DELAY: u32 = 64;

/// Gives the groups evenly spaced times, in the order of the longest chain of bonds that leads to each. If not
/// `is_early`, it is that of the chain that leads on from each. Costs O(N log N + E).
pub(crate) fn retime(state: &mut State, is_early: bool, random: &mut Random) {
    let mut turns =
        Vec::from_iter(state.slots.iter().map(|slot| slot.mark.turn()).zip(0 as Node..));
    turns.par_sort_unstable();
    if !is_early {
        turns.reverse();
    }
    let nodes = Vec::from_iter(turns.iter().map(|&(_, node)| node));
    // A slot's spare word holds the length of the group's chain, or 0 until its turn.
    state.slots.iter_mut().for_each(|slot| slot.mover = 0);
    let (mut chains, mut done) = (Vec::new(), 0);
    for members in turns.chunk_by(|a, b| a.0 == b.0) {
        let (own, mut longest) = (state.slots[nodes[done] as usize].mark, 0);
        for at in done..done + members.len() {
            state.look_ahead(&nodes[at..]);
            for arc in state.rows.of(nodes[at]) {
                let other = state.slots[arc.target as usize];
                let layers = [own.layer, other.mark.layer].map(|layer| layer == arc.layer);
                let binds = (layers[0] == is_early) & (layers[1] != is_early);
                longest = longest.max(other.mover * u32::from(binds));
            }
        }
        let length = longest.saturating_add(random.random_range(1..=LONGEST_DELAY));
        members.iter().for_each(|&(_, node)| state.slots[node as usize].mover = length);
        chains.push((length, chains.len() as u32, own.group));
        done += members.len();
    }
    chains.par_sort_unstable();
    if !is_early {
        chains.reverse();
    }
    let (step, mut times) = (END_OF_TIME / (chains.len() as u32 + 1), vec![0; nodes.len()]);
    (1..).zip(chains).for_each(|(rank, (_, _, group))| times[group as usize] = rank * step);
    state.slots.iter_mut().for_each(|slot| slot.mark.time = times[slot.mark.group as usize]);
}
