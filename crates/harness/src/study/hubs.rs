//! Figure 2 on scale-free duplexes, which the paper does not have.

use plexcut_plot::{Panel, Series};

use super::{Exhibit, Report, Results, Sheet, Study, degrees, look, thousands};
use crate::Result;
use crate::job::{Job, Part, Recipe, Source};

const EXPONENT: f64 = 2.5;

pub(crate) struct Hubs {
    pub nodes: usize,
    pub mean_degrees: &'static [f64],
    pub recipe: Recipe,
}

impl Hubs {
    fn job(&self, same_hubs: bool, mean_degree: f64, part: Part) -> Job {
        let source =
            Source::ScaleFree { nodes: self.nodes, mean_degree, exponent: EXPONENT, same_hubs };
        self.recipe.job(&source, part)
    }
}

impl Study for Hubs {
    fn jobs(&self) -> Vec<Job> {
        let mut jobs = Vec::new();
        for same_hubs in [false, true] {
            for &mean_degree in self.mean_degrees {
                jobs.extend(Part::ALL.map(|part| self.job(same_hubs, mean_degree, part)));
            }
        }
        jobs
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let (method, replicas) = (self.recipe.method(), self.recipe.replicas);
        let mut sheet =
            Sheet::new("nodes mean_degree hubs method view replicas q q_deviation relative_error");
        let mut panels = Vec::new();
        for (same_hubs, hubs, letters) in
            [(false, "separate", ['a', 'b']), (true, "shared", ['c', 'd'])]
        {
            let (mut sizes, mut errors) = (look::keys(&Part::ALL, []), Vec::new());
            for part in Part::ALL {
                let (mut points, mut relative) = (Vec::new(), Vec::new());
                for &k in self.mean_degrees {
                    let q_of = |part| results.q_at(k, [self.job(same_hubs, k, part)]);
                    let (q, multiplex) = (q_of(part), q_of(Part::Multiplex));
                    let error = degrees::error_of(&q, &multiplex);
                    sheet.push(
                        &[&self.nodes, &k, &hubs, &method, &part.name(), &replicas],
                        &[Some(q.y), (replicas > 1).then_some(q.error), Some(error.y)],
                    );
                    points.push(q);
                    relative.extend((part != Part::Multiplex).then_some(error));
                }
                sizes.push(Series::new("", look::ours(part, 0), points));
                errors.push(Series::new("", look::ours(part, 0), relative));
            }
            panels.extend([
                Panel::chart(degrees::axis(), look::q_axis(), sizes)
                    .with_title(format!("{}  Size of the set, {hubs} hubs", letters[0])),
                Panel::chart(degrees::axis(), degrees::error_axis(), errors)
                    .with_title(format!("{}  Error of a view, {hubs} hubs", letters[1])),
            ]);
        }
        let caption = format!(
            "Two independent Chung–Lu layers of degree exponent {EXPONENT}, N = {}, one graph for each point. With shared hubs, a \
             node has the same expected degree in both. Runs: {}{}",
            thousands(self.nodes),
            self.recipe.describe(1),
            look::bars(&[self.recipe], 1),
        );
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(panels), checks: Vec::new() })
    }
}
