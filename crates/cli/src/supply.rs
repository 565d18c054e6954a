//! What the reports of all commands say of a network with sources, needs or demand.

use anyhow::Result;
use plexcut::{Cause, Network, NetworkService, Outage, Service};
use serde::Serialize;

use crate::console::{count, number, quantity};
use crate::driver::Run;
use crate::json::{Amount, Nodes};
use crate::page::listing;
use crate::table;

/// The most supporters that a reason names.
const SUPPORTERS_NAMED: usize = 4;

/// The most failed nodes that a summary lists.
const FAILURES_SHOWN: usize = 30;

impl Run {
    /// What works without `set`, if the network has a supply.
    pub(crate) fn service(&self, set: &[u32]) -> Result<Option<Service>> {
        let service =
            self.network.has_supply().then(|| plexcut::service(&self.network, set, &self.options));
        let service = service.transpose()?;
        service.iter().for_each(|service| self.note_doubts(service));
        Ok(service)
    }

    /// A warning where the nodes have a demand, of which the default cap knows nothing.
    pub(crate) fn default_cap_note(&self) -> Option<&'static str> {
        (has_demand(&self.network) && self.flags.max_cluster.is_none()).then_some(
            "the default cap comes from the number of nodes, not from their demand; give a share \
             of all demand with --max-cluster, such as 10%",
        )
    }

    /// Notes what is likely to be a mistake in the data.
    pub(crate) fn note_doubts(&self, service: &Service) {
        let network = &self.network;
        let has_sources = service.networks.iter().any(|own| own.sources > 0);
        let lacks_source = |&at: &usize| {
            has_sources && service.networks[at].sources == 0 && network.edge_count(at) > 0
        };
        self.note((0..service.networks.len()).filter(lacks_source).map(|at| {
            let cap = self.options.max_cluster.resolve(service.networks[at].nodes).unwrap_or_default();
            format!(
                "the network {} has no source, so its nodes work while their component is above the cap of {cap}",
                network.layer_name(at)
            )
        }));
        self.note(service.failed_before.first().map(|first| {
            format!(
                "even before any loss, {} of the nodes cannot work, such as {}; that is often a mistake in \
                 the data, and info gives each reason",
                number(service.failed_before.len()),
                network.label(first.node)
            )
        }));
    }
}

/// Whether the nodes have a demand of their own. If not, what is served is the number of working nodes.
pub(crate) fn has_demand(network: &Network) -> bool {
    network.supply().is_some_and(|supply| supply.demand.is_given())
}

/// What is served, as the heading of a column or an axis.
pub(crate) fn counted(network: &Network) -> &'static str {
    if has_demand(network) { "units of demand served" } else { "working nodes" }
}

/// A clause which says that so much is `served`.
pub(crate) fn state(network: &Network, served: f64) -> String {
    match has_demand(network) {
        true => format!("a demand of {} is served", quantity(served)),
        false => format!(
            "{} {}",
            count(served as usize, "node"),
            if served == 1.0 { "works" } else { "work" }
        ),
    }
}

/// The decimals that show an amount of the demand of `network`.
pub(crate) fn decimals(network: &Network) -> usize {
    let Some(supply) = network.supply() else { return 0 };
    let nodes = 0..network.node_count() as u32;
    match nodes.clone().all(|node| supply.demand.total([node]).fract() == 0.0) {
        true => 0,
        false => (5.0 - supply.demand.total(nodes).log10()).clamp(1.0, 15.0) as usize,
    }
}

/// The name of the network at this position among those of a [`Service`].
pub(crate) fn network_name(network: &Network, at: usize) -> &str {
    if network.is_separate() || network.layer_count() == 1 {
        network.layer_key(at)
    } else {
        "all layers"
    }
}

/// What `network` has beside its edges, as the end of a sentence.
pub(crate) fn contents(network: &Network) -> String {
    let Some(supply) = network.supply() else { return String::new() };
    let demand = supply.demand.total(0..network.node_count() as u32);
    let needs = (supply.is_separate() || !supply.needs.is_empty())
        .then(|| count(supply.needs.len(), "need"));
    let demand = has_demand(network).then(|| format!("a demand of {}", quantity(demand)));
    format!(
        ", with {}",
        listing([count(supply.sources.len(), "source")].into_iter().chain(needs).chain(demand))
    )
}

/// One network in JSON. The fields are those of [`NetworkService`].
#[derive(Serialize)]
pub(crate) struct NetworkRow {
    name: String,
    nodes: usize,
    sources: usize,
    needs: usize,
    demand: Amount,
    working_before: usize,
    working: usize,
    before: Amount,
    served: Amount,
    lost: Amount,
}

/// The keys that give what a set leaves served, in all and in each network.
#[derive(Serialize)]
pub(crate) struct Loss {
    before: Amount,
    served: Amount,
    working: usize,
    networks: Vec<NetworkRow>,
    #[serde(skip)]
    pub(crate) service: Service,
}

impl Loss {
    pub(crate) fn new(network: &Network, service: Service) -> Self {
        Self {
            before: Amount(service.before),
            served: Amount(service.served),
            working: service.networks.iter().map(|own| own.working).sum(),
            networks: Self::rows(network, &service),
            service,
        }
    }

