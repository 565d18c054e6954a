//! The frames that the slider goes through: the removals, and then the rounds of the cascade.

use serde::Serialize;

use crate::Drawing;

/// The most frames of a phase after its first. A slider has fewer pixels.
const MOST_FRAMES: usize = 1000;

/// One position of the slider.
#[derive(Clone, Debug, Serialize)]
pub struct Frame {
    /// The height of the curve.
    pub largest: usize,
    /// The position of the layer whose turn it is.
    pub layer: Option<usize>,
    /// What happens, in a sentence or two.
    pub text: String,
}

/// A run of frames, with a curve of its own.
#[derive(Clone, Debug, Serialize)]
pub struct Phase {
    title: String,
    /// What the frames count, for the axis.
    unit: String,
    /// Each frame with its number.
    frames: Vec<(usize, Frame)>,
}

impl Phase {
    /// The frames from 0 to `last`, or where there are very many, an even sample with both ends.
    pub fn new(title: &str, unit: &str, last: usize, frame: impl Fn(usize) -> Frame) -> Self {
        let shown = last.min(MOST_FRAMES);
        let numbers =
            (0..=shown).map(|at| (at as u64 * last as u64 / shown.max(1) as u64) as usize);
        let frames = numbers.map(|number| (number, frame(number))).collect();
        Self { title: title.to_owned(), unit: unit.to_owned(), frames }
    }
}

/// What the slider and the play button go through.
#[derive(Clone, Debug, Serialize)]
pub struct Playback {
    /// The cap, if it is a line across the curves.
    pub cap: Option<usize>,
    /// What the curves count, if not the nodes of the largest cluster.
    pub measure: Option<&'static str>,
    /// A frame for each number of removals.
    pub removals: Phase,
    /// A frame for each round of the cascade, from round 0, in which the whole set has just gone.
    pub cascade: Option<Phase>,
    /// The layers, side by side.
    #[serde(skip)]
    pub drawing: Option<Drawing>,
    /// What is drawn, or why nothing is.
    #[serde(skip)]
    pub caption: String,
}
