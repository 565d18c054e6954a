//! Why a set breaks a network.

use plexcut_graph::NodeSet;
use plexcut_search::Budget;
use serde::{Deserialize, Serialize};

use crate::{Error, Network, Node, Options, Removal, Result, Service, control, supply};

/// What [`explain`] found.
///
/// If the network [has a supply](Network::has_supply), the working nodes take the place of the mutual
/// clusters above the cap: each size here counts them. A round then belongs to no one layer, and no pairs
/// are counted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The set, in the order given and without repeats. It is of edges if the options remove those.
    pub removed: Vec<Node>,
    /// The cap.
    pub max_cluster: usize,
    /// The size of the largest mutual cluster that the set leaves.
    pub largest_cluster: usize,
    /// The size of the largest mutual cluster before the set is removed.
    #[serde(default)]
    pub largest_cluster_before: usize,
    /// The pairs of nodes that share a mutual cluster without the set.
    #[serde(default)]
    pub pairs: u64,
    /// The pairs of nodes that share a mutual cluster before the set is removed.
    #[serde(default)]
    pub pairs_before: u64,
    /// Each node that starts in a mutual cluster above the cap, in rising order. With it goes the
    /// number of removals after which it is in none, were the set removed one node at a time.
    pub steps: Vec<(Node, Option<usize>)>,
    /// The rounds that follow when the whole set goes at once. The first, round 0, is that removal.
    pub cascade: Vec<Round>,
    /// For each node of the set, in order, the size of the largest mutual cluster if it alone stayed.
    /// It ends early if the effort, the time limit or a stop cuts it short.
    pub if_spared: Vec<usize>,
    /// With a supply, the demand that is served in each of those cases.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub served_if_spared: Vec<f64>,
    /// With a supply, the loss in each network, and why each node fails.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub service: Option<Service>,
    /// Whether the run was stopped through its [`Control`](crate::Control).
    pub interrupted: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

/// No amount is ever NaN.
impl Eq for Explanation {}

/// One round of a cascade.
///
/// The mutual clusters above the cap are the first *large pieces*. In its turn, a layer splits each
/// large piece into its components, and cuts off those within the cap. A turn that changes nothing
/// is no round.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Round {
    /// The position of the layer whose turn it is, or `None` for the removal of the set.
    pub layer: Option<usize>,
    /// The nodes that leave the large pieces, in rising order.
    pub nodes: Vec<Node>,
    /// The number of nodes that are still in large pieces.
    pub left: usize,
    /// The size of the largest of those pieces. After the last round, it is that of the largest
    /// mutual cluster.
    pub largest: usize,
}

/// Follows the cascade that the loss of `removed` sets off, and finds what sparing each of its nodes
/// would save.
///
/// Of the options it reads what is removed, the cap, the effort, the time limit and the control. The
/// cascade costs near-linear time, and is always whole. The last three limit [`Explanation::if_spared`].
///
/// ```
/// use plexcut::{MaxCluster, Network, Options};
///
/// // Without node 0, no road reaches node 4, and the railway from 1 to 2 runs through it.
/// let rail = vec![[0, 1], [1, 4], [4, 2], [2, 3]];
/// let road = vec![[0, 4], [0, 1], [1, 2], [2, 3]];
/// let network = Network::from_edges(5, [("rail", rail), ("road", road)])?;
/// let mut options = Options::default();
/// options.max_cluster = MaxCluster::Count(2);
///
/// let why = plexcut::explain(&network, &[0], &options)?;
/// let rounds = Vec::from_iter(why.cascade.iter().map(|round| (round.layer, &round.nodes[..])));
/// assert_eq!(rounds, [(None, &[0][..]), (Some(1), &[4]), (Some(0), &[1, 2, 3])]);
/// assert_eq!((why.largest_cluster, why.if_spared), (2, vec![5]));
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn explain(network: &Network, removed: &[Node], options: &Options) -> Result<Explanation> {
    let budget = control::start(options);
    let budget = budget.with_work(budget.preset().sparing_work);
    let remove = options.remove;
    let set = remove.set_of(network, removed)?;
    let mut unseen = set.clone();
    let removed = Vec::from_iter(
        removed.iter().copied().filter(|&node| unseen.replace(node as usize, false)),
    );

    let mut explanation = match network.has_supply() {
        true => supply::explain(network, removed, options, budget)?,
        false => of_clusters(network, removed, set, options, budget)?,
    };
    let (known, size) = (explanation.if_spared.len(), explanation.removed.len());
    if known < size {
        explanation.notes.push(format!("if_spared is known for {known} of the set's {size} {remove}, taken in order; a higher --effort or \
             a longer --time-limit gives more"));
    }
    Ok(explanation)
}

