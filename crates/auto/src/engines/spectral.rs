//! Cuts between communities, in whichever layer has the sparsest.
//!
//! A cluster is cut, its cascade runs, and each cluster that is left is cut again, perhaps in another
//! layer. A cut is kept only where it and the cuts below it beat the greedy set of the same cluster.

use plexcut_graph::Random;
use plexcut_search::{Budget, Engine, Name, Problem, Role, Run, Start};

use super::{QUICK, SHARE_OF_GREEDY, cheapest};
use crate::cluster::{Cluster, Cut, Set};
use crate::{greedy, piece};

/// A cut that gains nothing by itself is followed by others only if this many like it could still gain.
/// Among many communities, only the last cuts bring parts down to the cap.
const CUTS_AHEAD: f64 = 3.0;

/// While its cuts gain, a run may take the work of this many bisections of the whole cluster.
const FREE_LEVELS: f64 = 8.0;

/// Cuts are given up at this many times the cost of the best set. Below it, a descent may still win.
const MARGIN: f64 = 1.3;

/// More tries than this seldom find other cuts.
const MOST_TRIES: usize = 8;

pub(super) struct SpectralCuts;

impl Engine<Cluster<'_>> for SpectralCuts {
    fn name(&self) -> Name {
        "spectral cuts".into()
    }

    fn role(&self) -> Role {
        QUICK
    }

    fn least_work(&self, cluster: &Cluster) -> Option<f64> {
        Some(work(cluster.problem))
    }

    fn run(
        &self,
        cluster: &Cluster,
        start: Start<Set>,
        budget: Budget,
        random: &mut Random,
    ) -> Run<Set> {
        let greedy_cost = cluster.problem.total_cost(cluster.first);
        let mark = (MARGIN * start.answer.cost).min(SHARE_OF_GREEDY * greedy_cost);
        let try_work = FREE_LEVELS * work(cluster.problem);
        let allowance = if cluster.is_nested { budget.work() } else { try_work };
        let try_once = |budget: Budget, random: &mut Random| {
            let (cut, work) = dissect(cluster.problem, greedy_cost, mark, budget, random);
            Run::new(cut.map(|cut| cluster.set_of(cut)), work)
        };
        let first = try_once(budget.with_work(allowance.max(budget.work())), random);
        // Which communities part first is a matter of chance, so a later run tries as often as its work allows.
        let tries = start.other.map_or(1, |_| (budget.work() / first.work) as usize);
        let more = tries.clamp(1, MOST_TRIES) - 1;
        let share = budget.with_work(allowance.max(first.work));
        let mut runs =
            share.with_streams(more, random, |_, budget, random| try_once(budget, random));
        runs.push(first);
        cheapest(runs)
    }
}

/// Cuts of one cluster, whose greedy set costs `greedy_cost`, unless the first already costs `mark`, and the work.
fn dissect(
    problem: Problem,
    greedy_cost: f64,
    mark: f64,
    budget: Budget,
    random: &mut Random,
) -> (Option<Cut>, f64) {
    let cuts = budget.with_streams(problem.graph.layer_count(), random, |layer, _, random| {
        let graph = &problem.graph.select_layers(&[layer]);
        plexcut_cut::sparse_cut(
            Problem { graph, ..problem },
            greedy_cost / CUTS_AHEAD,
            budget,
            random,
        )
    });
    let sparsest = cuts.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
    let separator =
        sparsest.map(|cut| cut.0).filter(|separator| problem.total_cost(separator) < mark);
    let cut =
        separator.and_then(|separator| Cut::completed(problem, separator, budget, random).ok());
    let Some(mut cut) = cut else { return (None, work(problem)) };
    let mut spent = work(problem) + greedy::work(problem);
    // The best set is no measure here: it may itself be a few such cuts, each of which gains nothing alone.
    let gains = cut.promise(problem, SHARE_OF_GREEDY).min(CUTS_AHEAD * cut.promise(problem, 0.0))
        < SHARE_OF_GREEDY * greedy_cost;
    if !gains || 2.0 * spent > budget.work() {
        return (Some(cut), spent);
    }
    let pieces = piece::oversized(problem, &cut.separator, &std::mem::take(&mut cut.rest));
    let share =
        (budget.work() - spent) / pieces.iter().map(|piece| work(piece.problem())).sum::<f64>();
    let parts = budget.with_streams(pieces.len(), random, |index, _, random| {
        let (inner, greedy) = (pieces[index].problem(), &pieces[index].start);
        let mark = SHARE_OF_GREEDY * inner.total_cost(greedy);
        let (part, work) = dissect(
            inner,
            inner.total_cost(greedy),
            mark,
            budget.with_work(share * work(inner)),
            random,
        );
        let part = part.filter(|part| part.promise(inner, SHARE_OF_GREEDY) < mark);
        (part.unwrap_or_else(|| Cut { separator: Vec::new(), rest: greedy.clone() }), work)
    });
    for (piece, (part, work)) in pieces.iter().zip(parts) {
        cut.separator.extend(piece.lift(part.separator));
        cut.rest.extend(piece.lift(part.rest));
        spent += work;
    }
    (Some(cut), spent)
}

/// The work of one bisection in each layer.
fn work(problem: Problem) -> f64 {
    let (layers, graph) = (problem.graph.layer_count() as u64, problem.graph);
    let size = layers * graph.node_count() as u64 + 2 * graph.edge_count() as u64;
    (plexcut_cut::SPECTRAL_WORK * size + plexcut_cut::SETUP_WORK * layers) as f64
}