    /// The loss of `set`, if the network of `run` has a supply.
    pub(crate) fn of(run: &Run, set: &[u32]) -> Result<Option<Self>> {
        Ok(run.service(set)?.map(|service| Self::new(&run.network, service)))
    }

    pub(crate) fn rows(network: &Network, service: &Service) -> Vec<NetworkRow> {
        let row = |(at, own): (usize, &NetworkService)| NetworkRow {
            name: network_name(network, at).to_owned(),
            nodes: own.nodes,
            sources: own.sources,
            needs: own.needs,
            demand: Amount(own.demand),
            working_before: own.working_before,
            working: own.working,
            before: Amount(own.before),
            served: Amount(own.served),
            lost: Amount(own.lost),
        };
        service.networks.iter().enumerate().map(row).collect()
    }
}

/// A table of the loss in each network, if there are several.
pub(crate) fn loss_lines(rows: &[NetworkRow], network: &Network) -> Vec<String> {
    let mut header = vec!["network", "nodes lost", "working"];
    header.extend(if has_demand(network) { &["demand lost", "served"][..] } else { &[] });
    let cells = |row: &NetworkRow| {
        let nodes = [row.working_before - row.working, row.working].map(number);
        let cells = [row.name.clone()]
            .into_iter()
            .chain(nodes)
            .chain([row.lost.0, row.served.0].map(quantity));
        cells.take(header.len()).collect()
    };
    let lines = table::lines(&header, 1, rows.iter().map(cells).collect());
    let lines =
        [String::new()].into_iter().chain(lines.into_iter().map(|line| format!("  {line}")));
    lines.filter(|_| rows.len() > 1).collect()
}

impl Loss {
    pub(crate) fn lines(&self, network: &Network) -> Vec<String> {
        loss_lines(&self.networks, network)
    }
}

/// One node that does not work, in JSON.
#[derive(Serialize)]
pub(crate) struct FailureRow {
    id: String,
    network: String,
    round: usize,
    /// `removed`, `cut off` or `need`.
    reason: &'static str,
    /// The layer that cuts it off, or the network of the supporters that it has lost.
    lost: Option<String>,
    supporters: Nodes,
}

impl FailureRow {
    pub(crate) fn all(network: &Network, outages: &[Outage]) -> Vec<Self> {
        let names =
            Vec::from_iter((0..network.layer_count()).map(|layer| network.layer_key(layer)));
        let whole = network_name(network, 0);
        let row = |&Outage { node, round, ref cause, .. }: &Outage| {
            let (reason, layer, supporters) = match cause {
                Cause::CutOff(layer) | Cause::SmallComponent(layer) => {
                    ("cut off", Some(*layer), &[][..])
                }
                Cause::Need(supporters) => {
                    ("need", supporting_network(network, supporters), &supporters[..])
                }
                _ => ("removed", None, &[][..]),
            };
            Self {
                id: network.id(node).to_owned(),
                network: network.network_of(node).map_or(whole, |home| names[home]).to_owned(),
                round,
                reason,
                lost: layer.map(|layer| names[layer].to_owned()),
                supporters: Nodes::ids(network, supporters),
            }
        };
        outages.iter().map(row).collect()
    }
}

/// The one network that all of `supporters` are in, if there is one.
fn supporting_network(network: &Network, supporters: &[u32]) -> Option<usize> {
    let first = network.network_of(*supporters.first()?)?;
    supporters.iter().all(|&node| network.network_of(node) == Some(first)).then_some(first)
}

/// Why a node fails, in a few words.
pub(crate) fn reason(network: &Network, cause: &Cause) -> String {
    let place = |layer: usize| match network.is_separate() || network.layer_count() == 1 {
        true => String::new(),
        false => format!(" in {}", network.layer_name(layer)),
    };
    match cause {
        Cause::CutOff(layer) => format!("cut off from supply{}", place(*layer)),
        Cause::SmallComponent(layer) => {
            format!("cut off in a component within the cap{}", place(*layer))
        }
        Cause::Need(supporters) => {
            let mut names = Vec::from_iter(
                supporters
                    .iter()
                    .take(SUPPORTERS_NAMED)
                    .map(|&node| network.label(node).into_owned()),
            );
            names.extend(
                (supporters.len() > names.len())
                    .then(|| count(supporters.len() - SUPPORTERS_NAMED, "other")),
            );
            match supporters.len() {
                0 => "has a need that no node meets".to_owned(),
                1 => format!("lost its supporter {}", listing(names)),
                _ => format!("lost its supporters {}", listing(names)),
            }
        }
        _ => "removed".to_owned(),
    }
}

/// A table of the first of `outages`.
pub(crate) fn failure_lines(network: &Network, outages: &[Outage]) -> Vec<String> {
    let row = |outage: &Outage| {
        vec![
            outage.round.to_string(),
            network.label(outage.node).into_owned(),
            reason(network, &outage.cause),
        ]
    };
    let lines = table::lines(
        &["round", "node", "reason"],
        3,
        outages.iter().take(FAILURES_SHOWN).map(row).collect(),
    );
    let more = outages
        .len()
        .checked_sub(FAILURES_SHOWN + 1)
        .map(|more| format!("and {} more; --json gives them all", number(more + 1)));
    lines.into_iter().map(|line| line.trim_end().to_owned()).chain(more).collect()
}