/// [`explain`] for mutual clusters. `removed` lists `set`, with no repeats.
fn of_clusters(
    network: &Network,
    removed: Vec<Node>,
    set: NodeSet,
    options: &Options,
    budget: Budget,
) -> Result<Explanation> {
    let (graph, remove) = (network.graph(), options.remove);
    let max_cluster = options.max_cluster.resolve(network.node_count())?;
    let ((largest_cluster, if_spared), found) = rayon::join(
        || {
            let largest = remove.largest_cluster(network, &set).len();
            let if_spared = match remove {
                Removal::Nodes => plexcut_explain::if_spared(graph, &removed, largest, budget),
                Removal::Edges => plexcut_edges::if_spared(graph, &removed, largest, budget),
            };
            (largest, if_spared)
        },
        || match remove {
            Removal::Nodes => plexcut_explain::cascade(graph, &removed, max_cluster),
            Removal::Edges => {
                let (_, steps) = plexcut_percolate::follow_edges(graph, &removed, max_cluster);
                plexcut_explain::cascade_of_edges(
                    graph,
                    &network.graph_without(&set),
                    &steps,
                    max_cluster,
                )
            }
        },
    );
    let nothing = plexcut_graph::node_set(network.node_count(), []);
    let explanation = Explanation {
        largest_cluster_before: plexcut_eval::largest_cluster_size(graph, &nothing),
        pairs: match remove {
            Removal::Nodes => plexcut_eval::connected_pairs(graph, &set),
            Removal::Edges => plexcut_eval::connected_pairs(&network.graph_without(&set), &nothing),
        },
        pairs_before: plexcut_eval::connected_pairs(graph, &nothing),
        cascade: rounds(&found, (remove == Removal::Nodes).then_some(&set), largest_cluster),
        steps: found.nodes.into_iter().zip(found.steps).collect(),
        removed,
        max_cluster,
        largest_cluster,
        if_spared,
        served_if_spared: Vec::new(),
        service: None,
        interrupted: options.control.is_stopped(),
        notes: Vec::new(),
    };
    let last_piece = found.rounds.last().map_or(found.largest_piece, |round| round.largest_piece);
    check(network, remove, &explanation, last_piece, set)?;
    Ok(explanation)
}

/// `set` holds the nodes that are removed, if any are.
fn rounds(
    found: &plexcut_explain::Cascade,
    set: Option<&NodeSet>,
    largest_cluster: usize,
) -> Vec<Round> {
    let removed = Vec::from_iter(
        found.nodes.iter().copied().filter(|&node| set.is_some_and(|set| set[node as usize])),
    );
    let turns = found.rounds.iter();
    let turns = turns.map(|round| (Some(round.layer), round.cut_off.clone(), round.largest_piece));
    let mut left = found.nodes.len();
    let round = |(layer, nodes, largest): (_, Vec<Node>, usize)| {
        left -= nodes.len();
        Round { layer, nodes, left, largest: largest.max(largest_cluster) }
    };
    [(None, removed, found.largest_piece)].into_iter().chain(turns).map(round).collect()
}

/// Holds the `last_piece` of the cascade and the highest figure of `if_spared` against the checker.
fn check(
    network: &Network,
    remove: Removal,
    found: &Explanation,
    last_piece: usize,
    mut set: NodeSet,
) -> Result<()> {
    // The cascade does not follow a piece once it is within the cap.
    if last_piece.max(found.max_cluster) != found.largest_cluster.max(found.max_cluster) {
        return Err(Error::internal("the cascade does not end in the checker's largest cluster"));
    }
    if let Some((&size, &node)) = found.if_spared.iter().zip(&found.removed).max() {
        set.set(node as usize, false);
        if remove.largest_cluster(network, &set).len() != size {
            return Err(Error::internal(format!(
                "if_spared is wrong for {}",
                remove.label(network, node)
            )));
        }
    }
    Ok(())
}
