//! What people call the columns of an edge table.

use hashbrown::HashMap;
use plexcut_input::{number, words::plain};

/// Words that tell an edge's two ends apart, the surest first.
const ENDS: [(&[&str], &[&str]); 16] = [
    (
        &["source", "src", "origin", "from"],
        &["target", "tgt", "trg", "destination", "dest", "dst", "sink"],
    ),
    (&["from", "source"], &["to"]),
    (&["sender"], &["receiver", "recipient"]),
    (&["pre"], &["post"]),
    (&["ego"], &["alter"]),
    (&["exporter"], &["importer"]),
    (&["subject"], &["object"]),
    (&["head"], &["tail"]),
    (&["1"], &["2"]),
    (&["0"], &["1"]),
    (&["a"], &["b"]),
    (&["u"], &["v"]),
    (&["i"], &["j"]),
    (&["left"], &["right"]),
    (&["start"], &["end"]),
    (&["first"], &["second"]),
];

/// The first of [`ENDS`] that could as well be the ids of two nodes.
const FIRST_DOUBTFUL: usize = 7;

pub(super) const LAYERS: [&str; 9] = [
    "layerid",
    "layer",
    "layers",
    "layerindex",
    "layernumber",
    "layerno",
    "edgelayer",
    "layername",
    "layerlabel",
];

/// Headings that mean the layer where nothing is called so.
pub(super) const KINDS: [&str; 20] = [
    "type",
    "edgetype",
    "etype",
    "linktype",
    "tietype",
    "connectiontype",
    "synapsetype",
    "relation",
    "relationid",
    "relationship",
    "relationtype",
    "relationshiptype",
    "rel",
    "interaction",
    "interactiontype",
    "predicate",
    "kind",
    "category",
    "network",
    "mode",
];

const WEIGHTS: [&str; 16] = [
    "confidencevalue",
    "confidencevalues",
    "weight",
    "weights",
    "edgeweight",
    "w",
    "value",
    "score",
    "strength",
    "count",
    "frequency",
    "distance",
    "capacity",
    "cost",
    "synapses",
    "syncount",
];

/// Headings that are never the layer, however few values they take.
const OTHERS: [&str; 18] = [
    "graphsaveefilter",
    "id",
    "edgeid",
    "key",
    "networkxkey",
    "nxmultiedgekey",
    "igraphnxmultiedgekey",
    "graphmledgeid",
    "suid",
    "index",
    "directed",
    "note",
    "notes",
    "comment",
    "comments",
    "description",
    "timestamp",
    "remarks",
];

pub(crate) fn is_layer_heading(heading: &str) -> bool {
    LAYERS.contains(&plain(heading).as_str())
}

/// What people call one of several separate networks.
const NETWORKS: [&str; 7] =
    ["network", "layer", "system", "infrastructure", "sector", "utility", "net"];

/// Whether `heading` is that of each row's network.
pub(crate) fn is_network_heading(heading: &str) -> bool {
    let heading = plain(heading);
    NETWORKS
        .iter()
        .any(|word| matches!(heading.strip_prefix(word), Some("" | "name" | "id" | "type")))
}

/// Whether `heading` could be that of the network of one end, as `from_network` is.
pub(crate) fn names_network(heading: &str) -> bool {
    let heading = plain(heading);
    NETWORKS.iter().any(|word| heading.contains(word))
}

pub(crate) fn is_kind_heading(heading: &str) -> bool {
    KINDS.contains(&plain(heading).as_str())
}

/// Whether `value` says that an edge is directed, or is not, in any of Gephi's languages.
pub(crate) fn is_direction(value: &str) -> bool {
    const DIRECTED: &str = "directed mixed mutual orienté orientée dirigé mixte dirigido dirigida mixto \
        direcionado direcionada orientado misto gerichtet orientato diretto gericht skierowany \
        skierowana řízené orientovaná ориентированное ориентированный направленное 有向 有向的 无向 \
        无向的 無向 無向的 混合";
    let word = plain(&crate::build::composed(value));
    let mut stems = ["", "un", "non", "no", "não", "on", "nie", "ne", "не"].into_iter();
    stems.any(|not| {
        word.strip_prefix(not).is_some_and(|stem| DIRECTED.split(' ').any(|at| at == stem))
    })
}

