//! Stacking a picture from top to bottom: title, panels, legend, caption.

use crate::picture::Ground;
use crate::scene::{Anchor, Rectangle, Scene};
use crate::{Picture, Series, font, panel};

const MARGIN: f32 = 14.0;
const GUTTER: f32 = 12.0;
const LEGEND_SIZE: f32 = 11.5;
/// The room for a sample of a style in the legend, with the gap after it.
const SAMPLE_WIDTH: f32 = 36.0;

pub(crate) fn lay_out(picture: &Picture) -> Scene {
    match picture.panels.as_slice() {
        [first, ..] if matches!(first.ground, Ground::Map { .. }) => {
            in_grid(picture, 1, 760.0, 450.0)
        }
        [] | [_] => in_grid(picture, 1, 640.0, 400.0),
        _ => in_grid(picture, 2, 440.0, 340.0),
    }
}

/// The layout for a phone, on which the usual one would shrink until its words could not be read.
pub(crate) fn lay_out_narrow(picture: &Picture) -> Scene {
    in_grid(picture, 1, 340.0, 300.0)
}

/// `width` and `height` are those of one panel.
fn in_grid(picture: &Picture, columns: usize, width: f32, height: f32) -> Scene {
    let mut scene = Scene {
        width: 2.0 * MARGIN + columns as f32 * (width + GUTTER) - GUTTER,
        height: MARGIN / 2.0,
        shapes: Vec::new(),
    };
    append_paragraph(&mut scene, &picture.title, 14.5);
    scene.height += 6.0;
    for row in picture.panels.chunks(columns) {
        for (column, panel) in row.iter().enumerate() {
            let (left, top) = (MARGIN + column as f32 * (width + GUTTER), scene.height);
            panel::draw(
                &mut scene,
                panel,
                Rectangle { left, top, right: left + width, bottom: top + height },
            );
        }
        scene.height += height;
    }
    append_legend(&mut scene, picture);
    scene.height += 6.0;
    append_paragraph(&mut scene, &picture.caption, 10.5);
    scene.height = (scene.height + MARGIN).ceil();
    scene
}

fn append_paragraph(scene: &mut Scene, text: &str, size: f32) {
    for line in font::wrap(text, size, scene.width - 2.0 * MARGIN) {
        scene.height += 1.35 * size;
        scene.text(&line, (MARGIN, scene.height), size, Anchor::Start);
    }
}

/// Lists each label once, down as many columns as fit.
fn append_legend(scene: &mut Scene, picture: &Picture) {
    const ROW_HEIGHT: f32 = 18.0;
    let mut entries: Vec<&Series> = Vec::new();
    for series in picture.panels.iter().flat_map(|panel| &panel.series) {
        if !series.label.is_empty() && entries.iter().all(|entry| entry.label != series.label) {
            entries.push(series);
        }
    }
    let room = scene.width - 2.0 * MARGIN;
    let column_width = |column: &[&Series]| {
        let widest =
            column.iter().map(|entry| font::width(&entry.label, LEGEND_SIZE)).fold(0.0, f32::max);
        (SAMPLE_WIDTH + widest + 2.0 * GUTTER).min(room)
    };
    let total_width = |rows: usize| entries.chunks(rows).map(column_width).sum::<f32>();
    let Some(rows) = (1..=entries.len()).find(|&rows| total_width(rows) <= room) else { return };

    let mut left = (scene.width - total_width(rows)) / 2.0;
    for column in entries.chunks(rows) {
        for (row, entry) in column.iter().enumerate() {
            let middle = scene.height + (row as f32 + 0.7) * ROW_HEIGHT;
            entry.style.draw_line(scene, vec![(left, middle), (left + 28.0, middle)]);
            entry.style.draw_marker(scene, (left + 14.0, middle));
            let label = font::shorten(&entry.label, LEGEND_SIZE, room - SAMPLE_WIDTH);
            scene.text(&label, (left + SAMPLE_WIDTH, middle + 4.0), LEGEND_SIZE, Anchor::Start);
        }
        left += column_width(column);
    }
    scene.height += (rows as f32 + 0.2) * ROW_HEIGHT;
}
