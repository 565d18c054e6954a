//! Questions about a set that the caller brings.

use serde::{Deserialize, Serialize};

use crate::supply::SupplyModel;
use crate::{MaxCluster, Network, Node, Removal, Result};

/// What [`verify`] found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether no mutual cluster is above the cap. With a supply, whether at most the cap is served.
    pub valid: bool,
    /// The number of different nodes in the set.
    pub size: usize,
    /// The size of the largest mutual cluster that is left. With a supply, the number of working nodes.
    pub largest_cluster: usize,
    /// The cap.
    pub max_cluster: usize,
    /// If the network [has a supply](Network::has_supply), the demand of the working nodes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub served: Option<f64>,
}

/// No amount is ever NaN.
impl Eq for Verdict {}

/// Checks whether removing `removed` leaves no mutual cluster above the cap, with code that shares
/// nothing with any method. Costs about O(N + E).
///
/// ```
/// use plexcut::{MaxCluster, Network};
///
/// let path = Network::from_edges(5, [("only", [[0, 1], [1, 2], [2, 3], [3, 4]])])?;
/// assert!(plexcut::verify(&path, &[2], MaxCluster::Count(2))?.valid);
/// assert_eq!(plexcut::verify(&path, &[1], MaxCluster::Count(2))?.largest_cluster, 3);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn verify(network: &Network, removed: &[Node], max_cluster: MaxCluster) -> Result<Verdict> {
    let (cap, set) = (max_cluster.resolve(network.node_count())?, network.set_of(removed)?);
    let (valid, largest_cluster, served) = if network.has_supply() {
        let model = SupplyModel::new(network, max_cluster, Removal::Nodes)?;
        let (working, served) = model.checked(removed);
        (served <= model.max_served, working, Some(served))
    } else {
        let largest = plexcut_eval::largest_cluster_size(network.graph(), &set);
        (largest <= cap, largest, None)
    };
    Ok(Verdict { valid, size: set.count_ones(), largest_cluster, max_cluster: cap, served })
}

/// The mutual clusters that are left without `removed`: largest first, and among equals by first
/// node. Each is in rising order, and a node on its own is a cluster. Costs near-linear time.
///
/// ```
/// use plexcut::Network;
///
/// let layers = [("a", vec![[0, 1], [1, 2], [2, 3]]), ("b", vec![[1, 2], [0, 3]])];
/// let network = Network::from_edges(4, layers)?;
/// // In layer a, 0 reaches 3 only through nodes that layer b does not join to them.
/// assert_eq!(plexcut::mutual_clusters(&network, &[])?, [vec![1, 2], vec![0], vec![3]]);
/// # Ok::<(), plexcut::Error>(())
/// ```
pub fn mutual_clusters(network: &Network, removed: &[Node]) -> Result<Vec<Vec<Node>>> {
    if network.is_separate() {
        network.expect_no_supply()?;
    }
    let partition = plexcut_mutual::partition(network.graph(), &network.set_of(removed)?);
    Ok(partition.clusters().map(<[_]>::to_vec).collect())
}
