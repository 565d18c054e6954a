//! Figure 2 for the loss of edges, which the paper does not have.

use plexcut::{Failure, Sampling};
use plexcut_plot::{Axis, Panel, Point, Series};

use super::{Exhibit, Report, Results, Sheet, Study, degrees, look, thousands};
use crate::job::{Job, Part, Recipe, Source};
use crate::{Error, Result};

pub(crate) struct Edges {
    pub nodes: usize,
    pub mean_degrees: &'static [f64],
    pub recipe: Recipe,
    /// The random orders of each view. They are made when the figure is drawn, and not stored.
    pub samples: usize,
}

impl Edges {
    fn job(&self, mean_degree: f64, part: Part) -> Job {
        self.recipe.job(&Source::Independent { nodes: self.nodes, mean_degree, graph: 0 }, part)
    }

    /// The share of the edges of the view of `job` that fail at random before it is within the cap.
    fn at_random(&self, results: &Results, job: &Job) -> Result<f64> {
        let (duplex, mut sampling) = (results.inputs.network(&job.source)?, Sampling::default());
        (sampling.fail, sampling.samples) = (Failure::Edges, Some(self.samples));
        (sampling.seed, sampling.control) = (results.inputs.seed, results.control.clone());
        let found = plexcut::percolate(&duplex.view(&job.part.view(&duplex))?, &sampling);
        if results.control.is_stopped() {
            Err(Error::Stopped)
        } else {
            Ok(found?.p_at_cap.map_or(0.0, |p| 1.0 - p))
        }
    }
}

impl Study for Edges {
    fn jobs(&self) -> Vec<Job> {
        self.mean_degrees.iter().flat_map(|&k| Part::ALL.map(|part| self.job(k, part))).collect()
    }

    fn unstored_seconds(&self) -> f64 {
        5e-6 * (self.nodes * self.samples * self.mean_degrees.len()) as f64
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let mut sheet = Sheet::new(
            "nodes mean_degree method view size q relative_error random_q random_relative_error",
        );
        let mut shares =
            look::keys(&Part::ALL, [self.recipe.method().to_string(), "random failure".to_owned()]);
        let (mut errors, mut multiplex) = (Vec::new(), None);
        for part in Part::ALL {
            let jobs = || self.mean_degrees.iter().map(|&k| (k, self.job(k, part)));
            let attacked =
                Vec::from_iter(jobs().map(|(k, job)| Point::from((k, results.of(&job).mean_q()))));
            let failing =
                jobs().map(|(k, job)| Ok(Point::from((k, self.at_random(results, &job)?))));
            let lines = [attacked, failing.collect::<Result<_>>()?];
            let reference = multiplex.get_or_insert_with(|| lines.clone());
            let relative = [0, 1].map(|kind| {
                Vec::from_iter(
                    lines[kind]
                        .iter()
                        .zip(&reference[kind])
                        .map(|(own, other)| degrees::error_of(own, other)),
                )
            });
            for (at, (k, job)) in jobs().enumerate() {
                sheet.push(
                    &[
                        &self.nodes,
                        &k,
                        &self.recipe.method(),
                        &part.name(),
                        &results.of(&job).removed().len(),
                    ],
                    &[&lines[0], &relative[0], &lines[1], &relative[1]]
                        .map(|line| Some(line[at].y)),
                );
            }
            for (kind, (line, relative)) in lines.into_iter().zip(relative).enumerate() {
                shares.push(Series::new("", look::ours(part, kind), line));
                errors.extend(
                    (part != Part::Multiplex)
                        .then(|| Series::new("", look::ours(part, kind), relative)),
                );
            }
        }
        let share = Axis::linear("share of the view's edges removed, q").including(0.0);
        let panels = vec![
            Panel::chart(degrees::axis(), share, shares).with_title("a  Edges that must go"),
            Panel::chart(degrees::axis(), degrees::error_axis(), errors)
                .with_title("b  Error of a view against the multiplex"),
        ];
        let caption = format!(
            "Two independent Erdős–Rényi layers, N = {}, one graph for each k. Runs: {} Random failure is the mean over {} orders.",
            thousands(self.nodes),
            self.recipe.describe(1),
            self.samples
        );
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(panels), checks: Vec::new() })
    }
}
