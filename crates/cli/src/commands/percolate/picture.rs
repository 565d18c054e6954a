//! The picture of random failure.

use plexcut::Failure;
use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Picture, Point, Series, Style};

use super::Row;

/// The most views that each get a style and a name. Of more, the layers are grey.
const MOST_NAMED: usize = 12;

/// Each view's mean with a band of one standard deviation, and marks on the axis for its threshold
/// and its attack.
pub(super) fn draw(title: &str, fail: Failure, rows: &[Row]) -> Picture {
    let (layers, named) = match rows {
        [first, layers @ .., last] if rows.len() > MOST_NAMED => (layers, vec![first, last]),
        _ => (&[][..], Vec::from_iter(rows)),
    };
    let label = format!("{} layers", layers.len());
    let grey = |row: &Row| {
        Series::new(
            &label,
            Style::line(Colour::GREY),
            row.points().map(|[p, largest, _]| (p, largest)),
        )
    };
    let mut series = Vec::from_iter(layers.iter().map(grey));
    for (index, row) in named.into_iter().enumerate() {
        let colour = Colour::nth(index);
        let points = row.points().map(|[x, y, error]| Point { x, y, error });
        series.push(
            Series::new(&row.view, Style::line(colour).with_line(Line::nth(index)), points)
                .with_band(),
        );
        series.push(Series::new("", threshold_style(colour), row.threshold.map(|p| (p, 0.0))));
        series.push(Series::new(
            "",
            attack_style(colour),
            row.attack.as_ref().map(|attack| (attack.p, 0.0)),
        ));
    }
    for (index, own) in (1..MOST_NAMED).zip(&rows[0].networks) {
        let points = rows[0].p.iter().copied().zip(own.served.iter().copied());
        series.push(Series::new(
            &own.name,
            Style::line(Colour::nth(index)).with_line(Line::nth(index)),
            points,
        ));
    }
    if rows.iter().any(|row| row.threshold.is_some()) {
        series.push(Series::key("threshold", threshold_style(Colour::GREY)));
    }
    if let Some(attack) = rows.iter().find_map(|row| row.attack.as_ref()) {
        let label = format!("attack by {} reaches the cap", attack.method);
        series.push(Series::key(label, attack_style(Colour::GREY)));
    }
    let x = Axis::linear(format!("share of {fail} kept, p"));
    let y = if rows[0].served.is_some() {
        "share of demand served"
    } else {
        "share of nodes in the largest cluster"
    };
    let y = Axis::linear(y).including(0.0);
    Picture::new(title, vec![Panel::chart(x, y, series)]).with_caption(
        "A line is the mean over random failures, and its band one standard deviation.",
    )
}

fn threshold_style(colour: Colour) -> Style {
    Style::markers(colour, Marker::Circle).hollow()
}

fn attack_style(colour: Colour) -> Style {
    Style::markers(colour, Marker::TriangleUp)
}
