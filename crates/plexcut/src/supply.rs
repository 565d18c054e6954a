//! Separate networks, needs, sources and demand: giving them to a [`Network`], and asking what works.

mod cascade;
mod dismantle;
mod files;
mod model;
mod service;

use std::sync::Arc;

use plexcut_graph::{Labels, Multiplex};
use plexcut_supply::{Demand, Supply};
use xxhash_rust::xxh3::Xxh3;

use crate::{Error, Network, Node, Result};

pub(crate) use cascade::explain;
pub use cascade::service_curve;
pub(crate) use dismantle::search;
pub(crate) use model::SupplyModel;
pub use service::{Cause, NetworkService, Outage, Service, service};

impl Network {
    /// Puts named `networks` of one layer each side by side. Each keeps nodes of its own, whose ids become
    /// `NETWORK:ID`, and [`Self::with_needs`] ties them together. Costs O(N + E).
    ///
    /// ```
    /// use plexcut::{Network, Options};
    ///
    /// let path = Network::from_edges(3, [("path", [[0, 1], [1, 2]])])?;
    /// let town = Network::from_networks([("power", &path), ("water", &path)])?;
    /// let [plant, feeder, pump] = ["power:0", "power:2", "water:0"].map(|id| town.find(id).unwrap());
    /// let town = town.with_sources(&[plant, pump])?.with_needs([(pump, [feeder])])?;
    ///
    /// // Without the line's middle, the feeder is cut off, the pump stops, and nobody has water.
    /// let left = plexcut::service(&town, &[1], &Options::default())?;
    /// assert_eq!((left.before, left.served, left.networks[1].working), (6.0, 1.0, 0));
    /// # Ok::<(), plexcut::Error>(())
    /// ```
    pub fn from_networks<'a>(
        networks: impl IntoIterator<Item = (impl Into<String>, &'a Self)>,
    ) -> Result<Self> {
        let (mut layers, mut homes) = (Vec::new(), Vec::new());
        let (mut ids, mut names, mut points) = (Vec::new(), Vec::new(), Vec::new());
        for (home, (name, network)) in (0..).zip(networks) {
            let (name, first): (String, _) = (name.into(), ids.len() as Node);
            if network.layer_count() > 1 || network.has_supply() {
                return Err(Error::input(format!(
                    "the network {name:?} must be one layer, with no sources, needs or demand yet"
                )));
            }
            // A network that was taken out of others has its name in its ids already.
            let prefix = format!("{name}:");
            let qualified =
                |label: &str| format!("{prefix}{}", label.strip_prefix(&prefix).unwrap_or(label));
            for node in network.graph().nodes() {
                ids.push(qualified(network.id(node)));
                names.push(qualified(network.name(node)));
            }
            homes.resize(ids.len(), home);
            points.extend(network.points().into_iter().map(|(node, point)| (first + node, point)));
            layers.push((
                name,
                Vec::from_iter(network.edges(0).map(|ends| ends.map(|end| first + end))),
            ));
        }
        let mut whole = Self::from_edges(ids.len(), layers)?.with_ids(&ids)?;
        if names != ids {
            whole = whole.with_names(names)?;
        }
        whole.with_points(points).with_homes(homes)
    }

    /// The same network with these `needs`, in place of any before. Each is a dependent node, and the
    /// supporters of which it needs any one. A node may have several needs, and cycles are allowed.
    pub fn with_needs(
        self,
        needs: impl IntoIterator<Item = (Node, impl AsRef<[Node]>)>,
    ) -> Result<Self> {
        let checked = |(dependent, supporters): (Node, &[Node])| {
            let mut supporters = supporters.to_vec();
            supporters.sort_unstable();
            supporters.dedup();
            self.expect_nodes(&[dependent])
                .and(self.expect_nodes(&supporters))
                .map(|()| (dependent, supporters))
        };
        let needs = needs
            .into_iter()
            .map(|(dependent, supporters)| checked((dependent, supporters.as_ref())));
        let mut needs = needs.collect::<Result<Vec<_>>>()?;
        // The order of a table's rows must not change an answer.
        needs.sort_unstable();
        needs.dedup();
        Ok(self.with_supply(|supply| supply.needs = needs))
    }

