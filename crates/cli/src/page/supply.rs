//! What a page says and shows of a network with sources, needs or demand.

use plexcut::{Cause, Explanation, Network, Outage, Service};
use plexcut_report::{Cell, Column, Frame, Page, Phase, Playback, Table, short_name};

use super::{Story, listing, playback};
use crate::console::{count, number, quantity};
use crate::supply::{counted, decimals, has_demand, network_name, reason, state};

/// The most groups of failures that the sentence on one round tells of.
const GROUPS_TOLD: usize = 4;

/// What the network is and when a node works, for a reader who has not met the model.
pub(super) fn definition(network: &Network) -> String {
    let nodes = count(network.node_count(), "node");
    let has_sources = network.supply().is_some_and(|supply| !supply.sources.is_empty());
    let link = if has_sources {
        "reaches a source through working nodes"
    } else {
        "is in a large component of working nodes"
    };
    match (network.is_separate(), network.layer_count()) {
        (true, networks) => format!(
            "These {nodes} form {}. A node works while it {link} in its own network, and each of its needs \
             has a working supporter. Flows and capacities play no part.",
            count(networks, "network")
        ),
        (_, 1) => format!(
            "This network has {nodes}. A node works while it {link}. Flows and capacities play no part."
        ),
        (_, layers) => format!(
            "These {nodes} are joined by {layers} kinds of link, called layers. A node works while it {link} \
             in every layer. Flows and capacities play no part."
        ),
    }
}

impl Story<'_> {
    /// As [`Self::tell`], with a supply.
    pub(super) fn tell_of_supply(&self, mut page: Page) -> Page {
        let (network, served) = (self.network, &self.curve.served);
        let (before, after) = (served[0], served[self.set.len()]);
        let set = count(self.set.len(), self.removal.noun());
        page.headline = format!(
            "Losing {set} leaves {} of the {} {}",
            quantity(after),
            quantity(before),
            counted(network)
        );
        page.answer = format!(
            "At first {}. Without that set, {}.",
            state(network, before),
            state(network, after)
        );
        let spared = self.explanation.map_or(&[][..], |why| &why.served_if_spared);
        let best = self.set.iter().zip(spared).rev().max_by(|a, b| a.1.total_cmp(b.1));
        if let Some((&item, &served)) = best.filter(|best| *best.1 > after) {
            page.answer +=
                &format!(" If {} alone is spared, {}.", self.name(item), state(network, served));
        }
        if let Some(service) = self.explanation.and_then(|why| why.service.as_ref()) {
            page.tables.extend(losses(network, service));
            page.tables.extend(
                (!service.failures.is_empty()).then(|| failures(network, &service.failures)),
            );
        }
        page.playback = (!self.set.is_empty()).then(|| self.playback_of_supply());
        page
    }

    /// As [`Self::table`], with a supply.
    pub(super) fn table_of_supply(&self) -> Table {
        let (items, noun, decimals) = (self.items(), self.removal.noun(), decimals(self.network));
        let spared = self.explanation.map_or(&[][..], |why| &why.served_if_spared);
        let (names, cells) = items.columns(self.set);
        let figures = vec![
            Column::number("left", decimals),
            Column::number("if spared", decimals).with_bars(),
        ];
        let row = |(at, &item): (usize, &u32)| {
            let figures = vec![self.curve.served[at + 1].into(), spared.get(at).copied().into()];
            [vec![Cell::from(at + 1)], cells(item), figures].concat()
        };
        let caption = format!(
            "“Left” counts the {} after each removal. “If spared” counts them if that {noun} alone stayed and \
             all the others went: the higher, the more the {noun} is worth defending.",
            counted(self.network)
        );
        let columns = [vec![Column::number("order", 0)], names, figures].concat();
        Table::new(
            &format!("The {noun}s of the set"),
            &caption,
            columns,
            self.set.iter().enumerate().map(row),
        )
    }

    pub(super) fn playback_of_supply(&self) -> Playback {
        let Self { network, set, curve, .. } = *self;
        let (drawing, caption) = playback::drawing(self);
        let title = format!("Removing the {} one by one", self.removal);
        let removals =
            Phase::new(&title, &format!("{} removed", self.removal), set.len(), |step| {
                let state = state(network, curve.served[step]);
                let text = match step {
                    0 => format!("At first {state}. Press Play, or move the slider."),
                    _ => format!(
                        "Removal {} of {} takes {}. Then {state}.",
                        number(step),
                        number(set.len()),
                        self.name(set[step - 1])
                    ),
                };
                Frame { largest: curve.largest[step], layer: None, text }
            });
        let cascade = self.explanation.filter(|why| why.cascade.len() > 1).map(|why| {
            Phase::new(
                "The cascade when they all go at once",
                "round",
                why.cascade.len() - 1,
                |at| Frame {
                    largest: why.cascade[at].left,
                    layer: None,
                    text: round(network, why, at),
                },
            )
        });
        Playback { cap: None, measure: Some("working nodes"), removals, cascade, drawing, caption }
    }
}

