//! Pictures for notebooks, as SVG.

use plexcut_plot::{Axis, Colour, Curve, Line, Panel, Picture, Series, Style};
use pyo3::prelude::*;

/// Named dismantling curves of a network of so many `nodes`.
#[pyfunction]
pub(crate) fn draw_curves(
    nodes: usize,
    cap: Option<usize>,
    curves: Vec<(String, Vec<usize>)>,
) -> String {
    let curves = Vec::from_iter(curves.iter().map(|(label, largest)| Curve { label, largest }));
    plexcut_plot::curves("", nodes, cap, &curves).svg()
}

/// Named lines, each with its values along the axes `x` and `y`.
#[pyfunction]
pub(crate) fn draw_lines(x: &str, y: &str, lines: Vec<(String, Vec<f64>, Vec<f64>)>) -> String {
    let series = lines.into_iter().enumerate().map(|(at, (label, x, y))| {
        let style = Style::line(Colour::nth(at)).with_line(Line::nth(at));
        Series::new(label, style, x.into_iter().zip(y))
    });
    let panel = Panel::chart(Axis::linear(x), Axis::linear(y).including(0.0), series.collect());
    Picture::new("", vec![panel]).svg()
}
