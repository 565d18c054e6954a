//! Which vertices are still connected to a source, or lie in a component above the cap.
//!
//! Each live vertex hangs from a parent of lower *rank*, so following parents ends at a *root*. In a layer
//! with sources, those are the roots. In any other, each component has one pseudo-random root, and keeps
//! count of its size.
//!
//! A vertex that dies orphans only its children. An orphan searches outwards for any vertex of lower rank,
//! which cannot be its descendant, and hangs from it; usually a neighbour will do. A search that runs dry
//! has found a whole component without a root. So the work falls on the part that is cut off, and on the
//! detours around the gap. These are the trees of `plexcut_mutual::Decremental`, after Even and Shiloach
//! (1981), with many roots.

use crate::{System, Vertex};

/// The rank of a root.
const ROOT: u64 = 0;

/// The lowest rank of any other vertex when it is planted. A search lowers a rank by no more than its own
/// length, so no run lasts long enough to bring one down to [`ROOT`].
const FIRST_RANK: u64 = 1 << 62;

/// Planted ranks are this far apart, so that detours can take the ranks between.
const RANK_GAP: u64 = 1 << 24;

/// The rank of a vertex that is in no tree yet.
const UNPLANTED: u64 = REACHED - 1;

/// This bit of a rank marks the vertices that the running search has reached.
const REACHED: u64 = 1 << 63;

/// The rank of a vertex that has died or been cut off.
const DEAD: u64 = u64::MAX;

/// The component of a vertex whose layer has sources, where sizes do not matter.
const UNCOUNTED: u32 = u32::MAX;

/// The work of visiting a vertex, beside one unit for each of its neighbours.
const VISIT_WORK: u64 = 4;

#[derive(Clone, Copy, Debug)]
struct Link {
    rank: u64,
    parent: Vertex,
    component: u32,
}

#[derive(Clone, Copy, Debug)]
struct Component {
    root: Vertex,
    /// The number of its live vertices that are nodes.
    size: u32,
}

/// A state that [`Forest::undo`] can return to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    changes: usize,
    components: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Forest {
    links: Vec<Link>,
    components: Vec<Component>,
    /// The live vertices whose parent has died, each after its rank.
    orphans: Vec<(u64, Vertex)>,
    /// The components that have lost a vertex since the last repair.
    shrunk: Vec<u32>,
    /// While [`Self::is_logging`], each vertex that changed, with its link before.
    changes: Vec<(Vertex, Link)>,
    pub(crate) is_logging: bool,
    /// The queue of the running search. With each vertex goes the position that it was reached from.
    reached: Vec<(Vertex, u32)>,
    pub(crate) work: u64,
}

impl Forest {
    /// Plants the trees of the sources. The first [`Self::repair`] sees to all other vertices.
    pub(crate) fn new(system: &System) -> Self {
        let vertices = 0..system.vertex_count() as Vertex;
        let link = |parent| Link { rank: UNPLANTED, parent, component: UNCOUNTED };
        let mut forest = Self {
            links: vertices.clone().map(link).collect(),
            components: Vec::new(),
            orphans: Vec::new(),
            shrunk: Vec::new(),
            changes: Vec::new(),
            is_logging: false,
            reached: Vec::new(),
            work: 0,
        };
        let sources = vertices.clone().filter(|&vertex| system.is_source(system.owner(vertex)));
        forest.plant(system, sources.collect(), UNCOUNTED);
        let unplanted = vertices.filter(|&vertex| forest.links[vertex as usize].rank == UNPLANTED);
        forest.orphans = unplanted.map(|vertex| (UNPLANTED, vertex)).collect();
        forest
    }

    #[inline]
    pub(crate) fn is_live(&self, vertex: Vertex) -> bool {
        self.links[vertex as usize].rank != DEAD
    }

    /// Takes `vertex` out, unless it is out already. A [`Self::repair`] must follow.
    #[inline]
    pub(crate) fn remove(&mut self, system: &System, vertex: Vertex) {
        if !self.is_live(vertex) {
            return;
        }
        self.kill(system, vertex);
        let neighbours = system.neighbours(vertex);
        self.work += VISIT_WORK + neighbours.len() as u64;
        for &child in neighbours {
            let Link { rank, parent, .. } = self.links[child as usize];
            if parent == vertex && rank != DEAD {
                self.orphans.push((rank, child));
            }
        }
    }

