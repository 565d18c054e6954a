//! Where to draw the nodes, if a file says.

use hashbrown::HashMap;
use plexcut_input::{number, words::plain};

use super::Key;

/// Nobody draws more nodes than this, so larger files are not slowed by their coordinates.
const MOST: usize = 100_000;

/// Two points are one place if they lie within this share of the whole map, as when one was rounded.
const SAME_PLACE: f64 = 0.002;

/// Which of a node's columns or attributes are its coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Axes {
    pub(crate) columns: [usize; 2],
    pub(crate) are_degrees: bool,
}

impl Axes {
    pub(crate) fn among<'a>(headings: impl Iterator<Item = &'a str>) -> Option<Self> {
        let headings = Vec::from_iter(headings.map(plain));
        let column = |names: &[&str]| {
            headings.iter().position(|at| names.contains(&at.strip_prefix("node").unwrap_or(at)))
        };
        let axes =
            |x, y, are_degrees| Some(Self { columns: [column(x)?, column(y)?], are_degrees });
        axes(&["lon", "long", "lng", "longitude"], &["lat", "latitude"], true).or_else(|| {
            axes(
                &["x", "xcoord", "xcoordinate", "easting"],
                &["y", "ycoord", "ycoordinate", "northing"],
                false,
            )
        })
    }
}

#[derive(Default)]
pub(crate) struct Places {
    pub(crate) points: Vec<(Key, [f64; 2])>,
    pub(crate) are_degrees: bool,
}

impl Places {
    pub(crate) fn have_room(&self) -> bool {
        self.points.len() <= MOST
    }

    /// Places `node`, unless a coordinate is no number.
    pub(crate) fn add(&mut self, node: Key, [x, y]: [&str; 2], are_degrees: bool) {
        if self.have_room()
            && let Some(point) = number::parse(x).zip(number::parse(y))
        {
            self.points.push((node, point.into()));
            self.are_degrees |= are_degrees;
        }
    }

    /// Of the nodes that were placed more than once: how many lie in different places, and how many there are.
    pub(super) fn disagreement(&self) -> (usize, usize) {
        let span = |axis: usize| {
            let values = self.points.iter().map(|(_, point)| point[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let tolerance = SAME_PLACE * span(0).max(span(1));
        let (mut firsts, mut are_apart) = (HashMap::new(), HashMap::new());
        for &(node, [x, y]) in &self.points {
            if let Some([u, v]) = firsts.insert(node, [x, y]) {
                *are_apart.entry(node).or_insert(false) |=
                    (x - u).abs().max((y - v).abs()) > tolerance;
            }
        }
        (are_apart.values().filter(|&&is_apart| is_apart).count(), are_apart.len())
    }

    /// The points on a plane, or none if they are too many or all alike.
    pub(crate) fn on_a_plane(mut self) -> Vec<(Key, [f64; 2])> {
        if !self.have_room() || self.points.iter().all(|at| at.1 == self.points[0].1) {
            return Vec::new();
        }
        if self.are_degrees {
            let latitude =
                self.points.iter().map(|at| at.1[1]).sum::<f64>() / self.points.len() as f64;
            self.points.iter_mut().for_each(|at| at.1[0] *= libm::cos(latitude.to_radians()));
        }
        self.points
    }
}
