//! One layer of a class, stripped to its 2-core: the checker's hints of where to search.
//!
//! Nothing here can make an answer wrong. A false hint costs a search that finds nothing, and a
//! missed one is caught by the full search that ends each class.

use plexcut_graph::{Layer, NodeSet};

use crate::class::{Members, OUTSIDE, Slot};

/// The core of one layer, and the trees that hang from it.
pub(crate) struct Leaves {
    stripped: NodeSet,
    /// For a core slot, its number of core neighbours. For a stripped one, the slot it hangs from.
    links: Vec<u32>,
    /// Never stripped. Where the layer is one big tree, this roots it at an arbitrary node, which
    /// like quicksort's pivot is mostly on the large side of a cut.
    pivot: Slot,
    /// Core slots that have lost a core neighbour and are yet to be looked at.
    thinned: Vec<Slot>,
    /// One slot of each tree that hangs from nothing.
    loose: Vec<Slot>,
    /// Slots that lost a core neighbour and stayed in the core, as a list and as a set.
    damaged: Vec<Slot>,
    is_damaged: NodeSet,
}

impl Leaves {
    /// At first every member counts as core, and as thinned.
    pub(crate) fn new(layer: &Layer, members: &Members) -> Self {
        let count = members.slot_count();
        let slots = 0..count as Slot;
        let scrambled = (count as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        Self {
            stripped: NodeSet::repeat(false, count),
            links: slots.clone().map(|at| members.neighbours(layer, at).count() as u32).collect(),
            pivot: ((scrambled * count as u64) >> 32) as Slot,
            thinned: slots.rev().collect(),
            loose: Vec::new(),
            damaged: Vec::new(),
            is_damaged: NodeSet::repeat(false, count),
        }
    }

    pub(crate) fn is_core(&self, slot: Slot) -> bool {
        !self.stripped[slot as usize]
    }

    /// Notes that `gone` are no longer members.
    pub(crate) fn forget(&mut self, layer: &Layer, members: &Members, gone: &[Slot]) {
        for (at, &slot) in gone.iter().enumerate() {
            members.look_ahead(layer, &gone[at..]);
            let was_core = self.is_core(slot);
            for neighbour in members.neighbours(layer, slot) {
                if !self.is_core(neighbour) {
                    if self.links[neighbour as usize] == slot {
                        self.loose.push(neighbour);
                    }
                } else if was_core {
                    self.thin(neighbour);
                }
            }
        }
    }

    /// Strips the new leaves, and returns a slot of each tree that has come loose since last asked.
    pub(crate) fn loose_trees(&mut self, layer: &Layer, members: &Members) -> Vec<Slot> {
        while let Some(slot) = self.thinned.pop() {
            if !self.is_core(slot) || !members.contains(slot) {
                continue;
            }
            if self.links[slot as usize] > 1 || slot == self.pivot {
                if !self.is_damaged.replace(slot as usize, true) {
                    self.damaged.push(slot);
                }
                continue;
            }
            let parent = members.neighbours(layer, slot).find(|&other| self.is_core(other));
            self.stripped.set(slot as usize, true);
            self.links[slot as usize] = parent.unwrap_or(OUTSIDE);
            match parent {
                Some(parent) => self.thin(parent),
                None => self.loose.push(slot),
            }
        }
        std::mem::take(&mut self.loose)
    }

    /// The core slots that have lost a core neighbour since last asked.
    pub(crate) fn take_damaged(&mut self) -> Vec<Slot> {
        self.damaged.iter().for_each(|&slot| self.is_damaged.set(slot as usize, false));
        std::mem::take(&mut self.damaged)
    }

    fn thin(&mut self, slot: Slot) {
        self.links[slot as usize] -= 1;
        self.thinned.push(slot);
    }
}
