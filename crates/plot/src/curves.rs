//! The picture of dismantling curves.

use std::cmp::Reverse;

use crate::{Axis, Colour, Line, Marker, Panel, Picture, Point, Series, Style};

/// The most curves that each get a style and a name. The eye cannot tell more apart.
const MOST_NAMED: usize = 16;

/// In a greater crowd, the curves that are named beside the first and the last.
const LONGEST_NAMED: usize = 5;

/// Below this share of its first size, and within the cap, a curve looks flat.
const FLAT: f64 = 0.02;

/// How the largest mutual cluster shrinks under one removal order.
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a> {
    /// The name in the legend, such as the method's.
    pub label: &'a str,
    /// The size of the largest cluster before any removal, and then after each.
    pub largest: &'a [usize],
}

/// The mean of several such curves.
#[derive(Clone, Debug)]
pub struct Band<'a> {
    /// The name in the legend.
    pub label: &'a str,
    /// The mean size of the largest cluster and its deviation, before any removal and then after each.
    pub largest: Vec<(f64, f64)>,
}

/// Draws `curves` side by side for a network of `nodes` nodes, with a line at the `cap` if there is
/// one. Both axes are shares of the nodes. Of a crowd of curves, the first, the last and the longest
/// are named, and the others are grey. Several curves end soon after the last of them has gone flat.
/// Linear in the curves' lengths.
///
/// ```
/// use plexcut_plot::{Curve, curves};
///
/// let picture = curves("My network", 9, Some(3), &[Curve { label: "auto", largest: &[9, 7, 2] }]);
/// assert!(picture.png().starts_with(b"\x89PNG"));
/// ```
pub fn curves(title: &str, nodes: usize, cap: Option<usize>, curves: &[Curve]) -> Picture {
    curves_removing(("nodes", nodes), title, nodes, cap, curves)
}

/// As [`curves`], where the x axis is the share of other `items`: what they are called, and their number.
pub fn curves_removing(
    items: (&str, usize),
    title: &str,
    nodes: usize,
    cap: Option<usize>,
    curves: &[Curve],
) -> Picture {
    let band = |&Curve { label, largest }| Band {
        label,
        largest: largest.iter().map(|&size| (size as f64, 0.0)).collect(),
    };
    draw(items, title, nodes, cap, &Vec::from_iter(curves.iter().map(band)))
}

/// As [`curves_removing`], with a pale band of one deviation around each mean.
pub fn bands(
    items: (&str, usize),
    title: &str,
    nodes: usize,
    cap: Option<usize>,
    curves: &[Band],
) -> Picture {
    draw(items, title, nodes, cap, curves)
}

fn draw(
    (items, total): (&str, usize),
    title: &str,
    nodes: usize,
    cap: Option<usize>,
    curves: &[Band],
) -> Picture {
    let gone = |removed: usize| removed as f64 / total.max(1) as f64;
    let whole = nodes.max(1) as f64;
    let share = |count: usize| count as f64 / whole;
    let end = last_shown(cap, curves);
    let series_of = |label: &str, style, curve: &Band| {
        let point = |(removed, &(mean, deviation)): (usize, &(f64, f64))| Point {
            x: gone(removed),
            y: mean / whole,
            error: deviation / whole,
        };
        let series =
            Series::new(label, style, curve.largest.iter().enumerate().take(end + 1).map(point));
        if curve.largest.iter().any(|size| size.1 > 0.0) { series.with_band() } else { series }
    };
    let (named, others) = pick_named(curves);
    let label = format!("{} others", others.len());
    let other = |curve| series_of(&label, Style::line(Colour::SILVER), curve);
    let mut series = Vec::from_iter(others.into_iter().map(other));
    for (index, curve) in named.into_iter().enumerate() {
        // An order with no removals is one point, which a line alone would not show.
        let style = match curve.largest[..] {
            [_] => Style::markers(Colour::nth(index), Marker::nth(index)),
            _ => Style::line(Colour::nth(index)).with_line(Line::nth(index)),
        };
        series.push(series_of(curve.label, style, curve));
    }
    if let Some(cap) = cap {
        let height = share(cap.min(nodes));
        let style = Style::line(Colour::GREY).with_line(Line::Dotted);
        series.push(Series::new(
            format!("cap: {cap} of {nodes} nodes"),
            style,
            [(0.0, height), (gone(end), height)],
        ));
    }
    let x = Axis::linear(format!("share of {items} removed")).including(0.0).including(gone(1));
    let y = Axis::linear("share of nodes in the largest cluster").including(0.0);
    Picture::new(title, vec![Panel::chart(x, y, series)])
}

/// The most removals that are drawn. A long flat tail would squeeze the part in which curves differ.
fn last_shown(cap: Option<usize>, curves: &[Band]) -> usize {
    let longest =
        curves.iter().map(|curve| curve.largest.len().saturating_sub(1)).fold(1, usize::max);
    let Some(cap) = cap.filter(|_| curves.len() > 1) else { return longest };
    let falling = |Band { largest, .. }: &Band| {
        let flat = largest.first().map_or(0.0, |first| (FLAT * first.0).min(cap as f64));
        largest.partition_point(|size| size.0 > flat)
    };
    let last = curves.iter().map(falling).fold(1, usize::max);
    longest.min(last + last / 20)
}

/// The curves that are named, and the others, each in the order given.
fn pick_named<'a>(curves: &'a [Band]) -> (Vec<&'a Band<'a>>, Vec<&'a Band<'a>>) {
    let mut inner = Vec::from_iter(1..curves.len().saturating_sub(1));
    inner.sort_by_key(|&at| Reverse(curves[at].largest.len()));
    let others = if curves.len() > MOST_NAMED { &inner[LONGEST_NAMED..] } else { &[] };
    let mut is_named = vec![true; curves.len()];
    others.iter().for_each(|&at| is_named[at] = false);
    let those =
        |named| curves.iter().zip(&is_named).filter(move |(_, is)| **is == named).map(|at| at.0);
    (those(true).collect(), those(false).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flat_tail_of_several_curves_is_cut() {
        let falling = |steps: usize| Band {
            label: "",
            largest: (0..900).map(|at| (if at < steps { 1000.0 } else { 2.0 }, 0.0)).collect(),
        };
        assert_eq!(last_shown(Some(31), &[falling(100), falling(200)]), 210);
        assert_eq!(last_shown(Some(1), &[falling(100), falling(200)]), 899);
        assert_eq!(last_shown(Some(31), &[falling(100)]), 899);
    }
}
