//! Joins files that are one layer each.
//!
//! Layers are matched by node id. But networkx, igraph and Pajek number the nodes anew in each file
//! and keep the user's node in an attribute, here called its identity. Where the ids and the
//! identities of the files disagree, the identities are matched and become the ids.

use hashbrown::{HashMap, HashSet};
use plexcut_input::{Result, Source, words::quoted};

use super::{Builder, DraftLayer, Key};

/// One file, as it was read on its own.
pub(crate) struct Part {
    pub(crate) source: Source,
    pub(crate) layer_id: String,
    pub(crate) layer_name: String,
    pub(crate) builder: Builder,
}

impl Builder {
    /// Adds each of `parts` as one layer, and returns whether they were matched by identity.
    pub(crate) fn merge(&mut self, parts: Vec<Part>) -> Result<bool> {
        let by_identity = match_by_identity(&parts)?;
        for Part { source, layer_id, layer_name, mut builder } in parts {
            if let [first, second, ..] = &builder.layers[..] {
                return Err(source.error(format!(
                    "this file has several layers, such as {} and {}, but files given together are \
                     one layer each; give it alone",
                    quoted(&first.id),
                    quoted(&second.id)
                )));
            }
            builder.check_expected(|| builder.mentions().collect::<HashSet<_>>().len());
            if !by_identity {
                builder.identities.clear();
            }
            let layer = self.add_layer(&layer_id).map_err(|why| source.error(why))?;
            self.layers[layer] =
                DraftLayer { id: layer_id, name: layer_name, edges: self.adopt(builder) };
            self.check_names(&source, "another file", !by_identity)?;
        }
        Ok(by_identity)
    }

    /// Takes in the nodes of `part`, and returns its edges between them.
    fn adopt(&mut self, part: Self) -> Vec<(Key, Key)> {
        let Self { ids, identities, mut layers, .. } = part;
        let renamed = identities.iter().map(|(key, identity)| (*key, self.node(identity)));
        let renamed: HashMap<_, _> = renamed.collect();
        let mut texts = vec![None; ids.text_count()];
        let mut adopt = |whole: &mut Self, key| match renamed.get(&key) {
            Some(&key) => key,
            None => whole.ids.adopt(&ids, key, &mut texts),
        };
        let mut edges = layers.pop().map(|layer| layer.edges).unwrap_or_default();
        // A number is its own key in any builder.
        match ids.text_count() == 0 && renamed.is_empty() {
            true => self.ids.largest_number = self.ids.largest_number.max(ids.largest_number),
            false => {
                edges.iter_mut().for_each(|(u, v)| (*u, *v) = (adopt(self, *u), adopt(self, *v)))
            }
        }
        let [declared, mentioned, loops] = [part.declared, part.mentioned, part.loops]
            .map(|keys| Vec::from_iter(keys.into_iter().map(|key| adopt(self, key))));
        self.declared.extend(declared);
        self.mentioned.extend(mentioned);
        let mut names = Vec::from_iter(part.names);
        names.sort_unstable_by_key(|&(_, position)| position);
        for (key, position) in names {
            let node = adopt(self, key);
            self.name_node(node, part.name_texts.get(position));
        }
        // Each file has a drawing of its own, and two do not mix.
        if self.places.points.is_empty() {
            let points = part.places.points.into_iter().map(|(key, at)| (adopt(self, key), at));
            self.places.points = points.collect();
            self.places.are_degrees = part.places.are_degrees;
        }
        self.weights.add(part.weights);
        self.is_directed |= part.is_directed;
        self.loops.extend(loops);
        edges
    }
}

fn match_by_identity(parts: &[Part]) -> Result<bool> {
    let (named, unnamed): (Vec<_>, Vec<_>) =
        parts.iter().partition(|part| !part.builder.identities.is_empty());
    let pairs = HashSet::<_>::from_iter(named.iter().flat_map(|Part { builder, .. }| {
        builder.identities.iter().map(|(key, identity)| (builder.ids.spell(*key), &**identity))
    }));
    let ids = HashSet::<_>::from_iter(pairs.iter().map(|(id, _)| &**id));
    let identities = HashSet::<_>::from_iter(pairs.iter().map(|&(_, identity)| identity));
    // An edge list beside a GML file may call the nodes by either.
    let uses_ids = |part: &&&Part| {
        let sample = part.builder.sample_ids();
        let among =
            |known: &HashSet<_>| sample.iter().filter(|id| known.contains(id.as_str())).count();
        part.builder.is_renumbered || among(&identities) < among(&ids)
    };
    let user_of_ids = unnamed.iter().find(uses_ids);
    let agree = pairs.len() == ids.len() && pairs.len() == identities.len();
    let by_identity = match agree {
        true => !unnamed.is_empty() && user_of_ids.is_none() && pairs.iter().any(|(a, b)| a != b),
        false => named.iter().any(|at| at.builder.is_renumbered) || identities.len() < ids.len(),
    };
    if let Some(part) = user_of_ids.filter(|_| by_identity) {
        return Err(part.source.error(
            "its nodes have numbers but no names of their own, and the other files number theirs \
             in different ways; give every node the same name in each file",
        ));
    }
    let is_positional = |part: &&Part| part.builder.is_renumbered && part.builder.names.is_empty();
    if let Some(part) = unnamed.into_iter().find(is_positional).filter(|_| parts.len() > 1) {
        part.source.note(
            "its nodes have no names, so the layers were matched by position; check that every \
             file lists the nodes in the same order",
        );
    }
    Ok(by_identity)
}
