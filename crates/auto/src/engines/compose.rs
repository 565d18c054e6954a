//! A cheap cut that does not finish the job, followed by a race on the clusters that it leaves.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Role, Run, Start};

use super::COMPOSED;
use crate::cluster::{Cluster, Cut, Set};
use crate::races::Races;

/// The share of a greedy set's cost that a race is taken to reach, where no other engine shows how far it gets.
const USUAL_SHARE: f64 = 0.65;

pub(super) struct CutThenRace;

impl Engine<Cluster<'_>> for CutThenRace {
    fn name(&self) -> Name {
        "cut, then race".into()
    }

    fn role(&self) -> Role {
        COMPOSED
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        (!cluster.is_nested).then_some(0.0)
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let problem = cluster.problem;
        // A race should gain as much on the greedy rest of a cut as the engines did on the whole greedy set.
        let uncut = start.constructed.iter().filter(|set| set.cut.is_none()).map(|set| set.cost);
        let least = uncut.fold(f64::INFINITY, f64::min) / problem.total_cost(cluster.first);
        let share = if least < 1.0 { least } else { USUAL_SHARE };
        let cuts = start.constructed.iter().filter_map(|set| set.cut.as_ref());
        let cuts = cuts.filter(|cut| !cut.separator.is_empty() && !cut.rest.is_empty());
        let cut =
            cuts.min_by(|a, b| a.promise(problem, share).total_cmp(&b.promise(problem, share)));
        let is_promising =
            |cut: &&Cut| start.other.is_some() || cut.promise(problem, share) < start.answer.cost;
        let Some(cut) = cut.filter(is_promising) else { return Run::new(None, 0.0) };

        let races = Races::new(problem, &cut.separator, &cut.rest, true);
        // Where the cut is most of the cost, the work is better spent on other cuts.
        let stake = (2.0 * problem.total_cost(&cut.rest) / cut.promise(problem, 1.0)).min(1.0);
        if start.other.is_some() && stake * budget.work() < races.least_work() {
            return Run::new(None, 0.0);
        }
        let work = (stake * budget.work()).max(races.least_work());
        let outcome = races.run_by_work(budget.with_work(work), random);
        let set = cluster.set([&cut.separator[..], &outcome.removed].concat());
        Run::new(Set { cut: Some(cut.clone()), ..set }, outcome.work)
    }
}
