//! q against the mean degree, and the error of each simpler view: figures 2, S6 and S7.

use plexcut_measures::{relative_error, theory};
use plexcut_plot::{Axis, Colour, Line, Panel, Point, Series, Style};

use super::{
    Exhibit, Report, Results, Sheet, Study, count_graphs, describe, has_published, look,
    q_tolerance, thousands,
};
use crate::Result;
use crate::job::{Job, Part, Recipe, Source};
use crate::published::FIGURE_2;
use crate::record::Check;

pub(crate) struct Degrees {
    pub nodes: usize,
    pub mean_degrees: &'static [f64],
    /// The graphs for each mean degree.
    pub graphs: u64,
    pub recipes: Vec<Recipe>,
}

impl Degrees {
    fn job(&self, recipe: &Recipe, mean_degree: f64, graph: u64, part: Part) -> Job {
        recipe.job(&Source::Independent { nodes: self.nodes, mean_degree, graph }, part)
    }

    fn published(&self, part: Part) -> Vec<(f64, f64)> {
        if has_published(&self.recipes) {
            FIGURE_2.points("mean_degree", part.name())
        } else {
            Vec::new()
        }
    }
}

impl Study for Degrees {
    fn jobs(&self) -> Vec<Job> {
        let mut jobs = Vec::new();
        for &mean_degree in self.mean_degrees {
            for graph in 0..self.graphs {
                for recipe in &self.recipes {
                    jobs.extend(Part::ALL.map(|part| self.job(recipe, mean_degree, graph, part)));
                }
            }
        }
        jobs
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let mut sheet = Sheet::new(
            "nodes mean_degree method view replicas q q_deviation relative_error published_q graphs",
        );
        let mut checks = Vec::new();
        let mut sizes = look::recipe_keys(&Part::ALL, &self.recipes);
        let mut errors = random_percolation(self.mean_degrees).to_vec();

        for (index, recipe) in self.recipes.iter().enumerate() {
            let method = recipe.method();
            let line = |part| -> Vec<Point> {
                let jobs = |k| (0..self.graphs).map(move |graph| self.job(recipe, k, graph, part));
                self.mean_degrees.iter().map(|&k| results.q_at(k, jobs(k))).collect()
            };
            let multiplex = line(Part::Multiplex);
            for part in Part::ALL {
                let (points, published) = (line(part), self.published(part));
                let relative: Vec<_> = points
                    .iter()
                    .zip(&multiplex)
                    .map(|(view, multiplex)| error_of(view, multiplex))
                    .collect();
                for (q, relative) in points.iter().zip(&relative) {
                    let published = published.iter().find(|(k, _)| *k == q.x).map(|&(_, q)| q);
                    sheet.push(
                        &[&self.nodes, &q.x, &method, &part.name(), &recipe.replicas],
                        &[
                            Some(q.y),
                            (recipe.replicas > 1 || self.graphs > 1).then_some(q.error),
                            Some(relative.y),
                            published,
                            Some(self.graphs as f64),
                        ],
                    );
                    checks.extend(published.map(|published| {
                        Check::new(
                            format!("q of {method}"),
                            format!("k = {}", q.x),
                            look::label(part),
                            q.y,
                            published,
                        )
                        .judged(q_tolerance(method, self.nodes))
                    }));
                }
                sizes.push(Series::new("", look::ours(part, index), points));
                if part != Part::Multiplex {
                    errors.push(Series::new("", look::ours(part, index), relative));
                }
            }
        }
        for part in Part::ALL {
            sizes.push(Series::new("", look::published(part), self.published(part)));
            if part != Part::Multiplex {
                let pairs = self.published(part).into_iter().zip(self.published(Part::Multiplex));
                let relative =
                    pairs.map(|(view, multiplex)| error_of(&view.into(), &multiplex.into()));
                errors.push(Series::new("", look::published(part), relative));
            }
        }

        let panels = vec![
            Panel::chart(axis(), look::q_axis(), sizes).with_title("a  Size of the set"),
            Panel::chart(axis(), error_axis(), errors)
                .with_title("b  Error of a view against the multiplex"),
        ];
        let caption = format!(
            "Two independent Erdős–Rényi layers, N = {}, {} for each k. {}{}",
            thousands(self.nodes),
            count_graphs(self.graphs),
            describe(&self.recipes, 1),
            look::bars(&self.recipes, self.graphs)
        );
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(panels), checks })
    }
}

/// The relative error of a view's q, with the two independent deviations carried through.
pub(super) fn error_of(view: &Point, multiplex: &Point) -> Point {
    let error = view.error.hypot(multiplex.error * view.y / multiplex.y) / multiplex.y;
    Point { x: view.x, y: relative_error(view.y, multiplex.y).unwrap_or(f64::NAN), error }
}

/// The relative errors of random percolation, over the range of `mean_degrees`.
pub(super) fn random_percolation(mean_degrees: &[f64]) -> [Series; 2] {
    let (low, high) = (mean_degrees[0], mean_degrees[mean_degrees.len() - 1]);
    let curve = |label: &str, line, error: fn(f64) -> Option<f64>| {
        let degrees = (0..=100).map(|step| low + (high - low) * f64::from(step) / 100.0);
        Series::new(
            label,
            Style::line(Colour::BLACK).with_line(line),
            degrees.filter_map(|k| Some((k, error(k)?))),
        )
    };
    [
        curve("random percolation, one layer", Line::Dotted, theory::layer_relative_error),
        curve("random percolation, aggregate", Line::DashDotted, theory::aggregate_relative_error),
    ]
}

pub(super) fn axis() -> Axis {
    Axis::linear("mean degree of each layer, k")
}

pub(super) fn error_axis() -> Axis {
    Axis::logarithmic("relative error of q")
}
