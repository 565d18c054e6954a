//! Line charts, scatter charts and simple maps, drawn to SVG and PNG.
//!
//! This crate is internal to plexcut, and its interface may change in any release.
//!
//! A [`Picture`] is plain data: panels of series. It is laid out once, as a list of shapes, and
//! both formats draw that list, so they show the same thing. The font is compiled in, which makes
//! the bytes the same on every machine. The legend stands below the panels, where it can never
//! cover data.
//!
//! ```
//! use plexcut_plot::{Axis, Colour, Panel, Picture, Series, Style};
//!
//! let squares = Series::new("squares", Style::line(Colour::BLUE), [(1.0, 1.0), (2.0, 4.0)]);
//! let panel = Panel::chart(Axis::linear("x"), Axis::linear("y"), vec![squares]);
//! assert!(Picture::new("Squares", vec![panel]).svg().contains("squares"));
//! ```

mod axis;
mod curves;
mod font;
mod layout;
mod panel;
mod picture;
mod png;
mod scene;
mod style;
mod svg;

pub use axis::Axis;
pub use curves::{Band, Curve, bands, curves, curves_removing};
pub use picture::{Panel, Picture, Point, Series};
pub use style::{Colour, Line, Marker, Style};