/// What happens in the round `at` of the cascade.
fn round(network: &Network, why: &Explanation, at: usize) -> String {
    let Some(service) = why.service.as_ref().filter(|_| at > 0) else {
        return "Now again, in slow motion. The whole set goes at once. In each round, the nodes that are cut \
                off or have lost a need fail in turn."
            .to_owned();
    };
    let first = service.failures.partition_point(|outage| outage.round < at);
    let mut groups = Vec::<(String, String, usize)>::new();
    for Outage { node, cause, .. } in
        service.failures[first..].iter().take_while(|outage| outage.round == at)
    {
        let name = |node| network.network_of(node).map(|home| short_name(network.layer_name(home)));
        let why = match cause {
            Cause::Need(supporters) => {
                match supporters.first().and_then(|&supporter| name(supporter)) {
                    Some(supporting) => format!("for lack of {supporting}"),
                    None => "for lack of a supporter".to_owned(),
                }
            }
            _ => format!("by being {}", reason(network, cause)),
        };
        let place = name(*node).map(|name| format!(" of {name}")).unwrap_or_default();
        match groups.iter_mut().find(|group| (&group.0, &group.1) == (&place, &why)) {
            Some(group) => group.2 += 1,
            None => groups.push((place, why, 1)),
        }
    }
    let rest = groups.iter().skip(GROUPS_TOLD).map(|group| group.2).sum();
    let told = groups
        .iter()
        .take(GROUPS_TOLD)
        .map(|(place, why, nodes)| format!("{}{place} {why}", count(*nodes, "node")));
    let end = match at + 1 == why.cascade.len() {
        true => format!(" The cascade stops, and {}.", state(network, service.served)),
        false => String::new(),
    };
    let told = listing(told.chain((rest > 0).then(|| count(rest, "other"))));
    format!("Round {} of {} loses {told}.{end}", number(at), number(why.cascade.len() - 1))
}

/// The loss in each network, if there are several.
pub(crate) fn losses(network: &Network, service: &Service) -> Option<Table> {
    let mut columns = vec![
        Column::text("network"),
        Column::number("nodes lost", 0).with_bars(),
        Column::number("working", 0),
    ];
    if has_demand(network) {
        let decimals = decimals(network);
        columns.extend([
            Column::number("demand lost", decimals).with_bars(),
            Column::number("served", decimals),
        ]);
    }
    let width = columns.len();
    let row = |(at, own): (usize, &plexcut::NetworkService)| {
        let nodes = [own.working_before - own.working, own.working].map(Cell::from);
        let cells = [network_name(network, at).into()].into_iter().chain(nodes);
        cells.chain([own.lost, own.served].map(Cell::from)).take(width).collect()
    };
    let rows = service.networks.iter().enumerate().map(row);
    (rows.len() > 1).then(|| {
        Table::new(
            "The loss in each network",
            "What the whole set and its cascade take.",
            columns,
            rows,
        )
    })
}

fn failures(network: &Network, outages: &[Outage]) -> Table {
    let (names, cells) =
        super::node_columns(network, &Vec::from_iter(outages.iter().map(|outage| outage.node)));
    let row = |outage: &Outage| {
        [cells(outage.node), vec![outage.round.into(), reason(network, &outage.cause).into()]]
            .concat()
    };
    let caption = "Round 0 is the removal. In each later round, every node fails that is cut off or has lost \
                   a need through the rounds before.";
    let columns = [names, vec![Column::number("round", 0), Column::text("reason")]].concat();
    Table::new("Why each node fails", caption, columns, outages.iter().map(row))
}
