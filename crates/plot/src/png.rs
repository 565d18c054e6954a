//! Drawing a scene to PNG, with text as the outlines of its glyphs.

use tiny_skia::{
    Color, FillRule, LineJoin, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use crate::scene::{Anchor, Paint, Position, Scene, Shape, Text};
use crate::{Colour, font};

const PIXELS_PER_UNIT: f32 = 2.0;

pub(crate) fn write(scene: &Scene) -> Vec<u8> {
    let pixels = |length: f32| (length * PIXELS_PER_UNIT) as u32;
    let mut image =
        Pixmap::new(pixels(scene.width), pixels(scene.height)).expect("a scene has margins");
    image.fill(Color::WHITE);
    for shape in &scene.shapes {
        let (path, paint) = match shape {
            Shape::Path { points, closed, paint } => (join(points, *closed), *paint),
            Shape::Circle { centre: (x, y), radius, paint } => {
                (PathBuilder::from_circle(*x, *y, *radius), *paint)
            }
            Shape::Text(text) => (outline(text), Paint::Fill(Colour::BLACK)),
        };
        // A shape with no extent has no path, and nothing to draw.
        if let Some(path) = path {
            draw(&mut image, &path, paint);
        }
    }
    image.encode_png().expect("encoding to memory cannot fail")
}

fn draw(image: &mut Pixmap, path: &Path, paint: Paint) {
    let (Paint::Fill(colour) | Paint::Tint(colour) | Paint::Stroke { colour, .. }) = paint;
    let opacity = if matches!(paint, Paint::Tint(_)) { Paint::TINT_OPACITY } else { 1.0 };
    let mut ink = tiny_skia::Paint::default();
    ink.set_color_rgba8(colour.0, colour.1, colour.2, (opacity * 255.0) as u8);
    let enlarge = Transform::from_scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    match paint {
        Paint::Fill(_) | Paint::Tint(_) => {
            image.fill_path(path, &ink, FillRule::Winding, enlarge, None)
        }
        Paint::Stroke { width, line, .. } => {
            let dash = StrokeDash::new(line.dashes().to_vec(), 0.0);
            let stroke = Stroke { width, dash, line_join: LineJoin::Round, ..Stroke::default() };
            image.stroke_path(path, &ink, &stroke, enlarge, None);
        }
    }
}

fn join(points: &[Position], closed: bool) -> Option<Path> {
    let (&(x, y), rest) = points.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(x, y);
    for &(x, y) in rest {
        path.line_to(x, y);
    }
    if closed {
        path.close();
    }
    path.finish()
}

fn outline(Text { content, position, size, anchor }: &Text) -> Option<Path> {
    let mut pen = Pen { path: PathBuilder::new(), offset: 0.0 };
    for character in content.chars() {
        let (glyph, advance) = font::glyph(character);
        font::FACE.outline_glyph(glyph, &mut pen);
        pen.offset += advance;
    }
    let (share_before, degrees) = match anchor {
        Anchor::Start => (0.0, 0.0),
        Anchor::Middle => (0.5, 0.0),
        Anchor::End => (1.0, 0.0),
        Anchor::Upright => (0.5, -90.0),
    };
    // Fonts measure upwards, pictures downwards.
    let place = Transform::from_translate(-share_before * pen.offset, 0.0)
        .post_scale(font::scale(*size), -font::scale(*size))
        .post_rotate(degrees)
        .post_translate(position.0, position.1);
    pen.path.finish()?.transform(place)
}

/// Collects glyphs side by side, in font units.
struct Pen {
    path: PathBuilder,
    offset: f32,
}

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.offset + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.offset + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.offset + x1, y1, self.offset + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.offset + x1, y1, self.offset + x2, y2, self.offset + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
