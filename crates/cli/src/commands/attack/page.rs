//! The page and the picture of `plexcut attack`.

use anyhow::Result;
use plexcut::scenario::Baseline;
use plexcut::{Attacks, Costs, Measure, Node};
use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Picture, Series, Style};
use plexcut_report::{Cell, Column, Page, Table};

use super::{Report, counted, share, state};
use crate::console::{amount, quantity};
use crate::driver::Run;
use crate::items::Items;
use crate::page::{Story, blank, definition, early_end, subject};
use crate::supply::decimals;

/// The most nodes or edges that a row of the table of attacks names.
const NAMES_SHOWN: usize = 10;

/// What is left against the budget, for the attacks and the `baselines`.
pub(super) fn draw(run: &Run, result: &Attacks, baselines: &[Baseline]) -> Picture {
    let plain = |label, style, after: fn(&Baseline) -> f64| {
        Series::new(label, style, baselines.iter().map(|row| (row.budget, after(row))))
    };
    // A budget beyond the cost of all nodes would squeeze the rest of the picture.
    let most = baselines.last().map_or(0.0, |last| last.budget);
    let worst = result.attacks.iter().map(|attack| (attack.budget.min(most), attack.after));
    let series = vec![
        plain("random loss", Style::line(Colour::GREY).with_line(Line::Dotted), |row| {
            row.at_random
        }),
        plain("removal by degree", Style::line(Colour::BLUE), |row| row.by_degree),
        Series::new("worst attack found", Style::markers(Colour::VERMILION, Marker::Circle), worst),
    ];
    let x = match run.options.costs {
        Costs::Unit => format!("budget, in {}", run.options.remove),
        _ => "budget, in cost".to_owned(),
    };
    let (x, y) =
        (Axis::linear(x).including(0.0), Axis::linear(counted(&run.network, result.measure)));
    Picture::new(subject(&run.flags, &run.network), vec![Panel::chart(x, y.including(0.0), series)])
}

/// The page for `report`, which plays the attack of the largest budget. `losses` has what each single
/// node or edge leaves, worst first.
pub(super) fn of(
    run: &Run,
    report: &Report,
    picture: Picture,
    baselines: &[Baseline],
    losses: &[(Node, f64)],
) -> Result<Page> {
    let (network, items, result) = (&run.network, run.items(), &report.result);
    let (worst, what) =
        (&result.attacks[result.attacks.len() - 1], counted(network, result.measure));
    let plain = baselines.last().map(|plain| {
        format!(
            " Spent on {}, the same budget leaves {}. Spent at random, it leaves {} on average.",
            items.hubs(),
            quantity(plain.by_degree),
            quantity(if decimals(network) == 0 {
                plain.at_random.round()
            } else {
                plain.at_random
            })
        )
    });
    let mut tables = vec![attacks(items, result)];
    let service =
        if result.measure == Measure::Served { run.service(&worst.removed)? } else { None };
    tables.extend(service.and_then(|service| crate::page::losses(network, &service)));
    tables.extend((!losses.is_empty()).then(|| single_losses(items, result, losses)));
    Ok(Page {
        headline: format!(
            "Losing {} leaves {} of the {} {what}",
            items.counted(worst.removed.len()),
            quantity(worst.after),
            quantity(result.before)
        ),
        warning: early_end(result.interrupted, result.cut_short),
        question: format!(
            "{} Within a budget of {}, the loss of which {} leaves the fewest {what}?",
            definition(network),
            amount(worst.budget),
            items.kind
        ),
        answer: format!(
            "At first {}. The worst attack found leaves {}.{}",
            state(network, result.measure, result.before),
            share(worst.after, result.before),
            plain.unwrap_or_default()
        ),
        check: format!(
            "Separate code, which shares nothing with the search, removed each set and measured what is left. {}",
            match worst.optimal {
                true => "It is proved that no attack within the budget leaves less.",
                false => "A more damaging attack may exist.",
            }
        ),
        playback: Story::playback(run, &worst.removed, report.seconds)?,
        picture: Some(picture),
        tables,
        ..blank(run)
    })
}

fn attacks(items: Items, result: &Attacks) -> Table {
    let is_whole = result.attacks.iter().all(|attack| attack.budget.fract() == 0.0);
    let columns = vec![
        Column::number("budget", if is_whole { 0 } else { 4 }),
        Column::number("removed", 0),
        Column::number("left", decimals(items.network)).with_bars(),
        Column::text("optimal"),
        Column::text(items.kind.name()),
    ];
    let row = |attack: &plexcut::Attack| {
        let mut names =
            Vec::from_iter(attack.removed.iter().take(NAMES_SHOWN).map(|&item| items.label(item)));
        names.extend((attack.removed.len() > NAMES_SHOWN).then_some("…".into()));
        let optimal = if attack.optimal { "yes" } else { "not proved" };
        let figures = [attack.budget, attack.removed.len() as f64, attack.after].map(Cell::from);
        [&figures[..], &[optimal.into(), names.join(", ").into()]].concat()
    };
    let caption = format!(
        "“Left” counts the {}. A larger budget may choose quite different {} from a smaller one.",
        counted(items.network, result.measure),
        items.kind
    );
    Table::new("The worst attacks", &caption, columns, result.attacks.iter().map(row))
}

fn single_losses(items: Items, result: &Attacks, losses: &[(Node, f64)]) -> Table {
    let (names, cells) = items.columns(&Vec::from_iter(losses.iter().map(|loss| loss.0)));
    let decimals = decimals(items.network);
    let columns = [
        names,
        vec![Column::number("left", decimals), Column::number("loss", decimals).with_bars()],
    ]
    .concat();
    let row = |&(node, after): &(Node, f64)| {
        [cells(node), vec![after.into(), (result.before - after).into()]].concat()
    };
    let caption = format!(
        "“Left” counts the {} if that {} alone is lost, and “loss” is by how much they fall.",
        counted(items.network, result.measure),
        items.noun()
    );
    Table::new(
        &format!("Each {} by itself", items.noun()),
        &caption,
        columns,
        losses.iter().map(row),
    )
}