    /// Mends the trees, and takes out the vertices that are cut off, which it adds to `cut_off`.
    #[inline]
    pub(crate) fn repair(&mut self, system: &System, cut_off: &mut Vec<Vertex>) {
        // The lowest orphan of a part that is cut off finds that out in one search. Any other would first
        // hang from a vertex of the same part.
        self.orphans.sort_unstable_by(|a, b| b.cmp(a));
        while let Some((_, orphan)) = self.orphans.pop() {
            let Link { rank, parent, .. } = self.links[orphan as usize];
            let is_orphan = rank == UNPLANTED || (rank != DEAD && !self.is_live(parent));
            if is_orphan && !self.reattach(system, orphan, rank) {
                self.settle(system, cut_off);
            }
        }
        while let Some(component) = self.shrunk.pop() {
            let Component { root, size } = self.components[component as usize];
            if self.is_live(root) && Some(size as usize) <= system.cap(system.layer(root)) {
                // No vertex ranks below a root, so this search lists the whole component.
                self.reattach(system, root, ROOT);
                self.settle(system, cut_off);
            }
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { changes: self.changes.len(), components: self.components.len() }
    }

    pub(crate) fn undo(&mut self, system: &System, mark: Mark) {
        for at in (mark.changes..self.changes.len()).rev() {
            let (vertex, link) = self.changes[at];
            self.replace(system, vertex, link);
        }
        self.changes.truncate(mark.changes);
        self.components.truncate(mark.components);
    }

    /// Gives `vertex` a new `link`, and keeps the sizes of the components right.
    #[inline]
    fn replace(&mut self, system: &System, vertex: Vertex, link: Link) -> Link {
        let old = std::mem::replace(&mut self.links[vertex as usize], link);
        if old.component != link.component && system.node(system.owner(vertex)).is_some() {
            if let Some(left) = self.components.get_mut(old.component as usize) {
                left.size -= 1;
            }
            if let Some(joined) = self.components.get_mut(link.component as usize) {
                joined.size += 1;
            }
        }
        old
    }

    #[inline]
    fn set(&mut self, system: &System, vertex: Vertex, link: Link) {
        let old = self.replace(system, vertex, link);
        if self.is_logging {
            self.changes.push((vertex, old));
        }
    }

    /// Takes `vertex` out of its tree and its component, and leaves it with this `rank`.
    #[inline]
    fn uproot(&mut self, system: &System, vertex: Vertex, rank: u64) {
        let component = self.links[vertex as usize].component;
        if component != UNCOUNTED && self.shrunk.last() != Some(&component) {
            self.shrunk.push(component);
        }
        self.set(system, vertex, Link { rank, parent: vertex, component: UNCOUNTED });
    }

    #[inline]
    fn kill(&mut self, system: &System, vertex: Vertex) {
        self.uproot(system, vertex, DEAD);
    }

    /// Hangs `orphan`, of this `rank`, from the nearest vertex that ranks low enough for the path between
    /// them to take the ranks between. If there is none, [`Self::reached`] is the orphan's component.
    #[inline]
    fn reattach(&mut self, system: &System, orphan: Vertex, rank: u64) -> bool {
        self.reached.clear();
        self.reached.push((orphan, 0));
        self.links[orphan as usize].rank |= REACHED;
        let (mut at, mut level_end, mut path_rank, mut anchor) = (0, 1, rank, None);
        'search: while let Some(&(vertex, _)) = self.reached.get(at) {
            if at == level_end {
                (level_end, path_rank) = (self.reached.len(), path_rank.saturating_sub(1));
            }
            let neighbours = system.neighbours(vertex);
            self.work += VISIT_WORK + neighbours.len() as u64;
            for &next in neighbours {
                let link = &mut self.links[next as usize];
                if link.rank < path_rank {
                    anchor = Some(next);
                    break 'search;
                } else if link.rank < REACHED {
                    link.rank |= REACHED;
                    system.links.prefetch_offset(next);
                    self.reached.push((next, at as u32));
                }
            }
            at += 1;
        }
        for &(vertex, _) in &self.reached {
            self.links[vertex as usize].rank &= !REACHED;
        }

        let Some(mut parent) = anchor else { return false };
        // Ranks on the path only fall, so the children that hang from it stay in order.
        let component = self.links[orphan as usize].component;
        for rank in path_rank..=rank {
            let (vertex, from) = self.reached[at];
            self.set(system, vertex, Link { rank, parent, component });
            (parent, at) = (vertex, from as usize);
        }
        true
    }

    /// Gives the component in [`Self::reached`] a root of its own if it is above the cap, and otherwise
    /// adds it to `cut_off`.
    fn settle(&mut self, system: &System, cut_off: &mut Vec<Vertex>) {
        let reached = std::mem::take(&mut self.reached);
        let members = || reached.iter().map(|&(vertex, _)| vertex);
        let size =
            || members().filter(|&vertex| system.node(system.owner(vertex)).is_some()).count();
        if system.cap(system.layer(reached[0].0)).is_some_and(|cap| size() > cap) {
            members().for_each(|vertex| self.uproot(system, vertex, UNPLANTED));
            // The loss of a root costs a search of its component, so it must not lie where losses do.
            let draw = (self.work.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
            let root = reached[draw % reached.len()].0;
            self.components.push(Component { root, size: 0 });
            self.plant(system, vec![root], self.components.len() as u32 - 1);
        } else {
            members().for_each(|vertex| self.kill(system, vertex));
            cut_off.extend(members());
        }
        self.reached = reached;
    }

    /// Grows breadth-first trees from `roots` over the unplanted vertices.
    fn plant(&mut self, system: &System, roots: Vec<Vertex>, component: u32) {
        for &root in &roots {
            self.set(system, root, Link { rank: ROOT, parent: root, component });
        }
        let (mut queue, mut at) = (roots, 0);
        while let Some(&parent) = queue.get(at) {
            let neighbours = system.neighbours(parent);
            self.work += VISIT_WORK + neighbours.len() as u64;
            for &child in neighbours {
                if self.links[child as usize].rank == UNPLANTED {
                    let rank = FIRST_RANK + queue.len() as u64 * RANK_GAP;
                    self.set(system, child, Link { rank, parent, component });
                    queue.push(child);
                }
            }
            at += 1;
        }
    }
}
