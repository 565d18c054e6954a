//! Reinsertion in near-linear time: each candidate gets only a bounded replay.
//!
//! A replay that succeeds is mostly short, and one that fails runs on to the end of the cascade. So the work
//! is shared by successive halving (Karnin, Koren and Somekh, ICML 2013): all the candidates get a little,
//! and the most promising get more. The nodes that fit soonest go back first, which leaves the most room for
//! others. Replays run on all threads against one certificate, and those that fit are then made in turn.

use plexcut_graph::Node;
use plexcut_mutual::Cascade;
use plexcut_search::{Budget, Problem, Run};
use rayon::prelude::*;

use crate::{
    Certifier,
    mark::Mark,
    replay::{Outcome, Replay},
    sweep_work,
};

/// In each rung of a pass this share of the open candidates go on, with this many times the work.
const RUNGS: usize = 6;
const SURVIVING_SHARE: f64 = 0.25;
const WORK_GROWTH: f64 = 5.0;

/// The work of an edge end in a replay, and in sweeps that of a certificate and of the part of it that is not its
/// cascade. All are weighted to take as long as the same work in other engines.
const REPLAY_WORK: u64 = 7;
const CERTIFICATE_SWEEPS: f64 = 2.5;
const MARKING_SWEEPS: f64 = 0.5;

/// Where the first rung gains this share of the cost, the set was a poor one, and a new certificate shows more.
const LARGE_GAIN: f64 = 0.01;

/// What is left of the structural set `removed` when the nodes that were found to fit are back, unless there
/// is no budget to begin. If the order in which the other nodes fall is known, it spares the first cascade.
pub fn reinsert(
    problem: Problem,
    removed: &[Node],
    mut fall_order: Option<&[Node]>,
    budget: Budget,
) -> Run<Cascade> {
    let certifier = Certifier::new(problem);
    let mut removed = removed.to_vec();
    let rungs: f64 = (0..RUNGS).fold(0.0, |sum, _| 1.0 + sum * SURVIVING_SHARE * WORK_GROWTH);
    // A replay that reads more than this is no quicker than the cascade itself.
    let longest = sweep_work(problem);
    let certificate_work = CERTIFICATE_SWEEPS * sweep_work(problem);
    let (mut work, mut last_marks) = (0, None);
    while budget.used(work) < 1.0 {
        let (marks, sweeps) = match fall_order.take() {
            Some(order) => (Ok(certifier.marks_in_order(order)), MARKING_SWEEPS),
            None => (certifier.marks(&removed, budget), CERTIFICATE_SWEEPS),
        };
        let Ok(marks) = marks else { break };
        work += (sweeps * sweep_work(problem)) as u64;
        let mut replay = Replay::new(&certifier.graph, problem.cap, marks);
        let pass_work = budget.work() - work as f64;
        let mut most_work = pass_work / (rungs * (REPLAY_WORK * removed.len() as u64) as f64);
        let (mut candidates, before) = (removed.clone(), problem.total_cost(&removed));
        let has_room = |work: u64| work as f64 + 2.0 * certificate_work < budget.work();
        for number in 0..RUNGS {
            let limit = most_work.min(longest) as u64;
            work += REPLAY_WORK * rung(problem, &mut replay, &mut candidates, limit, budget);
            removed.retain(|&node| replay.marks[node as usize] == Mark::REMOVED);
            if most_work >= longest {
                candidates.clear();
            }
            let is_poor = number == 0 && problem.total_cost(&removed) < (1.0 - LARGE_GAIN) * before;
            if is_poor && has_room(work) || budget.used(work) >= 1.0 {
                break;
            }
            most_work *= WORK_GROWTH;
        }
        last_marks = Some(replay.marks);
        if problem.total_cost(&removed) == before && candidates.is_empty() || !has_room(work) {
            break;
        }
    }
    Run::new(last_marks.map(|marks| Cascade { removed, fall_order: by_time(&marks) }), work as f64)
}

/// The kept nodes, earliest first.
fn by_time(marks: &[Mark]) -> Vec<Node> {
    let kept = (0..).zip(marks).filter(|&(_, &mark)| mark != Mark::REMOVED);
    let mut keys = Vec::from_iter(kept.map(|(node, &mark)| (mark, node)));
    keys.par_sort_unstable();
    keys.into_iter().map(|(_, node)| node).collect()
}

/// Puts back the `candidates` that fit within `most_work`, keeps the most promising, and gives the work.
fn rung(
    problem: Problem,
    replay: &mut Replay,
    candidates: &mut Vec<Node>,
    most_work: u64,
    budget: Budget,
) -> u64 {
    // Each task copies the marks, so there are only enough to even out the threads.
    let task_size = candidates.len().div_ceil(4 * rayon::current_num_threads()).max(1);
    let tasks = candidates.par_chunks(task_size).flat_map_iter(|nodes| {
        let mut replay = replay.clone();
        nodes.iter().take_while(|_| !budget.is_cut_short()).map(move |&node| {
            let outcome = replay.run(node, most_work);
            replay.undo();
            (node, outcome, replay.work)
        })
    });
    let mut trials: Vec<(Node, Outcome, u64)> = tasks.collect();
    let burden = |node: Node, amount: f64| amount / problem.cost(node).abs();
    trials.sort_by(|a, b| burden(a.0, a.2 as f64).total_cmp(&burden(b.0, b.2 as f64)));

    let (mut work, mut open) = (0, Vec::new());
    for (node, mut outcome, trial_work) in trials {
        work += trial_work;
        if outcome == Outcome::Fits && !budget.is_cut_short() {
            outcome = replay.run(node, most_work);
            work += replay.work;
            if outcome != Outcome::Fits {
                replay.undo();
            }
        }
        if let Outcome::Open { time, delayed } = outcome {
            // A replay that has got far with few nodes delayed is the likeliest to die out.
            open.push((burden(node, delayed as f64 / f64::from(time)), node));
        }
    }
    open.sort_by(|a, b| a.0.total_cmp(&b.0));
    let surviving = (SURVIVING_SHARE * open.len() as f64).ceil() as usize;
    *candidates = open[..surviving].iter().map(|&(_, node)| node).collect();
    work
}
