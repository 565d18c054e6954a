//! Random failure, simulated beside its theory. It confirms the two curves of figure 2b.
//!
//! The samples take minutes at most, so they are made when the figure is drawn, and not stored.

use plexcut::{Failure, Network, Node, Percolation, Sampling};
use plexcut_measures::relative_error;
use plexcut_measures::theory::CRITICAL_MEAN_DEGREE;
use plexcut_plot::{Axis, Colour, Line, Panel, Series, Style};

use super::{Exhibit, Report, Results, Sheet, Study, degrees, look, thousands};
use crate::job::{Job, Part, Source};
use crate::record::{Check, Tolerance};
use crate::{Error, Result};

const MEAN_DEGREES: [f64; 4] = [3.0, 5.0, 8.0, 12.0];

/// The mean degree whose whole curves are drawn.
const DRAWN_DEGREE: f64 = 5.0;

/// Each view, the mean degree at which it is critical, and the tolerance of its threshold.
const VIEWS: [(Part, f64, f64); 3] = [
    (Part::Multiplex, CRITICAL_MEAN_DEGREE, 0.003),
    (Part::LayerA, 1.0, 0.01),
    (Part::Aggregate, 0.5, 0.01),
];

/// What fails, and the square lattice's threshold under it.
const FAILURES: [(Failure, f64); 2] = [(Failure::Nodes, 0.5927), (Failure::Edges, 0.5)];

/// The theory is of infinite networks, so smaller ones than this are shown and not judged.
const JUDGED_NODES: usize = 1_000_000;

/// A smooth transition varies more from sample to sample than a jump, and one layer costs less.
const ONE_LAYER_SAMPLES: usize = 8;

pub(crate) struct RandomFailure {
    pub nodes: usize,
    /// The samples of a multiplex.
    pub samples: usize,
}

/// One view under one kind of failure, at one mean degree.
struct Run {
    part: Part,
    /// The position in [`FAILURES`].
    kind: usize,
    mean_degree: f64,
    result: Percolation,
}

impl Run {
    fn threshold(&self) -> f64 {
        self.result.threshold.unwrap_or(f64::NAN)
    }
}

impl RandomFailure {
    fn percolate(
        &self,
        results: &Results,
        network: &Network,
        fail: Failure,
    ) -> Result<Percolation> {
        let factor = if network.layer_count() == 1 { ONE_LAYER_SAMPLES } else { 1 };
        let mut sampling = Sampling::default();
        (sampling.fail, sampling.samples) = (fail, Some(self.samples * factor));
        (sampling.seed, sampling.control) = (results.inputs.seed, results.control.clone());
        let result = plexcut::percolate(network, &sampling);
        if results.control.is_stopped() { Err(Error::Stopped) } else { Ok(result?) }
    }

    fn runs(&self, results: &Results) -> Result<Vec<Run>> {
        let mut runs = Vec::new();
        for mean_degree in MEAN_DEGREES {
            let duplex = results.inputs.network(&Source::Independent {
                nodes: self.nodes,
                mean_degree,
                graph: 0,
            })?;
            for (part, ..) in VIEWS {
                let view = duplex.view(&part.view(&duplex))?;
                for (kind, (fail, _)) in FAILURES.into_iter().enumerate() {
                    runs.push(Run {
                        part,
                        kind,
                        mean_degree,
                        result: self.percolate(results, &view, fail)?,
                    });
                }
            }
        }
        Ok(runs)
    }

    fn check(&self, group: &str, place: [String; 2], ours: f64, theory: f64, within: f64) -> Check {
        let [row, column] = place;
        Check::new(group, row, column, ours, (theory * 1e4).round() / 1e4)
            .judged((self.nodes >= JUDGED_NODES).then_some(Tolerance::Within(within)))
    }
}

impl Study for RandomFailure {
    fn jobs(&self) -> Vec<Job> {
        Vec::new()
    }

