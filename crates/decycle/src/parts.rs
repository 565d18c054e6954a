//! The kept nodes, divided into parts that no edge joins and that each fit the cap.
//!
//! A part is a union of components, so parts that fit prove that components do. Adding a node merges
//! parts by union-find. Removing one only counts it out, and leaves the part whole until
//! [`Parts::split`] finds the true components again. So a move costs the degree of one node,
//! whatever the cap.

use plexcut_graph::{Node, prefetch};

use crate::{folded::Folded, search::Search};

/// A part's number.
pub(crate) type PartId = u32;

/// The part of a removed node.
const NO_PART: PartId = PartId::MAX;

/// Stands for "not a contact of the node in hand".
const NO_CONTACT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Part {
    parent: PartId,
    size: u32,
    /// The part's place in the list that [`Parts::contacts`] is filling.
    contact: u32,
}

/// A part that a removed node has an edge to.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub(crate) part: PartId,
    pub(crate) size: usize,
    /// The cost of the node's neighbours in the part.
    pub(crate) cost: f64,
}

pub(crate) struct Parts<'a> {
    graph: &'a Folded,
    part_of: Vec<PartId>,
    parts: Vec<Part>,
    search: Search,
}

impl<'a> Parts<'a> {
    /// The components that are left without the `removed` nodes. Costs O(N + E).
    pub(crate) fn new(graph: &'a Folded, removed: &[bool]) -> Self {
        let part_of = removed.iter().map(|&removed| if removed { NO_PART } else { 0 }).collect();
        let search = Search::new(removed.to_vec());
        let mut parts = Self { graph, part_of, parts: Vec::new(), search };
        parts.split();
        parts
    }

    /// Makes each component a part of its own, and returns the work that took: O(N + E).
    pub(crate) fn split(&mut self) -> usize {
        self.search.reset(self.part_of.iter().map(|&part| part == NO_PART));
        self.parts.clear();
        let mut work = self.part_of.len();
        for root in self.graph.nodes() {
            let component = self.search.component(&self.graph.layer, root);
            if !component.is_empty() {
                let part = self.parts.len() as PartId;
                let mut size = 0;
                for &node in component {
                    self.part_of[node as usize] = part;
                    size += self.graph.sizes[node as usize];
                    work += self.graph.layer.degree(node);
                }
                self.parts.push(Part { parent: part, size, contact: NO_CONTACT });
            }
        }
        work
    }

    #[inline]
    pub(crate) fn is_removed(&self, node: Node) -> bool {
        self.part_of[node as usize] == NO_PART
    }

    /// Whether each node is removed.
    pub(crate) fn removed(&self) -> Vec<bool> {
        self.part_of.iter().map(|&part| part == NO_PART).collect()
    }

    /// The part of `node`, if it is kept.
    #[inline]
    pub(crate) fn find(&mut self, node: Node) -> Option<PartId> {
        let mut part = self.part_of[node as usize];
        if part == NO_PART {
            return None;
        }
        loop {
            let parent = self.parts[part as usize].parent;
            if parent == part {
                return Some(part);
            }
            let grandparent = self.parts[parent as usize].parent;
            self.parts[part as usize].parent = grandparent;
            part = grandparent;
        }
    }

    /// Asks for the memory that [`Self::contacts`] will read: the parts next to the `next` node, and the
    /// way to them for the one `after` it.
    #[inline]
    pub(crate) fn prefetch_contacts(&self, next: Node, after: Node) {
        for &neighbour in self.graph.layer.neighbours(next) {
            prefetch(&self.parts, self.part_of[neighbour as usize] as usize);
        }
        for &neighbour in self.graph.layer.neighbours(after) {
            prefetch(&self.part_of, neighbour as usize);
        }
    }

    /// Lists the parts next to the removed `node`, and returns the size of the part that it would
    /// form with all of them. Costs its degree.
    #[inline]
    pub(crate) fn contacts(&mut self, node: Node, contacts: &mut Vec<Contact>) -> usize {
        contacts.clear();
        for &neighbour in self.graph.layer.neighbours(node) {
            let Some(part) = self.find(neighbour) else { continue };
            let (entry, cost) =
                (&mut self.parts[part as usize], self.graph.costs[neighbour as usize]);
            match contacts.get_mut(entry.contact as usize) {
                // A place left by an earlier node is told from a current one by what stands there.
                Some(contact) if contact.part == part => contact.cost += cost,
                _ => {
                    entry.contact = contacts.len() as u32;
                    contacts.push(Contact { part, size: entry.size as usize, cost });
                }
            }
        }
        self.graph.sizes[node as usize] as usize
            + contacts.iter().map(|contact| contact.size).sum::<usize>()
    }

    /// Keeps `node`, in one part with those of `contacts`, and returns that part. Its neighbours in
    /// other parts must be removed next.
    #[inline]
    pub(crate) fn join(&mut self, node: Node, contacts: &[Contact]) -> PartId {
        let root = match contacts.iter().max_by_key(|contact| contact.size) {
            Some(largest) => largest.part,
            None => {
                let part = self.parts.len() as PartId;
                self.parts.push(Part { parent: part, size: 0, contact: NO_CONTACT });
                part
            }
        };
        let mut size = self.graph.sizes[node as usize] as usize;
        for contact in contacts {
            self.parts[contact.part as usize].parent = root;
            size += contact.size;
        }
        self.parts[root as usize].size = size as u32;
        self.part_of[node as usize] = root;
        root
    }

    /// Removes `node`, if it is kept.
    #[inline]
    pub(crate) fn remove(&mut self, node: Node) {
        if let Some(part) = self.find(node) {
            self.parts[part as usize].size -= self.graph.sizes[node as usize];
            self.part_of[node as usize] = NO_PART;
        }
    }
}
