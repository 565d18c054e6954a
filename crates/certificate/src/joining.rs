//! The move that changes a certificate: a node takes the phase's colour, if need be in another's place.
//!
//! A node that takes the colour merges the groups next to it in that layer. It fits if the merged group is
//! within the cap, and if its own window and those of the groups have a time in common. Both are kept at the
//! roots of a union-find, so the test reads only the node's edges in one layer.
//!
//! A removed node that does not fit may *evict* one kept node: either a node that sets an end of the empty
//! window, or its only neighbour in one of the groups. The Metropolis rule judges the difference in cost. So
//! with equal costs every such exchange is taken, and the set keeps changing even at zero temperature. A node
//! that is evicted from another colour is offered this one at once, which may start a chain of evictions.
//!
//! A union-find cannot split, and a window remembers only two bounds on each side. So after an eviction a
//! group may seem larger, and a window narrower, than it is. That can refuse a valid move until the next
//! survey, but never allows an invalid one.

use plexcut_graph::{NO_NODE, Node, Random, math::exp, prefetch};
use rand::RngExt;

use crate::{mark::Mark, phase::Annealer, window::Window};

/// Up to this many nodes the state stays in the processor's cache, and prefetching only costs.
const CACHED_NODES: usize = 200_000;

/// A group that a joining node touches.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    root: Node,
    /// The joining node's only neighbour in the group, or `NO_NODE` if it has several.
    through: Node,
}

/// A way to make room.
struct Eviction {
    node: Node,
    /// The window that the joining node's group then has.
    window: Window,
    /// The group that the joining node then no longer touches, or `NO_NODE`.
    spared: Node,
}

impl Annealer<'_> {
    /// Offers `colour` to `node`, then to the node that it evicts, and so on. Those that take it are added
    /// to `members`.
    #[inline]
    pub(crate) fn offer(
        &mut self,
        mut node: Node,
        colour: usize,
        temperature: f64,
        members: &mut Vec<Node>,
        random: &mut Random,
    ) {
        if self.marks[node as usize].colour() == colour || self.has_left[node as usize] {
            return;
        }
        loop {
            let (mut window, size) = self.gather(node, colour);
            let mark = self.marks[node as usize];
            let mut evicted = None;
            if size > self.cap || window.times().is_empty() {
                if mark != Mark::REMOVED {
                    return;
                }
                let Some(eviction) = self.choose_eviction(node, window, size, random) else {
                    return;
                };
                let rise = self.cost(eviction.node) - self.cost(node);
                // One protected node for another gives NaN, and is allowed: it may open a way for both.
                if rise > 0.0 && random.random::<f64>() >= exp(-rise / temperature) {
                    return;
                }
                window = eviction.window;
                evicted = self.evict(&eviction, colour);
            }
            let root = self
                .contacts
                .iter()
                .fold(node, |root, contact| self.groups.union(root, contact.root));
            self.windows[root as usize] = window;
            self.marks[node as usize] = Mark::new(colour, mark.time());
            members.push(node);

            let Some(next) = evicted else { return };
            node = next;
            self.windows[node as usize] = Window::of(self.graph, &self.marks, node, colour);
            if !self.windows[node as usize].could_open() {
                return;
            }
        }
    }

    /// Asks ahead for the groups that the `coming` candidates touch.
    #[inline]
    pub(crate) fn prefetch_contacts(&mut self, coming: &[Node], colour: usize) {
        let (&[_, _, soon, _, _, later, ..], CACHED_NODES..) = (coming, self.marks.len()) else {
            return;
        };
        let edges = self.graph.layer(colour);
        for &next in edges.neighbours(later) {
            prefetch(&self.marks, next as usize);
            self.groups.prefetch(next);
        }
        for &next in edges.neighbours(soon) {
            if self.marks[next as usize].colour() == colour {
                prefetch(&self.windows, self.groups.find(next) as usize);
            }
        }
    }

    /// Removes the evicted node, and returns it if it can still take `colour` in this phase.
    fn evict(&mut self, eviction: &Eviction, colour: usize) -> Option<Node> {
        let node = eviction.node as usize;
        if eviction.spared != NO_NODE {
            self.contacts.retain(|contact| contact.root != eviction.spared);
            self.marks[node] = Mark::REMOVED;
            self.has_left.set(node, true);
            return None;
        }
        // A node that bound the window at the survey may have taken this colour since, and binds no more.
        if self.marks[node].colour() == colour || self.has_left[node] {
            return None;
        }
        self.marks[node] = Mark::REMOVED;
        Some(eviction.node)
    }

    /// Lists the groups that `node` would join, and gives the window and size of their union with it.
    #[inline]
    fn gather(&mut self, node: Node, colour: usize) -> (Window, usize) {
        self.contacts.clear();
        for &next in self.graph.layer(colour).neighbours(node) {
            if self.marks[next as usize].colour() == colour {
                self.contacts.push(Contact { root: self.groups.find(next), through: next });
            }
        }
        self.contacts.sort_unstable_by_key(|contact| contact.root);
        self.contacts.dedup_by(|repeat, first| {
            if repeat.root == first.root {
                first.through = NO_NODE;
            }
            repeat.root == first.root
        });
        let size =
            self.contacts.iter().map(|contact| self.groups.size(contact.root)).sum::<usize>();
        (self.joint_window(node, NO_NODE), 1 + size)
    }

    /// The window of `node` together with each group that it touches but `spared`.
    #[inline]
    fn joint_window(&self, node: Node, spared: Node) -> Window {
        let mut window = self.windows[node as usize];
        for contact in self.contacts.iter().filter(|contact| contact.root != spared) {
            window.merge(&self.windows[contact.root as usize]);
        }
        // In its old colour the node may have bound the very groups that it joins.
        window.release(node);
        window
    }

    /// A random one of the single evictions that let `node` join: a node that sets an end of the shut
    /// `window`, or the one neighbour through which it touches a group.
    fn choose_eviction(
        &mut self,
        node: Node,
        window: Window,
        size: usize,
        random: &mut Random,
    ) -> Option<Eviction> {
        let (mut chosen, mut count) = (None, 0);
        let mut consider = |eviction: Eviction| {
            if !eviction.window.times().is_empty() {
                count += 1;
                if count == 1 || random.random_range(0..count) == 0u32 {
                    chosen = Some(eviction);
                }
            }
        };
        let setters = window.setters();
        if size <= self.cap {
            for setter in setters {
                let mut opened = window;
                opened.release(setter);
                consider(Eviction { node: setter, window: opened, spared: NO_NODE });
            }
        }
        // Each try costs every contact, so a hub tries only a few.
        let mut tries_left = 4;
        for &Contact { root, through } in &self.contacts {
            let [lower, upper] = self.windows[root as usize].setters();
            let may_help = if size <= self.cap {
                lower == setters[0] || upper == setters[1]
            } else {
                size - self.groups.size(root) <= self.cap
            };
            if through != NO_NODE && may_help && tries_left > 0 {
                tries_left -= 1;
                consider(Eviction {
                    node: through,
                    window: self.joint_window(node, root),
                    spared: root,
                });
            }
        }
        chosen
    }
}
