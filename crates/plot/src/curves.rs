//! The picture of dismantling curves.

use std::cmp::Reverse;

use crate::{Axis, Colour, Line, Marker, Panel, Picture, Series, Style};

/// The most curves that each get a style and a name. The eye cannot tell more apart.
const MOST_NAMED: usize = 12;

/// In a greater crowd, the curves that are named beside the first and the last.
const LONGEST_NAMED: usize = 5;

/// How the largest mutual cluster shrinks under one removal order.
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a> {
    /// The name in the legend, such as the method's.
    pub label: &'a str,
    /// The size of the largest cluster before any removal, and then after each.
    pub largest: &'a [usize],
}

/// Draws `curves` side by side for a network of `nodes` nodes, with a line at the `cap` if there is
/// one. Both axes are shares of the nodes. Of a crowd of curves, the first, the last and the longest
/// are named, and the others are grey. Linear in the curves' lengths.
///
/// ```
/// use plexcut_plot::{Curve, curves};
///
/// let picture = curves("My network", 9, Some(3), &[Curve { label: "auto", largest: &[9, 7, 2] }]);
/// assert!(picture.png().starts_with(b"\x89PNG"));
/// ```
pub fn curves(title: &str, nodes: usize, cap: Option<usize>, curves: &[Curve]) -> Picture {
    let share = |count: usize| count as f64 / nodes.max(1) as f64;
    let series_of = |label: &str, style, curve: &Curve| {
        let sizes = curve.largest.iter().enumerate();
        Series::new(label, style, sizes.map(|(removed, &size)| (share(removed), share(size))))
    };
    let (named, others) = pick_named(curves);
    let label = format!("{} others", others.len());
    let other = |curve| series_of(&label, Style::line(Colour::SILVER), curve);
    let mut series = Vec::from_iter(others.into_iter().map(other));
    for (index, curve) in named.into_iter().enumerate() {
        // An order with no removals is one point, which a line alone would not show.
        let style = match curve.largest {
            [_] => Style::markers(Colour::nth(index), Marker::nth(index)),
            _ => Style::line(Colour::nth(index)).with_line(Line::nth(index)),
        };
        series.push(series_of(curve.label, style, curve));
    }
    if let Some(cap) = cap {
        let removals =
            curves.iter().map(|curve| curve.largest.len().saturating_sub(1)).fold(1, usize::max);
        let height = share(cap.min(nodes));
        let style = Style::line(Colour::GREY).with_line(Line::Dotted);
        series.push(Series::new(
            format!("cap: {cap} of {nodes} nodes"),
            style,
            [(0.0, height), (share(removals), height)],
        ));
    }
    let x = Axis::linear("share of nodes removed").including(0.0).including(share(1));
    let y = Axis::linear("share of nodes in the largest cluster").including(0.0);
    Picture::new(title, vec![Panel::chart(x, y, series)])
}

/// The curves that are named, and the others, each in the order given.
fn pick_named<'a>(curves: &'a [Curve]) -> (Vec<&'a Curve<'a>>, Vec<&'a Curve<'a>>) {
    let mut inner = Vec::from_iter(1..curves.len().saturating_sub(1));
    inner.sort_by_key(|&at| Reverse(curves[at].largest.len()));
    let others = if curves.len() > MOST_NAMED { &inner[LONGEST_NAMED..] } else { &[] };
    let mut is_named = vec![true; curves.len()];
    others.iter().for_each(|&at| is_named[at] = false);
    let those =
        |named| curves.iter().zip(&is_named).filter(move |(_, is)| **is == named).map(|at| at.0);
    (those(true).collect(), those(false).collect())
}
