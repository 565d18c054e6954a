//! Decides whether the ends of a file's edges are its nodes' ids, their names or their positions.
//!
//! A file that lists its nodes means its edges to join them. So where the ends are not all among
//! the ids, the first other reading under which they are all listed nodes is taken.

use hashbrown::{HashMap, HashSet};
use plexcut_input::{Source, words::quoted};

use super::{Builder, Key};

/// The listed node that each end stands for.
type Reading = HashMap<Key, Key>;

impl Builder {
    /// Joins the edges to the listed nodes, once `source` is read. Costs O(N + E).
    pub(crate) fn join_ends(&mut self, source: &Source) {
        if self.declared.is_empty() || self.is_counted {
            return;
        }
        let listed: HashSet<_> = self.declared.iter().copied().collect();
        if !self.prefers_positions && self.ends().all(|end| listed.contains(&end)) {
            return;
        }
        let ends: HashSet<_> = self.ends().collect();
        // With an edge at every listed id, the list is merely short of some nodes.
        let is_short = listed.is_subset(&ends) && !self.prefers_positions;
        if is_short || !self.names.keys().all(|node| listed.contains(node)) {
            return;
        }
        let (by_name, count) = (self.by_name(), self.declared.len() as u32);
        let first =
            [0, 1].into_iter().find(|&at| ends.iter().all(|end| (at..at + count).contains(end)));
        let are_names = ends.iter().all(|end| by_name.contains_key(end));
        let (reading, what) = match first {
            Some(0) if self.prefers_positions => (self.by_position(0, source), None),
            _ if ends.is_subset(&listed) => return,
            _ if are_names => (by_name, Some("names".into())),
            Some(first) => {
                (self.by_position(first, source), Some(format!("positions from {first}")))
            }
            None => return,
        };
        if let Some(what) = what {
            source.note(format_args!(
                "the edges' ends are not the nodes' ids, and were read as their {what}"
            ));
        }
        let pairs =
            self.layers.iter_mut().flat_map(|layer| &mut layer.edges).flat_map(|(u, v)| [u, v]);
        pairs.chain(&mut self.mentioned).chain(&mut self.loops).for_each(|end| *end = reading[end]);
    }

    /// The node of each name and alias that only one node has.
    fn by_name(&mut self) -> Reading {
        let names = self.names.iter().map(|(&node, &name)| (node, self.name_texts.get(name)));
        let mut owners = HashMap::new();
        for (node, name) in names.chain(self.aliases.iter().map(|(node, alias)| (*node, &**alias)))
        {
            let owner = owners.entry(self.ids.key(name)).or_insert(Some(node));
            *owner = owner.filter(|&other| other == node);
        }
        owners.into_iter().filter_map(|(name, node)| Some((name, node?))).collect()
    }

    /// The node at each position in the list. An id that is listed twice is then two nodes.
    fn by_position(&mut self, first: u32, source: &Source) -> Reading {
        let (mut seen, mut renamed) = (HashSet::new(), None);
        for (position, node) in (first..).zip(&mut self.declared) {
            if !seen.insert(*node) {
                let own = format!("{} (node {position})", self.ids.spell(*node));
                *node = self.ids.key(&own);
                renamed.get_or_insert(own);
            }
        }
        if let Some(own) = renamed {
            source.note(format_args!(
                "nodes that share an id were told apart by their positions, as in {}",
                quoted(&own)
            ));
        }
        (first..).zip(self.declared.iter().copied()).collect()
    }
}
