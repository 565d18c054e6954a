//! Where to draw the nodes, if a file says.

use plexcut_input::{number, words::plain};

use super::Key;

/// Nobody draws more nodes than this, so larger files are not slowed by their coordinates.
const MOST: usize = 100_000;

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
        axes(&["lon", "long", "lng", "longitude"], &["lat", "latitude"], true)
            .or_else(|| axes(&["x"], &["y"], false))
    }
}

#[derive(Default)]
pub(crate) struct Places {
    pub(super) points: Vec<(Key, [f64; 2])>,
    pub(super) are_degrees: bool,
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

    /// The points on a plane, or none if they are too many or all alike.
    pub(super) fn on_a_plane(mut self) -> Vec<(Key, [f64; 2])> {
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
