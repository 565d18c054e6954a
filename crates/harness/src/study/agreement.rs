//! How far the sets of each view agree with themselves and with the multiplex: figures 4 and S9.

use plexcut::{Method, ViewReport};
use plexcut_plot::{Axis, Panel, Point, Series};

use super::{
    ANNEALING_AGREEMENT, Exhibit, Overlap, PAPER_NODES, PAPER_REPLICAS, Report, Results, Sheet,
    Study, has_published, look, scatter,
};
use crate::Result;
use crate::job::{Job, Part, Recipe};
use crate::published::FIGURE_4;
use crate::record::Check;

/// The panels: each measure's letter in the published table, its title, and its axis.
const MEASURES: [(&str, &str, &str); 4] = [
    ("S", "a  Self-consistency", "self-consistency, S"),
    ("P", "b  Precision against the multiplex", "precision, P"),
    ("R", "c  Recall against the multiplex", "recall, R"),
    ("F1", "d  F1 score against the multiplex", "F1"),
];

/// The runs of an [`Overlap`] of one graph, compared node by node.
pub(crate) struct Agreement(pub Overlap);

/// S, precision, recall and F1 of a view that has `replicas` sets; not a number if those are empty.
///
/// S is too high by (1 - S)/`replicas`, so with fewer than the paper's it is the unbiased form.
pub(super) fn measures(view: &ViewReport, replicas: usize) -> [f64; 4] {
    let unbiased = view.unbiased_self_consistency.filter(|_| replicas < PAPER_REPLICAS);
    [unbiased.or(view.self_consistency), view.precision, view.recall, view.f1]
        .map(|value| value.unwrap_or(f64::NAN))
}

/// The caption's sentence on the form of S, if it is not the paper's.
pub(super) fn note_on_bias(recipes: &[Recipe]) -> &'static str {
    match recipes.iter().any(|recipe| recipe.replicas < PAPER_REPLICAS) {
        true => {
            " With fewer than 100 replicas, S is the unbiased form, from pairs of different replicas."
        }
        false => "",
    }
}

impl Agreement {
    /// For each view, each measure at `alpha`. A measure has no value for one replica alone, so its
    /// error is the jackknife's: from the values with each replica left out in turn.
    fn measure(&self, results: &Results, recipe: &Recipe, alpha: f64) -> Vec<[Point; 4]> {
        let (jobs, replicas) = (self.0.jobs_at(recipe, alpha, 0), recipe.replicas);
        let values = |left_out| -> Vec<[f64; 4]> {
            results
                .compare(&jobs, left_out)
                .views
                .iter()
                .map(|view| measures(view, replicas))
                .collect()
        };
        let whole = values(None);
        let partial: Vec<_> = (0..replicas).map(|replica| values(Some(replica))).collect();
        let point = |view: usize, measure: usize| {
            let samples: Vec<_> = partial.iter().map(|values| values[view][measure]).collect();
            let variance = scatter(&samples) * (replicas - 1) as f64 / replicas as f64;
            Point { x: alpha, y: whole[view][measure], error: variance.sqrt() }
        };
        (0..jobs.len()).map(|view| std::array::from_fn(|measure| point(view, measure))).collect()
    }
}

impl Study for Agreement {
    fn jobs(&self) -> Vec<Job> {
        self.0.jobs()
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let Overlap { nodes, alphas, recipes, .. } = &self.0;
        let at_each_alpha =
            |recipe| alphas.iter().map(|&alpha| self.measure(results, recipe, alpha)).collect();
        let measured: Vec<Vec<_>> = recipes.iter().map(at_each_alpha).collect();

        let mut sheet =
            Sheet::new("nodes alpha method view replicas measure value standard_error published");
        let (mut checks, mut panels) = (Vec::new(), Vec::new());
        for (measure, (letter, title, axis)) in MEASURES.into_iter().enumerate() {
            let mut series = look::recipe_keys(&Overlap::PARTS, recipes);
            let mut on_top = Vec::new();
            for (view, (part, name)) in Overlap::PARTS.into_iter().zip(Overlap::NAMES).enumerate() {
                // Against itself the multiplex scores its S on every measure.
                if part == Part::Multiplex && measure > 0 {
                    continue;
                }
                let published = match has_published(recipes) {
                    true => FIGURE_4.points("alpha", &format!("{letter}_{name}")),
                    false => Vec::new(),
                };
                for (index, recipe) in recipes.iter().enumerate() {
                    let method = recipe.method();
                    let points: Vec<_> =
                        measured[index].iter().map(|views| views[view][measure]).collect();
                    for point in &points {
                        let published = published
                            .iter()
                            .find(|(alpha, _)| *alpha == point.x)
                            .map(|&(_, value)| value);
                        sheet.push(
                            &[nodes, &point.x, &method, &name, &recipe.replicas, &letter],
                            &[Some(point.y), Some(point.error), published],
                        );
                        let like_the_paper = method == Method::Sa && *nodes == PAPER_NODES;
                        checks.extend(published.map(|published| {
                            let (row, column) =
                                (format!("{letter}, {name}"), format!("α = {}", point.x));
                            Check::new(
                                format!("Agreement of {method}"),
                                row,
                                column,
                                point.y,
                                published,
                            )
                            .judged(like_the_paper.then_some(ANNEALING_AGREEMENT))
                        }));
                    }
                    series.push(Series::new("", look::ours(part, index), points));
                }
                on_top.push(Series::new("", look::published(part), published));
            }
            series.extend(on_top);
            let share = Axis::linear(axis).including(0.0).including(1.0);
            panels.push(Panel::chart(Overlap::alpha_axis(), share, series).with_title(title));
        }
        let caption = format!(
            "{}{} Bars are jackknife standard errors over replicas.",
            self.0.caption(),
            note_on_bias(recipes)
        );
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(panels), checks })
    }
}
