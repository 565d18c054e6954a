//! What the slider goes through: a sentence for each removal and round, and the drawing.

use plexcut::{Explanation, Network, Node, Removal};
use plexcut_report::{Drawing, DrawnLayer, DrawnNode, Frame, Phase, Playback, Split, short_name};

use super::{Story, called, cluster, listing};
use crate::console::{count, number};
use crate::supply::reason;

/// The most parts of a split whose sizes a sentence lists.
const PARTS_LISTED: usize = 5;

pub(super) fn of(story: &Story) -> Playback {
    if story.network.has_supply() {
        return story.playback_of_supply();
    }
    // One layer has no other to pass its losses to.
    let has_cascade = story.network.layer_count() > 1;
    let (drawing, caption) = drawing(story);
    let title = format!("Removing the {} one by one", story.removal);
    let removals =
        Phase::new(&title, &format!("{} removed", story.removal), story.set.len(), |step| {
            let splits = drawing.iter().flat_map(|drawing| drawing.splits_at(step));
            let text = removal(story, step, splits.collect());
            Frame { largest: story.curve.largest[step], layer: None, text }
        });
    let cascade = story.explanation.filter(|why| has_cascade && why.cascade.len() > 1).map(|why| {
        let title = "The cascade when they all go at once";
        Phase::new(title, "round", why.cascade.len() - 1, |at| {
            let plexcut::Round { layer, largest, .. } = why.cascade[at];
            let splits = drawing.iter().filter(|_| at > 0).flat_map(|all| all.splits_in_round(at));
            let text = round(story.network, why, at) + &tell_splits("piece", splits);
            Frame { largest, layer, text }
        })
    });
    Playback { cap: Some(story.cap), measure: None, removals, cascade, drawing, caption }
}

/// The drawing, if there is room for one, and its caption.
pub(super) fn drawing(story: &Story) -> (Option<Drawing>, String) {
    match story.explanation.map(|why| draw(story.network, story.removal, why)) {
        Some(Ok((drawing, caption))) => (Some(drawing), caption),
        Some(Err(excess)) => (None, format!("The drawing is left out, as it would have {excess}.")),
        None if story.network.layer_count() > 1 || story.network.has_supply() => {
            let caption = "The drawing and the cascade are left out, as the network is large. For the \
                           cascade, run plexcut explain on the set.";
            (None, caption.to_owned())
        }
        None => (None, "The drawing is left out, as the network is large.".to_owned()),
    }
}

fn removal(
    story @ Story { network, cap, set, curve, .. }: &Story,
    step: usize,
    splits: Vec<&Split>,
) -> String {
    let (cluster, size) = (cluster(network), count(curve.largest[step], "node"));
    if step == 0 {
        let others =
            String::from_iter(splits.iter().map(|split| {
                format!(", and is one of {} above the cap", number(split.sizes.len()))
            }));
        return format!(
            "At first the largest {cluster} has {size}{others}. Press Play, or move the slider."
        );
    }
    let change = match curve.largest[step - 1] {
        before if before == curve.largest[step] => format!("still has {size}"),
        before => format!("falls from {} to {size}", number(before)),
    };
    let verdict = if curve.largest[step] <= *cap { ", which is within the cap" } else { "" };
    let name = story.name(set[step - 1]);
    format!(
        "Removal {} of {} takes {name}.{} The largest {cluster} {change}{verdict}.",
        number(step),
        number(set.len()),
        tell_splits("cluster", splits),
    )
}

/// A sentence for each of `splits`, in which `noun` is what splits.
fn tell_splits<'a>(noun: &str, splits: impl IntoIterator<Item = &'a Split>) -> String {
    let sentence = |Split { sizes, .. }: &Split| match sizes.len() {
        ..=PARTS_LISTED => {
            let sizes = listing(sizes.iter().map(|&size| number(size)));
            format!(" A {noun} splits into large parts of {sizes} nodes.")
        }
        parts => format!(" A {noun} splits into {} large parts.", number(parts)),
    };
    match &Vec::from_iter(splits)[..] {
        [] => String::new(),
        [split] => sentence(split),
        splits => format!(" {} split into several large parts.", count(splits.len(), noun)),
    }
}

fn round(network: &Network, why: &Explanation, at: usize) -> String {
    let round = &why.cascade[at];
    let pieces = if round.largest < round.left { " in several pieces" } else { "" };
    let left = format!("{}{pieces}", number(round.left));
    let Some(layer) = round.layer else {
        return format!(
            "Now again, in slow motion. The whole set goes at once, which leaves {left}. Then the \
             layers take turns to cut off the nodes that they no longer connect."
        );
    };
    let name = short_name(network.layer_name(layer));
    let effect = match round.nodes.len() {
        0 => "splits the large cluster".to_owned(),
        nodes => format!("no longer connects {} to the rest", count(nodes, "node")),
    };
    let end = format!("largest mutual cluster has {}", count(why.largest_cluster, "node"));
    let story = match round.left {
        0 => format!(
            "layer {name} breaks the last {} into small pieces. The {end}.",
            count(round.nodes.len(), "node")
        ),
        _ if at + 1 == why.cascade.len() => {
            format!("layer {name} {effect}. The cascade stops, and the {end}.")
        }
        _ => format!("layer {name} {effect}, which leaves {left}."),
    };
    format!("Round {} of {}: {story}", number(at), number(why.cascade.len() - 1))
}

