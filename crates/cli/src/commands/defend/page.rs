//! The page and the picture of `plexcut defend`.

use anyhow::Result;
use plexcut::{Defence, Defences};
use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Picture, Series, Style};
use plexcut_report::{Cell, Column, Page, Table};

use super::{Report, Row, claim, roles};
use crate::commands::attack::{counted, share, state};
use crate::console::{amount, quantity};
use crate::driver::Run;
use crate::page::{Story, blank, definition, early_end, subject};
use crate::supply::decimals;

/// What the worst attack leaves, against the number of nodes or edges that are hardened.
pub(super) fn draw(run: &Run, result: &Defences) -> Picture {
    let x = |defence: &Defence| defence.harden.min(run.items().total()) as f64;
    let curve = |label, colour, marker, after: fn(&Defence) -> f64| {
        let points = result.defences.iter().map(|defence| (x(defence), after(defence)));
        let points = [(0.0, result.undefended)].into_iter().chain(points);
        Series::new(label, Style::markers(colour, marker).with_line(Line::Solid), points)
    };
    let ends = [0.0, result.defences.last().map_or(0.0, x)].map(|x| (x, result.before));
    let series = vec![
        Series::new("no attack", Style::line(Colour::GREY).with_line(Line::Dotted), ends),
        curve("hubs hardened", Colour::BLUE, Marker::TriangleUp, |defence| defence.after_hubs),
        curve("best defence found", Colour::VERMILION, Marker::Circle, |defence| defence.after),
    ];
    let (x, y) = (
        Axis::linear(format!("{} hardened", run.options.remove)),
        Axis::linear(counted(&run.network, result.measure)),
    );
    Picture::new(subject(&run.flags, &run.network), vec![Panel::chart(x, y.including(0.0), series)])
        .with_caption(format!(
            "What the worst attack found within a budget of {} leaves.",
            amount(result.budget)
        ))
}

/// The page for `report`, which plays the attack on the largest defence.
pub(super) fn of(run: &Run, report: &Report, picture: Picture) -> Result<Page> {
    let (network, result, last) = (&run.network, &report.result, report.last_defence());
    let items = run.items();
    let what = counted(network, result.measure);
    let (names, cells) = items.columns(&[&last.hardened[..], &last.removed].concat());
    let nodes =
        Vec::from_iter(roles(last).map(|(role, node)| [cells(node), vec![role.into()]].concat()));
    let columns = [
        ("harden", 0),
        ("left", decimals(network)),
        ("left with the hubs hardened", decimals(network)),
    ]
    .map(|(heading, decimals)| Column::number(heading, decimals));
    let row =
        |row: &Row| [row.harden as f64, row.after.0, row.after_hubs.0].map(Cell::from).to_vec();
    Ok(Page {
        headline: format!(
            "Hardening {} saves {} {what}",
            items.counted(last.hardened.len()),
            quantity(last.after - result.undefended)
        ),
        warning: early_end(result.interrupted, result.cut_short),
        question: format!(
            "{} An attacker has a budget of {}. Which {} should be made safe from removal, so that the worst attack leaves the most {what}?",
            definition(network),
            amount(result.budget),
            items.counted(last.harden),
        ),
        answer: format!(
            "At first {}. With no defence, the worst attack found leaves {}. With this defence it leaves {}, and with {} hardened instead, {}.",
            state(network, result.measure, result.before),
            share(result.undefended, result.before),
            share(last.after, result.before),
            items.hubs(),
            share(last.after_hubs, result.before),
        ),
        check: format!(
            "Each figure comes from a fresh attack, stronger than those that guided the choice. Separate code, which shares nothing with the search, measured what it leaves. {}",
            claim(last)
        ),
        playback: Story::playback(run, &last.removed, report.seconds)?,
        picture: Some(picture),
        tables: vec![
            Table::new(
                "The defence, and the worst attack on it",
                &format!(
                    "A hardened {} cannot be removed, but it can still be cut off.",
                    items.noun()
                ),
                [names, vec![Column::text("role")]].concat(),
                nodes,
            ),
            Table::new(
                "What each defence buys",
                &format!("“Left” counts the {what} after the worst attack found."),
                columns.to_vec(),
                report.defences.iter().map(row),
            ),
        ],
        ..blank(run)
    })
}
