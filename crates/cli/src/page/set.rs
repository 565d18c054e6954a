//! The parts of a page that are about one set of nodes or edges, for `dismantle`, `explain` and `rank`.

use std::time::Duration;

use anyhow::Result;
use plexcut::{Curve, Effort, Explanation, Network, Node, Options, Removal};
use plexcut_report::{Cell, Column, Drawing, Page, Playback, Table};

use super::{called, cluster, playback};
use crate::console::{count, number};
use crate::driver::Run;
use crate::items::Items;

/// The share of a search's time that explaining its set may add.
const TIME_SHARE: f64 = 0.06;

/// The time that explaining may take after any search, however quick.
const LEAST_TIME: Duration = Duration::from_millis(250);

/// The time of a cascade and its checks for each edge, as measured on a duplex of 10⁶ nodes. Smaller
/// networks take less.
const TIME_PER_EDGE: Duration = Duration::from_nanos(1500);

/// A set, and what is known of how it breaks its network.
pub(crate) struct Story<'a> {
    pub(crate) network: &'a Network,
    /// What the set holds.
    pub(crate) removal: Removal,
    pub(crate) cap: usize,
    pub(crate) set: &'a [Node],
    /// The curve of the set, or of an order that starts with it.
    pub(crate) curve: &'a Curve,
    pub(crate) explanation: Option<&'a Explanation>,
}

