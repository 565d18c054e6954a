//! q against the number of nodes, which the paper could not show.

use plexcut::Effort;
use plexcut_plot::{Axis, Panel, Series};

use super::{Exhibit, Report, Results, Sheet, Study, look};
use crate::Result;
use crate::job::{Job, Part, Recipe, Solver, Source};
use crate::verdict::distinct;

const MEAN_DEGREE: f64 = 5.0;

pub(crate) struct Scaling {
    /// The number of nodes, and `auto`'s effort there.
    pub points: Vec<(usize, Effort)>,
}

fn job(nodes: usize, effort: Effort, part: Part) -> Job {
    // On a larger network one run varies by less than a marker's width.
    let replicas = if nodes <= 10_000 { 3 } else { 1 };
    Recipe::new(Solver::Auto { effort }, replicas)
        .job(&Source::Independent { nodes, mean_degree: MEAN_DEGREE, graph: 0 }, part)
}

impl Study for Scaling {
    fn jobs(&self) -> Vec<Job> {
        self.points
            .iter()
            .flat_map(|&(nodes, effort)| Part::ALL.map(|part| job(nodes, effort, part)))
            .collect()
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let efforts = distinct(self.points.iter().map(|&(_, effort)| effort));
        let mut sheet = Sheet::new("nodes mean_degree method effort view replicas q q_deviation");
        let mut series =
            look::keys(&Part::ALL, efforts.iter().map(|effort| format!("auto, {effort} effort")));
        for (index, &effort) in efforts.iter().enumerate() {
            for part in Part::ALL {
                let mut points = Vec::new();
                for &(nodes, _) in self.points.iter().filter(|point| point.1 == effort) {
                    let job = job(nodes, effort, part);
                    let q = results.q_at(nodes as f64, [job.clone()]);
                    sheet.push(
                        &[
                            &nodes,
                            &MEAN_DEGREE,
                            &job.solver.method(),
                            &effort,
                            &part.name(),
                            &job.replicas,
                        ],
                        &[Some(q.y), (job.replicas > 1).then_some(q.error)],
                    );
                    points.push(q);
                }
                series.push(Series::new("", look::ours(part, index), points));
            }
        }
        let caption = format!(
            "Two independent Erdős–Rényi layers, k = {MEAN_DEGREE}, one graph for each N, with the cap at √N. Each point is auto \
             at the effort that its marker shows. Up to N = 10,000 it is the mean of 3 replicas, with their standard deviation; beyond, one run."
        );
        let panel = Panel::chart(Axis::logarithmic("number of nodes, N"), look::q_axis(), series);
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(vec![panel]), checks: Vec::new() })
    }
}
