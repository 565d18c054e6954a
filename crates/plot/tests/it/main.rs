//! Pictures, as a user of the crate sees them.

use plexcut_plot::{Axis, Colour, Curve, Marker, Panel, Picture, Point, Series, Style, curves};
use tiny_skia::Pixmap;

fn chart(y: Axis, series: Series) -> Picture {
    Picture::new("", vec![Panel::chart(Axis::linear("x"), y, vec![series])])
}

fn pixels_of(picture: &Picture, Colour(red, green, blue): Colour) -> usize {
    let image = Pixmap::decode_png(&picture.png()).unwrap();
    image
        .pixels()
        .iter()
        .filter(|pixel| (pixel.red(), pixel.green(), pixel.blue()) == (red, green, blue))
        .count()
}

#[test]
fn names_cannot_become_markup() {
    let name = "<script>a & b\u{0}\u{1b}</script>";
    let svg = curves(name, 4, None, &[Curve { label: name, largest: &[4, 1] }]).svg();
    assert_eq!(svg.matches("&lt;script&gt;a &amp; b\u{fffd}\u{fffd}&lt;/script&gt;").count(), 2);
    assert!(!svg.contains("<script"));
}

#[test]
fn a_curve_of_a_million_removals_makes_a_small_file() {
    let largest: Vec<usize> = (1..=1_000_000).rev().collect();
    let svg = curves("", 1_000_000, Some(1000), &[Curve { label: "hd", largest: &largest }]).svg();
    assert!(svg.len() < 40_000, "{} bytes", svg.len());
}

#[test]
fn both_formats_show_each_series_in_its_colour() {
    let pair = [
        Curve { label: "auto", largest: &[9, 7, 2] },
        Curve { label: "hd", largest: &[9, 8, 6, 3] },
    ];
    let picture = curves("", 9, Some(3), &pair);
    assert!(picture.svg().contains("#0072b2") && picture.svg().contains("#d55e00"));
    assert!(
        pixels_of(&picture, Colour::BLUE) > 500 && pixels_of(&picture, Colour::VERMILION) > 500
    );
    assert_eq!(pixels_of(&picture, Colour::GREEN), 0);
}

#[test]
fn a_line_breaks_at_a_point_that_has_no_place() {
    let points = [(1.0, 1.0), (2.0, 2.0), (3.0, 0.0), (4.0, 2.0), (5.0, 1.0)];
    let picture = chart(Axis::logarithmic("y"), Series::new("", Style::line(Colour::BLUE), points));
    assert_eq!(picture.svg().matches("#0072b2").count(), 2);
}

#[test]
fn an_error_bar_has_a_stem_and_two_ends() {
    let point = Point { x: 1.0, y: 1.0, error: 5.0 };
    let series = Series::new("", Style::markers(Colour::BLUE, Marker::Circle), [point]);
    assert_eq!(
        chart(Axis::logarithmic("y"), series).svg().matches("stroke=\"#0072b2\"").count(),
        3
    );
}

#[test]
fn pictures_of_next_to_nothing_are_sound() {
    let pictures = [
        Picture::new("", Vec::new()),
        Picture::new("", vec![Panel::map(Vec::new(), Vec::new())]),
        curves("", 0, Some(0), &[]),
        curves(
            "",
            1,
            Some(5),
            &[Curve { label: "", largest: &[1] }, Curve { label: "", largest: &[] }],
        ),
        chart(
            Axis::logarithmic("y"),
            Series::new("", Style::line(Colour::BLUE), [(f64::NAN, -1.0)]),
        ),
    ];
    for picture in pictures {
        let svg = picture.svg();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        assert!(Pixmap::decode_png(&picture.png()).is_ok());
    }
}

#[test]
fn a_band_takes_the_place_of_the_error_bars() {
    let points = [1.0, 2.0, 3.0].map(|x| Point { x, y: x, error: 1.5 });
    let series = Series::new("", Style::line(Colour::BLUE), points).with_band();
    let picture = chart(Axis::linear("y"), series);
    assert_eq!(picture.svg().matches("#0072b2").count(), 2, "one band and one line");
    assert!(pixels_of(&picture, Colour::BLUE) < 10_000, "the band is not pale");
}

#[test]
fn of_a_crowd_of_curves_the_first_the_last_and_the_longest_are_named() {
    let labels = Vec::from_iter((0..39).map(|at| format!("view {at}.")));
    let sizes = Vec::from_iter((1..=60).rev());
    let curve = |at: usize| Curve { label: &labels[at], largest: &sizes[..2 + at % 38] };
    let svg = curves("", 60, None, &Vec::from_iter((0..39).map(curve))).svg();
    let named = Vec::from_iter((0..39).filter(|&at| svg.contains(&labels[at])));
    assert_eq!(named, [0, 33, 34, 35, 36, 37, 38]);
    assert!(svg.contains(">32 others<"));
}
