//! The look that the figures share: colour and shape tell the view, line and fill tell the method.

use plexcut::Method;
use plexcut_plot::{Axis, Colour, Line, Marker, Series, Style};

use crate::job::{Part, Recipe};

/// The label, colour and marker of a view.
fn view(part: Part) -> (&'static str, Colour, Marker) {
    match part {
        Part::Multiplex => ("multiplex", Colour::GREEN, Marker::Circle),
        Part::LayerA => ("layer A", Colour::BLUE, Marker::Square),
        Part::LayerB => ("layer B", Colour::PURPLE, Marker::TriangleDown),
        Part::Aggregate => ("aggregate", Colour::ORANGE, Marker::Diamond),
    }
}

pub(super) fn label(part: Part) -> &'static str {
    view(part).0
}

/// A figure shows two kinds of run at most. The second is hollow and dashed.
fn kind(style: Style, index: usize) -> Style {
    if index == 0 { style.with_line(Line::Solid) } else { style.hollow().with_line(Line::Dashed) }
}

/// The style of the figure's kind of run number `index`, on a view.
pub(super) fn ours(part: Part, index: usize) -> Style {
    let (_, colour, marker) = view(part);
    kind(Style::markers(colour, marker), index)
}

/// As [`ours`], without the line. A hollow marker is larger, so that it shows around a filled one.
pub(super) fn markers(part: Part, index: usize) -> Style {
    let (_, colour, marker) = view(part);
    let style = Style::markers(colour, marker);
    if index == 0 { style } else { style.hollow().with_radius(4.5) }
}

/// Darker than the view's own colour, so that it shows on top of our marker.
pub(super) fn published(part: Part) -> Style {
    let (_, Colour(red, green, blue), _) = view(part);
    Style::markers(Colour(red / 3 * 2, green / 3 * 2, blue / 3 * 2), Marker::Cross)
}

/// Entries of the legend: the views, and then the kinds of run.
pub(super) fn keys(parts: &[Part], kinds: impl IntoIterator<Item = String>) -> Vec<Series> {
    let views = parts
        .iter()
        .map(|&part| view(part))
        .map(|(label, colour, marker)| Series::key(label, Style::markers(colour, marker)));
    let sample = Style::markers(Colour::GREY, Marker::Circle);
    views
        .chain(
            kinds
                .into_iter()
                .enumerate()
                .map(|(index, label)| Series::key(label, kind(sample, index))),
        )
        .collect()
}

/// As [`keys`], for a figure whose kinds of run are `recipes`, and with the published points.
pub(super) fn recipe_keys(parts: &[Part], recipes: &[Recipe]) -> Vec<Series> {
    let mut keys = keys(parts, recipes.iter().map(|recipe| recipe.method().to_string()));
    if super::has_published(recipes) {
        keys.push(Series::key(
            format!("published ({}, N = 1,000)", Method::Sa),
            Style::markers(Colour::GREY, Marker::Cross),
        ));
    }
    keys
}

pub(super) fn q_axis() -> Axis {
    Axis::linear("share of nodes removed, q").including(0.0)
}

/// The caption's sentence on the error bars of q, if there are any.
pub(super) fn bars(recipes: &[Recipe], graphs: u64) -> &'static str {
    if graphs > 1 {
        " Bars are standard deviations over the graphs."
    } else if recipes.iter().any(|recipe| recipe.replicas > 1) {
        " Bars are standard deviations over replicas."
    } else {
        ""
    }
}
