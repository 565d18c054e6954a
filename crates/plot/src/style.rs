//! How a series looks.

use crate::scene::{Paint, Position, Scene};

/// A colour, as red, green and blue.
///
/// The named ones are Okabe and Ito's, which colour-blind readers can tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u8, pub u8, pub u8);

#[allow(missing_docs, reason = "the names say it all")]
impl Colour {
    pub const BLUE: Self = Self(0x00, 0x72, 0xb2);
    pub const VERMILION: Self = Self(0xd5, 0x5e, 0x00);
    pub const GREEN: Self = Self(0x00, 0x9e, 0x73);
    pub const ORANGE: Self = Self(0xe6, 0x9f, 0x00);
    pub const PURPLE: Self = Self(0xcc, 0x79, 0xa7);
    pub const SKY: Self = Self(0x56, 0xb4, 0xe9);
    pub const BLACK: Self = Self(0x1a, 0x1a, 0x1a);
    pub const GREY: Self = Self(0x70, 0x70, 0x70);
    pub(crate) const SILVER: Self = Self(0xbd, 0xbd, 0xbd);
    pub(crate) const PALE: Self = Self(0xe8, 0xe8, 0xe8);
    pub(crate) const WHITE: Self = Self(0xff, 0xff, 0xff);

    /// The colour of the series at `index`. After the named ones come darker and stronger ones, most of
    /// them Paul Tol's, and the palette repeats after sixteen.
    pub fn nth(index: usize) -> Self {
        const PALETTE: [Colour; 16] = [
            Colour::BLUE,
            Colour::VERMILION,
            Colour::GREEN,
            Colour::PURPLE,
            Colour::ORANGE,
            Colour::SKY,
            Colour::BLACK,
            Colour(0x88, 0x22, 0x55),
            Colour(0x99, 0x99, 0x33),
            Colour(0x33, 0x22, 0x88),
            Colour(0xee, 0x33, 0x77),
            Colour(0x11, 0x55, 0x22),
            Colour(0x8c, 0x51, 0x0a),
            Colour(0x77, 0xcc, 0x33),
            Colour(0x99, 0x44, 0xee),
            Colour(0x88, 0x99, 0xaa),
        ];
        PALETTE[index % PALETTE.len()]
    }
}

/// The line that joins the points of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Line {
    Solid,
    Dashed,
    Dotted,
    DashDotted,
}

impl Line {
    /// The line of the series at `index`. The patterns repeat after four.
    pub fn nth(index: usize) -> Self {
        [Self::Solid, Self::Dashed, Self::DashDotted, Self::Dotted][index % 4]
    }

    /// The lengths of ink and gap, in turn.
    pub(crate) fn dashes(self) -> &'static [f32] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[6.0, 3.5],
            Self::Dotted => &[1.6, 2.8],
            Self::DashDotted => &[8.0, 3.0, 1.6, 3.0],
        }
    }
}

/// The sign drawn at each point of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Marker {
    Circle,
    Square,
    TriangleUp,
    TriangleDown,
    Diamond,
    Cross,
    Plus,
}

impl Marker {
    /// The marker of the series at `index`. The shapes repeat after five.
    pub fn nth(index: usize) -> Self {
        [Self::Circle, Self::Square, Self::TriangleDown, Self::Diamond, Self::TriangleUp][index % 5]
    }
}

/// The colour, line and marker of a series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub(crate) colour: Colour,
    pub(crate) line: Option<Line>,
    pub(crate) marker: Option<Marker>,
    hollow: bool,
    rimmed: bool,
    pub(crate) radius: f32,
}

impl Style {
    /// A solid line with no markers.
    pub fn line(colour: Colour) -> Self {
        Self {
            colour,
            line: Some(Line::Solid),
            marker: None,
            hollow: false,
            rimmed: false,
            radius: 3.0,
        }
    }

    /// Filled markers with no line.
    pub fn markers(colour: Colour, marker: Marker) -> Self {
        Self { line: None, marker: Some(marker), ..Self::line(colour) }
    }

    /// Joins the points with `line`.
    pub fn with_line(self, line: Line) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Draws only the outline of the markers, so that what lies under them shows.
    pub fn hollow(self) -> Self {
        Self { hollow: true, ..self }
    }

    /// Draws a white rim round each marker, so that those which overlap stay apart.
    pub fn rimmed(self) -> Self {
        Self { rimmed: true, ..self }
    }

    /// Sets the markers' radius, in the picture's units. A letter is about 12 high.
    pub fn with_radius(self, radius: f32) -> Self {
        Self { radius, ..self }
    }

    pub(crate) fn draw_line(&self, scene: &mut Scene, points: Vec<Position>) {
        if let Some(line) = self.line {
            scene.line(points, Paint::Stroke { colour: self.colour, width: 1.5, line });
        }
    }

    pub(crate) fn draw_marker(&self, scene: &mut Scene, centre: Position) {
        let Some(marker) = self.marker else { return };
        if self.rimmed {
            let rim = Self { colour: Colour::WHITE, rimmed: false, ..*self };
            rim.with_radius(self.radius + 0.8).draw_marker(scene, centre);
        }
        let outline = Paint::solid(self.colour, 1.2);
        let paint = if self.hollow { outline } else { Paint::Fill(self.colour) };
        let place = |corners: &[Position]| -> Vec<Position> {
            let scaled =
                |&(x, y): &Position| (centre.0 + x * self.radius, centre.1 + y * self.radius);
            corners.iter().map(scaled).collect()
        };
        // The corners give every shape about the area of the unit circle.
        let corners: &[Position] = match marker {
            Marker::Circle => return scene.circle(centre, self.radius, paint),
            Marker::Square => &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
            Marker::TriangleUp => &[(0.0, -1.4), (1.2, 0.7), (-1.2, 0.7)],
            Marker::TriangleDown => &[(0.0, 1.4), (1.2, -0.7), (-1.2, -0.7)],
            Marker::Diamond => &[(0.0, -1.25), (1.25, 0.0), (0.0, 1.25), (-1.25, 0.0)],
            Marker::Cross | Marker::Plus => {
                let (x, y) = if marker == Marker::Cross { (0.9, 0.9) } else { (1.25, 0.0) };
                let stroke = Paint::solid(self.colour, 1.7);
                scene.line(place(&[(-x, -y), (x, y)]), stroke);
                return scene.line(place(&[(-y, x), (y, -x)]), stroke);
            }
        };
        scene.polygon(place(corners), paint);
    }
}