    /// The same network, in which these nodes supply. A node then works only while it reaches a working
    /// source in each layer that it belongs to, unless that is a separate network with no source.
    pub fn with_sources(self, sources: &[Node]) -> Result<Self> {
        let sources = self.set_of(sources)?.iter_ones().map(|node| node as Node).collect();
        Ok(self.with_supply(|supply| supply.sources = sources))
    }

    /// The same network, in which each node counts for its `demand`, such as people or load, and not 1.
    pub fn with_demand(self, demand: &[f64]) -> Result<Self> {
        self.expect_one_a_node("demands", demand.len())?;
        if let Some(node) = demand.iter().position(|amount| !(amount.is_finite() && *amount >= 0.0))
        {
            return Err(Error::input(format!(
                "node {:?} has the demand {}; a demand must be finite and not negative",
                self.id(node as Node),
                demand[node]
            )));
        }
        if demand.iter().sum::<f64>().is_infinite() {
            return Err(Error::input(
                "the demands are too large to add up; give them in a larger unit",
            ));
        }
        Ok(self.with_supply(|supply| supply.demand = Demand::new(demand)))
    }

    /// Whether it has separate networks, needs, sources or demand. Then it is judged by the demand of its
    /// working nodes, and not by its mutual clusters.
    pub fn has_supply(&self) -> bool {
        self.supply.is_some()
    }

    /// The position of the layer that `node` belongs to, if the layers are separate networks.
    pub fn network_of(&self, node: Node) -> Option<usize> {
        self.supply()
            .filter(|supply| supply.is_separate())
            .map(|supply| supply.homes[node as usize] as usize)
    }

    /// Whether each layer is a network with nodes of its own.
    #[doc(hidden)]
    pub fn is_separate(&self) -> bool {
        self.supply().is_some_and(Supply::is_separate)
    }

    /// The sources, needs and demand.
    #[doc(hidden)]
    pub fn supply(&self) -> Option<&Supply> {
        self.supply.as_deref()
    }

    /// The same, where each node belongs only to the layer at its position in `homes`, if that has any.
    #[doc(hidden)]
    pub fn with_homes(self, homes: Vec<u32>) -> Result<Self> {
        if !homes.is_empty() {
            self.expect_one_a_node("networks", homes.len())?;
            let keeps_to_its_nodes = |layer: usize| {
                self.edges(layer).flatten().all(|end| homes[end as usize] as usize == layer)
            };
            let layers = 0..self.layer_count();
            if !(homes.iter().all(|&home| layers.contains(&(home as usize)))
                && layers.clone().all(keeps_to_its_nodes))
            {
                return Err(Error::input("an edge joins two networks, or a node is in none"));
            }
        }
        Ok(self.with_supply(|supply| supply.homes = homes))
    }

    pub(crate) fn with_supply(mut self, change: impl FnOnce(&mut Supply)) -> Self {
        change(Arc::make_mut(self.supply.get_or_insert_default()));
        self
    }

    /// Refuses a network with a supply, for a search that is about mutual clusters.
    pub(crate) fn expect_no_supply(&self) -> Result<()> {
        match self.has_supply() {
            false => Ok(()),
            true => Err(Error::input(
                "this is a question about mutual clusters, which knows no --dependencies, --sources or \
                 --demand; with those, use attack, defend, dismantle or percolate",
            )),
        }
    }

    /// The separate networks at these positions, in this order.
    pub(crate) fn select_networks(&self, layers: &[usize]) -> Self {
        let is_kept =
            |&node: &Node| self.network_of(node).is_some_and(|home| layers.contains(&home));
        let nodes = Vec::from_iter(self.graph().nodes().filter(is_kept));
        let chosen = self.multiplex.select_layers(layers);
        let select = |labels: &Labels| labels.select(nodes.iter().map(|&node| node as usize));
        let graph = chosen.graph().induced(&nodes);
        let mut kept = Multiplex::new(graph, select(chosen.node_ids()), chosen.layer_ids().clone());
        kept = chosen.node_names().map(select).into_iter().fold(kept, Multiplex::with_node_names);
        kept = chosen.layer_names().cloned().into_iter().fold(kept, Multiplex::with_layer_names);

        let place =
            |home: u32| layers.iter().position(|&layer| layer == home as usize).unwrap_or(0) as u32;
        let mut network = self.reshaped(kept).with_supply_of(self);
        if nodes.len() < self.node_count() {
            Arc::make_mut(&mut network.origin).remember_nodes(&self.multiplex);
        }
        network.with_supply(|supply| supply.homes.iter_mut().for_each(|home| *home = place(*home)))
    }

