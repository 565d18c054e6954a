//! What every command's `report.html` shares.

mod playback;
mod set;
mod supply;

use plexcut::{Costs, Network, Node, Options, View};
use plexcut_report::{Cell, Column, Page, short_name};

use crate::advice::Advice;
use crate::console::{count, quantity};
use crate::driver::Run;
use crate::flags::NetworkFlags;
use crate::invocation::Invocation;
pub(crate) use set::Story;
pub(crate) use supply::losses;

/// The most layers that a title names.
const LAYERS_IN_TITLE: usize = 4;

/// A page that says which network it is about and how to make it again, with the reader's and the
/// run's notes.
pub(crate) fn blank(run: &Run) -> Page {
    let Run { flags, network, .. } = run;
    Page {
        subject: subject(flags, network),
        notes: [run.notes(), network.notes()].concat(),
        command: if run.is_for_terminal() {
            Invocation::typed().to_string()
        } else {
            String::new()
        },
        provenance: format!("plexcut {} {}.", env!("CARGO_PKG_VERSION"), network.summary()),
        ..Page::default()
    }
}

/// `page`, with the `advice` in place of its finding if there is any.
pub(crate) fn advised(page: Page, advice: Option<&Advice>) -> Page {
    let Some(Advice { reason, next }) = advice else { return page };
    let (hope, next_command) =
        next.as_ref().map(|(hope, command)| (hope.replace('`', ""), command.to_string())).unzip();
    Page {
        headline: "There is nothing to remove".to_owned(),
        answer: format!("{reason} {}", hope.unwrap_or_default()),
        next_command: next_command.unwrap_or_default(),
        ..page
    }
}

/// A title for a page or a picture: the first file's name, and the layers that are shown.
pub(crate) fn subject(flags: &NetworkFlags, network: &Network) -> String {
    let name =
        flags.paths.first().map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    let name = name.unwrap_or("network".into());
    let name = if name == "-" { "standard input" } else { &name };
    let layers = match (&flags.view, network.layer_count()) {
        (View::Aggregate, _) if flags.reading.layers.is_empty() => "all layers merged".to_owned(),
        (View::Aggregate, _) => {
            let names = Vec::from_iter(flags.reading.layers.iter().map(|name| short_name(name)));
            format!("layers {} merged", names.join(","))
        }
        _ if network.is_separate() => return layer_names(network, LAYERS_IN_TITLE),
        (_, 1) => format!("layer {}", layer_names(network, 1)),
        _ => format!("layers {}", layer_names(network, LAYERS_IN_TITLE)),
    };
    format!("{}: {layers}", short_name(name))
}

/// The names of up to `most` layers as a phrase, with the count of the rest.
fn layer_names(network: &Network, most: usize) -> String {
    let layers = network.layer_count();
    let named = if layers > most { most - 1 } else { layers };
    let mut names = Vec::from_iter((0..named).map(|layer| short_name(network.layer_name(layer))));
    names.extend((named < layers).then(|| count(layers - named, "other")));
    listing(names)
}

/// The `items` as a phrase: "a, b and c".
pub(crate) fn listing(items: impl IntoIterator<Item = String>) -> String {
    let mut items = Vec::from_iter(items);
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// What the network is and what holds it together, for a reader who has not met mutual clusters.
pub(crate) fn definition(network: &Network) -> String {
    if network.has_supply() {
        return supply::definition(network);
    }
    let nodes = count(network.node_count(), "node");
    match network.layer_count() {
        1 => format!(
            "This network has {nodes}. A cluster is a group of them that can all reach each other \
             along its links."
        ),
        layers => format!(
            "These {nodes} are joined by {layers} kinds of link, called layers. A group keeps working \
             only while every layer connects it through its own members. Such a group is a mutual cluster."
        ),
    }
}

/// The definition, and what a search for a set asks under `options` and the `cap`.
pub(crate) fn question(network: &Network, options: &Options, cap: usize) -> String {
    let goal = match options.max_cluster.max_served(network).ok().filter(|_| network.has_supply()) {
        Some(most) => format!("at most {} {}", quantity(most), crate::supply::counted(network)),
        None => format!("none above {}", count(cap, "node")),
    };
    format!(
        "{} Which are the {} {} whose loss leaves {goal}, the cap{}?",
        definition(network),
        if options.costs == Costs::Unit { "fewest" } else { "cheapest" },
        options.remove,
        match options
            .all_protected(network)
            .map_or(0, |all| std::collections::HashSet::<_>::from_iter(all).len())
        {
            0 => String::new(),
            items => format!(", with {} protected", count(items, options.remove.noun())),
        }
    )
}

/// The page's warning where a search ended early, or nothing.
pub(crate) fn early_end(interrupted: bool, cut_short: bool) -> String {
    let cause = match (interrupted, cut_short) {
        (true, _) => "The search was interrupted",
        (_, true) => "The time limit cut the search short",
        _ => return String::new(),
    };
    format!("{cause}, so this is only the best result so far.")
}

/// `name` in a sentence. A number would read as a count, so it gets its `noun` in front.
fn called(noun: &str, name: &str) -> String {
    match name.starts_with(|first: char| first.is_ascii_digit()) {
        true => format!("{noun} {}", short_name(name)),
        false => short_name(name),
    }
}

/// What a cluster of `network` is called.
pub(crate) fn cluster(network: &Network) -> &'static str {
    if network.layer_count() == 1 { "cluster" } else { "mutual cluster" }
}

/// The columns that tell which node a row is about, and what fills them. Ids have one only if some of
/// `nodes` has a name apart from its id.
pub(crate) fn node_columns<'a>(
    network: &'a Network,
    nodes: &[Node],
) -> (Vec<Column>, impl Fn(Node) -> Vec<Cell> + use<'a>) {
    let width = 1 + usize::from(nodes.iter().any(|&node| network.name(node) != network.id(node)));
    let cells = move |node| {
        [network.name(node), network.id(node)].into_iter().take(width).map(Cell::from).collect()
    };
    match width {
        1 => (vec![Column::ids("node")], cells),
        _ => (vec![Column::text("node"), Column::ids("id")], cells),
    }
}