    fn unstored_seconds(&self) -> f64 {
        8e-5 * (self.nodes * self.samples) as f64
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let mut sheet =
            Sheet::new("network nodes mean_degree fail samples quantity p value error theory");
        let mut checks = Vec::new();
        let mut record = |network: &str,
                          nodes,
                          mean_degree: f64,
                          fail: Failure,
                          result: &Percolation,
                          quantity,
                          numbers: [Option<f64>; 4]| {
            sheet.push(
                &[&network, &nodes, &mean_degree, &fail, &result.samples, &quantity],
                &numbers,
            );
        };

        let runs = self.runs(results)?;
        for run @ Run { part, mean_degree, result, .. } in &runs {
            let (fail, _) = FAILURES[run.kind];
            let (_, critical, within) =
                VIEWS.into_iter().find(|view| view.0 == *part).expect("a view");
            let theory = critical / mean_degree;
            let numbers = [None, result.threshold, result.threshold_error, Some(theory)];
            record(part.name(), self.nodes, *mean_degree, fail, result, "threshold", numbers);
            let place = [format!("{fail}, k = {mean_degree}"), look::label(*part).to_owned()];
            let group = format!("Threshold of the {}, against theory", look::label(*part));
            checks.push(self.check(&group, place, run.threshold(), theory, within));
            for (p, largest, deviation) in marked(result).filter(|_| *mean_degree == DRAWN_DEGREE) {
                let theory = giant(*part, fail, p);
                let numbers = [p, largest, deviation, theory].map(Some);
                record(part.name(), self.nodes, *mean_degree, fail, result, "largest", numbers);
                if *part == Part::Multiplex && p > 0.5 {
                    let place = [format!("p = {p}"), fail.to_string()];
                    let group = "Largest cluster of the multiplex, against theory";
                    checks.push(self.check(group, place, largest, theory, within));
                }
            }
        }

        let (lattice, mut on_lattice) = (square_lattice(self.nodes.isqrt())?, Vec::new());
        for (kind, (fail, theory)) in FAILURES.into_iter().enumerate() {
            let result = self.percolate(results, &lattice, fail)?;
            let numbers = [None, result.threshold, result.threshold_error, Some(theory)];
            record(
                "square_lattice",
                lattice.node_count(),
                4.0,
                fail,
                &result,
                "threshold",
                numbers,
            );
            let (place, ours) =
                ([fail.to_string(), "threshold".to_owned()], result.threshold.unwrap_or(f64::NAN));
            checks.push(self.check(
                "Square lattice, against its known thresholds",
                place,
                ours,
                theory,
                0.01,
            ));
            let style = Style::line(Colour::GREY).with_line(Line::nth(kind));
            on_lattice.push(Series::new("", style, result.p.into_iter().zip(result.largest)));
            on_lattice.push(Series::new("", theory_style(), [(theory, 0.0), (theory, 1.0)]));
        }

        let panels = vec![
            curves(&runs).with_title(format!("a  Largest cluster at k = {DRAWN_DEGREE}")),
            thresholds(&runs).with_title("b  Thresholds"),
            errors(&runs).with_title("c  Error of a view against the multiplex, as in figure 2b"),
            curve_panel(on_lattice).with_title("d  Square lattice"),
        ];
        let caption = format!(
            "Two independent Erdős–Rényi layers, N = {}, one graph for each k, and a square lattice of side {} with open edges. \
             Each point is the mean of {} random orders on the multiplex, and of {} on one layer. A threshold is the mean p of \
             each order's biggest jump. In c, q = 1 − threshold.",
            thousands(self.nodes),
            thousands(self.nodes.isqrt()),
            self.samples,
            self.samples * ONE_LAYER_SAMPLES,
        );
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(panels), checks })
    }
}

