//! The page of `plexcut rank`.

use anyhow::Result;
use plexcut::{Node, Ranking};
use plexcut_plot::Picture;
use plexcut_report::{Cell, Column, Page, Table};

use super::Report;
use crate::console::count;
use crate::driver::Run;
use crate::items::Items;
use crate::page::{Story, blank, cluster, definition, early_end};

/// The page for `report`. It plays the order down to the cap.
pub(super) fn of(run: &Run, report: &Report, picture: Option<Picture>) -> Result<Page> {
    let (Run { network, options, .. }, ranking, seconds) = (run, &report.ranking, report.seconds);
    let (cap, Ranking { order, curve, .. }) = (run.cap, ranking);
    let set = &order[..curve.removals_to(cap).unwrap_or(order.len())];
    let explanation = Story::explain_briefly(network, set, curve, options, seconds)?;
    let story = Story {
        network,
        removal: options.remove,
        cap,
        set,
        curve,
        explanation: explanation.as_ref(),
    };
    let mut page = story.tell(Page {
        question: format!(
            "{} In what order do removals shrink the largest one fastest? The network counts \
             as broken once none is above {}, the cap.",
            definition(network),
            count(cap, "node")
        ),
        warning: early_end(ranking.interrupted, ranking.cut_short),
        check: "The order was replayed on the network, apart from the search, and separate code \
                confirmed its curve at a sample of steps. A better order may exist."
            .to_owned(),
        picture,
        tables: Vec::from_iter((!order.is_empty()).then(|| table(run.items(), ranking))),
        ..blank(run)
    });
    page.answer += &format!(
        " The area under the whole order's curve is {:.4}; the less, the sooner it does damage. \
         The first k {} of the order are not the worst k to lose; plexcut attack finds those.",
        curve.audc, options.remove
    );
    let robustness = options.remove.robustness(network, curve);
    page.answer.extend(robustness.map(|value| format!(" Schneider's robustness R is {value:.4}.")));
    Ok(page)
}

fn table(items: Items, Ranking { order, curve, .. }: &Ranking) -> Table {
    let (names, cells) = items.columns(order);
    let sizes = [Column::number("largest cluster", 0), Column::number("loss", 0).with_bars()];
    let columns = [&[Column::number("order", 0)][..], &names, &sizes].concat();
    let row = |(at, &node): (usize, &Node)| {
        let (before, after) = (curve.largest[at], curve.largest[at + 1]);
        [vec![Cell::from(at + 1)], cells(node), vec![after.into(), (before - after).into()]]
            .concat()
    };
    let caption = format!(
        "“Largest cluster” is the largest {} after each removal, and “loss” is by how much it fell.",
        cluster(items.network)
    );
    Table::new("The order", &caption, columns, order.iter().enumerate().map(row))
}
