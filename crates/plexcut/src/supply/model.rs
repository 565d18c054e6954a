//! A network's supply under one cap and one kind of removal, for the engines and for the checker.

use std::sync::Arc;

use plexcut_eval::Rules;
use plexcut_graph::{NodeSet, node_set};
use plexcut_supply::{Cascade, Supply, System};

use crate::{Error, MaxCluster, Network, Node, Removal, Result};

/// Of the elements and their vertices, a [`System`] numbers this many at most.
const MOST_ELEMENTS: usize = 1_000_000_000;

pub(crate) struct SupplyModel<'a> {
    pub(crate) network: &'a Network,
    pub(crate) supply: Arc<Supply>,
    pub(crate) remove: Removal,
    /// For each layer, the size that a component must be above if the layer has no source.
    pub(crate) caps: Vec<usize>,
    /// The most demand that a dismantled network may serve.
    pub(crate) max_served: f64,
}

impl MaxCluster {
    /// The cap as an amount of the demand of `network`. A share is a share of all demand.
    #[doc(hidden)]
    pub fn max_served(self, network: &Network) -> Result<f64> {
        let cap = self.resolve(network.node_count())?;
        Ok(match (self, network.supply().filter(|supply| supply.demand.is_given())) {
            (Self::Share(share), Some(supply)) => {
                // To twelve digits, so that 29% of 100 people is not just below 29.
                let exact = share * supply.demand.total(network.graph().nodes());
                format!("{exact:.11e}").parse().unwrap_or(exact)
            }
            _ => cap as f64,
        })
    }
}

impl<'a> SupplyModel<'a> {
    /// A network with no supply is taken as one with no source and no need, in which each node counts 1.
    pub(crate) fn new(
        network: &'a Network,
        max_cluster: MaxCluster,
        remove: Removal,
    ) -> Result<Self> {
        if network.has_supply()
            && network.node_count() + 2 * network.graph().edge_count() > MOST_ELEMENTS
        {
            return Err(Error::input(format!(
                "with a supply, a network has at most {MOST_ELEMENTS} nodes and ends of edges"
            )));
        }
        let supply = network.supply.clone().unwrap_or_default();
        let mut sizes = vec![
            if supply.is_separate() { 0 } else { network.node_count() };
            network.layer_count()
        ];
        supply.homes.iter().for_each(|&home| sizes[home as usize] += 1);
        let caps =
            sizes.into_iter().map(|size| max_cluster.resolve(size)).collect::<Result<_>>()?;
        Ok(Self { network, supply, remove, caps, max_served: max_cluster.max_served(network)? })
    }

    /// The intact network, as the engines follow it.
    pub(crate) fn cascade(&self) -> Cascade {
        let of_edges = self.remove == Removal::Edges;
        Cascade::new(System::new(self.network.graph(), self.supply.clone(), &self.caps, of_edges))
    }

    /// The nodes that work without the `removed` nodes or edges, from the independent checker.
    pub(crate) fn working(&self, removed: &[u32]) -> NodeSet {
        let (graph, Supply { homes, sources, needs, .. }) = (self.network.graph(), &*self.supply);
        let rules = Rules { homes, sources, needs, caps: &self.caps };
        let removed = node_set(self.remove.count(self.network), removed.iter().copied());
        match self.remove {
            Removal::Nodes => plexcut_eval::working_nodes(graph, rules, graph, &removed),
            Removal::Edges => {
                let (left, nobody) =
                    (self.network.graph_without(&removed), node_set(graph.node_count(), []));
                plexcut_eval::working_nodes(graph, rules, &left, &nobody)
            }
        }
    }

    /// The number of those nodes, and their demand.
    pub(crate) fn checked(&self, removed: &[u32]) -> (usize, f64) {
        let working = self.working(removed);
        (
            working.count_ones(),
            self.supply.demand.total(working.iter_ones().map(|node| node as Node)),
        )
    }

    /// Has the checker confirm each node of `cascade`, which is without `removed`.
    pub(crate) fn confirm(&self, cascade: &Cascade, removed: &[u32]) -> Result<()> {
        let working = self.working(removed);
        let differs =
            |&node: &Node| cascade.works(cascade.system().element(node)) != working[node as usize];
        match self.network.graph().nodes().find(differs) {
            None => Ok(()),
            Some(node) => Err(Error::internal(format!(
                "the cascade and the checker disagree on whether {:?} works",
                self.network.id(node)
            ))),
        }
    }
}
