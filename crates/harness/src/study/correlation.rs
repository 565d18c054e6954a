//! Edge overlap apart from degree correlation, which the paper's relabel model cannot show.

use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Point, Series, Style};

use super::{Exhibit, Report, Results, Sheet, Study, count_graphs, look, thousands};
use crate::Result;
use crate::job::{Job, Part, Recipe, Source};

const MEAN_DEGREE: f64 = 5.0;

/// Each kind of layer: its name, and the exponent of its degrees if it is scale-free.
const LAYERS: [(&str, Option<f64>); 2] = [("random", None), ("scale-free", Some(2.5))];

/// The overlap and the correlation of each point. First the overlap falls, and then the correlation.
const PATH: [(f64, f64); 9] = [
    (1.0, 1.0),
    (0.75, 1.0),
    (0.5, 1.0),
    (0.25, 1.0),
    (0.0, 1.0),
    (0.0, 0.5),
    (0.0, 0.0),
    (0.0, -0.5),
    (0.0, -1.0),
];

pub(crate) struct Correlation {
    pub nodes: usize,
    pub graphs: u64,
    pub recipe: Recipe,
}

impl Correlation {
    fn jobs_at(&self, exponent: Option<f64>, (overlap, correlation): (f64, f64)) -> Vec<Job> {
        let (nodes, mean_degree) = (self.nodes, MEAN_DEGREE);
        let source =
            |graph| Source::Coupled { nodes, mean_degree, exponent, overlap, correlation, graph };
        (0..self.graphs).map(|graph| self.recipe.job(&source(graph), Part::Multiplex)).collect()
    }
}

impl Study for Correlation {
    fn jobs(&self) -> Vec<Job> {
        LAYERS
            .iter()
            .flat_map(|&(_, exponent)| PATH.map(|at| self.jobs_at(exponent, at)))
            .flatten()
            .collect()
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let mut sheet = Sheet::new("nodes layers method graphs overlap correlation q q_deviation");
        let (mut by_overlap, mut by_correlation) = (Vec::new(), Vec::new());
        for (index, (name, exponent)) in LAYERS.into_iter().enumerate() {
            let (mut falling, mut turning) = (Vec::new(), Vec::new());
            for wanted in PATH {
                let jobs = self.jobs_at(exponent, wanted);
                // The lowest correlation is not -1, so each point stands where its first graph came out.
                let pair = results.inputs.network(&jobs[0].source)?.layer_pairs(&[[0, 1]])[0];
                let q = results.q_at(0.0, jobs);
                sheet.push(
                    &[&self.nodes, &name, &self.recipe.method(), &self.graphs],
                    &[
                        pair.overlap,
                        pair.correlation,
                        Some(q.y),
                        (self.graphs > 1).then_some(q.error),
                    ],
                );
                falling.extend(pair.overlap.filter(|_| wanted.1 == 1.0).map(|x| Point { x, ..q }));
                turning
                    .extend(pair.correlation.filter(|_| wanted.0 == 0.0).map(|x| Point { x, ..q }));
            }
            let style =
                Style::markers(Colour::nth(index), Marker::nth(index)).with_line(Line::Solid);
            by_overlap.push(Series::new(format!("{name} layers"), style, falling));
            by_correlation.push(Series::new("", style, turning));
        }
        // One scale for both panels shows which of the two effects is larger.
        let highest = results.q_at(0.0, self.jobs_at(None, PATH[0])).y;
        let panel =
            |x, series| Panel::chart(Axis::linear(x), look::q_axis().including(highest), series);
        let panels = vec![
            panel("edge overlap", by_overlap)
                .with_title("a  Each node has one degree in both layers"),
            panel("rank correlation of the degrees", by_correlation)
                .with_title("b  No edge is in both layers"),
        ];
        let caption = format!(
            "Two Erdős–Rényi layers, or two Chung–Lu layers of degree exponent 2.5, N = {}, k = {MEAN_DEGREE}; {} \
             for each point. The left end of a is the right end of b. Runs: {}{}",
            thousands(self.nodes),
            count_graphs(self.graphs),
            self.recipe.describe(1),
            look::bars(&[self.recipe], self.graphs),
        );
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(panels), checks: Vec::new() })
    }
}
