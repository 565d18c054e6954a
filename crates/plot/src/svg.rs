//! Writing a scene as SVG. Text stays text, so that it can be searched and edited.

use crate::Colour;
use crate::scene::{Anchor, Paint, Scene, Shape, Text};

pub(crate) fn write(scene: &Scene) -> String {
    let Scene { width, height, shapes } = scene;
    // The layout is measured in DejaVu Sans. The fallbacks are no wider, so their text fits too.
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\" \
         fill=\"{}\" stroke-linejoin=\"round\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n",
        hexadecimal(Colour::BLACK)
    );
    svg.extend(shapes.iter().map(|shape| element(shape) + "\n"));
    svg + "</svg>\n"
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Path { points, closed, paint } => {
            let name = if *closed { "polygon" } else { "polyline" };
            let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
            format!("<{name} points=\"{}\" {}/>", points.join(" "), attributes(paint))
        }
        Shape::Circle { centre: (x, y), radius, paint } => {
            format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {}/>", attributes(paint))
        }
        Shape::Text(Text { content, position: (x, y), size, anchor }) => {
            let placing = match anchor {
                Anchor::Start => String::new(),
                Anchor::Middle => " text-anchor=\"middle\"".to_owned(),
                Anchor::End => " text-anchor=\"end\"".to_owned(),
                Anchor::Upright => {
                    format!(" text-anchor=\"middle\" transform=\"rotate(-90 {x:.2} {y:.2})\"")
                }
            };
            let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            format!(
                "<text x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{size}\"{placing}>{content}</text>"
            )
        }
    }
}

fn attributes(paint: &Paint) -> String {
    match *paint {
        Paint::Fill(colour) => format!("fill=\"{}\"", hexadecimal(colour)),
        Paint::Tint(colour) => {
            format!("fill=\"{}\" fill-opacity=\"{}\"", hexadecimal(colour), Paint::TINT_OPACITY)
        }
        Paint::Stroke { colour, width, line } => {
            let stroke = format!(
                "fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\"",
                hexadecimal(colour)
            );
            let dashes: Vec<_> = line.dashes().iter().map(f32::to_string).collect();
            if dashes.is_empty() {
                stroke
            } else {
                format!("{stroke} stroke-dasharray=\"{}\"", dashes.join(" "))
            }
        }
    }
}

fn hexadecimal(Colour(red, green, blue): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
