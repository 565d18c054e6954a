//! The independent checker of the supply model: which nodes work after a removal.
//!
//! It follows the definition. Strike out the nodes that have lost a need, search each layer afresh for the
//! nodes that it cuts off, strike those out, and go on until nothing changes. Each pass costs O(N + E),
//! and there is one for each time that the cascade goes from the needs to the edges.

use plexcut_graph::{Graph, Layer, Node, NodeSet, node_set};

/// What a node must have in order to work.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    /// The one layer that each node belongs to. It is empty where every node belongs to all.
    pub homes: &'a [u32],
    /// The nodes that supply.
    pub sources: &'a [Node],
    /// Each dependent node with the supporters of which it needs any one.
    pub needs: &'a [(Node, Vec<Node>)],
    /// For each layer, the size that a component must be above if the layer has no source.
    pub caps: &'a [usize],
}

/// The nodes of `intact` that work without the `removed` nodes, and with only the edges that are `left`.
///
/// # Panics
/// If `removed` does not have one bit for each node.
pub fn working_nodes(intact: &Graph, rules: Rules, left: &Graph, removed: &NodeSet) -> NodeSet {
    let count = intact.node_count();
    assert_eq!(removed.len(), count, "the set belongs to another graph");
    let sources = node_set(count, rules.sources.iter().copied());
    let mut members = vec![Vec::new(); intact.layer_count()];
    (0..).zip(rules.homes).for_each(|(node, &home)| members[home as usize].push(node));
    let all = Vec::from_iter(intact.nodes());
    let mut supported = vec![Vec::new(); count];
    for need in rules.needs {
        need.1.iter().for_each(|&supporter| supported[supporter as usize].push(need));
    }

    let mut works = Vec::from_iter(removed.iter().map(|is_removed| !*is_removed));
    loop {
        let before = works.clone();
        let mut doubtful = Vec::from_iter(rules.needs);
        while let Some((dependent, supporters)) = doubtful.pop() {
            if works[*dependent as usize] && !supporters.iter().any(|&node| works[node as usize]) {
                works[*dependent as usize] = false;
                doubtful.extend(&supported[*dependent as usize]);
            }
        }
        for layer in (0..intact.layer_count()).filter(|&layer| intact.layer(layer).edge_count() > 0)
        {
            let members = if rules.homes.is_empty() { &all } else { &members[layer] };
            let has_source = |nodes: &[Node]| nodes.iter().any(|&node| sources[node as usize]);
            let needs_source = has_source(members);
            strike_components(
                left.layer(layer),
                members,
                &mut works,
                |component| match needs_source {
                    true => !has_source(component),
                    false => component.len() <= rules.caps[layer],
                },
            );
        }
        if works == before {
            return works.into_iter().collect();
        }
    }
}

/// Strikes out each component of the working `members` of `layer` that `fails`.
fn strike_components(
    layer: &Layer,
    members: &[Node],
    works: &mut [bool],
    fails: impl Fn(&[Node]) -> bool,
) {
    let (mut unseen, mut component) = (works.to_vec(), Vec::new());
    for &first in members {
        component.clear();
        component.extend(std::mem::take(&mut unseen[first as usize]).then_some(first));
        let mut at = 0;
        while let Some(&node) = component.get(at) {
            let neighbours = layer.neighbours(node).iter();
            component
                .extend(neighbours.filter(|&&next| std::mem::take(&mut unseen[next as usize])));
            at += 1;
        }
        if fails(&component) {
            component.iter().for_each(|&node| works[node as usize] = false);
        }
    }
}
