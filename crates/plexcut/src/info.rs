//! Which layers hold together.

use plexcut_explain::MOST_COMBINED;
use serde::{Deserialize, Serialize};

use crate::{Network, Options, control};

/// The work that each edge adds to the preset's, so that a large network of a few layers has all its
/// combinations tried.
const WORK_PER_EDGE: f64 = 60.0;

/// What [`info`] found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Info {
    /// The size of each layer, by position.
    pub layers: Vec<LayerInfo>,
    /// With three layers or more: the five pairs with the largest mutual clusters, best first, and then
    /// the best set of each larger size. Those whose clusters are all single nodes are left out. Separate
    /// networks have none; [`service`](crate::service) tells of those.
    pub combinations: Vec<Combination>,
    /// Whether every combination was tried or ruled out.
    pub complete: bool,
    /// What a user should know about this result, a sentence each.
    pub notes: Vec<String>,
}

/// How much of the network one layer covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LayerInfo {
    /// The number of nodes that have an edge in the layer.
    pub nodes: usize,
    /// The most of them that the layer connects.
    pub largest_component: usize,
}

/// A set of layers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Combination {
    /// The layers' positions, in rising order. [`Network::layer_key`] spells each for
    /// [`Network::select`].
    pub layers: Vec<usize>,
    /// The size of their largest mutual cluster.
    pub largest_cluster: usize,
}

/// Measures each layer, and finds the combinations of layers that hold the largest mutual clusters.
///
/// Few nodes are connected in all of many layers at once, so this tells which to choose. The search
/// is exact up to a limit on its work, which is a few seconds and then linear in the edges. Of the
/// options it reads the effort, the time limit and the control.
///
/// ```
/// let path = vec![[0, 1], [1, 2], [2, 3]];
/// let layers = [("rail", path.clone()), ("air", vec![[0, 3]]), ("road", path)];
/// let info = plexcut::info(&plexcut::Network::from_edges(4, layers)?, &Default::default());
/// assert_eq!(info.combinations[0].layers, [0, 2]);
/// assert_eq!(info.combinations[0].largest_cluster, 4);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn info(network: &Network, options: &Options) -> Info {
    let graph = network.graph();
    let layers = plexcut_explain::layer_sizes(graph).into_iter();
    let layers = layers
        .map(|size| LayerInfo { nodes: size.nodes, largest_component: size.largest_component });
    let mut info = Info {
        layers: layers.collect(),
        combinations: Vec::new(),
        complete: true,
        notes: Vec::new(),
    };
    if graph.layer_count() >= 3 && !network.is_separate() {
        let budget = control::start(options);
        let work = budget.preset().combination_work + WORK_PER_EDGE * graph.edge_count() as f64;
        let found = plexcut_explain::combinations(graph, budget.with_work(work));
        info.combinations.extend(
            (found.best.into_iter()).map(|set| Combination {
                layers: set.layers,
                largest_cluster: set.largest_cluster,
            }),
        );
        info.complete = found.inexact_from.is_none();
        info.notes.extend(found.inexact_from.map(|size| match size {
            ..=MOST_COMBINED => format!(
                "not every combination of {size} layers or more was tried, so a better one may \
                 exist; a higher --effort tries more"
            ),
            _ => format!("combinations of more than {MOST_COMBINED} layers were not tried"),
        }));
    }
    info
}
