//! Drawing one panel: its ground, its series and its names.

use crate::axis::Range;
use crate::picture::Ground;
use crate::scene::{Anchor, Paint, Position, Rectangle, Scene};
use crate::{Axis, Colour, Panel, Point, Series, font};

const LABEL_SIZE: f32 = 12.5;
const TICK_SIZE: f32 = 11.0;

/// Gives a pair of values its place in the picture, if it has one.
type Projection<'a> = &'a dyn Fn(f64, f64) -> Option<Position>;

pub(crate) fn draw(scene: &mut Scene, panel: &Panel, mut cell: Rectangle) {
    let title_height = if panel.title.is_empty() { 6.0 } else { 24.0 };
    let title = font::shorten(&panel.title, LABEL_SIZE, cell.width());
    scene.text(&title, (cell.left, cell.top + 14.0), LABEL_SIZE, Anchor::Start);
    cell.top += title_height;

    let points = || panel.series.iter().flat_map(|series| &series.points);
    match &panel.ground {
        Ground::Chart { x, y } => {
            let across = x.fit(points().map(|point| point.x));
            let up = y.fit(points().flat_map(|point| [point.y, point.y + point.error]).chain(
                // A bar that reaches towards zero would stretch a logarithmic axis without end.
                points().map(|point| point.y - point.error.min(point.y.abs() / 2.0)),
            ));
            let frame = draw_axes(scene, cell, (x, across), (y, up));
            draw_data(scene, panel, frame, &|x, y| {
                let (right, above) = (across.share(x)?, up.share(y)?);
                Some((frame.left + right * frame.width(), frame.bottom - above * frame.height()))
            });
        }
        Ground::Map { regions } => {
            let corners = regions.iter().flatten().copied();
            let project = fit_map(corners.chain(points().map(|point| (point.x, point.y))), cell);
            for region in regions {
                let outline: Vec<_> = region.iter().filter_map(|&(x, y)| project(x, y)).collect();
                scene.polygon(outline.clone(), Paint::Fill(Colour::PALE));
                scene.polygon(outline, Paint::solid(Colour::WHITE, 0.8));
            }
            draw_data(scene, panel, cell, &project);
        }
    }
}

/// Draws the grid, frame, ticks and labels, and returns the frame.
fn draw_axes(
    scene: &mut Scene,
    cell: Rectangle,
    x: (&Axis, Range),
    y: (&Axis, Range),
) -> Rectangle {
    let y_ticks = y.1.ticks();
    let labels = y_ticks.iter().filter_map(|tick| tick.label.as_deref());
    // The least width keeps the frames of a column in line.
    let widest = labels.map(|label| font::width(label, TICK_SIZE)).fold(26.0, f32::max);
    let frame = Rectangle {
        left: cell.left + widest + 28.0,
        right: cell.right - 10.0,
        bottom: cell.bottom - 44.0,
        ..cell
    };
    let Rectangle { left, top, right, bottom } = frame;
    let (grid, ink) = (Paint::solid(Colour::PALE, 0.7), Paint::solid(Colour::BLACK, 0.8));

    for tick in x.1.ticks() {
        let at = left + tick.share * frame.width();
        let length = if tick.label.is_some() { 4.0 } else { 2.0 };
        scene.line(vec![(at, bottom), (at, bottom + length)], ink);
        if let Some(label) = &tick.label {
            scene.line(vec![(at, top), (at, bottom)], grid);
            scene.text(label, (at, bottom + 17.0), TICK_SIZE, Anchor::Middle);
        }
    }
    for tick in y_ticks {
        let at = bottom - tick.share * frame.height();
        let length = if tick.label.is_some() { 4.0 } else { 2.0 };
        scene.line(vec![(left - length, at), (left, at)], ink);
        if let Some(label) = &tick.label {
            scene.line(vec![(left, at), (right, at)], grid);
            scene.text(label, (left - 7.0, at + 4.0), TICK_SIZE, Anchor::End);
        }
    }
    scene.polygon(vec![(left, top), (right, top), (right, bottom), (left, bottom)], ink);
    let centre = frame.centre();
    scene.text(&x.0.label, (centre.0, bottom + 35.0), LABEL_SIZE, Anchor::Middle);
    scene.text(&y.0.label, (cell.left + 12.0, centre.1), LABEL_SIZE, Anchor::Upright);
    frame
}

