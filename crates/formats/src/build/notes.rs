//! Signs that a network is not what its owner meant.

use plexcut_graph::{Graph, Multiplex, Node};
use plexcut_input::{
    escape,
    words::{counted, listed, quoted},
};

/// What programs write where a value is missing.
const PLACEHOLDERS: [&str; 14] = [
    "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-", "?", "#N/A", "#REF!", "#VALUE!",
    "#DIV/0!",
];

pub(crate) fn is_placeholder(text: &str) -> bool {
    PLACEHOLDERS.contains(&text)
}

/// Notes on layers that are empty or share almost no nodes, either of which leaves little to
/// dismantle. It is meant for the layers that the user chose, before any node rule. Costs O(N + E).
pub fn layer_notes(multiplex: &Multiplex) -> Vec<String> {
    let graph = multiplex.graph();
    let layers = 0..graph.layer_count();
    let empty: Vec<_> = layers.filter(|&layer| graph.layer(layer).edge_count() == 0).collect();
    if !empty.is_empty() {
        let names = listed(empty.iter().map(|&layer| quoted(multiplex.layer_name(layer))));
        let note = format!(
            "there are no edges in {} ({names}), so every mutual cluster is a single node; \
             --layers chooses others",
            counted(empty.len(), "layer")
        );
        return vec![escape::terminal(&note).into_owned()];
    }
    if graph.layer_count() == 1 {
        return Vec::new();
    }
    // A tenth of all the nodes settles it, and counting on would be a third of opening a `.plex`.
    let enough = graph.node_count() / 10 + 2;
    let shared = graph.nodes().filter(|&node| graph.is_shared(node)).take(enough).count();
    if shared == enough {
        return Vec::new();
    }
    let smallest = graph.layers().iter().map(|layer| layer.rows().count()).min().unwrap_or(0);
    if shared > 1 && 10 * shared > smallest {
        return Vec::new();
    }
    let (nodes, layers) = (graph.node_count(), graph.layer_count());
    vec![match has_stray_layer(graph) {
        true => format!(
            "the layers share almost no nodes: {shared} of {nodes} have an edge in every layer; check that all layers spell their ids alike, or choose fewer with --layers"
        ),
        false => format!(
            "only {shared} of {nodes} nodes have an edge in all {layers} layers; `plexcut info` lists the layers that hold together"
        ),
    }]
}

/// Whether some layer has none of its nodes in any other, as when its ids are spelled apart.
fn has_stray_layer(graph: &Graph) -> bool {
    let mut layer_counts = vec![0u8; graph.node_count()];
    let nodes = |layer| graph.layer(layer).rows().map(|(node, _)| node as usize);
    for node in (0..graph.layer_count()).flat_map(nodes) {
        layer_counts[node] = layer_counts[node].saturating_add(1);
    }
    let is_stray = |layer| nodes(layer).all(|at| layer_counts[at] == 1);
    graph.layer_count() == 2 || (0..graph.layer_count()).any(is_stray)
}

/// Why the layers of `graph` seem to be separate networks, if they do. Of the ids that several node tables
/// place, `apart` of `placed` lie in different places. `dropped` edges ran from one layer to another.
pub(super) fn separation(
    graph: &Graph,
    (apart, placed): (usize, usize),
    dropped: usize,
) -> Option<String> {
    let reason = if graph.layer_count() == 1 {
        return None;
    } else if 2 * apart > placed {
        format!("the node tables put {apart} of their {placed} shared ids at different coordinates")
    } else if edges_between_networks(graph)? + dropped > 0 {
        "layers share no node, and edges run between them".to_owned()
    } else {
        return None;
    };
    Some(separation_note(&reason))
}

/// The note that, for this `reason`, the layers seem to be separate networks.
pub(crate) fn separation_note(reason: &str) -> String {
    format!(
        "{reason}, so these seem to be separate networks; to read them so, give --dependencies a table of \
         which node needs which"
    )
}

/// If several layers share no node, and the edges of all the others join those: the number of such edges.
fn edges_between_networks(graph: &Graph) -> Option<usize> {
    // A layer of dependencies has few edges for its nodes, so the networks come first.
    let mut layers = Vec::from_iter(graph.layers());
    layers.sort_by_cached_key(|layer| {
        std::cmp::Reverse(1024 * layer.edge_count() / layer.rows().count().max(1))
    });
    let (mut homes, mut networks, mut others) = (vec![0u32; graph.node_count()], 0, Vec::new());
    for layer in layers {
        if layer.rows().any(|(node, _)| homes[node as usize] > 0) {
            others.push(layer);
        } else {
            networks += 1;
            layer.rows().for_each(|(node, _)| homes[node as usize] = networks);
        }
    }
    let joins = |(u, v): (Node, Node)| homes[u as usize] != homes[v as usize];
    let are_between = networks > 1 && others.iter().all(|layer| layer.edges().all(joins));
    are_between.then(|| others.iter().map(|layer| layer.edge_count()).sum())
}

/// A note where the layers that `column` made share so few nodes that they may be the kinds of edge
/// in one network, as pipes and pumps are.
pub(super) fn kinds(column: &str, graph: &Graph) -> Option<String> {
    let shared = graph.nodes().filter(|&node| graph.is_shared(node)).count();
    (graph.layer_count() > 1 && 2 * shared <= graph.node_count()).then(|| {
        format!("{} was taken for the layer; if it only sorts the edges of one network into kinds, give --layer-column none", quoted(column))
    })
}

/// A note on ids, of nodes or of layers, that were kept apart but may have been meant as one.
pub(super) fn twins(noun: &str, pairs: &[(String, String)]) -> Option<String> {
    let (first, second) = pairs.first()?;
    let others = match pairs.len() - 1 {
        0 => String::new(),
        more => format!(" (as do {})", counted(more, "more pair")),
    };
    Some(format!(
        "the ids {} and {} differ only in case or spelling{others}, and were read as two {noun}s; \
         if they are one, spell them alike",
        quoted(first),
        quoted(second)
    ))
}

pub(super) fn placeholder<'a>(
    noun: &str,
    mut ids: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let id = quoted(ids.find(|id| is_placeholder(id))?);
    Some(format!("{id} was read as a {noun}; if it marks a missing value, delete its rows"))
}

/// A note on a label such as `rail;bus`, where `rail` is a layer too.
pub(super) fn joined_layers<'a>(mut ids: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    const JOINTS: [char; 3] = [';', '|', ','];
    let bare = |id: &'a str| id.trim_matches([' ', '(', ')', '[', ']', '\'', '"']);
    let known: hashbrown::HashSet<_> = ids.clone().map(bare).collect();
    let joins =
        |id: &&'a str| id.contains(JOINTS) && id.split(JOINTS).any(|at| known.contains(bare(at)));
    let id = quoted(ids.find(joins)?);
    Some(format!("{id} was read as one layer; for an edge in several layers, write a row for each"))
}
