//! The largest mutual cluster as a score method removes nodes: figures 1 and S1 to S5.

use plexcut::{Costs, Method};
use plexcut_plot::{Axis, Colour, Line, Marker, Panel, Series, Style};

use super::{Exhibit, Report, Results, Sheet, Study, describe, thousands};
use crate::Result;
use crate::job::{Job, Part, Recipe, Reinsertion, Solver, Source};
use crate::published::FIGURE_1;
use crate::record::{Check, Tolerance};

const MEAN_DEGREE: f64 = 5.0;
const PAPER_NODES: usize = 10_000;

pub(crate) struct Curves {
    pub nodes: usize,
    /// Each is drawn as a curve, and a marker at its q after reinsertion.
    pub variants: Vec<(String, Solver)>,
    pub reinsertion: Reinsertion,
    /// Methods that give a set but no order. Only figure 1 has any, and only it has published values.
    pub crosses: Vec<Recipe>,
}

impl Curves {
    fn source(&self) -> Source {
        Source::Independent { nodes: self.nodes, mean_degree: MEAN_DEGREE, graph: 0 }
    }

    fn job(&self, solver: Solver) -> Job {
        Recipe::new(solver, 1).job(&self.source(), Part::Multiplex)
    }

    fn published(&self, method: Method, column: &str) -> Option<f64> {
        let row =
            FIGURE_1.rows().into_iter().find(|row| row.text("method") == method.to_string())?;
        row.number(column).filter(|_| !self.crosses.is_empty())
    }

    fn check(&self, method: Method, column: &str, ours: f64, published: f64) -> Check {
        let tolerance = match method {
            Method::Auto => (self.nodes >= PAPER_NODES).then_some(Tolerance::Above(0.0)),
            Method::Sa => (self.nodes == PAPER_NODES).then_some(super::ANNEALING_Q),
            _ => (self.nodes == PAPER_NODES).then_some(Tolerance::Within(0.015)),
        };
        let row =
            if method == Method::Auto { "auto, against sa".to_owned() } else { method.to_string() };
        Check::new("q of each method", row, column, ours, published).judged(tolerance)
    }
}

impl Study for Curves {
    fn jobs(&self) -> Vec<Job> {
        let plain = self.variants.iter().map(|&(_, solver)| solver);
        let reinserting = plain.clone().map(|solver| solver.with_reinsertion(self.reinsertion));
        plain
            .chain(reinserting)
            .map(|solver| self.job(solver))
            .chain(self.crosses.iter().map(|recipe| recipe.job(&self.source(), Part::Multiplex)))
            .collect()
    }

    fn report(&self, results: &Results) -> Result<Report> {
        let network = results.inputs.network(&self.source())?;
        let share = |count: usize| count as f64 / self.nodes as f64;
        // Each method's markers have a height of their own, so that none hides another.
        let height = |row: usize| 0.06 + 0.05 * row as f64;
        let mut sheet =
            Sheet::new("nodes method variant point share_removed largest_cluster_share");
        let (mut series, mut on_top, mut checks) = (Vec::new(), Vec::new(), Vec::new());

        for (index, (label, solver)) in self.variants.iter().enumerate() {
            let method = solver.method();
            let plain = results.of(&self.job(*solver));
            let largest = plexcut::curve(&network, plain.removed(), &Costs::Unit)?.largest;
            let points: Vec<_> = landmarks(&largest, self.nodes)
                .map(|step| (share(step), share(largest[step])))
                .collect();
            for &(x, y) in &points {
                sheet.push(&[&self.nodes, &method, label, &"curve"], &[Some(x), Some(y)]);
            }
            let (colour, line) = (Colour::nth(index), Line::nth(index));

            let reinserted = results.of(&self.job(solver.with_reinsertion(self.reinsertion)));
            let left = share(reinserted.best().largest_cluster);
            sheet.push(
                &[&self.nodes, &method, label, &"reinserted"],
                &[Some(reinserted.q()), Some(left)],
            );
            let marker = Style::markers(colour, Marker::nth(index)).with_radius(3.6);
            series.push(Series::key(label, marker.with_line(line)));
            series.push(Series::new("", Style::line(colour).with_line(line), points));
            series.push(Series::new("", marker, [(reinserted.q(), height(index))]));
            let stages = [
                ("q", "as found", plain.q(), 0.0),
                ("q_after_reinsertion", "after reinsertion", reinserted.q(), height(index)),
            ];
            for (column, stage, ours, y) in stages {
                if let Some(published) = self.published(method, column) {
                    on_top.push(Series::new(
                        "",
                        marker.hollow().with_radius(5.0),
                        [(published, y)],
                    ));
                    checks.push(self.check(method, stage, ours, published));
                }
            }
        }

        let (annealed, y) = (self.published(Method::Sa, "q"), height(self.variants.len()));
        for recipe in &self.crosses {
            let (method, found) =
                (recipe.method(), results.of(&recipe.job(&self.source(), Part::Multiplex)));
            sheet.push(
                &[&self.nodes, &method, &method, &"set"],
                &[Some(found.q()), Some(share(found.best().largest_cluster))],
            );
            let marker = if method == Method::Auto { Marker::Cross } else { Marker::TriangleUp };
            series.push(Series::new(
                method.to_string(),
                Style::markers(Colour::BLACK, marker).with_radius(4.2),
                [(found.q(), y)],
            ));
            checks.extend(
                annealed.map(|published| self.check(method, "as found", found.q(), published)),
            );
        }

        let mut caption = format!(
            "Two independent Erdős–Rényi layers, N = {}, k = {MEAN_DEGREE}; one run of each method. A curve ends where no \
             cluster is above √N. Its filled marker gives the share removed after reinsertion, and the marker's \
             height has no meaning.",
            thousands(self.nodes)
        );
        if self.reinsertion == Reinsertion::Bounded {
            caption += " Reinsertion is bounded, not exact as in the paper.";
        }
        if let Some(annealed) = annealed {
            let hollow = |marker| Style::markers(Colour::BLACK, marker).hollow().with_radius(5.0);
            on_top.push(Series::new("published sa", hollow(Marker::TriangleUp), [(annealed, y)]));
            caption += " Hollow markers are the published values, at N = 10,000: on the axis before reinsertion, and above it after. ";
            caption += &describe(&self.crosses, 1);
        }
        series.extend(on_top);
        let y = Axis::linear("share of nodes in the largest mutual cluster")
            .including(0.0)
            .including(1.0);
        let panel = Panel::chart(Axis::linear("share of nodes removed").including(0.0), y, series);
        Ok(Report { caption, sheet, exhibit: Exhibit::Panels(vec![panel]), checks })
    }
}

/// The steps of a curve that are worth a row: both ends, every thousandth of the nodes, and both
/// sides of each sudden fall. So a curve of any length keeps its shape in about a thousand rows at most.
fn landmarks(largest: &[usize], nodes: usize) -> impl Iterator<Item = usize> {
    let stride = nodes.div_ceil(1000);
    let falls_after = move |step: usize| {
        largest.get(step + 1).is_none_or(|next| largest[step] - next > 5 * stride)
    };
    (0..largest.len())
        .filter(move |&step| step % stride == 0 || falls_after(step) || falls_after(step - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_curve_keeps_its_ends_and_its_collapse() {
        let largest: Vec<_> =
            (0..=250).map(|step| if step <= 123 { 100_000 - step } else { 7 }).collect();
        assert_eq!(landmarks(&largest, 100_000).collect::<Vec<_>>(), [0, 100, 123, 124, 200, 250]);
    }
}