/// The drawing and its caption, or what it would have too many of.
fn draw(
    network: &Network,
    removal: Removal,
    why: &Explanation,
) -> Result<(Drawing, String), String> {
    let excess = |most, noun| format!("more than {}", count(most, noun));
    if network.layer_count() > Drawing::MOST_LAYERS {
        return Err(excess(Drawing::MOST_LAYERS, "layer"));
    } else if why.steps.len() > Drawing::MOST_NODES {
        return Err(excess(Drawing::MOST_NODES, "node"));
    }
    let (removed_nodes, removed_edges) = match removal {
        Removal::Edges => (&[][..], &why.removed[..]),
        _ => (&why.removed[..], &[][..]),
    };
    if removed_edges.len() > Drawing::MOST_NODES {
        return Err(excess(Drawing::MOST_NODES, "removed edge"));
    }
    let places: std::collections::HashMap<_, _> =
        removed_edges.iter().map(|&edge| network.edge(edge)).zip(1..).collect();
    // Nodes that play no part give the lie of the land, unless they would crowd out the others.
    let room = if network.has_supply() { usize::MAX } else { 4 * why.steps.len() };
    let is_whole = network.node_count() <= Drawing::MOST_NODES.min(room);
    let drawn: Vec<Node> = match is_whole {
        true => (0..network.node_count() as Node).collect(),
        false => why.steps.iter().map(|&(node, _)| node).collect(),
    };
    let position = |node: Node| drawn.binary_search(&node).ok();
    let layer = |layer| {
        let edges = network.edges(layer);
        let edges = Vec::from_iter(
            edges.filter_map(|[u, v]| Some([position(u)? as Node, position(v)? as Node])),
        );
        let place = |edge: &[Node; 2]| {
            *places.get(&(layer, edge.map(|end| drawn[end as usize]))).unwrap_or(&0)
        };
        let removals =
            if places.is_empty() { Vec::new() } else { edges.iter().map(place).collect() };
        DrawnLayer {
            name: called(
                if network.is_separate() { "network" } else { "layer" },
                network.layer_name(layer),
            ),
            edges,
            removals,
        }
    };
    let layers = Vec::from_iter((0..network.layer_count()).map(layer));
    if layers.iter().map(|layer| layer.edges.len()).sum::<usize>() > Drawing::MOST_EDGES {
        return Err(excess(Drawing::MOST_EDGES, "link"));
    }

    let mut nodes = Vec::from_iter(drawn.iter().map(|&node| DrawnNode {
        name: network.label(node).into_owned(),
        id: network.id(node).to_owned(),
        degrees: vec![0; layers.len()],
        coordinates: network.coordinates(node),
        network: network.network_of(node),
        ..DrawnNode::default()
    }));
    for layer in 0..layers.len() {
        network
            .edges(layer)
            .flatten()
            .filter_map(position)
            .for_each(|at| nodes[at].degrees[layer] += 1);
    }
    let mut mark =
        |node, mark: &dyn Fn(&mut DrawnNode)| position(node).map(|at| mark(&mut nodes[at]));
    for &(node, step) in &why.steps {
        mark(node, &|node| (node.large, node.step) = (true, step));
    }
    for (place, &node) in (1..).zip(removed_nodes) {
        mark(node, &|node| node.removal = Some(place));
    }
    for (number, round) in why.cascade.iter().enumerate() {
        for &node in &round.nodes {
            mark(node, &|node| node.round = Some(number));
        }
    }
    if let Some((supply, service)) = network.supply().zip(why.service.as_ref()) {
        supply.sources.iter().for_each(|&node| _ = mark(node, &|node| node.source = true));
        for outage in service.failed_before.iter().chain(&service.failures) {
            mark(outage.node, &|node| node.reason = Some(reason(network, &outage.cause)));
        }
        let at = |node: &Node| position(*node).map(|at| at as Node);
        let needs = supply.needs.iter().filter_map(|(dependent, supporters)| {
            Some((at(dependent)?, Vec::from_iter(supporters.iter().filter_map(at))))
        });
        let needs = Vec::from_iter(needs);
        if needs.iter().map(|need| need.1.len()).sum::<usize>() > Drawing::MOST_DEPENDENCIES {
            return Err(excess(Drawing::MOST_DEPENDENCIES, "arrow"));
        }
        let arrows = (!needs.is_empty())
            .then_some(" An arrow runs from a supporter to the node that needs it.");
        let part = (!is_whole).then_some(" Only the nodes that work at first are drawn.");
        let drawing = Drawing::of_supply(nodes, layers, needs);
        let caption =
            [Some(origin_of_places(&drawing)), arrows, part].into_iter().flatten().collect();
        return Ok((drawing, caption));
    }
    let turns = Vec::from_iter(why.cascade.iter().filter_map(|round| round.layer));
    let drawing = Drawing::new(nodes, layers, &turns);
    let caption = [
        (!is_whole).then(|| {
            format!(
                "Only the {} that start in a large cluster are drawn.",
                count(drawn.len(), "node")
            )
        }),
        (network.layer_count() > 1)
            .then(|| "Each node has the same place in every layer.".to_owned()),
        Some(origin_of_places(&drawing).to_owned()),
        Some(format!(
            "A cluster is large if it is above the cap of {}.",
            count(why.max_cluster, "node")
        )),
    ];
    Ok((drawing, Vec::from_iter(caption.into_iter().flatten()).join(" ")))
}

fn origin_of_places(drawing: &Drawing) -> &'static str {
    match drawing.has_coordinates() {
        true => "The places are the file's coordinates.",
        false => "Linked nodes are drawn close together; places mean nothing more.",
    }
}