pub(crate) fn is_weight_heading(heading: &str) -> bool {
    // A unit may follow, as in "Weight (kg)".
    let name = plain(heading.split(['(', '/']).next().unwrap_or_default());
    WEIGHTS.contains(&name.as_str()) || name.ends_with("weight") || name.ends_with("score")
}

/// Whether `heading` is one that an edge table has besides its two ends.
pub(crate) fn is_attribute_heading(heading: &str) -> bool {
    is_layer_heading(heading) || is_weight_heading(heading) || is_kind_heading(heading)
}

pub(crate) fn is_other_heading(heading: &str) -> bool {
    let name = plain(heading);
    name.is_empty() || name.starts_with("unnamed") || OTHERS.contains(&name.as_str())
}

/// What a pair of columns holds for each end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    /// `source` and `target`, or `node_1` and `node_2`.
    Ids,
    /// `source_name` and `target_name`.
    Names,
    /// `protein1` and `protein2`.
    Other,
    /// `source_layer` and `target_layer`.
    Layers,
}

/// Two columns whose headings differ only in the word for the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pair {
    pub(crate) holds: Holds,
    /// The place of its words in [`ENDS`].
    pub(crate) rank: usize,
    pub(crate) columns: [usize; 2],
}

impl Pair {
    /// Whether the row must be a header, since nobody names two nodes so.
    pub(crate) fn is_sure(&self) -> bool {
        self.rank < FIRST_DOUBTFUL && self.holds <= Holds::Names
    }

    /// Whether its words also name the two ends of a span of time.
    pub(crate) fn may_be_period(&self) -> bool {
        ENDS.get(self.rank).is_some_and(|(_, ends)| matches!(ends, ["to" | "end"]))
    }
}

/// The pairs among `headings`, the likeliest ends first.
pub(crate) fn pairs<'a>(headings: impl Iterator<Item = &'a str>) -> Vec<Pair> {
    let bare = |heading: &str| {
        let name = ["node", "vertex", "actor", "synaptic", "neuron"]
            .iter()
            .fold(plain(heading), |at, noun| at.replace(noun, ""));
        let is_name =
            heading.len() < 64 && number::parse(heading).is_none() && !plain(heading).is_empty();
        is_name.then(|| {
            name.strip_suffix("id").or(name.strip_prefix("id")).unwrap_or(&name).to_owned()
        })
    };
    let names: Vec<_> = headings.take(super::MOST).map(bare).collect();
    let mut columns: HashMap<&str, Vec<usize>> = HashMap::new();
    for (column, name) in names.iter().enumerate() {
        name.iter().for_each(|name| columns.entry(name).or_default().push(column));
    }
    let holds = |stem: &str| match stem {
        "" | "index" => Holds::Ids,
        "name" | "label" => Holds::Names,
        _ if stem.starts_with("layer") => Holds::Layers,
        _ => Holds::Other,
    };
    let mut pairs = Vec::new();
    for (name, firsts) in &columns {
        if let ([first, second], "" | "layer") = (&firsts[..], *name) {
            // As in `layer node layer node`.
            pairs.push(Pair { holds: holds(name), rank: ENDS.len(), columns: [*first, *second] });
        }
        for (rank, (starts, ends)) in ENDS.iter().enumerate() {
            for (at, word) in starts.iter().flat_map(|word| name.match_indices(word)) {
                let (before, after) = (&name[..at], &name[at + word.len()..]);
                let partners =
                    ends.iter().filter_map(|end| columns.get(&*format!("{before}{end}{after}")));
                let holds = holds(&format!("{before}{after}"));
                // Counting from 0 is neither surer nor less sure than counting from 1.
                let rank = rank - usize::from(*starts == ["0"]);
                pairs.extend(partners.map(|seconds| Pair {
                    holds,
                    rank,
                    columns: [firsts[0], seconds[0]],
                }));
            }
        }
    }
    pairs.sort();
    pairs
}