    /// This part of `whole`, with what is left of its supply. A need that a node outside could meet is
    /// taken as met.
    pub(crate) fn with_supply_of(mut self, whole: &Self) -> Self {
        let Some(supply) = whole.supply().filter(|_| self.node_count() < whole.node_count()) else {
            return self;
        };
        let here = Vec::from_iter(whole.graph().nodes().map(|node| self.find(whole.id(node))));
        let kept =
            Vec::from_iter(whole.graph().nodes().filter(|&node| here[node as usize].is_some()));
        let (mut needs, mut met) = (Vec::new(), 0);
        for (dependent, supporters) in &supply.needs {
            let supporters = supporters.iter().map(|&node| here[node as usize]).collect();
            match (here[*dependent as usize], supporters) {
                (Some(dependent), Some(supporters)) => needs.push((dependent, supporters)),
                (dependent, _) => met += usize::from(dependent.is_some()),
            }
        }
        let amounts = Vec::from_iter(kept.iter().map(|&node| supply.demand.total([node])));
        self.supply = Some(Arc::new(Supply {
            homes: kept
                .iter()
                .filter_map(|&node| supply.homes.get(node as usize).copied())
                .collect(),
            sources: supply.sources.iter().filter_map(|&node| here[node as usize]).collect(),
            needs,
            demand: if supply.demand.is_given() {
                Demand::new(&amounts)
            } else {
                Demand::default()
            },
        }));
        let note = format!("the needs on nodes that are left out, {met} in all, are taken as met");
        Arc::make_mut(&mut self.origin).notes.extend((met > 0).then_some(note));
        self
    }

    /// This network, which is `whole` without some edges. A layer with no edges asks nothing of its nodes,
    /// so where one has lost them all, the nodes that it cuts off get a need that nothing meets.
    pub(crate) fn with_rules_of(self, whole: &Self) -> Self {
        let is_emptied = |layer: usize| self.edge_count(layer) == 0 && whole.edge_count(layer) > 0;
        let emptied = Vec::from_iter((0..self.layer_count()).map(is_emptied));
        if !self.has_supply() || !emptied.contains(&true) {
            return self;
        }
        self.with_supply(|supply| {
            let is_cut_off = |&node: &Node| {
                (!supply.is_separate() || emptied[supply.home(node)])
                    && supply.sources.binary_search(&node).is_err()
            };
            let cut_off = Vec::from_iter(whole.graph().nodes().filter(is_cut_off));
            supply.needs.extend(cut_off.into_iter().map(|node| (node, Vec::new())));
        })
    }

    /// `fingerprint`, which is that of the edges, mixed with the supply if there is one.
    pub(crate) fn supplied_fingerprint(&self, fingerprint: u128) -> u128 {
        let Some(Supply { homes, sources, needs, demand }) = self.supply() else {
            return fingerprint;
        };
        let mut hasher = Xxh3::new();
        hasher.update(&fingerprint.to_le_bytes());
        let mut add = |words: &[u32]| {
            hasher.update(&(words.len() as u64).to_le_bytes());
            words.iter().for_each(|word| hasher.update(&word.to_le_bytes()));
        };
        [homes, sources].into_iter().for_each(|words| add(words));
        needs
            .iter()
            .for_each(|(dependent, supporters)| add(&[&[*dependent], &supporters[..]].concat()));
        self.graph().nodes().for_each(|node| hasher.update(&demand.total([node]).to_le_bytes()));
        hasher.digest128()
    }
}