impl Story<'_> {
    /// Explains the `set` that a search found in so many `seconds`, if that adds little to them. The
    /// `curve` is the set's.
    pub(crate) fn explain_briefly(
        network: &Network,
        set: &[Node],
        curve: &Curve,
        options: &Options,
        seconds: f64,
    ) -> Result<Option<Explanation>> {
        let edges: usize = (0..network.layer_count()).map(|layer| network.edge_count(layer)).sum();
        let mut options = options.clone();
        (options.effort, options.time_limit) = (Effort::Fast, None);
        // The clock plays no part in a page that may have a drawing, so it is the same on every machine.
        if curve.largest[0] > Drawing::MOST_NODES || edges > 4 * Drawing::MOST_EDGES {
            let needed = TIME_PER_EDGE.mul_f64(edges as f64);
            let allowed = Duration::from_secs_f64(seconds * TIME_SHARE).max(LEAST_TIME);
            if needed > allowed || options.control.is_stopped() {
                return Ok(None);
            }
            // The checks that follow `if_spared` take about half of what is needed.
            options.time_limit = Some(allowed - needed / 2);
        }
        Ok(Some(plexcut::explain(network, set, &options)?))
    }

    /// The playback of any `set` that a search of `run` found in so many `seconds`, if there is anything
    /// to play.
    pub(crate) fn playback(run: &Run, set: &[Node], seconds: f64) -> Result<Option<Playback>> {
        let Run { network, options, cap, .. } = run;
        let curve = run.curve(set)?;
        if set.is_empty() || (curve.largest[0] <= *cap && !network.has_supply()) {
            return Ok(None);
        }
        let explanation = Self::explain_briefly(network, set, &curve, options, seconds)?;
        let explanation = explanation.as_ref();
        Ok(Some(playback::of(&Story {
            network,
            removal: options.remove,
            cap: *cap,
            set,
            curve: &curve,
            explanation,
        })))
    }

    /// `page` with the set's headline, the start of its answer, and the playback.
    pub(crate) fn tell(&self, page: Page) -> Page {
        if self.network.has_supply() {
            return self.tell_of_supply(page);
        }
        let (before, after) = (self.curve.largest[0], self.curve.largest[self.set.len()]);
        let noun = self.removal.noun();
        let share = format!(
            "{} of {}",
            number(self.set.len()),
            count(self.removal.count(self.network), noun)
        );
        let headline = match after <= self.cap {
            true if before <= self.cap => "No cluster is above the cap to begin with".to_owned(),
            true => format!("Losing {share} breaks the network"),
            false => format!("Losing {share} does not break the network"),
        };
        let mut answer = format!(
            "Without that set, the largest {} {} {}.",
            cluster(self.network),
            if after < before {
                format!("falls from {} to", number(before))
            } else {
                "stays at".to_owned()
            },
            count(after, "node"),
        );
        answer
            .extend(self.best_to_spare().filter(|&(_, size)| size > after).map(|(node, size)| {
            let name = self.name(node);
            let tried = self.explanation.map_or(0, |why| why.if_spared.len());
            let sample = match tried < self.set.len() {
                true => format!(
                    " Only the first {} of the set's {} were tried, so another may be worth more.",
                    number(tried),
                    count(self.set.len(), noun)
                ),
                false => String::new(),
            };
            format!(" Sparing {name} alone would keep {} together.{sample}", count(size, "node"))
        }));
        let playback = (before > self.cap && !self.set.is_empty()).then(|| playback::of(self));
        Page { headline, answer, playback, ..page }
    }

    pub(super) fn items(&self) -> Items<'_> {
        Items { network: self.network, kind: self.removal }
    }

    /// What to call a node or an edge of the set in a sentence.
    pub(super) fn name(&self, item: Node) -> String {
        match self.removal {
            Removal::Edges => format!("the edge {}", self.removal.label(self.network, item)),
            _ => called("node", &self.network.label(item)),
        }
    }

    /// The first node whose `if_spared` is the highest that is known, with that figure.
    fn best_to_spare(&self) -> Option<(Node, usize)> {
        let sizes = self.explanation?.if_spared.iter().copied();
        self.set.iter().copied().zip(sizes).rev().max_by_key(|&(_, size)| size)
    }

    /// The set as a table, with the `frequencies` of all nodes in so many `replicas`, if there were any.
    pub(crate) fn table(&self, replicas: usize, frequencies: &[f64]) -> Table {
        if self.network.has_supply() {
            return self.table_of_supply();
        }
        let spared = self.explanation.map_or(&[][..], |explanation| &explanation.if_spared);
        let noun = self.removal.noun();
        let (names, cells) = self.items().columns(self.set);
        let mut columns = [vec![Column::number("order", 0)], names].concat();
        columns.push(Column::number("largest cluster", 0));
        let cluster = cluster(self.network);
        let mut caption = format!("“Largest cluster” is the largest {cluster} after each removal.");
        if !spared.is_empty() {
            let heading = match spared.len() < self.set.len() {
                true => format!("if spared (first {} only)", number(spared.len())),
                false => "if spared".to_owned(),
            };
            columns.push(Column::number(&heading, 0).with_bars());
            caption += &format!(
                " “If spared” is its size if that {noun} alone stayed and all the others went: the \
                 higher, the more the {noun} is worth defending."
            );
        }
        if replicas > 0 {
            columns.push(Column::percent("frequency", 0));
            caption += &match replicas {
                1 => format!(
                    " “Frequency” is the share of the searches that chose the {noun}. There was one; \
                     --replicas runs more."
                ),
                _ => format!(
                    " “Frequency” is the share of {replicas} independent searches that chose the {noun}."
                ),
            };
        }
        if spared.len() < self.set.len() {
            caption += &match spared.len() {
                0 => format!(
                    " To learn what sparing each {noun} would save, run plexcut explain on the set."
                ),
                _ => format!(
                    " The {noun}s with a dash were not tried; plexcut explain with a higher --effort tries more."
                ),
            };
        }
        let row = |(at, &node): (usize, &Node)| {
            let mut row = [vec![Cell::from(at + 1)], cells(node)].concat();
            row.push(self.curve.largest[at + 1].into());
            row.extend((!spared.is_empty()).then(|| spared.get(at).copied().into()));
            row.extend(frequencies.get(node as usize).map(|&share| share.into()));
            row
        };
        Table::new(
            &format!("The {noun}s of the set"),
            &caption,
            columns,
            self.set.iter().enumerate().map(row),
        )
    }
}
