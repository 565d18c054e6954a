//! q as one of two identical layers is relabelled: figures 3 and S8.

use plexcut_plot::{Axis, Panel, Series};

use super::{
    Exhibit, PAPER_REPLICAS, Report, Results, Sheet, Study, count_graphs, describe, has_published,
    look, q_tolerance, thousands,
};
use crate::Result;
use crate::job::{Job, Part, Recipe, Source};
use crate::published::FIGURE_3;
use crate::record::Check;

const MEAN_DEGREE: f64 = 5.0;

pub(crate) struct Overlap {
    pub nodes: usize,
    pub alphas: &'static [f64],
    /// The graphs that are relabelled. Sets can be compared node by node only on one.
    pub graphs: u64,
    pub recipes: Vec<Recipe>,
}

impl Overlap {
    /// The two layers are one graph under two labellings, so the paper shows only one.
    pub(super) const PARTS: [Part; 3] = [Part::Multiplex, Part::LayerA, Part::Aggregate];
    /// The same views, as the published tables name them.
    pub(super) const NAMES: [&str; 3] = ["multiplex", "layer", "aggregate"];

    pub(super) fn jobs_at(&self, recipe: &Recipe, alpha: f64, graph: u64) -> [Job; 3] {
        Self::PARTS.map(|part| {
            // Relabelling never touches layer A, so its runs serve every alpha.
            let alpha = if part == Part::LayerA { 0.0 } else { alpha };
            recipe.job(
                &Source::Relabelled { nodes: self.nodes, mean_degree: MEAN_DEGREE, alpha, graph },
                part,
            )
        })
    }

    pub(super) fn alpha_axis() -> Axis {
        Axis::linear("relabelling probability, α")
    }

    pub(super) fn caption(&self) -> String {
        format!(
            "Two copies of one Erdős–Rényi layer, N = {}, k = {MEAN_DEGREE}; in the second, each node swaps its label with probability α; {} for each α. {}",
            thousands(self.nodes),
            count_graphs(self.graphs),
            describe(&self.recipes, PAPER_REPLICAS)
        )
    }
}

impl Study for Overlap {
    fn jobs(&self) -> Vec<Job> {
        let mut jobs = Vec::new();
        for graph in 0..self.graphs {
            for &alpha in self.alphas {
                jobs.extend(
                    self.recipes.iter().flat_map(|recipe| self.jobs_at(recipe, alpha, graph)),
                );
            }
        }
        jobs
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let mut sheet =
            Sheet::new("nodes alpha method view replicas q q_deviation published_q graphs");
        let mut checks = Vec::new();
        let mut series = look::recipe_keys(&Self::PARTS, &self.recipes);
        let mut on_top = Vec::new();

        for (view, (part, name)) in Self::PARTS.into_iter().zip(Self::NAMES).enumerate() {
            let published = if has_published(&self.recipes) {
                FIGURE_3.points("alpha", name)
            } else {
                Vec::new()
            };
            for (index, recipe) in self.recipes.iter().enumerate() {
                let method = recipe.method();
                let job = |alpha, graph| self.jobs_at(recipe, alpha, graph)[view].clone();
                let q_at =
                    |&alpha| results.q_at(alpha, (0..self.graphs).map(|graph| job(alpha, graph)));
                let points: Vec<_> = self.alphas.iter().map(q_at).collect();
                for q in &points {
                    let published =
                        published.iter().find(|(alpha, _)| *alpha == q.x).map(|&(_, q)| q);
                    sheet.push(
                        &[&self.nodes, &q.x, &method, &name, &recipe.replicas],
                        &[Some(q.y), Some(q.error), published, Some(self.graphs as f64)],
                    );
                    checks.extend(published.map(|published| {
                        Check::new(
                            format!("q of {method}"),
                            format!("α = {}", q.x),
                            name,
                            q.y,
                            published,
                        )
                        .judged(q_tolerance(method, self.nodes))
                    }));
                }
                series.push(Series::new("", look::ours(part, index), points));
            }
            on_top.push(Series::new("", look::published(part), published));
        }
        series.extend(on_top);

        let panel = Panel::chart(Self::alpha_axis(), look::q_axis(), series);
        let caption = self.caption() + look::bars(&self.recipes, self.graphs);
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(vec![panel]), checks })
    }
}

#[cfg(test)]
mod tests {
    use plexcut::{Model, Network};

    #[test]
    fn layer_a_is_the_same_graph_at_every_alpha() {
        let edges = |alpha| {
            Vec::from_iter(Network::generate(&Model::relabel(50, 5.0, alpha), 1).unwrap().edges(0))
        };
        assert_eq!(edges(0.0), edges(0.7));
    }
}
