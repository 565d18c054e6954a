//! What works after a loss, in each network, and why the rest does not.

use plexcut_supply::Cascade;
use serde::{Deserialize, Serialize};

use super::SupplyModel;
use crate::{Network, Node, Options, Result};

/// What [`service`] found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Service {
    /// The demand of the nodes that work before the loss.
    pub before: f64,
    /// The demand of those that work after it.
    pub served: f64,
    /// Each separate network, by the position of its layer. Layers that share their nodes are one.
    pub networks: Vec<NetworkService>,
    /// The nodes that the loss stops, round by round.
    pub failures: Vec<Outage>,
    /// The nodes that do not work even before the loss, which is often a mistake in the data.
    pub failed_before: Vec<Outage>,
}

/// No amount is ever NaN.
impl Eq for Service {}

/// What one network has, and what works in it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NetworkService {
    /// The number of its nodes.
    pub nodes: usize,
    /// The number of its sources.
    pub sources: usize,
    /// The number of needs that its nodes have.
    pub needs: usize,
    /// The demand of all its nodes.
    pub demand: f64,
    /// The number of its nodes that work before the loss.
    pub working_before: usize,
    /// The number that work after it.
    pub working: usize,
    /// The demand that it serves before the loss.
    pub before: f64,
    /// The demand that it serves after it.
    pub served: f64,
    /// The difference between those two.
    pub lost: f64,
}

/// When and why one node stops working.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outage {
    /// The node.
    pub node: Node,
    /// Round 0 is the removal. In each later round, every node fails that breaks a rule given the
    /// failures of the rounds before.
    pub round: usize,
    /// The rule that it breaks. If it breaks several at once, a lost need comes first.
    pub cause: Cause,
}

/// Why a node stops working.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cause {
    /// It is removed.
    Removed,
    /// It reaches no working source in the layer at this position.
    CutOff(usize),
    /// The layer at this position has no source, and there its component is within the cap.
    SmallComponent(usize),
    /// It needs one of these supporters, and none of them works.
    Need(Vec<Node>),
}

/// Finds which nodes work without `removed`, under the sources, needs and demand of `network`.
///
/// A node *works* if it is not removed, each of its needs has a working supporter, and in each layer that
/// it belongs to it reaches a working source through working nodes. In a network with no source its
/// component of working nodes must be above the cap instead, and a network with no edges asks for neither.
/// Flows and capacities play no part.
///
/// Of the options it reads what is removed, and the cap. The independent checker confirms each node.
/// Costs near-linear time. [`Network::from_networks`] has an example.
pub fn service(network: &Network, removed: &[u32], options: &Options) -> Result<Service> {
    let model = SupplyModel::new(network, options.max_cluster, options.remove)?;
    model.service(&mut model.cascade(), removed)
}

impl SupplyModel<'_> {
    /// As [`service`], on the `intact` cascade, which it leaves as it was.
    pub(crate) fn service(&self, intact: &mut Cascade, removed: &[u32]) -> Result<Service> {
        self.remove.set_of(self.network, removed)?;
        let (supply, demand) = (&self.supply, &self.supply.demand);
        let mut networks = vec![NetworkService::default(); intact.networks().len()];
        let mut units = vec![0; networks.len()];
        for node in self.network.graph().nodes() {
            networks[supply.home(node)].nodes += 1;
            units[supply.home(node)] += demand.units(node);
        }
        supply.sources.iter().for_each(|&node| networks[supply.home(node)].sources += 1);
        supply.needs.iter().for_each(|&(node, _)| networks[supply.home(node)].needs += 1);

        self.confirm(intact, &[])?;
        let (before, parts_before) = (intact.served(), intact.networks().to_vec());
        let (checkpoint, earlier) = (intact.checkpoint(), intact.failures().len());
        intact.remove(removed);
        if !removed.is_empty() {
            self.confirm(intact, removed)?;
        }
        for (at, network) in networks.iter_mut().enumerate() {
            let (before, after) = (parts_before[at], intact.networks()[at]);
            (network.working_before, network.working) = (before.working, after.working);
            [network.demand, network.before, network.served, network.lost] =
                [units[at], before.served, after.served, before.served - after.served]
                    .map(|units| demand.amount(units));
        }
        let [failed_before, failures] =
            [0..earlier, earlier..intact.failures().len()].map(|range| outages(intact, range));
        let service =
            Service { before, served: intact.served(), networks, failures, failed_before };
        intact.rollback(checkpoint);
        Ok(service)
    }
}

/// The nodes among the failures of `cascade` at these `positions`, by round and then by node.
fn outages(cascade: &Cascade, positions: std::ops::Range<usize>) -> Vec<Outage> {
    use plexcut_supply::Cause::{CutOff, Need, Removed};
    let system = cascade.system();
    let outage = |failure: &plexcut_supply::Failure| {
        let cause = match failure.cause {
            Removed => Cause::Removed,
            CutOff(layer) if system.cap(layer as usize).is_some() => {
                Cause::SmallComponent(layer as usize)
            }
            CutOff(layer) => Cause::CutOff(layer as usize),
            Need(need) => Cause::Need(system.supply().needs[need as usize].1.clone()),
        };
        Some(Outage { node: system.node(failure.element)?, round: failure.round as usize, cause })
    };
    let mut outages = Vec::from_iter(cascade.failures()[positions].iter().filter_map(outage));
    outages.sort_by_key(|outage| (outage.round, outage.node));
    outages
}