/// The projection that centres `places` in `cell`, as large as fits.
fn fit_map(
    places: impl Iterator<Item = (f64, f64)>,
    cell: Rectangle,
) -> impl Fn(f64, f64) -> Option<Position> {
    let (mut west, mut south, mut east, mut north) = (f64::MAX, f64::MAX, f64::MIN, f64::MIN);
    for (x, y) in places {
        (west, east, south, north) = (west.min(x), east.max(x), south.min(y), north.max(y));
    }
    let scale = 0.96
        * (f64::from(cell.width()) / (east - west)).min(f64::from(cell.height()) / (north - south));
    let centre = cell.centre();
    move |x, y| {
        let right = ((x - (west + east) / 2.0) * scale) as f32;
        let above = ((y - (south + north) / 2.0) * scale) as f32;
        (right.is_finite() && above.is_finite()).then_some((centre.0 + right, centre.1 - above))
    }
}

fn draw_data(scene: &mut Scene, panel: &Panel, frame: Rectangle, project: Projection) {
    // An error that reaches below the frame, or has no place on the axis, ends at the frame.
    let height = |x, y| project(x, y).map_or(frame.bottom, |end| end.1.min(frame.bottom));
    for Series { style, points, .. } in panel.series.iter().filter(|series| series.has_band) {
        let edge = |sign: f64| {
            points.iter().filter_map(move |&Point { x, y, error }| {
                Some((project(x, y)?.0, height(x, (y + sign * error).max(0.0))))
            })
        };
        scene.polygon(edge(1.0).chain(edge(-1.0).rev()).collect(), Paint::Tint(style.colour));
    }
    let mut taken = Vec::new();
    for Series { style, points, has_band, .. } in &panel.series {
        let place = |point: &Point| project(point.x, point.y);
        for stretch in points.split(|point| place(point).is_none()) {
            style.draw_line(scene, stretch.iter().filter_map(place).collect());
        }
        for (point, centre) in points.iter().filter_map(|point| Some((point, place(point)?))) {
            if point.error > 0.0 && !has_band {
                let ends =
                    [-point.error, point.error].map(|error| height(point.x, point.y + error));
                draw_error_bar(scene, centre.0, ends, style.colour);
            }
            if style.marker.is_some() {
                style.draw_marker(scene, centre);
                taken.push(Rectangle::around(centre, style.radius, style.radius));
            }
        }
    }
    for (name, point) in &panel.names {
        if let Some(position) = project(point.x, point.y) {
            draw_name(scene, name, position, frame, &mut taken);
        }
    }
}

fn draw_error_bar(scene: &mut Scene, x: f32, ends: [f32; 2], colour: Colour) {
    let paint = Paint::solid(colour, 0.9);
    scene.line(ends.map(|y| (x, y)).to_vec(), paint);
    for y in ends {
        scene.line(vec![(x - 2.5, y), (x + 2.5, y)], paint);
    }
}

/// Writes `name` on the side of `point` that covers least of what is `taken`, and takes that room.
fn draw_name(
    scene: &mut Scene,
    name: &str,
    point: Position,
    frame: Rectangle,
    taken: &mut Vec<Rectangle>,
) {
    const SIDES: [Position; 8] = [
        (1.0, 0.0),
        (-1.0, 0.0),
        (0.0, -1.0),
        (0.0, 1.0),
        (0.9, -0.9),
        (0.9, 0.9),
        (-0.9, -0.9),
        (-0.9, 0.9),
    ];
    let (half_width, half_height) = (font::width(name, TICK_SIZE) / 2.0, TICK_SIZE / 2.0);
    let marker = taken.iter().filter(|room| {
        let centre = room.centre();
        (centre.0 - point.0).hypot(centre.1 - point.1) < 0.5
    });
    let gap = marker.map(|room| room.width() / 2.0).fold(0.0, f32::max) + 3.0;
    let rooms = SIDES.map(|(x, y)| {
        let centre = (point.0 + x * (gap + half_width), point.1 + y * (gap + half_height));
        Rectangle::around(centre, half_width, half_height)
    });
    let cost = |room: &Rectangle| {
        let outside = room.overlap(room) - room.overlap(&frame);
        (outside + taken.iter().map(|other| room.overlap(other)).sum::<f32>()).round() as u32
    };
    let room = rooms.into_iter().min_by_key(cost).unwrap_or(rooms[0]);
    scene.text(name, (room.centre().0, room.bottom - 1.5), TICK_SIZE, Anchor::Middle);
    taken.push(room);
}
