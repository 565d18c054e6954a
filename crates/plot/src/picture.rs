//! What a picture shows, as plain data.

use crate::{Axis, Style, layout, png, svg};

/// One point of a series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The horizontal value.
    pub x: f64,
    /// The vertical value.
    pub y: f64,
    /// How far the error bar reaches above and below `y`. Zero draws none.
    pub error: f64,
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y, error: 0.0 }
    }
}

/// Points drawn in one style.
///
/// A point that the axes cannot show (not finite, or not positive on a logarithmic axis) is left
/// out, and the line breaks there.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) label: String,
    pub(crate) style: Style,
    pub(crate) points: Vec<Point>,
    pub(crate) has_band: bool,
}

impl Series {
    /// A series that the legend lists under `label`, unless that is empty or listed already.
    pub fn new(
        label: impl Into<String>,
        style: Style,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Self {
        Self { points: points.into_iter().map(Into::into).collect(), ..Self::key(label, style) }
    }

    /// An entry of the legend with no points of its own, to explain what several series share.
    pub fn key(label: impl Into<String>, style: Style) -> Self {
        Self { label: label.into(), style, points: Vec::new(), has_band: false }
    }

    /// Draws the points' errors as one pale band behind all lines, in place of bars. It ends at 0.
    pub fn with_band(self) -> Self {
        Self { has_band: true, ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Ground {
    Chart { x: Axis, y: Axis },
    Map { regions: Vec<Vec<(f64, f64)>> },
}

/// One chart or map.
#[derive(Clone, Debug)]
pub struct Panel {
    pub(crate) title: String,
    pub(crate) ground: Ground,
    pub(crate) series: Vec<Series>,
    pub(crate) names: Vec<(String, Point)>,
}

impl Panel {
    /// A chart whose axes grow to hold every series. Later series are drawn over earlier ones.
    pub fn chart(x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { title: String::new(), ground: Ground::Chart { x, y }, series, names: Vec::new() }
    }

    /// A map of polygons that are projected already: no axes, and one scale in both directions.
    pub fn map(regions: Vec<Vec<(f64, f64)>>, series: Vec<Series>) -> Self {
        Self { title: String::new(), ground: Ground::Map { regions }, series, names: Vec::new() }
    }

    /// Writes `title` above the panel.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Writes each name beside its point, on the side where it covers least.
    pub fn with_names(self, names: Vec<(String, Point)>) -> Self {
        Self { names, ..self }
    }
}

/// Charts in rows of two, or maps one to a row, under a title, with one legend and a caption below them.
#[derive(Clone, Debug)]
pub struct Picture {
    pub(crate) title: String,
    pub(crate) panels: Vec<Panel>,
    pub(crate) caption: String,
}

impl Picture {
    /// A picture with no caption.
    pub fn new(title: impl Into<String>, panels: Vec<Panel>) -> Self {
        Self { title: title.into(), panels, caption: String::new() }
    }

    /// Writes `caption` at the foot, wrapped to the picture's width.
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// The text of an SVG file. Linear in the points; a long curve is thinned to what the eye sees.
    pub fn svg(&self) -> String {
        svg::write(&layout::lay_out(self))
    }

    /// The same as [`Self::svg`], laid out for the width of a phone.
    pub fn narrow_svg(&self) -> String {
        svg::write(&layout::lay_out_narrow(self))
    }

    /// The bytes of a PNG file, two pixels to each unit of the SVG. Linear in points and pixels.
    pub fn png(&self) -> Vec<u8> {
        png::write(&layout::lay_out(self))
    }
}