/// The points of a curve that get a marker: p, the mean and the deviation, at steps of 0.05.
fn marked(result: &Percolation) -> impl Iterator<Item = (f64, f64, f64)> {
    let points =
        (0..result.p.len()).map(|at| (result.p[at], result.largest[at], result.deviation[at]));
    points.filter(|(p, ..)| (p * 1e6).round() % 5e4 == 0.0)
}

/// The giant cluster's share in an infinite network: the largest P with P = n (1 - exp(-e k P))^L,
/// where a share n of the nodes and e of the edges is kept (Buldyrev et al., 2010).
fn giant(part: Part, fail: Failure, p: f64) -> f64 {
    let (layers, degree) = match part {
        Part::Multiplex => (2, DRAWN_DEGREE),
        Part::LayerA | Part::LayerB => (1, DRAWN_DEGREE),
        Part::Aggregate => (1, 2.0 * DRAWN_DEGREE),
    };
    let (nodes, edges) = if fail == Failure::Nodes { (p, 1.0) } else { (1.0, p) };
    (0..2000)
        .fold(1.0, |giant: f64, _| nodes * (1.0 - (-edges * degree * giant).exp()).powi(layers))
}

fn square_lattice(side: usize) -> Result<Network> {
    let (side, count) = (side as Node, (side * side) as Node);
    let across = (0..count).filter(|node| (node + 1) % side != 0).map(|node| [node, node + 1]);
    let down = (side..count).map(|node| [node - side, node]);
    Ok(Network::from_edges(count as usize, [("lattice", Vec::from_iter(across.chain(down)))])?)
}

fn theory_style() -> Style {
    Style::line(Colour::BLACK).with_line(Line::Dotted)
}

fn curve_panel(series: Vec<Series>) -> Panel {
    let size = Axis::linear("share of nodes in the largest cluster").including(0.0);
    Panel::chart(Axis::linear("share kept, p"), size, series)
}

fn curves(runs: &[Run]) -> Panel {
    let kinds = FAILURES.map(|(fail, _)| format!("{fail} fail"));
    let mut series = look::keys(&VIEWS.map(|view| view.0), kinds);
    for run in runs.iter().filter(|run| run.mean_degree == DRAWN_DEGREE) {
        let grid = (0..=500).map(|step| f64::from(step) / 500.0);
        let theory = grid.map(|p| (p, giant(run.part, FAILURES[run.kind].0, p)));
        series.push(Series::new("theory", theory_style(), theory));
        let points = marked(&run.result).map(|(p, largest, _)| (p, largest));
        series.push(Series::new("", look::markers(run.part, run.kind), points));
    }
    curve_panel(series)
}

fn thresholds(runs: &[Run]) -> Panel {
    let [low, .., high] = MEAN_DEGREES;
    let degrees = (0..=100).map(|step| low + (high - low) * f64::from(step) / 100.0);
    let theory = |(_, critical, _)| {
        Series::new("", theory_style(), degrees.clone().map(|k| (k, critical / k)))
    };
    let point = |run: &Run| {
        Series::new("", look::markers(run.part, run.kind), [(run.mean_degree, run.threshold())])
    };
    let series = VIEWS.into_iter().map(theory).chain(runs.iter().map(point)).collect();
    Panel::chart(degrees::axis(), Axis::linear("threshold").including(0.0), series)
}

fn errors(runs: &[Run]) -> Panel {
    let mut series = degrees::random_percolation(&MEAN_DEGREES).to_vec();
    for multiplex in runs.iter().filter(|run| run.part == Part::Multiplex) {
        let is_its_view = |run: &&Run| {
            (run.kind, run.mean_degree) == (multiplex.kind, multiplex.mean_degree)
                && run.part != Part::Multiplex
        };
        for run in runs.iter().filter(is_its_view) {
            let error = relative_error(1.0 - run.threshold(), 1.0 - multiplex.threshold());
            let point = error.map(|error| (run.mean_degree, error));
            series.push(Series::new("", look::markers(run.part, run.kind), point));
        }
    }
    Panel::chart(degrees::axis(), degrees::error_axis(), series)
}
