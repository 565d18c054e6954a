//! A picture after layout: shapes at fixed positions, which each format draws in order.

use crate::{Colour, Line, font};

/// A place in the picture, measured right and down from its top left corner.
pub(crate) type Position = (f32, f32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rectangle {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rectangle {
    pub(crate) fn around((x, y): Position, half_width: f32, half_height: f32) -> Self {
        Self {
            left: x - half_width,
            top: y - half_height,
            right: x + half_width,
            bottom: y + half_height,
        }
    }

    pub(crate) fn width(&self) -> f32 {
        self.right - self.left
    }

    pub(crate) fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub(crate) fn centre(&self) -> Position {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    /// The area that the two share.
    pub(crate) fn overlap(&self, other: &Self) -> f32 {
        let width = self.right.min(other.right) - self.left.max(other.left);
        let height = self.bottom.min(other.bottom) - self.top.max(other.top);
        width.max(0.0) * height.max(0.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Paint {
    Fill(Colour),
    /// A fill of [`Paint::TINT_OPACITY`], through which what lies under it shows.
    Tint(Colour),
    Stroke {
        colour: Colour,
        width: f32,
        line: Line,
    },
}

impl Paint {
    pub(crate) const TINT_OPACITY: f32 = 0.18;

    pub(crate) fn solid(colour: Colour, width: f32) -> Self {
        Self::Stroke { colour, width, line: Line::Solid }
    }
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// The middle, with the text turned to read from bottom to top.
    Upright,
}

#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub content: String,
    /// A point of the baseline.
    pub position: Position,
    pub size: f32,
    pub anchor: Anchor,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Path { points: Vec<Position>, closed: bool, paint: Paint },
    Circle { centre: Position, radius: f32, paint: Paint },
    Text(Text),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub width: f32,
    pub height: f32,
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub(crate) fn line(&mut self, points: Vec<Position>, paint: Paint) {
        if points.len() > 1 {
            self.shapes.push(Shape::Path { points: thin(points), closed: false, paint });
        }
    }

    pub(crate) fn polygon(&mut self, points: Vec<Position>, paint: Paint) {
        self.shapes.push(Shape::Path { points, closed: true, paint });
    }

    pub(crate) fn circle(&mut self, centre: Position, radius: f32, paint: Paint) {
        self.shapes.push(Shape::Circle { centre, radius, paint });
    }

    pub(crate) fn text(&mut self, content: &str, position: Position, size: f32, anchor: Anchor) {
        if !content.is_empty() {
            let content = font::printable(content);
            self.shapes.push(Shape::Text(Text { content, position, size, anchor }));
        }
    }
}

/// Drops each inner point that lies within a pixel of the last one kept.
///
/// The line moves by less than that pixel, so a sudden collapse stays sudden, which keeping every
/// n-th point would not ensure.
fn thin(mut points: Vec<Position>) -> Vec<Position> {
    const PIXEL: f32 = 0.5;
    let end = points.pop();
    points.dedup_by(|next, kept| (next.0 - kept.0).hypot(next.1 - kept.1) < PIXEL);
    points.extend(end);
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_both_ends_and_the_edge_of_a_cliff() {
        let cliff = |step| (step as f32 / 1000.0, if step < 70_000 { 0.0 } else { 200.0 });
        let kept = thin((0..=100_000).map(cliff).collect());
        assert!(kept.len() < 250);
        assert_eq!((kept[0], kept[kept.len() - 1]), ((0.0, 0.0), (100.0, 200.0)));
        let fall = kept.windows(2).find(|pair| pair[0].1 != pair[1].1).unwrap();
        assert!(fall[1].0 == 70.0 && fall[0].0 >= 69.49);
    }
}
